//! Which checks the tests have seen both to fail and to hold.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::engine::report::{Outcome, RuleResult};
use crate::language::compile::{Profile, Rule};

/// A rule's body, wherever it is inherited: the digest of the layer that wrote it, and its ID.
type Body = (String, String);

#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    failing: bool,
    holding: bool,
}

/// What tests have seen of each check.
#[derive(Debug, Default)]
pub(super) struct Observations(BTreeMap<(Body, usize), Seen>);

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
            let checks = result.checks.iter().map(|tally| Seen {
                failing: tally.failed > 0,
                holding: tally.passed > 0,
            });
            let seen = checks.chain((!rule.covers.is_empty()).then_some(whole));
            observations.0.extend(
                seen.enumerate()
                    .map(|(number, seen)| ((body(profile, rule), number), seen)),
            );
        }
        observations
    }

    pub fn merge(&mut self, other: Self) {
        for (check, more) in other.0 {
            let seen = self.0.entry(check).or_default();
            *seen = Seen {
                failing: seen.failing || more.failing,
                holding: seen.holding || more.holding,
            };
        }
    }

    pub fn coverage(&self, profile: &Profile, with_inherited: bool) -> Coverage {
        let is_counted = |rule: &&Rule| {
            rule.disabled_because.is_none() && (with_inherited || is_own(profile, rule))
        };
        let mut checks = 0;
        let mut gaps = Vec::new();
        for rule in profile.rules.iter().filter(is_counted) {
            let sites = rule
                .checks
                .iter()
                .map(Some)
                .chain((!rule.covers.is_empty()).then_some(None));
            for (number, site) in sites.enumerate() {
                checks += 1;
                let seen = self
                    .0
                    .get(&(body(profile, rule), number))
                    .copied()
                    .unwrap_or_default();
                if !(seen.failing && seen.holding) {
                    gaps.push(UntestedCheck {
                        rule: rule.id.clone(),
                        source: site.unwrap_or(&rule.site).to_string(),
                        check: site.map(|site| site.quoted()),
                        seen_to_fail: seen.failing,
                        seen_to_hold: seen.holding,
                    });
                }
            }
        }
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
    match profile.layers.last() {
        Some(top) if top.files.is_empty() => top.parents.contains(&rule.layer),
        _ => rule.layer + 1 == profile.layers.len(),
    }
}

fn body(profile: &Profile, rule: &Rule) -> Body {
    (
        profile
            .identity
            .get(rule.layer)
            .map(|layer| layer.digest.clone())
            .unwrap_or_default(),
        rule.id.clone(),
    )
}
