//! The layout of `arkrule fmt`.

use serde_json::{Value, json};

use super::buffer::{BYTE_ORDER_MARK, Buffer};
use crate::base::limits::Limits;
use crate::base::text::line_end;
use crate::language::syntax::{Span, format_profile};

/// Nothing for a buffer that does not parse. Its diagnostics say why.
pub(super) fn answer(buffer: &Buffer) -> Option<Value> {
    let formatted = format_profile(&buffer.text, Limits::DEFAULT.expression_depth).ok()?;
    let mut new = formatted.replace('\n', line_end(&buffer.raw));
    if buffer.raw.starts_with(BYTE_ORDER_MARK) {
        new.insert_str(0, BYTE_ORDER_MARK);
    }
    if new == buffer.raw {
        return Some(json!([]));
    }
    let whole = Span {
        start: 0,
        end: buffer.text.len(),
    };
    Some(json!([{ "range": buffer.range(whole), "newText": new }]))
}
