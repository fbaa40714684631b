//! What the record at the end of a ZIP archive says about its variant, which the `zip` crate keeps
//! to itself.

use std::io::{self, BufReader, Read};

use crate::read::package::Slice;

const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const END_SIZE: u64 = 22;
const LOCATOR_SIGNATURE: &[u8] = b"PK\x06\x07";
const LOCATOR_SIZE: usize = 20;
const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";
const ENTRY_SIZE: usize = 46;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Variant {
    /// With the entries that the directory really holds: the record's own count wraps at 65,536.
    Zip32 {
        entries: usize,
    },
    Zip64,
}

pub(super) fn variant(archive: &Slice) -> io::Result<Variant> {
    let reach = LOCATOR_SIZE as u64 + END_SIZE + u64::from(u16::MAX);
    let mut tail = Vec::new();
    archive
        .part(archive.len().saturating_sub(reach), reach)
        .read_to_end(&mut tail)?;
    let end = memchr::memmem::rfind(&tail, END_SIGNATURE).ok_or(io::ErrorKind::InvalidData)?;
    if end
        .checked_sub(LOCATOR_SIZE)
        .is_some_and(|locator| tail[locator..].starts_with(LOCATOR_SIGNATURE))
    {
        return Ok(Variant::Zip64);
    }
    let offset = tail
        .get(end + 16..)
        .and_then(<[u8]>::first_chunk)
        .ok_or(io::ErrorKind::InvalidData)?;
    let directory = archive.part(u32::from_le_bytes(*offset).into(), u64::MAX);
    count_entries(BufReader::with_capacity(1 << 16, directory))
        .map(|entries| Variant::Zip32 { entries })
}

fn count_entries(mut directory: BufReader<Slice>) -> io::Result<usize> {
    let mut header = [0; ENTRY_SIZE];
    let mut count = 0;
    while directory.read_exact(&mut header).is_ok() && header.starts_with(ENTRY_SIGNATURE) {
        // The lengths of the name, the extra fields and the comment.
        let lengths = header[28..34]
            .as_chunks()
            .0
            .iter()
            .map(|length| i64::from(u16::from_le_bytes(*length)));
        directory.seek_relative(lengths.sum())?;
        count += 1;
    }
    Ok(count)
}
