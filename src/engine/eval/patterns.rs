//! Finds the compiled form of a regular expression.

use std::borrow::Cow;

use foldhash::HashMap;

use super::context::Halt;
use super::evaluator::Evaluator;
use crate::language::compile::patterns::{Pattern, PatternError, Searcher, WrittenPattern};
use crate::language::compile::regex_engine::RegexEngine;

/// The work that compiling a pattern counts as.
const STEPS_TO_COMPILE: usize = 10_000;
/// Patterns can come from the package, each from a place of its own.
const MOST_SEARCHERS: usize = 256;

/// The address and length of a text that lives as long as the evaluator.
type TextPlace = (usize, usize);

/// By pattern, flags and mode.
pub(super) type Searchers<'a> = HashMap<(TextPlace, TextPlace, usize), Searcher<'a>>;

impl<'a> Evaluator<'a> {
    #[inline]
    pub(super) fn is_match(
        &mut self,
        written: WrittenPattern<'a>,
        text: &str,
    ) -> Result<bool, Halt> {
        let place = |text: &str| (text.as_ptr().addr(), text.len());
        let mode = written.mode;
        let key = (place(written.text), place(written.flags), mode as usize);
        if text.is_ascii()
            && let Some(searcher) = self.searchers.get_mut(&key)
        {
            return Ok(searcher.is_match(text));
        }
        let is_match = self.regex(written, text)?.is_match(text);
        let known = self.patterns[mode as usize].get(&*written.key());
        if text.is_ascii()
            && self.searchers.len() < MOST_SEARCHERS
            && let Some(searcher) = known.and_then(|pattern| pattern.searcher())
        {
            self.searchers.insert(key, searcher);
        }
        Ok(is_match)
    }

    /// The pattern, compiled to search this text.
    pub(super) fn regex(
        &mut self,
        written: WrittenPattern<'_>,
        text: &str,
    ) -> Result<Cow<'a, RegexEngine>, Halt> {
        let fault = |error: &PatternError| {
            let clearer = written.validate().err();
            Halt::fault(clearer.as_ref().unwrap_or(error))
        };
        let key = written.key();
        if let Some(known) = self.patterns[written.mode as usize].get(&*key) {
            return known.compiled(text).map(Cow::Borrowed).map_err(fault);
        }
        self.spend(STEPS_TO_COMPILE)?;
        let Some(kept) = self.program.patterns.keep(written).map_err(Halt::fault)? else {
            let pattern = Pattern::new(written).map_err(Halt::fault)?;
            return pattern
                .compiled(text)
                .cloned()
                .map(Cow::Owned)
                .map_err(fault);
        };
        self.patterns[written.mode as usize].insert(key.into_owned(), kept);
        kept.compiled(text).map(Cow::Borrowed).map_err(fault)
    }
}
