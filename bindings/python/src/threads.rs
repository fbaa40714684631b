//! The threads that checks run on.
//!
//! A fork leaves the child without its parent's threads, and rayon's global pool cannot be started
//! anew. So that one is never used. Each run has a pool to itself, since a thread that waits within
//! one check takes up any other of its pool, and would hold up a caller who is not waiting for that.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// That of a main thread.
const STACK_SIZE: usize = 8 << 20;

/// A pool, with the process in which its threads live.
pub(crate) struct Threads {
    /// Nothing only while it is dropped.
    pool: Option<ThreadPool>,
    process: u32,
}

impl Threads {
    fn start(count: usize) -> Result<Self, ThreadPoolBuildError> {
        let builder = ThreadPoolBuilder::new().num_threads(count);
        let builder = builder
            .stack_size(STACK_SIZE)
            .thread_name(|_| "arkrule".to_owned());
        Ok(Self {
            pool: Some(builder.build()?),
            process: std::process::id(),
        })
    }

    /// Nothing after a fork.
    pub fn pool(&self) -> Option<&ThreadPool> {
        self.pool
            .as_ref()
            .filter(|_| self.process == std::process::id())
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        // Telling the parent's threads to end takes locks that they may have held at the fork.
        if self.pool().is_none() {
            std::mem::forget(self.pool.take());
        }
    }
}

/// The pools that no run has at present. Clones share them.
///
/// It is used only under the GIL, so a fork never finds it locked.
#[derive(Clone)]
pub(crate) struct IdleThreads {
    /// Of the threads in each pool; 0 is one for each core.
    count: usize,
    pools: Arc<Mutex<Vec<Threads>>>,
}

impl IdleThreads {
    pub fn new(count: usize) -> Self {
        Self {
            count,
            pools: Arc::default(),
        }
    }

    pub fn take(&self) -> Result<Threads, ThreadPoolBuildError> {
        let mut pools = locked(&self.pools);
        pools.retain(|threads| threads.pool().is_some());
        pools.pop().map_or_else(|| Threads::start(self.count), Ok)
    }

    pub fn give_back(&self, threads: Threads) {
        locked(&self.pools).push(threads);
    }
}

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
