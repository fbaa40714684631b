//! What a case expects, and how a report differs from that.

use std::fmt;

use serde::Serialize;

use super::model::Case;
use crate::base::yaml::{Value, Yaml, YamlFault};
use crate::engine::report::{Finding, Outcome, Report, RuleResult, Severity};
use crate::language::compile::{Profile, Rule};

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Info];
const OUTCOMES: [Outcome; 6] = [
    Outcome::Passed,
    Outcome::Failed,
    Outcome::NotApplicable,
    Outcome::Manual,
    Outcome::NotChecked,
    Outcome::Disabled,
];

/// Findings that a rule must give, or the outcome that it must have. What is `None` does not
/// matter.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Expectation {
    pub rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Outcome>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub severity: Option<Severity>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u64>,
    /// A part of the message.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

/// One way in which a test failed.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Mismatch {
    /// Fewer findings than expected.
    Miss {
        expected: Expectation,
        found: u64,
        outcome: Outcome,
        reason: Option<String>,
    },
    /// A finding that nothing expects, or one more than the expected count.
    FalseAlarm { finding: Box<Finding> },
    /// Another outcome than the expected one.
    WrongOutcome {
        expected: Expectation,
        outcome: Outcome,
        reason: Option<String>,
    },
}

impl Expectation {
    pub(super) fn of(rule: &str) -> Self {
        Self {
            rule: rule.to_owned(),
            ..Self::default()
        }
    }

    pub(super) fn read(yaml: &Yaml) -> Result<Self, YamlFault> {
        if let Value::Text(rule) = &yaml.value {
            return Ok(Self::of(rule.trim()));
        }
        let fields = yaml.fields(
            "an expectation",
            &[
                "rule", "severity", "file", "line", "count", "message", "outcome",
            ],
        )?;
        let rule = fields
            .string("rule")?
            .ok_or_else(|| yaml.fault("this expectation names no `rule`"))?;
        Ok(Self {
            rule: rule.trim().to_owned(),
            outcome: fields
                .get("outcome")
                .map(|word| word.choice(&named(OUTCOMES)))
                .transpose()?,
            severity: fields
                .get("severity")
                .map(|word| word.choice(&named(SEVERITIES)))
                .transpose()?,
            file: fields.string("file")?,
            line: fields.get("line").map(Yaml::number).transpose()?,
            count: fields.get("count").map(Yaml::number).transpose()?,
            message: fields.string("message")?,
        })
    }

    pub(super) fn matches(&self, finding: &Finding) -> bool {
        self.rule == finding.rule
            && self
                .severity
                .is_none_or(|severity| severity == finding.severity)
            && self
                .file
                .as_deref()
                .is_none_or(|file| file.strip_prefix("./").unwrap_or(file) == finding.file)
            && self.line.is_none_or(|line| Some(line) == finding.line)
            && self
                .message
                .as_deref()
                .is_none_or(|part| finding.message.contains(part.trim_end_matches('\n')))
    }

    fn describes_findings(&self) -> bool {
        self.severity.is_some()
            || self.file.is_some()
            || self.line.is_some()
            || self.message.is_some()
    }

    fn least_findings(&self) -> u64 {
        let wants_some = self.outcome.is_none() || self.describes_findings();
        self.count.unwrap_or(u64::from(wants_some))
    }

    fn is_about_a_fault(&self) -> bool {
        self.least_findings() > 0
            || matches!(self.outcome, Some(Outcome::Failed | Outcome::NotChecked))
    }

    /// How many findings match. A rule's own total includes those that a listed one stands for.
    pub(super) fn found(&self, report: &Report) -> u64 {
        match report.rules.iter().find(|rule| rule.id == self.rule) {
            Some(rule) if !self.describes_findings() => rule.findings,
            _ => report
                .findings
                .iter()
                .filter(|finding| self.matches(finding))
                .count() as u64,
        }
    }

    /// The problems of this expectation alone.
    pub(super) fn problems(&self, report: &Report) -> Vec<Mismatch> {
        let rule = report.rules.iter().find(|rule| rule.id == self.rule);
        let outcome = rule.map_or(Outcome::NotChecked, |rule| rule.outcome);
        let reason = rule
            .filter(|_| outcome != Outcome::Manual)
            .and_then(|rule| rule.reason.clone());
        let expected = self.clone();
        let found = self.found(report);
        let least = self.least_findings();
        if found < least || (self.outcome == Some(Outcome::Failed) && outcome != Outcome::Failed) {
            return vec![Mismatch::Miss {
                expected,
                found,
                outcome,
                reason,
            }];
        }
        let is_other_outcome = self.outcome.is_some_and(|wanted| wanted != outcome);
        let allowed = if is_other_outcome {
            0
        } else {
            self.count.unwrap_or(u64::MAX)
        };
        if found > allowed {
            let matching: Vec<&Finding> = report
                .findings
                .iter()
                .filter(|finding| self.matches(finding))
                .collect();
            let first_extra = usize::try_from(allowed)
                .unwrap_or(usize::MAX)
                .min(matching.len().saturating_sub(1));
            return matching[first_extra..]
                .iter()
                .copied()
                .map(Mismatch::false_alarm)
                .collect();
        }
        // Only a rule that was checked throughout shows that there is nothing to find.
        let is_unproven =
            least == 0 && self.outcome.is_none() && rule.is_none_or(has_unchecked_part);
        if is_other_outcome || is_unproven {
            vec![Mismatch::WrongOutcome {
                expected,
                outcome,
                reason,
            }]
        } else {
            Vec::new()
        }
    }
}

impl Mismatch {
    pub(super) fn false_alarm(finding: &Finding) -> Self {
        Self::FalseAlarm {
            finding: Box::new(finding.clone()),
        }
    }
}

fn has_unchecked_part(rule: &RuleResult) -> bool {
    match rule.outcome {
        Outcome::NotChecked => true,
        Outcome::Failed | Outcome::Waived => rule.reason.is_some(),
        _ => false,
    }
}

fn named<T: fmt::Display + Copy, const N: usize>(values: [T; N]) -> [(String, T); N] {
    values.map(|value| (value.to_string(), value))
}

/// As a suite writes it.
impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = [
            ("outcome", self.outcome.map(|outcome| outcome.to_string())),
            (
                "severity",
                self.severity.map(|severity| severity.to_string()),
            ),
            ("file", self.file.as_deref().map(scalar)),
            ("line", self.line.map(|line| line.to_string())),
            ("count", self.count.map(|count| count.to_string())),
            ("message", self.message.as_deref().map(scalar)),
        ];
        write!(formatter, "{{rule: {}", scalar(&self.rule))?;
        for (name, value) in fields {
            if let Some(value) = value {
                write!(formatter, ", {name}: {value}")?;
            }
        }
        formatter.write_str("}")
    }
}

/// Text as a YAML scalar, in quotes unless it is plainly safe without.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(char::is_alphanumeric)
        && text
            .chars()
            .all(|next| next.is_alphanumeric() || "._-/!".contains(next))
        && !text.eq_ignore_ascii_case("null");
    if is_plain {
        text.to_owned()
    } else {
        serde_json::Value::from(text).to_string()
    }
}

/// The findings of judged rules that no expectation accounts for.
pub(super) fn unexpected<'a>(
    expectations: &[Expectation],
    report: &'a Report,
    is_judged: impl Fn(&str) -> bool,
) -> Vec<&'a Finding> {
    let is_expected = |finding: &Finding| {
        expectations
            .iter()
            .any(|expectation| expectation.matches(finding))
    };
    report
        .findings
        .iter()
        .filter(|finding| is_judged(&finding.rule) && !is_expected(finding))
        .collect()
}

/// The rules that a case would take for silent although they were not checked. A case that expects
/// findings or an unchecked rule has none, since the fault that it is about may well stop others.
pub(super) fn unchecked<'a>(
    case: &Case,
    expectations: &[Expectation],
    profile: &Profile,
    report: &'a Report,
) -> Vec<&'a str> {
    if expectations.iter().any(Expectation::is_about_a_fault) {
        return Vec::new();
    }
    let is_expected = |id: &str| expectations.iter().any(|expected| expected.rule == id);
    // A small package seldom has all that the built-in rules need, so a pattern does not ask for
    // them to be checked. Their very ID does.
    let counts = |rule: &Rule| {
        let mut patterns = case.settings.rules.iter().flatten();
        if profile.layers[rule.layer].is_built_in {
            patterns.any(|pattern| pattern.value.as_str() == rule.id)
        } else {
            case.judges(&rule.id)
        }
    };
    let mut ids = Vec::new();
    for (rule, result) in profile.rules.iter().zip(&report.rules) {
        if result.outcome == Outcome::NotChecked && counts(rule) && !is_expected(&rule.id) {
            ids.push(result.id.as_str());
        }
    }
    ids
}

/// Every difference between what a case expects and what was found.
pub(super) fn judge(case: &Case, profile: &Profile, report: &Report) -> Vec<Mismatch> {
    let expectations = case.expected();
    let mut problems = Vec::new();
    for expectation in &expectations {
        problems.extend(expectation.problems(report));
    }
    let strays = unexpected(&expectations, report, |rule| case.judges(rule));
    problems.extend(strays.into_iter().map(Mismatch::false_alarm));
    for rule in unchecked(case, &expectations, profile, report) {
        let silence = Expectation {
            count: Some(0),
            ..Expectation::of(rule)
        };
        problems.extend(silence.problems(report));
    }
    problems
}
