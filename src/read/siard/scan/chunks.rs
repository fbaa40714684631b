//! Cuts a table's text where a row seems to end, so that the pieces can be parsed side by side.

use memchr::memmem::FinderRev;

use super::damage::Damage;
use super::head::Head;
use super::input::Input;

/// Small enough to stay in a core's cache, together with its elements.
pub(super) const CHUNK_SIZE: usize = 256 << 10;

pub(super) struct Chunks<'a> {
    pub input: Input<'a>,
    size: usize,
    row_end: FinderRev<'static>,
    /// What follows the last cut.
    rest: Vec<u8>,
    next_number: u64,
    is_after_row: bool,
}

/// The end tag of a row may also stand in a comment, so what a chunk says about rows is a guess.
pub(super) struct Chunk {
    pub number: u64,
    pub is_after_row: bool,
    pub ends_in_row: bool,
    /// Set in the last.
    pub ending: Option<Result<(), Damage>>,
}

impl<'a> Chunks<'a> {
    pub fn new(input: Input<'a>, head: &Head, rest: Vec<u8>, size: usize) -> Self {
        let row_end = if head.prefix.is_empty() {
            "</row>".to_owned()
        } else {
            format!("</{}:row>", head.prefix)
        };
        Self {
            input,
            size,
            row_end: FinderRev::new(&row_end).into_owned(),
            rest,
            next_number: 0,
            is_after_row: true,
        }
    }

    /// Appends the next chunk to the empty `text`.
    pub fn next(&mut self, text: &mut Vec<u8>) -> Option<Chunk> {
        if self.next_number > 0 && self.input.ending.is_some() {
            return None;
        }
        text.append(&mut self.rest);
        self.input.read(self.size, text);
        let ending = self.input.ending.clone();
        let row_end = self
            .row_end
            .rfind(&*text)
            .map(|start| start + self.row_end.needle().len());
        if ending.is_none() {
            self.rest
                .extend(text.drain(row_end.unwrap_or_else(|| start_of_last_character(text))..));
        }
        let (number, ends_in_row) = (self.next_number, row_end.is_some());
        self.next_number += 1;
        let is_after_row = std::mem::replace(&mut self.is_after_row, ends_in_row);
        Some(Chunk {
            number,
            is_after_row,
            ends_in_row,
            ending,
        })
    }
}

/// The last character may be incomplete.
fn start_of_last_character(text: &[u8]) -> usize {
    let continuations = text
        .iter()
        .rev()
        .take(3)
        .take_while(|byte| matches!(byte, 0x80..0xC0))
        .count();
    let start = text.len().saturating_sub(continuations + 1);
    if text.get(start).is_some_and(|byte| *byte >= 0xC0) {
        start
    } else {
        text.len()
    }
}
