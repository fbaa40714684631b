//! Sums up the JSON lines of any number of runs. The JSON summary is these types, serialised.

mod html;
mod line;
mod tally;
mod text;

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

pub(crate) use self::html::write_html;
pub(crate) use self::tally::Tally;
pub(crate) use self::text::write_text;
use crate::engine::report::{Severity, WaiverResult};

#[derive(Debug, Default, Serialize)]
pub(crate) struct Summary {
    format: u32,
    pub packages: u64,
    /// With those that are `incomplete`, or valid `with_waivers`.
    valid: u64,
    invalid: u64,
    /// Paths that gave no report.
    unchecked: u64,
    /// Of the valid ones.
    incomplete: u64,
    /// Of the valid ones.
    with_waivers: u64,
    /// How many packages each was used for.
    profiles: BTreeMap<String, u64>,
    /// The commonest first.
    faults: Vec<CommonFault>,
    /// The invalid and the unchecked, in the order of the input.
    refused: Vec<Refusal>,
    idle_waivers: Vec<WaiverResult>,
    /// What the summary leaves out.
    pub unread: Vec<Unread>,
}

/// A rule that gave errors or warnings which are not waived.
#[derive(Debug, Serialize)]
struct CommonFault {
    rule: String,
    title: String,
    /// Of its gravest finding in each of the packages.
    severity: Severity,
    packages: u64,
    findings: u64,
    example: Example,
}

#[derive(Debug, Serialize)]
struct Example {
    path: String,
    file: String,
    message: String,
}

#[derive(Debug, Serialize)]
struct Refusal {
    path: String,
    /// The rules that gave errors.
    rules: Vec<String>,
    /// Why there is no report.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Unread {
    file: String,
    line: Option<u64>,
    error: String,
}

impl Summary {
    /// Each with its count and its class in HTML. A package counts under one of them only.
    fn verdicts(&self) -> [(&'static str, u64, &'static str); 4] {
        [
            ("valid", self.valid - self.incomplete, "valid"),
            ("valid as far as checked", self.incomplete, "partial"),
            ("not valid", self.invalid, "invalid"),
            ("could not be checked", self.unchecked, "disabled"),
        ]
    }
}

impl Refusal {
    fn cause(&self) -> String {
        self.error.clone().unwrap_or_else(|| self.rules.join(", "))
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(formatter, "{}{line}: {}", self.file, self.error)
    }
}
