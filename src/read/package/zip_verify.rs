//! Verifies the CRC of every entry of a ZIP archive, reading only those that nobody has read yet.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::digests::{BUFFER_SIZE, for_each_piece};
use super::problem::{Problem, ProblemKind, put_in_order};
use super::zip::{Zip, ZipEntry};
use crate::base::cause::Cause;
use crate::base::location::Location;
use crate::base::lock::locked;
use crate::base::monitor::Monitor;
use crate::base::parallel::{self, ParallelIterator};
use crate::base::paths::PlainPath;
use crate::read::xml::{Builder, Document};

/// How each read of an entry has ended, whatever it was for.
pub(super) struct CrcLedger {
    /// By entry: whether it was read to its end, or to where it is damaged.
    is_read: Vec<AtomicBool>,
    damage: Mutex<BTreeMap<u32, Cause>>,
    is_requested: AtomicBool,
}

impl CrcLedger {
    pub fn new(entries: usize) -> Self {
        Self {
            is_read: (0..entries).map(|_| AtomicBool::new(false)).collect(),
            damage: Mutex::default(),
            is_requested: AtomicBool::new(false),
        }
    }

    pub fn note_read(&self, index: u32) {
        self.is_read[index as usize].store(true, Relaxed);
    }

    pub fn note_damage(&self, index: u32, cause: Cause) {
        locked(&self.damage).entry(index).or_insert(cause);
        self.note_read(index);
    }
}

impl Zip {
    /// Asks for all entries to be verified, without reading anything yet.
    pub fn request_verification(&self) {
        self.ledger.is_requested.store(true, Relaxed);
    }

    /// Serves that request, on all cores.
    pub fn fulfil_verification(&self, monitor: &Monitor) {
        if !self.ledger.is_requested.load(Relaxed) {
            return;
        }
        let queue: Vec<&ZipEntry> = self.unverified().collect();
        monitor.expect(
            queue
                .iter()
                .map(|entry| entry.size)
                .fold(0, u64::saturating_add),
        );
        let next = AtomicUsize::new(0);
        parallel::spread(0..parallel::thread_count().min(queue.len())).for_each(|_| {
            let mut buffer = vec![0; BUFFER_SIZE];
            while let Some(entry) = queue.get(next.fetch_add(1, Relaxed))
                && !monitor.cancellation().is_requested()
            {
                let mut left = entry.size;
                self.verify(entry, &mut buffer, |piece| {
                    monitor.advance(piece.len() as u64);
                    left -= piece.len() as u64;
                });
                monitor.advance(left);
            }
        });
    }

    /// The entries that fail their size or CRC, with paths from the folder `top`. Those that are
    /// still unread are read now, on this thread.
    pub fn damaged_entries(&self, top: &str) -> Vec<Problem> {
        let mut buffer = Vec::new();
        for entry in self.unverified() {
            buffer.resize(BUFFER_SIZE, 0);
            self.verify(entry, &mut buffer, |_| {});
        }
        let mut problems = Vec::new();
        for (index, cause) in locked(&self.ledger.damage).iter() {
            let name = self.name(&self.entries()[*index as usize]);
            let mut problem = Problem::new(ProblemKind::Damaged, name, cause.clone());
            match PlainPath::new(name).within(top) {
                Some(path) => problem.path = path.to_owned(),
                None => problem.move_path_into_cause(),
            }
            problems.push(problem);
        }
        put_in_order(&mut problems);
        problems
    }

    /// The same as `<problem>` elements. `location` is that of `top`.
    pub fn describe_damage(&self, top: &str, location: &Location) -> Document {
        let mut builder = Builder::new(location.clone());
        for problem in self.damaged_entries(top) {
            problem.write(&mut builder, location);
        }
        builder.finish()
    }

    /// An entry that cannot be read at all has had its problem since the archive was opened.
    pub(super) fn unverified(&self) -> impl Iterator<Item = &ZipEntry> {
        self.entries().iter().filter(|entry| {
            !self.ledger.is_read[entry.index as usize].load(Relaxed)
                && self.obstacle(entry).is_none()
        })
    }

    fn verify(&self, entry: &ZipEntry, buffer: &mut [u8], take: impl FnMut(&[u8])) {
        let read = self
            .reader(entry)
            .and_then(|reader| for_each_piece(reader, buffer, take));
        if let Err(error) = read {
            self.ledger.note_damage(entry.index, error.into());
        }
    }
}
