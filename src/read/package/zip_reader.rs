//! Reads one ZIP entry, trusting the central directory for its sizes and CRC.

use std::io::{self, BufReader, Read};

use ::zip::CompressionMethod;
use deflate64::Deflate64Decoder;

use super::deflate::Inflating;
use super::slice::Slice;
use super::zip::{LOCAL_HEADER_SIZE, ZipEntry};

/// Windows Explorer turns to Deflate64 for large files.
pub(super) const METHODS: [CompressionMethod; 3] = [
    CompressionMethod::STORE,
    CompressionMethod::DEFLATE,
    CompressionMethod::DEFLATE64,
];

/// Room for a usual local header, so that one system call fetches the whole of a small entry.
const HEADER_ALLOWANCE: u64 = 512;
const LARGEST_BUFFER: u64 = 1 << 16;

pub(super) fn open(archive: &Slice, entry: &ZipEntry) -> io::Result<Box<dyn Read + Send>> {
    let capacity = entry
        .compressed_size
        .saturating_add(HEADER_ALLOWANCE)
        .min(LARGEST_BUFFER);
    let mut reader = BufReader::with_capacity(
        capacity as usize,
        archive.part(entry.header_offset, u64::MAX),
    );
    let rest_of_header = read_local_header(&mut reader)?;
    reader.seek_relative(rest_of_header.into())?;
    let bytes = reader.take(entry.compressed_size);
    Ok(match entry.method {
        // Some writers give an empty file a method but no bytes.
        _ if entry.compressed_size == 0 => Checked::boxed(bytes, entry),
        CompressionMethod::DEFLATE => Checked::boxed(Inflating::new(bytes), entry),
        CompressionMethod::DEFLATE64 => Checked::boxed(Deflate64Decoder::with_buffer(bytes), entry),
        _ => Checked::boxed(bytes, entry),
    })
}

pub(super) fn stored_bytes(archive: &Slice, entry: &ZipEntry) -> io::Result<Slice> {
    let mut rest = archive.part(entry.header_offset, u64::MAX);
    let rest_of_header = read_local_header(&mut rest)?;
    Ok(rest.part(
        LOCAL_HEADER_SIZE + u64::from(rest_of_header),
        entry.compressed_size,
    ))
}

/// Reads the fixed part, and gives the length of the name and extra fields that follow.
fn read_local_header(reader: &mut impl Read) -> io::Result<u32> {
    let mut header = [0; LOCAL_HEADER_SIZE as usize];
    reader.read_exact(&mut header)?;
    let [
        b'P',
        b'K',
        3,
        4,
        ..,
        name_low,
        name_high,
        extra_low,
        extra_high,
    ] = header
    else {
        return Err(damaged(
            "its header is not where the archive's directory says",
        ));
    };
    Ok(u32::from(u16::from_le_bytes([name_low, name_high]))
        + u32::from(u16::from_le_bytes([extra_low, extra_high])))
}

fn damaged(cause: &str) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("the ZIP entry is damaged: {cause}"),
    )
}

/// Never yields more than the declared size.
struct Checked<R> {
    inner: R,
    remaining: u64,
    crc: crc32fast::Hasher,
    expected_crc: u32,
}

impl<R: Read + Send + 'static> Checked<R> {
    fn boxed(inner: R, entry: &ZipEntry) -> Box<dyn Read + Send> {
        Box::new(Self {
            inner,
            remaining: entry.size,
            crc: crc32fast::Hasher::new(),
            expected_crc: entry.crc32,
        })
    }
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self
            .inner
            .read(buffer)
            .map_err(|error| match error.kind() {
                InvalidData | InvalidInput | UnexpectedEof => damaged("it does not inflate"),
                _ => error,
            })?;
        let remaining = self.remaining.checked_sub(count as u64);
        self.remaining = remaining.ok_or_else(|| damaged("it is longer than its declared size"))?;
        self.crc.update(&buffer[..count]);
        match count {
            0 if self.remaining > 0 => Err(damaged("it is shorter than its declared size")),
            0 if self.crc.clone().finalize() != self.expected_crc => {
                Err(damaged("its CRC does not match its content"))
            }
            _ => Ok(count),
        }
    }
}
