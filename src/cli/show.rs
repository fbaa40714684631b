//! How the commands for rule authors print a result.

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::authoring::workbench::Text;
use crate::render::write_json;

#[derive(Args)]
pub(super) struct Show {
    /// The form of the output
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

impl Show {
    pub fn print(&self, result: &(impl Serialize + Text)) -> io::Result<()> {
        match self.format {
            Format::Text => print(|out| result.write_text(out)),
            Format::Json => print_json(result),
        }
    }
}

pub(super) fn print_json(result: &impl Serialize) -> io::Result<()> {
    print(|out| write_json(result, out).and_then(|()| writeln!(out)))
}

/// Writes to standard output, with colours only if that is a terminal.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = io::BufWriter::new(anstream::stdout());
    write(&mut out)?;
    out.flush()
}
