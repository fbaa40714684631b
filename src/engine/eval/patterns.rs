//! Finds the compiled form of a regular expression.

use std::borrow::Cow;
use std::sync::Arc;

use regex_automata::meta::Regex;

use super::context::Halt;
use super::evaluator::Evaluator;
use crate::language::compile::patterns::{Pattern, PatternError, WrittenPattern};

/// The work that compiling a pattern counts as.
const STEPS_TO_COMPILE: usize = 10_000;

impl<'a> Evaluator<'a> {
    /// The pattern, compiled to search this text.
    pub(super) fn regex(
        &mut self,
        written: WrittenPattern<'_>,
        text: &str,
    ) -> Result<Cow<'a, Arc<Regex>>, Halt> {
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
