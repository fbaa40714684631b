//! `arkrule explain`

use clap::Args;

use super::show::Show;
use super::{Failure, Status};
use crate::authoring::workbench::Explanation;
use crate::language::compile::{CompileOptions, Profile};

/// Show one rule: its text, help and examples, and each layer that touched it
#[derive(Args)]
pub(super) struct Arguments {
    /// The rule's ID
    id: String,
    /// A built-in profile or a .rules file; several are merged [default: the built-in profile that
    /// defines the rule]
    #[arg(long = "profile", short = 'p', value_name = "NAME|FILE")]
    profiles: Vec<String>,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let profiles = if arguments.profiles.is_empty() {
        Profile::all_built_in()?
    } else {
        vec![Profile::load(
            &arguments.profiles,
            &CompileOptions::default(),
        )?]
    };
    arguments
        .show
        .print(&Explanation::new(&arguments.id, &profiles)?)?;
    Ok(Status::Clean)
}
