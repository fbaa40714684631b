//! Functions on strings.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Call;
use super::numbers::round;
use crate::base::text::has_any;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::{Text, Value, is_blank};
use crate::read::siard::values::Escapes;

/// Bytes of built text that count as one step of work.
const BYTES_PER_STEP: usize = 4;

pub(super) fn contains<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(find(&call.text(0), &call.text(1)).is_some().into())
}

pub(super) fn normalize_unicode<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call.text(0).nfc().collect::<String>().into())
}

pub(super) fn percent_decode<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let decoded = percent_encoding::percent_decode_str(&text).decode_utf8_lossy();
    Ok(decoded.into_owned().into())
}

pub(super) fn siard_decode<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let escapes = Escapes::of_version(&call.text(1));
    Ok(escapes.decoded(&call.text(0)).into_owned().into())
}

/// A part of a text, without a copy if the text is borrowed.
fn part<'a>(text: &Text<'a>, range: Range<usize>) -> Text<'a> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[range]),
        Cow::Owned(text) => Cow::Owned(text[range].to_owned()),
    }
}

/// Text can double with each call, so its size counts as work before it is built.
fn pay_for(call: &mut Call<'_, '_>, bytes: usize) -> Result<(), Halt> {
    call.evaluator.spend(bytes / BYTES_PER_STEP)
}

pub(super) fn lower_case<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let is_unchanged = !has_any(&*text, |byte| byte.is_ascii_uppercase() | !byte.is_ascii());
    Ok(if is_unchanged {
        text.into()
    } else {
        text.to_lowercase().into()
    })
}

/// As `str::find`, which takes long to prepare for the short texts of attributes.
fn find(text: &str, mark: &str) -> Option<usize> {
    memchr::memmem::find(text.as_bytes(), mark.as_bytes())
}

pub(super) fn concat<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let mut whole = String::with_capacity(64);
    for text in call.arguments.iter().map(Value::text) {
        pay_for(call, text.len())?;
        whole.push_str(&text);
    }
    Ok(whole.into())
}

pub(super) fn string_join<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let (texts, separator): (Vec<Text<'a>>, _) = (call.items(0)?.texts().collect(), call.text(1));
    pay_for(
        call,
        texts.iter().map(|text| text.len() + separator.len()).sum(),
    )?;
    Ok(texts.join(&*separator).into())
}

pub(super) fn substring_before<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    Ok(part(&text, 0..find(&text, &call.text(1)).unwrap_or(0)).into())
}

pub(super) fn substring_after<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let mark = call.text(1);
    Ok(part(
        &text,
        find(&text, &mark).map_or(text.len(), |start| start + mark.len())..text.len(),
    )
    .into())
}

pub(super) fn substring<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let first = round(call.number(1));
    let end = call
        .arguments
        .get(2)
        .map_or(f64::INFINITY, |length| first + round(length.number()));
    let text = call.text(0);
    let kept = (1..)
        .zip(text.chars())
        .filter(|(position, _)| (first..end).contains(&f64::from(*position)));
    Ok(kept
        .map(|(_, character)| character)
        .collect::<String>()
        .into())
}

pub(super) fn normalize_space<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    if !has_any(&*text, |byte| byte <= b' ') {
        return Ok(text.into());
    }
    Ok(text
        .split(is_blank)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
        .into())
}

pub(super) fn translate<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let from = call.text(1);
    let to = call.text(2);
    let translated = |character: char| match from.chars().position(|listed| listed == character) {
        Some(index) => to.chars().nth(index),
        None => Some(character),
    };
    Ok(call
        .text(0)
        .chars()
        .filter_map(translated)
        .collect::<String>()
        .into())
}

pub(super) fn matches<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    Ok(call
        .evaluator
        .regex(&call.text(1), &call.text(2), &text)?
        .is_match(&*text)
        .into())
}

pub(super) fn replace<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let with = replacement(&call.text(2));
    let regex = call.evaluator.regex(&call.text(1), &call.text(3), &text)?;
    let mut replaced = String::new();
    let mut end = 0;
    for (whole, groups) in regex
        .captures_iter(&*text)
        .filter_map(|groups| Some((groups.get_match()?, groups)))
    {
        let before = replaced.len();
        replaced.push_str(&text[end..whole.start()]);
        groups.interpolate_string_into(&text, &with, &mut replaced);
        pay_for(call, replaced.len() - before)?;
        end = whole.end();
    }
    Ok(if end == 0 && replaced.is_empty() {
        text.into()
    } else {
        (replaced + &text[end..]).into()
    })
}

/// From XPath's notation, where `$1a` is a group and a letter and `\$` is a dollar sign, to the
/// regex crate's.
fn replacement(text: &str) -> String {
    let mut converted = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let is_special = |next: &char| match character {
            '$' => next.is_ascii_digit(),
            '\\' => matches!(next, '$' | '\\'),
            _ => false,
        };
        match (character, characters.next_if(is_special)) {
            ('$', Some(group)) => converted.extend(['$', '{', group, '}']),
            ('$', None) | (_, Some('$')) => converted.push_str("$$"),
            _ => converted.push(character),
        }
    }
    converted
}

pub(super) fn tokenize<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    pay_for(call, text.len())?;
    let own = |token: &str| {
        let start = token.as_ptr() as usize - text.as_ptr() as usize;
        part(&text, start..start + token.len())
    };
    if call.arguments.len() == 1 || text.is_empty() {
        return Ok(Value::from_texts(
            text.split(is_blank)
                .filter(|word| !word.is_empty())
                .map(own),
        ));
    }
    let regex = call.evaluator.regex(&call.text(1), "", &text)?;
    Ok(Value::from_texts(
        regex.split(&*text).map(|token| part(&text, token.range())),
    ))
}

pub(super) fn nearest<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let candidates: Vec<Text<'a>> = call.items(1)?.texts().collect();
    let nearest =
        crate::base::suggest::nearest(&call.text(0), candidates.iter().map(|text| &**text));
    Ok(nearest.unwrap_or_default().to_owned().into())
}
