//! The `package` document, with the ways from a path or a node to a file.

use std::borrow::Borrow;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::listing::{EntryKind, EntryTally, ListedEntry, Listing};
use super::problem::{Problem, put_in_order};
use super::root::{PackageRoot, is_junk};
use super::store::Content;
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::base::paths::{below, split_path};
use crate::read::xml::{Builder, Document, Node};

/// A file of one package. Files compare in the order of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(u32);

impl FileId {
    /// Its place among `Package::files`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A `<file>` and its attributes. No two files stand closer.
const NODES_PER_FILE: usize = 4;

pub(super) struct FileTree {
    pub document: Document,
    pub problems: Vec<Problem>,
    /// The node and the content of each file, by `FileId`.
    nodes: Vec<u32>,
    contents: Vec<Content>,
    /// By node, divided by `NODES_PER_FILE`: the only file that it can be.
    files: Vec<FileId>,
    /// The nodes of files and folders. Their paths are kept in the document alone.
    by_path: HashTable<u32>,
    hasher: RandomState,
}

impl FileTree {
    /// Takes a sorted listing without links.
    pub fn new(root: &PackageRoot, listing: Listing<'_>) -> Self {
        let Listing {
            mut entries,
            mut problems,
            limits,
            ..
        } = listing;
        if let Err(refusal) = check_size(&entries, limits) {
            entries = Vec::new();
            problems = vec![refusal.ending_the_listing()];
        }
        put_in_order(&mut problems);

        let mut builder = Builder::new("");
        let mut all_nodes = vec![open_root(&mut builder, root, &problems)];
        let mut nodes = Vec::new();
        let mut contents = Vec::new();
        write_entries(&mut builder, entries, |_, node, content| match content {
            Some(content) => {
                nodes.push(node);
                contents.push(content);
            }
            None => all_nodes.push(node),
        });
        builder.close();

        let document = builder.finish();
        let hasher = RandomState::default();
        all_nodes.extend(&nodes);
        let mut by_path = HashTable::with_capacity(all_nodes.len());
        let hash = |node: &u32| hasher.hash_one(path_of(document.node(*node)));
        for node in all_nodes {
            by_path.insert_unique(hash(&node), node, hash);
        }
        let mut files = vec![FileId(0); document.root().extent().div_ceil(NODES_PER_FILE)];
        for (file, node) in (0..).zip(&nodes) {
            files[*node as usize / NODES_PER_FILE] = FileId(file);
        }
        Self {
            document,
            problems,
            nodes,
            contents,
            files,
            by_path,
            hasher,
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = FileId> + use<> {
        (0..self.nodes.len() as u32).map(FileId)
    }

    pub fn node(&self, file: FileId) -> Node<'_> {
        self.document.node(self.nodes[file.0 as usize])
    }

    pub fn content(&self, file: FileId) -> Content {
        self.contents[file.0 as usize]
    }

    pub fn node_at(&self, path: &str) -> Option<Node<'_>> {
        let node = self.by_path.find(self.hasher.hash_one(path), |node| {
            path_of(self.document.node(*node)) == path
        })?;
        Some(self.document.node(*node))
    }

    pub fn file_of_node(&self, node: Node<'_>) -> Option<FileId> {
        let file = *self.files.get(node.index() as usize / NODES_PER_FILE)?;
        let own = self.document.node(*self.nodes.get(file.index())?);
        (own == node).then_some(file)
    }
}

/// For a `<file>` or `<folder>`, whose second attribute it is.
pub(super) fn path_of(node: Node<'_>) -> &str {
    node.document().node(node.index() + 2).own_value()
}

/// Writes sorted entries as nested `<folder>` and `<file>` elements.
/// `opened` gets each one's node, and a file's content, while attributes can still be added.
pub(super) fn write_entries(
    builder: &mut Builder,
    entries: impl IntoIterator<Item = impl Borrow<ListedEntry>>,
    mut opened: impl FnMut(&mut Builder, u32, Option<Content>),
) {
    let mut open_folder = String::new();
    for entry in entries {
        let entry = entry.borrow();
        while below(&entry.path, &open_folder).is_none() {
            builder.close();
            open_folder.truncate(split_path(&open_folder).0.len());
        }
        for folder in folders_to_open(entry, &open_folder) {
            let node = open_element(builder, "folder", folder);
            opened(builder, node, None);
        }
        folder_of(entry).clone_into(&mut open_folder);
        if let EntryKind::File(content) = entry.kind {
            let node = open_element(builder, "file", &entry.path);
            builder.attribute("size", content.size);
            opened(builder, node, Some(content));
            builder.close();
        }
    }
    for _ in open_folder.split_terminator('/') {
        builder.close();
    }
}

/// An archive need not list its folders, so the tree can be much larger than the listing.
pub(super) fn check_size(entries: &[ListedEntry], limits: &Limits) -> Result<(), Problem> {
    let mut tally = EntryTally::default();
    let mut open_folder = "";
    for entry in entries {
        while below(&entry.path, open_folder).is_none() {
            open_folder = split_path(open_folder).0;
        }
        let file = matches!(entry.kind, EntryKind::File(_)).then_some(entry.path.as_str());
        folders_to_open(entry, open_folder)
            .chain(file)
            .try_for_each(|path| tally.count(path.len(), limits))?;
        open_folder = folder_of(entry);
    }
    Ok(())
}

fn folder_of(entry: &ListedEntry) -> &str {
    if matches!(entry.kind, EntryKind::Folder) {
        &entry.path
    } else {
        split_path(&entry.path).0
    }
}

/// The folders on the way from `open_folder` down to the entry.
fn folders_to_open<'a>(
    entry: &'a ListedEntry,
    open_folder: &str,
) -> impl Iterator<Item = &'a str> + use<'a> {
    let folder = folder_of(entry);
    let known = open_folder.len();
    let ends = folder[known..]
        .match_indices('/')
        .map(move |(index, _)| known + index)
        .chain([folder.len()]);
    ends.filter(move |end| *end > known)
        .map(|end| &folder[..end])
}

fn open_element(builder: &mut Builder, element: &str, path: &str) -> u32 {
    let node = builder.open(element);
    let stored = builder.store(path);
    builder.shared_attribute("name", &stored.ending(split_path(path).1.len()));
    builder.shared_attribute("path", &stored);
    node
}

fn open_root(builder: &mut Builder, root: &PackageRoot, problems: &[Problem]) -> u32 {
    let node = builder.open("folder");
    builder.attribute("name", &root.name);
    builder.attribute("path", "");
    builder.attribute("container", root.container);
    builder.attribute("single-root", root.is_single);
    if let Some(folder) = &root.folder_in_bag {
        builder.attribute("folder-in-bag", folder);
    }
    if problems.iter().any(|problem| problem.ends_listing) {
        builder.attribute("cut-short", true);
    }
    if let Some(name) = &root.archive_name {
        builder.attribute("archive-name", name);
    }
    for (name, count) in [
        ("backslash-names", root.backslash_names),
        ("cp437-names", root.cp437_names),
    ] {
        if count > 0 {
            builder.attribute(name, count);
        }
    }
    for problem in problems {
        problem.write(builder, &Location::default());
    }
    for name in &root.beside {
        builder.open("beside");
        builder.attribute("name", name);
        builder.attribute("junk", is_junk(name));
        builder.close();
    }
    node
}
