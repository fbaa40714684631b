//! The one pass over a database's tables, on all cores and in bounded memory.

mod batch;
mod chunks;
mod damage;
mod head;
mod input;
mod parse;
mod rows;
mod stream;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;

use self::batch::Batch;
pub(crate) use self::batch::{Tag, mark};
use self::chunks::CHUNK_SIZE;
pub(crate) use self::damage::{Damage, DamageKind};
pub(crate) use self::head::Head;
pub(crate) use self::rows::{Attribute, Cell, Place, Row, Rows};
pub(crate) use self::stream::Outcome;
use self::stream::Stream;
use super::SiardFile;
use super::model::{Database, Table};
use crate::base::monitor::Monitor;
use crate::base::parallel::{self, ParallelIterator, SharedCell};
use crate::read::xml::Builder;

/// Takes the rows that one thread reads: some thousands at a time, and one table after another.
pub(crate) type Watcher<'a> = Box<dyn FnMut(Rows<'_>) + 'a>;

/// What a watcher keeps for as long as its rows are of one table.
pub(crate) struct OfTable<T>(Option<(usize, T)>);

impl<T> OfTable<T> {
    pub fn new() -> Self {
        Self(None)
    }

    pub fn get_or_make(&mut self, table: &Table, make: impl FnOnce() -> T) -> &mut T {
        self.0.take_if(|(index, _)| *index != table.index);
        &mut self.0.get_or_insert_with(|| (table.index, make())).1
    }
}

/// Sees every row in the pass, and adds what it found to the `siard-data` document.
pub(crate) trait Observer: Sync {
    /// Each thread asks for its own. Together they get each row once, in any order.
    fn watcher(&self) -> Watcher<'_> {
        Box::new(|_| ())
    }

    /// Follows the last rows, and may use all cores. There is an outcome for each table. If it has
    /// damage, any of the table's rows may be missing or garbled.
    fn finish(&mut self, _outcomes: &[Outcome]) {}

    /// Adds elements to a `<column>`, given by its position.
    fn write_column(&self, _table: &Table, _column: usize, _tree: &mut Builder) {}

    /// Adds elements to a `<table>`, after its columns.
    fn write_table(&self, _table: &Table, _tree: &mut Builder) {}

    /// Adds elements to `<database>`, after its tables.
    fn write_database(&self, _tree: &mut Builder) {}
}

/// Reads all tables, and gives the outcome of each.
///
/// Only one thread at a time can inflate a table. So each starts a table of its own, the largest
/// first, and when none is left it joins the others.
pub(crate) fn read_tables(
    file: &SiardFile<'_>,
    database: &Database,
    monitor: &Monitor,
    observer: &dyn Observer,
) -> Vec<Outcome> {
    let owners: HashMap<&str, &Table> = database
        .tables
        .iter()
        .rev()
        .map(|table| (&*table.xml_path, table))
        .collect();
    let mut queue: Vec<&Table> = database.tables.iter().collect();
    queue.sort_by_cached_key(|table| Reverse(size_of_table(file, table)));
    monitor.expect(
        owners
            .values()
            .map(|table| size_of_table(file, table))
            .sum(),
    );
    let open_unless_shared = |index: usize| match owners[&*database.tables[index].xml_path] {
        owner if owner.index == index => open(file, database, owner, monitor),
        owner => Err(Damage::new(
            DamageKind::Shared,
            format!("its file is that of `{}.{}`", owner.schema, owner.name),
        )),
    };
    let streams: Vec<SharedCell<Result<Stream<'_>, Damage>>> =
        queue.iter().map(|_| SharedCell::new()).collect();
    let next = AtomicUsize::new(0);
    parallel::spread(0..parallel::thread_count()).for_each(|_| {
        let mut batch = Batch::default();
        let mut watcher = observer.watcher();
        let own = std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)));
        for table in own.chain(&queue) {
            if let Ok(stream) = streams[table.index].get_or_init(|| open_unless_shared(table.index))
            {
                stream.work(&mut batch, &mut watcher);
            }
        }
    });
    let streams = streams.into_iter().filter_map(SharedCell::into_inner);
    streams
        .map(|stream| stream.map_or_else(Outcome::from, Stream::finish))
        .collect()
}

/// Reads one table in order on this thread, up to its end or its damage.
pub(crate) fn read_table(
    file: &SiardFile<'_>,
    database: &Database,
    table: &Table,
    observe: impl FnMut(Rows<'_>),
) -> Result<(), Damage> {
    let outcome = outcome_of_table(file, database, table, observe);
    outcome.damage.map_or(Ok(()), Err)
}

/// As `read_table`, with all that is known at the end.
pub(crate) fn outcome_of_table(
    file: &SiardFile<'_>,
    database: &Database,
    table: &Table,
    observe: impl FnMut(Rows<'_>),
) -> Outcome {
    let monitor = Monitor::default();
    open(file, database, table, &monitor).map_or_else(Outcome::from, |stream| {
        stream.work(&mut Batch::default(), observe);
        stream.finish()
    })
}

/// Reads a table from these bytes, and not from its entry.
#[cfg(any(test, fuzzing))]
pub(crate) fn read_bytes(
    xml: &[u8],
    file: &SiardFile<'_>,
    database: &Database,
    table: &Table,
    observe: impl FnMut(Rows<'_>),
) -> Outcome {
    let (reader, monitor) = (
        Box::new(std::io::Cursor::new(xml.to_vec())),
        Monitor::default(),
    );
    Stream::open(
        reader,
        table,
        (database.escapes(), file.limits()),
        &monitor,
        CHUNK_SIZE,
    )
    .map_or_else(Outcome::from, |stream| {
        stream.work(&mut Batch::default(), observe);
        stream.finish()
    })
}

/// The bytes of its XML, as the archive declares them.
pub(crate) fn size_of_table(file: &SiardFile<'_>, table: &Table) -> u64 {
    file.entries()
        .ok()
        .and_then(|entries| entries.file(&table.xml_path))
        .map_or(0, |entry| entry.size)
}

fn open<'a>(
    file: &SiardFile<'_>,
    database: &Database,
    table: &'a Table,
    monitor: &'a Monitor,
) -> Result<Stream<'a>, Damage> {
    Stream::open(
        file.open(&table.xml_path)?,
        table,
        (database.escapes(), file.limits()),
        monitor,
        CHUNK_SIZE,
    )
}
