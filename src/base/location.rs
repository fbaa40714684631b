//! Where something is in a package: a file or folder, or an entry of an archive in it.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What reports write between an archive and its entry.
const INTO_ARCHIVE: &str = "!/";

/// It prints as reports give it, such as `data/a.siard!/header/metadata.xml`. The package's root is
/// empty.
///
/// The text alone cannot be taken apart again, since the name of a folder may end in `!`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Location {
    text: String,
    /// Where the path of each archive ends in the text, outermost first.
    archive_ends: Vec<usize>,
}

impl Location {
    /// For a stored report, where the text is all that is left. A folder whose name ends in `!` is
    /// taken for an archive.
    pub fn guessed(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            archive_ends: text
                .match_indices(INTO_ARCHIVE)
                .map(|(end, _)| end)
                .collect(),
        }
    }

    /// The top folder of the archive that is here.
    pub fn inside(mut self) -> Self {
        self.archive_ends.push(self.text.len());
        self
    }

    /// What `path` names from this folder.
    pub fn join(&self, path: &str) -> Self {
        let separator = if path.is_empty() || self.text.is_empty() {
            ""
        } else if self.archive_ends.last() == Some(&self.text.len()) {
            INTO_ARCHIVE
        } else {
            "/"
        };
        Self {
            text: [&self.text, separator, path].concat(),
            archive_ends: self.archive_ends.clone(),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// As `as_str`, with `.` for the package's root.
    pub fn reported(&self) -> &str {
        if self.text.is_empty() {
            "."
        } else {
            &self.text
        }
    }

    pub fn is_in_archive(&self) -> bool {
        !self.archive_ends.is_empty()
    }

    /// The path of the package's own file or folder that is or holds this.
    pub fn outer_path(&self) -> &str {
        &self.text[..self
            .archive_ends
            .first()
            .copied()
            .unwrap_or(self.text.len())]
    }

    /// Each folder and archive on the way here, from the package's root, and last this place
    /// itself.
    pub fn trail(&self) -> impl Iterator<Item = &str> {
        let ends = self.text.match_indices('/').map(|(slash, _)| {
            let before = slash.saturating_sub(1);
            if self.archive_ends.contains(&before) {
                before
            } else {
                slash
            }
        });
        let own = Some(self.as_str()).filter(|text| !text.is_empty());
        std::iter::once("")
            .chain(ends.map(|end| &self.text[..end]))
            .chain(own)
    }
}

/// A file or folder of the package itself.
impl From<&str> for Location {
    fn from(path: &str) -> Self {
        Self {
            text: path.to_owned(),
            archive_ends: Vec::new(),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_whose_name_ends_like_an_archive_is_none() {
        let archive = Location::from("new!/a.siard");
        assert_eq!(archive.outer_path(), "new!/a.siard");
        assert!(!archive.is_in_archive());

        let entry = archive.inside().join("header").join("m.xml");
        assert_eq!(entry.as_str(), "new!/a.siard!/header/m.xml");
        assert_eq!(entry.outer_path(), "new!/a.siard");
        let trail: Vec<&str> = entry.trail().collect();
        assert_eq!(
            trail,
            [
                "",
                "new!",
                "new!/a.siard",
                "new!/a.siard!/header",
                entry.as_str()
            ]
        );
    }

    #[test]
    fn the_top_of_an_archive_prints_as_the_archive() {
        let top = Location::from("a.siard").inside().join("");
        assert_eq!(top.as_str(), "a.siard");
        assert_eq!(Location::default().join("a").as_str(), "a");
    }
}
