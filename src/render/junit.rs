//! JUnit XML, with a suite for each package and a case for each rule.

use std::io::{self, Write};

use super::outline::{self, Group};
use super::spool::Spool;
use super::writer::Layout;
use super::{FailOn, Markup, markup};
use crate::engine::report::{Outcome, Report};

pub(super) struct Junit {
    fail_on: FailOn,
    totals: Totals,
    suites: Spool,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
}

impl Totals {
    fn attributes(self) -> Markup {
        let Self {
            tests,
            failures,
            errors,
            skipped,
        } = self;
        markup!(
            r#"tests="{}" failures="{}" errors="{}" skipped="{}""#,
            tests,
            failures,
            errors,
            skipped
        )
    }
}

impl Junit {
    pub fn new(fail_on: FailOn) -> Self {
        Self {
            fail_on,
            totals: Totals::default(),
            suites: Spool::default(),
        }
    }

    fn suite(&mut self, name: &str, own: Totals, content: Markup) -> io::Result<()> {
        self.totals.tests += own.tests;
        self.totals.failures += own.failures;
        self.totals.errors += own.errors;
        self.totals.skipped += own.skipped;
        self.suites.add(&markup!(
            "  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n",
            name,
            own.attributes(),
            content
        ))
    }

    fn case(&self, group: &Group<'_>, totals: &mut Totals) -> Markup {
        let Group { rule, findings, .. } = group;
        let gap = outline::gap(rule).map(|gap| format!("not-checked: {gap}"));
        let details = lines(
            findings
                .iter()
                .map(|finding| outline::sentence(finding))
                .chain(group.cut())
                .chain(gap.clone()),
        );
        let output = if findings.is_empty() {
            Markup::default()
        } else {
            markup!("<system-out>{}</system-out>", details)
        };
        let failing = findings
            .first()
            .filter(|first| first.waived.is_none() && first.severity >= self.fail_on.severity);
        let content = match (failing, rule.outcome) {
            (Some(first), _) => {
                totals.failures += 1;
                markup!(
                    r#"<failure type="{}" message="{}">{}</failure>"#,
                    first.severity,
                    first.message,
                    details
                )
            }
            (None, Outcome::Passed | Outcome::Failed) if gap.is_none() => output,
            (None, outcome) => {
                totals.skipped += 1;
                let reason = rule
                    .reason
                    .as_ref()
                    .map(|reason| format!(": {reason}"))
                    .unwrap_or_default();
                markup!(
                    r#"<skipped message="{}"/>{}"#,
                    gap.unwrap_or(format!("{outcome}{reason}")),
                    output
                )
            }
        };
        totals.tests += 1;
        markup!(
            "    <testcase classname=\"{}\" name=\"{} {}\">{}</testcase>\n",
            rule.layer,
            rule.id,
            rule.title,
            content
        )
    }
}

impl Layout for Junit {
    fn report(&mut self, report: &Report, _: &mut dyn Write) -> io::Result<()> {
        let mut totals = Totals::default();
        let mut cases: Markup = outline::groups(report)
            .iter()
            .map(|group| self.case(group, &mut totals))
            .collect();
        if self.fail_on.is_met_by_gap(report) {
            totals.tests += 1;
            totals.failures += 1;
            let failure = markup!(
                r#"<failure type="incomplete" message="not everything was checked">{}</failure>"#,
                lines(outline::omissions(report))
            );
            cases += own_case("Everything is checked", failure);
        }
        let property =
            |(name, value)| markup!("      <property name=\"{}\" value=\"{}\"/>\n", name, value);
        let content = markup!(
            "    <properties>\n{}    </properties>\n{}    <system-out>{}</system-out>\n",
            outline::provenance(report)
                .into_iter()
                .map(property)
                .collect::<Markup>(),
            cases,
            lines(
                [outline::verdict(report)]
                    .into_iter()
                    .chain(outline::caveats(report))
            ),
        );
        self.suite(&report.path, totals, content)
    }

    fn failure(&mut self, path: &str, cause: &str, _: &mut dyn Write) -> io::Result<()> {
        let error = markup!(r#"<error message="{}"/>"#, cause);
        let totals = Totals {
            tests: 1,
            errors: 1,
            ..Totals::default()
        };
        self.suite(path, totals, own_case("The path can be checked", error))
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        markup!(
            "<testsuites name=\"arkrule\" {}>\n",
            self.totals.attributes()
        )
        .write_to(output)?;
        self.suites.write_to(output)?;
        writeln!(output, "</testsuites>")
    }
}

/// A case about the run itself, and not about a rule.
fn own_case(name: &str, content: Markup) -> Markup {
    markup!(
        "    <testcase classname=\"arkrule\" name=\"{}\">{}</testcase>\n",
        name,
        content
    )
}

fn lines(lines: impl Iterator<Item = String>) -> Markup {
    lines.map(|line| markup!("{}\n", line)).collect()
}
