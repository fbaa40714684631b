//! A few of a column's external LOBs that stand for them all, so that a rule on their paths takes
//! the same time for any number.
//!
//! All LOBs lie below a folder if the first and the last by path do. Among paths that differ only
//! in their numbers, each number keeps to a range if its least and its greatest do, and the same
//! goes for its distance from the row.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::facts::MOST_VARIANTS;
use crate::base::digits::split_digits;
use crate::base::location::Location;
use crate::read::siard::data::write_place;
use crate::read::siard::model::Table;
use crate::read::siard::scan::Place;
use crate::read::xml::Builder;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sample {
    pub place: Place,
    /// Such as `u2/a1`, or empty for a whole cell.
    pub part: String,
    pub location: Location,
}

/// The samples with the least and the greatest value. Of equals the first row is kept, whatever
/// the order of arrival.
struct Extremes<T> {
    least: (T, Arc<Sample>),
    greatest: (T, Arc<Sample>),
}

impl<T: Ord + Clone> Extremes<T> {
    fn new(value: &T, sample: &Arc<Sample>) -> Self {
        Self {
            least: (value.clone(), sample.clone()),
            greatest: (value.clone(), sample.clone()),
        }
    }

    fn add(&mut self, value: &T, sample: &Arc<Sample>) {
        let is_earlier = |kept: &(T, Arc<Sample>)| *value == kept.0 && *sample < kept.1;
        if *value < self.least.0 || is_earlier(&self.least) {
            self.least = (value.clone(), sample.clone());
        }
        if *value > self.greatest.0 || is_earlier(&self.greatest) {
            self.greatest = (value.clone(), sample.clone());
        }
    }

    fn samples(&self) -> [&Sample; 2] {
        [&self.least.1, &self.greatest.1]
    }
}

#[derive(Default)]
pub(super) struct Samples {
    by_location: Option<Extremes<Location>>,
    /// For each of the layouts that sort first, two for each of its numbers.
    by_number: BTreeMap<String, Vec<Extremes<i128>>>,
}

impl Samples {
    /// `layout` is `path` without its numbers.
    pub fn add(&mut self, layout: &str, path: &str, sample: &Arc<Sample>) {
        self.by_location
            .get_or_insert_with(|| Extremes::new(&sample.location, sample))
            .add(&sample.location, sample);
        let row = i128::from(sample.place.row);
        // The row itself comes first, so that a layout without numbers has a sample too.
        let values =
            std::iter::once(row).chain(numbers_in(path).flat_map(|number| [number, number - row]));
        if let Some(kept) = self.by_number.get_mut(layout) {
            for (extremes, value) in kept.iter_mut().zip(values) {
                extremes.add(&value, sample);
            }
            return;
        }
        let extremes = values.map(|value| Extremes::new(&value, sample)).collect();
        self.by_number.insert(layout.to_owned(), extremes);
        if self.by_number.len() > MOST_VARIANTS {
            self.by_number.pop_last();
        }
    }

    fn kept(&self) -> BTreeSet<&Sample> {
        let by_location = self.by_location.iter().flat_map(Extremes::samples);
        let by_number = self.by_number.values().flatten();
        by_location
            .chain(by_number.flat_map(Extremes::samples))
            .collect()
    }

    pub fn write(&self, table: &Table, tree: &mut Builder) {
        for sample in self.kept() {
            tree.open("sample");
            write_place(table, sample.place, tree);
            tree.attribute("location", &sample.location);
            if !sample.part.is_empty() {
                tree.attribute("part", &sample.part);
            }
            tree.close();
        }
    }
}

fn numbers_in(path: &str) -> impl Iterator<Item = i128> {
    let mut rest = path.as_bytes();
    std::iter::from_fn(move || {
        let start = rest.iter().position(u8::is_ascii_digit)?;
        let (digits, after) = split_digits(&rest[start..]);
        rest = after;
        Some(digits.iter().fold(0, |number: i128, digit| {
            number
                .saturating_mul(10)
                .saturating_add((digit - b'0').into())
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows_kept(rows: impl Iterator<Item = u64>, path_of: impl Fn(u64) -> String) -> Vec<u64> {
        let mut samples = Samples::default();
        for row in rows {
            let path = path_of(row);
            let sample = Sample {
                place: Place { row, line: row },
                part: String::new(),
                location: Location::from(path.as_str()),
            };
            let layout = path.replace(|character: char| character.is_ascii_digit(), "");
            samples.add(&layout, &path, &Arc::new(sample));
        }
        let kept = samples.kept();
        kept.iter().map(|sample| sample.place.row).collect()
    }

    #[test]
    fn every_kind_of_outlier_is_kept_in_any_order() {
        let path_of = |row| match row {
            200 => "lobs/c3/r201".to_owned(),
            300 => "lobs/c4/r300".to_owned(),
            400 => "lobs/c3/r399".to_owned(),
            500 => "lobs/c3/photo".to_owned(),
            _ => format!("lobs/c3/r{row}"),
        };
        let expected = [1, 200, 300, 400, 500, 999];
        assert_eq!(rows_kept(1..1000, path_of), expected);
        assert_eq!(rows_kept((1..1000).rev(), path_of), expected);
    }

    #[test]
    fn a_lob_in_another_folder_is_kept_among_too_many_layouts() {
        let path_of = |row| match row {
            150 => "other/x".to_owned(),
            _ => format!("lobs/{}", "x".repeat(row as usize)),
        };
        let kept = rows_kept(1..300, path_of);
        assert_eq!(kept.len(), MOST_VARIANTS + 1);
        assert_eq!(kept.last(), Some(&150));
    }
}
