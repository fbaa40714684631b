//! Lists a folder on disk, without following links and without opening anything but plain files.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry, File, FileType, Metadata};
use std::io::{self, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::listing::{Kind, Listing};
use super::problem::Problem;
use super::store::Content;
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator};
use crate::base::paths::PlainPath;

/// Asking the system about fewer than these is not worth another thread.
const ENTRIES_PER_TASK: usize = 256;
/// So many are read side by side before their entries count against the limits.
const FOLDERS_AT_ONCE: usize = 16;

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
        while !pending.is_empty() {
            let next = pending.split_off(pending.len().saturating_sub(FOLDERS_AT_ONCE));
            let contents: Vec<_> = parallel::spread(&next)
                .map(|(on_disk, _)| read_folder(on_disk))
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
        entry: Entry,
        folder: &str,
        listing: &mut Listing<'_>,
    ) -> Result<Option<(PathBuf, String)>, Problem> {
        let path = PlainPath::joined(folder, &entry.name.to_string_lossy()).into_string();
        if entry.name.to_str().is_none() {
            listing.report_encoding(&path);
        }
        let parent = self.folders.len() - 1;
        let on_disk = || self.folders[parent].join(&entry.name);
        let kind = match entry.facts {
            Err(error) => Err(Problem::unreadable(&path, "file", &error)),
            Ok(Facts { file_type, .. }) if file_type.is_dir() => {
                return Ok(listing.add(&path, Kind::Folder)?.then(|| (on_disk(), path)));
            }
            Ok(Facts { file_type, .. }) if file_type.is_symlink() => fs::read_link(on_disk())
                .map(|target| {
                    Kind::Link(target.to_string_lossy().replace(MAIN_SEPARATOR, "/").into())
                })
                .map_err(|error| Problem::unreadable(&path, "link", &error)),
            Ok(Facts { file_type, .. }) if !file_type.is_file() => {
                Err(Problem::special(&path, describe_special(file_type)))
            }
            Ok(Facts {
                size,
                may_be_closed,
                ..
            }) => {
                if may_be_closed && let Err(error) = File::open(on_disk()) {
                    listing.report(Problem::unreadable(&path, "file", &error));
                }
                self.files.push((parent as u32, entry.name.into()));
                Ok(Kind::File(Content {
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

    pub fn path(&self, index: usize) -> PathBuf {
        let (folder, name) = &self.files[index];
        let folder = &self.folders[*folder as usize];
        let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
        path.extend([folder.as_os_str(), name]);
        path
    }
}

struct Entry {
    name: OsString,
    facts: io::Result<Facts>,
}

/// The little that is needed of `Metadata`.
struct Facts {
    file_type: FileType,
    size: u64,
    may_be_closed: bool,
}

/// In the order of their names.
fn read_folder(path: &Path) -> io::Result<Vec<Entry>> {
    let facts = |all: Metadata| Facts {
        file_type: all.file_type(),
        size: all.len(),
        may_be_closed: may_be_closed(&all),
    };
    let describe = |entry: DirEntry| Entry {
        name: entry.file_name(),
        facts: entry.metadata().map(facts),
    };
    let found = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    let mut entries: Vec<Entry> = parallel::spread(found)
        .with_min_len(ENTRIES_PER_TASK)
        .map(describe)
        .collect();
    entries.sort_unstable_by(|one, other| one.name.cmp(&other.name));
    Ok(entries)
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
        Ok(Self {
            file: File::open(path)?,
            left: size.into(),
            has_ended: false,
        })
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
        let refusal = super::super::Enclosure::new(folder.path())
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
