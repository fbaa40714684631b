//! On Windows the shell leaves it to each program to expand `*` and `?` in paths.
//!
//! Only paths are expanded, since rule IDs and expressions have these characters too.

use std::path::{Path, PathBuf, is_separator};

use regex::Regex;

/// The paths as a Unix shell would have handed them over.
pub(super) fn expand(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    let mut expanded = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        match path.to_str().filter(|_| cfg!(windows)) {
            Some(text) => expanded.extend(meant_by(text).into_iter().map(PathBuf::from)),
            None => expanded.push(path.to_owned()),
        }
    }
    expanded
}

/// As `expand`, for arguments that may also be the names of profiles.
pub(super) fn expand_names(names: &[String]) -> Vec<String> {
    let paths = expand(names).into_iter();
    paths.map(|path| path.display().to_string()).collect()
}

/// A pattern that matches nothing stays, so that it is reported as a path that is not there.
fn meant_by(pattern: &str) -> Vec<String> {
    // The argument `"a b\"` arrives as `a b"`, and no name on Windows holds a quotation mark.
    let pattern = pattern.trim_end_matches('"');
    let steps = pattern.strip_prefix(r"\\?\").unwrap_or(pattern);
    let mut paths = vec![pattern[..pattern.len() - steps.len()].to_owned()];
    for step in steps.split_inclusive(is_separator) {
        let name = step.trim_end_matches(is_separator);
        let separator = &step[name.len()..];
        let mut longer = Vec::new();
        for folder in &paths {
            for name in names_for(name, folder) {
                longer.push(format!("{folder}{name}{separator}"));
            }
        }
        paths = longer;
    }
    paths.retain(|path| Path::new(path).symlink_metadata().is_ok());
    if paths.is_empty() {
        paths.push(pattern.to_owned());
    }
    paths
}

/// In order. Case is ignored, brackets are plain, and no wildcard stands for a leading dot.
fn names_for(pattern: &str, folder: &str) -> Vec<String> {
    if !pattern.contains(['*', '?']) {
        return vec![pattern.to_owned()];
    }
    let mut expression = String::from("(?is)^");
    for character in pattern.chars() {
        match character {
            '*' => expression.push_str(".*"),
            '?' => expression.push('.'),
            plain => expression.push_str(&regex::escape(&plain.to_string())),
        }
    }
    let Ok(expression) = Regex::new(&(expression + "$")) else {
        return Vec::new();
    };
    let folder = if folder.is_empty() { "." } else { folder };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .map(|entry| entry.file_name().display().to_string())
        .filter(|name| pattern.starts_with('.') || !name.starts_with('.'))
        .filter(|name| expression.is_match(name))
        .collect();
    names.sort();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_stands_for_the_paths_that_fit_or_else_for_itself() {
        let folder = tempfile::tempdir().unwrap();
        for path in ["b.ZIP", "ä.zip", "._b.zip", "[1] a/METS.xml", "1 a/x"] {
            let path = folder.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        let top = format!("{}/", folder.path().display());
        for (pattern, expected) in [
            ("*.zip", "b.ZIP|ä.zip"),
            ("?.zip", "b.ZIP|ä.zip"),
            ("Ä*", "ä.zip"),
            (".*", "._b.zip"),
            ("[1]*", "[1] a"),
            ("*/METS.xml", "[1] a/METS.xml"),
            ("* a/*", "1 a/x|[1] a/METS.xml"),
            ("*.tar", "*.tar"),
            ("missing", "missing"),
            ("1 a\"", "1 a"),
        ] {
            let found = meant_by(&format!("{top}{pattern}")).join("|");
            assert_eq!(found.replace(&top, ""), expected);
        }
    }
}
