//! The URIs in `lobFolder` and `file`, as plain paths.
//!
//! A relative one starts from the folder of the SIARD file.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use crate::base::paths::{PlainPath, has_drive};

/// The plain paths that a URI may mean, likeliest first: decoded, as written, and with accents
/// composed or not.
pub(super) fn spellings(uri: &str) -> Vec<PlainPath> {
    let written = without_scheme(uri);
    let decoded = percent_decode_str(&written).decode_utf8_lossy();
    let mut paths = vec![PlainPath::new(&decoded)];
    let mut add = |path: &str| push_new(&mut paths, PlainPath::new(path));
    if decoded != written {
        add(&written);
    }
    if !decoded.is_ascii() {
        add(&decoded.nfc().collect::<String>());
        add(&decoded.nfd().collect::<String>());
    }
    paths
}

pub(super) fn push_new(paths: &mut Vec<PlainPath>, path: PlainPath) {
    if !paths.contains(&path) {
        paths.push(path);
    }
}

fn without_scheme(uri: &str) -> Cow<'_, str> {
    let uri = uri.trim_ascii();
    if !uri.contains([':', '\\']) {
        return Cow::Borrowed(uri);
    }
    let slashed = uri.replace('\\', "/");
    let path = match slashed.split_once(':') {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
            match rest.strip_prefix("//") {
                Some(after) if after.starts_with(['/', '.']) || has_drive(after) => after,
                Some(after) if after.starts_with("localhost/") => &after["localhost".len()..],
                _ => rest,
            }
        }
        Some((scheme, rest))
            if scheme.len() > 1 && !scheme.contains('/') && rest.starts_with("//") =>
        {
            rest
        }
        _ => &slashed,
    };
    Cow::Owned(if has_drive(path) {
        format!("/{path}")
    } else {
        path.to_owned()
    })
}

/// Whether the URI has a character that RFC 3986 wants percent-encoded, backslashes aside, or a `%`
/// that encodes nothing.
pub(super) fn needs_encoding(uri: &str) -> bool {
    let is_escape = |after: &str| {
        after
            .as_bytes()
            .first_chunk::<2>()
            .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
    };
    uri.bytes()
        .any(|byte| !byte.is_ascii_graphic() || b"\"<>^`{|}".contains(&byte))
        || !uri.split('%').skip(1).all(is_escape)
}

pub(super) fn names_absolute_path(uri: &str) -> bool {
    without_scheme(uri).starts_with('/')
}

pub(super) fn has_other_scheme(uri: &str) -> bool {
    uri.split_once("://")
        .is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.eq_ignore_ascii_case("file"))
}

/// The path's names, then the same without the first, and so on down to the last `shortest` names.
pub(super) fn tails(path: &str, shortest: usize) -> Vec<String> {
    let names: Vec<&str> = path
        .split('/')
        .filter(|name| !matches!(*name, "" | "..") && !name.ends_with(':'))
        .collect();
    (0..=names.len().saturating_sub(shortest))
        .map(|first| names[first..].join("/"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_uri_becomes_a_plain_path() {
        let cases = [
            (" ./lobs//a/ ", "lobs/a"),
            (r"..\lobs\a.bin", "../lobs/a.bin"),
            ("a/../../b", "../b"),
            ("file:lobs/a", "lobs/a"),
            ("file://./lobs/", "lobs"),
            ("FILE:///srv/my%20lobs/", "/srv/my lobs"),
            ("file://localhost/srv", "/srv"),
            ("file:/../srv", "/srv"),
            ("file:///D:/lobs", "/D:/lobs"),
            ("file:d:/lobs", "/d:/lobs"),
            (r"D:\lobs", "/D:/lobs"),
            ("file://store.example/lobs", "//store.example/lobs"),
            ("https://store.example/lobs", "//store.example/lobs"),
            ("10:30.bin", "10:30.bin"),
            (".", ""),
        ];
        for (uri, path) in cases {
            assert_eq!(&*spellings(uri)[0], path, "{uri}");
        }
    }

    #[test]
    fn other_spellings_follow_the_decoded_one() {
        let expected = ["Käse", "K%C3%A4se", "Ka\u{308}se"].map(PlainPath::new);
        assert_eq!(spellings("K%C3%A4se"), expected);
    }

    #[test]
    fn tails_get_shorter() {
        assert_eq!(tails("/D:/a/b", 0), ["a/b", "b", ""]);
        assert_eq!(tails("../a", 2), ["a"]);
    }
}
