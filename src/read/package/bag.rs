//! Finds the package in a BagIt bag (RFC 8493), and makes its folder the root.

use std::path::{Path, PathBuf};

use super::Package;
use super::listing::{ListedEntry, Listing};
use super::root::{PackageRoot, is_junk, is_mets_name};
use crate::base::limits::Limits;
use crate::base::paths::{PlainPath, below, split_path};

/// The file that makes a folder a bag.
pub(super) const DECLARATION: &str = "bagit.txt";
const PAYLOAD: &str = "data";

impl PackageRoot {
    /// Does nothing unless the sorted listing is that of a bag with a package in it.
    pub fn enter_bag(&mut self, listing: &mut Listing<'_>) {
        let Some(folder) = package_in_bag(&listing.entries).map(str::to_owned) else {
            return;
        };
        listing.enter(&folder);
        // The payload's name says nothing, so a package that is the payload has the bag's.
        if folder != PAYLOAD {
            split_path(&folder).1.clone_into(&mut self.name);
        }
        self.top_folder = PlainPath::joined(&self.top_folder, &folder).into_string();
        self.folder_in_bag = Some(folder);
    }
}

impl Package {
    /// Where the paths of the package start that `open` finds in this folder.
    pub fn root_on_disk(folder: &Path) -> PathBuf {
        if folder.join(DECLARATION).is_file()
            && let Ok(package) = Self::open(folder, &Limits::default())
        {
            return folder.join(package.top_folder);
        }
        folder.to_owned()
    }
}

/// The payload folder if it has a METS file, or else the only folder in it if that has one.
fn package_in_bag(entries: &[ListedEntry]) -> Option<&str> {
    let paths = || entries.iter().map(|entry| entry.path.as_str());
    let has_mets = |folder| paths().any(|path| below(path, folder).is_some_and(is_mets_name));
    if !paths().any(|path| path == DECLARATION) || paths().any(is_mets_name) {
        return None;
    }
    if has_mets(PAYLOAD) {
        return Some(PAYLOAD);
    }
    let mut in_payload = paths().filter_map(|path| {
        let name = below(path, PAYLOAD)?.split('/').next()?;
        (!is_junk(name)).then(|| &path[..PAYLOAD.len() + 1 + name.len()])
    });
    let first = in_payload.next()?;
    (in_payload.all(|other| other == first) && has_mets(first)).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::*;

    fn layout(package: &Package) -> String {
        let files: Vec<_> = package.files().map(|file| package.path(file)).collect();
        let place = package.fact("folder-in-bag");
        format!("{} ({place}) [{}]", package.name(), files.join(" "))
    }

    fn assert_layout(names: &[&str], expected: &str) {
        let (_folder, packages) = in_every_form(&named(names), &Limits::default());
        for package in packages {
            assert_eq!(layout(&package), expected, "{}", package.fact("container"));
        }
    }

    #[test]
    fn the_package_is_the_payload_or_the_only_folder_in_it() {
        let names = ["ip/bagit.txt", "ip/data/mets.xml", "ip/data/a/b", "ip/z"];
        assert_layout(&names, "ip (data) [a/b mets.xml]");
        let names = ["ip/bagit.txt", "ip/data/.DS_Store", "ip/data/a/METS.xml"];
        assert_layout(&names, "a (data/a) [METS.xml]");
    }

    #[test]
    fn no_other_folder_is_entered() {
        assert_layout(&["ip/data/METS.xml"], "ip () [data/METS.xml]");
        let names = ["ip/METS.xml", "ip/bagit.txt", "ip/data/METS.xml"];
        assert_layout(&names, "ip () [METS.xml bagit.txt data/METS.xml]");
        let names = ["ip/bagit.txt", "ip/data/a/METS.xml", "ip/data/b"];
        assert_layout(&names, "ip () [bagit.txt data/a/METS.xml data/b]");
    }

    #[test]
    fn a_bag_may_be_an_archives_top_level_or_have_files_beside_it() {
        let flat = open(zip(&named(&["bagit.txt", "data/METS.xml"])));
        assert_eq!(layout(&flat), "delivery (data) [METS.xml]");
        let names = ["ip/bagit.txt", "ip/data/METS.xml", "ip.md5"];
        assert_eq!(layout(&open(zip(&named(&names)))), "ip (data) [METS.xml]");
    }

    #[test]
    fn paths_start_in_the_payload_on_disk() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &named(&["bagit.txt", "data/METS.xml"]));
        let payload = folder.path().join("data");
        assert_eq!(Package::root_on_disk(folder.path()), payload);
        assert_eq!(Package::root_on_disk(&payload), payload);
    }
}
