//! A folder, ZIP or TAR as one read-only tree of files, with hrefs and checksums.
//!
//! `open` tells the form. Its reader fills a `Listing` with names and a `Store` with contents, and the listing
//! becomes the `FileTree`, which is the same for every form.

mod algorithm;
mod content;
mod digests;
mod enclosure;
mod folder;
mod gzip;
mod href;
mod links;
mod listing;
mod open;
mod problem;
mod root;
mod slice;
mod store;
mod tar;
mod tree;
mod zip;
mod zip_folder;
mod zip_reader;

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) use self::algorithm::{Algorithm, Hasher};
pub(crate) use self::enclosure::Enclosure;
pub(crate) use self::href::Resolution;
pub(crate) use self::listing::split_path;
pub(crate) use self::open::{OpenError, whole_of_part};
pub(crate) use self::problem::{Problem, ProblemKind, cause};
pub(crate) use self::root::is_junk;
pub(crate) use self::slice::Slice;
pub(crate) use self::tree::FileId;
pub(crate) use self::zip::{Zip, ZipEntry};
pub(crate) use self::zip_folder::ZipFolder;
use crate::xml::{Document, Node};

/// The files of one package. Paths are relative to its root folder and have `/` between names.
pub(crate) struct Package {
    name: String,
    /// The folder on disk that holds a bare SIARD file.
    siard_folder: Option<PathBuf>,
    tree: tree::FileTree,
    store: store::Store,
    digests: digests::Digests,
    near_names: href::NearNames,
}

impl Package {
    /// The name of the root folder; if there is none, of the archive.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_bare_siard(&self) -> bool {
        self.siard_folder.is_some()
    }

    /// Where a bare SIARD file lies, for an `Enclosure` around the LOBs beside it.
    pub fn siard_folder(&self) -> Option<&Path> {
        self.siard_folder.as_deref()
    }

    /// The `package` document.
    pub fn tree(&self) -> &Document {
        &self.tree.document
    }

    pub fn problems(&self) -> &[Problem] {
        &self.tree.problems
    }

    /// In the order of the tree.
    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        self.tree.ids()
    }

    /// The file with exactly this path.
    pub fn file(&self, path: &str) -> Option<FileId> {
        self.file_of_node(self.node_at(path)?)
    }

    /// The `<file>` or `<folder>` with exactly this path.
    pub fn node_at(&self, path: &str) -> Option<Node<'_>> {
        self.tree.node_at(path)
    }

    pub fn path(&self, file: FileId) -> &str {
        tree::path_of(self.node(file))
    }

    pub fn size(&self, file: FileId) -> u64 {
        self.tree.content(file).size
    }

    pub fn node(&self, file: FileId) -> Node<'_> {
        self.tree.node(file)
    }

    pub fn file_of_node(&self, node: Node<'_>) -> Option<FileId> {
        self.tree.file_of_node(node)
    }

    /// Fails with `ErrorKind::FileTooLarge` if the file has more than `limit` bytes.
    pub fn read(&self, file: FileId, limit: u64) -> io::Result<Vec<u8>> {
        store::read_whole(|| self.reader(file), self.size(file), limit)
    }

    pub fn reader(&self, file: FileId) -> io::Result<Box<dyn Read + Send + '_>> {
        self.store.reader(self.tree.content(file))
    }

    /// The files joined in this order. Those that an archive has compressed are copied first.
    pub fn random_access(&self, files: &[FileId]) -> io::Result<Slice> {
        let parts = files.iter().map(|file| self.store.slice(self.tree.content(*file)));
        Ok(Slice::joined(parts.collect::<io::Result<_>>()?))
    }

    /// The media type that the file's first bytes show.
    pub fn content_type(&self, file: FileId) -> io::Result<Option<&'static str>> {
        self.store.content_type(self.tree.content(file))
    }

    /// Every file and empty folder, as `in_memory` takes them.
    pub fn to_memory(&self) -> io::Result<BTreeMap<String, Vec<u8>>> {
        let mut entries: BTreeMap<_, _> = self.tree.empty_folders().map(|path| (format!("{path}/"), vec![])).collect();
        let mut files: Vec<FileId> = self.files().collect();
        files.sort_by_key(|file| self.tree.content(*file).index);
        for file in files {
            entries.insert(self.path(file).to_owned(), self.read(file, u64::MAX)?);
        }
        Ok(entries)
    }
}
