//! Checks a package: chooses the profile, runs its rules, and makes the report.

mod checker;
mod choose;
mod conclude;
mod cover;
mod example;
mod forecast;
mod rows;
mod schedule;
mod selection;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub use self::checker::{Checker, CheckerBuilder, Error, ErrorKind};
pub(crate) use self::checker::{check_lob_root, given_schemas};
pub(crate) use self::choose::Profiles;
pub(crate) use self::example::check_example;
pub(crate) use self::selection::LEFT_OUT_WHEN_QUICK;
use self::selection::Selection;
use crate::base::limits::Limits;
use crate::base::monitor::Monitor;
use crate::base::parallel::{self};
use crate::engine::eval::Environment;
use crate::engine::report::{Contents, Report};
use crate::engine::waivers::{WaiverError, Waivers};
use crate::language::compile::{CompileError, Profile};
use crate::read::documents::Documents;
use crate::read::package::{OpenError, Package};
use crate::read::siard::data::ScanOptions;
use crate::read::xsd::Catalog;

#[derive(Clone, Debug)]
pub(crate) struct CheckOptions {
    pub limits: Limits,
    /// How many findings are listed for each rule and file.
    pub max_findings: usize,
    /// XSDs to use before those that the package carries.
    pub schemas: Arc<Catalog>,
    /// The folder that a bare SIARD file's external LOBs must be in, if not the file's own.
    pub lob_root: Option<PathBuf>,
    /// Leaves out checksums and table data.
    pub is_quick: bool,
    /// Whether a report also describes the package's files and databases.
    pub with_contents: bool,
    pub selection: Selection,
    pub waivers: Arc<Waivers>,
    pub monitor: Arc<Monitor>,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            max_findings: 100,
            schemas: Arc::default(),
            lob_root: None,
            is_quick: false,
            with_contents: false,
            selection: Selection::default(),
            waivers: Arc::default(),
            monitor: Arc::default(),
        }
    }
}

/// Why there is no report. Damage to a package is never a reason: it gives findings.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CheckError {
    #[error(transparent)]
    Open(#[from] OpenError),
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error("no built-in profile detects `{0}`; name one with `--profile`")]
    NoProfile(String),
    #[error("{0}")]
    Option(String),
    #[error(transparent)]
    Waivers(#[from] WaiverError),
    #[error(
        "cannot check `{path}`: {cause}; make room there, name another folder in `TMPDIR`, or raise `--memory`"
    )]
    TemporaryFile { path: String, cause: String },
}

pub(crate) fn check_path(
    path: &Path,
    profiles: &Profiles,
    options: &CheckOptions,
) -> Result<Report, CheckError> {
    let package = options
        .monitor
        .time("opening", || Package::open(path, &options.limits))?;
    with_environment(&package, options, |environment| {
        // Compiling the profile and compiling the package's schemas take most of a small package's
        // time.
        let report = parallel::scope(|scope| {
            if profiles.may_validate() {
                scope.spawn(|_| schedule::prepare_schemas(environment));
            }
            let (profile, profile_reason) = profiles.choose(environment)?;
            if options.selection.misses(profile) {
                let (name, path) = (profile.name(), path.display());
                return Err(CheckError::Option(format!(
                    "`--only` names no rule of `{name}`, the profile for `{path}`"
                )));
            }
            Ok(Report {
                profile_reason,
                ..run(profile, environment, &path.to_string_lossy())?
            })
        })?;
        let contents = options
            .with_contents
            .then(|| Contents::gather(environment.documents, &report.findings));
        let contents = contents.flatten().map(Arc::new);
        Ok(Report {
            path: path.to_string_lossy().into_owned(),
            contents,
            ..report
        })
    })
}

pub(crate) fn check_package(
    package: &Package,
    profile: &Profile,
    options: &CheckOptions,
) -> Result<Report, CheckError> {
    with_environment(package, options, |environment| {
        run(profile, environment, package.name())
    })
}

/// Gives `work` what it needs to evaluate expressions on the package.
pub(crate) fn with_environment<T>(
    package: &Package,
    options: &CheckOptions,
    work: impl FnOnce(Environment<'_>) -> T,
) -> T {
    let siard_files = crate::read::siard::find(package, &options.limits);
    let mut documents = Documents::new(package, &siard_files, &options.limits);
    let (lob_root, monitor) = (options.lob_root.clone(), Arc::clone(&options.monitor));
    documents.scan_options = ScanOptions {
        max_listed: options.max_findings,
        lob_root,
        monitor,
        ..ScanOptions::default()
    };
    work(environment(&documents, options))
}

fn environment<'a>(documents: &'a Documents<'a>, options: &'a CheckOptions) -> Environment<'a> {
    let now = SystemTime::UNIX_EPOCH
        .elapsed()
        .map_or(0.0, |elapsed| elapsed.as_secs_f64());
    Environment {
        documents,
        options,
        now,
        defers_checksums: false,
    }
}

/// `shown` names the package in an error.
fn run(profile: &Profile, environment: Environment<'_>, shown: &str) -> Result<Report, CheckError> {
    let runs = schedule::run_rules(profile, environment);
    if let Some(failure) = environment.documents.package.failures().first() {
        return Err(CheckError::TemporaryFile {
            path: shown.to_owned(),
            cause: failure.to_string(),
        });
    }
    // A full disk says nothing of the package, so it must give neither verdict.
    if let Some(cause) = environment.documents.scan_options.failure.get().cloned() {
        return Err(CheckError::TemporaryFile {
            path: shown.to_owned(),
            cause,
        });
    }
    Ok(environment.options.monitor.time("concluding", || {
        conclude::report(profile, runs, environment)
    }))
}
