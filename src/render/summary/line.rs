//! What a summary needs of one JSON line. Later versions may add fields and outcomes, so the rest
//! is not looked at.

use std::borrow::Cow;

use serde::Deserialize;

use crate::engine::report::{Counts, FORMAT, Severity, Unchecked, WaiverResult};

pub(super) enum Line<'t> {
    Report(Report<'t>),
    Unchecked(Unchecked),
}

#[derive(Deserialize)]
pub(super) struct Report<'t> {
    format: u32,
    pub path: String,
    pub profile: String,
    pub valid: bool,
    pub complete: bool,
    pub counts: Counts,
    #[serde(borrow)]
    pub findings: Vec<Finding<'t>>,
    #[serde(borrow)]
    pub rules: Vec<Rule<'t>>,
    #[serde(default)]
    pub waivers: Vec<WaiverResult>,
}

#[derive(Deserialize)]
pub(super) struct Finding<'t> {
    #[serde(borrow)]
    pub rule: Cow<'t, str>,
    pub severity: Severity,
    #[serde(borrow)]
    pub message: Cow<'t, str>,
    #[serde(borrow)]
    pub file: Cow<'t, str>,
    pub waived: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Rule<'t> {
    #[serde(borrow)]
    pub id: Cow<'t, str>,
    #[serde(borrow)]
    pub title: Cow<'t, str>,
    pub findings: u64,
    #[serde(default)]
    pub waived: u64,
}

#[derive(Deserialize)]
struct Versioned {
    format: u32,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum LineError {
    #[error("the line is cut off, expected a whole report")]
    CutOff,
    #[error("the line is not a report of `check --format json`: {}", without_line(.0))]
    NoReport(serde_json::Error),
    #[error("the report has format {0}, expected {FORMAT}")]
    UnknownFormat(u32),
}

/// The line that serde names is always the first.
fn without_line(error: &serde_json::Error) -> String {
    error
        .to_string()
        .replace(" at line 1 column ", " at column ")
}

impl<'t> Line<'t> {
    pub fn parse(text: &'t [u8]) -> Result<Self, LineError> {
        let error = match serde_json::from_slice::<Report<'t>>(text) {
            Ok(report) => return known(report.format).map(|()| Self::Report(report)),
            Err(error) => error,
        };
        if let Ok(Versioned { format }) = serde_json::from_slice(text) {
            known(format)?;
        }
        match serde_json::from_slice(text) {
            Ok(unchecked) => Ok(Self::Unchecked(unchecked)),
            Err(_) if error.is_eof() => Err(LineError::CutOff),
            Err(_) => Err(LineError::NoReport(error)),
        }
    }
}

fn known(format: u32) -> Result<(), LineError> {
    if format == FORMAT {
        Ok(())
    } else {
        Err(LineError::UnknownFormat(format))
    }
}
