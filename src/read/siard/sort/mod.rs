//! Sorts any number of byte keys in bounded memory. Whole keys are compared, never hashes of them.
//!
//! Keys that arrive in order go straight into a run. The others wait in a buffer, which becomes a
//! run of its own when it is full. Runs live in a `Store`, and a `Cursor` merges them.
//!
//! Every error here is one of the temporary file.

mod merge;
mod run;
mod store;
pub(super) mod varint;

use std::io;
use std::sync::Arc;

pub(super) use self::merge::Cursor;
use self::run::{Run, RunWriter};
pub(super) use self::store::Store;
use super::scan::Place;

/// A larger buffer is no faster, because it leaves the processor's caches.
const LARGEST_BUFFER: u64 = 8 << 20;
const SMALLEST_BUFFER: u64 = 16 << 10;

/// Each run that is being merged has a block in memory.
const MOST_RUNS: usize = 256;

pub(super) struct Sorter {
    store: Arc<Store>,
    in_order: RunWriter,
    waiting: Buffer,
    buffer_size: usize,
    runs: Vec<Run>,
}

/// The runs of any number of sorters.
#[derive(Default)]
pub(super) struct Pile(Vec<Run>);

/// Few enough runs to be read as one, any number of times.
pub(super) struct Sorted(Vec<Run>);

impl Sorter {
    /// `together` is the most sorters that are being filled at one time.
    pub fn new(store: &Arc<Store>, together: usize) -> Self {
        // A buffer's vectors may be twice the size of their contents.
        let share = store.memory() / 4 / together.max(1) as u64;
        let buffer_size = share.clamp(SMALLEST_BUFFER, LARGEST_BUFFER) as usize;
        let in_order = RunWriter::new(store);
        let store = Arc::clone(store);
        Self {
            store,
            in_order,
            waiting: Buffer::default(),
            buffer_size,
            runs: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, key: &[u8], place: Place) -> io::Result<()> {
        if !self.in_order.offer(key, place)? {
            self.waiting.push(key, place);
            if self.waiting.size() >= self.buffer_size {
                self.runs.push(self.waiting.drain(&self.store)?);
            }
        }
        Ok(())
    }

    /// Gives up its buffers, and leaves its keys with those of other sorters.
    pub fn close(mut self, pile: &mut Pile) -> io::Result<()> {
        self.runs
            .extend([self.waiting.drain(&self.store)?, self.in_order.finish()?]);
        pile.0
            .extend(self.runs.into_iter().filter(|run| !run.is_empty()));
        Ok(())
    }

    pub fn finish(self) -> io::Result<Sorted> {
        let store = Arc::clone(&self.store);
        let mut pile = Pile::default();
        self.close(&mut pile)?;
        pile.finish(&store)
    }
}

impl Pile {
    pub fn finish(self, store: &Arc<Store>) -> io::Result<Sorted> {
        let Self(mut runs) = self;
        while runs.len() > MOST_RUNS {
            let count = (runs.len() - MOST_RUNS + 1).min(MOST_RUNS);
            let oldest = Sorted(runs.drain(..count).collect());
            let mut merged = RunWriter::new(store);
            oldest.for_each(|key, place| merged.offer(key, place).map(drop))?;
            runs.push(merged.finish()?);
        }
        Ok(Sorted(runs))
    }
}

impl Sorted {
    pub fn cursor(&self) -> io::Result<Cursor<'_>> {
        Cursor::new(&self.0)
    }

    pub fn for_each(
        &self,
        mut visit: impl FnMut(&[u8], Place) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut cursor = self.cursor()?;
        while let Some((key, place)) = cursor.record() {
            visit(key, place)?;
            cursor.advance()?;
        }
        Ok(())
    }
}

/// Keys in the order of their arrival.
#[derive(Default)]
struct Buffer {
    /// For each key its first bytes, its length and then its index, so that sorting these numbers
    /// sorts most keys.
    ranks: Vec<u128>,
    /// Whether the order of arrival is not that of the rows.
    is_shuffled: bool,
    /// For each key, where it ends in `bytes`.
    records: Vec<(usize, Place)>,
    bytes: Vec<u8>,
}

const HEAD_LENGTH: usize = size_of::<u128>() - size_of::<u8>() - size_of::<u32>();
/// In a rank, the length of any key that is longer than its head.
const LONGER: u8 = HEAD_LENGTH as u8 + 1;

impl Buffer {
    #[inline]
    fn push(&mut self, key: &[u8], place: Place) {
        let mut head = [0; size_of::<u128>()];
        head.iter_mut()
            .zip(key)
            .take(HEAD_LENGTH)
            .for_each(|(place, byte)| *place = *byte);
        head[HEAD_LENGTH] = key.len().min(LONGER.into()) as u8;
        self.is_shuffled |= self.records.last().is_some_and(|(_, last)| place < *last);
        self.ranks
            .push(u128::from_be_bytes(head) | self.records.len() as u128);
        self.bytes.extend_from_slice(key);
        self.records.push((self.bytes.len(), place));
    }

    fn size(&self) -> usize {
        size_of_val(&self.ranks[..]) + size_of_val(&self.records[..]) + self.bytes.len()
    }

    fn drain(&mut self, store: &Arc<Store>) -> io::Result<Run> {
        let record = |rank: &u128| {
            let index = *rank as u32 as usize;
            let start = index
                .checked_sub(1)
                .map_or(0, |before| self.records[before].0);
            let (end, place) = self.records[index];
            (&self.bytes[start..end], place)
        };
        self.ranks.sort_unstable();
        let mut run = RunWriter::new(store);
        for same_head in self
            .ranks
            .chunk_by_mut(|one, next| one >> u32::BITS == next >> u32::BITS)
        {
            if self.is_shuffled || (same_head[0] >> u32::BITS) as u8 == LONGER {
                same_head.sort_unstable_by_key(record);
            }
            for (key, place) in same_head.iter().map(record) {
                run.offer(key, place)?;
            }
        }
        self.is_shuffled = false;
        self.ranks.clear();
        self.records.clear();
        self.bytes.clear();
        run.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Records = Vec<(Vec<u8>, Place)>;

    /// Short keys that repeat, long ones that share their heads, and ones that differ only by zeros
    /// at the end.
    fn records(count: u64) -> Records {
        let mut random = fastrand::Rng::with_seed(count);
        let record = |row| {
            let mut key = vec![
                1;
                if random.bool() {
                    0
                } else {
                    random.usize(9..14)
                }
            ];
            key.extend((0..random.usize(..6)).map(|_| random.u8(..3)));
            (key, Place { row, line: 3 * row })
        };
        (1..=count).map(|row| row ^ 0x55).map(record).collect()
    }

    fn sort(records: &Records, store: &Arc<Store>) -> io::Result<Records> {
        let mut sorter = Sorter::new(store, 1);
        let mut sorted = Vec::new();
        records
            .iter()
            .try_for_each(|(key, place)| sorter.push(key, *place))?;
        sorter.finish()?.for_each(|key, place| {
            sorted.push((key.to_vec(), place));
            Ok(())
        })?;
        Ok(sorted)
    }

    #[test]
    fn the_order_is_the_same_whatever_the_memory() {
        // The last makes more runs than are merged at once.
        for (count, memory) in [
            (0, 0),
            (1, 0),
            (5000, 0),
            (5000, 20_000),
            (5000, 1 << 30),
            (100_000, 0),
        ] {
            let mut records = records(count);
            let store = Store::new(memory, &Default::default());
            let sorted = sort(&records, &store).unwrap();
            records.sort();
            assert!(sorted == records, "{count} keys in {memory} bytes");
            assert_eq!(store.has_spilled(), count > 0 && memory < 1 << 30);
        }
    }

    #[test]
    fn equal_keys_that_arrive_in_the_order_of_their_rows_stay_in_it() {
        let mut records = records(5000);
        records.sort_by_key(|(_, place)| *place);
        let sorted = sort(&records, &Store::new(1 << 30, &Default::default())).unwrap();
        records.sort();
        assert!(sorted == records);
    }

    #[test]
    fn keys_in_order_take_a_few_bytes_each() {
        let records = (0..10_000_u64)
            .map(|row| (row.to_be_bytes().to_vec(), Place { row, line: row }))
            .collect();
        let store = Store::new(2 * 6 * 10_000, &Default::default());
        assert!(sort(&records, &store).unwrap() == records && !store.has_spilled());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_disk_is_an_error() {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let error = sort(&records(10), &Store::with_disk(0, full)).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::StorageFull);
    }
}
