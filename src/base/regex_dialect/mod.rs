//! Translates the regular expressions of XML Schema and XPath to the syntax of the `regex` crates.

mod classes;
mod extended;
mod standard;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// XML Schema 1.0, part 2, appendix F. The caller anchors the translation, in a group.
    Xsd,
    /// XPath 2.0 Functions and Operators, 7.6.1. Groups keep their numbers.
    ///
    /// With the flag `m`, `^` and `$` also match after a line feed that ends the text. To rule that
    /// out takes a look-ahead, which the crates lack.
    XPath(Flags),
    /// The crates' own syntax, with XML Schema's `\i`, `\c`, blocks and subtraction.
    Extended(Flags),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags {
    dot_matches_all: bool,
    is_multiline: bool,
    ignores_case: bool,
    ignores_blanks: bool,
}

impl std::str::FromStr for Flags {
    type Err = PatternError;

    fn from_str(letters: &str) -> Result<Self, PatternError> {
        let mut flags = Self::default();
        for letter in letters.chars() {
            match letter {
                's' => flags.dot_matches_all = true,
                'm' => flags.is_multiline = true,
                'i' => flags.ignores_case = true,
                'x' => flags.ignores_blanks = true,
                _ => return Err(PatternError::UnknownFlag(letter)),
            }
        }
        Ok(flags)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PatternError {
    #[error("`{0}` is not one of the flags `s`, `m`, `i` and `x`")]
    UnknownFlag(char),
    #[error("`{0}` is not closed")]
    Unclosed(char),
    #[error("`{0}` needs a backslash before it here")]
    Unescaped(char),
    #[error("`{0}` follows nothing that it can repeat")]
    NothingToRepeat(char),
    #[error("a count is not written as `{{n}}`, `{{n,}}` or `{{n,m}}` with n up to m")]
    BadCount,
    #[error("it ends in a backslash")]
    TrailingBackslash,
    #[error("`\\{0}` is not an escape")]
    UnknownEscape(char),
    #[error("`{0}` is neither a category nor a block of Unicode")]
    UnknownProperty(Box<str>),
    #[error("a character class is empty")]
    EmptyClass,
    #[error("a range does not lead from one character to the same or a later one")]
    BadRange,
    #[error("a subtraction is not the last part of its class")]
    TextAfterSubtraction,
    /// The pattern may be sound.
    #[error("a count is above {}, which is not supported", u32::MAX)]
    CountTooLarge,
    /// The pattern may be sound.
    #[error("back-references are not supported")]
    BackReference,
}

impl PatternError {
    /// Whether it is arkrule that falls short, and not the pattern.
    pub fn is_unsupported(&self) -> bool {
        matches!(self, Self::CountTooLarge | Self::BackReference)
    }
}

/// The flags become a part of the translation. A pattern that needs no change is borrowed.
///
/// The syntax of an `Extended` pattern is left for the crates to judge. They may refuse any
/// translation for its size.
pub(crate) fn translate(pattern: &str, dialect: Dialect) -> Result<Cow<'_, str>, PatternError> {
    let translated = match dialect {
        Dialect::Xsd => standard::translate(pattern, None)?,
        Dialect::XPath(flags) => standard::translate(pattern, Some(flags))?,
        Dialect::Extended(flags) if extended::needs_no_change(pattern, flags) => {
            return Ok(Cow::Borrowed(pattern));
        }
        Dialect::Extended(flags) => extended::translate(pattern, flags),
    };
    Ok(if translated == pattern {
        Cow::Borrowed(pattern)
    } else {
        Cow::Owned(translated)
    })
}
