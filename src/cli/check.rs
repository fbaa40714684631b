//! `arkrule check`

use std::io;
use std::path::PathBuf;

use clap::Args;

use super::limits::LimitOptions;
use super::options::{ProfileOptions, given_schemas};
use super::{Failure, Status};
use crate::check::{CheckError, CheckOptions, check_path};
use crate::report::{Format, Writer};

/// Check packages or SIARD files against a profile, which is detected unless you name one
#[derive(Args)]
pub(super) struct Arguments {
    /// A package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    profile: ProfileOptions,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// In the text report, show every listed finding and what each manual check is about
    #[arg(long, short)]
    verbose: bool,
    /// A folder of XSDs to use before those that the package carries
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// How many findings to list for each rule and file
    #[arg(long, value_name = "N", default_value_t = CheckOptions::default().max_findings)]
    max_findings: usize,
    /// For a bare SIARD file, the folder that its external LOBs must be in, if not the file's own
    #[arg(long, value_name = "DIR")]
    lob_root: Option<PathBuf>,
    /// Show on standard error which stages and rules took the time
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let schemas = given_schemas(arguments.schemas.as_deref())?;
    let options = CheckOptions {
        max_findings: arguments.max_findings,
        schemas,
        limits: arguments.limits.limits(),
        lob_root: arguments.lob_root.clone(),
        ..CheckOptions::default()
    };
    let mut timings = super::timings::Timings::start();
    let profiles = options.monitor.time("compiling", || arguments.profile.given_or_detected(&options.limits))?;
    let mut writer = Writer::new(arguments.format, arguments.verbose, io::BufWriter::new(anstream::stdout()));
    let mut status = Status::Clean;
    for path in &arguments.paths {
        match check_path(path, &profiles, &options) {
            Ok(report) => {
                writer.report(&report)?;
                timings.add(&report);
                status = status.max(if report.valid { Status::Clean } else { Status::Faults });
            }
            Err(CheckError::Compile(error)) => return Err(error.into()),
            Err(error) => {
                writer.failure(&path.to_string_lossy(), &error.to_string())?;
                status = Failure::from(error).report();
            }
        }
    }
    writer.finish()?;
    if arguments.timings {
        super::failure::tell(&timings.render(&options.monitor, arguments.verbose));
    }
    Ok(status)
}
