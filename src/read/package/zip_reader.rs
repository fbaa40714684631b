//! Reads one ZIP entry, and holds it to the size and CRC that the central directory gives.

use std::io::{self, BufReader, Read};
use std::sync::Arc;

use deflate64::Deflate64Decoder;

use super::deflate::Inflating;
use super::slice::Slice;
use super::zip::ZipEntry;
use super::zip_verify::CrcLedger;
use crate::base::cause::Cause;

pub(super) const STORED: u16 = 0;
const DEFLATE: u16 = 8;
const DEFLATE64: u16 = 9;
/// Windows Explorer turns to Deflate64 for large files.
pub(super) const METHODS: [u16; 3] = [STORED, DEFLATE, DEFLATE64];

const LARGEST_BUFFER: u64 = 1 << 16;

enum Decoder {
    Stored(BufReader<Slice>),
    Deflate(Inflating<BufReader<Slice>>),
    Deflate64(Box<Deflate64Decoder<BufReader<Slice>>>),
}

/// It never yields more than the declared size, and tells the ledger how the entry turned out.
pub(super) struct EntryReader {
    decoder: Decoder,
    remaining: u64,
    crc: crc32fast::Hasher,
    expected_crc: u32,
    index: u32,
    ledger: Arc<CrcLedger>,
}

impl EntryReader {
    pub fn new(data: Slice, entry: &ZipEntry, ledger: Arc<CrcLedger>) -> Self {
        let capacity = entry.compressed_size.min(LARGEST_BUFFER) as usize;
        let bytes = BufReader::with_capacity(capacity, data);
        let decoder = match entry.method {
            // Some writers give an empty file a method but no bytes.
            _ if entry.compressed_size == 0 => Decoder::Stored(bytes),
            DEFLATE => Decoder::Deflate(Inflating::new(bytes)),
            DEFLATE64 => Decoder::Deflate64(Box::new(Deflate64Decoder::with_buffer(bytes))),
            _ => Decoder::Stored(bytes),
        };
        Self {
            decoder,
            remaining: entry.size,
            crc: crc32fast::Hasher::new(),
            expected_crc: entry.crc32,
            index: entry.index,
            ledger,
        }
    }

    fn decode(&mut self, buffer: &mut [u8]) -> Result<usize, Cause> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let inflated = match &mut self.decoder {
            Decoder::Stored(bytes) => return Ok(bytes.read(buffer)?),
            Decoder::Deflate(inflating) => inflating.read(buffer),
            Decoder::Deflate64(inflating) => inflating.read(buffer),
        };
        inflated.map_err(|error| match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => damaged("it does not inflate"),
            _ => error.into(),
        })
    }

    fn read_checked(&mut self, buffer: &mut [u8]) -> Result<usize, Cause> {
        let count = self.decode(buffer)?;
        let remaining = self.remaining.checked_sub(count as u64);
        self.remaining = remaining.ok_or_else(|| damaged("it is longer than its declared size"))?;
        self.crc.update(&buffer[..count]);
        if count == 0 {
            self.finish()?;
        }
        Ok(count)
    }

    fn finish(&mut self) -> Result<(), Cause> {
        if self.remaining > 0 {
            return Err(damaged("it is shorter than its declared size"));
        }
        if self.crc.clone().finalize() != self.expected_crc {
            return Err(damaged("its CRC does not match its content"));
        }
        // The content is whole, so whoever reads it may go on.
        if let Decoder::Deflate(inflating) = &mut self.decoder
            && inflating.has_input_left()?
        {
            self.ledger.note_damage(
                self.index,
                damaged("stray bytes follow its compressed data"),
            );
        }
        self.ledger.note_read(self.index);
        Ok(())
    }
}

impl Read for EntryReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.read_checked(buffer).map_err(|cause| {
            self.ledger.note_damage(self.index, cause.clone());
            cause.into()
        })
    }
}

pub(super) fn damaged(how: &str) -> Cause {
    Cause::defect(format!("the ZIP entry is damaged: {how}"))
}
