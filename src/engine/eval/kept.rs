//! The operations whose values the planner has asked to keep.

use super::cache::Key;
use super::compare::FEW;
use super::context::{Evaluated, Focus};
use super::evaluator::Evaluator;
use super::path::named_attribute;
use super::shared::STEPS_WORTH_SHARING;
use super::value::Value;
use crate::language::compile::ir::{Expr, Needs, Step};
use crate::read::xml::Node;

/// What a path gave when it was last evaluated.
pub(super) struct KeptPath<'a> {
    start: Value<'a>,
    document: Node<'a>,
    result: Value<'a>,
}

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
        // Only one rule can ask for what stands outside any function.
        let is_of_rule = self.calls == 0 && slot < self.program.slots;
        let known = self.shared.as_ref().filter(|_| !is_of_rule);
        let value = match known.and_then(|shared| shared.get(slot, key)) {
            Some(value) => value,
            None => {
                let left = self.work.left();
                let value = compute(self)?;
                let is_dear = left - self.work.left() >= STEPS_WORTH_SHARING;
                match &self.shared {
                    Some(shared) if is_dear && !is_of_rule => shared.offer(slot, key, value),
                    _ => value,
                }
            }
        };
        if is_of_rule {
            self.kept_for_rule.push((slot, key));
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
        if let Some(last) = self.memos.get(&slot)
            && last.start.is_identical(&start)
            && last.document == self.document
        {
            return Ok(last.result.clone());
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
        let kept = KeptPath {
            start,
            document: self.document,
            result: value.clone(),
        };
        self.memos.insert(slot, kept);
        Ok(value)
    }

    /// Frees the values that no further rule is likely to ask for.
    pub fn end_rule(&mut self) {
        for (slot, key) in self.kept_for_rule.drain(..) {
            self.cache.remove(slot, key);
        }
        self.memos.clear();
        self.sibling_counts.clear();
    }

    /// Calls a function that sees nothing but its argument, a text. Names and types repeat, so the
    /// first results that took some work are kept.
    pub(super) fn call_on_text(
        &mut self,
        function: usize,
        text: &str,
        compute: impl FnOnce(&mut Self) -> Evaluated<'a>,
    ) -> Evaluated<'a> {
        const MOST_KEPT: usize = 4096;
        const STEPS_WORTH_KEEPING: u64 = 8;
        let needs = self.program.functions[function].body.needs;
        let key = (function, needs.document.then_some(self.document));
        if let Some(value) = self.results.get(&key).and_then(|results| results.get(text)) {
            return Ok(value.clone());
        }
        let left = self.work.left();
        let value = compute(self)?;
        if left - self.work.left() >= STEPS_WORTH_KEEPING && !matches!(value, Value::Nodes(..)) {
            let results = self.results.entry(key).or_default();
            if results.len() < MOST_KEPT {
                results.insert(text.into(), value.clone());
            }
        }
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
