//! Each row and cell against the metadata: its place, its SQL type, NOT NULL and its characters.
//! Also the statistics.

mod fault;
mod statistics;
mod value;
mod walk;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Mutex, MutexGuard};

use self::fault::{CellFault, FaultKind};
use self::statistics::Statistics;
use self::walk::Walk;
use super::{Listed, ScanOptions, TypeBounds};
use crate::base::limits::Limits;
use crate::base::lock::locked;
use crate::read::siard::model::{Database, Table};
use crate::read::siard::scan::{Observer, Rows, Watcher};
use crate::read::xml::Builder;

/// By the position of their column. Those of the rows themselves have none.
type Faults = BTreeMap<(Option<usize>, FaultKind), Listed<CellFault>>;

pub(super) struct Cells<'a> {
    database: &'a Database,
    limits: &'a Limits,
    max_listed: usize,
    bounds: TypeBounds,
    /// By `Table::index`.
    tables: Vec<Mutex<Found>>,
}

struct Found {
    columns: Vec<Statistics>,
    faults: Faults,
}

impl<'a> Cells<'a> {
    pub fn new(database: &'a Database, limits: &'a Limits, options: &ScanOptions) -> Self {
        let found = |table: &Table| Found {
            columns: vec![Statistics::default(); table.columns.len()],
            faults: Faults::new(),
        };
        Self {
            database,
            limits,
            max_listed: options.max_listed,
            bounds: options.bounds(),
            tables: database.tables.iter().map(found).map(Mutex::new).collect(),
        }
    }

    fn found(&self, table: &Table) -> MutexGuard<'_, Found> {
        locked(&self.tables[table.index])
    }

    fn observe(&self, rows: Rows<'_>) {
        let Walk {
            tallies, faults, ..
        } = Walk::run(self, rows);
        let mut found = self.found(rows.table);
        for ((statistics, tally), column) in found
            .columns
            .iter_mut()
            .zip(tallies)
            .zip(&rows.table.columns)
        {
            statistics.merge(tally, column.data_type.scalar());
        }
        for (key, listed) in faults {
            match found.faults.entry(key) {
                Entry::Occupied(known) => known.into_mut().merge(listed),
                Entry::Vacant(free) => drop(free.insert(listed)),
            }
        }
    }

    /// The attributes of a `<column>`.
    pub fn write_statistics(&self, table: &Table, column: usize, rows: u64, tree: &mut Builder) {
        self.found(table).columns[column].write(&table.columns[column], rows, tree);
    }

    pub fn write_faults(&self, table: &Table, column: Option<usize>, tree: &mut Builder) {
        let found = self.found(table);
        let faults = found
            .faults
            .range((column, FaultKind::Null)..)
            .take_while(|((of, _), _)| *of == column);
        for ((_, kind), listed) in faults {
            listed.write("fault", table, tree, |fault, tree| {
                tree.attribute("kind", kind);
                for (name, text) in [
                    ("cell", &fault.cell),
                    ("type", &fault.type_name),
                    ("value", &fault.value),
                ] {
                    text.iter().for_each(|text| tree.attribute(name, text));
                }
                fault
                    .found
                    .iter()
                    .for_each(|found| tree.attribute("found", found));
            });
        }
    }
}

impl Observer for Cells<'_> {
    fn watcher(&self) -> Watcher<'_> {
        Box::new(|rows| self.observe(rows))
    }
}
