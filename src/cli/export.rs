//! `arkrule export`

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::failure::{tell, tell_warnings};
use super::options::ProfileOptions;
use super::output::Output;
use super::{Failure, Status};
use crate::authoring::schematron::{Export, schematron};
use crate::base::limits::Limits;
use crate::base::wording::counted;
use crate::language::compile::{CompileOptions, Profile};

#[derive(Args)]
#[command(mut_arg("profiles", |profiles| profiles.required(true)))]
pub(super) struct Arguments {
    #[command(flatten)]
    profile: ProfileOptions,
    /// The language to write
    #[arg(long, value_enum, default_value = "schematron")]
    format: Language,
    /// Write to this file, which is replaced only when the export is whole
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    /// ISO Schematron with XPath 3.0
    Schematron,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = CompileOptions {
        plain_evaluation: true,
        ..arguments.profile.compile_options(&Limits::default())
    };
    let profile = Profile::load(&arguments.profile.profiles, &options)?;
    tell_warnings(&profile);
    let Export {
        schema,
        whole,
        in_part,
        left_out,
    } = match arguments.format {
        Language::Schematron => schematron(&profile),
    };
    let mut output = Output::open(arguments.output.as_deref(), profile.local_files())?;
    schema.write_to(&mut output)?;
    output.commit()?;
    let whole = counted(whole as u64, "rule");
    let hint = if in_part + left_out > 0 {
        "; the schema's `left-out` paragraphs say what and why"
    } else {
        ""
    };
    tell(&format!(
        "exported {whole} whole and {in_part} in part, and left out {left_out}{hint}"
    ));
    Ok(Status::Clean)
}
