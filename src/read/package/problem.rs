//! What keeps a package, or a part of it, from being read.

use std::fmt::{self, Display};

use crate::base::limits::Limits;
use crate::base::wording::error_text;

/// The `kind` of a `<problem>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ProblemKind {
    Format,
    Damaged,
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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    /// Empty for the package or archive as a whole.
    pub path: String,
    pub kind: ProblemKind,
    pub message: String,
}

impl Problem {
    pub fn new(kind: ProblemKind, path: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            kind,
            path: path.into(),
            message: message.into(),
        }
    }

    pub(super) fn unreadable(path: &str, what: &str, error: &std::io::Error) -> Self {
        Self::new(
            ProblemKind::Unreadable,
            path,
            format!("the {what} cannot be read: {}", error_text(error)),
        )
    }

    pub(super) fn special(path: &str, what: &str) -> Self {
        Self::new(
            ProblemKind::Special,
            path,
            format!("found {what}, expected a file or folder; it is not opened"),
        )
    }

    pub(super) fn duplicate(path: &str) -> Self {
        Self::new(
            ProblemKind::Duplicate,
            path,
            "more than one entry has this name; only the last is checked",
        )
    }

    pub(super) fn too_many_entries(limits: &Limits) -> Self {
        let message = format!(
            "there are more files and folders than the limit of {} (`--max-entries`)",
            limits.entries
        );
        Self::new(ProblemKind::Limit, "", message)
    }

    pub(super) fn inflates_too_far(limits: &Limits) -> Self {
        let limit = limits.inflated_size;
        let message = format!(
            "the archive inflates to more than the limit of {limit} bytes (`--max-inflated-size`)"
        );
        Self::new(ProblemKind::Limit, "", message)
    }

    pub(super) fn too_much_path_text(limits: &Limits) -> Self {
        let limit = limits.xml_size;
        let message = format!(
            "the paths together are longer than the limit of {limit} bytes (`--max-xml-size`)"
        );
        Self::new(ProblemKind::Limit, "", message)
    }
}
