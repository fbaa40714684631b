//! Files that a host supplies, as a volume.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::Disk;
use super::slice::{ByteSource, Slice};
use super::volume::{FolderEntry, NameKind, PathKind, SharedVolume, Volume};
use crate::base::cause::{Cause, MachineFailure};
use crate::base::paths::{PlainPath, split_path, with_slashes};

/// Files and folders that are not on this machine's disk, for `Checker::check_among`.
///
/// Paths have `/` between names. A later entry takes the place of an earlier one with its path. An
/// error in reading a file leaves the package without a verdict.
#[derive(Clone, Debug, Default)]
pub struct Files(Arc<Supplied>);

#[derive(Clone, Default)]
struct Supplied {
    /// By the path of their folder, and then by name.
    entries: BTreeMap<String, BTreeMap<String, Entry>>,
    copier: Option<Arc<Copier>>,
}

type Copier = dyn Fn(&mut dyn Read) -> io::Result<Slice> + Send + Sync;

#[derive(Clone)]
enum Entry {
    File {
        size: u64,
        bytes: Arc<dyn ByteSource>,
    },
    Folder,
}

impl Files {
    /// Adds a file, with the folders above it. Its bytes are asked for only when they are needed.
    pub fn add_file(&mut self, path: &str, size: u64, bytes: impl ByteSource + 'static) {
        let bytes = Arc::new(OfTheHost(bytes));
        self.add(path, Entry::File { size, bytes });
    }

    /// Adds a folder, which may stay empty.
    pub fn add_folder(&mut self, path: &str) {
        self.add(path, Entry::Folder);
    }

    /// Gives another place than the system's temporary folder for the copy of a SIARD file that an
    /// archive holds compressed. An error of the kind `Unsupported` leaves that file not checked.
    pub fn set_temporary_files<F: ByteSource + Write + 'static>(
        &mut self,
        create: impl Fn() -> io::Result<F> + Send + Sync + 'static,
    ) {
        let copier = move |reader: &mut dyn Read| Slice::copy_of(reader, create().map(OfTheHost));
        Arc::make_mut(&mut self.0).copier = Some(Arc::new(copier));
    }

    pub(crate) fn volume(&self) -> SharedVolume {
        self.0.clone()
    }

    fn add(&mut self, path: &str, mut entry: Entry) {
        let entries = &mut Arc::make_mut(&mut self.0).entries;
        let path = from_the_top(path);
        let mut path = path.as_str();
        while !path.is_empty() {
            let (folder, name) = split_path(path);
            let names = entries.entry(folder.to_owned()).or_default();
            names.insert(name.to_owned(), entry);
            entry = Entry::Folder;
            path = folder;
        }
    }
}

/// There is nothing above the top.
fn from_the_top(path: &str) -> String {
    let absolute = PlainPath::joined("/", path.trim_start_matches('/'));
    absolute.trim_start_matches('/').to_owned()
}

fn key(path: &Path) -> String {
    from_the_top(&with_slashes(path))
}

impl Entry {
    fn kind(&self) -> PathKind {
        match *self {
            Self::File { size, .. } => PathKind::File {
                size,
                may_be_closed: false,
            },
            Self::Folder => PathKind::Folder,
        }
    }
}

impl Supplied {
    fn entry(&self, path: &Path) -> io::Result<&Entry> {
        let path = key(path);
        if path.is_empty() {
            return Ok(&Entry::Folder);
        }
        let (folder, name) = split_path(&path);
        let entry = self.entries.get(folder).and_then(|names| names.get(name));
        entry.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "there is no such file"))
    }

    fn children(&self, folder: &Path) -> io::Result<impl Iterator<Item = (&String, &Entry)>> {
        match self.entry(folder)? {
            Entry::Folder => Ok(self.entries.get(&key(folder)).into_iter().flatten()),
            Entry::File { .. } => Err(io::ErrorKind::NotADirectory.into()),
        }
    }
}

impl Volume for Supplied {
    fn open(&self, path: &Path) -> io::Result<Arc<dyn ByteSource>> {
        match self.entry(path)? {
            Entry::File { bytes, .. } => Ok(Arc::clone(bytes)),
            Entry::Folder => Err(io::ErrorKind::IsADirectory.into()),
        }
    }

    fn kind_at(&self, path: &Path) -> io::Result<PathKind> {
        self.entry(path).map(Entry::kind)
    }

    fn lacks(&self, path: &Path) -> bool {
        self.entry(path).is_err()
    }

    fn without_links(&self, path: &Path) -> io::Result<PathBuf> {
        self.entry(path)?;
        Ok(format!("/{}", key(path)).into())
    }

    fn link_target(&self, _link: &Path) -> io::Result<String> {
        Err(io::ErrorKind::InvalidInput.into())
    }

    fn probe_folder(&self, folder: &Path) -> io::Result<()> {
        self.children(folder).map(drop)
    }

    fn names_in(&self, folder: &Path) -> io::Result<Vec<(String, NameKind)>> {
        let named = |(name, entry): (&String, &Entry)| match entry {
            Entry::Folder => (name.clone(), NameKind::Folder),
            Entry::File { .. } => (name.clone(), NameKind::Other),
        };
        Ok(self.children(folder)?.map(named).collect())
    }

    fn read_folder(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let described = |(name, entry): (&String, &Entry)| FolderEntry {
            name: name.into(),
            kind: Ok(entry.kind()),
        };
        Ok(self.children(folder)?.map(described).collect())
    }

    fn temporary_copy(&self, reader: &mut dyn Read) -> io::Result<Slice> {
        match &self.copier {
            Some(copier) => copier(reader),
            None => Disk.temporary_copy(reader),
        }
    }
}

impl fmt::Debug for Supplied {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let top = self.entries.get("").into_iter().flat_map(BTreeMap::keys);
        formatter.debug_list().entries(top).finish()
    }
}

/// Whatever kind a host gives its error, it says nothing of the package.
struct OfTheHost<F>(F);

impl<F: ByteSource> ByteSource for OfTheHost<F> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let result = self.0.read_at(buffer, offset);
        result.map_err(|error| Cause::from(MachineFailure::system(&error)).into())
    }
}

impl<F: Write> Write for OfTheHost<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
