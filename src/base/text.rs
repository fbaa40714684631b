//! Turns the bytes of a text file into a string, or says why they are not text; and back again.

use std::cmp::Ordering;
use std::io;
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::base::position::{IndexedText, Position};

/// Why bytes could not be decoded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("the file is in UTF-32, expected UTF-8 or UTF-16")]
    Utf32,
    #[error("line {} holds {bytes}, which is not {encoding}", position.line)]
    Malformed {
        encoding: &'static str,
        bytes: String,
        position: Position,
    },
}

impl DecodeError {
    pub fn position(&self) -> Option<Position> {
        match self {
            Self::Utf32 => None,
            Self::Malformed { position, .. } => Some(*position),
        }
    }
}

/// Decodes a file that cannot declare its encoding: UTF-16 if it starts like that, else UTF-8.
pub(crate) fn decode_text(bytes: Vec<u8>) -> Result<String, DecodeError> {
    let encoding = evident_encoding(&bytes)?.unwrap_or(UTF_8);
    decode(bytes, encoding)
}

/// Reads and decodes a file. If all its lines end in CR, they get LF, by which lines are counted.
pub(crate) fn read_text(path: &Path) -> io::Result<String> {
    let text = decode_text(std::fs::read(path)?).map_err(io::Error::other)?;
    Ok(if has_returns_alone(&text) {
        with_line_feeds(&text)
    } else {
        text
    })
}

fn has_returns_alone(text: &str) -> bool {
    text.contains('\r') && !text.contains('\n')
}

/// How the first line ends.
pub(crate) fn line_end(text: &str) -> &'static str {
    let rest = text.find(['\r', '\n']).map_or("", |end| &text[end..]);
    ["\r\n", "\r"]
        .into_iter()
        .find(|end| rest.starts_with(end))
        .unwrap_or("\n")
}

/// The lines of a text, whether they end in LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// The encoding that a byte order mark shows, or the zero byte in a first character of UTF-16.
pub(crate) fn evident_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, DecodeError> {
    match head {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=0x7F, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7F, ..] => Err(DecodeError::Utf32),
        [1..=0x7F, 0, ..] => Ok(Some(UTF_16LE)),
        [0, 1..=0x7F, ..] => Ok(Some(UTF_16BE)),
        _ => Ok(Encoding::for_bom(head).map(|(encoding, _)| encoding)),
    }
}

/// Drops a byte order mark and replaces nothing. UTF-8 is not copied.
pub(crate) fn decode(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String, DecodeError> {
    if encoding != UTF_8 {
        return Decoder::new(encoding).decode_all(&bytes);
    }
    let mut text = String::from_utf8(bytes)
        .or_else(|error| Decoder::new(UTF_8).decode_all(error.as_bytes()))?;
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    Ok(text)
}

/// Decodes a file a piece at a time. It drops a byte order mark and replaces nothing.
pub(crate) struct Decoder {
    name: &'static str,
    method: DecodingMethod,
}

enum DecodingMethod {
    Standard(encoding_rs::Decoder),
    /// The characters of the bytes from 0x80 on.
    Table(Vec<Option<char>>),
}

impl Decoder {
    pub fn new(encoding: &'static Encoding) -> Self {
        Self {
            name: encoding.name(),
            method: DecodingMethod::Standard(encoding.new_decoder_with_bom_removal()),
        }
    }

    /// An encoding that extends ASCII by these characters.
    pub fn single_byte(name: &'static str, character_of: impl Fn(u8) -> Option<char>) -> Self {
        Self {
            name,
            method: DecodingMethod::Table((0x80..=0xFF).map(character_of).collect()),
        }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Appends the text up to any bytes that do not belong to the encoding, and fails with those.
    /// It leaves out what an earlier piece held of them.
    pub fn decode<'b>(
        &mut self,
        bytes: &'b [u8],
        is_last: bool,
        text: &mut String,
    ) -> Result<(), &'b [u8]> {
        match &mut self.method {
            DecodingMethod::Standard(decoder) => decode_by_standard(decoder, bytes, is_last, text),
            DecodingMethod::Table(table) => decode_by_table(table, bytes, text),
        }
    }

    pub fn decode_all(mut self, bytes: &[u8]) -> Result<String, DecodeError> {
        let mut text = String::new();
        match self.decode(bytes, true, &mut text) {
            Ok(()) => Ok(text),
            Err(malformed) => Err(DecodeError::Malformed {
                encoding: self.name,
                bytes: describe_bytes(malformed),
                position: IndexedText::new(with_line_feeds(&text)).position(usize::MAX),
            }),
        }
    }
}

fn decode_by_standard<'b>(
    decoder: &mut encoding_rs::Decoder,
    bytes: &'b [u8],
    is_last: bool,
    text: &mut String,
) -> Result<(), &'b [u8]> {
    let mut done = 0;
    loop {
        text.reserve(bytes.len() - done + char::MAX.len_utf8());
        let (result, read) =
            decoder.decode_to_string_without_replacement(&bytes[done..], text, is_last);
        done += read;
        match result {
            DecoderResult::InputEmpty => return Ok(()),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, read_past) => {
                let end = done.saturating_sub(read_past.into());
                return Err(&bytes[end.saturating_sub(length.into())..end]);
            }
        }
    }
}

fn decode_by_table<'b>(
    table: &[Option<char>],
    mut bytes: &'b [u8],
    text: &mut String,
) -> Result<(), &'b [u8]> {
    text.reserve(bytes.len());
    loop {
        let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
        text.push_str(str::from_utf8(ascii).unwrap_or_default());
        let Some(byte) = rest.first() else {
            return Ok(());
        };
        text.push(table[usize::from(byte - 0x80)].ok_or(&rest[..1])?);
        bytes = &rest[1..];
    }
}

pub(crate) fn describe_bytes(bytes: &[u8]) -> String {
    let digits: Vec<String> = bytes.iter().map(|byte| format!("0x{byte:02X}")).collect();
    format!(
        "the {} {}",
        if bytes.len() == 1 { "byte" } else { "sequence" },
        digits.join(" ")
    )
}

/// The first characters of the text, and `…` if there are more.
pub(crate) fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// It does not stop early, which lets the compiler look at many bytes at once.
#[inline]
pub(crate) fn has_any(text: impl AsRef<[u8]>, is_wanted: impl Fn(u8) -> bool) -> bool {
    text.as_ref()
        .iter()
        .fold(0, |found, byte| found | u8::from(is_wanted(*byte)))
        != 0
}

/// As `==`, which for texts as short as names spends most of its time on the call to `memcmp`.
#[inline(always)]
pub(crate) fn is_same(one: &str, other: &str) -> bool {
    is_same_bytes(one.as_bytes(), other.as_bytes())
}

#[inline(always)]
pub(crate) fn is_same_bytes(one: &[u8], other: &[u8]) -> bool {
    #[inline(always)]
    fn ends_match<const N: usize>(one: &[u8], other: &[u8]) -> bool {
        one.first_chunk::<N>() == other.first_chunk() && one.last_chunk::<N>() == other.last_chunk()
    }
    one.len() == other.len()
        && match one.len() {
            0..2 => one.first() == other.first(),
            2..4 => ends_match::<2>(one, other),
            4..8 => ends_match::<4>(one, other),
            8..=16 => ends_match::<8>(one, other),
            _ => one == other,
        }
}

/// As `cmp`, without the call to `memcmp` for what is as short as most keys and numbers.
#[inline(always)]
pub(crate) fn order_of_bytes(one: &[u8], other: &[u8]) -> Ordering {
    if one.len().min(other.len()) > 16 {
        return one.cmp(other);
    }
    match one.iter().zip(other).find(|(one, other)| one != other) {
        Some((one, other)) => one.cmp(other),
        None => one.len().cmp(&other.len()),
    }
}

/// The text with `\n` for each CRLF or CR.
pub(crate) fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The largest file that is tried with other line ends.
pub(crate) const LARGEST_TEXT_FILE: u64 = 16 << 20;

/// The bytes with LF and with CRLF, if they are lines of text.
pub(crate) fn with_each_line_end(bytes: &[u8]) -> Option<[Vec<u8>; 2]> {
    if !bytes.contains(&b'\n') || bytes.contains(&0) {
        return None;
    }
    let mut lines: Vec<&[u8]> = bytes.split(|byte| *byte == b'\n').collect();
    for line in lines.iter_mut().rev().skip(1) {
        *line = line.strip_suffix(b"\r").unwrap_or(line);
    }
    Some([&b"\n"[..], b"\r\n"].map(|end| lines.join(end)))
}

/// Undoes `read_text`, for a file that holds `model`.
pub(crate) fn encode_like(model: &[u8], text: &str) -> Vec<u8> {
    let mark = if Encoding::for_bom(model).is_some() {
        "\u{FEFF}"
    } else {
        ""
    };
    let had_returns_alone = decode_text(model.to_vec()).is_ok_and(|old| has_returns_alone(&old));
    let text = [mark, text].concat();
    let text = if had_returns_alone {
        text.replace('\n', "\r")
    } else {
        text
    };
    match evident_encoding(model) {
        Ok(Some(encoding)) if encoding == UTF_16LE => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        Ok(Some(encoding)) if encoding == UTF_16BE => {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        _ => text.into_bytes(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_of_any_length_differ_if_one_byte_does() {
        for length in 0..20 {
            let text = "a".repeat(length);
            assert!(is_same(&text, &text.clone()) && !is_same(&text, &format!("{text}a")));
            for place in 0..length {
                let mut other = text.clone();
                other.replace_range(place..=place, "b");
                assert!(!is_same(&text, &other), "{other}");
            }
        }
    }

    const TEXT: &str = "# Zürich 𝄞\r\nend";

    #[test]
    fn unicode_encodings_give_the_same_text_with_or_without_a_mark() {
        for text in [TEXT.to_owned(), format!("\u{FEFF}{TEXT}")] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.into_bytes(), little, big] {
                assert_eq!(decode_text(bytes).unwrap(), TEXT);
            }
        }
    }

    #[test]
    fn text_may_grow_when_decoded() {
        assert_eq!(
            decode(vec![0x80; 100], encoding_rs::WINDOWS_1252).unwrap(),
            "€".repeat(100)
        );
    }

    #[test]
    fn undecodable_bytes_are_named_and_placed() {
        let error = decode_text(b"one\nZ\xFCrich".to_vec()).unwrap_err();
        assert_eq!(
            error.to_string(),
            "line 2 holds the byte 0xFC, which is not UTF-8"
        );
        assert_eq!(error.position(), Some(Position { line: 2, column: 2 }));
        let cut_off = decode_text(b"\xFF\xFEa\0b".to_vec()).unwrap_err();
        assert_eq!(
            cut_off.to_string(),
            "line 1 holds the byte 0x62, which is not UTF-16LE"
        );
    }

    #[test]
    fn utf_32_is_named() {
        assert_eq!(
            decode_text(b"\xFF\xFE\0\0a\0\0\0".to_vec()),
            Err(DecodeError::Utf32)
        );
    }

    #[test]
    fn bytes_of_any_length_are_ordered_as_slices_are() {
        let all: Vec<Vec<u8>> = (0..20)
            .flat_map(|length| {
                [&[][..], &[0], &[1], &[255]].map(|end| [&vec![1; length], end].concat())
            })
            .collect();
        for one in &all {
            for other in &all {
                assert_eq!(order_of_bytes(one, other), one.cmp(other));
            }
        }
    }
}
