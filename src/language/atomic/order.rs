//! Equality and order of two values, as `eq` and `lt` have them.

use std::cmp::Ordering;

use super::{Atomic, AtomicType, ValueError};
use crate::language::syntax::Comparison;

impl Atomic<'_> {
    pub fn compares(&self, comparison: Comparison, other: &Self) -> Result<bool, ValueError> {
        match comparison {
            Comparison::Equal => self.equals(other),
            Comparison::NotEqual => self.equals(other).map(|is_equal| !is_equal),
            _ => self.order(other).map(|order| comparison.allows(order)),
        }
    }

    pub fn equals(&self, other: &Self) -> Result<bool, ValueError> {
        self.equality(other)
            .ok_or_else(|| ValueError::Incomparable(self.with(other)))
    }

    /// Nothing if their types cannot be compared.
    pub fn equality(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            (Self::Date(one), Self::Date(two)) if one.ty == two.ty => {
                Some(one.instant() == two.instant())
            }
            (Self::Duration(one), Self::Duration(two)) => {
                Some(one.months == two.months && one.seconds == two.seconds)
            }
            (Self::Binary(one, ty), Self::Binary(two, _)) if *ty == other.ty() => Some(one == two),
            (Self::QName(one), Self::QName(two)) => {
                Some(one.namespace == two.namespace && one.local == two.local)
            }
            _ => Some(self.ordering(other)? == Some(Ordering::Equal)),
        }
    }

    /// NaN has no place in the order.
    pub fn order(&self, other: &Self) -> Result<Option<Ordering>, ValueError> {
        self.ordering(other)
            .ok_or_else(|| match self.equality(other) {
                Some(_) => ValueError::Unordered(self.with(other)),
                None => ValueError::Incomparable(self.with(other)),
            })
    }

    /// The outer `None` is for types that have no order.
    fn ordering(&self, other: &Self) -> Option<Option<Ordering>> {
        use AtomicType::{Date, DateTime, Duration, Time};
        let order = match (self, other) {
            (Self::Text(one, _), Self::Text(two, _)) => one.cmp(two),
            (Self::Boolean(one), Self::Boolean(two)) => one.cmp(two),
            (Self::Decimal(one, _), Self::Decimal(two, _)) => one.cmp(two),
            (Self::Float(_) | Self::Decimal(..), Self::Float(_) | Self::Decimal(..)) => {
                return Some((self.number() as f32).partial_cmp(&(other.number() as f32)));
            }
            _ if self.is_numeric() && other.is_numeric() => {
                return Some(self.number().partial_cmp(&other.number()));
            }
            (Self::Date(one), Self::Date(two))
                if one.ty == two.ty && matches!(one.ty, DateTime | Date | Time) =>
            {
                one.instant().cmp(&two.instant())
            }
            (Self::Duration(one), Self::Duration(two))
                if one.ty == two.ty && one.ty != Duration =>
            {
                (one.months, one.seconds).cmp(&(two.months, two.seconds))
            }
            _ => return None,
        };
        Some(Some(order))
    }

    /// Both values, for a message.
    pub(super) fn with(&self, other: &Self) -> Box<[Box<str>; 2]> {
        Box::new([self.described(), other.described()])
    }
}
