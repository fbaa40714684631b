//! The options of `arkrule check`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum, ValueHint};

use crate::cli::limits::LimitOptions;
use crate::cli::options::ProfileOptions;
use crate::engine::check::{CheckOptions, Checker, CheckerBuilder};
use crate::engine::report::Severity;
use crate::render::{FailOn, Format};

const MOST_JOBS: u64 = 1024;

/// Check packages or SIARD files against a profile, which is detected unless you name one
#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// A package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file; for a
    /// Schematron schema, also any XML file
    #[arg(required_unless_present = "files_from", value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Also check the paths in this file, one on each line; `-` is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) files_from: Option<PathBuf>,
    /// How many threads work, and how many packages are checked side by side [default: the number
    /// of cores]
    #[arg(
        long,
        short,
        value_name = "N",
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_JOBS)
    )]
    pub(super) jobs: Option<usize>,
    #[command(flatten)]
    profile: ProfileOptions,
    /// A folder of XSDs to use before those that the package carries
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub(super) schemas: Option<PathBuf>,
    /// For a bare SIARD file, the folder that its external LOBs must be in, if not the file's own
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub(super) lob_root: Option<PathBuf>,

    /// Run these rules alone; commas separate IDs, and `*` stands for any part of one
    #[arg(
        long,
        value_name = "ID",
        value_delimiter = ',',
        help_heading = "Verdict"
    )]
    only: Vec<String>,
    /// Leave out these rules
    #[arg(
        long,
        value_name = "ID",
        value_delimiter = ',',
        help_heading = "Verdict"
    )]
    skip: Vec<String>,
    /// Leave out checksums and table data
    #[arg(long, help_heading = "Verdict")]
    quick: bool,
    /// A YAML file of findings to accept, each with its reason
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Verdict")]
    pub(super) waivers: Vec<PathBuf>,
    /// What gives exit code 1 besides an error; commas join a severity and `incomplete`
    #[arg(
        long,
        value_enum,
        value_name = "WHAT",
        value_delimiter = ',',
        default_value = "error",
        help_heading = "Verdict"
    )]
    fail_on: Vec<FailOnValue>,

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
    /// How many findings to list for each rule and file
    #[arg(
        long,
        value_name = "N",
        default_value_t = CheckOptions::default().max_findings,
        help_heading = "Report"
    )]
    max_findings: usize,
    /// Show on standard error which stages and rules took the time
    #[arg(long, help_heading = "Report")]
    pub(super) timings: bool,

    #[command(flatten)]
    limits: LimitOptions,
}

impl Arguments {
    pub(super) fn checker(&self) -> CheckerBuilder {
        let mut builder = Checker::builder()
            .quick(self.quick)
            .max_findings(self.max_findings)
            .contents(self.format == Format::Html)
            .limits(self.limits.limits());
        for profile in &self.profile.profiles {
            builder = builder.profile(profile);
        }
        for layer in &self.profile.layers.added {
            builder = builder.with(layer);
        }
        for folder in &self.profile.layers.local.folders {
            builder = builder.profile_dir(folder);
        }
        if let Some(phase) = &self.profile.layers.phase {
            builder = builder.phase(phase);
        }
        for (name, value) in &self.profile.settings {
            builder = builder.set(name, value);
        }
        for id in &self.only {
            builder = builder.only(id);
        }
        for id in &self.skip {
            builder = builder.skip(id);
        }
        for file in &self.waivers {
            builder = builder.waivers(file);
        }
        if let Some(folder) = &self.schemas {
            builder = builder.schemas(folder);
        }
        if let Some(folder) = &self.lob_root {
            builder = builder.lob_root(folder);
        }
        builder
    }

    pub(super) fn fail_on(&self) -> FailOn {
        let severities = self.fail_on.iter().filter_map(|value| value.severity());
        FailOn {
            severity: severities.min().unwrap_or(Severity::Error),
            incomplete: self.fail_on.contains(&FailOnValue::Incomplete),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FailOnValue {
    Error,
    Warning,
    Info,
    Incomplete,
}

impl FailOnValue {
    fn severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Info => Some(Severity::Info),
            Self::Incomplete => None,
        }
    }
}
