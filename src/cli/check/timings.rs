//! `--timings`: the stages and rules that took the time.

use std::time::{Duration, Instant};

use indexmap::IndexMap;

use crate::base::monitor::Monitor;
use crate::base::wording::counted;
use crate::engine::report::Report;

const SLOWEST_RULES: usize = 15;

pub(super) struct Timings {
    start: Instant,
    packages: u64,
    /// The time and the steps of each.
    rules: IndexMap<String, (Duration, u64)>,
}

impl Timings {
    pub fn start() -> Self {
        Self {
            start: Instant::now(),
            packages: 0,
            rules: IndexMap::new(),
        }
    }

    pub fn add(&mut self, report: &Report) {
        self.packages += 1;
        for rule in report.rules.iter().filter(|rule| !rule.time.is_zero()) {
            let (time, steps) = self.rules.entry(rule.id.clone()).or_default();
            *time += rule.time;
            *steps += rule.steps;
        }
    }

    /// With `is_full`, every rule that ran.
    pub fn render(mut self, monitor: &Monitor, is_full: bool) -> String {
        let row = |name: &str, time: Duration| {
            format!("{:>12.2} ms  {name}", time.as_secs_f64() * 1000.0)
        };
        let mut lines = vec![format!(
            "stages, summed over {}:",
            counted(self.packages, "package")
        )];
        lines.extend(
            monitor
                .stages()
                .into_iter()
                .map(|(stage, time)| row(stage, time)),
        );
        lines.push(row("from start to end", self.start.elapsed()));
        lines.push("rules, summed over threads:".to_owned());
        self.rules.sort_by(|_, one, _, other| other.cmp(one));
        let others = self.rules.split_off(self.rules.len().min(if is_full {
            usize::MAX
        } else {
            SLOWEST_RULES
        }));
        for (id, (time, steps)) in &self.rules {
            lines.push(row(&format!("{steps:>12} steps  {id}"), *time));
        }
        if !others.is_empty() {
            let name = format!(
                "{}; `--verbose` lists them",
                counted(others.len() as u64, "other")
            );
            lines.push(row(&name, others.values().map(|(time, _)| time).sum()));
        }
        lines.join("\n")
    }
}
