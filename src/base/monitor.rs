//! How far a run has come, and where its time went.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use crate::base::lock::locked;

/// Shared by all packages and threads of a run.
#[derive(Debug, Default)]
pub(crate) struct Monitor {
    foreseen: AtomicU64,
    expected: AtomicU64,
    done: AtomicU64,
    stages: Mutex<IndexMap<&'static str, Duration>>,
}

impl Monitor {
    /// Tells early of bytes that several stages will each announce in their turn.
    pub fn foresee(&self, bytes: u64) {
        self.foreseen.fetch_add(bytes, Relaxed);
    }

    /// Announces bytes that are about to be read.
    pub fn expect(&self, bytes: u64) {
        self.expected.fetch_add(bytes, Relaxed);
    }

    pub fn advance(&self, bytes: u64) {
        self.done.fetch_add(bytes, Relaxed);
    }

    /// The bytes that have been read, and all that are known of.
    pub fn bytes(&self) -> (u64, u64) {
        let done = self.done.load(Relaxed);
        (
            done,
            self.expected
                .load(Relaxed)
                .max(self.foreseen.load(Relaxed))
                .max(done),
        )
    }

    /// Adds the time that `work` takes to a stage.
    pub fn time<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        *locked(&self.stages).entry(stage).or_default() += start.elapsed();
        result
    }

    /// In the order in which they first ended.
    pub fn stages(&self) -> IndexMap<&'static str, Duration> {
        locked(&self.stages).clone()
    }
}
