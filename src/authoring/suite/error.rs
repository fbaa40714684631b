//! Why tests could not be run, as opposed to why they failed.

use std::fmt::Display;
use std::sync::Arc;

use miette::{Diagnostic, SourceSpan};

use crate::base::cause::MachineFailure;
use crate::base::wording::{error_text, printable};
use crate::base::yaml::YamlFault;
use crate::language::compile::{CompileError, render_report};
use crate::language::syntax::SourceFile;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum TestError {
    #[error(transparent)]
    Profile(#[from] CompileError),
    #[error(transparent)]
    Suite(SuiteError),
    /// A fault of a whole file or folder.
    #[error("`{path}`: {cause}")]
    File { path: String, cause: String },
    #[error("`{file}:{line}`: neither this case nor its suite has a `profile`")]
    CaseWithoutProfile { file: String, line: u64 },
    #[error("`{file}`: no built-in profile is for `{specification}` {version}")]
    UnknownSpecification {
        file: String,
        specification: String,
        version: String,
    },
    #[error("cannot unpack the built-in tests: {0}")]
    Unpacking(MachineFailure),
    #[error("no test has `{0}` in its name")]
    NoMatch(String),
    #[error("there is no test to run; add an `example` to a rule, or a suite")]
    NoTests,
}

impl TestError {
    pub(super) fn of_file(path: impl Into<String>, error: impl Display) -> Self {
        Self::File {
            path: path.into(),
            cause: error_text(&error),
        }
    }

    /// Whether naming a profile for the whole run would mend it.
    pub fn lacks_profile(&self) -> bool {
        matches!(
            self,
            Self::CaseWithoutProfile { .. } | Self::UnknownSpecification { .. }
        )
    }

    pub fn render(&self, colour: bool) -> String {
        match self {
            Self::Profile(error) => error.render(colour),
            Self::Suite(error) => render_report(error, colour),
            _ => format!("error: {}", printable(&self.to_string())),
        }
    }
}

impl YamlFault {
    pub(super) fn in_file(self, file: &Arc<SourceFile>) -> TestError {
        let start = file.text().floor_char_boundary(self.offset);
        let word = file.text()[start..]
            .split(|next: char| next.is_whitespace() || ",:]}\"'".contains(next))
            .next();
        let span = (start, word.map_or(0, str::len)).into();
        TestError::Suite(SuiteError {
            message: printable(&self.message).into(),
            file: Arc::clone(file),
            span,
            help: self.help.map(|help| printable(&help).into()),
        })
    }
}

/// A fault with the text to show it in.
#[derive(Clone, Debug, thiserror::Error, Diagnostic)]
#[error("{message}")]
#[diagnostic(code("error[suite]"))]
pub(crate) struct SuiteError {
    message: String,
    #[source_code]
    file: Arc<SourceFile>,
    #[label]
    span: SourceSpan,
    #[help]
    help: Option<String>,
}
