//! Lists a folder, without following links and without opening anything but plain files.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::listing::{EntryKind, Listing};
use super::problem::Problem;
use super::store::Content;
use super::volume::{FolderEntry, ListedFile, PathKind, SharedVolume};
use crate::base::parallel::{self, ParallelIterator};
use crate::base::paths::PlainPath;

/// So many are read side by side before their entries count against the limits.
const FOLDERS_AT_ONCE: usize = 16;

pub(super) struct FolderStore {
    volume: SharedVolume,
    folders: Vec<PathBuf>,
    /// Each file's folder, and its name as the system has it.
    files: Vec<(u32, Box<OsStr>)>,
}

impl FolderStore {
    pub fn list(
        volume: &SharedVolume,
        root: &Path,
        listing: &mut Listing<'_>,
    ) -> Result<Self, Problem> {
        let mut store = Self {
            volume: Arc::clone(volume),
            folders: Vec::new(),
            files: Vec::new(),
        };
        let mut pending = vec![(root.to_owned(), String::new())];
        while !pending.is_empty() {
            let next = pending.split_off(pending.len().saturating_sub(FOLDERS_AT_ONCE));
            let contents: Vec<_> = parallel::spread(&next)
                .map(|(on_disk, _)| volume.read_folder(on_disk))
                .collect();
            for ((on_disk, folder), entries) in next.into_iter().zip(contents) {
                store.folders.push(on_disk);
                let entries = entries.inspect_err(|error| {
                    listing.report(Problem {
                        ends_listing: folder.is_empty(),
                        ..Problem::unreadable(&folder, "folder", error)
                    })
                });
                for entry in entries.unwrap_or_default() {
                    pending.extend(store.add(entry, &folder, listing)?);
                }
            }
        }
        Ok(store)
    }

    /// Gives the entry's place on disk and its path, if it is a folder to walk. It is in the last
    /// of `folders`.
    fn add(
        &mut self,
        entry: FolderEntry,
        folder: &str,
        listing: &mut Listing<'_>,
    ) -> Result<Option<(PathBuf, String)>, Problem> {
        let unicode = entry.name.to_str();
        let name = unicode.map_or_else(|| entry.name.to_string_lossy(), Cow::Borrowed);
        let path = PlainPath::joined(folder, &name).into_string();
        if unicode.is_none() {
            listing.report_encoding(&path);
        }
        let parent = self.folders.len() - 1;
        let on_disk = || self.folders[parent].join(&entry.name);
        let kind = match entry.kind {
            Err(error) => Err(Problem::unreadable(&path, "file", &error)),
            Ok(PathKind::Folder) => {
                return Ok(listing
                    .add(&path, EntryKind::Folder)?
                    .then(|| (on_disk(), path)));
            }
            Ok(PathKind::Link) => self
                .volume
                .link_target(&on_disk())
                .map(|target| EntryKind::Link(target.into()))
                .map_err(|error| Problem::unreadable(&path, "link", &error)),
            Ok(PathKind::Special(what)) => Err(Problem::special(&path, what)),
            Ok(PathKind::File {
                size,
                may_be_closed,
            }) => {
                if may_be_closed
                    && let Err(error) = ListedFile::open(&*self.volume, &on_disk(), size)
                {
                    listing.report(Problem::unreadable(&path, "file", &error));
                }
                self.files.push((parent as u32, entry.name.into()));
                Ok(EntryKind::File(Content {
                    index: self.files.len() as u32 - 1,
                    size,
                }))
            }
        };
        match kind {
            Ok(kind) => listing.add(&path, kind).map(|_| None),
            Err(problem) => listing.reject(problem).map(|()| None),
        }
    }

    pub fn reader(&self, content: Content) -> io::Result<ListedFile> {
        let path = self.path(content.index as usize);
        ListedFile::open(&*self.volume, &path, content.size)
    }

    pub fn path(&self, index: usize) -> PathBuf {
        let (folder, name) = &self.files[index];
        let folder = &self.folders[*folder as usize];
        let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
        path.extend([folder.as_os_str(), name]);
        path
    }
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use std::fs::{self, File};
    use std::os::unix::fs::PermissionsExt;

    use super::super::Package;
    use super::super::test_views::*;
    use super::*;
    use crate::base::limits::Limits;

    fn open_path(path: &Path) -> Package {
        Package::open(path, &Limits::default()).unwrap()
    }

    #[test]
    fn a_named_pipe_is_never_opened() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("a.siard");
        assert!(
            std::process::Command::new("mkfifo")
                .arg(&pipe)
                .status()
                .unwrap()
                .success()
        );
        let message = "found a named pipe, expected a file or folder; it is not opened";
        assert_eq!(
            open_path(folder.path()).complaints(),
            [format!("special a.siard: {message}")]
        );
        assert_eq!(
            open_path(&pipe).complaints(),
            [format!("special : {message}")]
        );
        let refusal =
            super::super::ConfinedFolder::new(&super::super::Disk::shared(), folder.path())
                .unwrap()
                .open("a.siard")
                .err()
                .unwrap();
        assert_eq!(refusal.to_string(), "found a named pipe, expected a file");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_name_that_is_not_unicode_is_a_problem_but_the_file_is_read() {
        let folder = tempfile::tempdir().unwrap();
        let name: &OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"K\xe4se");
        write_folder(&folder.path().join(name), &named(&["a"]));
        let package = open_path(folder.path());
        let problems: Vec<_> = package
            .problems()
            .iter()
            .map(|problem| (problem.kind.as_str(), &*problem.path))
            .collect();
        assert_eq!(problems, [("name-encoding", "K\u{fffd}se")]);
        assert_eq!(package.text("K\u{fffd}se/a"), "a");
    }

    #[test]
    fn what_the_system_refuses_is_a_problem() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &named(&["a", "b/", "c"]));
        for name in ["a", "b"] {
            fs::set_permissions(folder.path().join(name), PermissionsExt::from_mode(0o300))
                .unwrap();
        }
        let package = open_path(folder.path());
        let refused = [
            "unreadable a: the file cannot be read: permission denied",
            "unreadable b: the folder cannot be read: permission denied",
        ];
        let is_superuser = File::open(folder.path().join("a")).is_ok();
        assert_eq!(
            package.complaints(),
            if is_superuser { &[] } else { &refused[..] }
        );
        assert_eq!(package.outline(), ["a", "b/", "c"]);
        fs::remove_dir(folder.path().join("b")).unwrap();
    }
}
