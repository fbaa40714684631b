//! XPath's comparisons, which hold when they hold for any pair of items.

use std::rc::Rc;

use foldhash::HashSet;

use super::value::{List, Text, Value, parse_number};
use crate::language::syntax::Comparison;

/// Up to this many items, a scan is as quick as a look-up.
pub(super) const FEW: usize = 8;

pub(super) fn compare<'a>(comparison: Comparison, left: &Value<'a>, right: &Value<'a>) -> bool {
    let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    match (left, right) {
        (Value::String(_) | Value::Node(Some(_)), Value::String(_) | Value::Node(Some(_)))
            if is_equality =>
        {
            (borrowed_text(left) == borrowed_text(right)) == (comparison == Comparison::Equal)
        }
        (Value::Boolean(_), other) | (other, Value::Boolean(_))
            if is_equality || !matches!(other, Value::Number(_) | Value::String(_)) =>
        {
            holds(
                comparison,
                Value::from(left.boolean()).number(),
                Value::from(right.boolean()).number(),
            )
        }
        (Value::Number(left), _) => numbers(right).any(|right| holds(comparison, *left, right)),
        (_, Value::Number(right)) => numbers(left).any(|left| holds(comparison, left, *right)),
        _ if comparison == Comparison::Equal => share_a_text(left, right),
        _ if comparison == Comparison::NotEqual => {
            let first = left.text();
            left.count() > 0
                && right.count() > 0
                && left.texts().chain(right.texts()).any(|text| text != first)
        }
        _ => {
            let is_less = matches!(comparison, Comparison::Less | Comparison::LessOrEqual);
            let best = numbers(right).fold(f64::NAN, if is_less { f64::max } else { f64::min });
            numbers(left).any(|left| holds(comparison, left, best))
        }
    }
}

/// Whether `text = value`.
pub(super) fn has_text<'a>(value: &Value<'a>, text: &'a str) -> bool {
    let Value::Strings(list) = value else {
        return compare(Comparison::Equal, &text.into(), value);
    };
    text_set(list, value, 1).map_or_else(
        || list.items.iter().any(|item| item == text),
        |set| set.contains(text),
    )
}

pub(super) fn numbers(value: &Value<'_>) -> impl Iterator<Item = f64> {
    (0..value.count()).map(move |index| match value {
        Value::Nodes(list) => parse_number(&list.items[index].text()),
        Value::Strings(list) => parse_number(&list.items[index]),
        _ => value.number(),
    })
}

fn holds(comparison: Comparison, left: f64, right: f64) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::NotEqual => left != right,
        Comparison::Less => left < right,
        Comparison::LessOrEqual => left <= right,
        Comparison::Greater => left > right,
        Comparison::GreaterOrEqual => left >= right,
    }
}

fn borrowed_text<'v>(value: &'v Value<'_>) -> Text<'v> {
    if let Value::String(text) = value {
        Text::Borrowed(text)
    } else {
        value.text()
    }
}

fn share_a_text<'a>(left: &Value<'a>, right: &Value<'a>) -> bool {
    let (fewer, more) = if left.count() <= right.count() {
        (left, right)
    } else {
        (right, left)
    };
    let set = match more {
        Value::Nodes(list) => text_set(list, more, fewer.count()),
        Value::Strings(list) => text_set(list, more, fewer.count()),
        _ => None,
    };
    match set {
        Some(set) if fewer.count() == 1 => set.contains(&*borrowed_text(fewer)),
        Some(set) => fewer.texts().any(|text| set.contains(&*text)),
        None => fewer.texts().any(|text| match more {
            Value::Strings(list) => list.items.contains(&text),
            _ => more.texts().any(|other| other == text),
        }),
    }
}

/// The list's texts as a set, if that pays: the list is kept for later comparisons, or this one has
/// many look-ups.
fn text_set<'l, T>(
    list: &'l Rc<List<T>>,
    value: &Value<'_>,
    look_ups: usize,
) -> Option<&'l HashSet<Box<str>>> {
    let pays = list.items.len() > FEW && (Rc::strong_count(list) > 1 || look_ups > FEW);
    pays.then(|| {
        list.texts
            .get_or_init(|| value.texts().map(Box::from).collect())
    })
}
