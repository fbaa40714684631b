//! A program against the whole public API. Most of it is held by compiling.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use arkrule::{
    Checker, CheckerBuilder, Counts, Error, ErrorKind, Finding, Layer, Level, Limits, Outcome,
    Report, RuleResult, Severity, WaiverResult, WaiverState,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{assert_keeps, stored_folder, stored_report};
use crate::command::folder_with;

const _: fn() -> ExitCode = arkrule::run_command;

fn stored(name: &str) -> String {
    stored_folder().join(name).to_str().unwrap().to_owned()
}

/// Compiles only if the type has these public fields, of exactly these types.
macro_rules! has_fields {
    ($owner:ty { $($field:ident: $type:ty),* $(,)? }) => {
        $(const _: fn(&mut $owner) -> &mut $type = |owner| &mut owner.$field;)*
    };
}

/// Compiles only if each of the types has the traits.
macro_rules! implement {
    ($($type:ty),* => $($bounds:tt)*) => {
        const _: fn() = || {
            fn holds<T: Send + Sync + Unpin + Debug + 'static + $($bounds)*>() {}
            $(holds::<$type>();)*
        };
    };
}

has_fields!(Report {
    format: u32, package: String, path: String, profile: String, profile_reason: String, valid: bool, complete: bool,
    skipped: Vec<String>, counts: Counts, findings: Vec<Finding>, rules: Vec<RuleResult>, waivers: Vec<WaiverResult>,
    layers: Vec<Layer>, settings: BTreeMap<String, String>, version: String,
});
has_fields!(Counts {
    errors: u64,
    warnings: u64,
    infos: u64,
    waived: u64
});
has_fields!(Layer {
    name: String,
    digest: String
});
has_fields!(Finding {
    rule: String, severity: Severity, message: String, file: String, line: Option<u64>, column: Option<u64>,
    xpath: Option<String>, layer: String, source: String, waived: Option<String>,
});
has_fields!(RuleResult {
    id: String, level: Level, outcome: Outcome, findings: u64, waived: u64, title: String, layer: String,
    reason: Option<String>, help: Option<String>, link: Option<String>,
});
has_fields!(WaiverResult {
    rule: String, place: Option<String>, reason: String, expires: Option<String>, source: String, state: WaiverState,
    findings: u64,
});
has_fields!(Limits {
    memory: u64,
    xml_size: u64,
    xml_nodes: usize,
    xml_depth: usize,
    entity_size: u64,
    entries: usize,
    inflated_size: u64,
    cell_size: u64,
    schema_time: Duration,
    expression_depth: usize,
    inheritance_depth: usize,
    recursion: usize,
    work: u64,
});

implement!(Checker => Sized);
implement!(Error => std::error::Error);
implement!(CheckerBuilder, Limits, Counts => Clone + Default);
implement!(Report, RuleResult => Clone + Serialize + DeserializeOwned);
implement!(Counts, Finding, Layer, WaiverResult => Clone + Eq + Serialize + DeserializeOwned);
implement!(Counts, ErrorKind => Copy + Eq);
implement!(ErrorKind => Hash);
implement!(Level, Outcome, Severity, WaiverState => Copy + Eq + Hash + Display + Serialize + DeserializeOwned);
implement!(Severity => Ord);

#[test]
fn a_checker_takes_every_option() {
    let schemas = folder_with(&[(
        "empty.xsd",
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:a'/>",
    )]);
    let mut limits = Limits::default();
    limits.recursion = 10;
    let builder: CheckerBuilder = Checker::builder()
        .profile(stored("layer.rules"))
        .set("year", String::from("1999"))
        .only("OWN_*")
        .skip(String::from("OWN_ROWS"))
        .quick(false)
        .waivers(stored("waivers.yaml"))
        .schemas(schemas.path())
        .lob_root(stored_folder())
        .max_findings(10_usize)
        .limits(limits);
    let checker: Checker = builder.build().unwrap();
    let _warnings: Vec<String> = checker.warnings();
    let report: Report = checker.check(PathBuf::from(stored("package"))).unwrap();
    let verdict: &'static str = report.verdict();
    assert_eq!(verdict, "valid as far as checked, with waivers");
    assert_eq!(
        [
            report.counts.errors,
            report.counts.warnings,
            report.counts.waived
        ],
        [0, 1, 1]
    );
}

#[test]
fn errors_keep_their_kinds() {
    let side = || Checker::builder().profile(stored("side.rules"));
    let kind_of = |builder: CheckerBuilder| builder.build().unwrap_err().kind();
    assert_eq!(
        kind_of(Checker::builder().profile("absent")),
        ErrorKind::Profile
    );
    assert_eq!(kind_of(side().only("ABSENT")), ErrorKind::Options);
    assert_eq!(
        kind_of(side().waivers(stored("absent.yaml"))),
        ErrorKind::Waivers
    );
    let error: Error = side().build().unwrap().check(stored("absent")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Path);
}

const _: [ErrorKind; 2] = [ErrorKind::Undetected, ErrorKind::TemporaryFile];

#[test]
fn the_stored_report_is_read_and_written_whole() {
    let report: Report = serde_json::from_value(stored_report()).unwrap();
    assert_eq!(report.verdict(), "not valid");
    assert_keeps(
        &stored_report(),
        &serde_json::to_value(report).unwrap(),
        &[],
        "report",
    );
}

#[track_caller]
fn assert_word(value: impl Display + Serialize, word: &str) {
    assert_eq!(value.to_string(), word);
    assert_eq!(serde_json::to_value(value).unwrap(), word);
}

#[test]
fn enums_keep_their_words() {
    assert_word(Outcome::Passed, "passed");
    assert_word(Outcome::Failed, "failed");
    assert_word(Outcome::Waived, "waived");
    assert_word(Outcome::NotChecked, "not-checked");
    assert_word(Outcome::Manual, "manual");
    assert_word(Outcome::NotApplicable, "not-applicable");
    assert_word(Outcome::Disabled, "disabled");
    assert_word(WaiverState::Used, "used");
    assert_word(WaiverState::Unused, "unused");
    assert_word(WaiverState::Expired, "expired");
}

/// Programs may match these two without a wildcard, so they cannot gain a variant.
#[test]
fn levels_and_severities_stay_closed() {
    for level in [
        Level::Must,
        Level::MustNot,
        Level::Should,
        Level::ShouldNot,
        Level::May,
    ] {
        let (word, severity) = match level {
            Level::Must => ("MUST", Severity::Error),
            Level::MustNot => ("MUST NOT", Severity::Error),
            Level::Should => ("SHOULD", Severity::Warning),
            Level::ShouldNot => ("SHOULD NOT", Severity::Warning),
            Level::May => ("MAY", Severity::Info),
        };
        assert_word(level, word);
        assert_eq!(level.severity(), severity);
        let severity_word = match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
        };
        assert_word(severity, severity_word);
    }
    assert!(Severity::Info < Severity::Warning && Severity::Warning < Severity::Error);
}
