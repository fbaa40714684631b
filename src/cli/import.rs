//! `arkrule import`

use crate::language::compile::is_schematron;
use std::path::PathBuf;

use clap::Args;

use super::failure::tell;
use super::show::Show;
use super::{Failure, Status, output};
use crate::authoring::workbench::{Error, Import};

#[derive(Args)]
pub(super) struct Arguments {
    /// A METS profile as the DILCIS Board writes them, or a .sch file
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The METS files that the requirements are about [default: `mets`, unless the file's name ends
    /// in -ROOT or -REPRESENTATION]
    #[arg(long = "in", value_name = "KIND")]
    #[arg(value_parser = ["mets", "package-mets", "representation-mets"])]
    kind: Option<String>,
    /// The phase of a Schematron schema, if not its default one
    #[arg(long, value_name = "NAME")]
    phase: Option<String>,
    /// Write the profile to this new file, and not to standard output
    #[arg(long, short, value_name = "FILE", conflicts_with = "format")]
    output: Option<PathBuf>,
    #[command(flatten)]
    show: Show,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let file = &arguments.file;
    let kind = arguments.kind.as_deref();
    let import = match arguments.phase.as_deref() {
        phase if is_schematron(file) => Import::of_schematron(file, kind, phase)?,
        Some(_) => {
            return Err(Error::file("import", file, &"only a `.sch` file has phases").into());
        }
        None => Import::new(file, kind)?,
    };
    match arguments
        .output
        .as_deref()
        .filter(|path| !output::is_standard(path))
    {
        Some(path) => output::create(path, import.text.as_bytes())
            .map_err(|error| Error::file("create", path, &error))?,
        None => arguments.show.print(&import)?,
    }
    tell(&import.summary());
    Ok(Status::Clean)
}
