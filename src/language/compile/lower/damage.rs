//! Which checks are about what `xml-error` gives.
//!
//! A finding of such a check tells that its file cannot be read. Any other finding on that file
//! says something else, so the damage is still to be told.

use super::Lowerer;
use super::statement::Body;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::Expr;
use crate::language::syntax::Expression;

/// What depends on `xml-error` at one place in a rule.
#[derive(Default)]
pub(super) struct DamageScope {
    /// The context node: by the `for` that gave it, or by a `when` since.
    pub in_context: bool,
    /// The local variables, by slot.
    in_locals: Vec<bool>,
}

impl DamageScope {
    pub fn set_local(&mut self, slot: usize, depends: bool) {
        self.in_locals.resize(slot, false);
        self.in_locals.push(depends);
    }

    fn is_read_by(&self, value: &Expr) -> bool {
        let mut slots = self.in_locals.iter().enumerate();
        slots.any(|(slot, depends)| *depends && value.needs.reads_local(slot))
    }
}

impl<'l> Lowerer<'l, '_> {
    /// A statement's expression, and whether its value depends on `xml-error`.
    pub(super) fn traced(
        &mut self,
        written: &'l Expression,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> (Expr, bool) {
        let earlier_builtins = body.frame.uses.builtins.len();
        let earlier_functions = body.frame.uses.functions.len();
        let value = self.planned(written, &mut body.frame, is_repeated);
        let uses = &body.frame.uses;
        let mut functions = uses.functions[earlier_functions..].iter();
        let depends = uses.builtins[earlier_builtins..].contains(&BuiltinId::XmlError)
            || functions.any(|function| self.reaches_xml_error(*function))
            || body.damage.is_read_by(&value);
        (value, depends)
    }

    fn reaches_xml_error(&mut self, function: usize) -> bool {
        let program = &self.program;
        *self.reach_xml_error.entry(function).or_insert_with(|| {
            let reached = program.reach(&program.functions[function].uses);
            reached.builtins.contains(&BuiltinId::XmlError)
        })
    }
}
