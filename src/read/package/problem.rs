//! What keeps a package, or a part of it, from being read.

use std::fmt::{self, Display};

use crate::base::cause::{Cause, Unreadable};
use crate::base::limits::{Limit, Limits};
use crate::base::location::Location;
use crate::base::paths::below;
use crate::read::xml::Builder;

/// The `kind` of a `<problem>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ProblemKind {
    Format,
    Damaged,
    Inconsistent,
    Limit,
    Unreadable,
    Encrypted,
    Unsupported,
    Duplicate,
    Overlap,
    UnsafeName,
    NameEncoding,
    Link,
    Special,
}

impl ProblemKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Damaged => "damaged",
            Self::Inconsistent => "inconsistent",
            Self::Limit => "limit",
            Self::Unreadable => "unreadable",
            Self::Encrypted => "encrypted",
            Self::Unsupported => "unsupported",
            Self::Duplicate => "duplicate",
            Self::Overlap => "overlap",
            Self::UnsafeName => "unsafe-name",
            Self::NameEncoding => "name-encoding",
            Self::Link => "link",
            Self::Special => "special",
        }
    }
}

impl Display for ProblemKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    /// Empty for the package or archive as a whole.
    pub path: String,
    pub kind: ProblemKind,
    pub cause: Cause,
    /// Whether the listing stopped at it, so that any file may be there unseen.
    pub(super) ends_listing: bool,
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, path: impl Into<String>, cause: Cause) -> Self {
        Self {
            kind,
            path: path.into(),
            cause,
            ends_listing: false,
        }
    }

    pub(super) fn defect(
        kind: ProblemKind,
        path: impl Into<String>,
        message: impl Into<Box<str>>,
    ) -> Self {
        Self::new(kind, path, Cause::defect(message))
    }

    pub(super) fn ending_the_listing(self) -> Self {
        Self {
            ends_listing: true,
            ..self
        }
    }

    /// Makes it a problem of the whole, for a name that has no place in the tree.
    pub(super) fn move_path_into_cause(&mut self) {
        let name = std::mem::take(&mut self.path);
        self.cause = self.cause.clone().within(format_args!("`{name}`"));
    }

    /// Makes the path relative to a folder of the archive.
    pub(super) fn enter(&mut self, folder: &str) {
        match below(&self.path, folder) {
            Some(inside) => self.path = inside.to_owned(),
            None if self.path.is_empty() => {}
            None => self.move_path_into_cause(),
        }
    }

    /// `folder` is what the path is relative to.
    pub fn to_unreadable(&self, folder: &Location) -> Unreadable {
        Unreadable::new(folder.join(&self.path), self.cause.clone())
    }

    /// Writes the `<problem>`. The tree lacks what a limit has kept out of it.
    pub fn write(&self, builder: &mut Builder, folder: &Location) {
        builder.open("problem");
        builder.attribute("kind", self.kind);
        builder.attribute("path", &self.path);
        builder.attribute("message", &self.cause);
        builder.close();
        if self.kind == ProblemKind::Limit {
            builder.lack(self.to_unreadable(folder));
        }
    }

    pub(super) fn unreadable(path: &str, what: &str, error: &std::io::Error) -> Self {
        let cause = Cause::from(error).within(format_args!("the {what} cannot be read"));
        Self::new(ProblemKind::Unreadable, path, cause)
    }

    pub(super) fn special(path: &str, what: &str) -> Self {
        let message = format!("found {what}, expected a file or folder; it is not opened");
        Self::defect(ProblemKind::Special, path, message)
    }

    pub(super) fn duplicate(path: &str) -> Self {
        let message = "more than one entry has this name; only the last is checked";
        Self::defect(ProblemKind::Duplicate, path, message)
    }

    pub(super) fn limit(limit: Limit, path: &str, what: String) -> Self {
        Self::new(ProblemKind::Limit, path, Cause::limit(limit, what))
    }

    pub(super) fn too_many_entries(limits: &Limits) -> Self {
        let limit = limits.entries;
        let what = format!("there are more files and folders than the limit of {limit}");
        Self::limit(Limit::Entries, "", what)
    }

    pub(super) fn inflates_too_far(limits: &Limits) -> Self {
        let limit = limits.inflated_size;
        let what = format!("the archive inflates to more than the limit of {limit} bytes");
        Self::limit(Limit::InflatedSize, "", what)
    }

    pub(super) fn too_much_path_text(limits: &Limits) -> Self {
        let limit = limits.xml_size;
        let what = format!("the paths together are longer than the limit of {limit} bytes");
        Self::limit(Limit::XmlSize, "", what)
    }
}

/// Puts those of the whole first and the others by path, and drops repeats.
pub(super) fn put_in_order(problems: &mut Vec<Problem>) {
    problems.sort_by_cached_key(|problem| {
        (
            problem.path.clone(),
            problem.kind,
            problem.cause.to_string(),
        )
    });
    problems.dedup();
}
