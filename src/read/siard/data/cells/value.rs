//! One value against its predefined SQL type.

use super::fault::FaultKind::{self, *};
use super::statistics::Measure;
use crate::read::siard::data::TypeBounds;
use crate::read::siard::model::{Interval, IntervalField, Scalar};
use crate::read::siard::values::{
    Decimal, Duration, Moment, MomentKind, is_hex, parse_boolean, parse_float,
};

/// Takes a fault, and what was counted for it.
pub(super) trait Report: FnMut(FaultKind, Option<u64>) {}

impl<F: FnMut(FaultKind, Option<u64>)> Report for F {}

/// `text` is decoded. Gives what the statistics count, unless it is no value of the type.
#[inline(always)]
pub(super) fn check<'a>(
    scalar: &Scalar,
    text: &'a str,
    is_ascii: bool,
    bounds: &TypeBounds,
    report: &mut impl Report,
) -> Option<Measure<'a>> {
    let token = text.trim_ascii();
    let measure = match *scalar {
        Scalar::Character { length, .. } => {
            Some(of_length(characters(text, is_ascii), length, report))
        }
        Scalar::Xml => Some(Measure::Length(characters(text, is_ascii))),
        Scalar::Datalink => Some(Measure::Nothing),
        Scalar::Binary { length, .. } => {
            is_hex(token).then(|| of_length(token.len() as u64 / 2, length, report))
        }
        Scalar::Bit { length } => Some(bits(token, length, report)),
        _ if token.is_empty() => {
            report(Empty, None);
            return None;
        }
        Scalar::Integer { size } => integer(token, bounds.integer_bits[size as usize], report),
        Scalar::Decimal { precision, scale } => decimal(token, precision, scale, bounds, report),
        Scalar::Float { is_single } => float(token, is_single, report),
        Scalar::Boolean => parse_boolean(token).map(|_| Measure::Nothing),
        Scalar::Date => moment(token, MomentKind::Date, None, bounds, report),
        Scalar::Time { precision } => moment(token, MomentKind::Time, precision, bounds, report),
        Scalar::Timestamp { precision } => {
            moment(token, MomentKind::DateTime, precision, bounds, report)
        }
        Scalar::Interval(interval) => duration(token, interval, bounds, report),
    };
    if measure.is_none() {
        report(Malformed, None);
    }
    measure
}

#[inline]
fn characters(text: &str, is_ascii: bool) -> u64 {
    (if is_ascii {
        text.len()
    } else {
        text.chars().count()
    }) as u64
}

#[inline]
fn of_length<'a>(found: u64, allowed: Option<u64>, report: &mut impl Report) -> Measure<'a> {
    if allowed.is_some_and(|allowed| found > allowed) {
        report(Length, Some(found));
    }
    Measure::Length(found)
}

/// Bits are written as whole bytes in hex, and a single one also as a truth value.
fn bits<'a>(token: &str, length: Option<u64>, report: &mut impl Report) -> Measure<'a> {
    let fits =
        is_hex(token) && length.is_none_or(|length| token.len() as u64 / 2 <= length.div_ceil(8));
    if !(fits || length == Some(1) && parse_boolean(token).is_some()) {
        report(Bits, None);
    }
    Measure::Nothing
}

#[inline(always)]
fn integer<'a>(token: &'a str, bits: u64, report: &mut impl Report) -> Option<Measure<'a>> {
    let number = Decimal::parse(token)?;
    let value = number.to_i64();
    if !number.fraction.is_empty() {
        report(Scale, Some(number.fraction.len() as u64));
    } else if !value.map_or_else(
        || is_wide_integer(token, bits),
        |value| matches!(value >> (bits.min(64) - 1), 0 | -1),
    ) {
        report(Range, None);
    }
    Some(value.map_or(Measure::Nothing, Measure::Integer))
}

/// Whether a whole number that needs more than 64 bits has at most these.
#[cold]
fn is_wide_integer(token: &str, bits: u64) -> bool {
    let whole = token.split_once('.').map_or(token, |(whole, _)| whole);
    whole
        .parse::<i128>()
        .is_ok_and(|value| matches!(value >> (bits - 1), 0 | -1))
}

#[inline(always)]
fn decimal<'a>(
    token: &'a str,
    precision: Option<u64>,
    scale: Option<u64>,
    bounds: &TypeBounds,
    report: &mut impl Report,
) -> Option<Measure<'a>> {
    let number = Decimal::parse(token)?;
    let whole = number.whole.len() as u64;
    if precision.is_some_and(|precision| whole > precision.saturating_sub(scale.unwrap_or(0))) {
        report(Digits, Some(whole));
    }
    // A precision without a scale declares whole numbers.
    check_scale(
        number.fraction,
        scale.or(precision.and(Some(0))),
        bounds.decimal_digits,
        report,
    );
    Some(Measure::Decimal(number))
}

#[inline]
fn check_scale(fraction: &[u8], declared: Option<u64>, default: u64, report: &mut impl Report) {
    if fraction.len() as u64 > declared.unwrap_or(default) {
        report(
            if declared.is_some() {
                Scale
            } else {
                DefaultScale
            },
            Some(fraction.len() as u64),
        );
    }
}

fn float<'a>(token: &str, is_single: bool, report: &mut impl Report) -> Option<Measure<'a>> {
    let number = parse_float(token)?;
    if matches!(token, "INF" | "-INF" | "NaN") {
        report(NotFinite, None);
    } else if number.is_infinite() || is_single && (number as f32).is_infinite() {
        report(Range, None);
    } else {
        return Some(Measure::Float(number));
    }
    Some(Measure::Nothing)
}

#[inline(always)]
fn moment<'a>(
    token: &'a str,
    kind: MomentKind,
    precision: Option<u64>,
    bounds: &TypeBounds,
    report: &mut impl Report,
) -> Option<Measure<'a>> {
    let moment = Moment::parse(kind, token)?;
    if !(bounds.first_year as i64..=bounds.last_year as i64).contains(&moment.year) {
        report(Year, None);
    }
    match moment.offset {
        None => report(NoZone, None),
        Some(0) => {}
        Some(_) => report(Offset, None),
    }
    let default = if kind == MomentKind::Time {
        bounds.time_digits
    } else {
        bounds.second_digits
    };
    check_scale(moment.fraction, precision, default, report);
    let (seconds, fraction) = moment.instant();
    Some(Measure::Instant(seconds, fraction))
}

fn duration<'a>(
    token: &str,
    interval: Interval,
    bounds: &TypeBounds,
    report: &mut impl Report,
) -> Option<Measure<'a>> {
    let Duration {
        months,
        seconds,
        fraction,
        ..
    } = Duration::parse(token)?;
    let (amount, other) = if interval.first <= IntervalField::Month {
        (months, seconds)
    } else {
        (seconds, months)
    };
    let has_seconds = interval.last == IntervalField::Second;
    if other > 0 || amount % unit(interval.last) > 0 || !has_seconds && !fraction.is_empty() {
        report(Fields, None);
    } else {
        check_scale(fraction, interval.precision, bounds.second_digits, report);
    }
    let digits = (amount / unit(interval.first))
        .checked_ilog10()
        .map_or(0, |log| u64::from(log) + 1);
    if digits > interval.leading_precision.unwrap_or(bounds.leading_digits) {
        report(LeadingField, Some(digits));
    }
    Some(Measure::Nothing)
}

/// In months or in seconds.
fn unit(field: IntervalField) -> u128 {
    match field {
        IntervalField::Year => 12,
        IntervalField::Day => 86_400,
        IntervalField::Hour => 3600,
        IntervalField::Minute => 60,
        IntervalField::Month | IntervalField::Second => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CASES: &[(&str, &str, &[FaultKind])] = &[
        ("SMALLINT", " -32768\n", &[]),
        ("SMALLINT", "32768", &[Range]),
        ("SMALLINT", "1.0", &[]),
        ("SMALLINT", "1.5", &[Scale]),
        ("INT", "+02147483647", &[]),
        ("INT", "-2147483649", &[Range]),
        ("INT", "1e3", &[Malformed]),
        ("INT", "", &[Empty]),
        ("BIGINT", "-9223372036854775808", &[]),
        ("BIGINT", "9223372036854775808", &[Range]),
        ("DECIMAL(5,2)", "-0999.990", &[]),
        ("DECIMAL(5,2)", "1000.001", &[Digits, Scale]),
        ("DECIMAL(2,2)", "0.99", &[]),
        ("DECIMAL(5)", "1.5", &[Scale]),
        (
            "DECIMAL(60)",
            "123456789012345678901234567890123456789012345678901234567890",
            &[],
        ),
        ("DECIMAL", "1.5", &[DefaultScale]),
        ("REAL", "3.4028235E38", &[]),
        ("REAL", "1E39", &[Range]),
        ("DOUBLE PRECISION", "1E39", &[]),
        ("DOUBLE PRECISION", "1E309", &[Range]),
        ("FLOAT(7)", "NaN", &[NotFinite]),
        ("BOOLEAN", "0", &[]),
        ("BOOLEAN", "TRUE", &[Malformed]),
        ("VARCHAR(2)", "ä😀", &[]),
        ("VARCHAR(2)", "ab ", &[Length]),
        ("VARCHAR(2)", "", &[]),
        ("CHAR", "ab", &[Length]),
        ("VARBINARY(2)", "00fF", &[]),
        ("VARBINARY(2)", "00ff00", &[Length]),
        ("BLOB", "", &[]),
        ("BLOB", "abc", &[Malformed]),
        ("BIT(9)", "0100", &[]),
        ("BIT(8)", "01010101", &[Bits]),
        ("BIT", "true", &[]),
        ("DATE", "0001-01-01Z", &[]),
        ("DATE", "9999-12-31", &[NoZone]),
        ("DATE", "10000-01-01Z", &[Year]),
        ("DATE", "0000-01-01Z", &[Year]),
        ("DATE", "2023-02-29Z", &[Malformed]),
        ("TIME", "12:00:00.5+01:00", &[Offset, DefaultScale]),
        ("TIMESTAMP", "2020-01-01T12:00:00.123456000Z", &[]),
        ("TIMESTAMP", "2020-01-01T12:00:00.1234567Z", &[DefaultScale]),
        ("TIMESTAMP(0)", "2020-01-01T12:00:00.1+00:00", &[Scale]),
        ("INTERVAL YEAR TO MONTH", "-P99Y11M", &[]),
        ("INTERVAL YEAR TO MONTH", "P1200M", &[LeadingField]),
        ("INTERVAL YEAR", "P13M", &[Fields]),
        ("INTERVAL MONTH", "P1D", &[Fields]),
        ("INTERVAL DAY(1) TO MINUTE", "P10DT1M", &[LeadingField]),
        ("INTERVAL SECOND(2,1)", "PT1M0.25S", &[Scale]),
    ];

    #[test]
    fn values_are_held_against_their_types() {
        for (name, text, expected) in CASES {
            let mut found = Vec::new();
            check(
                &Scalar::parse(name).unwrap(),
                text,
                text.is_ascii(),
                &TypeBounds::default(),
                &mut |kind, _| found.push(kind),
            );
            assert_eq!(found, *expected, "`{text}` as {name}");
        }
    }
}
