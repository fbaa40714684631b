//! Reads expressions.

use super::ast::{Axis, Expression, ExpressionKind, NodeTest, Operator, Step};
use super::error::SyntaxError;
use super::parser::{AstBuilder, Pair, Parsed, Parts, Token, unquote};
use super::span::Span;
use crate::base::suggest::did_you_mean;

impl AstBuilder {
    pub fn expression(&mut self, pair: Pair<'_>) -> Parsed<Expression> {
        let depth = self.depth;
        self.descend(&pair)?;
        let expression = self.operation(&mut self.parts(pair), 0);
        self.depth = depth;
        expression
    }

    fn expressions(&mut self, parts: Parts<'_>) -> Parsed<Vec<Expression>> {
        parts
            .only(Token::expression)
            .map(|pair| self.expression(pair))
            .collect()
    }

    pub fn next_expression(&mut self, parts: &mut Parts<'_>) -> Parsed<Expression> {
        self.expression(parts.expect(Token::expression)?)
    }

    /// Reads operands and operators for as long as these bind tighter than `floor`.
    fn operation(&mut self, parts: &mut Parts<'_>, floor: u8) -> Parsed<Expression> {
        let mut left = self.operand(parts)?;
        while let Some((operator, binding)) = parts
            .peek_text()
            .and_then(operator)
            .filter(|found| found.1 > floor)
        {
            self.descend(&parts.expect_any()?)?;
            let depth = self.depth;
            let right = self.operation(parts, binding)?;
            self.depth = depth;
            let span = left.span.to(right.span);
            left = Expression {
                kind: ExpressionKind::Binary(operator, Box::new([left, right])),
                span,
            };
        }
        Ok(left)
    }

    fn operand(&mut self, parts: &mut Parts<'_>) -> Parsed<Expression> {
        let pair = parts.expect_any()?;
        let mut span = self.span(&pair);
        let kind = match pair.as_rule() {
            Token::minus => {
                self.descend(&pair)?;
                let operand = self.operation(parts, Operator::NEGATION)?;
                span = span.to(operand.span);
                ExpressionKind::Negate(Box::new(operand))
            }
            Token::conditional => {
                let parts = &mut self.parts(pair);
                let condition = self.next_expression(parts)?;
                let then = self.next_expression(parts)?;
                ExpressionKind::If(Box::new([condition, then, self.next_expression(parts)?]))
            }
            Token::quantified => {
                let parts = &mut self.parts(pair);
                ExpressionKind::Quantified {
                    is_every: parts.expect(Token::quantifier)?.as_str() == "every",
                    name: self.name(&parts.expect(Token::variable)?),
                    items: Box::new(self.next_expression(parts)?),
                    condition: Box::new(self.next_expression(parts)?),
                }
            }
            _ => self.path(pair)?,
        };
        Ok(Expression { kind, span })
    }

    fn path(&mut self, pair: Pair<'_>) -> Parsed<ExpressionKind> {
        let depth = self.depth;
        let mut start = None;
        let mut steps = Vec::new();
        for (index, part) in self.parts(pair).enumerate() {
            if part.as_rule() == Token::step {
                self.descend(&part)?;
                match self.step(part)? {
                    Step::Map(first) if index == 0 => start = Some(first),
                    Step::Map(Expression {
                        kind: ExpressionKind::Context,
                        ..
                    }) => {}
                    step => steps.push(step),
                }
                continue;
            }
            let span = self.span(&part);
            if index == 0 {
                start = Some(Expression {
                    kind: ExpressionKind::Root,
                    span,
                });
            }
            if part.as_str() == "//" {
                steps.push(Step::Axis {
                    axis: Axis::DescendantOrSelf,
                    test: NodeTest::Node,
                    predicates: vec![],
                    span,
                });
            }
        }
        self.depth = depth;
        Ok(match start {
            Some(only) if steps.is_empty() => only.kind,
            Some(Expression {
                kind: ExpressionKind::Context,
                ..
            }) => ExpressionKind::Path { start: None, steps },
            start => ExpressionKind::Path {
                start: start.map(Box::new),
                steps,
            },
        })
    }

    fn step(&mut self, pair: Pair<'_>) -> Parsed<Step> {
        let whole = self.span(&pair);
        let mut parts = self.parts(pair);
        let axis = match (
            parts.optional(Token::attribute_axis),
            parts.optional(Token::axis),
        ) {
            (Some(_), _) => Some(Axis::Attribute),
            (_, Some(name)) => Some(self.axis(&name)?),
            _ => None,
        };
        let head = parts.expect_any()?;
        let span = self.span(&head);
        let mut step = match (head.as_rule(), parts.optional(Token::arguments)) {
            (Token::parent, _) => axis_step(Some(Axis::Parent), NodeTest::Node, span),
            (Token::name_test, None) => axis_step(axis, name_test(head.as_str()), span),
            (Token::name_test, Some(arguments)) => {
                self.call_or_type_test(axis, &head, arguments)?
            }
            _ => Step::Map(Expression {
                kind: self.primary(head)?,
                span,
            }),
        };
        let depth = self.depth;
        let mut filters = Vec::new();
        for predicate in parts {
            self.descend(&predicate)?;
            filters.push(self.next_expression(&mut self.parts(predicate))?);
        }
        self.depth = depth;
        if let Step::Axis { predicates, .. } = &mut step {
            *predicates = filters;
            return Ok(step);
        }
        Ok(match step {
            Step::Map(items) if !filters.is_empty() => {
                let kind = ExpressionKind::Filter {
                    items: Box::new(items),
                    predicates: filters,
                };
                Step::Map(Expression { kind, span: whole })
            }
            step => step,
        })
    }

    fn primary(&mut self, pair: Pair<'_>) -> Parsed<ExpressionKind> {
        Ok(match pair.as_rule() {
            Token::variable => ExpressionKind::Variable(self.name(&pair).text),
            Token::string => ExpressionKind::String(unquote(pair.as_str())),
            Token::number => ExpressionKind::Number(pair.as_str().parse().unwrap_or(f64::NAN)),
            Token::context => ExpressionKind::Context,
            _ => match <[Expression; 1]>::try_from(self.expressions(self.parts(pair))?) {
                Ok([only]) => only.kind,
                Err(items) => ExpressionKind::Sequence(items),
            },
        })
    }

    fn call_or_type_test(
        &mut self,
        axis: Option<Axis>,
        name: &Pair<'_>,
        arguments: Pair<'_>,
    ) -> Parsed<Step> {
        let name = self.name(name);
        let span = name.span.to(self.span(&arguments));
        let arguments = self.expressions(self.parts(arguments))?;
        let test = match (name.text.as_str(), arguments.as_slice()) {
            ("node", []) => NodeTest::Node,
            ("text", []) => NodeTest::Text,
            ("comment", []) => NodeTest::Comment,
            ("processing-instruction", []) => NodeTest::Instruction(None),
            (
                "processing-instruction",
                [
                    Expression {
                        kind: ExpressionKind::String(target),
                        ..
                    },
                ],
            ) => NodeTest::Instruction(Some(target.clone())),
            _ if axis.is_some() => {
                return Err(SyntaxError::new(
                    "a function call cannot follow an axis",
                    span,
                ));
            }
            _ => {
                return Ok(Step::Map(Expression {
                    kind: ExpressionKind::Call { name, arguments },
                    span,
                }));
            }
        };
        Ok(axis_step(axis, test, span))
    }

    fn axis(&self, pair: &Pair<'_>) -> Parsed<Axis> {
        let name = pair.as_str().trim_end_matches([':', ' ']);
        Axis::NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, axis)| *axis)
            .ok_or_else(|| SyntaxError {
                help: did_you_mean(name, Axis::NAMES.map(|(known, _)| known)),
                ..SyntaxError::new(format!("unknown axis `{name}`"), self.span(pair))
            })
    }
}

pub(super) fn operator(text: &str) -> Option<(Operator, u8)> {
    Operator::TABLE
        .iter()
        .find(|(spelling, ..)| *spelling == text)
        .map(|(_, operator, binding)| (*operator, *binding))
}

fn axis_step(axis: Option<Axis>, test: NodeTest, span: Span) -> Step {
    Step::Axis {
        axis: axis.unwrap_or(Axis::Child),
        test,
        predicates: Vec::new(),
        span,
    }
}

fn name_test(text: &str) -> NodeTest {
    match text.split_once(':') {
        Some((prefix, local)) => NodeTest::Name {
            prefix: Some(prefix.to_owned()),
            local: local.to_owned(),
        },
        None => NodeTest::Name {
            prefix: None,
            local: text.to_owned(),
        },
    }
}
