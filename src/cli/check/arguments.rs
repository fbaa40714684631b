//! The options of `arkrule check`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::cli::checking::CheckingOptions;
use crate::render::Format;

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// A package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file; for a
    /// Schematron schema, also any XML file
    #[arg(required_unless_present = "files_from", value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Also check the paths in this file, one on each line; `-` is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) files_from: Option<PathBuf>,
    #[command(flatten)]
    pub(super) checking: CheckingOptions,

    /// The form of the report
    #[arg(long, value_enum, default_value = "text", help_heading = "Report")]
    pub(super) format: Format,
    /// Write the report to this file, which is replaced only when the report is whole
    #[arg(
        long,
        short,
        value_name = "FILE",
        value_hint = ValueHint::FilePath,
        help_heading = "Report"
    )]
    pub(super) output: Option<PathBuf>,
    /// In the text report, show every listed finding and what each manual check is about
    #[arg(long, short, help_heading = "Report")]
    pub(super) verbose: bool,
    /// Show on standard error which stages and rules took the time
    #[arg(long, help_heading = "Report")]
    pub(super) timings: bool,
}
