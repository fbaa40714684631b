//! Which keywords the grammar takes at the cursor.

use std::collections::BTreeSet;

use super::mend::unread;
use super::{PROBE, Unfinished};

const GRAMMARS: [&str; 2] = [
    include_str!("../../../../grammar/profile.pest"),
    include_str!("../../../../grammar/xpath.pest"),
];

/// Each keyword that can stand where a name can is followed by the start of one of these.
const SEQUELS: [&str; 2] = [" $x", " x x"];

/// The words that the grammars have in quotes.
fn all_keywords() -> BTreeSet<&'static str> {
    let pieces = GRAMMARS.iter().flat_map(|grammar| grammar.split('"'));
    let is_word = |piece: &&str| piece.bytes().all(|byte| byte.is_ascii_alphabetic());
    pieces
        .filter(|piece| piece.len() > 1)
        .filter(is_word)
        .collect()
}

impl Unfinished<'_> {
    /// Those with the initial of `typed`. Keywords are also names of elements, so a word counts
    /// only if the grammar reads further with it than with any other name.
    pub fn keywords(&self, typed: &str) -> Vec<&'static str> {
        let left = |word: &str, sequel: &str| unread(&format!("{}{word}{sequel}", self.mended));
        let initial = String::from_iter(typed.chars().take(1)).to_lowercase();
        let mut candidates = all_keywords();
        candidates.retain(|word| word.to_lowercase().starts_with(&initial));
        let mut taken = BTreeSet::new();
        for sequel in SEQUELS {
            let with_a_name = left(PROBE, sequel);
            let most = with_a_name.min(sequel.len());
            taken.extend(candidates.iter().filter(|word| left(word, sequel) < most));
            if with_a_name >= sequel.len() {
                break;
            }
        }
        taken.into_iter().collect()
    }
}
