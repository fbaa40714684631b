//! `arkrule man`

use std::io::{self, Write};

use clap::{Args, Command, CommandFactory};
use clap_mangen::Man;

use super::{Failure, Status};

const EXIT_STATUS: &str = ".SH \"EXIT STATUS\"
.TP
0
All is well.
.TP
1
Faults were found.
.TP
2
The command, or a part of a batch, could not run.
";

#[derive(Args)]
pub(super) struct Arguments {}

/// One page for all commands, so that there is one file to install.
pub(super) fn run(_: &Arguments) -> Result<Status, Failure> {
    let mut command = super::Arguments::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone());
    let mut page = Vec::new();
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        section(&man, &mut page)?;
    }
    command
        .get_subcommands()
        .try_for_each(|command| section_of(command, &mut page))?;
    page.extend(EXIT_STATUS.as_bytes());
    io::stdout().write_all(&page)?;
    Ok(Status::Clean)
}

/// The sections of a command's own page become the subsections of one.
fn section_of(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command.clone());
    let mut own = Vec::new();
    for section in [
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&man, &mut own)?;
    }
    writeln!(
        page,
        ".SH \"ARKRULE {}\"",
        command.get_name().to_uppercase()
    )?;
    page.write_all(
        String::from_utf8_lossy(&own)
            .replace("\n.SH ", "\n.SS ")
            .as_bytes(),
    )
}
