//! The central directory of a ZIP archive, for packages and for SIARD files.
//!
//! The `zip` crate parses it entry by entry. Its `ZipArchive` would hide entries that share a name.

use std::cmp::Reverse;
use std::io::{self, Read};
use std::ops::Range;

use ::zip::CompressionMethod;
use ::zip::read::{ArchiveOffset, Config, ZipFileEntry};
use ::zip::unstable::read::ZipIterable;

use super::problem::{Problem, ProblemKind};
use super::slice::Slice;
use super::{content, store, zip_reader};
use crate::base::limits::Limits;
use crate::base::wording::error_text;

/// The fixed part of a local header.
pub(super) const LOCAL_HEADER_SIZE: u64 = 30;

pub(crate) struct Zip {
    slice: Slice,
    names: String,
    entries: Vec<ZipEntry>,
}

/// What the central directory says of one entry. `Zip::name` gives its name.
#[derive(Clone, Debug)]
pub(crate) struct ZipEntry {
    name: Range<usize>,
    pub size: u64,
    pub compressed_size: u64,
    /// Where its local header starts.
    pub header_offset: u64,
    pub method: CompressionMethod,
    pub is_encrypted: bool,
    pub is_folder: bool,
    pub is_link: bool,
    /// Whether the name was written with `\` between folders.
    pub has_backslashes: bool,
    /// Whether the name was not UTF-8, and so was read as code page 437.
    pub is_cp437: bool,
    pub(super) crc32: u32,
    overlaps: bool,
}

impl ZipEntry {
    /// In lower case: `stored`, `deflate`, `deflate64`, `bzip2` and so on.
    pub fn method_name(&self) -> String {
        let names = [
            (CompressionMethod::STORE, "stored"),
            (CompressionMethod::DEFLATE, "deflate"),
            (CompressionMethod::DEFLATE64, "deflate64"),
            (CompressionMethod::BZIP2, "bzip2"),
            (CompressionMethod::LZMA, "lzma"),
            (CompressionMethod::ZSTD, "zstd"),
            (CompressionMethod::XZ, "xz"),
            (CompressionMethod::PPMD, "ppmd"),
            (CompressionMethod::AES, "aes"),
        ];
        let known = names.iter().find(|(method, _)| *method == self.method);
        known.map_or_else(
            || self.method.to_string().to_lowercase(),
            |(_, name)| (*name).to_owned(),
        )
    }
}

impl Zip {
    /// Fails if the bytes are no ZIP archive, its directory is damaged, or it passes a limit.
    pub fn open(slice: Slice, limits: &Limits) -> Result<Self, Problem> {
        let head = content::head(slice.part(0, u64::MAX))
            .map_err(|error| Problem::unreadable("", "file", &error))?;
        if !Self::has_signature(&head) {
            let message = format!("found {}, expected a ZIP archive", content::describe(&head));
            return Err(Problem::defect(ProblemKind::Format, "", message));
        }
        let damaged = |what: &str| {
            Problem::defect(
                ProblemKind::Damaged,
                "",
                format!("the ZIP archive is {what}"),
            )
        };
        let broken = |error| damaged(&format!("damaged: {}", error_text(&error)));
        // Searching for the offset could take a ZIP stored inside a cut-off archive for the archive
        // itself.
        let config = Config {
            archive_offset: ArchiveOffset::Known(0),
        };
        let mut directory =
            ZipIterable::try_new(slice.buffered(1 << 16), config).map_err(|error| match error {
                ::zip::result::ZipError::UnsupportedArchive(_) => broken(error),
                _ => damaged("cut off or damaged: it does not end in a list of its entries"),
            })?;
        if directory.len() > limits.entries.min(u32::MAX as usize) {
            return Err(Problem::too_many_entries(limits));
        }
        let mut zip = Self {
            slice,
            names: String::new(),
            entries: Vec::new(),
        };
        for entry in directory.files().map_err(broken)? {
            entry.and_then(|entry| zip.push(&entry)).map_err(broken)?;
        }
        if zip
            .entries
            .iter()
            .fold(0_u64, |sum, entry| sum.saturating_add(entry.size))
            > limits.inflated_size
        {
            return Err(Problem::inflates_too_far(limits));
        }
        zip.mark_overlaps();
        Ok(zip)
    }

    /// An entry, the end of an empty archive, or the mark of an archive that was meant to span
    /// disks.
    pub(super) fn has_signature(head: &[u8]) -> bool {
        [b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00"]
            .iter()
            .any(|signature| head.starts_with(*signature))
    }

    fn push(&mut self, entry: &ZipFileEntry<'_>) -> ::zip::result::ZipResult<()> {
        let written = entry.name()?;
        let start = self.names.len();
        let has_backslashes = written.contains('\\');
        if has_backslashes {
            self.names.push_str(&written.replace('\\', "/"));
        } else {
            self.names.push_str(&written);
        }
        self.entries.push(ZipEntry {
            name: start..self.names.len(),
            size: entry.size(),
            compressed_size: entry.compressed_size(),
            header_offset: entry.header_start(),
            method: entry.compression(),
            is_encrypted: entry.encrypted(),
            is_folder: written.ends_with(['/', '\\']),
            is_link: entry.is_symlink(),
            has_backslashes,
            is_cp437: written.as_bytes() != entry.name_raw(),
            crc32: entry.crc32(),
            overlaps: false,
        });
        Ok(())
    }

    /// Entries that share bytes can inflate without bound, so one that runs into the next is never
    /// read.
    fn mark_overlaps(&mut self) {
        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        order.sort_unstable_by_key(|index| (self.entries[*index].header_offset, Reverse(*index)));
        for pair in order.windows(2) {
            let next_offset = self.entries[pair[1]].header_offset;
            let entry = &mut self.entries[pair[0]];
            entry.overlaps = least_end(entry) > next_offset;
        }
    }

    /// The whole archive.
    pub fn slice(&self) -> &Slice {
        &self.slice
    }

    /// In the order of the central directory.
    pub fn entries(&self) -> &[ZipEntry] {
        &self.entries
    }

    /// With `/` between folders and after a folder; otherwise as written.
    pub fn name(&self, entry: &ZipEntry) -> &str {
        self.names.get(entry.name.clone()).unwrap_or_default()
    }

    /// Why the entry cannot be read, as far as the directory shows.
    pub fn obstacle(&self, entry: &ZipEntry) -> Option<Problem> {
        let (kind, message) = if least_end(entry) > self.slice.len() {
            (
                ProblemKind::Damaged,
                "the entry reaches past the end of the ZIP archive".to_owned(),
            )
        } else if entry.overlaps {
            (
                ProblemKind::Overlap,
                "the entry shares its bytes with another, so it is not read".to_owned(),
            )
        } else if entry.is_folder {
            return None;
        } else if entry.is_encrypted {
            (
                ProblemKind::Encrypted,
                "the entry is encrypted, so it cannot be read".to_owned(),
            )
        } else if !zip_reader::METHODS.contains(&entry.method) {
            let method = entry.method_name();
            (
                ProblemKind::Unsupported,
                format!("the entry is compressed with `{method}`, expected deflate or none"),
            )
        } else {
            return None;
        };
        Some(Problem::defect(
            kind,
            self.name(entry).trim_end_matches('/'),
            message,
        ))
    }

    /// The entry's content. Reading to the end checks its size and CRC.
    pub fn reader(&self, entry: &ZipEntry) -> io::Result<Box<dyn Read + Send>> {
        self.refuse_obstacle(entry)?;
        zip_reader::open(&self.slice, entry)
    }

    /// `limit` is that on XML documents, or a lower one.
    pub fn read(&self, entry: &ZipEntry, limit: u64) -> io::Result<Vec<u8>> {
        store::read_whole(|| self.reader(entry), entry.size, limit)
    }

    /// The entry's content where it lies, unless it is compressed.
    pub(super) fn in_place(&self, entry: &ZipEntry) -> io::Result<Option<Slice>> {
        self.refuse_obstacle(entry)?;
        let is_plain =
            entry.method == CompressionMethod::STORE && entry.size == entry.compressed_size;
        is_plain
            .then(|| zip_reader::stored_bytes(&self.slice, entry))
            .transpose()
    }

    fn refuse_obstacle(&self, entry: &ZipEntry) -> io::Result<()> {
        self.obstacle(entry)
            .map_or(Ok(()), |problem| Err(problem.cause.into()))
    }
}

/// Where the entry would end if its local header had no name and no extra fields.
fn least_end(entry: &ZipEntry) -> u64 {
    entry
        .header_offset
        .saturating_add(LOCAL_HEADER_SIZE)
        .saturating_add(entry.compressed_size)
}

#[cfg(test)]
mod tests {
    use ::zip::write::SimpleFileOptions;

    use super::super::test_views::*;
    use super::*;

    /// Offsets in an entry of the central directory.
    const FLAGS: usize = 8;
    const METHOD: usize = 10;
    const CRC: usize = 16;
    const COMPRESSED_SIZE: usize = 20;
    const SIZE: usize = 24;
    const HEADER_OFFSET: usize = 42;

    fn stored(entries: &Entries) -> Vec<u8> {
        zip_with(
            entries,
            SimpleFileOptions::default().compression_method(CompressionMethod::STORE),
        )
    }

    /// `ip/a` and `ip/b`, with one field of `ip/b` changed.
    fn with_field(field: usize, value: &[u8]) -> Vec<u8> {
        let mut bytes = zip(&named(&["ip/a", "ip/b"]));
        let start = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap() + field;
        bytes[start..start + value.len()].copy_from_slice(value);
        bytes
    }

    #[test]
    fn entries_keep_their_order_and_duplicates() {
        let bytes = stored(
            &[("b", "1"), ("a/", ""), ("c", "22")]
                .map(|(name, text)| (format!("x/{name}"), text.into())),
        );
        let zip = Zip::open(replaced(bytes, b"x/c", b"x/b").into(), &Limits::default()).unwrap();
        let facts: Vec<_> = zip
            .entries()
            .iter()
            .map(|entry| (zip.name(entry), entry.size, entry.is_folder))
            .collect();
        assert_eq!(
            facts,
            [("x/b", 1, false), ("x/a/", 0, true), ("x/b", 2, false)]
        );
        assert_eq!(zip.entries()[1].header_offset, LOCAL_HEADER_SIZE + 4);
        assert_eq!(zip.entries()[0].method_name(), "stored");
        assert_eq!(zip.read(&zip.entries()[2], 2).unwrap(), b"22");
    }

    #[test]
    fn zip64_sizes_and_counts_are_read() {
        let large = open(zip_with(
            &named(&["ip/a"]),
            SimpleFileOptions::default().large_file(true),
        ));
        assert_eq!(large.text("a"), "ip/a");
        let many: Vec<_> = (0..66_000)
            .map(|number| (number.to_string(), vec![]))
            .collect();
        assert_eq!(
            Zip::open(stored(&many).into(), &Limits::default())
                .unwrap()
                .entries()
                .len(),
            many.len()
        );
    }

    #[test]
    fn deflate64_is_read() {
        // Short data is the same in both methods.
        assert_eq!(open(with_field(METHOD, &[9])).text("b"), "ip/b");
    }

    #[test]
    fn cp437_and_backslash_names_are_read_and_counted() {
        let package = open(replaced(
            zip(&named(&["ip\\d\\", "ip\\d\\a", "ip/K?se", "ip/Öl"])),
            b"K?se",
            b"K\x84se",
        ));
        assert_eq!(package.outline(), ["Käse", "d/", "d/a", "Öl"]);
        assert_eq!(
            [package.fact("backslash-names"), package.fact("cp437-names")],
            ["2", "1"]
        );
        assert_eq!(package.problems(), []);
    }

    #[test]
    fn an_entry_that_cannot_be_read_is_a_problem_and_the_others_are_read() {
        let cases: [(usize, &[u8], &str, &str); 4] = [
            (
                FLAGS,
                &[1],
                "encrypted",
                "the entry is encrypted, so it cannot be read",
            ),
            (
                METHOD,
                &[12],
                "unsupported",
                "the entry is compressed with `bzip2`, expected deflate or none",
            ),
            (
                HEADER_OFFSET,
                &[0; 4],
                "overlap",
                "the entry shares its bytes with another, so it is not read",
            ),
            (
                COMPRESSED_SIZE,
                &[0, 0, 1],
                "damaged",
                "the entry reaches past the end of the ZIP archive",
            ),
        ];
        for (field, value, kind, message) in cases {
            let package = open(with_field(field, value));
            assert_eq!(package.complaints(), [format!("{kind} b: {message}")]);
            assert_eq!([package.text("a"), package.text("b")], ["ip/a", message]);
            assert!(
                package
                    .random_access(&[package.file("b").unwrap()])
                    .is_err()
            );
        }
    }

    #[test]
    fn reading_checks_the_header_size_and_crc() {
        let cases: [(usize, &[u8], &str); 5] = [
            (CRC, &[0; 4], "its CRC does not match its content"),
            (SIZE, &[3], "it is longer than its declared size"),
            (SIZE, &[5], "it is shorter than its declared size"),
            (COMPRESSED_SIZE, &[2], "it does not inflate"),
            (
                HEADER_OFFSET,
                &[50],
                "its header is not where the archive's directory says",
            ),
        ];
        for (field, value, cause) in cases {
            assert_eq!(
                open(with_field(field, value)).text("b"),
                format!("the ZIP entry is damaged: {cause}")
            );
        }
    }

    #[test]
    fn a_cut_off_archive_is_not_taken_for_the_zip_inside_it() {
        let mut outer = stored(&[(
            "ip/a.siard".to_owned(),
            zip(&named(&["header/metadata.xml"])),
        )]);
        outer.truncate(outer.len() - 30);
        let expected = "damaged : the ZIP archive is cut off or damaged: it does not end in a list of its entries";
        assert_eq!(open(outer).complaints(), [expected]);
    }

    #[test]
    fn another_format_is_named() {
        let problem = Zip::open(b"Rar!\x1a\x07\x01\x00".to_vec().into(), &Limits::default())
            .err()
            .unwrap();
        assert_eq!(
            problem.cause.to_string(),
            "found a RAR archive, expected a ZIP archive"
        );
    }
}
