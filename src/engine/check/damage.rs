//! Makes sure that what could not be read shows in the verdict, whatever rules the profile has.

use std::cmp::Reverse;

use foldhash::HashSet;

use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::engine::eval::{Environment, Place, RuleRun};
use crate::engine::report::Severity;
use crate::language::compile::{BuiltinId, Profile};
use crate::read::documents::FileUse;

pub(super) fn account_for(profile: &Profile, runs: &mut [RuleRun], environment: Environment<'_>) {
    note_gaps_met_by_functions(profile, runs, environment);
    let by_strictness = by_strictness(profile, runs);
    let max_findings = environment.options.max_findings;
    let mut untold = untold_problems(&by_strictness, runs, environment);
    untold.extend(untold_files(&by_strictness, runs, max_findings));
    for (index, unreadable) in untold {
        let rule = &profile.rules[index];
        let run = &mut runs[index];
        run.leave_unchecked(&unreadable.cause);
        if run.admit(String::new(), rule.gravest(), max_findings) {
            let message = format!(
                "this cannot be read, and so not checked: {}",
                unreadable.cause
            );
            let place = Place {
                file: unreadable.file,
                line: unreadable.position.map(|position| position.line),
                column: unreadable.position.map(|position| position.column),
                ..Place::default()
            };
            run.list(profile, rule, rule.gravest(), message, place);
        }
    }
}

fn note_gaps_met_by_functions(
    profile: &Profile,
    runs: &mut [RuleRun],
    environment: Environment<'_>,
) {
    for (usage, functions) in [
        (FileUse::Parsing, &[BuiltinId::Xml, BuiltinId::XmlError][..]),
        (FileUse::Validation, &[BuiltinId::XsdErrors]),
    ] {
        let Some(gap) = environment.documents.gap_met_by_functions(usage) else {
            continue;
        };
        for (rule, run) in profile.rules.iter().zip(&mut *runs) {
            let calls = |function| rule.uses.builtins.contains(function);
            if rule.disabled_because.is_none() && functions.iter().any(calls) {
                run.lacks_part(&gap);
            }
        }
    }
}

/// The rules that can give findings: those that ran before the others, and the gravest first.
fn by_strictness(profile: &Profile, runs: &[RuleRun]) -> Vec<usize> {
    let can_fail = |index: &usize| {
        let rule = &profile.rules[*index];
        rule.disabled_because.is_none() && !rule.checks.is_empty()
    };
    let mut indexes: Vec<usize> = (0..runs.len()).filter(can_fail).collect();
    indexes.sort_by_cached_key(|index| {
        (
            runs[*index].is_left_out,
            Reverse(profile.rules[*index].gravest()),
        )
    });
    indexes
}

/// A profile need not have a rule on the package's problems. Then its strictest rule tells them.
fn untold_problems(
    by_strictness: &[usize],
    runs: &mut [RuleRun],
    environment: Environment<'_>,
) -> Vec<(usize, Unreadable)> {
    let mut untold = Vec::new();
    for problem in environment.documents.package.problems() {
        let unreadable = problem.to_unreadable(&Location::default());
        let tells = |index: &&usize| runs[**index].damage_told.contains(&problem.path);
        match by_strictness.iter().find(tells) {
            Some(teller) if matches!(unreadable.cause, Cause::Gap(_)) => {
                runs[*teller].leave_unchecked(&unreadable.cause)
            }
            Some(_) => {}
            None => untold.extend(
                by_strictness
                    .first()
                    .map(|strictest| (*strictest, unreadable)),
            ),
        }
    }
    untold
}

/// A file that has no error and whose damage no rule tells is left to the strictest rule that it hindered.
fn untold_files(
    by_strictness: &[usize],
    runs: &[RuleRun],
    max_findings: usize,
) -> Vec<(usize, Unreadable)> {
    let findings = runs.iter().flat_map(|run| &run.findings);
    let errors =
        findings.filter(|finding| finding.severity == Severity::Error && finding.waived.is_none());
    let mut settled: HashSet<&str> = errors
        .map(|finding| finding.location.outer_path())
        .collect();
    settled.extend(
        runs.iter()
            .flat_map(|run| &run.damage_told)
            .map(String::as_str),
    );
    let mut untold = Vec::new();
    for index in by_strictness {
        for unreadable in runs[*index].unreadable.iter().take(max_findings.max(1)) {
            if settled.insert(unreadable.file.outer_path()) {
                untold.push((*index, unreadable.clone()));
            }
        }
    }
    untold
}
