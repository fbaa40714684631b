//! A run of whole rows as the parser leaves it: flat lists that point into the text, and are used
//! again.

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
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    #[inline]
    pub fn of<'a>(self, text: &'a str, decoded: &'a str) -> &'a str {
        let (start, end, length) = (self.start as usize, self.end as usize, text.len());
        if start < length {
            text.get(start..end)
        } else {
            decoded.get(start - length..end - length)
        }
        .unwrap_or_default()
    }
}

/// What an element's local name says that it is. Positions start at 0, so `c1` is `Column(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    Row,
    Column(u32),
    /// `a1`, `a2`, … of an array.
    Item(u32),
    /// `u1`, `u2`, … of a structured type, or `r1`, `r2`, … of the row types of version 2.0.
    Attribute(u32),
    Other,
}

impl Tag {
    #[inline]
    pub fn of(local_name: &[u8]) -> Self {
        let position = |digits: &[u8]| {
            let is_number = digits.len() < 10 && digits.iter().all(u8::is_ascii_digit);
            is_number.then(|| {
                digits
                    .iter()
                    .fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
                    - 1
            })
        };
        let tag = match local_name {
            b"row" => Some(Self::Row),
            [b'c', digits @ ..] if matches!(digits, [b'1'..=b'9', ..]) => {
                position(digits).map(Self::Column)
            }
            [b'a', digits @ ..] if matches!(digits, [b'1'..=b'9', ..]) => {
                position(digits).map(Self::Item)
            }
            [b'u' | b'r', digits @ ..] if matches!(digits, [b'1'..=b'9', ..]) => {
                position(digits).map(Self::Attribute)
            }
            _ => None,
        };
        tag.unwrap_or(Self::Other)
    }
}

/// What the parser noticed about an element, as bits.
pub(crate) mod mark {
    /// `xsi:nil` is true.
    pub const NIL: u8 = 1;
    /// It is not in the root element's namespace.
    pub const FOREIGN: u8 = 2;
    /// Its text has a backslash, repeated spaces or something other than printable ASCII.
    pub const UNUSUAL_TEXT: u8 = 4;
    pub const BARE_BACKSLASH: u8 = 8;
    pub const LONE_SURROGATE: u8 = 16;
    /// It is no element, but text between rows.
    pub const TEXT: u8 = 32;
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
    /// What else stands between them.
    pub strays: Vec<RowStart>,
    /// Bytes of the text that all these cover. The rest is left for the next batch.
    pub length: usize,
}

impl Batch {
    #[inline]
    pub fn get(&self, span: Span) -> &str {
        span.of(&self.text, &self.decoded)
    }

    /// Forgets all but the text.
    pub fn clear(&mut self) {
        self.decoded.clear();
        self.elements.clear();
        self.attributes.clear();
        self.rows.clear();
        self.strays.clear();
        self.length = 0;
    }
}

/// The offset of each line end: LF, CR LF or CR.
pub(super) fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|at| bytes[*at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
}
