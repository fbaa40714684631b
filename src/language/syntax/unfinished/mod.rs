//! Reads an item that is still being typed, with the grammar that reads finished ones.
//!
//! The item is cut at the cursor, and the name `PROBE` is put there. `mend` clears earlier lines
//! that do not parse, and closes all that is open. Where the grammar then has the probe tells what
//! may stand at the cursor (`spot`), and so does each keyword that it reads on after (`keywords`).

mod keywords;
mod mend;
mod spot;

pub(crate) use self::spot::{OpenCall, Role, Spot};
use super::ast::Item;
use super::parser::ITEM_WORDS;

/// Stands for the name at the cursor.
pub(crate) const PROBE: &str = "name-at-the-cursor";

/// An item is parsed many times over, so one that is longer before the cursor is not read.
const LONGEST_ITEM: usize = 16 << 10;

/// An item up to the cursor.
pub(crate) struct Unfinished<'t> {
    /// Where it starts in its file.
    pub start: usize,
    written: &'t str,
    /// The same lines, with stand-ins for those that do not parse.
    mended: String,
    probe: String,
}

impl<'t> Unfinished<'t> {
    /// `before` is a file up to the word at the cursor, `sigil` the `$` or `@` of that word, and
    /// `sound` all the items of the file that parse.
    pub fn new(before: &'t str, sigil: &str, sound: &[Item]) -> Option<Self> {
        let start = last_item_start(before, sound);
        let written = before
            .get(start..)
            .filter(|text| text.len() <= LONGEST_ITEM)?;
        let probe = format!("{sigil}{PROBE}");
        Some(match mend::mended(written, &probe) {
            Some(mended) => Self {
                start,
                written,
                mended,
                probe,
            },
            // The item is past mending, and an unindented word starts the next one.
            None if before.ends_with('\n') => Self {
                start: before.len(),
                written: "",
                mended: String::new(),
                probe,
            },
            None => return None,
        })
    }

    /// The place in the file of one in the mended text.
    fn in_file(&self, offset: usize) -> usize {
        let before = self.mended.get(..offset).unwrap_or(&self.mended);
        let column = before.rsplit('\n').next().map_or(0, str::len);
        let lines = self.written.split_inclusive('\n');
        let above: usize = lines.take(before.matches('\n').count()).map(str::len).sum();
        self.start + above + column
    }
}

/// After the last sound item, a broken one starts where the parser would go on.
fn last_item_start(before: &str, sound: &[Item]) -> usize {
    let last = sound.iter().rfind(|item| item.span.start < before.len());
    let span = last.map(|item| item.span).unwrap_or_default();
    let line_starts = before.rmatch_indices('\n').map(|(index, _)| index + 1);
    let mut unread = line_starts.take_while(|start| *start > span.end);
    let starts_item = |start: &usize| {
        let first_word = before[*start..].split([' ', '\t', '\n']).next();
        first_word.is_some_and(|word| ITEM_WORDS.contains(&word))
    };
    unread.find(starts_item).unwrap_or(span.start)
}
