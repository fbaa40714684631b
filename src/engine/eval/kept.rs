//! The operations whose values the planner has asked to keep.

use super::cache::Key;
use super::compare::FEW;
use super::context::{Evaluated, Focus};
use super::evaluator::Evaluator;
use super::path::named_attribute;
use super::shared::STEPS_WORTH_SHARING;
use super::value::Value;
use crate::language::compile::ir::{Expr, Needs, Step};

impl<'a> Evaluator<'a> {
    pub(super) fn cached(
        &mut self,
        slot: usize,
        needs: Needs,
        focus: &Focus<'a>,
        compute: impl FnOnce(&mut Self) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        let key = (
            needs.root.then(|| focus.node.root()),
            needs.document.then_some(self.document),
        );
        if let Some(value) = self.cache.get(slot, key) {
            return Ok(value);
        }
        self.fill_cache(slot, key, compute)
    }

    #[inline(never)]
    fn fill_cache(
        &mut self,
        slot: usize,
        key: Key<'a>,
        compute: impl FnOnce(&mut Self) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        let left = self.work.left();
        let value = match self
            .shared
            .as_ref()
            .and_then(|shared| shared.get(slot, key))
        {
            Some(value) => value,
            None => compute(self)?,
        };
        if let Some(shared) = self
            .shared
            .as_ref()
            .filter(|_| left - self.work.left() >= STEPS_WORTH_SHARING)
        {
            shared.offer(slot, key, &value);
        }
        self.cache.insert(slot, key, value.clone());
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn memo(
        &mut self,
        slot: usize,
        start: &'a Expr,
        steps: &'a [Step],
        keeps_all: bool,
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        let start = self.evaluate(start, focus)?;
        if let (Value::Node(Some(node)), [only]) = (&start, steps)
            && let Some(attribute) = named_attribute(*node, only)
        {
            return Ok(Value::Node(attribute));
        }
        if let Some((last, document, value)) = &self.memos[slot]
            && last.is_identical(&start)
            && *document == self.document
        {
            return Ok(value.clone());
        }
        let key = match start {
            Value::Node(node) if keeps_all => Some((node, Some(self.document))),
            _ => None,
        };
        let value = match key.and_then(|key| self.cache.get(slot, key)) {
            Some(value) => value,
            None => {
                let value = self.steps(start.clone(), steps, focus)?;
                if let Some(key) = key.filter(|_| value.count() > FEW) {
                    self.cache.insert(slot, key, value.clone());
                }
                value
            }
        };
        self.memos[slot] = Some((start, self.document, value.clone()));
        Ok(value)
    }

    pub(super) fn global(
        &mut self,
        function: usize,
        needs: Needs,
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        self.cached(self.program.slots + function, needs, focus, |this| {
            let current = std::mem::replace(&mut this.current, this.document);
            let value = this.call(function, &[], &Focus::on(this.document));
            this.current = current;
            value
        })
    }
}
