//! The folders in which the LOBs of one column or field are looked for. docs/siard.md lists the
//! forms.

use super::space::Space;
use super::uri::{self, is_absolute, join, push_new, tails};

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
    pub(super) bases: Vec<String>,
    /// The folders that are declared for the database's LOBs.
    pub(super) homes: Vec<String>,
}

impl Site {
    pub(super) fn new(declared: &Declared<'_>, space: &Space<'_>) -> Self {
        let mut site = Self {
            bases: Vec::new(),
            homes: Vec::new(),
        };
        let uris = declared.database.iter().chain(&declared.nested);
        for choice in 0..uris.map(|uri| uri::spellings(uri).len()).max().unwrap_or(1) {
            let spelled = |uri: &str| {
                let mut spellings = uri::spellings(uri);
                spellings.swap_remove(choice.min(spellings.len() - 1))
            };
            let nested: Vec<String> = declared.nested.iter().map(|uri| spelled(uri)).collect();
            site.add(
                declared,
                declared.database.map(spelled).as_deref(),
                &nested,
                space,
            );
        }
        site
    }

    fn add(
        &mut self,
        declared: &Declared<'_>,
        database: Option<&str>,
        nested: &[String],
        space: &Space<'_>,
    ) {
        let (inside, table) = (space.inside(), join(space.inside(), declared.table));
        let legacy = declared
            .legacy
            .map(|folder| join(&table, folder.trim_ascii()));
        let Some(innermost) = nested.last() else {
            self.extend([inside.to_owned()].into_iter().chain(legacy));
            if database.is_some() {
                self.add_declared(database, "", space);
            }
            return self.extend([table]);
        };
        let chained = nested
            .iter()
            .fold(String::new(), |outer, inner| join(&outer, inner));
        self.add_declared(database, &chained, space);
        self.extend(
            [inside.to_owned(), join(&table, &chained)]
                .into_iter()
                .chain(legacy),
        );
        // SIARD Suite does not chain the folders of fields.
        self.add_declared(database, innermost, space);
    }

    fn add_declared(&mut self, database: Option<&str>, column: &str, space: &Space<'_>) {
        let database = database.filter(|_| !is_absolute(column));
        let folder = join(database.unwrap_or_default(), column);
        // From the folder of the SIARD file, as the 2024 note has it, or from its root, as the
        // specification does.
        for anchor in ["", space.inside()] {
            push_new(&mut self.bases, join(anchor, &folder));
            push_new(&mut self.homes, join(anchor, database.unwrap_or(column)));
        }
        // LOBs that have moved keep the end of their path.
        let ends = match database {
            Some(database) => tails(database, 0)
                .iter()
                .map(|tail| join(tail, column))
                .collect(),
            None => tails(column, 1),
        };
        let anchors = is_absolute(&folder)
            .then_some("")
            .into_iter()
            .chain(space.lob_root());
        self.extend(anchors.flat_map(|anchor| ends.iter().map(move |end| join(anchor, end))));
    }

    fn extend(&mut self, bases: impl IntoIterator<Item = String>) {
        bases
            .into_iter()
            .for_each(|base| push_new(&mut self.bases, base));
    }

    /// The paths that a cell's plain path may mean, likeliest first.
    pub(super) fn candidates<'c>(
        &'c self,
        cell: &'c str,
        space: &'c Space<'_>,
    ) -> impl Iterator<Item = String> {
        let bases = if is_absolute(cell) {
            &self.bases[..1]
        } else {
            &self.bases
        };
        let moved = std::iter::once_with(move || {
            let anchors = is_absolute(cell)
                .then_some("")
                .into_iter()
                .chain(space.lob_root());
            let ends = if uri::leaves(cell) {
                tails(cell, 2)
            } else {
                Vec::new()
            };
            let moved = anchors.flat_map(|anchor| ends.iter().map(move |end| join(anchor, end)));
            let entry =
                is_absolute(cell).then(|| join(space.inside(), cell.trim_start_matches('/')));
            moved.chain(entry).collect::<Vec<_>>()
        });
        bases
            .iter()
            .map(move |base| join(base, cell))
            .chain(moved.flatten())
    }
}
