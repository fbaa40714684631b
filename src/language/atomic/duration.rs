//! Values of `xs:duration` and its two subtypes.

use std::fmt;

use rust_decimal::Decimal;

use super::AtomicType;
use super::number::{Misfit, parse_decimal};
use crate::base::time::{Duration, SECONDS_PER_DAY};

/// Months and seconds never differ in sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DurationValue {
    pub ty: AtomicType,
    pub months: i32,
    pub seconds: Decimal,
}

impl DurationValue {
    /// Nothing if it is out of range.
    pub(super) fn of_months(months: Decimal) -> Option<Self> {
        let months = i32::try_from(months)
            .ok()
            .filter(|months| *months != i32::MIN)?;
        Some(Self {
            ty: AtomicType::YearMonthDuration,
            months,
            seconds: Decimal::ZERO,
        })
    }

    /// Rounded to nanoseconds, as dates are. Nothing if it is out of range.
    pub fn of_seconds(seconds: Decimal) -> Option<Self> {
        i64::try_from(seconds.abs()).ok()?;
        Some(Self {
            ty: AtomicType::DayTimeDuration,
            months: 0,
            seconds: seconds.round_dp(9).normalize(),
        })
    }

    pub(super) fn parse(text: &str, ty: AtomicType) -> Result<Self, Misfit> {
        let parsed = Duration::parse(text).ok_or(Misfit::Invalid)?;
        let before_time = text.split('T').next().unwrap_or_default();
        let has_foreign_field = match ty {
            AtomicType::YearMonthDuration => text.contains(['D', 'T']),
            AtomicType::DayTimeDuration => before_time.contains(['Y', 'M']),
            _ => false,
        };
        let has_bare_point = text.split_once('.').is_some_and(|(before, after)| {
            !before.ends_with(|last: char| last.is_ascii_digit()) || after == "S"
        });
        if has_foreign_field || has_bare_point {
            return Err(Misfit::Invalid);
        }
        let fraction = String::from_utf8_lossy(parsed.fraction);
        let seconds = parse_decimal(&format!("{}.{fraction}", parsed.seconds))?;
        let size = Self {
            ty,
            months: parsed.months.try_into().map_err(|_| Misfit::TooLarge)?,
            ..Self::of_seconds(seconds).ok_or(Misfit::TooLarge)?
        };
        Ok(if parsed.is_negative {
            size.negated()
        } else {
            size
        })
    }

    pub(super) fn negated(self) -> Self {
        Self {
            months: -self.months,
            seconds: Decimal::ZERO - self.seconds,
            ..self
        }
    }

    /// With only the part that a type has.
    pub(super) fn narrowed(mut self, ty: AtomicType) -> Self {
        match ty {
            AtomicType::YearMonthDuration => self.seconds = Decimal::ZERO,
            AtomicType::DayTimeDuration => self.months = 0,
            _ => {}
        }
        Self { ty, ..self }
    }

    /// Its years, months, days, hours, minutes and seconds, each with the sign of the whole.
    pub fn fields(self) -> [Decimal; 6] {
        let whole = i64::try_from(self.seconds).unwrap_or_default();
        [
            (self.months / 12).into(),
            (self.months % 12).into(),
            (whole / SECONDS_PER_DAY).into(),
            (whole / 3600 % 24).into(),
            (whole / 60 % 60).into(),
            self.seconds - Decimal::from(whole - whole % 60),
        ]
    }
}

impl fmt::Display for DurationValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |fields: &[Decimal], letters: &str| -> String {
            let present = fields
                .iter()
                .zip(letters.chars())
                .filter(|(field, _)| !field.is_zero());
            present
                .map(|(field, letter)| format!("{}{letter}", field.abs()))
                .collect()
        };
        let fields = self.fields();
        let date = written(&fields[..3], "YMD");
        let time = written(&fields[3..], "HMS");
        let is_negative = self.months < 0 || self.seconds < Decimal::ZERO;
        let sign = if is_negative { "-" } else { "" };
        match (date.as_str(), time.as_str()) {
            ("", "") if self.ty == AtomicType::YearMonthDuration => write!(out, "P0M"),
            ("", "") => write!(out, "PT0S"),
            (_, "") => write!(out, "{sign}P{date}"),
            _ => write!(out, "{sign}P{date}T{time}"),
        }
    }
}
