//! From a position to its item and back, without going through all the items before it.

use foldhash::HashMap;

use super::compare::FEW;
use super::context::{Evaluated, Focus, Halt};
use super::evaluator::Evaluator;
use super::path::matches;
use super::value::Value;
use crate::language::compile::ir::{Expr, Op, Step, Test, Type};
use crate::language::syntax::Axis;
use crate::read::xml::{Node, NodeKind};

/// By the address of a test and by parent: the child that was last asked about, with its count.
pub(super) type SiblingCounts<'a> = HashMap<(usize, Node<'a>), (Node<'a>, usize)>;

impl<'a> Evaluator<'a> {
    /// The position that a predicate such as `[$n + 1]` selects. Nothing unless it is the same
    /// number for all items.
    pub(super) fn fixed_position(
        &mut self,
        predicate: &'a Expr,
        items: &Value<'a>,
        outer: &Focus<'a>,
    ) -> Result<Option<f64>, Halt> {
        if let Op::Number(position) = predicate.op {
            return Ok(Some(position));
        }
        let needs = predicate.needs;
        let is_fixed = !(needs.item || needs.position || needs.root);
        if !(is_fixed && predicate.ty.may_be(Type::Number) && self.program.is_optimised)
            || items.count() == 0
        {
            return Ok(None);
        }
        Ok(match self.evaluate(predicate, &outer.on_item(items, 0))? {
            Value::Atomic(position) if position.is_numeric() => Some(position.number()),
            _ => None,
        })
    }

    /// The count of a path that ends in `preceding-sibling::x`. Nothing for any other expression.
    pub(super) fn count_earlier_siblings(
        &mut self,
        path: &'a Expr,
        focus: &Focus<'a>,
    ) -> Option<Evaluated<'a>> {
        let (start, steps) = match &path.op {
            Op::Path { start, steps } => (start.as_deref(), steps),
            Op::Memo { start, steps, .. } => (Some(&**start), steps),
            _ => return None,
        };
        let (first_steps, last_step) = steps.split_at(steps.len().checked_sub(1)?);
        let Step::Axis {
            axis: Axis::PrecedingSibling,
            test,
            predicates,
            ..
        } = &last_step[0]
        else {
            return None;
        };
        if !(predicates.is_empty() && self.program.is_optimised) {
            return None;
        }
        let count = |this: &mut Self| {
            let start = match start {
                Some(start) => this.evaluate(start, focus)?,
                None => focus.item().into(),
            };
            match this.steps(start, first_steps, focus)? {
                Value::Node(Some(node)) => this.siblings_before(node, test),
                other => Ok(this.steps(other, last_step, focus)?.count()),
            }
        };
        let counted = count(self).map_err(|halt| halt.within(path));
        Some(counted.map(Value::from))
    }

    /// Counts on from the sibling that was last asked about, if that is an earlier one.
    fn siblings_before(&mut self, node: Node<'a>, test: &Test) -> Result<usize, Halt> {
        let Some(parent) = node.parent() else {
            return Ok(0);
        };
        let key = (std::ptr::from_ref(test).addr(), parent);
        let known = self.sibling_counts.get(&key).copied();
        let known = known.filter(|(last, _)| *last <= node);
        let mut count = known.map_or(0, |(_, count)| count);
        let mut visited = 0;
        let is_new = |sibling: &Node<'a>| known.is_none_or(|(last, _)| *sibling >= last);
        for sibling in node.preceding_siblings().take_while(is_new) {
            visited += 1;
            count += usize::from(matches(test, NodeKind::Element, sibling));
        }
        if count > FEW {
            self.sibling_counts.insert(key, (node, count));
        }
        self.spend(1 + visited / 4).map(|()| count)
    }
}
