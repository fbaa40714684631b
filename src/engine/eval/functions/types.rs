//! Whether a text is a date, a number or a URL.

use super::{Builtin, Call};
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::is_blank;
use crate::language::compile::ir::Type::{Boolean, Number, String as Str};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new("castable", &[Str, Str], Boolean, castable).validated(|known| match &known[1] {
        Some(name) => test_of(name).map(drop).map_err(|message| (1, message)),
        None => Ok(()),
    }),
    Builtin::new("instant", &[Str], Number, |call| {
        Ok(moment(call.text(0).trim_matches(is_blank))
            .map_or(f64::NAN, |moment| moment.seconds)
            .into())
    }),
    Builtin::new("now", &[], Number, |call| {
        Ok(call.evaluator.environment.now.into())
    }),
    Builtin::new("is-url", &[Str], Boolean, |call| {
        Ok(crate::base::uri::is_url(&call.text(0)).into())
    }),
];

type Test = fn(&str) -> bool;

const TYPES: [(&str, Test); 10] = [
    ("dateTime", |text| {
        moment(text).is_some_and(|moment| moment.has_time)
    }),
    ("date", |text| {
        moment(text).is_some_and(|moment| !moment.has_time)
    }),
    ("boolean", |text| {
        matches!(text, "true" | "false" | "1" | "0")
    }),
    ("integer", |text| is_digits(unsigned(text))),
    ("long", |text| text.parse::<i64>().is_ok()),
    ("int", |text| text.parse::<i32>().is_ok()),
    ("nonNegativeInteger", |text| {
        is_digits(unsigned(text)) && (!text.starts_with('-') || is_zero(text))
    }),
    ("positiveInteger", |text| {
        is_digits(unsigned(text)) && !text.starts_with('-') && !is_zero(text)
    }),
    ("decimal", |text| {
        is_digits(&unsigned(text).replacen('.', "", 1))
    }),
    ("NCName", |text| {
        text.starts_with(is_name_start) && text.chars().all(is_name_character)
    }),
];

fn test_of(name: &str) -> Result<Test, String> {
    let local = name.strip_prefix("xs:").unwrap_or(name);
    let unknown = || {
        format!(
            "`{name}` is not one of the types {}",
            TYPES.map(|(known, _)| known).join(", ")
        )
    };
    TYPES
        .iter()
        .find(|(known, _)| *known == local)
        .map(|(_, test)| *test)
        .ok_or_else(unknown)
}

fn castable<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let test = test_of(&call.text(1)).map_err(|message| Halt::Fault(message.into()))?;
    Ok(test(call.text(0).trim_matches(is_blank)).into())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_zero(text: &str) -> bool {
    unsigned(text).bytes().all(|byte| byte == b'0')
}

fn is_name_start(character: char) -> bool {
    matches!(character,
        'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

struct Moment {
    /// Since 1970.
    seconds: f64,
    has_time: bool,
}

/// An XSD date or dateTime. Its forms are stricter than ISO 8601, which date libraries read.
fn moment(text: &str) -> Option<Moment> {
    let (local, offset) = split_zone(text)?;
    let (date, time) = local
        .split_once('T')
        .map_or((local, None), |(date, time)| (date, Some(time)));
    let seconds = days(date)? * 86_400.0 + time.map_or(Some(0.0), seconds_of_day)? - offset;
    Some(Moment {
        seconds,
        has_time: time.is_some(),
    })
}

fn two_digits(text: &str) -> Option<i8> {
    text.parse()
        .ok()
        .filter(|_| text.len() == 2 && is_digits(text))
}

/// The text without its time zone, and the zone's offset in seconds.
fn split_zone(text: &str) -> Option<(&str, f64)> {
    let zoned = text.split_at_checked(text.len().saturating_sub(6));
    let Some((local, zone)) =
        zoned.filter(|(_, zone)| matches!(zone.as_bytes(), [b'+' | b'-', _, _, b':', _, _]))
    else {
        return Some((text.strip_suffix('Z').unwrap_or(text), 0.0));
    };
    let (hours, minutes) = (two_digits(&zone[1..3])?, two_digits(&zone[4..])?);
    let seconds = f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0;
    (minutes < 60 && (hours, minutes) <= (14, 0)).then_some((
        local,
        if zone.starts_with('-') {
            -seconds
        } else {
            seconds
        },
    ))
}

/// Since 1970.
fn days(date: &str) -> Option<f64> {
    const DAYS_IN_400_YEARS: f64 = 146_097.0;
    let (rest, day) = date.rsplit_once('-')?;
    let (year, month) = rest.rsplit_once('-')?;
    let digits = year.strip_prefix('-').unwrap_or(year);
    let is_well_written =
        is_digits(digits) && (digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0'));
    let year: i32 = year
        .parse()
        .ok()
        .filter(|year| is_well_written && *year != 0)?;
    // The calendar repeats, which brings any year into the library's range.
    let in_cycle = jiff::civil::Date::new(
        year.rem_euclid(400) as i16,
        two_digits(month)?,
        two_digits(day)?,
    )
    .ok()?;
    let seconds = in_cycle
        .duration_since(jiff::civil::date(1970, 1, 1))
        .as_secs_f64();
    Some(seconds / 86_400.0 + f64::from(year.div_euclid(400)) * DAYS_IN_400_YEARS)
}

fn seconds_of_day(time: &str) -> Option<f64> {
    let (hours, rest) = time.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let (whole, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    let (hours, minutes) = (two_digits(hours)?, two_digits(minutes)?);
    let total =
        f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds.parse::<f64>().ok()?;
    (minutes < 60 && two_digits(whole)? < 60 && is_digits(fraction) && total <= 86_400.0)
        .then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_follow_the_forms_of_xsd() {
        let seconds = |text| moment(text).map(|moment| moment.seconds);
        assert_eq!(seconds("1970-01-02"), Some(86_400.0));
        assert_eq!(
            seconds("2024-02-29T10:00:00.5+02:00"),
            Some(1_709_193_600.5)
        );
        assert_eq!(seconds("1970-01-01T24:00:00Z"), Some(86_400.0));
        for wrong in [
            "2023-02-29",
            "2024-1-01",
            "2024-01-01T10:00",
            "2024-01-01 10:00:00",
            "0000-01-01",
            "2024-01-01+15:00",
        ] {
            assert_eq!(seconds(wrong), None, "{wrong}");
        }
    }
}
