//! Judges the `example`s in rules.

use serde::Serialize;

use super::coverage::is_own;
use super::expect::{Expectation, Mismatch};
use super::render::describe;
use crate::engine::check::{CheckOptions, check_example};
use crate::engine::report::{Finding, Outcome, RuleResult};
use crate::language::compile::{Example, Profile};

#[derive(Serialize)]
pub(crate) struct TriedExample<'p> {
    rule: &'p str,
    line: u64,
    fails: bool,
    /// In words. There are none if the rule does what the example says.
    problems: Vec<String>,
}

/// Those of the profile's own rules. One that cannot run has that as its problem.
pub(crate) fn try_examples(profile: &Profile) -> Vec<TriedExample<'_>> {
    let options = CheckOptions::default();
    let mut tried = Vec::new();
    for rule in profile.rules.iter().filter(|rule| is_own(profile, rule)) {
        for example in &rule.examples {
            let problems = match check_example(profile, rule, example, &options) {
                Ok((result, findings)) => {
                    let found = mismatches(example, &result, &findings);
                    found.iter().map(describe).collect()
                }
                Err(error) => vec![format!("it cannot run: {}", error.cause)],
            };
            tried.push(TriedExample {
                rule: &rule.id,
                line: example.site.line(),
                fails: example.fails,
                problems,
            });
        }
    }
    tried
}

pub(super) fn mismatches(
    example: &Example,
    result: &RuleResult,
    findings: &[Finding],
) -> Vec<Mismatch> {
    let outcome = result.outcome;
    let reason = result.reason.clone();
    match (example.fails, outcome) {
        (true, Outcome::Failed) => Vec::new(),
        (true, _) => vec![Mismatch::Miss {
            expected: Expectation::of(&result.id),
            found: 0,
            outcome,
            reason,
        }],
        (false, Outcome::NotChecked) => {
            let expected = Expectation {
                outcome: Some(Outcome::Passed),
                ..Expectation::of(&result.id)
            };
            vec![Mismatch::WrongOutcome {
                expected,
                outcome,
                reason,
            }]
        }
        (false, _) => findings.iter().map(Mismatch::false_alarm).collect(),
    }
}
