//! Operators, variables and paths.

use super::{Frame, Lookup, Lowerer};
use crate::base::stack::on_enough_stack;
use crate::language::compile::Builtin;
use crate::language::compile::ir::{Expr, Namespace, Needs, Op, Step, Test, Type};
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::Sort;
use crate::language::syntax::{
    self, Definition, Expression, ExpressionKind, NodeTest, Operator, Span,
};
use crate::read::xml::XML_NAMESPACE;

impl<'l> Lowerer<'l, '_> {
    /// Compiles and plans a whole expression.
    pub fn planned(
        &mut self,
        expression: &'l Expression,
        frame: &mut Frame<'l>,
        is_repeated: bool,
    ) -> Expr {
        let compiled = self.expression(expression, frame);
        self.optimiser.plan(compiled, is_repeated)
    }

    pub(super) fn expression(&mut self, expression: &'l Expression, frame: &mut Frame<'l>) -> Expr {
        on_enough_stack(|| match &expression.kind {
            ExpressionKind::String(text) => {
                Expr::constant(Op::String(text.as_str().into()), Type::String)
            }
            ExpressionKind::Number(number) => Expr::constant(Op::Number(*number), Type::Number),
            ExpressionKind::Variable(name) => self.variable(name, frame, expression.span),
            ExpressionKind::Context => Expr::context(),
            ExpressionKind::Root => Expr {
                op: Op::Root,
                ty: Type::Nodes,
                needs: Needs::ROOT,
            },
            ExpressionKind::Call { name, arguments } => self.call(name, arguments, frame),
            ExpressionKind::Sequence(items) => sequence(self.expressions(items, frame)),
            ExpressionKind::Negate(operand) => {
                let operand = self.expression(operand, frame);
                Expr {
                    ty: Type::Number,
                    needs: operand.needs,
                    op: Op::Negate(Box::new(operand)),
                }
            }
            ExpressionKind::Binary(operator, sides) => self.binary(*operator, sides, frame),
            ExpressionKind::If(parts) => {
                let parts = parts.each_ref().map(|part| self.expression(part, frame));
                let ty = if parts[1].ty == parts[2].ty {
                    parts[1].ty
                } else {
                    Type::Any
                };
                Expr {
                    ty,
                    needs: Needs::of(&parts),
                    op: Op::If(Box::new(parts)),
                }
            }
            ExpressionKind::Quantified {
                is_every,
                name,
                items,
                condition,
            } => {
                let items = Box::new(self.expression(items, frame));
                let slot = frame.locals.len();
                frame.locals.push((&name.text, item_type(items.ty)));
                let condition = Box::new(self.expression(condition, frame));
                frame.locals.pop();
                let outer = Needs {
                    local: condition.needs.local.filter(|local| *local < slot),
                    ..condition.needs
                };
                let needs = items.needs.and(outer);
                Expr {
                    op: Op::Quantified {
                        is_every: *is_every,
                        items,
                        condition,
                    },
                    ty: Type::Boolean,
                    needs,
                }
            }
            ExpressionKind::Filter { items, predicates } => Expr::filter(
                self.expression(items, frame),
                self.expressions(predicates, frame),
            ),
            ExpressionKind::Path { start, steps } => self.path(start.as_deref(), steps, frame),
        })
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
            let needs = Needs {
                local: Some(slot),
                ..Needs::NOTHING
            };
            return Expr {
                op: Op::Local(slot),
                ty: frame.locals[slot].1,
                needs,
            };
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
        let (ty, takes_nodes) = match operator {
            Operator::Or | Operator::And | Operator::Compare(_) => (Type::Boolean, false),
            Operator::Is => (Type::Boolean, true),
            Operator::Arithmetic(_) => (Type::Number, false),
            Operator::Union | Operator::Intersect | Operator::Except => (Type::Nodes, true),
        };
        for (side, written) in sides.iter().zip(written).filter(|_| takes_nodes) {
            self.expect_nodes(side.ty, frame, written.span);
        }
        Expr {
            ty,
            needs: Needs::of(&sides),
            op: Op::Binary(operator, Box::new(sides)),
        }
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
            let (step, span) = match step {
                syntax::Step::Map(each) => (Step::Map(self.expression(each, frame)), each.span),
                syntax::Step::Axis {
                    axis,
                    test,
                    predicates,
                    span,
                } => {
                    if let Some((ty, span)) = before {
                        self.expect_nodes(ty, frame, span);
                    }
                    let test = self.test(test, frame, *span);
                    let predicates = self.expressions(predicates, frame);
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

    fn test(&mut self, test: &'l NodeTest, frame: &Frame<'l>, span: Span) -> Test {
        match test {
            NodeTest::Name { prefix, local } => Test::Name {
                namespace: match prefix.as_deref() {
                    None if local != "*" => Namespace::Unprefixed,
                    None | Some("*") => Namespace::Any,
                    Some(prefix) => self.namespace(prefix, frame, span),
                },
                local: (local != "*").then(|| local.as_str().into()),
            },
            NodeTest::Node => Test::Node,
            NodeTest::Text => Test::Text,
            NodeTest::Comment => Test::Comment,
            NodeTest::Instruction(target) => Test::Instruction(target.as_deref().map(Into::into)),
        }
    }

    fn namespace(&mut self, prefix: &'l str, frame: &Frame<'l>, span: Span) -> Namespace {
        let span = Span {
            start: span.start,
            end: span.start + prefix.len(),
        };
        match self.find(Sort::Prefix, prefix, frame, span) {
            Lookup::Found(_, binding) => {
                if let Definition::Namespace(uri) = &binding.declaration.definition {
                    return Namespace::Uri(uri.as_str().into());
                }
            }
            Lookup::Undeclared if prefix == "xml" => return Namespace::Uri(XML_NAMESPACE.into()),
            Lookup::Undeclared => {
                let help = crate::base::suggest::did_you_mean(
                    prefix,
                    self.scopes.names(frame.layer, Sort::Prefix),
                )
                .or_else(|| Some(format!("declare it with `namespace {prefix} = \"…\"`")));
                self.report(
                    Problem::Unknown {
                        sort: "prefix",
                        name: prefix.to_owned(),
                        help,
                    },
                    frame,
                    span,
                );
            }
            Lookup::Reported => {}
        }
        Namespace::Any
    }
}

/// The type of one item of a sequence.
pub(super) fn item_type(items: Type) -> Type {
    if items == Type::Strings {
        Type::String
    } else {
        items
    }
}

fn sequence(items: Vec<Expr>) -> Expr {
    let ty = if items.iter().all(|item| item.ty == Type::Nodes) {
        Type::Nodes
    } else if items.iter().all(|item| item.ty.may_be(Type::Nodes)) {
        Type::Any
    } else {
        Type::Strings
    };
    Expr {
        ty,
        needs: Needs::of(&items),
        op: Op::Sequence(items),
    }
}
