//! Functions on dates, times and durations.

use chrono::NaiveDateTime;
use rust_decimal::Decimal;

use super::Call;
use crate::base::time::{Moment, MomentKind};
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::language::atomic::{Atomic, AtomicType, DateValue, DurationValue, ValueError};
use crate::read::xml::syntax::is_blank;

/// In minutes.
const FURTHEST_ZONE: i16 = 14 * 60;

fn date(call: &Call<'_, '_>, index: usize) -> Result<Option<DateValue>, ValueError> {
    Ok(match call.atomic(index)? {
        Some(Atomic::Date(date)) => Some(date),
        _ => None,
    })
}

fn duration(call: &Call<'_, '_>, index: usize) -> Result<Option<DurationValue>, ValueError> {
    Ok(match call.atomic(index)? {
        Some(Atomic::Duration(duration)) => Some(duration),
        _ => None,
    })
}

pub(super) fn current<'a>(call: &Call<'_, 'a>, ty: AtomicType) -> Evaluated<'a> {
    Ok(Atomic::Date(DateValue::at(call.evaluator.environment.now).narrowed(ty)).into())
}

pub(super) fn field<'a, N: Into<Decimal>>(
    call: &Call<'_, 'a>,
    read: fn(&NaiveDateTime) -> N,
) -> Evaluated<'a> {
    Ok(date(call, 0)?
        .map(|date| Atomic::integer(read(&date.local)))
        .into())
}

pub(super) fn seconds<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(date(call, 0)?
        .map(|date| Atomic::decimal(date.seconds()))
        .into())
}

pub(super) fn timezone<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(date(call, 0)?
        .and_then(|date| date.zone)
        .map_or(Value::EMPTY, zone_as_duration))
}

pub(super) fn zone_as_duration<'a>(minutes: i16) -> Value<'a> {
    let seconds = Decimal::from(i32::from(minutes) * 60);
    DurationValue::of_seconds(seconds)
        .map(Atomic::Duration)
        .into()
}

/// The index is one into `DurationValue::fields`.
pub(super) fn duration_field<'a>(call: &Call<'_, 'a>, index: usize) -> Evaluated<'a> {
    let field = |duration: DurationValue| {
        let fields = duration.fields();
        let is_seconds = index == fields.len() - 1;
        if is_seconds {
            Atomic::decimal(fields[index])
        } else {
            Atomic::integer(fields[index])
        }
    };
    Ok(duration(call, 0)?.map(field).into())
}

pub(super) fn date_time<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let Some((day, time)) = date(call, 0)?.zip(date(call, 1)?) else {
        return Ok(Value::EMPTY);
    };
    if day
        .zone
        .zip(time.zone)
        .is_some_and(|(one, other)| one != other)
    {
        return Err(Halt::fault(format!(
            "`{day}` and `{time}` are in different time zones"
        )));
    }
    let joined = DateValue {
        ty: AtomicType::DateTime,
        local: day.local.date().and_time(time.local.time()),
        zone: day.zone.or(time.zone),
    };
    Ok(Atomic::Date(joined).into())
}

pub(super) fn adjust<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let zone = if call.has(1) {
        duration(call, 1)?.map(zone_of).transpose()?
    } else {
        Some(0)
    };
    let adjusted =
        date(call, 0)?.map(|date| date.in_zone(zone).ok_or(ValueError::Overflow(date.ty)));
    Ok(adjusted.transpose()?.map(Atomic::Date).into())
}

fn zone_of(duration: DurationValue) -> Result<i16, ValueError> {
    let minutes = duration.seconds / Decimal::from(60);
    let fits =
        |whole: &i16| minutes.is_integer() && (-FURTHEST_ZONE..=FURTHEST_ZONE).contains(whole);
    i16::try_from(minutes).ok().filter(fits).ok_or_else(|| {
        ValueError::unexpected(
            "a time zone of whole minutes, up to 14 hours",
            Atomic::Duration(duration).described(),
        )
    })
}

pub(super) fn instant<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let seconds = seconds_since_1970(call.text(0).trim_matches(is_blank));
    Ok(seconds.unwrap_or(f64::NAN).into())
}

/// Of a date or dateTime. XML Schema 1.0 has no year 0.
fn seconds_since_1970(text: &str) -> Option<f64> {
    Moment::parse(MomentKind::DateTime, text)
        .or_else(|| Moment::parse(MomentKind::Date, text))
        .filter(|moment| moment.year != 0)
        .map(Moment::seconds_since_1970)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_follow_the_forms_of_xsd() {
        assert_eq!(seconds_since_1970("1970-01-02"), Some(86_400.0));
        assert_eq!(
            seconds_since_1970("2024-02-29T10:00:00.5+02:00"),
            Some(1_709_193_600.5)
        );
        assert_eq!(seconds_since_1970("1970-01-01T24:00:00Z"), Some(86_400.0));
        for wrong in [
            "2023-02-29",
            "2024-1-01",
            "2024-01-01T10:00",
            "2024-01-01 10:00:00",
            "0000-01-01",
            "2024-01-01+15:00",
        ] {
            assert_eq!(seconds_since_1970(wrong), None, "{wrong}");
        }
    }
}
