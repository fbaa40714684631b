//! What a report records of the profile that made it.

use serde::{Deserialize, Serialize};

/// One layer of a profile.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layer {
    /// The name in its `profile` line.
    pub name: String,
    /// SHA-256 of its files' text, with line ends ignored.
    pub digest: String,
    /// If it has the name of a built-in profile and is not that profile, its main file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stand_in: Option<String>,
}
