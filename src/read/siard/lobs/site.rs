//! The folders in which the LOBs of one column or field are looked for. docs/siard.md lists the
//! forms.

use super::space::Space;
use super::uri::{self, push_new, tails};
use crate::base::paths::{PlainPath, below};

/// What metadata.xml says of the place, as written.
pub(super) struct Declared<'m> {
    /// The `lobFolder` of the database.
    pub database: Option<&'m str>,
    /// That of the column, then those of the fields on the way down.
    pub nested: Vec<&'m str>,
    /// Such as `content/schema0/table0`.
    pub table: &'m str,
    /// The column's or field's `folder`, which versions before 2.1 have.
    pub legacy: Option<&'m str>,
}

/// Where the LOBs of one column or field may be.
#[derive(Debug)]
pub(crate) struct Site {
    /// The folders that a cell's path may be relative to, likeliest first.
    pub(super) bases: Vec<PlainPath>,
    /// The folders that are declared for the database's LOBs.
    pub(super) homes: Vec<PlainPath>,
    /// The one of `bases` that is tried although the column's `lobFolder` leads elsewhere.
    fallback: Option<PlainPath>,
}

impl Site {
    pub(super) fn new(declared: &Declared<'_>, space: &Space<'_>) -> Self {
        let mut site = Self {
            bases: Vec::new(),
            homes: Vec::new(),
            fallback: None,
        };
        let uris = declared.database.iter().chain(&declared.nested);
        for choice in 0..uris.map(|uri| uri::spellings(uri).len()).max().unwrap_or(1) {
            let spelled = |uri: &str| {
                let mut spellings = uri::spellings(uri);
                spellings.swap_remove(choice.min(spellings.len() - 1))
            };
            let nested: Vec<PlainPath> = declared.nested.iter().map(|uri| spelled(uri)).collect();
            let database = declared.database.map(spelled);
            site.add(declared, database.as_ref(), &nested, space);
        }
        site
    }

    fn add(
        &mut self,
        declared: &Declared<'_>,
        database: Option<&PlainPath>,
        nested: &[PlainPath],
        space: &Space<'_>,
    ) {
        let inside = PlainPath::new(space.inside());
        let table = inside.join(declared.table);
        let legacy = declared
            .legacy
            .map(|folder| table.join(folder.trim_ascii()));
        let Some(innermost) = nested.last() else {
            self.extend([inside]);
            self.extend(legacy);
            if database.is_some() {
                self.add_declared(database, &PlainPath::default(), space);
            }
            self.extend([table]);
            return;
        };
        let chained = nested
            .iter()
            .fold(PlainPath::default(), |outer, inner| outer.join(inner));
        self.add_declared(database, &chained, space);
        if !self.bases.contains(&inside) {
            self.fallback = Some(inside.clone());
        }
        self.extend([inside, table.join(&chained)]);
        self.extend(legacy);
        // SIARD Suite does not chain the folders of fields.
        self.add_declared(database, innermost, space);
    }

    fn add_declared(
        &mut self,
        database: Option<&PlainPath>,
        column: &PlainPath,
        space: &Space<'_>,
    ) {
        let database = database.filter(|_| !column.is_absolute());
        let folder = database.map_or_else(|| column.clone(), |database| database.join(column));
        let home = database.unwrap_or(column);
        // The 2024 note starts from the folder of the SIARD file, and the specification from its root.
        for anchor in ["", space.inside()] {
            push_new(&mut self.bases, PlainPath::joined(anchor, &folder));
            push_new(&mut self.homes, PlainPath::joined(anchor, home));
        }
        let ends = match database {
            Some(database) => tails(database, 0)
                .iter()
                .map(|tail| PlainPath::joined(tail, column).into_string())
                .collect(),
            None => tails(column, 1),
        };
        self.extend(moved(&folder, &ends, space));
    }

    fn extend(&mut self, bases: impl IntoIterator<Item = PlainPath>) {
        for base in bases {
            push_new(&mut self.bases, base);
        }
    }

    /// Whether a cell's `file` leads to the path only if the `lobFolder`s are left out.
    pub(super) fn ignores_folders(&self, file: &str, found: &PlainPath) -> bool {
        // Most LOBs are where the first folder says.
        let is_in_first = || below(found, &self.bases[0]).is_some() && !self.bases[0].is_empty();
        let Some(fallback) = self.fallback.as_ref().filter(|_| !is_in_first()) else {
            return false;
        };
        let spellings = uri::spellings(file);
        let leads_there =
            |base: &&PlainPath| spellings.iter().any(|cell| base.join(cell) == *found);
        self.bases.iter().filter(leads_there).eq([fallback])
    }

    /// The paths that a cell's path may mean, likeliest first.
    pub(super) fn candidates<'c>(
        &'c self,
        cell: &'c PlainPath,
        space: &'c Space<'_>,
    ) -> impl Iterator<Item = PlainPath> {
        let bases = if cell.is_absolute() {
            &self.bases[..1]
        } else {
            &self.bases
        };
        let elsewhere = std::iter::once_with(move || {
            let mut paths = Vec::new();
            if cell.leaves() {
                paths = moved(cell, &tails(cell, 2), space);
            }
            if cell.is_absolute() {
                paths.push(PlainPath::joined(
                    space.inside(),
                    cell.trim_start_matches('/'),
                ));
            }
            paths
        });
        bases
            .iter()
            .map(move |base| base.join(cell))
            .chain(elsewhere.flatten())
    }
}

/// LOBs that have moved from `path` keep one of its `ends`. They may now lie in the folder that the
/// user has named or, if the path is absolute, beside the SIARD file.
fn moved(path: &PlainPath, ends: &[String], space: &Space<'_>) -> Vec<PlainPath> {
    let beside = path.is_absolute().then_some("");
    let mut paths = Vec::new();
    for anchor in beside.into_iter().chain(space.lob_root()) {
        paths.extend(ends.iter().map(|end| PlainPath::joined(anchor, end)));
    }
    paths
}
