//! The progress bar of a long run, on standard error if that is a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanDuration, ProgressBar, ProgressStyle};

use crate::base::monitor::Monitor;

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

pub(in crate::cli) struct Progress<'m> {
    monitor: &'m Monitor,
    packages: usize,
    jobs: usize,
    /// Nothing if no bar is ever to be shown.
    start: Option<Instant>,
    /// When the share that is done was first known, and what it was.
    origin: Option<(Duration, f64)>,
    bar: Option<ProgressBar>,
}

impl<'m> Progress<'m> {
    pub fn new(monitor: &'m Monitor, packages: usize, jobs: usize) -> Self {
        Self {
            monitor,
            packages,
            jobs,
            start: io::stderr().is_terminal().then(Instant::now),
            origin: None,
            bar: None,
        }
    }

    pub fn update(&mut self, finished: usize) {
        let Some(elapsed) = self.start.map(|start| start.elapsed()) else {
            return;
        };
        let bytes = self.monitor.progress();
        let done = bytes.done;
        let expected = bytes.total;
        let share = share_done((done, expected), finished, self.jobs, self.packages);
        let left = share.and_then(|share| {
            time_left(
                *self.origin.get_or_insert((elapsed, share)),
                (elapsed, share),
            )
        });
        if elapsed < DELAY {
            return;
        }
        let is_all_announced = finished + self.jobs >= self.packages;
        let total = if is_all_announced {
            format!("of {}", HumanBytes(expected))
        } else {
            "read".to_owned()
        };
        let parts = [
            (self.packages > 1).then(|| format!("{finished} of {} packages", self.packages)),
            (expected > 0).then(|| format!("{} {total}", HumanBytes(done))),
            Some(match left {
                Some(left) => format!("{:#} left", HumanDuration(left)),
                None => format!("checking for {:#}", HumanDuration(elapsed)),
            }),
        ];
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{bar:24.cyan/blue} {wide_msg}");
            ProgressBar::new(STEPS)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_message(parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
        if let Some(share) = share {
            bar.set_position((share * STEPS as f64) as u64);
        }
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

/// At the mean speed between two moments, each with the share that was done.
fn time_left((then, before): (Duration, f64), (now, share): (Duration, f64)) -> Option<Duration> {
    Duration::try_from_secs_f64((now - then).as_secs_f64() * (1.0 - share) / (share - before)).ok()
}

/// Only the packages that have been started have announced their bytes. The others are taken to be
/// like them.
fn share_done(
    (done, expected): (u64, u64),
    finished: usize,
    jobs: usize,
    packages: usize,
) -> Option<f64> {
    let started = packages.min(finished + jobs);
    if done < expected {
        Some(done as f64 / expected as f64 * started as f64 / packages as f64)
    } else {
        (finished > 0).then(|| finished as f64 / packages as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_measure_the_started_packages() {
        assert_eq!(share_done((25, 100), 0, 8, 1), Some(0.25));
        assert_eq!(share_done((50, 100), 0, 2, 4), Some(0.25));
        assert_eq!(share_done((0, 0), 1, 2, 4), Some(0.25));
        assert_eq!(share_done((100, 100), 0, 2, 1), None);
    }

    #[test]
    fn time_left_needs_a_step_forward() {
        let at = |seconds, share| (Duration::from_secs(seconds), share);
        assert_eq!(
            time_left(at(2, 0.25), at(12, 0.5)),
            Some(Duration::from_secs(20))
        );
        assert_eq!(
            [at(2, 0.25), at(3, 0.25), at(3, 0.1)].map(|now| time_left(at(2, 0.25), now)),
            [None; 3]
        );
    }
}
