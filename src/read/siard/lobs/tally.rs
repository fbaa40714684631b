//! Counts the LOBs of a column by what is neither right nor wrong in itself, such as their format.

use std::collections::BTreeMap;

use crate::read::siard::data::write_place;
use crate::read::siard::model::{Scalar, Table};
use crate::read::siard::scan::Place;
use crate::read::xml::Builder;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trait {
    Format {
        /// Empty if it is not known.
        media_type: &'static str,
        is_text: bool,
    },
    /// What a text's `length` counts, if that is not its characters.
    LengthUnit(&'static str),
}

impl Trait {
    pub fn format(media_type: &'static str, scalar: Option<Scalar>) -> Self {
        Self::Format {
            media_type,
            is_text: scalar.is_some_and(Scalar::is_text),
        }
    }
}

/// How many LOBs have each trait, and the row of the first.
#[derive(Default)]
pub(super) struct Tally(BTreeMap<Trait, (u64, Place)>);

impl Tally {
    pub fn add(&mut self, found: Trait, cells: u64, place: Place) {
        let (count, first) = self.0.entry(found).or_insert((0, place));
        *count += cells;
        *first = place.min(*first);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn merge(&mut self, other: Self) {
        for (found, (cells, first)) in other.0 {
            self.add(found, cells, first);
        }
    }

    pub fn write(&self, table: &Table, tree: &mut Builder) {
        for (found, (cells, first)) in &self.0 {
            let [element, attribute, value] = match *found {
                Trait::Format { media_type, .. } => ["format", "content-type", media_type],
                Trait::LengthUnit(unit) => ["length", "unit", unit],
            };
            tree.open(element);
            write_place(table, *first, tree);
            tree.attribute(attribute, value);
            tree.attribute("cells", cells);
            if let Trait::Format { is_text, .. } = found {
                tree.attribute("text", is_text);
            }
            tree.close();
        }
    }
}
