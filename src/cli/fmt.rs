//! `arkrule fmt`

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::show::Show;
use super::{Failure, Status, wildcards};
use crate::authoring::workbench::{Error, Reformatting, profile_files};

#[derive(Args)]
pub(super) struct Arguments {
    /// A .rules file or a folder of them; `-` alone formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing, and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut work = Reformatting::new(arguments.check);
    let mut status = Status::Clean;
    if arguments.paths == [Path::new("-")] {
        let name = Path::new("standard input");
        let mut bytes = Vec::new();
        io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|error| Error::file("read", name, &error))?;
        let (_, text) = work.add(name, bytes)?;
        if !arguments.check {
            // Past the terminal's filter, which would drop control characters from the profile's
            // strings.
            io::stdout().write_all(text.as_bytes())?;
            return Ok(status);
        }
    } else {
        let mut report = |error: Error| status = Failure::from(error).report();
        for path in &wildcards::expand(&arguments.paths) {
            let files = profile_files(path).map_err(&mut report).unwrap_or_default();
            for file in &files {
                if let Err(error) = work.add_file(file) {
                    report(error);
                }
            }
        }
    }
    arguments.show.print(&work)?;
    Ok(status.max(if arguments.check && !work.changed.is_empty() {
        Status::Faults
    } else {
        Status::Clean
    }))
}
