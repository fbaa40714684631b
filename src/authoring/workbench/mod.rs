//! What the commands for rule authors work out. Each result can be serialised as JSON and written
//! as text.

mod copy;
mod diff;
mod evaluate;
mod explain;
mod import;
mod lint;
mod markdown;
mod reformat;
mod rules;
mod tree;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};

pub(crate) use self::copy::ProfileCopy;
pub(crate) use self::diff::{FindingsDiff, RulesDiff};
pub(crate) use self::evaluate::Evaluation;
pub(crate) use self::explain::Explanation;
pub(crate) use self::import::Import;
pub(crate) use self::lint::Lint;
pub(crate) use self::markdown::{UNFIT_FOR_LINKS, as_markdown, write_markdown};
pub(crate) use self::reformat::{Reformatting, profile_files};
pub(crate) use self::rules::RuleList;
pub(crate) use self::tree::Tree;
use crate::authoring::suite::TestError;
use crate::base::wording::error_text;
use crate::language::compile::{CompileError, built_in_names};

/// The version of the layout of these results in JSON.
const FORMAT: u32 = 1;

const STRONG: Style = Style::new().bold();
const FAINT: Style = AnsiColor::BrightBlack.on_default();

/// A result as a terminal shows it.
pub(crate) trait Text {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()>;
}

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error(transparent)]
    Suite(#[from] TestError),
    #[error("cannot {verb} `{}`: {cause}", path.display())]
    File {
        verb: &'static str,
        path: PathBuf,
        cause: String,
    },
    #[error("`{}` holds no `.rules` file", .0.display())]
    NoProfileFile(PathBuf),
    #[error("there is no built-in profile `{name}`{}", after_semicolon(help))]
    UnknownProfile { name: String, help: Option<String> },
    #[error("`{profile}` has no rule `{id}`{}", after_semicolon(help))]
    UnknownRule {
        profile: String,
        id: String,
        help: Option<String>,
    },
    #[error("no built-in profile has a rule `{id}`{}", after_semicolon(help))]
    UnknownBuiltInRule { id: String, help: Option<String> },
    #[error("`{package}` has no `{}` document", kinds.join("` or `"))]
    NoDocument { package: String, kinds: Vec<String> },
}

impl Error {
    pub fn file(verb: &'static str, path: &Path, cause: &impl Display) -> Self {
        Self::File {
            verb,
            path: path.to_owned(),
            cause: error_text(cause),
        }
    }
}

fn after_semicolon(help: &Option<String>) -> String {
    match help {
        Some(help) => format!("; {help}"),
        None => String::new(),
    }
}

/// The text as the name of a profile or a rule.
fn as_id(text: &str) -> String {
    let parts = text.split(|next: char| !next.is_ascii_alphanumeric() && !"-_.".contains(next));
    let id = parts
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    if id.is_empty() {
        "unnamed".to_owned()
    } else {
        id
    }
}

/// A report must never pass a new profile off as a built-in one.
fn as_profile_name(text: &str, suffix: &str) -> String {
    let name = as_id(text);
    if built_in_names().contains(&name) {
        format!("{name}-{suffix}")
    } else {
        name
    }
}
