//! `items[key = probe]` from an index of the items by their key.

use std::rc::Rc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::compare::{FEW, compare};
use super::context::{Evaluated, Focus};
use super::evaluator::Evaluator;
use super::value::{List, Value};
use crate::language::compile::ir::Expr;
use crate::language::syntax::Comparison;
use crate::read::xml::Node;

/// The positions of one list's items by the key of one join.
pub(super) struct Index {
    slot: usize,
    /// Absent if a key is a number or a truth value, which do not compare as text.
    positions: Option<Positions>,
}

type Positions = HashMap<Box<str>, SmallVec<[u32; 2]>>;

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn join(
        &mut self,
        slot: usize,
        items: &Value<'a>,
        [key, probe]: [&'a Expr; 2],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        if items.count() == 0 {
            return Ok(items.clone());
        }
        let probe = self.evaluate(probe, focus)?;
        if let Value::Nodes(list) = items
            && list.items.len() > FEW
            && Rc::strong_count(list) > 1
            && compares_as_text(&probe)
        {
            if list.joins.borrow().iter().all(|index| index.slot != slot) {
                let positions = self.index(list, key)?;
                list.joins.borrow_mut().push(Index { slot, positions });
            }
            let joins = list.joins.borrow();
            if let Some(positions) = joins
                .iter()
                .find(|index| index.slot == slot)
                .and_then(|it| it.positions.as_ref())
            {
                let found = probe
                    .texts()
                    .filter_map(|text| positions.get(&*text))
                    .flatten();
                let found = Value::from_nodes(found.map(|position| list.items[*position as usize]));
                return self.spend(found.count() + probe.count()).map(|()| found);
            }
        }
        self.retain(items, focus, |this, item| {
            Ok(compare(
                Comparison::Equal,
                &this.evaluate(key, item)?,
                &probe,
            ))
        })
    }

    fn index(
        &mut self,
        list: &List<Node<'a>>,
        key: &'a Expr,
    ) -> Result<Option<Positions>, super::Halt> {
        let mut positions = Positions::default();
        for (position, node) in (0..).zip(&list.items) {
            let keys = self.evaluate(key, &Focus::on(*node))?;
            if !compares_as_text(&keys) {
                return Ok(None);
            }
            keys.texts()
                .for_each(|text| positions.entry(text.into()).or_default().push(position));
        }
        Ok(Some(positions))
    }
}

fn compares_as_text(value: &Value<'_>) -> bool {
    !matches!(value, Value::Number(_) | Value::Boolean(_))
}
