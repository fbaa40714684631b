//! How strong a requirement is.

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
