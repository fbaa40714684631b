//! The report for a terminal.

use std::io::{self, Write};

use super::Report;

pub(crate) fn write(report: &Report, output: &mut dyn Write) -> io::Result<()> {
    for finding in &report.findings {
        let line = finding.line.map(|line| format!(":{line}")).unwrap_or_default();
        writeln!(output, "{}[{}] {}{line}: {}", finding.severity, finding.rule, finding.file, finding.message)?;
    }
    let verdict = if report.valid { "valid" } else { "not valid" };
    writeln!(output, "{} is {verdict} under {}", report.package, report.profile)
}
