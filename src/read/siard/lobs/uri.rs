//! The URIs in `lobFolder` and `file`, as plain paths.
//!
//! A plain path has `/` between names and none at its end. It is absolute if it starts with `/`,
//! and on another host if with `//`. Any other is relative to the folder of the SIARD file, and has
//! `..` only at its start.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use crate::base::paths::has_only_names;

/// The plain paths that a URI may mean, likeliest first: decoded, as written, and with accents
/// composed or not.
pub(super) fn spellings(uri: &str) -> Vec<String> {
    let written = without_scheme(uri);
    let decoded = percent_decode_str(&written).decode_utf8_lossy();
    let mut paths = vec![join("", &decoded)];
    let mut add = |path: &str| push_new(&mut paths, join("", path));
    if decoded != written {
        add(&written);
    }
    if !decoded.is_ascii() {
        add(&decoded.nfc().collect::<String>());
        add(&decoded.nfd().collect::<String>());
    }
    paths
}

pub(super) fn push_new(paths: &mut Vec<String>, path: String) {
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
    is_absolute(&without_scheme(uri))
}

pub(super) fn has_other_scheme(uri: &str) -> bool {
    uri.split_once("://")
        .is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.eq_ignore_ascii_case("file"))
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [drive, b':', b'/', ..] if drive.is_ascii_alphabetic())
}

/// The plain path that `path` names from the plain path `folder`.
pub(super) fn join(folder: &str, path: &str) -> String {
    let start = if is_absolute(path) {
        &path[..if path.starts_with("//") { 2 } else { 1 }]
    } else {
        folder
    };
    let mut joined = String::with_capacity(start.len() + 1 + path.len());
    joined.push_str(start);
    if has_only_names(path) {
        return joined
            + if start.is_empty() || start.ends_with('/') {
                ""
            } else {
                "/"
            }
            + path;
    }
    for step in path.split('/').filter(|step| !matches!(*step, "" | ".")) {
        let last = joined.rfind('/').map_or(0, |slash| slash + 1);
        if step == ".." && !matches!(&joined[last..], "" | "..") {
            let root = joined.len() - joined.trim_start_matches('/').len();
            joined.truncate(last.saturating_sub(1).max(root));
        } else if step != ".." || !is_absolute(&joined) {
            if last < joined.len() {
                joined.push('/');
            }
            joined.push_str(step);
        }
    }
    joined
}

pub(super) fn is_absolute(path: &str) -> bool {
    path.starts_with('/')
}

/// Whether the path leaves the folder that it is relative to.
pub(super) fn leaves(path: &str) -> bool {
    is_absolute(path) || path == ".." || path.starts_with("../")
}

/// The rest of `path`, if it is `folder` or lies below it.
pub(super) fn within<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    match path.strip_prefix(folder)? {
        rest if folder.is_empty() || folder.ends_with('/') || rest.is_empty() => Some(rest),
        rest => rest.strip_prefix('/'),
    }
    .filter(|rest| !leaves(rest))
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
            assert_eq!(spellings(uri)[0], path, "{uri}");
        }
    }

    #[test]
    fn other_spellings_follow_the_decoded_one() {
        assert_eq!(spellings("K%C3%A4se"), ["Käse", "K%C3%A4se", "Ka\u{308}se"]);
    }

    #[test]
    fn joining_climbs_out_of_a_relative_folder_but_not_of_the_root() {
        assert_eq!(join("a.siard", "../lobs"), "lobs");
        assert_eq!(join("..", "../lobs"), "../../lobs");
        assert_eq!(join("/srv", "../../lobs"), "/lobs");
        assert_eq!(join("lobs", "/srv"), "/srv");
    }

    #[test]
    fn a_path_is_within_a_folder_only_name_by_name() {
        assert_eq!(within("lobs/a", "lobs"), Some("a"));
        assert_eq!(within("/srv", "/"), Some("srv"));
        for (path, folder) in [
            ("lobs2/a", "lobs"),
            ("../a", ""),
            ("/a", ""),
            ("../../a", ".."),
            ("//host/a", "/"),
        ] {
            assert_eq!(within(path, folder), None, "{path} in {folder}");
        }
    }

    #[test]
    fn tails_get_shorter() {
        assert_eq!(tails("/D:/a/b", 0), ["a/b", "b", ""]);
        assert_eq!(tails("../a", 2), ["a"]);
    }
}
