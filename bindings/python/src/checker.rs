//! A checker, and runs of it that never keep Python waiting for longer than it asks.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use arkrule::Monitor;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::ThreadPool;

use crate::errors::{Error, MachineError, exception};
use crate::options::Options;
use crate::report::Report;
use crate::threads::{IdleThreads, Threads, locked};

/// So long does `close` wait for cancelled checks to let go of their files. Only the parsing of a
/// very large document takes longer, and that then ends unseen.
const LONGEST_CLOSING: Duration = Duration::from_millis(500);

struct Shared {
    checker: arkrule::Checker,
    /// How many checks are under way.
    busy: AtomicUsize,
}

#[pyclass(frozen, module = "arkrule._native")]
pub(crate) struct Checker {
    shared: Arc<Shared>,
    idle: IdleThreads,
    /// The process whose checks `busy` counts.
    process: Mutex<u32>,
}

#[pymethods]
impl Checker {
    #[new]
    fn new(py: Python<'_>, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let Options { builder, jobs } = Options::read(options)?;
        let built = py.detach(|| builder.build());
        Ok(Self {
            shared: Arc::new(Shared {
                checker: built.map_err(|error| exception(py, &error))?,
                busy: AtomicUsize::new(0),
            }),
            idle: IdleThreads::new(jobs),
            process: Mutex::new(std::process::id()),
        })
    }

    /// Whether it came through a fork in the middle of a check, which may hold its locks for ever.
    #[getter]
    fn is_stranded(&self) -> bool {
        *locked(&self.process) != std::process::id() && self.shared.busy.load(SeqCst) > 0
    }

    fn warnings(&self) -> Vec<String> {
        self.shared.checker.warnings()
    }

    fn start(&self) -> PyResult<Run> {
        let threads = self.idle.take().map_err(|error| {
            MachineError::new_err(format!(
                "cannot start the threads, of which `jobs` sets the number: {error}"
            ))
        })?;
        *locked(&self.process) = std::process::id();
        let (sender, receiver) = channel();
        Ok(Run {
            shared: Arc::clone(&self.shared),
            idle: self.idle.clone(),
            threads: Some(threads),
            monitor: Monitor::default(),
            sender,
            receiver: Mutex::new(receiver),
            pending: 0,
        })
    }
}

struct Finished {
    index: usize,
    path: PathBuf,
    /// Nothing after a panic.
    checked: Option<Result<arkrule::Report, arkrule::Error>>,
}

/// The checks of one call of `check` or `check_many`.
#[pyclass(module = "arkrule._native")]
pub(crate) struct Run {
    shared: Arc<Shared>,
    idle: IdleThreads,
    threads: Option<Threads>,
    monitor: Monitor,
    sender: Sender<Finished>,
    receiver: Mutex<Receiver<Finished>>,
    /// Checks whose results have not been taken.
    pending: usize,
}

#[pymethods]
impl Run {
    #[getter]
    fn jobs(&self) -> PyResult<usize> {
        Ok(self.pool()?.current_num_threads())
    }

    fn submit(&mut self, index: usize, path: PathBuf) -> PyResult<()> {
        let pool = self.pool()?;
        let shared = Arc::clone(&self.shared);
        let monitor = self.monitor.clone();
        let sender = self.sender.clone();
        shared.busy.fetch_add(1, SeqCst);
        pool.spawn(move || {
            let check = || shared.checker.check_monitored(&path, &monitor);
            let checked = catch_unwind(AssertUnwindSafe(check)).ok();
            shared.busy.fetch_sub(1, SeqCst);
            // Nobody listens once the run is closed.
            let _ = sender.send(Finished {
                index,
                path,
                checked,
            });
        });
        self.pending += 1;
        Ok(())
    }

    /// The index of a check that has ended, with its report or exception; or nothing in that time.
    fn wait(&mut self, py: Python<'_>, seconds: f64) -> PyResult<Option<(usize, Py<PyAny>)>> {
        self.pool()?;
        let longest = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let Some(Finished {
            index,
            path,
            checked,
        }) = self.receive(py, longest)
        else {
            return Ok(None);
        };
        let shown = path.to_string_lossy();
        let error = match checked {
            Some(Ok(report)) => return Ok(Some((index, Py::new(py, Report(report))?.into_any()))),
            Some(Err(error)) => exception(py, &error),
            None => Error::new_err(format!(
                "cannot check `{shown}`, through a defect in arkrule"
            )),
        };
        error.value(py).setattr("path", shown)?;
        Ok(Some((index, error.into_value(py).into_any())))
    }

    fn progress(&self) -> (u64, u64) {
        let progress = self.monitor.progress();
        (progress.done, progress.total)
    }

    /// Cancels the checks that are under way.
    fn close(&mut self, py: Python<'_>) {
        self.monitor.cancel();
        let Some(threads) = self
            .threads
            .take()
            .filter(|threads| threads.pool().is_some())
        else {
            return;
        };
        let start = Instant::now();
        while self.pending > 0 {
            let left = LONGEST_CLOSING.saturating_sub(start.elapsed());
            if self.receive(py, left).is_none() {
                return;
            }
        }
        self.idle.give_back(threads);
    }
}

impl Run {
    fn pool(&self) -> PyResult<&ThreadPool> {
        let pool = self.threads.as_ref().and_then(Threads::pool);
        pool.ok_or_else(|| {
            Error::new_err("checks cannot go on in a process that did not start them")
        })
    }

    fn receive(&mut self, py: Python<'_>, longest: Duration) -> Option<Finished> {
        let receiver = &self.receiver;
        let finished = py.detach(|| locked(receiver).recv_timeout(longest)).ok()?;
        self.pending -= 1;
        Some(finished)
    }
}

/// A second Ctrl-C can keep Python from calling `close`.
impl Drop for Run {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
