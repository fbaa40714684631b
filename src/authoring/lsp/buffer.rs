//! A document that is open in the editor.

use std::path::PathBuf;

use serde_json::Value;

use super::protocol::{Refusal, range, text_at};
use crate::base::text::with_line_feeds;
use crate::language::compile::{CompileOptions, is_main_file};
use crate::language::syntax::{Item, Span, parse_profile};

pub(super) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Debug)]
pub(super) struct Buffer {
    /// As the client spells it.
    pub uri: String,
    pub path: PathBuf,
    pub version: Option<i64>,
    /// As the client has it.
    pub raw: String,
    /// As the compiler reads it. Each character keeps its line and column, since the lines end in
    /// LF and a blank stands for a byte order mark.
    pub text: String,
    /// Those that parse.
    pub items: Vec<Item>,
    pub is_main: bool,
}

impl Buffer {
    pub fn new(uri: &str, version: Option<i64>, raw: String, options: &CompileOptions) -> Self {
        let mut text = with_line_feeds(&raw);
        if text.starts_with(BYTE_ORDER_MARK) {
            text.replace_range(..BYTE_ORDER_MARK.len(), " ");
        }
        let path = super::uri::path_of(uri);
        Self {
            uri: uri.to_owned(),
            version,
            raw,
            items: parse_profile(&text, options.limits.expression_depth).0,
            is_main: is_main_file(&path, &text, options),
            path,
            text,
        }
    }

    /// The raw text after the changes of a `didChange`.
    pub fn after(&self, changes: &Value) -> Result<String, Refusal> {
        let changes = changes
            .as_array()
            .ok_or(Refusal::BadParameter("/contentChanges"))?;
        let mut raw = self.raw.clone();
        for change in changes {
            let replaced = if change["range"].is_null() {
                0..raw.len()
            } else {
                let start = offset_at(&raw, change, "/range/start")?;
                start..offset_at(&raw, change, "/range/end")?.max(start)
            };
            raw.replace_range(replaced, text_at(change, "/text")?);
        }
        Ok(raw)
    }

    /// The place in `text` of a position among the parameters.
    pub fn offset_at(&self, params: &Value, pointer: &'static str) -> Result<usize, Refusal> {
        offset_at(&self.text, params, pointer)
    }

    pub fn range(&self, span: Span) -> Value {
        range(&self.text, span)
    }
}

fn offset_at(text: &str, params: &Value, pointer: &'static str) -> Result<usize, Refusal> {
    let number = |name: &str| params.pointer(pointer)?.get(name)?.as_u64();
    match (number("line"), number("character")) {
        (Some(line), Some(character)) => Ok(offset(text, line, character)),
        _ => Err(Refusal::BadParameter(pointer)),
    }
}

/// A position past the end of its line is that end, and one within a character is its start.
fn offset(text: &str, line: u64, character: u64) -> usize {
    let mut rest = text;
    for _ in 0..line {
        let Some(end) = rest.find(['\r', '\n']) else {
            return text.len();
        };
        rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
    }
    let mut units = 0;
    let is_reached = |next: char| {
        units += next.len_utf16() as u64;
        units > character || matches!(next, '\r' | '\n')
    };
    text.len() - rest.len() + rest.find(is_reached).unwrap_or(rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf_16_units_after_each_kind_of_line_end() {
        let text = "a\r\nb\rc\n𝄞ä!\r\n";
        let rest = |line, character| &text[offset(text, line, character)..];
        assert_eq!(rest(0, 9), &text[1..]);
        assert_eq!(rest(2, 0), "c\n𝄞ä!\r\n");
        assert_eq!(rest(3, 1), "𝄞ä!\r\n");
        assert_eq!(rest(3, 3), "!\r\n");
        assert_eq!(rest(u64::MAX, u64::MAX), "");
    }
}
