//! From the client's URIs to paths, and back.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::base::paths::PlainPath;
use crate::base::uri::split_scheme;
use crate::language::compile::plain_path;

/// What the URIs of built-in files start with, unless the host has copies of them.
pub(super) const BUILT_IN: &str = "arkrule:/";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// A buffer that is no file gets a path in a folder that is named after its scheme.
pub(super) fn path_of(uri: &str) -> PathBuf {
    path_text(uri, cfg!(windows)).into()
}

fn path_text(uri: &str, has_drives: bool) -> String {
    let (scheme, rest) = split_scheme(uri).unwrap_or(("", uri));
    let rest = percent_decode_str(rest).decode_utf8_lossy();
    if !scheme.eq_ignore_ascii_case("file") {
        return PlainPath::new(&format!("/{scheme}:/{rest}")).into_string();
    }
    let local = ["///", "//localhost/"]
        .iter()
        .find_map(|start| rest.strip_prefix(start));
    let path = match local {
        Some(path) => PlainPath::joined("/", path),
        None => PlainPath::new(&rest),
    };
    match path.strip_prefix('/').and_then(split_drive) {
        Some((drive, rest)) if has_drives => format!("{}:{rest}", drive.to_ascii_uppercase()),
        _ => path.into_string(),
    }
}

fn split_drive(path: &str) -> Option<(&str, &str)> {
    split_scheme(path).filter(|(drive, _)| drive.len() == 1)
}

pub(super) fn uri_of(path: &Path) -> String {
    let path = plain_path(path);
    let escaped = |text| utf8_percent_encode(text, ESCAPED);
    match split_drive(&path) {
        Some((drive, rest)) => format!("file:///{drive}:{}", escaped(rest)),
        None if path.starts_with("//") => format!("file:{}", escaped(&path)),
        None => format!("file://{}", escaped(&path)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blanks_accents_drives_and_hosts_go_there_and_back() {
        for (uri, path) in [
            ("file:///a%20b/%C3%A4%23%25.rules", "/a b/ä#%.rules"),
            ("file:///C:/a%20b/c.rules", "C:/a b/c.rules"),
            ("file://host/share/c.rules", "//host/share/c.rules"),
        ] {
            assert_eq!(path_text(uri, true), path);
            assert_eq!(uri_of(Path::new(path)), uri);
        }
    }

    #[test]
    fn other_spellings_give_the_same_path() {
        assert_eq!(path_text("file:///c%3A/a/../b", true), "C:/b");
        assert_eq!(path_text("file:///c%3A/b", false), "/c:/b");
        assert_eq!(path_text("FILE://localhost/ä b", false), "/ä b");
        assert_eq!(path_text("file:/a", false), "/a");
        assert_eq!(
            path_text("untitled:Untitled-1", true),
            "/untitled:/Untitled-1"
        );
    }
}
