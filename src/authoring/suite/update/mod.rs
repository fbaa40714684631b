//! Makes a suite expect what was found, and changes nothing else in it.

mod layout;

use std::path::Path;

use super::expect::{Expectation, unchecked, unexpected};
use super::model::{self, Case};
use crate::base::yaml::{self, Value, Yaml, YamlFault};
use crate::engine::report::{Finding, Outcome, Report};
use crate::language::compile::Profile;

/// A case's expectations as they should be.
#[derive(Clone, Debug)]
pub(super) struct Revision {
    /// What becomes of each present one; `None` drops it.
    present: Vec<Option<Expectation>>,
    added: Vec<Expectation>,
}

impl Revision {
    /// Keeps what is met, corrects what a finding of the same rule can replace, and adds the rest.
    pub fn new(case: &Case, profile: &Profile, report: &Report) -> Self {
        let expected = case.expected();
        let mut strays = unexpected(&expected, report, |rule| case.judges(rule));
        let mut present = Vec::new();
        for expectation in &expected {
            let corrected = corrected(expectation, report, &strays);
            strays.retain(|finding| {
                !corrected
                    .as_ref()
                    .is_some_and(|corrected| corrected.matches(finding))
            });
            present.push(corrected);
        }
        let mut added: Vec<Expectation> = Vec::new();
        for finding in strays {
            if !added.iter().rev().any(|other| other.matches(finding)) {
                let alike = Expectation {
                    severity: Some(finding.severity),
                    file: Some(finding.file.clone()),
                    ..Expectation::of(&finding.rule)
                };
                added.push(Expectation {
                    count: Some(alike.found(report)),
                    ..alike
                });
            }
        }
        let mut revision = Self { present, added };
        let revised: Vec<Expectation> = revision.all().cloned().collect();
        for rule in unchecked(case, &revised, profile, report) {
            revision.added.push(Expectation {
                outcome: Some(Outcome::NotChecked),
                ..Expectation::of(rule)
            });
        }
        revision
    }

    fn all(&self) -> impl Iterator<Item = &Expectation> {
        self.present.iter().flatten().chain(&self.added)
    }
}

/// The expectation with the same keys and the true values, if there are any.
fn corrected(old: &Expectation, report: &Report, strays: &[&Finding]) -> Option<Expectation> {
    if old.problems(report).is_empty() {
        return Some(old.clone());
    }
    let outcome = report
        .rules
        .iter()
        .find(|rule| rule.id == old.rule)
        .map(|rule| rule.outcome);
    let mut new = Expectation {
        outcome: old.outcome.and(outcome),
        ..old.clone()
    };
    if let Some(finding) = strays
        .iter()
        .find(|finding| finding.rule == old.rule)
        .filter(|_| old.found(report) == 0)
    {
        new.severity = new.severity.and(Some(finding.severity));
        new.file = new.file.and(Some(finding.file.clone()));
        new.line = new.line.and(finding.line);
        new.message = new.message.map(|part| {
            if finding.message.contains(&part) {
                part
            } else {
                finding.message.clone()
            }
        });
    }
    let found = new.found(report);
    new.count = new.count.and(Some(found)).filter(|count| *count > 0);
    new.problems(report).is_empty().then_some(new)
}

/// The suite's text with the revisions, which are by the index of their case. It is read again to
/// prove that it says what it should.
pub(super) fn revise(
    text: &str,
    cases: &[Case],
    revisions: &[(usize, Revision)],
) -> Result<String, YamlFault> {
    let mut edits: Vec<_> = revisions
        .iter()
        .flat_map(|(index, revision)| layout::edits(text, &cases[*index], revision))
        .collect();
    edits.sort_by_key(|(range, _)| range.start);
    let mut revised = String::new();
    let mut done = 0;
    for (range, new) in edits {
        revised.extend([text.get(done..range.start).unwrap_or_default(), &new]);
        done = range.end;
    }
    revised.push_str(&text[done..]);

    let mut wanted: Vec<Vec<Expectation>> = cases.iter().map(Case::expected).collect();
    for (index, revision) in revisions {
        wanted[*index] = revision.all().cloned().collect();
    }
    let rest = |text| yaml::parse(text).ok().map(without_expectations);
    let reread = model::read(&revised, Path::new("")).unwrap_or_default();
    if reread.iter().map(Case::expected).eq(wanted) && rest(text) == rest(&revised) {
        return Ok(revised);
    }
    let offset = revisions
        .first()
        .map_or(0, |(index, _)| cases[*index].offset);
    Err(YamlFault::at(
        offset,
        "cannot rewrite the expectations without changing more, so the file is left as it is",
    )
    .with_help(
        "write out the expectations that these cases share through an anchor, or edit them by hand",
    ))
}

fn without_expectations(mut yaml: Yaml) -> Yaml {
    yaml.value = match yaml.value {
        Value::List(items) => Value::List(items.into_iter().map(without_expectations).collect()),
        Value::Map(entries) => {
            let others = entries.into_iter().filter(|(key, _)| key.name != "expect");
            Value::Map(
                others
                    .map(|(key, value)| (key, without_expectations(value)))
                    .collect(),
            )
        }
        scalar => scalar,
    };
    yaml
}
