//! Lists a TAR archive in one pass, plain or gzipped.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};

use ::tar::{Archive, Entry, EntryType, Header};

use super::listing::{Kind, Listing};
use super::problem::{Problem, ProblemKind};
use super::store::Content;
use crate::base::wording::error_text;

pub(super) const BLOCK_SIZE: usize = 512;
/// Bytes of long names and attributes before one entry. The `tar` crate would hold any number in
/// memory.
const LARGEST_HEADERS: u64 = 4 << 20;

/// Old archives have no signature, so the first header's checksum decides.
pub(super) fn has_header(head: &[u8]) -> bool {
    head.get(..BLOCK_SIZE).is_some_and(|block| {
        let written = Header::from_byte_slice(block);
        let mut summed = written.clone();
        summed.set_cksum();
        let is_summed = written
            .cksum()
            .is_ok_and(|sum| summed.cksum().ok() == Some(sum));
        is_summed || written.as_ustar().is_some() || written.as_gnu().is_some()
    })
}

/// Calls `on_file` with each file's name, size, offset and bytes, in the order of `Content::index`.
pub(super) fn list(
    archive: impl Read + Seek,
    listing: &mut Listing<'_>,
    mut on_file: impl FnMut(&str, u64, u64, &mut dyn Read) -> io::Result<()>,
) -> Result<(), Problem> {
    let watch = Watch {
        allowance: Cell::new(LARGEST_HEADERS),
        has_ended: Cell::new(false),
    };
    let mut archive = Archive::new(Watched {
        inner: archive,
        watch: &watch,
    });
    let mut last_name = None;
    let listed = (|| {
        let mut files = 0;
        for entry in archive.entries_with_seek()? {
            let mut entry = entry?;
            let (size, offset) = (entry.size(), entry.raw_file_position());
            if offset.saturating_add(size) > listing.limits.inflated_size {
                return Err(Stop::Refused(Problem::inflates_too_far(listing.limits)));
            }
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let name = last_name.insert(name);
            if name.as_bytes() != &*entry.path_bytes() {
                listing.report_encoding(name);
            }
            match kind(&mut entry, name, Content { index: files, size }) {
                Ok(Some(file @ Kind::File(_))) => {
                    watch.allowance.set(u64::MAX);
                    let seen = on_file(name, size, offset, &mut entry);
                    files += 1;
                    listing.add(name, file)?;
                    seen?;
                }
                Ok(Some(other)) => drop(listing.add(name, other)?),
                Ok(None) => listing.skip()?,
                Err(problem) => listing.reject(problem)?,
            }
            watch.allowance.set(LARGEST_HEADERS);
        }
        Ok(())
    })();
    let rest = archive
        .into_inner()
        .inner
        .take(listing.limits.inflated_size);
    let what = match listed {
        Err(Stop::Refused(problem)) => return Err(problem),
        _ if watch.has_ended.get() => "cut off".to_owned(),
        Err(Stop::Broken(error)) => damage(&error),
        Ok(()) => match is_padding(rest) {
            Ok(true) => return Ok(()),
            Ok(false) => "damaged: there is more data after its end mark".to_owned(),
            Err(error) => damage(&error),
        },
    };
    let place = last_name
        .map(|name| format!("; the last entry found is `{name}`"))
        .unwrap_or_default();
    listing.report(
        Problem::defect(
            ProblemKind::Damaged,
            "",
            format!("the TAR archive is {what}{place}"),
        )
        .ending_the_listing(),
    );
    Ok(())
}

enum Stop {
    Refused(Problem),
    Broken(io::Error),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Broken(error)
    }
}

pub(super) fn damage(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "cut off".to_owned(),
        // The `tar` crate's own errors quote the bytes of the broken header.
        io::ErrorKind::Other => "damaged: an entry's header is not valid".to_owned(),
        _ => format!("damaged: {}", error_text(error)),
    }
}

/// Nothing for an entry that only describes the archive.
fn kind(
    entry: &mut Entry<'_, impl Read>,
    name: &str,
    content: Content,
) -> Result<Option<Kind>, Problem> {
    let target = String::from_utf8_lossy(&entry.link_name_bytes().unwrap_or_default()).into_owned();
    let unsupported = |what: &str| {
        Problem::defect(
            ProblemKind::Unsupported,
            name,
            format!("found {what}, expected a plain file; it is left out"),
        )
    };
    Ok(Some(match entry.header().entry_type() {
        EntryType::XGlobalHeader => return Ok(None),
        EntryType::Directory => Kind::Folder,
        EntryType::Symlink => Kind::Link(target.into()),
        EntryType::Link => Kind::Link(seen_from(name, &target).into()),
        EntryType::Fifo => return Err(Problem::special(name, "a named pipe")),
        EntryType::Char | EntryType::Block => return Err(Problem::special(name, "a device")),
        other if other.is_gnu_sparse() || is_pax_sparse(entry) => {
            return Err(unsupported("a sparse TAR entry"));
        }
        EntryType::Regular if name.ends_with('/') => Kind::Folder,
        EntryType::Regular | EntryType::Continuous => Kind::File(content),
        // GNU tar's volume label and, in incremental archives, its folders.
        other if other.as_byte() == b'V' => return Ok(None),
        other if other.as_byte() == b'D' => Kind::Folder,
        other => {
            return Err(unsupported(&format!(
                "a TAR entry of type `{}`",
                other.as_byte().escape_ascii()
            )));
        }
    }))
}

fn is_pax_sparse(entry: &mut Entry<'_, impl Read>) -> bool {
    // For an entry that is itself a list of attributes, the crate would read all of it.
    let extensions = entry
        .header()
        .entry_type()
        .is_file()
        .then(|| entry.pax_extensions().ok().flatten())
        .flatten();
    extensions
        .into_iter()
        .flatten()
        .flatten()
        .any(|extension| extension.key_bytes().starts_with(b"GNU.sparse."))
}

/// A hard link's target, which starts at the archive's top level, as a path from the link's folder.
fn seen_from(link: &str, target: &str) -> String {
    if target.starts_with('/') {
        return target.to_owned();
    }
    let steps = |path| {
        str::split(path, '/')
            .filter(|step| !matches!(*step, "" | "."))
            .collect::<Vec<_>>()
    };
    let (mut folder, target) = (steps(link), steps(target));
    folder.pop();
    let common = folder
        .iter()
        .zip(&target)
        .take_while(|(one, other)| one == other)
        .count();
    "../".repeat(folder.len() - common) + &target[common..].join("/")
}

/// Reading to the end also makes gzip check its CRC.
fn is_padding(mut rest: impl Read) -> io::Result<bool> {
    let mut buffer = [0; 16 * BLOCK_SIZE];
    loop {
        match rest.read(&mut buffer)? {
            0 => return Ok(true),
            count if buffer[..count].iter().any(|byte| *byte != 0) => return Ok(false),
            _ => {}
        }
    }
}

struct Watch {
    /// Bytes that may still be read.
    allowance: Cell<u64>,
    /// Whether the bytes ran out. The `tar` crate takes that for the end mark.
    has_ended: Cell<bool>,
}

struct Watched<'a, R> {
    inner: R,
    watch: &'a Watch,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.watch.has_ended.set(count == 0 && !buffer.is_empty());
        let allowance = self
            .watch
            .allowance
            .get()
            .checked_sub(count as u64)
            .ok_or_else(|| {
                let message = format!(
                    "an entry's name and attributes take more than {LARGEST_HEADERS} bytes"
                );
                io::Error::new(io::ErrorKind::InvalidData, message)
            })?;
        self.watch.allowance.set(allowance);
        Ok(count)
    }
}

impl<R: Seek> Seek for Watched<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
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
    fn odd_entries_are_problems() {
        for package in both(&[
            raw(b"ip/device", b'3', "", b""),
            raw(b"ip/hard", b'1', "other/a", b""),
            raw(b"ip/K\xe4se", b'0', "", b"text"),
            raw(b"ip/pipe", b'6', "", b""),
            raw(b"attributes", b'x', "", b"22 GNU.sparse.major=1\n"),
            raw(b"ip/sparse", b'0', "", b"map"),
        ]) {
            let expected = [
                "name-encoding K\u{fffd}se: the name is not valid UTF-8; each unknown byte is shown as `\u{fffd}`",
                "special device: found a device, expected a file or folder; it is not opened",
                "link hard: the link is not followed: its target `../other/a` leads out of the package",
                "special pipe: found a named pipe, expected a file or folder; it is not opened",
                "unsupported sparse: found a sparse TAR entry, expected a plain file; it is left out",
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
