//! `arkrule profiles`

use std::path::Path;

use clap::{ArgAction, Args};

use super::options::LocalOptions;
use super::show::Show;
use super::{Failure, Status, wildcards};
use crate::authoring::workbench::{ProfileCopy, Tree};
use crate::language::compile::outline;

#[derive(Args)]
pub(super) struct Arguments {
    /// Show only these profiles and what they inherit [default: all]
    #[arg(value_name = "NAME|FILE")]
    profiles: Vec<String>,
    /// Copy a built-in profile with its tests to a new folder, whose name it takes
    #[arg(
        long,
        num_args = 2,
        value_names = ["NAME", "DIR"],
        conflicts_with_all = ["profiles", "folders"],
        action = ArgAction::Set
    )]
    copy: Vec<String>,
    #[command(flatten)]
    local: LocalOptions,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if let [name, folder] = &arguments.copy[..] {
        arguments
            .show
            .print(&ProfileCopy::new(name, Path::new(folder))?)?;
        return Ok(Status::Clean);
    }
    let profiles = wildcards::expand_names(&arguments.profiles);
    let layers = outline(&profiles, &arguments.local.compile_options())?;
    arguments.show.print(&Tree::new(&layers))?;
    Ok(Status::Clean)
}
