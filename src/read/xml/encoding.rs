//! Finds the encoding of an XML file, as appendix F of XML 1.0 describes.

use encoding_rs::{Encoding, UTF_8};

use super::error::XmlError;
use crate::base::position::Position;
use crate::base::text;

/// Bytes that `encoding_of` needs, if the file has that many.
pub(crate) const HEAD_LENGTH: usize = 1024;

/// The text of an XML file, without a byte order mark.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, XmlError> {
    let encoding = encoding_of(&bytes)?;
    Ok(text::decode(bytes, encoding)?)
}

/// What the first bytes show wins over the declaration, which editors leave as it was when they
/// re-encode a file.
pub(crate) fn encoding_of(head: &[u8]) -> Result<&'static Encoding, XmlError> {
    if let Some(encoding) = text::evident_encoding(head)? {
        return Ok(encoding);
    }
    let head = String::from_utf8_lossy(&head[..head.len().min(HEAD_LENGTH)]);
    let Some(label) = declared_label(&head) else {
        return Ok(UTF_8);
    };
    let message = match Encoding::for_label_no_replacement(label.as_bytes()) {
        // The labels of the web read ASCII as windows-1252, which would accept any byte.
        Some(_) if label.to_ascii_lowercase().ends_with("ascii") => return Ok(UTF_8),
        Some(encoding)
            if encoding.is_ascii_compatible() || encoding == encoding_rs::ISO_2022_JP =>
        {
            return Ok(encoding);
        }
        Some(_) => format!("the file declares the encoding `{label}`, but is not written in it"),
        None => {
            format!("the file declares the encoding `{label}`, which is unknown or not supported")
        }
    };
    Err(XmlError::new(message).at(Position { line: 1, column: 1 }))
}

fn declared_label(head: &str) -> Option<&str> {
    let (declaration, _) = head.strip_prefix("<?xml")?.split_once("?>")?;
    let (_, rest) = declaration
        .strip_prefix([' ', '\t', '\r', '\n'])?
        .split_once("encoding")?;
    rest.trim_start()
        .strip_prefix('=')?
        .trim_start()
        .strip_prefix(['"', '\''])?
        .split(['"', '\''])
        .next()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn declared(label: &str, body: &[u8]) -> Result<String, XmlError> {
        let declaration = format!("<?xml version='1.0' encoding = '{label}'?>");
        decode([declaration.as_bytes(), body].concat())
            .map(|text| text[declaration.len()..].to_owned())
    }

    #[test]
    fn declared_legacy_encodings_are_read() {
        assert_eq!(declared("ISO-8859-1", b"<a>\xE4</a>").unwrap(), "<a>ä</a>");
        assert_eq!(declared("iso-8859-2", b"<a>\xB3</a>").unwrap(), "<a>ł</a>");
        assert_eq!(
            declared("Shift_JIS", b"<a>\x93\xFA</a>").unwrap(),
            "<a>日</a>"
        );
    }

    #[test]
    fn a_byte_order_mark_wins_over_the_declaration() {
        let text = "<?xml version='1.0' encoding='ISO-8859-1'?><a>ä</a>";
        assert_eq!(
            decode(format!("\u{FEFF}{text}").into_bytes()).unwrap(),
            text
        );
    }

    #[test]
    fn a_wrong_declaration_is_named() {
        let message = |label, body| declared(label, body).unwrap_err().cause.to_string();
        assert_eq!(
            message("UTF-16", b"<a/>"),
            "the file declares the encoding `UTF-16`, but is not written in it"
        );
        assert!(message("EBCDIC", b"<a/>").contains("`EBCDIC`, which is unknown"));
        assert_eq!(
            message("UTF-8", b"\n<a>\xE4</a>"),
            "line 2 holds the byte 0xE4, which is not UTF-8"
        );
        assert!(message("US-ASCII", b"<a>\xE4</a>").contains("0xE4"));
    }
}
