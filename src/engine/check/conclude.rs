//! From the runs of the rules to a report.

use foldhash::HashSet;

use super::{cover, selection};
use crate::base::cause::Unreadable;
use crate::engine::eval::{Environment, Place, RuleRun};
use crate::engine::report::{
    Counts, FORMAT, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState,
};
use crate::language::compile::{Profile, Rule};

pub(super) fn report(
    profile: &Profile,
    mut runs: Vec<RuleRun>,
    environment: Environment<'_>,
) -> Report {
    report_untold_damage(profile, &mut runs, environment);
    cover::apply(profile, &mut runs, environment);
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
            let own = rules
                .iter()
                .zip(runs)
                .find(|(rule, _)| rule.id == waiver.rule);
            let findings = own.and_then(|(_, run)| run.waiver_uses.get(&waiver.index).copied());
            let result = waiver.result(findings.unwrap_or(0), environment.now);
            let is_open = own.is_some_and(|(rule, run)| {
                rule.outcome == Outcome::NotChecked || run.not_checked.is_some()
            });
            (result.state != WaiverState::Unused || !is_open).then_some(result)
        });
    results.collect()
}

/// A profile need not have a rule on damage. Where none spoke, the strictest rule that the damage
/// hindered does.
fn report_untold_damage(profile: &Profile, runs: &mut [RuleRun], environment: Environment<'_>) {
    let mut by_strictness: Vec<usize> = (0..runs.len()).collect();
    by_strictness.retain(|index| {
        profile.rules[*index].disabled_because.is_none() && !profile.rules[*index].checks.is_empty()
    });
    by_strictness.sort_by_key(|index| {
        (
            runs[*index].is_left_out,
            std::cmp::Reverse(profile.rules[*index].gravest()),
        )
    });

    let findings = || runs.iter().flat_map(|run| &run.findings);
    let is_told = |cause: &str| findings().any(|finding| finding.message.contains(cause));
    let mut untold: Vec<(usize, Unreadable)> = Vec::new();
    let problems = environment.documents.package.problems();
    if let Some(strictest) = by_strictness
        .first()
        .filter(|_| !problems.iter().take(1).any(|first| is_told(&first.message)))
    {
        untold.extend(problems.iter().map(|problem| {
            (
                *strictest,
                Unreadable::new(
                    problem.path.as_str(),
                    crate::base::cause::Cause::defect(problem.message.clone()),
                ),
            )
        }));
    }
    let errors = findings()
        .filter(|finding| finding.severity == Severity::Error && finding.waived.is_none());
    let mut settled: HashSet<&str> = errors
        .map(|finding| finding.location.outer_path())
        .collect();
    for index in by_strictness {
        for unreadable in runs[index]
            .unreadable
            .iter()
            .take(environment.options.max_findings.max(1))
        {
            if settled.insert(unreadable.file.outer_path())
                && !is_told(&unreadable.cause.to_string())
            {
                untold.push((index, unreadable.clone()));
            }
        }
    }
    for (
        index,
        Unreadable {
            file,
            cause,
            position,
        },
    ) in untold
    {
        let (rule, run) = (&profile.rules[index], &mut runs[index]);
        if run.admit(
            String::new(),
            rule.gravest(),
            environment.options.max_findings,
        ) {
            let (line, column) = position
                .map(|position| (position.line, position.column))
                .unzip();
            let place = Place {
                file,
                line,
                column,
                ..Place::default()
            };
            run.list(
                profile,
                rule,
                rule.gravest(),
                format!("this cannot be read, and so not checked: {cause}"),
                place,
            );
        }
    }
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
    let unchecked_covered = covered().filter(|(covered, _)| covered.gravest() == Severity::Error);
    let not_checked = run.not_checked.clone().or_else(|| {
        unchecked_covered
            .into_iter()
            .find_map(|(_, run)| run.not_checked.clone())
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
    let (outcome, reason) = match () {
        () if rule.disabled_because.is_some() => (Outcome::Disabled, rule.disabled_because.clone()),
        () if run.counts.total() > run.counts.waived => (Outcome::Failed, run.not_checked.clone()),
        () if run.counts.waived > 0 => (Outcome::Waived, not_checked),
        () if not_checked.is_some() => (Outcome::NotChecked, not_checked),
        () if !manual.is_empty() => (Outcome::Manual, Some(manual.join(" "))),
        () if has_run(run) || covered().any(|(_, run)| has_run(run)) => (Outcome::Passed, None),
        () => (Outcome::NotApplicable, None),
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
    }
}
