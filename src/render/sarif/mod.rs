//! SARIF 2.1.0, with a run for each package.

mod place;

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use self::place::Input;
use super::outline::{self, uri};
use super::write_json;
use super::writer::Layout;
use crate::engine::report::{Finding, Outcome, Report, RuleResult, Severity};

const OPENING: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":["#
);

#[derive(Default)]
pub(super) struct Sarif {
    /// How many runs each path has had.
    runs: HashMap<String, u64>,
}

impl Sarif {
    fn run(&mut self, path: &str, mut run: Value, output: &mut dyn Write) -> io::Result<()> {
        let before = if self.runs.is_empty() { OPENING } else { "," };
        writeln!(output, "{before}")?;
        run["automationDetails"] = json!({"id": self.category(path)});
        drop_nulls(&mut run);
        write_json(&run, output)
    }

    /// Code hosts follow a package from upload to upload by it, and refuse a log that has one
    /// twice. What follows the last slash would name one run within the category.
    fn category(&mut self, path: &str) -> String {
        let path = uri(path.trim_matches('/'));
        let count = self.runs.entry(path.clone()).or_default();
        *count += 1;
        match count {
            1 => format!("arkrule/{path}/"),
            _ => format!("arkrule/{path}#{count}/"),
        }
    }
}

impl Layout for Sarif {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()> {
        let input = Input::of(report)?;
        let rules: Value = report.rules.iter().map(descriptor).collect();
        let layers: Value = report
            .layers
            .iter()
            .map(|layer| {
                let mut component =
                    json!({"name": layer.name, "properties": {"digest": layer.digest}});
                if let Some(version) = &layer.version {
                    component["version"] = json!(version);
                }
                component
            })
            .collect();
        let notes: Value = outline::caveats(report)
            .iter()
            .map(|text| json!({"level": "note", "message": message(text)}))
            .collect();
        let run = json!({
            "tool": {
                "driver": {"name": "arkrule", "version": report.version, "rules": rules},
                "extensions": layers,
            },
            "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notes}],
            "originalUriBaseIds": input.bases(),
            "columnKind": "unicodeCodePoints",
            "results": results(report, &input),
            "properties": {
                "package": report.package,
                "path": report.path,
                "profile": report.profile,
                "settings": report.settings,
                "verdict": report.verdict(),
                "valid": report.valid,
                "complete": report.complete,
                "counts": report.counts,
            },
        });
        self.run(&report.path, run, output)
    }

    fn failure(&mut self, path: &str, cause: &str, output: &mut dyn Write) -> io::Result<()> {
        let notes = json!([{"level": "error", "message": message(cause)}]);
        let run = json!({
            "tool": {"driver": {"name": "arkrule", "version": env!("CARGO_PKG_VERSION")}},
            "invocations": [{"executionSuccessful": false, "toolExecutionNotifications": notes}],
            "properties": {"path": path, "valid": false},
        });
        self.run(path, run, output)
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let before = if self.runs.is_empty() { OPENING } else { "" };
        writeln!(output, "{before}\n]}}")
    }
}

fn descriptor(rule: &RuleResult) -> Value {
    json!({
        "id": rule.id,
        "shortDescription": message(&rule.title),
        "help": rule.help.as_deref().map(message),
        "helpUri": outline::web_link(rule),
        "defaultConfiguration": {
            "level": level(rule.level.severity()),
            "enabled": rule.outcome != Outcome::Disabled,
        },
        "properties": {
            "level": rule.level,
            "layer": rule.layer,
            "outcome": rule.outcome,
            "findings": rule.findings,
        },
    })
}

fn results(report: &Report, input: &Input) -> Vec<Value> {
    let mut results = Vec::new();
    for (index, group) in outline::groups(report).iter().enumerate() {
        let failures = group.findings.iter().map(|finding| failure(finding, input));
        for mut result in failures.chain(undecided(group.rule, input)) {
            result["ruleId"] = json!(group.rule.id);
            result["ruleIndex"] = json!(index);
            results.push(result);
        }
    }
    results
}

fn failure(finding: &Finding, input: &Input) -> Value {
    let place = input.place_of(finding);
    // Editors and code hosts show the message, and cannot open the entry of an archive.
    let text = if place.is_around_entry {
        format!("{} (at {})", finding.message, outline::place(finding))
    } else {
        finding.message.clone()
    };
    let node = finding.xpath.as_ref();
    let suppression =
        |reason| json!({"kind": "external", "status": "accepted", "justification": reason});
    json!({
        "kind": "fail",
        "level": level(finding.severity),
        "message": message(&text),
        "locations": [{
            "physicalLocation": place.physical_location,
            "logicalLocations": node.map(|xpath| json!([{"fullyQualifiedName": xpath}])),
        }],
        "suppressions": finding.waived.iter().map(suppression).collect::<Value>(),
        "properties": {
            "source": finding.source,
            "file": finding.file,
            "line": finding.line,
            "column": finding.column,
        },
    })
}

/// SARIF has kinds of result for what the tool could not decide and for what a person must.
fn undecided(rule: &RuleResult, input: &Input) -> Option<Value> {
    let (kind, reason) = match rule.outcome {
        Outcome::Manual => ("review", rule.reason.as_deref()?),
        _ => ("open", outline::gap(rule)?),
    };
    Some(json!({
        "kind": kind,
        "level": "none",
        "message": message(reason),
        "locations": [{"physicalLocation": input.whole()}],
        "suppressions": [],
    }))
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
