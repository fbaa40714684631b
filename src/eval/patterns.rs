//! Regular expressions, each compiled when it is first used and kept for all packages and threads.

use std::borrow::Cow;

use elsa::sync::FrozenMap;
use regex::Regex;

use super::evaluator::{Evaluator, Halt};

/// A rule can build its patterns from a package's text, so their number needs a bound.
const MOST_KEPT: usize = 2000;

#[derive(Default)]
pub(crate) struct Patterns(FrozenMap<String, Box<Regex>>);

impl std::fmt::Debug for Patterns {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} patterns", self.0.len())
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn regex(&mut self, pattern: &str, flags: &str) -> Result<Cow<'a, Regex>, Halt> {
        let whole = with_flags(pattern, flags);
        if let Some(regex) = self.patterns.get(&*whole) {
            return Ok(Cow::Borrowed(regex));
        }
        let shared = &self.program.patterns.0;
        let regex = match shared.get(&*whole) {
            Some(regex) => regex,
            None => {
                self.spend(10_000)?;
                let regex = Regex::new(&whole).map_err(|error| {
                    Halt::Fault(validate(pattern, flags).err().unwrap_or_else(|| error.to_string()).into())
                })?;
                if shared.len() >= MOST_KEPT {
                    return Ok(Cow::Owned(regex));
                }
                shared.insert(whole.to_string(), Box::new(regex))
            }
        };
        self.patterns.insert(whole.into_owned(), regex);
        Ok(Cow::Borrowed(regex))
    }
}

fn with_flags<'p>(pattern: &'p str, flags: &str) -> Cow<'p, str> {
    if flags.is_empty() { Cow::Borrowed(pattern) } else { Cow::Owned(format!("(?{flags}){pattern}")) }
}

/// Checks a pattern without the cost of compiling it.
pub(super) fn validate(pattern: &str, flags: &str) -> Result<(), String> {
    if let Some(flag) = flags.chars().find(|flag| !"ismx".contains(*flag)) {
        return Err(format!("`{flag}` is not a flag; the flags are `i`, `s`, `m` and `x`"));
    }
    let cause = match regex_syntax::parse(&with_flags(pattern, flags)) {
        Ok(_) => return Ok(()),
        Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
        Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
        Err(error) => error.to_string(),
    };
    Err(format!("`{pattern}` is not a regular expression: {cause}"))
}
