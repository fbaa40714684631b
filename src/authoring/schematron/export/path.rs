//! Steps and predicates as XPath 3.0.

use super::expression::{Scope, Translator};
use super::term::lack;
use super::term::{Form, Shape, Term, Translated, literal};
use crate::language::compile::ir::{Expr, Namespace, Step, Test};
use crate::language::syntax::Axis;

/// The variable for the namespaces of unprefixed names, in a kind that fixes none.
pub(super) const OWN_NAMESPACES: &str = "$_namespaces";

impl Translator<'_> {
    pub fn path(&mut self, start: Option<&Expr>, steps: &[Step], scope: &Scope) -> Translated {
        let context = Term::new(".", scope.item, Form::Primary);
        let mut path = start.map_or(Ok(context), |start| self.translate(start, scope))?;
        for step in steps {
            path = match step {
                Step::Map(each) => self.map(&path, each, scope)?,
                Step::Each(_) => return lack("`!`"),
                Step::Axis {
                    axis,
                    test,
                    predicates,
                    ..
                } => {
                    let predicates = self.predicates(predicates, &scope.over(Shape::Nodes)?)?;
                    let step = format!("{}{predicates}", self.step(*axis, test)?);
                    let shape = if path.shape == Shape::Node && selects_one(*axis, test) {
                        path.shape
                    } else {
                        Shape::Nodes
                    };
                    let xpath = match path.nodes()?.operand() {
                        context
                            if context == "."
                                && !step.starts_with("descendant-or-self::node()") =>
                        {
                            step
                        }
                        before => match before.strip_suffix("/descendant-or-self::node()") {
                            Some(before) => format!("{before}//{step}"),
                            None => format!("{before}/{step}"),
                        },
                    };
                    Term::new(xpath, shape, Form::Path)
                }
            };
        }
        Ok(path)
    }

    pub fn filter(&mut self, items: &Expr, predicates: &[Expr], scope: &Scope) -> Translated {
        let items = nodes_or_texts(self.translate(items, scope)?);
        let predicates = self.predicates(predicates, &scope.over(items.shape)?)?;
        Ok(Term::new(
            format!("{}{predicates}", items.primary()),
            items.shape,
            Form::Primary,
        ))
    }

    fn map(&mut self, items: &Term, each: &Expr, scope: &Scope) -> Translated {
        let items = nodes_or_texts(items.clone());
        let each = nodes_or_texts(self.translate(each, &scope.over(items.shape)?)?);
        let before = items.operand();
        let after = each.primary();
        Ok(match (items.shape.is_nodes(), each.shape.is_nodes()) {
            (true, true) => Term::new(format!("{before}/{after}"), Shape::Nodes, Form::Path),
            (false, true) => Term::new(format!("({before} ! {after})/."), Shape::Nodes, Form::Path),
            (_, false) => Term::new(format!("{before} ! {after}"), each.shape, Form::Loose),
        })
    }

    fn predicates(&mut self, predicates: &[Expr], scope: &Scope) -> Translated<String> {
        let bracketed = |predicate: Term| {
            let predicate = if predicate.shape.is_number() {
                predicate
            } else {
                predicate.condition()?
            };
            Ok(format!("[{}]", predicate.xpath))
        };
        self.all(predicates, scope)?
            .into_iter()
            .map(bracketed)
            .collect()
    }

    fn step(&self, axis: Axis, test: &Test) -> Translated<String> {
        let test = match test {
            Test::Name { namespace, local } => {
                self.name_test(axis, namespace, local.as_deref().unwrap_or("*"))?
            }
            Test::Kind(..) => return lack("a test of a node's kind"),
            Test::Node => "node()".to_owned(),
            Test::Text => "text()".to_owned(),
            Test::Comment => "comment()".to_owned(),
            Test::Instruction(None) => "processing-instruction()".to_owned(),
            Test::Instruction(Some(target)) => {
                format!("processing-instruction()[name() = {}]", literal(target)?)
            }
        };
        Ok(match axis {
            Axis::Child => test,
            Axis::Attribute => format!("@{test}"),
            Axis::Parent if test == "node()" => "..".to_owned(),
            _ => format!(
                "{}::{test}",
                Axis::NAMES
                    .iter()
                    .find(|entry| entry.1 == axis)
                    .map_or("", |entry| entry.0)
            ),
        })
    }

    fn name_test(&self, axis: Axis, namespace: &Namespace, local: &str) -> Translated<String> {
        match (namespace, self.kind.namespace()) {
            (Namespace::Any, _) if local == "*" => Ok(local.to_owned()),
            (Namespace::Any, _) => Ok(format!("*:{local}")),
            (Namespace::Uri(uri), _) => self.prefixes.name(uri, local),
            (Namespace::Unprefixed, _) if axis == Axis::Attribute => Ok(local.to_owned()),
            (Namespace::Unprefixed, Some(own)) => self.prefixes.name(own, local),
            (Namespace::Unprefixed, None) => {
                Ok(format!("*:{local}[namespace-uri() = {OWN_NAMESPACES}]"))
            }
        }
    }
}

/// As the context, any item that is no node is a string.
pub(super) fn nodes_or_texts(items: Term) -> Term {
    if items.shape.is_nodes() {
        items
    } else {
        items.texts()
    }
}

fn selects_one(axis: Axis, test: &Test) -> bool {
    let is_one_name = matches!(
        test,
        Test::Name {
            namespace: Namespace::Unprefixed | Namespace::Uri(_),
            local: Some(_)
        }
    );
    matches!(axis, Axis::Parent | Axis::Itself) || axis == Axis::Attribute && is_one_name
}
