//! Evaluates a predicate that looks at names alone once for each name, and not for each of a
//! million nodes.

use foldhash::HashMap;

use super::compare::FEW;
use super::context::{Focus, Halt};
use super::evaluator::Evaluator;
use super::value::NodeList;
use crate::base::stack::on_enough_stack;
use crate::language::compile::ir::{Expr, Op, Program, Step, Test};
use crate::language::syntax::Axis;
use crate::read::xml::Node;

/// The parts of a predicate that are looked at for each node in the list, so that looking never
/// costs more than it saves.
const PARTS_PER_NODE: usize = 8;
const MOST_PARTS: usize = 200;

/// What a part of a predicate gives.
#[derive(Clone, Copy, PartialEq)]
enum Gives {
    /// The same for all nodes of a tree that have the same name, and whose parents do.
    Alike,
    Node,
    Parent,
}

impl<'a> Evaluator<'a> {
    /// Whether the predicate looks at no more than the names of a node and its parent. It is not
    /// looked into for longer than `count` nodes are worth.
    pub(super) fn is_by_name(&self, predicate: &Expr, count: usize) -> bool {
        let mut survey = Survey {
            program: self.program,
            parts_left: MOST_PARTS.min(PARTS_PER_NODE * count),
        };
        count > FEW
            && self.program.is_optimised
            && !predicate.is_positional()
            && survey.alike([predicate], &[]).is_some()
    }

    pub(super) fn retain_by_name(
        &mut self,
        nodes: &[Node<'a>],
        predicate: &'a Expr,
    ) -> Result<NodeList<'a>, Halt> {
        self.spend(nodes.len())?;
        let mut kept = Vec::new();
        let mut verdicts = HashMap::default();
        let mut root = None::<Node<'a>>;
        for node in nodes {
            if !root.is_some_and(|root| root.contains(*node)) {
                verdicts = HashMap::default();
                root = Some(node.root());
            }
            let names = (
                node.name_index(),
                node.parent().map_or(usize::MAX, Node::name_index),
            );
            let is_kept = match verdicts.get(&names) {
                Some(is_kept) => *is_kept,
                None => *verdicts
                    .entry(names)
                    .or_insert(self.holds(predicate, &Focus::on(*node))?),
            };
            kept.extend(is_kept.then_some(*node));
        }
        Ok(kept.into())
    }
}

struct Survey<'p> {
    program: &'p Program,
    parts_left: usize,
}

impl Survey<'_> {
    /// `arguments` are those of the function that the expression is in. Other variables do not
    /// change in a filter.
    fn gives(&mut self, expression: &Expr, arguments: &[Gives]) -> Option<Gives> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        match &expression.op {
            _ if expression.needs.is_invariant() => Some(Gives::Alike),
            Op::Context => Some(Gives::Node),
            Op::Local(slot) => Some(arguments.get(*slot).copied().unwrap_or(Gives::Alike)),
            Op::Path { start, steps } => {
                let start = start
                    .as_ref()
                    .map_or(Some(Gives::Node), |start| self.gives(start, arguments))?;
                let [
                    Step::Axis {
                        axis: Axis::Parent,
                        test: Test::Node,
                        predicates,
                        ..
                    },
                ] = &steps[..]
                else {
                    return None;
                };
                (start == Gives::Node && predicates.is_empty()).then_some(Gives::Parent)
            }
            Op::Builtin {
                function,
                arguments: own,
            } if function.part_of_name.is_some() => {
                self.gives(own.first()?, arguments).map(|_| Gives::Alike)
            }
            Op::Builtin { function, .. } if function.needs.item || function.needs.position => None,
            Op::Builtin {
                arguments: operands,
                ..
            }
            | Op::Sequence(operands) => self.alike(operands, arguments),
            Op::Binary(_, sides) => self.alike(&sides[..], arguments),
            Op::If(parts) => self.alike(&parts[..], arguments),
            Op::Call {
                function,
                arguments: own,
            } => {
                let own: Vec<Gives> = own
                    .iter()
                    .map(|one| self.gives(one, arguments))
                    .collect::<Option<_>>()?;
                on_enough_stack(|| self.gives(&self.program.functions[*function].body, &own))
            }
            _ => None,
        }
    }

    fn alike<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expr>,
        arguments: &[Gives],
    ) -> Option<Gives> {
        operands
            .into_iter()
            .all(|one| self.gives(one, arguments) == Some(Gives::Alike))
            .then_some(Gives::Alike)
    }
}
