//! A decoded text, with lines and columns.

use std::sync::OnceLock;

/// Bytes between two remembered positions, so that a file on one line is as quick as any other.
const STRIDE: usize = 4096;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u64,
    pub column: u64,
}

#[derive(Debug)]
pub(crate) struct Source {
    text: String,
    checkpoints: OnceLock<Vec<Position>>,
}

impl Source {
    pub fn new(text: String) -> Self {
        Self { text, checkpoints: OnceLock::new() }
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
        advance(checkpoints[offset / STRIDE], &bytes[offset - offset % STRIDE..offset])
    }
}

fn advance(from: Position, bytes: &[u8]) -> Position {
    let characters = |bytes: &[u8]| bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count() as u64;
    match memchr::memrchr(b'\n', bytes) {
        Some(last) => Position {
            line: from.line + memchr::memchr_iter(b'\n', bytes).count() as u64,
            column: 1 + characters(&bytes[last + 1..]),
        },
        None => Position { line: from.line, column: from.column + characters(bytes) },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_checkpoints() {
        let source = Source::new(format!("a\r\n{}x", "ä".repeat(5000)));
        assert_eq!(source.position(0), Position { line: 1, column: 1 });
        assert_eq!(source.position(source.text().len() - 1), Position { line: 2, column: 5001 });
    }
}
