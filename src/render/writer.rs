//! The formats, and the writer that makes one document of any number of reports.

use std::fmt;
use std::io::{self, Write};

use super::commons_ip::{CommonsIp, Shape};
use super::{FailOn, html, json, junit, premis, sarif, svrl, text};
use crate::engine::report::Report;

/// The forms of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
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
    /// The JSON of commons-ip, one line for each package
    CommonsIp,
    /// The JSON that commons-ip writes for eark-validator, one line for each package
    EarkValidator,
}

impl Format {
    /// Each format, with the name that `--format` has for it.
    const NAMED: &[(Self, &str)] = &[
        (Self::Text, "text"),
        (Self::Json, "json"),
        (Self::Html, "html"),
        (Self::Svrl, "svrl"),
        (Self::Sarif, "sarif"),
        (Self::Junit, "junit"),
        (Self::Premis, "premis"),
        (Self::CommonsIp, "commons-ip"),
        (Self::EarkValidator, "eark-validator"),
    ];

    /// The names of all formats, as `--format` takes them.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::NAMED.iter().map(|(_, name)| *name)
    }

    /// The format with one of those names.
    pub fn from_name(name: &str) -> Option<Self> {
        let named = Self::NAMED.iter().find(|(_, own)| *own == name);
        named.map(|(format, _)| *format)
    }
}

/// The options of a [`Writer`]. Change the fields of `WriterOptions::default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct WriterOptions {
    /// Whether the text format shows every listed finding and what each manual check is about.
    pub verbose: bool,
    /// Whether the text format has a terminal's codes for colours.
    pub colour: bool,
    /// Which JUnit cases fail, and which reports are invalid in the shapes of commons-ip.
    pub fail_on: FailOn,
}

/// What a format does at each step of a run.
pub(crate) trait Layout: Send {
    fn report(&mut self, report: &Report, output: &mut dyn Write) -> io::Result<()>;

    /// A format that is one document must not look clean when a path gave no report.
    fn failure(&mut self, _path: &str, _cause: &str, _output: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, _output: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

/// Makes one document of any number of reports, and keeps none of them. The document is whole only
/// after [`finish`](Self::finish).
///
/// Each method fails if the output, or a temporary file for a large document, cannot be written.
pub struct Writer<W> {
    layout: Box<dyn Layout>,
    output: W,
}

impl<W: Write> Writer<W> {
    /// It writes in small pieces, so a file should have a buffer.
    pub fn new(format: Format, options: WriterOptions, output: W) -> Self {
        let layout: Box<dyn Layout> = match format {
            Format::Text => Box::new(text::Text {
                is_full: options.verbose,
                has_colour: options.colour,
            }),
            Format::Json => Box::new(json::Json),
            Format::Html => Box::<html::Html>::default(),
            Format::Svrl => Box::<svrl::Svrl>::default(),
            Format::Sarif => Box::<sarif::Sarif>::default(),
            Format::Junit => Box::new(junit::Junit::new(options.fail_on)),
            Format::Premis => Box::<premis::Premis>::default(),
            Format::CommonsIp => Box::new(CommonsIp::new(Shape::CommonsIp, options.fail_on)),
            Format::EarkValidator => {
                Box::new(CommonsIp::new(Shape::EarkValidator, options.fail_on))
            }
        };
        Self { layout, output }
    }

    /// Adds a report. One that was read from JSON has neither excerpts nor contents to show.
    pub fn report(&mut self, report: &Report) -> io::Result<()> {
        self.layout.report(report, &mut self.output)?;
        self.output.flush()
    }

    /// Records that a path could not be checked. Telling the user is left to the caller.
    pub fn failure(&mut self, path: &str, cause: &str) -> io::Result<()> {
        self.layout.failure(path, cause, &mut self.output)?;
        self.output.flush()
    }

    /// Ends the document, and hands the output back.
    pub fn finish(mut self) -> io::Result<W> {
        self.layout.finish(&mut self.output)?;
        self.output.flush()?;
        Ok(self.output)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Writer").finish_non_exhaustive()
    }
}

#[cfg(test)]
#[cfg(feature = "cli")]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn the_library_names_every_format_as_the_command_does() {
        for format in Format::value_variants() {
            let value = format.to_possible_value().unwrap();
            assert_eq!(Format::from_name(value.get_name()), Some(*format));
        }
        assert_eq!(Format::names().count(), Format::value_variants().len());
    }
}
