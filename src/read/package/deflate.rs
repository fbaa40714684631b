//! Inflates one stream after another with the same state.
//!
//! A new state takes longer to set up than a small file takes to inflate, and millions of them,
//! each aligned, leave holes all over glibc's heap.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use flate2::{Decompress, FlushDecompress, Status};

thread_local! {
    static SPARE: Cell<Option<Decompress>> = const { Cell::new(None) };
}

pub(super) struct Inflating<R> {
    input: R,
    /// Given back when the stream ends.
    state: Option<Decompress>,
}

impl<R> Inflating<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            state: Some(SPARE.take().unwrap_or_else(|| Decompress::new(false))),
        }
    }

    fn end(&mut self) {
        if let Some(mut state) = self.state.take() {
            state.reset(false);
            // The thread may be ending too.
            let _ = SPARE.try_with(|spare| spare.set(Some(state)));
        }
    }
}

impl<R: BufRead> Inflating<R> {
    pub fn has_input_left(&mut self) -> io::Result<bool> {
        Ok(!self.input.fill_buf()?.is_empty())
    }
}

impl<R> Drop for Inflating<R> {
    fn drop(&mut self) {
        self.end();
    }
}

impl<R: BufRead> Read for Inflating<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(state) = self.state.as_mut().filter(|_| !buffer.is_empty()) {
            let input = self.input.fill_buf()?;
            let read_before = state.total_in();
            let written_before = state.total_out();
            let status = state.decompress(input, buffer, FlushDecompress::None);
            let read = state.total_in() - read_before;
            let written = state.total_out() - written_before;
            self.input.consume(read as usize);
            match status {
                Ok(Status::StreamEnd) => self.end(),
                Ok(_) if read + written > 0 => {}
                _ => return Err(io::ErrorKind::InvalidData.into()),
            }
            if written > 0 {
                return Ok(written as usize);
            }
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inflate(bytes: &[u8]) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        Inflating::new(io::BufReader::with_capacity(3, bytes))
            .read_to_end(&mut text)
            .ok()
            .map(|_| text)
    }

    #[test]
    fn a_broken_stream_leaves_no_trace_in_the_next() {
        let (text, mut whole) = ("a line\n".repeat(9000).into_bytes(), Vec::new());
        flate2::read::DeflateEncoder::new(&text[..], Default::default())
            .read_to_end(&mut whole)
            .unwrap();
        for broken in [&whole[..whole.len() - 1], &[0xFF; 9], &[]] {
            assert_eq!(inflate(broken), None);
            assert_eq!(inflate(&whole).as_ref(), Some(&text));
        }
    }
}
