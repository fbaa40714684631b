//! Functions that take a regular expression.

use std::borrow::Cow;
use std::iter::once;

use super::Call;
use super::strings::part;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::language::atomic::Mode;
use crate::language::compile::patterns::WrittenPattern;
use crate::language::compile::regex_engine::RegexEngine;
use crate::read::xml::syntax::is_blank;

/// The call's pattern, compiled to search this text.
fn regex<'a>(call: &mut Call<'_, 'a>, text: &str) -> Result<Cow<'a, RegexEngine>, Halt> {
    let written = WrittenPattern {
        text: &call.text(1),
        flags: &call
            .function
            .flags
            .map(|flags| call.text(flags))
            .unwrap_or_default(),
        mode: call.mode,
    };
    call.evaluator.regex(written, text)
}

/// The standard does not let a text be cut at empty matches.
fn cutting_regex<'a>(call: &mut Call<'_, 'a>, text: &str) -> Result<Cow<'a, RegexEngine>, Halt> {
    let regex = regex(call, text)?;
    if call.mode == Mode::Exact && regex.is_match("") {
        return Err(Halt::fault(format!(
            "`{}` matches the empty text",
            call.text(1)
        )));
    }
    Ok(regex)
}

pub(super) fn matches<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    Ok(regex(call, &text)?.is_match(&text).into())
}

pub(super) fn replace<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    let regex = cutting_regex(call, &text)?;
    let with = replacement(&call.text(2), regex.group_count(), call.mode)?;
    let mut replaced = String::new();
    let mut end = 0;
    for (found, filled) in regex.replacements(&text, &with) {
        call.pay_for(found.start - end + filled.len())?;
        replaced.extend([&text[end..found.start], &filled]);
        end = found.end;
    }
    Ok(if end == 0 && replaced.is_empty() {
        text.into()
    } else {
        (replaced + &text[end..]).into()
    })
}

/// From XPath's notation, where `$1a` is a group and a letter and `\$` is a dollar sign, to the
/// regex crate's. By default a stray `$` or `\` stands for itself.
fn replacement(text: &str, groups: usize, mode: Mode) -> Result<String, Halt> {
    let mut converted = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let is_special = |next: &char| match character {
            '$' => next.is_ascii_digit(),
            '\\' => matches!(next, '$' | '\\'),
            _ => false,
        };
        match (character, characters.next_if(is_special)) {
            ('$' | '\\', None) if mode == Mode::Exact => {
                return Err(Halt::fault(format!(
                    "the `{character}` in `{text}` needs a backslash before it"
                )));
            }
            ('$', Some(digit)) => {
                let mut group = digit.to_string();
                // A further digit belongs to the number for as long as there is such a group.
                while let Some(digit) = characters.next_if(|next| {
                    format!("{group}{next}")
                        .parse()
                        .is_ok_and(|number: usize| number < groups)
                }) {
                    group.push(digit);
                }
                converted += &format!("${{{group}}}");
            }
            ('$', None) | (_, Some('$')) => converted.push_str("$$"),
            _ => converted.push(character),
        }
    }
    Ok(converted)
}

pub(super) fn tokenize<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let text = call.text(0);
    call.pay_for(text.len())?;
    if !call.has(1) || text.is_empty() {
        let own = |word: &str| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            part(&text, start..start + word.len())
        };
        let words = text.split(is_blank).filter(|word| !word.is_empty());
        return Ok(Value::from_texts(words.map(own)));
    }
    let regex = cutting_regex(call, &text)?;
    let separators = regex.replacements(&text, "").map(|(found, _)| found);
    let mut start = 0;
    let tokens = separators
        .chain(once(text.len()..text.len()))
        .map(|separator| {
            let token = std::mem::replace(&mut start, separator.end)..separator.start;
            part(&text, token)
        });
    Ok(Value::from_texts(tokens))
}
