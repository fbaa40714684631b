//! One byte form for each SQL value, so that values are equal exactly when their bytes are.
//!
//! A form starts with a tag and tells its own end, so forms can be joined. No tag is zero, which is
//! left for NULL.

use chrono::{DateTime, NaiveDateTime};

use super::{Decimal, is_hex, parse_boolean, parse_float};
use crate::base::time::{Duration, Moment, MomentKind, SECONDS_PER_DAY};
use crate::read::siard::model::Scalar;

#[derive(Clone, Copy)]
enum Tag {
    Text = 1,
    Bytes,
    Boolean,
    Integer,
    Decimal,
    NotFinite,
    Timestamp,
    Time,
    Duration,
    Invalid,
}

const TAGS: [Tag; 10] = {
    use Tag::{
        Boolean, Bytes, Decimal, Duration, Integer, Invalid, NotFinite, Text, Time, Timestamp,
    };
    [
        Text, Bytes, Boolean, Integer, Decimal, NotFinite, Timestamp, Time, Duration, Invalid,
    ]
};

/// Whether it is the form of a text that is no value of its type.
#[inline]
pub(crate) fn is_invalid(form: &[u8]) -> bool {
    form.first() == Some(&(Tag::Invalid as u8))
}

impl Scalar {
    /// Appends the form of a cell's decoded text. Text that is no value of this type equals the
    /// same text alone.
    ///
    /// All numeric types compare with each other, and so do dates and timestamps. Trailing blanks
    /// count unless the type is padded.
    #[inline]
    pub fn write_canonical(self, text: &str, form: &mut Vec<u8>) {
        if self.write_value(text, form).is_none() {
            form.push(Tag::Invalid as u8);
            write_bytes(text.as_bytes(), form);
        }
    }

    #[inline]
    fn write_value(self, text: &str, form: &mut Vec<u8>) -> Option<()> {
        let token = text.trim_ascii();
        match self {
            Self::Character {
                is_padded: true, ..
            } => write_text(text.trim_end_matches(' '), form),
            Self::Character { .. } | Self::Xml => write_text(text, form),
            Self::Integer { .. } | Self::Decimal { .. } => match Decimal::parse(token) {
                Some(number) => write_decimal(number, form),
                None => write_float(parse_float(token)?, form)?,
            },
            Self::Float { is_single: true } => {
                write_float(parse_float(token).and(token.parse::<f32>().ok())?, form)?
            }
            Self::Float { is_single: false } => write_float(parse_float(token)?, form)?,
            Self::Boolean => form.extend([Tag::Boolean as u8, parse_boolean(token)?.into()]),
            Self::Bit { length: Some(1) } => {
                let bit = parse_boolean(token)
                    .or_else(|| is_hex(token).then(|| token.contains(|digit| digit != '0')));
                form.extend([Tag::Boolean as u8, bit?.into()]);
            }
            Self::Binary { .. } | Self::Bit { .. } | Self::Datalink => {
                let bytes = hex::decode(token).ok()?;
                form.push(Tag::Bytes as u8);
                write_bytes(&bytes, form);
            }
            // An SQL date has no zone, so it is the day as written.
            Self::Date => write_moment(
                Tag::Timestamp,
                (Moment::parse(MomentKind::Date, token)?.local_seconds(), &[]),
                form,
            ),
            Self::Timestamp { .. } => {
                write_moment(
                    Tag::Timestamp,
                    Moment::parse(MomentKind::DateTime, token)?.instant(),
                    form,
                );
            }
            Self::Time { .. } => {
                let (seconds, fraction) = Moment::parse(MomentKind::Time, token)?.instant();
                write_moment(
                    Tag::Time,
                    (seconds.rem_euclid(SECONDS_PER_DAY), fraction),
                    form,
                );
            }
            Self::Interval(_) => {
                let Duration {
                    is_negative,
                    months,
                    seconds,
                    fraction,
                } = Duration::parse(token)?;
                form.extend([Tag::Duration as u8, is_negative.into()]);
                form.extend(
                    months
                        .to_be_bytes()
                        .into_iter()
                        .chain(seconds.to_be_bytes()),
                );
                write_bytes(fraction, form);
            }
        }
        Some(())
    }
}

impl Scalar {
    /// Takes one form of this type from the start of `forms`, and gives its value as text for a
    /// message.
    pub fn take_canonical(self, forms: &mut &[u8]) -> Option<String> {
        let tag = *forms.split_off_first()?;
        let sign = |forms: &mut &[u8]| {
            Some(if *forms.split_off_first()? == 0 {
                ""
            } else {
                "-"
            })
        };
        let text =
            |forms: &mut &[u8]| Some(String::from_utf8_lossy(take_bytes(forms)?).into_owned());
        let fraction = |forms: &mut &[u8]| {
            text(forms).map(|digits| {
                if digits.is_empty() {
                    digits
                } else {
                    format!(".{digits}")
                }
            })
        };
        Some(match TAGS.into_iter().find(|known| *known as u8 == tag)? {
            Tag::Text | Tag::Invalid => text(forms)?,
            Tag::Bytes => hex::encode_upper(take_bytes(forms)?),
            Tag::Boolean => (*forms.split_off_first()? != 0).to_string(),
            Tag::Integer => take_signed(forms)?.to_string(),
            Tag::Decimal => format!("{}{:0>1}{}", sign(forms)?, text(forms)?, fraction(forms)?),
            Tag::NotFinite => match forms.split_off_first()? {
                b'-' => "-INF".to_owned(),
                b'N' => "NaN".to_owned(),
                _ => "INF".to_owned(),
            },
            tag @ (Tag::Timestamp | Tag::Time) => {
                let seconds = take_signed(forms)?;
                let last = if seconds < 0 {
                    NaiveDateTime::MIN
                } else {
                    NaiveDateTime::MAX
                };
                let clock = DateTime::from_timestamp(seconds, 0).map_or(last, |it| it.naive_utc());
                let fraction = fraction(forms)?;
                match (tag, self) {
                    (Tag::Time, _) => format!("{}{fraction}Z", clock.time()),
                    (_, Self::Date) => clock.date().to_string(),
                    _ => format!("{}T{}{fraction}Z", clock.date(), clock.time()),
                }
            }
            Tag::Duration => {
                let number = |forms: &mut &[u8]| {
                    Some(u128::from_be_bytes(forms.split_off(..16)?.try_into().ok()?))
                };
                match (
                    sign(forms)?,
                    number(forms)?,
                    number(forms)?,
                    fraction(forms)?,
                ) {
                    (sign, 0, seconds, fraction) => format!("{sign}PT{seconds}{fraction}S"),
                    (sign, months, 0, fraction) if fraction.is_empty() => {
                        format!("{sign}P{months}M")
                    }
                    (sign, months, seconds, fraction) => {
                        format!("{sign}P{months}MT{seconds}{fraction}S")
                    }
                }
            }
        })
    }
}

fn take_bytes<'a>(forms: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::try_from(take_unsigned(forms)?).ok()?;
    forms.split_off(..length)
}

fn take_signed(forms: &mut &[u8]) -> Option<i64> {
    take_unsigned(forms).map(|number| (number >> 1).cast_signed() ^ -(number & 1).cast_signed())
}

fn take_unsigned(forms: &mut &[u8]) -> Option<u64> {
    let bytes = forms.split_off(..=forms.iter().position(|byte| *byte < 0x80)?)?;
    Some(
        bytes
            .iter()
            .fold(0, |number, byte| number << 7 | u64::from(byte & 0x7F)),
    )
}

fn write_text(text: &str, form: &mut Vec<u8>) {
    form.push(Tag::Text as u8);
    write_bytes(text.as_bytes(), form);
}

#[inline]
fn write_decimal(number: Decimal<'_>, form: &mut Vec<u8>) {
    if let Some(integer) = number.to_i64() {
        form.push(Tag::Integer as u8);
        write_signed(integer, form);
    } else {
        form.extend([Tag::Decimal as u8, number.is_negative.into()]);
        write_bytes(number.whole, form);
        write_bytes(number.fraction, form);
    }
}

/// A float is the shortest decimal that reads back as it.
fn write_float(number: impl ToString, form: &mut Vec<u8>) -> Option<()> {
    let text = number.to_string();
    match Decimal::parse(&text) {
        Some(number) => write_decimal(number, form),
        None => form.extend([Tag::NotFinite as u8, text.bytes().next()?]),
    }
    Some(())
}

fn write_moment(tag: Tag, (seconds, fraction): (i64, &[u8]), form: &mut Vec<u8>) {
    form.push(tag as u8);
    write_signed(seconds, form);
    write_bytes(fraction, form);
}

fn write_bytes(bytes: &[u8], form: &mut Vec<u8>) {
    write_unsigned(bytes.len() as u64, form);
    form.extend_from_slice(bytes);
}

#[inline]
fn write_signed(number: i64, form: &mut Vec<u8>) {
    write_unsigned(((number << 1) ^ (number >> 63)).cast_unsigned(), form);
}

/// Seven bits in each byte, and the eighth set in all but the last. The highest come first, so that
/// ascending keys need no sorting.
#[inline]
fn write_unsigned(number: u64, form: &mut Vec<u8>) {
    for group in (1..=(number | 1).ilog2() / 7).rev() {
        form.push((number >> (7 * group)) as u8 | 0x80);
    }
    form.push(number as u8 & 0x7F);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Values are equal within a group and differ between groups.
    const GROUPS: &[&[(&str, &str)]] = &[
        &[
            ("INT", "1"),
            ("BIGINT", " +01 "),
            ("DECIMAL(3,1)", "1.0"),
            ("REAL", "1E0"),
            ("FLOAT", "10e-1"),
        ],
        &[("INT", "-1")],
        &[("INT", "-0"), ("DECIMAL", ".0"), ("REAL", "-0")],
        &[
            ("DECIMAL", "0.10"),
            ("REAL", "0.100000001"),
            ("DOUBLE PRECISION", "1e-1"),
        ],
        &[("DECIMAL", "100000000000000000000"), ("FLOAT", "1e20")],
        &[("DECIMAL", "100000000000000000001")],
        &[("REAL", "INF"), ("FLOAT", "INF")],
        &[("REAL", "-INF")],
        &[("INT", "one")],
        &[("VARCHAR", "1"), ("CHAR(3)", "1  "), ("CLOB", "1")],
        &[("VARCHAR", "1 ")],
        &[("VARCHAR", "")],
        &[
            ("BOOLEAN", "true"),
            ("BOOLEAN", "1"),
            ("BIT", "01"),
            ("BIT(1)", "true"),
        ],
        &[("BINARY(1)", "0a"), ("BLOB", "0A")],
        &[
            ("DATE", "2020-01-01"),
            ("DATE", "2020-01-01Z"),
            ("TIMESTAMP", "2020-01-01T01:00:00.000+01:00"),
        ],
        &[("TIMESTAMP", "2020-01-01T00:00:00.0000000001Z")],
        &[("TIME", "23:30:00"), ("TIME", "00:30:00+01:00")],
        &[("INTERVAL YEAR", "P1Y"), ("INTERVAL MONTH", "P12M")],
        &[("INTERVAL YEAR", "-P1Y")],
        &[("INTERVAL DAY", "P1D"), ("INTERVAL HOUR", "PT24H")],
    ];

    #[test]
    fn forms_are_equal_for_equal_values_and_otherwise_no_prefix_of_each_other() {
        let values = GROUPS
            .iter()
            .enumerate()
            .flat_map(|(group, values)| values.iter().map(move |one| (group, one)));
        let form = |(name, text): &(&str, &str)| {
            let mut form = Vec::new();
            Scalar::parse(name)
                .unwrap()
                .write_canonical(text, &mut form);
            form
        };
        for (group, value) in values.clone() {
            let bytes = form(value);
            let mut rest = &bytes[..];
            let text = Scalar::parse(value.0)
                .unwrap()
                .take_canonical(&mut rest)
                .unwrap();
            assert!(
                rest.is_empty() && form(&(value.0, &text)) == bytes,
                "{value:?} reads back as {text}"
            );
            for (other_group, other) in values.clone() {
                assert_eq!(
                    form(value).starts_with(&form(other)),
                    group == other_group,
                    "{value:?} {other:?}"
                );
            }
        }
    }
}
