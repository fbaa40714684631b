//! What a report records of the profile that made it.

use serde::{Deserialize, Serialize};

/// One layer of a profile.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layer {
    /// The name in its `profile` line.
    pub name: String,
    /// The text in its `version` line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// SHA-256 of its files' text and the values of its code lists, with line ends ignored.
    pub digest: String,
    /// If it has the name of a built-in profile and is not that profile, its main file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stand_in: Option<String>,
}

impl Layer {
    /// Its name, and its version if it has one.
    pub(crate) fn label(&self) -> String {
        labelled(&self.name, self.version.as_deref())
    }
}

pub(crate) fn labelled(name: &str, version: Option<&str>) -> String {
    match version {
        Some(version) => format!("{name} (version {version})"),
        None => name.to_owned(),
    }
}
