//! One file that holds a LOB or a part of it, wherever it is.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::cause::Cause;
use crate::read::package::content::Head;
use crate::read::package::{
    FileId, ListedFile, NotingFailures, Package, Slice, Zip, ZipEntry, for_each_piece,
};

/// Why a path gives no file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Miss {
    Absent,
    /// It leaves the package, or the folders that LOBs may be read from. It is never opened.
    Outside,
    Unreadable(Cause),
}

#[derive(Clone)]
pub(super) enum Storage<'s> {
    Entry(&'s Zip, &'s ZipEntry),
    Packaged(&'s Package, FileId),
    /// A file beside the package, on its volume.
    OnDisk(&'s Package, PathBuf),
}

#[derive(Clone)]
pub(super) struct Stored<'s> {
    pub storage: Storage<'s>,
    pub size: u64,
    is_referred: &'s AtomicBool,
}

/// The same for every path that leads to one file.
pub(super) type Identity = usize;

impl<'s> Stored<'s> {
    pub fn new(storage: Storage<'s>, size: u64, is_referred: &'s AtomicBool) -> Self {
        Self {
            storage,
            size,
            is_referred,
        }
    }

    pub fn mark_referred(&self) {
        self.is_referred.store(true, Relaxed);
    }

    /// Each file has one mark, which never moves.
    pub fn identity(&self) -> Identity {
        std::ptr::from_ref(self.is_referred).addr()
    }

    pub fn reader(&self) -> io::Result<Box<dyn Read + Send + 's>> {
        match self.storage {
            Storage::Entry(zip, entry) => zip.reader(entry),
            Storage::Packaged(package, file) => package.reader(file),
            Storage::OnDisk(package, ref path) => Ok(Box::new(NotingFailures {
                inner: ListedFile::open(&**package.volume(), path, self.size)?,
                failures: package.failures().clone(),
            })),
        }
    }

    /// Reads the file to its end. That also serves the checksums that rules have asked for.
    pub fn read_through(&self, buffer: &mut [u8], take: impl FnMut(&[u8])) -> io::Result<Head> {
        match self.storage {
            Storage::Packaged(package, file) => package.read_through(file, buffer, take),
            _ => for_each_piece(self.reader()?, buffer, take),
        }
    }

    /// For a ZIP file of LOBs. There can be more of those than the system lets a program keep open.
    pub fn random_access(&self) -> io::Result<Slice> {
        match &self.storage {
            Storage::Packaged(package, file) => package.occasional_access(*file),
            Storage::OnDisk(package, path) => {
                let file = Slice::of_path(package.volume(), path.clone(), self.size);
                Ok(file.noting(package.failures()))
            }
            Storage::Entry(..) => {
                Err(Cause::lacking("a ZIP file inside another is not opened").into())
            }
        }
    }
}
