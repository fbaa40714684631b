//! The length of a text that comes in pieces, in each of the ways that producers count it.

use encoding_rs::{CoderResult, Decoder, UTF_8};

pub(super) const CHARACTERS: &str = "characters";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TextLength {
    /// Without a byte order mark.
    pub characters: u64,
    pub utf16_units: u64,
    pub has_order_mark: bool,
    /// Whether it is neither UTF-8 nor UTF-16 with a byte order mark.
    pub is_malformed: bool,
}

impl TextLength {
    pub fn of(text: &str) -> Self {
        let characters = text.chars().count() as u64;
        let utf16_units = text.encode_utf16().count() as u64;
        Self {
            characters,
            utf16_units,
            ..Self::default()
        }
    }

    /// What `length` counts, if it is this text's length at all. A byte order mark may count or not.
    pub fn unit_of(self, length: u64, bytes: u64) -> Option<&'static str> {
        let is_length =
            |count: u64| length == count || length == count + u64::from(self.has_order_mark);
        if is_length(self.characters) {
            Some(CHARACTERS)
        } else if is_length(self.utf16_units) {
            Some("utf-16")
        } else {
            (length == bytes).then_some("bytes")
        }
    }
}

pub(super) struct TextCounter {
    decoder: Decoder,
    head: Vec<u8>,
    length: TextLength,
}

impl TextCounter {
    pub fn new() -> Self {
        Self {
            decoder: UTF_8.new_decoder(),
            head: Vec::new(),
            length: TextLength::default(),
        }
    }

    pub fn update(&mut self, bytes: &[u8]) {
        self.head.extend(bytes.iter().take(3 - self.head.len()));
        self.decode(bytes, false);
    }

    pub fn finish(mut self) -> TextLength {
        self.decode(&[], true);
        TextLength {
            has_order_mark: encoding_rs::Encoding::for_bom(&self.head).is_some(),
            ..self.length
        }
    }

    fn decode(&mut self, mut bytes: &[u8], is_last: bool) {
        let mut units = [0; 2048];
        loop {
            let (result, read, written, is_malformed) =
                self.decoder.decode_to_utf16(bytes, &mut units, is_last);
            let pairs = units[..written]
                .iter()
                .filter(|unit| (0xDC00..0xE000).contains(*unit))
                .count();
            self.length.utf16_units += written as u64;
            self.length.characters += (written - pairs) as u64;
            self.length.is_malformed |= is_malformed;
            bytes = &bytes[read..];
            if result == CoderResult::InputEmpty {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a ä 中 𝄞";

    fn count(bytes: &[u8], piece: usize) -> TextLength {
        let mut counter = TextCounter::new();
        bytes.chunks(piece).for_each(|piece| counter.update(piece));
        counter.finish()
    }

    #[test]
    fn the_length_does_not_depend_on_the_pieces() {
        let long = TEXT.repeat(1000);
        for piece in [1, 2, 3, 7, 1 << 20] {
            assert_eq!(count(long.as_bytes(), piece), TextLength::of(&long));
        }
        assert_eq!(
            (
                TextLength::of(TEXT).characters,
                TextLength::of(TEXT).utf16_units
            ),
            (7, 8)
        );
    }

    #[test]
    fn a_byte_order_mark_may_count_or_not() {
        let marked = format!("\u{FEFF}{TEXT}");
        let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [marked.as_bytes(), &utf16] {
            let admitted: Vec<u64> = (0..20)
                .filter(|length| count(bytes, 1).unit_of(*length, 99).is_some())
                .collect();
            assert_eq!(
                (admitted, count(bytes, 1).is_malformed),
                (vec![7, 8, 9], false)
            );
        }
    }

    #[test]
    fn other_encodings_and_cut_off_characters_are_malformed() {
        assert!(count(b"K\xe4se", 9).is_malformed);
        assert!(count(&"ä".as_bytes()[..1], 9).is_malformed);
    }
}
