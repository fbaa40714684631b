//! `items[guards][key = probe]` from an index of the items by their key.

use std::rc::Rc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::compare::FEW;
use super::context::{Evaluated, Focus, Halt};
use super::evaluator::Evaluator;
use super::value::{List, Value};
use crate::language::compile::ir::Expr;
use crate::language::syntax::Comparison;
use crate::read::xml::Node;

/// The positions of one list's items by the key of one join.
pub(super) struct Index {
    slot: usize,
    /// Absent if a key does not compare as text, or has no value.
    positions: Option<Positions>,
}

type Positions = HashMap<Box<str>, SmallVec<[u32; 2]>>;

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn join(
        &mut self,
        slot: usize,
        items: Value<'a>,
        guards: &'a [Expr],
        [key, probe]: [&'a Expr; 2],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        if items.count() == 0 {
            return Ok(items);
        }
        let wanted = self.evaluate(probe, focus);
        if let Ok(wanted) = &wanted
            && let Some(found) = self.look_up(slot, &items, key, wanted)?
        {
            return self.filter(found, guards, focus);
        }
        // A guard may be there to keep the key or the probe from failing.
        let guarded = self.filter(items, guards, focus)?;
        if guarded.count() == 0 {
            return Ok(guarded);
        }
        let wanted = wanted?;
        self.retain(&guarded, focus, |this, item| {
            let own = this.evaluate(key, item)?;
            this.compare(Comparison::Equal, &own, &wanted, key.mode)
        })
    }

    /// Nothing if an index would not pay or cannot tell.
    fn look_up(
        &mut self,
        slot: usize,
        items: &Value<'a>,
        key: &'a Expr,
        wanted: &Value<'a>,
    ) -> Result<Option<Value<'a>>, Halt> {
        let Value::Nodes(list, _) = items else {
            return Ok(None);
        };
        if list.items.len() <= FEW || Rc::strong_count(list) == 1 || !wanted.is_text() {
            return Ok(None);
        }
        if list.joins.borrow().iter().all(|index| index.slot != slot) {
            let positions = self.index(list, key)?;
            list.joins.borrow_mut().push(Index { slot, positions });
        }
        let joins = list.joins.borrow();
        let index = joins.iter().find(|index| index.slot == slot);
        let Some(positions) = index.and_then(|index| index.positions.as_ref()) else {
            return Ok(None);
        };
        let found = wanted.texts().filter_map(|text| positions.get(&*text));
        let mut found: SmallVec<[u32; 4]> = found.flatten().copied().collect();
        self.spend(found.len() + wanted.count())?;
        found.sort_unstable();
        found.dedup();
        let nodes = found.iter().map(|position| list.items[*position as usize]);
        Ok(Some(items.with_only(nodes.collect())))
    }

    fn index(&mut self, list: &List<Node<'a>>, key: &'a Expr) -> Result<Option<Positions>, Halt> {
        let mut positions = Positions::default();
        for (position, node) in (0..).zip(&list.items) {
            let keys = match self.evaluate(key, &Focus::on(*node)) {
                Ok(keys) if keys.is_text() => keys,
                Err(halt @ (Halt::Limit(_) | Halt::Deferred)) => return Err(halt),
                _ => return Ok(None),
            };
            for text in keys.texts() {
                positions.entry(text.into()).or_default().push(position);
            }
        }
        Ok(Some(positions))
    }
}
