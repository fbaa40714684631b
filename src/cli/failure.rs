//! Why a command could not run, and how that is told.

use std::io::{self, Write};
use std::path::Path;

use super::Status;
use super::output::Unwritable;
use crate::authoring::suite::TestError;
use crate::authoring::workbench;
use crate::base::cause::MachineFailure;
use crate::base::wording::error_text;
use crate::base::wording::printable;
use crate::engine::check::{CheckError, FolderPurpose};
use crate::engine::options::selection::{SelectionError, SelectionList};
use crate::language::compile::{CompileError, Problem, Profile};

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error(transparent)]
    Suite(TestError),
    #[error("{}", describe_output_error(.0))]
    Output(#[from] io::Error),
    #[error("{0}")]
    Other(String),
}

fn describe_output_error(error: &io::Error) -> String {
    let names_file = error
        .get_ref()
        .is_some_and(|inner| inner.is::<Unwritable>());
    if names_file {
        error.to_string()
    } else {
        format!("cannot write the output: {}", error_text(error))
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Compile(error) => Self::Compile(error),
            CheckError::Selection(SelectionError { list, cause }) => {
                let flag = match list {
                    SelectionList::Only => "--only",
                    SelectionList::Skip => "--skip",
                };
                Self::Other(format!("cannot use `{flag}`: {cause}"))
            }
            CheckError::Folder {
                purpose,
                folder,
                error,
            } => {
                let flag = match purpose {
                    FolderPurpose::Schemas => "--schemas",
                    FolderPurpose::LobRoot => "--lob-root",
                };
                let folder = folder.display();
                let cause = error_text(&error);
                Self::Other(format!("cannot use `{folder}` for `{flag}`: {cause}"))
            }
            other => Self::Other(with_option(&other)),
        }
    }
}

/// The library's errors name no option, so the command adds the one that would help.
fn with_option(error: &CheckError) -> String {
    let advice = match error {
        CheckError::NoProfile(_)
        | CheckError::RivalProfiles { .. }
        | CheckError::Undecided { .. } => "; name one with `--profile`",
        CheckError::NoChosenRule { .. } => " (`--only`)",
        CheckError::Machine {
            failure: MachineFailure::TemporaryFile { .. },
            ..
        } => cfg_select! {
            windows => "; make room there, name another folder in `TMP`, or raise `--memory`",
            _ => "; make room there, name another folder in `TMPDIR`, or raise `--memory`",
        },
        CheckError::Machine {
            failure: MachineFailure::SchemaTime { .. },
            ..
        } => "; try again, or raise `--max-schema-time`",
        _ => "",
    };
    format!("{error}{advice}")
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        error.0.into()
    }
}

impl From<workbench::Error> for Failure {
    fn from(error: workbench::Error) -> Self {
        let advice = match error {
            workbench::Error::Compile(error) => return Self::Compile(error),
            workbench::Error::Suite(error) => return Self::Suite(error),
            workbench::Error::UnknownProfile { help: None, .. } => {
                "; `arkrule profiles` lists them"
            }
            workbench::Error::UnknownBuiltInRule { help: None, .. } => {
                "; name yours with `--profile`"
            }
            workbench::Error::NoDocument { .. } => "; choose another kind with `--in`",
            _ => "",
        };
        Self::Other(format!("{error}{advice}"))
    }
}

impl Failure {
    /// The failure on one line that names its package, as a batch tells it.
    pub fn of_package(self, path: &Path) -> Self {
        let Self::Compile(error) = self else {
            return self;
        };
        let causes: Vec<String> = error
            .errors()
            .map(|found| naming_flag(&found.problem))
            .collect();
        Self::Other(format!(
            "the profile for `{}` does not compile: {}",
            path.display(),
            causes.join("; ")
        ))
    }

    pub fn report(&self) -> Status {
        match self {
            // The reader has gone, as `head` does, and wants no message.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Self::Compile(error) => tell(&error.render_with(naming_flag, true)),
            Self::Suite(error) => tell(&error.render(true)),
            _ => tell(&format!("error: {}", printable(&self.to_string()))),
        }
        Status::Incomplete
    }
}

/// The compiler's words for a problem, and the flag that has a bearing on it.
pub(super) fn naming_flag(problem: &Problem) -> String {
    if let Some(limit) = problem.limit() {
        format!("{problem} (`{}`)", limit.option())
    } else if let Problem::BadSetting {
        name,
        value,
        expected,
    } = problem
    {
        format!("`--set {name}` needs {expected}, but is given `{value}`")
    } else {
        problem.to_string()
    }
}

pub(super) fn tell_warnings(profile: &Profile) {
    for warning in &profile.warnings {
        tell(&warning.render(true));
    }
}

/// Writes a line to standard error, with its colours only if that is a terminal.
pub(super) fn tell(text: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(anstream::stderr(), "{text}");
}
