//! From the runs of the rules to a report.

use super::{count, cover, damage, selection};
use crate::engine::eval::{Environment, RuleRun, tie_to_causes};
use crate::engine::report::{
    Counts, FORMAT, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState,
};
use crate::language::compile::{Profile, Rule};

pub(super) fn report(
    profile: &Profile,
    mut runs: Vec<RuleRun>,
    environment: Environment<'_>,
) -> Report {
    damage::account_for(profile, &mut runs, environment);
    let miscounts = count::apply(profile, &mut runs, environment);
    cover::apply(profile, &mut runs, environment);
    tie_to_causes(profile, &mut runs, &miscounts, environment);
    let rules: Vec<RuleResult> = profile
        .rules
        .iter()
        .zip(&runs)
        .map(|(rule, run)| result(profile, rule, run, &runs))
        .collect();
    let mut counts = Counts::default();
    for run in &runs {
        counts.add(Severity::Error, run.counts.errors);
        counts.add(Severity::Warning, run.counts.warnings);
        counts.add(Severity::Info, run.counts.infos);
        counts.waived += run.counts.waived;
    }
    Report {
        format: FORMAT,
        package: environment.documents.package.name().to_owned(),
        path: String::new(),
        profile: profile.name().to_owned(),
        profile_reason: String::new(),
        valid: counts.errors == 0,
        complete: runs.iter().all(|run| run.not_checked.is_none()),
        skipped: selection::skipped(environment.options),
        counts,
        waivers: waivers(&rules, &runs, environment),
        findings: runs.into_iter().flat_map(|run| run.findings).collect(),
        rules,
        layers: profile.identity.clone(),
        settings: profile.settings.clone(),
        version: env!("CARGO_PKG_VERSION").to_owned(),
        contents: None,
        supplied: None,
    }
}

/// That a waiver is unused is only said if its rule had the chance to need it.
fn waivers(
    rules: &[RuleResult],
    runs: &[RuleRun],
    environment: Environment<'_>,
) -> Vec<WaiverResult> {
    let results = environment
        .options
        .waivers
        .of_package(environment.documents.package.name())
        .filter_map(|waiver| {
            let mut findings = 0;
            let mut is_open = false;
            for (rule, run) in rules.iter().zip(runs) {
                if waiver.rules.matches(&rule.id) {
                    findings += run.waiver_uses.get(&waiver.index).unwrap_or(&0);
                    is_open |= rule.outcome == Outcome::NotChecked || run.not_checked.is_some();
                }
            }
            let result = waiver.result(findings, environment.now);
            (result.state != WaiverState::Unused || !is_open).then_some(result)
        });
    results.collect()
}

pub(super) fn result(
    profile: &Profile,
    rule: &Rule,
    run: &RuleRun,
    runs: &[RuleRun],
) -> RuleResult {
    let covered = || {
        rule.covers
            .iter()
            .filter_map(|index| Some((&profile.rules[*index], runs.get(*index)?)))
    };
    let not_checked = run.not_checked.clone().or_else(|| {
        let mut unchecked = covered().filter(|(_, run)| run.not_checked.is_some());
        let (_, run) = unchecked.find(|(covered, _)| covered.gravest() == Severity::Error)?;
        run.not_checked.clone()
    });
    let manual: Vec<&str> = rule
        .manual
        .iter()
        .chain(&run.manual)
        .map(String::as_str)
        .collect();
    let has_run = |run: &RuleRun| {
        run.tallies
            .iter()
            .any(|tally| tally.passed + tally.failed > 0)
    };
    let (outcome, reason) = if rule.disabled_because.is_some() {
        (Outcome::Disabled, rule.disabled_because.clone())
    } else if run.counts.total() > run.counts.waived {
        (Outcome::Failed, run.not_checked.clone())
    } else if run.counts.waived > 0 {
        (Outcome::Waived, not_checked)
    } else if not_checked.is_some() {
        (Outcome::NotChecked, not_checked)
    } else if !manual.is_empty() {
        (Outcome::Manual, Some(manual.join(" ")))
    } else if has_run(run) || covered().any(|(_, run)| has_run(run)) {
        (Outcome::Passed, None)
    } else {
        (Outcome::NotApplicable, None)
    };
    RuleResult {
        id: rule.id.clone(),
        level: rule.level,
        outcome,
        findings: run.counts.total(),
        waived: run.counts.waived,
        title: rule.title.clone(),
        layer: profile.layer_name(rule.layer).to_owned(),
        reason,
        help: rule
            .help
            .clone()
            .filter(|_| matches!(outcome, Outcome::Failed | Outcome::Waived)),
        link: rule
            .link
            .clone()
            .filter(|_| matches!(outcome, Outcome::Failed | Outcome::Waived | Outcome::Manual)),
        checks: run.tallies.clone(),
        time: run.time,
        steps: run.steps,
    }
}
