//! The protocol's messages on a stream, each behind its headers.
//!
//! The crate `lsp-server` ends the session at a message that is not UTF-8 or not JSON, and editors
//! send both when a buffer holds stray bytes or half a surrogate pair.

use std::io::{self, BufRead, Read, Write};

/// Nothing at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut length = None;
    for line in input.split(b'\n') {
        let line = String::from_utf8_lossy(&line?).to_ascii_lowercase();
        if let Some(value) = line.strip_prefix("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() {
            let length = length.ok_or_else(|| io::Error::other("it has no `Content-Length`"))?;
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(as_text(&body)));
        }
    }
    Ok(None)
}

/// Each stray byte keeps a column of its own.
fn as_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    text
}

pub(super) fn write(
    messages: impl IntoIterator<Item = String>,
    output: &mut impl Write,
) -> io::Result<()> {
    for message in messages {
        write!(output, "Content-Length: {}\r\n\r\n{message}", message.len())?;
    }
    output.flush()
}
