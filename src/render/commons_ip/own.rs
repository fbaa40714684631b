//! commons-ip's own shape: every requirement with its outcome, and a summary that counts them.

use chrono::SecondsFormat;
use serde::Serialize;

use super::requirement::{Listing, Requirement, State};
use super::specification::{Specification, known_name};
use crate::base::platform;
use crate::engine::report::Severity;
use crate::render::outline;

#[derive(Serialize)]
pub(super) struct Document<'l> {
    header: Header<'l>,
    validation: Vec<Entry<'l>>,
    summary: Summary,
}

#[derive(Serialize)]
struct Header<'l> {
    title: &'static str,
    specifications: &'l [Specification],
    version_commons_ip: &'static str,
    date: String,
    path: &'l str,
}

#[derive(Serialize)]
struct Entry<'l> {
    specification: &'l str,
    id: &'l str,
    name: &'l str,
    location: String,
    description: &'l str,
    cardinality: &'static str,
    level: &'static str,
    testing: Testing,
}

#[derive(Serialize)]
struct Testing {
    outcome: &'static str,
    issues: Vec<String>,
    warnings: Vec<String>,
    notes: Vec<String>,
}

/// It counts requirements, each once.
#[derive(Default, Serialize)]
struct Summary {
    success: usize,
    warnings: usize,
    errors: usize,
    skipped: usize,
    notes: usize,
    result: &'static str,
}

pub(super) fn document<'l>(listing: &'l Listing<'_>) -> Document<'l> {
    let requirements = listing.requirements.iter();
    Document {
        header: Header {
            title: "Validation Report by arkrule",
            specifications: &listing.specifications,
            version_commons_ip: concat!("arkrule ", env!("CARGO_PKG_VERSION")),
            date: platform::now().to_rfc3339_opts(SecondsFormat::Millis, true),
            path: listing.path,
        },
        validation: requirements
            .map(|one| entry(one, &listing.specifications))
            .collect(),
        summary: summary(listing),
    }
}

fn entry<'l>(requirement: &'l Requirement<'_>, specifications: &'l [Specification]) -> Entry<'l> {
    let known = known_name(requirement.layer);
    let specification = specifications
        .iter()
        .find(|one| known.is_some() && one.known_as == known);
    let first_finding = requirement.messages.first().and_then(|first| first.finding);
    Entry {
        specification: specification.map_or(requirement.layer, |one| &one.id),
        id: requirement.id,
        name: requirement.title,
        location: first_finding
            .and_then(|finding| finding.xpath.clone())
            .unwrap_or_default(),
        description: requirement.title,
        cardinality: "",
        level: match requirement.severity {
            Severity::Error => "MUST",
            Severity::Warning => "SHOULD",
            Severity::Info => "MAY",
        },
        testing: Testing {
            outcome: match requirement.state {
                State::Failed if requirement.severity > Severity::Info => "FAILED",
                // commons-ip never fails a MAY.
                State::Failed | State::Passed => "PASSED",
                State::Open | State::Idle => "SKIPPED",
            },
            issues: texts(requirement, Severity::Error),
            warnings: texts(requirement, Severity::Warning),
            notes: texts(requirement, Severity::Info),
        },
    }
}

fn texts(requirement: &Requirement<'_>, severity: Severity) -> Vec<String> {
    let messages = requirement.messages.iter();
    messages
        .filter(|message| message.severity == severity)
        .map(|message| match message.finding {
            Some(finding) => format!("{}: {}", outline::place(finding), message.text),
            None => message.text.clone(),
        })
        .collect()
}

fn summary(listing: &Listing<'_>) -> Summary {
    let mut summary = Summary {
        result: if listing.is_valid() {
            "VALID"
        } else {
            "INVALID"
        },
        ..Summary::default()
    };
    for requirement in &listing.requirements {
        let count = match (requirement.state, requirement.severity) {
            (State::Passed, _) => &mut summary.success,
            (State::Open | State::Idle, _) => &mut summary.skipped,
            (State::Failed, Severity::Error) => &mut summary.errors,
            (State::Failed, Severity::Warning) => &mut summary.warnings,
            (State::Failed, Severity::Info) => &mut summary.notes,
        };
        *count += 1;
    }
    summary
}
