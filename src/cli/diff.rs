//! `arkrule diff`

use std::path::PathBuf;

use clap::Args;

use super::options::PackageOptions;
use super::show::Show;
use super::{Failure, Status};
use crate::authoring::workbench::{FindingsDiff, RulesDiff};
use crate::engine::check::{CheckError, CheckOptions, check_package};
use crate::language::compile::{CompileOptions, Profile};
use crate::read::package::Package;

/// Show how two profiles differ: in their rules, or in what they find in packages
#[derive(Args)]
pub(super) struct Arguments {
    /// A built-in profile or a .rules file
    old: String,
    /// The profile to compare it with
    new: String,
    /// Compare the findings and verdicts on these packages instead of the rules
    #[arg(value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    #[command(flatten)]
    show: Show,
    /// How many findings of each rule and file to compare one by one; the rest are compared by
    /// their number
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_findings: usize,
    #[command(flatten)]
    reading: PackageOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let limits = arguments.reading.limits.limits();
    let plain_evaluation = arguments.packages.is_empty();
    let compiling = CompileOptions {
        limits,
        plain_evaluation,
        ..CompileOptions::default()
    };
    let old = Profile::load(&[&arguments.old], &compiling)?;
    let new = Profile::load(&[&arguments.new], &compiling)?;
    let verdict = |differs| {
        if differs {
            Status::Faults
        } else {
            Status::Clean
        }
    };
    if arguments.packages.is_empty() {
        let diff = RulesDiff::new(&old, &new);
        arguments.show.print(&diff)?;
        return Ok(verdict(diff.differs()));
    }
    let options = CheckOptions {
        max_findings: arguments.max_findings,
        ..arguments.reading.check_options()?
    };
    let mut diff = FindingsDiff::new(&old, &new);
    let mut status = Status::Clean;
    for path in &arguments.packages {
        let reports = Package::open(path, &options.limits)
            .map_err(CheckError::from)
            .and_then(|package| {
                Ok((
                    check_package(&package, &old, &options)?,
                    check_package(&package, &new, &options)?,
                ))
            });
        match reports {
            Ok((before, after)) => diff.add(path.to_string_lossy().into_owned(), before, after),
            Err(error) => status = Failure::from(error).report(),
        }
    }
    arguments.show.print(&diff)?;
    Ok(status.max(verdict(diff.differs())))
}
