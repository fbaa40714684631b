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
}
