//! What several formats say about a report, in the same order and words.

use std::cmp::Reverse;

use chrono::SecondsFormat;
use indexmap::IndexMap;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use sha2::{Digest, Sha256};

use crate::base::platform;
use crate::base::uri::{is_url, split_scheme};
use crate::base::wording::counted;
use crate::engine::report::{
    Counts, Finding, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState,
};
use crate::language::compile::built_in_names;

/// A rule with its listed findings: the gravest first, and the waived ones last.
pub(super) struct Group<'r> {
    pub rule: &'r RuleResult,
    pub findings: Vec<&'r Finding>,
    /// How many more findings the rule has, of any weight, that the limit has cut.
    pub unlisted: u64,
}

impl Group<'_> {
    /// What to say if the limit has cut the list.
    pub fn cut(&self) -> Option<String> {
        let listed = self.findings.len() as u64;
        let all = self.rule.findings;
        (listed < all).then(|| format!("{listed} of {all} findings are listed"))
    }
}

/// One for each rule, in the profile's order.
pub(super) fn groups(report: &Report) -> Vec<Group<'_>> {
    let mut groups: IndexMap<&str, Group<'_>> = report
        .rules
        .iter()
        .map(|rule| {
            (
                rule.id.as_str(),
                Group {
                    rule,
                    findings: Vec::new(),
                    unlisted: rule.findings,
                },
            )
        })
        .collect();
    for finding in &report.findings {
        if let Some(group) = groups.get_mut(finding.rule.as_str()) {
            group.findings.push(finding);
            group.unlisted = group.unlisted.saturating_sub(1);
        }
    }
    for group in groups.values_mut() {
        group.findings.sort_by_key(|finding| rank(finding));
    }
    groups.into_values().collect()
}

/// The groups with findings, in the order of their first ones' weight.
pub(super) fn gravest_first(report: &Report) -> Vec<Group<'_>> {
    let mut groups = groups(report);
    groups.retain(|group| !group.findings.is_empty());
    groups.sort_by_key(|group| rank(group.findings[0]));
    groups
}

/// The severity, unless the finding is waived.
pub(super) fn weight(finding: &Finding) -> String {
    if finding.waived.is_some() {
        "waived".to_owned()
    } else {
        finding.severity.to_string()
    }
}

pub(super) fn rank(finding: &Finding) -> (bool, Reverse<Severity>) {
    (finding.waived.is_some(), Reverse(finding.severity))
}

/// Why a rule was not checked, or only in part.
pub(super) fn gap(rule: &RuleResult) -> Option<&str> {
    rule.reason.as_deref().filter(|_| {
        matches!(
            rule.outcome,
            Outcome::NotChecked | Outcome::Failed | Outcome::Waived
        )
    })
}

/// The IDs of the rules with a gap, by its reason.
pub(super) fn gaps(report: &Report) -> IndexMap<&str, Vec<&str>> {
    let mut by_reason: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for rule in &report.rules {
        if let Some(reason) = gap(rule) {
            by_reason.entry(reason).or_default().push(&rule.id);
        }
    }
    by_reason
}

pub(super) fn with_outcome(report: &Report, outcome: Outcome) -> impl Iterator<Item = &RuleResult> {
    report
        .rules
        .iter()
        .filter(move |rule| rule.outcome == outcome)
}

/// The rules of the user's own layers that found nothing to check, which may be a fault of theirs.
pub(super) fn idle_local_rules(report: &Report) -> Vec<&str> {
    let built_in = built_in_names();
    with_outcome(report, Outcome::NotApplicable)
        .filter(|rule| !built_in.contains(&rule.layer))
        .map(|rule| rule.id.as_str())
        .collect()
}

pub(super) fn counts(counts: Counts) -> String {
    let named = [
        (counts.errors, "error"),
        (counts.warnings, "warning"),
        (counts.infos, "info"),
    ];
    let waived = if counts.waived > 0 {
        format!(", {} waived", counts.waived)
    } else {
        String::new()
    };
    named.map(|(count, noun)| counted(count, noun)).join(", ") + &waived
}

pub(super) fn outcomes(report: &Report) -> String {
    let counts = Outcome::ALL.map(|outcome| (with_outcome(report, outcome).count(), outcome));
    let present = counts.iter().filter(|(count, _)| *count > 0);
    present
        .map(|(count, outcome)| format!("{count} {outcome}"))
        .collect::<Vec<_>>()
        .join(", ")
}

pub(super) fn verdict(report: &Report) -> String {
    format!(
        "{}: {} ({})",
        report.package,
        report.verdict(),
        counts(report.counts)
    )
}

pub(super) fn place(finding: &Finding) -> String {
    let numbers: String = finding
        .line
        .iter()
        .chain(&finding.column)
        .map(|number| format!(":{number}"))
        .collect();
    // A table's row has no column, and its line may be that of every row.
    let row = finding
        .xpath
        .as_ref()
        .filter(|_| finding.column.is_none())
        .map(|row| format!(" {row}"));
    format!("{}{numbers}{}", finding.file, row.unwrap_or_default())
}

/// A finding on one line.
pub(super) fn sentence(finding: &Finding) -> String {
    let waived = finding
        .waived
        .as_ref()
        .map(|reason| format!(" (waived: {reason})"))
        .unwrap_or_default();
    format!(
        "{}[{}] {}: {}{waived}",
        finding.severity,
        finding.rule,
        place(finding),
        finding.message
    )
}

/// The waivers that had no effect.
pub(super) fn idle_waivers(report: &Report) -> impl Iterator<Item = String> {
    report
        .waivers
        .iter()
        .filter(|waiver| waiver.state != WaiverState::Used)
        .map(|waiver| {
            let WaiverResult {
                rule,
                source,
                state,
                ..
            } = waiver;
            let place = waiver
                .place
                .as_ref()
                .map(|place| format!(" in `{place}`"))
                .unwrap_or_default();
            format!("the waiver of {rule}{place} at {source} is {state}")
        })
}

/// The local profiles that were used under a built-in's name.
pub(super) fn stand_ins(report: &Report) -> impl Iterator<Item = String> {
    report.layers.iter().filter_map(|layer| {
        let file = layer.stand_in.as_ref()?;
        Some(format!(
            "`{file}` stands in for the built-in `{}`",
            layer.name
        ))
    })
}

/// What was skipped, and the rules that were not checked in full.
pub(super) fn omissions(report: &Report) -> impl Iterator<Item = String> {
    let skipped = report.skipped.iter().map(|what| format!("skipped: {what}"));
    let gaps = gaps(report).into_iter().map(|(reason, ids)| {
        let ids = ids.join(", ");
        format!("not checked, or only in part: {ids}: {reason}")
    });
    skipped.chain(gaps)
}

/// All that a reader who sees only the verdict and the findings would miss.
pub(super) fn caveats(report: &Report) -> Vec<String> {
    let manual = with_outcome(report, Outcome::Manual);
    let manual =
        manual.map(|rule| format!("left for a person to check: {} {}", rule.id, rule.title));
    let cut = groups(report)
        .into_iter()
        .filter_map(|group| Some(format!("{}: {}", group.rule.id, group.cut()?)));
    stand_ins(report)
        .chain(omissions(report))
        .chain(manual)
        .chain(cut)
        .chain(idle_waivers(report))
        .collect()
}

/// What it takes to reproduce the verdict, as names and values.
pub(super) fn provenance(report: &Report) -> Vec<(String, &str)> {
    let run = [
        ("arkrule", &report.version),
        ("path", &report.path),
        ("profile", &report.profile),
    ];
    let run = run.map(|(name, value)| (name.to_owned(), value.as_str()));
    let layers = report
        .layers
        .iter()
        .map(|layer| (format!("layer {}", layer.label()), layer.digest.as_str()));
    let settings = report
        .settings
        .iter()
        .map(|(name, value)| (format!("setting {name}"), value.as_str()));
    run.into_iter().chain(layers).chain(settings).collect()
}

/// In UTC, to the second.
pub(super) fn now() -> String {
    platform::now().to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// A UUID of version 8, from a digest of the moment, the process and the package.
pub(super) fn uuid(path: &str, number: u64) -> String {
    let mut bytes = Sha256::digest(format!(
        "{} {} {number} {path}",
        platform::now(),
        platform::process_id()
    ));
    // These bits hold the version and the variant.
    bytes[6] = bytes[6] & 0x0F | 0x80;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    [0..4, 4..6, 6..8, 8..10, 10..16]
        .map(|part| hex::encode(&bytes[part]))
        .join("-")
}

/// A path as a URI reference.
pub(super) fn uri(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'!');
    utf8_percent_encode(path, ESCAPED).to_string()
}

/// A rule's link, if it leads to the web. A profile could also name a script there.
pub(super) fn web_link(rule: &RuleResult) -> Option<String> {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');
    let link = utf8_percent_encode(rule.link.as_ref()?.trim(), ESCAPED).to_string();
    let (scheme, _) = split_scheme(&link)?;
    let is_web = ["http", "https"]
        .iter()
        .any(|web| web.eq_ignore_ascii_case(scheme));
    (is_web && is_url(&link)).then_some(link)
}
