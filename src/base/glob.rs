//! Rule IDs, names and paths that a user gives, in which wildcards may stand for parts.

use std::borrow::Cow;
use std::fmt;

use globset::{GlobBuilder, GlobMatcher};

use super::suggest::did_you_mean;

/// `*` and `?` stay within a folder, and `**` does not. `[0-6]` and `{a,b}` give choices, and a
/// backslash makes any of these plain.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    text: String,
    /// Only a text with wildcards pays for a regular expression.
    glob: Option<GlobMatcher>,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("`{text}` is not a pattern: {kind}")]
pub(crate) struct PatternError {
    text: String,
    kind: globset::ErrorKind,
}

impl Pattern {
    /// No ID holds a wildcard's character, so each of them is one.
    pub fn of_rule_ids(text: &str) -> Result<Self, PatternError> {
        Self::new(text.trim(), &['*', '?', '[', '{', '\\'])
    }

    /// The names of files often hold brackets, so these are plain unless there is a `*` or `?`.
    pub fn of_paths(text: &str) -> Result<Self, PatternError> {
        Self::new(text, &['*', '?'])
    }

    /// What the text means if its backslashes stand between folders, as on Windows. In a glob, one
    /// before a bracket still makes that plain; so does one before a wildcard, if the text has a `/`.
    pub fn with_slashes(text: &str) -> String {
        let escapable: &[char] = match (text.contains(['*', '?']), text.contains('/')) {
            (false, _) => &[],
            (true, false) => &['[', ']', '{', '}', ','],
            (true, true) => &['[', ']', '{', '}', ',', '*', '?'],
        };
        let mut parts = text.split('\\');
        let mut slashed = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            slashed.push(if part.starts_with(escapable) {
                '\\'
            } else {
                '/'
            });
            slashed.push_str(part);
        }
        slashed
    }

    fn new(text: &str, signs_of_glob: &[char]) -> Result<Self, PatternError> {
        let text = text.to_owned();
        if !text.contains(signs_of_glob) {
            return Ok(Self { text, glob: None });
        }
        let built = GlobBuilder::new(&text)
            .literal_separator(true)
            .backslash_escape(true)
            .build();
        match built {
            Ok(glob) => Ok(Self {
                text,
                glob: Some(glob.compile_matcher()),
            }),
            Err(error) => Err(PatternError {
                text,
                kind: error.kind().clone(),
            }),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn matches(&self, text: &str) -> bool {
        self.text == text
            || self
                .glob
                .as_ref()
                .is_some_and(|glob| glob.is_match(&*candidate(text)))
    }
}

/// A package's path for globset, which on Windows would take a backslash in a name for a `/`. A TAR
/// file can hold such a name.
pub(crate) fn candidate(path: &str) -> Cow<'_, str> {
    if cfg!(windows) && path.contains('\\') {
        path.replace('\\', "\0").into()
    } else {
        path.into()
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// The IDs that a selection or a waiver may name.
pub(crate) struct KnownRules<'a> {
    pub ids: Vec<&'a str>,
    /// Where they come from, to follow "in".
    pub origin: String,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum RulePatternError {
    #[error(transparent)]
    Malformed(#[from] PatternError),
    #[error(
        "there is no rule `{pattern}` in {origin}{}",
        help.as_ref().map(|help| format!("; {help}")).unwrap_or_default()
    )]
    NoMatch {
        pattern: String,
        origin: String,
        help: Option<String>,
    },
}

impl KnownRules<'_> {
    /// A pattern that matches none of the IDs is taken for a slip.
    pub fn pattern(&self, text: &str) -> Result<Pattern, RulePatternError> {
        let pattern = Pattern::of_rule_ids(text)?;
        if self.ids.iter().any(|id| pattern.matches(id)) {
            return Ok(pattern);
        }
        Err(RulePatternError::NoMatch {
            help: did_you_mean(&pattern.text, self.ids.iter().copied()),
            pattern: pattern.text,
            origin: self.origin.clone(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wildcard_works_alone_in_a_rule_id() {
        for text in [
            "A_1", " A_1 ", "A*", "**", "A_?", "A_[0-6]", "A_[!2]", "A_{1,2b}",
        ] {
            let pattern = Pattern::of_rule_ids(text).unwrap();
            assert!(pattern.matches("A_1"), "{text}");
            assert_eq!(pattern.matches("B_1"), text == "**", "{text}");
        }
        assert!(Pattern::of_rule_ids("A[").is_err());
    }

    #[test]
    fn brackets_are_text_unless_there_is_a_wildcard() {
        let matches = |pattern, text| Pattern::of_paths(pattern).unwrap().matches(text);
        assert!(
            matches("a[1].txt", "a[1].txt")
                && !matches("a[1].txt", "a1.txt")
                && matches("a[", "a[")
        );
        assert!(
            matches("a/*.txt", "a/b.txt")
                && !matches("a/*.txt", "a/b/c.txt")
                && matches("a/**", "a/b/c.txt")
        );
        assert!(matches("*.txt", r"a\b.txt") && !matches("a/*", r"a\b.txt"));
        assert!(Pattern::of_paths("*[").is_err());
    }
}
