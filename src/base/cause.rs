//! The three reasons for which something cannot be looked at. Each leads to another result.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::cancellation::Cancellation;
use super::limits::Limit;
use super::location::Location;
use super::lock::locked;
use super::position::Position;
use super::wording::error_text;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    /// It gives a finding.
    #[error(transparent)]
    Defect(#[from] Defect),
    /// It leaves rules `not-checked` and the report incomplete.
    #[error(transparent)]
    Gap(#[from] Gap),
    /// It leaves the package without a verdict.
    #[error(transparent)]
    Machine(#[from] MachineFailure),
}

/// The package is at fault. The text is for people, and nothing is decided by it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Defect(Box<str>);

/// The package may be sound, but this run cannot tell.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Gap {
    /// The text says what went past the limit, and by how much.
    #[error("{what} (`{}`)", limit.option())]
    Limit { limit: Limit, what: Box<str> },
    /// A bound that no option moves.
    #[error("{0}")]
    FixedLimit(Box<str>),
    /// An algorithm, a format or a schema that arkrule does not have.
    #[error("{0}")]
    Lacking(Box<str>),
    /// The run was asked to leave it out.
    #[error("{0}")]
    LeftOut(&'static str),
}

/// The machine failed, which says nothing of the package. It is never kept for another package.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum MachineFailure {
    #[error("a temporary file in `{}` cannot be used: {reason}", folder.display())]
    TemporaryFile { folder: PathBuf, reason: Box<str> },
    /// Such as too many open files, no memory, or a failing disk.
    #[error("the system failed: {reason}")]
    System { reason: Box<str> },
    /// Something else is at work on the package, so what was read of it may not fit together.
    #[error("a file became shorter while it was read")]
    FileShrank,
    #[error("the schemas took longer than {} s, plus 1 s for each MB of XML", limit.as_secs_f64())]
    SchemaTime { limit: Duration },
    #[error("the clock shows a time before 1970")]
    Clock,
    /// No failure, but it too must end all work and leave no verdict.
    #[error("the check was cancelled")]
    Cancelled,
}

impl Cause {
    pub fn defect(message: impl Into<Box<str>>) -> Self {
        Self::Defect(Defect(message.into()))
    }

    pub fn limit(limit: Limit, what: impl Into<Box<str>>) -> Self {
        Self::Gap(Gap::Limit {
            limit,
            what: what.into(),
        })
    }

    pub fn fixed_limit(what: impl Into<Box<str>>) -> Self {
        Self::Gap(Gap::FixedLimit(what.into()))
    }

    pub fn lacking(what: impl Into<Box<str>>) -> Self {
        Self::Gap(Gap::Lacking(what.into()))
    }

    /// An error of a temporary file is the machine's, unless the platform has no such files.
    pub fn of_temporary_file(error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::Unsupported && error.raw_os_error().is_none() {
            Self::lacking(error.to_string())
        } else {
            MachineFailure::temporary_file(error).into()
        }
    }

    /// The same kind of cause, with words before its own. A failing machine needs no context from
    /// the package.
    pub fn within(self, context: impl std::fmt::Display) -> Self {
        let prefixed = |text: &str| format!("{context}: {text}");
        match self {
            Self::Defect(Defect(message)) => Self::defect(prefixed(&message)),
            Self::Gap(Gap::Limit { limit, what }) => Self::limit(limit, prefixed(&what)),
            Self::Gap(Gap::FixedLimit(what)) => Self::fixed_limit(prefixed(&what)),
            Self::Gap(Gap::Lacking(what)) => Self::lacking(prefixed(&what)),
            Self::Gap(Gap::LeftOut(_)) | Self::Machine(_) => self,
        }
    }
}

impl MachineFailure {
    /// For long work to call between its pieces.
    #[inline]
    pub fn unless_cancelled(cancellation: &Cancellation) -> Result<(), Cause> {
        if cancellation.is_requested() {
            return Err(Self::Cancelled.into());
        }
        Ok(())
    }

    /// Any error of a temporary file is the machine's, even "not found" and "permission denied".
    pub fn temporary_file(error: &io::Error) -> Self {
        Self::TemporaryFile {
            folder: super::platform::temporary_folder(),
            reason: error_text(error).into(),
        }
    }

    pub fn system(error: &io::Error) -> Self {
        Self::System {
            reason: error_text(error).into(),
        }
    }
}

/// Sorts an error that came of reading a package. One that carries a `Cause` keeps it.
impl From<&io::Error> for Cause {
    fn from(error: &io::Error) -> Self {
        if let Some(cause) = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<Self>())
        {
            cause.clone()
        } else if is_of_the_machine(error) {
            MachineFailure::system(error).into()
        } else {
            Self::defect(error_text(error))
        }
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

/// Carries a cause through `Read`.
impl From<Cause> for io::Error {
    fn from(cause: Cause) -> Self {
        Self::other(cause)
    }
}

/// Names, links and permissions come with a package, and a decoder's errors are about its bytes.
/// All else that the system reports is not the package's doing.
fn is_of_the_machine(error: &io::Error) -> bool {
    use io::ErrorKind::*;
    match error.kind() {
        OutOfMemory => true,
        NotFound | PermissionDenied | IsADirectory | NotADirectory | InvalidFilename
        | InvalidInput => false,
        _ => error.raw_os_error().is_some_and(|code| !is_link_loop(code)),
    }
}

/// `ErrorKind::FilesystemLoop` is not stable.
fn is_link_loop(code: i32) -> bool {
    code == cfg_select! {
        target_os = "linux" => 40,
        windows => 1921,
        _ => 62,
    }
}

/// A file, or a part of one, that rules need and cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{file}` cannot be read: {cause}")]
pub(crate) struct Unreadable {
    pub file: Location,
    pub cause: Cause,
    pub position: Option<Position>,
}

impl Unreadable {
    pub fn new(file: impl Into<Location>, cause: impl Into<Cause>) -> Self {
        Self {
            file: file.into(),
            cause: cause.into(),
            position: None,
        }
    }
}

/// The first failure of the machine during the check of one package. Clones share it.
///
/// It is noted where it happens, so that code above may turn any cause into a fact without hiding
/// it.
#[derive(Clone, Debug, Default)]
pub(crate) struct FailureLog {
    first: Arc<Mutex<Option<MachineFailure>>>,
    cancellation: Cancellation,
}

impl FailureLog {
    pub fn new(cancellation: &Cancellation) -> Self {
        Self {
            first: Arc::default(),
            cancellation: cancellation.clone(),
        }
    }

    /// Passes over causes of other kinds.
    pub fn note(&self, cause: &Cause) {
        if let Cause::Machine(failure) = cause {
            locked(&self.first).get_or_insert_with(|| failure.clone());
        }
    }

    /// Notes the error, if there is one, and hands the result on. Once the check is cancelled,
    /// every result is an error.
    pub fn watch<T>(&self, result: io::Result<T>) -> io::Result<T> {
        MachineFailure::unless_cancelled(&self.cancellation)?;
        result.inspect_err(|error| {
            // An interrupted read is tried again.
            if error.kind() != io::ErrorKind::Interrupted {
                self.note(&error.into());
            }
        })
    }

    /// A cancellation comes before the failures, which it may have caused.
    pub fn first(&self) -> Option<MachineFailure> {
        if self.cancellation.is_requested() {
            return Some(MachineFailure::Cancelled);
        }
        locked(&self.first).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cause_keeps_its_kind_through_a_reader() {
        let full = io::Error::from(io::ErrorKind::NotFound);
        let causes = [
            Cause::defect("a"),
            Cause::limit(Limit::Entries, "b"),
            MachineFailure::temporary_file(&full).into(),
        ];
        for cause in causes {
            assert_eq!(Cause::from(io::Error::from(cause.clone())), cause);
        }
    }

    #[test]
    #[cfg(unix)]
    fn errors_of_the_system_are_told_from_those_of_the_package() {
        let is_machine = |error: io::Error| matches!(Cause::from(error), Cause::Machine(_));
        let [no_such_file, io_error, denied, too_many_files, disk_full] =
            [2, 5, 13, 24, 28].map(|code| is_machine(io::Error::from_raw_os_error(code)));
        assert!(io_error && too_many_files && disk_full);
        assert!(!no_such_file && !denied);
        assert!(!is_machine(io::Error::other("corrupt deflate stream")));

        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("loop");
        std::os::unix::fs::symlink(&link, &link).unwrap();
        assert!(!is_machine(std::fs::read(link).unwrap_err()));
    }
}
