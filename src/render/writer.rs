//! The formats, and the writer that makes one document of any number of reports.

use std::io::{self, Write};

use clap::ValueEnum;

use super::{FailOn, html, json, junit, premis, sarif, svrl, text};
use crate::engine::report::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For a terminal
    Text,
    /// One line of JSON for each package
    Json,
    /// One page for people, which works offline
    Html,
    /// The Schematron Validation Report Language
    Svrl,
    /// SARIF 2.1.0, for editors and code hosts
    Sarif,
    /// JUnit XML, for build servers
    Junit,
    /// A PREMIS 3 validation event, for the archive's record
    Premis,
}

/// What a format does at each step of a run.
pub(super) trait Layout: Send {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()>;

    /// A format that is one document must not look clean when a path gave no report.
    fn failure(&mut self, _path: &str, _cause: &str, _output: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, _output: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

/// Takes reports one after another and keeps none of them. The document is whole only after
/// `finish`.
pub(crate) struct Writer<W> {
    layout: Box<dyn Layout>,
    output: W,
}

impl<W: Write> Writer<W> {
    /// With `is_full`, the text format shows every listed finding and what each manual check is
    /// about. `fail_on` says which JUnit cases fail.
    pub fn new(format: Format, is_full: bool, fail_on: FailOn, output: W) -> Self {
        let layout: Box<dyn Layout> = match format {
            Format::Text => Box::new(text::Text { is_full }),
            Format::Json => Box::new(json::Json),
            Format::Html => Box::<html::Html>::default(),
            Format::Svrl => Box::<svrl::Svrl>::default(),
            Format::Sarif => Box::<sarif::Sarif>::default(),
            Format::Junit => Box::new(junit::Junit::new(fail_on)),
            Format::Premis => Box::<premis::Premis>::default(),
        };
        Self { layout, output }
    }

    pub fn report(&mut self, report: &Report) -> io::Result<()> {
        self.layout.report(report, &mut self.output)?;
        self.output.flush()
    }

    /// Records that a path could not be checked. Telling the user is left to the caller.
    pub fn failure(&mut self, path: &str, cause: &str) -> io::Result<()> {
        self.layout.failure(path, cause, &mut self.output)?;
        self.output.flush()
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.layout.finish(&mut self.output)?;
        self.output.flush()?;
        Ok(self.output)
    }
}
