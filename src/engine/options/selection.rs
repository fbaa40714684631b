//! Which rules a run leaves out: `--only`, `--skip` and `--quick`.

use super::CheckOptions;
use crate::base::glob::Pattern;
use crate::base::suggest::did_you_mean;
use crate::language::compile::{Profile, Rule};

pub(crate) const LEFT_OUT_WHEN_QUICK: &str = "`--quick` leaves out checksums and table data";

#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    only: Vec<Pattern>,
    skip: Vec<Pattern>,
}

impl Selection {
    /// Fails on a pattern that none of the `known` IDs matches, since a slip would leave out the
    /// wrong rules.
    pub fn new(only: &[String], skip: &[String], known: &KnownRules<'_>) -> Result<Self, String> {
        let read = |option: &str, texts: &[String]| {
            let pattern = |text: &String| {
                let pattern = Pattern::new(text.trim())?;
                known.lack(&pattern).map_or(Ok(pattern), Err)
            };
            let patterns = texts.iter().map(pattern).collect::<Result<Vec<_>, _>>();
            patterns.map_err(|cause| format!("cannot use `{option}`: {cause}"))
        };
        Ok(Self {
            only: read("--only", only)?,
            skip: read("--skip", skip)?,
        })
    }

    /// Whether `--only` asks for nothing that the profile has.
    pub fn misses(&self, profile: &Profile) -> bool {
        !self.only.is_empty() && !profile.rules.iter().any(|rule| names(&self.only, rule))
    }

    /// For each rule, why it is left out. To ask for a rule is to ask for those that it covers.
    pub fn reasons(&self, profile: &Profile) -> Vec<Option<&'static str>> {
        let mut is_wanted = vec![self.only.is_empty(); profile.rules.len()];
        for (index, rule) in profile
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| names(&self.only, rule))
        {
            rule.covers
                .iter()
                .chain([&index])
                .for_each(|wanted| is_wanted[*wanted] = true);
        }
        let reason = |(rule, is_wanted): (&Rule, bool)| match () {
            () if rule.disabled_because.is_some() => None,
            () if names(&self.skip, rule) => Some("`--skip` leaves it out"),
            () => (!is_wanted).then_some("`--only` leaves it out"),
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

/// The IDs that an option or a waiver may name.
pub(crate) struct KnownRules<'a> {
    pub ids: Vec<&'a str>,
    /// Where they come from, to follow "in".
    pub origin: String,
}

impl KnownRules<'_> {
    /// The complaint about a pattern that matches none.
    pub fn lack(&self, pattern: &Pattern) -> Option<String> {
        (!self.ids.iter().any(|id| pattern.matches(id))).then(|| self.complaint(pattern.as_str()))
    }

    pub fn complaint(&self, id: &str) -> String {
        let help = did_you_mean(id, self.ids.iter().copied())
            .map(|help| format!("; {help}"))
            .unwrap_or_default();
        format!("there is no rule `{id}` in {}{help}", self.origin)
    }
}
