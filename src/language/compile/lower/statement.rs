//! The statements of rules and templates.

use indexmap::IndexSet;

use super::damage::DamageScope;
use super::template::Application;
use super::{Frame, Lowerer};
use crate::language::compile::ir::{Statement, Type};
use crate::language::compile::merge::Amendment;
use crate::language::compile::problem::Problem;
use crate::language::compile::profile::WrittenCheck;
use crate::language::syntax::{self, Level, Site, Span, StatementKind};

/// The rule being compiled.
pub(super) struct Body<'l, 'r> {
    pub frame: Frame<'l>,
    /// The rule's level as it was written.
    pub level: Level,
    pub amendments: &'r [Amendment<'l>],
    pub checks: Vec<WrittenCheck>,
    /// The declarations of the templates that it applies.
    pub templates: Vec<Site>,
    /// The `help` of those templates.
    pub helps: IndexSet<&'l str>,
    /// The names of all its checks so far.
    pub names: IndexSet<&'l str>,
    /// Whether it has a check or a `manual`, or an error hides one.
    pub has_effect: bool,
    /// The templates that are being expanded, outermost first.
    pub applications: Vec<Application<'l>>,
    /// How many blocks are open.
    pub depth: usize,
    pub damage: DamageScope,
}

impl<'l, 'r> Body<'l, 'r> {
    pub fn new(frame: Frame<'l>, level: Level, amendments: &'r [Amendment<'l>]) -> Self {
        Self {
            frame,
            level,
            amendments,
            checks: Vec::new(),
            templates: Vec::new(),
            helps: IndexSet::new(),
            names: IndexSet::new(),
            has_effect: false,
            applications: Vec::new(),
            depth: 0,
            damage: DamageScope::default(),
        }
    }
}

impl<'l> Lowerer<'l, '_> {
    pub(super) fn block(
        &mut self,
        written: &'l [syntax::Statement],
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Vec<Statement> {
        let outer = body.frame.locals.len();
        let outer_context = body.damage.in_context;
        body.depth += 1;
        let mut statements = Vec::with_capacity(written.len());
        for statement in written {
            statements.extend(self.statement(statement, body, is_repeated));
        }
        body.depth -= 1;
        body.damage.in_context = outer_context;
        body.frame.locals.truncate(outer);
        if let Some(last) = written.last()
            && let Some(keyword) = idle_keyword(last)
        {
            self.report(
                Problem::NoEffect { keyword },
                &body.frame,
                keyword_span(last, &body.frame),
            );
        }
        statements
    }

    /// Gives nothing for a check that is turned off.
    fn statement(
        &mut self,
        statement: &'l syntax::Statement,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Option<Statement> {
        Some(match &statement.kind {
            StatementKind::For {
                name,
                items: written,
                body: inner,
            } => {
                let (items, depends) = self.traced(written, body, is_repeated);
                if matches!(items.ty, Type::Boolean | Type::Number) {
                    let problem = Problem::WrongType {
                        expected: "nodes or strings",
                        found: items.ty.noun(),
                    };
                    self.report(problem, &body.frame, written.span);
                }
                let outer = body.frame.locals.len();
                body.frame.locals.extend(
                    name.iter()
                        .map(|name| (name.text.as_str(), items.ty.item())),
                );
                body.damage.set_local(outer, depends);
                let outer_context = std::mem::replace(&mut body.damage.in_context, depends);
                let inner = self.block(inner, body, true);
                body.damage.in_context = outer_context;
                body.frame.locals.truncate(outer);
                Statement::For {
                    is_named: name.is_some(),
                    items,
                    body: inner,
                }
            }
            StatementKind::When {
                condition,
                body: inner,
            } => {
                let (condition, depends) = self.traced(condition, body, is_repeated);
                let outer_context = body.damage.in_context;
                body.damage.in_context |= depends;
                let inner = inner
                    .as_ref()
                    .map(|inner| self.block(inner, body, is_repeated));
                if inner.is_some() {
                    body.damage.in_context = outer_context;
                }
                Statement::When {
                    condition,
                    body: inner,
                }
            }
            StatementKind::Let { name, value } => {
                let (value, depends) = self.traced(value, body, is_repeated);
                body.damage.set_local(body.frame.locals.len(), depends);
                body.frame.locals.push((&name.text, value.ty));
                Statement::Let(value)
            }
            StatementKind::Manual(text) => {
                body.has_effect = true;
                Statement::Manual(text.clone())
            }
            StatementKind::Check(check) => {
                body.has_effect = true;
                self.check(check, statement.span, body, is_repeated)?
            }
            StatementKind::Apply(apply) => self.apply(apply, statement.span, body, is_repeated)?,
        })
    }
}

/// The keyword of a statement that does nothing when it ends a block.
fn idle_keyword(statement: &syntax::Statement) -> Option<&'static str> {
    match &statement.kind {
        StatementKind::When { body, .. } if body.as_ref().is_none_or(Vec::is_empty) => Some("when"),
        StatementKind::For { body, .. } if body.is_empty() => Some("for"),
        StatementKind::Let { .. } => Some("let"),
        _ => None,
    }
}

pub(super) fn keyword_span(statement: &syntax::Statement, frame: &Frame<'_>) -> Span {
    let start = statement.span.start;
    Span {
        start,
        end: start
            + frame.file.text()[start..]
                .bytes()
                .take_while(u8::is_ascii_lowercase)
                .count(),
    }
}
