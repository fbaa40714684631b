//! Functions on strings.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Call;
use super::sequences::window;
use crate::base::text::has_any;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::operators::integer;
use crate::engine::eval::value::{Text, Value};
use crate::language::atomic::{Atomic, AtomicType, ValueError};
use crate::read::siard::values::Escapes;
use crate::read::xml::syntax::{self, is_blank};

pub(super) fn contains<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    Ok(find(&call.text(0), &call.text(1)).is_some().into())
}

pub(super) fn normalize_unicode<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let form = if call.has(1) {
        call.text(1).trim().to_uppercase()
    } else {
        "NFC".to_owned()
    };
    let normalized: String = match form.as_str() {
        "" => return Ok(text.into()),
        "NFC" | "NFD" | "NFKC" | "NFKD" if text.is_ascii() => return Ok(text.into()),
        "NFC" => text.nfc().collect(),
        "NFD" => text.nfd().collect(),
        "NFKC" => text.nfkc().collect(),
        "NFKD" => text.nfkd().collect(),
        _ => {
            return Err(Halt::fault(format!(
                "`{form}` is not NFC, NFD, NFKC or NFKD"
            )));
        }
    };
    Ok(normalized.into())
}

/// Nothing unless both texts are there.
pub(super) fn order(call: &Call<'_, '_>) -> Option<Ordering> {
    (!call.lacks(0) && !call.lacks(1)).then(|| call.text(0).cmp(&call.text(1)))
}

pub(super) fn to_codepoints<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    call.evaluator.spend(text.len())?;
    Ok(text
        .chars()
        .map(|character| Atomic::integer(u32::from(character)))
        .collect())
}

pub(super) fn from_codepoints<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let mut text = String::new();
    for code in call.items(0)?.items().map(Value::from) {
        let number = integer(&code, call.mode)?.and_then(|number| u32::try_from(number).ok());
        let character = number.and_then(|number| syntax::character(number).ok());
        text.push(
            character
                .ok_or_else(|| ValueError::unexpected("a character of XML", code.described()))?,
        );
    }
    Ok(text.into())
}

pub(super) fn castable<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let name = call.text(1);
    let ty = AtomicType::named(name.strip_prefix("xs:").unwrap_or(&name));
    let ty =
        ty.ok_or_else(|| Halt::fault(format!("`{name}` is not a type that `castable` knows")))?;
    Ok(Atomic::untyped(call.text(0))
        .is_castable(ty, call.mode)
        .into())
}

pub(super) fn siard_decode<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let escapes = Escapes::of_version(&call.text(1));
    Ok(escapes.decoded(&call.text(0)).into_owned().into())
}

/// A part of a text, without a copy if the text is borrowed.
pub(super) fn part<'a>(text: &Text<'a>, range: Range<usize>) -> Text<'a> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[range]),
        Cow::Owned(text) => Cow::Owned(text[range].to_owned()),
    }
}

pub(super) fn lower_case<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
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

pub(super) fn concat<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let mut whole = String::with_capacity(64);
    for argument in call.arguments {
        let text = argument.text(call.mode);
        call.pay_for(text.len())?;
        whole.push_str(&text);
    }
    Ok(whole.into())
}

pub(super) fn string_join<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let texts: Vec<Text<'a>> = call.items(0)?.texts().collect();
    let separator = call.text(1);
    call.pay_for(texts.iter().map(|text| text.len() + separator.len()).sum())?;
    Ok(texts.join(&*separator).into())
}

pub(super) fn substring_before<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    Ok(part(&text, 0..find(&text, &call.text(1)).unwrap_or(0)).into())
}

pub(super) fn substring_after<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let mark = call.text(1);
    Ok(part(
        &text,
        find(&text, &mark).map_or(text.len(), |start| start + mark.len())..text.len(),
    )
    .into())
}

pub(super) fn substring<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let kept = window(call, text.len());
    let offset = |index: usize| {
        text.char_indices()
            .nth(index)
            .map_or(text.len(), |(offset, _)| offset)
    };
    Ok(part(&text, offset(kept.start)..offset(kept.end)).into())
}

pub(super) fn normalize_space<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    if !has_any(&*text, |byte| byte <= b' ') {
        return Ok(text.into());
    }
    if !has_any(&*text, |byte| !is_blank(char::from(byte))) {
        return Ok("".into());
    }
    let mut words = text.split(is_blank).filter(|word| !word.is_empty());
    let mut normalized = words.next().unwrap_or_default().to_owned();
    for word in words {
        normalized.push(' ');
        normalized.push_str(word);
    }
    Ok(normalized.into())
}

pub(super) fn translate<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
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

pub(super) fn nearest<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let candidates: Vec<Text<'a>> = call.items(1)?.texts().collect();
    let nearest =
        crate::base::suggest::nearest(&call.text(0), candidates.iter().map(|text| &**text));
    Ok(nearest.unwrap_or_default().to_owned().into())
}
