//! A report as a list of requirements with their messages, from which both shapes are made.

use std::path::Path;

use super::specification::Specification;
use crate::base::wording::counted;
use crate::engine::report::{Finding, Outcome, Report, Severity};
use crate::render::FailOn;
use crate::render::outline::{self, Group};

/// The ID, and the layer, of the entry that speaks of the whole run.
pub(super) const RUN: &str = "arkrule";

pub(super) struct Listing<'r> {
    pub path: &'r str,
    /// The last step of the path.
    pub name: &'r str,
    pub specifications: Vec<Specification>,
    /// The rules, and then the entry on the run.
    pub requirements: Vec<Requirement<'r>>,
}

pub(super) struct Requirement<'r> {
    pub id: &'r str,
    pub title: &'r str,
    pub layer: &'r str,
    /// That of its gravest finding, or else that of its level. Callers judge by this alone.
    pub severity: Severity,
    pub state: State,
    pub is_checked_in_full: bool,
    pub messages: Vec<Message<'r>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Passed,
    /// It has findings that are not waived.
    Failed,
    /// It is manual, waived or not checked.
    Open,
    /// It is disabled, or applies to nothing.
    Idle,
}

pub(super) struct Message<'r> {
    pub severity: Severity,
    pub text: String,
    pub finding: Option<&'r Finding>,
}

impl<'r> Listing<'r> {
    pub fn of_report(report: &'r Report, fail_on: FailOn) -> Self {
        let groups = outline::groups(report);
        let rules = groups
            .iter()
            .map(|group| Requirement::of_rule(group, fail_on));
        Self {
            path: &report.path,
            name: last_step(&report.path).unwrap_or(&report.package),
            specifications: Specification::all_in(&report.layers),
            requirements: rules
                .chain([Requirement::of_run(report, fail_on)])
                .collect(),
        }
    }

    /// Neither shape has a third verdict, and no caller may take this one for valid.
    pub fn of_failure(path: &'r str, cause: &str) -> Self {
        let text = format!("there is no verdict: {cause}");
        let run = Requirement::on_run(vec![Message::new(Severity::Error, text)]);
        Self {
            path,
            name: last_step(path).unwrap_or(path),
            specifications: Vec::new(),
            requirements: vec![run],
        }
    }

    pub fn has_verdict(&self) -> bool {
        !self.specifications.is_empty()
    }

    pub fn is_valid(&self) -> bool {
        let mut messages = self.requirements.iter().flat_map(|one| &one.messages);
        messages.all(|message| message.severity != Severity::Error)
    }
}

fn last_step(path: &str) -> Option<&str> {
    Path::new(path).file_name()?.to_str()
}

impl<'r> Requirement<'r> {
    fn of_rule(group: &Group<'r>, fail_on: FailOn) -> Self {
        let rule = group.rule;
        let findings = group.findings.iter();
        let mut messages: Vec<_> = findings
            .map(|finding| Message::of_finding(finding, fail_on))
            .collect();
        // However a list is cut, it has a finding of each severity, the gravest first.
        let gravest = messages.first().filter(|_| rule.outcome == Outcome::Failed);
        let severity = gravest.map_or(rule.level.severity(), |message| message.severity);
        messages.extend(group.cut().map(|cut| Message::new(Severity::Info, cut)));

        let reason = rule.reason.as_deref().unwrap_or_default();
        let remark = match rule.outcome {
            Outcome::Manual => Some(format!(
                "left for a person to check: {}. {reason}",
                rule.title
            )),
            Outcome::Disabled => Some(format!("disabled: {reason}")),
            Outcome::NotApplicable => Some("the package has nothing that it applies to".to_owned()),
            _ => None,
        };
        messages.extend(remark.map(|text| Message::new(Severity::Info, text)));
        let gap = outline::gap(rule).map(|gap| format!("not checked, or only in part: {gap}"));
        let is_checked_in_full = gap.is_none();
        messages.extend(gap.map(|text| Message::new(Severity::Warning, text)));
        Self {
            id: &rule.id,
            title: &rule.title,
            layer: &rule.layer,
            severity,
            state: match rule.outcome {
                Outcome::Passed => State::Passed,
                Outcome::Failed => State::Failed,
                Outcome::Manual | Outcome::NotChecked | Outcome::Waived => State::Open,
                Outcome::NotApplicable | Outcome::Disabled => State::Idle,
            },
            is_checked_in_full,
            messages,
        }
    }

    /// It fails if the verdict is less than it seems, so that a caller who reads only the failed
    /// requirements, or only the counts, sees that.
    fn of_run(report: &Report, fail_on: FailOn) -> Self {
        let mut messages = Vec::new();
        if !report.complete {
            let severity = if fail_on.is_met_by_gap(report) {
                Severity::Error
            } else {
                Severity::Warning
            };
            let text = "not every rule was checked in full".to_owned();
            messages.push(Message::new(severity, text));
        }
        if report.counts.waived > 0 {
            let text = format!(
                "the verdict disregards {}",
                counted(report.counts.waived, "waived finding")
            );
            messages.push(Message::new(Severity::Warning, text));
        }
        let provenance = outline::provenance(report).into_iter();
        let notes = std::iter::once(outline::verdict(report))
            .chain(report.skipped.iter().map(|what| format!("skipped: {what}")))
            .chain(outline::stand_ins(report))
            .chain(outline::idle_waivers(report))
            .chain(provenance.map(|(name, value)| format!("{name}: {value}")));
        messages.extend(notes.map(|text| Message::new(Severity::Info, text)));
        Self::on_run(messages)
    }

    fn on_run(messages: Vec<Message<'r>>) -> Self {
        let gravest = messages.iter().map(|message| message.severity).max();
        let fault = gravest.filter(|severity| *severity > Severity::Info);
        Self {
            id: RUN,
            title: "The package was checked in full, and nothing is waived",
            layer: RUN,
            severity: fault.unwrap_or(Severity::Warning),
            state: fault.map_or(State::Passed, |_| State::Failed),
            is_checked_in_full: fault.is_none(),
            messages,
        }
    }
}

impl<'r> Message<'r> {
    fn new(severity: Severity, text: String) -> Self {
        Self {
            severity,
            text,
            finding: None,
        }
    }

    /// Callers take the verdict from the report, so what fails the run is an error there.
    fn of_finding(finding: &'r Finding, fail_on: FailOn) -> Self {
        let message = match &finding.waived {
            Some(reason) => {
                let text = format!(
                    "{} (waived {}: {reason})",
                    finding.message, finding.severity
                );
                Self::new(Severity::Info, text)
            }
            None if finding.severity >= fail_on.severity => {
                Self::new(Severity::Error, finding.message.clone())
            }
            None => Self::new(finding.severity, finding.message.clone()),
        };
        Self {
            finding: Some(finding),
            ..message
        }
    }
}
