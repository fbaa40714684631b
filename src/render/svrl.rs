//! The Schematron Validation Report Language, with a pattern for each rule and package.

use std::io::{self, Write};

use super::outline::{self, Group, uri};
use super::spool::Spool;
use super::writer::Layout;
use super::{Markup, markup};
use crate::engine::report::{Finding, Outcome, Report};

/// SVRL wants the errors first, then all prose, then the patterns.
#[derive(Default)]
pub(super) struct Svrl {
    errors: Markup,
    prose: Spool,
    patterns: Spool,
}

impl Layout for Svrl {
    fn report(&mut self, report: &Report, _: &mut dyn Write) -> io::Result<()> {
        let provenance = outline::provenance(report)
            .into_iter()
            .map(|(name, value)| format!("{name}: {value}"));
        let lines = [outline::verdict(report)]
            .into_iter()
            .chain(provenance)
            .chain(outline::caveats(report));
        self.prose.add(
            &lines
                .map(|line| markup!("  <svrl:text>{}</svrl:text>\n", line))
                .collect(),
        )?;
        self.patterns.add(
            &outline::groups(report)
                .iter()
                .map(|group| pattern(report, group))
                .collect(),
        )
    }

    fn failure(&mut self, path: &str, cause: &str, _: &mut dyn Write) -> io::Result<()> {
        self.errors += markup!(
            "  <svrl:error document=\"{}\" location=\"/\">{}</svrl:error>\n",
            uri(path),
            cause
        );
        Ok(())
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        markup!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svrl:schematron-output xmlns:svrl="http://purl.oclc.org/dsdl/svrl" title="arkrule {}">
{}"#,
            env!("CARGO_PKG_VERSION"),
            self.errors
        )
        .write_to(output)?;
        self.prose.write_to(output)?;
        // SVRL must have a pattern, even for a profile without rules.
        if self.patterns.write_to(output)? == 0 && self.errors.is_empty() {
            writeln!(output, "  <svrl:active-pattern/>")?;
        }
        writeln!(output, "</svrl:schematron-output>")
    }
}

fn pattern(report: &Report, Group { rule, findings, .. }: &Group<'_>) -> Markup {
    let gap = outline::gap(rule).map(|gap| {
        markup!(
            "<svrl:error location=\"/\" code=\"not-checked\">{}</svrl:error>",
            gap
        )
    });
    let mut pattern = markup!(
        "  <svrl:active-pattern name=\"{} {}\" role=\"{}\" documents=\"{}\">{}</svrl:active-pattern>\n",
        rule.id,
        rule.title,
        rule.outcome,
        uri(&report.path),
        gap.unwrap_or_default(),
    );
    let fired = |file: &str| {
        markup!(
            "  <svrl:fired-rule context=\"/\" flag=\"{}\" document=\"{}\"/>\n",
            rule.id,
            uri(file)
        )
    };
    if rule.outcome == Outcome::Passed {
        pattern += fired(".");
    }
    for in_one_file in findings.chunk_by(|one, next| one.file == next.file) {
        pattern += fired(&in_one_file[0].file);
        pattern += in_one_file
            .iter()
            .map(|finding| assertion(finding))
            .collect();
    }
    pattern
}

fn assertion(finding: &Finding) -> Markup {
    let diagnostic = |name: &str, text: &str| {
        let text = markup!("<svrl:text>{}</svrl:text>", text);
        markup!(
            "    <svrl:diagnostic-reference diagnostic=\"{}\">{}</svrl:diagnostic-reference>\n",
            name,
            text
        )
    };
    markup!(
        r#"  <svrl:{element} flag="{rule}" role="{role}" location="{xpath}" test="{source}">
{place}{waiver}    <svrl:text>{message}</svrl:text>
  </svrl:{element}>
"#,
        element = if finding.waived.is_some() {
            "successful-report"
        } else {
            "failed-assert"
        },
        rule = finding.rule,
        role = outline::weight(finding),
        xpath = finding.xpath.as_deref().unwrap_or("/"),
        source = finding.source,
        place = diagnostic("place", &outline::place(finding)),
        waiver = finding
            .waived
            .as_ref()
            .map(|reason| diagnostic("waiver", reason))
            .unwrap_or_default(),
        message = finding.message,
    )
}
