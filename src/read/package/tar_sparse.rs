//! A sparse file of a TAR archive, of which only the parts between its holes are stored.

use std::io::{self, Read};
use std::sync::Arc;

use super::slice::{ByteSource, Slice};
use super::store::cut_off;
use super::tar_headers::BLOCK_SIZE;

/// A part of a sparse file that is stored.
struct Extent {
    start: u64,
    end: u64,
    /// Where it starts among the stored bytes.
    stored_start: u64,
}

pub(super) struct SparseMap {
    /// In order, and none is empty.
    extents: Vec<Extent>,
    /// Of the file with its holes.
    pub size: u64,
}

/// What a sparse file holds from some offset on.
struct Run {
    length: usize,
    /// Nothing in a hole.
    stored_at: Option<u64>,
}

impl SparseMap {
    /// `numbers` has the offset and the length of each extent. Gives nothing unless they are in
    /// order, lie within the file and use up the stored bytes.
    pub fn new(numbers: &[u64], size: u64, stored_size: u64) -> Option<Self> {
        let (pairs, []) = numbers.as_chunks::<2>() else {
            return None;
        };
        let mut extents = Vec::new();
        let mut end = 0;
        let mut stored_start = 0_u64;
        for &[start, length] in pairs {
            if start < end {
                return None;
            }
            end = start.checked_add(length).filter(|end| *end <= size)?;
            if length == 0 {
                continue;
            }
            // GNU tar starts each extent at a new block and bsdtar does not, so they would differ.
            if !stored_start.is_multiple_of(BLOCK_SIZE as u64) {
                return None;
            }
            extents.push(Extent {
                start,
                end,
                stored_start,
            });
            stored_start += length;
        }
        (stored_start == stored_size).then_some(Self { extents, size })
    }

    fn run_at(&self, offset: u64, longest: usize) -> Run {
        let until = |end: u64| end.saturating_sub(offset).min(longest as u64) as usize;
        let next = self.extents.partition_point(|extent| extent.end <= offset);
        match self.extents.get(next) {
            Some(extent) if extent.start <= offset => Run {
                length: until(extent.end),
                stored_at: Some(extent.stored_start + (offset - extent.start)),
            },
            after_hole => Run {
                length: until(after_hole.map_or(self.size, |extent| extent.start)),
                stored_at: None,
            },
        }
    }
}

/// The file with zeros in its holes. It can be read at any offset if its stored bytes can.
pub(super) struct SparseFile<R> {
    stored: R,
    map: Arc<SparseMap>,
    position: u64,
}

impl<R> SparseFile<R> {
    pub fn new(stored: R, map: &Arc<SparseMap>) -> Self {
        Self {
            stored,
            map: Arc::clone(map),
            position: 0,
        }
    }
}

impl<R: Read> Read for SparseFile<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let run = self.map.run_at(self.position, buffer.len());
        let buffer = &mut buffer[..run.length];
        let count = if run.stored_at.is_some() {
            self.stored.read(buffer)?
        } else {
            buffer.fill(0);
            run.length
        };
        if count == 0 && run.length > 0 {
            return Err(cut_off());
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl ByteSource for SparseFile<Slice> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let run = self.map.run_at(offset, buffer.len());
        let buffer = &mut buffer[..run.length];
        match run.stored_at {
            Some(stored_at) => self.stored.read_at(buffer, stored_at),
            None => {
                buffer.fill(0);
                Ok(run.length)
            }
        }
    }
}
