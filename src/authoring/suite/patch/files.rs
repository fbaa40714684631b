//! A package's files in memory, with paths that reach into ZIP files.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::error::PatchError;
use crate::base::cause::Unreadable;
use crate::base::limits::Limits;
use crate::base::paths::{PlainPath, split_path};
use crate::base::suggest::nearest;
use crate::read::package::Package;
use crate::read::xml::{self, Document, XmlError};

/// Bytes of a package, or of a ZIP file in it, that may be held in memory to be patched.
pub(super) const LARGEST: u64 = 256 << 20;

/// Files by path. A path that ends in `/` is a folder.
#[derive(Clone, Debug, Default)]
pub(in crate::authoring::suite) struct Files(pub(super) BTreeMap<String, File>);

#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub bytes: Arc<[u8]>,
    /// The sizes and checksums that were right and that no patch has touched, as ranges of the
    /// decoded text.
    pub seals: Vec<Range<usize>>,
}

/// New text for a range of a file's decoded text.
#[derive(Clone, Debug)]
pub(super) struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl Splice {
    pub fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::new(offset..offset, text)
    }
}

impl File {
    fn new(bytes: Vec<u8>) -> Self {
        Self {
            bytes: bytes.into(),
            seals: Vec::new(),
        }
    }

    pub fn text(&self) -> Result<String, PatchError> {
        xml::decode(self.bytes.to_vec()).map_err(PatchError::NotText)
    }

    /// Unprefixed names in an XPath are in the namespace of its root element.
    pub fn document(&self) -> Result<Document, XmlError> {
        xml::parse(self.bytes.to_vec(), "", None, &Limits::default())
    }

    /// Changes `text`, which is this file decoded. A splice inside an earlier one is dropped.
    pub fn splice(&mut self, text: &str, mut splices: Vec<Splice>) {
        let has_mark = self.bytes.strip_prefix("\u{FEFF}".as_bytes()) == Some(text.as_bytes());
        let is_kept_as_declared = has_mark
            || (*self.bytes == *text.as_bytes()
                && splices.iter().all(|splice| splice.text.is_ascii()));
        if !is_kept_as_declared {
            splices.extend(xml::declared_encoding(text).map(|name| Splice::new(name, "UTF-8")));
        }
        splices.sort_by_key(|splice| splice.range.start);
        let mut changed = String::new();
        let mut done = 0;
        let mut seals = std::mem::take(&mut self.seals).into_iter().peekable();
        for splice in splices.into_iter().chain([Splice::insert(text.len(), "")]) {
            let Some(kept) = text.get(done..splice.range.start) else {
                continue;
            };
            while let Some(seal) = seals.next_if(|seal| seal.end <= splice.range.start) {
                if let Some(start) = seal.start.checked_sub(done) {
                    self.seals
                        .push(changed.len() + start..changed.len() + start + seal.len());
                }
            }
            changed.extend([kept, &splice.text]);
            done = splice.range.end;
        }
        self.bytes = [if has_mark { "\u{FEFF}" } else { "" }, &changed]
            .concat()
            .into_bytes()
            .into();
    }
}

impl Package {
    /// Every file and empty folder, as `in_memory` takes them.
    pub(crate) fn to_memory(&self) -> Result<BTreeMap<String, Vec<u8>>, Unreadable> {
        let nodes = self.tree().root().descendants();
        let empty =
            nodes.filter(|node| node.local_name() == "folder" && node.children().next().is_none());
        let paths = empty
            .filter_map(|folder| folder.attribute("path"))
            .filter(|path| !path.is_empty());
        let mut entries: BTreeMap<_, _> =
            paths.map(|path| (format!("{path}/"), Vec::new())).collect();
        for file in self.files() {
            let path = self.path(file);
            let bytes = self
                .read(file, LARGEST)
                .map_err(|error| Unreadable::new(path, error))?;
            entries.insert(path.to_owned(), bytes);
        }
        Ok(entries)
    }
}

impl Files {
    pub fn of_package(package: &Package) -> Result<Self, PatchError> {
        if let Some(problem) = package.problems().first() {
            return Err(Unreadable::new(problem.path.as_str(), problem.cause.clone()).into());
        }
        let sizes = package.files().map(|file| package.size(file));
        if sizes.fold(0, u64::saturating_add) > LARGEST {
            return Err(PatchError::TooLarge);
        }
        let entries = package.to_memory()?;
        // A folder stays when a patch takes its last file.
        let folders = entries
            .keys()
            .flat_map(|path| path.match_indices('/').map(|(end, _)| &path[..=end]));
        let mut files: BTreeMap<_, _> = folders
            .map(|path| (path.to_owned(), File::default()))
            .collect();
        files.extend(
            entries
                .into_iter()
                .map(|(path, bytes)| (path, File::new(bytes))),
        );
        Ok(Self(files))
    }

    pub fn into_package(self, name: &str) -> Package {
        Package::in_memory(
            name,
            self.0
                .into_iter()
                .map(|(path, file)| (path, file.bytes.to_vec()))
                .collect(),
        )
    }

    /// A file or folder on disk, in the form that `take` gives.
    pub(super) fn read_from(path: &Path) -> Result<Self, PatchError> {
        if !path.is_dir() {
            let bytes = std::fs::read(path).map_err(|error| PatchError::Disk {
                path: path.to_owned(),
                error,
            })?;
            return Ok(Self::single("", bytes));
        }
        let folder = Package::open(path, &Limits::default())?;
        let files = Self::of_package(&folder)?.0.into_iter();
        Ok(Self(
            files
                .map(|(path, file)| (format!("/{path}"), file))
                .collect(),
        ))
    }

    fn single(path: &str, bytes: Vec<u8>) -> Self {
        Self(BTreeMap::from([(path.to_owned(), File::new(bytes))]))
    }

    pub(super) fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), PatchError> {
        match path.ends_with('/') {
            true if !bytes.is_empty() => Err(PatchError::TextForFolder),
            is_folder => self.put(path, Self::single(if is_folder { "/" } else { "" }, bytes)),
        }
    }

    pub(super) fn change(
        &mut self,
        path: &str,
        edit: impl FnOnce(&mut File) -> Result<(), PatchError>,
    ) -> Result<(), PatchError> {
        self.within(path, |files, path| match files.0.get_mut(path) {
            Some(file) => edit(file),
            None => Err(files.missing(path)),
        })
    }

    /// Removes a file or folder, and returns its entries by what follows `path` in theirs.
    pub(super) fn take(&mut self, path: &str) -> Result<Self, PatchError> {
        self.within(path, |files, path| {
            let is_below = |rest: &str| rest.is_empty() || rest.starts_with('/');
            let taken = files.0.extract_if(.., |other, _| {
                other.strip_prefix(path).is_some_and(is_below)
            });
            let taken: BTreeMap<_, _> = taken
                .map(|(other, file)| (other[path.len()..].to_owned(), file))
                .collect();
            if taken.is_empty() {
                Err(files.missing(path))
            } else {
                Ok(Self(taken))
            }
        })
    }

    /// Puts what `take` gave at `path`, over any files that are there.
    pub(super) fn put(&mut self, path: &str, entries: Self) -> Result<(), PatchError> {
        self.within(path, |files, path| {
            for (rest, file) in entries.0 {
                // The root of a ZIP file has no name.
                let path = format!("{path}{rest}").trim_start_matches('/').to_owned();
                let mut folders = path.match_indices('/').map(|(end, _)| &path[..end]);
                if let Some(file) = folders.find(|folder| files.0.contains_key(*folder)) {
                    return Err(PatchError::NotAFolder(file.to_owned()));
                }
                if files.has_folder(&path) {
                    return Err(PatchError::NotAFile(path));
                }
                files.0.insert(path, file);
            }
            Ok(())
        })
    }

    /// Runs `action` on the files that hold `path`: these, or those of the ZIP file that it leads
    /// into, which starts empty if it does not exist.
    fn within<T>(
        &mut self,
        path: &str,
        action: impl FnOnce(&mut Self, &str) -> Result<T, PatchError>,
    ) -> Result<T, PatchError> {
        let Some((archive, inner)) = self.archive_on(path) else {
            let plain = PlainPath::new(path);
            if plain.is_empty() || plain.leaves() {
                return Err(PatchError::OutsidePackage(path.to_owned()));
            }
            return action(self, &plain);
        };
        let archive = archive.into_string();
        let present = self.0.get(&archive).map(|file| Self::unzip(&file.bytes));
        let is_new = present.is_none();
        let mut entries = match present {
            Some(Ok(entries)) => entries,
            Some(Err(error)) => return Err(PatchError::Unzip { archive, error }),
            None => Self::default(),
        };
        // An entry's name stays as it is written, so that a test can give it a bad one.
        let result = match action(&mut entries, inner.trim_end_matches('/')) {
            Err(_) if is_new => return Err(self.missing(&archive)),
            result => result?,
        };
        match entries.zip() {
            Ok(bytes) => self.add(&archive, bytes)?,
            Err(error) => return Err(PatchError::Zip { archive, error }),
        }
        Ok(result)
    }

    /// The ZIP file that a path leads into, and the rest of the path.
    ///
    /// `a!/b` is in the folder `a!` or in the file `a`, whichever exists. If both do, it is in the
    /// folder only if that holds it. If neither does, a name with an extension is a new ZIP file's.
    fn archive_on<'p>(&self, path: &'p str) -> Option<(PlainPath, &'p str)> {
        let whole = PlainPath::new(path);
        if self.0.contains_key(&*whole) || self.has_folder(&whole) {
            return None;
        }
        path.match_indices("!/").find_map(|(end, mark)| {
            let archive = PlainPath::new(&path[..end]);
            let has_extension = split_path(&archive).1.contains('.');
            let is_new = has_extension && !self.has_folder(&format!("{archive}!"));
            let is_archive = is_new || self.0.contains_key(&*archive);
            is_archive.then_some((archive, &path[end + mark.len()..]))
        })
    }

    fn has_folder(&self, path: &str) -> bool {
        let folder = format!("{path}/");
        let next = self.0.range(folder.clone()..).next();
        next.is_some_and(|(other, _)| other.starts_with(&folder))
    }

    fn missing(&self, path: &str) -> PatchError {
        let present = self.0.keys().map(|other| other.trim_end_matches('/'));
        match nearest(path, present) {
            Some(near) => PatchError::Misspelt {
                path: path.to_owned(),
                near: near.to_owned(),
            },
            None => PatchError::Missing(path.to_owned()),
        }
    }

    fn unzip(bytes: &[u8]) -> io::Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let mut files = BTreeMap::new();
        let mut room = LARGEST;
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index)?;
            let mut bytes = Vec::new();
            let length = entry.by_ref().take(room + 1).read_to_end(&mut bytes)?;
            room = room
                .checked_sub(length as u64)
                .ok_or_else(|| io::Error::other(PatchError::TooLarge))?;
            files.insert(entry.name()?.into_owned(), File::new(bytes));
        }
        Ok(Self(files))
    }

    fn zip(&self) -> io::Result<Vec<u8>> {
        let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, file) in &self.0 {
            if path.ends_with('/') {
                writer.add_directory(path, options)?;
            } else {
                writer.start_file(path, options)?;
                writer.write_all(&file.bytes)?;
            }
        }
        Ok(writer.finish()?.into_inner())
    }
}
