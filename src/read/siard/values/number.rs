//! Numbers of any size, as XML Schema writes them.

use std::cmp::Ordering;

use crate::base::digits::{split_digits, without_trailing_zeros};

/// Digits that always fit an `i64`.
const SAFE_DIGITS: usize = 18;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal<'a> {
    /// Never set for zero.
    pub is_negative: bool,
    /// The digits before the point, without leading zeros.
    pub whole: &'a [u8],
    /// The digits after the point, without trailing zeros.
    pub fraction: &'a [u8],
    pub has_point: bool,
}

impl<'a> Decimal<'a> {
    #[inline(always)]
    pub fn parse(text: &'a str) -> Option<Self> {
        let (has_minus, unsigned) = match text.as_bytes() {
            [b'-', rest @ ..] => (true, rest),
            [b'+', rest @ ..] => (false, rest),
            all => (false, all),
        };
        let (mut whole, rest) = split_digits(unsigned);
        let fraction = match rest {
            [] => rest,
            [b'.', digits @ ..] if digits.iter().all(u8::is_ascii_digit) => digits,
            _ => return None,
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        while let [b'0', rest @ ..] = whole {
            whole = rest;
        }
        let fraction = without_trailing_zeros(fraction);
        let is_negative = has_minus && !(whole.is_empty() && fraction.is_empty());
        Some(Self {
            is_negative,
            whole,
            fraction,
            has_point: !rest.is_empty(),
        })
    }

    /// The value, if it is whole and fits.
    #[inline(always)]
    pub fn to_i64(self) -> Option<i64> {
        if !self.fraction.is_empty() || self.whole.len() > SAFE_DIGITS + 1 {
            return None;
        }
        let size = self
            .whole
            .iter()
            .fold(0_u64, |number, digit| number * 10 + u64::from(digit - b'0'));
        if self.is_negative {
            0_i64.checked_sub_unsigned(size)
        } else {
            i64::try_from(size).ok()
        }
    }

    #[inline]
    pub fn compare(self, other: Decimal<'_>) -> Ordering {
        // Digits are few, so a loop is faster than a call that compares memory.
        let digits = |one: &[u8], other: &[u8]| one.iter().cmp(other);
        let by_whole = self
            .whole
            .len()
            .cmp(&other.whole.len())
            .then_with(|| digits(self.whole, other.whole));
        let by_size = by_whole.then_with(|| digits(self.fraction, other.fraction));
        other
            .is_negative
            .cmp(&self.is_negative)
            .then(if self.is_negative {
                by_size.reverse()
            } else {
                by_size
            })
    }
}

/// A decimal with an optional exponent, `INF`, `-INF` or `NaN`.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    // Rust also reads `inf`, `infinity` and `nan` in any case, and they all end in a letter.
    let is_spelled_out = text.ends_with(|last: char| last.is_ascii_alphabetic());
    if is_spelled_out && !matches!(text, "INF" | "-INF" | "NaN") {
        None
    } else {
        text.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_ordered_by_value() {
        let ascending = [
            "-10",
            "-9.5",
            "-.05",
            "-0.0",
            "+.05",
            "0.5",
            "009.",
            "10",
            "100000000000000000000000000000",
        ];
        let numbers = ascending.map(|text| Decimal::parse(text).unwrap());
        assert!(
            numbers
                .windows(2)
                .all(|pair| pair[0].compare(pair[1]).is_lt() && pair[1].compare(pair[0]).is_gt())
        );
        for text in ["", ".", "-", "1e3", "1.2.3", "1,5", "- 1", "١"] {
            assert!(Decimal::parse(text).is_none(), "{text}");
        }
    }

    #[test]
    fn integers_reach_the_ends_of_64_bits() {
        let value = |text| Decimal::parse(text).unwrap().to_i64();
        assert_eq!(
            [
                value("-9223372036854775808"),
                value("9223372036854775807.0")
            ],
            [Some(i64::MIN), Some(i64::MAX)]
        );
        assert_eq!(
            [
                value("9223372036854775808"),
                value("99999999999999999999"),
                value("1.5")
            ],
            [None; 3]
        );
    }

    #[test]
    fn floats_are_spelled_as_in_xml_schema() {
        assert_eq!(
            ["1E3", "-.5e-1", "-INF"].map(parse_float),
            [Some(1e3), Some(-0.05), Some(f64::NEG_INFINITY)]
        );
        assert_eq!(
            ["inf", "+INF", "Infinity", "nan", "1e", "", "0x1"].map(parse_float),
            [None; 7]
        );
    }
}
