//! Why a package cannot be patched.

use std::io;
use std::path::PathBuf;

use super::files::LARGEST;
use crate::base::cause::{Gap, Unreadable};
use crate::base::wording::error_text;
use crate::language::compile::CompileError;
use crate::read::package::OpenError;
use crate::read::xml::XmlError;

#[derive(Debug, thiserror::Error)]
pub(in crate::authoring::suite) enum PatchError {
    #[error(transparent)]
    Open(#[from] OpenError),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("cannot read `{}`: {}", path.display(), error_text(error))]
    Disk { path: PathBuf, error: io::Error },
    #[error("it holds more than the {} MiB that can be patched in memory", LARGEST >> 20)]
    TooLarge,
    #[error("cannot unzip `{archive}`: {error}")]
    Unzip { archive: String, error: io::Error },
    #[error("cannot zip `{archive}`: {error}")]
    Zip { archive: String, error: io::Error },

    #[error("`{0}` is not a path from the package's root")]
    OutsidePackage(String),
    #[error("there is no `{0}`")]
    Missing(String),
    #[error("there is no `{path}`, but there is `{near}`")]
    Misspelt { path: String, near: String },
    #[error("`{0}` is a file, expected a folder")]
    NotAFolder(String),
    #[error("`{0}` is a folder, expected a file")]
    NotAFile(String),
    #[error("a folder cannot hold text")]
    TextForFolder,

    #[error("it is not text: {0}")]
    NotText(XmlError),
    #[error("it does not hold `{0}`")]
    TextNotFound(String),
    #[error(transparent)]
    NotXml(XmlError),
    #[error("the result is not well-formed, as only `edit` allows: {0}")]
    IllFormedResult(XmlError),

    #[error("in `{xpath}`: {cause}")]
    XPath { xpath: String, cause: XPathError },
    #[error("`{0}` selects nothing")]
    NothingSelected(String),
    #[error("`{node}` is selected, expected {expected}")]
    UnfitNode {
        node: String,
        expected: &'static str,
    },
}

/// Why a patch's XPath gives no nodes.
#[derive(Debug, thiserror::Error)]
pub(in crate::authoring::suite) enum XPathError {
    #[error("{}", first_error(.0))]
    Compile(#[from] CompileError),
    #[error("{0}")]
    Meaningless(Box<str>),
    #[error(transparent)]
    Unfinished(Gap),
    #[error("it needs another file")]
    NeedsOtherFile,
    #[error("it gives {0}, expected nodes")]
    NotNodes(&'static str),
}

fn first_error(error: &CompileError) -> String {
    let Some(first) = error.errors().next() else {
        return error.to_string();
    };
    match first.help() {
        Some(help) => format!("{first}; {help}"),
        None => first.to_string(),
    }
}
