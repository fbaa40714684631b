//! What makes a run fail, which the exit code and the JUnit report must agree on.

use crate::engine::report::{Report, Severity};

#[derive(Clone, Copy)]
pub(crate) struct FailOn {
    /// The least severity of a finding that fails, unless it is waived.
    pub severity: Severity,
    /// Whether a report fails that is not complete.
    pub incomplete: bool,
}

impl FailOn {
    pub fn is_met(self, report: &Report) -> bool {
        let counts = report.counts;
        let failing = match self.severity {
            Severity::Error => counts.errors,
            Severity::Warning => counts.errors + counts.warnings,
            Severity::Info => counts.errors + counts.warnings + counts.infos,
        };
        failing > 0 || self.is_met_by_gap(report)
    }

    pub fn is_met_by_gap(self, report: &Report) -> bool {
        self.incomplete && !report.complete
    }
}
