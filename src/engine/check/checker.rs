//! The library's way in, which `arkrule check` takes too.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::selection::Selection;
use super::{CheckError, CheckOptions, FolderPurpose, Profiles, check_path};
use crate::base::cause::MachineFailure;
use crate::base::glob::KnownRules;
use crate::base::limits::Limits;
use crate::base::monitor::Monitor;
use crate::engine::report::Report;
use crate::engine::waivers::Waivers;
use crate::language::compile::{
    CompileOptions, MemoryStore, Profile, TextsOverDisk, built_in_rule_ids, is_schematron,
};
use crate::read::package::Files;
use crate::read::xsd::Catalog;

/// A compiled profile with its options. Build it once, and share it among any number of threads.
pub struct Checker {
    pub(crate) profiles: Profiles,
    pub(crate) options: CheckOptions,
}

impl Checker {
    /// Starts with the defaults of `arkrule check`, which detect a built-in profile for each
    /// package.
    pub fn builder() -> CheckerBuilder {
        CheckerBuilder::default()
    }

    /// Checks a package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file. It is
    /// never changed.
    ///
    /// # Errors
    ///
    /// If the path cannot be opened, or no profile fits it. A damaged package is no error: it gives
    /// findings.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        check_path(None, path.as_ref(), &self.profiles, &self.options).map_err(Error)
    }

    /// As [`check`](Self::check), with a monitor that follows its progress and may cancel it.
    ///
    /// # Errors
    ///
    /// Also if it is cancelled before the report is whole.
    pub fn check_monitored(
        &self,
        path: impl AsRef<Path>,
        monitor: &Monitor,
    ) -> Result<Report, Error> {
        let options = self.options.monitored_by(monitor);
        check_path(None, path.as_ref(), &self.profiles, &options).map_err(Error)
    }

    /// As [`check_monitored`](Self::check_monitored), for a path among files that the caller
    /// supplies. No file of the package is looked for on disk.
    ///
    /// # Errors
    ///
    /// Also if one of the files cannot be read.
    pub fn check_among(
        &self,
        files: &Files,
        path: &str,
        monitor: &Monitor,
    ) -> Result<Report, Error> {
        let options = self.options.monitored_by(monitor);
        check_path(Some(files), Path::new(path), &self.profiles, &options).map_err(Error)
    }

    /// What the compiler warns of, each with its excerpt: in the named profiles, or in those that
    /// were detected so far.
    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.profiles.warnings().into_iter();
        warnings.map(|found| found.render(false)).collect()
    }
}

impl fmt::Debug for Checker {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Checker")
            .field("profile", &self.profiles.given().map(Profile::name))
            .finish_non_exhaustive()
    }
}

/// The options of a [`Checker`]. Each does what the option of the same name does for `arkrule
/// check`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CheckerBuilder {
    profiles: Vec<String>,
    added: Vec<String>,
    /// The files of profiles that are given in memory, each after its name.
    texts: Vec<(String, Vec<u8>)>,
    profile_folders: Vec<PathBuf>,
    substitutes: BTreeMap<String, String>,
    phase: Option<String>,
    settings: Vec<(String, String)>,
    only: Vec<String>,
    skip: Vec<String>,
    waivers: Vec<PathBuf>,
    schemas: Option<PathBuf>,
    options: CheckOptions,
}

impl CheckerBuilder {
    /// Adds a built-in profile by its name, or a `.rules` or `.sch` file by its path. Several are
    /// merged.
    pub fn profile(mut self, name_or_path: impl Into<String>) -> Self {
        self.profiles.push(name_or_path.into());
        self
    }

    /// Puts a layer on the profile that is named or detected.
    pub fn with(mut self, name_or_path: impl Into<String>) -> Self {
        self.added.push(name_or_path.into());
        self
    }

    /// Adds a profile by its text, which stands in for the file `name`, whether or not that exists.
    /// Messages give that name, and the paths in the text start from its folder. It gets the ending
    /// `.rules`, unless it has that or names a Schematron schema.
    pub fn profile_text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        let file = self.keep_text(name.into(), text.into());
        self.profile(file)
    }

    /// Puts a layer on the profile by its text, which is named as for
    /// [`profile_text`](Self::profile_text).
    pub fn with_text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        let file = self.keep_text(name.into(), text.into());
        self.with(file)
    }

    /// Stands in for the file `name` wherever an option or a profile names it as a profile, an
    /// included file or a code list.
    pub fn file(mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.texts.push((name.into(), bytes.into()));
        self
    }

    fn keep_text(&mut self, mut name: String, text: String) -> String {
        // Without an ending, a built-in profile of that name would be taken for it.
        if !name.ends_with(".rules") && !is_schematron(Path::new(&name)) {
            name += ".rules";
        }
        self.texts.push((name.clone(), text.into()));
        name
    }

    /// Adds a folder whose profiles are found by name and take part in detection. One with the
    /// name of a built-in profile stands in for it.
    pub fn profile_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.profile_folders.push(folder.into());
        self
    }

    /// Loads another profile wherever this one is detected, named or extended.
    pub(crate) fn substitute(mut self, name: String, other: String) -> Self {
        self.substitutes.insert(name, other);
        self
    }

    /// Chooses the phase of a Schematron schema.
    pub fn phase(mut self, name: impl Into<String>) -> Self {
        self.phase = Some(name.into());
        self
    }

    /// Gives a profile's `param` another value.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((name.into(), value.into()));
        self
    }

    /// Adds to the rules that alone are run, with those that they cover. `*` stands for any part of
    /// an ID.
    pub fn only(mut self, rule: impl Into<String>) -> Self {
        self.only.push(rule.into());
        self
    }

    /// Adds to the rules that are left out. `*` stands for any part of an ID.
    pub fn skip(mut self, rule: impl Into<String>) -> Self {
        self.skip.push(rule.into());
        self
    }

    /// Whether to leave out checksums and table data.
    pub fn quick(mut self, is_quick: bool) -> Self {
        self.options.is_quick = is_quick;
        self
    }

    /// Adds a YAML file of waivers.
    pub fn waivers(mut self, file: impl Into<PathBuf>) -> Self {
        self.waivers.push(file.into());
        self
    }

    /// A folder of XSDs to use before those that a package carries.
    pub fn schemas(mut self, folder: impl Into<PathBuf>) -> Self {
        self.schemas = Some(folder.into());
        self
    }

    /// For a bare SIARD file, the folder that its external LOBs must be in, if not the file's own.
    pub fn lob_root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.lob_root = Some(folder.into());
        self
    }

    /// How many findings are listed for each rule and file. All are counted.
    pub fn max_findings(mut self, count: usize) -> Self {
        self.options.max_findings = count;
        self
    }

    /// Whether a report also keeps the package's tree of files and the tables of its databases.
    /// Only `Format::Html` shows them.
    pub fn contents(mut self, are_kept: bool) -> Self {
        self.options.with_contents = are_kept;
        self
    }

    /// Bounds on the work that a package or a profile can ask for.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self
    }

    /// Compiles the profiles and reads the files that the options name.
    ///
    /// # Errors
    ///
    /// If a profile does not compile, or an option or a file of waivers cannot be used.
    pub fn build(self) -> Result<Checker, Error> {
        self.assemble().map_err(Error)
    }

    fn assemble(self) -> Result<Checker, CheckError> {
        let Self {
            profiles,
            added,
            texts,
            profile_folders,
            substitutes,
            phase,
            settings,
            only,
            skip,
            waivers,
            schemas,
            mut options,
        } = self;
        options.schemas = given_schemas(schemas.as_deref())?;
        check_lob_root(options.lob_root.as_deref())?;
        let compiling = CompileOptions {
            settings,
            added,
            folders: profile_folders,
            substitutes,
            phase,
            is_for_checks: true,
            limits: options.limits.clone(),
            ..CompileOptions::reading(store_with(texts)?)
        };
        let profiles = options
            .monitor
            .time("compiling", || Profiles::new(&profiles, compiling))?;

        let names_rules = !(only.is_empty() && skip.is_empty() && waivers.is_empty());
        let built_in = if names_rules {
            built_in_rule_ids()
        } else {
            Vec::new()
        };
        let built_in = || built_in.iter().map(String::as_str);
        let local = profiles.local_rule_ids().iter().map(String::as_str);
        let mut known = match profiles.given() {
            Some(profile) => KnownRules {
                ids: profile.rules.iter().map(|rule| rule.id.as_str()).collect(),
                origin: format!("the profile `{}`", profile.name()),
            },
            None if local.len() > 0 => KnownRules {
                ids: built_in().chain(local).collect(),
                origin: "the built-in and the local profiles".to_owned(),
            },
            None => KnownRules {
                ids: built_in().collect(),
                origin: "the built-in profiles".to_owned(),
            },
        };
        options.selection = Selection::new(&only, &skip, &known)?;
        // One file of waivers may serve runs with different profiles.
        known.ids.extend(built_in());
        options.waivers = Waivers::read(&waivers, &known)?.into();
        Ok(Checker { profiles, options })
    }
}

fn store_with(texts: Vec<(String, Vec<u8>)>) -> Result<TextsOverDisk, CheckError> {
    let mut store = MemoryStore::default();
    for (name, text) in texts {
        // The later would replace the earlier, whose rules would be left out in silence.
        if store.file(&name).is_some_and(|known| known != text) {
            return Err(CheckError::TextsOfOneName(name));
        }
        store = store.with_file(&name, text);
    }
    Ok(TextsOverDisk(store))
}

/// The XSDs in the folder of schemas, if one is given.
pub(crate) fn given_schemas(folder: Option<&Path>) -> Result<Arc<Catalog>, CheckError> {
    let read =
        |folder| Catalog::from_folder(folder).map_err(unusable(FolderPurpose::Schemas, folder));
    Ok(folder.map(read).transpose()?.unwrap_or_default().into())
}

pub(crate) fn check_lob_root(folder: Option<&Path>) -> Result<(), CheckError> {
    folder.map_or(Ok(()), |folder| {
        std::fs::read_dir(folder)
            .map(drop)
            .map_err(unusable(FolderPurpose::LobRoot, folder))
    })
}

fn unusable(purpose: FolderPurpose, folder: &Path) -> impl FnOnce(std::io::Error) -> CheckError {
    move |error| CheckError::Folder {
        purpose,
        folder: folder.to_owned(),
        error,
    }
}

/// Why there is no checker, or no report. It prints as a message that names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) CheckError);

impl Error {
    /// What could not be used.
    pub fn kind(&self) -> ErrorKind {
        match self.0 {
            CheckError::Compile(_) => ErrorKind::Profile,
            CheckError::Selection(_)
            | CheckError::NoChosenRule { .. }
            | CheckError::TextsOfOneName(_)
            | CheckError::Folder { .. } => ErrorKind::Options,
            CheckError::Waivers(_) => ErrorKind::Waivers,
            CheckError::Open(_) => ErrorKind::Path,
            CheckError::NoProfile(_)
            | CheckError::RivalProfiles { .. }
            | CheckError::Undecided { .. } => ErrorKind::Undetected,
            CheckError::Machine {
                failure: MachineFailure::TemporaryFile { .. },
                ..
            } => ErrorKind::TemporaryFile,
            CheckError::Machine {
                failure: MachineFailure::Cancelled,
                ..
            } => ErrorKind::Cancelled,
            CheckError::Machine { .. } => ErrorKind::Machine,
        }
    }

    /// For a profile that does not compile, the file of its first error.
    pub fn file(&self) -> Option<&str> {
        self.place().map(|(file, _)| file)
    }

    /// That error's line, from 1, unless it is about the whole file.
    pub fn line(&self) -> Option<u64> {
        self.place().and_then(|(_, line)| line)
    }

    fn place(&self) -> Option<(&str, Option<u64>)> {
        match &self.0 {
            CheckError::Compile(error) => error.place(),
            _ => None,
        }
    }
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A profile cannot be read or does not compile.
    Profile,
    /// An option names a rule or a folder that is not there.
    Options,
    /// A file of waivers cannot be read or has a fault.
    Waivers,
    /// The path to check cannot be opened.
    Path,
    /// No profile was named, and detection finds none for the package, or cannot decide.
    Undetected,
    /// A temporary file cannot be written or read, as on a full disk.
    TemporaryFile,
    /// The machine failed in another way, such as too many open files or schemas that ran out of time. Another try may succeed.
    Machine,
    /// The check's [`Monitor`] has cancelled it.
    Cancelled,
}
