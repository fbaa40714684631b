//! Tells a package's form from its path and first bytes, and reads its listing.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::confined::ConfinedFolder;
use super::digests::Digests;
use super::disk::Disk;
use super::folder::FolderStore;
use super::gzip::{self, GzipStore, Inflater};
use super::listing::{EntryKind, LONGEST_PATH, Listing};
use super::problem::{Problem, ProblemKind};
use super::root::{PackageRoot, is_mets_name};
use super::slice::Slice;
use super::store::{Content, Store};
use super::tar_headers::BLOCK_SIZE;
use super::tree::FileTree;
use super::volume::{PathKind, SharedVolume, Volume};
use super::zip::{self, Zip};
use super::{Package, content, links, tar};
use crate::base::cause::Cause;
use crate::base::limits::Limits;
use crate::base::paths::folder_of;
use crate::base::wording::error_text;

/// The entry that tells a SIARD file from any other ZIP archive.
pub(crate) const SIARD_METADATA_PATH: &str = "header/metadata.xml";

/// The file that stands for a whole package in a folder.
pub(crate) const ROOT_METS: &str = "METS.xml";

/// The path itself cannot be opened. Whatever is wrong beyond that is a `Problem` of the package.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("cannot open `{}`: {}", path.display(), error_text(error))]
pub(crate) struct OpenError {
    path: PathBuf,
    error: io::Error,
}

impl OpenError {
    pub fn new(path: &Path, error: io::Error) -> Self {
        Self {
            path: path.to_owned(),
            error,
        }
    }
}

impl Package {
    /// Opens a folder, its METS.xml, a ZIP, a TAR, a gzipped TAR or a bare SIARD file.
    pub fn open(path: &Path, limits: &Limits) -> Result<Self, OpenError> {
        Self::open_on(&Disk::shared(), path, limits)
    }

    /// As `open`, on any volume.
    pub fn open_on(volume: &SharedVolume, path: &Path, limits: &Limits) -> Result<Self, OpenError> {
        let package = Self::open_any(volume, &volume.as_listed(path), limits);
        Ok(Self {
            volume: Arc::clone(volume),
            ..package.map_err(|error| OpenError::new(path, error))?
        })
    }

    /// A METS.xml stands for its folder.
    pub fn source<'p>(volume: &dyn Volume, path: &'p Path) -> &'p Path {
        if is_mets_name(&file_name(&volume.as_listed(path))) {
            folder_of(path)
        } else {
            path
        }
    }

    /// The files and folders on disk that `open` reads for this path.
    pub fn sources(path: &Path) -> Vec<PathBuf> {
        let name = file_name(&Disk.as_listed(path));
        let mut sources = vec![Self::source(&Disk, path).to_owned()];
        if let Some(whole) = whole_of_part(&name) {
            let folder = folder_of(path);
            let beside = Disk.names_in(folder).into_iter().flatten();
            let parts = beside.filter(|(other, _)| whole_of_part(other) == Some(whole));
            sources.extend(parts.map(|(part, _)| folder.join(part)));
        }
        sources
    }

    /// A package in the form of a folder. A key that ends in `/` is a folder.
    pub fn in_memory(name: &str, files: BTreeMap<String, Vec<u8>>) -> Self {
        Self::assemble(
            PackageRoot::new(name, "folder"),
            &Limits::default(),
            |_, listing| {
                let mut slices = Vec::new();
                for (path, bytes) in files {
                    let kind = if path.ends_with('/') {
                        EntryKind::Folder
                    } else {
                        push_slice(&mut slices, bytes.into())
                    };
                    listing.add(&path, kind)?;
                }
                listing.sort();
                Ok(Store::Slices(slices))
            },
        )
    }

    fn open_any(volume: &SharedVolume, path: &Path, limits: &Limits) -> io::Result<Self> {
        let kind = volume.kind_at(path)?;
        let name = file_name(path);
        let folder = folder_of(path);
        if matches!(kind, PathKind::Folder) {
            return Self::open_folder(volume, path, limits);
        }
        if is_mets_name(&name) {
            return Self::open_folder(volume, folder, limits);
        }
        if let PathKind::Special(what) = kind {
            let problem = Problem::special("", what);
            return Ok(Self::assemble(
                PackageRoot::new(name, "unknown"),
                limits,
                |_, _| Err(problem),
            ));
        }
        let file = Slice::open(&**volume, path)?;
        if name.to_ascii_lowercase().ends_with(".siard") || whole_of_part(&name).is_some() {
            return Self::open_siard(volume, file, &name, folder, limits);
        }
        let package = Self::open_archive(file.clone(), &name, limits);
        if package.is_misnamed_siard() {
            Self::open_siard(volume, file, &name, folder, limits)
        } else {
            Ok(package)
        }
    }

    /// Whether this is a ZIP archive with a database's metadata in place of a METS file.
    fn is_misnamed_siard(&self) -> bool {
        self.zip().is_some()
            && self.file(SIARD_METADATA_PATH).is_some()
            && !self.files().any(|file| is_mets_name(self.path(file)))
    }

    pub(super) fn open_folder(
        volume: &SharedVolume,
        path: &Path,
        limits: &Limits,
    ) -> io::Result<Self> {
        // A folder that cannot be listed at all is an error, not a problem of the package.
        volume.probe_folder(path)?;
        let folder = volume.without_links(path)?;
        Ok(Self::assemble(
            PackageRoot::new(file_name(&folder), "folder"),
            limits,
            |_, listing| {
                let store = FolderStore::list(volume, &folder, listing)?;
                listing.sort();
                Ok(Store::Folder(store))
            },
        ))
    }

    fn open_siard(
        volume: &SharedVolume,
        file: Slice,
        name: &str,
        folder: &Path,
        limits: &Limits,
    ) -> io::Result<Self> {
        let confined = ConfinedFolder::new(volume, folder)?;
        let whole = whole_of_part(name);
        let mut other_parts = if whole.is_some() {
            confined.list("")?
        } else {
            Vec::new()
        };
        other_parts.retain(|other| other != name && whole_of_part(other) == whole);
        let package = Self::assemble(
            PackageRoot::new(whole.unwrap_or(name), "siard"),
            limits,
            |_, listing| {
                let mut slices = Vec::new();
                listing.add(name, push_slice(&mut slices, file))?;
                for part in other_parts {
                    match confined.open(&part) {
                        Ok(slice) => drop(listing.add(&part, push_slice(&mut slices, slice))?),
                        Err(error) => listing.reject(Problem::unreadable(&part, "file", &error))?,
                    }
                }
                listing.sort();
                Ok(Store::Slices(slices))
            },
        );
        Ok(Self {
            siard_folder: Some(confined.root().to_owned()),
            ..package
        })
    }

    pub(super) fn open_archive(archive: Slice, name: &str, limits: &Limits) -> Self {
        Self::assemble(
            PackageRoot::new(without_archive_extension(name), "unknown"),
            limits,
            |root, listing| {
                let archive = archive.noting(&listing.failures);
                let store = list_archive(archive, root, listing).map_err(|problem| {
                    let is_part =
                        names_part_of_zip(name) && matches!(problem.cause, Cause::Defect(_));
                    if is_part {
                        zip::split("a part")
                    } else {
                        problem
                    }
                })?;
                listing.sort();
                root.enter(listing);
                Ok(store)
            },
        )
    }

    /// `list` leaves the listing sorted. If it fails, the package holds that problem and nothing
    /// else.
    pub(super) fn assemble(
        mut root: PackageRoot,
        limits: &Limits,
        list: impl FnOnce(&mut PackageRoot, &mut Listing<'_>) -> Result<Store, Problem>,
    ) -> Self {
        let mut listing = Listing::new(limits);
        let listed = list(&mut root, &mut listing).and_then(|store| {
            root.enter_bag(&mut listing);
            links::follow(&mut listing).map(|()| store)
        });
        let store = listed.unwrap_or_else(|problem| {
            listing.failures.note(&problem.cause);
            listing.entries = Vec::new();
            listing.problems = vec![problem.ending_the_listing()];
            Store::empty()
        });
        listing.limit_depth();
        let failures = listing.failures.clone();
        let tree = FileTree::new(&root, listing);
        let digests = Digests::new(&tree);
        Self {
            name: root.name,
            top_folder: root.top_folder,
            damage: Default::default(),
            volume: Disk::shared(),
            siard_folder: None,
            lone_document: None,
            tree,
            store,
            digests,
            near_names: Default::default(),
            failures,
        }
    }
}

fn list_archive(
    archive: Slice,
    root: &mut PackageRoot,
    listing: &mut Listing<'_>,
) -> Result<Store, Problem> {
    let unknown = |found: String| {
        let message = format!(
            "found {found}, expected a folder, a ZIP, a TAR, a gzipped TAR or a `.siard` file"
        );
        Problem::defect(ProblemKind::Format, "", message)
    };
    let unreadable = |error| Problem::unreadable("", "file", &error);
    let head = content::head(archive.clone()).map_err(unreadable)?;
    // A TAR starts with a name, which can look like any signature.
    if tar::has_header(&head) {
        root.container = "tar";
        let mut files = Vec::new();
        tar::list(archive.buffered(8192), listing, |_, placement, _| {
            files.push(placement);
            Ok(())
        })?;
        Ok(Store::Tar { archive, files })
    } else if head.starts_with(&gzip::SIGNATURE) {
        let mut head = Vec::new();
        Inflater::new(&archive)
            .take(BLOCK_SIZE as u64)
            .read_to_end(&mut head)
            .map_err(|error| tar::broken("gzip file", &error, ""))?;
        if !tar::has_header(&head) {
            return Err(unknown(format!(
                "a gzip file that holds {}",
                content::describe(&head)
            )));
        }
        root.container = "tar.gz";
        Ok(Store::Gzip(Box::new(GzipStore::list(archive, listing)?)))
    } else if Zip::is_meant(&archive, &head).map_err(unreadable)? {
        root.container = "zip";
        let mut zip = Zip::open(archive, listing.limits)?;
        list_zip(&mut zip, root, listing)?;
        Ok(Store::Zip(zip))
    } else {
        Err(unknown(content::describe(&head)))
    }
}

/// Whether the name ends as `a.z01` does, which `zip -s` writes, or as 7-Zip's `a.zip.001`.
fn names_part_of_zip(name: &str) -> bool {
    let unnumbered = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let start = unnumbered.to_ascii_lowercase();
    name.len() - unnumbered.len() >= 2
        && [".z", ".zip.", ".siard."]
            .iter()
            .any(|end| start.ends_with(end))
}

fn list_zip(
    zip: &mut Zip,
    root: &mut PackageRoot,
    listing: &mut Listing<'_>,
) -> Result<(), Problem> {
    for problem in std::mem::take(&mut zip.inconsistencies) {
        listing.report(problem);
    }
    for (index, entry) in zip.entries().iter().enumerate() {
        let name = zip.name(entry);
        root.backslash_names += usize::from(entry.has_backslashes);
        root.cp437_names += usize::from(entry.is_cp437);
        let kind = if entry.is_folder {
            EntryKind::Folder
        } else if entry.is_link && entry.size > LONGEST_PATH as u64 {
            let message =
                format!("the link is not followed: its target is longer than {LONGEST_PATH} bytes");
            listing.reject(Problem::defect(ProblemKind::Link, name, message))?;
            continue;
        } else if entry.is_link {
            match zip.read(entry, LONGEST_PATH as u64) {
                Ok(target) => EntryKind::Link(String::from_utf8_lossy(&target).into()),
                Err(error) => {
                    listing.reject(Problem::unreadable(name, "link", &error))?;
                    continue;
                }
            }
        } else {
            EntryKind::File(Content {
                index: index as u32,
                size: entry.size,
            })
        };
        if listing.add(name, kind)?
            && let Some(problem) = zip.obstacle(entry)
        {
            listing.report(problem);
        }
    }
    Ok(())
}

pub(super) fn push_slice(slices: &mut Vec<Slice>, slice: Slice) -> EntryKind {
    let content = Content {
        index: slices.len() as u32,
        size: slice.len(),
    };
    slices.push(slice);
    EntryKind::File(content)
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// `a.siard` for `a.siard_part001`.
pub(crate) fn whole_of_part(name: &str) -> Option<&str> {
    let unnumbered = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let is_part =
        unnumbered.len() < name.len() && unnumbered.to_ascii_lowercase().ends_with(".siard_part");
    is_part.then(|| &unnumbered[..unnumbered.len() - "_part".len()])
}

fn without_archive_extension(name: &str) -> &str {
    let lower = name.to_ascii_lowercase();
    let stem = [".zip", ".tar", ".tar.gz", ".tgz"]
        .iter()
        .find_map(|extension| lower.strip_suffix(extension));
    stem.filter(|stem| !stem.is_empty())
        .map_or(name, |stem| &name[..stem.len()])
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::*;

    fn open_among(names: &[&str], path: &str) -> (tempfile::TempDir, Package) {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &named(names));
        let package = Package::open(&folder.path().join(path), &Limits::default()).unwrap();
        (folder, package)
    }

    #[test]
    fn a_mets_file_stands_for_its_folder() {
        for path in ["ip/METS.xml", "ip/", "ip/a/.."] {
            let (_folder, package) = open_among(&["ip/METS.xml", "ip/a/b"], path);
            assert_eq!((package.name(), package.is_bare_siard()), ("ip", false));
            assert_eq!(package.outline(), ["METS.xml", "a/", "a/b"]);
        }
    }

    #[test]
    fn a_bare_siard_file_is_alone_in_its_tree() {
        let (folder, package) = open_among(&["a.SIARD", "b.siard", "lobs/1"], "a.SIARD");
        assert_eq!(
            (package.name(), package.fact("container")),
            ("a.SIARD", "siard")
        );
        assert_eq!(
            (package.outline(), package.problems()),
            (vec!["a.SIARD".to_owned()], &[][..])
        );
        assert_eq!(
            package.siard_folder(),
            Some(&*folder.path().canonicalize().unwrap())
        );
    }

    #[test]
    fn one_part_of_a_siard_file_brings_the_others() {
        let names = [
            "a.siard_part001",
            "a.siard_part002",
            "a.siard_part",
            "a.siard",
            "b.siard_part001",
        ];
        let (_folder, package) = open_among(&names, "a.siard_part002");
        assert_eq!((package.name(), package.is_bare_siard()), ("a.siard", true));
        assert_eq!(package.outline(), names[..2]);
        assert_eq!(package.text(names[0]), names[0]);
    }

    #[test]
    fn any_other_file_is_named_for_what_it_is() {
        let cases = [
            (b"7z\xbc\xaf\x27\x1c\x00\x04".to_vec(), "a 7-Zip archive"),
            (b"Rar!\x1a\x07\x01\x00".to_vec(), "a RAR archive"),
            (b"<?xml version='1.0'?><a/>".to_vec(), "an XML file"),
            (b"%PDF-1.7".to_vec(), "a file of type `application/pdf`"),
            (gzip(b"hello"), "a gzip file that holds a text file"),
            (vec![0; 600], "a file of unknown type"),
            (vec![], "an empty file"),
        ];
        for (bytes, found) in cases {
            let package = open(bytes);
            let expected = "expected a folder, a ZIP, a TAR, a gzipped TAR or a `.siard` file";
            assert_eq!(
                package.complaints(),
                [format!("format : found {found}, {expected}")]
            );
            assert_eq!(
                (package.name(), package.fact("container")),
                ("delivery", "unknown")
            );
        }
    }

    #[test]
    fn a_path_that_is_not_there_is_an_error() {
        let error = Package::open(Path::new("no/METS.xml"), &Limits::default())
            .err()
            .unwrap();
        assert!(
            error.to_string().starts_with("cannot open `no/METS.xml`: "),
            "{error}"
        );
    }
}
