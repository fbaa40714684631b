//! A run of whole rows as the parser leaves it: flat lists that point into the text, and are used again.

use std::ops::Range;

/// Bytes of `Batch::text` or, past its end, of `Batch::decoded`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// What an element's local name says that it is. Positions start at 0, so `c1` is `Column(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    Row,
    Column(u32),
    /// `a1`, `a2`, … of an array.
    Item(u32),
    /// `u1`, `u2`, … of a structured type.
    Attribute(u32),
    Other,
}

/// What the parser noticed about an element, as bits.
pub(super) mod mark {
    /// `xsi:nil` is true.
    pub const NIL: u8 = 1;
    /// It is not in the root element's namespace.
    pub const FOREIGN: u8 = 2;
    /// Its text has a backslash, repeated spaces or something other than printable ASCII.
    pub const UNUSUAL_TEXT: u8 = 4;
    pub const BARE_BACKSLASH: u8 = 8;
    pub const LONE_SURROGATE: u8 = 16;
}

/// An element's descendants follow it directly.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub tag: Tag,
    pub marks: u8,
    /// Where its `<` is.
    pub offset: u32,
    /// One past its last descendant.
    pub end: u32,
    /// Its range of `Batch::attributes`.
    pub attributes: Span,
    /// Its text as XML gives it. With children, its first text that is not blank.
    pub written: Span,
    /// The same with SIARD's escapes decoded.
    pub text: Span,
}

/// Declarations of namespaces are not listed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attribute {
    /// With its prefix.
    pub name: Span,
    pub value: Span,
    /// Whether it is in the namespace of `xsi:nil` and `xsi:type`.
    pub is_instance: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RowStart {
    pub element: u32,
    /// Line ends before it in the batch.
    pub lines: u32,
}

#[derive(Debug, Default)]
pub(super) struct Batch {
    pub text: String,
    /// The values that differ from their place in the text.
    pub decoded: String,
    pub elements: Vec<Element>,
    pub attributes: Vec<Attribute>,
    pub rows: Vec<RowStart>,
}

impl Batch {
    #[inline]
    pub fn get(&self, span: Span) -> &str {
        let (start, end, length) = (span.start as usize, span.end as usize, self.text.len());
        let found =
            if start < length { self.text.get(start..end) } else { self.decoded.get(start - length..end - length) };
        found.unwrap_or_default()
    }
}

/// The offset of each line end: LF, CR LF or CR.
pub(super) fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|at| bytes[*at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
}
