//! What a file is, by its first bytes.

use std::cell::OnceCell;
use std::io::{self, Read};

/// Enough for every signature, and for the entry names that tell office documents from other ZIP
/// files.
pub(crate) const HEAD_SIZE: u64 = 8192;

/// The first bytes of a file. Several readers may ask what they show, which is slow to find out.
#[derive(Default)]
pub(crate) struct Head {
    bytes: Vec<u8>,
    media_type: OnceCell<Option<&'static str>>,
}

impl Head {
    pub fn of(start: &[u8]) -> Self {
        let mut head = Self::default();
        head.push(start);
        head
    }

    /// Takes as much of the file's next bytes as it has room for.
    pub fn push(&mut self, piece: &[u8]) {
        let room = HEAD_SIZE as usize - self.bytes.len();
        self.bytes
            .extend_from_slice(&piece[..piece.len().min(room)]);
        self.media_type.take();
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn media_type(&self) -> Option<&'static str> {
        *self.media_type.get_or_init(|| media_type(&self.bytes))
    }
}

pub(super) fn head(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_SIZE as usize);
    reader.take(HEAD_SIZE).read_to_end(&mut head)?;
    Ok(head)
}

pub(crate) fn media_type(head: &[u8]) -> Option<&'static str> {
    /// The furthest fixed signature, that of TAR, ends before this.
    const SIGNATURES_END: usize = 264;
    // `infer` goes through a kilobyte byte by byte to find a PDF's header, which most files lack.
    let needs_all = head.starts_with(b"PK") || memchr::memmem::find(head, b"%PDF").is_some();
    let end = if needs_all {
        head.len()
    } else {
        head.len().min(SIGNATURES_END)
    };
    infer::get(&head[..end]).map(|found| found.mime_type())
}

/// For a message, as in "found a 7-Zip archive".
pub(super) fn describe(head: &[u8]) -> String {
    let description = match media_type(head) {
        Some("application/x-7z-compressed") => "a 7-Zip archive",
        Some("application/vnd.rar") => "a RAR archive",
        Some("application/x-tar") => "a TAR archive",
        Some("application/zip") => "a ZIP archive",
        Some("application/gzip") => "a gzip file",
        Some("application/x-bzip2") => "a bzip2 file",
        Some("application/x-xz") => "an xz file",
        Some("application/zstd") => "a Zstandard file",
        Some("text/xml") => "an XML file",
        Some(other) => return format!("a file of type `{other}`"),
        None if head.is_empty() => "an empty file",
        None if head
            .iter()
            .all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace()) =>
        {
            "a text file"
        }
        None => "a file of unknown type",
    };
    description.to_owned()
}
