//! Finds the file that a cell names.

use std::io;
use std::path::Path;

use elsa::sync::FrozenMap;
use smallvec::{SmallVec, smallvec};

use super::mapping::Mapping;
use super::measure::{Measure, Measures, Wanted, read_through};
use super::site::{Declared, Site};
use super::space::Space;
use super::stored::{Miss, Stored};
use super::{parts, uri};
use crate::base::cause::Cause;
use crate::base::paths::PlainPath;
use crate::read::siard::SiardFile;
use crate::read::siard::model::{Database, Field, Table};

/// The LOB files of one SIARD file. Any thread may use it.
pub(crate) struct Lobs<'s> {
    pub siard: &'s SiardFile<'s>,
    pub database: &'s Database,
    pub(super) space: Space<'s>,
    pub(super) mapping: Mapping,
    /// By the address of the column's or field's description.
    sites: FrozenMap<usize, Box<Site>>,
    pub(super) measures: Measures,
}

/// A LOB that was found.
pub(super) struct Located<'l> {
    /// The plain path that it has or, if it is split or zipped, would have.
    pub path: PlainPath,
    /// The file, or its parts in order.
    pub files: SmallVec<[Stored<'l>; 1]>,
    pub is_split: bool,
    pub missing_part: Option<PlainPath>,
}

/// The paths that were tried, and why each gave no file.
pub(super) type Tried = Vec<(PlainPath, Miss)>;

impl<'s> Lobs<'s> {
    pub fn new(siard: &'s SiardFile<'s>, database: &'s Database, lob_root: Option<&Path>) -> Self {
        let space = Space::new(siard, lob_root);
        let mapping = Mapping::read(&space);
        Self {
            siard,
            database,
            space,
            mapping,
            sites: FrozenMap::new(),
            measures: Measures::default(),
        }
    }

    /// `parts` are the positions on the way from the cell down to the LOB, if it is in an array or
    /// structure.
    pub fn site(&self, table: &Table, column: usize, parts: &[usize]) -> &Site {
        let mut fields: SmallVec<[&Field; 4]> = smallvec![&table.columns[column].field];
        for part in parts {
            let Some(field) = fields[fields.len() - 1].fields.get(*part) else {
                break;
            };
            fields.push(field);
        }
        let key = std::ptr::from_ref(fields[fields.len() - 1]).addr();
        self.sites.get(&key).unwrap_or_else(|| {
            let declared = Declared {
                database: self.database.lob_folder.as_deref(),
                nested: fields
                    .iter()
                    .filter_map(|field| field.lob_folder.as_deref())
                    .collect(),
                table: &table.folder,
                legacy: fields
                    .iter()
                    .rev()
                    .find_map(|field| field.folder.as_deref()),
            };
            self.sites
                .insert(key, Box::new(Site::new(&declared, &self.space)))
        })
    }

    /// Hands over the content of the LOB that a cell's `file` names, piece by piece, or says why
    /// there is none.
    pub fn read(&self, site: &Site, file: &str, take: impl FnMut(&[u8])) -> Result<(), Cause> {
        self.with_files(site, file, |files| read_through(files, take).map(drop))
    }

    pub(super) fn with_files<T>(
        &self,
        site: &Site,
        file: &str,
        read: impl FnOnce(&[Stored<'_>]) -> io::Result<T>,
    ) -> Result<T, Cause> {
        let missing = || Cause::defect(format!("the LOB file `{file}` is missing"));
        let unreadable =
            |cause: Cause| cause.within(format!("the LOB file `{file}` cannot be read"));
        match self.locate(site, file) {
            Ok(lob) if lob.missing_part.is_some() => Err(missing()),
            Ok(lob) => read(&lob.files)
                .map_err(Cause::from)
                .inspect_err(|cause| self.space.note(&lob.path, cause))
                .map_err(unreadable),
            Err(tried) => match first_unreadable(&tried) {
                Some((_, cause)) => Err(unreadable(cause.clone())),
                None => Err(missing()),
            },
        }
    }

    pub(super) fn measure(&self, lob: &Located<'_>, wanted: Wanted<'_>) -> Result<Measure, Cause> {
        self.measures
            .of(lob, wanted)
            .inspect_err(|cause| self.space.note(&lob.path, cause))
    }

    /// `file` is the cell's attribute, as written.
    pub(super) fn locate(&self, site: &Site, file: &str) -> Result<Located<'_>, Tried> {
        let spellings = uri::spellings(file);
        self.first_of(
            spellings
                .iter()
                .flat_map(|cell| site.candidates(cell, &self.space)),
        )
    }

    /// A plain file at any of the paths comes before one that is zipped or split.
    pub(super) fn first_of(
        &self,
        paths: impl Iterator<Item = PlainPath>,
    ) -> Result<Located<'_>, Tried> {
        let with_targets = |path: PlainPath| {
            let targets = self.mapping.targets(&path);
            std::iter::once(path).chain(targets.into_iter().flatten())
        };
        let mut tried = Tried::new();
        for path in paths.flat_map(with_targets) {
            match self.space.file(&path) {
                Ok(file) => return Ok(self.starting_with(file, path)),
                Err(_) if tried.iter().any(|(other, _)| *other == path) => {}
                Err(miss) => tried.push((path, miss)),
            }
        }
        for (path, miss) in tried.iter_mut().filter(|(_, miss)| *miss == Miss::Absent) {
            match self.space.zipped_file(path) {
                Ok(file) => return Ok(self.starting_with(file, path.clone())),
                Err(why) => *miss = why,
            }
        }
        if let Some(lob) = tried.iter().find_map(|(path, _)| self.split(path)) {
            return Ok(lob);
        }
        for (path, miss) in tried.iter_mut().filter(|(_, miss)| *miss == Miss::Absent) {
            if let Some(cause) = self.space.doubt_of_absence(path) {
                *miss = Miss::Unreadable(cause);
            }
        }
        Err(tried)
    }

    /// A cell may name the first part in place of the whole.
    fn starting_with<'l>(&'l self, file: Stored<'l>, path: PlainPath) -> Located<'l> {
        let split = parts::whole_of_first(&path).and_then(|whole| self.split(whole));
        split.unwrap_or_else(|| Located::whole(file, path))
    }

    fn split(&self, path: &str) -> Option<Located<'_>> {
        let parts = parts::find(path, &|path| self.exactly(&PlainPath::new(path)))?;
        Some(Located {
            path: PlainPath::new(path),
            files: parts.files.into(),
            is_split: true,
            missing_part: parts.missing.as_deref().map(PlainPath::new),
        })
    }

    /// The one file with this path, be it zipped or mapped elsewhere.
    pub(super) fn exactly(&self, path: &PlainPath) -> Option<Stored<'_>> {
        let at = |path: &PlainPath| {
            self.space
                .file(path)
                .or_else(|_| self.space.zipped_file(path))
                .ok()
        };
        at(path).or_else(|| self.mapping.targets(path)?.iter().find_map(at))
    }
}

/// A file may be at this path, so the LOB cannot be called missing.
pub(super) fn first_unreadable(tried: &Tried) -> Option<(&PlainPath, &Cause)> {
    tried.iter().find_map(|(path, miss)| match miss {
        Miss::Unreadable(cause) => Some((path, cause)),
        Miss::Absent | Miss::Outside => None,
    })
}

impl<'l> Located<'l> {
    pub fn whole(file: Stored<'l>, path: PlainPath) -> Self {
        Self {
            path,
            files: smallvec![file],
            is_split: false,
            missing_part: None,
        }
    }

    pub fn size(&self) -> u64 {
        self.files
            .iter()
            .fold(0, |sum, file| sum.saturating_add(file.size))
    }
}
