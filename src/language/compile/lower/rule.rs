//! Rules and their statements.

use super::{Frame, Lookup, Lowerer};
use crate::language::compile::history::Version;
use crate::language::compile::ir::{Check, Expr, MessagePart, Section, Statement, Type};
use crate::language::compile::merge::{MergedRule, Rules};
use crate::language::compile::problem::Problem;
use crate::language::compile::profile::{Example, Rule};
use crate::language::compile::scope::Sort;
use crate::language::syntax::{
    self, Axis, Definition, Expression, ExpressionKind, Operator, Site, Span, StatementKind, Word,
};
use crate::read::documents::Kind;

/// The rule being compiled.
struct Body<'l, 'r> {
    rule: &'r MergedRule<'l>,
    frame: Frame<'l>,
    checks: Vec<Site>,
    has_manual: bool,
}

impl<'l> Lowerer<'l, '_> {
    /// `tables` has the rules of every layer.
    pub fn rule(&mut self, version: &Version<MergedRule<'l>>, tables: &[Rules<'l>]) -> Rule {
        let rule = &version.value;
        let written = version.value.body;
        let frame = self.frame(rule.body_layer, &rule.body_site.file);
        let mut body = Body {
            rule,
            frame,
            checks: Vec::new(),
            has_manual: false,
        };
        let manual = self.preamble(&mut body);
        let sections: Vec<Section> = written
            .sections
            .iter()
            .map(|section| self.section(section, &mut body))
            .collect();
        let Body {
            frame,
            checks,
            has_manual,
            ..
        } = body;
        if checks.is_empty()
            && !has_manual
            && written.covers.is_empty()
            && written.preamble.is_empty()
        {
            self.report(
                Problem::NoCheck {
                    id: written.id.text.clone(),
                },
                &frame,
                written.id.span,
            );
        }
        let known = &tables[rule.body_layer];
        for id in written
            .refines
            .iter()
            .filter(|id| !known.contains_key(id.text.as_str()))
        {
            self.report(
                Problem::unknown("rule", &id.text, known.keys().copied()),
                &frame,
                id.span,
            );
        }
        Rule {
            id: written.id.text.clone(),
            level: rule.level,
            title: rule.title.to_owned(),
            help: rule.help.map(str::to_owned),
            link: rule.link.map(str::to_owned),
            notes: rule.notes.iter().map(|note| (*note).to_owned()).collect(),
            refines: written.refines.iter().map(|id| id.text.clone()).collect(),
            manual,
            disabled_because: rule.disabled_because.map(str::to_owned),
            covers: written
                .covers
                .iter()
                .flat_map(|name| self.covered(name, &frame, tables))
                .collect(),
            layer: rule.body_layer,
            level_layer: rule.level_layer,
            site: rule.body_site.clone(),
            history: version.history.clone(),
            examples: written
                .examples
                .iter()
                .filter_map(|example| self.example(example, &sections, &frame))
                .collect(),
            uses: self.program.reach(&frame.uses),
            sections,
            checks,
        }
    }

    /// Before the first `in`, only `manual` has a meaning. Gives its text.
    fn preamble(&mut self, body: &mut Body<'l, '_>) -> Option<String> {
        let mut texts = Vec::new();
        for statement in &body.rule.body.preamble {
            let StatementKind::Manual(text) = &statement.kind else {
                self.report(
                    Problem::NoKind,
                    &body.frame,
                    keyword_span(statement, &body.frame),
                );
                break;
            };
            texts.push(text.as_str());
        }
        (!texts.is_empty()).then(|| texts.join(" "))
    }

    /// The indexes, among the top layer's rules, of those that an inherited profile has.
    fn covered(&mut self, name: &Word, frame: &Frame<'l>, tables: &[Rules<'l>]) -> Vec<usize> {
        let layers = self.scopes.layers;
        let ancestors = layers[frame.layer]
            .lineage
            .iter()
            .filter(|layer| **layer != frame.layer);
        let Some(layer) = ancestors
            .clone()
            .find(|layer| layers[**layer].name == name.text)
        else {
            let known = ancestors.map(|layer| layers[*layer].name.as_str());
            self.report(
                Problem::unknown("inherited profile", &name.text, known),
                frame,
                name.span,
            );
            return Vec::new();
        };
        tables[*layer]
            .keys()
            .filter_map(|id| tables[self.top].get_index_of(id))
            .collect()
    }

    fn example(
        &mut self,
        example: &'l syntax::Example,
        sections: &[Section],
        frame: &Frame<'l>,
    ) -> Option<Example> {
        let mut read = sections.iter().flat_map(|section| &section.kinds);
        let kind = match &example.kind {
            None => read.next().cloned(),
            Some(name) => {
                let named = self.kinds(&name.text, frame, name.span);
                let kind = read.find(|kind| named.contains(kind)).cloned();
                if kind.is_none() && !named.is_empty() {
                    self.report(
                        Problem::ExampleOfOtherKind {
                            kind: name.text.clone(),
                        },
                        frame,
                        name.span,
                    );
                }
                Some(kind?)
            }
        };
        if kind.is_none() && sections.is_empty() {
            self.report(Problem::NoKind, frame, example.xml.span);
        }
        let xml = example.xml.text.clone();
        let site = frame.file.site(example.xml.span);
        Some(Example {
            fails: example.fails,
            kind: kind?,
            prefixes: self.prefixes(&xml, frame),
            xml,
            site,
        })
    }

    /// The prefixes in scope that the text may use, with their namespaces.
    fn prefixes(&mut self, xml: &str, frame: &Frame<'l>) -> Vec<(String, String)> {
        let mut prefixes = Vec::new();
        for prefix in self
            .scopes
            .names(frame.layer, Sort::Prefix)
            .filter(|prefix| xml.contains(prefix))
        {
            if self.scopes.find(frame.layer, Sort::Prefix, prefix).is_ok()
                && let Lookup::Found(_, binding) =
                    self.find(Sort::Prefix, prefix, frame, Span::default())
                && let Definition::Namespace(uri) = &binding.declaration.definition
            {
                prefixes.push((prefix.to_owned(), uri.clone()));
            }
        }
        prefixes.sort();
        prefixes
    }

    fn section(&mut self, section: &'l syntax::Section, body: &mut Body<'l, '_>) -> Section {
        let mut kinds: Vec<Kind> = Vec::new();
        for kind in section
            .kinds
            .iter()
            .flat_map(|name| self.kinds(&name.text, &body.frame, name.span))
        {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        body.frame.uses.kinds.extend_from_slice(&kinds);
        let is_repeated = kinds.contains(&Kind::SiardRow);
        Section {
            statements: self.block(&section.statements, body, is_repeated),
            kinds,
        }
    }

    fn block(
        &mut self,
        written: &'l [syntax::Statement],
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Vec<Statement> {
        let outer = body.frame.locals.len();
        let statements = written
            .iter()
            .map(|statement| self.statement(statement, body, is_repeated))
            .collect();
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

    fn statement(
        &mut self,
        statement: &'l syntax::Statement,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Statement {
        match &statement.kind {
            StatementKind::For {
                name,
                items: written,
                body: inner,
            } => {
                let items = self.planned(written, &mut body.frame, is_repeated);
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
                let inner = self.block(inner, body, true);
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
            } => Statement::When {
                condition: self.planned(condition, &mut body.frame, is_repeated),
                body: inner
                    .as_ref()
                    .map(|inner| self.block(inner, body, is_repeated)),
            },
            StatementKind::Let { name, value } => {
                let value = self.planned(value, &mut body.frame, is_repeated);
                body.frame.locals.push((&name.text, value.ty));
                Statement::Let(value)
            }
            StatementKind::Manual(text) => {
                body.has_manual = true;
                Statement::Manual(text.clone())
            }
            StatementKind::Check(check) => {
                body.checks.push(body.frame.file.site(statement.span));
                Statement::Check(Box::new(self.check(check, body, is_repeated)))
            }
        }
    }

    fn check(
        &mut self,
        check: &'l syntax::Check,
        body: &mut Body<'l, '_>,
        is_repeated: bool,
    ) -> Check {
        let frame = &mut body.frame;
        let test = self.planned(&check.test, frame, is_repeated);
        if check.cardinality.is_some()
            && matches!(test.ty, Type::Boolean | Type::Number | Type::String)
        {
            let problem = Problem::WrongType {
                expected: "nodes to count",
                found: test.ty.noun(),
            };
            self.report(problem, frame, check.test.span);
        }
        let mut part = |part: &'l syntax::MessagePart| match part {
            syntax::MessagePart::Text(text) => MessagePart::Text(text.clone()),
            syntax::MessagePart::Value(value) => {
                MessagePart::Value(self.planned(value, frame, true))
            }
        };
        Check {
            message: check
                .message
                .as_ref()
                .map(|parts| parts.iter().map(&mut part).collect()),
            places: self.places(check, frame),
            number: body.checks.len() - 1,
            is_required: check.is_required,
            severity: check.level.map_or(body.rule.level.severity(), |own| {
                own.severity().min(body.rule.ceiling)
            }),
            test,
            test_site: frame.file.site(check.test.span),
            cardinality: check.cardinality,
        }
    }

    fn places(&mut self, check: &'l syntax::Check, frame: &mut Frame<'l>) -> Vec<Expr> {
        if let Some(written) = &check.at {
            let place = self.planned(written, frame, true);
            self.expect_nodes(place.ty, frame, written.span);
            return vec![place];
        }
        let mut paths = Vec::new();
        if check.cardinality.is_none() {
            relative_paths(&check.test, &mut paths);
        }
        paths
            .into_iter()
            .map(|path| self.planned(path, frame, true))
            .collect()
    }
}

/// Collects, from left to right, the paths that lead down from the context node.
fn relative_paths<'e>(expression: &'e Expression, paths: &mut Vec<&'e Expression>) {
    let leads_down = |step: &syntax::Step| {
        matches!(
            step,
            syntax::Step::Axis {
                axis: Axis::Child | Axis::Attribute | Axis::Descendant | Axis::DescendantOrSelf,
                ..
            }
        )
    };
    let operands: &[Expression] = match &expression.kind {
        ExpressionKind::Context => return paths.push(expression),
        ExpressionKind::Path { start: None, steps } if steps.iter().all(leads_down) => {
            return paths.push(expression);
        }
        ExpressionKind::Call { arguments, .. } | ExpressionKind::Sequence(arguments) => arguments,
        ExpressionKind::Binary(Operator::Each, sides) => &sides[..1],
        ExpressionKind::Binary(_, sides) => &sides[..],
        ExpressionKind::Signed { operand, .. } | ExpressionKind::Typed { operand, .. } => {
            std::slice::from_ref(operand)
        }
        ExpressionKind::Bound { variables, .. } if let [(_, first), ..] = &variables[..] => {
            std::slice::from_ref(first)
        }
        _ => &[],
    };
    operands
        .iter()
        .for_each(|operand| relative_paths(operand, paths));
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

fn keyword_span(statement: &syntax::Statement, frame: &Frame<'_>) -> Span {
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
