//! Walks the headers of a TAR archive: V7, ustar, PAX and GNU.
//!
//! The `tar` crate decodes each block. Its own walk stops at a volume label and does not tell where
//! the parts of a sparse file lie.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

use ::tar::{EntryType, GnuExtSparseHeader, Header};

use super::slice::Slice;
use super::store::whole_part;
use super::tar_sparse::{SparseFile, SparseMap};
use crate::base::cause::Cause;

pub(super) const BLOCK_SIZE: usize = 512;
/// Bytes of long names and attributes before one entry, which are held in memory.
const LARGEST_HEADERS: u64 = 4 << 20;
/// Of all sparse files of an archive together. They are held in memory too.
const MOST_EXTENTS: usize = 4 << 20;

/// An entry, with all that the headers before it say of it.
pub(super) struct TarEntry {
    pub name: Vec<u8>,
    pub link_target: Vec<u8>,
    pub entry_type: EntryType,
    pub placement: Placement,
    /// Whether it is sparse in a format that is not known.
    pub has_unknown_map: bool,
}

/// Where an entry's bytes lie in the archive.
#[derive(Clone)]
pub(super) struct Placement {
    pub offset: u64,
    pub stored_size: u64,
    pub sparse_map: Option<Arc<SparseMap>>,
}

impl Placement {
    /// With the holes.
    pub fn size(&self) -> u64 {
        self.sparse_map
            .as_ref()
            .map_or(self.stored_size, |map| map.size)
    }

    pub fn slice_of(&self, archive: &Slice) -> io::Result<Slice> {
        let stored = whole_part(archive, self.offset, self.stored_size)?;
        Ok(match &self.sparse_map {
            Some(map) => Slice::new(SparseFile::new(stored, map), map.size),
            None => stored,
        })
    }

    /// The file's content, from a reader of its stored bytes.
    pub fn with_holes<'a>(&self, stored: impl Read + Send + 'a) -> Box<dyn Read + Send + 'a> {
        match &self.sparse_map {
            Some(map) => Box::new(SparseFile::new(stored, map)),
            None => Box::new(stored),
        }
    }
}

pub(super) struct HeaderWalk<R> {
    /// After `next_entry`, it stands at that entry's stored bytes.
    pub archive: R,
    next_header: u64,
    extents: usize,
}

impl<R: Read + Seek> HeaderWalk<R> {
    pub fn new(archive: R) -> Self {
        Self {
            archive,
            next_header: 0,
            extents: 0,
        }
    }

    /// Nothing at the end mark. Fails with `UnexpectedEof` if the bytes end before it.
    pub fn next_entry(&mut self) -> io::Result<Option<TarEntry>> {
        let start = self.next_header;
        let mut long_name = None;
        let mut long_target = None;
        let mut records = None;
        let header = loop {
            let is_first = self.next_header == start;
            let Some(header) = self.read_header()? else {
                return if is_first {
                    Ok(None)
                } else {
                    Err(invalid_header())
                };
            };
            let extension = match header.entry_type() {
                EntryType::GNULongName => &mut long_name,
                EntryType::GNULongLink => &mut long_target,
                EntryType::XHeader => &mut records,
                // Tools disagree on which entry the headers before it would describe.
                EntryType::XGlobalHeader if !is_first => return Err(invalid_header()),
                _ => break header,
            };
            let bytes = self.read_extension(&header, start)?;
            if extension.replace(bytes).is_some() {
                return Err(invalid_header());
            }
        };

        let records = records.unwrap_or_default();
        let attributes = Attributes::parse(&records).ok_or_else(invalid_header)?;
        let name = attributes
            .get("GNU.sparse.name")
            .or(attributes.get("path"))
            .or(long_name.as_deref().map(before_nul))
            .map_or_else(|| header.path_bytes().into_owned(), Vec::from);
        let link_target = attributes
            .get("linkpath")
            .or(long_target.as_deref().map(before_nul))
            .map_or_else(
                || header.link_name_bytes().unwrap_or_default().into_owned(),
                Vec::from,
            );
        let placement = self.place(&header, &attributes)?;
        self.pass(placement.stored_size)?;
        Ok(Some(TarEntry {
            name,
            link_target,
            entry_type: header.entry_type(),
            has_unknown_map: placement.sparse_map.is_none() && attributes.is_sparse(),
            placement,
        }))
    }

    fn read_header(&mut self) -> io::Result<Option<Header>> {
        self.archive.seek(SeekFrom::Start(self.next_header))?;
        let mut header = Header::new_old();
        self.read_block(header.as_mut_bytes())?;
        if header.as_bytes() == &[0; BLOCK_SIZE] {
            Ok(None)
        } else if has_right_checksum(&header) {
            Ok(Some(header))
        } else {
            Err(invalid_header())
        }
    }

    fn read_block(&mut self, block: &mut [u8; BLOCK_SIZE]) -> io::Result<()> {
        self.archive.read_exact(block)?;
        self.pass(BLOCK_SIZE as u64)
    }

    /// Moves the next header past so many bytes and their padding.
    fn pass(&mut self, size: u64) -> io::Result<()> {
        self.next_header = size
            .checked_next_multiple_of(BLOCK_SIZE as u64)
            .and_then(|padded| self.next_header.checked_add(padded))
            .ok_or_else(invalid_header)?;
        Ok(())
    }

    /// `start` is where the first header of this entry lies.
    fn read_extension(&mut self, header: &Header, start: u64) -> io::Result<Vec<u8>> {
        let size = size_field(header)?;
        self.pass(size)?;
        if self.next_header - start > LARGEST_HEADERS {
            return Err(invalid(format!(
                "an entry's name and attributes take more than {LARGEST_HEADERS} bytes"
            )));
        }
        let mut bytes = vec![0; size as usize];
        self.archive.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// Reads the entry's sparse map, if it has one. The formats are those of GNU tar's manual.
    fn place(&mut self, header: &Header, attributes: &Attributes<'_>) -> io::Result<Placement> {
        let mut stored_size = match attributes.get("size") {
            Some(size) => decimal(size).ok_or_else(invalid_header)?,
            None => size_field(header)?,
        };
        let mut size = attributes
            .get("GNU.sparse.realsize")
            .or(attributes.get("GNU.sparse.size"))
            .and_then(decimal);
        let version = ["GNU.sparse.major", "GNU.sparse.minor"].map(|key| attributes.get(key));
        let numbers = match version {
            _ if header.entry_type().is_gnu_sparse() => {
                size = header.as_gnu().and_then(|gnu| gnu.real_size().ok());
                Some(self.read_map_in_headers(header)?)
            }
            [Some(b"1"), Some(b"0")] => Some(self.read_map_in_data(&mut stored_size)?),
            [None | Some(b"0"), _] if attributes.is_sparse() => {
                Some(attributes.sparse_numbers().ok_or_else(invalid_map)?)
            }
            _ => None,
        };
        let mut sparse_map = None;
        if let Some(numbers) = numbers {
            self.make_room_for(&numbers)?;
            self.extents += numbers.len() / 2;
            let map = size.and_then(|size| SparseMap::new(&numbers, size, stored_size));
            sparse_map = Some(Arc::new(map.ok_or_else(invalid_map)?));
        }
        Ok(Placement {
            offset: self.next_header,
            stored_size,
            sparse_map,
        })
    }

    /// The old GNU format has four extents in the header, and the others in blocks after it.
    fn read_map_in_headers(&mut self, header: &Header) -> io::Result<Vec<u64>> {
        let gnu = header.as_gnu().ok_or_else(invalid_map)?;
        let mut numbers = Vec::new();
        let mut block = GnuExtSparseHeader::new();
        let mut extents = &gnu.sparse[..];
        let mut has_more = gnu.is_extended();
        loop {
            for extent in extents.iter().take_while(|extent| !extent.is_empty()) {
                numbers.push(extent.offset().map_err(|_| invalid_map())?);
                numbers.push(extent.length().map_err(|_| invalid_map())?);
            }
            if !has_more {
                return Ok(numbers);
            }
            if extents.iter().any(|extent| extent.is_empty()) {
                return Err(invalid_map());
            }
            self.make_room_for(&numbers)?;
            self.read_block(block.as_mut_bytes())?;
            extents = block.sparse();
            has_more = block.is_extended();
        }
    }

    /// PAX 1.0 starts the data with a number on each line: the count of extents, then their offsets
    /// and lengths. Their blocks are taken off `stored_size`.
    fn read_map_in_data(&mut self, stored_size: &mut u64) -> io::Result<Vec<u64>> {
        let mut count = None;
        let mut numbers = Vec::new();
        let mut line = Vec::new();
        let mut block = [0; BLOCK_SIZE];
        while line.len() < BLOCK_SIZE {
            *stored_size = stored_size
                .checked_sub(BLOCK_SIZE as u64)
                .ok_or_else(invalid_map)?;
            self.make_room_for(&numbers)?;
            self.read_block(&mut block)?;
            for byte in block {
                if byte != b'\n' {
                    line.push(byte);
                    continue;
                }
                let number = decimal(&line).ok_or_else(invalid_map)?;
                line.clear();
                match count {
                    Some(_) => numbers.push(number),
                    None => count = Some(number),
                }
                if count == Some(numbers.len() as u64 / 2) {
                    return Ok(numbers);
                }
            }
        }
        Err(invalid_map())
    }

    fn make_room_for(&self, numbers: &[u64]) -> io::Result<()> {
        if self.extents + numbers.len() / 2 <= MOST_EXTENTS {
            return Ok(());
        }
        let what = format!("the archive's sparse files have more than {MOST_EXTENTS} parts");
        Err(Cause::fixed_limit(what).into())
    }
}

/// The keys and values of a PAX header, in their order.
struct Attributes<'a>(Vec<(&'a [u8], &'a [u8])>);

impl<'a> Attributes<'a> {
    /// Each record is `LENGTH KEY=VALUE\n`, and a value may hold any byte.
    fn parse(mut records: &'a [u8]) -> Option<Self> {
        let mut attributes = Vec::new();
        while records.iter().any(|byte| *byte != 0) {
            let blank = memchr::memchr(b' ', records)?;
            let length = usize::try_from(decimal(&records[..blank])?).ok()?;
            let record = records.get(blank + 1..length)?.strip_suffix(b"\n")?;
            let equals = memchr::memchr(b'=', record)?;
            attributes.push((&record[..equals], &record[equals + 1..]));
            records = &records[length..];
        }
        Some(Self(attributes))
    }

    /// The last value counts, and an empty one takes the others back.
    fn get(&self, wanted: &str) -> Option<&'a [u8]> {
        let (_, value) = self.0.iter().rfind(|(key, _)| *key == wanted.as_bytes())?;
        Some(*value).filter(|value| !value.is_empty())
    }

    fn is_sparse(&self) -> bool {
        self.0
            .iter()
            .any(|(key, _)| key.starts_with(b"GNU.sparse."))
    }

    /// PAX 0.1 has the offsets and lengths in one list, and 0.0 has a record for each.
    fn sparse_numbers(&self) -> Option<Vec<u64>> {
        if let Some(list) = self.get("GNU.sparse.map") {
            return list.split(|byte| *byte == b',').map(decimal).collect();
        }
        let keys: [&[u8]; 2] = [b"GNU.sparse.offset", b"GNU.sparse.numbytes"];
        let records = self.0.iter().filter(|(key, _)| keys.contains(key));
        records
            .zip(keys.iter().cycle())
            .map(|((key, value), expected)| decimal(value).filter(|_| key == expected))
            .collect()
    }
}

/// Some old writers summed the bytes as signed numbers.
pub(super) fn has_right_checksum(header: &Header) -> bool {
    let Ok(written) = header.cksum() else {
        return false;
    };
    let mut blanked = header.clone();
    blanked.as_old_mut().cksum = [b' '; 8];
    let bytes = || blanked.as_bytes().iter();
    written == bytes().map(|byte| u32::from(*byte)).sum::<u32>()
        || written.cast_signed()
            == bytes()
                .map(|byte| i32::from(byte.cast_signed()))
                .sum::<i32>()
}

/// GNU tar leaves the field of a volume label empty.
fn size_field(header: &Header) -> io::Result<u64> {
    if header.as_old().size == [0; 12] {
        return Ok(0);
    }
    header.entry_size().map_err(|_| invalid_header())
}

fn before_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

fn decimal(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

fn invalid_header() -> io::Error {
    invalid("an entry's header is not valid")
}

fn invalid_map() -> io::Error {
    invalid("the map of a sparse file does not fit its data")
}
