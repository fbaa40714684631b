//! The progress bar of a long run, on standard error if that is a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use crate::monitor::Monitor;

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const STEPS: u64 = 1_000_000;
const MEASURED: &str = "{wide_bar:.cyan/blue} {msg}, {eta} left";
const UNMEASURED: &str = "{spinner:.cyan} {msg}";

pub(super) struct Progress<'m> {
    monitor: &'m Monitor,
    packages: usize,
    jobs: usize,
    /// Nothing if no bar is ever to be shown.
    start: Option<Instant>,
    /// With the template that it has.
    shown: Option<(ProgressBar, &'static str)>,
}

impl<'m> Progress<'m> {
    pub fn new(monitor: &'m Monitor, packages: usize, jobs: usize) -> Self {
        Self { monitor, packages, jobs, start: io::stderr().is_terminal().then(Instant::now), shown: None }
    }

    pub fn update(&mut self, finished: usize) {
        let Some(elapsed) = self.start.map(|start| start.elapsed()).filter(|elapsed| *elapsed >= DELAY) else { return };
        let (done, expected) = self.monitor.bytes();
        let share = share_done((done, expected), finished, self.jobs, self.packages);
        let template = if share.is_some() { MEASURED } else { UNMEASURED };
        let position = (share.unwrap_or(0.0) * STEPS as f64) as u64;
        self.shown.take_if(|(_, has)| *has != template).inspect(|(bar, _)| bar.finish_and_clear());
        let (bar, _) = self.shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(STEPS).with_style(style).with_position(position);
            // What was done before the bar appeared says nothing of the speed.
            bar.reset_eta();
            (bar, template)
        });
        let parts = [
            share.is_none().then(|| format!("checking for {}s", elapsed.as_secs())),
            (self.packages > 1).then(|| format!("{finished} of {} packages", self.packages)),
            (expected > 0).then(|| match finished + self.jobs >= self.packages {
                true => format!("{} of {}", HumanBytes(done), HumanBytes(expected)),
                false => format!("{} read", HumanBytes(done)),
            }),
        ];
        bar.set_position(position);
        bar.set_message(parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
        bar.tick();
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.shown {
            Some((bar, _)) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.shown.iter().for_each(|(bar, _)| bar.finish_and_clear());
    }
}

/// Only the packages that have been started have announced their bytes. The others are taken to be like them.
fn share_done((done, expected): (u64, u64), finished: usize, jobs: usize, packages: usize) -> Option<f64> {
    let started = packages.min(finished + jobs);
    match () {
        () if done < expected => Some(done as f64 / expected as f64 * started as f64 / packages as f64),
        () => (finished > 0).then(|| finished as f64 / packages as f64),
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
}
