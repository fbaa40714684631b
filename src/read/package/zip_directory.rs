//! Reads the central directory of a ZIP archive record by record (APPNOTE 4.3.12).
//!
//! The `zip` crate reads as many records as the end record counts, and hides those that share a name.

use std::borrow::Cow;
use std::io::{self, BufReader, Read};

use super::slice::Slice;
use super::zip::ZipEntry;
use super::zip_end::End;
use super::zip_fields::{
    AES_FIELD, CommonFields, UNICODE_PATH_FIELD, extra_field, u16_at, u32_at, widen,
};

pub(super) const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";
const ENTRY_SIZE: usize = 46;
/// The directory may end in a digital signature.
const SEAL_SIGNATURE: &[u8] = b"PK\x05\x05";
const SEAL_SIZE: u64 = 6;

const UNIX_TYPE_MASK: u32 = 0o170_000;
const UNIX_LINK: u32 = 0o120_000;
/// The systems whose attributes hold a Unix mode: Unix and macOS.
const UNIX_SYSTEMS: [u8; 2] = [3, 19];

/// The characters of code page 437 from 128 on.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

#[derive(Default)]
pub(super) struct Directory {
    pub entries: Vec<ZipEntry>,
    /// The entries' names, one after another.
    pub names: String,
    /// The same as they are written, with the rest that local headers must repeat.
    pub written_names: Vec<u8>,
    pub written_fields: Vec<CommonFields>,
    /// Where the last record ends.
    pub end: u64,
}

impl Directory {
    /// Goes on while there are records, whatever the end record counts, but not past `most + 1`.
    pub fn read(archive: &Slice, end: &End, most: usize) -> io::Result<Self> {
        let start = end.directory.start;
        let bytes = archive.part(start, end.records.start - start);
        let mut reader = BufReader::with_capacity(1 << 16, bytes);
        let mut directory = Self {
            end: start,
            ..Self::default()
        };
        let mut record = Vec::new();
        while directory.entries.len() <= most {
            let left = end.records.start - directory.end;
            record.resize(left.min(ENTRY_SIZE as u64) as usize, 0);
            reader.read_exact(&mut record)?;
            if record.starts_with(SEAL_SIGNATURE) {
                directory.end += left.min(SEAL_SIZE + u64::from(u16_at(&record, 4)));
            }
            let lengths = [28, 30, 32].map(|offset| usize::from(u16_at(&record, offset)));
            let length = ENTRY_SIZE + lengths.iter().sum::<usize>();
            if !record.starts_with(ENTRY_SIGNATURE) || length as u64 > left {
                break;
            }
            record.resize(length, 0);
            reader.read_exact(&mut record[ENTRY_SIZE..])?;
            directory.push(&record, end.shift);
            directory.end += length as u64;
        }
        Ok(directory)
    }

    fn push(&mut self, record: &[u8], shift: u64) {
        let mut fields = CommonFields::read(&record[8..]);
        let (written_name, rest) = record[ENTRY_SIZE..].split_at(fields.name_length);
        let extra = &rest[..fields.extra_length];
        let mut offset = u64::from(u32_at(record, 42));
        widen(
            [&mut fields.size, &mut fields.compressed_size, &mut offset],
            extra,
        );

        let name = decode(unicode_name(written_name, extra).unwrap_or(written_name));
        let name_start = self.names.len();
        let has_backslashes = name.contains('\\');
        if has_backslashes {
            self.names.push_str(&name.replace('\\', "/"));
        } else {
            self.names.push_str(&name);
        }
        let unix_type = (u32_at(record, 38) >> 16) & UNIX_TYPE_MASK;
        self.entries.push(ZipEntry {
            index: self.entries.len() as u32,
            name: name_start..self.names.len(),
            size: fields.size,
            compressed_size: fields.compressed_size,
            header_offset: offset.saturating_add(shift),
            data: Ok(0),
            method: extra_field(extra, AES_FIELD)
                .filter(|_| fields.is_encrypted())
                .map_or(fields.method, |aes| u16_at(aes, 5)),
            is_encrypted: fields.is_encrypted(),
            is_folder: name.ends_with(['/', '\\']),
            is_link: UNIX_SYSTEMS.contains(&record[5]) && unix_type == UNIX_LINK,
            has_backslashes,
            is_cp437: matches!(name, Cow::Owned(_)),
            crc32: fields.crc32,
        });
        self.written_names.extend_from_slice(written_name);
        self.written_fields.push(fields);
    }
}

/// Info-ZIP's name in UTF-8, unless the entry has been renamed since (APPNOTE 4.6.9).
fn unicode_name<'e>(written_name: &[u8], extra: &'e [u8]) -> Option<&'e [u8]> {
    let field = extra_field(extra, UNICODE_PATH_FIELD)?;
    let is_current = u32_at(field, 1) == crc32fast::hash(written_name);
    field.get(5..).filter(|name| is_current && !name.is_empty())
}

/// Many writers use UTF-8 without setting its flag, so the bytes decide.
pub(super) fn decode(name: &[u8]) -> Cow<'_, str> {
    let character = |byte: &u8| {
        let high = byte
            .checked_sub(128)
            .and_then(|index| CP437.chars().nth(index.into()));
        high.unwrap_or(char::from(*byte))
    };
    str::from_utf8(name).map_or_else(|_| name.iter().map(character).collect(), Cow::Borrowed)
}
