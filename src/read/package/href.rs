//! Finds the file that an href names, in the spellings that real packages use.

use std::borrow::Cow;

use foldhash::HashMap;
use percent_encoding::percent_decode_str;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Algorithm, FileId, Package};
use crate::base::parallel::SharedCell;
use crate::base::paths::PlainPath;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Found(FileId),
    /// Found once `\` is read as `/`.
    Backslashes(FileId),
    /// Found once `+` is read as a space.
    Plus(FileId),
    /// Found once `%2F` is read as the `/` between folders.
    EncodedSlash(FileId),
    /// Not found, but this file's path differs only in case.
    Case(FileId),
    Missing,
    Folder,
    /// An absolute path, or one that climbs out of the package.
    Outside,
    /// A URL of something that is not a file.
    Remote,
}

impl Resolution {
    /// The file that is found, however its href is spelt.
    pub fn file(self) -> Option<FileId> {
        match self {
            Self::Found(file)
            | Self::Backslashes(file)
            | Self::Plus(file)
            | Self::EncodedSlash(file) => Some(file),
            _ => None,
        }
    }
}

/// What a document says of a file beside its href.
#[derive(Default)]
pub(crate) struct Description<'a> {
    pub size: Option<u64>,
    pub checksum: Option<(Algorithm, &'a str)>,
}

/// Indexes that only an href without an exact match needs.
#[derive(Default)]
pub(super) struct NearNames {
    /// Files whose paths are not in Unicode's composed form, by that form.
    composed: SharedCell<HashMap<Box<str>, FileId>>,
    caseless: SharedCell<HashMap<Box<str>, FileId>>,
}

impl Package {
    /// `folder` is the path of the folder that the href is relative to.
    pub fn resolve(&self, folder: &str, href: &str) -> Resolution {
        let href = href.trim_ascii();
        if let Some(file) = self.file_as_written(folder, href) {
            return Resolution::Found(file);
        }
        match split_scheme(href) {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
                // Writers put any number of slashes before a path that they mean as relative.
                let path = rest.trim_start_matches('/');
                let looks_absolute = !matches!(rest.len() - path.len(), 0 | 2);
                match self.resolve_path(folder, path) {
                    Resolution::Missing if looks_absolute => Resolution::Outside,
                    other => other,
                }
            }
            Some((_, rest)) if rest.starts_with('/') => Resolution::Remote,
            // `urn:x`, unless a file has a colon in its name.
            Some(_) => match self.resolve_path(folder, href) {
                Resolution::Missing => Resolution::Remote,
                other => other,
            },
            None if href.starts_with("//") => Resolution::Remote,
            None => self.resolve_path(folder, href),
        }
    }

    /// As `resolve`. If both readings of a `+` name a file, the description can choose the one with
    /// the space.
    pub fn resolve_described<'a>(
        &self,
        folder: &str,
        href: &str,
        describe: impl FnOnce() -> Description<'a>,
    ) -> Resolution {
        let resolution = self.resolve(folder, href);
        if href.contains('+')
            && let Some(literal) = resolution.file()
            && let Some(spaced) = self.resolve(folder, &href.replace('+', "%20")).file()
            && spaced != literal
        {
            let description = describe();
            if !self.fits(literal, &description) && self.fits(spaced, &description) {
                return Resolution::Plus(spaced);
            }
        }
        resolution
    }

    fn fits(&self, file: FileId, description: &Description<'_>) -> bool {
        let has_checksum = |(algorithm, stated): (Algorithm, &str)| {
            self.digest(file, algorithm)
                .is_ok_and(|digest| digest.eq_ignore_ascii_case(stated))
        };
        description.size.is_none_or(|size| size == self.size(file))
            && description.checksum.is_none_or(has_checksum)
    }

    /// Nearly every href is a file's path as it stands, which needs no decoding.
    fn file_as_written(&self, folder: &str, href: &str) -> Option<FileId> {
        if href.is_empty() || memchr::memchr3(b'%', b':', b'\\', href.as_bytes()).is_some() {
            return None;
        }
        if folder.is_empty() {
            self.file(href)
        } else {
            self.file(&[folder, "/", href].concat())
        }
    }

    fn resolve_path(&self, folder: &str, href: &str) -> Resolution {
        if href.is_empty() {
            return Resolution::Missing;
        }
        let file_at = |spelling: &str, find: fn(&Self, &str) -> Option<FileId>| {
            find(
                self,
                &PlainPath::confined(folder, spelling).filter(|_| !spelling.ends_with('/'))?,
            )
        };
        for (spelling, resolution) in spellings(href) {
            if let Some(file) = file_at(&spelling, Self::file_in_any_form) {
                let is_slash_decoded = spelling.matches('/').count() > href.matches('/').count();
                return if is_slash_decoded {
                    Resolution::EncodedSlash(file)
                } else {
                    resolution(file)
                };
            }
        }
        let slashed: Vec<String> = spellings(href)
            .map(|(spelling, _)| spelling.replace('\\', "/"))
            .collect();
        if let Some(file) = slashed
            .iter()
            .find_map(|spelling| file_at(spelling, Self::file_in_any_form))
        {
            return Resolution::Backslashes(file);
        }
        match slashed
            .first()
            .and_then(|spelling| PlainPath::confined(folder, spelling))
        {
            None => Resolution::Outside,
            Some(path)
                if self
                    .node_at(&path)
                    .is_some_and(|node| node.local_name() == "folder") =>
            {
                Resolution::Folder
            }
            Some(_) => {
                let near_miss = slashed
                    .iter()
                    .find_map(|spelling| file_at(spelling, Self::file_in_any_case));
                near_miss.map_or(Resolution::Missing, Resolution::Case)
            }
        }
    }

    /// The file with this path, whether either has its accents composed or not.
    fn file_in_any_form(&self, path: &str) -> Option<FileId> {
        self.file(path).or_else(|| {
            let path = composed(path);
            let index = self.near_names.composed.get_or_init(|| {
                self.index_by(|path| {
                    Some(composed(path))
                        .filter(|composed| composed != path)
                        .map(Into::into)
                })
            });
            index.get(&*path).copied().or_else(|| self.file(&path))
        })
    }

    fn file_in_any_case(&self, path: &str) -> Option<FileId> {
        let caseless = |path: &str| composed(path).to_lowercase().into_boxed_str();
        self.near_names
            .caseless
            .get_or_init(|| self.index_by(|path| Some(caseless(path))))
            .get(&caseless(path))
            .copied()
    }

    /// Of files with the same key, the first.
    fn index_by(&self, key: impl Fn(&str) -> Option<Box<str>>) -> HashMap<Box<str>, FileId> {
        let mut index = HashMap::default();
        for (key, file) in self
            .files()
            .filter_map(|file| Some((key(self.path(file))?, file)))
        {
            index.entry(key).or_insert(file);
        }
        index
    }
}

/// A path that an href may mean, and what it is to find a file there.
type Spelling<'a> = (Cow<'a, str>, fn(FileId) -> Resolution);

/// Likeliest first: decoded, as written, with `+` for a space, without a fragment.
fn spellings(href: &str) -> impl Iterator<Item = Spelling<'_>> {
    fn decoded(text: &str) -> Cow<'_, str> {
        percent_decode_str(text).decode_utf8_lossy()
    }
    let others = std::iter::once_with(move || {
        let mut others = Vec::<Spelling<'_>>::new();
        if href.contains('%') {
            others.push((href.into(), Resolution::Found));
        }
        if href.contains('+') {
            let with_spaces = decoded(&href.replace('+', " ")).into_owned();
            others.push((with_spaces.into(), Resolution::Plus));
        }
        if let Some((path, _)) = href.split_once('#') {
            others.push((decoded(path), Resolution::Found));
        }
        others
    });
    let first: Spelling<'_> = (decoded(href), Resolution::Found);
    std::iter::once(first).chain(others.flatten())
}

/// A single letter is a Windows drive, not a scheme.
fn split_scheme(href: &str) -> Option<(&str, &str)> {
    href.split_once(':').filter(|(scheme, _)| {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
        scheme.len() > 1
            && scheme.as_bytes()[0].is_ascii_alphabetic()
            && scheme.bytes().all(is_allowed)
    })
}

fn composed(path: &str) -> Cow<'_, str> {
    if path.is_ascii() || is_nfc(path) {
        Cow::Borrowed(path)
    } else {
        Cow::Owned(path.nfc().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: [&str; 15] = [
        "METS.xml",
        "rep/METS.xml",
        "rep/data/a.txt",
        "rep/data/a b.txt",
        "rep/data/a+b.txt",
        "rep/data/c d.txt",
        "rep/data/100%.txt",
        "rep/data/x%20y.txt",
        "rep/data/no#1.txt",
        "rep/data/\u{e4}.txt",
        "rep/data/o\u{308}.txt",
        "rep/data/Twin.txt",
        "rep/data/twin.txt",
        "rep/note:1.txt",
        "rep/empty/",
    ];

    fn resolve(href: &str) -> String {
        let package = Package::in_memory(
            "ip",
            FILES
                .iter()
                .map(|path| (path.to_string(), vec![]))
                .collect(),
        );
        match package.resolve("rep", href) {
            Resolution::Found(file) => package.path(file).to_owned(),
            Resolution::Backslashes(file) => format!("backslashes {}", package.path(file)),
            Resolution::Plus(file) => format!("plus {}", package.path(file)),
            Resolution::EncodedSlash(file) => format!("slash {}", package.path(file)),
            Resolution::Case(file) => format!("case {}", package.path(file)),
            other => format!("{other:?}"),
        }
    }

    fn assert_all(hrefs: &[&str], expected: &str) {
        for href in hrefs {
            assert_eq!(resolve(href), expected, "{href}");
        }
    }

    #[test]
    fn an_href_is_relative_to_its_folder() {
        assert_all(
            &[
                "data/a.txt",
                "./data/a.txt",
                "x/../data//a.txt",
                "../rep/data/a.txt",
            ],
            "rep/data/a.txt",
        );
        assert_all(&[" data/a.txt\n", "data/a.txt#top"], "rep/data/a.txt");
        assert_all(&["data%2Fa.txt", ".%2fdata/a.txt"], "slash rep/data/a.txt");
        assert_all(&["METS.xml"], "rep/METS.xml");
        assert_all(&["../METS.xml"], "METS.xml");
    }

    #[test]
    fn a_file_prefix_is_dropped() {
        let hrefs = [
            "file:data/a.txt",
            "file://data/a.txt",
            "file://./data/a.txt",
            "FILE:///data/a.txt",
        ];
        assert_all(&hrefs, "rep/data/a.txt");
        assert_all(&["file:data/b.txt", "file://./data/b.txt"], "Missing");
    }

    #[test]
    fn escapes_are_decoded_and_literal_names_still_found() {
        assert_all(&["data/a%20b.txt", "data/a b.txt"], "rep/data/a b.txt");
        assert_all(&["data/100%.txt", "data/100%25.txt"], "rep/data/100%.txt");
        assert_all(
            &["data/x%20y.txt", "data/x%2520y.txt"],
            "rep/data/x%20y.txt",
        );
        assert_all(&["data/no#1.txt", "data/no%231.txt"], "rep/data/no#1.txt");
        assert_all(&["note:1.txt"], "rep/note:1.txt");
    }

    #[test]
    fn a_plus_is_a_space_only_if_no_file_has_the_plus() {
        assert_all(&["data/a+b.txt", "data/a%2Bb.txt"], "rep/data/a+b.txt");
        assert_all(&["data/c+d.txt"], "plus rep/data/c d.txt");
        assert_all(&["data/c%2Bd.txt"], "Missing");
    }

    #[test]
    fn size_and_checksum_choose_between_the_readings_of_a_plus() {
        let files = [
            ("a b", "one"),
            ("a+b", "two"),
            ("c d", "three"),
            ("c+d", "four"),
        ];
        let files = files.map(|(path, text)| (path.to_owned(), text.into()));
        let package = Package::in_memory("ip", files.into());
        let chosen = |href, size, text: Option<&str>| {
            let digest = text.map(|text| Algorithm::Md5.hash(text.as_bytes()).to_uppercase());
            let checksum = digest.as_deref().map(|digest| (Algorithm::Md5, digest));
            let found = package.resolve_described("", href, || Description { size, checksum });
            package.path(found.file().unwrap())
        };
        assert_eq!(chosen("a+b", Some(3), Some("one")), "a b");
        assert_eq!(chosen("a+b", Some(3), Some("two")), "a+b");
        assert_eq!(chosen("a+b", Some(3), Some("neither")), "a+b");
        assert_eq!(chosen("a%2Bb", Some(3), Some("one")), "a+b");
        assert_eq!(chosen("c+d", Some(5), None), "c d");
        assert_eq!(chosen("c+d", None, None), "c+d");
    }

    #[test]
    fn accents_match_composed_or_not() {
        assert_all(
            &["data/%C3%A4.txt", "data/\u{e4}.txt", "data/a\u{308}.txt"],
            "rep/data/\u{e4}.txt",
        );
        assert_all(
            &["data/%C3%B6.txt", "data/\u{f6}.txt", "data/o\u{308}.txt"],
            "rep/data/o\u{308}.txt",
        );
    }

    #[test]
    fn backslashes_and_case_are_told_apart() {
        assert_all(
            &["data\\a.txt", ".\\data\\a.txt", "data%5Ca.txt"],
            "backslashes rep/data/a.txt",
        );
        assert_all(&["Data/A.TXT", "Data\\a.txt"], "case rep/data/a.txt");
        assert_all(&["data/\u{d6}.txt"], "case rep/data/o\u{308}.txt");
        assert_all(&["data/twin.txt"], "rep/data/twin.txt");
        assert_all(&["data/TWIN.txt"], "case rep/data/Twin.txt");
    }

    #[test]
    fn what_is_no_file_of_the_package_is_named() {
        assert_all(
            &["", "data/b.txt", "data/a.txt/", "data/%FF.txt"],
            "Missing",
        );
        assert_all(&["data", "data/", "empty", ".", ".."], "Folder");
        assert_all(
            &[
                "../../ip/METS.xml",
                "..\\..\\a",
                "%2E%2E/%2E%2E/a",
                "/METS.xml",
                "\\\\host\\a",
            ],
            "Outside",
        );
        assert_all(
            &[
                "C:\\data\\a.txt",
                "file:///C:/a.txt",
                "file:///home/a.txt",
                "file:../../a",
            ],
            "Outside",
        );
        assert_all(
            &[
                "https://example.org/../../METS.xml",
                "urn:uuid:1",
                "//example.org/a",
            ],
            "Remote",
        );
    }
}
