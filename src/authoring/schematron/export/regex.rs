//! Regular expressions in XPath's dialect. The two dialects give `\w`, `\s`, `.` and the flags
//! different meanings, so a pattern is parsed and written anew with plain classes.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use super::term::{Translated, lack};
use crate::language::atomic::Mode;
use crate::language::compile::patterns::WrittenPattern;

const XML_CHARACTERS: [(char, char); 4] = [
    ('\t', '\n'),
    ('\r', '\r'),
    (' ', '\u{FFFD}'),
    ('\u{10000}', char::MAX),
];

/// Both dialects have these, and each stands for many ranges.
const CATEGORIES: [&str; 5] = [r"\p{L}", r"\p{M}", r"\p{Nd}", r"\p{Nl}", r"\p{Pc}"];

pub(super) struct Regex {
    pub xpath: String,
    pub can_be_empty: bool,
}

pub(super) fn translate(pattern: &str, flags: &str) -> Translated<Regex> {
    let source = WrittenPattern {
        text: pattern,
        flags,
        mode: Mode::Compatible,
    };
    let Ok(Ok(parsed)) = source
        .translated()
        .map(|source| regex_syntax::parse(&source).map_err(drop))
    else {
        return lack(format!("`{pattern}`, which is no regular expression"));
    };
    let Some(xpath) = written(&parsed) else {
        return lack(format!("the regular expression `{pattern}`"));
    };
    Ok(Regex {
        xpath,
        can_be_empty: parsed.properties().minimum_len() == Some(0),
    })
}

/// Escapes what arkrule takes literally and XPath would refuse.
pub(super) fn replacement(text: &str) -> String {
    let mut converted = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '$' if characters.peek().is_some_and(char::is_ascii_digit) => converted.push('$'),
            '\\' => converted.extend([
                '\\',
                characters
                    .next_if(|next| matches!(next, '$' | '\\'))
                    .unwrap_or('\\'),
            ]),
            '$' => converted.push_str(r"\$"),
            other => converted.push(other),
        }
    }
    converted
}

fn written(hir: &Hir) -> Option<String> {
    Some(match hir.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(literal) => str::from_utf8(&literal.0)
            .ok()?
            .chars()
            .map(|it| escaped(it, false))
            .collect(),
        HirKind::Class(Class::Unicode(characters)) => class(characters.clone())?,
        HirKind::Class(Class::Bytes(bytes)) => class(bytes.to_unicode_class()?)?,
        HirKind::Look(Look::Start) => "^".to_owned(),
        HirKind::Look(Look::End) => "$".to_owned(),
        HirKind::Look(_) => return None,
        HirKind::Repetition(repetition) => repeated(repetition)?,
        HirKind::Capture(group) => format!("({})", written(&group.sub)?),
        HirKind::Concat(parts) => parts.iter().map(written).collect::<Option<_>>()?,
        HirKind::Alternation(parts) => {
            format!(
                "(?:{})",
                parts
                    .iter()
                    .map(written)
                    .collect::<Option<Vec<_>>>()?
                    .join("|")
            )
        }
    })
}

fn repeated(
    Repetition {
        min,
        max,
        greedy,
        sub,
    }: &Repetition,
) -> Option<String> {
    let is_one_piece = match sub.kind() {
        HirKind::Literal(literal) => literal.0.len() == 1,
        kind => matches!(
            kind,
            HirKind::Class(_) | HirKind::Capture(_) | HirKind::Alternation(_)
        ),
    };
    let piece = if is_one_piece {
        written(sub)?
    } else {
        format!("(?:{})", written(sub)?)
    };
    let times = match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    Some(format!("{piece}{times}{}", if *greedy { "" } else { "?" }))
}

fn class(mut characters: ClassUnicode) -> Option<String> {
    let is_negated = characters.ranges().last()?.end() == char::MAX;
    if is_negated {
        characters.negate();
    }
    let categories: String = CATEGORIES
        .into_iter()
        .filter(|category| take_out(category, &mut characters))
        .collect();
    characters.intersect(&ClassUnicode::new(
        XML_CHARACTERS.map(|(start, end)| ClassUnicodeRange::new(start, end)),
    ));
    let range = |range: &ClassUnicodeRange| match (
        escaped(range.start(), true),
        escaped(range.end(), true),
    ) {
        (start, end) if start == end => start,
        (start, end) if range.len() == 2 => start + &end,
        (start, end) => format!("{start}-{end}"),
    };
    Some(
        match (
            categories + &characters.iter().map(range).collect::<String>(),
            is_negated,
        ) {
            (none, true) if none.is_empty() => r"[\s\S]".to_owned(),
            (none, false) if none.is_empty() => return None,
            (ranges, _) => format!("[{}{ranges}]", if is_negated { "^" } else { "" }),
        },
    )
}

/// Removes a category's characters from a class that has them all, and says whether it did.
fn take_out(category: &str, characters: &mut ClassUnicode) -> bool {
    let Ok(HirKind::Class(Class::Unicode(members))) =
        regex_syntax::parse(category).map(Hir::into_kind)
    else {
        return false;
    };
    let mut missing = members.clone();
    missing.difference(characters);
    if missing.ranges().is_empty() {
        characters.difference(&members);
    }
    missing.ranges().is_empty()
}

fn escaped(character: char, is_in_class: bool) -> String {
    let special = if is_in_class {
        r"\[]^-"
    } else {
        r"\[]^$.|?*+(){}"
    };
    match character {
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        _ if special.contains(character) => format!(r"\{character}"),
        _ => character.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_lose_what_the_dialects_read_differently() {
        let xpath = |pattern, flags| translate(pattern, flags).ok().map(|regex| regex.xpath);
        assert_eq!(
            xpath(r"^a\.(\d{2,}|xy)+?$", "").unwrap(),
            r"^a\.((?:[\p{Nd}]{2,}|xy))+?$"
        );
        assert_eq!(
            xpath("a.[[:xdigit:]-]", "").unwrap(),
            r"a[^\n][\-0-9A-Fa-f]"
        );
        assert_eq!(xpath("a.", "is").unwrap(), r"[Aa][\s\S]");
        assert_eq!(xpath(r"\ba", ""), None);
        assert!(translate("a*", "").unwrap().can_be_empty);
    }

    #[test]
    fn a_lone_dollar_or_backslash_stays_itself() {
        assert_eq!(replacement(r"$1 $ \$ \x \\"), r"$1 \$ \$ \\x \\");
    }
}
