//! Paths with `/` between their names, as packages, archives and profiles write them.

use std::fmt;
use std::ops::Deref;
use std::path::{MAIN_SEPARATOR, Path};

/// A path without `.` or empty steps, and with `..` only at its start.
///
/// It is absolute if it starts with `/`, and on another host if with `//`. The empty path is the
/// folder that it is relative to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PlainPath(String);

impl PlainPath {
    pub fn new(path: &str) -> Self {
        Self::joined("", path)
    }

    /// An absolute path on disk, as the path of its `file:` URI: `/C:/a` on a drive of Windows, and
    /// `//host/share/a` on a share.
    pub fn of_disk(path: &Path) -> Self {
        let path = with_slashes(path);
        match path.strip_prefix("//?/") {
            Some(rest) => match rest.strip_prefix("UNC/") {
                Some(share) => Self::joined("//", share),
                None => Self::joined("/", rest),
            },
            None => Self::joined("/", &path),
        }
    }

    /// Windows ignores the case of letters. So if `folder` is on a drive or a share, the steps that
    /// this path has in common with it are spelt as they are there.
    pub fn spelt_like(self, folder: &Self) -> Self {
        let is_of_windows = folder.starts_with("//") || folder.get(1..).is_some_and(is_on_drive);
        if !is_of_windows || self.within(folder).is_some() || root_of(&self) != root_of(folder) {
            return self;
        }
        let shared = steps(folder)
            .zip(steps(&self))
            .take_while(|(one, other)| one.to_lowercase() == other.to_lowercase())
            .count();
        let mut path = Self(root_of(folder).to_owned());
        for step in steps(folder).take(shared).chain(steps(&self).skip(shared)) {
            path.push(step);
        }
        path
    }

    /// What `path` names from this folder.
    pub fn join(&self, path: &str) -> Self {
        Self::joined(self, path)
    }

    /// As `join`, from a folder that is known to be plain, such as one of a package's tree.
    pub fn joined(folder: &str, path: &str) -> Self {
        let start = if path.starts_with('/') {
            root_of(path)
        } else {
            folder
        };
        let mut joined = Self(String::with_capacity(start.len() + 1 + path.len()));
        joined.0.push_str(start);
        if has_only_names(path) {
            joined.push(path);
            return joined;
        }
        for step in steps(path) {
            match step {
                ".." => joined.go_up(),
                name => joined.push(name),
            }
        }
        joined
    }

    /// As `joined`, unless `path` is absolute or leads out of what `folder` is relative to.
    pub fn confined(folder: &str, path: &str) -> Option<Self> {
        let joined = Self::joined(folder.trim_end_matches('/'), path);
        let is_inside = !starts_at_a_root(path) && !joined.leaves();
        is_inside.then_some(joined)
    }

    /// The path of an archive's entry, unless it could lead out of the folder that it is unpacked
    /// in. After a link, any `..` could.
    pub fn of_entry(name: &str) -> Option<Self> {
        let climbs = !has_only_names(name) && steps(name).any(|step| step == "..");
        let is_safe = !climbs && !starts_at_a_root(name) && !name.contains('\0');
        is_safe.then(|| Self::new(name))
    }

    /// The same place as a path from `folder`, which is plain and relative to the same start.
    pub fn seen_from(&self, folder: &str) -> Self {
        if self.is_absolute() {
            return self.clone();
        }
        let shared = steps(folder)
            .zip(steps(self))
            .take_while(|(one, other)| one == other)
            .count();
        let up = steps(folder).skip(shared).map(|_| "..");
        let way: Vec<&str> = up.chain(steps(self).skip(shared)).collect();
        Self(way.join("/"))
    }

    fn push(&mut self, names: &str) {
        if self.0.len() > root_of(self).len() {
            self.0.push('/');
        }
        self.0.push_str(names);
    }

    fn go_up(&mut self) {
        match split_path(self) {
            (_, "") if self.is_absolute() => {}
            (_, "" | "..") => self.push(".."),
            (folder, _) => self.0.truncate(folder.len().max(root_of(self).len())),
        }
    }

    pub fn is_absolute(&self) -> bool {
        self.starts_with('/')
    }

    /// Whether it leads out of the folder that it is relative to.
    pub fn leaves(&self) -> bool {
        leaves(self)
    }

    /// The rest of the path, if it is the plain path `folder` or lies below it.
    pub fn within(&self, folder: &str) -> Option<&str> {
        let rest = self.strip_prefix(folder)?;
        let is_whole = folder.is_empty() || folder.ends_with('/') || rest.is_empty();
        let rest = if is_whole {
            rest
        } else {
            rest.strip_prefix('/')?
        };
        Some(rest).filter(|rest| !leaves(rest))
    }

    pub fn into_string(self) -> String {
        self.0
    }
}

impl Deref for PlainPath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for PlainPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self)
    }
}

fn root_of(path: &str) -> &'static str {
    match path.as_bytes() {
        [b'/', b'/', ..] => "//",
        [b'/', ..] => "/",
        _ => "",
    }
}

fn leaves(path: &str) -> bool {
    path.starts_with('/') || path == ".." || path.starts_with("../")
}

/// Whether the path starts with a drive of Windows, as `C:/` and `C:\` do.
pub(crate) fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [drive, b':', b'/' | b'\\', ..] if drive.is_ascii_alphabetic())
}

fn is_on_drive(path: &str) -> bool {
    has_drive(path) || matches!(path.as_bytes(), [drive, b':'] if drive.is_ascii_alphabetic())
}

/// Whether the path is absolute on any system.
pub(crate) fn starts_at_a_root(path: &str) -> bool {
    path.starts_with('/') || has_drive(path)
}

/// The names and `..` of a path, without the steps that lead nowhere.
pub(crate) fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|step| !matches!(*step, "" | "."))
}

/// The rest of `path`, if it lies below `folder`. Both are plain and relative.
pub(crate) fn below<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    if folder.is_empty() {
        Some(path)
    } else {
        path.strip_prefix(folder)?.strip_prefix('/')
    }
}

/// The folder and the name.
pub(crate) fn split_path(path: &str) -> (&str, &str) {
    memchr::memrchr(b'/', path.as_bytes())
        .map_or(("", path), |slash| (&path[..slash], &path[slash + 1..]))
}

/// Whether no step of the path is empty or starts with a dot, so that it needs no tidying.
pub(crate) fn has_only_names(path: &str) -> bool {
    let starts_name =
        |start: usize| !matches!(path.as_bytes().get(start), None | Some(b'/' | b'.'));
    starts_name(0) && memchr::memchr_iter(b'/', path.as_bytes()).all(|slash| starts_name(slash + 1))
}

/// A path on disk as reports name it, the same on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The folder on disk that holds a file.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| *parent != Path::new(""))
        .unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_resolved_as_far_as_they_can_be() {
        for (folder, path, plain) in [
            ("a", "b/c", "a/b/c"),
            ("a/b", "./..//c/", "a/c"),
            ("a", "..", ""),
            ("a", "../../a", "../a"),
            ("..", "../b", "../../b"),
            ("a", "/b/../../c", "/c"),
            ("/", "a", "/a"),
            ("a", "//host/b/..", "//host"),
            ("", ".hidden/...", ".hidden/..."),
        ] {
            assert_eq!(
                &*PlainPath::new(folder).join(path),
                plain,
                "{folder} {path}"
            );
        }
    }

    #[test]
    fn a_path_on_disk_is_that_of_its_uri() {
        for (on_disk, plain) in [
            (r"\srv\a b", "/srv/a b"),
            (r"\?odd\a", "/?odd/a"),
            (r"\\?\C:\a", "/C:/a"),
            (r"\\?\C:\", "/C:"),
            (r"\\?\UNC\host\share\a", "//host/share/a"),
            (r"C:\a", "/C:/a"),
            (r"\\host\share", "//host/share"),
        ] {
            let on_disk = on_disk.replace('\\', std::path::MAIN_SEPARATOR_STR);
            assert_eq!(&*PlainPath::of_disk(Path::new(&on_disk)), plain);
        }
    }

    #[test]
    fn case_is_ignored_only_on_the_way_to_a_folder_of_windows() {
        for (path, folder, spelt) in [
            ("/d:/DÄTA/Lobs/A", "/D:/däta", "/D:/däta/Lobs/A"),
            ("/d:/DATA/a", "/D:/data/deeper", "/D:/data/a"),
            ("/d:/a", "/D:", "/D:/a"),
            ("//HOST/share/A", "//host/Share", "//host/Share/A"),
            ("/HOST/share", "//host/share", "/HOST/share"),
            ("/SRV/a", "/srv", "/SRV/a"),
        ] {
            let found = PlainPath::new(path).spelt_like(&PlainPath::new(folder));
            assert_eq!(&*found, spelt);
        }
    }

    #[test]
    fn a_path_is_seen_from_another_folder() {
        for (path, folder, seen) in [
            ("a/b", "a", "b"),
            ("a/b", "a/c/d", "../../b"),
            ("../a", "b", "../../a"),
            ("/a", "b", "/a"),
        ] {
            assert_eq!(&*PlainPath::new(path).seen_from(folder), seen);
        }
    }

    #[test]
    fn a_path_is_within_the_folders_on_its_way() {
        assert_eq!(PlainPath::new("a/b").within("a"), Some("b"));
        assert_eq!(PlainPath::new("/a").within("/"), Some("a"));
        for (path, folder) in [
            ("ab/c", "a"),
            ("../a", ""),
            ("/a", ""),
            ("../../a", ".."),
            ("//host/a", "/"),
        ] {
            assert_eq!(PlainPath::new(path).within(folder), None, "{path} {folder}");
        }
    }
}
