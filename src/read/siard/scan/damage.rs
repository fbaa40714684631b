//! Why a table was not read to its end.

use std::{fmt, io};

use super::Place;
use crate::base::cause::Cause;

/// The `kind` of a `<problem>`, by which profiles choose a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DamageKind {
    Missing,
    /// An earlier table has the same file.
    Shared,
    /// The ZIP entry does not yield its bytes.
    Unreadable,
    Encoding,
    /// One that XML does not allow.
    Character,
    IllFormed,
    CutOff,
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Damage {
    pub kind: DamageKind,
    pub cause: Cause,
    /// The first row that was not read, and the line of the damage. Each is 0 where it has no
    /// meaning.
    pub place: Place,
}

impl Damage {
    /// A defect of the table.
    pub(super) fn new(kind: DamageKind, message: impl Into<String>) -> Self {
        Self::caused(kind, Cause::defect(message.into()))
    }

    pub(super) fn caused(kind: DamageKind, cause: Cause) -> Self {
        Self {
            kind,
            cause,
            place: Place::default(),
        }
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }
}

impl From<io::Error> for Damage {
    fn from(error: io::Error) -> Self {
        let kind = if error.kind() == io::ErrorKind::NotFound {
            DamageKind::Missing
        } else {
            DamageKind::Unreadable
        };
        Self::caused(kind, error.into())
    }
}

impl fmt::Display for DamageKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Missing => "missing",
            Self::Shared => "shared",
            Self::Unreadable => "unreadable",
            Self::Encoding => "encoding",
            Self::Character => "character",
            Self::IllFormed => "ill-formed",
            Self::CutOff => "cut-off",
            Self::Limit => "limit",
        })
    }
}
