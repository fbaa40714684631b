//! The shape that commons-ip writes for eark-validator: messages in three parts, each with a status.

use serde::Serialize;
use serde_json::{Value, json};

use super::requirement::{Listing, Message, RUN, Requirement, State};
use super::specification::known_name;
use crate::engine::report::Severity;
use crate::render::outline;

/// The layer that states what the XSD of METS does, and applies the XSDs at hand.
const SCHEMA_LAYER: &str = "mets";

#[derive(Serialize)]
pub(super) struct Document<'l> {
    package: Value,
    uid: String,
    structure: Part<'l>,
    metadata: Metadata<'l>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Metadata<'l> {
    schema_results: Part<'l>,
    schematron_results: Part<'l>,
}

#[derive(Serialize)]
struct Part<'l> {
    status: &'static str,
    messages: Vec<Entry<'l>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'l> {
    rule_id: &'l str,
    location: String,
    message: &'l str,
    severity: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Structure,
    Schema,
    Requirements,
}

/// `number` tells the documents of one run apart.
pub(super) fn document<'l>(listing: &'l Listing<'_>, number: u64) -> Document<'l> {
    let mut known = listing
        .specifications
        .iter()
        .filter(|one| one.known_as.is_some());
    let version = known.clone().next().map_or("", |common| &common.id);
    let package_type = known
        .next_back()
        .and_then(|one| one.known_as)
        .unwrap_or_default();
    let name = listing.name;
    Document {
        // commons-ip leaves the checksum empty too, for a folder.
        package: json!({
            "details": {"name": name, "checksums": [{"algorithm": "SHA1", "value": ""}]},
            "profile": {"type": package_type, "name": name, "version": version},
            "representations": {"name": name},
        }),
        uid: outline::uuid(listing.path, number),
        structure: part(listing, Subject::Structure),
        metadata: Metadata {
            schema_results: part(listing, Subject::Schema),
            schematron_results: part(listing, Subject::Requirements),
        },
    }
}

fn part<'l>(listing: &'l Listing<'_>, subject: Subject) -> Part<'l> {
    let mut messages = Vec::new();
    let mut has_error = false;
    for requirement in listing
        .requirements
        .iter()
        .filter(|one| one.state != State::Idle)
    {
        for message in &requirement.messages {
            if subject_of(listing, requirement, message) == subject {
                has_error |= message.severity == Severity::Error;
                messages.push(entry(requirement, message));
            }
        }
    }
    let status = match (subject, has_error) {
        (Subject::Structure, true) => "NotWellFormed",
        (_, true) => "NOTVALID",
        // Readers take `Unknown` for invalid, so it must not decide the verdict.
        _ if !listing.is_valid() && is_in_doubt(listing, subject) => "Unknown",
        (Subject::Structure, false) => "WellFormed",
        (_, false) => "VALID",
    };
    Part { status, messages }
}

fn is_in_doubt(listing: &Listing<'_>, subject: Subject) -> bool {
    let mut rules = listing.requirements.iter().filter(|one| one.layer != RUN);
    !listing.has_verdict()
        || rules.any(|rule| !rule.is_checked_in_full && subject_of_layer(rule.layer) == subject)
}

/// A finding of the package's specifications that has no line is about files and folders.
fn subject_of(
    listing: &Listing<'_>,
    requirement: &Requirement<'_>,
    message: &Message<'_>,
) -> Subject {
    let is_on_package =
        requirement.layer == SCHEMA_LAYER || known_name(requirement.layer).is_some();
    match message.finding {
        None if !listing.has_verdict() => Subject::Structure,
        Some(finding) if is_on_package && finding.line.is_none() => Subject::Structure,
        _ => subject_of_layer(requirement.layer),
    }
}

fn subject_of_layer(layer: &str) -> Subject {
    if layer == SCHEMA_LAYER {
        Subject::Schema
    } else {
        Subject::Requirements
    }
}

fn entry<'l>(requirement: &'l Requirement<'_>, message: &'l Message<'_>) -> Entry<'l> {
    Entry {
        rule_id: requirement.id,
        location: message.finding.map(outline::place).unwrap_or_default(),
        message: &message.text,
        severity: match message.severity {
            Severity::Error => "Error",
            Severity::Warning => "Warn",
            Severity::Info => "Info",
        },
    }
}
