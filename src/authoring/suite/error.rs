//! Why tests could not be run, as opposed to why they failed.

use std::fmt::Display;
use std::sync::Arc;

use miette::{Diagnostic, SourceSpan};

use crate::base::wording::error_text;
use crate::base::wording::printable;
use crate::base::yaml::Fault;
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

    pub fn render(&self, colour: bool) -> String {
        match self {
            Self::Profile(error) => error.render(colour),
            Self::Suite(error) => render_report(error, colour),
            _ => format!("error: {}", printable(&self.to_string())),
        }
    }
}

impl Fault {
    pub(super) fn in_file(self, file: &Arc<SourceFile>) -> TestError {
        let start = file.text().floor_char_boundary(self.offset);
        let word = file.text()[start..]
            .split(|next: char| next.is_whitespace() || ",:]}\"'".contains(next))
            .next();
        let span = (start, word.map_or(0, str::len)).into();
        let (message, help) = (
            printable(&self.message).into(),
            self.help.map(|help| printable(&help).into()),
        );
        TestError::Suite(SuiteError {
            message,
            file: Arc::clone(file),
            span,
            help,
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
