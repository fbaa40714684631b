//! A ZIP archive: a package, a SIARD file or a segment of LOBs.
//!
//! `zip_end` finds the directory, `zip_directory` reads it, and `zip_layout` holds the rest of the
//! file against it. Where they differ, the directory is trusted and the difference is a problem.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use super::problem::{Problem, ProblemKind};
use super::slice::Slice;
use super::zip_directory::Directory;
use super::zip_end::End;
use super::zip_layout::{self, DESCRIPTOR_SIGNATURE, LOCAL_SIGNATURE, SPLIT_MARKS};
use super::zip_reader::{self, EntryReader};
use super::zip_verify::CrcLedger;
use super::{content, store};
use crate::base::cause::Cause;
use crate::base::limits::Limits;

pub(crate) struct Zip {
    slice: Slice,
    names: String,
    entries: Vec<ZipEntry>,
    is_zip64: bool,
    /// Where the file is at odds with its directory. Paths are names as the archive has them.
    pub(super) inconsistencies: Vec<Problem>,
    pub(super) ledger: Arc<CrcLedger>,
}

/// What the central directory says of one entry. `Zip::name` gives its name.
#[derive(Clone, Debug)]
pub(crate) struct ZipEntry {
    /// Its place in the directory.
    pub(super) index: u32,
    pub(super) name: Range<usize>,
    pub size: u64,
    pub compressed_size: u64,
    /// Where its local header starts.
    pub header_offset: u64,
    /// Where its data start.
    pub(super) data: Result<u64, Misplaced>,
    pub(super) method: u16,
    pub is_encrypted: bool,
    pub is_folder: bool,
    pub is_link: bool,
    /// Whether the name was written with `\` between folders.
    pub has_backslashes: bool,
    /// Whether the name was not UTF-8, and so was read as code page 437.
    pub is_cp437: bool,
    pub(super) crc32: u32,
}

/// Why an entry has no bytes of its own.
#[derive(Clone, Copy, Debug)]
pub(super) enum Misplaced {
    PastTheEnd,
    Overlap,
    NoHeader,
}

impl ZipEntry {
    /// In lower case: `stored`, `deflate`, `deflate64`, `bzip2` and so on.
    pub fn method_name(&self) -> String {
        method_name(self.method)
    }
}

/// The numbers are those of APPNOTE 4.4.5.
pub(super) fn method_name(method: u16) -> String {
    let name = match method {
        0 => "stored",
        1 => "shrink",
        2..=5 => "reduce",
        6 => "implode",
        8 => "deflate",
        9 => "deflate64",
        12 => "bzip2",
        14 => "lzma",
        93 => "zstd",
        95 => "xz",
        98 => "ppmd",
        99 => "aes",
        other => return format!("method {other}"),
    };
    name.to_owned()
}

impl Zip {
    /// Fails if the bytes are no ZIP archive, its directory is damaged, or it passes a limit.
    pub fn open(slice: Slice, limits: &Limits) -> Result<Self, Problem> {
        let end = find_end(&slice)?;
        let most = limits.entries.min(u32::MAX as usize - 1);
        let mut directory = Directory::read(&slice, &end, most).map_err(unreadable)?;
        if directory.entries.len() > most {
            return Err(Problem::too_many_entries(limits));
        }
        if directory.end < end.directory.end {
            let number = directory.entries.len() + 1;
            let message =
                format!("the ZIP archive is damaged: its directory breaks off at entry {number}");
            return Err(Problem::defect(ProblemKind::Damaged, "", message));
        }
        let sizes = directory.entries.iter().map(|entry| entry.size);
        if sizes.fold(0, u64::saturating_add) > limits.inflated_size {
            return Err(Problem::inflates_too_far(limits));
        }
        let inconsistencies =
            zip_layout::survey(&slice, &end, &mut directory).map_err(unreadable)?;
        Ok(Self {
            slice,
            ledger: Arc::new(CrcLedger::new(directory.entries.len())),
            names: directory.names,
            entries: directory.entries,
            is_zip64: end.is_zip64,
            inconsistencies,
        })
    }

    /// Whether the file starts as a ZIP archive, or else ends as one. `head` is its first bytes.
    pub(super) fn is_meant(slice: &Slice, head: &[u8]) -> io::Result<bool> {
        if has_signature(head) {
            return Ok(true);
        }
        Ok(End::find(slice)?.is_some_and(|end| end.records.end == slice.len()))
    }

    /// The whole archive.
    pub fn slice(&self) -> &Slice {
        &self.slice
    }

    pub fn is_zip64(&self) -> bool {
        self.is_zip64
    }

    /// In the order of the central directory.
    pub fn entries(&self) -> &[ZipEntry] {
        &self.entries
    }

    /// With `/` between folders and after a folder; otherwise as written.
    pub fn name(&self, entry: &ZipEntry) -> &str {
        self.names.get(entry.name.clone()).unwrap_or_default()
    }

    /// Why the entry cannot be read, as far as the headers show.
    pub fn obstacle(&self, entry: &ZipEntry) -> Option<Problem> {
        self.data(entry).err()
    }

    /// Where the entry's bytes start, if they can be read.
    fn data(&self, entry: &ZipEntry) -> Result<u64, Problem> {
        let (kind, cause) = match entry.data {
            Err(Misplaced::PastTheEnd) => (
                ProblemKind::Damaged,
                Cause::defect("the entry reaches past the end of the ZIP archive"),
            ),
            Err(Misplaced::Overlap) => (
                ProblemKind::Overlap,
                Cause::defect("the entry shares its bytes with another, so it is not read"),
            ),
            Err(Misplaced::NoHeader) => (
                ProblemKind::Damaged,
                zip_reader::damaged("its header is not where the archive's directory says"),
            ),
            Ok(start) if entry.is_folder => return Ok(start),
            Ok(_) if entry.is_encrypted => (
                ProblemKind::Encrypted,
                Cause::lacking("the entry is encrypted, so it cannot be read"),
            ),
            Ok(start) if zip_reader::METHODS.contains(&entry.method) => return Ok(start),
            Ok(_) => {
                let method = entry.method_name();
                let message =
                    format!("the entry is compressed with `{method}`, expected deflate or none");
                (ProblemKind::Unsupported, Cause::lacking(message))
            }
        };
        Err(Problem::new(
            kind,
            self.name(entry).trim_end_matches('/'),
            cause,
        ))
    }

    fn raw_bytes(&self, entry: &ZipEntry) -> Result<Slice, Cause> {
        let start = self.data(entry).map_err(|problem| problem.cause)?;
        Ok(self.slice.part(start, entry.compressed_size))
    }

    /// The entry's content. Reading to the end verifies its size and CRC.
    pub fn reader(&self, entry: &ZipEntry) -> io::Result<Box<dyn Read + Send>> {
        let ledger = Arc::clone(&self.ledger);
        Ok(Box::new(EntryReader::new(
            self.raw_bytes(entry)?,
            entry,
            ledger,
        )))
    }

    /// More than `limit` bytes count as passing the limit on XML documents.
    pub fn read(&self, entry: &ZipEntry, limit: u64) -> io::Result<Vec<u8>> {
        store::read_whole(|| self.reader(entry), entry.size, limit)
    }

    /// The entry's content where it lies, unless it is compressed.
    pub(super) fn in_place(&self, entry: &ZipEntry) -> io::Result<Option<Slice>> {
        let is_plain = entry.method == zip_reader::STORED && entry.size == entry.compressed_size;
        Ok(is_plain.then_some(self.raw_bytes(entry)?))
    }
}

/// An entry, the end of an empty archive, or the mark of an archive that was meant to be split.
fn has_signature(head: &[u8]) -> bool {
    let mut signatures = [LOCAL_SIGNATURE, b"PK\x05\x06"]
        .into_iter()
        .chain(SPLIT_MARKS);
    signatures.any(|signature| head.starts_with(signature))
}

fn find_end(slice: &Slice) -> Result<End, Problem> {
    let head = content::head(slice.part(0, u64::MAX)).map_err(unreadable)?;
    if !Zip::is_meant(slice, &head).map_err(unreadable)? {
        let message = format!("found {}, expected a ZIP archive", content::describe(&head));
        return Err(Problem::defect(ProblemKind::Format, "", message));
    }
    let cut_off = || {
        let message =
            "the ZIP archive is cut off or damaged: it does not end in a list of its entries";
        Problem::defect(ProblemKind::Damaged, "", message)
    };

    // An archive that is cut off may end in one that is stored inside it.
    let is_inner = |end: &End| {
        let follows_entries = end.shift > 0 && has_signature(&head);
        Ok(follows_entries && !zip_layout::holds_archive(slice, end.shift)?)
    };
    match End::find(slice).map_err(unreadable)? {
        Some(end) if end.disk > 0 => Err(split(&format!(
            "the last of {} parts",
            u64::from(end.disk) + 1
        ))),
        Some(end) if !is_inner(&end).map_err(unreadable)? => Ok(end),
        _ if head.starts_with(DESCRIPTOR_SIGNATURE) => Err(split("the first part")),
        _ => Err(cut_off()),
    }
}

pub(super) fn split(part: &str) -> Problem {
    let message = format!("found {part} of a split ZIP archive, expected a whole one");
    Problem::defect(ProblemKind::Format, "", message)
}

fn unreadable(error: io::Error) -> Problem {
    Problem::unreadable("", "file", &error)
}
