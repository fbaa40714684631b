//! Operators, variables and paths.

use super::types::unary;
use super::{Frame, Lookup, Lowerer};
use crate::base::stack::on_enough_stack;
use crate::language::atomic::{Atomic, AtomicType, Mode, ValueError};
use crate::language::compile::ir::{Expr, Needs, Op, Step, Type, Unary};
use crate::language::compile::optimise::Runs;
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::Sort;
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{self, Binder, Expression, ExpressionKind, Operator, Span, Word};

impl<'l> Lowerer<'l, '_> {
    /// Compiles and plans a whole expression.
    pub fn planned(
        &mut self,
        expression: &'l Expression,
        frame: &mut Frame<'l>,
        is_repeated: bool,
    ) -> Expr {
        let compiled = self.expression(expression, frame);
        let runs = if is_repeated {
            Runs::PerNode
        } else {
            Runs::PerDocument
        };
        self.plan(compiled, runs, frame)
    }

    pub(super) fn plan(&mut self, compiled: Expr, runs: Runs, frame: &Frame<'l>) -> Expr {
        self.optimiser.plan(
            compiled,
            runs,
            frame.locals.len(),
            &mut self.program.functions,
        )
    }

    pub(super) fn expression(&mut self, expression: &'l Expression, frame: &mut Frame<'l>) -> Expr {
        let compiled = on_enough_stack(|| self.operation(expression, frame));
        Expr {
            mode: frame.mode,
            site: Some(frame.file.site(expression.span)),
            ..compiled
        }
    }

    fn operation(&mut self, expression: &'l Expression, frame: &mut Frame<'l>) -> Expr {
        match &expression.kind {
            ExpressionKind::String(text) => {
                Expr::constant(Op::String(text.as_str().into()), Type::String)
            }
            ExpressionKind::Number(text) => match number_literal(text, frame.mode) {
                Ok(number) => Expr::constant(number, Type::Number),
                Err(error) => {
                    let message = error.to_string();
                    self.report(Problem::BadArgument { message }, frame, expression.span);
                    Expr::invalid()
                }
            },
            ExpressionKind::Variable(name) => self.variable(name, frame, expression.span),
            ExpressionKind::Context => Expr::context(),
            ExpressionKind::Root => Expr::new(Op::Root, Type::Nodes, Needs::ROOT),
            ExpressionKind::Call { name, arguments } => self.call(name, arguments, frame),
            ExpressionKind::Sequence(items) => sequence(self.expressions(items, frame)),
            ExpressionKind::Signed {
                is_negative,
                operand,
            } => {
                let sign = if *is_negative {
                    Unary::Minus
                } else {
                    Unary::Plus
                };
                unary(Type::Number, sign, self.expression(operand, frame))
            }
            ExpressionKind::Typed {
                operator,
                operand,
                ty,
            } => {
                let operand = self.expression(operand, frame);
                self.typed(*operator, operand, ty, frame)
                    .unwrap_or_else(Expr::invalid)
            }
            ExpressionKind::Binary(operator, sides) => self.binary(*operator, sides, frame),
            ExpressionKind::If(parts) => {
                let parts = parts.each_ref().map(|part| self.expression(part, frame));
                let ty = parts[1].ty.or(parts[2].ty);
                let needs = Needs::of(&parts);
                Expr::new(Op::If(Box::new(parts)), ty, needs)
            }
            ExpressionKind::Bound {
                binder,
                variables,
                body,
            } => self.bound(*binder, variables, body, frame),
            ExpressionKind::Filter { items, predicates } => Expr::filter(
                self.expression(items, frame),
                self.predicates(predicates, frame),
            ),
            ExpressionKind::Path { start, steps } => self.path(start.as_deref(), steps, frame),
        }
    }

    /// Several variables nest as one expression for each.
    fn bound(
        &mut self,
        binder: Binder,
        variables: &'l [(Word, Expression)],
        body: &'l Expression,
        frame: &mut Frame<'l>,
    ) -> Expr {
        let [(name, items), later @ ..] = variables else {
            return self.expression(body, frame);
        };
        let items = Box::new(self.expression(items, frame));
        let slot = frame.locals.len();
        let local = if binder == Binder::Let {
            items.ty
        } else {
            items.ty.item()
        };
        frame.locals.push((&name.text, local));
        let body = Box::new(on_enough_stack(|| self.bound(binder, later, body, frame)));
        frame.locals.pop();
        let needs = items.needs.and(body.needs.outside(slot));
        let ty = match binder {
            Binder::Some | Binder::Every => Type::Boolean,
            Binder::For => body.ty.repeated(),
            Binder::Let => body.ty,
        };
        Expr {
            mode: frame.mode,
            ..Expr::new(
                Op::Bind {
                    binder,
                    items,
                    body,
                },
                ty,
                needs,
            )
        }
    }

    fn predicates(&mut self, written: &'l [Expression], frame: &mut Frame<'l>) -> Vec<Expr> {
        let mut predicates = self.expressions(written, frame);
        for predicate in &mut predicates {
            // The quick paths for `[1]` know only this form.
            if let Op::Constant(position @ Atomic::Decimal(_, AtomicType::Integer)) = &predicate.op
            {
                predicate.op = Op::Number(position.number());
            }
        }
        predicates
    }

    pub(super) fn expressions(
        &mut self,
        expressions: &'l [Expression],
        frame: &mut Frame<'l>,
    ) -> Vec<Expr> {
        expressions
            .iter()
            .map(|expression| self.expression(expression, frame))
            .collect()
    }

    /// Every value converts to a string, a number or a truth value, but none converts to nodes.
    pub(super) fn expect_nodes(&mut self, found: Type, frame: &Frame<'l>, span: Span) {
        if !found.may_be(Type::Nodes) {
            self.report(
                Problem::WrongType {
                    expected: Type::Nodes.noun(),
                    found: found.noun(),
                },
                frame,
                span,
            );
        }
    }

    fn variable(&mut self, name: &'l str, frame: &mut Frame<'l>, span: Span) -> Expr {
        if let Some(slot) = frame.locals.iter().rposition(|(local, _)| *local == name) {
            let needs = Needs::local(slot);
            return Expr::new(Op::Local(slot), frame.locals[slot].1, needs);
        }
        match (
            self.find(Sort::Variable, name, frame, span),
            Builtin::variable_named(name),
        ) {
            (Lookup::Found(symbol, _), _) => return self.global_value(symbol, frame, span),
            (Lookup::Undeclared, Some(builtin)) => return self.builtin(builtin, Vec::new(), frame),
            (Lookup::Undeclared, None) => {
                let known: Vec<&str> = frame
                    .locals
                    .iter()
                    .map(|local| local.0)
                    .chain(Builtin::variables().map(|variable| variable.name))
                    .collect();
                self.report_unknown(Sort::Variable, name, &known, frame, span);
            }
            (Lookup::Reported, _) => {}
        }
        Expr::invalid()
    }

    fn binary(
        &mut self,
        operator: Operator,
        written: &'l [Expression; 2],
        frame: &mut Frame<'l>,
    ) -> Expr {
        let sides = written.each_ref().map(|side| self.expression(side, frame));
        let is_number = |side: &Expr| !matches!(side.ty, Type::Atomics | Type::Any);
        let (ty, takes_nodes) = match operator {
            Operator::Concatenate => {
                return self.builtin(Builtin::of(BuiltinId::Concat), sides.into(), frame);
            }
            Operator::Each => {
                let [items, each] = sides;
                return Expr::path(Some(items), vec![Step::Each(each)]);
            }
            Operator::Or | Operator::And | Operator::Compare(_) | Operator::CompareValues(_) => {
                (Type::Boolean, false)
            }
            Operator::Is | Operator::Precedes | Operator::Follows => (Type::Boolean, true),
            Operator::Arithmetic(_) if sides.iter().all(is_number) => (Type::Number, false),
            Operator::Arithmetic(_) | Operator::Range => (Type::Atomics, false),
            Operator::Union | Operator::Intersect | Operator::Except => (Type::Nodes, true),
        };
        for (side, written) in sides.iter().zip(written) {
            if takes_nodes {
                self.expect_nodes(side.ty, frame, written.span);
            }
            if frame.mode == Mode::Exact && operator.is_comparison() && is_bare_comparison(written)
            {
                let problem = Problem::Syntax {
                    message: "comparisons cannot be chained".to_owned(),
                    help: Some(
                        "join two comparisons with `and`, or put brackets around this one".into(),
                    ),
                };
                self.report(problem, frame, written.span);
            }
        }
        let needs = Needs::of(&sides);
        Expr::new(Op::Binary(operator, Box::new(sides)), ty, needs)
    }

    fn path(
        &mut self,
        start: Option<&'l Expression>,
        written: &'l [syntax::Step],
        frame: &mut Frame<'l>,
    ) -> Expr {
        let compiled = start.map(|start| self.expression(start, frame));
        let mut before = compiled
            .as_ref()
            .zip(start)
            .map(|(compiled, start)| (compiled.ty, start.span));
        let mut steps = Vec::with_capacity(written.len());
        for step in written {
            let takes_nodes =
                frame.mode == Mode::Exact || matches!(step, syntax::Step::Axis { .. });
            if let Some((ty, span)) = before.filter(|_| takes_nodes) {
                self.expect_nodes(ty, frame, span);
            }
            let (step, span) = match step {
                syntax::Step::Map(each) => (Step::Map(self.expression(each, frame)), each.span),
                syntax::Step::Axis {
                    axis,
                    test,
                    predicates,
                    span,
                } => {
                    let test = self.test(test, frame, *span);
                    if *axis == syntax::Axis::Attribute {
                        self.note_attribute(&test, frame);
                    }
                    let predicates = self.predicates(predicates, frame);
                    (
                        Step::Axis {
                            axis: *axis,
                            test,
                            predicates,
                            span: *span,
                        },
                        *span,
                    )
                }
            };
            before = Some((step.result(), span));
            steps.push(step);
        }
        Expr::path(compiled, steps)
    }
}

/// A number as the mode types it.
pub(super) fn number_literal(text: &str, mode: Mode) -> Result<Op, ValueError> {
    let ty = match mode {
        Mode::Exact if !text.contains(['e', 'E', '.']) => AtomicType::Integer,
        Mode::Exact if !text.contains(['e', 'E']) => AtomicType::Decimal,
        _ => AtomicType::Double,
    };
    Ok(match Atomic::string(text.to_owned()).cast(ty, mode)? {
        Atomic::Double(number) => Op::Number(number),
        exact => Op::Constant(exact),
    })
}

/// Brackets would make its span wider than its sides.
fn is_bare_comparison(expression: &Expression) -> bool {
    matches!(&expression.kind, ExpressionKind::Binary(operator, sides)
        if operator.is_comparison() && expression.span == sides[0].span.to(sides[1].span))
}

fn sequence(items: Vec<Expr>) -> Expr {
    let ty = items.iter().map(|item| item.ty.repeated()).reduce(Type::or);
    let needs = Needs::of(&items);
    Expr::new(Op::Sequence(items), ty.unwrap_or(Type::Nodes), needs)
}
