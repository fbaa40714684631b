//! All that the package readers ask of the file system.

use std::ffi::OsString;
use std::fs::{self, DirEntry, File, FileType, Metadata};
use std::io::{self, Read, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::slice::{ByteSource, Slice};
use crate::base::cause::{Cause, MachineFailure};
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator};

/// Asking the system about fewer than these is not worth another thread.
const ENTRIES_PER_TASK: usize = 256;
const COPY_BUFFER_SIZE: usize = 1 << 18;

impl Slice {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        Self::of_file(File::open(path)?)
    }

    pub(super) fn of_file(file: File) -> io::Result<Self> {
        let len = file.metadata()?.len();
        Ok(Self::new(file, len))
    }

    /// The file is open only while it is read.
    pub fn of_path(path: PathBuf, len: u64) -> Self {
        Self::new(ClosedFile(path), len)
    }
}

impl ByteSource for File {
    #[cfg(unix)]
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        std::os::unix::fs::FileExt::read_at(self, buffer, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        std::os::windows::fs::FileExt::seek_read(self, buffer, offset)
    }
}

struct ClosedFile(PathBuf);

impl ByteSource for ClosedFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        File::open(&self.0)?.read_at(buffer, offset)
    }
}

/// The copy has no name, so it is gone with the last slice of it, however the program ends.
pub(super) fn temporary_copy(mut reader: impl Read) -> io::Result<Slice> {
    let of_the_machine = |error: io::Error| Cause::from(MachineFailure::temporary_file(&error));
    let mut file = tempfile::tempfile().map_err(of_the_machine)?;
    let mut piece = Vec::with_capacity(COPY_BUFFER_SIZE);
    while reader
        .by_ref()
        .take(COPY_BUFFER_SIZE as u64)
        .read_to_end(&mut piece)?
        > 0
    {
        file.write_all(&piece).map_err(of_the_machine)?;
        piece.clear();
    }
    Ok(Slice::of_file(file).map_err(of_the_machine)?)
}

pub(super) struct DiskEntry {
    pub name: OsString,
    pub kind: io::Result<DiskKind>,
}

pub(crate) enum DiskKind {
    File {
        size: u64,
        may_be_closed: bool,
    },
    Folder,
    Link,
    /// With words for a message, such as "a named pipe".
    Special(&'static str),
}

impl From<Metadata> for DiskKind {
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

/// It follows links.
pub(crate) fn kind_at(path: &Path) -> io::Result<DiskKind> {
    fs::metadata(path).map(DiskKind::from)
}

pub(super) fn without_links(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
}

/// With `/` between names.
pub(super) fn link_target(link: &Path) -> io::Result<String> {
    Ok(fs::read_link(link)?
        .to_string_lossy()
        .replace(MAIN_SEPARATOR, "/"))
}

/// Fails at once if the folder cannot be listed. It passes over entries that cannot be read.
pub(super) fn paths_in(folder: &Path) -> io::Result<impl Iterator<Item = PathBuf> + use<>> {
    Ok(fs::read_dir(folder)?.flatten().map(|entry| entry.path()))
}

/// What a folder says of an entry without a system call for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NameKind {
    Folder,
    Link,
    Other,
}

/// In no order.
pub(crate) fn names_in(folder: &Path) -> io::Result<Vec<(String, NameKind)>> {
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

/// In the order of their names. It follows no link.
pub(super) fn read_folder(path: &Path) -> io::Result<Vec<DiskEntry>> {
    let describe = |entry: DirEntry| DiskEntry {
        name: entry.file_name(),
        kind: entry.metadata().map(DiskKind::from),
    };
    let found = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    let mut entries: Vec<DiskEntry> = parallel::spread(found)
        .with_min_len(ENTRIES_PER_TASK)
        .map(describe)
        .collect();
    entries.sort_unstable_by(|one, other| one.name.cmp(&other.name));
    Ok(entries)
}

/// A file whose size is known, which spares the system call that would only find its end.
pub(crate) struct ListedFile {
    file: File,
    /// Below zero if the file has grown.
    left: i128,
    has_ended: bool,
}

impl ListedFile {
    pub fn open(path: &Path, size: u64) -> io::Result<Self> {
        Ok(Self {
            file: File::open(path)?,
            left: size.into(),
            has_ended: false,
        })
    }
}

impl Read for ListedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        if count == 0 && self.left > 0 && !buffer.is_empty() {
            return Err(Cause::from(MachineFailure::FileShrank).into());
        }
        self.left -= count as i128;
        self.has_ended = self.left == 0 && count < buffer.len();
        Ok(count)
    }
}

/// Whether it is worth a system call to learn that the file cannot be opened.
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
