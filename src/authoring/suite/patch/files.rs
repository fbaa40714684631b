//! A package's files in memory, with paths that reach into ZIP files.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::markup;
use crate::base::limits::Limits;
use crate::base::wording::error_text;
use crate::read::package::Package;
use crate::read::xml::{self, Document};

/// Bytes of a package, or of a ZIP file in it, that may be held in memory to be patched.
const LARGEST: u64 = 256 << 20;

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

    pub fn text(&self) -> Result<String, String> {
        xml::decode(self.bytes.to_vec()).map_err(|error| format!("it is not text: {error}"))
    }

    /// Unprefixed names in an XPath are in the namespace of its root element.
    pub fn document(&self) -> Result<Document, String> {
        xml::parse(self.bytes.to_vec(), "", None, &Limits::default())
            .map_err(|error| error.to_string())
    }

    /// Changes `text`, which is this file decoded. A splice inside an earlier one is dropped.
    pub fn splice(&mut self, text: &str, mut splices: Vec<Splice>) {
        let has_mark = self.bytes.strip_prefix("\u{FEFF}".as_bytes()) == Some(text.as_bytes());
        let is_kept_as_declared = has_mark
            || (*self.bytes == *text.as_bytes()
                && splices.iter().all(|splice| splice.text.is_ascii()));
        if !is_kept_as_declared {
            splices.extend(markup::declared_encoding(text).map(|name| Splice::new(name, "UTF-8")));
        }
        splices.sort_by_key(|splice| splice.range.start);
        let (mut changed, mut done) = (String::new(), 0);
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
    pub(crate) fn to_memory(&self) -> Result<BTreeMap<String, Vec<u8>>, String> {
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
                .map_err(|error| format!("cannot read `{path}`: {}", error_text(&error)))?;
            entries.insert(path.to_owned(), bytes);
        }
        Ok(entries)
    }
}

impl Files {
    pub fn of_package(package: &Package) -> Result<Self, String> {
        if let Some(problem) = package.problems().first() {
            return Err(format!("`{}`: {}", problem.path, problem.cause));
        }
        if package
            .files()
            .map(|file| package.size(file))
            .fold(0, u64::saturating_add)
            > LARGEST
        {
            return Err(too_large());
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
    pub(super) fn read_from(path: &Path) -> Result<Self, String> {
        let unreadable = |cause: String| format!("cannot read `{}`: {cause}", path.display());
        if !path.is_dir() {
            return std::fs::read(path)
                .map(|bytes| Self::single("", bytes))
                .map_err(|error| unreadable(error_text(&error)));
        }
        let folder = Package::open(path, &Limits::default())
            .map_err(|error| unreadable(error.to_string()))?;
        let files = Self::of_package(&folder).map_err(unreadable)?;
        Ok(Self(
            files
                .0
                .into_iter()
                .map(|(path, file)| (format!("/{path}"), file))
                .collect(),
        ))
    }

    fn single(path: &str, bytes: Vec<u8>) -> Self {
        Self(BTreeMap::from([(path.to_owned(), File::new(bytes))]))
    }

    pub(super) fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), String> {
        match path.ends_with('/') {
            true if !bytes.is_empty() => Err("a folder cannot hold text".to_owned()),
            is_folder => self.put(path, Self::single(if is_folder { "/" } else { "" }, bytes)),
        }
    }

    pub(super) fn change(
        &mut self,
        path: &str,
        edit: impl FnOnce(&mut File) -> Result<(), String>,
    ) -> Result<(), String> {
        self.within(path, |files, path| match files.0.get_mut(path) {
            Some(file) => edit(file),
            None => Err(files.missing(path)),
        })
    }

    /// Removes a file or folder, and returns its entries by what follows `path` in theirs.
    pub(super) fn take(&mut self, path: &str) -> Result<Self, String> {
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
    pub(super) fn put(&mut self, path: &str, entries: Self) -> Result<(), String> {
        self.within(path, |files, path| {
            for (rest, file) in entries.0 {
                // The root of a ZIP file has no name.
                let path = format!("{path}{rest}").trim_start_matches('/').to_owned();
                if let Some((end, _)) = path
                    .match_indices('/')
                    .find(|(end, _)| files.0.contains_key(&path[..*end]))
                {
                    return Err(format!("`{}` is a file, expected a folder", &path[..end]));
                }
                let folder = format!("{path}/");
                if files
                    .0
                    .range(folder.clone()..)
                    .next()
                    .is_some_and(|(other, _)| other.starts_with(&folder))
                {
                    return Err(format!("`{path}` is a folder, expected a file"));
                }
                files.0.insert(path, file);
            }
            Ok(())
        })
    }

    /// Runs `action` on the files that hold `path`: these, or those of the ZIP file before a `!/`,
    /// which starts empty if it does not exist.
    fn within<T>(
        &mut self,
        path: &str,
        action: impl FnOnce(&mut Self, &str) -> Result<T, String>,
    ) -> Result<T, String> {
        let path = path.strip_prefix("./").unwrap_or(path);
        let Some((outer, inner)) = path.split_once("!/") else {
            let path = path.trim_end_matches('/');
            if path.split('/').any(|name| matches!(name, "" | "." | "..")) {
                return Err(format!("`{path}` is not a path from the package's root"));
            }
            return action(self, path);
        };
        let present = self
            .0
            .get(outer)
            .map(|archive| Self::unzip(&archive.bytes))
            .transpose();
        let present = present.map_err(|error| format!("cannot unzip `{outer}`: {error}"))?;
        let is_new = present.is_none();
        let mut entries = present.unwrap_or_default();
        let result = action(&mut entries, inner.trim_end_matches('/'));
        let result = result.map_err(|cause| if is_new { self.missing(outer) } else { cause })?;
        self.add(
            outer,
            entries
                .zip()
                .map_err(|error| format!("cannot zip `{outer}`: {error}"))?,
        )?;
        Ok(result)
    }

    fn missing(&self, path: &str) -> String {
        match crate::base::suggest::nearest(
            path,
            self.0.keys().map(|other| other.trim_end_matches('/')),
        ) {
            Some(other) => format!("there is no `{path}`, but there is `{other}`"),
            None => format!("there is no `{path}`"),
        }
    }

    fn unzip(bytes: &[u8]) -> io::Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let (mut files, mut room) = (BTreeMap::new(), LARGEST);
        for index in 0..archive.len() {
            let (mut entry, mut bytes) = (archive.by_index(index)?, Vec::new());
            let length = entry.by_ref().take(room + 1).read_to_end(&mut bytes)?;
            room = room
                .checked_sub(length as u64)
                .ok_or_else(|| io::Error::other(too_large()))?;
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

fn too_large() -> String {
    format!(
        "it holds more than the {} MiB that can be patched in memory",
        LARGEST >> 20
    )
}
