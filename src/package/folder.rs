//! Lists a folder on disk, without following links and without opening anything but plain files.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry, File, FileType, Metadata};
use std::io::{self, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use rayon::prelude::*;

use super::listing::{Kind, Listing, push_step};
use super::problem::Problem;
use super::store::Content;

/// Asking the system about fewer than these is not worth another thread.
const ENTRIES_PER_TASK: usize = 256;

#[derive(Default)]
pub(super) struct FolderStore {
    folders: Vec<PathBuf>,
    /// Each file's folder, and its name as the system has it.
    files: Vec<(u32, Box<OsStr>)>,
}

impl FolderStore {
    pub fn list(root: &Path, listing: &mut Listing<'_>) -> Result<Self, Problem> {
        let mut store = Self::default();
        let mut pending = vec![(root.to_owned(), String::new())];
        while let Some((on_disk, folder)) = pending.pop() {
            let entries = fs::read_dir(&on_disk).and_then(Iterator::collect::<io::Result<Vec<_>>>);
            let mut entries = entries.unwrap_or_else(|error| {
                listing.report(Problem::unreadable(&folder, "folder", &error));
                Vec::new()
            });
            entries.sort_by_cached_key(DirEntry::file_name);
            store.folders.push(on_disk);
            let metadata: Vec<_> = entries.par_iter().with_min_len(ENTRIES_PER_TASK).map(DirEntry::metadata).collect();
            for (entry, metadata) in entries.iter().zip(metadata) {
                if let Some(subfolder) = store.add(entry, metadata, &folder, listing)? {
                    pending.push((entry.path(), subfolder));
                }
            }
        }
        Ok(store)
    }

    /// Gives the entry's path if it is a folder to walk.
    fn add(
        &mut self,
        entry: &DirEntry,
        metadata: io::Result<Metadata>,
        folder: &str,
        listing: &mut Listing<'_>,
    ) -> Result<Option<String>, Problem> {
        let name = entry.file_name();
        let mut path = folder.to_owned();
        push_step(&mut path, &name.to_string_lossy());
        if name.to_str().is_none() {
            listing.report_encoding(&path);
        }
        let kind = match self.kind(entry, metadata, name, &path, listing) {
            Ok(kind) => kind,
            Err(problem) => return listing.reject(problem).map(|()| None),
        };
        let is_folder = matches!(kind, Kind::Folder);
        Ok((listing.add(&path, kind)? && is_folder).then_some(path))
    }

    fn kind(
        &mut self,
        entry: &DirEntry,
        metadata: io::Result<Metadata>,
        name: OsString,
        path: &str,
        listing: &mut Listing<'_>,
    ) -> Result<Kind, Problem> {
        let metadata = metadata.map_err(|error| Problem::unreadable(path, "file", &error))?;
        if metadata.is_dir() {
            return Ok(Kind::Folder);
        }
        if metadata.is_symlink() {
            let target = fs::read_link(entry.path()).map_err(|error| Problem::unreadable(path, "link", &error))?;
            return Ok(Kind::Link(target.to_string_lossy().replace(MAIN_SEPARATOR, "/").into()));
        }
        if !metadata.is_file() {
            return Err(Problem::special(path, describe_special(metadata.file_type())));
        }
        if may_be_closed(&metadata)
            && let Err(error) = File::open(entry.path())
        {
            listing.report(Problem::unreadable(path, "file", &error));
        }
        let content = Content { index: self.files.len() as u32, size: metadata.len() };
        self.files.push((self.folders.len() as u32 - 1, name.into()));
        Ok(Kind::File(content))
    }

    pub fn path(&self, index: usize) -> PathBuf {
        let (folder, name) = &self.files[index];
        let folder = &self.folders[*folder as usize];
        let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
        path.extend([folder.as_os_str(), name]);
        path
    }
}

/// A file whose size is known, which spares the system call that would only find its end.
pub(super) struct ListedFile {
    file: File,
    /// Below zero if the file has grown.
    left: i128,
    has_ended: bool,
}

impl ListedFile {
    pub fn open(path: &Path, size: u64) -> io::Result<Self> {
        Ok(Self { file: File::open(path)?, left: size.into(), has_ended: false })
    }
}

impl Read for ListedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        self.left -= count as i128;
        self.has_ended = self.left == 0 && count < buffer.len();
        Ok(count)
    }
}

/// Whether it is worth a system call to learn that the file cannot be opened.
#[cfg(unix)]
fn may_be_closed(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o444 != 0o444
}

#[cfg(not(unix))]
fn may_be_closed(_: &Metadata) -> bool {
    false
}

#[cfg(unix)]
pub(super) fn describe_special(file_type: FileType) -> &'static str {
    use std::os::unix::fs::FileTypeExt;
    if file_type.is_fifo() {
        "a named pipe"
    } else if file_type.is_socket() {
        "a socket"
    } else {
        "a device"
    }
}

#[cfg(not(unix))]
pub(super) fn describe_special(_: FileType) -> &'static str {
    "a device"
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::super::Package;
    use super::super::test_views::*;
    use super::*;
    use crate::limits::Limits;

    fn open_path(path: &Path) -> Package {
        Package::open(path, &Limits::default()).unwrap()
    }

    #[test]
    fn a_named_pipe_is_never_opened() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("a.siard");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let message = "found a named pipe, expected a file or folder; it is not opened";
        assert_eq!(open_path(folder.path()).complaints(), [format!("special a.siard: {message}")]);
        assert_eq!(open_path(&pipe).complaints(), [format!("special : {message}")]);
        let refusal = super::super::Enclosure::new(folder.path()).unwrap().open("a.siard").err().unwrap();
        assert_eq!(refusal.to_string(), "found a named pipe, expected a file");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_name_that_is_not_unicode_is_a_problem_but_the_file_is_read() {
        let folder = tempfile::tempdir().unwrap();
        let name: &OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"K\xe4se");
        write_folder(&folder.path().join(name), &named(&["a"]));
        let package = open_path(folder.path());
        let problems: Vec<_> =
            package.problems().iter().map(|problem| (problem.kind.as_str(), &*problem.path)).collect();
        assert_eq!(problems, [("name-encoding", "K\u{fffd}se")]);
        assert_eq!(package.text("K\u{fffd}se/a"), "a");
    }

    #[test]
    fn what_the_system_refuses_is_a_problem() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &named(&["a", "b/", "c"]));
        for name in ["a", "b"] {
            fs::set_permissions(folder.path().join(name), PermissionsExt::from_mode(0o300)).unwrap();
        }
        let package = open_path(folder.path());
        let refused = [
            "unreadable a: the file cannot be read: permission denied",
            "unreadable b: the folder cannot be read: permission denied",
        ];
        let is_superuser = File::open(folder.path().join("a")).is_ok();
        assert_eq!(package.complaints(), if is_superuser { &[] } else { &refused[..] });
        assert_eq!(package.outline(), ["a", "b/", "c"]);
        fs::remove_dir(folder.path().join("b")).unwrap();
    }
}
