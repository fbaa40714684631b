//! Where the text of profiles comes from. The loader reads through nothing else.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io;
use std::path::{Path, PathBuf};

use crate::base::paths::{PlainPath, with_slashes};
use crate::base::platform::HAS_DISK;
use crate::base::text::{decode_text, with_line_feeds};

/// Profile files by their paths: those of the binary, of the disk, or of a host that holds them in
/// memory.
pub(crate) trait ProfileStore: Debug + Send + Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// All stores take the same encodings and line ends.
    fn read_text(&self, path: &Path) -> io::Result<String> {
        let text = decode_text(self.read(path)?).map_err(io::Error::other)?;
        if text.contains('\r') {
            Ok(with_line_feeds(&text))
        } else {
            Ok(text)
        }
    }

    /// The paths of a folder's files and folders.
    fn list(&self, _folder: &Path) -> io::Result<Vec<PathBuf>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry>;

    /// The same for every spelling of one file.
    fn identity(&self, path: &Path) -> PathBuf {
        plain_path(path).into_string().into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StoreEntry {
    File,
    Folder,
}

#[derive(Debug)]
pub(crate) struct DiskStore;

impl ProfileStore for DiskStore {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let entries = std::fs::read_dir(folder)?;
        entries.map(|entry| Ok(entry?.path())).collect()
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        if path.metadata().ok()?.is_dir() {
            Some(StoreEntry::Folder)
        } else {
            Some(StoreEntry::File)
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        // A path that leads nowhere fails when it is read.
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

#[derive(Debug, Default)]
pub(crate) struct MemoryStore(BTreeMap<PlainPath, Vec<u8>>);

impl MemoryStore {
    pub fn with_file(mut self, path: &str, content: impl Into<Vec<u8>>) -> Self {
        self.0.insert(plain_path(Path::new(path)), content.into());
        self
    }

    pub fn file(&self, path: &str) -> Option<&[u8]> {
        self.0.get(&plain_path(Path::new(path))).map(Vec::as_slice)
    }
}

impl ProfileStore for MemoryStore {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let content = self.0.get(&plain_path(path));
        content.cloned().ok_or_else(no_such_file)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        let path = plain_path(path);
        if self.0.contains_key(&path) {
            return Some(StoreEntry::File);
        }
        let holds_files = self.0.keys().any(|file| file.within(&path).is_some());
        holds_files.then_some(StoreEntry::Folder)
    }
}

/// The disk, with texts in the place of some of its files.
#[derive(Debug)]
pub(crate) struct TextsOverDisk(pub MemoryStore);

impl TextsOverDisk {
    fn holder(&self, path: &Path) -> &dyn ProfileStore {
        if !HAS_DISK || self.0.entry(path) == Some(StoreEntry::File) {
            &self.0
        } else {
            &DiskStore
        }
    }
}

impl ProfileStore for TextsOverDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.holder(path).read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        DiskStore.list(folder)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        self.holder(path).entry(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.holder(path).identity(path)
    }
}

pub(crate) fn plain_path(path: &Path) -> PlainPath {
    PlainPath::new(&with_slashes(path))
}

pub(super) fn no_such_file() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such file")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::compile::{CompileOptions, Problem, Profile};

    #[test]
    fn layers_in_memory_extend_and_include_as_files_do() {
        let rule = |id| format!("rule {id} MAY 't' {{ manual 'm' }}");
        let top = "profile top\r\nextends '../base', '../top/../base/profile.rules', mets\r\n";
        let store = MemoryStore::default()
            .with_file("top/a.rules", top)
            .with_file("./base/profile.rules", "profile base include 'p/b.rules'")
            .with_file("base/p/b.rules", rule("B"));
        let profile = Profile::load(&["top/a.rules"], &CompileOptions::reading(store)).unwrap();
        let names: Vec<&str> = profile.layers.iter().map(|layer| &*layer.name).collect();
        assert_eq!(names, ["base", "mets", "top"]);
        assert_eq!(profile.rules[0].site.to_string(), "base/p/b.rules:1");
    }

    #[test]
    fn a_store_in_memory_never_falls_back_on_the_disk() {
        let on_disk = ["profiles/mets/profile.rules"];
        assert!(Profile::load(&on_disk, &CompileOptions::default()).is_ok());
        let options = CompileOptions::reading(MemoryStore::default());
        let error = Profile::load(&on_disk, &options).unwrap_err();
        let problem = &error.diagnostics[0].problem;
        assert!(matches!(problem, Problem::Unreadable { .. }));
    }
}
