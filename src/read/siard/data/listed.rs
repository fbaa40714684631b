//! Faults of one kind: all are counted, and those of the first rows are kept, in whatever order
//! they come.

use std::collections::BTreeMap;

use crate::base::text::shortened;
use crate::read::siard::model::Table;
use crate::read::siard::scan::Place;
use crate::read::xml::Builder;

/// Characters of a value that a fact shows.
const SHOWN_LENGTH: usize = 80;

#[derive(Debug)]
pub(crate) struct Listed<T> {
    limit: usize,
    count: u64,
    /// By row, and within a row by arrival.
    kept: BTreeMap<(u64, u64), (u64, T)>,
}

impl<T> Listed<T> {
    /// Keeps at least one, which carries the count.
    pub fn new(limit: usize) -> Self {
        Self {
            limit: limit.max(1),
            count: 0,
            kept: BTreeMap::new(),
        }
    }

    /// `describe` gives the line and the details, and is only called for a fault that is kept.
    pub fn add(&mut self, row: u64, describe: impl FnOnce() -> (u64, T)) {
        self.count += 1;
        if self.kept.len() == self.limit {
            match self.kept.last_entry() {
                Some(last) if last.key().0 > row => drop(last.remove()),
                _ => return,
            }
        }
        self.kept.insert((row, self.count), describe());
    }

    /// Counts faults that have no description.
    pub fn count_more(&mut self, count: u64) {
        self.count += count;
    }

    pub fn merge(&mut self, other: Self) {
        self.count += other.count - other.kept.len() as u64;
        for ((row, _), fault) in other.kept {
            self.add(row, || fault);
        }
    }

    /// Writes an element for each, with its place, and `omitted` on the last. `details` adds
    /// attributes, then children.
    pub fn write(
        &self,
        element: &str,
        table: &Table,
        tree: &mut Builder,
        mut details: impl FnMut(&T, &mut Builder),
    ) {
        let omitted = self.count - self.kept.len() as u64;
        for (index, ((row, _), (line, fault))) in self.kept.iter().enumerate() {
            tree.open(element);
            write_place(
                table,
                Place {
                    row: *row,
                    line: *line,
                },
                tree,
            );
            if omitted > 0 && index + 1 == self.kept.len() {
                tree.attribute("omitted", omitted);
            }
            details(fault, tree);
            tree.close();
        }
    }
}

/// A row or line of 0 is not known, and is left out.
pub(crate) fn write_place(table: &Table, place: Place, tree: &mut Builder) {
    tree.attribute("path", &table.xml_path);
    for (name, number) in [("row", place.row), ("line", place.line)] {
        if number > 0 {
            tree.attribute(name, number);
        }
    }
}

/// A value, cut to a length that suits a message.
pub(crate) fn shown(value: &str) -> String {
    shortened(value, SHOWN_LENGTH)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::siard::fixture::facts;

    #[test]
    fn the_first_rows_are_kept_in_any_order_and_all_are_counted() {
        let [mut all, mut other] = [(); 2].map(|()| Listed::new(2));
        [9, 4, 7]
            .into_iter()
            .for_each(|row| all.add(row, || (row + 1, "a")));
        [8, 2, 6]
            .into_iter()
            .for_each(|row| other.add(row, || (0, "b")));
        all.merge(other);
        let mut tree = Builder::new("");
        let table = Table {
            xml_path: "t".to_owned(),
            ..Table::default()
        };
        all.write("fault", &table, &mut tree, |value, tree| {
            tree.attribute("value", value)
        });
        assert_eq!(
            facts(&tree.finish()),
            [
                "fault path=t row=2 value=b",
                "fault path=t row=4 line=5 omitted=4 value=a"
            ]
        );
    }
}
