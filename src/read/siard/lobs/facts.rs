//! What is found about the LOBs of one column, and its form in the `siard-data` document.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::samples::Samples;
use super::tally::Tally;
use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::read::siard::data::{Listed, shown};
use crate::read::siard::model::Table;
use crate::read::siard::scan::Place;
use crate::read::xml::Builder;

/// How many layouts, and how many names of algorithms, are told for a column.
pub(super) const MOST_VARIANTS: usize = 100;

/// The kind of fault of a digest whose algorithm arkrule does not have.
pub(super) const UNVERIFIED: &str = "unverified";

pub(super) struct LobFault {
    pub kind: &'static str,
    /// Whether a producer that does this does it in every row, so that one row tells it all.
    pub is_habit: bool,
    pub attributes: Vec<(&'static str, String)>,
    /// Each path, and whether it lies where nothing may be read.
    pub tried: Vec<(Location, bool)>,
}

impl LobFault {
    pub fn new(kind: &'static str) -> Self {
        Self {
            kind,
            is_habit: false,
            attributes: Vec::new(),
            tried: Vec::new(),
        }
    }

    pub fn habit(kind: &'static str) -> Self {
        Self {
            is_habit: true,
            ..Self::new(kind)
        }
    }

    pub fn with(mut self, name: &'static str, value: impl Display) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    /// For what a cell holds, which may have any length.
    pub fn with_value(self, name: &'static str, value: &str) -> Self {
        self.with(name, shown(value))
    }

    /// Adds to the open element.
    pub fn write(&self, tree: &mut Builder) {
        tree.attribute("fault", self.kind);
        for (name, value) in &self.attributes {
            tree.attribute(name, value);
        }
        for (location, is_outside) in &self.tried {
            tree.open("tried");
            tree.attribute("location", location);
            if *is_outside {
                tree.attribute("outside", true);
            }
            tree.close();
        }
    }
}

/// The first row of each variant of something. Those that sort first are kept, whatever the order
/// of the rows.
#[derive(Default)]
pub(super) struct Variants {
    firsts: BTreeMap<String, (Place, String)>,
    /// Whether there are more than are kept.
    is_cut: bool,
}

impl Variants {
    pub fn add(&mut self, variant: &str, place: Place, example: &str) {
        match self.firsts.get_mut(variant) {
            Some(first) if (first.0, first.1.as_str()) <= (place, example) => {}
            Some(first) => *first = (place, example.to_owned()),
            None => {
                self.firsts
                    .insert(variant.to_owned(), (place, example.to_owned()));
            }
        }
        if self.firsts.len() > MOST_VARIANTS {
            self.firsts.pop_last();
            self.is_cut = true;
        }
    }

    fn write(&self, [element, attribute]: [&str; 2], table: &Table, tree: &mut Builder) {
        let mut firsts: Vec<_> = self.firsts.values().collect();
        firsts.sort();
        for (position, (place, example)) in (1..).zip(&firsts) {
            tree.open(element);
            tree.attribute("path", &table.xml_path);
            tree.attribute("row", place.row);
            tree.attribute("line", place.line);
            tree.attribute(attribute, example);
            if self.is_cut && position == firsts.len() {
                tree.attribute("cut", true);
            }
            tree.close();
        }
    }
}

#[derive(Default)]
pub(super) struct ColumnFacts {
    pub cells: u64,
    /// How many files were found in the SIARD file and outside it, and how many of those are split.
    pub internal: u64,
    pub external: u64,
    pub split: u64,
    pub bytes: u64,
    /// The paths of external files that differ in more than their numbers.
    pub layouts: Variants,
    pub samples: Samples,
    pub digest_types: Variants,
    /// It also counts the LOBs that stand in their cells.
    pub tally: Tally,
    faults: BTreeMap<&'static str, Listed<LobFault>>,
}

impl ColumnFacts {
    pub fn add(&mut self, fault: LobFault, place: Place, max_listed: usize) {
        let listed = self.faults.entry(fault.kind);
        let listed =
            listed.or_insert_with(|| Listed::new(if fault.is_habit { 1 } else { max_listed }));
        listed.add(place.row, || (place.line, fault));
    }

    /// `archive` is the folder that the table's path starts from.
    pub fn write(&self, archive: &Location, table: &Table, tree: &mut Builder) {
        if self.cells == 0 {
            return;
        }
        tree.open("lobs");
        tree.attribute("cells", self.cells);
        tree.attribute("internal", self.internal);
        tree.attribute("external", self.external);
        tree.attribute("split", self.split);
        tree.attribute("bytes", self.bytes);
        self.layouts.write(["layout", "location"], table, tree);
        self.samples.write(table, tree);
        self.digest_types
            .write(["digest-type", "algorithm"], table, tree);
        for listed in self.faults.values() {
            listed.write("lob", table, tree, LobFault::write);
        }
        if self.faults.contains_key(UNVERIFIED) {
            let cause =
                Cause::lacking("a LOB's digest is of an algorithm that arkrule does not have");
            tree.lack(Unreadable::new(archive.join(&table.xml_path), cause));
        }
        tree.close();
    }
}

/// Opens an element that stands for a file outside the SIARD file, or for a line of one.
pub(super) fn open_side_file(
    element: &str,
    location: &Location,
    error: Option<&Cause>,
    tree: &mut Builder,
) {
    tree.open(element);
    tree.attribute("path", location);
    tree.attribute("beside", true);
    tree.locate(location.clone());
    if let Some(error) = error {
        tree.attribute("error", error);
    }
}

/// The lines that are not blank, with their numbers.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    (1..)
        .zip(crate::base::text::lines(text))
        .filter(|(_, line)| !line.trim_ascii().is_empty())
}
