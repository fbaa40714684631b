//! Steps and predicates as XPath 3.0.

use super::expression::{Scope, Translator};
use super::shape::{Count, Item};
use super::term::{Form, Term, Translated, lack};
use crate::language::compile::ir::{Expr, Namespace, Op, Step, Test};
use crate::language::syntax::{Axis, KindTest};
use crate::read::xml::syntax::is_local_name;

/// The variable for the namespaces of unprefixed names, in a kind that fixes none.
pub(super) const OWN_NAMESPACES: &str = "$_namespaces";

impl Translator<'_> {
    pub fn path(&mut self, start: Option<&Expr>, steps: &[Step], scope: &Scope) -> Translated {
        let context = Term::new(".", scope.item.one(), Form::Primary);
        let mut path = start.map_or(Ok(context), |start| self.translate(start, scope))?;
        for step in steps {
            path = match step {
                Step::Map(each) => {
                    let each = self.translate(each, &scope.over(path.shape.item))?;
                    self.in_document_order(&path, &each)
                }
                Step::Each(each) => {
                    mapped(&path, &self.translate(each, &scope.over(path.shape.item))?)
                }
                Step::Axis {
                    axis,
                    test,
                    predicates,
                    ..
                } => {
                    let predicates = self.predicates(predicates, &scope.over(Item::Node))?;
                    let step = format!("{}{predicates}", self.step(*axis, test)?);
                    let count = if selects_one(*axis, test) {
                        Count::Optional
                    } else {
                        Count::Many
                    };
                    let shape = Item::Node.times(count).for_each(path.shape);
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
        let items = self.translate(items, scope)?;
        let count = match predicates.last().map(|last| &last.op) {
            Some(Op::Number(_)) => Count::Optional,
            _ => items.shape.count.max(Count::Optional),
        };
        let predicates = self.predicates(predicates, &scope.over(items.shape.item))?;
        let xpath = format!("{}{predicates}", items.primary());
        Ok(Term::new(
            xpath,
            items.shape.item.times(count),
            Form::Primary,
        ))
    }

    /// `items/each`, whose items need not be nodes by default.
    fn in_document_order(&mut self, items: &Term, each: &Term) -> Term {
        let all = mapped(items, each);
        match each.shape.item {
            _ if all.shape.count != Count::Many => all,
            Item::Node if items.shape.item.is_node() => Term::new(
                format!("{}/{}", items.operand(), each.primary()),
                all.shape,
                Form::Path,
            ),
            Item::Node => Term::new(format!("{}/.", all.primary()), all.shape, Form::Path),
            item if item.is_mixed() => self.sharing(&all, |found| {
                let xpath = format!("if ({found} instance of node()*) then {found}/. else {found}");
                Term::new(xpath, all.shape, Form::Loose)
            }),
            _ => all,
        }
    }

    fn predicates(&mut self, predicates: &[Expr], scope: &Scope) -> Translated<String> {
        let bracketed = |predicate: &Term| Ok(format!("[{}]", predicate.condition()?.xpath));
        self.all(predicates, scope)?.iter().map(bracketed).collect()
    }

    pub fn node_test(&self, axis: Axis, test: &Test) -> Translated<String> {
        Ok(match test {
            Test::Name { namespace, local } => {
                self.name_test(axis, namespace, local.as_deref().unwrap_or("*"))?
            }
            Test::Kind(kind, inner) => {
                let (name, axis) = match kind {
                    KindTest::Root => ("document-node", Axis::Child),
                    KindTest::Element => ("element", Axis::Child),
                    KindTest::Attribute => ("attribute", Axis::Attribute),
                };
                let inner = inner.as_ref().map(|inner| self.node_test(axis, inner));
                let inner = inner.transpose()?.unwrap_or_default();
                if inner != "*" && inner.contains('*') {
                    return lack(format!("`{name}()` with a name whose namespace is open"));
                }
                format!("{name}({inner})")
            }
            Test::Node => "node()".to_owned(),
            Test::Text => "text()".to_owned(),
            Test::Comment => "comment()".to_owned(),
            Test::Instruction(Some(target)) if !is_local_name(target) => {
                return lack(format!("the target `{target}`, which is no name"));
            }
            Test::Instruction(target) => format!(
                "processing-instruction({})",
                target.as_deref().unwrap_or_default()
            ),
        })
    }

    fn step(&self, axis: Axis, test: &Test) -> Translated<String> {
        let test = self.node_test(axis, test)?;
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

/// `items ! each`.
fn mapped(items: &Term, each: &Term) -> Term {
    let xpath = format!("{} ! {}", items.operand(), each.primary());
    Term::new(xpath, each.shape.for_each(items.shape), Form::Loose)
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
