//! Compares the rows of two tables, whatever their order. Each row's SHA-256 digest is sorted, and
//! the lists are merged.

use std::cmp::Ordering;
use std::io;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::SiardFile;
use super::comparable::{CellForms, tuple};
use super::data::ScanOptions;
use super::lobs::Lobs;
use super::model::{Database, Table};
use super::scan::{self, Cell, Place, Row};
use super::sort::{Sorted, Sorter, Store};
use crate::base::cause::{Cause, MachineFailure, Unreadable};
use crate::base::platform;
use crate::read::xml::{Builder, Document};

/// A table, with what it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub file: &'a SiardFile<'a>,
    pub database: &'a Database,
    pub table: &'a Table,
}

/// The rows of one side that have no partner on the other. Of equal rows, the earlier find partners
/// first.
#[derive(Default)]
struct Unmatched {
    count: u64,
    first: Option<Place>,
}

/// A `<difference>` element, placed at the first table's first row without a partner. An empty tree
/// if there is none.
pub(crate) fn describe(
    [own, other]: [Side<'_>; 2],
    options: &ScanOptions,
) -> Result<Document, Unreadable> {
    let limits = own.file.limits();
    let store = Store::new(limits.memory, &limits.cancellation);
    let pairs = paired_columns(own.table, other.table);
    let swapped: Vec<_> = pairs.iter().map(|(own, other)| (*other, *own)).collect();
    // The threads are not rayon's, because other rules may be waiting for this document.
    let (own_rows, other_rows) = platform::side_by_side(
        || own.fingerprints(other, &pairs, &store, options),
        || other.fingerprints(own, &swapped, &store, options),
    )
    .map_err(|error| other.unreadable(MachineFailure::system(&error).into()))?;
    let [extra, missing] =
        unmatched(&own_rows?, &other_rows?).map_err(|error| own.unreadable(failed_sort(error)))?;
    let mut tree = Builder::new(own.file.location());
    if extra.count + missing.count > 0 {
        tree.open("difference");
        super::data::write_place(own.table, extra.first.unwrap_or_default(), &mut tree);
        tree.attribute("extra", extra.count);
        tree.attribute("missing", missing.count);
        if let Some(place) = missing.first {
            tree.attribute("other-row", place.row);
        }
        tree.close();
    }
    Ok(tree.finish())
}

/// By name if both tables have the same names, in any case; otherwise by position.
fn paired_columns(own: &Table, other: &Table) -> Vec<(usize, usize)> {
    let by_name = |table: &Table| -> (Vec<_>, Vec<usize>) {
        let names = table
            .columns
            .iter()
            .map(|column| (column.name.to_uppercase(), column.name.clone()));
        let mut names: Vec<_> = names.zip(0..).collect();
        names.sort();
        names
            .into_iter()
            .map(|((name, _), position)| (name, position))
            .unzip()
    };
    let (own_names, own_order) = by_name(own);
    let (other_names, other_order) = by_name(other);
    if own_names == other_names {
        return own_order.into_iter().zip(other_order).collect();
    }
    (0..own.columns.len().max(other.columns.len()))
        .map(|position| (position, position))
        .collect()
}

impl Side<'_> {
    fn fingerprints(
        self,
        partner: Side<'_>,
        pairs: &[(usize, usize)],
        store: &Arc<Store>,
        options: &ScanOptions,
    ) -> Result<Sorted, Unreadable> {
        let lobs = Lobs::new(self.file, self.database, options.lob_root.as_deref());
        let forms = CellForms { lobs: &lobs };
        let mut sorter = Sorter::new(store, 2);
        let mut values = Vec::new();
        let mut form = Vec::new();
        let mut add = |row: Row<'_>, cells: &[Option<Cell<'_>>]| {
            values.clear();
            for (own, other) in pairs {
                // A column that one side lacks differs from every value, and from NULL.
                let cell = cells.get(*own);
                let partner_column = partner.table.columns.get(*other);
                form.clear();
                if let (Some(Some(cell)), Some(column)) = (cell, partner_column) {
                    let against = (partner.database, &column.data_type);
                    forms
                        .write_against(self.table, *own, *cell, against, &mut form)
                        .map_err(|cause| cause.within(format!("row {}", row.place().row)))?;
                }
                if let Some(cell) = cell {
                    tuple::push(cell.map(|_| &form[..]), &mut values);
                }
            }
            sorter
                .push(&Sha256::digest(&values), row.place())
                .map_err(failed_sort)
        };
        let mut outcome = Ok(());
        let read = scan::read_table(self.file, self.database, self.table, |rows| {
            let mut cells = vec![None; self.table.columns.len()];
            for row in rows.iter() {
                if outcome.is_ok() {
                    cells.fill(None);
                    for (column, cell) in row.cells() {
                        cells[column] = Some(cell);
                    }
                    outcome = add(row, &cells);
                }
            }
        });
        // Damage explains a garbled row, so it is told first. Either cause may be the machine's.
        let outcome = outcome.map_err(|cause| self.unreadable(cause));
        read.map_err(|damage| self.unreadable(damage.cause))?;
        outcome?;
        sorter
            .finish()
            .map_err(|error| self.unreadable(failed_sort(error)))
    }

    fn unreadable(self, cause: Cause) -> Unreadable {
        self.file.package().failures().note(&cause);
        Unreadable::new(self.file.location().join(&self.table.xml_path), cause)
    }
}

fn failed_sort(error: io::Error) -> Cause {
    Cause::of_temporary_file(&error)
}

fn unmatched(own: &Sorted, other: &Sorted) -> io::Result<[Unmatched; 2]> {
    let mut cursors = [own.cursor()?, other.cursor()?];
    let mut unmatched = <[Unmatched; 2]>::default();
    loop {
        let (side, place) = match (cursors[0].record(), cursors[1].record()) {
            (None, None) => return Ok(unmatched),
            (Some((_, place)), None) => (0, place),
            (None, Some((_, place))) => (1, place),
            (Some((own, own_place)), Some((other, other_place))) => match own.cmp(other) {
                Ordering::Less => (0, own_place),
                Ordering::Greater => (1, other_place),
                Ordering::Equal => {
                    cursors.iter_mut().try_for_each(|cursor| cursor.advance())?;
                    continue;
                }
            },
        };
        let Unmatched { count, first } = &mut unmatched[side];
        *count += 1;
        *first = Some(first.map_or(place, |first| first.min(place)));
        cursors[side].advance()?;
    }
}
