//! Finds the records at the end of a ZIP archive, and by them its directory (APPNOTE 4.3.14 to 16).

use std::io::{self, Read};
use std::ops::Range;

use super::slice::Slice;
use super::zip_directory::ENTRY_SIGNATURE;
use super::zip_fields::{IN_ZIP64, u16_at, u32_at, u64_at};

const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const END_SIZE: u64 = 22;
const LOCATOR_SIGNATURE: &[u8] = b"PK\x06\x07";
const LOCATOR_SIZE: u64 = 20;
const ZIP64_SIGNATURE: &[u8] = b"PK\x06\x06";
const ZIP64_SIZE: u64 = 56;
/// What a count of 16 bits holds when its value is in the ZIP64 record.
const COUNT_IN_ZIP64: u64 = u16::MAX as u64;

/// What the end records say. Places count from the start of the file.
pub(super) struct End {
    /// The bytes that the records take, with the archive's comment.
    pub records: Range<u64>,
    pub directory: Range<u64>,
    /// What must be added to the archive's offsets, because so many bytes come before it.
    pub shift: u64,
    /// Each number of entries that the records give.
    pub counts: Vec<u64>,
    /// Which part of a split archive this is, from 0.
    pub disk: u32,
    pub is_zip64: bool,
    /// Whether the old record puts the directory elsewhere than the ZIP64 record does.
    pub is_ambiguous: bool,
}

impl End {
    /// The last end record that leads to a directory, or that closes a split archive.
    pub fn find(archive: &Slice) -> io::Result<Option<Self>> {
        let start = archive.len().saturating_sub(END_SIZE + u64::from(u16::MAX));
        let tail = bytes_at(archive, start, u64::MAX)?;
        for found in memchr::memmem::rfind_iter(&tail, END_SIGNATURE) {
            let record = &tail[found..];
            let length = END_SIZE + u64::from(u16_at(record, 20));
            if length > record.len() as u64 {
                continue;
            }
            let position = start + found as u64;
            let mut end = Self::read(record, position..position + length);
            end.read_zip64(archive)?;
            let closes_split_archive = end.disk > 0 && end.records.end == archive.len();
            if closes_split_archive || end.disk == 0 && end.locate_directory(archive)? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    fn read(record: &[u8], records: Range<u64>) -> Self {
        let offset = u64::from(u32_at(record, 16));
        Self {
            records,
            directory: offset..offset + u64::from(u32_at(record, 12)),
            shift: 0,
            counts: vec![u16_at(record, 10).into(), u16_at(record, 8).into()],
            disk: u16_at(record, 4).into(),
            is_zip64: false,
            is_ambiguous: false,
        }
    }

    fn read_zip64(&mut self, archive: &Slice) -> io::Result<()> {
        let Some(locator_start) = self.records.start.checked_sub(LOCATOR_SIZE) else {
            return Ok(());
        };
        let locator = bytes_at(archive, locator_start, LOCATOR_SIZE)?;
        if !locator.starts_with(LOCATOR_SIGNATURE) {
            return Ok(());
        }
        // The locator's offset is wrong if bytes come before the archive.
        for start in [
            locator_start.saturating_sub(ZIP64_SIZE),
            u64_at(&locator, 8),
        ] {
            let record = bytes_at(archive, start, ZIP64_SIZE)?;
            let end = start.saturating_add(12).saturating_add(u64_at(&record, 4));
            if record.starts_with(ZIP64_SIGNATURE) && end == locator_start {
                self.take_zip64(&record);
                self.records.start = start;
                break;
            }
        }
        Ok(())
    }

    fn take_zip64(&mut self, record: &[u8]) {
        let size = u64_at(record, 40);
        let offset = u64_at(record, 48);
        let differs = |old: u64, wide: u64| old != IN_ZIP64 && old != wide;
        self.is_ambiguous = differs(self.directory.start, offset)
            || differs(self.directory.end - self.directory.start, size);
        self.directory = offset..offset.saturating_add(size);
        self.counts.retain(|count| *count != COUNT_IN_ZIP64);
        self.counts.extend([u64_at(record, 32), u64_at(record, 24)]);
        self.disk = u32_at(record, 16);
        self.is_zip64 = true;
    }

    /// As for unzip and Python, the directory is first taken to end where the records start.
    fn locate_directory(&mut self, archive: &Slice) -> io::Result<bool> {
        let Some(slack) = self.records.start.checked_sub(self.directory.end) else {
            return Ok(false);
        };
        for shift in [slack, 0] {
            let start = self.directory.start + shift;
            let is_empty = self.directory.is_empty() && self.counts.iter().all(|count| *count == 0);
            if is_empty || bytes_at(archive, start, 4)? == ENTRY_SIGNATURE {
                self.directory = start..self.directory.end + shift;
                self.shift = shift;
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Fewer than `length` if the archive ends before.
pub(super) fn bytes_at(archive: &Slice, start: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut part = archive.part(start, length);
    let mut bytes = vec![0; part.len() as usize];
    part.read_exact(&mut bytes)?;
    Ok(bytes)
}
