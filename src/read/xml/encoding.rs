//! Finds the encoding of an XML file, as section 4.3.3 and appendix F of XML 1.0 describe.

use encoding_rs::{
    Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252, WINDOWS_1254,
    X_USER_DEFINED,
};
use memchr::memchr;

use super::error::XmlError;
use super::prolog::declared_encoding;
use super::syntax::quoted;
use crate::base::cause::Cause;
use crate::base::position::Position;
use crate::base::text::{self, Decoder};

/// `<?xm` in EBCDIC.
const EBCDIC_START: &[u8] = b"\x4C\x6F\xA7\x94";
const ASCII_NAMES: [&str; 8] = [
    "us-ascii",
    "ascii",
    "ansi_x3.4-1968",
    "iso646-us",
    "us",
    "csascii",
    "cp367",
    "ibm367",
];
/// How the names of other encodings start, in which an XML declaration reads as in ASCII.
const UNSUPPORTED_FAMILIES: [&str; 8] = [
    "ibm",
    "cp",
    "iso-2022-",
    "euc-",
    "hz-",
    "mac",
    "utf-7",
    "x-",
];

/// The text of an XML file, without a byte order mark.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, XmlError> {
    Ok(match decoder_for(&bytes)? {
        Some(decoder) => decoder.decode_all(&bytes)?,
        None => text::decode(bytes, UTF_8)?,
    })
}

/// `None` stands for UTF-8. `head` must reach past the file's first `>`, if it has one.
pub(crate) fn decoder_for(head: &[u8]) -> Result<Option<Decoder>, XmlError> {
    let evident = text::evident_encoding(head)?;
    let name = declared_name(head, evident.unwrap_or(UTF_8));
    let decoder = match (evident, name) {
        (Some(encoding), name) => agreed_decoder(encoding, head, name.as_deref()),
        (None, Some(name)) => declared_decoder(&name),
        (None, None) if head.starts_with(EBCDIC_START) => Err(Cause::lacking(
            "the file is in EBCDIC, which is not supported",
        )),
        (None, None) => Ok(None),
    };
    decoder.map_err(|cause| XmlError::from(cause).at(Position { line: 1, column: 1 }))
}

fn declared_name(head: &[u8], encoding: &'static Encoding) -> Option<String> {
    let (start, _) = encoding.decode_with_bom_removal(&head[..memchr(b'>', head)?]);
    declared_encoding(&start).map(|name| start[name].to_owned())
}

/// The first bytes show the encoding, so a declaration can only agree with them.
fn agreed_decoder(
    evident: &'static Encoding,
    head: &[u8],
    name: Option<&str>,
) -> Result<Option<Decoder>, Cause> {
    let has_mark = Encoding::for_bom(head).is_some();
    let actual = evident.name();
    match name {
        Some(name) if !is_name_of(evident, name) => {
            let sign = if has_mark {
                "has the byte order mark of"
            } else {
                "is written in"
            };
            let name = quoted(name);
            let message = format!("the file declares the encoding `{name}`, but {sign} {actual}");
            Err(Cause::defect(message))
        }
        None if !has_mark => Err(Cause::defect(format!(
            "the file is in {actual}, but neither a byte order mark nor a declaration says so"
        ))),
        _ => Ok((evident != UTF_8).then(|| Decoder::new(evident))),
    }
}

fn is_name_of(encoding: &'static Encoding, name: &str) -> bool {
    let named = Encoding::for_label(name.as_bytes());
    // The web takes a name that gives no byte order for little-endian.
    let has_any_order = named == Some(UTF_16LE) && !name.eq_ignore_ascii_case("UTF-16LE");
    named == Some(encoding) || (encoding == UTF_16BE && has_any_order)
}

/// For a file whose declaration reads as ASCII.
fn declared_decoder(name: &str) -> Result<Option<Decoder>, Cause> {
    let about = |what| format!("the file declares the encoding `{}`, {what}", quoted(name));
    let label = name.to_ascii_lowercase();
    if ASCII_NAMES.contains(&&*label) {
        return Ok(Some(Decoder::single_byte("US-ASCII", |_| None)));
    }
    let is_unsupported = UNSUPPORTED_FAMILIES
        .iter()
        .any(|start| label.starts_with(start));
    match Encoding::for_label_no_replacement(label.as_bytes()).filter(|it| *it != X_USER_DEFINED) {
        Some(encoding) if encoding == UTF_8 => Ok(None),
        Some(encoding) if encoding.is_single_byte() => Ok(Some(single_byte(encoding, &label))),
        Some(encoding) if encoding.is_ascii_compatible() || encoding == ISO_2022_JP => {
            Ok(Some(Decoder::new(encoding)))
        }
        Some(_) => Err(Cause::defect(about("but is not written in it"))),
        None if is_unsupported => Err(Cause::lacking(about("which is not supported"))),
        None => Err(Cause::defect(about("which is unknown or not supported"))),
    }
}

/// The web reads three parts of ISO 8859 as the Windows code pages that extend them, and fills the
/// holes of those code pages with controls. Either would hide a wrong byte.
fn single_byte(encoding: &'static Encoding, label: &str) -> Decoder {
    let of_the_web = |byte: u8| {
        let bytes = [byte];
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes)?;
        text.chars().next()
    };
    let Some(code_page) = encoding.name().strip_prefix("windows-") else {
        return Decoder::new(encoding);
    };
    let iso_part = [
        (WINDOWS_1252, "ISO-8859-1"),
        (WINDOWS_1254, "ISO-8859-9"),
        (WINDOWS_874, "ISO-8859-11"),
    ]
    .into_iter()
    .find(|(extension, _)| *extension == encoding && !label.ends_with(code_page));
    match iso_part {
        Some((_, name)) => Decoder::single_byte(name, |byte| match byte {
            ..0xA0 => Some(char::from(byte)),
            _ => of_the_web(byte),
        }),
        None => Decoder::single_byte(encoding.name(), |byte| {
            of_the_web(byte).filter(|character| !character.is_control())
        }),
    }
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
    fn parts_of_iso_8859_are_not_read_as_windows_code_pages() {
        assert_eq!(declared("ISO-8859-1", b"\x80\xFF").unwrap(), "\u{80}ÿ");
        assert_eq!(declared("latin5", b"\x80\xFD").unwrap(), "\u{80}ı");
        assert_eq!(declared("windows-1252", b"\x80\xFF").unwrap(), "€ÿ");
        assert_eq!(declared("cp1254", b"\x80\xFD").unwrap(), "€ı");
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
