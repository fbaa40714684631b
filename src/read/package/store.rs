//! Where the bytes of a package's files are.

use std::fs::File;
use std::io::{self, Read};

use super::content;
use super::folder::{FolderStore, ListedFile};
use super::gzip::GzipStore;
use super::slice::Slice;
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
    Tar { archive: Slice, offsets: Vec<u64> },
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
            Self::Folder(folder) => Ok(Box::new(ListedFile::open(
                &folder.path(index),
                content.size,
            )?)),
            Self::Zip(zip) => zip.reader(&zip.entries()[index]),
            Self::Gzip(gzip) => gzip.reader(content),
            Self::Slices(_) | Self::Tar { .. } => Ok(Box::new(self.slice(content)?)),
        }
    }

    pub fn slice(&self, content: Content) -> io::Result<Slice> {
        let index = content.index as usize;
        let in_place = match self {
            Self::Slices(slices) => Some(slices[index].clone()),
            Self::Folder(folder) => Some(Slice::of_file(File::open(folder.path(index))?)?),
            Self::Zip(zip) => zip.in_place(&zip.entries()[index])?,
            Self::Tar { archive, offsets } => {
                Some(whole_part(archive, offsets[index], content.size)?)
            }
            Self::Gzip(_) => None,
        };
        match in_place {
            Some(slice) => Ok(slice),
            None if content.size > LARGEST_COPY_IN_MEMORY => temporary_copy(self.reader(content)?),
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

/// The copy has no name, so it is gone with the last slice of it, however the program ends.
pub(super) fn temporary_copy(reader: impl Read) -> io::Result<Slice> {
    let explain = |error: io::Error| {
        let folder = std::env::temp_dir();
        let cause = crate::base::wording::error_text(&error);
        io::Error::new(
            error.kind(),
            format!(
                "no temporary copy can be made in `{}`: {cause}",
                folder.display()
            ),
        )
    };
    let mut file = tempfile::tempfile().map_err(explain)?;
    let copied = io::copy(
        &mut io::BufReader::with_capacity(1 << 18, reader),
        &mut file,
    );
    copied.map_err(|error| {
        if error.kind() == io::ErrorKind::StorageFull {
            explain(error)
        } else {
            error
        }
    })?;
    Slice::of_file(file)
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
