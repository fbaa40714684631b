//! Finds where tags and quoted values end, in the text of XML. It judges nothing.
//!
//! All offsets count from the start of `text`. `None` means that the text ends first.

use std::ops::Range;

use memchr::{memchr, memmem};

/// An attribute as a tag writes it.
pub(crate) struct WrittenAttribute {
    pub name: Range<usize>,
    /// It leaves out the quotation marks.
    pub value: Range<usize>,
}

/// What stands between the next quotation marks, unless the tag ends before them.
pub(crate) fn quoted_value(text: impl AsRef<[u8]>, from: usize) -> Option<Range<usize>> {
    let text = text.as_ref();
    let opening = find(text, from, |byte| matches!(byte, b'"' | b'\'' | b'>'))?;
    let quote = Some(text[opening]).filter(|byte| *byte != b'>')?;
    let start = opening + 1;
    Some(start..start + memchr(quote, &text[start..])?)
}

/// The offset after the tag, comment, CDATA section, instruction or declaration at `start`. A
/// DOCTYPE with an internal subset ends after its `[`, so that its declarations come one by one.
pub(crate) fn end(text: impl AsRef<[u8]>, start: usize) -> Option<usize> {
    let text = text.as_ref();
    let rest = text.get(start..).filter(|rest| rest.starts_with(b"<"))?;
    for (opening, closing) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")] {
        if let Some(inside) = rest.strip_prefix(opening.as_bytes()) {
            let length = memmem::find(inside, closing.as_bytes())?;
            return Some(start + opening.len() + length + closing.len());
        }
    }
    let is_declaration = rest.starts_with(b"<!");
    let is_end = |byte| byte == b'>' || (byte == b'[' && is_declaration);
    let mut next = start;
    loop {
        next = find(text, next, |byte| {
            is_end(byte) || matches!(byte, b'"' | b'\'')
        })?;
        if is_end(text[next]) {
            return Some(next + 1);
        }
        next = quoted_value(text, next)?.end + 1;
    }
}

/// The first tag, after any declarations, comments and instructions.
pub(crate) fn root_tag(text: impl AsRef<[u8]>) -> Option<Range<usize>> {
    let text = text.as_ref();
    let mut next = 0;
    loop {
        let start = next + memchr(b'<', &text[next..])?;
        next = end(text, start)?;
        if !matches!(text[start + 1], b'?' | b'!') {
            return Some(start..next);
        }
    }
}

/// The name, with its prefix, in the start tag at `start`.
pub(crate) fn tag_name(text: &str, start: usize) -> Range<usize> {
    name(text, start + 1)
}

/// The name that starts at `start`.
pub(crate) fn name(text: &str, start: usize) -> Range<usize> {
    let is_end = |byte| matches!(byte, b'>' | b'/' | b'=' | ..=b' ');
    start..find(text.as_bytes(), start, is_end).unwrap_or(text.len())
}

/// The attributes of the start tag at `start`, with its declarations of namespaces.
pub(crate) fn attributes(text: &str, start: usize) -> impl Iterator<Item = WrittenAttribute> {
    let mut next = tag_name(text, start).end;
    std::iter::from_fn(move || {
        let value = quoted_value(text, next)?;
        let name = name(
            &text[..value.start],
            find(text.as_bytes(), next, |byte| byte > b' ')?,
        );
        next = value.end + 1;
        Some(WrittenAttribute { name, value })
    })
}

fn find(text: &[u8], from: usize, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let distance = text.get(from..)?.iter().position(|byte| is_wanted(*byte))?;
    Some(from + distance)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "<?p <a>?><!-- <b> ' --><!DOCTYPE c SYSTEM '[>' [<!ENTITY e '<d>'>]>\
                        <m:c x = '\">' y=\"'\"/>'z'";

    #[test]
    fn marks_in_values_comments_and_declarations_end_nothing() {
        let tag = root_tag(TEXT).unwrap();
        assert_eq!(&TEXT[tag.clone()], "<m:c x = '\">' y=\"'\"/>");
        assert_eq!(&TEXT[tag_name(TEXT, tag.start)], "m:c");
        let found: Vec<_> = attributes(TEXT, tag.start)
            .map(|attribute| (&TEXT[attribute.name], &TEXT[attribute.value]))
            .collect();
        assert_eq!(found, [("x", "\">"), ("y", "'")]);
    }

    #[test]
    fn a_text_that_ends_early_has_no_tag() {
        for length in 0..root_tag(TEXT).unwrap().end {
            assert_eq!(root_tag(&TEXT[..length]), None, "{length}");
        }
    }
}
