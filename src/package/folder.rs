//! Lists a folder on disk, without following links and without opening anything but plain files.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry, File, FileType, Metadata};
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::listing::{Kind, Listing, push_step};
use super::problem::Problem;
use super::store::Content;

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
            for entry in entries {
                if let Some(subfolder) = store.add(&entry, &folder, listing)? {
                    pending.push((entry.path(), subfolder));
                }
            }
        }
        Ok(store)
    }

    /// Gives the entry's path if it is a folder to walk.
    fn add(&mut self, entry: &DirEntry, folder: &str, listing: &mut Listing<'_>) -> Result<Option<String>, Problem> {
        let name = entry.file_name();
        let mut path = folder.to_owned();
        push_step(&mut path, &name.to_string_lossy());
        if name.to_str().is_none() {
            listing.report_encoding(&path);
        }
        let kind = match self.kind(entry, name, &path, listing) {
            Ok(kind) => kind,
            Err(problem) => return listing.reject(problem).map(|()| None),
        };
        let is_folder = matches!(kind, Kind::Folder);
        Ok((listing.add(&path, kind)? && is_folder).then_some(path))
    }

    fn kind(
        &mut self,
        entry: &DirEntry,
        name: OsString,
        path: &str,
        listing: &mut Listing<'_>,
    ) -> Result<Kind, Problem> {
        let metadata = entry.metadata().map_err(|error| Problem::unreadable(path, "file", &error))?;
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
        self.folders[*folder as usize].join(&**name)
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
