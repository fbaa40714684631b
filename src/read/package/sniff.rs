//! What a file's first bytes show beyond doubt. They come with the read for its checksum.

use encoding_rs::{Encoding, UTF_8};

use super::content::Head;

/// A PDF's header may stand anywhere in so many bytes. They also tell text from other data.
const TEXT_SAMPLE: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sniffed {
    /// `text/xml` stands for any markup, and `text/plain` for any other text. Empty if in doubt.
    pub media_type: &'static str,
    /// That of the root element, if the bytes reach to the end of its start tag.
    pub namespace: Option<Box<str>>,
}

impl Sniffed {
    /// Text comes first, since it may begin with a short signature such as `BM` or `GIF` by chance.
    pub(super) fn of(first: &Head) -> Self {
        let head = first.bytes();
        if head.starts_with(b"%PDF-") {
            return Self::of_type("application/pdf");
        }
        let sample = &head[..head.len().min(TEXT_SAMPLE)];
        let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        if Encoding::for_bom(head).is_none() && sample.iter().any(is_control) {
            let is_binary = |found: &&str| !found.starts_with("text/");
            return Self::of_type(first.media_type().filter(is_binary).unwrap_or(""));
        }
        if memchr::memmem::find(sample, b"%PDF-").is_some() {
            return Self::default();
        }
        // A byte order mark overrules UTF-8.
        match UTF_8.decode(sample).0.trim_ascii_start().chars().next() {
            None | Some('\0' | char::REPLACEMENT_CHARACTER) => Self::default(),
            Some('<') => Self {
                media_type: "text/xml",
                namespace: root_namespace(&UTF_8.decode(head).0),
            },
            Some(_) => Self::of_type("text/plain"),
        }
    }

    fn of_type(media_type: &'static str) -> Self {
        Self {
            media_type,
            namespace: None,
        }
    }
}

/// Nothing after a DOCTYPE, whose declarations can change the namespace.
fn root_namespace(text: &str) -> Option<Box<str>> {
    let mut rest = text.trim_ascii_start();
    while let Some((start, end)) = [("<?", "?>"), ("<!--", "-->")]
        .into_iter()
        .find(|(start, _)| rest.starts_with(start))
    {
        rest = rest[start.len()..].split_once(end)?.1.trim_ascii_start();
    }
    let tag = rest[..end_of_tag(rest)?].trim_end_matches('/');
    let element = format!("{tag}/>");
    let document = roxmltree::Document::parse(&element).ok()?;
    Some(document.root_element().tag_name().namespace()?.into())
}

/// The place of the first `>` that is in no attribute's value.
fn end_of_tag(text: &str) -> Option<usize> {
    let mut quote = None;
    for (index, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return Some(index),
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_is_named_only_beyond_doubt() {
        let cases: [(&[u8], &str); 13] = [
            (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "image/png"),
            (b"%PDF-1.4\n1 0 obj", "application/pdf"),
            (b"\xef\xbb\xbf\r\n<html>", "text/xml"),
            (b"\xff\xfe<\0a\0/\0>\0", "text/xml"),
            (b"GIF is a format", "text/plain"),
            (b"BM,Z\xfcrich", "text/plain"),
            (b"\xfe\xff\0a", "text/plain"),
            (b"From: a\n\n%PDF-1.4", ""),
            (b"<\0?\0x\0m\0l\0", ""),
            (b"\xff\xfe\0\0<\0\0\0", ""),
            (b"\x01\x02\x03", ""),
            (b" \n", ""),
            (b"", ""),
        ];
        for (head, expected) in cases {
            assert_eq!(
                Sniffed::of(&Head::of(head)).media_type,
                expected,
                "{head:?}"
            );
        }
    }

    #[test]
    fn the_root_has_a_namespace_once_its_start_tag_is_whole() {
        let cases = [
            ("<a xmlns='urn:a'><b xmlns='urn:b'>", Some("urn:a")),
            ("<p:a b='>' xmlns='urn:a' xmlns:p='urn:p'/>", Some("urn:p")),
            ("<?xml?>\n<!-- <b> --><a xmlns='urn:a'>", Some("urn:a")),
            ("<a xmlns='urn:a' b='", None),
            ("<!DOCTYPE a><a xmlns='urn:a'>", None),
            ("<!-- <a xmlns='urn:a'>", None),
            ("<a>", None),
        ];
        for (text, expected) in cases {
            let utf16 = format!("\u{feff}{text}");
            let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for head in [text.as_bytes(), &utf16] {
                assert_eq!(
                    Sniffed::of(&Head::of(head)).namespace.as_deref(),
                    expected,
                    "{text}"
                );
            }
        }
    }
}
