//! Primary, candidate and foreign keys. The pass sorts the tuples of each key, and the checks then
//! walk them in order.

mod facts;
mod join;
mod plan;

use std::io;
use std::sync::{Arc, Mutex};

use self::join::KeyFaults;
use self::plan::{Index, IndexId, Plan, Test};
use super::comparable::{CellForms, tuple};
use super::data::ScanOptions;
use super::lobs::Lobs;
use super::model::{Database, Table};
use super::scan::{Observer, OfTable, Outcome, Row, Rows, Watcher};
use super::sort::{Pile, Sorted, Sorter, Store};
use crate::base::cause::{Cause, FailureLog, Unreadable};
use crate::base::lock::locked;
use crate::base::parallel::{self, ParallelIterator, SharedCell};
use crate::read::xml::Builder;

pub(super) struct Keys<'a> {
    database: &'a Database,
    lobs: &'a Lobs<'a>,
    max_listed: usize,
    plan: Plan<'a>,
    store: Arc<Store>,
    /// As `Plan::indexes`.
    collected: Vec<Vec<Mutex<Collected>>>,
    /// Why tuples were lost in the pass, after which no key gets a verdict.
    loss: SharedCell<Cause>,
    /// As `Plan::keys`, after the pass.
    verdicts: Vec<Vec<Result<KeyFaults, Unchecked>>>,
}

/// One thread's sorters, one for each index of a table. They hand in their tuples when dropped.
struct Sorters<'k> {
    keys: &'k Keys<'k>,
    table: usize,
    by_index: Vec<Sorter>,
}

impl Drop for Sorters<'_> {
    fn drop(&mut self) {
        let collected = &self.keys.collected[self.table];
        for (sorter, collected) in self.by_index.drain(..).zip(collected) {
            if let Err(error) = sorter.close(&mut locked(collected).tuples) {
                self.keys.note_loss(&error);
            }
        }
    }
}

#[derive(Default)]
struct Collected {
    tuples: Pile,
    /// The first row with a value that could not be read, and why.
    gap: Option<(u64, Cause)>,
}

/// Why there is no verdict on a key.
#[derive(Clone, Debug, thiserror::Error)]
enum Unchecked {
    #[error("its columns are not all known")]
    UnknownColumns,
    #[error("{table} was not read to its end")]
    CutShort { table: String },
    #[error("{}", .0.cause)]
    Value(Unreadable),
    #[error(transparent)]
    Unsorted(#[from] Cause),
}

impl<'a> Keys<'a> {
    pub fn new(lobs: &'a Lobs<'a>, options: &ScanOptions) -> Self {
        let database = lobs.database;
        let limits = lobs.siard.limits();
        let plan = Plan::new(database);
        let collected = plan
            .indexes
            .iter()
            .map(|indexes| indexes.iter().map(|_| Mutex::default()).collect())
            .collect();
        Self {
            database,
            lobs,
            max_listed: options.max_listed,
            plan,
            store: Store::new(limits.memory, &limits.cancellation),
            collected,
            loss: SharedCell::new(),
            verdicts: Vec::new(),
        }
    }

    fn failures(&self) -> &FailureLog {
        self.lobs.siard.package().failures()
    }

    fn note_failed_sort(&self, error: &io::Error) -> Cause {
        let cause = Cause::of_temporary_file(error).within("the keys cannot be sorted");
        self.failures().note(&cause);
        cause
    }

    fn note_loss(&self, error: &io::Error) {
        self.loss.get_or_init(|| self.note_failed_sort(error));
    }

    /// Why sorting is of no more use.
    fn obstacle(&self) -> Option<Cause> {
        let failure = self.failures().first().map(Cause::from);
        failure.or_else(|| self.loss.get().cloned())
    }

    fn sorters(&self, table: usize) -> Sorters<'_> {
        let indexes = &self.plan.indexes[table];
        let new_sorter = |_| Sorter::new(&self.store, indexes.len() * parallel::thread_count());
        Sorters {
            keys: self,
            table,
            by_index: indexes.iter().map(new_sorter).collect(),
        }
    }

    fn collect(&self, rows: Rows<'_>, sorters: &mut [Sorter]) -> io::Result<()> {
        let table = rows.table.index;
        let indexes = &self.plan.indexes[table];
        let mut tuple = Vec::new();
        let mut value = Vec::new();
        for ((index, sorter), collected) in indexes.iter().zip(sorters).zip(&self.collected[table])
        {
            for row in rows.iter() {
                match self.write_tuple(rows.table, row, index, &mut tuple, &mut value) {
                    Ok(true) => sorter.push(&tuple, row.place())?,
                    Ok(false) => {}
                    Err(cause) => {
                        let gap = &mut locked(collected).gap;
                        let number = row.place().row;
                        if gap.as_ref().is_none_or(|(first, _)| number < *first) {
                            *gap = Some((number, cause));
                        }
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Says whether the row has a tuple. It has none if a cell holds no value of its type, which is
    /// a fault of its own.
    #[inline]
    fn write_tuple(
        &self,
        table: &Table,
        row: Row<'_>,
        index: &Index,
        tuple: &mut Vec<u8>,
        value: &mut Vec<u8>,
    ) -> Result<bool, Cause> {
        let forms = CellForms { lobs: self.lobs };
        tuple.clear();
        for (column, reading) in index {
            value.clear();
            let cell = row.cell(*column);
            if let Some(cell) = cell {
                forms.write_key(table, *column, cell, *reading, value)?;
                if reading.found_no_value(value, &table.columns[*column].data_type) {
                    return Ok(false);
                }
            }
            tuple::push(cell.map(|_| &value[..]), tuple);
        }
        Ok(true)
    }

    fn sort(
        &self,
        table: &Table,
        collected: &Mutex<Collected>,
        is_complete: bool,
    ) -> Result<Sorted, Unchecked> {
        let Collected { tuples, gap } = std::mem::take(&mut *locked(collected));
        if let Some(cause) = self.obstacle() {
            return Err(cause.into());
        }
        let name = || format!("`{}.{}`", table.schema, table.name);
        if !is_complete {
            return Err(Unchecked::CutShort { table: name() });
        }
        if let Some((row, cause)) = gap {
            let file = self.lobs.siard.location().join(&table.xml_path);
            let cause = cause.within(format!("row {row} of {} cannot be read", name()));
            return Err(Unchecked::Value(Unreadable::new(file, cause)));
        }
        tuples
            .finish(&self.store)
            .map_err(|error| self.note_failed_sort(&error).into())
    }

    fn judge(
        &self,
        test: Option<&Test>,
        sorted: &[Vec<Result<Sorted, Unchecked>>],
    ) -> Result<KeyFaults, Unchecked> {
        let tuples = |id: &IndexId| sorted[id.table][id.position].as_ref().map_err(Clone::clone);
        let mut faults = KeyFaults::new(self.max_listed);
        let outcome = match test.ok_or(Unchecked::UnknownColumns)? {
            Test::Unique {
                index,
                refuses_null,
            } => join::check_unique(tuples(index)?, refuses_null, &mut faults),
            Test::Reference {
                child,
                parent,
                match_type,
                is_to_key,
            } => {
                let children = tuples(child)?;
                let parents = tuples(parent)?;
                let both = [children, parents];
                let mut outcome =
                    join::check_references(both, *match_type, &self.store, &mut faults);
                if !is_to_key {
                    outcome =
                        outcome.and_then(|()| join::find_repeated_parents(parents, &mut faults));
                }
                outcome
            }
        };
        outcome
            .map(|()| faults)
            .map_err(|error| self.note_failed_sort(&error).into())
    }
}

impl Observer for Keys<'_> {
    fn watcher(&self) -> Watcher<'_> {
        let mut current = OfTable::new();
        Box::new(move |rows| {
            let sorters = current.get_or_make(rows.table, || self.sorters(rows.table.index));
            let is_wanted = !sorters.by_index.is_empty() && self.obstacle().is_none();
            if is_wanted && let Err(error) = self.collect(rows, &mut sorters.by_index) {
                self.note_loss(&error);
            }
        })
    }

    fn finish(&mut self, outcomes: &[Outcome]) {
        let sort_all = |table: &Table| {
            let is_complete = outcomes[table.index].damage.is_none();
            parallel::spread(&self.collected[table.index])
                .map(|collected| self.sort(table, collected, is_complete))
                .collect()
        };
        let sorted: Vec<Vec<_>> = parallel::spread(&self.database.tables)
            .map(sort_all)
            .collect();
        let keys = parallel::spread(&self.plan.keys);
        self.verdicts = keys
            .map(|keys| {
                parallel::spread(keys)
                    .map(|key| self.judge(key.test.as_ref(), &sorted))
                    .collect()
            })
            .collect();
    }

    fn write_table(&self, table: &Table, tree: &mut Builder) {
        for (key, verdict) in self.plan.keys[table.index]
            .iter()
            .zip(&self.verdicts[table.index])
        {
            self.write_key(key, verdict, tree);
        }
    }
}
