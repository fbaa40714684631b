//! Finds the predicates that an index can answer.
//!
//! Such a predicate is `key = probe`, `key intersect probe` or `key is probe`, where the key depends
//! on the item and the probe does not. It may stand in a conjunction, in the body of a `define`, or
//! after `satisfies`.

use super::{Planner, Runs, needs_before_each};
use crate::language::atomic::Mode;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Expr, Function, Needs, Op, Step, Type};
use crate::language::syntax::{Binder, Comparison, Operator};

/// A predicate is followed through so many calls and conjunctions in their bodies.
const DEEPEST_CALL: usize = 6;

/// A function whose body is one operator, with a function of the same parameters for each side.
#[derive(Clone, Copy)]
pub(super) struct SplitFunction {
    operator: Operator,
    mode: Mode,
    sides: [usize; 2],
}

impl Planner<'_> {
    /// Finds the first step that a join can answer, and takes the predicates that change from it.
    pub(super) fn take_join(
        &mut self,
        start: Option<&Expr>,
        steps: &mut [Step],
        runs: Runs,
    ) -> Option<(usize, Vec<Expr>)> {
        let before: Vec<Needs> = needs_before_each(start, steps).collect();
        for (index, (step, items)) in steps.iter_mut().zip(before).enumerate() {
            if let Step::Axis { predicates, .. } = step {
                *predicates = self.conjuncts(std::mem::take(predicates), items);
                if let Some(first) = first_changing(predicates, items, runs) {
                    return Some((index, predicates.split_off(first)));
                }
            }
        }
        None
    }

    pub(super) fn filter(&mut self, items: Expr, predicates: Vec<Expr>, runs: Runs) -> Expr {
        let mut predicates = self.conjuncts(predicates, items.needs);
        let Some(first) = first_changing(&predicates, items.needs, runs) else {
            let items = self.plan(items, runs);
            return Expr::filter(items, self.all(predicates, Runs::PerNode));
        };
        // What is the same each time narrows the list that is indexed, if that list can be kept.
        let kept = if runs.repeats(items.needs) { first } else { 0 };
        let items = Expr::filter(items, predicates.drain(..kept).collect());
        let mut slots = Vec::new();
        for predicate in &mut predicates {
            let side = key_side(predicate, items.needs);
            if let (Some(side), Op::Binary(_, sides)) = (side, &mut predicate.op) {
                sides.rotate_left(side);
            }
            slots.push(side.map(|_| self.next_slot()));
        }
        let items = match items.op {
            Op::Path { start, steps } if !items.needs.is_invariant() => {
                self.steps(start.map(|start| *start), steps, runs, true)
            }
            _ => self.plan(items, runs),
        };
        let whole = Expr::filter(items, self.all(predicates, Runs::PerNode));
        match whole.op {
            Op::Filter { items, predicates } => Expr {
                op: Op::Join {
                    items,
                    predicates,
                    slots: slots.into(),
                },
                ..whole
            },
            _ => whole,
        }
    }

    /// The items of `some $x in items satisfies body`, less those that the body's first conditions
    /// rule out by a key.
    pub(super) fn narrowed(&self, mut items: Expr, body: &Expr) -> Expr {
        let slot = self.locals;
        let mut predicates = Vec::new();
        let mut pending = vec![body];
        while let Some(condition) = pending.pop().filter(|_| items.ty == Type::Nodes) {
            match &condition.op {
                Op::Binary(Operator::And, sides) => pending.extend(sides.iter().rev()),
                Op::Binary(operator, sides) if let Some(sides) = as_key_and_probe(sides, slot) => {
                    let needs = Needs::of(&sides);
                    let op = Op::Binary(*operator, Box::new(sides));
                    let predicate = Expr {
                        needs,
                        site: None,
                        ..condition.with_op(op)
                    };
                    if key_side(&predicate, items.needs).is_none() {
                        break;
                    }
                    predicates.push(predicate);
                }
                _ => break,
            }
        }
        if !predicates.is_empty()
            && let Op::Path { steps, .. } = &mut items.op
            && let Some(Step::Axis {
                predicates: own, ..
            }) = steps.last_mut()
            && !own.iter().any(Expr::is_positional)
        {
            items.needs = items.needs.and(Needs {
                item: false,
                ..Needs::of(&predicates)
            });
            own.append(&mut predicates);
        }
        Expr::filter(items, predicates)
    }

    /// `[a and b]` is `[a][b]` unless one of them would then select by position.
    fn conjuncts(&mut self, predicates: Vec<Expr>, items: Needs) -> Vec<Expr> {
        let mut split = Vec::with_capacity(predicates.len());
        for predicate in predicates {
            self.add_conjuncts(predicate, items, 0, &mut split);
        }
        split
    }

    fn add_conjuncts(
        &mut self,
        predicate: Expr,
        items: Needs,
        depth: usize,
        split: &mut Vec<Expr>,
    ) {
        match predicate.op {
            Op::Binary(Operator::And, sides) if !sides.iter().any(Expr::is_positional) => {
                for side in *sides {
                    self.add_conjuncts(side, items, depth, split);
                }
            }
            Op::Builtin {
                function,
                mut arguments,
            } if function.id == BuiltinId::Exists
                && matches!(arguments[0].op, Op::Binary(Operator::Intersect, _)) =>
            {
                split.append(&mut arguments);
            }
            Op::Call { .. } if depth < DEEPEST_CALL && predicate.needs.item => {
                let mut opened = Vec::new();
                if let Some(body) = self.opened(&predicate, depth) {
                    self.add_conjuncts(body, items, depth + 1, &mut opened);
                }
                if opened.iter().any(|part| key_side(part, items).is_some()) {
                    split.append(&mut opened);
                } else {
                    split.push(predicate);
                }
            }
            _ => split.push(predicate),
        }
    }

    /// A call of a function whose body is `a = b` or the like, as that operator on two calls.
    fn opened(&mut self, call: &Expr, depth: usize) -> Option<Expr> {
        let Op::Call {
            function,
            arguments,
        } = &call.op
        else {
            return None;
        };
        let split = self.split_function(*function, depth)?;
        let sides = split.sides.map(|side| {
            let body = &self.functions[side].body;
            let given = arguments.iter().enumerate().map(|(slot, argument)| {
                if body.needs.reads_local(slot) {
                    argument.clone()
                } else {
                    Expr::placeholder()
                }
            });
            let arguments: Vec<Expr> = given.collect();
            let needs = body.needs.outside(0).and(Needs::of(&arguments));
            Expr {
                needs,
                ..body.with_op(Op::Call {
                    function: side,
                    arguments,
                })
            }
        });
        Some(Expr {
            mode: split.mode,
            ..call.with_op(Op::Binary(split.operator, Box::new(sides)))
        })
    }

    fn split_function(&mut self, function: usize, depth: usize) -> Option<SplitFunction> {
        if let Some(known) = self.optimiser.splits.get(&function) {
            return Some(*known);
        }
        let body = &self.functions[function].body;
        let body = match body.op {
            Op::Call { .. } if depth < DEEPEST_CALL => self.opened(&body.clone(), depth + 1)?,
            Op::Binary(operator, _) if operator == Operator::And || is_matching(operator) => {
                body.clone()
            }
            _ => return None,
        };
        let Op::Binary(operator, sides) = body.op else {
            return None;
        };
        let sides = sides.map(|body| {
            let whole = &self.functions[function];
            self.functions.push(Function {
                name: whole.name.clone(),
                body,
                uses: whole.uses.clone(),
                site: whole.site.clone(),
            });
            self.functions.len() - 1
        });
        let split = SplitFunction {
            operator,
            mode: body.mode,
            sides,
        };
        self.optimiser.splits.insert(function, split);
        Some(split)
    }
}

/// The sides of a condition on the variable in `slot`, rewritten for a predicate on its items.
fn as_key_and_probe(sides: &[Expr; 2], slot: usize) -> Option<[Expr; 2]> {
    let has_focus = |side: &Expr| side.needs.item || side.needs.position || side.needs.root;
    if sides.iter().any(has_focus) {
        return None;
    }
    // Both get the variable, since any inside them are numbered after it.
    Some(sides.each_ref().map(|side| {
        let value = if side.needs.reads_local(slot) {
            Expr::context()
        } else {
            Expr::placeholder()
        };
        let needs = value.needs.and(side.needs.outside(slot));
        let op = Op::Bind {
            binder: Binder::Let,
            items: Box::new(value),
            body: Box::new(side.clone()),
        };
        Expr {
            needs,
            ..side.with_op(op)
        }
    }))
}

fn is_matching(operator: Operator) -> bool {
    matches!(
        operator,
        Operator::Compare(Comparison::Equal)
            | Operator::CompareValues(Comparison::Equal)
            | Operator::Intersect
            | Operator::Is
    )
}

/// Whether a value can change while items with these needs stay the same.
fn changes(value: Needs, items: Needs) -> bool {
    value.varies() || value.document && items == Needs::NOTHING
}

/// Where the predicates start to change, if an index can answer one of them.
fn first_changing(predicates: &[Expr], items: Needs, runs: Runs) -> Option<usize> {
    let has_key = predicates
        .iter()
        .any(|predicate| key_side(predicate, items).is_some());
    if runs == Runs::Once && items == Needs::NOTHING
        || !has_key
        || predicates.iter().any(Expr::is_positional)
    {
        return None;
    }
    predicates
        .iter()
        .position(|predicate| changes(predicate.needs, items))
}

/// Which side of a predicate depends on the item alone, if the other changes and does not depend on
/// the item.
fn key_side(predicate: &Expr, items: Needs) -> Option<usize> {
    let Op::Binary(operator, sides) = &predicate.op else {
        return None;
    };
    let is_key = |key: Needs| key.item && !key.position && !key.varies();
    let is_probe =
        |probe: Needs| changes(probe, items) && !probe.item && !probe.position && !probe.root;
    let mut sides =
        (0..2).filter(|side| is_key(sides[*side].needs) && is_probe(sides[1 - side].needs));
    sides.next().filter(|_| is_matching(*operator))
}
