//! How far a run has come, where its time went, and whether it is to go on.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indexmap::IndexMap;

use crate::base::cancellation::Cancellation;
use crate::base::lock::locked;
use crate::base::platform::Instant;

/// Follows the checks that it is given to, and can cancel them. Clones share all, so any thread
/// may hold one.
#[derive(Clone)]
pub struct Monitor(Arc<State>);

type Listener = Box<dyn Fn(&Monitor) + Send + Sync>;

struct State {
    foreseen: AtomicU64,
    expected: AtomicU64,
    done: AtomicU64,
    stages: Mutex<IndexMap<&'static str, Duration>>,
    cancellation: Cancellation,
    listener: Option<Listener>,
}

/// The bytes of files and tables, whose reading takes most of a long check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Bytes that have been read.
    pub done: u64,
    /// All bytes that are known of, and never fewer than `done`. It grows as more are found.
    pub total: u64,
}

impl Monitor {
    /// One that calls `listener` whenever the progress changes.
    ///
    /// The calls come from the threads that do the work, also several at once, and up to thousands
    /// in a second. The listener may cancel. It should return quickly, and must not use rayon.
    pub fn with_listener(listener: impl Fn(&Self) + Send + Sync + 'static) -> Self {
        Self::new(Some(Box::new(listener)))
    }

    fn new(listener: Option<Listener>) -> Self {
        Self(Arc::new(State {
            foreseen: AtomicU64::new(0),
            expected: AtomicU64::new(0),
            done: AtomicU64::new(0),
            stages: Mutex::default(),
            cancellation: Cancellation::possible(),
            listener,
        }))
    }

    /// How far its checks have come, all together.
    pub fn progress(&self) -> Progress {
        let done = self.0.done.load(Relaxed);
        let expected = self.0.expected.load(Relaxed);
        let foreseen = self.0.foreseen.load(Relaxed);
        Progress {
            done,
            total: done.max(expected).max(foreseen),
        }
    }

    /// Makes its checks, present and future, end soon with an error of the kind
    /// `ErrorKind::Cancelled`.
    pub fn cancel(&self) {
        self.0.cancellation.request();
    }

    pub(crate) fn cancellation(&self) -> &Cancellation {
        &self.0.cancellation
    }

    /// Tells early of bytes that several stages will each announce in their turn.
    pub(crate) fn foresee(&self, bytes: u64) {
        self.add(&self.0.foreseen, bytes);
    }

    /// Announces bytes that are about to be read.
    pub(crate) fn expect(&self, bytes: u64) {
        self.add(&self.0.expected, bytes);
    }

    pub(crate) fn advance(&self, bytes: u64) {
        self.add(&self.0.done, bytes);
    }

    fn add(&self, counter: &AtomicU64, bytes: u64) {
        if bytes == 0 {
            return;
        }
        counter.fetch_add(bytes, Relaxed);
        if let Some(listener) = &self.0.listener {
            listener(self);
        }
    }

    /// Adds the time that `work` takes to a stage.
    pub(crate) fn time<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        *locked(&self.0.stages).entry(stage).or_default() += start.elapsed();
        result
    }

    /// In the order in which they first ended.
    pub(crate) fn stages(&self) -> IndexMap<&'static str, Duration> {
        locked(&self.0.stages).clone()
    }
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new(None)
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Monitor")
            .field("progress", &self.progress())
            .finish_non_exhaustive()
    }
}
