//! What a column holds: how many values, and the least and the greatest.

use std::cmp::Ordering;

use super::value;
use crate::base::text::order_of_bytes;
use crate::read::siard::data::{TypeBounds, shown};
use crate::read::siard::model::{Column, Scalar};
use crate::read::siard::values::Decimal;
use crate::read::xml::Builder;

/// What a value is ordered by. All values of one column have the same kind, or `Nothing`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Measure<'a> {
    Nothing,
    /// In characters or bytes.
    Length(u64),
    Integer(i64),
    Decimal(Decimal<'a>),
    Float(f64),
    Instant(i64, &'a [u8]),
}

impl Measure<'_> {
    #[inline(always)]
    fn compare(&self, other: &Measure<'_>) -> Ordering {
        match (self, other) {
            (Measure::Integer(one), Measure::Integer(other)) => one.cmp(other),
            (Measure::Decimal(one), Measure::Decimal(other)) => one.compare(*other),
            (Measure::Float(one), Measure::Float(other)) => one.total_cmp(other),
            (Measure::Instant(one, fraction), Measure::Instant(other, its)) => {
                one.cmp(other).then_with(|| order_of_bytes(fraction, its))
            }
            _ => Ordering::Equal,
        }
    }
}

/// The least and the greatest value, each with its text.
#[derive(Clone, Copy, Default)]
pub(super) struct Extremes<'a>(Option<[(Measure<'a>, &'a str); 2]>);

impl<'a> Extremes<'a> {
    #[inline(always)]
    fn add(&mut self, measure: Measure<'a>, text: &'a str) {
        let [least, greatest] = self.0.get_or_insert([(measure, text); 2]);
        // Of equal values the same text wins, in whatever order they come.
        let order = |known: &(Measure<'_>, &str)| {
            let by_text = || order_of_bytes(text.as_bytes(), known.1.as_bytes());
            measure.compare(&known.0).then_with(by_text)
        };
        if order(greatest).is_gt() {
            *greatest = (measure, text);
        } else if order(least).is_lt() {
            *least = (measure, text);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    /// Cells that are not NULL.
    pub values: u64,
    /// Those whose value is in a file.
    pub files: u64,
    lengths: Option<(u64, u64)>,
}

impl Counts {
    #[inline]
    fn add_lengths(&mut self, shortest: u64, longest: u64) {
        let (least, greatest) = self.lengths.unwrap_or((shortest, longest));
        self.lengths = Some((least.min(shortest), greatest.max(longest)));
    }
}

/// Of one batch, whose text it borrows.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally<'a> {
    pub counts: Counts,
    extremes: Extremes<'a>,
}

impl<'a> Tally<'a> {
    #[inline(always)]
    pub fn add(&mut self, measure: Measure<'a>, text: &'a str) {
        match measure {
            Measure::Nothing => {}
            Measure::Length(length) => self.counts.add_lengths(length, length),
            _ => self.extremes.add(measure, text),
        }
    }
}

/// Of a whole column.
#[derive(Clone, Default)]
pub(super) struct Statistics {
    counts: Counts,
    extremes: Option<[Box<str>; 2]>,
}

impl Statistics {
    pub fn merge(&mut self, tally: Tally<'_>, scalar: Option<Scalar>) {
        self.counts.values += tally.counts.values;
        self.counts.files += tally.counts.files;
        tally
            .counts
            .lengths
            .into_iter()
            .for_each(|(shortest, longest)| self.counts.add_lengths(shortest, longest));
        let mut extremes = tally.extremes;
        for text in self.extremes.iter().flatten() {
            let measure = scalar.and_then(|scalar| {
                value::check(&scalar, text, false, &TypeBounds::default(), &mut |_, _| ())
            });
            measure
                .into_iter()
                .for_each(|measure| extremes.add(measure, text));
        }
        self.extremes = extremes.0.map(|both| both.map(|(_, text)| text.into()));
    }

    pub fn write(&self, column: &Column, rows: u64, tree: &mut Builder) {
        let Counts {
            values,
            files,
            lengths,
        } = self.counts;
        tree.attribute("name", &column.name);
        tree.attribute("type", &column.type_name);
        tree.attribute("nullable", column.is_nullable);
        tree.attribute("values", values);
        tree.attribute("nulls", rows.saturating_sub(values));
        tree.attribute("files", files);
        if let Some((shortest, longest)) = lengths {
            tree.attribute("min-length", shortest);
            tree.attribute("max-length", longest);
        }
        if let Some([least, greatest]) = &self.extremes {
            tree.attribute("min", shown(least.trim_ascii()));
            tree.attribute("max", shown(greatest.trim_ascii()));
        }
    }
}
