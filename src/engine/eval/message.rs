//! The text of a finding.

use super::context::{Focus, Halt};
use super::evaluator::Evaluator;
use super::value::Value;
use crate::base::text::shortened;
use crate::language::compile::ir::{Check, MessagePart, Op};
use crate::language::syntax::amount;
use crate::read::xml::NodeKind;

/// A message shows this many items of a sequence, and this many characters of each.
const MOST_ITEMS: usize = 30;
const MOST_CHARACTERS: usize = 1000;

impl<'a> Evaluator<'a> {
    /// `count` is how many items the check's expression gave.
    pub(super) fn message(
        &mut self,
        check: &'a Check,
        count: usize,
        focus: &Focus<'a>,
    ) -> Result<String, Halt> {
        let Some(parts) = &check.message else {
            return Ok(generated(check, count, focus));
        };
        let mut message = String::new();
        for part in parts {
            match part {
                MessagePart::Text(text) => message.push_str(text),
                MessagePart::Value(expression) => match self.evaluate(expression, focus) {
                    Ok(value) => message.push_str(&listed(&value)),
                    Err(Halt::Deferred) => return Err(Halt::Deferred),
                    // The check has failed, and a gap in its message must not hide that.
                    Err(_) => message.push('?'),
                },
            }
        }
        Ok(message)
    }
}

fn listed(value: &Value<'_>) -> String {
    let shown = value
        .texts()
        .take(MOST_ITEMS)
        .map(|text| shortened(&text, MOST_CHARACTERS))
        .collect::<Vec<_>>()
        .join(", ");
    match value.count().saturating_sub(MOST_ITEMS) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn generated(check: &Check, count: usize, focus: &Focus<'_>) -> String {
    let test = check.test_site.quoted();
    let Some(allowed) = check.cardinality else {
        return format!("`{test}` does not hold");
    };
    let expected = allowed.in_words();
    // A template's parameter is shown as the argument that it stands for.
    let is_relative_argument =
        matches!(check.test.op, Op::Local(_)) && !test.starts_with(['$', '/']);
    let within = match focus.node.kind() {
        NodeKind::Element if check.test.needs.item || is_relative_argument => {
            format!(" in `{}`", focus.node.local_name())
        }
        _ => String::new(),
    };
    let found = amount(count);
    format!("expected {expected} `{test}`{within}, found {found}")
}
