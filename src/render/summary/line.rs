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

impl<'t> Line<'t> {
    pub fn parse(text: &'t [u8]) -> Result<Self, String> {
        let error = match serde_json::from_slice::<Report<'t>>(text) {
            Ok(report) => return known(report.format).map(|()| Self::Report(report)),
            Err(error) => error,
        };
        if let Ok(Versioned { format }) = serde_json::from_slice(text) {
            known(format)?;
        }
        serde_json::from_slice(text)
            .map(Self::Unchecked)
            .map_err(|_| {
                if error.is_eof() {
                    return "the line is cut off, expected a whole report".to_owned();
                }
                // The line that serde names is always the first.
                let cause = error
                    .to_string()
                    .replace(" at line 1 column ", " at column ");
                format!("the line is not a report of `check --format json`: {cause}")
            })
    }
}

fn known(format: u32) -> Result<(), String> {
    if format == FORMAT {
        Ok(())
    } else {
        Err(format!("the report has format {format}, expected {FORMAT}"))
    }
}
