//! Plans expressions so that the natural way to write a rule takes linear time.
//!
//! What is the same throughout the package or a document is computed once for it, a path is kept
//! while it starts from the same nodes, and `join` turns a predicate that matches items with a
//! changing value into a look-up in an index.

mod join;

use foldhash::HashMap;

use super::ir::{Expr, Function, Needs, Op, Step, Test, Type};
use crate::base::stack::on_enough_stack;
use crate::language::syntax::{Axis, Binder};

/// How often an expression may be evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    Once,
    PerDocument,
    PerNode,
}

impl Runs {
    /// Whether a value with these needs would be computed again and again.
    fn repeats(self, needs: Needs) -> bool {
        match self {
            Self::Once => false,
            Self::PerDocument => needs == Needs::NOTHING,
            Self::PerNode => needs.is_invariant(),
        }
    }

    /// How often a value with these needs is computed once it is kept.
    pub fn when_kept(needs: Needs) -> Self {
        if needs == Needs::NOTHING {
            Self::Once
        } else {
            Self::PerDocument
        }
    }
}

/// What the plans of one program share.
pub(super) struct Optimiser {
    pub slots: usize,
    /// Off, evaluation follows the text to the letter. The tests compare the two.
    pub is_on: bool,
    /// By the index of the whole function.
    splits: HashMap<usize, join::SplitFunction>,
}

impl Optimiser {
    pub fn new(is_on: bool) -> Self {
        Self {
            slots: 0,
            is_on,
            splits: HashMap::default(),
        }
    }

    /// `locals` is the number of variables in scope. It may add functions.
    pub fn plan(
        &mut self,
        expression: Expr,
        runs: Runs,
        locals: usize,
        functions: &mut Vec<Function>,
    ) -> Expr {
        if !self.is_on {
            return expression;
        }
        Planner {
            optimiser: self,
            functions,
            locals,
        }
        .plan(expression, runs)
    }
}

struct Planner<'p> {
    optimiser: &'p mut Optimiser,
    functions: &'p mut Vec<Function>,
    /// The number of variables in scope, which is the slot of the next.
    locals: usize,
}

impl Planner<'_> {
    fn plan(&mut self, expression: Expr, runs: Runs) -> Expr {
        // Long chains of steps and joins nest deeper here than in the text.
        on_enough_stack(|| {
            if runs.repeats(expression.needs) && !is_trivial(&expression.op) {
                self.cached(expression)
            } else {
                self.plan_parts(expression, runs)
            }
        })
    }

    fn cached(&mut self, expression: Expr) -> Expr {
        let outline = expression.with_op(Op::Context);
        let value = Box::new(self.plan_parts(expression, Runs::when_kept(outline.needs)));
        let op = Op::Cached {
            slot: self.next_slot(),
            value,
        };
        Expr { op, ..outline }
    }

    fn plan_parts(&mut self, expression: Expr, runs: Runs) -> Expr {
        let op = match expression.op {
            Op::Path {
                start: None,
                ref steps,
            } if is_one_plain_step(steps) => return expression,
            Op::Path { start, steps } => self.path(start.map(|start| *start), steps, runs).op,
            Op::Filter { items, predicates } => self.filter(*items, predicates, runs).op,
            Op::Call {
                function,
                arguments,
            } => Op::Call {
                function,
                arguments: self.all(arguments, runs),
            },
            Op::Builtin {
                function,
                arguments,
            } => Op::Builtin {
                function,
                arguments: self.all(arguments, runs),
            },
            Op::Documents { kinds, files } => Op::Documents {
                kinds,
                files: files.map(|files| self.boxed(*files, runs)),
            },
            Op::Sequence(items) => Op::Sequence(self.all(items, runs)),
            Op::Unary(unary, operand) => Op::Unary(unary, self.boxed(*operand, runs)),
            Op::Binary(operator, sides) => {
                Op::Binary(operator, Box::new(sides.map(|side| self.plan(side, runs))))
            }
            Op::If(parts) => Op::If(Box::new(parts.map(|part| self.plan(part, runs)))),
            Op::Bind {
                binder,
                mut items,
                body,
            } => {
                if binder == Binder::Some {
                    *items = self.narrowed(*items, &body);
                }
                let items = self.boxed(*items, runs);
                self.locals += 1;
                let body = self.boxed(
                    *body,
                    if binder == Binder::Let {
                        runs
                    } else {
                        Runs::PerNode
                    },
                );
                self.locals -= 1;
                Op::Bind {
                    binder,
                    items,
                    body,
                }
            }
            leaf => leaf,
        };
        Expr { op, ..expression }
    }

    fn boxed(&mut self, expression: Expr, runs: Runs) -> Box<Expr> {
        Box::new(self.plan(expression, runs))
    }

    fn all(&mut self, expressions: Vec<Expr>, runs: Runs) -> Vec<Expr> {
        expressions
            .into_iter()
            .map(|expression| self.plan(expression, runs))
            .collect()
    }

    fn next_slot(&mut self) -> usize {
        self.optimiser.slots += 1;
        self.optimiser.slots - 1
    }

    fn path(&mut self, start: Option<Expr>, steps: Vec<Step>, runs: Runs) -> Expr {
        let mut steps = fuse_descendants(steps);
        let Some((index, predicates)) = self.take_join(start.as_ref(), &mut steps, runs) else {
            return self.steps(start, steps, runs, false);
        };
        let rest = steps.split_off(index + 1);
        let joined = Expr::filter(Expr::path(start, steps), predicates);
        if rest.is_empty() {
            self.plan(joined, runs)
        } else {
            self.path(Some(joined), rest, runs)
        }
    }

    /// Plans a path without a join. `is_indexed` asks for its result to be kept wherever that is
    /// possible.
    fn steps(
        &mut self,
        mut start: Option<Expr>,
        mut steps: Vec<Step>,
        runs: Runs,
        is_indexed: bool,
    ) -> Expr {
        let lasting = needs_before_each(start.as_ref(), &steps)
            .skip(1)
            .take_while(|needs| runs.repeats(*needs));
        let lasting = lasting.count();
        if steps[..lasting].iter().any(may_be_large) {
            start = Some(Expr::path(start, steps.drain(..lasting).collect()));
        }
        let start = start.map(|start| self.plan(start, runs));
        let mut steps: Vec<Step> = steps.into_iter().map(|step| self.step(step)).collect();
        let climbs = steps
            .iter()
            .take_while(|step| step_axis(step).is_some_and(is_upward))
            .count();
        let descent = &steps[climbs..];
        let may_start_alike = start.is_some() || climbs > 0 || is_indexed;
        // A variable may hold many nodes, so any step from it may give many.
        let is_of_variable = start
            .as_ref()
            .is_some_and(|start| matches!(start.op, Op::Local(_)));
        let is_worth_keeping = descent.iter().any(may_be_large)
            || is_of_variable && climbs == 0 && !descent.is_empty();
        let is_fixed = descent.iter().all(|step| !step.needs(Type::Any).varies());
        if !(runs == Runs::PerNode && may_start_alike && is_worth_keeping && is_fixed) {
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
                    keeps_all: is_indexed,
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
                predicates: self.all(predicates, Runs::PerNode),
                span,
            },
            Step::Map(each) => Step::Map(self.plan(each, Runs::PerNode)),
            Step::Each(each) => Step::Each(self.plan(each, Runs::PerNode)),
        }
    }
}

/// Whether it takes no longer to compute than to look up.
fn is_trivial(op: &Op) -> bool {
    match op {
        Op::String(_)
        | Op::Number(_)
        | Op::Boolean(_)
        | Op::Constant(_)
        | Op::Root
        | Op::Global(_) => true,
        Op::Builtin { function, .. } => function.parameters.is_empty() && !function.is_variable,
        _ => false,
    }
}

/// Such as `@ID`. Many paths are, and there is nothing to plan in them.
fn is_one_plain_step(steps: &[Step]) -> bool {
    matches!(steps, [Step::Axis { predicates, .. }] if predicates.is_empty())
}

/// What the path needs up to its first step, up to its second, and so on.
fn needs_before_each(start: Option<&Expr>, steps: &[Step]) -> impl Iterator<Item = Needs> {
    let first = start.map_or((Type::Any, Needs::ITEM), |start| (start.ty, start.needs));
    steps.iter().scan(first, |(ty, needs), step| {
        let before = *needs;
        *needs = needs.and(step.needs(*ty));
        *ty = step.result();
        Some(before)
    })
}

fn step_axis(step: &Step) -> Option<Axis> {
    match step {
        Step::Axis { axis, .. } => Some(*axis),
        Step::Map(_) | Step::Each(_) => None,
    }
}

fn may_be_large(step: &Step) -> bool {
    step_axis(step).is_some_and(|axis| axis != Axis::Attribute)
}

fn is_upward(axis: Axis) -> bool {
    matches!(axis, Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf)
}

/// `//x[p]` is `/descendant::x[p]` unless `p` selects by position.
fn fuse_descendants(steps: Vec<Step>) -> Vec<Step> {
    if !steps
        .iter()
        .any(|step| step_axis(step) == Some(Axis::DescendantOrSelf))
    {
        return steps;
    }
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
