//! Document kinds that must have a certain number of files.

use crate::engine::eval::{Environment, FindingId, Place, RuleRun};
use crate::engine::waivers::Spot;
use crate::language::compile::Profile;
use crate::language::syntax::{Cardinality, amount};
use crate::read::documents::Kind;

/// Fails each rule on a kind with another number of files. Gives the findings, kind by kind.
pub(super) fn apply(
    profile: &Profile,
    runs: &mut [RuleRun],
    environment: Environment<'_>,
) -> Vec<Vec<FindingId>> {
    let mut counted: Vec<(&Kind, Cardinality)> = Vec::new();
    let sections = profile.rules.iter().flat_map(|rule| &rule.sections);
    for (kind, allowed) in sections.flat_map(|section| &section.counts) {
        if !counted.contains(&(kind, *allowed)) {
            counted.push((kind, *allowed));
        }
    }
    counted
        .into_iter()
        .map(|(kind, allowed)| fail_rules_on(kind, allowed, profile, runs, environment))
        .collect()
}

fn fail_rules_on(
    kind: &Kind,
    allowed: Cardinality,
    profile: &Profile,
    runs: &mut [RuleRun],
    environment: Environment<'_>,
) -> Vec<FindingId> {
    let package = environment.documents.package;
    let files = environment.documents.files(kind);
    // The missing files may be in the part that could not be listed, which leaves the rules unchecked.
    let is_in_doubt = files.len() < allowed.min && package.unlisted().is_some();
    let Kind::Declared(declared) = kind else {
        return Vec::new();
    };
    if allowed.allows(files.len()) || is_in_doubt {
        return Vec::new();
    }
    let surplus = allowed.max.and_then(|max| files.get(max));
    let file = surplus
        .map(|file| package.path(*file).into())
        .unwrap_or_default();
    let spot = Spot {
        file,
        line: None,
        column: None,
    };
    let message = format!(
        "expected {} `{}`, found {}",
        allowed.in_words(),
        declared.globs.join("` or `"),
        amount(files.len())
    );
    let limit = environment.options.max_findings;
    let mut findings = Vec::new();
    for (index, (rule, run)) in profile.rules.iter().zip(runs).enumerate() {
        let is_on_kind = rule
            .sections
            .iter()
            .any(|section| section.kinds.contains(kind));
        if !is_on_kind || rule.disabled_because.is_some() || run.is_left_out {
            continue;
        }
        let severity = rule.level.severity();
        let waiver = environment.waiver(rule, || Some(spot.clone()));
        let is_listed = match waiver {
            Some(waiver) => {
                run.use_waiver(waiver, 1);
                run.admit_waived(kind.name().to_owned(), severity, limit)
            }
            None => run.admit(kind.name().to_owned(), severity, limit),
        };
        if is_listed {
            findings.push(FindingId {
                rule: index,
                index: run.findings.len(),
            });
            let place = Place {
                file: spot.file.clone(),
                waived: waiver.map(|waiver| waiver.reason.clone()),
                ..Place::default()
            };
            run.list(profile, rule, severity, message.clone(), place);
        }
    }
    findings
}
