//! `arkrule eval`

use crate::engine::check::open_for;
use std::path::PathBuf;

use clap::Args;

use super::failure::{naming_flag, tell};
use super::options::{PackageOptions, ProfileOptions};
use super::show::Show;
use super::{Failure, Status};
use crate::authoring::workbench::Evaluation;
use crate::engine::check::{CheckError, unless_machine_failed, with_environment};

#[derive(Args)]
pub(super) struct Arguments {
    /// It may use the values, functions and prefixes of the profile, which is detected unless you
    /// name one
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// A package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file
    package: PathBuf,
    /// The documents to evaluate it on, each from its root
    #[arg(long = "in", value_name = "KIND", default_value = "mets")]
    kind: String,
    #[command(flatten)]
    profile: ProfileOptions,
    #[command(flatten)]
    show: Show,
    /// How many nodes or strings to list for each document
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_items: usize,
    #[command(flatten)]
    reading: PackageOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = arguments.reading.check_options()?;
    let profiles = arguments.profile.given_or_detected(&options.limits)?;
    let package = open_for(&arguments.package, profiles.given(), &options.limits)
        .map_err(CheckError::from)?;
    let evaluation = with_environment(
        &package,
        &options,
        |environment| -> Result<Evaluation, Failure> {
            let (profile, _) = profiles.choose(environment)?;
            let compiling = arguments.profile.compile_options(&options.limits);
            let query = profile
                .query_in(&arguments.expression, Some(&arguments.kind), &compiling)
                .map_err(|error| {
                    for found in &error.diagnostics {
                        tell(&found.render_as(naming_flag(&found.problem), true));
                    }
                    Failure::Other("the expression does not compile".to_owned())
                })?;
            for warning in &query.warnings {
                tell(&warning.render(true));
            }
            Ok(Evaluation::new(
                profile,
                &query,
                arguments.max_items,
                environment,
            )?)
        },
    );
    unless_machine_failed(&package, &arguments.package.to_string_lossy())?;
    let evaluation = evaluation?;
    arguments.show.print(&evaluation)?;
    Ok(if evaluation.is_complete() {
        Status::Clean
    } else {
        Status::Incomplete
    })
}
