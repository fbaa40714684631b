//! Opens packages for unit tests, and shows them in forms that are easy to compare.

use tempfile::TempDir;

pub(super) use super::test_archives::*;
use super::{Package, tree};
use crate::base::limits::Limits;

/// Each file holds its own name.
pub fn named(names: &[&str]) -> Vec<(String, Vec<u8>)> {
    let content = |name: &str| {
        if name.ends_with('/') || name.contains(" -> ") {
            vec![]
        } else {
            name.into()
        }
    };
    names
        .iter()
        .map(|name| (name.to_string(), content(name)))
        .collect()
}

pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

pub fn open(archive: Vec<u8>) -> Package {
    open_named(archive, "delivery.zip")
}

pub fn open_named(archive: Vec<u8>, name: &str) -> Package {
    Package::open_archive(archive.into(), name, &Limits::default())
}

/// As a folder, a ZIP, a TAR and a gzipped TAR. The entries lie in `ip/`.
pub fn in_every_form(entries: &Entries, limits: &Limits) -> (TempDir, [Package; 4]) {
    let folder = tempfile::tempdir().unwrap();
    write_folder(folder.path(), entries);
    // The names mislead on purpose.
    let archives = [
        ("a.tar", zip(entries)),
        ("b.zip", tar(entries)),
        ("c", gzip(&tar(entries))),
    ];
    write_folder(
        folder.path(),
        &archives.map(|(name, bytes)| (name.to_owned(), bytes)),
    );
    let packages = ["ip", "a.tar", "b.zip", "c"]
        .map(|name| Package::open(&folder.path().join(name), limits).unwrap());
    (folder, packages)
}

impl Package {
    pub(super) fn fact(&self, name: &str) -> &str {
        self.tree()
            .root_element()
            .unwrap()
            .attribute(name)
            .unwrap_or_default()
    }

    /// The paths of the tree in order, with `/` after a folder's.
    pub(super) fn outline(&self) -> Vec<String> {
        let nodes = self.tree().root().descendants().skip(1);
        let line = |node: crate::read::xml::Node<'_>| match node.local_name() {
            "file" => Some(tree::path_of(node).to_owned()),
            "folder" => Some(format!("{}/", tree::path_of(node))),
            _ => None,
        };
        nodes.filter_map(line).collect()
    }

    /// `kind path: message` for each `<problem>`.
    pub(super) fn complaints(&self) -> Vec<String> {
        let problems = self
            .tree()
            .root_element()
            .unwrap()
            .elements_named("problem");
        let facts = problems
            .map(|node| ["kind", "path", "message"].map(|name| node.attribute(name).unwrap()));
        facts
            .map(|[kind, path, message]| format!("{kind} {path}: {message}"))
            .collect()
    }

    /// The file's text, or why it cannot be read.
    pub(super) fn text(&self, path: &str) -> String {
        match self.read(self.file(path).unwrap(), u64::MAX) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(error) => error.to_string(),
        }
    }
}
