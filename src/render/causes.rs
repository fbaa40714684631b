//! The findings as people read them: causes first, with what follows from them folded in.

use foldhash::HashMap;

use super::outline::{self, Group, rank};
use crate::engine::report::{Finding, Report};

/// Findings of one rule that weigh the same.
pub(super) struct Lead<'r> {
    pub group: Group<'r>,
    /// The findings that follow from these, by rule and weight, the gravest first.
    pub consequences: Vec<Group<'r>>,
}

impl<'r> Lead<'r> {
    pub fn first(&self) -> &'r Finding {
        self.group.findings[0]
    }
}

/// The gravest first, and else in the order of the rules.
pub(super) fn leads(report: &Report) -> Vec<Lead<'_>> {
    let mut parts: Vec<Group<'_>> = outline::groups(report)
        .into_iter()
        .flat_map(split)
        .collect();
    parts.sort_by_key(|part| rank(part.findings[0]));
    let mut leads = Vec::new();
    let mut following = Vec::new();
    for group in parts {
        if group.findings[0].caused_by.is_some() {
            following.push(group);
        } else {
            leads.push(alone(group));
        }
    }
    let mut gravest_of_rule: HashMap<&str, usize> = HashMap::default();
    for (index, lead) in leads.iter().enumerate() {
        gravest_of_rule.entry(&lead.group.rule.id).or_insert(index);
    }
    for group in following {
        let first = group.findings[0];
        let cause = first
            .caused_by
            .as_deref()
            .and_then(|id| gravest_of_rule.get(id));
        // Nothing is folded under less than itself.
        match cause.filter(|index| rank(leads[**index].first()) <= rank(first)) {
            Some(index) => leads[*index].consequences.push(group),
            None => leads.push(alone(group)),
        }
    }
    leads.sort_by_key(|lead| rank(lead.first()));
    leads
}

fn alone(group: Group<'_>) -> Lead<'_> {
    Lead {
        group,
        consequences: Vec::new(),
    }
}

/// By weight and cause. The first part takes the findings that are not listed.
fn split(mut group: Group<'_>) -> Vec<Group<'_>> {
    group
        .findings
        .sort_by_key(|finding| (rank(finding), &finding.caused_by));
    let belong_together = |one: &&Finding, other: &&Finding| {
        rank(one) == rank(other) && one.caused_by == other.caused_by
    };
    let parts = group.findings.chunk_by(belong_together);
    parts
        .map(|findings| Group {
            rule: group.rule,
            findings: findings.to_vec(),
            unlisted: std::mem::take(&mut group.unlisted),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::render::{Format, Writer, WriterOptions};

    /// Each finding is a rule, a severity and a cause.
    fn report(findings: &[(&str, &str, Option<&str>)]) -> Report {
        let rules = ["A", "B", "C"].map(|id| {
            let count = findings.iter().filter(|finding| finding.0 == id).count();
            json!({"id": id, "level": "MUST", "outcome": "failed", "findings": count, "title": "t", "layer": "l"})
        });
        let findings = findings.iter().map(|(rule, severity, cause)| {
            json!({"rule": rule, "severity": severity, "caused_by": cause,
                "message": format!("{severity} in {rule}"), "file": "f", "layer": "l", "source": "s"})
        });
        let report = json!({"format": 1, "package": "p", "path": "p", "profile": "l", "profile_reason": "r",
            "valid": false, "complete": true, "counts": {"errors": 0, "warnings": 0, "infos": 0},
            "findings": findings.collect::<Vec<_>>(), "rules": rules, "layers": [], "version": "1"});
        serde_json::from_value(report).unwrap()
    }

    fn shape(findings: &[(&str, &str, Option<&str>)]) -> String {
        let told = |group: &Group<'_>| {
            format!(
                "{} {} {}",
                group.findings.len(),
                group.findings[0].severity,
                group.rule.id
            )
        };
        let report = report(findings);
        let leads = leads(&report).into_iter().map(|lead| {
            let groups = std::iter::once(&lead.group).chain(&lead.consequences);
            groups.map(told).collect::<Vec<_>>().join(" > ")
        });
        leads.collect::<Vec<_>>().join("; ")
    }

    const FOLDED: [(&str, &str, Option<&str>); 5] = [
        ("A", "warning", Some("C")),
        ("A", "error", Some("C")),
        ("A", "error", Some("C")),
        ("B", "error", None),
        ("C", "error", None),
    ];

    #[test]
    fn a_warning_does_not_hide_among_the_errors_of_its_rule() {
        let findings = [
            ("A", "warning", None),
            ("A", "error", None),
            ("B", "error", None),
        ];
        assert_eq!(shape(&findings), "1 error A; 1 error B; 1 warning A");
    }

    #[test]
    fn findings_are_folded_under_their_cause() {
        assert_eq!(
            shape(&FOLDED),
            "1 error B; 1 error C > 2 error A > 1 warning A"
        );
    }

    #[test]
    fn a_finding_stands_alone_if_its_cause_is_absent_or_milder() {
        let findings = [
            ("A", "warning", None),
            ("B", "error", Some("A")),
            ("C", "info", Some("Z")),
        ];
        assert_eq!(shape(&findings), "1 error B; 1 warning A; 1 info C");
    }

    #[test]
    fn text_and_html_count_what_they_fold_and_can_show_it() {
        let written = |format, verbose| {
            let options = WriterOptions {
                verbose,
                ..WriterOptions::default()
            };
            let mut writer = Writer::new(format, options, Vec::new());
            writer.report(&report(&FOLDED)).unwrap();
            String::from_utf8(writer.finish().unwrap()).unwrap()
        };
        let brief = written(Format::Text, false);
        assert!(brief.contains("2 errors of A") && brief.contains("1 warning of A"));
        assert!(!brief.contains("error in A"));
        assert_eq!(written(Format::Text, true).matches("error in A").count(), 2);
        let html = written(Format::Html, false);
        let (open, folded) = html.split_once(r#"<details class="follows">"#).unwrap();
        assert!(open.contains("error in C") && !open.contains("in A"));
        assert!(folded.contains("warning in A"));
    }
}
