//! Values of `xs:dateTime`, `xs:date`, `xs:time` and the types for parts of a date.

use std::fmt;

use chrono::{
    DateTime, Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike,
};
use rust_decimal::Decimal;

use super::number::Misfit;
use super::{AtomicType, DurationValue};
use crate::base::time::{Moment, MomentKind};

const NANOSECOND_DIGITS: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DateValue {
    pub ty: AtomicType,
    /// By the clock as written. Fields that the type lacks are those of 1972-01-01T00:00:00.
    pub local: NaiveDateTime,
    /// Minutes ahead of UTC. A value without a zone is taken to be in UTC.
    pub zone: Option<i16>,
}

impl DateValue {
    pub(super) fn parse(text: &str, ty: AtomicType) -> Result<Self, Misfit> {
        let kind = MomentKind::of_type(ty.local_name()).ok_or(Misfit::NoCast)?;
        // XML Schema 1.0 has no year 0.
        let moment = Moment::parse(kind, text).filter(|moment| moment.year != 0);
        let moment = moment.ok_or(Misfit::Invalid)?;
        let digits = moment.fraction.iter().chain(std::iter::repeat(&b'0'));
        let nanoseconds = digits
            .take(NANOSECOND_DIGITS)
            .fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
        let local = DateTime::from_timestamp(moment.local_seconds(), nanoseconds);
        let value = Self {
            ty,
            local: local.ok_or(Misfit::TooLarge)?.naive_utc(),
            zone: moment.offset.map(|seconds| (seconds / 60) as i16),
        };
        // `24:00:00` has run into the next day.
        Ok(if ty == AtomicType::Time {
            value.narrowed(ty)
        } else {
            value
        })
    }

    /// The `xs:dateTime` in UTC that lies so many seconds after the start of 1970.
    pub fn at(seconds: f64) -> Self {
        let instant = DateTime::from_timestamp_millis((seconds * 1000.0) as i64);
        Self {
            ty: AtomicType::DateTime,
            local: instant.unwrap_or_default().naive_utc(),
            zone: Some(0),
        }
    }

    /// With only the fields that a type has.
    pub fn narrowed(self, ty: AtomicType) -> Self {
        use AtomicType::{Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};
        let has_year = matches!(ty, DateTime | Date | GYearMonth | GYear);
        let has_month = matches!(ty, DateTime | Date | GYearMonth | GMonthDay | GMonth);
        let has_day = matches!(ty, DateTime | Date | GMonthDay | GDay);
        let has_time = matches!(ty, DateTime | Time);
        let date = NaiveDate::from_ymd_opt(
            if has_year { self.local.year() } else { 1972 },
            if has_month { self.local.month() } else { 1 },
            if has_day { self.local.day() } else { 1 },
        );
        let time = if has_time {
            self.local.time()
        } else {
            NaiveTime::MIN
        };
        Self {
            ty,
            local: date.unwrap_or_default().and_time(time),
            zone: self.zone,
        }
    }

    /// Seconds since 1970, which values of one type are ordered by.
    pub fn instant(self) -> Decimal {
        let zone = i64::from(self.zone.unwrap_or(0)) * 60;
        Decimal::from(self.local.and_utc().timestamp() - zone) + self.fraction()
    }

    fn fraction(self) -> Decimal {
        Decimal::new(self.local.nanosecond().into(), NANOSECOND_DIGITS as u32).normalize()
    }

    /// The seconds on the clock, with their fraction.
    pub fn seconds(self) -> Decimal {
        Decimal::from(self.local.second()) + self.fraction()
    }

    /// The same instant in another zone. To gain or lose a zone leaves the clock as it is.
    pub fn in_zone(self, zone: Option<i16>) -> Option<Self> {
        let minutes = zone.zip(self.zone).map_or(0, |(new, old)| new - old);
        let local = self
            .local
            .checked_add_signed(TimeDelta::minutes(minutes.into()))?;
        Some(
            Self {
                local,
                zone,
                ..self
            }
            .narrowed(self.ty),
        )
    }

    /// Nothing if the result is out of range.
    pub(super) fn plus(self, duration: DurationValue) -> Option<Self> {
        let months = Months::new(duration.months.unsigned_abs());
        let local = if duration.months < 0 {
            self.local.checked_sub_months(months)?
        } else {
            self.local.checked_add_months(months)?
        };
        let mut seconds = duration.seconds;
        if self.ty == AtomicType::Time {
            seconds %= Decimal::from(crate::base::time::SECONDS_PER_DAY);
        }
        let nanoseconds = (seconds - seconds.floor()) * Decimal::from(1_000_000_000);
        let delta = TimeDelta::new(
            seconds.floor().try_into().ok()?,
            nanoseconds.try_into().ok()?,
        );
        let local = local.checked_add_signed(delta?)?;
        Some(Self { local, ..self }.narrowed(self.ty))
    }
}

impl fmt::Display for DateValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let local = self.local;
        let era = if local.year() < 0 { "-" } else { "" };
        let year = format!("{era}{:04}", local.year().abs());
        let month = local.month();
        let day = local.day();
        let padding = if local.second() < 10 { "0" } else { "" };
        let time = format!(
            "{:02}:{:02}:{padding}{}",
            local.hour(),
            local.minute(),
            self.seconds()
        );
        match self.ty {
            AtomicType::Date => write!(out, "{year}-{month:02}-{day:02}"),
            AtomicType::Time => write!(out, "{time}"),
            AtomicType::GYear => write!(out, "{year}"),
            AtomicType::GYearMonth => write!(out, "{year}-{month:02}"),
            AtomicType::GMonth => write!(out, "--{month:02}"),
            AtomicType::GMonthDay => write!(out, "--{month:02}-{day:02}"),
            AtomicType::GDay => write!(out, "---{day:02}"),
            _ => write!(out, "{year}-{month:02}-{day:02}T{time}"),
        }?;
        match self.zone {
            None => Ok(()),
            Some(0) => write!(out, "Z"),
            Some(minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                write!(
                    out,
                    "{sign}{:02}:{:02}",
                    minutes.abs() / 60,
                    minutes.abs() % 60
                )
            }
        }
    }
}
