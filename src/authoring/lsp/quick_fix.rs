//! The edits that diagnostics propose.

use serde_json::{Value, json};

use super::Request;
use super::diagnostics::{Shown, by_uri};
use super::protocol::Refusal;
use crate::base::suggest::Fix;
use crate::language::syntax::Span;

pub(super) const KIND: &str = "quickfix";

pub(super) fn answer(request: &Request<'_>) -> Result<Option<Value>, Refusal> {
    let buffer = request.buffer;
    let start = buffer.offset_at(request.params, "/range/start")?;
    let end = buffer.offset_at(request.params, "/range/end")?;
    let kinds = request.params["context"]["only"].as_array();
    if kinds.is_some_and(|kinds| !kinds.contains(&json!(KIND))) {
        return Ok(Some(json!([])));
    }
    // Neovim asks at the cursor, and names the diagnostics of its whole line.
    let named = request.params["context"]["diagnostics"].as_array();
    let is_asked_for = |shown: &&Shown<'_>| {
        let span = shown.site.span;
        let mut ranges = named.into_iter().flatten().map(|one| &one["range"]);
        (span.start <= end && start <= span.end) || ranges.any(|range| *range == buffer.range(span))
    };
    let shown = by_uri(request.workspace)
        .remove(&buffer.uri)
        .unwrap_or_default();
    let actions = shown.iter().filter(is_asked_for).filter_map(|shown| {
        let fix = shown
            .diagnostic
            .problem
            .fix()
            .filter(|_| shown.elsewhere.is_none())?;
        let span = place_of(fix, &buffer.text, shown.site.span)?;
        let edit = json!({ "range": buffer.range(span), "newText": fix.meant });
        Some(json!({
            "title": format!("Change `{}` to `{}`", fix.written, fix.meant),
            "kind": KIND,
            "isPreferred": true,
            "diagnostics": [shown.to_json()],
            "edit": { "changes": { &buffer.uri: [edit] } },
        }))
    });
    Ok(Some(actions.collect()))
}

/// A fault's span may have more than the name, such as a prefix or quotes, and lacks an `@`.
fn place_of(fix: &Fix, text: &str, fault: Span) -> Option<Span> {
    let before = text.get(..fault.start)?;
    let from = before.strip_suffix('@').unwrap_or(before).len();
    let start = from + text.get(from..fault.end)?.rfind(&fix.written)?;
    let would_have_two_axes = fix.meant.starts_with('@') && before.trim_end().ends_with("::");
    (!would_have_two_axes).then_some(Span {
        start,
        end: start + fix.written.len(),
    })
}
