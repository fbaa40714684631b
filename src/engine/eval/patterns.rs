//! Finds the compiled form of a regular expression.

use std::borrow::Cow;
use std::sync::Arc;

use regex_automata::meta::Regex;

use super::context::Halt;
use super::evaluator::Evaluator;
use crate::language::compile::patterns::{Pattern, PatternError, validate, with_flags};

/// The work that compiling a pattern counts as.
const STEPS_TO_COMPILE: usize = 10_000;

impl<'a> Evaluator<'a> {
    /// The pattern, compiled to search this text.
    pub(super) fn regex(
        &mut self,
        pattern: &str,
        flags: &str,
        text: &str,
    ) -> Result<Cow<'a, Arc<Regex>>, Halt> {
        let source = with_flags(pattern, flags);
        let fault = |error: &PatternError| {
            let clearer = validate(pattern, flags).err();
            Halt::Fault(clearer.as_ref().unwrap_or(error).to_string().into())
        };
        if let Some(known) = self.patterns.get(&*source) {
            return known
                .compiled(&source, text)
                .map(Cow::Borrowed)
                .map_err(fault);
        }
        self.spend(STEPS_TO_COMPILE)?;
        let Some(kept) = self.program.patterns.keep(&source) else {
            return Pattern::default()
                .compiled(&source, text)
                .cloned()
                .map(Cow::Owned)
                .map_err(fault);
        };
        self.patterns.insert(source.to_string(), kept);
        kept.compiled(&source, text)
            .map(Cow::Borrowed)
            .map_err(fault)
    }
}
