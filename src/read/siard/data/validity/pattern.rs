//! A pattern facet. The dates of a column differ in their digits alone, so most need no regular
//! expression.

use regex::{Regex, RegexBuilder};

use crate::base::parallel::SharedCell;
use crate::base::regex_dialect::{self, Dialect};
use crate::read::xsd::{longest_matchable, pattern_length};

/// A pattern that compiles to more bytes is left to the library.
const MAX_COMPILED_SIZE: usize = 1 << 20;
/// A text of more bytes is not kept as an example.
const MAX_EXAMPLE: usize = 64;

#[derive(Debug)]
pub(super) struct Pattern {
    pub written: String,
    /// The bytes of the longest text that it may be matched against.
    pub longest_text: usize,
    regex: Regex,
    is_blind_to_digits: bool,
    /// The first text that matched, if the pattern is blind.
    example: SharedCell<Box<[u8]>>,
}

impl Pattern {
    /// Gives `None` for a pattern that the library must judge.
    pub fn new(written: &str) -> Option<Self> {
        // Only a class, or a digit outside the braces of a repetition, can tell one digit from
        // another.
        let mut outside_braces = written
            .split('}')
            .map(|part| part.split_once('{').map_or(part, |(before, _)| before));
        let is_blind_to_digits = !written.contains(['[', 'p', 'P'])
            && !written.contains(r"\{")
            && !outside_braces.any(|part| part.bytes().any(|byte| byte.is_ascii_digit()));
        let translated = regex_dialect::translate(written, Dialect::Xsd).ok()?;
        let regex = RegexBuilder::new(&format!("^(?:{translated})$"))
            .size_limit(MAX_COMPILED_SIZE)
            .build()
            .ok()?;
        Some(Self {
            written: written.to_owned(),
            longest_text: longest_matchable(pattern_length(written)),
            regex,
            is_blind_to_digits,
            example: SharedCell::new(),
        })
    }

    pub fn is_match(&self, text: &str) -> bool {
        let is_alike = |(one, other): (&u8, u8)| {
            (*one == other) | one.is_ascii_digit() & other.is_ascii_digit()
        };
        let fits = |example: &[u8]| {
            example.len() == text.len() && example.iter().zip(text.bytes()).all(is_alike)
        };
        if self.example.get().is_some_and(|example| fits(example)) {
            return true;
        }
        let is_match = self.regex.is_match(text);
        if is_match && self.is_blind_to_digits && text.len() <= MAX_EXAMPLE {
            self.example.get_or_init(|| text.as_bytes().into());
        }
        is_match
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_match_never_changes_a_verdict() {
        let verdicts = |written| {
            let pattern = Pattern::new(written).unwrap();
            ["19-1", "20-9", "20+9", "20-99"].map(|text| pattern.is_match(text))
        };
        assert_eq!(verdicts(r"\d{2}-\d"), [true, true, false, false]);
        for written in [r"19-\d", r"\d{2}-1", r"\d{2}-[!-8]"] {
            assert_eq!(verdicts(written), [true, false, false, false], "{written}");
        }
    }
}
