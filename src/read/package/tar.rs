//! Lists a TAR archive in one pass, plain or gzipped.

use std::io::{self, Read, Seek};

use ::tar::{EntryType, Header};

use super::listing::{EntryKind, Listing};
use super::problem::{Problem, ProblemKind};
use super::store::Content;
use super::tar_headers::{BLOCK_SIZE, HeaderWalk, Placement, TarEntry, has_right_checksum};
use crate::base::cause::Cause;
use crate::base::paths::{PlainPath, split_path};

/// Old archives have no signature, so the first header's checksum decides.
pub(super) fn has_header(head: &[u8]) -> bool {
    head.get(..BLOCK_SIZE).is_some_and(|block| {
        let header = Header::from_byte_slice(block);
        has_right_checksum(header) || header.as_ustar().is_some() || header.as_gnu().is_some()
    })
}

/// Calls `on_file` with each file's name and place, in the order of `Content::index`. The archive
/// then stands at that file's stored bytes.
pub(super) fn list<R: Read + Seek>(
    archive: R,
    listing: &mut Listing<'_>,
    on_file: impl FnMut(&str, Placement, &mut R) -> io::Result<()>,
) -> Result<(), Problem> {
    let mut last_name = None;
    let error = match list_entries(archive, listing, &mut last_name, on_file) {
        Ok(()) => return Ok(()),
        Err(ListingStop::Refused(problem)) => return Err(problem),
        Err(ListingStop::Broken(error)) => error,
    };
    let place = last_name
        .map(|name| format!("; the last entry found is `{name}`"))
        .unwrap_or_default();
    listing.report(broken("TAR archive", &error, &place).ending_the_listing());
    Ok(())
}

fn list_entries<R: Read + Seek>(
    archive: R,
    listing: &mut Listing<'_>,
    last_name: &mut Option<String>,
    mut on_file: impl FnMut(&str, Placement, &mut R) -> io::Result<()>,
) -> Result<(), ListingStop> {
    let mut walk = HeaderWalk::new(archive);
    let mut files = 0;
    let mut hole_bytes = 0_u64;
    while let Some(entry) = walk.next_entry()? {
        let placement = &entry.placement;
        let size = placement.size();
        hole_bytes = hole_bytes.saturating_add(size - placement.stored_size);
        let end = placement.offset + placement.stored_size;
        if end.saturating_add(hole_bytes) > listing.limits.inflated_size {
            return Err(Problem::inflates_too_far(listing.limits).into());
        }
        let name = last_name.insert(String::from_utf8_lossy(&entry.name).into_owned());
        if describes_the_archive(&entry) {
            listing.skip()?;
            continue;
        }
        if name.as_bytes() != entry.name {
            listing.report_encoding(name);
        }
        match kind(&entry, name, Content { index: files, size }) {
            Ok(file @ EntryKind::File(_)) => {
                files += 1;
                listing.add(name, file)?;
                on_file(name, entry.placement, &mut walk.archive)?;
            }
            Ok(other) => drop(listing.add(name, other)?),
            Err(problem) => listing.reject(problem)?,
        }
    }
    Ok(expect_padding(
        walk.archive.take(listing.limits.inflated_size),
    )?)
}

enum ListingStop {
    Refused(Problem),
    Broken(io::Error),
}

impl From<Problem> for ListingStop {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem)
    }
}

impl From<io::Error> for ListingStop {
    fn from(error: io::Error) -> Self {
        Self::Broken(error)
    }
}

/// Why the archive cannot be read on. `place` ends the message.
pub(super) fn broken(archive: &str, error: &io::Error, place: &str) -> Problem {
    let state = match Cause::from(error) {
        cause @ Cause::Gap(_) => return Problem::new(ProblemKind::Limit, "", cause),
        cause @ Cause::Machine(_) => return Problem::new(ProblemKind::Unreadable, "", cause),
        Cause::Defect(_) if error.kind() == io::ErrorKind::UnexpectedEof => "cut off".to_owned(),
        Cause::Defect(defect) => format!("damaged: {defect}"),
    };
    let message = format!("the {archive} is {state}{place}");
    Problem::defect(ProblemKind::Damaged, "", message)
}

/// Whether it is a list of attributes for all entries, or GNU tar's volume label.
fn describes_the_archive(entry: &TarEntry) -> bool {
    matches!(entry.entry_type.as_byte(), b'g' | b'V')
}

fn kind(entry: &TarEntry, name: &str, content: Content) -> Result<EntryKind, Problem> {
    let target = String::from_utf8_lossy(&entry.link_target);
    let unsupported = |what: &str| {
        let message = format!("found {what}, expected a plain file; it is left out");
        Err(Problem::defect(ProblemKind::Unsupported, name, message))
    };
    match entry.entry_type {
        EntryType::Directory => Ok(EntryKind::Folder),
        EntryType::Symlink => Ok(EntryKind::Link(target.into())),
        EntryType::Link => {
            // The target of a hard link starts at the archive's top level.
            let link = PlainPath::new(name);
            let target = PlainPath::new(&target).seen_from(split_path(&link).0);
            Ok(EntryKind::Link(target.into_string().into()))
        }
        EntryType::Fifo => Err(Problem::special(name, "a named pipe")),
        EntryType::Char | EntryType::Block => Err(Problem::special(name, "a device")),
        _ if entry.has_unknown_map => unsupported("a sparse TAR entry of an unknown version"),
        EntryType::Regular if name.ends_with('/') => Ok(EntryKind::Folder),
        EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
            Ok(EntryKind::File(content))
        }
        other => match other.as_byte() {
            // GNU tar writes the folders of an incremental archive so.
            b'D' => Ok(EntryKind::Folder),
            b'M' => unsupported("the rest of a file from another volume of a split TAR archive"),
            letter => unsupported(&format!("a TAR entry of type `{}`", letter.escape_ascii())),
        },
    }
}

/// Reading to the end also makes gzip check its CRC.
fn expect_padding(mut rest: impl Read) -> io::Result<()> {
    let mut buffer = [0; 16 * BLOCK_SIZE];
    loop {
        let count = rest.read(&mut buffer)?;
        if count == 0 {
            return Ok(());
        }
        if buffer[..count].iter().any(|byte| *byte != 0) {
            return Err(Cause::defect("there is more data after its end mark").into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::test_views::*;
    use super::*;

    /// One entry, with a name and type that `tar::Builder` might refuse.
    fn raw(name: &[u8], entry_type: u8, target: &str, data: &[u8]) -> Vec<u8> {
        let mut header = if entry_type == b'x' {
            Header::new_ustar()
        } else {
            Header::new_old()
        };
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        header.set_link_name_literal(target).unwrap();
        header.set_entry_type(EntryType::new(entry_type));
        header.set_size(data.len() as u64);
        header.set_cksum();
        [
            header.as_bytes(),
            data,
            &vec![0; data.len().next_multiple_of(BLOCK_SIZE) - data.len()],
        ]
        .concat()
    }

    fn both(entries: &[Vec<u8>]) -> [super::super::Package; 2] {
        let archive = [entries.concat(), vec![0; 2 * BLOCK_SIZE]].concat();
        [open(gzip(&archive)), open(archive)]
    }

    #[test]
    fn old_headers_dot_names_attributes_and_hard_links_are_read() {
        for package in both(&[
            raw(b"PK001/a/b", b'0', "", b"text"),
            raw(b"pax_global_header", b'g', "", b"13 comment=x\n"),
            raw(b"./", b'5', "", b""),
            raw(b"./PK001/old/", b'0', "", b""),
            raw(b"./PK001/c/d", b'1', "./PK001/a/b", b""),
            raw(b"attributes", b'x', "", "17 path=PK001/ä\n".as_bytes()),
            raw(b"PK001/_", b'0', "", b"named"),
        ]) {
            assert_eq!((package.name(), package.problems()), ("PK001", &[][..]));
            assert_eq!(package.outline(), ["a/", "a/b", "c/", "c/d", "old/", "ä"]);
            assert_eq!([package.text("c/d"), package.text("ä")], ["text", "named"]);
        }
    }

    #[test]
    fn a_volume_label_is_no_file() {
        let mut label = Header::new_old();
        label.as_mut_bytes().fill(0);
        label.as_old_mut().name[..7].copy_from_slice(b"B\xe4nder1");
        label.set_entry_type(EntryType::new(b'V'));
        label.set_cksum();
        let label = label.as_bytes().to_vec();
        for package in both(&[label.clone(), raw(b"ip/a", b'0', "", b"text"), label]) {
            assert_eq!(package.problems(), []);
            assert_eq!(package.outline(), ["a"]);
        }
    }

    fn pax(records: &[&str]) -> Vec<u8> {
        let record = |text: &&str| {
            let line = |length: usize| format!("{length} {text}\n");
            line((1..).find(|length| line(*length).len() == *length).unwrap())
        };
        raw(
            b"attributes",
            b'x',
            "",
            records.iter().map(record).collect::<String>().as_bytes(),
        )
    }

    /// `ip/disk` in the formats old GNU, PAX 0.0, 0.1 and 1.0. An extent is an offset and a length.
    fn sparse_entries(extents: &[[u64; 2]], size: u64, stored: &[u8]) -> [Vec<u8>; 4] {
        let mut header = Header::new_gnu();
        header.set_path("ip/disk").unwrap();
        header.set_entry_type(EntryType::GNUSparse);
        header.set_size(stored.len() as u64);
        let gnu = header.as_gnu_mut().unwrap();
        gnu.set_real_size(size);
        gnu.set_is_extended(extents.len() > 4);
        let mut blocks: Vec<_> = (4..extents.len())
            .step_by(21)
            .map(|first| {
                let mut block = ::tar::GnuExtSparseHeader::new();
                block.set_is_extended(first + 21 < extents.len());
                block
            })
            .collect();
        let later = blocks.iter_mut().flat_map(|block| &mut block.sparse);
        for (field, [offset, length]) in gnu.sparse.iter_mut().chain(later).zip(extents) {
            field.set_offset(*offset);
            field.set_length(*length);
        }
        header.set_cksum();
        let mut old_gnu = header.as_bytes().to_vec();
        old_gnu.extend(blocks.iter().flat_map(|block| block.as_bytes()));
        old_gnu.extend(&raw(b"", b'0', "", stored)[BLOCK_SIZE..]);

        let entry = |name: &[u8], records: String, data: &[u8]| {
            let records: Vec<&str> = records.split(' ').collect();
            [pax(&records), raw(name, b'0', "", data)].concat()
        };
        let pairs: String = extents
            .iter()
            .map(|[offset, length]| {
                format!(" GNU.sparse.offset={offset} GNU.sparse.numbytes={length}")
            })
            .collect();
        let numbers: Vec<String> = extents.as_flattened().iter().map(u64::to_string).collect();
        let list = numbers.join(",");
        let mut lines = format!("{}\n{}\n", extents.len(), numbers.join("\n")).into_bytes();
        lines.resize(lines.len().next_multiple_of(BLOCK_SIZE), 0);
        let name = "GNU.sparse.name=ip/disk";
        let version = "GNU.sparse.major=1 GNU.sparse.minor=0";
        let stand_in = b"ip/GNUSparseFile.0/disk";
        [
            old_gnu,
            entry(b"ip/disk", format!("GNU.sparse.size={size}{pairs}"), stored),
            entry(
                stand_in,
                format!("GNU.sparse.size={size} {name} GNU.sparse.map={list}"),
                stored,
            ),
            entry(
                stand_in,
                format!("{version} {name} GNU.sparse.realsize={size}"),
                &[&lines, stored].concat(),
            ),
        ]
    }

    #[test]
    fn sparse_files_have_their_true_bytes_in_every_format() {
        let many: Vec<_> = (0..70).map(|number| [number * 2048, 512]).collect();
        let cases: [(&[[u64; 2]], u64); 4] = [
            (&many, 150_000),
            (&[[1024, 512], [9000, 3]], 9003),
            (&[[0, 512], [5000, 0]], 5000),
            (&[[700, 0]], 700),
        ];
        for (extents, size) in cases {
            let mut whole = vec![0; size as usize];
            let mut stored = Vec::new();
            for &[offset, length] in extents {
                let bytes = noise(offset, length as usize);
                whole[offset as usize..][..bytes.len()].copy_from_slice(&bytes);
                stored.extend(bytes);
            }
            for entry in sparse_entries(extents, size, &stored) {
                for package in both(&[entry, raw(b"ip/next", b'0', "", b"text")]) {
                    assert_eq!(package.problems(), []);
                    assert_eq!(package.outline(), ["disk", "next"]);
                    let file = package.file("disk").unwrap();
                    assert_eq!(package.size(file), size);
                    assert!(package.read(file, size).unwrap() == whole);
                    let mut end = Vec::new();
                    let slice = package.random_access(&[file]).unwrap();
                    slice.part(300, size).read_to_end(&mut end).unwrap();
                    assert!(end == whole[300..]);
                    assert_eq!(package.text("next"), "text");
                }
            }
        }
    }

    #[test]
    fn a_sparse_map_that_does_not_fit_is_damage() {
        let cases: [&[[u64; 2]]; 5] = [
            &[[0, 512]],
            &[[0, 2048]],
            &[[2048, 512], [0, 512]],
            &[[0, 512], [4000, 512]],
            &[[0, 24], [2048, 1000]],
        ];
        for extents in cases {
            for entry in sparse_entries(extents, 4096, &[1; 1024]) {
                for package in both(&[entry]) {
                    let cause = "the map of a sparse file does not fit its data";
                    let expected = format!("damaged : the TAR archive is damaged: {cause}");
                    assert_eq!(package.complaints(), [expected], "{extents:?}");
                }
            }
        }
    }

    #[test]
    fn holes_count_against_the_inflated_size() {
        for entry in sparse_entries(&[[0, 512]], 1 << 62, &[1; 512]) {
            for package in both(&[entry]) {
                assert_eq!(package.problems()[0].kind, ProblemKind::Limit);
            }
        }
    }

    #[test]
    fn an_attribute_may_hold_a_line_break() {
        let attributes = pax(&["SCHILY.xattr.user.note=a\n13 path=ip/b\n", "path=ip/a"]);
        for package in both(&[attributes, raw(b"ip/_", b'0', "", b"")]) {
            assert_eq!(package.outline(), ["a"]);
        }
    }

    #[test]
    fn a_link_to_a_file_past_the_cut_is_not_said_to_dangle() {
        let archive = tar(&named(&["ip/a", "ip/link -> b", "ip/b"]));
        assert_eq!(
            open(archive[..3 * BLOCK_SIZE].to_vec()).complaints(),
            ["damaged : the TAR archive is cut off; the last entry found is `ip/link`"]
        );
    }

    #[test]
    fn odd_entries_are_problems() {
        for package in both(&[
            raw(b"ip/device", b'3', "", b""),
            raw(b"ip/hard", b'1', "other/a", b""),
            raw(b"ip/K\xe4se", b'0', "", b"text"),
            raw(b"ip/pipe", b'6', "", b""),
            raw(b"attributes", b'x', "", b"22 GNU.sparse.major=2\n"),
            raw(b"ip/sparse", b'0', "", b"map"),
        ]) {
            let expected = [
                "name-encoding K\u{fffd}se: the name is not valid UTF-8; each unknown byte is shown as `\u{fffd}`",
                "special device: found a device, expected a file or folder; it is not opened",
                "link hard: the link is not followed: its target `../other/a` leads out of the package",
                "special pipe: found a named pipe, expected a file or folder; it is not opened",
                "unsupported sparse: found a sparse TAR entry of an unknown version, expected a plain file; it is left out",
            ];
            assert_eq!(package.complaints(), expected);
            assert_eq!(package.outline(), ["K\u{fffd}se"]);
        }
    }

    #[test]
    fn what_comes_before_a_cut_is_still_read() {
        let archive = tar(&[
            ("ip/a".to_owned(), b"text".to_vec()),
            ("ip/b".to_owned(), noise(0, 90_000)),
        ]);
        for bytes in [gzip(&archive), archive] {
            let package = open(bytes[..60_000].to_vec());
            assert_eq!(
                package.complaints(),
                ["damaged : the TAR archive is cut off; the last entry found is `ip/b`"]
            );
            assert_eq!(package.text("a"), "text");
            assert_eq!(
                package.text("b"),
                "the archive is cut off before the end of this file"
            );
        }
    }

    #[test]
    fn damage_cannot_hide_the_entries_after_it() {
        let cases = [
            (vec![0; BLOCK_SIZE], "there is more data after its end mark"),
            (vec![b'x'; BLOCK_SIZE], "an entry's header is not valid"),
            (
                tar(&[("n".repeat(5 << 20), vec![])]),
                "an entry's name and attributes take more than 4194304 bytes",
            ),
        ];
        for (damage, cause) in cases {
            for package in both(&[
                raw(b"ip/a", b'0', "", b""),
                damage,
                raw(b"ip/b", b'0', "", b""),
            ]) {
                let expected = format!(
                    "damaged : the TAR archive is damaged: {cause}; the last entry found is `ip/a`"
                );
                assert_eq!(package.complaints(), [expected]);
            }
        }
    }
}
