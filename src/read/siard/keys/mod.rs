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
use super::pool::Pool;
use super::scan::{Observer, Outcome, Row, Rows, Watcher};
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
    /// One sorter for each index of a table.
    sorters: Pool<Vec<Sorter>>,
    /// As `Plan::indexes`.
    collected: Vec<Vec<Mutex<Collected>>>,
    /// Why tuples were lost in the pass, after which no key gets a verdict.
    loss: SharedCell<Cause>,
    /// As `Plan::keys`, after the pass.
    verdicts: Vec<Vec<Result<KeyFaults, Unchecked>>>,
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
            sorters: Pool::new(),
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

    fn collect(&self, rows: Rows<'_>) -> io::Result<()> {
        let table = rows.table.index;
        let indexes = &self.plan.indexes[table];
        let new_sorter = |_| Sorter::new(&self.store, indexes.len() * Pool::<Sorter>::capacity());
        let mut sorters = self
            .sorters
            .take(table)
            .unwrap_or_else(|| indexes.iter().map(new_sorter).collect());
        let mut tuple = Vec::new();
        let mut value = Vec::new();
        for ((index, sorter), collected) in
            indexes.iter().zip(&mut sorters).zip(&self.collected[table])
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
        self.sorters
            .put(table, sorters)
            .map_or(Ok(()), |idle| self.close(idle))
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

    fn close(&self, (table, sorters): (usize, Vec<Sorter>)) -> io::Result<()> {
        let mut pairs = sorters.into_iter().zip(&self.collected[table]);
        pairs.try_for_each(|(sorter, collected)| sorter.close(&mut locked(collected).tuples))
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

    fn observe(&self, rows: Rows<'_>) {
        let is_wanted =
            !self.plan.indexes[rows.table.index].is_empty() && self.obstacle().is_none();
        if is_wanted && let Err(error) = self.collect(rows) {
            self.note_loss(&error);
        }
    }
}

impl Observer for Keys<'_> {
    fn watcher(&self) -> Watcher<'_> {
        Box::new(|rows| self.observe(rows))
    }

    fn finish(&mut self, outcomes: &[Outcome]) {
        if let Err(error) =
            parallel::spread(self.sorters.drain()).try_for_each(|idle| self.close(idle))
        {
            self.note_loss(&error);
        }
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
