//! Regular expressions, each compiled when it is first used and kept for all packages and threads.

use std::borrow::Cow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use elsa::sync::FrozenMap;
use regex_automata::Input;
use regex_automata::meta::{Cache, Regex};
use regex_automata::util::syntax;
use regex_syntax::ast::ErrorKind;

use super::regex_engine::RegexEngine;
use crate::base::lock::locked;
use crate::base::parallel::SharedCell;
use crate::base::regex_dialect::{self, Dialect};
use crate::language::atomic::Mode;

/// A rule can build its patterns from a package's text, so their number needs a bound.
const MOST_KEPT: usize = 2000;

/// By mode, and then by what `WrittenPattern::key` gives.
#[derive(Default)]
pub(crate) struct Patterns([FrozenMap<String, Box<Pattern>>; 2]);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum PatternError {
    #[error("`{0}` is not a flag; the flags are `i`, `s`, `m` and `x`")]
    Flag(char),
    #[error("`{pattern}` is not a regular expression: {reason}")]
    Syntax { pattern: String, reason: String },
    #[error(
        "`{0}` has a back-reference, which could make a search take exponential time; compare the parts with `=` instead"
    )]
    BackReference(String),
    #[error(
        "`{0}` repeats too much to be compiled; compare `string-length` with the count instead"
    )]
    TooLarge(String),
}

/// A regular expression as an expression gives it.
#[derive(Clone, Copy)]
pub(crate) struct WrittenPattern<'t> {
    pub text: &'t str,
    pub flags: &'t str,
    pub mode: Mode,
}

impl<'t> WrittenPattern<'t> {
    /// Tells the patterns of one mode apart. No pattern from XML holds U+0000.
    #[inline]
    pub fn key(self) -> Cow<'t, str> {
        if self.flags.is_empty() {
            self.text.into()
        } else {
            format!("{}\0{}", self.flags, self.text).into()
        }
    }

    /// In the syntax of the `regex` crates, with the flags in it.
    pub fn translated(self) -> Result<Cow<'t, str>, PatternError> {
        let translated = self.flags.parse().and_then(|flags| {
            let dialect = match self.mode {
                Mode::Compatible => Dialect::Extended(flags),
                Mode::Exact => Dialect::XPath(flags),
            };
            regex_dialect::translate(self.text, dialect)
        });
        translated.map_err(|error| match error {
            regex_dialect::PatternError::UnknownFlag(flag) => PatternError::Flag(flag),
            regex_dialect::PatternError::BackReference => {
                PatternError::BackReference(self.text.to_owned())
            }
            other => self.fault(&other),
        })
    }

    /// Checks it without the cost of compiling it.
    pub fn validate(self) -> Result<(), PatternError> {
        let source = self.translated()?;
        // This spares nearly every pattern the tables of Unicode.
        let mut plain = regex_syntax::ParserBuilder::new().unicode(false).build();
        if plain.parse(&source).is_ok() {
            return Ok(());
        }
        match regex_syntax::parse(&source) {
            Ok(_) => Ok(()),
            Err(regex_syntax::Error::Parse(error)) => Err(match error.kind() {
                ErrorKind::UnsupportedBackreference => {
                    PatternError::BackReference(self.text.to_owned())
                }
                kind => self.fault(kind),
            }),
            Err(regex_syntax::Error::Translate(error)) => Err(self.fault(error.kind())),
            Err(error) => Err(self.fault(&error)),
        }
    }

    fn fault(self, reason: &dyn std::fmt::Display) -> PatternError {
        PatternError::Syntax {
            pattern: self.text.to_owned(),
            reason: reason.to_string(),
        }
    }
}

impl Patterns {
    /// Nothing once too many are kept.
    pub fn keep(&self, written: WrittenPattern<'_>) -> Result<Option<&Pattern>, PatternError> {
        let kept = &self.0[written.mode as usize];
        let key = written.key();
        if let Some(known) = kept.get(&*key) {
            return Ok(Some(known));
        }
        let pattern = Box::new(Pattern::new(written)?);
        Ok((kept.len() < MOST_KEPT).then(|| kept.insert(key.into_owned(), pattern)))
    }
}

impl std::fmt::Debug for Patterns {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "{} patterns",
            self.0.iter().map(FrozenMap::len).sum::<usize>()
        )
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
    /// In the syntax of the `regex` crates.
    source: String,
    searched: AtomicUsize,
    for_little_ascii: SharedCell<Option<RegexEngine>>,
    for_ascii: SharedCell<Option<RegexEngine>>,
    for_any_text: SharedCell<Result<RegexEngine, PatternError>>,
    /// Those of the searchers that have ended, with what they have learnt of `for_ascii`.
    spare_caches: Mutex<Vec<Cache>>,
}

/// Searches ASCII texts on one thread. A shared `Regex` takes a lock for each search.
pub(crate) struct Searcher<'p> {
    pattern: &'p Pattern,
    regex: &'p Regex,
    cache: Option<Cache>,
}

impl Searcher<'_> {
    #[inline]
    pub fn is_match(&mut self, text: &str) -> bool {
        let cache = self.cache.get_or_insert_with(|| self.regex.create_cache());
        let input = Input::new(text).earliest(true);
        self.regex.search_half_with(cache, &input).is_some()
    }
}

impl Drop for Searcher<'_> {
    fn drop(&mut self) {
        locked(&self.pattern.spare_caches).extend(self.cache.take());
    }
}

impl Pattern {
    pub fn new(written: WrittenPattern<'_>) -> Result<Self, PatternError> {
        Ok(Self {
            source: written.translated()?.into_owned(),
            ..Self::default()
        })
    }

    /// Nothing until the pattern has searched enough ASCII text to be tuned for it.
    pub fn searcher(&self) -> Option<Searcher<'_>> {
        let Some(RegexEngine::Full(regex)) = self.for_ascii.get()? else {
            return None;
        };
        Some(Searcher {
            pattern: self,
            regex,
            cache: locked(&self.spare_caches).pop(),
        })
    }

    pub fn compiled(&self, text: &str) -> Result<&RegexEngine, &PatternError> {
        if text.is_ascii()
            && let Some(engine) = self.for_little(text).or_else(|| self.for_ascii())
        {
            return Ok(engine);
        }
        let compile = || compile_for_any_text(&self.source);
        self.for_any_text.get_or_init(compile).as_ref()
    }

    fn for_little(&self, text: &str) -> Option<&RegexEngine> {
        let size = text.len() + BYTES_PER_SEARCH;
        if self.for_ascii.get().is_some()
            || self.searched.fetch_add(size, Relaxed) + size >= BYTES_BEFORE_TUNING
        {
            return None;
        }
        let compile = || compile_lightly(&self.source);
        self.for_little_ascii.get_or_init(compile).as_ref()
    }

    fn for_ascii(&self) -> Option<&RegexEngine> {
        let compile = || compile_for_ascii(&self.source);
        self.for_ascii.get_or_init(compile).as_ref()
    }
}

/// Some other characters match ASCII letters when case is ignored.
fn names_only_ascii(source: &str) -> bool {
    let escapes = ["\\x", "\\u", "\\U"];
    source.is_ascii() && !escapes.iter().any(|escape| source.contains(escape))
}

/// A verdict must not depend on the engine, so this one gets no pattern that another could refuse.
fn compile_lightly(source: &str) -> Option<RegexEngine> {
    const MOST_BYTES: usize = 64 << 10;
    // It would let a repetition follow a group of flags.
    let sets_flags_midway = source.match_indices("(?").any(|(start, _)| {
        let rest =
            source[start + 2..].trim_start_matches(|it: char| it.is_alphabetic() || it == '-');
        start > 0 && rest.starts_with(')')
    });
    if sets_flags_midway || !names_only_ascii(source) {
        return None;
    }
    let mut builder = regex_lite::RegexBuilder::new(source);
    let compiled = builder.size_limit(MOST_BYTES).build();
    compiled.ok().map(RegexEngine::Light)
}

fn compile_for_ascii(source: &str) -> Option<RegexEngine> {
    if !names_only_ascii(source) {
        return None;
    }
    let compiled = Regex::builder()
        // Most texts are too short for a search for literals to repay its start.
        .configure(Regex::config().auto_prefilter(false))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .build(source);
    compiled.ok().map(RegexEngine::Full)
}

fn compile_for_any_text(source: &str) -> Result<RegexEngine, PatternError> {
    let compiled = Regex::new(source).map_err(|error| match error.size_limit() {
        Some(_) => PatternError::TooLarge(source.to_owned()),
        None => PatternError::Syntax {
            pattern: source.to_owned(),
            reason: error.to_string(),
        },
    });
    compiled.map(RegexEngine::Full)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(text: &str) -> WrittenPattern<'_> {
        WrittenPattern {
            text,
            flags: "",
            mode: Mode::Compatible,
        }
    }

    #[test]
    fn the_classes_of_xml_schema_are_known() {
        for (source, matching, other) in [
            (r"^\i\c*$", "a-1", "1a"),
            (r"^\p{IsBasicLatin}$", "a", "ä"),
            ("(?i)[a-z-[aeiou]]", "B", "E"),
            ("[a-zä-[aeiou]]", "ä", "eö"),
        ] {
            written(source).validate().unwrap();
            let pattern = Pattern::new(written(source)).unwrap();
            let is_match = |text| pattern.compiled(text).unwrap().is_match(text);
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
            let pattern = Pattern::new(written(source)).unwrap();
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
                let engine = pattern.compiled(text).unwrap();
                let found: Vec<_> = engine.replacements(text, "").map(|it| it.0).collect();
                assert_eq!(
                    found,
                    reference
                        .find_iter(text)
                        .map(|it| it.range())
                        .collect::<Vec<_>>(),
                    "{source} in {text:?}"
                );
            }
        }
    }

    #[test]
    fn the_light_engine_reads_any_pattern_that_it_takes_as_the_full_one_does() {
        let pieces: Vec<&str> = r"a b A 1 _ - , : & ~ # < . ^ $ | * + ? *? ( ) (?: (?i) (?m) (?s) (?x) (?U) (?R) (?-u)
            (?u) (?<n> (?P<n> (?<1> [ [^ ] { } {2} {1,2} {,2} {2,1} {0} {start} [:alpha:] [:^digit:] [:no:] \ \d \D \s \S
            \w \W \b \B \A \z \< \> \n \t \v \. \- \[ \e \1"
            .split_whitespace()
            .chain([" ", "\n"])
            .collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..20_000 {
            let length = random.usize(1..8);
            let source: String = (0..length)
                .map(|_| *random.choice(&pieces).unwrap())
                .collect();
            let Some(light) = compile_lightly(&source) else {
                continue;
            };
            taken += 1;
            let full = compile_for_ascii(&source).unwrap_or_else(|| panic!("{source:?}"));
            assert_eq!(light.group_count(), full.group_count(), "{source:?}");
            for text in ["", "a", "aab A1", "b\na\r\n_ \u{B}-", "]:&~#<,{2}.\t"] {
                let found =
                    |engine: &RegexEngine| engine.replacements(text, "${1}$$").collect::<Vec<_>>();
                assert_eq!(found(&light), found(&full), "{source:?} in {text:?}");
            }
        }
        assert!(taken > 2000, "{taken}");
    }
}
