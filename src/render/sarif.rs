//! SARIF 2.1.0, with a run for each package.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::outline::{self, uri};
use super::write_json;
use super::writer::Layout;
use crate::engine::report::{Finding, Outcome, Report, RuleResult, Severity};

const OPENING: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":["#
);

/// What the findings' files are relative to.
const BASE: &str = "PACKAGE";

#[derive(Default)]
pub(super) struct Sarif {
    is_open: bool,
}

impl Sarif {
    fn run(&mut self, mut run: Value, output: &mut dyn Write) -> io::Result<()> {
        writeln!(
            output,
            "{}",
            if std::mem::replace(&mut self.is_open, true) {
                ","
            } else {
                OPENING
            }
        )?;
        drop_nulls(&mut run);
        write_json(&run, output)
    }
}

impl Layout for Sarif {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        let rules: Vec<Value> = report.rules.iter().map(descriptor).collect();
        let layers = report
            .layers
            .iter()
            .map(|it| json!({"name": it.name, "properties": {"digest": it.digest}}));
        let mut results = Vec::new();
        for (index, group) in outline::groups(report).iter().enumerate() {
            for mut result in group
                .findings
                .iter()
                .map(|finding| result(finding))
                .chain(undecided(group.rule))
            {
                (result["ruleId"], result["ruleIndex"]) = (json!(group.rule.id), json!(index));
                results.push(result);
            }
        }
        let notes = outline::caveats(report)
            .into_iter()
            .map(|text| json!({"level": "note", "message": message(&text)}));
        let Report {
            package,
            path,
            profile,
            valid,
            complete,
            counts,
            settings,
            ..
        } = report;
        let run = json!({
            "tool": {
                "driver": {"name": "arkrule", "version": report.version, "rules": rules},
                "extensions": layers.collect::<Value>(),
            },
            "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notes.collect::<Value>()}],
            "originalUriBaseIds": {BASE: {"description": message(&format!("the root of the package at {path}"))}},
            "columnKind": "unicodeCodePoints",
            "results": results,
            "properties": {
                "package": package, "path": path, "profile": profile, "settings": settings,
                "verdict": report.verdict(), "valid": valid, "complete": complete, "counts": counts,
            },
        });
        self.run(run, output)
    }

    fn failure(&mut self, path: &str, cause: &str, output: &mut dyn Write) -> io::Result<()> {
        let notes = json!([{"level": "error", "message": message(cause)}]);
        let run = json!({
            "tool": {"driver": {"name": "arkrule", "version": env!("CARGO_PKG_VERSION")}},
            "invocations": [{"executionSuccessful": false, "toolExecutionNotifications": notes}],
            "properties": {"path": path, "valid": false},
        });
        self.run(run, output)
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "{}\n]}}", if self.is_open { "" } else { OPENING })
    }
}

fn descriptor(rule: &RuleResult) -> Value {
    json!({
        "id": rule.id,
        "shortDescription": message(&rule.title),
        "help": rule.help.as_deref().map(message),
        "helpUri": outline::web_link(rule),
        "defaultConfiguration": {"level": level(rule.level.severity()), "enabled": rule.outcome != Outcome::Disabled},
        "properties": {"level": rule.level, "layer": rule.layer, "outcome": rule.outcome, "findings": rule.findings},
    })
}

fn result(finding: &Finding) -> Value {
    let region = finding
        .line
        .filter(|line| *line > 0)
        .map(|line| json!({"startLine": line, "startColumn": finding.column.filter(|column| *column > 0)}));
    let suppression =
        |reason| json!({"kind": "external", "status": "accepted", "justification": reason});
    json!({
        "kind": "fail",
        "level": level(finding.severity),
        "message": message(&finding.message),
        "locations": [{
            "physicalLocation": {"artifactLocation": {"uri": uri(&finding.file), "uriBaseId": BASE}, "region": region},
            "logicalLocations": finding.xpath.as_ref().map(|xpath| json!([{"fullyQualifiedName": xpath}])),
        }],
        "suppressions": finding.waived.iter().map(suppression).collect::<Value>(),
        "properties": {"source": finding.source},
    })
}

/// SARIF has kinds of result for what the tool could not decide and for what a person must.
fn undecided(rule: &RuleResult) -> Option<Value> {
    let kind = if rule.outcome == Outcome::Manual {
        "review"
    } else {
        outline::gap(rule).and(Some("open"))?
    };
    Some(
        json!({"kind": kind, "level": "none", "message": message(rule.reason.as_ref()?), "suppressions": []}),
    )
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[a](b)` as a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text
            .replace('\\', r"\\")
            .replace('[', r"\[")
            .replace(']', r"\]");
    }
    json!({"text": text})
}

/// SARIF leaves out what is absent.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.retain(|_, member| !member.is_null());
            members.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_has_no_placeholder_or_link() {
        assert_eq!(message("{0} file[2]")["text"], "{{0}} file[2]");
        assert_eq!(message(r"[a\](http://b)")["text"], r"\[a\\\](http://b)");
    }
}
