//! Primary, candidate and foreign keys. The pass sorts the tuples of each key, and the checks then
//! walk them in order.

mod facts;
mod join;
mod plan;

use std::io;
use std::sync::{Arc, Mutex};

use self::join::Faults;
use self::plan::{Index, IndexId, Plan, Test};
use super::comparable::{Source, Unknown, tuple};
use super::data::ScanOptions;
use super::lobs::Lobs;
use super::model::{Database, Table};
use super::pool::Pool;
use super::scan::{Observer, Row, Rows};
use super::sort::{Pile, Sorted, Sorter, Store};
use crate::base::lock::locked;
use crate::base::parallel::{self, ParallelIterator};
use crate::read::xml::Builder;

pub(super) struct Keys<'a> {
    database: &'a Database,
    source: Source<'a>,
    options: &'a ScanOptions,
    plan: Plan<'a>,
    store: Arc<Store>,
    /// One sorter for each index of a table.
    sorters: Pool<Vec<Sorter>>,
    /// As `Plan::indexes`.
    collected: Vec<Vec<Mutex<Collected>>>,
    /// As `Plan::keys`, after the pass.
    verdicts: Vec<Vec<Result<Faults, Unchecked>>>,
}

#[derive(Default)]
struct Collected {
    tuples: Pile,
    /// The first row with a value that could not be read, and why.
    gap: Option<(u64, Unknown)>,
}

/// Why there is no verdict on a key.
type Unchecked = String;

impl<'a> Keys<'a> {
    pub fn new(lobs: &'a Lobs<'a>, options: &'a ScanOptions) -> Self {
        let (database, source, store) = (
            lobs.database,
            Source(lobs),
            Store::new(lobs.siard.limits().memory),
        );
        let plan = Plan::new(database);
        let collected = plan
            .indexes
            .iter()
            .map(|indexes| indexes.iter().map(|_| Mutex::default()).collect())
            .collect();
        Self {
            database,
            source,
            options,
            plan,
            store,
            sorters: Pool::new(),
            collected,
            verdicts: Vec::new(),
        }
    }

    fn collect(&self, rows: Rows<'_>) -> io::Result<()> {
        let (table, indexes) = (rows.table.index, &self.plan.indexes[rows.table.index]);
        let new_sorter = |_| Sorter::new(&self.store, indexes.len() * Pool::<Sorter>::capacity());
        let mut sorters = self
            .sorters
            .take(table)
            .unwrap_or_else(|| indexes.iter().map(new_sorter).collect());
        let (mut tuple, mut value) = (Vec::new(), Vec::new());
        for ((index, sorter), collected) in
            indexes.iter().zip(&mut sorters).zip(&self.collected[table])
        {
            for row in rows.iter() {
                if let Err(cause) = self.write_tuple(rows.table, row, index, &mut tuple, &mut value)
                {
                    let gap = &mut locked(collected).gap;
                    *gap = gap
                        .take()
                        .into_iter()
                        .chain([(row.place().row, cause)])
                        .min();
                    break;
                }
                sorter.push(&tuple, row.place())?;
            }
        }
        self.sorters
            .put(table, sorters)
            .map_or(Ok(()), |idle| self.close(idle))
    }

    #[inline]
    fn write_tuple(
        &self,
        table: &Table,
        row: Row<'_>,
        index: &Index,
        tuple: &mut Vec<u8>,
        value: &mut Vec<u8>,
    ) -> Result<(), Unknown> {
        tuple.clear();
        for (column, reading) in index {
            value.clear();
            let cell = row.cell(*column);
            if let Some(cell) = cell {
                self.source
                    .write_key(table, *column, cell, *reading, value)?;
            }
            tuple::push(cell.map(|_| &value[..]), tuple);
        }
        Ok(())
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
        let name = || format!("`{}.{}`", table.schema, table.name);
        match (gap, self.options.failure.get()) {
            (_, Some(failure)) => Err(failure.clone()),
            _ if !is_complete => Err(format!("{} was not read to its end", name())),
            (Some((row, cause)), _) => {
                Err(format!("row {row} of {} cannot be read: {cause}", name()))
            }
            _ => tuples
                .finish(&self.store)
                .map_err(|error| self.options.fail(&error)),
        }
    }

    fn judge(
        &self,
        test: Option<&Test>,
        sorted: &[Vec<Result<Sorted, Unchecked>>],
    ) -> Result<Faults, Unchecked> {
        let tuples = |id: &IndexId| sorted[id.table][id.position].as_ref().map_err(Clone::clone);
        let mut faults = Faults::new(self.options.max_listed);
        let outcome = match test.ok_or("its columns are not all known")? {
            Test::Unique {
                index,
                refuses_null,
            } => join::check_unique(tuples(index)?, refuses_null, &mut faults),
            Test::Reference {
                child,
                parent,
                match_type,
            } => join::check_references(
                [tuples(child)?, tuples(parent)?],
                *match_type,
                &self.store,
                &mut faults,
            ),
        };
        outcome
            .map(|()| faults)
            .map_err(|error| self.options.fail(&error))
    }
}

impl Observer for Keys<'_> {
    fn observe(&self, rows: Rows<'_>) {
        let is_wanted =
            !self.plan.indexes[rows.table.index].is_empty() && self.options.failure.get().is_none();
        if is_wanted && let Err(error) = self.collect(rows) {
            self.options.fail(&error);
        }
    }

    fn finish(&mut self, is_complete: &[bool]) {
        if let Err(error) =
            parallel::spread(self.sorters.drain()).try_for_each(|idle| self.close(idle))
        {
            self.options.fail(&error);
        }
        let sort_all = |table: &Table| {
            let collected = parallel::spread(&self.collected[table.index]);
            collected
                .map(|collected| self.sort(table, collected, is_complete[table.index]))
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
            self.write_key(table, key, verdict, tree);
        }
    }
}
