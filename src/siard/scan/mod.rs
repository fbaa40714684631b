//! The one pass over a database's tables, on all cores and in bounded memory.

mod batch;
mod rows;

pub(crate) use self::batch::Tag;
pub(crate) use self::rows::{Cell, Place, Row, Rows};
use super::model::Table;
use crate::xml::Builder;

/// Sees every row in the pass, and adds what it found to the `siard-data` document.
pub(crate) trait Observer: Sync {
    /// Gets each row once, some thousands at a time, on any thread and in any order, of several tables at once.
    fn observe(&self, rows: Rows<'_>);

    /// Follows the last rows, and may use all cores. `is_complete` tells for each table whether it was read to its end
    /// without damage. If not, any of its rows may be missing or garbled.
    fn finish(&mut self, _is_complete: &[bool]) {}

    /// Adds elements to a `<column>`, given by its position.
    fn write_column(&self, _table: &Table, _column: usize, _tree: &mut Builder) {}

    /// Adds elements to a `<table>`, after its columns.
    fn write_table(&self, _table: &Table, _tree: &mut Builder) {}

    /// Adds elements to `<database>`, after its tables.
    fn write_database(&self, _tree: &mut Builder) {}
}
