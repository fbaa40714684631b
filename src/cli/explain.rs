//! `arkrule explain`

use clap::Args;

use super::options::LayerOptions;
use super::show::Show;
use super::{Failure, Status};
use crate::authoring::workbench::Explanation;
use crate::language::compile::Profile;

#[derive(Args)]
#[command(mut_arg("added", |added| added.requires("profiles")))]
pub(super) struct Arguments {
    /// The rule's ID
    id: String,
    /// A built-in profile or a .rules file; several are merged [default: the built-in profile that
    /// defines the rule]
    #[arg(long = "profile", short = 'p', value_name = "NAME|FILE")]
    profiles: Vec<String>,
    #[command(flatten)]
    layers: LayerOptions,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = arguments.layers.compile_options();
    let profiles = if arguments.profiles.is_empty() {
        Profile::all_known(&options)?
    } else {
        vec![Profile::load(&arguments.profiles, &options)?]
    };
    arguments
        .show
        .print(&Explanation::new(&arguments.id, &profiles)?)?;
    Ok(Status::Clean)
}
