//! A folder, ZIP or TAR as one read-only tree of files, with hrefs and checksums.
//!
//! `open` tells the form. Its reader fills a `Listing` with names and a `Store` with contents, and
//! the listing becomes the `FileTree`, which is the same for every form. All files come from a
//! `Volume`, and only `disk` calls the file system.

mod algorithm;
mod bag;
mod confined;
pub(crate) mod content;
mod deflate;
mod digests;
mod disk;
mod folder;
mod gzip;
mod href;
mod links;
mod listing;
mod lone;
mod open;
mod problem;
mod root;
mod slice;
mod sniff;
mod store;
mod supplied;
mod tar;
mod tar_headers;
mod tar_sparse;
#[cfg(test)]
mod test_archives;
#[cfg(test)]
mod test_views;
mod tree;
mod volume;
mod zip;
mod zip_directory;
mod zip_end;
mod zip_fields;
mod zip_folder;
mod zip_layout;
mod zip_reader;
#[cfg(test)]
mod zip_tests;
mod zip_verify;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) use self::algorithm::{Algorithm, to_hex};
pub(crate) use self::confined::ConfinedFolder;
pub(crate) use self::digests::{BUFFER_SIZE, for_each_piece};
pub(crate) use self::disk::Disk;
pub(crate) use self::href::{Description, Resolution};
pub(crate) use self::lone::LoneUse;
pub(crate) use self::open::{OpenError, ROOT_METS, SIARD_METADATA_PATH, whole_of_part};
pub(crate) use self::problem::Problem;
pub(crate) use self::root::is_junk;
pub use self::slice::ByteSource;
pub(crate) use self::slice::NotingFailures;
pub(crate) use self::slice::Slice;
pub(crate) use self::sniff::Sniffed;
pub use self::supplied::Files;
pub(crate) use self::tree::FileId;
pub(crate) use self::volume::{ListedFile, NameKind, PathKind, SharedVolume};
pub(crate) use self::zip::{Zip, ZipEntry};
pub(crate) use self::zip_folder::ZipFolder;
use crate::base::cause::{Cause, FailureLog};
use crate::base::location::Location;
use crate::base::parallel::SharedCell;
use crate::read::xml::{Document, Node};

/// The files of one package. Paths are relative to its root folder and have `/` between names.
pub(crate) struct Package {
    name: String,
    /// The folder of the archive or bag that is the root; empty for its top level.
    top_folder: String,
    /// Where its files are, and the LOBs beside a bare SIARD file.
    volume: SharedVolume,
    /// The folder that holds a bare SIARD file.
    siard_folder: Option<PathBuf>,
    /// The one file that is checked, if the path named an XML file.
    lone_document: Option<(FileId, LoneUse)>,
    tree: tree::FileTree,
    store: store::Store,
    digests: digests::Digests,
    near_names: href::NearNames,
    damage: SharedCell<Document>,
    failures: FailureLog,
}

impl Package {
    /// The name of the root folder; if there is none, of the archive.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where any code that works on this package notes that the machine failed.
    pub fn failures(&self) -> &FailureLog {
        &self.failures
    }

    /// The folder of the archive or bag that is the root; empty for its top level.
    pub fn top_folder(&self) -> &str {
        &self.top_folder
    }

    pub fn volume(&self) -> &SharedVolume {
        &self.volume
    }

    pub fn is_bare_siard(&self) -> bool {
        self.siard_folder.is_some()
    }

    /// Where a bare SIARD file lies, for a `ConfinedFolder` around the LOBs beside it.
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

    /// The archive, if the package is a ZIP.
    pub fn zip(&self) -> Option<&Zip> {
        match &self.store {
            store::Store::Zip(zip) => Some(zip),
            _ => None,
        }
    }

    /// A `<problem>` for each entry of that archive that fails its size or CRC.
    pub fn damaged_entries(&self) -> Option<&Document> {
        let zip = self.zip()?;
        Some(
            self.damage
                .get_or_init(|| zip.describe_damage(&self.top_folder, &Location::default())),
        )
    }

    /// What kept the package from being listed to its end, so that any file may be there unseen.
    pub fn unlisted(&self) -> Option<&Problem> {
        self.problems()
            .iter()
            .take_while(|problem| problem.path.is_empty())
            .find(|problem| problem.ends_listing)
    }

    /// In the order of the tree.
    pub fn files(&self) -> impl ExactSizeIterator<Item = FileId> + use<> {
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

    /// More than `limit` bytes count as passing the limit on XML documents.
    pub fn read(&self, file: FileId, limit: u64) -> Result<Vec<u8>, Cause> {
        let content = self.tree.content(file);
        let bytes = store::read_whole(|| self.store.reader(content), content.size, limit);
        Ok(self.failures.watch(bytes)?)
    }

    pub fn reader(&self, file: FileId) -> io::Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(self.content_reader(self.tree.content(file))?))
    }

    fn content_reader(&self, content: store::Content) -> io::Result<impl Read + Send + '_> {
        Ok(slice::NotingFailures {
            inner: self.failures.watch(self.store.reader(content))?,
            failures: self.failures.clone(),
        })
    }

    /// The files joined in this order. Those that an archive has compressed are copied first.
    pub fn random_access(&self, files: &[FileId]) -> io::Result<Slice> {
        let parts = files
            .iter()
            .map(|file| self.store.slice(self.tree.content(*file), &*self.volume));
        let parts = self.failures.watch(parts.collect())?;
        Ok(Slice::joined(parts).noting(&self.failures))
    }

    /// As `random_access`, but a file on disk is open only while it is read.
    pub fn occasional_access(&self, file: FileId) -> io::Result<Slice> {
        let content = self.tree.content(file);
        let slice = match &self.store {
            store::Store::Folder(folder) => Slice::of_path(
                &self.volume,
                folder.path(content.index as usize),
                content.size,
            ),
            store => self.failures.watch(store.slice(content, &*self.volume))?,
        };
        Ok(slice.noting(&self.failures))
    }

    /// The media type that the file's first bytes show.
    pub fn content_type(&self, file: FileId) -> Result<Option<&'static str>, Cause> {
        let found = self.store.content_type(self.tree.content(file));
        Ok(self.failures.watch(found)?)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::test_views::*;
    use super::*;
    use crate::base::limits::{Limit, Limits};

    /// Names that sort around `/`, need escapes, or are too long for a plain TAR header once
    /// joined.
    const NAMES: [&str; 9] = [
        "a",
        "a b",
        "a.xml",
        "a-1",
        "a0",
        "Z.txt",
        "中",
        "%20+",
        "long-name-of-thirty-two-letters!",
    ];

    fn random_files(random: &mut fastrand::Rng) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for _ in 0..random.usize(1..25) {
            let steps: Vec<&str> = (0..random.usize(1..7))
                .map(|_| random.choice(NAMES).unwrap())
                .collect();
            let (path, folder) = (steps.join("/"), steps.join("/") + "/");
            let clashes = |other: &String| {
                other.starts_with(&folder)
                    || folder.starts_with(&format!("{}/", other.trim_end_matches('/')))
            };
            if !files.keys().any(clashes) {
                match random
                    .choice([None, Some(0), Some(1), Some(512), Some(513), Some(140_000)])
                    .unwrap()
                {
                    Some(size) => files.insert(path, noise(random.u64(..), size)),
                    None => files.insert(folder, vec![]),
                };
            }
        }
        files
    }

    #[test]
    fn folder_zip_tar_and_gzipped_tar_agree() {
        for seed in 0..25 {
            let mut random = fastrand::Rng::with_seed(seed);
            let files = random_files(&mut random);
            let mut entries: Vec<_> = files
                .iter()
                .map(|(path, bytes)| (format!("ip/{path}"), bytes.clone()))
                .collect();
            random.shuffle(&mut entries);
            let model = Package::in_memory("ip", files.clone());
            let (_folder, packages) = in_every_form(&entries, &Limits::default());
            assert_eq!(
                packages.each_ref().map(|one| one.fact("container")),
                ["folder", "zip", "tar", "tar.gz"]
            );
            for package in &packages {
                let context = format!("seed {seed}, {}", package.fact("container"));
                assert_eq!(
                    (package.name(), package.problems()),
                    ("ip", &[][..]),
                    "{context}"
                );
                assert_eq!(package.outline(), model.outline(), "{context}");
                assert!(package.to_memory().unwrap() == files, "{context}");
                package
                    .files()
                    .for_each(|file| package.request_digest(file, Algorithm::Crc32));
                package.fulfil_digests(&Default::default());
                for file in package.files() {
                    let bytes = &files[package.path(file)];
                    assert_eq!(package.size(file), bytes.len() as u64, "{context}");
                    let digest = package.cached_digest(file, Algorithm::Crc32);
                    assert_eq!(digest, Some(Ok(Algorithm::Crc32.hash(bytes))), "{context}");
                }
                let mut joined = Vec::new();
                package
                    .random_access(&package.files().collect::<Vec<_>>())
                    .unwrap()
                    .read_to_end(&mut joined)
                    .unwrap();
                let parts: Vec<&[u8]> = package
                    .files()
                    .map(|file| &files[package.path(file)][..])
                    .collect();
                assert!(joined == parts.concat(), "{context}");
            }
        }
    }

    #[test]
    fn a_damaged_archive_never_passes_for_another() {
        let entries = named(&["ip/METS.xml", "ip/data/a", "ip/data/b"]);
        let intact = open(zip(&entries)).to_memory().unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        for archive in [zip(&entries), tar(&entries), gzip(&tar(&entries))] {
            // A TAR may end after the first of its two closing blocks.
            let needed = if archive == tar(&entries) {
                archive.len() - 512
            } else {
                archive.len()
            };
            for length in (0..needed).step_by(3) {
                let package = open(archive[..length].to_vec());
                assert!(
                    !package.problems().is_empty(),
                    "{length} of {}",
                    archive.len()
                );
                assert!(
                    package
                        .to_memory()
                        .iter()
                        .flatten()
                        .all(|(path, bytes)| intact[path] == *bytes)
                );
            }
            for _ in 0..500 {
                let mut bytes = archive.clone();
                bytes[random.usize(..archive.len())] = random.u8(..);
                let package = open(bytes);
                for file in package.files() {
                    assert!(
                        package
                            .read(file, 999)
                            .iter()
                            .all(|bytes| bytes.len() as u64 == package.size(file))
                    );
                }
            }
        }
    }

    /// A disk that fails once it has served so many reads.
    struct FailingDisk {
        bytes: Vec<u8>,
        good_reads: usize,
        reads: Arc<AtomicUsize>,
    }

    impl slice::ByteSource for FailingDisk {
        fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
            if self.reads.fetch_add(1, Relaxed) >= self.good_reads {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            self.bytes.read_at(buffer, offset)
        }
    }

    #[test]
    fn a_failure_of_the_machine_is_noted_whichever_read_it_strikes() {
        let entries = ["ip/a", "ip/b"].map(|name| (name.to_owned(), noise(0, 100_000)));
        for bytes in [zip(&entries), tar(&entries), gzip(&tar(&entries))] {
            for good_reads in 0.. {
                let reads = Arc::new(AtomicUsize::new(0));
                let disk = FailingDisk {
                    bytes: bytes.clone(),
                    good_reads,
                    reads: Arc::clone(&reads),
                };
                let archive = Slice::new(disk, bytes.len() as u64);
                let package = Package::open_archive(archive, "ip", &Limits::default());
                for file in package.files() {
                    let _ = package.digest(file, Algorithm::Crc32);
                }
                let has_failed = reads.load(Relaxed) > good_reads;
                assert_eq!(package.failures().first().is_some(), has_failed);
                if !has_failed {
                    assert_eq!(package.outline(), ["a", "b"]);
                    break;
                }
            }
        }
    }

    #[test]
    fn files_and_nodes_lead_to_each_other() {
        let [package, other] = [(); 2].map(|()| open(zip(&named(&["ip/a.txt", "ip/a/b"]))));
        assert_eq!(package.outline(), ["a/", "a/b", "a.txt"]);
        let file = package.file("a/b").unwrap();
        assert_eq!(package.node(file).attribute("size"), Some("6"));
        assert_eq!(package.node(file).parent(), package.node_at("a"));
        assert_eq!(package.file_of_node(package.node(file)), Some(file));
        assert_eq!(other.file_of_node(package.node(file)), None);
        for node in package
            .node(file)
            .attributes()
            .chain(package.tree().roots())
        {
            assert_eq!(package.file_of_node(node), None);
        }
        assert_eq!(package.file("a"), None);
    }

    #[test]
    fn every_form_limits_reads_tells_types_and_gives_random_access() {
        let large = [&b"\x89PNG\r\n\x1a\n"[..], &noise(0, 1 << 20)].concat();
        let entries = [
            ("ip/large".to_owned(), large.clone()),
            ("ip/text".to_owned(), b"hello".to_vec()),
        ];
        let (_folder, packages) = in_every_form(&entries, &Limits::default());
        for package in packages {
            let [image, text] = ["large", "text"].map(|path| package.file(path).unwrap());
            assert_eq!(package.read(text, 5).unwrap(), b"hello");
            assert_eq!(
                package.read(text, 4),
                Err(Cause::limit(
                    Limit::XmlSize,
                    "it has more than the limit of 4 bytes"
                ))
            );
            assert_eq!(
                [image, text].map(|file| package.content_type(file).unwrap()),
                [Some("image/png"), None]
            );
            let mut end = Vec::new();
            package
                .random_access(&[image])
                .unwrap()
                .part(1 << 20, 99)
                .read_to_end(&mut end)
                .unwrap();
            assert_eq!(end, large[1 << 20..]);
        }
    }
}
