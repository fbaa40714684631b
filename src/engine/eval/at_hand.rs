//! Conditions on one text that stands ready in a document or a profile. They are what most rules
//! ask of each node, and need no values to be made.

use super::compare::has_text;
use super::context::{Focus, Halt};
use super::evaluator::Evaluator;
use super::path::named_attribute;
use super::value::Value;
use crate::base::text::{has_any, is_same};
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Op};
use crate::language::compile::patterns::WrittenPattern;
use crate::language::syntax::Comparison;

impl<'a> Evaluator<'a> {
    /// The one text that an expression gives, if that takes neither a search nor a copy.
    #[inline(always)]
    pub(super) fn text_at_hand(&self, expression: &'a Expr, focus: &Focus<'a>) -> Option<&'a str> {
        match &expression.op {
            Op::String(text) => Some(text),
            _ if self.program.is_optimised => self.text_of_item(expression, focus),
            _ => None,
        }
    }

    fn text_of_item(&self, expression: &'a Expr, focus: &Focus<'a>) -> Option<&'a str> {
        let node = || focus.atomic.is_none().then_some(focus.node);
        match &expression.op {
            Op::Context => match &focus.atomic {
                Some(atomic) => atomic.borrowed_text(),
                None => focus.node.plain_text(),
            },
            Op::Local(slot) => match &self.locals[self.frame + slot] {
                Value::Atomic(atomic) => atomic.borrowed_text(),
                Value::Node(node) => node.as_ref()?.plain_text(),
                _ => None,
            },
            Op::Path { start: None, steps } if let [only] = &steps[..] => {
                Some(named_attribute(node()?, only)??.own_value())
            }
            Op::Builtin {
                function,
                arguments,
            } if let [argument] = &arguments[..] => match (function.part_of_name, &argument.op) {
                (Some(part), Op::Context) => Some(part.of(node()?)),
                _ if function.id == BuiltinId::NormalizeSpace => self
                    .text_of_item(argument, focus)
                    .filter(|text| !has_any(text, |byte| byte <= b' ')),
                _ => None,
            },
            _ => None,
        }
    }

    /// `=` or `!=`, where `text` is that of the left side.
    #[inline]
    pub(super) fn compare_text(
        &mut self,
        condition: &Expr,
        comparison: Comparison,
        sides: &'a [Expr; 2],
        text: &'a str,
        focus: &Focus<'a>,
    ) -> Result<bool, Halt> {
        self.work.count_text(text);
        self.spend(2)?;
        match self.text_at_hand(&sides[1], focus) {
            Some(other) => Ok(is_same(text, other) == (comparison == Comparison::Equal)),
            None => self.compare_text_with_value(condition, comparison, sides, text, focus),
        }
    }

    #[inline(never)]
    fn compare_text_with_value(
        &mut self,
        condition: &Expr,
        comparison: Comparison,
        [left, right]: &'a [Expr; 2],
        text: &'a str,
        focus: &Focus<'a>,
    ) -> Result<bool, Halt> {
        let value = self.evaluate(right, focus)?;
        if value.is_text() && comparison == Comparison::Equal {
            self.spend(if value.count() > 1 { 0 } else { value.bulk() })?;
            return Ok(has_text(&value, text));
        }
        let left = self.evaluate(left, focus)?;
        self.compare(comparison, &left, &value, condition.mode)
            .map_err(|halt| halt.within(condition))
    }

    /// A call of `matches`, `starts-with` or `ends-with`.
    #[inline(never)]
    pub(super) fn test_text(
        &mut self,
        condition: &'a Expr,
        function: BuiltinId,
        arguments: &'a [Expr],
        focus: &Focus<'a>,
    ) -> Result<bool, Halt> {
        let at_hand = |argument| self.text_at_hand(argument, focus);
        let (Some(text), Some(other), Some(flags)) = (
            at_hand(&arguments[0]),
            at_hand(&arguments[1]),
            arguments.get(2).map_or(Some(""), at_hand),
        ) else {
            return self.truth_of_value(condition, focus);
        };
        self.work.count_text(text);
        self.work.count_text(other);
        self.spend(2)?;
        match function {
            BuiltinId::StartsWith => Ok(text.starts_with(other)),
            BuiltinId::EndsWith => Ok(text.ends_with(other)),
            _ => {
                let pattern = WrittenPattern {
                    text: other,
                    flags,
                    mode: condition.mode,
                };
                self.is_match(pattern, text)
                    .map_err(|halt| halt.within(condition))
            }
        }
    }
}
