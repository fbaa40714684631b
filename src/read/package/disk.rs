//! The machine's own files, as a volume.

use std::fs::{self, DirEntry, File, FileType, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::slice::{ByteSource, Slice};
use super::volume::{FolderEntry, NameKind, PathKind, SharedVolume, Volume};
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator};
use crate::base::paths::with_slashes;
use crate::base::platform;

/// Asking the system about fewer than these is not worth another thread.
const ENTRIES_PER_TASK: usize = 256;

#[derive(Debug)]
pub(crate) struct Disk;

impl Disk {
    pub fn shared() -> SharedVolume {
        Arc::new(Self)
    }
}

impl Volume for Disk {
    fn open(&self, path: &Path) -> io::Result<Arc<dyn ByteSource>> {
        Ok(Arc::new(DiskFile(File::open(path)?)))
    }

    fn kind_at(&self, path: &Path) -> io::Result<PathKind> {
        fs::metadata(path).map(PathKind::from)
    }

    fn lacks(&self, path: &Path) -> bool {
        fs::symlink_metadata(path).is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
    }

    fn without_links(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn link_target(&self, link: &Path) -> io::Result<String> {
        Ok(with_slashes(&fs::read_link(link)?))
    }

    /// Windows also takes a name in another case, or in its short form.
    fn as_listed(&self, path: &Path) -> PathBuf {
        if cfg!(windows)
            && fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_file())
            && let Ok(real) = fs::canonicalize(path)
            && let Some(name) = real.file_name()
        {
            return path.with_file_name(name);
        }
        path.to_owned()
    }

    fn probe_folder(&self, folder: &Path) -> io::Result<()> {
        fs::read_dir(folder).map(drop)
    }

    fn names_in(&self, folder: &Path) -> io::Result<Vec<(String, NameKind)>> {
        let mut names = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type()? {
                kind if kind.is_dir() => NameKind::Folder,
                kind if kind.is_symlink() => NameKind::Link,
                _ => NameKind::Other,
            };
            names.push((entry.file_name().to_string_lossy().into_owned(), kind));
        }
        Ok(names)
    }

    fn read_folder(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let describe = |entry: DirEntry| FolderEntry {
            name: entry.file_name(),
            kind: metadata_of(&entry).map(PathKind::from),
        };
        let found = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        let mut entries: Vec<FolderEntry> = parallel::spread(found)
            .with_min_len(ENTRIES_PER_TASK)
            .map(describe)
            .collect();
        entries.sort_unstable_by(|one, other| one.name.cmp(&other.name));
        Ok(entries)
    }

    /// The copy has no name, so it is gone with the last slice of it, however the program ends.
    fn temporary_copy(&self, reader: &mut dyn Read) -> io::Result<Slice> {
        Slice::copy_of(reader, platform::temporary_file().map(DiskFile))
    }
}

/// The size that a folder of NTFS lists can be out of date, as for a file with several names.
fn metadata_of(entry: &DirEntry) -> io::Result<Metadata> {
    if cfg!(windows) {
        fs::symlink_metadata(entry.path())
    } else {
        entry.metadata()
    }
}

struct DiskFile(File);

impl Write for DiskFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl ByteSource for DiskFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        cfg_select! {
            unix => std::os::unix::fs::FileExt::read_at(&self.0, buffer, offset),
            windows => std::os::windows::fs::FileExt::seek_read(&self.0, buffer, offset),
            _ => {
                let mut file = &self.0;
                io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
                file.read(buffer)
            }
        }
    }
}

impl From<Metadata> for PathKind {
    fn from(metadata: Metadata) -> Self {
        if metadata.is_file() {
            Self::File {
                size: metadata.len(),
                may_be_closed: may_be_closed(&metadata),
            }
        } else if metadata.is_dir() {
            Self::Folder
        } else if metadata.is_symlink() {
            Self::Link
        } else {
            Self::Special(describe_special(metadata.file_type()))
        }
    }
}

#[cfg(unix)]
fn may_be_closed(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o444 != 0o444
}

#[cfg(not(unix))]
fn may_be_closed(_: &Metadata) -> bool {
    false
}

#[cfg(unix)]
fn describe_special(file_type: FileType) -> &'static str {
    use std::os::unix::fs::FileTypeExt;
    if file_type.is_fifo() {
        "a named pipe"
    } else if file_type.is_socket() {
        "a socket"
    } else {
        "a device"
    }
}

#[cfg(not(unix))]
fn describe_special(_: FileType) -> &'static str {
    "a device"
}
