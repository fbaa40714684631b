//! The backslash escapes with which SIARD writes what XML cannot hold.

use std::borrow::Cow;

const SURROGATES: std::ops::RangeInclusive<u32> = 0xD800..=0xDFFF;
/// A lone surrogate becomes one private-use character from here on, so that it keeps its length and
/// identity.
const SURROGATE_STAND_INS: u32 = 0x10_F000;
const ESCAPE_LENGTH: usize = r"\u0000".len();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Escapes {
    /// `\uXXXX` and `\\`.
    Version1,
    /// `\uXXXX` alone.
    Version2,
}

/// What decoding met that no correct writer produces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Oddities {
    /// A backslash that starts no escape. It stands for itself.
    pub has_bare_backslash: bool,
    pub has_lone_surrogate: bool,
}

impl Escapes {
    pub fn of_version(version: &str) -> Self {
        if version == "1.0" {
            Self::Version1
        } else {
            Self::Version2
        }
    }

    pub fn decoded(self, text: &str) -> Cow<'_, str> {
        if !text.contains('\\') {
            return Cow::Borrowed(text);
        }
        let mut decoded = String::new();
        self.decode(text, &mut decoded);
        Cow::Owned(decoded)
    }

    /// Appends to `decoded`.
    pub fn decode(self, mut text: &str, decoded: &mut String) -> Oddities {
        let mut oddities = Oddities::default();
        while let Some(start) = text.find('\\') {
            decoded.push_str(&text[..start]);
            text = &text[start..];
            let (code, length) = match code_unit(text) {
                Some(unit) => match (unit, code_unit(&text[ESCAPE_LENGTH..])) {
                    (0xD800..=0xDBFF, Some(low @ 0xDC00..=0xDFFF)) => (
                        0x1_0000 + ((unit - 0xD800) << 10) + (low - 0xDC00),
                        2 * ESCAPE_LENGTH,
                    ),
                    _ if SURROGATES.contains(&unit) => {
                        oddities.has_lone_surrogate = true;
                        (
                            SURROGATE_STAND_INS + unit - SURROGATES.start(),
                            ESCAPE_LENGTH,
                        )
                    }
                    _ => (unit, ESCAPE_LENGTH),
                },
                None if self == Self::Version1 && text.starts_with(r"\\") => ('\\'.into(), 2),
                None => {
                    oddities.has_bare_backslash = true;
                    ('\\'.into(), 1)
                }
            };
            decoded.extend(char::from_u32(code));
            text = &text[length..];
        }
        decoded.push_str(text);
        oddities
    }
}

fn code_unit(text: &str) -> Option<u32> {
    let digits = text.strip_prefix(r"\u")?.as_bytes().get(..4)?;
    digits.iter().try_fold(0, |unit, digit| {
        Some(unit * 16 + char::from(*digit).to_digit(16)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(escapes: Escapes, text: &str) -> (String, bool, bool) {
        let mut decoded = String::new();
        let oddities = escapes.decode(text, &mut decoded);
        (
            decoded,
            oddities.has_bare_backslash,
            oddities.has_lone_surrogate,
        )
    }

    #[test]
    fn escapes_are_decoded_once() {
        let decoded = decode(Escapes::Version2, r"a\u0020\u005cu0041\u000B\ud83d\uDE00");
        assert_eq!(decoded, ("a \\u0041\u{B}😀".to_owned(), false, false));
    }

    #[test]
    fn a_doubled_backslash_is_an_escape_in_version_1_alone() {
        assert_eq!(
            decode(Escapes::Version1, r"\\u0041"),
            (r"\u0041".to_owned(), false, false)
        );
        assert_eq!(
            decode(Escapes::Version2, r"\\u0041"),
            (r"\A".to_owned(), true, false)
        );
    }

    #[test]
    fn what_is_no_escape_is_kept_and_noted() {
        for text in [r"C:\users", r"\u12", r"\u+123", r"\u00ä", "\\"] {
            assert_eq!(
                decode(Escapes::Version2, text),
                (text.to_owned(), true, false)
            );
        }
        let [high, low] = [r"\uD800", r"\uDFFF"].map(|text| decode(Escapes::Version2, text));
        assert!(high.2 && low.2 && high.0 != low.0 && high.0.chars().count() == 1);
    }
}
