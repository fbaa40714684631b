//! Finds the package's root folder among an archive's top-level entries.

use super::bag;
use super::listing::{EntryKind, ListedEntry, Listing};
use crate::base::paths::below;

/// Facts about the package as a whole, for its root `<folder>`.
pub(super) struct PackageRoot {
    pub name: String,
    /// The folder of the archive or bag that is the root; empty for its top level.
    pub top_folder: String,
    /// The root's path in the BagIt bag that holds it.
    pub folder_in_bag: Option<String>,
    pub container: &'static str,
    /// Whether unpacking gives one folder and, junk aside, nothing else.
    pub is_single: bool,
    /// The archive's top-level names that lie outside the root folder.
    pub beside: Vec<String>,
    pub backslash_names: usize,
    pub cp437_names: usize,
    /// Without its extension.
    pub archive_name: Option<String>,
}

impl PackageRoot {
    pub fn new(name: impl Into<String>, container: &'static str) -> Self {
        Self {
            name: name.into(),
            top_folder: String::new(),
            folder_in_bag: None,
            container,
            is_single: true,
            beside: Vec::new(),
            backslash_names: 0,
            cp437_names: 0,
            archive_name: None,
        }
    }

    /// Makes a sorted archive listing relative to its root folder. Without one, the top level is
    /// the root.
    pub fn enter(&mut self, listing: &mut Listing<'_>) {
        self.archive_name = Some(self.name.clone());
        let tops: Vec<&[ListedEntry]> = listing
            .entries
            .chunk_by(|one, other| top_name(one) == top_name(other))
            .collect();
        let meant: Vec<&[ListedEntry]> = tops
            .iter()
            .copied()
            .filter(|top| !is_junk(top_name(&top[0])))
            .collect();
        let Some(folder) = choose(&meant).map(str::to_owned) else {
            // Of an archive that shows nothing because it is damaged, nothing is known.
            self.is_single = tops.is_empty() && !listing.problems.is_empty();
            return;
        };
        self.is_single = meant.len() == 1;
        self.beside = tops
            .iter()
            .map(|top| top_name(&top[0]))
            .filter(|name| *name != folder)
            .map(From::from)
            .collect();
        listing.enter(&folder);
        self.name.clone_from(&folder);
        self.top_folder = folder;
    }
}

impl Listing<'_> {
    /// Keeps what lies in the folder, with paths relative to it.
    pub(super) fn enter(&mut self, folder: &str) {
        self.entries.retain_mut(|entry| {
            let is_inside = below(&entry.path, folder).is_some();
            if is_inside {
                entry.path.drain(..=folder.len());
            }
            is_inside
        });
        for problem in &mut self.problems {
            problem.enter(folder);
        }
    }
}

/// The only folder, or else the only package or bag when the top level is neither.
fn choose<'a>(tops: &[&'a [ListedEntry]]) -> Option<&'a str> {
    let is_folder =
        |top: &[ListedEntry]| matches!(top[0].kind, EntryKind::Folder) || top[0].path.contains('/');
    if let [only] = tops {
        return is_folder(only).then(|| top_name(&only[0]));
    }
    let marks_root = |name: &str| is_mets_name(name) || name == bag::DECLARATION;
    if tops.iter().any(|top| marks_root(&top[0].path)) {
        return None;
    }
    let is_own_mark = |entry: &&ListedEntry| {
        entry
            .path
            .split_once('/')
            .is_some_and(|(_, rest)| marks_root(rest))
    };
    let mut marked = tops.iter().filter_map(|top| top.iter().find(is_own_mark));
    marked
        .next()
        .filter(|_| marked.next().is_none())
        .map(top_name)
}

fn top_name(entry: &ListedEntry) -> &str {
    entry.path.split('/').next().unwrap_or_default()
}

pub(super) fn is_mets_name(name: &str) -> bool {
    name.eq_ignore_ascii_case("METS.xml")
}

/// What file managers add to an archive unasked.
pub(crate) fn is_junk(name: &str) -> bool {
    let names = ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini"];
    name.starts_with("._") || names.iter().any(|junk| name.eq_ignore_ascii_case(junk))
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;

    /// The root's name, `single-root`, the files, and what lies beside the root with `?` after
    /// junk.
    fn layout(names: &[&str]) -> String {
        let package = open(zip(&named(names)));
        let files: Vec<_> = package.files().map(|file| package.path(file)).collect();
        let beside = package
            .tree()
            .root_element()
            .unwrap()
            .elements_named("beside")
            .map(|node| {
                let mark = if node.attribute("junk") == Some("true") {
                    "?"
                } else {
                    ""
                };
                format!(" +{}{mark}", node.attribute("name").unwrap())
            });
        format!(
            "{} {} [{}]{}",
            package.name(),
            package.fact("single-root"),
            files.join(" "),
            beside.collect::<String>()
        )
    }

    #[test]
    fn the_only_folder_is_the_root() {
        assert_eq!(layout(&["ip/", "ip/a"]), "ip true [a]");
        assert_eq!(layout(&["./ip/a/b"]), "ip true [a/b]");
        assert_eq!(layout(&["ip/"]), "ip true []");
    }

    #[test]
    fn junk_does_not_hide_the_root() {
        let names = [
            "ip/a",
            "ip/Thumbs.db",
            "__MACOSX/ip/._a",
            ".DS_Store",
            "._ip",
        ];
        assert_eq!(
            layout(&names),
            "ip true [Thumbs.db a] +.DS_Store? +._ip? +__MACOSX?"
        );
    }

    #[test]
    fn among_other_entries_the_root_is_the_folder_with_a_mets_file() {
        assert_eq!(
            layout(&["ip/METS.xml", "ip.md5", "notes/a"]),
            "ip false [METS.xml] +ip.md5 +notes"
        );
    }

    #[test]
    fn otherwise_the_top_level_is_the_root() {
        assert_eq!(layout(&["METS.xml"]), "delivery false [METS.xml]");
        assert_eq!(
            layout(&["METS.xml", "a/METS.xml"]),
            "delivery false [METS.xml a/METS.xml]"
        );
        assert_eq!(
            layout(&["a/METS.xml", "b/METS.xml"]),
            "delivery false [a/METS.xml b/METS.xml]"
        );
        assert_eq!(layout(&[]), "delivery false []");
    }

    #[test]
    fn a_problem_beside_the_root_names_its_entry() {
        let package = open(tar(&named(&["ip/METS.xml", "a", "a"])));
        let expected =
            "duplicate : `a`: more than one entry has this name; only the last is checked";
        assert_eq!(package.complaints(), [expected]);
    }
}
