//! The XML declaration and the DOCTYPE, which are read here for all three readers of XML.

mod cursor;
mod doctype;
mod entities;

use std::borrow::Cow;
use std::ops::Range;

use self::cursor::PrologCursor;
pub(crate) use self::entities::Entities;
use super::error::Refusal;
use super::markup;
use super::syntax::{self, quoted};
use crate::base::cause::Cause;

#[derive(Default)]
pub(super) struct Prolog {
    /// The offset after the XML declaration, or 0 if there is none.
    pub declaration_end: usize,
    /// The offset after the DOCTYPE, if there is one.
    pub doctype_end: Option<usize>,
    pub entities: Entities,
    /// The first thing in the DOCTYPE that may change the document and is not applied.
    pub gap: Option<Refusal>,
    /// Parts that roxmltree would misread, in order, each with what it is to read there.
    rewrites: Vec<(Range<usize>, String)>,
}

impl Prolog {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        if text.starts_with('\u{FEFF}') {
            let cause = Cause::defect("the file starts with more than one byte order mark");
            return Err(Refusal::new(0, cause));
        }
        let mut prolog = Self::default();
        let mut cursor = PrologCursor { text, at: 0 };
        let mut is_standalone = false;
        if has_declaration(text) {
            is_standalone = read_declaration(&mut cursor)?;
            prolog.declaration_end = cursor.at;
            if !text.starts_with("<?xml ") {
                prolog.hide(0..cursor.at, text);
            }
        }
        skip_comments_and_instructions(&mut cursor);
        if cursor.rest().starts_with("<!DOCTYPE") {
            doctype::read(&mut cursor, &mut prolog)?;
            prolog.doctype_end = Some(cursor.at);
        }
        // Such a file promises that it needs no declaration from elsewhere.
        prolog.entities.may_be_declared_elsewhere &= !is_standalone;
        Ok(prolog)
    }

    /// The text for roxmltree, in which all that follows the prolog keeps its offset and line.
    pub fn rewritten<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.rewrites.is_empty() {
            return Cow::Borrowed(text);
        }
        let mut rewritten = String::with_capacity(text.len());
        for (range, replacement) in &self.rewrites {
            rewritten.push_str(&text[rewritten.len()..range.start]);
            rewritten.push_str(replacement);
            rewritten.push_str(&" ".repeat(range.len() - replacement.len()));
        }
        rewritten.push_str(&text[rewritten.len()..]);
        Cow::Owned(rewritten)
    }

    fn hide(&mut self, range: Range<usize>, text: &str) {
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let blanks = text[range.clone()].bytes().map(blank).collect();
        self.rewrites.push((range, blanks));
    }
}

/// Where the XML declaration names an encoding, even if it is ill-formed in other ways.
pub(crate) fn declared_encoding(text: &str) -> Option<Range<usize>> {
    if !has_declaration(text) {
        return None;
    }
    markup::attributes(text, 0)
        .find(|attribute| text[attribute.name.clone()] == *"encoding")
        .map(|attribute| attribute.value)
}

fn has_declaration(text: &str) -> bool {
    text.strip_prefix("<?xml")
        .is_some_and(|rest| rest.starts_with(syntax::is_blank))
}

/// Production 23. It tells whether the file is declared to stand alone.
fn read_declaration(cursor: &mut PrologCursor<'_>) -> Result<bool, Refusal> {
    cursor.expect("<?xml")?;
    if read_setting(cursor, "version", is_version, "`1.0`")?.is_none() {
        let cause = Cause::defect("the XML declaration does not start with `version`");
        return Err(Refusal::new(cursor.at, cause));
    }
    read_setting(
        cursor,
        "encoding",
        is_encoding_name,
        "the name of an encoding",
    )?;
    let is_answer = |value: &str| matches!(value, "yes" | "no");
    let standalone = read_setting(cursor, "standalone", is_answer, "`yes` or `no`")?;
    cursor.skip_blanks();
    if !cursor.skip("?>") {
        return Err(cursor.unexpected(
            "`?>`: an XML declaration has `version`, `encoding` and `standalone`, in this order \
             and with blanks between them",
        ));
    }
    Ok(standalone == Some("yes"))
}

/// The value of this part of the XML declaration, if it comes next.
fn read_setting<'t>(
    cursor: &mut PrologCursor<'t>,
    name: &str,
    is_allowed: fn(&str) -> bool,
    expected: &str,
) -> Result<Option<&'t str>, Refusal> {
    let start = cursor.at;
    if !(cursor.skip_blanks() && cursor.skip(name)) {
        cursor.at = start;
        return Ok(None);
    }
    cursor.skip_blanks();
    cursor.expect("=")?;
    cursor.skip_blanks();
    let offset = cursor.at;
    let value = cursor.literal()?;
    if !is_allowed(value) {
        let found = quoted(value);
        let message = format!("`{name}` is `{found}` in the XML declaration, expected {expected}");
        return Err(Refusal::new(offset, Cause::defect(message)));
    }
    Ok(Some(value))
}

/// Production 26.
fn is_version(value: &str) -> bool {
    value
        .strip_prefix("1.")
        .is_some_and(|minor| !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Production 81.
fn is_encoding_name(value: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-');
    value.starts_with(|first: char| first.is_ascii_alphabetic()) && value.bytes().all(is_part)
}

/// The readers judge them, since they become nodes.
fn skip_comments_and_instructions(cursor: &mut PrologCursor<'_>) {
    cursor.skip_blanks();
    while (cursor.rest().starts_with("<!--") || cursor.rest().starts_with("<?"))
        && let Some(end) = markup::end(cursor.text, cursor.at)
    {
        cursor.at = end;
        cursor.skip_blanks();
    }
}
