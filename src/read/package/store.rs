//! Where the bytes of a package's files are.

use std::io::{self, Read};

use super::content;
use super::folder::FolderStore;
use super::gzip::GzipStore;
use super::slice::Slice;
use super::tar_headers::Placement;
use super::volume::Volume;
use super::zip::Zip;
use crate::base::cause::Cause;
use crate::base::limits::Limit;

/// A copy up to this size stays in memory.
const LARGEST_COPY_IN_MEMORY: u64 = 1 << 20;

/// The bytes of a file, which links to it share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Content {
    /// Its place in the store, in the order of the archive.
    pub index: u32,
    pub size: u64,
}

pub(super) enum Store {
    Slices(Vec<Slice>),
    Folder(FolderStore),
    Zip(Zip),
    Tar {
        archive: Slice,
        files: Vec<Placement>,
    },
    Gzip(Box<GzipStore>),
}

impl Store {
    pub fn empty() -> Self {
        Self::Slices(Vec::new())
    }

    /// Whether files are best read one after another, by `Content::index`.
    pub fn is_sequential(&self) -> bool {
        matches!(self, Self::Gzip(_))
    }

    pub fn reader(&self, content: Content) -> io::Result<Box<dyn Read + Send + '_>> {
        let index = content.index as usize;
        match self {
            Self::Folder(folder) => Ok(Box::new(folder.reader(content)?)),
            Self::Zip(zip) => zip.reader(&zip.entries()[index]),
            Self::Gzip(gzip) => gzip.reader(content),
            Self::Slices(slices) => Ok(Box::new(slices[index].clone())),
            Self::Tar { archive, files } => Ok(Box::new(files[index].slice_of(archive)?)),
        }
    }

    /// The volume takes a copy of what cannot be read in place.
    pub fn slice(&self, content: Content, volume: &dyn Volume) -> io::Result<Slice> {
        let index = content.index as usize;
        let in_place = match self {
            Self::Slices(slices) => Some(slices[index].clone()),
            Self::Folder(folder) => Some(Slice::open(volume, &folder.path(index))?),
            Self::Zip(zip) => zip.in_place(&zip.entries()[index])?,
            Self::Tar { archive, files } => Some(files[index].slice_of(archive)?),
            Self::Gzip(_) => None,
        };
        match in_place {
            Some(slice) => Ok(slice),
            None if content.size > LARGEST_COPY_IN_MEMORY => {
                volume.temporary_copy(&mut self.reader(content)?)
            }
            None => {
                read_whole(|| self.reader(content), content.size, content.size).map(Slice::from)
            }
        }
    }

    pub fn content_type(&self, content: Content) -> io::Result<Option<&'static str>> {
        match self {
            Self::Gzip(gzip) => Ok(gzip.content_type(content)),
            _ => Ok(content::media_type(&content::head(self.reader(content)?)?)),
        }
    }
}

pub(super) fn whole_part(archive: &Slice, offset: u64, size: u64) -> io::Result<Slice> {
    Some(archive.part(offset, size))
        .filter(|part| part.len() == size)
        .ok_or_else(cut_off)
}

pub(super) fn cut_off() -> io::Error {
    io::Error::new(
        io::ErrorKind::UnexpectedEof,
        "the archive is cut off before the end of this file",
    )
}

/// Opens nothing if the listed `size` is already past the limit.
pub(super) fn read_whole<R: Read>(
    open: impl FnOnce() -> io::Result<R>,
    size: u64,
    limit: u64,
) -> io::Result<Vec<u8>> {
    let too_large = || {
        let what = format!("it has more than the limit of {limit} bytes");
        io::Error::from(Cause::limit(Limit::XmlSize, what))
    };
    if size > limit {
        return Err(too_large());
    }
    let reader = open()?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(size).unwrap_or(usize::MAX))?;
    let count = reader
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)? as u64;
    if count > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}
