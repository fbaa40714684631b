//! All that the package readers ask of the place where files are: the disk, or a host.

use std::ffi::OsString;
use std::fmt::Debug;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::slice::{ByteSource, Slice};
use crate::base::cause::{Cause, MachineFailure};

const COPY_BUFFER_SIZE: usize = 1 << 18;

/// Files and folders by their paths. Every byte of a package comes from `open`.
pub(crate) trait Volume: Debug + Send + Sync {
    fn open(&self, path: &Path) -> io::Result<Arc<dyn ByteSource>>;

    /// It follows links.
    fn kind_at(&self, path: &Path) -> io::Result<PathKind>;

    /// Whether nothing has this path, not even a link that dangles.
    fn lacks(&self, path: &Path) -> bool;

    /// The absolute path, with its links followed.
    fn without_links(&self, path: &Path) -> io::Result<PathBuf>;

    /// With `/` between names.
    fn link_target(&self, link: &Path) -> io::Result<String>;

    /// The path with its file's name as the folder lists it.
    fn as_listed(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// Fails if the folder cannot be listed at all.
    fn probe_folder(&self, folder: &Path) -> io::Result<()>;

    /// In no order.
    fn names_in(&self, folder: &Path) -> io::Result<Vec<(String, NameKind)>>;

    /// In the order of their names. It follows no link.
    fn read_folder(&self, folder: &Path) -> io::Result<Vec<FolderEntry>>;

    /// Gives random access to bytes that can only be read in order.
    fn temporary_copy(&self, reader: &mut dyn Read) -> io::Result<Slice>;
}

pub(crate) type SharedVolume = Arc<dyn Volume>;

pub(crate) struct FolderEntry {
    pub name: OsString,
    pub kind: io::Result<PathKind>,
}

pub(crate) enum PathKind {
    File {
        size: u64,
        /// Whether it is worth a try to learn that the file cannot be opened.
        may_be_closed: bool,
    },
    Folder,
    Link,
    /// With words for a message, such as "a named pipe".
    Special(&'static str),
}

/// What a folder says of an entry without a system call for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NameKind {
    Folder,
    Link,
    Other,
}

impl Slice {
    /// Nothing but a file is opened, since a pipe would block.
    pub(super) fn open(volume: &dyn Volume, path: &Path) -> io::Result<Self> {
        let found = match volume.kind_at(path)? {
            PathKind::File { size, .. } => return Ok(Self::shared(volume.open(path)?, size)),
            PathKind::Folder => "a folder",
            PathKind::Link => "a link",
            PathKind::Special(what) => what,
        };
        let message = format!("found {found}, expected a file");
        Err(io::Error::new(io::ErrorKind::InvalidInput, message))
    }

    /// Errors of the temporary file are told from those of the reader, which may be the package's.
    pub(super) fn copy_of(
        reader: &mut dyn Read,
        file: io::Result<impl ByteSource + Write + 'static>,
    ) -> io::Result<Self> {
        let of_the_copy = |error: io::Error| Cause::of_temporary_file(&error);
        let mut file = file.map_err(of_the_copy)?;
        let mut piece = Vec::with_capacity(COPY_BUFFER_SIZE);
        let mut size = 0;
        while reader
            .take(COPY_BUFFER_SIZE as u64)
            .read_to_end(&mut piece)?
            > 0
        {
            file.write_all(&piece).map_err(of_the_copy)?;
            size += piece.len() as u64;
            piece.clear();
        }
        file.flush().map_err(of_the_copy)?;
        Ok(Self::new(file, size))
    }

    /// The file is open only while it is read.
    pub fn of_path(volume: &SharedVolume, path: PathBuf, len: u64) -> Self {
        let volume = Arc::clone(volume);
        Self::new(ClosedFile { volume, path }, len)
    }
}

struct ClosedFile {
    volume: SharedVolume,
    path: PathBuf,
}

impl ByteSource for ClosedFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.volume.open(&self.path)?.read_at(buffer, offset)
    }
}

/// A file whose size is known, which spares the system call that would only find its end.
pub(crate) struct ListedFile {
    file: Arc<dyn ByteSource>,
    size: u64,
    /// Past the size if the file has grown.
    position: u64,
    has_ended: bool,
}

impl ListedFile {
    pub fn open(volume: &dyn Volume, path: &Path, size: u64) -> io::Result<Self> {
        Ok(Self {
            file: volume.open(path)?,
            size,
            position: 0,
            has_ended: false,
        })
    }
}

impl Read for ListedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let count = self.file.read_at(buffer, self.position)?;
        if count == 0 && self.position < self.size && !buffer.is_empty() {
            return Err(Cause::from(MachineFailure::FileShrank).into());
        }
        self.position += count as u64;
        self.has_ended = self.position == self.size && count < buffer.len();
        Ok(count)
    }
}
