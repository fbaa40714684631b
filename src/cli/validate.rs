//! `arkrule validate`, which stands in for the command of that name in commons-ip.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum, ValueHint};

use super::check::{Batch, Progress, cannot_start, start_threads};
use super::checking::CheckingOptions;
use super::failure::tell;
use super::output::{self, Output};
use super::{Failure, Status, wildcards};
use crate::base::wording::printable;
use crate::engine::check::Checker;
use crate::engine::report::Report;
use crate::language::compile::built_in_names;
use crate::read::package::Package;
use crate::render::commons_ip::{CommonsIp, Shape};
use crate::render::{Format, Layout, Writer, WriterOptions};

/// The names of the built-in profiles for the versions of CSIP start with this.
const CSIP: &str = "csip-";

#[derive(Args)]
#[command(
    after_help = "Exit codes: 0 for valid and invalid packages alike, as callers of commons-ip expect, so read \
                  the verdict in the report; 2 if a package could not be checked.",
    mut_arg("fail_on", |option| option.help(
        "What makes the report say INVALID besides an error; commas join a severity and `incomplete`"
    ))
)]
pub(super) struct Arguments {
    /// The packages: folders, ZIP or TAR files
    #[arg(long, short, required = true, num_args = 1.., value_name = "PATH[,PATH]")]
    inputs: Vec<PathBuf>,
    /// The folder for the reports, each named NAME_validation-report_YYYY-MM-DD.json; `-` is
    /// standard output
    #[arg(long, short, default_value = ".", value_name = "DIR", value_hint = ValueHint::DirPath)]
    output_report_dir: PathBuf,
    /// The shape of the reports
    #[arg(
        long,
        short,
        value_enum,
        default_value = "commons-ip",
        value_name = "TYPE"
    )]
    reporter_type: ReporterType,
    /// The version of CSIP under whatever else is detected, such as 2.1.0 [default: the one that
    /// the package names]
    #[arg(long, value_name = "VERSION", value_parser = csip_version)]
    specification_version: Option<String>,
    /// Also show each package's findings on standard error
    #[arg(long, short)]
    verbose: bool,
    #[command(flatten)]
    checking: CheckingOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReporterType {
    #[value(alias = "COMMONS_IP")]
    CommonsIp,
    #[value(alias = "PYIP")]
    EarkValidator,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let jobs = start_threads(arguments.checking.jobs)?;
    let checker = Arc::new(checker(arguments)?);
    let paths = paths(&arguments.inputs);
    let folder = &arguments.output_report_dir;
    let is_standard = output::is_standard(folder);
    if !is_standard {
        let packages = paths.iter().flat_map(|path| Package::sources(path));
        output::prepare_folder(folder, packages.chain(arguments.checking.inputs(&checker)))?;
    }
    let shape = match arguments.reporter_type {
        ReporterType::CommonsIp => Shape::CommonsIp,
        ReporterType::EarkValidator => Shape::EarkValidator,
    };
    let mut layout = CommonsIp::indented(shape, arguments.checking.fail_on());
    let mut names = ReportNames::of_today();
    let mut progress = Progress::new(&checker.options.monitor, paths.len(), jobs);
    let mut batch = Batch::start(&checker, paths, jobs).map_err(cannot_start)?;
    let mut status = Status::Clean;
    while let Some((path, checked)) = batch.next(|finished| progress.update(finished)) {
        progress.aside(|| -> Result<(), Failure> {
            let file = (!is_standard).then(|| folder.join(names.next(&path)));
            let mut output = Output::open(file.as_deref(), [&path])?;
            match checked {
                Ok(report) => {
                    if arguments.verbose {
                        tell_findings(&report);
                    }
                    layout.report(&report, &mut output)?;
                }
                // An earlier report under this name must not be taken for this run's.
                Err(failure) => {
                    let failure = failure.of_package(&path);
                    status = failure.report();
                    layout.failure(&path.to_string_lossy(), &failure.to_string(), &mut output)?;
                }
            }
            output.commit()?;
            Ok(file.as_deref().map_or(Ok(()), announce)?)
        })?;
    }
    drop(progress);
    for warning in checker.profiles.warnings() {
        tell(&warning.render(true));
    }
    Ok(status)
}

#[derive(Debug, thiserror::Error)]
#[error("expected one of {}", csip_versions().join(", "))]
struct UnknownVersion;

fn csip_version(text: &str) -> Result<String, UnknownVersion> {
    let mut versions = csip_versions().into_iter();
    versions
        .find(|version| version == text)
        .ok_or(UnknownVersion)
}

/// In order.
fn csip_versions() -> Vec<String> {
    let names = built_in_names();
    let versions = names.iter().filter_map(|name| name.strip_prefix(CSIP));
    versions.map(str::to_owned).collect()
}

/// A profile on an earlier CSIP is merged with the one that is asked for, and a profile on a later
/// one gets it in that one's place.
fn checker(arguments: &Arguments) -> Result<Checker, Failure> {
    let mut builder = arguments.checking.checker();
    if let Some(version) = &arguments.specification_version {
        let wanted = format!("{CSIP}{version}");
        for later in csip_versions().iter().filter(|other| *other > version) {
            builder = builder.substitute(format!("{CSIP}{later}"), wanted.clone());
        }
        builder = builder.with(wanted);
    }
    Ok(builder.build()?)
}

/// Commas separate paths, unless there is a file whose path has them.
fn paths(inputs: &[PathBuf]) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for input in inputs {
        match input.to_str().filter(|_| !input.exists()) {
            Some(list) => paths.extend(list.split_terminator(',').map(Path::new)),
            None => paths.push(input),
        }
    }
    wildcards::expand(&paths)
}

/// Gives each package of a run a file of its own.
struct ReportNames {
    /// In the local time zone, as commons-ip has it.
    day: chrono::NaiveDate,
    /// In lower case, since many file systems ignore case.
    taken: HashSet<String>,
}

impl ReportNames {
    fn of_today() -> Self {
        Self {
            day: chrono::Local::now().date_naive(),
            taken: HashSet::new(),
        }
    }

    fn next(&mut self, package: &Path) -> String {
        // `.` and `..` have no name of their own.
        let real = package.canonicalize().unwrap_or_default();
        let own = package.file_name().or(real.file_name()).unwrap_or_default();
        // A path that is not there may hold what no name on Windows can.
        let own = own.to_string_lossy().replace(
            |character| cfg!(windows) && "*?\"<>|:".contains(character),
            "_",
        );
        let stem = format!("{own}_validation-report_{}", self.day);
        let mut name = format!("{stem}.json");
        let mut number = 1;
        while !self.taken.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{stem}_{number}.json");
        }
        if number > 1 {
            let package = package.display();
            let warning = format!(
                "warning: `{package}` has the name of an earlier package, so its report is `{name}`"
            );
            tell(&printable(&warning));
        }
        name
    }
}

/// Callers find the report by this line.
fn announce(file: &Path) -> io::Result<()> {
    let file = std::path::absolute(file)?;
    writeln!(
        io::stdout(),
        "E-ARK SIP validation report at '{}'",
        printable(&file.to_string_lossy())
    )
}

fn tell_findings(report: &Report) {
    let options = WriterOptions {
        verbose: true,
        colour: true,
        ..WriterOptions::default()
    };
    // There is nowhere left to report a failure to write here.
    let _ = Writer::new(Format::Text, options, anstream::stderr()).report(report);
}
