//! Makes one sequence of several.

use super::context::Halt;
use super::evaluator::Evaluator;
use super::value::{Item, NodeList, Value};
use crate::language::atomic::Atomic;

/// What a value counts as in steps of work, besides its text.
const STEPS_PER_VALUE: usize = 8;
const BYTES_PER_STEP: usize = 4;

/// The items so far, in the smallest form that holds them.
pub(super) enum Concatenation<'a> {
    /// At most one part has had items, and it keeps its indexes.
    Whole(Value<'a>),
    Nodes(NodeList<'a>),
    Items(Vec<Item<'a>>),
}

impl Default for Concatenation<'_> {
    fn default() -> Self {
        Self::Whole(Value::EMPTY)
    }
}

impl<'a> Concatenation<'a> {
    #[inline]
    fn push(&mut self, part: Value<'a>) {
        match (&mut *self, part) {
            (_, Value::Node(None)) => {}
            (Self::Whole(whole @ Value::Node(None)), part) => *whole = part,
            (Self::Nodes(nodes), Value::Node(Some(node))) => nodes.push(node),
            (Self::Nodes(nodes), Value::Nodes(more, _)) => nodes.extend_from_slice(&more.items),
            (Self::Items(items), Value::Atomic(atomic)) => items.push(Item::Atomic(atomic)),
            (Self::Items(items), part) => items.extend(part.items()),
            (_, part) => self.widen_for(part),
        }
    }

    fn widen_for(&mut self, part: Value<'a>) {
        let earlier = std::mem::take(self).finish();
        *self = match (earlier.nodes(), part.nodes()) {
            (Some(nodes), Some(more)) => Self::Nodes(nodes.iter().chain(more).copied().collect()),
            _ => Self::Items(earlier.items().chain(part.items()).collect()),
        };
    }

    pub fn finish(self) -> Value<'a> {
        match self {
            Self::Whole(value) => value,
            Self::Nodes(nodes) => Value::from_listed(nodes),
            Self::Items(items) => Value::from_items(items),
        }
    }
}

impl<'a> Evaluator<'a> {
    /// A list can double with each call, so a part counts as work before it is added.
    #[inline]
    pub(super) fn append(
        &self,
        whole: &mut Concatenation<'a>,
        part: Value<'a>,
    ) -> Result<(), Halt> {
        let of_text = |text: &str| STEPS_PER_VALUE + text.len() / BYTES_PER_STEP;
        self.spend(match &part {
            Value::Node(_) | Value::Nodes(..) => part.count(),
            Value::Atomic(Atomic::Text(text, _)) => of_text(text),
            _ if part.is_text() => part.texts().map(|text| of_text(&text)).sum(),
            _ => part.count() * STEPS_PER_VALUE,
        })?;
        whole.push(part);
        Ok(())
    }
}
