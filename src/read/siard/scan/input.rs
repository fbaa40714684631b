//! The bytes of a table's entry as UTF-8, whatever its encoding, a piece at a time.

use std::io::{self, Read};

use encoding_rs::UTF_8;

use super::damage::{Damage, DamageKind};
use crate::base::monitor::Monitor;
use crate::base::text::{self, Decoder};
use crate::read::xml;

/// Bytes that are read first. They hold the whole head of nearly any table.
pub(super) const FIRST_LENGTH: usize = 1024;
/// Bytes within which the root element must start.
pub(super) const MAX_HEAD_LENGTH: usize = 16 << 20;
const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) struct Input<'a> {
    reader: Box<dyn Read + Send>,
    monitor: &'a Monitor,
    /// None for UTF-8, which is passed on unchecked, so that any thread can check it.
    decoder: Option<Decoder>,
    /// Set once there is no more text.
    pub ending: Option<Result<(), Damage>>,
}

impl<'a> Input<'a> {
    /// Also gives the first text.
    pub fn open(
        reader: Box<dyn Read + Send>,
        monitor: &'a Monitor,
    ) -> Result<(Self, Vec<u8>), Damage> {
        let mut input = Self {
            reader,
            monitor,
            decoder: None,
            ending: None,
        };
        let mut first = Vec::new();
        // Blanks can make an XML declaration of any length.
        while input.ending.is_none() && !first.contains(&b'>') && first.len() <= MAX_HEAD_LENGTH {
            input.read(first.len().max(FIRST_LENGTH), &mut first);
        }
        input.decoder = match xml::decoder_for(&first) {
            Ok(decoder) => decoder,
            Err(error) => {
                let damage = Damage::caused(DamageKind::Encoding, error.cause);
                return Err(input.damage_of_entry().unwrap_or(damage));
            }
        };
        if input.decoder.is_some() {
            input.decode(&std::mem::take(&mut first), &mut first);
        } else if first.starts_with(UTF_8_MARK) {
            first.drain(..UTF_8_MARK.len());
        }
        Ok((input, first))
    }

    /// Appends the text of the next `count` bytes.
    pub fn read(&mut self, count: usize, text: &mut Vec<u8>) {
        if self.ending.is_some() {
            return;
        }
        let start = text.len();
        let result = self.reader.by_ref().take(count as u64).read_to_end(text);
        self.monitor.advance((text.len() - start) as u64);
        self.ending = match result {
            Ok(length) => (length < count).then_some(Ok(())),
            Err(error) => Some(Err(error.into())),
        };
        if self.decoder.is_some() {
            self.decode(&text.split_off(start), text);
        }
    }

    fn decode(&mut self, bytes: &[u8], text: &mut Vec<u8>) {
        let Some(decoder) = &mut self.decoder else {
            return;
        };
        let mut decoded = String::new();
        let result = decoder.decode(bytes, self.ending == Some(Ok(())), &mut decoded);
        text.extend_from_slice(decoded.as_bytes());
        if let Err(malformed) = result
            && !matches!(self.ending, Some(Err(_)))
        {
            self.ending = Some(Err(undecodable(malformed, decoder.name())));
        }
    }

    /// Reads on to learn whether the entry itself is damaged, which would explain any fault in its
    /// text.
    pub fn damage_of_entry(mut self) -> Option<Damage> {
        match self.ending {
            Some(Err(damage)) if damage.kind == DamageKind::Unreadable => Some(damage),
            _ => io::copy(&mut self.reader, &mut io::sink())
                .map(|count| self.monitor.advance(count))
                .err()
                .map(Into::into),
        }
    }
}

/// The text up to the first bytes that are not UTF-8, and the damage if there are any.
pub(super) fn checked(bytes: Vec<u8>) -> (String, Option<Damage>) {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => error,
    };
    let (valid, invalid) = error
        .as_bytes()
        .utf8_chunks()
        .next()
        .map_or(("", &[][..]), |it| (it.valid(), it.invalid()));
    (valid.to_owned(), Some(undecodable(invalid, UTF_8.name())))
}

fn undecodable(bytes: &[u8], encoding: &str) -> Damage {
    let found = if bytes.is_empty() {
        "a sequence of bytes".to_owned()
    } else {
        text::describe_bytes(bytes)
    };
    Damage::new(
        DamageKind::Encoding,
        format!("found {found}, which is not {encoding}"),
    )
}
