//! A ZIP archive inside a package, seen as a folder: a SIARD file, or a zipped segment of its LOBs.

use super::listing::{EntryKind, ListedEntry, Listing, tree_order};
use super::problem::{Problem, put_in_order};
use super::slice::Slice;
use super::store::Content;
use super::tree::{check_size, write_entries};
use super::zip::{Zip, ZipEntry};
use crate::base::limits::Limits;
use crate::base::paths::below;
use crate::read::xml::Builder;

/// Entries go by safe, plain paths, one for each. A link is a file that holds its target's name.
pub(crate) struct ZipFolder {
    zip: Zip,
    /// In the order of the tree.
    entries: Vec<ListedEntry>,
    problems: Vec<Problem>,
}

impl ZipFolder {
    pub fn open(slice: Slice, limits: &Limits) -> Result<Self, Problem> {
        let mut zip = Zip::open(slice, limits)?;
        let mut listing = Listing::new(limits);
        for problem in std::mem::take(&mut zip.inconsistencies) {
            listing.report(problem);
        }
        for (index, entry) in zip.entries().iter().enumerate() {
            let content = Content {
                index: index as u32,
                size: entry.size,
            };
            let kind = if entry.is_folder {
                EntryKind::Folder
            } else {
                EntryKind::File(content)
            };
            if listing.add(zip.name(entry), kind)?
                && let Some(problem) = zip.obstacle(entry)
            {
                listing.report(problem);
            }
        }
        listing.sort();
        check_size(&listing.entries, limits)?;
        let Listing {
            entries,
            mut problems,
            ..
        } = listing;
        put_in_order(&mut problems);
        Ok(Self {
            zip,
            entries,
            problems,
        })
    }

    /// Makes `folder` the root, and forgets the entries outside it.
    pub fn enter(&mut self, folder: &str) {
        self.entries
            .retain(|entry| below(&entry.path, folder).is_some());
        for entry in &mut self.entries {
            entry.path.drain(..=folder.len());
        }
        for problem in &mut self.problems {
            problem.enter(folder);
        }
    }

    pub fn zip(&self) -> &Zip {
        &self.zip
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The file with exactly this path, as its place in `Zip::entries`.
    pub fn index_of(&self, path: &str) -> Option<usize> {
        let found = self
            .entries
            .binary_search_by(|entry| tree_order(&entry.path, path))
            .ok()?;
        zip_index(&self.entries[found])
    }

    pub fn file(&self, path: &str) -> Option<&ZipEntry> {
        self.zip.entries().get(self.index_of(path)?)
    }

    /// Each file's path and place in `Zip::entries`, in the order of the tree.
    pub fn files(&self) -> impl Iterator<Item = (&str, usize)> {
        self.entries
            .iter()
            .filter_map(|entry| Some((entry.path.as_str(), zip_index(entry)?)))
    }

    /// Writes the entries as the `package` tree has them. `describe` may add attributes to each
    /// `<file>`.
    pub fn write_tree(
        &self,
        builder: &mut Builder,
        mut describe: impl FnMut(&mut Builder, &str, &ZipEntry),
    ) {
        let mut files = self.files();
        write_entries(builder, &self.entries, |builder, _, content| {
            if let Some((path, index)) = content.and_then(|_| files.next()) {
                describe(builder, path, &self.zip.entries()[index]);
            }
        });
    }
}

fn zip_index(entry: &ListedEntry) -> Option<usize> {
    if let EntryKind::File(content) = entry.kind {
        Some(content.index as usize)
    } else {
        None
    }
}
