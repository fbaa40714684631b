//! Near misses, for messages about unknown names.

use std::fmt;

/// Longer texts are not names, and comparing them takes quadratic time.
const LONGEST_NAME: usize = 256;

/// The candidate that `text` is most likely a slip for. Of equally near ones, the first in
/// alphabetical order.
pub(crate) fn nearest<'c>(
    text: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if text.is_empty() || text.len() > LONGEST_NAME {
        return None;
    }
    let folded = text.to_lowercase();
    let tolerance = (folded.chars().count() / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != text && candidate.len().abs_diff(text.len()) <= 2 * tolerance
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&folded, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A help line that names the nearest candidate.
pub(crate) fn did_you_mean<'c>(
    text: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    Help::near_miss(text, candidates).map(|help| help.words)
}

/// A help line, with the edit that it proposes if an editor can make that.
#[derive(Clone, Debug)]
pub(crate) struct Help {
    words: String,
    pub fix: Option<Box<Fix>>,
}

/// What to write in place of a text at the fault.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub written: String,
    pub meant: String,
}

impl Help {
    /// Proposes the nearest candidate.
    pub fn near_miss<'c>(
        text: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<Self> {
        nearest(text, candidates).map(|meant| Self::proposing(text, meant))
    }

    pub fn proposing(written: &str, meant: &str) -> Self {
        Self::from(format!("did you mean `{meant}`?")).with_fix(written, meant)
    }

    pub fn with_fix(self, written: &str, meant: &str) -> Self {
        let fix = Fix {
            written: written.to_owned(),
            meant: meant.to_owned(),
        };
        Self {
            fix: Some(Box::new(fix)),
            ..self
        }
    }
}

impl From<String> for Help {
    fn from(words: String) -> Self {
        Self { words, fix: None }
    }
}

impl From<&str> for Help {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl fmt::Display for Help {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_small_slips_are_near_and_other_words_are_not() {
        let names = ["mdRef", "fileGrp", "file"];
        assert_eq!(nearest("MDREF", names), Some("mdRef"));
        assert_eq!(nearest("fielGrp", names), Some("fileGrp"));
        assert_eq!(nearest("agent", names), None);
    }
}
