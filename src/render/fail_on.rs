//! What makes a run fail, which the exit code and the JUnit report must agree on.

use crate::engine::report::{Report, Severity};

/// What makes a report count as failed, as `--fail-on` says it. By default, only an error does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailOn {
    /// The least severity of a finding that fails, unless it is waived.
    pub severity: Severity,
    /// Whether a report fails that is not complete.
    pub incomplete: bool,
}

impl Default for FailOn {
    fn default() -> Self {
        Self {
            severity: Severity::Error,
            incomplete: false,
        }
    }
}

impl FailOn {
    /// Whether the command would exit with 1 for this report.
    pub fn is_met(self, report: &Report) -> bool {
        let counts = report.counts;
        let failing = match self.severity {
            Severity::Error => counts.errors,
            Severity::Warning => counts.errors + counts.warnings,
            Severity::Info => counts.errors + counts.warnings + counts.infos,
        };
        failing > 0 || self.is_met_by_gap(report)
    }

    pub(crate) fn is_met_by_gap(self, report: &Report) -> bool {
        self.incomplete && !report.complete
    }
}
