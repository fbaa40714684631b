//! Checks packages side by side, and hands back the results in the order of the paths.
//!
//! Each package is driven by a plain thread, which lends its work to rayon's one pool. Were
//! packages tasks of that pool, a thread that waits within one package could take up another, and
//! hold up the first for as long. A single package is such a task, which spares it the waits
//! between threads.

use std::collections::VecDeque;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::base::lock::locked;
use crate::base::platform::with_stack;
use crate::cli::Failure;
use crate::engine::check::Checker;
use crate::engine::report::Report;

/// How many results may wait for a slow package before them, for each job.
const LEAD: usize = 64;
/// That of a main thread.
const STACK_SIZE: usize = 8 << 20;
const TICK: Duration = Duration::from_millis(100);

type Checked = Result<Report, Failure>;
type Task = (PathBuf, Sender<Checked>);

/// Its threads are not joined, so that a run whose reader has gone ends at once.
pub(in crate::cli) struct Batch {
    paths: std::vec::IntoIter<PathBuf>,
    tasks: Sender<Task>,
    pending: VecDeque<(PathBuf, Receiver<Checked>)>,
    window: usize,
    finished: Arc<AtomicUsize>,
}

impl Batch {
    pub fn start(checker: &Arc<Checker>, paths: Vec<PathBuf>, jobs: usize) -> io::Result<Self> {
        let (tasks, queue) = channel::<Task>();
        let queue = Arc::new(Mutex::new(queue));
        let finished = Arc::new(AtomicUsize::new(0));
        let driver = || {
            let checker = Arc::clone(checker);
            let queue = Arc::clone(&queue);
            let finished = Arc::clone(&finished);
            // The one of a single package must give its thread back to the pool.
            let tasks = std::iter::from_fn(move || locked(&queue).recv().ok()).take(paths.len());
            move || drive(&checker, tasks, &finished)
        };
        if paths.len() == 1 {
            let drive = driver();
            rayon::spawn(|| with_stack(STACK_SIZE / 2, STACK_SIZE, drive));
        } else {
            for _ in 0..jobs.min(paths.len()) {
                let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
                builder.spawn(driver())?;
            }
        }
        let mut batch = Self {
            paths: paths.into_iter(),
            tasks,
            pending: VecDeque::new(),
            window: jobs * LEAD,
            finished,
        };
        batch.hand_out_paths();
        checker.profiles.prepare(&checker.options.monitor);
        Ok(batch)
    }

    fn hand_out_paths(&mut self) {
        for path in self.paths.by_ref().take(self.window - self.pending.len()) {
            let (sender, receiver) = channel();
            // A task that no thread is left to take shows as a closed channel below.
            let _ = self.tasks.send((path.clone(), sender));
            self.pending.push_back((path, receiver));
        }
    }

    /// Waits for the next result, and tells `tick` now and then how many packages are finished.
    pub fn next(&mut self, mut tick: impl FnMut(usize)) -> Option<(PathBuf, Checked)> {
        self.hand_out_paths();
        let (path, result) = self.pending.pop_front()?;
        let checked = loop {
            tick(self.finished.load(Relaxed));
            match result.recv_timeout(TICK) {
                Ok(checked) => break checked,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break Err(defect(&path)),
            }
        };
        Some((path, checked))
    }
}

fn drive(checker: &Checker, tasks: impl Iterator<Item = Task>, finished: &AtomicUsize) {
    crate::base::heap::reserve();
    for (path, result) in tasks {
        let checked = check(checker, &path);
        finished.fetch_add(1, Relaxed);
        if result.send(checked).is_err() {
            return;
        }
    }
}

/// Not even a defect that one package brings out stops the others.
fn check(checker: &Checker, path: &Path) -> Checked {
    let checked =
        catch_unwind(AssertUnwindSafe(|| checker.check(path))).map_err(|_| defect(path))?;
    Ok(checked?)
}

fn defect(path: &Path) -> Failure {
    Failure::Other(format!(
        "cannot check `{}`, through a defect in arkrule",
        path.display()
    ))
}
