//! The files around a bare SIARD file. A folder is listed when a path first leads through it.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::stored::{Miss, Storage, Stored};
use crate::base::cause::Cause;
use crate::base::parallel::SharedCell;
use crate::base::paths::{PlainPath, split_path};
use crate::read::package::{ConfinedFolder, NameKind, Package, PathKind, SharedVolume};

/// A folder that LOBs may be read from.
pub(super) struct Root {
    /// It is absolute.
    pub path: PlainPath,
    confined: ConfinedFolder,
    top: SharedCell<Result<Folder, Miss>>,
}

struct Folder {
    /// Without links.
    on_disk: PathBuf,
    /// By name.
    entries: Vec<Entry>,
}

struct Entry {
    name: Box<str>,
    kind: NameKind,
    is_referred: AtomicBool,
    folder: SharedCell<Box<Result<Folder, Miss>>>,
}

impl Root {
    pub fn new(volume: &SharedVolume, folder: &Path) -> io::Result<Self> {
        let confined = ConfinedFolder::new(volume, folder)?;
        Ok(Self {
            path: PlainPath::of_disk(confined.root()),
            confined,
            top: SharedCell::new(),
        })
    }

    pub fn file<'s>(&'s self, path: &str, package: &'s Package) -> Result<Stored<'s>, Miss> {
        let (folder, name) = split_path(path);
        let folder = self.folder(folder)?;
        let entry = folder.entry(name)?;
        let on_disk = self.locate(folder, entry)?;
        let volume = self.confined.volume();
        match volume.kind_at(&on_disk).map_err(unreadable)? {
            PathKind::File { size, .. } => Ok(Stored::new(
                Storage::OnDisk(package, on_disk),
                size,
                &entry.is_referred,
            )),
            PathKind::Folder => Err(Miss::Absent),
            _ => Err(Miss::Unreadable(Cause::defect(
                "it is a pipe, socket or device, expected a file",
            ))),
        }
    }

    /// Visits each file below the folder, with its path from there. Links to folders are not
    /// followed. Gives the folders that cannot be listed.
    pub fn walk<'r>(
        &'r self,
        folder: &str,
        visit: &mut dyn FnMut(&str, &'r AtomicBool),
    ) -> Vec<(PlainPath, Cause)> {
        let mut unlisted = Vec::new();
        let mut pending = vec![(PlainPath::default(), self.folder(folder))];
        while let Some((path, listed)) = pending.pop() {
            let folder = match listed {
                Ok(folder) => folder,
                Err(Miss::Absent | Miss::Outside) => continue,
                Err(Miss::Unreadable(cause)) => {
                    unlisted.push((path, cause));
                    continue;
                }
            };
            for entry in &folder.entries {
                let path = path.join(&entry.name);
                if entry.kind == NameKind::Folder {
                    pending.push((path, self.subfolder(folder, entry)));
                } else if entry.folder.get().is_none() {
                    visit(&path, &entry.is_referred);
                }
            }
        }
        unlisted
    }

    fn folder(&self, path: &str) -> Result<&Folder, Miss> {
        let top = self
            .top
            .get_or_init(|| self.list(self.confined.root().to_owned()));
        let top = top.as_ref().map_err(Miss::clone)?;
        path.split_terminator('/').try_fold(top, |folder, name| {
            self.subfolder(folder, folder.entry(name)?)
        })
    }

    fn subfolder<'r>(&self, parent: &Folder, entry: &'r Entry) -> Result<&'r Folder, Miss> {
        if entry.kind == NameKind::Other {
            return Err(Miss::Absent);
        }
        let listed = entry
            .folder
            .get_or_init(|| Box::new(self.locate(parent, entry).and_then(|path| self.list(path))));
        listed.as_ref().as_ref().map_err(Miss::clone)
    }

    fn locate(&self, folder: &Folder, entry: &Entry) -> Result<PathBuf, Miss> {
        let on_disk = folder.on_disk.join(&*entry.name);
        if entry.kind != NameKind::Link {
            return Ok(on_disk);
        }
        self.confined
            .follow(&on_disk)
            .map_err(unreadable)?
            .ok_or(Miss::Outside)
    }

    fn list(&self, on_disk: PathBuf) -> Result<Folder, Miss> {
        let entry = |(name, kind): (String, NameKind)| Entry {
            name: name.into(),
            kind,
            is_referred: AtomicBool::default(),
            folder: SharedCell::new(),
        };
        let names = self
            .confined
            .volume()
            .names_in(&on_disk)
            .map_err(unreadable)?;
        let mut entries: Vec<Entry> = names.into_iter().map(entry).collect();
        entries.sort_unstable_by(|one, other| one.name.cmp(&other.name));
        Ok(Folder { on_disk, entries })
    }
}

impl Folder {
    fn entry(&self, name: &str) -> Result<&Entry, Miss> {
        let found = self
            .entries
            .binary_search_by(|entry| (*entry.name).cmp(name));
        found
            .map(|index| &self.entries[index])
            .map_err(|_| Miss::Absent)
    }
}

fn unreadable(error: io::Error) -> Miss {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Miss::Absent,
        _ => Miss::Unreadable(error.into()),
    }
}
