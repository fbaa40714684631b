//! `arkrule profiles`

use clap::Args;

use super::show::Show;
use super::{Failure, Status};
use crate::compile::{built_in_names, outline};
use crate::limits::Limits;
use crate::workbench::Tree;

/// Show which profile extends which
#[derive(Args)]
pub(super) struct Arguments {
    /// Show only these profiles and what they inherit [default: all built-in ones]
    #[arg(value_name = "NAME|FILE")]
    profiles: Vec<String>,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let names = if arguments.profiles.is_empty() { built_in_names() } else { arguments.profiles.clone() };
    arguments.show.print(&Tree::new(&outline(&names, &Limits::default())?))?;
    Ok(Status::Clean)
}
