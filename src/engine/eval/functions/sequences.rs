//! Functions on sequences of any items.

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::Call;
use crate::engine::eval::concatenation::Concatenation;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::{Item, Text, Value};
use crate::language::atomic::{Atomic, Mode, ValueError, round_half_up};
use crate::language::syntax::Occurrence;
use crate::read::xml::{Node, NodeKind};

pub(super) fn index_of<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let wanted = call.atomic(1)?.unwrap_or(Atomic::string(""));
    let equal = call
        .items(0)?
        .atomics()
        .map(|value| match value.equality(&wanted) {
            None if call.mode == Mode::Compatible => {
                value.text(call.mode) == wanted.text(call.mode)
            }
            equality => equality == Some(true),
        });
    let mut positions = (1_usize..)
        .zip(equal)
        .filter_map(|(position, is_equal)| is_equal.then_some(position));
    Ok(match call.mode {
        Mode::Compatible => positions.next().unwrap_or(0).into(),
        Mode::Exact => positions.map(Atomic::integer).collect(),
    })
}

pub(super) fn distinct_values<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let values = call.items(0)?;
    if values.is_text() {
        let mut seen = HashSet::default();
        return Ok(values
            .atomics()
            .filter(|value| seen.insert(value.text(call.mode)))
            .collect());
    }
    let has_float = values
        .atomics()
        .any(|value| matches!(value, Atomic::Float(_)));
    let mut seen: HashMap<Text<'a>, SmallVec<[Atomic<'a>; 1]>> = HashMap::default();
    let is_new = |value: &Atomic<'a>| {
        let alike = seen.entry(likeness(value, has_float)).or_default();
        let is_new = !alike.iter().any(|other| are_same(value, other));
        alike.extend(is_new.then(|| value.clone()));
        is_new
    };
    Ok(values.atomics().filter(is_new).collect())
}

/// A text that equal values share. A decimal is compared with a float as a float.
fn likeness<'a>(value: &Atomic<'a>, has_float: bool) -> Text<'a> {
    match value {
        Atomic::Date(date) => date.instant().normalize().to_string().into(),
        Atomic::Duration(duration) => {
            format!("{} {}", duration.months, duration.seconds.normalize()).into()
        }
        Atomic::QName(name) => format!("{} {}", name.namespace, name.local).into(),
        _ if value.is_numeric() && has_float => {
            Atomic::Float(value.number() as f32).text(Mode::Compatible)
        }
        _ if value.is_numeric() => Atomic::Double(value.number()).text(Mode::Compatible),
        _ => value.text(Mode::Compatible),
    }
}

/// Here NaN is the same as itself, and values that cannot be compared differ.
fn are_same<'a>(one: &Atomic<'a>, other: &Atomic<'a>) -> bool {
    one.equality(other) == Some(true) || one.is_nan() && other.is_nan()
}

pub(super) fn duplicates<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let mut seen = HashSet::default();
    let all = call.items(0)?.clone().in_document_order();
    let nodes = all.expect_nodes()?.iter().copied();
    Ok(Value::from_ordered(
        nodes.filter(|node| !seen.insert(node.text())).collect(),
    ))
}

/// Of the positions from 1, those that a start and a length select among `count` things, from 0.
pub(super) fn window(call: &Call<'_, '_>, count: usize) -> std::ops::Range<usize> {
    let first = round_half_up(call.number(1));
    let end = if call.has(2) {
        first + round_half_up(call.number(2))
    } else {
        f64::INFINITY
    };
    if first.is_nan() || end.is_nan() {
        return 0..0;
    }
    // A cast takes a negative number for 0.
    let index = |position: f64| ((position - 1.0) as usize).min(count);
    index(first)..index(end).max(index(first))
}

pub(super) fn subsequence<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let items = &call.arguments[0];
    let kept = window(call, items.count());
    call.evaluator.spend(kept.len())?;
    Ok(kept.filter_map(|index| items.item(index)).collect())
}

pub(super) fn insert_before<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let items = call.items(0)?;
    let index = (call.integer(1)? - 1).clamp(0, items.count() as i128) as usize;
    let mut joined = Concatenation::default();
    let before = items.items().take(index).collect();
    let after = items.items().skip(index).collect();
    for part in [before, call.arguments[2].clone(), after] {
        call.evaluator.append(&mut joined, part)?;
    }
    Ok(joined.finish())
}

pub(super) fn remove<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let removed = call.integer(1)?;
    let numbered = (1..).zip(call.items(0)?.items());
    Ok(numbered
        .filter_map(|(position, item)| (position != removed).then_some(item))
        .collect())
}

pub(super) fn counted<'a>(
    call: &Call<'_, 'a>,
    occurrence: Occurrence,
    words: &str,
) -> Evaluated<'a> {
    let items = &call.arguments[0];
    if !occurrence.allows(items.count()) {
        return Err(ValueError::unexpected(words, items.described()).into());
    }
    Ok(items.clone())
}

pub(super) fn deep_equal<'a>(call: &Call<'_, 'a>) -> Evaluated<'a> {
    let left = call.items(0)?;
    let right = call.items(1)?;
    if left.count() != right.count() {
        return Ok(false.into());
    }
    for pair in left.items().zip(right.items()) {
        let are_equal = match pair {
            (Item::Atomic(one), Item::Atomic(other)) => are_same(&one, &other),
            (Item::Node(one), Item::Node(other)) => are_equal_trees(call, one, other)?,
            _ => false,
        };
        if !are_equal {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}

/// Comments and processing instructions below the nodes do not count.
fn are_equal_trees<'a>(call: &Call<'_, 'a>, one: Node<'a>, other: Node<'a>) -> Result<bool, Halt> {
    let content = |node: Node<'a>| -> Vec<Node<'a>> {
        let counts = |child: &Node<'a>| matches!(child.kind(), NodeKind::Element | NodeKind::Text);
        node.children().filter(counts).collect()
    };
    let mut pending = vec![(one, other)];
    while let Some((one, other)) = pending.pop() {
        let attributes = one.attributes().count();
        call.evaluator.spend(1 + attributes * attributes)?;
        let has_twin = |own: Node<'a>| other.attributes().any(|twin| are_alike(own, twin));
        let children = content(one);
        let other_children = content(other);
        let is_equal = are_alike(one, other)
            && children.len() == other_children.len()
            && attributes == other.attributes().count()
            && one.attributes().all(has_twin);
        if !is_equal {
            return Ok(false);
        }
        pending.extend(children.into_iter().zip(other_children));
    }
    Ok(true)
}

/// In kind, name and own value.
fn are_alike(one: Node<'_>, other: Node<'_>) -> bool {
    let has_own_value = !matches!(one.kind(), NodeKind::Root | NodeKind::Element);
    one.kind() == other.kind()
        && one.name().namespace == other.name().namespace
        && one.local_name() == other.local_name()
        && (!has_own_value || one.own_value() == other.own_value())
}
