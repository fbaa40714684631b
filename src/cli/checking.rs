//! The options that `check` and `validate` share.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum, ValueHint};

use super::limits::LimitOptions;
use super::options::ProfileOptions;
use crate::engine::check::{CheckOptions, Checker, CheckerBuilder};
use crate::engine::report::Severity;
use crate::render::FailOn;

const MOST_JOBS: u64 = 1024;

#[derive(Args)]
pub(super) struct CheckingOptions {
    /// How many threads work, and how many packages are checked side by side [default: the number
    /// of cores]
    #[arg(
        long,
        short,
        value_name = "N",
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_JOBS)
    )]
    pub jobs: Option<usize>,
    #[command(flatten)]
    profile: ProfileOptions,
    /// A folder of XSDs to use before those that the package carries
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    schemas: Option<PathBuf>,
    /// For a bare SIARD file, the folder that its external LOBs must be in, if not the file's own
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    lob_root: Option<PathBuf>,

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
    waivers: Vec<PathBuf>,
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

    /// How many findings to list for each rule and file
    #[arg(
        long,
        value_name = "N",
        default_value_t = CheckOptions::default().max_findings,
        help_heading = "Report"
    )]
    max_findings: usize,

    #[command(flatten)]
    limits: LimitOptions,
}

impl CheckingOptions {
    pub fn checker(&self) -> CheckerBuilder {
        let mut builder = Checker::builder()
            .quick(self.quick)
            .max_findings(self.max_findings)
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

    /// What the run reads besides its packages.
    pub fn inputs(&self, checker: &Checker) -> Vec<PathBuf> {
        let named = self
            .waivers
            .iter()
            .chain(&self.schemas)
            .chain(&self.lob_root);
        named
            .cloned()
            .chain(checker.profiles.local_files())
            .collect()
    }

    pub fn fail_on(&self) -> FailOn {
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
