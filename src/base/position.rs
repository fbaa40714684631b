//! A decoded text, with lines and columns.

use serde::{Deserialize, Serialize};

use crate::base::parallel::SharedCell;

/// Bytes between two remembered positions, so that a file on one line is as quick as any other.
const STRIDE: usize = 4096;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u64,
    pub column: u64,
}

#[derive(Debug)]
pub(crate) struct IndexedText {
    text: String,
    checkpoints: SharedCell<Vec<Position>>,
}

impl IndexedText {
    pub fn new(text: String) -> Self {
        Self {
            text,
            checkpoints: SharedCell::new(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn position(&self, offset: usize) -> Position {
        let bytes = self.text.as_bytes();
        let checkpoints = self.checkpoints.get_or_init(|| {
            let mut positions = vec![Position { line: 1, column: 1 }];
            for (number, chunk) in bytes.chunks_exact(STRIDE).enumerate() {
                positions.push(advance(positions[number], chunk));
            }
            positions
        });
        let offset = offset.min(bytes.len());
        advance(
            checkpoints[offset / STRIDE],
            &bytes[offset - offset % STRIDE..offset],
        )
    }
}

fn advance(from: Position, bytes: &[u8]) -> Position {
    let characters =
        |bytes: &[u8]| bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count() as u64;
    match memchr::memrchr(b'\n', bytes) {
        Some(last) => Position {
            line: from.line + memchr::memchr_iter(b'\n', bytes).count() as u64,
            column: 1 + characters(&bytes[last + 1..]),
        },
        None => Position {
            line: from.line,
            column: from.column + characters(bytes),
        },
    }
}

/// The part of a line around a finding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub before: String,
    pub marked: String,
    pub after: String,
}

/// Characters of a long line that an excerpt keeps on each side of what it marks.
pub(crate) const EXCERPT_REACH: usize = 60;

impl Excerpt {
    /// Keeps what is near `marked` and on its line.
    pub(crate) fn around(before: &str, marked: &str, after: &str) -> Self {
        let is_on_line = |character: &char| !matches!(character, '\n' | '\r');
        let mut lead: Vec<char> = before
            .chars()
            .rev()
            .take_while(is_on_line)
            .take(EXCERPT_REACH + 1)
            .collect();
        let mut tail: Vec<char> = after
            .chars()
            .take_while(is_on_line)
            .take(EXCERPT_REACH + 1)
            .collect();
        for side in [&mut lead, &mut tail] {
            if let Some(beyond) = side.get_mut(EXCERPT_REACH) {
                *beyond = '…';
            }
        }
        let before = lead
            .iter()
            .rev()
            .skip_while(|character| character.is_whitespace())
            .collect();
        Self {
            before,
            marked: marked.to_owned(),
            after: tail.into_iter().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_checkpoints() {
        let source = IndexedText::new(format!("a\r\n{}x", "ä".repeat(5000)));
        assert_eq!(source.position(0), Position { line: 1, column: 1 });
        assert_eq!(
            source.position(source.text().len() - 1),
            Position {
                line: 2,
                column: 5001
            }
        );
    }
}
