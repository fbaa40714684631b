//! Parses the content of a table's root element into a batch, and checks that it is well-formed
//! XML.
//!
//! The text may end anywhere. The batch then covers the rows that are whole, and the rest is parsed
//! again with more.

mod tag;
mod text;

use std::ops::Range;

use self::text::Text;
use super::batch::{Attribute, Batch, Element, RowStart, Span, Tag, line_ends, mark};
use super::damage::{Damage, DamageKind};
use super::head::Head;
use crate::base::cause::Cause;
use crate::base::limits::{Limit, Limits};
use crate::base::text::is_same_bytes;
use crate::read::siard::values::Escapes;
use crate::read::xml::syntax::IllFormed;

/// A row may have four times the bytes of a cell, within these bounds. The upper one keeps offsets
/// within 32 bits.
const ROW_SIZES: (u64, u64) = (16 << 20, 1 << 30);
/// Elements and attributes of one row.
const MAX_ROW_NODES: usize = 4_000_000;

pub(super) struct Settings {
    escapes: Escapes,
    max_depth: usize,
    cell_size: usize,
    row_size: usize,
}

impl Settings {
    pub fn new(escapes: Escapes, limits: &Limits) -> Self {
        let row_size = limits
            .cell_size
            .saturating_mul(4)
            .clamp(ROW_SIZES.0, ROW_SIZES.1);
        let cell_size = limits.cell_size.min(row_size);
        Self {
            escapes,
            max_depth: limits.xml_depth,
            cell_size: cell_size as usize,
            row_size: row_size as usize,
        }
    }

    /// How many bytes unfinished text may gain before it is held against the limits again.
    pub fn growth(&self) -> usize {
        self.row_size / 16
    }
}

pub(super) enum Stop {
    /// The text has ended.
    Incomplete,
    /// With the offset.
    Damaged(usize, Damage),
}

pub(super) struct Parsed {
    pub stop: Stop,
    /// Line ends in what the batch covers.
    pub lines: u64,
    /// Whether the root element has been closed.
    pub is_past_root: bool,
    /// Whether the file may end here.
    pub is_whole: bool,
}

/// Boxed, so that the results of the hot functions fit into registers.
type Step<T = ()> = Result<T, Option<Box<(usize, Damage)>>>;

/// The error of a `Step` at the end of the text.
const INCOMPLETE: Option<Box<(usize, Damage)>> = None;

struct Open {
    element: usize,
    name: Range<usize>,
}

/// A prefix that an open element declares.
struct Scope {
    depth: usize,
    prefix: Range<usize>,
    namespace: Span,
}

struct Parser<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    head: &'a Head,
    settings: &'a Settings,
    /// Without its text, which is borrowed above.
    batch: &'a mut Batch,
    open: Vec<Open>,
    scopes: Vec<Scope>,
    lines: u32,
    /// How many nodes the batch had before the current row.
    nodes_before: usize,
    is_past_root: bool,
    is_whole: bool,
}

pub(super) fn parse(batch: &mut Batch, head: &Head, settings: &Settings) -> Parsed {
    let text = std::mem::take(&mut batch.text);
    batch.clear();
    let mut parser = Parser {
        text: &text,
        bytes: text.as_bytes(),
        at: 0,
        head,
        settings,
        batch,
        open: Vec::new(),
        scopes: Vec::new(),
        lines: 0,
        nodes_before: 0,
        is_past_root: false,
        is_whole: false,
    };
    let damage = parser
        .rows()
        .err()
        .flatten()
        .or_else(|| parser.check_sizes(text.len()).err().flatten());
    let stop = damage.map_or(Stop::Incomplete, |found| Stop::Damaged(found.0, found.1));
    let parsed = Parsed {
        stop,
        lines: parser.lines.into(),
        is_past_root: parser.is_past_root,
        is_whole: parser.is_whole,
    };
    batch.text = text;
    parsed
}

impl Parser<'_> {
    fn rows(&mut self) -> Step {
        loop {
            self.nodes_before = self.nodes();
            let text = self.content()?;
            if !self.is_blank(text) {
                self.stray_text(text);
            }
            if self.bytes[self.at + 1] == b'/' {
                return self.end_of_root();
            }
            let start = RowStart {
                element: self.batch.elements.len() as u32,
                lines: self.lines_up_to(self.at),
            };
            let offset = self.at;
            self.element()?;
            self.check_sizes(self.at)?;
            let is_row = self.batch.elements[start.element as usize].tag == Tag::Row;
            if is_row {
                self.batch.rows.push(start);
            } else {
                self.batch.strays.push(start);
            }
            self.lines = start.lines + line_ends(&self.bytes[offset..self.at]).count() as u32;
            self.batch.length = self.at;
        }
    }

    #[inline]
    fn lines_up_to(&self, offset: usize) -> u32 {
        match &self.bytes[self.batch.length..offset] {
            [] => self.lines,
            b"\n" | b"\r\n" => self.lines + 1,
            between => self.lines + line_ends(between).count() as u32,
        }
    }

    #[cold]
    fn stray_text(&mut self, text: Text) {
        let blanks = self.bytes[self.batch.length..]
            .iter()
            .take_while(|byte| byte.is_ascii_whitespace())
            .count();
        let element = self.batch.elements.len() as u32;
        let offset = self.batch.length + blanks;
        self.batch.strays.push(RowStart {
            element,
            lines: self.lines_up_to(offset),
        });
        self.push(Tag::Other, mark::TEXT, offset, Span::default());
        self.batch.elements[element as usize].written = text.span;
        self.lines = self.lines_up_to(self.at);
        self.batch.length = self.at;
    }

    /// An element with all that is in it.
    #[inline]
    fn element(&mut self) -> Step {
        self.start_tag()?;
        while let Some(open) = self.open.last() {
            let index = open.element;
            let name = open.name.clone();
            while self.take_plain_cell() {}
            let text = self.content()?;
            let is_end = self.bytes[self.at + 1] == b'/';
            if is_end && index + 1 == self.batch.elements.len() {
                self.set_value(index, text);
            } else if !self.is_blank(text) && self.batch.elements[index].written == Span::default()
            {
                self.batch.elements[index].written = text.span;
            }
            if is_end {
                self.end_tag(&self.bytes[name])?;
                self.close()?;
            } else {
                self.start_tag()?;
            }
        }
        Ok(())
    }

    /// Most elements are a start tag like `<c1>`, text and the end tag. Anything else, and any fault,
    /// is left as it was for the general way.
    #[inline(always)]
    fn take_plain_cell(&mut self) -> bool {
        let offset = self.at;
        let Some((tag, length)) = self.plain_start_tag() else {
            return false;
        };
        let decoded = self.batch.decoded.len();
        let name_and_end = &self.bytes[offset + 1..offset + length];
        self.at += length;
        if self.check_nesting().is_ok()
            && let Ok(text) = self.content()
            && let [b'<', b'/', rest @ ..] = &self.bytes[self.at..]
            && rest
                .get(..length - 1)
                .is_some_and(|end| is_same_bytes(end, name_and_end))
            && self.at + length < self.batch.length + self.settings.cell_size
        {
            self.push(tag, 0, offset, Span::default());
            self.set_value(self.batch.elements.len() - 1, text);
            self.at += length + "/".len();
            return true;
        }
        self.at = offset;
        self.batch.decoded.truncate(decoded);
        false
    }

    #[inline(always)]
    fn push(&mut self, tag: Tag, marks: u8, offset: usize, attributes: Span) {
        let end = self.batch.elements.len() as u32 + 1;
        let element = Element {
            tag,
            marks,
            offset: offset as u32,
            end,
            attributes,
            written: Span::default(),
            text: Span::default(),
        };
        self.batch.elements.push(element);
    }

    #[inline(always)]
    fn close(&mut self) -> Step {
        if self.open.len() == 2 {
            self.check_sizes(self.at)?;
        }
        if let Some(open) = self.open.pop() {
            self.batch.elements[open.element].end = self.batch.elements.len() as u32;
        }
        while self
            .scopes
            .pop_if(|scope| scope.depth >= self.open.len())
            .is_some()
        {}
        Ok(())
    }

    #[inline(always)]
    fn set_value(&mut self, index: usize, text: Text) {
        let (decoded, marks) = if text.is_unusual {
            self.unescape(text.span)
        } else {
            (text.span, 0)
        };
        let element = &mut self.batch.elements[index];
        element.written = text.span;
        element.text = decoded;
        element.marks |= marks;
    }

    fn unescape(&mut self, span: Span) -> (Span, u8) {
        if !self.get(span).contains('\\') {
            return (span, mark::UNUSUAL_TEXT);
        }
        let in_text = self.text.get(span.start as usize..span.end as usize);
        let copy = if in_text.is_none() {
            self.get(span).to_owned()
        } else {
            String::new()
        };
        let start = self.batch.decoded.len();
        let oddities = self
            .settings
            .escapes
            .decode(in_text.unwrap_or(&copy), &mut self.batch.decoded);
        let bare = if oddities.has_bare_backslash {
            mark::BARE_BACKSLASH
        } else {
            0
        };
        let lone = if oddities.has_lone_surrogate {
            mark::LONE_SURROGATE
        } else {
            0
        };
        (self.decoded_since(start), mark::UNUSUAL_TEXT | bare | lone)
    }

    /// The root's end tag and all that follows it stay outside the batch, to be parsed again until
    /// the file ends.
    fn end_of_root(&mut self) -> Step {
        self.end_tag(self.head.name.as_bytes())?;
        self.is_past_root = true;
        loop {
            self.skip_blanks();
            match &self.bytes[self.at..] {
                [] => break,
                [b'<', b'?', ..] => self.instruction()?,
                [b'<'] => return Err(INCOMPLETE),
                _ if self.looks_at("<!--")? => self.comment()?,
                _ => {
                    return self
                        .ill_formed("found text or markup after the end of the root element");
                }
            }
        }
        self.is_whole = true;
        Err(INCOMPLETE)
    }

    /// Holds the open cell and row against the limits, as if they ended at `end`.
    #[inline]
    fn check_sizes(&self, end: usize) -> Step {
        let Settings {
            cell_size,
            row_size,
            ..
        } = *self.settings;
        if end - self.batch.length <= cell_size {
            return Ok(());
        }
        let cell_start = self.open.get(1).map(|cell| cell.name.start - 1);
        if let Some(start) = cell_start.filter(|start| end - start > cell_size) {
            return limit(
                start,
                Cause::limit(
                    Limit::CellSize,
                    format!("a cell has more than the limit of {cell_size} bytes"),
                ),
            );
        }
        if end - self.batch.length > row_size {
            return limit(
                self.batch.length,
                Cause::fixed_limit(format!("a row has more than the limit of {row_size} bytes")),
            );
        }
        Ok(())
    }

    #[inline]
    fn nodes(&self) -> usize {
        self.batch.elements.len() + self.batch.attributes.len()
    }

    /// Before one more element is opened.
    #[inline(always)]
    fn check_nesting(&self) -> Step {
        if self.open.len() + 1 >= self.settings.max_depth {
            let depth = self.settings.max_depth;
            return limit(
                self.at,
                Cause::limit(
                    Limit::XmlDepth,
                    format!("elements nest deeper than the limit of {depth}"),
                ),
            );
        }
        if self.nodes() - self.nodes_before >= MAX_ROW_NODES {
            return limit(
                self.at,
                Cause::fixed_limit(format!(
                    "a row has more than the limit of {MAX_ROW_NODES} elements and attributes"
                )),
            );
        }
        Ok(())
    }

    #[inline]
    fn get(&self, span: Span) -> &str {
        span.of(self.text, &self.batch.decoded)
    }

    fn decoded_since(&self, start: usize) -> Span {
        Span::new(self.text.len() + start..self.text.len() + self.batch.decoded.len())
    }

    fn attributes_since(&self, first: usize) -> &[Attribute] {
        &self.batch.attributes[first..]
    }

    #[inline]
    fn peek(&self) -> Step<u8> {
        self.bytes.get(self.at).copied().ok_or(INCOMPLETE)
    }

    fn looks_at(&self, start: &str) -> Step<bool> {
        let rest = &self.bytes[self.at..];
        if start.as_bytes().starts_with(rest) {
            Err(INCOMPLETE)
        } else {
            Ok(rest.starts_with(start.as_bytes()))
        }
    }

    /// Tells whether there were any.
    fn skip_blanks(&mut self) -> bool {
        let count = self.bytes[self.at..]
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
            .count();
        self.at += count;
        count > 0
    }

    #[cold]
    fn ill_formed<T>(&self, message: impl Into<Box<str>>) -> Step<T> {
        damaged(self.at, DamageKind::IllFormed, Cause::defect(message))
    }

    #[cold]
    fn breach<T>(&self, breach: IllFormed<'_>) -> Step<T> {
        let kind = match breach {
            IllFormed::Character(_) => DamageKind::Character,
            _ => DamageKind::IllFormed,
        };
        damaged(self.at, kind, breach.into())
    }
}

#[cold]
fn damaged<T>(offset: usize, kind: DamageKind, cause: Cause) -> Step<T> {
    Err(Some(Box::new((offset, Damage::caused(kind, cause)))))
}

fn limit<T>(offset: usize, cause: Cause) -> Step<T> {
    damaged(offset, DamageKind::Limit, cause)
}
