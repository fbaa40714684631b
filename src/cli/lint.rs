//! `arkrule lint`

use std::path::PathBuf;

use clap::Args;

use super::options::LocalOptions;
use super::show::Show;
use super::{Failure, Status, wildcards};
use crate::authoring::workbench::Lint;

#[derive(Args)]
pub(super) struct Arguments {
    /// A built-in profile, a .rules file or a folder of them. What one of several uses counts as
    /// used
    #[arg(required = true, value_name = "PROFILE|DIR")]
    profiles: Vec<String>,
    /// A suite or a folder of them, besides those beside the profile and in its `tests` folder
    #[arg(long, value_name = "SUITE|DIR")]
    tests: Vec<PathBuf>,
    #[command(flatten)]
    local: LocalOptions,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = arguments.local.compile_options();
    let lint = Lint::new(
        &wildcards::expand_names(&arguments.profiles),
        &arguments.tests,
        &options,
    )?;
    arguments.show.print(&lint)?;
    Ok(if lint.warnings.is_empty() {
        Status::Clean
    } else {
        Status::Faults
    })
}
