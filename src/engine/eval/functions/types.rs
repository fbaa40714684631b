//! Whether a text is a date, a number or a URL.

use super::Call;
use crate::base::time::{Moment, MomentKind};
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::is_blank;

pub(super) fn instant<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(seconds(call.text(0).trim_matches(is_blank))
        .unwrap_or(f64::NAN)
        .into())
}

type Test = fn(&str) -> bool;

const TYPES: [(&str, Test); 10] = [
    ("dateTime", |text| {
        moment(MomentKind::DateTime, text).is_some()
    }),
    ("date", |text| moment(MomentKind::Date, text).is_some()),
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

pub(super) fn castable<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let name = call.text(1);
    let local = name.strip_prefix("xs:").unwrap_or(&name);
    let Some((_, test)) = TYPES.iter().find(|(known, _)| *known == local) else {
        return Err(Halt::Fault(
            format!("`{name}` is not a type that `castable` knows").into(),
        ));
    };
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

/// XML Schema 1.0 has no year 0.
fn moment(kind: MomentKind, text: &str) -> Option<Moment<'_>> {
    Moment::parse(kind, text).filter(|moment| moment.year != 0)
}

/// A date or dateTime, in seconds since 1970.
fn seconds(text: &str) -> Option<f64> {
    moment(MomentKind::DateTime, text)
        .or_else(|| moment(MomentKind::Date, text))
        .map(Moment::seconds_since_1970)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_follow_the_forms_of_xsd() {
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
