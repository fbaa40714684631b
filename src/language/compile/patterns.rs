//! Regular expressions, each compiled when it is first used and kept for all packages and threads.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use elsa::sync::FrozenMap;
use regex_automata::meta::{Config, Regex};
use regex_automata::util::syntax;

use crate::base::parallel::SharedCell;
use crate::base::regex_dialect::{self, Dialect, Flags};

/// A rule can build its patterns from a package's text, so their number needs a bound.
const MOST_KEPT: usize = 2000;

#[derive(Default)]
pub(crate) struct Patterns(FrozenMap<String, Box<Pattern>>);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum PatternError {
    #[error("`{0}` is not a flag; the flags are `i`, `s`, `m` and `x`")]
    Flag(char),
    #[error("`{pattern}` is not a regular expression: {reason}")]
    Syntax { pattern: String, reason: String },
}

impl Patterns {
    /// Nothing once too many are kept.
    pub fn keep(&self, source: &str) -> Option<&Pattern> {
        let has_room = || self.0.len() < MOST_KEPT;
        self.0
            .get(source)
            .or_else(|| has_room().then(|| self.0.insert(source.to_owned(), Box::default())))
    }
}

impl std::fmt::Debug for Patterns {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} patterns", self.0.len())
    }
}

/// Until a pattern has searched this many bytes, building the quick engines takes longer than they
/// would save.
const BYTES_BEFORE_TUNING: usize = 4096;
/// What one more search counts as.
const BYTES_PER_SEARCH: usize = 16;

/// Unicode's classes take long to compile, and most text is ASCII, where the plain ones mean the
/// same.
#[derive(Default)]
pub(crate) struct Pattern {
    searched: AtomicUsize,
    for_little_ascii: SharedCell<Option<Arc<Regex>>>,
    for_ascii: SharedCell<Option<Arc<Regex>>>,
    for_any_text: SharedCell<Result<Arc<Regex>, PatternError>>,
}

impl Pattern {
    pub fn compiled(&self, source: &str, text: &str) -> Result<&Arc<Regex>, &PatternError> {
        let for_ascii = text.is_ascii().then(|| {
            let size = text.len() + BYTES_PER_SEARCH;
            if self.for_ascii.get().is_none()
                && self.searched.fetch_add(size, Relaxed) + size < BYTES_BEFORE_TUNING
            {
                let untuned = Regex::config()
                    .auto_prefilter(false)
                    .hybrid(false)
                    .dfa(false)
                    .onepass(false);
                self.for_little_ascii
                    .get_or_init(|| compile_for_ascii(source, untuned))
            } else {
                self.for_ascii
                    .get_or_init(|| compile_for_ascii(source, Regex::config()))
            }
        });
        for_ascii.and_then(Option::as_ref).map_or_else(
            || {
                let compile = || {
                    Regex::new(&translated(source))
                        .map(Arc::new)
                        .map_err(|error| PatternError::Syntax {
                            pattern: source.to_owned(),
                            reason: error.to_string(),
                        })
                };
                self.for_any_text.get_or_init(compile).as_ref()
            },
            Ok,
        )
    }
}

fn compile_for_ascii(source: &str, engines: Config) -> Option<Arc<Regex>> {
    let source = translated(source);
    // Some other characters match ASCII letters when case is ignored.
    let is_plain = source.is_ascii()
        && !["\\x", "\\u", "\\U"]
            .iter()
            .any(|escape| source.contains(escape));
    let plain = syntax::Config::new().unicode(false).utf8(false);
    is_plain
        .then(|| {
            Regex::builder()
                .configure(engines)
                .syntax(plain)
                .build(&source)
                .ok()
                .map(Arc::new)
        })
        .flatten()
}

pub(crate) fn with_flags<'p>(pattern: &'p str, flags: &str) -> Cow<'p, str> {
    if flags.is_empty() {
        Cow::Borrowed(pattern)
    } else {
        Cow::Owned(format!("(?{flags}){pattern}"))
    }
}

/// A pattern that has its flags in it, in the syntax of the `regex` crates.
pub(crate) fn translated(source: &str) -> Cow<'_, str> {
    // This dialect leaves every fault for the crates to find.
    regex_dialect::translate(source, Dialect::Extended(Flags::default()))
        .unwrap_or(Cow::Borrowed(source))
}

/// Checks a pattern without the cost of compiling it.
pub(crate) fn validate(pattern: &str, flags: &str) -> Result<(), PatternError> {
    if let Some(flag) = flags.chars().find(|flag| !"ismx".contains(*flag)) {
        return Err(PatternError::Flag(flag));
    }
    let source = with_flags(pattern, flags);
    let source = translated(&source);
    // This spares nearly every pattern the tables of Unicode.
    if regex_syntax::ParserBuilder::new()
        .unicode(false)
        .build()
        .parse(&source)
        .is_ok()
    {
        return Ok(());
    }
    let cause = match regex_syntax::parse(&source) {
        Ok(_) => return Ok(()),
        Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
        Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
        Err(error) => error.to_string(),
    };
    Err(PatternError::Syntax {
        pattern: pattern.to_owned(),
        reason: cause,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_of_xml_schema_are_known() {
        for (source, matching, other) in [
            (r"^\i\c*$", "a-1", "1a"),
            (r"^\p{IsBasicLatin}$", "a", "ä"),
            ("(?i)[a-z-[aeiou]]", "B", "E"),
            ("[a-zä-[aeiou]]", "ä", "eö"),
        ] {
            validate(source, "").unwrap();
            let pattern = Pattern::default();
            let is_match = |text| pattern.compiled(source, text).unwrap().is_match(text);
            assert!(is_match(matching) && !is_match(other), "{source}");
        }
    }

    #[test]
    fn a_pattern_means_the_same_for_ascii_and_other_text() {
        let sources = [
            r"^\w+\b",
            r"\D\s",
            r"[^a]$",
            r"(?i)k",
            r"(?i)\x{212A}",
            r"\p{Lu}",
            r"^.$",
            r"\S*",
            "ä|b",
        ];
        for source in sources {
            let pattern = Pattern::default();
            let reference = Regex::new(source).unwrap();
            let long = "k ".repeat(BYTES_BEFORE_TUNING);
            for text in [
                "",
                "k",
                "K b\u{B}",
                "a\u{1C}",
                "ä",
                "٣ \u{A0}",
                "\u{212A}",
                &long,
                "K b\u{B}",
            ] {
                let found: Vec<_> = pattern
                    .compiled(source, text)
                    .unwrap()
                    .find_iter(text)
                    .collect();
                assert_eq!(
                    found,
                    reference.find_iter(text).collect::<Vec<_>>(),
                    "{source} in {text:?}"
                );
            }
        }
    }
}
