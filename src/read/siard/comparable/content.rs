//! The form of a text or of bytes, which is the same whether they come from a cell or from a file.

use encoding_rs::{Decoder, Encoding, UTF_8};
use sha2::{Digest, Sha256};

use super::{BYTES, DIGEST, TEXT};
use crate::base::cause::Cause;
use crate::base::limits::Limit;

const PIECE: usize = 8 << 10;
const LONGEST_ORDER_MARK: usize = 3;

/// What becomes of a long value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Long {
    /// It stays whole, up to this many bytes.
    Whole(u64),
    /// Its SHA-256 digest stands for it.
    Digested,
}

/// What is done to a file's bytes.
enum Decoding {
    /// Also for UTF-8, so that malformed texts still differ from each other.
    None,
    /// The first bytes of a text, while they are too few to show a byte order mark.
    Undecided(Vec<u8>),
    Utf16(Decoder),
}

/// Writes one value at the end of a form.
pub(super) struct Content<'f> {
    form: &'f mut Vec<u8>,
    start: usize,
    long: Long,
    digest: Option<Sha256>,
    /// If padding is left out: the blanks that are held back until something follows them.
    held_blanks: Option<usize>,
}

impl<'f> Content<'f> {
    #[inline]
    pub fn text(is_padded: bool, long: Long, form: &'f mut Vec<u8>) -> Self {
        Self {
            held_blanks: is_padded.then_some(0),
            ..Self::tagged(TEXT, long, form)
        }
    }

    pub fn bytes(long: Long, form: &'f mut Vec<u8>) -> Self {
        Self::tagged(BYTES, long, form)
    }

    #[inline]
    fn tagged(tag: u8, long: Long, form: &'f mut Vec<u8>) -> Self {
        let start = form.len();
        form.push(tag);
        Self {
            form,
            start,
            long,
            digest: None,
            held_blanks: None,
        }
    }

    #[inline]
    pub fn add(&mut self, piece: &[u8]) -> Result<(), Cause> {
        let Some(mut held) = self.held_blanks else {
            return self.keep(piece);
        };
        let end = piece
            .iter()
            .rposition(|byte| *byte != b' ')
            .map_or(0, |last| last + 1);
        while end > 0 && held > 0 {
            let blanks = &[b' '; PIECE][..held.min(PIECE)];
            self.keep(blanks)?;
            held -= blanks.len();
        }
        self.held_blanks = Some(held + piece.len() - end);
        self.keep(&piece[..end])
    }

    #[inline]
    fn keep(&mut self, piece: &[u8]) -> Result<(), Cause> {
        self.form.extend_from_slice(piece);
        match (self.long, self.form.len() - self.start - 1) {
            (Long::Whole(limit), length) if length as u64 > limit => {
                let what = format!("a value has more than the limit of {limit} bytes");
                return Err(Cause::limit(Limit::CellSize, what));
            }
            (Long::Digested, length) if length > PIECE => {
                self.digest
                    .get_or_insert_default()
                    .update(self.form.drain(self.start + 1..));
            }
            _ => {}
        }
        Ok(())
    }

    /// The digits have been checked.
    pub fn add_hex(&mut self, digits: &str) -> Result<(), Cause> {
        let mut buffer = [0; 128];
        for digits in digits.as_bytes().chunks(2 * buffer.len()) {
            let bytes = &mut buffer[..digits.len() / 2];
            hex::decode_to_slice(digits, bytes)
                .map_err(|error| Cause::defect(error.to_string()))?;
            self.add(bytes)?;
        }
        Ok(())
    }

    /// `read` hands over the file's bytes in pieces of any size.
    pub fn add_file(
        &mut self,
        read: impl FnOnce(&mut dyn FnMut(&[u8])) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        let is_text = self.form[self.start] == TEXT;
        let mut decoding = if is_text {
            Decoding::Undecided(Vec::new())
        } else {
            Decoding::None
        };
        let mut outcome = Ok(());
        let mut take = |piece: &[u8]| {
            if outcome.is_ok() {
                outcome = self.decode(&mut decoding, piece, false);
            }
        };
        read(&mut take)?;
        outcome.and_then(|()| self.decode(&mut decoding, &[], true))
    }

    fn decode(
        &mut self,
        decoding: &mut Decoding,
        piece: &[u8],
        is_last: bool,
    ) -> Result<(), Cause> {
        match decoding {
            Decoding::None => self.add(piece),
            Decoding::Undecided(head) => {
                head.extend_from_slice(piece);
                if head.len() < LONGEST_ORDER_MARK && !is_last {
                    return Ok(());
                }
                let head = std::mem::take(head);
                let (encoding, mark) = Encoding::for_bom(&head).unwrap_or((UTF_8, 0));
                let decoder =
                    (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
                *decoding = decoder.map_or(Decoding::None, Decoding::Utf16);
                self.decode(decoding, &head[mark..], is_last)
            }
            Decoding::Utf16(decoder) => {
                let longest = decoder.max_utf8_buffer_length(piece.len());
                let mut text = vec![0; longest.unwrap_or_default()];
                let (_, _, written, _) = decoder.decode_to_utf8(piece, &mut text, is_last);
                self.add(&text[..written])
            }
        }
    }

    #[inline]
    pub fn finish(self) {
        if let Some(mut digest) = self.digest {
            digest.update(self.form.drain(self.start + 1..));
            self.form.insert(self.start, DIGEST);
            self.form.extend(digest.finalize());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(
        is_padded: bool,
        long: Long,
        write: impl FnOnce(&mut Content<'_>) -> Result<(), Cause>,
    ) -> Vec<u8> {
        let mut form = Vec::new();
        let mut content = Content::text(is_padded, long, &mut form);
        write(&mut content).unwrap();
        content.finish();
        form
    }

    fn add_pieces(content: &mut Content<'_>, file: &[u8], size: usize) -> Result<(), Cause> {
        content.add_file(|take| {
            file.chunks(size).for_each(take);
            Ok(())
        })
    }

    #[test]
    fn a_text_has_one_form_in_a_cell_and_in_a_file_of_any_encoding() {
        for length in [0, 1, PIECE - 6, PIECE - 5, 5 * PIECE] {
            let text = format!("𝄞{}x", " ".repeat(length));
            let padded = format!("\u{FEFF}{text}{}", " ".repeat(2 * PIECE));
            let utf16: Vec<u8> = padded.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for long in [Long::Digested, Long::Whole(1 << 20)] {
                let inline = form(false, long, |content| content.add(text.as_bytes()));
                for (file, size) in [
                    (padded.as_bytes(), 1),
                    (padded.as_bytes(), 9999),
                    (&utf16, 1),
                    (&utf16, 9999),
                ] {
                    assert!(
                        form(true, long, |content| add_pieces(content, file, size)) == inline,
                        "{length}"
                    );
                    assert!(
                        form(false, long, |content| add_pieces(content, file, size)) != inline,
                        "{length}"
                    );
                }
            }
        }
    }

    #[test]
    fn long_values_that_differ_anywhere_have_different_digests() {
        let digested = |text: String| {
            form(false, Long::Digested, |content| {
                add_pieces(content, text.as_bytes(), 99)
            })
        };
        let long = "a".repeat(2 * PIECE);
        let [first, second, third] =
            [format!("a{long}"), format!("b{long}"), format!("{long}b")].map(digested);
        assert!(first != second && first != third && first.len() < 40);
    }

    #[test]
    fn a_value_that_must_stay_whole_has_a_limit() {
        let mut form = Vec::new();
        let error = Content::bytes(Long::Whole(2), &mut form)
            .add_hex("0A0b0C")
            .unwrap_err();
        assert_eq!(
            error,
            Cause::limit(
                Limit::CellSize,
                "a value has more than the limit of 2 bytes"
            )
        );
    }
}
