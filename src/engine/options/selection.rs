//! Which rules a run leaves out.

use super::CheckOptions;
use crate::base::glob::{KnownRules, Pattern, RulePatternError};
use crate::language::compile::{Profile, Rule};

pub(crate) const LEFT_OUT_WHEN_QUICK: &str = "`--quick` leaves out checksums and table data";

#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    only: Vec<Pattern>,
    skip: Vec<Pattern>,
}

/// One of the two lists that make a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SelectionList {
    Only,
    Skip,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot use the list of rules to {}: {cause}", list.verb())]
pub(crate) struct SelectionError {
    pub list: SelectionList,
    pub cause: RulePatternError,
}

impl SelectionList {
    fn verb(self) -> &'static str {
        match self {
            Self::Only => "run",
            Self::Skip => "skip",
        }
    }
}

impl Selection {
    /// Fails on a pattern that none of the `known` IDs matches, since a slip would leave out the
    /// wrong rules.
    pub fn new(
        only: &[String],
        skip: &[String],
        known: &KnownRules<'_>,
    ) -> Result<Self, SelectionError> {
        let read = |list, texts: &[String]| {
            let patterns: Result<_, _> = texts.iter().map(|text| known.pattern(text)).collect();
            patterns.map_err(|cause| SelectionError { list, cause })
        };
        Ok(Self {
            only: read(SelectionList::Only, only)?,
            skip: read(SelectionList::Skip, skip)?,
        })
    }

    /// Whether the rules that alone are to run are none of the profile's.
    pub fn misses(&self, profile: &Profile) -> bool {
        !self.only.is_empty() && !profile.rules.iter().any(|rule| names(&self.only, rule))
    }

    /// For each rule, why it is left out. To ask for a rule is to ask for those that it covers.
    pub fn reasons(&self, profile: &Profile) -> Vec<Option<&'static str>> {
        let mut is_wanted = vec![self.only.is_empty(); profile.rules.len()];
        for (index, rule) in profile.rules.iter().enumerate() {
            if names(&self.only, rule) {
                is_wanted[index] = true;
                for covered in &rule.covers {
                    is_wanted[*covered] = true;
                }
            }
        }
        let reason = |(rule, is_wanted): (&Rule, bool)| {
            if rule.disabled_because.is_some() {
                None
            } else if names(&self.skip, rule) {
                Some("`--skip` leaves it out")
            } else {
                (!is_wanted).then_some("`--only` leaves it out")
            }
        };
        profile.rules.iter().zip(is_wanted).map(reason).collect()
    }
}

fn names(patterns: &[Pattern], rule: &Rule) -> bool {
    patterns.iter().any(|pattern| pattern.matches(&rule.id))
}

/// The report's words for what was left out.
pub(crate) fn skipped(options: &CheckOptions) -> Vec<String> {
    let Selection { only, skip } = &options.selection;
    let list = |patterns: &[Pattern]| {
        patterns
            .iter()
            .map(Pattern::as_str)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let phrases = [
        options
            .is_quick
            .then(|| "checksums and table data (`--quick`)".to_owned()),
        (!only.is_empty()).then(|| format!("all rules but {} (`--only`)", list(only))),
        (!skip.is_empty()).then(|| format!("{} (`--skip`)", list(skip))),
    ];
    phrases.into_iter().flatten().collect()
}
