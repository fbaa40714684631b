//! Checks a package: chooses the profile, runs its rules, and makes the report.

mod checker;
mod choose;
mod conclude;
mod count;
mod cover;
mod damage;
mod example;
mod forecast;
mod lone;
mod rows;
mod schedule;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub use self::checker::{Checker, CheckerBuilder, Error, ErrorKind};
pub(crate) use self::checker::{check_lob_root, given_schemas};
pub(crate) use self::choose::Profiles;
pub(crate) use self::example::check_example;
pub(crate) use self::lone::{open_for, open_on};
use crate::base::cause::MachineFailure;
use crate::base::parallel;
use crate::base::platform::SystemTime;
use crate::base::wording::error_text;
use crate::engine::eval::Environment;
pub(crate) use crate::engine::options::CheckOptions;
use crate::engine::options::selection::{self, LEFT_OUT_WHEN_QUICK, SelectionError};
use crate::engine::report::{Contents, Report, Supplied};
use crate::engine::waivers::WaiverError;
use crate::language::compile::{CompileError, Profile};
use crate::read::documents::Documents;
use crate::read::package::{Disk, Files, OpenError, Package};
use crate::read::siard::data::ScanOptions;

/// Why there is no report. Damage to a package is never a reason: it gives findings.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CheckError {
    #[error(transparent)]
    Open(#[from] OpenError),
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error("no built-in profile detects `{0}`")]
    NoProfile(String),
    #[error("both `{}` and `{}` detect `{package}`", profiles[0], profiles[1])]
    RivalProfiles {
        package: String,
        profiles: [String; 2],
    },
    #[error("cannot tell whether `{profile}` is the profile for `{package}`: {cause}")]
    Undecided {
        package: String,
        profile: String,
        cause: String,
    },
    #[error(transparent)]
    Selection(#[from] SelectionError),
    #[error(transparent)]
    Waivers(#[from] WaiverError),
    #[error("two different texts are both named `{0}`")]
    TextsOfOneName(String),
    #[error("none of the chosen rules is in `{profile}`, the profile for `{path}`")]
    NoChosenRule { profile: String, path: String },
    #[error("cannot use `{}` as {}: {}", folder.display(), purpose.noun(), error_text(error))]
    Folder {
        purpose: FolderPurpose,
        folder: PathBuf,
        error: io::Error,
    },
    #[error("cannot check `{path}`: {failure}")]
    Machine {
        path: String,
        failure: MachineFailure,
    },
}

/// What a folder among the options is for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FolderPurpose {
    Schemas,
    LobRoot,
}

impl FolderPurpose {
    fn noun(self) -> &'static str {
        match self {
            Self::Schemas => "the folder of schemas",
            Self::LobRoot => "the root of LOBs",
        }
    }
}

/// The path is among the supplied files, or else on disk.
pub(crate) fn check_path(
    files: Option<&Files>,
    path: &Path,
    profiles: &Profiles,
    options: &CheckOptions,
) -> Result<Report, CheckError> {
    let volume = files.map_or_else(Disk::shared, Files::volume);
    let package = options.monitor.time("opening", || {
        open_on(&volume, path, profiles.given(), &options.limits)
    })?;
    unless_machine_failed(&package, &path.to_string_lossy())?;
    with_environment(&package, options, |environment| {
        // Compiling the profile and compiling the package's schemas take most of a small package's
        // time.
        let report = parallel::scope(|scope| {
            let chosen = profiles.choose_beside(environment, || {
                if profiles.may_validate() {
                    scope.spawn(|_| schedule::prepare_schemas(environment));
                }
            });
            unless_machine_failed(&package, &path.to_string_lossy())?;
            let (profile, profile_reason) = chosen?;
            if options.selection.misses(profile) {
                return Err(CheckError::NoChosenRule {
                    profile: profile.name().to_owned(),
                    path: path.display().to_string(),
                });
            }
            Ok(Report {
                profile_reason,
                ..run(profile, environment, &path.to_string_lossy())?
            })
        })?;
        let contents = options
            .with_contents
            .then(|| Contents::gather(environment.documents, &report.findings));
        unless_machine_failed(&package, &path.to_string_lossy())?;
        let contents = contents.flatten().map(Arc::new);
        Ok(Report {
            path: path.to_string_lossy().into_owned(),
            contents,
            supplied: files.map(|_| Supplied::of(&package, path)),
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
    let lob_root = options.lob_root.clone();
    let monitor = options.monitor.clone();
    documents.scan_options = ScanOptions {
        max_listed: options.max_findings,
        schema_cache: Arc::clone(&options.schemas.cache),
        table_patterns: Arc::clone(&options.table_patterns),
        lob_root,
        monitor,
        ..ScanOptions::default()
    };
    work(environment(&documents, options))
}

fn environment<'a>(documents: &'a Documents<'a>, options: &'a CheckOptions) -> Environment<'a> {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_else(|_| {
        documents
            .package
            .failures()
            .note(&MachineFailure::Clock.into());
        Duration::ZERO
    });
    Environment {
        documents,
        options,
        now: now.as_secs_f64(),
        defers_checksums: false,
    }
}

/// `shown` names the package in an error.
fn run(profile: &Profile, environment: Environment<'_>, shown: &str) -> Result<Report, CheckError> {
    let runs = schedule::run_rules(profile, environment);
    unless_machine_failed(environment.documents.package, shown)?;
    Ok(environment.options.monitor.time("concluding", || {
        conclude::report(profile, runs, environment)
    }))
}

/// A failing machine says nothing of the package, so it must give neither verdict.
pub(crate) fn unless_machine_failed(package: &Package, shown: &str) -> Result<(), CheckError> {
    match package.failures().first() {
        Some(failure) => Err(CheckError::Machine {
            path: shown.to_owned(),
            failure,
        }),
        None => Ok(()),
    }
}
