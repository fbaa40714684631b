//! The parameters of the call that the cursor is in.

use serde_json::{Value, json};

use super::cursor::Cursor;
use super::subject::{Subject, signature_of};

pub(super) fn answer(cursor: &Cursor<'_>) -> Option<Value> {
    let call = cursor.spot.as_ref()?.calls.last()?;
    let (label, summary) = match cursor.callee(&call.name, call.is_template)? {
        Subject::BuiltIn(function) => (function.signature(), function.summary),
        Subject::Declared(declared) => (signature_of(declared)?, ""),
        _ => return None,
    };
    let (_, list) = label.trim_end_matches(')').split_once('(')?;
    let names = list.split(", ").filter(|name| !name.is_empty());
    let parameters = Vec::from_iter(names.map(|name| json!({ "label": name })));
    Some(json!({
        "activeSignature": 0,
        "activeParameter": call.arguments.min(parameters.len()).saturating_sub(1),
        "signatures": [{ "label": label, "documentation": summary, "parameters": parameters }],
    }))
}
