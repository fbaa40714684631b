//! Dates, times and durations as XML Schema writes them, with any year and any number of fractional
//! digits.

use super::number::{split_digits, without_trailing_zeros};

pub(super) const DAY: i64 = 86_400;
/// Keeps the seconds of any year within an `i64`.
const MAX_YEAR_DIGITS: usize = 11;
/// Keeps the seconds of any duration within a `u128`.
const MAX_DURATION_DIGITS: usize = 30;
const MAX_OFFSET_MINUTES: i64 = 14 * 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MomentKind {
    Date,
    Time,
    DateTime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment<'a> {
    /// As written. A time has the year 1970.
    pub year: i64,
    /// Since 1970, by the clock as written.
    pub local_seconds: i64,
    /// The digits after the point, without trailing zeros.
    pub fraction: &'a [u8],
    /// Seconds ahead of UTC, if there is a zone.
    pub offset: Option<i64>,
}

impl<'a> Moment<'a> {
    #[inline(always)]
    pub fn parse(kind: MomentKind, text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let (year, days, rest) = if kind == MomentKind::Time {
            (1970, 0, bytes)
        } else {
            date(bytes)?
        };
        let (seconds, fraction, rest) = match kind {
            MomentKind::Date => (0, &[][..], rest),
            MomentKind::Time => time(rest)?,
            MomentKind::DateTime => time(rest.strip_prefix(b"T")?)?,
        };
        let offset = match *rest {
            [] => None,
            [b'Z'] => Some(0),
            [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
                let minutes =
                    two_digits(h1, h2)? * 60 + two_digits(m1, m2).filter(|minute| *minute < 60)?;
                let seconds = (minutes <= MAX_OFFSET_MINUTES).then_some(minutes * 60)?;
                Some(if sign == b'-' { -seconds } else { seconds })
            }
            _ => return None,
        };
        Some(Self {
            year,
            local_seconds: days * DAY + seconds,
            fraction,
            offset,
        })
    }

    /// What moments are ordered by. Without a zone, a moment is in UTC.
    #[inline]
    pub fn instant(self) -> (i64, &'a [u8]) {
        (self.local_seconds - self.offset.unwrap_or(0), self.fraction)
    }
}

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<i64> {
    (tens.is_ascii_digit() && ones.is_ascii_digit())
        .then(|| i64::from((tens - b'0') * 10 + (ones - b'0')))
}

/// The year, the days since 1970, and what follows.
#[inline]
fn date(bytes: &[u8]) -> Option<(i64, i64, &[u8])> {
    let (sign, unsigned) = bytes
        .strip_prefix(b"-")
        .map_or((1, bytes), |rest| (-1, rest));
    let (digits, [b'-', m1, m2, b'-', d1, d2, rest @ ..]) = split_digits(unsigned) else {
        return None;
    };
    if !(4..=MAX_YEAR_DIGITS).contains(&digits.len()) || digits.len() > 4 && digits[0] == b'0' {
        return None;
    }
    let year = sign
        * digits
            .iter()
            .fold(0, |year, digit| year * 10 + i64::from(digit - b'0'));
    let (month, day) = (two_digits(*m1, *m2)?, two_digits(*d1, *d2)?);
    let last_day = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return None,
    };
    (1..=last_day)
        .contains(&day)
        .then(|| (year, days_since_1970(year, month, day), rest))
}

/// Counts in years that start in March, so that a leap day is a year's last.
#[inline]
fn days_since_1970(year: i64, month: i64, day: i64) -> i64 {
    const FROM_YEAR_0: i64 = 719_468;
    let (year, month) = if month > 2 {
        (year, month - 3)
    } else {
        (year - 1, month + 9)
    };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * month + 2) / 5 + day - 1 - FROM_YEAR_0
}

/// The seconds since midnight, their fraction, and what follows.
#[inline]
fn time(bytes: &[u8]) -> Option<(i64, &[u8], &[u8])> {
    let [h1, h2, b':', m1, m2, b':', s1, s2, rest @ ..] = bytes else {
        return None;
    };
    let (hour, minute, second) = (
        two_digits(*h1, *h2)?,
        two_digits(*m1, *m2)?,
        two_digits(*s1, *s2)?,
    );
    let (fraction, rest) = match rest.strip_prefix(b".").map(split_digits) {
        Some(([], _)) => return None,
        Some((digits, rest)) => (without_trailing_zeros(digits), rest),
        None => (&[][..], rest),
    };
    let seconds = hour * 3600 + minute * 60 + second;
    let is_in_day = hour < 24 || seconds == DAY && fraction.is_empty();
    (is_in_day && minute < 60 && second < 60).then_some((seconds, fraction, rest))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Duration<'a> {
    /// Never set for zero.
    pub is_negative: bool,
    pub months: u128,
    pub seconds: u128,
    /// The digits after the point, without trailing zeros.
    pub fraction: &'a [u8],
}

impl<'a> Duration<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (has_minus, unsigned) = text
            .strip_prefix('-')
            .map_or((false, text), |rest| (true, rest));
        let fields = unsigned
            .strip_prefix('P')
            .filter(|fields| !fields.is_empty() && !fields.ends_with('T'))?;
        let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
        let mut duration = Self::default();
        let ([years, months, days], [hours, minutes, seconds]) = (
            duration.fields(date, *b"YMD")?,
            duration.fields(time, *b"HMS")?,
        );
        duration.months = years * 12 + months;
        duration.seconds = ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
        duration.is_negative = has_minus && duration != Self::default();
        Some(duration)
    }

    fn fields(&mut self, text: &'a str, letters: [u8; 3]) -> Option<[u128; 3]> {
        let (mut values, mut rest) = ([0; 3], text.as_bytes());
        for (value, letter) in values.iter_mut().zip(letters) {
            let (digits, after) = split_digits(rest);
            let (fraction, after) = match after.strip_prefix(b".") {
                Some(after) if letter == b'S' => split_digits(after),
                _ => (&[][..], after),
            };
            if let Some(after) = after.strip_prefix(&[letter]) {
                if digits.len() + fraction.len() == 0 || digits.len() > MAX_DURATION_DIGITS {
                    return None;
                }
                *value = digits
                    .iter()
                    .fold(0, |value, digit| value * 10 + u128::from(digit - b'0'));
                (self.fraction, rest) = (without_trailing_zeros(fraction), after);
            }
        }
        rest.is_empty().then_some(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_agree_with_a_calendar_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (year, month, day) = (random.u32(1..9999), random.u32(0..14), random.u32(0..33));
            let zone = random.choice(["Z", "+05:30", "-14:00"]).unwrap();
            let text = format!(
                "{year:04}-{month:02}-{day:02}T{:02}:07:59{zone}",
                random.u32(0..25)
            );
            let expected = text
                .parse::<jiff::Timestamp>()
                .ok()
                .map(jiff::Timestamp::as_second);
            assert_eq!(
                Moment::parse(MomentKind::DateTime, &text).map(|moment| moment.instant().0),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    fn only_the_forms_of_xml_schema_are_read() {
        use MomentKind::{Date, DateTime, Time};
        for (kind, text) in [
            (Date, "10000-01-01Z"),
            (Date, "-0001-12-31"),
            (Date, "2000-02-29"),
            (Time, "24:00:00.0"),
        ] {
            assert!(Moment::parse(kind, text).is_some(), "{text}");
        }
        let dates = [
            "1900-02-29",
            "02020-01-01",
            "20-01-01",
            "2020-1-1",
            "2020-01-01z",
            "2020-01-01+14:01",
        ];
        let times = ["24:00:01", "12:00", "12:00:60", "12:00:00."];
        assert!(dates.iter().all(|text| Moment::parse(Date, text).is_none()));
        assert!(times.iter().all(|text| Moment::parse(Time, text).is_none()));
        assert!(Moment::parse(DateTime, "2020-01-01 12:00:00").is_none());
    }

    #[test]
    fn durations_are_months_and_seconds() {
        let expected = Duration {
            is_negative: true,
            months: 14,
            seconds: 3 * 86_400 + 245,
            fraction: b"5",
        };
        assert_eq!(Duration::parse("-P1Y2M3DT4M5.50S"), Some(expected));
        assert_eq!(Duration::parse("-PT0S"), Duration::parse("P0Y"));
        for text in [
            "P", "PT", "P1DT", "P1S", "P1M1Y", "P-1D", "P1.5D", "PT.S", "1D", "PY",
        ] {
            assert_eq!(Duration::parse(text), None, "{text}");
        }
    }
}
