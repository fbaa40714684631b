//! Paths.

use std::path::Path;

/// The folder and the name.
pub(crate) fn split_path(path: &str) -> (&str, &str) {
    memchr::memrchr(b'/', path.as_bytes()).map_or(("", path), |slash| (&path[..slash], &path[slash + 1..]))
}

/// Whether no step of the path is empty or starts with a dot, so that it needs no tidying.
pub(crate) fn has_only_names(path: &str) -> bool {
    let starts_name = |start: usize| !matches!(path.as_bytes().get(start), None | Some(b'/' | b'.'));
    starts_name(0) && memchr::memchr_iter(b'/', path.as_bytes()).all(|slash| starts_name(slash + 1))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}
