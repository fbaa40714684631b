//! Finds the compiled form of a regular expression.

use std::borrow::Cow;
use std::ptr;

use super::context::Halt;
use super::evaluator::Evaluator;
use crate::base::text::is_same;
use crate::language::compile::patterns::{Pattern, PatternError, Searcher, WrittenPattern};
use crate::language::compile::regex_engine::RegexEngine;

/// The work that compiling a pattern counts as.
const STEPS_TO_COMPILE: usize = 10_000;
/// Patterns can come from the package, each from a place of its own.
const MOST_SEARCHERS: usize = 64;

/// Each with the very texts that it was made from. The latest is the likeliest to be wanted.
pub(super) type Searchers<'a> = Vec<(WrittenPattern<'a>, Searcher<'a>)>;

impl<'a> Evaluator<'a> {
    #[inline(always)]
    pub(super) fn is_match(
        &mut self,
        written: WrittenPattern<'a>,
        text: &str,
    ) -> Result<bool, Halt> {
        let is_it = |own: &WrittenPattern<'_>| {
            ptr::eq(own.text, written.text)
                && is_same(own.flags, written.flags)
                && own.mode == written.mode
        };
        match self.searchers.iter_mut().rfind(|(own, _)| is_it(own)) {
            Some((_, searcher)) if text.is_ascii() => Ok(searcher.is_match(text)),
            _ => self.match_and_keep_searcher(written, text),
        }
    }

    #[inline(never)]
    fn match_and_keep_searcher(
        &mut self,
        written: WrittenPattern<'a>,
        text: &str,
    ) -> Result<bool, Halt> {
        let is_match = self.regex(written, text)?.is_match(text);
        let known = self.patterns[written.mode as usize].get(&*written.key());
        if text.is_ascii()
            && self.searchers.len() < MOST_SEARCHERS
            && let Some(searcher) = known.and_then(|pattern| pattern.searcher())
        {
            self.searchers.push((written, searcher));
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
