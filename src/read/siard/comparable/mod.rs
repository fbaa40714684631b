//! Gives any cell a form in bytes, so that two cells are equal in SQL exactly if their forms are.
//! That holds across comparable types, for arrays and structured types, and for LOBs wherever they
//! are stored.

mod content;
mod reading;
pub(super) mod tuple;

use smallvec::SmallVec;

use self::content::{Content, Long};
pub(super) use self::reading::Reading;
use super::data::deeper;
use super::lobs::Lobs;
use super::model::{DataType, Database, Scalar, Table};
use super::scan::Cell;
use super::sort::varint;
use super::values::is_hex;
use crate::base::cause::Cause;

// The first byte of a form.
const TEXT: u8 = b'T';
const BYTES: u8 = b'B';
const DIGEST: u8 = b'D';
const VALUE: u8 = b'V';
const PARTS: u8 = b'P';

/// Makes the forms of one database's cells.
#[derive(Clone, Copy)]
pub(super) struct CellForms<'a> {
    pub lobs: &'a Lobs<'a>,
}

/// The column that a value is in, and the way down to it.
struct Position<'a> {
    table: &'a Table,
    column: usize,
    parts: SmallVec<[usize; 2]>,
    long: Long,
}

impl<'a> Position<'a> {
    #[inline]
    fn of_column(table: &'a Table, column: usize, long: Long) -> Self {
        Self {
            table,
            column,
            parts: SmallVec::new(),
            long,
        }
    }
}

impl CellForms<'_> {
    /// The form holds the whole value, however long.
    #[inline]
    pub fn write_key(
        self,
        table: &Table,
        column: usize,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> Result<(), Cause> {
        let long = Long::Whole(self.lobs.siard.limits().cell_size);
        let mut position = Position::of_column(table, column, long);
        if cell.has_parts() {
            let own = &table.columns[column].data_type;
            self.write(&mut position, cell, own, (self.lobs.database, own), form)
        } else {
            self.write_scalar(&position, cell, reading, form)
        }
    }

    /// The whole text of a cell or part, wherever it is stored.
    pub fn text(
        self,
        table: &Table,
        column: usize,
        parts: &[usize],
        cell: Cell<'_>,
    ) -> Result<String, Cause> {
        let long = Long::Whole(self.lobs.siard.limits().cell_size);
        let position = Position {
            table,
            column,
            parts: parts.into(),
            long,
        };
        let reading = Reading::Text { is_padded: false };
        let mut form = Vec::new();
        self.write_content(&position, cell, reading, &mut form)?;
        Ok(reading.text_of(&form))
    }

    /// For a comparison with a column of another database. A digest stands for a long value.
    pub fn write_against(
        self,
        table: &Table,
        column: usize,
        cell: Cell<'_>,
        partner: (&Database, &DataType),
        form: &mut Vec<u8>,
    ) -> Result<(), Cause> {
        let mut position = Position::of_column(table, column, Long::Digested);
        let own = &table.columns[column].data_type;
        self.write(&mut position, cell, own, partner, form)
    }

    fn write(
        self,
        position: &mut Position<'_>,
        cell: Cell<'_>,
        own: &DataType,
        (other, partner): (&Database, &DataType),
        form: &mut Vec<u8>,
    ) -> Result<(), Cause> {
        if !cell.has_parts() {
            return self.write_scalar(position, cell, Reading::against(own, partner), form);
        }
        form.push(PARTS);
        let mut part_form = Vec::new();
        for (number, part) in cell.parts() {
            let (own, _) = self.lobs.database.type_of_part(own, part.tag());
            let (partner, _) = other.type_of_part(partner, part.tag());
            part_form.clear();
            position.parts.push(number);
            deeper(|| self.write(position, part, own, (other, partner), &mut part_form))?;
            position.parts.pop();
            varint::write(number as u64, form);
            tuple::push(Some(&part_form), form);
        }
        Ok(())
    }

    #[inline]
    fn write_scalar(
        self,
        at: &Position<'_>,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> Result<(), Cause> {
        let scalar = match reading {
            Reading::Value(scalar) => scalar,
            Reading::Widened => Scalar::Float {
                is_single: is_single(cell.text()),
            },
            Reading::Text { .. } | Reading::Bytes => {
                return self.write_content(at, cell, reading, form);
            }
        };
        if let Some(file) = cell.file() {
            return Err(Cause::lacking(format!(
                "the value in `{file}` is compared with one that is no LOB"
            )));
        }
        form.push(VALUE);
        scalar.write_canonical(cell.text(), form);
        Ok(())
    }

    fn write_content(
        self,
        at: &Position<'_>,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> Result<(), Cause> {
        let text = cell.text();
        let file = cell.file();
        let is_bytes = reading == Reading::Bytes && (file.is_some() || is_hex(text.trim_ascii()));
        let is_padded = reading == Reading::Text { is_padded: true };
        let mut content = if is_bytes {
            Content::bytes(at.long, form)
        } else {
            Content::text(is_padded, at.long, form)
        };
        match file {
            Some(file) => {
                let site = self.lobs.site(at.table, at.column, &at.parts);
                content.add_file(|take| self.lobs.read(site, file, take))?;
            }
            None if is_bytes => content.add_hex(text.trim_ascii())?,
            None => content.add(text.as_bytes())?,
        }
        content.finish();
        Ok(())
    }
}

fn is_single(double: &str) -> bool {
    double
        .trim_ascii()
        .parse::<f64>()
        .is_ok_and(|double| f64::from(double as f32) == double)
}
