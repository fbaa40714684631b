//! Which checks the tests have seen both to fail and to hold.
//!
//! A check in a template counts once, through whichever rule it is seen. Each `apply` in a rule
//! counts as one check more, which fails and holds with any check of its template.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::engine::report::{Outcome, RuleResult};
use crate::language::compile::{Profile, Rule};
use crate::language::syntax::Site;

/// A piece of text, wherever it is inherited: its layer's digest, its file's number in that layer,
/// and its offset.
type Origin = (String, Option<usize>, usize);

#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    failing: bool,
    holding: bool,
}

/// What tests have seen of each check.
#[derive(Debug, Default)]
pub(super) struct Observations(BTreeMap<Origin, Seen>);

#[derive(Debug, Serialize)]
pub(crate) struct Coverage {
    pub profile: String,
    pub checks: usize,
    pub covered: usize,
    pub percent: f64,
    pub gaps: Vec<UntestedCheck>,
}

/// A check that lacks a test.
#[derive(Debug, Serialize)]
pub(crate) struct UntestedCheck {
    pub rule: String,
    /// The profile file and line.
    pub source: String,
    /// Absent for a rule that only `covers` others.
    pub check: Option<String>,
    pub seen_to_fail: bool,
    pub seen_to_hold: bool,
}

impl Coverage {
    pub(super) fn is_below(&self, percent: Option<f64>) -> bool {
        percent.is_some_and(|percent| (self.covered as f64) * 100.0 < percent * self.checks as f64)
    }
}

impl Observations {
    /// Only judged rules count: a check that fails where no test looks at it has not been tested.
    pub fn of(profile: &Profile, results: &[RuleResult], is_judged: impl Fn(&str) -> bool) -> Self {
        let results: BTreeMap<&str, _> = results
            .iter()
            .map(|result| (result.id.as_str(), result))
            .collect();
        let mut observations = Self::default();
        for rule in profile.rules.iter().filter(|rule| is_judged(&rule.id)) {
            let Some(result) = results.get(rule.id.as_str()) else {
                continue;
            };
            let whole = Seen {
                failing: result.outcome == Outcome::Failed,
                holding: result.outcome == Outcome::Passed,
            };
            for unit in units(profile, rule) {
                let tally = unit.number.and_then(|number| result.checks.get(number));
                let seen = match unit.number {
                    Some(_) => Seen {
                        failing: tally.is_some_and(|tally| tally.failed > 0),
                        holding: tally.is_some_and(|tally| tally.passed > 0),
                    },
                    None => whole,
                };
                observations.add(unit.origin, seen);
            }
        }
        observations
    }

    fn add(&mut self, origin: Origin, more: Seen) {
        let seen = self.0.entry(origin).or_default();
        seen.failing |= more.failing;
        seen.holding |= more.holding;
    }

    pub fn merge(&mut self, other: Self) {
        for (origin, more) in other.0 {
            self.add(origin, more);
        }
    }

    pub fn coverage(&self, profile: &Profile, with_inherited: bool) -> Coverage {
        let mut counted = BTreeSet::new();
        let mut gaps = Vec::new();
        for rule in profile
            .rules
            .iter()
            .filter(|rule| rule.disabled_because.is_none())
        {
            for unit in units(profile, rule)
                .filter(|unit| with_inherited || is_own_layer(profile, unit.layer))
            {
                let seen = self.0.get(&unit.origin).copied().unwrap_or_default();
                if counted.insert(unit.origin) && !(seen.failing && seen.holding) {
                    gaps.push(UntestedCheck {
                        rule: rule.id.clone(),
                        source: unit.site.to_string(),
                        check: unit.number.map(|_| unit.site.quoted()),
                        seen_to_fail: seen.failing,
                        seen_to_hold: seen.holding,
                    });
                }
            }
        }
        let checks = counted.len();
        let covered = checks - gaps.len();
        // Rounded down, so that 100 means all.
        let percent = (covered * 1000)
            .checked_div(checks)
            .map_or(100.0, |thousandths| thousandths as f64 / 10.0);
        Coverage {
            profile: profile.name().to_owned(),
            checks,
            covered,
            percent,
            gaps,
        }
    }
}

/// Whether the profile itself writes the rule's body. For the unnamed child of several profiles,
/// they count as itself.
pub(super) fn is_own(profile: &Profile, rule: &Rule) -> bool {
    is_own_layer(profile, rule.layer)
}

fn is_own_layer(profile: &Profile, layer: usize) -> bool {
    match profile.layers.last() {
        Some(top) if top.files.is_empty() => top.parents.contains(&layer),
        _ => layer + 1 == profile.layers.len(),
    }
}

/// A check, an `apply`, or a rule that covers others.
struct Unit<'p> {
    origin: Origin,
    layer: usize,
    site: &'p Site,
    /// That of the check through which it is seen, unless it is the whole rule.
    number: Option<usize>,
}

fn units<'p>(profile: &'p Profile, rule: &'p Rule) -> impl Iterator<Item = Unit<'p>> {
    let unit = move |layer: usize, site: &'p Site, number| {
        let identity = profile.identity.get(layer);
        let digest = identity.map(|layer| layer.digest.clone());
        let mut files = profile.layers[layer].files.iter();
        let file = files.position(|file| file.source.name == site.file.name);
        Unit {
            origin: (digest.unwrap_or_default(), file, site.span.start),
            layer,
            site,
            number,
        }
    };
    let checks = rule
        .checks
        .iter()
        .enumerate()
        .flat_map(move |(number, check)| {
            let apply = check
                .applied_at
                .iter()
                .map(move |site| unit(rule.layer, site, Some(number)));
            apply.chain([unit(check.layer, &check.site, Some(number))])
        });
    checks.chain((!rule.covers.is_empty()).then(|| unit(rule.layer, &rule.site, None)))
}
