//! What one rule has found.

use std::fmt::Display;
use std::time::Duration;

use foldhash::{HashMap, HashSet};

use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::base::position::Excerpt;
use crate::engine::report::{Counts, Finding, Severity, Tally};
use crate::engine::waivers::Waiver;
use crate::language::compile::{Profile, Rule};
use crate::read::xml::{Node, NodeId};

#[derive(Default)]
pub(crate) struct RuleRun {
    pub findings: Vec<Finding>,
    /// Of all findings, listed or not.
    pub counts: Counts,
    /// One for each check.
    pub tallies: Vec<Tally>,
    /// The first reason for which a check did not run.
    pub not_checked: Option<String>,
    /// The files that it needed and could not read.
    pub unreadable: Vec<Unreadable>,
    /// The files and folders of the package of which a finding says that they cannot be read.
    pub damage_told: HashSet<String>,
    /// The `manual` statements that were reached.
    pub manual: Vec<String>,
    /// Whether it must run again once the checksums are known.
    pub is_deferred: bool,
    /// Whether an option kept it from running.
    pub is_left_out: bool,
    /// How many findings each waiver has accepted, by its index.
    pub waiver_uses: HashMap<usize, u64>,
    pub time: Duration,
    /// Its work, as `--max-work` counts it.
    pub steps: u64,
    /// How many findings are listed, by file, severity and whether they are waived, so that nothing
    /// crowds out an error.
    listed: HashMap<(String, Severity, bool), usize>,
    /// The index of the finding that says that the rule cannot be evaluated.
    fault: Option<usize>,
}

/// Where a finding is, and why it is waived there.
#[derive(Default)]
pub(crate) struct Place {
    pub file: Location,
    pub line: Option<u64>,
    pub column: Option<u64>,
    pub xpath: Option<String>,
    pub excerpt: Option<Excerpt>,
    pub waived: Option<String>,
    /// Absent for a finding that neither explains another nor follows from one.
    pub node: Option<NodeId>,
}

impl Place {
    pub(super) fn of(node: Node<'_>) -> Self {
        let (line, column) = node.line_and_column();
        let xpath = node
            .document()
            .source()
            .map(|_| node.xpath())
            .or_else(|| crate::read::siard::rows::xpath(node))
            .filter(|_| !node.document().is_embedded());
        Self {
            file: node.location(),
            line,
            column,
            xpath,
            excerpt: node.excerpt(),
            waived: None,
            node: None,
        }
    }
}

impl RuleRun {
    pub fn new(rule: &Rule) -> Self {
        Self {
            tallies: vec![Tally::default(); rule.checks.len()],
            ..Self::default()
        }
    }

    /// Counts a finding, and says whether it is among the first `limit` of its group and so to be
    /// listed.
    pub fn admit(&mut self, group: String, severity: Severity, limit: usize) -> bool {
        self.counts.add(severity, 1);
        self.has_room((group, severity, false), limit)
    }

    pub fn admit_waived(&mut self, group: String, severity: Severity, limit: usize) -> bool {
        self.counts.waived += 1;
        self.has_room((group, severity, true), limit)
    }

    pub fn use_waiver(&mut self, waiver: &Waiver, findings: u64) {
        *self.waiver_uses.entry(waiver.index).or_default() += findings;
    }

    fn has_room(&mut self, group: (String, Severity, bool), limit: usize) -> bool {
        let listed = self.listed.entry(group).or_default();
        *listed += 1;
        *listed <= limit.max(1)
    }

    pub fn list(
        &mut self,
        profile: &Profile,
        rule: &Rule,
        severity: Severity,
        message: String,
        place: Place,
    ) {
        let Place {
            file,
            line,
            column,
            xpath,
            excerpt,
            waived,
            node,
        } = place;
        self.findings.push(Finding {
            rule: rule.id.clone(),
            severity,
            message,
            file: file.reported().to_owned(),
            location: file,
            line,
            column,
            xpath,
            layer: profile.layer_name(rule.layer).to_owned(),
            source: rule.site.to_string(),
            waived,
            caused_by: None,
            node,
            excerpt,
        });
    }

    /// Adds what the same rule found on later documents.
    pub fn absorb(&mut self, later: Self, limit: usize) {
        for (index, finding) in later.findings.into_iter().enumerate() {
            let is_fault = later.fault == Some(index) && self.fault.is_none();
            if is_fault {
                self.fault = Some(self.findings.len());
            }
            if is_fault
                || self.has_room(
                    (
                        finding.file.clone(),
                        finding.severity,
                        finding.waived.is_some(),
                    ),
                    limit,
                )
            {
                self.findings.push(finding);
            }
        }
        self.counts.add(Severity::Error, later.counts.errors);
        self.counts.add(Severity::Warning, later.counts.warnings);
        self.counts.add(Severity::Info, later.counts.infos);
        self.counts.waived += later.counts.waived;
        self.tallies.resize(
            self.tallies.len().max(later.tallies.len()),
            Tally::default(),
        );
        for (tally, more) in self.tallies.iter_mut().zip(later.tallies) {
            tally.passed += more.passed;
            tally.failed += more.failed;
        }
        for (waiver, uses) in later.waiver_uses {
            *self.waiver_uses.entry(waiver).or_default() += uses;
        }
        self.not_checked = self.not_checked.take().or(later.not_checked);
        // One file can be needed by every row.
        for unreadable in later.unreadable {
            if self.unreadable.len() <= limit && !self.unreadable.contains(&unreadable) {
                self.unreadable.push(unreadable);
            }
        }
        for text in later.manual {
            if !self.manual.contains(&text) {
                self.manual.push(text);
            }
        }
        self.damage_told.extend(later.damage_told);
        self.time += later.time;
        self.steps += later.steps;
    }

    /// Says, once, that the rule cannot be evaluated.
    pub(super) fn add_fault(
        &mut self,
        profile: &Profile,
        rule: &Rule,
        cause: &str,
        node: Node<'_>,
    ) {
        if self.fault.is_none() {
            self.fault = Some(self.findings.len());
            self.leave_unchecked(&cause);
            self.counts.add(rule.gravest(), 1);
            self.list(
                profile,
                rule,
                rule.gravest(),
                format!("the rule cannot be evaluated: {cause}"),
                Place::of(node),
            );
        }
    }

    pub fn fault(&self) -> Option<&str> {
        Some(&self.findings.get(self.fault?)?.message)
    }

    /// Keeps the rule from passing and the report from being complete. The first reason is kept.
    pub fn leave_unchecked(&mut self, reason: &impl Display) {
        self.not_checked.get_or_insert_with(|| reason.to_string());
    }

    /// Notes what is missing from a document that the rule reads.
    pub fn lacks_part(&mut self, part: &Unreadable) {
        match &part.cause {
            Cause::Defect(_) => self.lacks(part),
            cause => self.leave_unchecked(&format_args!(
                "`{}` was not checked in full: {cause}",
                part.file.reported()
            )),
        }
    }

    /// Notes a file that the rule needs and cannot have.
    pub fn lacks(&mut self, unreadable: &Unreadable) {
        self.leave_unchecked(unreadable);
        if self.unreadable.last() != Some(unreadable) {
            self.unreadable.push(unreadable.clone());
        }
    }
}
