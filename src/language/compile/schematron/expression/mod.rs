//! Rewrites a schema's XPath where ours would read it otherwise. All else is copied as it stands.

mod call;

use super::element::Element;
use super::functions::Helper;
use super::schema::Translator;
use super::scope::{Owner, Type};
use super::{Diagnostic, Translated, refusal, unknown};
use crate::base::stack::on_enough_stack;
use crate::language::syntax::{
    Axis, Expression, ExpressionKind, ItemType, NodeTest, Operator, Span, Step, comment_length,
    parse_expression,
};

const TYPES_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
const FUNCTIONS_NAMESPACE: &str = "http://www.w3.org/2005/xpath-functions";

/// Where an expression stands, which decides what `current()` is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Global,
    Rule,
    /// In a rule's `context` or in a key.
    Match,
}

pub(super) struct Rewritten {
    pub text: String,
    pub ty: Type,
}

pub(super) struct Matches {
    /// Selects them from the root.
    pub text: String,
    /// The local names that they can have. Nothing stands for any.
    pub names: Option<Vec<String>>,
}

impl<'o> Translator<'o> {
    /// The text of an attribute on one line, and its syntax tree.
    pub fn parse(&self, element: &Element, attribute: &str) -> Translated<(String, Expression)> {
        let written = element.required(attribute)?;
        let fault = |cause: &str, help| {
            let message = format!("cannot read the `{attribute}` `{written}`: {cause}");
            refusal(&element.site, message, help)
        };
        let text = tidied(written).ok_or_else(|| fault("`#` is not part of XPath 2.0", None))?;
        match parse_expression(&text, self.files.options.limits.expression_depth) {
            Ok(expression) => Ok((text, expression)),
            Err(error) => {
                let problem = crate::language::compile::Problem::from(error);
                Err(fault(&problem.to_string(), None))
            }
        }
    }

    pub fn expression(
        &mut self,
        element: &Element,
        attribute: &str,
        place: Place,
    ) -> Translated<Rewritten> {
        let (text, expression) = self.parse(element, attribute)?;
        let mut rewriter = Rewriter::new(self, element, &text, place);
        rewriter.expression(&expression)?;
        let mut text = rewriter.finish();
        if matches!(&expression.kind, ExpressionKind::Sequence(items) if items.first().is_some_and(|first| first.span.start == 0))
        {
            text = format!("({text})");
        }
        let ty = self.scope.type_of(&expression);
        Ok(Rewritten { text, ty })
    }

    /// Reads an attribute as a pattern of XSLT.
    pub fn matches(&mut self, element: &Element, attribute: &str) -> Translated<Matches> {
        let (text, pattern) = self.parse(element, attribute)?;
        let mut rewriter = Rewriter::new(self, element, &text, Place::Match);
        rewriter.pattern(&pattern)?;
        Ok(Matches {
            text: rewriter.finish(),
            names: last_names(&pattern),
        })
    }
}

/// Walks the syntax tree in the order of the text, and copies the text as it goes.
struct Rewriter<'r, 'o> {
    translator: &'r mut Translator<'o>,
    element: &'r Element,
    place: Place,
    text: &'r str,
    /// How much of `text` has been copied or replaced.
    done: usize,
    result: String,
    /// The variables of the `for`, `some` and their like around the current part.
    bound: Vec<String>,
}

impl<'r, 'o> Rewriter<'r, 'o> {
    fn new(
        translator: &'r mut Translator<'o>,
        element: &'r Element,
        text: &'r str,
        place: Place,
    ) -> Self {
        Self {
            translator,
            element,
            place,
            text,
            done: 0,
            result: String::new(),
            bound: Vec::new(),
        }
    }

    fn finish(mut self) -> String {
        self.insert(self.text.len(), "");
        // A closing `/` would take the next keyword for a name.
        if self.result.ends_with('/') {
            return format!("({})", self.result);
        }
        self.result
    }

    fn insert(&mut self, offset: usize, text: &str) {
        self.result += &self.text[self.done..offset];
        self.result += text;
        self.done = offset;
    }

    fn replace(&mut self, span: Span, text: &str) {
        self.insert(span.start, text);
        self.done = span.end;
    }

    /// The span without the blanks that the grammar may have taken after it.
    fn end_of(&self, span: Span) -> usize {
        self.text[..span.end].trim_end().len().max(self.done)
    }

    fn refuse(&self, message: String, help: Option<&str>) -> Box<Diagnostic> {
        refusal(&self.element.site, message, help)
    }

    fn needs_xpath_2(&self, span: Span) -> Translated<()> {
        if !self.translator.is_xpath_1 {
            return Ok(());
        }
        let message = format!(
            "`{}` is not XPath 1.0",
            self.text[span.start..span.end].trim()
        );
        Err(self.refuse(message, Some("give the schema `queryBinding=\"xslt2\"`")))
    }

    fn pattern(&mut self, pattern: &Expression) -> Translated<()> {
        let mut first = pattern;
        while let ExpressionKind::Path {
            start: Some(inner), ..
        }
        | ExpressionKind::Filter { items: inner, .. } = &first.kind
        {
            first = inner;
        }
        let lead = match (&pattern.kind, &first.kind) {
            (
                ExpressionKind::Binary(
                    Operator::Union | Operator::Intersect | Operator::Except,
                    sides,
                ),
                _,
            ) => {
                return sides.iter().try_for_each(|side| self.pattern(side));
            }
            (_, ExpressionKind::Root | ExpressionKind::Variable(_)) => "",
            (_, ExpressionKind::Call { name, .. }) => match name.text.as_str() {
                "document-node" => "/self::",
                "element" | "attribute" => "//",
                _ => "",
            },
            (
                _,
                ExpressionKind::Path { .. }
                | ExpressionKind::Context
                | ExpressionKind::Sequence(_)
                | ExpressionKind::Binary(Operator::Union | Operator::Intersect | Operator::Except, _),
            ) => "//",
            _ => {
                return Err(self.refuse(format!("`{}` is not a pattern of nodes", self.text), None));
            }
        };
        self.insert(pattern.span.start, lead);
        self.expression(pattern)
    }

    fn all(&mut self, expressions: &[Expression]) -> Translated<()> {
        expressions.iter().try_for_each(|one| self.expression(one))
    }

    fn expression(&mut self, expression: &Expression) -> Translated<()> {
        if !is_xpath_1(&expression.kind) {
            self.needs_xpath_2(expression.span)?;
        }
        on_enough_stack(|| self.parts(expression))
    }

    fn parts(&mut self, expression: &Expression) -> Translated<()> {
        match &expression.kind {
            ExpressionKind::String(_)
            | ExpressionKind::Number(_)
            | ExpressionKind::Context
            | ExpressionKind::Root => Ok(()),
            ExpressionKind::Variable(name) => self.variable(name, expression.span),
            ExpressionKind::Call { name, arguments } => self.call(name, arguments, expression.span),
            ExpressionKind::Sequence(items) => self.all(items),
            ExpressionKind::If(parts) => self.all(&**parts),
            ExpressionKind::Signed { operand, .. } => self.as_number(operand, Helper::Number),
            ExpressionKind::Binary(operator, sides) => self.binary(*operator, sides),
            ExpressionKind::Typed { operand, ty, .. } => {
                self.expression(operand)?;
                match &ty.item {
                    ItemType::Node(test) => self.node_test(test, ty.span),
                    ItemType::Atomic(name) => match name.split_once(':') {
                        Some((prefix, _)) => self.namespace(prefix).map(drop),
                        None => Ok(()),
                    },
                    ItemType::Nothing | ItemType::Any => Ok(()),
                }
            }
            ExpressionKind::Bound {
                variables, body, ..
            } => {
                let outer = self.bound.len();
                for (name, value) in variables {
                    self.expression(value)?;
                    self.bound.push(name.text.clone());
                }
                self.expression(body)?;
                self.bound.truncate(outer);
                Ok(())
            }
            ExpressionKind::Filter { items, predicates } => {
                self.expression(items)?;
                self.all(predicates)
            }
            ExpressionKind::Path { start, steps } => {
                if let Some(start) = start {
                    self.expression(start)?;
                }
                steps.iter().try_for_each(|step| self.step(step))
            }
        }
    }

    fn step(&mut self, step: &Step) -> Translated<()> {
        match step {
            Step::Map(each) => self.expression(each),
            Step::Axis {
                axis,
                test,
                predicates,
                span,
            } => {
                let is_plain_attribute =
                    *axis == Axis::Attribute && matches!(test, NodeTest::Name { prefix: None, .. });
                if !is_plain_attribute {
                    self.node_test(test, *span)?;
                }
                self.all(predicates)
            }
        }
    }

    /// In Schematron, a name without a prefix is in no namespace.
    fn node_test(&mut self, test: &NodeTest, span: Span) -> Translated<()> {
        match test {
            NodeTest::Name {
                prefix: None,
                local,
            } if local != "*" => {
                let prefix = self.translator.prefix_of_no_namespace(&self.element.site);
                self.insert(span.start, &format!("{prefix}:"));
            }
            NodeTest::Name {
                prefix: Some(prefix),
                ..
            } if prefix != "*" => {
                self.namespace(prefix)?;
            }
            NodeTest::Kind(_, Some(inner)) => {
                let written = &self.text[span.start..span.end];
                let argument = written.split_once('(').unwrap_or_default().1.trim_start();
                let start = span.end - argument.len();
                self.node_test(inner, Span { start, ..span })?;
            }
            _ => {}
        }
        Ok(())
    }

    fn namespace(&mut self, prefix: &str) -> Translated<String> {
        let declared = self.translator.namespace(prefix, &self.element.site);
        let bound = match prefix {
            "xml" => Some(crate::read::xml::XML_NAMESPACE),
            "xs" => Some(TYPES_NAMESPACE),
            "fn" => Some(FUNCTIONS_NAMESPACE),
            _ => None,
        };
        declared.or(bound.map(str::to_owned)).ok_or_else(|| {
            let help = format!("declare it with `<ns prefix=\"{prefix}\" uri=\"…\"/>`");
            self.refuse(format!("unknown prefix `{prefix}`"), Some(&help))
        })
    }

    fn variable(&mut self, name: &str, span: Span) -> Translated<()> {
        if self.bound.iter().any(|bound| bound == name) {
            return Ok(());
        }
        let scope = &self.translator.scope;
        let Some(variable) = scope.find(name) else {
            let known = scope.variables.iter().map(|one| one.name.as_str());
            return Err(unknown(&self.element.site, "variable", name, known));
        };
        let written = variable.written.clone();
        if variable.owner == Owner::Rule {
            self.translator.used_locals.insert(written);
        } else if written != name {
            self.replace(
                Span {
                    end: self.end_of(span),
                    ..span
                },
                &format!("${written}"),
            );
        }
        Ok(())
    }

    /// XPath 1.0 orders only numbers, and reads a text beside a number as one.
    fn binary(&mut self, operator: Operator, sides: &[Expression; 2]) -> Translated<()> {
        let types = sides
            .each_ref()
            .map(|side| self.translator.scope.type_of(side));
        let is_numeric = match operator {
            Operator::Compare(comparison) if comparison.is_equality() => {
                types.contains(&Type::Number)
            }
            Operator::Compare(_) => !(types.contains(&Type::Truth) && types.contains(&Type::Nodes)),
            Operator::Arithmetic(_) => true,
            _ => false,
        };
        if !is_numeric {
            return self.all(sides);
        }
        for (side, ty) in sides.iter().zip(types) {
            if ty == Type::Nodes && matches!(operator, Operator::Compare(_)) {
                self.as_number(side, Helper::Numbers)?;
            } else {
                self.as_number(side, Helper::Number)?;
            }
        }
        Ok(())
    }

    fn as_number(&mut self, operand: &Expression, helper: Helper) -> Translated<()> {
        let ty = self.translator.scope.type_of(operand);
        if self.translator.is_xpath_1 && matches!(ty, Type::Nodes | Type::Text) {
            let function = self.translator.helper(helper);
            self.inside(function, operand)
        } else {
            self.expression(operand)
        }
    }

    fn inside(&mut self, function: &str, argument: &Expression) -> Translated<()> {
        self.insert(argument.span.start, &format!("{function}("));
        self.expression(argument)?;
        self.insert(self.end_of(argument.span), ")");
        Ok(())
    }
}

fn is_xpath_1(kind: &ExpressionKind) -> bool {
    match kind {
        ExpressionKind::Number(digits) => !digits.contains(['e', 'E']),
        ExpressionKind::Binary(operator, _) => matches!(
            operator,
            Operator::Or
                | Operator::And
                | Operator::Compare(_)
                | Operator::Arithmetic(_)
                | Operator::Union
        ),
        ExpressionKind::Sequence(_)
        | ExpressionKind::Typed { .. }
        | ExpressionKind::If(_)
        | ExpressionKind::Bound { .. } => false,
        _ => true,
    }
}

fn last_names(pattern: &Expression) -> Option<Vec<String>> {
    match &pattern.kind {
        ExpressionKind::Root => Some(vec!["root".to_owned()]),
        ExpressionKind::Binary(Operator::Union, sides) => {
            Some([last_names(&sides[0])?, last_names(&sides[1])?].concat())
        }
        ExpressionKind::Path { steps, .. } => match steps.last()? {
            Step::Axis {
                test: NodeTest::Name { local, .. },
                ..
            } if local != "*" => Some(vec![local.clone()]),
            _ => None,
        },
        _ => None,
    }
}

/// The expression without comments and runs of blanks. Nothing if it has a `#`, which would start a
/// comment in a profile.
fn tidied(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some(first) = rest.chars().next() {
        let comment = match first {
            '#' => return None,
            '(' => comment_length(rest),
            _ => None,
        };
        let length = match first {
            '"' | '\'' => rest[1..].find(first).map_or(rest.len(), |end| end + 2),
            _ => comment.unwrap_or(first.len_utf8()),
        };
        if comment.is_none() && !first.is_ascii_whitespace() {
            text += &rest[..length];
        } else if !text.is_empty() && !text.ends_with(' ') {
            text.push(' ');
        }
        rest = &rest[length..];
    }
    text.truncate(text.trim_end().len());
    Some(text)
}
