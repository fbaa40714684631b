//! Each check of a rule as one expression, which gives a node and a message for each place where
//! the check fails.

use super::expression::{Scope, Translator};
use super::shape::{Count, Item};
use super::term::{Form, Lack, MIXED, Term, Translated, lack, literal};
use crate::language::compile::ir::{Check, Expr, MessagePart, Statement};
use crate::language::syntax::Cardinality;

pub(super) enum Piece<'p> {
    Check {
        check: &'p Check,
        failures: Translated<String>,
    },
    Manual,
}

/// A statement on which a check depends.
#[derive(Clone)]
enum Around {
    /// Each item is the context in turn.
    Each(String),
    /// Each item is a variable's value in turn, and the context stays.
    For {
        variable: String,
        items: String,
    },
    When(String),
    Let {
        variable: String,
        value: String,
    },
}

/// The way from the root of a document to a statement.
#[derive(Clone)]
struct Way {
    around: Translated<Vec<Around>>,
    scope: Scope,
}

impl Way {
    fn add(&mut self, step: Translated<Around>) {
        match (&mut self.around, step) {
            (Ok(around), Ok(step)) => around.push(step),
            (Ok(_), Err(lack)) => self.around = Err(lack),
            (Err(_), _) => {}
        }
    }

    /// Says whether the way can go on at all.
    fn only_when(&mut self, condition: Translated) -> bool {
        let known = condition.as_ref().ok().and_then(Term::known_truth);
        if known.is_none() {
            self.add(
                condition.and_then(|condition| Ok(Around::When(condition.condition()?.xpath))),
            );
        }
        known.unwrap_or(true)
    }

    fn enclose(&self, inner: Translated<String>) -> Translated<String> {
        let around = self.around.as_ref().map_err(Lack::clone)?;
        let loose = |xpath| Term::new(xpath, Item::Unknown.many(), Form::Loose);
        let whole = around
            .iter()
            .rfold(loose(inner?), |inner, step| match step {
                Around::Each(items) => loose(format!("{items} ! {}", inner.primary())),
                Around::For { variable, items } => {
                    loose(format!("for {variable} in {items} return {}", inner.xpath))
                }
                Around::When(condition) => {
                    loose(format!("if ({condition}) then {} else ()", inner.operand()))
                }
                Around::Let { variable, value } => inner.given(variable, value),
            });
        Ok(whole.xpath)
    }
}

impl<'p> Translator<'p> {
    /// What no document of this kind can reach is not among the pieces.
    pub fn section(&mut self, statements: &'p [Statement]) -> Vec<Piece<'p>> {
        self.start_section();
        let mut pieces = Vec::new();
        self.block(
            statements,
            Way {
                around: Ok(Vec::new()),
                scope: Scope::at_root(),
            },
            &mut pieces,
        );
        pieces
    }

    fn block(&mut self, statements: &'p [Statement], mut way: Way, pieces: &mut Vec<Piece<'p>>) {
        for statement in statements {
            match statement {
                Statement::For {
                    is_named,
                    items,
                    body,
                } => {
                    let mut inner = way.clone();
                    if let Err(lack) = self.enter_loop(items, *is_named, &mut inner) {
                        inner
                            .scope
                            .locals
                            .extend(is_named.then(|| Err(lack.clone())));
                        inner.add(Err(lack));
                    }
                    self.block(body, inner, pieces);
                }
                Statement::When {
                    condition,
                    body: Some(body),
                } => {
                    let mut inner = way.clone();
                    if inner.only_when(self.translate(condition, &way.scope)) {
                        self.block(body, inner, pieces);
                    }
                }
                Statement::When {
                    condition,
                    body: None,
                } => {
                    if !way.only_when(self.translate(condition, &way.scope)) {
                        return;
                    }
                }
                Statement::Let(value) => {
                    let variable = self.new_local();
                    let value = self.translate(value, &way.scope);
                    way.scope.locals.push(
                        value
                            .as_ref()
                            .map(|value| value.named(&variable))
                            .map_err(Lack::clone),
                    );
                    if let Ok(value) = value {
                        way.add(Ok(Around::Let {
                            variable,
                            value: value.xpath,
                        }));
                    }
                }
                Statement::Manual(_) => pieces.push(Piece::Manual),
                Statement::Check(check) => {
                    let value = self.translate(&check.test, &way.scope);
                    let failure = value
                        .clone()
                        .and_then(|value| self.failure(check, &value, &way.scope));
                    pieces.push(Piece::Check {
                        check,
                        failures: way.enclose(failure),
                    });
                    if check.is_required && !way.only_when(value.map(|value| holds(check, &value)))
                    {
                        return;
                    }
                }
            }
        }
    }

    fn enter_loop(&mut self, items: &Expr, is_named: bool, way: &mut Way) -> Translated<()> {
        let items = self.translate(items, &way.scope)?;
        if items.shape.item.is_mixed() {
            return lack(MIXED);
        }
        let variable = self.new_local();
        let item = Term::new(&variable, items.shape.item.one(), Form::Atom);
        if is_named && !items.shape.item.is_node() {
            way.scope.has_position = false;
            way.add(Ok(Around::For {
                variable,
                items: items.operand(),
            }));
        } else {
            way.scope = way.scope.over(items.shape.item);
            if items.shape.item.is_node() {
                way.scope.current.clone_from(&variable);
            }
            way.add(Ok(Around::Each(items.operand())));
            way.add(Ok(Around::Let {
                variable,
                value: ".".to_owned(),
            }));
        }
        way.scope.locals.extend(is_named.then_some(Ok(item)));
        Ok(())
    }

    fn failure(&mut self, check: &Check, value: &Term, scope: &Scope) -> Translated<String> {
        let node = if scope.item.is_node() {
            "."
        } else {
            &scope.current
        };
        let place = format!(r"replace(path({node}), 'Q\{{.*?\}}', '')");
        let message = self
            .message(
                check,
                value,
                &Scope {
                    is_message: true,
                    ..scope.clone()
                },
            )?
            .join(", ");
        let holds = holds(check, value).condition()?.xpath;
        Ok(format!(
            "if ({holds}) then () else ({node}, concat({place}, ': ', {message}))"
        ))
    }

    /// The arguments for `concat`.
    fn message(&mut self, check: &Check, value: &Term, scope: &Scope) -> Translated<Vec<String>> {
        let test = check.test_site.quoted();
        match (&check.message, check.cardinality) {
            (Some(parts), _) if !parts.is_empty() => parts
                .iter()
                .map(|part| self.message_part(part, scope))
                .collect(),
            (_, None) => Ok(vec![literal(&format!("`{test}` does not hold"))?]),
            (_, Some(cardinality)) => {
                let count = value.inside("count", Item::Integer.one()).xpath;
                Ok(vec![
                    literal(&format!("expected {cardinality} of `{test}`, found "))?,
                    count,
                ])
            }
        }
    }

    fn message_part(&mut self, part: &MessagePart, scope: &Scope) -> Translated<String> {
        match part {
            MessagePart::Text(text) => literal(text),
            MessagePart::Value(value) => Ok(match self.translate(value, scope) {
                Ok(value) if value.shape.count != Count::Many => value.text().xpath,
                Ok(values) => format!("string-join({}, ', ')", values.texts().xpath),
                // A gap in its message is no reason to lose a check.
                Err(_) => "'?'".to_owned(),
            }),
        }
    }
}

fn holds(check: &Check, value: &Term) -> Term {
    let count = value.inside("count", Item::Integer.one()).xpath;
    let xpath = match check.cardinality {
        None => return value.clone(),
        Some(Cardinality { min, max: None }) => format!("{count} >= {min}"),
        Some(Cardinality {
            min: 0,
            max: Some(max),
        }) => format!("{count} <= {max}"),
        Some(Cardinality {
            min,
            max: Some(max),
        }) if min == max => format!("{count} = {max}"),
        Some(Cardinality {
            min,
            max: Some(max),
        }) => format!("{count}[. >= {min}] <= {max}"),
    };
    Term::test(xpath)
}
