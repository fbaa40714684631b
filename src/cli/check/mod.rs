//! `arkrule check`

mod arguments;
mod batch;
mod list;
mod progress;
mod timings;

use std::path::PathBuf;
use std::sync::Arc;

pub(super) use self::arguments::Arguments;
pub(super) use self::batch::Batch;
pub(super) use self::progress::Progress;
use self::timings::Timings;
use super::failure::{tell, tell_warnings};
use super::output::Output;
use super::{Failure, Status, input, wildcards};
use crate::base::wording::printable;
use crate::engine::check::Checker;
use crate::engine::waivers::IdleWaivers;
use crate::read::package::Package;
use crate::render::{Format, Writer, WriterOptions};

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut timings = Timings::start();
    let jobs = start_threads(arguments.checking.jobs)?;
    let builder = arguments.checking.checker();
    let checker = Arc::new(builder.contents(arguments.format == Format::Html).build()?);
    if let Some(profile) = checker.profiles.given() {
        tell_warnings(profile);
    }
    let mut paths = wildcards::expand(&arguments.paths);
    if let Some(file) = &arguments.files_from {
        paths.extend(list::read(file)?);
    }
    let is_batch = paths.len() > 1 || arguments.files_from.is_some();

    let output = Output::open(
        arguments.output.as_deref(),
        inputs(arguments, &paths, &checker),
    )?;
    let fail_on = arguments.checking.fail_on();
    let options = WriterOptions {
        verbose: arguments.verbose,
        // The output takes the colours out again if it is no terminal.
        colour: true,
        fail_on,
    };
    let mut writer = Writer::new(arguments.format, options, output);
    let monitor = &checker.options.monitor;
    let mut progress = Progress::new(monitor, paths.len(), jobs);
    let mut batch = Batch::start(&checker, paths, jobs).map_err(cannot_start)?;
    let mut status = Status::Clean;
    let mut idle = IdleWaivers::default();
    while let Some((path, checked)) = batch.next(|finished| progress.update(finished)) {
        match checked {
            Ok(report) => {
                progress.aside(|| monitor.time("writing", || writer.report(&report)))?;
                timings.add(&report);
                idle.add(&report.waivers);
                if fail_on.is_met(&report) {
                    status = status.max(Status::Faults);
                }
            }
            Err(failure) if is_batch => {
                let failure = failure.of_package(&path);
                status = progress.aside(|| failure.report());
                progress.aside(|| writer.failure(&path.to_string_lossy(), &failure.to_string()))?;
            }
            Err(failure) => return Err(failure),
        }
    }
    drop(progress);
    writer.finish()?.commit()?;

    if checker.profiles.given().is_none() {
        for warning in checker.profiles.warnings() {
            tell(&warning.render(true));
        }
    }
    // Each report lists the waivers that its own package did not need, which says little in a
    // batch.
    for waiver in idle.into_list().iter().filter(|_| is_batch) {
        tell(&format!("warning: {}", printable(&waiver.complaint())));
    }
    if arguments.timings {
        tell(&timings.render(monitor, arguments.verbose));
    }
    // Freeing a compiled profile piece by piece would take a tenth of a small package's time.
    std::mem::forget(checker);
    Ok(status)
}

/// Gives their number. Left to itself, rayon takes one for each core that the process may use.
pub(super) fn start_threads(jobs: Option<usize>) -> Result<usize, Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0));
    pool.start_handler(|_| crate::base::heap::reserve())
        .build_global()
        .map_err(cannot_start)?;
    Ok(rayon::current_num_threads())
}

pub(super) fn cannot_start(error: impl std::error::Error) -> Failure {
    Failure::Other(format!(
        "cannot start the threads, of which `--jobs` sets the number: {error}"
    ))
}

/// All that the run reads.
fn inputs<'a>(
    arguments: &'a Arguments,
    paths: &'a [PathBuf],
    checker: &'a Checker,
) -> impl Iterator<Item = PathBuf> {
    let list = arguments
        .files_from
        .iter()
        .filter(|list| !input::is_standard(list));
    paths
        .iter()
        .flat_map(|path| Package::sources(path))
        .chain(list.cloned())
        .chain(arguments.checking.inputs(checker))
}
