//! Files under a folder that is too large or too foreign to list: the LOBs beside a bare SIARD
//! file.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::slice::Slice;
use super::volume::{NameKind, SharedVolume};
use crate::base::paths::PlainPath;

/// A folder on disk that no path or link leads out of. Paths are relative to it and have `/`
/// between names.
pub(crate) struct ConfinedFolder {
    volume: SharedVolume,
    root: PathBuf,
}

impl ConfinedFolder {
    pub fn new(volume: &SharedVolume, folder: &Path) -> io::Result<Self> {
        Ok(Self {
            volume: Arc::clone(volume),
            root: volume.without_links(folder)?,
        })
    }

    /// Fails with `NotFound` if there is no such file, and with `PermissionDenied` if the path
    /// leads outside.
    pub fn open(&self, path: &str) -> io::Result<Slice> {
        Slice::open(&*self.volume, &self.locate(path)?)
    }

    /// The sorted names in one folder. Those of folders end in `/`; a link is not a folder, so a
    /// walk cannot loop.
    pub fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let mut names = Vec::new();
        for (name, kind) in self.volume.names_in(&self.locate(folder)?)? {
            let end = if kind == NameKind::Folder { "/" } else { "" };
            names.push(name + end);
        }
        names.sort();
        Ok(names)
    }

    fn locate(&self, path: &str) -> io::Result<PathBuf> {
        let outside = || {
            io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the path leads out of the folder",
            )
        };
        let path = PlainPath::confined("", path).ok_or_else(outside)?;
        self.follow(&self.root.join(&*path))?.ok_or_else(outside)
    }

    pub fn volume(&self) -> &SharedVolume {
        &self.volume
    }

    /// The folder, without links in its path.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where a path on disk leads once its links are followed, unless that is outside.
    pub fn follow(&self, on_disk: &Path) -> io::Result<Option<PathBuf>> {
        Ok(Some(self.volume.without_links(on_disk)?)
            .filter(|target| target.starts_with(&self.root)))
    }
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::super::test_views::*;
    use super::*;

    #[test]
    fn nothing_outside_is_opened_or_listed() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(
            folder.path(),
            &named(&["secret", "in/lobs/a", "in/near -> lobs/a", "in/up -> .."]),
        );
        let confined =
            ConfinedFolder::new(&super::super::Disk::shared(), &folder.path().join("in")).unwrap();
        for path in ["lobs/a", "./x/../lobs/a", "near"] {
            assert_eq!(
                io::read_to_string(confined.open(path).unwrap()).unwrap(),
                "in/lobs/a"
            );
        }
        for path in [
            "../secret",
            "up/secret",
            folder.path().join("secret").to_str().unwrap(),
        ] {
            assert_eq!(
                confined.open(path).err().unwrap().kind(),
                io::ErrorKind::PermissionDenied,
                "{path}"
            );
        }
        assert_eq!(
            confined.open("lobs/b").err().unwrap().kind(),
            io::ErrorKind::NotFound
        );
        assert_eq!(confined.list("").unwrap(), ["lobs/", "near", "up"]);
        assert_eq!(
            confined.list("up").unwrap_err().kind(),
            io::ErrorKind::PermissionDenied
        );
    }
}
