//! `items[key = probe]` and its like, from an index of the items by their key.

use std::rc::Rc;

use foldhash::HashMap;
use smallvec::{SmallVec, smallvec};

use super::compare::FEW;
use super::context::{Evaluated, Focus, Halt};
use super::evaluator::Evaluator;
use super::list::List;
use super::path::SMALL_ELEMENT;
use super::value::Value;
use crate::language::compile::ir::{Expr, Op};
use crate::language::syntax::Operator;
use crate::read::xml::Node;

type Positions = SmallVec<[u32; 2]>;

/// A list's items by the key of one predicate.
#[derive(Default)]
pub(super) enum Index {
    /// One scan is quicker than to build it, so it waits for the second look-up.
    #[default]
    Unasked,
    AskedOnce,
    ByText(HashMap<Box<str>, Positions>),
    /// By `identity`.
    ByNode(HashMap<(usize, u32), Positions>),
    /// A key does not compare as text, or has no value.
    Impossible,
}

/// The indexes whose keys depend on the document being checked, by slot and the list's address.
/// They are dropped with that document. Each keeps its list, so that no other gets the address.
pub(super) type DocumentIndexes<'a> = HashMap<(usize, usize), (Value<'a>, Index)>;

/// The planner has put the key on the left.
struct Match<'a> {
    slot: usize,
    operator: Operator,
    key: &'a Expr,
}

impl Match<'_> {
    /// `eq` and `is` have rules of their own for several items.
    fn takes(&self, side: &Value<'_>) -> bool {
        side.count() <= 1 || matches!(self.operator, Operator::Compare(_) | Operator::Intersect)
    }
}

impl<'a> Evaluator<'a> {
    /// The predicates with a slot can be answered from an index. The one that leaves the fewest items
    /// is, and the others are then tried on those in their order.
    #[inline(never)]
    pub(super) fn join(
        &mut self,
        items: Value<'a>,
        predicates: &'a [Expr],
        slots: &[Option<usize>],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let Value::Nodes(list, _) = &items else {
            return self.filter(items, predicates, focus);
        };
        // A few large elements can have many keys.
        let is_small = |node: &Node<'_>| node.extent() <= SMALL_ELEMENT;
        let is_little = list.items.len() <= FEW && list.items.iter().all(is_small);
        if is_little || Rc::strong_count(list) == 1 {
            return self.filter(items, predicates, focus);
        }
        let mut keyed = SmallVec::<[_; 2]>::new();
        let mut fewest: Option<(usize, usize)> = None;
        for (number, (predicate, slot)) in predicates.iter().zip(slots).enumerate() {
            let (Op::Binary(operator, sides), Some(slot)) = (&predicate.op, slot) else {
                continue;
            };
            // An earlier predicate may be there to keep the probe from failing.
            let Some(wanted) = unless_failing(self.evaluate(&sides[1], focus))? else {
                break;
            };
            let matching = Match {
                slot: *slot,
                operator: *operator,
                key: &sides[0],
            };
            if !matching.takes(&wanted) {
                break;
            }
            self.spend(wanted.count())?;
            let count = self.with_index(&items, list, &matching, |index| index.count(&wanted))?;
            if let Some(count) =
                count.filter(|count| fewest.is_none_or(|(_, least)| *count < least))
            {
                fewest = Some((keyed.len(), count));
            }
            keyed.push((number, matching, wanted));
            if count.is_some_and(|count| count <= FEW) {
                break;
            }
        }
        let Some((best, count)) = fewest else {
            return self.filter(items, predicates, focus);
        };
        self.spend(count)?;
        let (number, matching, wanted) = &keyed[best];
        let positions = self.with_index(&items, list, matching, |index| index.positions(wanted))?;
        let found = items.with_only(
            positions
                .iter()
                .map(|position| list.items[*position as usize])
                .collect(),
        );
        let found = self.filter(found, &predicates[..*number], focus)?;
        self.filter(found, &predicates[number + 1..], focus)
    }

    fn with_index<T>(
        &mut self,
        items: &Value<'a>,
        list: &List<Node<'a>>,
        matching: &Match<'a>,
        read: impl FnOnce(&Index) -> T,
    ) -> Result<T, Halt> {
        let own = (matching.slot, std::ptr::from_ref(list).addr());
        let is_of_document = matching.key.needs.document;
        let taken = if is_of_document {
            self.indexes
                .get_mut(&own)
                .map(|(_, index)| std::mem::take(index))
        } else {
            list.joins()
                .borrow_mut()
                .get_mut(&matching.slot)
                .map(std::mem::take)
        };
        let index = match taken.unwrap_or_default() {
            Index::Unasked => Index::AskedOnce,
            Index::AskedOnce => self.index(list, matching)?,
            built => built,
        };
        let result = read(&index);
        if is_of_document {
            self.indexes.insert(own, (items.clone(), index));
        } else {
            list.joins().borrow_mut().insert(matching.slot, index);
        }
        Ok(result)
    }

    fn index(&mut self, list: &List<Node<'a>>, matching: &Match<'a>) -> Result<Index, Halt> {
        let mut index = match matching.operator {
            Operator::Intersect | Operator::Is => Index::ByNode(HashMap::default()),
            _ => Index::ByText(HashMap::default()),
        };
        self.spend(list.items.len())?;
        for (position, node) in (0..).zip(list.items.iter()) {
            let keys = unless_failing(self.evaluate(matching.key, &Focus::on(*node)))?;

            match (
                &mut index,
                keys.as_ref().filter(|keys| matching.takes(keys)),
            ) {
                (Index::ByText(by_text), Some(keys)) if keys.is_text() => {
                    for text in keys.texts() {
                        match by_text.get_mut(&*text) {
                            Some(positions) => positions.push(position),
                            None => drop(by_text.insert(text.into(), smallvec![position])),
                        }
                    }
                }
                (Index::ByNode(by_node), Some(keys)) if let Some(nodes) = keys.nodes() => {
                    for node in nodes {
                        by_node.entry(identity(*node)).or_default().push(position);
                    }
                }
                _ => return Ok(Index::Impossible),
            }
        }
        Ok(index)
    }
}

impl Index {
    /// Visits the positions under each wanted key. Nothing if it cannot tell them.
    fn visit(&self, wanted: &Value<'_>, visit: impl FnMut(&Positions)) -> Option<()> {
        match self {
            Self::ByText(by_text) if wanted.is_text() => wanted
                .texts()
                .filter_map(|text| by_text.get(&*text))
                .for_each(visit),
            Self::ByNode(by_node) => wanted
                .nodes()?
                .iter()
                .filter_map(|node| by_node.get(&identity(*node)))
                .for_each(visit),
            _ => return None,
        }
        Some(())
    }

    fn count(&self, wanted: &Value<'_>) -> Option<usize> {
        let mut count = 0;
        self.visit(wanted, |positions| count += positions.len())
            .map(|()| count)
    }

    fn positions(&self, wanted: &Value<'_>) -> Positions {
        let mut all = Positions::new();
        self.visit(wanted, |positions| all.extend_from_slice(positions));
        all.sort_unstable();
        all.dedup();
        all
    }
}

/// A key's node lives as long as the list that it was reached from, so its address stays its own.
fn identity(node: Node<'_>) -> (usize, u32) {
    (std::ptr::from_ref(node.document()).addr(), node.index())
}

/// Only what must stop the whole rule is passed on. Any other failure comes again if the general way
/// gets to it.
fn unless_failing(value: Evaluated<'_>) -> Result<Option<Value<'_>>, Halt> {
    match value {
        Err(halt @ (Halt::Limit(_) | Halt::Deferred)) => Err(halt),
        other => Ok(other.ok()),
    }
}
