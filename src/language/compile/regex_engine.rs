//! A compiled regular expression, by either of two libraries that read it alike.

use std::ops::Range;

use regex_automata::meta::Regex;

#[derive(Clone)]
pub(crate) enum RegexEngine {
    /// It compiles in a tenth of the time, searches slowly, and knows only ASCII.
    Light(regex_lite::Regex),
    Full(Regex),
}

/// Where a match is, and its replacement.
type Replaced = (Range<usize>, String);

impl RegexEngine {
    pub fn is_match(&self, text: &str) -> bool {
        match self {
            Self::Light(regex) => regex.is_match(text),
            Self::Full(regex) => regex.is_match(text),
        }
    }

    /// The whole match counts as one.
    pub fn group_count(&self) -> usize {
        match self {
            Self::Light(regex) => regex.captures_len(),
            Self::Full(regex) => regex.captures_len(),
        }
    }

    /// Each match, with `template` filled in from its groups.
    pub fn replacements<'t>(
        &'t self,
        text: &'t str,
        template: &'t str,
    ) -> Box<dyn Iterator<Item = Replaced> + 't> {
        match self {
            Self::Light(regex) => Box::new(regex.captures_iter(text).filter_map(|groups| {
                let mut filled = String::new();
                groups.expand(template, &mut filled);
                Some((groups.get(0)?.range(), filled))
            })),
            // Finding the groups takes longer than finding the match.
            Self::Full(regex) if !template.contains('$') => {
                let matches = regex.find_iter(text);
                Box::new(matches.map(|found| (found.range(), template.to_owned())))
            }
            Self::Full(regex) => Box::new(regex.captures_iter(text).filter_map(|groups| {
                let filled = groups.interpolate_string(text, template);
                Some((groups.get_match()?.range(), filled))
            })),
        }
    }
}
