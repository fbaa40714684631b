//! `arkrule summary`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::output::Output;
use super::{Failure, Status, input, wildcards};
use crate::base::wording::error_text;
use crate::render::summary::{Tally, write_html, write_text};
use crate::render::write_json;

#[derive(Args)]
pub(super) struct Arguments {
    /// What `check --format json` wrote; `-` is standard input, which is also the default
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The form of the summary
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write the summary to this file, which is replaced only when the summary is whole
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// How many faults and packages the text lists; the other forms list all
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Html,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if arguments.files.is_empty() && io::stdin().is_terminal() {
        return Err(Failure::Other(
            "name the files that `check --format json` wrote, or pipe them in".to_owned(),
        ));
    }
    let files = if arguments.files.is_empty() {
        &vec![PathBuf::from("-")]
    } else {
        &wildcards::expand(&arguments.files)
    };
    let mut output = Output::open(
        arguments.output.as_deref(),
        files.iter().filter(|file| !input::is_standard(file)),
    )?;
    let mut tally = Tally::default();
    for file in files {
        let name = input::name(file);
        let read = input::open(file).and_then(|lines| tally.read(&name, lines));
        read.map_err(|error| {
            Failure::Other(format!("cannot read `{name}`: {}", error_text(&error)))
        })?;
    }
    let summary = tally.finish();
    let mut status = Status::Clean;
    for unread in &summary.unread {
        status = Failure::Other(unread.to_string()).report();
    }
    if summary.packages == 0 {
        return Ok(status);
    }
    match arguments.format {
        Format::Text => write_text(&summary, arguments.top, &mut output)?,
        Format::Html => write_html(&summary, &mut output)?,
        Format::Json => write_json(&summary, &mut output).and_then(|()| writeln!(output))?,
    }
    output.commit()?;
    Ok(status)
}
