//! Walks a ZIP archive from its start, as a streaming reader would, and holds what it meets against
//! the directory. Where the two differ, tools disagree on what the archive holds.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::problem::{Problem, ProblemKind};
use super::slice::Slice;
use super::zip::{Misplaced, ZipEntry, method_name};
use super::zip_directory::{Directory, decode};
use super::zip_end::{End, bytes_at};
use super::zip_fields::{CommonFields, IN_ZIP64, u32_at, u64_at, widen};

pub(super) const LOCAL_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The fixed part of a local header.
pub(super) const LOCAL_HEADER_SIZE: u64 = 30;
pub(super) const DESCRIPTOR_SIGNATURE: &[u8] = b"PK\x07\x08";
/// What an archive starts with that was meant to be split (APPNOTE 8.5.3, 8.5.4).
pub(super) const SPLIT_MARKS: [&[u8]; 2] = [DESCRIPTOR_SIGNATURE, b"PK00"];
/// With sizes of 64 or 32 bits, and with or without the signature.
const DESCRIPTOR_SIZES: [usize; 4] = [24, 20, 16, 12];
/// bsdtar fills its last block with zeros when it writes to a pipe.
const PADDED_BLOCK_SIZE: u64 = 512;
/// It serves several small entries, and wastes little on a large one.
const BUFFER_SIZE: usize = 4096;

/// Gives each entry the place of its data, and tells what is wrong with the archive as a whole or
/// with an entry that can be read all the same.
pub(super) fn survey(
    archive: &Slice,
    end: &End,
    directory: &mut Directory,
) -> io::Result<Vec<Problem>> {
    let mut problems = disagreements_of_end(end, directory);
    let mut order = Vec::with_capacity(directory.entries.len());
    let mut name_start = 0;
    for (index, fields) in directory.written_fields.iter().enumerate() {
        order.push((index, name_start));
        name_start += fields.name_length;
    }
    // Of entries that start at one place, the first is the one that is read.
    order.sort_unstable_by_key(|(index, _)| {
        (
            directory.entries[*index].header_offset,
            std::cmp::Reverse(*index),
        )
    });
    let start_of = |entries: &[ZipEntry], place: usize| {
        let offset = order
            .get(place)
            .map(|(index, _)| entries[*index].header_offset);
        offset.unwrap_or(u64::MAX).min(end.directory.start)
    };
    problems.extend(leading_bytes(archive, start_of(&directory.entries, 0))?);

    let mut walk = Walk {
        reader: archive.buffered(BUFFER_SIZE),
        archive_size: archive.len(),
        bytes: Vec::new(),
        problems,
    };
    for (place, (index, name_start)) in order.iter().enumerate() {
        let fields = &directory.written_fields[*index];
        let entry = &directory.entries[*index];
        let listed = ListedEntry {
            fields,
            written_name: &directory.written_names[*name_start..][..fields.name_length],
            path: directory.names[entry.name.clone()].trim_end_matches('/'),
            room: entry.header_offset..start_of(&directory.entries, place + 1),
        };
        directory.entries[*index].data = walk.visit(&listed)?;
    }
    walk.problems.extend(trailing_bytes(archive, end)?);
    Ok(walk.problems)
}

fn inconsistent(path: &str, message: impl Into<Box<str>>) -> Problem {
    Problem::defect(ProblemKind::Inconsistent, path, message)
}

fn stray_bytes(count: u64, place: &str) -> Problem {
    let noun = if count == 1 { "byte" } else { "bytes" };
    inconsistent(
        "",
        format!("the ZIP archive has {count} stray {noun} {place}"),
    )
}

fn disagreements_of_end(end: &End, directory: &Directory) -> Vec<Problem> {
    let mut problems = Vec::new();
    let present = directory.entries.len() as u64;
    if let Some(counted) = end.counts.iter().find(|count| **count != present) {
        let message = format!(
            "the ZIP archive's directory has {present} entries, but its end record counts {counted}"
        );
        problems.push(Problem::defect(ProblemKind::Damaged, "", message));
    }
    if directory.end > end.directory.end {
        problems.push(inconsistent(
            "",
            "the ZIP archive's directory is longer than its end record says",
        ));
    }
    if directory.end < end.records.start {
        problems.push(stray_bytes(
            end.records.start - directory.end,
            "after its directory",
        ));
    }
    if end.is_ambiguous {
        problems.push(inconsistent(
            "",
            "the ZIP archive's two end records differ on where its directory is",
        ));
    }
    problems
}

fn leading_bytes(archive: &Slice, count: u64) -> io::Result<Option<Problem>> {
    if count == 0 || count == 4 && SPLIT_MARKS.contains(&&*bytes_at(archive, 0, 4)?) {
        return Ok(None);
    }
    Ok(Some(if holds_archive(archive, count)? {
        inconsistent(
            "",
            "the file holds more than one ZIP archive; only the last is checked",
        )
    } else if bytes_at(archive, 0, 4)? == LOCAL_SIGNATURE {
        inconsistent(
            "",
            "the ZIP archive starts with an entry that its directory does not list",
        )
    } else {
        stray_bytes(count, "before its first entry")
    }))
}

/// Whether the first bytes are an archive of their own, or several.
pub(super) fn holds_archive(archive: &Slice, count: u64) -> io::Result<bool> {
    let end = End::find(&archive.part(0, count))?;
    Ok(end.is_some_and(|end| end.shift == 0 || end.records.end == count))
}

fn trailing_bytes(archive: &Slice, end: &End) -> io::Result<Option<Problem>> {
    let bytes = bytes_at(archive, end.records.end, u64::MAX)?;
    let is_padding =
        archive.len().is_multiple_of(PADDED_BLOCK_SIZE) && bytes.iter().all(|byte| *byte == 0);
    let is_stray = !bytes.is_empty() && !is_padding;
    Ok(is_stray.then(|| stray_bytes(bytes.len() as u64, "after its end")))
}

/// An entry as the directory has it.
struct ListedEntry<'d> {
    fields: &'d CommonFields,
    written_name: &'d [u8],
    path: &'d str,
    /// From its local header to the next, or to the directory.
    room: Range<u64>,
}

struct Walk<R> {
    reader: R,
    archive_size: u64,
    /// What was read last.
    bytes: Vec<u8>,
    problems: Vec<Problem>,
}

impl<R: Read + Seek> Walk<R> {
    fn read(&mut self, start: u64, length: u64) -> io::Result<()> {
        self.reader.seek(SeekFrom::Start(start))?;
        self.bytes.resize(length as usize, 0);
        self.reader.read_exact(&mut self.bytes)
    }

    /// Gives the offset of the entry's data.
    fn visit(&mut self, listed: &ListedEntry<'_>) -> io::Result<Result<u64, Misplaced>> {
        let name_start = listed.room.start.saturating_add(LOCAL_HEADER_SIZE);
        if let Some(misplaced) = self.overrun(listed, name_start) {
            return Ok(Err(misplaced));
        }
        self.read(listed.room.start, LOCAL_HEADER_SIZE)?;
        if !self.bytes.starts_with(LOCAL_SIGNATURE) {
            return Ok(Err(Misplaced::NoHeader));
        }
        let mut local = CommonFields::read(&self.bytes[6..]);
        let data_start = name_start + (local.name_length + local.extra_length) as u64;
        if let Some(misplaced) = self.overrun(listed, data_start) {
            return Ok(Err(misplaced));
        }
        self.read(name_start, data_start - name_start)?;
        let (name, extra) = self.bytes.split_at(local.name_length);
        widen([&mut local.size, &mut local.compressed_size], extra);
        let difference = difference_in_kind(name, &local, listed);
        let data_end = data_start + listed.fields.compressed_size;
        let has_descriptor = self.visit_rest(listed, &local, data_end)?;
        if let Some(difference) =
            difference.or_else(|| difference_in_content(&local, listed.fields, has_descriptor))
        {
            let message = format!(
                "the entry's local header differs from the ZIP archive's directory: {difference}"
            );
            self.problems.push(inconsistent(listed.path, message));
        }
        Ok(Ok(data_start))
    }

    /// Entries that share bytes can inflate without bound, so one that runs into the next is never read.
    fn overrun(&self, listed: &ListedEntry<'_>, data_start: u64) -> Option<Misplaced> {
        let data_end = data_start.saturating_add(listed.fields.compressed_size);
        if data_end > self.archive_size {
            Some(Misplaced::PastTheEnd)
        } else {
            (data_end > listed.room.end).then_some(Misplaced::Overlap)
        }
    }

    /// Looks at what follows the entry's data, and says whether that is a data descriptor. SIARD
    /// Suite writes them without setting their flag.
    fn visit_rest(
        &mut self,
        listed: &ListedEntry<'_>,
        local: &CommonFields,
        data_end: u64,
    ) -> io::Result<bool> {
        let count = listed.room.end - data_end;
        if count == 0 {
            return Ok(false);
        }
        self.read(
            data_end,
            count.min((DESCRIPTOR_SIZES[0] + LOCAL_SIGNATURE.len()) as u64),
        )?;
        let descriptor = DESCRIPTOR_SIZES.into_iter().find(|size| {
            self.bytes
                .get(..*size)
                .is_some_and(|bytes| is_descriptor_of(bytes, listed.fields))
        });
        let is_announced =
            local.announces_descriptor() || self.bytes.starts_with(DESCRIPTOR_SIGNATURE);
        if descriptor.is_none() && is_announced && DESCRIPTOR_SIZES.contains(&self.bytes.len()) {
            let message = "the entry's data descriptor has another CRC or size than the ZIP archive's directory";
            self.problems.push(inconsistent(listed.path, message));
            return Ok(true);
        }
        let rest = &self.bytes[descriptor.unwrap_or(0)..];
        let path = listed.path;
        if rest.starts_with(LOCAL_SIGNATURE) {
            let message = format!(
                "the ZIP archive has an entry after `{path}` that its directory does not list"
            );
            self.problems.push(inconsistent("", message));
        } else if !rest.is_empty() {
            let stray = count - descriptor.unwrap_or(0) as u64;
            self.problems
                .push(stray_bytes(stray, &format!("after `{path}`")));
        }
        Ok(descriptor.is_some())
    }
}

/// The length of `bytes` tells the descriptor's form (APPNOTE 4.3.9).
fn is_descriptor_of(bytes: &[u8], listed: &CommonFields) -> bool {
    let values = match bytes.len() {
        16 | 24 => bytes.strip_prefix(DESCRIPTOR_SIGNATURE),
        _ => Some(bytes),
    };
    values.is_some_and(|values| {
        let sizes = match values.len() {
            12 => [4, 8].map(|offset| u32_at(values, offset).into()),
            _ => [4, 12].map(|offset| u64_at(values, offset)),
        };
        u32_at(values, 0) == listed.crc32 && sizes == [listed.compressed_size, listed.size]
    })
}

/// A difference that no descriptor can explain.
fn difference_in_kind(
    name: &[u8],
    local: &CommonFields,
    listed: &ListedEntry<'_>,
) -> Option<String> {
    if name != listed.written_name {
        Some(format!("it has the name `{}`", decode(name)))
    } else if local.method != listed.fields.method {
        let [found, expected] = [local.method, listed.fields.method].map(method_name);
        Some(format!(
            "it has the method `{found}`, expected `{expected}`"
        ))
    } else if local.is_encrypted() != listed.fields.is_encrypted() {
        Some("only one of them says that the entry is encrypted".to_owned())
    } else {
        None
    }
}

fn difference_in_content(
    local: &CommonFields,
    listed: &CommonFields,
    has_descriptor: bool,
) -> Option<String> {
    if has_descriptor && local.announces_descriptor() {
        return None;
    }
    let differs = |found: u64, expected: u64| {
        let is_left_open = has_descriptor && matches!(found, 0 | IN_ZIP64);
        found != expected && !is_left_open
    };
    if differs(local.crc32.into(), listed.crc32.into()) {
        return Some(format!(
            "it has the CRC {:08x}, expected {:08x}",
            local.crc32, listed.crc32
        ));
    }
    let sizes = [
        ("size", local.size, listed.size),
        (
            "compressed size",
            local.compressed_size,
            listed.compressed_size,
        ),
    ];
    let (what, found, expected) = sizes
        .into_iter()
        .find(|(_, found, expected)| differs(*found, *expected))?;
    Some(format!("it has the {what} {found}, expected {expected}"))
}
