//! How strong a requirement is.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A requirement's level, as RFC 2119 names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Level {
    /// Gives errors.
    Must,
    /// Gives errors.
    #[serde(rename = "MUST NOT")]
    MustNot,
    /// Gives warnings.
    Should,
    /// Gives warnings.
    #[serde(rename = "SHOULD NOT")]
    ShouldNot,
    /// Gives infos.
    May,
}

/// How much a finding weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Worth knowing.
    Info,
    /// A recommendation is not followed.
    Warning,
    /// The package is invalid.
    Error,
}

impl Level {
    /// The severity of findings at this level.
    pub fn severity(self) -> Severity {
        match self {
            Self::Must | Self::MustNot => Severity::Error,
            Self::Should | Self::ShouldNot => Severity::Warning,
            Self::May => Severity::Info,
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Must => "MUST",
            Self::MustNot => "MUST NOT",
            Self::Should => "SHOULD",
            Self::ShouldNot => "SHOULD NOT",
            Self::May => "MAY",
        })
    }
}
