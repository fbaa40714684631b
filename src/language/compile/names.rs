//! Warns about element and attribute names that the documents do not have, since such a rule would
//! never fire.
//!
//! It follows which kinds of tree each expression's nodes can come from, into functions too. A name
//! is reported only if it fits none of the trees with which its step is ever reached.

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::diagnostic::Diagnostics;
use super::ir::{Expr, MessagePart, Namespace, Op, Program, Statement, Step, Test, Type};
use super::problem::Problem;
use super::profile::Rule;
use crate::base::stack::on_enough_stack;
use crate::base::suggest::did_you_mean;
use crate::language::compile::BuiltinId;
use crate::language::syntax::{Axis, Operator, Site, SourceFile, Span};
use crate::read::documents::{Kind, Names};

/// A set of indexes into `Names::all`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Trees(u8);

impl Trees {
    const NONE: Self = Self(0);
    const ANY: Self = Self(u8::MAX);

    fn of(kinds: &[Kind]) -> Self {
        Self::union(
            kinds
                .iter()
                .map(|kind| Names::index_of(kind).map_or(Self::ANY, |index| Self(1 << index))),
        )
    }

    fn union(all: impl IntoIterator<Item = Self>) -> Self {
        Self(all.into_iter().fold(0, |bits, trees| bits | trees.0))
    }

    fn names(self) -> impl Iterator<Item = &'static Names> + Clone {
        Names::all()
            .iter()
            .enumerate()
            .filter(move |(index, _)| self.0 & (1 << index) != 0)
            .map(|(_, names)| names)
    }
}

/// The trees in reach of one rule or call.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Reach {
    document: Trees,
    current: Trees,
    locals: Vec<Trees>,
}

struct Walk<'p> {
    program: &'p Program,
    file: &'p Arc<SourceFile>,
    reach: Reach,
    calls: HashMap<(usize, Trees, Reach), Trees>,
    /// By the text of a step: its problem, for as long as it has fitted no tree.
    verdicts: IndexMap<(*const SourceFile, usize), Option<(Problem, Site)>>,
}

pub(super) fn check<'p>(
    rules: impl Iterator<Item = &'p Rule>,
    program: &'p Program,
    diagnostics: &mut Diagnostics,
) {
    let (mut calls, mut verdicts) = Default::default();
    for (rule, section) in
        rules.flat_map(|rule| rule.sections.iter().map(move |section| (rule, section)))
    {
        let document = Trees::of(&section.kinds);
        let reach = Reach {
            document,
            current: document,
            locals: Vec::new(),
        };
        let mut walk = Walk {
            program,
            file: &rule.site.file,
            reach,
            calls,
            verdicts,
        };
        walk.block(&section.statements, document);
        calls = walk.calls;
        verdicts = walk.verdicts;
    }
    for (problem, site) in verdicts.into_values().flatten() {
        diagnostics.add(problem, site);
    }
}

/// For an expression that stands alone. What it calls was checked with its profile.
pub(super) fn check_expression(
    expression: &Expr,
    kinds: &[Kind],
    file: &Arc<SourceFile>,
    program: &Program,
    diagnostics: &mut Diagnostics,
) {
    let document = Trees::of(kinds);
    let reach = Reach {
        document,
        current: document,
        locals: Vec::new(),
    };
    let mut walk = Walk {
        program,
        file,
        reach,
        calls: HashMap::default(),
        verdicts: IndexMap::new(),
    };
    walk.visit(expression, document);
    for (problem, site) in walk
        .verdicts
        .into_values()
        .flatten()
        .filter(|(_, site)| Arc::ptr_eq(&site.file, file))
    {
        diagnostics.add(problem, site);
    }
}

impl<'p> Walk<'p> {
    fn block(&mut self, statements: &'p [Statement], context: Trees) {
        let outer = self.reach.clone();
        for statement in statements {
            match statement {
                Statement::For {
                    is_named,
                    items,
                    body,
                } => {
                    let before = self.reach.clone();
                    let trees = self.visit(items, context);
                    self.reach.locals.extend(is_named.then_some(trees));
                    self.reach.current = if items.ty == Type::Nodes {
                        trees
                    } else {
                        Trees::union([trees, context])
                    };
                    self.block(body, self.reach.current);
                    self.reach = before;
                }
                Statement::When { condition, body } => {
                    self.visit(condition, context);
                    self.block(body.as_deref().unwrap_or_default(), context);
                }
                Statement::Let(value) => {
                    let trees = self.visit(value, context);
                    self.reach.locals.push(trees);
                }
                Statement::Check(check) => {
                    let inserted = check
                        .message
                        .iter()
                        .flatten()
                        .filter_map(|part| match part {
                            MessagePart::Value(value) => Some(value),
                            MessagePart::Text(_) => None,
                        });
                    self.all(inserted.chain(&check.places).chain([&check.test]), context);
                }
                Statement::Manual(_) => {}
            }
        }
        self.reach = outer;
    }

    fn all(&mut self, expressions: impl IntoIterator<Item = &'p Expr>, context: Trees) -> Trees {
        Trees::union(
            expressions
                .into_iter()
                .map(|expression| self.visit(expression, context)),
        )
    }

    /// Gives the trees that the expression's nodes can come from.
    fn visit(&mut self, expression: &'p Expr, context: Trees) -> Trees {
        // A template or an override may stand in another file than the rule.
        let file = expression
            .site
            .as_ref()
            .map_or(self.file, |site| &site.file);
        let outer = std::mem::replace(&mut self.file, file);
        let trees = on_enough_stack(|| self.operation(&expression.op, context));
        self.file = outer;
        if expression.ty.may_be(Type::Nodes) {
            trees
        } else {
            Trees::NONE
        }
    }

    fn operation(&mut self, op: &'p Op, context: Trees) -> Trees {
        match op {
            Op::String(_)
            | Op::Number(_)
            | Op::Boolean(_)
            | Op::Constant(_)
            | Op::Vocabulary(_) => Trees::NONE,
            Op::Local(slot) => self.reach.locals.get(*slot).copied().unwrap_or(Trees::ANY),
            Op::Context | Op::Root => context,
            Op::Global(function) => self.call(*function, Vec::new(), self.reach.document),
            Op::Call {
                function,
                arguments,
            } => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.visit(argument, context))
                    .collect();
                self.call(*function, arguments, context)
            }
            Op::Builtin {
                function,
                arguments,
            } => {
                let given = self.all(arguments, context);
                match function.id {
                    BuiltinId::Package
                    | BuiltinId::Folder
                    | BuiltinId::FileOf
                    | BuiltinId::Resolve
                    | BuiltinId::NearMiss => Trees::of(&[Kind::Package]),
                    BuiltinId::Root | BuiltinId::Duplicates => given,
                    _ if function.passes_items_on => given,
                    BuiltinId::Current => self.reach.current,
                    _ if !function.reads.is_empty() => Trees::of(function.reads),
                    _ => Trees::ANY,
                }
            }
            Op::Documents { kinds, files } => {
                self.all(files.as_deref(), context);
                Trees::of(kinds)
            }
            Op::FilesOf(_) => Trees::of(&[Kind::Package]),
            Op::Sequence(items) => self.all(items, context),
            Op::Unary(_, value) | Op::Cached { value, .. } => self.visit(value, context),
            Op::Binary(Operator::Except | Operator::Intersect, sides) => {
                self.visit(&sides[1], context);
                self.visit(&sides[0], context)
            }
            Op::Binary(_, sides) => self.all(&sides[..], context),
            Op::If(parts) => {
                self.visit(&parts[0], context);
                self.all(&parts[1..], context)
            }
            Op::Bind { items, body, .. } => {
                let items = self.visit(items, context);
                self.reach.locals.push(items);
                let trees = self.visit(body, context);
                self.reach.locals.pop();
                trees
            }
            Op::Filter { items, predicates } => {
                let items = self.visit(items, context);
                self.all(
                    predicates,
                    if items == Trees::NONE { context } else { items },
                );
                items
            }
            Op::Join {
                items,
                guards,
                key,
                probe,
                ..
            } => {
                let items = self.visit(items, context);
                self.all(
                    guards.iter().chain([&**key, probe]),
                    if items == Trees::NONE { context } else { items },
                );
                items
            }
            Op::Path { start: None, steps } => self.steps(steps, context),
            Op::Path {
                start: Some(start),
                steps,
            }
            | Op::Memo { start, steps, .. } => {
                let start = self.visit(start, context);
                self.steps(steps, if start == Trees::NONE { context } else { start })
            }
        }
    }

    fn call(&mut self, function: usize, locals: Vec<Trees>, context: Trees) -> Trees {
        let key = (
            function,
            context,
            Reach {
                locals,
                ..self.reach
            },
        );
        if let Some(trees) = self.calls.get(&key) {
            return *trees;
        }
        // What a recursive call finds here.
        self.calls.insert(key.clone(), Trees::NONE);
        let function = &self.program.functions[function];
        let caller = (
            std::mem::replace(&mut self.reach, key.2.clone()),
            std::mem::replace(&mut self.file, &function.site.file),
        );
        let trees = self.visit(&function.body, context);
        (self.reach, self.file) = caller;
        self.calls.insert(key, trees);
        trees
    }

    fn steps(&mut self, steps: &'p [Step], start: Trees) -> Trees {
        steps.iter().fold(start, |trees, step| match step {
            Step::Map(each) | Step::Each(each) => self.visit(each, trees),
            Step::Axis {
                axis,
                test,
                predicates,
                span,
            } => {
                self.judge(misfit(*axis, test, trees), *span);
                let trees = if leaves_known_names(*axis, test, trees) {
                    Trees::ANY
                } else {
                    trees
                };
                self.all(predicates, trees);
                trees
            }
        })
    }

    fn judge(&mut self, problem: Option<Problem>, span: Span) {
        let verdict = problem.map(|problem| (problem, self.file.site(span)));
        let earlier = self
            .verdicts
            .entry((Arc::as_ptr(self.file), span.start))
            .or_insert_with(|| verdict.clone());
        if verdict.is_none() {
            *earlier = None;
        }
    }
}

fn leaves_known_names(axis: Axis, test: &Test, trees: Trees) -> bool {
    match test {
        _ if axis == Axis::Attribute => false,
        Test::Name {
            namespace: Namespace::Unprefixed,
            local: Some(local),
        } => trees.names().any(|names| names.is_open(local)),
        Test::Name {
            namespace: Namespace::Any,
            local: None,
        } => false,
        Test::Name { .. } | Test::Kind(_, Some(_)) => true,
        _ => false,
    }
}

fn misfit(axis: Axis, test: &Test, trees: Trees) -> Option<Problem> {
    let Test::Name {
        namespace,
        local: Some(local),
    } = test
    else {
        return None;
    };
    let all = trees.names();
    let is_attribute = axis == Axis::Attribute;
    let lists = all.clone().map(|names| match (namespace, is_attribute) {
        (Namespace::Unprefixed, false) => Some(names.elements()),
        (Namespace::Unprefixed, true) => names.attributes(None),
        (Namespace::Uri(uri), true) => names.attributes(Some(uri)),
        _ => None,
    });
    let known: Vec<&str> = lists.collect::<Option<Vec<_>>>()?.concat();
    if trees == Trees::ANY || trees == Trees::NONE || known.contains(&&**local) {
        return None;
    }
    let is_among = |names: &[&str]| names.contains(&&**local);
    let has_other_prefix = |names: &Names| names.prefixed_attributes().any(|name| name == &**local);
    let has_attribute = |names: &Names| names.attributes(None).is_some_and(is_among);
    let help = if is_attribute && all.clone().any(has_other_prefix) {
        Some("an attribute of this name has another prefix".to_owned())
    } else if all.clone().any(has_attribute) {
        Some(format!("did you mean `@{local}`?"))
    } else if all.clone().any(|names| is_among(names.elements())) {
        Some(format!("did you mean the element `{local}`?"))
    } else {
        did_you_mean(local, known)
    };
    let kinds = all
        .map(|names| names.kind)
        .collect::<Vec<_>>()
        .join("` or `");
    Some(Problem::NoSuchName {
        kinds,
        sort: if is_attribute { "attribute" } else { "element" },
        name: local.to_string(),
        help,
    })
}
