//! What is found about the LOBs of one column, and its form in the `siard-data` document.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::read::siard::data::{Listed, shown};
use crate::read::siard::model::Table;
use crate::read::siard::scan::Place;
use crate::read::xml::Builder;

/// How many layouts, and how many names of algorithms, are told for a column.
const MOST_VARIANTS: usize = 100;

pub(super) struct Fault {
    pub kind: &'static str,
    /// Whether a producer that does this does it in every row, so that one row tells it all.
    pub is_habit: bool,
    pub attributes: Vec<(&'static str, String)>,
    /// Each path, and whether it lies where nothing may be read.
    pub tried: Vec<(String, bool)>,
}

impl Fault {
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
        self.attributes
            .iter()
            .for_each(|(name, value)| tree.attribute(name, value));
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
pub(super) struct Variants(BTreeMap<String, (Place, String)>);

impl Variants {
    pub fn add(&mut self, variant: &str, place: Place, example: &str) {
        match self.0.get_mut(variant) {
            Some(first) if (first.0, first.1.as_str()) <= (place, example) => {}
            Some(first) => *first = (place, example.to_owned()),
            None => drop(
                self.0
                    .insert(variant.to_owned(), (place, example.to_owned())),
            ),
        }
        if self.0.len() > MOST_VARIANTS {
            self.0.pop_last();
        }
    }

    fn write(&self, [element, attribute]: [&str; 2], table: &Table, tree: &mut Builder) {
        let mut firsts: Vec<_> = self.0.values().collect();
        firsts.sort();
        for (place, example) in firsts {
            tree.open(element);
            tree.attribute("path", &table.xml_path);
            tree.attribute("row", place.row);
            tree.attribute("line", place.line);
            tree.attribute(attribute, example);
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
    pub digest_types: Variants,
    faults: BTreeMap<&'static str, Listed<Fault>>,
}

impl ColumnFacts {
    pub fn add(&mut self, fault: Fault, place: Place, max_listed: usize) {
        let listed = self.faults.entry(fault.kind);
        let listed =
            listed.or_insert_with(|| Listed::new(if fault.is_habit { 1 } else { max_listed }));
        listed.add(place.row, || (place.line, fault));
    }

    pub fn write(&self, table: &Table, tree: &mut Builder) {
        if self.cells == 0 {
            return;
        }
        tree.open("lobs");
        let Self {
            cells,
            internal,
            external,
            split,
            bytes,
            ..
        } = self;
        for (name, count) in ["cells", "internal", "external", "split", "bytes"]
            .into_iter()
            .zip([cells, internal, external, split, bytes])
        {
            tree.attribute(name, count);
        }
        self.layouts.write(["layout", "location"], table, tree);
        self.digest_types
            .write(["digest-type", "algorithm"], table, tree);
        self.faults
            .values()
            .for_each(|listed| listed.write("lob", table, tree, Fault::write));
        tree.close();
    }
}

/// Opens an element that stands for a file outside the SIARD file, or for a line of one.
pub(super) fn open_side_file(element: &str, path: &str, error: Option<&str>, tree: &mut Builder) {
    tree.open(element);
    tree.attribute("path", path);
    tree.attribute("beside", true);
    tree.locate(path.into());
    error
        .into_iter()
        .for_each(|error| tree.attribute("error", error));
}

/// The lines that are not blank, with their numbers.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    (1..)
        .zip(crate::base::text::lines(text))
        .filter(|(_, line)| !line.trim_ascii().is_empty())
}
