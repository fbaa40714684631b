//! Plans expressions so that the natural way to write a rule takes linear time.
//!
//! What is the same throughout a document is computed once, a path is kept while it starts from the
//! same node, and an equality predicate against a changing value becomes a look-up in an index.

use super::ir::{Expr, Needs, Op, Step, Test, Type};
use crate::base::stack::on_enough_stack;
use crate::language::syntax::{Axis, Binder, Comparison, Operator};

pub(super) struct Optimiser {
    pub slots: usize,
    /// Off, evaluation follows the text to the letter. The tests compare the two.
    pub is_on: bool,
}

impl Optimiser {
    /// `is_repeated` says whether the expression may be evaluated more than once for a document.
    pub fn plan(&mut self, expression: Expr, is_repeated: bool) -> Expr {
        if !self.is_on {
            return expression;
        }
        // Long chains of steps and joins nest deeper here than in the text.
        on_enough_stack(|| self.plan_whole(expression, is_repeated))
    }

    fn plan_whole(&mut self, expression: Expr, is_repeated: bool) -> Expr {
        let is_trivial = matches!(
            expression.op,
            Op::String(_)
                | Op::Number(_)
                | Op::Boolean(_)
                | Op::Constant(_)
                | Op::Root
                | Op::Global(_)
        );
        if is_repeated && expression.needs.is_invariant() && !is_trivial {
            let outline = expression.with_op(Op::Context);
            let value = Box::new(self.plan(expression, false));
            let op = Op::Cached {
                slot: self.next_slot(),
                value,
            };
            return Expr { op, ..outline };
        }
        let op = match expression.op {
            Op::Path { start, steps } => {
                self.path(start.map(|start| *start), steps, is_repeated).op
            }
            Op::Filter { items, predicates } => {
                let items = self.plan(*items, is_repeated);
                self.filter(items, predicates).op
            }
            Op::Call {
                function,
                arguments,
            } => Op::Call {
                function,
                arguments: self.all(arguments, is_repeated),
            },
            Op::Builtin {
                function,
                arguments,
            } => Op::Builtin {
                function,
                arguments: self.all(arguments, is_repeated),
            },
            Op::Documents { kinds, files } => Op::Documents {
                kinds,
                files: files.map(|files| self.boxed(*files, is_repeated)),
            },
            Op::Sequence(items) => Op::Sequence(self.all(items, is_repeated)),
            Op::Unary(unary, operand) => Op::Unary(unary, self.boxed(*operand, is_repeated)),
            Op::Binary(operator, sides) => Op::Binary(
                operator,
                Box::new(sides.map(|side| self.plan(side, is_repeated))),
            ),
            Op::If(parts) => Op::If(Box::new(parts.map(|part| self.plan(part, is_repeated)))),
            Op::Bind {
                binder,
                items,
                body,
            } => Op::Bind {
                binder,
                items: self.boxed(*items, is_repeated),
                body: self.boxed(*body, is_repeated || binder != Binder::Let),
            },
            leaf => leaf,
        };
        Expr { op, ..expression }
    }

    fn boxed(&mut self, expression: Expr, is_repeated: bool) -> Box<Expr> {
        Box::new(self.plan(expression, is_repeated))
    }

    fn all(&mut self, expressions: Vec<Expr>, is_repeated: bool) -> Vec<Expr> {
        expressions
            .into_iter()
            .map(|expression| self.plan(expression, is_repeated))
            .collect()
    }

    fn next_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    fn path(&mut self, start: Option<Expr>, steps: Vec<Step>, is_repeated: bool) -> Expr {
        let mut steps = fuse_descendants(steps);
        let Some((index, predicates)) = take_join(&mut steps) else {
            let start = start.map(|start| self.plan(start, is_repeated));
            return self.steps(start, steps, is_repeated, false);
        };
        let rest = steps.split_off(index + 1);
        let items = Expr::path(start, steps);
        let items = match items.op {
            Op::Path { start, steps } if !items.needs.is_invariant() => {
                let start = start.map(|start| self.plan(*start, is_repeated));
                self.steps(start, steps, is_repeated, true)
            }
            _ => self.plan(items, true),
        };
        let joined = self.filter(items, predicates);
        self.path(Some(joined), rest, is_repeated)
    }

    /// Plans a path whose start is planned. `is_indexed` asks for its result to be kept wherever
    /// that is possible.
    fn steps(
        &mut self,
        start: Option<Expr>,
        steps: Vec<Step>,
        is_repeated: bool,
        is_indexed: bool,
    ) -> Expr {
        let mut steps: Vec<Step> = steps.into_iter().map(|step| self.step(step)).collect();
        let climbs = steps
            .iter()
            .take_while(|step| step_axis(step).is_some_and(is_upward))
            .count();
        let descent = &steps[climbs..];
        let may_start_alike = start.is_some() || climbs > 0 || is_indexed;
        let may_be_large = descent
            .iter()
            .any(|step| step_axis(step).is_some_and(|axis| axis != Axis::Attribute));
        let is_fixed = descent.iter().all(|step| !step.needs(Type::Any).varies());
        if !(is_repeated && may_start_alike && may_be_large && is_fixed) {
            return Expr::path(start, steps);
        }
        let descent = steps.split_off(climbs);
        let whole = Expr::path(Some(Expr::path(start, steps)), descent);
        match whole.op {
            Op::Path {
                start: Some(start),
                steps,
            } => Expr {
                op: Op::Memo {
                    slot: self.next_slot(),
                    start,
                    steps,
                },
                ..whole
            },
            _ => whole,
        }
    }

    fn step(&mut self, step: Step) -> Step {
        match step {
            Step::Axis {
                axis,
                test,
                predicates,
                span,
            } => Step::Axis {
                axis,
                test,
                predicates: self.all(predicates, true),
                span,
            },
            Step::Map(each) => Step::Map(self.plan(each, true)),
            Step::Each(each) => Step::Each(self.plan(each, true)),
        }
    }

    /// Plans predicates on items that are planned.
    fn filter(&mut self, items: Expr, predicates: Vec<Expr>) -> Expr {
        let mut predicates = split_conjunctions(predicates);
        let join = predicates
            .iter()
            .enumerate()
            .find_map(|(index, predicate)| Some((index, key_side(predicate)?)))
            .filter(|_| !predicates.iter().any(Expr::is_positional));
        let Some((index, side)) = join else {
            return Expr::filter(items, self.all(predicates, true));
        };
        let later = predicates.split_off(index + 1);
        let needs = items.needs.and(Needs {
            item: false,
            ..Needs::of(&predicates)
        });
        let equality = predicates.remove(index);
        let Op::Binary(_, mut sides) = equality.op else {
            return Expr::invalid();
        };
        sides.rotate_left(side);
        let [key, probe] = *sides;
        let ty = items.ty.repeated();
        let op = Op::Join {
            items: Box::new(items),
            guards: self.all(predicates, true),
            key: self.boxed(key, true),
            probe: self.boxed(probe, true),
            slot: self.next_slot(),
        };
        Expr::filter(
            Expr {
                op,
                ty,
                needs,
                ..equality
            },
            self.all(later, true),
        )
    }
}

fn step_axis(step: &Step) -> Option<Axis> {
    match step {
        Step::Axis { axis, .. } => Some(*axis),
        Step::Map(_) | Step::Each(_) => None,
    }
}

fn is_upward(axis: Axis) -> bool {
    matches!(axis, Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf)
}

/// `//x[p]` is `/descendant::x[p]` unless `p` selects by position.
fn fuse_descendants(steps: Vec<Step>) -> Vec<Step> {
    let mut fused: Vec<Step> = Vec::with_capacity(steps.len());
    for mut step in steps {
        if let Some(Step::Axis {
            axis: Axis::DescendantOrSelf,
            test: Test::Node,
            predicates: none,
            ..
        }) = fused.last()
            && let Step::Axis {
                axis: axis @ Axis::Child,
                predicates,
                ..
            } = &mut step
            && none.is_empty()
            && !predicates.iter().any(Expr::is_positional)
        {
            *axis = Axis::Descendant;
            fused.pop();
        }
        fused.push(step);
    }
    fused
}

/// `[a and b]` is `[a][b]` unless one of them would then select by position.
fn split_conjunctions(predicates: Vec<Expr>) -> Vec<Expr> {
    let mut split = Vec::with_capacity(predicates.len());
    for predicate in predicates {
        match predicate.op {
            Op::Binary(Operator::And, sides) if !sides.iter().any(Expr::is_positional) => {
                split.extend(split_conjunctions(Vec::from(*sides)));
            }
            _ => split.push(predicate),
        }
    }
    split
}

/// Finds the first step that a join can answer, and takes the predicates that change from it.
fn take_join(steps: &mut [Step]) -> Option<(usize, Vec<Expr>)> {
    steps.iter_mut().enumerate().find_map(|(index, step)| {
        let Step::Axis { predicates, .. } = step else {
            return None;
        };
        *predicates = split_conjunctions(std::mem::take(predicates));
        if predicates.iter().any(Expr::is_positional)
            || predicates.iter().all(|one| key_side(one).is_none())
        {
            return None;
        }
        let first_changing = predicates
            .iter()
            .position(|predicate| predicate.needs.varies())?;
        Some((index, predicates.split_off(first_changing)))
    })
}

/// Which side of an equality depends on the item alone, if the other changes and does not depend on
/// the item.
fn key_side(predicate: &Expr) -> Option<usize> {
    let Op::Binary(Operator::Compare(Comparison::Equal), sides) = &predicate.op else {
        return None;
    };
    let is_key = |key: Needs| key.item && !key.position && !key.document && !key.varies();
    let is_probe = |probe: Needs| probe.varies() && !probe.item && !probe.position && !probe.root;
    (0..2).find(|side| is_key(sides[*side].needs) && is_probe(sides[1 - side].needs))
}
