//! Files under a folder that is too large or too foreign to list: the LOBs beside a bare SIARD
//! file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::folder::describe_special;
use super::href::join;
use super::slice::Slice;

/// A folder on disk that no path or link leads out of. Paths are relative to it and have `/`
/// between names.
pub(crate) struct Enclosure {
    root: PathBuf,
}

impl Enclosure {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self {
            root: folder.canonicalize()?,
        })
    }

    /// Fails with `NotFound` if there is no such file, and with `PermissionDenied` if the path
    /// leads outside.
    pub fn open(&self, path: &str) -> io::Result<Slice> {
        let on_disk = self.locate(path)?;
        let file_type = fs::metadata(&on_disk)?.file_type();
        if !file_type.is_file() {
            let found = if file_type.is_dir() {
                "a folder"
            } else {
                describe_special(file_type)
            };
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                format!("found {found}, expected a file"),
            ));
        }
        Slice::of_file(File::open(on_disk)?)
    }

    /// The sorted names in one folder. Those of folders end in `/`; a link is not a folder, so a
    /// walk cannot loop.
    pub fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let name = |entry: io::Result<fs::DirEntry>| {
            let entry = entry?;
            let end = if entry.file_type()?.is_dir() { "/" } else { "" };
            Ok(format!("{}{end}", entry.file_name().to_string_lossy()))
        };
        let mut names = fs::read_dir(self.locate(folder)?)?
            .map(name)
            .collect::<io::Result<Vec<_>>>()?;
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
        self.follow(&self.root.join(&*join("", path).ok_or_else(outside)?))?
            .ok_or_else(outside)
    }

    /// The folder, without links in its path.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where a path on disk leads once its links are followed, unless that is outside.
    pub fn follow(&self, on_disk: &Path) -> io::Result<Option<PathBuf>> {
        Ok(Some(on_disk.canonicalize()?).filter(|target| target.starts_with(&self.root)))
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
        let enclosure = Enclosure::new(&folder.path().join("in")).unwrap();
        for path in ["lobs/a", "./x/../lobs/a", "near"] {
            assert_eq!(
                io::read_to_string(enclosure.open(path).unwrap()).unwrap(),
                "in/lobs/a"
            );
        }
        for path in [
            "../secret",
            "up/secret",
            folder.path().join("secret").to_str().unwrap(),
        ] {
            assert_eq!(
                enclosure.open(path).err().unwrap().kind(),
                io::ErrorKind::PermissionDenied,
                "{path}"
            );
        }
        assert_eq!(
            enclosure.open("lobs/b").err().unwrap().kind(),
            io::ErrorKind::NotFound
        );
        assert_eq!(enclosure.list("").unwrap(), ["lobs/", "near", "up"]);
        assert_eq!(
            enclosure.list("up").unwrap_err().kind(),
            io::ErrorKind::PermissionDenied
        );
    }
}
