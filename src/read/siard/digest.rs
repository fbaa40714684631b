//! Digests as SIARD files write them, and the one that covers the archive's tables.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::SiardFile;
use super::scan::Observer;
use crate::base::monitor::Monitor;
use crate::base::parallel::SharedCell;
use crate::base::text::has_any;
use crate::base::wording::error_text;
use crate::read::package::to_hex;
use crate::read::package::{Algorithm, BUFFER_SIZE, ZipFolder, for_each_piece};
use crate::read::xml::{Builder, Node};

/// What old files put before a digest.
const PREFIXES: [&str; 5] = ["MD5", "SHA-1", "SHA1", "SHA-256", "SHA256"];

/// A digest that a cell or metadata.xml declares.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Digest<'t> {
    /// The algorithm's name as written, or empty.
    pub name: &'t str,
    /// Without a name, the digest's length tells.
    pub algorithm: Option<Algorithm>,
    /// In lower-case hex, if the text is a digest of that algorithm.
    pub value: Option<String>,
}

impl<'t> Digest<'t> {
    pub fn parse(name: Option<&'t str>, text: &'t str) -> Self {
        let text = text.trim_ascii();
        let name = Self::name_in(name, text);
        let algorithm = if name.is_empty() {
            Self::algorithm_of_hex(text)
        } else {
            Algorithm::from_name(name)
        };
        let value = algorithm.and_then(|algorithm| {
            let unprefixed = split_prefix(text)
                .filter(|(prefix, _)| Algorithm::from_name(prefix) == Some(algorithm));
            decode(text, algorithm)
                .or_else(|| decode(unprefixed?.1.trim_start_matches([':', ' ']), algorithm))
        });
        Self {
            name,
            algorithm,
            value,
        }
    }

    /// The name that is given, or else the one before the digest.
    pub fn name_in(name: Option<&'t str>, text: &'t str) -> &'t str {
        name.map(str::trim_ascii)
            .or_else(|| Some(split_prefix(text)?.0))
            .unwrap_or_default()
    }

    fn algorithm_of_hex(text: &str) -> Option<Algorithm> {
        Algorithm::ALL
            .into_iter()
            .find(|algorithm| algorithm.size() >= 16 && algorithm.size() * 2 == text.len())
    }
}

fn split_prefix(text: &str) -> Option<(&str, &str)> {
    let split = |prefix: &&str| {
        text.split_at_checked(prefix.len())
            .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
    };
    PREFIXES.iter().find_map(split)
}

fn decode(text: &str, algorithm: Algorithm) -> Option<String> {
    if text.len() == algorithm.size() * 2 && !has_any(text, |byte| !byte.is_ascii_hexdigit()) {
        return Some(text.to_ascii_lowercase());
    }
    let bytes = STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok()?;
    (bytes.len() == algorithm.size()).then(|| to_hex(&bytes))
}

/// The `messageDigest`s of metadata.xml, with what the bytes before `header/` give.
pub(super) struct ArchiveDigests<'s> {
    siard: &'s SiardFile<'s>,
    monitor: &'s Monitor,
    comparison: SharedCell<Comparison<'s>>,
}

impl<'s> ArchiveDigests<'s> {
    pub fn new(siard: &'s SiardFile<'s>, monitor: &'s Monitor) -> Self {
        Self {
            siard,
            monitor,
            comparison: SharedCell::new(),
        }
    }

    /// Reads the file now, so that it can be done beside the pass over the tables.
    pub fn compute(&self) {
        self.comparison();
    }

    fn comparison(&self) -> &Comparison<'s> {
        self.comparison
            .get_or_init(|| Comparison::new(self.siard, self.monitor))
    }
}

impl Observer for &ArchiveDigests<'_> {
    fn write_database(&self, tree: &mut Builder) {
        self.comparison().write(tree);
    }
}

#[derive(Default)]
struct Comparison<'s> {
    declared: Vec<(Node<'s>, String, Option<String>)>,
    bytes: u64,
    /// How many files of `content/` lie beyond those bytes.
    uncovered: usize,
    actual: Vec<(Algorithm, String)>,
    /// Of the files of `content/`, one after the other.
    of_files: Vec<(Algorithm, String)>,
    error: Option<String>,
}

impl<'s> Comparison<'s> {
    fn new(siard: &'s SiardFile<'_>, monitor: &Monitor) -> Self {
        let (Ok(metadata), Ok(entries)) = (siard.metadata(), siard.entries()) else {
            return Self::default();
        };
        let elements = metadata
            .root_element()
            .into_iter()
            .flat_map(|root| root.elements_named("messageDigest"));
        let declared: Vec<_> = elements.filter_map(declaration).collect();
        if declared.is_empty() {
            return Self::default();
        }
        let bytes = header_offset(siard, entries);
        let is_beyond = |index: usize| entries.zip().entries()[index].header_offset > bytes;
        let uncovered = entries
            .files()
            .filter(|(path, index)| path.starts_with("content/") && is_beyond(*index));
        let mut digests = Self {
            declared,
            bytes,
            uncovered: uncovered.count(),
            ..Self::default()
        };
        digests.hash(siard, entries, monitor);
        // Version 1.0 does not say which bytes are meant. The other way takes inflating them all.
        if siard.version() == Some("1.0") && !digests.are_right() {
            digests.hash_files(entries);
        }
        digests
    }

    fn are_right(&self) -> bool {
        self.declared.iter().all(|(_, text, name)| {
            let expected = Digest::parse(name.as_deref(), text).value;
            self.actual
                .iter()
                .any(|(_, actual)| Some(actual) == expected.as_ref())
        })
    }

    /// A file that cannot be read leaves no digest, and is reported where entries are verified.
    fn hash_files(&mut self, entries: &ZipFolder) {
        let zip = entries.zip();
        let mut files: Vec<_> = entries
            .files()
            .filter(|(path, _)| path.starts_with("content/"))
            .map(|(_, index)| &zip.entries()[index])
            .collect();
        files.sort_by_key(|entry| entry.header_offset);
        let mut buffer = vec![0; BUFFER_SIZE];
        for (algorithm, _) in &self.actual {
            let mut hasher = algorithm.hasher();
            let read = files.iter().try_for_each(|entry| {
                for_each_piece(zip.reader(entry)?, &mut buffer, |piece| {
                    hasher.update(piece)
                })
                .map(drop)
            });
            if read.is_ok() {
                self.of_files.push((*algorithm, to_hex(&hasher.finish())));
            }
        }
    }

    fn hash(&mut self, siard: &SiardFile<'_>, entries: &ZipFolder, monitor: &Monitor) {
        let is_wanted = |algorithm: &Algorithm| {
            self.declared.iter().any(|(_, text, name)| {
                Digest::parse(name.as_deref(), text).algorithm == Some(*algorithm)
            })
        };
        let wanted = Algorithm::ALL.into_iter().filter(is_wanted);
        let mut hashers: Vec<_> = wanted
            .map(|algorithm| (algorithm, algorithm.hasher()))
            .collect();
        let (mut left, mut buffer, package) = (self.bytes, vec![0; BUFFER_SIZE], siard.package());
        monitor.expect(self.bytes);
        let mut take = |piece: &[u8]| {
            let covered = &piece[..left.min(piece.len() as u64) as usize];
            hashers
                .iter_mut()
                .for_each(|(_, hasher)| hasher.update(covered));
            left -= covered.len() as u64;
            monitor.advance(piece.len() as u64);
        };
        // If a METS wants the checksum of the whole file, this is its one read.
        let read = if siard
            .parts()
            .iter()
            .any(|part| package.awaits_digest(part.file))
        {
            siard.parts().iter().try_for_each(|part| {
                package
                    .read_through(part.file, &mut buffer, &mut take)
                    .map(drop)
            })
        } else {
            for_each_piece(entries.zip().slice().part(0, self.bytes), &mut buffer, take).map(drop)
        };
        match read {
            Ok(()) => {
                self.actual = hashers
                    .into_iter()
                    .map(|(kind, hasher)| (kind, to_hex(&hasher.finish())))
                    .collect()
            }
            Err(error) => self.error = Some(error_text(&error)),
        }
    }

    fn write(&self, tree: &mut Builder) {
        for (element, text, name) in &self.declared {
            let digest = Digest::parse(name.as_deref(), text);
            tree.open("digest");
            tree.attribute("path", super::METADATA_PATH);
            if let (Some(line), Some(column)) = element.line_and_column() {
                tree.attribute("line", line);
                tree.attribute("column", column);
            }
            tree.attribute("algorithm", digest.name);
            tree.attribute("declared", text);
            tree.attribute("bytes", self.bytes);
            tree.attribute("uncovered", self.uncovered);
            let [actual, of_files] = [&self.actual, &self.of_files].map(|digests| {
                let found = digests
                    .iter()
                    .find(|(own, _)| Some(*own) == digest.algorithm);
                found.map(|(_, value)| value)
            });
            for (name, value) in [
                ("expected", digest.value.as_ref()),
                ("actual", actual),
                ("of-files", of_files),
                ("error", self.error.as_ref()),
            ] {
                value
                    .into_iter()
                    .for_each(|value| tree.attribute(name, value));
            }
            tree.close();
        }
    }
}

/// The element with its digest and the algorithm's name. Version 1.0 has an empty element where
/// there is no digest.
fn declaration(element: Node<'_>) -> Option<(Node<'_>, String, Option<String>)> {
    let child = |name| {
        element
            .elements_named(name)
            .next()
            .map(|child| child.text().trim_ascii().to_owned())
    };
    match element.elements().next() {
        Some(_) => Some((element, child("digest")?, Some(child("digestType")?))),
        None => Some((element, element.text().trim_ascii().to_owned(), None))
            .filter(|(_, text, _)| !text.is_empty()),
    }
}

/// Where the first entry of `header/` starts, be it the folder's own.
fn header_offset(siard: &SiardFile<'_>, entries: &ZipFolder) -> u64 {
    let top = siard
        .archive()
        .ok()
        .and_then(|archive| archive.top_folder.as_ref());
    let (zip, folder) = (
        entries.zip(),
        top.map_or_else(|| "header/".to_owned(), |top| format!("{top}/header/")),
    );
    let in_header = zip.entries().iter().filter(|entry| {
        zip.name(entry)
            .trim_start_matches("./")
            .starts_with(&folder)
    });
    in_header
        .map(|entry| entry.header_offset)
        .min()
        .unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::read::siard::find;
    use crate::read::siard::fixture::{facts, package, zip};

    const MD5: &str = "900150983cd24fb0d6963f7d28e17f72";

    #[test]
    fn a_digest_is_read_in_every_notation() {
        let notations = [
            (Some("MD5"), MD5.to_uppercase()),
            (Some(" md5 "), format!(" {MD5}\n")),
            (Some("MD5"), "kAFQmDzST7DWlj99KOF/cg==".to_owned()),
            (Some("MD5"), format!("MD5{MD5}")),
            (None, format!("md5{MD5}")),
            (None, MD5.to_owned()),
        ];
        for (name, text) in notations {
            let digest = Digest::parse(name, &text);
            assert_eq!(
                (digest.algorithm, digest.value.as_deref()),
                (Some(Algorithm::Md5), Some(MD5)),
                "{text}"
            );
        }
    }

    #[test]
    fn a_digest_of_another_algorithm_has_no_value() {
        for (name, text) in [
            (Some("SHA-1"), MD5),
            (Some("MD5"), &MD5[1..]),
            (Some("MD4"), MD5),
            (None, "äöü"),
        ] {
            assert_eq!(Digest::parse(name, text).value, None, "{name:?} {text}");
        }
    }

    #[test]
    fn the_archive_digest_ends_at_the_first_entry_of_the_header() {
        let metadata =
            format!("<siardArchive><messageDigest>MD5{MD5}</messageDigest></siardArchive>");
        let entries = [
            ("content/a", &b"abc"[..]),
            ("header/", b""),
            ("content/b", b""),
            ("header/metadata.xml", metadata.as_bytes()),
        ];
        let bytes = zip(&entries);
        let end = memchr::memmem::find_iter(&bytes, b"PK\x03\x04")
            .nth(1)
            .unwrap();
        let actual = Algorithm::Md5.hash(&bytes[..end]);
        for is_shared in [false, true] {
            let package = package([("a.siard", bytes.clone())]);
            let siard = find(&package, &Limits::default()).remove(0);
            if is_shared {
                package.request_digest(siard.file(), Algorithm::Sha1);
            }
            let mut tree = Builder::new("");
            Comparison::new(&siard, &Monitor::default()).write(&mut tree);
            let found = facts(&tree.finish()).remove(0);
            assert!(
                found.ends_with(&format!(
                    "bytes={end} uncovered=1 expected={MD5} actual={actual}"
                )),
                "{found}"
            );
            assert_eq!(
                package
                    .cached_digest(siard.file(), Algorithm::Sha1)
                    .is_some(),
                is_shared
            );
        }
    }
}
