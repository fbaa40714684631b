//! What a check found. The JSON report is these types, serialised.

mod contents;
mod snapshot;
mod supplied;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub(crate) use self::contents::*;
pub(crate) use self::supplied::Supplied;
use crate::base::location::Location;
use crate::base::position::Excerpt;
pub use crate::language::compile::identity::Layer;
pub use crate::language::syntax::{Level, Severity};
use crate::read::xml::NodeId;

/// The version of the JSON report's layout.
pub(crate) const FORMAT: u32 = 1;

/// The result of checking one package against one profile.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the report's layout.
    pub format: u32,
    /// The name of the package's root folder, or of the bare SIARD file.
    pub package: String,
    /// The path that was checked, as it was given.
    pub path: String,
    /// The profile's name.
    pub profile: String,
    /// Why that profile was used.
    pub profile_reason: String,
    /// Whether no finding is an error, those aside that are waived.
    pub valid: bool,
    /// Whether every rule that a machine can decide was checked in full.
    pub complete: bool,
    /// What the run was asked to leave out, each with the option that asked for it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<String>,
    /// How many findings there are, listed or not.
    pub counts: Counts,
    /// The findings, in the order of the rules, up to a limit for each rule and file.
    pub findings: Vec<Finding>,
    /// Every rule of the merged profile.
    pub rules: Vec<RuleResult>,
    /// The waivers that are meant for this package, but for unused ones whose rule was not checked
    /// in full.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waivers: Vec<WaiverResult>,
    /// The layers of the profile, parents first.
    pub layers: Vec<Layer>,
    /// The values that were given to the profile's params.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub settings: BTreeMap<String, String>,
    /// The version of arkrule that made the report.
    pub version: String,
    #[serde(skip)]
    pub(crate) contents: Option<Arc<Contents>>,
    #[serde(skip)]
    pub(crate) supplied: Option<Supplied>,
}

impl Report {
    /// The verdict in words, which never say more than was checked.
    pub fn verdict(&self) -> &'static str {
        match (self.valid, self.complete, self.counts.waived) {
            (false, ..) => "not valid",
            (true, true, 0) => "valid",
            (true, true, _) => "valid with waivers",
            (true, false, 0) => "valid as far as checked",
            (true, false, _) => "valid as far as checked, with waivers",
        }
    }
}

/// Stands in a batch's JSON lines for a path that gave no report.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Unchecked {
    pub format: u32,
    pub path: String,
    /// Always false, for the sake of readers that look at nothing else.
    pub valid: bool,
    pub error: String,
}

impl Unchecked {
    pub fn new(path: &str, cause: &str) -> Self {
        Self {
            format: FORMAT,
            path: path.to_owned(),
            valid: false,
            error: cause.to_owned(),
        }
    }
}

/// Findings by severity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// Findings that make the package invalid.
    pub errors: u64,
    /// Findings of `SHOULD` rules.
    pub warnings: u64,
    /// Findings of `MAY` rules.
    pub infos: u64,
    /// Findings of any severity that are waived. The other counts leave them out.
    #[serde(default)]
    pub waived: u64,
}

impl Counts {
    pub(crate) fn add(&mut self, severity: Severity, count: u64) {
        match severity {
            Severity::Error => self.errors += count,
            Severity::Warning => self.warnings += count,
            Severity::Info => self.infos += count,
        }
    }

    pub(crate) fn total(self) -> u64 {
        self.errors + self.warnings + self.infos + self.waived
    }
}

/// One place where a package breaks a rule.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's ID.
    pub rule: String,
    /// How much it weighs.
    pub severity: Severity,
    /// What was found, and what was expected.
    pub message: String,
    /// The file, from the package root, which is `.`. Inside a SIARD file:
    /// `a.siard!/header/metadata.xml`.
    pub file: String,
    /// The line in that file, from 1.
    pub line: Option<u64>,
    /// The column in characters, from 1.
    pub column: Option<u64>,
    /// The node, if the file is XML.
    pub xpath: Option<String>,
    /// The layer that wrote the check.
    pub layer: String,
    /// The profile file and line of the rule.
    pub source: String,
    /// If a waiver accepts it, the waiver's reason. It then has no bearing on the verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waived: Option<String>,
    /// The rule of another finding that this one follows from. That one is at least as severe, is
    /// not waived, and follows from no other. This one still counts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub caused_by: Option<String>,
    #[serde(skip)]
    pub(crate) excerpt: Option<Excerpt>,
    /// `file` with its structure. A report that is read from JSON has the text alone.
    #[serde(skip)]
    pub(crate) location: Location,
    /// The node that it is on, for tying it to its cause.
    #[serde(skip)]
    pub(crate) node: Option<NodeId>,
}

impl Finding {
    /// One that was read from JSON has only the text of its place to go by.
    pub(crate) fn location(&self) -> Cow<'_, Location> {
        if self.location.reported() == self.file {
            Cow::Borrowed(&self.location)
        } else {
            Cow::Owned(Location::guessed(&self.file))
        }
    }
}

/// Only what JSON holds counts, so that a finding equals itself when it is read back.
impl PartialEq for Finding {
    fn eq(&self, other: &Self) -> bool {
        self.rule == other.rule
            && self.severity == other.severity
            && self.message == other.message
            && self.file == other.file
            && self.line == other.line
            && self.column == other.column
            && self.xpath == other.xpath
            && self.layer == other.layer
            && self.source == other.source
            && self.waived == other.waived
            && self.caused_by == other.caused_by
    }
}

/// How one rule fared.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleResult {
    /// The rule's ID.
    pub id: String,
    /// Its level in the merged profile.
    pub level: Level,
    /// What became of it.
    pub outcome: Outcome,
    /// How many findings it has, listed or not.
    pub findings: u64,
    /// How many of those are waived.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub waived: u64,
    /// What it requires.
    pub title: String,
    /// The layer that wrote its checks.
    pub layer: String,
    /// Why it was disabled, or not checked in full; or what a person should look at.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// How to mend its findings, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// Its clause in the specification, if it has findings or is manual.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// One for each `assert` and `require`, in the order of the text.
    #[serde(skip)]
    pub(crate) checks: Vec<Tally>,
    #[serde(skip)]
    pub(crate) time: Duration,
    #[serde(skip)]
    pub(crate) steps: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

/// What became of one waiver.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WaiverResult {
    /// The ID of the rule whose findings it accepts.
    pub rule: String,
    /// Where it accepts them, if not everywhere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    /// Why it accepts them.
    pub reason: String,
    /// The last day on which it holds, as `2031-12-31`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expires: Option<String>,
    /// Its file and line.
    pub source: String,
    /// Whether it had any effect.
    pub state: WaiverState,
    /// How many findings it waived, listed or not.
    pub findings: u64,
}

/// Whether a waiver had any effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WaiverState {
    /// It waived a finding.
    Used,
    /// No finding needed it.
    Unused,
    /// Its last day has passed, so it waives nothing.
    Expired,
}

/// How often one check held and failed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub passed: u64,
    pub failed: u64,
}

/// What became of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// At least one check ran, and all held.
    Passed,
    /// It gave a finding.
    Failed,
    /// The package has nothing that it applies to.
    NotApplicable,
    /// A person must decide.
    Manual,
    /// Something that it needs could not be read or was left out.
    NotChecked,
    /// A layer turned it off.
    Disabled,
    /// All its findings are waived.
    Waived,
}

impl Outcome {
    pub(crate) const ALL: [Self; 7] = [
        Self::Passed,
        Self::Failed,
        Self::Waived,
        Self::NotChecked,
        Self::Manual,
        Self::NotApplicable,
        Self::Disabled,
    ];
}

impl fmt::Display for WaiverState {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Used => "used",
            Self::Unused => "unused",
            Self::Expired => "expired",
        })
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::NotApplicable => "not-applicable",
            Self::Manual => "manual",
            Self::NotChecked => "not-checked",
            Self::Disabled => "disabled",
            Self::Waived => "waived",
        })
    }
}
