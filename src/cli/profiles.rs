//! `arkrule profiles`

use std::path::Path;

use clap::{ArgAction, Args};

use super::show::Show;
use super::{Failure, Status};
use crate::authoring::workbench::{ProfileCopy, Tree};
use crate::base::limits::Limits;
use crate::language::compile::{built_in_names, outline};

/// Show which profile extends which, or copy a built-in one out for editing
#[derive(Args)]
pub(super) struct Arguments {
    /// Show only these profiles and what they inherit [default: all built-in ones]
    #[arg(value_name = "NAME|FILE")]
    profiles: Vec<String>,
    /// Copy a built-in profile with its tests to a new folder, whose name it takes
    #[arg(
        long,
        num_args = 2,
        value_names = ["NAME", "DIR"],
        conflicts_with = "profiles",
        action = ArgAction::Set
    )]
    copy: Vec<String>,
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
    let names = if arguments.profiles.is_empty() {
        built_in_names()
    } else {
        arguments.profiles.clone()
    };
    arguments
        .show
        .print(&Tree::new(&outline(&names, &Limits::default())?))?;
    Ok(Status::Clean)
}
