//! Dates, times and durations as XML Schema writes them, with any number of fractional digits.
//!
//! These forms are stricter than ISO 8601, which date libraries read, and reach further in years.

use super::digits::{split_digits, without_trailing_zeros};

pub(crate) const SECONDS_PER_DAY: i64 = 86_400;
/// This keeps the seconds of any year within an `i64`. XML Schema allows such a bound.
const MAX_YEAR_DIGITS: usize = 11;
/// This keeps the seconds of any duration within a `u128`.
const MAX_DURATION_DIGITS: usize = 30;
const MAX_OFFSET_MINUTES: i64 = 14 * 60;
/// The year of a form that has none. It is a leap year, so that `--02-29` exists.
const DEFAULT_YEAR: i64 = 1972;

/// The types of XML Schema whose values are moments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MomentKind {
    Date,
    Time,
    DateTime,
    GYear,
    GYearMonth,
    GMonth,
    GMonthDay,
    GDay,
}

impl MomentKind {
    /// The kind that a type of XML Schema has, by the type's local name.
    pub fn of_type(name: &str) -> Option<Self> {
        Some(match name {
            "date" => Self::Date,
            "time" => Self::Time,
            "dateTime" => Self::DateTime,
            "gYear" => Self::GYear,
            "gYearMonth" => Self::GYearMonth,
            "gMonth" => Self::GMonth,
            "gMonthDay" => Self::GMonthDay,
            "gDay" => Self::GDay,
            _ => return None,
        })
    }
}

/// The fields are as written. Those that a form lacks are taken from 1972-01-01T00:00:00.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment<'a> {
    /// It may be 0, which XML Schema 1.1 has and 1.0 does not.
    pub year: i64,
    pub month: i64,
    pub day: i64,
    /// `24:00:00` gives a whole day.
    pub second_of_day: i64,
    /// The digits after the point, without trailing zeros.
    pub fraction: &'a [u8],
    /// Seconds ahead of UTC, if there is a zone.
    pub offset: Option<i64>,
}

impl<'a> Moment<'a> {
    /// The text must have no blanks around it.
    #[inline(always)]
    pub fn parse(kind: MomentKind, text: &'a str) -> Option<Self> {
        let mut moment = Self {
            year: DEFAULT_YEAR,
            month: 1,
            day: 1,
            second_of_day: 0,
            fraction: &[],
            offset: None,
        };
        let bytes = text.as_bytes();
        let zone = match kind {
            MomentKind::Date => moment.read_date(bytes)?,
            MomentKind::Time => moment.read_time(bytes)?,
            MomentKind::DateTime => {
                let rest = moment.read_date(bytes)?;
                moment.read_time(rest.strip_prefix(b"T")?)?
            }
            MomentKind::GYear => moment.read_year(bytes)?,
            MomentKind::GYearMonth => {
                let rest = moment.read_year(bytes)?;
                moment.read_month(rest)?
            }
            MomentKind::GMonth => moment.read_month(bytes.strip_prefix(b"-")?)?,
            MomentKind::GMonthDay => {
                let rest = moment.read_month(bytes.strip_prefix(b"-")?)?;
                moment.read_day(rest)?
            }
            MomentKind::GDay => moment.read_day(bytes.strip_prefix(b"--")?)?,
        };
        if !zone.is_empty() {
            moment.offset = Some(offset_of_zone(zone)?);
        }
        Some(moment)
    }

    /// Whole seconds since 1970, by the clock as written.
    #[inline]
    pub fn local_seconds(self) -> i64 {
        days_since_1970(self.year, self.month, self.day) * SECONDS_PER_DAY + self.second_of_day
    }

    /// What moments are ordered by. Without a zone, a moment is in UTC.
    #[inline]
    pub fn instant(self) -> (i64, &'a [u8]) {
        let seconds = self.local_seconds() - self.offset.unwrap_or(0);
        (seconds, self.fraction)
    }

    /// The instant in seconds since 1970, as near as a double comes.
    pub fn seconds_since_1970(self) -> f64 {
        let (seconds, digits) = self.instant();
        let fraction = digits.iter().rfold(0.0, |fraction, digit| {
            (fraction + f64::from(digit - b'0')) / 10.0
        });
        seconds as f64 + fraction
    }

    // Each of these reads its fields from the start of the bytes, and gives what follows.

    #[inline(always)]
    fn read_date(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let rest = self.read_year(bytes)?;
        let rest = self.read_month(rest)?;
        self.read_day(rest)
    }

    #[inline(always)]
    fn read_year(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let (sign, unsigned) = match bytes {
            [b'-', rest @ ..] => (-1, rest),
            _ => (1, bytes),
        };
        let (digits, rest) = split_digits(unsigned);
        let is_padded_too_far = digits.len() > 4 && digits[0] == b'0';
        if !(4..=MAX_YEAR_DIGITS).contains(&digits.len()) || is_padded_too_far {
            return None;
        }
        let size = digits
            .iter()
            .fold(0, |year, digit| year * 10 + i64::from(digit - b'0'));
        self.year = sign * size;
        Some(rest)
    }

    #[inline(always)]
    fn read_month(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let [b'-', tens, ones, rest @ ..] = bytes else {
            return None;
        };
        self.month = two_digits(*tens, *ones)?;
        (1..=12).contains(&self.month).then_some(rest)
    }

    #[inline(always)]
    fn read_day(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let [b'-', tens, ones, rest @ ..] = bytes else {
            return None;
        };
        self.day = two_digits(*tens, *ones)?;
        let days = 1..=days_in_month(self.year, self.month);
        days.contains(&self.day).then_some(rest)
    }

    #[inline(always)]
    fn read_time(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let ([h1, h2, b':', m1, m2, b':', s1, s2], mut rest) = bytes.split_first_chunk()? else {
            return None;
        };
        let hour = two_digits(*h1, *h2)?;
        let minute = two_digits(*m1, *m2)?;
        let second = two_digits(*s1, *s2)?;
        if let Some(after_point) = rest.strip_prefix(b".") {
            let (digits, after_digits) = split_digits(after_point);
            if digits.is_empty() {
                return None;
            }
            self.fraction = without_trailing_zeros(digits);
            rest = after_digits;
        }
        self.second_of_day = hour * 3600 + minute * 60 + second;
        let is_midnight = self.second_of_day == SECONDS_PER_DAY && self.fraction.is_empty();
        let is_on_clock = (hour < 24 || is_midnight) && minute < 60 && second < 60;
        is_on_clock.then_some(rest)
    }
}

#[inline]
fn offset_of_zone(zone: &[u8]) -> Option<i64> {
    match *zone {
        [b'Z'] => Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let minute = two_digits(m1, m2)?;
            let minutes = two_digits(h1, h2)? * 60 + minute;
            let sign = if sign == b'-' { -1 } else { 1 };
            (minute < 60 && minutes <= MAX_OFFSET_MINUTES).then_some(sign * minutes * 60)
        }
        _ => None,
    }
}

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<i64> {
    (tens.is_ascii_digit() && ones.is_ascii_digit())
        .then(|| i64::from((tens - b'0') * 10 + (ones - b'0')))
}

#[inline]
fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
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
        let [years, months, days] = duration.fields(date, *b"YMD")?;
        let [hours, minutes, seconds] = duration.fields(time, *b"HMS")?;
        duration.months = years * 12 + months;
        duration.seconds = ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
        duration.is_negative = has_minus && duration != Self::default();
        Some(duration)
    }

    fn fields(&mut self, text: &'a str, letters: [u8; 3]) -> Option<[u128; 3]> {
        let mut values = [0; 3];
        let mut rest = text.as_bytes();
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
                self.fraction = without_trailing_zeros(fraction);
                rest = after;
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
            let year = random.u32(1..9999);
            let month = random.u32(0..14);
            let day = random.u32(0..33);
            let zone = random.choice(["Z", "+05:30", "-14:00"]).unwrap();
            let text = format!(
                "{year:04}-{month:02}-{day:02}T{:02}:07:59{zone}",
                random.u32(0..25)
            );
            let expected = chrono::DateTime::parse_from_rfc3339(&text)
                .ok()
                .map(|moment| moment.timestamp());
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
    fn parts_of_dates_are_read_with_their_zones() {
        let fields = |name, text| {
            let moment = Moment::parse(MomentKind::of_type(name).unwrap(), text)?;
            Some((moment.year, moment.month, moment.day, moment.offset))
        };
        for (name, text, expected) in [
            ("gYear", "-12020-05:00", (-12020, 1, 1, Some(-18_000))),
            ("gYearMonth", "2020-05", (2020, 5, 1, None)),
            ("gMonth", "--12Z", (1972, 12, 1, Some(0))),
            ("gMonthDay", "--02-29", (1972, 2, 29, None)),
            ("gDay", "---31+00:30", (1972, 1, 31, Some(1800))),
        ] {
            assert_eq!(fields(name, text), Some(expected), "{text}");
        }
        for (name, text) in [
            ("gYear", "2020-05"),
            ("gYearMonth", "2020-13"),
            ("gMonth", "--12--"),
            ("gMonthDay", "--04-31"),
            ("gDay", "--31"),
            ("gDay", "---00"),
        ] {
            assert_eq!(fields(name, text), None, "{text}");
        }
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
