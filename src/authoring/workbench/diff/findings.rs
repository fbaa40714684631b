//! The findings and verdicts that differ when two profiles check the same packages.

use indexmap::IndexMap;
use serde::Serialize;

use super::unmatched;
use crate::authoring::workbench::FORMAT;
use crate::engine::report::{Counts, Finding, Report};
use crate::language::compile::Profile;

#[derive(Serialize)]
pub(crate) struct FindingsDiff {
    format: u32,
    pub(super) old: String,
    pub(super) new: String,
    /// Whether each package gets its own profiles.
    #[serde(skip)]
    pub(super) is_detected: bool,
    pub(super) packages: Vec<PackageDiff>,
}

#[derive(Serialize)]
pub(super) struct PackageDiff {
    pub path: String,
    pub old: Verdict,
    pub new: Verdict,
    pub rules: Vec<RuleFindings>,
}

#[derive(Serialize)]
pub(super) struct Verdict {
    pub profile: String,
    valid: bool,
    pub complete: bool,
    pub counts: Counts,
    #[serde(skip)]
    pub words: &'static str,
}

/// A rule whose findings differ. One whose severity changes is both removed and added.
#[derive(Default, Serialize)]
pub(super) struct RuleFindings {
    pub id: String,
    /// How many findings it has under each profile, listed or not.
    pub old: u64,
    pub new: u64,
    pub removed: Vec<Finding>,
    pub added: Vec<Finding>,
}

impl FindingsDiff {
    pub fn new(old: &Profile, new: &Profile) -> Self {
        Self {
            format: FORMAT,
            old: old.name().to_owned(),
            new: new.name().to_owned(),
            is_detected: false,
            packages: Vec::new(),
        }
    }

    /// For the detected profiles, without and with some folders and layers.
    pub fn of_detected(additions: &[String]) -> Self {
        Self {
            format: FORMAT,
            old: "built-in".to_owned(),
            new: format!("built-in + {}", additions.join(" + ")),
            is_detected: true,
            packages: Vec::new(),
        }
    }

    pub fn add(&mut self, path: String, old: Report, new: Report) {
        let old_verdict = Verdict::of(&old);
        let new_verdict = Verdict::of(&new);
        let mut rules: IndexMap<String, RuleFindings> = IndexMap::new();
        for rule in new.rules.iter().chain(&old.rules) {
            rules
                .entry(rule.id.clone())
                .or_default()
                .id
                .clone_from(&rule.id);
        }
        for rule in &old.rules {
            rules[&rule.id].old = rule.findings;
        }
        for rule in &new.rules {
            rules[&rule.id].new = rule.findings;
        }
        // A reworded finding is the same finding. Equal words only decide which of several at one
        // place is left over.
        let place = |one: &Finding| {
            (
                one.rule.clone(),
                one.severity,
                one.file.clone(),
                one.line,
                one.column,
                one.xpath.clone(),
            )
        };
        let (removed, added) = unmatched(old.findings, new.findings, |one| {
            (place(one), one.message.clone())
        });
        let (removed, added) = unmatched(removed, added, place);
        for finding in removed {
            rules[&finding.rule].removed.push(finding);
        }
        for finding in added {
            rules[&finding.rule].added.push(finding);
        }
        rules.retain(|_, rule| {
            rule.old != rule.new || !rule.removed.is_empty() || !rule.added.is_empty()
        });
        self.packages.push(PackageDiff {
            path,
            old: old_verdict,
            new: new_verdict,
            rules: rules.into_values().collect(),
        });
    }

    pub fn differs(&self) -> bool {
        self.packages.iter().any(PackageDiff::differs)
    }
}

impl PackageDiff {
    pub fn differs(&self) -> bool {
        !self.rules.is_empty()
            || self.old.words != self.new.words
            || self.old.complete != self.new.complete
            || self.old.counts != self.new.counts
    }
}

impl Verdict {
    fn of(report: &Report) -> Self {
        Self {
            profile: report.profile.clone(),
            valid: report.valid,
            complete: report.complete,
            counts: report.counts,
            words: report.verdict(),
        }
    }
}
