//! Test results as text for a terminal.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::coverage::{Coverage, UntestedCheck};
use super::expect::Mismatch;
use super::results::{Results, Status, TestResult};
use crate::base::wording::printable;
use crate::engine::report::Outcome;

const BAD: Style = AnsiColor::Red.on_default().bold();
const NOTABLE: Style = AnsiColor::Yellow.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();

/// Problems shown for one test. The JSON output has them all.
const SHOWN_PROBLEMS: usize = 20;

impl Results {
    /// Shows what needs attention, or with `lists_all` every test, and then the totals.
    pub fn write_text(&self, out: &mut dyn Write, lists_all: bool) -> io::Result<()> {
        for test in self
            .tests
            .iter()
            .filter(|test| lists_all || matches!(test.status, Status::Failed | Status::Updated))
        {
            write_test(out, test)?;
        }
        for coverage in &self.coverage {
            write_coverage(out, coverage, self.min_coverage)?;
        }
        let (style, verdict) = if self.ok {
            (GOOD, "ok")
        } else {
            (BAD, "not ok")
        };
        let counts = &self.counts;
        write!(
            out,
            "{style}{verdict}{style:#}: {} passed, {} failed",
            counts.passed, counts.failed
        )?;
        let errors = if self.errors.len() == 1 {
            "error kept tests from running"
        } else {
            "errors kept tests from running"
        };
        for (count, what) in [
            (counts.updated, "updated"),
            (counts.skipped, "skipped for lack of a package"),
            (self.errors.len(), errors),
        ] {
            if count > 0 {
                write!(out, ", {count} {what}")?;
            }
        }
        writeln!(out)
    }
}

fn write_test(out: &mut dyn Write, test: &TestResult) -> io::Result<()> {
    let (style, word) = match test.status {
        Status::Passed => (GOOD, "passed"),
        Status::Failed => (BAD, "failed"),
        Status::Updated => (NOTABLE, "updated"),
        Status::Skipped => (NOTABLE, "skipped"),
    };
    writeln!(
        out,
        "{style}{word}{style:#} {}:{}: {}",
        printable(&test.file),
        test.line,
        printable(&test.name)
    )?;
    for problem in test.problems.iter().take(SHOWN_PROBLEMS) {
        writeln!(out, "  {}", printable(&describe(problem)))?;
    }
    if test.problems.len() > SHOWN_PROBLEMS {
        writeln!(out, "  and {} more", test.problems.len() - SHOWN_PROBLEMS)?;
    }
    if test.problems.is_empty() {
        Ok(())
    } else {
        writeln!(out)
    }
}

pub(super) fn describe(problem: &Mismatch) -> String {
    let became = |outcome: &Outcome, reason: &Option<String>| match reason {
        Some(reason) => format!("the rule's outcome is `{outcome}`: {reason}"),
        None => format!("the rule's outcome is `{outcome}`"),
    };
    match problem {
        Mismatch::Miss {
            expected,
            found,
            outcome: Outcome::Failed,
            ..
        } => {
            format!("miss: expected {expected}, found {found} like that")
        }
        Mismatch::Miss {
            expected,
            outcome,
            reason,
            ..
        } => {
            format!("miss: expected {expected}, but {}", became(outcome, reason))
        }
        Mismatch::WrongOutcome {
            expected,
            outcome,
            reason,
        } => {
            format!(
                "wrong outcome: expected {expected}, but {}",
                became(outcome, reason)
            )
        }
        Mismatch::FalseAlarm { finding } => {
            let line = finding
                .line
                .map(|line| format!(":{line}"))
                .unwrap_or_default();
            format!(
                "false alarm: {} {} in {}{line}: {}",
                finding.rule, finding.severity, finding.file, finding.message
            )
        }
    }
}

fn write_coverage(out: &mut dyn Write, coverage: &Coverage, least: Option<f64>) -> io::Result<()> {
    let Coverage {
        profile,
        checks,
        covered,
        percent,
        gaps,
    } = coverage;
    for UntestedCheck {
        rule,
        source,
        check,
        seen_to_fail,
        seen_to_hold,
    } in gaps
    {
        let lack = match (seen_to_fail, seen_to_hold) {
            (false, false) => "never run",
            (false, true) => "never fails",
            (true, _) => "never holds",
        };
        let check = check.as_deref().map_or("covers", |check| {
            check.split_once(" else \"").map_or(check, |(test, _)| test)
        });
        writeln!(
            out,
            "{NOTABLE}{lack}{NOTABLE:#} {}: {rule}: {}",
            printable(source),
            printable(check)
        )?;
    }
    write!(
        out,
        "coverage of {profile}: {percent}%, {covered} of {checks} checks \
         seen both to fail and to hold"
    )?;
    match least.filter(|_| coverage.is_below(least)) {
        Some(least) => writeln!(out, "; {BAD}expected at least {least}%{BAD:#}"),
        None => writeln!(out),
    }
}
