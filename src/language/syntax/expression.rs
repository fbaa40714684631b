//! Reads expressions.

use super::ast::{
    Axis, Binder, Expression, ExpressionKind, ItemType, KindTest, NodeTest, Occurrence, Operator,
    SequenceType, Step, TypeOperator,
};
use super::error::SyntaxError;
use super::parser::{AstBuilder, Pair, Parsed, Parts, Token, unquote};
use super::span::Span;
use crate::base::suggest::Help;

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
        while let Some(next) = parts.peek()
            && binding(&next).is_some_and(|binding| binding > floor)
        {
            self.descend(&parts.expect_any()?)?;
            let Some((operator, binding)) = operator(next.as_str()) else {
                left = self.typed(left, next)?;
                continue;
            };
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

    /// The operand under a suffix such as `cast as xs:date?`.
    fn typed(&mut self, operand: Expression, suffix: Pair<'_>) -> Parsed<Expression> {
        let whole = operand.span.to(self.span(&suffix));
        let mut parts = self.parts(suffix);
        let operator = match parts.expect_any()?.as_str() {
            "cast" => TypeOperator::Cast,
            "castable" => TypeOperator::Castable,
            "instance" => TypeOperator::Instance,
            _ => TypeOperator::Treat,
        };
        let name = self.name(&parts.expect(Token::name_test)?);
        let span = name.span.to(whole);
        let arguments = parts.optional(Token::arguments);
        let arguments = arguments
            .map(|list| self.expressions(self.parts(list)))
            .transpose()?;
        let sign = parts.next().map_or("", |sign| sign.as_str());
        let occurrence = Occurrence::SIGNS.iter().find(|(known, _)| *known == sign);
        let item = match (name.text.as_str(), arguments.as_deref()) {
            (_, None) => ItemType::Atomic(name.text),
            ("empty-sequence", Some([])) if sign.is_empty() => ItemType::Nothing,
            ("item", Some([])) => ItemType::Any,
            (name, Some(arguments)) => {
                ItemType::Node(NodeTest::of_call(name, arguments).ok_or_else(|| {
                    SyntaxError::new("this is not a type", span).with_help(
                        "write one like `xs:date`, `element(name)`, `node()*` or `item()?`",
                    )
                })?)
            }
        };
        let ty = Box::new(SequenceType {
            item,
            occurrence: occurrence.map_or(Occurrence::One, |found| found.1),
            span,
        });
        Ok(Expression {
            kind: ExpressionKind::Typed {
                operator,
                operand: Box::new(operand),
                ty,
            },
            span: whole,
        })
    }

    fn bound(&mut self, pair: Pair<'_>) -> Parsed<ExpressionKind> {
        let mut parts = self.parts(pair);
        let binder = match parts.expect_any()?.as_str() {
            "some" => Binder::Some,
            "every" => Binder::Every,
            "for" => Binder::For,
            _ => Binder::Let,
        };
        let mut variables = Vec::new();
        while let Some(clause) = parts
            .optional(Token::range)
            .or_else(|| parts.optional(Token::assignment))
        {
            self.descend(&clause)?;
            let mut clause = self.parts(clause);
            let name = self.name(&clause.expect(Token::variable)?);
            variables.push((name, self.next_expression(&mut clause)?));
            parts.optional(Token::comma);
        }
        let body = Box::new(self.next_expression(&mut parts)?);
        Ok(ExpressionKind::Bound {
            binder,
            variables,
            body,
        })
    }

    fn operand(&mut self, parts: &mut Parts<'_>) -> Parsed<Expression> {
        let pair = parts.expect_any()?;
        let mut span = self.span(&pair);
        let kind = match pair.as_rule() {
            Token::sign => {
                self.descend(&pair)?;
                let operand = self.operation(parts, Operator::SIGN)?;
                span = span.to(operand.span);
                ExpressionKind::Signed {
                    is_negative: pair.as_str() == "-",
                    operand: Box::new(operand),
                }
            }
            Token::conditional => {
                let parts = &mut self.parts(pair);
                let condition = self.next_expression(parts)?;
                let then = self.next_expression(parts)?;
                ExpressionKind::If(Box::new([condition, then, self.next_expression(parts)?]))
            }
            Token::bound => self.bound(pair)?,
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
                    // After anything but an axis, `/.` puts nodes in document order.
                    Step::Map(Expression {
                        kind: ExpressionKind::Context,
                        ..
                    }) if matches!(steps.last(), Some(Step::Axis { .. })) => {}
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
            Token::number => ExpressionKind::Number(pair.as_str().to_owned()),
            Token::context => ExpressionKind::Context,
            _ => self.list(self.parts(pair))?,
        })
    }

    /// Expressions with commas between them.
    pub fn list(&mut self, parts: Parts<'_>) -> Parsed<ExpressionKind> {
        Ok(
            match <[Expression; 1]>::try_from(self.expressions(parts)?) {
                Ok([only]) => only.kind,
                Err(items) => ExpressionKind::Sequence(items),
            },
        )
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
        match NodeTest::of_call(&name.text, &arguments) {
            // A profile may have a function of such a name, which only the compiler can tell.
            Some(NodeTest::Kind(..)) | None if axis.is_none() => Ok(Step::Map(Expression {
                kind: ExpressionKind::Call { name, arguments },
                span,
            })),
            Some(test) => Ok(axis_step(axis, test, span)),
            None => Err(SyntaxError::new(
                "a function call cannot follow an axis",
                span,
            )),
        }
    }

    fn axis(&self, pair: &Pair<'_>) -> Parsed<Axis> {
        let name = pair.as_str().trim_end_matches([':', ' ']);
        if name == "namespace" {
            return Err(
                SyntaxError::new("there is no `namespace` axis", self.span(pair)).with_help(
                    "use `in-scope-prefixes(.)` and `namespace-uri-for-prefix(prefix, .)`",
                ),
            );
        }
        Axis::NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, axis)| *axis)
            .ok_or_else(|| SyntaxError {
                help: Help::near_miss(name, Axis::NAMES.map(|(known, _)| known)),
                ..SyntaxError::new(format!("unknown axis `{name}`"), self.span(pair))
            })
    }
}

impl NodeTest {
    /// The test that is written like this call, as `text()` and `element(name)` are.
    pub fn of_call(name: &str, arguments: &[Expression]) -> Option<Self> {
        let argument = match arguments {
            [] => None,
            [only] => Some(&only.kind),
            _ => return None,
        };
        let named = |kind| match argument {
            None => Some(Self::Kind(kind, None)),
            Some(name) => Some(Self::Kind(kind, Some(Box::new(Self::of_name(name)?)))),
        };
        match (name, argument) {
            ("node", None) => Some(Self::Node),
            ("text", None) => Some(Self::Text),
            ("comment", None) => Some(Self::Comment),
            ("element", _) => named(KindTest::Element),
            ("attribute", _) => named(KindTest::Attribute),
            ("document-node", None) => named(KindTest::Root),
            ("document-node", Some(ExpressionKind::Call { name, arguments }))
                if name.text == "element" =>
            {
                let element = Self::of_call(&name.text, arguments)?;
                Some(Self::Kind(KindTest::Root, Some(Box::new(element))))
            }
            ("processing-instruction", None) => Some(Self::Instruction(None)),
            ("processing-instruction", Some(ExpressionKind::String(target))) => {
                Some(Self::Instruction(Some(target.trim().to_owned())))
            }
            ("processing-instruction", Some(target)) => match Self::of_name(target)? {
                Self::Name {
                    prefix: None,
                    local,
                } if local != "*" => Some(Self::Instruction(Some(local))),
                _ => None,
            },
            _ => None,
        }
    }

    /// A bare name among arguments was read as a path of one step.
    fn of_name(argument: &ExpressionKind) -> Option<Self> {
        let ExpressionKind::Path { start: None, steps } = argument else {
            return None;
        };
        match &steps[..] {
            [
                Step::Axis {
                    axis: Axis::Child,
                    test,
                    predicates,
                    ..
                },
            ] if predicates.is_empty() => matches!(test, Self::Name { .. }).then(|| test.clone()),
            _ => None,
        }
    }
}

/// How tightly a part of an expression binds, if it is an operator or a type suffix.
fn binding(part: &Pair<'_>) -> Option<u8> {
    match part.as_rule() {
        Token::type_suffix => Some(Operator::TYPE_SUFFIX),
        _ => operator(part.as_str()).map(|(_, binding)| binding),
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
