//! A name or path that a user gives, in which `*` and `**` may stand for parts.

use std::fmt;

use globset::{GlobBuilder, GlobMatcher};

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    text: String,
    /// Only a text with wildcards pays for a regular expression.
    glob: Option<GlobMatcher>,
}

impl Pattern {
    /// `*` stays within a folder, and `**` does not.
    pub fn new(text: &str) -> Result<Self, String> {
        let glob = || {
            GlobBuilder::new(text)
                .literal_separator(true)
                .backslash_escape(true)
                .build()
        };
        let glob = text.contains(['*', '?']).then(glob).transpose();
        let glob = glob.map_err(|error| format!("`{text}` is not a pattern: {}", error.kind()))?;
        Ok(Self {
            text: text.to_owned(),
            glob: glob.map(|glob| glob.compile_matcher()),
        })
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn matches(&self, text: &str) -> bool {
        self.text == text || self.glob.as_ref().is_some_and(|glob| glob.is_match(text))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_are_text_unless_there_is_a_wildcard() {
        let matches = |pattern, text| Pattern::new(pattern).unwrap().matches(text);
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
        assert!(Pattern::new("*[").is_err());
    }
}
