//! A run of bytes in files or in memory, which many threads can read at once.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::Arc;

use crate::base::cause::{Cause, FailureLog, MachineFailure};

/// Where the bytes of a package come from: a file on disk, memory, or whatever a host supplies.
pub trait ByteSource: Send + Sync {
    /// Fills the start of the buffer from `offset` on, and says how far. That is 0 only at the end.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

impl ByteSource for Vec<u8> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let start = usize::try_from(offset).unwrap_or(usize::MAX);
        self.get(start..).unwrap_or_default().read(buffer)
    }
}

/// Each part with the offset at which it ends.
struct JoinedParts(Vec<(Slice, u64)>);

impl ByteSource for JoinedParts {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self
            .0
            .get(self.0.partition_point(|(_, end)| *end <= offset))
        {
            Some((part, end)) => part.read_at(buffer, offset - (end - part.len)),
            None => Ok(0),
        }
    }
}

/// Notes each failure of the machine, so that no caller can take it for a fact of the package.
pub(crate) struct NotingFailures<R> {
    pub inner: R,
    pub failures: FailureLog,
}

impl ByteSource for NotingFailures<Slice> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.failures.watch(self.inner.read_at(buffer, offset))
    }
}

impl<R: Read> Read for NotingFailures<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.failures.watch(self.inner.read(buffer))
    }
}

/// A clone shares the bytes and has its own position.
#[derive(Clone)]
pub(crate) struct Slice {
    source: Arc<dyn ByteSource>,
    start: u64,
    len: u64,
    position: u64,
}

impl Slice {
    pub fn new(source: impl ByteSource + 'static, len: u64) -> Self {
        Self::shared(Arc::new(source), len)
    }

    pub(super) fn shared(source: Arc<dyn ByteSource>, len: u64) -> Self {
        Self {
            source,
            start: 0,
            len,
            position: 0,
        }
    }

    pub fn noting(self, failures: &FailureLog) -> Self {
        let len = self.len;
        let source = NotingFailures {
            inner: self,
            failures: failures.clone(),
        };
        Self::new(source, len)
    }

    pub fn joined(parts: Vec<Self>) -> Self {
        let mut len = 0_u64;
        let with_end = |part: Self| {
            len = len.saturating_add(part.len);
            (part, len)
        };
        let parts = parts.into_iter().map(with_end).collect();
        Self::new(JoinedParts(parts), len)
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Up to `len` bytes from `start`: fewer if this slice ends before.
    pub fn part(&self, start: u64, len: u64) -> Self {
        let start = start.min(self.len);
        Self {
            source: Arc::clone(&self.source),
            start: self.start + start,
            len: len.min(self.len - start),
            position: 0,
        }
    }

    /// A reader from the start whose buffer outlives short seeks.
    pub(super) fn buffered(&self, capacity: usize) -> impl Read + Seek + use<> {
        Buffered(BufReader::with_capacity(capacity, self.part(0, self.len)))
    }
}

impl ByteSource for Slice {
    fn read_at(&self, buffer: &mut [u8], position: u64) -> io::Result<usize> {
        let wanted = self.len.saturating_sub(position).min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let count = self
            .source
            .read_at(&mut buffer[..wanted], self.start + position)?;
        if count == 0 {
            return Err(Cause::from(MachineFailure::FileShrank).into());
        }
        Ok(count)
    }
}

impl From<Vec<u8>> for Slice {
    fn from(bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        Self::new(bytes, len)
    }
}

impl Read for Slice {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.read_at(buffer, self.position)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Slice {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.len.checked_add_signed(distance),
        };
        self.position =
            position.ok_or_else(|| io::Error::other("an offset lies outside the file"))?;
        Ok(self.position)
    }
}

/// `BufReader::seek` drops the buffer, and an archive is listed with a seek before every header.
struct Buffered(BufReader<Slice>);

impl Read for Buffered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Seek for Buffered {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let distance = match to {
            SeekFrom::Start(position) => position.checked_signed_diff(self.0.stream_position()?),
            SeekFrom::Current(distance) => Some(distance),
            SeekFrom::End(_) => None,
        };
        let Some(distance) = distance else {
            return self.0.seek(to);
        };
        self.0.seek_relative(distance)?;
        self.0.stream_position()
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Disk, ListedFile};
    use super::*;

    fn text(reader: impl Read) -> String {
        io::read_to_string(reader).unwrap()
    }

    #[test]
    fn joined_parts_read_as_one() {
        let parts = ["ab", "", "cde", "f"].map(|part| Slice::from(part.as_bytes().to_vec()));
        let mut whole = Slice::joined(parts.to_vec());
        assert_eq!(text(whole.clone()), "abcdef");
        assert_eq!(text(whole.part(1, 4).part(1, 99)), "cde");
        assert_eq!(whole.part(7, 1).len(), 0);
        whole.seek(SeekFrom::End(-2)).unwrap();
        assert_eq!(text(whole), "ef");
    }

    #[test]
    fn a_buffered_reader_seeks_both_ways() {
        let mut reader = Slice::from(b"0123456789".to_vec()).buffered(4);
        for position in [1, 2, 0, 8, 3] {
            assert_eq!(reader.seek(SeekFrom::Start(position)).unwrap(), position);
            assert_eq!(text(reader.by_ref().take(1)), position.to_string());
        }
    }

    #[test]
    fn a_file_that_shrinks_is_no_fault_of_the_package() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(10).unwrap();
        let readers: [Box<dyn Read>; 3] = [
            Box::new(Slice::open(&Disk, file.path()).unwrap()),
            Box::new(Slice::of_path(&Disk::shared(), file.path().to_owned(), 10)),
            Box::new(ListedFile::open(&Disk, file.path(), 10).unwrap()),
        ];
        file.as_file().set_len(5).unwrap();
        for reader in readers {
            let cause = Cause::from(io::read_to_string(reader).unwrap_err());
            assert_eq!(cause, MachineFailure::FileShrank.into());
        }
    }
}
