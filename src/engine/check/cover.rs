//! Rules that `cover` an inherited profile.

use indexmap::IndexMap;

use crate::engine::eval::{Environment, Place, RuleRun};
use crate::engine::report::{Counts, Severity};
use crate::engine::waivers::Spot;
use crate::language::compile::{Profile, Rule};

/// Fails each covering rule once for each file in which a covered rule has an error, then caps the
/// covered findings.
pub(super) fn apply(profile: &Profile, runs: &mut [RuleRun], environment: Environment<'_>) {
    // A rule covers only inherited ones, so a covering rule is complete before another covers it.
    let mut covering: Vec<usize> = (0..runs.len())
        .filter(|index| is_covering(&profile.rules[*index]))
        .collect();
    covering.sort_by_key(|index| profile.rules[*index].layer);
    for index in &covering {
        if !runs[*index].is_left_out {
            fail(profile, *index, runs, environment);
        }
    }
    // Leaving a covering rule out must not make the covered findings graver.
    for index in covering {
        let rule = &profile.rules[index];
        for covered in rule
            .covers
            .iter()
            .filter(|covered| caps(profile, index, **covered))
        {
            cap(&mut runs[*covered], rule.level.severity());
        }
    }
}

fn is_covering(rule: &Rule) -> bool {
    rule.disabled_because.is_none() && !rule.covers.is_empty()
}

fn caps(profile: &Profile, covering: usize, covered: usize) -> bool {
    let rule = &profile.rules[covering];
    covering != covered
        && is_covering(rule)
        && rule.covers.contains(&covered)
        && profile.caps(rule, &profile.rules[covered])
}

/// The covered rules with errors in one file.
#[derive(Default)]
struct Errors<'p> {
    standing: Vec<&'p str>,
    waived: Vec<&'p str>,
    first_waiver: Option<String>,
}

fn errors_by_file<'p>(
    profile: &'p Profile,
    index: usize,
    runs: &[RuleRun],
) -> IndexMap<String, Errors<'p>> {
    let covers = &profile.rules[index].covers;
    // Only a cap that is itself part of the covered profile turns an error into something less.
    let softens = |other: usize, covered| {
        other != index
            && profile.rules[other].level.severity() < Severity::Error
            && caps(profile, other, covered)
    };
    let mut failing: IndexMap<String, Errors<'p>> = IndexMap::new();
    for covered in covers
        .iter()
        .copied()
        .filter(|covered| *covered != index && !runs[*covered].findings.is_empty())
    {
        if covers.iter().any(|other| softens(*other, covered)) {
            continue;
        }
        let id = profile.rules[covered].id.as_str();
        for finding in runs[covered]
            .findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
        {
            let errors = failing
                .entry(finding.location.outer_path().to_owned())
                .or_default();
            errors.first_waiver = errors
                .first_waiver
                .take()
                .or_else(|| finding.waived.clone());
            let ids = if finding.waived.is_some() {
                &mut errors.waived
            } else {
                &mut errors.standing
            };
            if ids.last() != Some(&id) {
                ids.push(id);
            }
        }
    }
    failing
}

/// Errors that are all waived give a waived finding, so that the rule does not pass.
fn fail(profile: &Profile, index: usize, runs: &mut [RuleRun], environment: Environment<'_>) {
    let rule = &profile.rules[index];
    let limit = environment.options.max_findings;
    let severity = rule.level.severity();
    for (
        file,
        Errors {
            standing,
            waived,
            first_waiver,
        },
    ) in errors_by_file(profile, index, runs)
    {
        let run = &mut runs[index];
        let own = environment.waiver(rule, || {
            Some(Spot {
                file: file.as_str().into(),
                line: None,
                column: None,
            })
        });
        if let Some(waiver) = own {
            run.use_waiver(waiver, 1);
        }
        let reason = own
            .map(|waiver| waiver.reason.clone())
            .or(first_waiver.filter(|_| standing.is_empty()));
        let ids = if standing.is_empty() {
            waived
        } else {
            standing
        }
        .join(", ");
        let is_listed = match reason {
            Some(_) => run.admit_waived(String::new(), severity, limit),
            None => run.admit(String::new(), severity, limit),
        };
        if is_listed {
            let message =
                format!("expected no error from the covered rules, found errors under {ids}");
            run.list(
                profile,
                rule,
                severity,
                message,
                Place {
                    file: file.as_str().into(),
                    waived: reason,
                    ..Place::default()
                },
            );
        }
    }
}

fn cap(run: &mut RuleRun, ceiling: Severity) {
    for finding in &mut run.findings {
        finding.severity = finding.severity.min(ceiling);
    }
    let Counts {
        errors,
        warnings,
        infos,
        waived,
    } = run.counts;
    run.counts = Counts {
        waived,
        ..Counts::default()
    };
    for (severity, count) in [
        (Severity::Error, errors),
        (Severity::Warning, warnings),
        (Severity::Info, infos),
    ] {
        run.counts.add(severity.min(ceiling), count);
    }
}
