//! `=`, `<` and their like, which hold when they hold for any pair of items.

use smallvec::SmallVec;

use super::context::Halt;
use super::evaluator::Evaluator;
use super::value::{Item, Text, Value};
use crate::language::atomic::{Atomic, AtomicType, Mode, ValueError, text_to_number};
use crate::language::syntax::Comparison;

/// Up to this many items, a scan is as quick as a look-up.
pub(super) const FEW: usize = 8;

impl<'a> Evaluator<'a> {
    pub(super) fn compare(
        &self,
        comparison: Comparison,
        left: &Value<'a>,
        right: &Value<'a>,
        mode: Mode,
    ) -> Result<bool, Halt> {
        let are_texts = left.is_text() && right.is_text();
        if are_texts && comparison == Comparison::Equal && left.count().max(right.count()) > 1 {
            self.spend(left.count().min(right.count()))?;
            return Ok(share_a_text(left, right));
        }
        self.spend(left.bulk() + right.bulk())?;
        if are_texts && comparison.is_equality() {
            return Ok(compare_texts(comparison, left, right));
        }
        if mode == Mode::Compatible && compares_truths(comparison, left, right) {
            return Ok(comparison.allows(Some(left.truth(mode)?.cmp(&right.truth(mode)?))));
        }
        let others: SmallVec<[Atomic<'a>; 2]> = if are_texts && right.count() > FEW {
            extremes(comparison, right, mode)
        } else {
            right.atomics().collect()
        };
        for one in left.atomics() {
            self.spend(others.len().saturating_sub(1))?;
            for other in &others {
                if compare_pair(comparison, &one, other, mode)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// XPath 1.0 takes the other side of a truth value for one too, unless it orders it with a number
/// or a string.
fn compares_truths(comparison: Comparison, left: &Value<'_>, right: &Value<'_>) -> bool {
    match (left, right) {
        (Value::Atomic(Atomic::Boolean(_)), other) | (other, Value::Atomic(Atomic::Boolean(_))) => {
            let is_typed_list = other.count() > 1 && !other.is_text();
            !is_typed_list && (comparison.is_equality() || !matches!(other, Value::Atomic(_)))
        }
        _ => false,
    }
}

fn compare_pair<'a>(
    comparison: Comparison,
    left: &Atomic<'a>,
    right: &Atomic<'a>,
    mode: Mode,
) -> Result<bool, ValueError> {
    let is_plain =
        |side: &Atomic<'a>| side.is_numeric() || side.is_text() || side.ty() == AtomicType::Boolean;
    let is_number = left.is_numeric() || right.is_numeric();
    let are_exact = matches!((left, right), (Atomic::Decimal(..), Atomic::Decimal(..)));
    let is_by_number = (is_number || !comparison.is_equality()) && !are_exact;
    if mode == Mode::Compatible && is_by_number && is_plain(left) && is_plain(right) {
        let one = left.number();
        let other = right.number();
        // Two texts that are no numbers are ordered as text, so that dates can be.
        if !(left.is_text() && right.is_text() && one.is_nan() && other.is_nan()) {
            return Ok(comparison.allows(one.partial_cmp(&other)));
        }
    }
    let fitted = |text: &Atomic<'a>, other: &Atomic<'a>| {
        let ty = if other.is_numeric() {
            AtomicType::Double
        } else {
            other.ty()
        };
        text.cast(ty, mode)
    };
    let yields = |side: &Atomic<'a>, other: &Atomic<'a>| {
        (side.is_untyped() || side.is_text() && mode == Mode::Compatible) && !other.is_text()
    };
    if yields(left, right) {
        fitted(left, right)?.compares(comparison, right)
    } else if yields(right, left) {
        left.compares(comparison, &fitted(right, left)?)
    } else {
        left.compares(comparison, right)
    }
}

/// Of texts on the right of `<` and its like, the number and the text that are easiest to satisfy.
fn extremes<'a>(
    comparison: Comparison,
    texts: &Value<'a>,
    mode: Mode,
) -> SmallVec<[Atomic<'a>; 2]> {
    let wants_greatest = matches!(comparison, Comparison::Less | Comparison::LessOrEqual);
    let mut best_number = f64::NAN;
    let mut best_text: Option<Text<'a>> = None;
    for text in texts.texts() {
        let number = text_to_number(&text);
        if mode == Mode::Compatible && !number.is_nan() {
            best_number = if wants_greatest {
                best_number.max(number)
            } else {
                best_number.min(number)
            };
        } else if best_text
            .as_ref()
            .is_none_or(|best| (text > *best) == wants_greatest)
        {
            best_text = Some(text);
        }
    }
    let number = (!best_number.is_nan()).then_some(Atomic::Double(best_number));
    number
        .into_iter()
        .chain(best_text.map(Atomic::string))
        .collect()
}

/// `=` on at most one text each, or `!=`.
fn compare_texts<'a>(comparison: Comparison, left: &Value<'a>, right: &Value<'a>) -> bool {
    match (left.count(), right.count()) {
        (0, _) | (_, 0) => false,
        (1, 1) => (first_text(left) == first_text(right)) == (comparison == Comparison::Equal),
        _ => {
            let first = first_text(left);
            left.texts().chain(right.texts()).any(|text| text != first)
        }
    }
}

fn first_text<'v>(value: &'v Value<'_>) -> Text<'v> {
    match value {
        Value::Atomic(Atomic::Text(text, _)) => Text::Borrowed(text),
        _ => value.text(Mode::Compatible),
    }
}

/// Whether `text = texts`.
pub(super) fn has_text(texts: &Value<'_>, text: &str) -> bool {
    match texts {
        Value::Node(None) => false,
        Value::Atomic(_) | Value::Node(_) => first_text(texts) == text,
        Value::Nodes(list, _) => list.has_text(text, |node| node.text()),
        Value::Items(list, _) => list.has_text(text, |item| match item {
            Item::Atomic(Atomic::Text(own, _)) => Text::Borrowed(own),
            other => other.text(Mode::Compatible),
        }),
    }
}

fn share_a_text<'a>(left: &Value<'a>, right: &Value<'a>) -> bool {
    let (fewer, more) = if left.count() <= right.count() {
        (left, right)
    } else {
        (right, left)
    };
    if fewer.count() == 1 {
        return has_text(more, &first_text(fewer));
    }
    fewer.texts().any(|text| has_text(more, &text))
}
