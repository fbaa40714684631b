//! `arkrule rules`

use clap::{Args, ValueEnum};

use super::failure::tell_warnings;
use super::options::LayerOptions;
use super::show::{print, print_json};
use super::{Failure, Status};
use crate::authoring::workbench::{RuleList, Text, write_markdown};
use crate::language::compile::Profile;

#[derive(Args)]
pub(super) struct Arguments {
    /// A built-in profile or a .rules file; several are merged
    #[arg(
        long = "profile",
        short = 'p',
        required = true,
        value_name = "NAME|FILE"
    )]
    profiles: Vec<String>,
    #[command(flatten)]
    layers: LayerOptions,
    /// The form of the list
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let profile = Profile::load(&arguments.profiles, &arguments.layers.compile_options())?;
    tell_warnings(&profile);
    match arguments.format {
        Format::Text => print(|out| RuleList::new(&profile).write_text(out))?,
        Format::Json => print_json(&RuleList::new(&profile))?,
        Format::Markdown => print(|out| write_markdown(&profile, out))?,
    }
    Ok(Status::Clean)
}
