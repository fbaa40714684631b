//! Goes through rules and the functions that they call, and gathers what is wrong with their parts.

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::conditions::{self, literal, plain};
use super::places::Places;
use super::steps::{self, USE_ROWS};
use crate::base::stack::on_enough_stack;
use crate::language::compile::diagnostic::Diagnostics;
use crate::language::compile::ir::{
    Check, Expr, MessagePart, Op, Program, Section, Statement, Step, Test, Type,
};
use crate::language::compile::problem::Problem;
use crate::language::compile::{Builtin, BuiltinId};
use crate::language::syntax::{Axis, Binder, Comparison, Operator, PROBE, Site, SourceFile, Span};
use crate::read::documents::Kind;

/// A function that calls itself with ever other places is followed so deep.
const DEEPEST_CALL: usize = 32;
/// Calls can multiply, and past this many no more are followed.
const MOST_CALLS: usize = 20_000;

/// What is in reach of one rule or call.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Reach<'p> {
    document: Places,
    current: Places,
    locals: Vec<Places>,
    /// The table that the statements so far have chosen, in a rule on rows.
    table: Option<&'p str>,
}

/// The ways in which one piece of text is judged.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aspect {
    Step,
    Table,
    Value,
    Condition,
}

/// A piece of text, and what about it is judged.
type Part = (*const SourceFile, Span, Aspect);

pub(super) struct Walk<'p> {
    program: &'p Program,
    /// That of the innermost expression that has one.
    site: Option<&'p Site>,
    reach: Reach<'p>,
    calls: HashMap<(usize, Places, Reach<'p>), Places>,
    depth: usize,
    /// A problem stays for as long as its part has been wrong each time that it was reached.
    verdicts: IndexMap<Part, Option<(Problem, Site)>>,
    /// Where the step with the name `PROBE` starts, and its axis.
    pub probed: Option<(Places, Axis)>,
}

impl<'p> Walk<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            site: None,
            reach: Reach::default(),
            calls: HashMap::default(),
            depth: 0,
            verdicts: IndexMap::new(),
            probed: None,
        }
    }

    pub fn section(&mut self, section: &'p Section) {
        let root = self.enter(&section.kinds);
        self.block(&section.statements, root);
    }

    pub fn expression(&mut self, expression: &'p Expr, kinds: &[Kind]) {
        let root = self.enter(kinds);
        self.visit(expression, root);
    }

    /// Reports what was found in these files.
    pub fn report(self, files: &[&Arc<SourceFile>], diagnostics: &mut Diagnostics) {
        // A part with an error stands in the program as a constant.
        let has_errors = diagnostics.has_errors();
        for (problem, site) in self.verdicts.into_values().flatten() {
            let is_doubtful = has_errors && matches!(problem, Problem::CannotFail { .. });
            if !is_doubtful && files.iter().any(|file| Arc::ptr_eq(file, &site.file)) {
                diagnostics.add(problem, site);
            }
        }
    }

    fn enter(&mut self, kinds: &[Kind]) -> Places {
        let document = Places::roots_of(kinds);
        self.reach = Reach {
            document,
            current: document,
            ..Reach::default()
        };
        document
    }

    fn judge(&mut self, site: Option<Site>, aspect: Aspect, problem: Option<Problem>) {
        let Some(site) = site else { return };
        let key = (Arc::as_ptr(&site.file), site.span, aspect);
        match problem {
            Some(problem) => {
                self.verdicts.entry(key).or_insert(Some((problem, site)));
            }
            None => {
                self.verdicts.insert(key, None);
            }
        }
    }

    fn block(&mut self, statements: &'p [Statement], context: Places) {
        let outer = self.reach.clone();
        for statement in statements {
            match statement {
                Statement::For {
                    is_named,
                    items,
                    body,
                } => {
                    let before = self.reach.clone();
                    let places = self.visit(items, context);
                    self.reach.locals.extend(is_named.then_some(places));
                    self.reach.current = each_of(items.ty, places, context);
                    self.choose_table(items, context);
                    self.block(body, self.reach.current);
                    self.reach = before;
                }
                Statement::When { condition, body } => {
                    let table = self.reach.table;
                    self.condition(condition, context);
                    self.choose_table(condition, context);
                    if let Some(body) = body {
                        self.block(body, context);
                        self.reach.table = table;
                    }
                }
                Statement::Let(value) => {
                    let places = self.visit(value, context);
                    self.reach.locals.push(places);
                }
                Statement::Check(check) => self.check(check, context),
                Statement::Manual(_) => {}
            }
        }
        self.reach = outer;
    }

    fn check(&mut self, check: &'p Check, context: Places) {
        if check.cardinality.is_some() {
            self.visit(&check.test, context);
            self.judge(
                check.test.site.clone(),
                Aspect::Condition,
                conditions::always_one(&check.test),
            );
        } else {
            self.condition(&check.test, context);
        }
        self.all(&check.places, context);
        for part in check.message.iter().flatten() {
            if let MessagePart::Value(value) = part {
                self.visit(value, context);
            }
        }
    }

    fn choose_table(&mut self, selection: &'p Expr, context: Places) {
        if is_in_row(context) && is_in_row(self.reach.document) {
            self.reach.table = self.reach.table.or(chosen_table(selection));
        }
    }

    fn condition(&mut self, condition: &'p Expr, context: Places) {
        // Whatever is found in a constant's parts would say the same again.
        if let Some(problem) = conditions::as_condition(condition) {
            return self.judge(condition.site.clone(), Aspect::Condition, Some(problem));
        }
        self.visit(condition, context);
    }

    /// Gives the places of the items that they keep.
    fn predicates(&mut self, predicates: &'p [Expr], context: Places) -> Places {
        let mut kept = context;
        for predicate in predicates {
            if is_self_step(predicate) {
                kept = self.visit(predicate, kept);
            } else if predicate.ty.may_be(Type::Number) {
                self.visit(predicate, kept);
            } else {
                self.condition(predicate, kept);
            }
        }
        kept
    }

    fn all(&mut self, expressions: impl IntoIterator<Item = &'p Expr>, context: Places) -> Places {
        let each = expressions
            .into_iter()
            .map(|expression| self.visit(expression, context));
        each.fold(Places::default(), Places::and)
    }

    /// Gives the places that the expression's nodes can stand in.
    fn visit(&mut self, expression: &'p Expr, context: Places) -> Places {
        let outer = self.site;
        self.site = expression.site.as_ref().or(outer);
        if let Some(problem) = conditions::in_itself(expression, self.program) {
            self.judge(expression.site.clone(), Aspect::Value, Some(problem));
        }
        let places = on_enough_stack(|| self.operation(&expression.op, context));
        self.site = outer;
        if expression.ty.may_be(Type::Nodes) {
            places
        } else {
            Places::default()
        }
    }

    fn operation(&mut self, op: &'p Op, context: Places) -> Places {
        match op {
            Op::String(_)
            | Op::Number(_)
            | Op::Boolean(_)
            | Op::Constant(_)
            | Op::Vocabulary(_) => Places::default(),
            Op::Local(slot) => self
                .reach
                .locals
                .get(*slot)
                .copied()
                .unwrap_or(Places::UNKNOWN),
            Op::Context => context,
            Op::Root => context.roots(),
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
            } => self.builtin(function, arguments, context),
            Op::Documents { kinds, files } => {
                self.all(files.as_deref(), context);
                Places::roots_of(kinds)
            }
            Op::FilesOf(_) => Places::named(Kind::Package, "file"),
            Op::Sequence(items) => self.all(items, context),
            Op::Unary(_, value) | Op::Cached { value, .. } => self.visit(value, context),
            Op::Binary(Operator::And | Operator::Or, sides) => {
                self.condition(&sides[0], context);
                self.condition(&sides[1], context);
                Places::default()
            }
            Op::Binary(Operator::Except | Operator::Intersect, sides) => {
                self.visit(&sides[1], context);
                self.visit(&sides[0], context)
            }
            Op::Binary(_, sides) => self.all(&sides[..], context),
            Op::If(parts) => {
                self.condition(&parts[0], context);
                self.all(&parts[1..], context)
            }
            Op::Bind {
                binder,
                items,
                body,
            } => {
                let items = self.visit(items, context);
                self.reach.locals.push(items);
                let places = match binder {
                    Binder::Some | Binder::Every => {
                        self.condition(body, context);
                        Places::default()
                    }
                    Binder::For | Binder::Let => self.visit(body, context),
                };
                self.reach.locals.pop();
                places
            }
            Op::Filter { items, predicates }
            | Op::Join {
                items, predicates, ..
            } => {
                let places = self.visit(items, context);
                self.predicates(predicates, each_of(items.ty, places, context))
            }
            Op::Path { start: None, steps } => self.steps(steps, Type::Nodes, context, context),
            Op::Path {
                start: Some(start),
                steps,
            }
            | Op::Memo { start, steps, .. } => {
                let places = self.visit(start, context);
                self.steps(steps, start.ty, places, context)
            }
        }
    }

    fn builtin(&mut self, function: &Builtin, arguments: &'p [Expr], context: Places) -> Places {
        if let (BuiltinId::Not, [only]) = (function.id, arguments) {
            self.condition(only, context);
            return Places::default();
        }
        let given = self.all(arguments, context);

        match function.id {
            BuiltinId::Package | BuiltinId::Folder => Places::named(Kind::Package, "folder"),
            BuiltinId::FileOf | BuiltinId::Resolve | BuiltinId::NearMiss => {
                Places::named(Kind::Package, "file")
            }
            // They stay unknown, so that they are not taken for the row being checked.
            BuiltinId::Rows => Places::named(Kind::SiardRow, "row").and(Places::UNKNOWN),
            BuiltinId::Root => given.roots(),
            BuiltinId::Current => self.reach.current,
            _ if function.passes_items_on || function.id == BuiltinId::Duplicates => given,
            _ if function.is_variable && !function.reads.is_empty() => {
                Places::roots_of(function.reads)
            }
            _ => Places::UNKNOWN,
        }
    }

    fn call(&mut self, function: usize, locals: Vec<Places>, context: Places) -> Places {
        let reach = Reach {
            locals,
            ..self.reach
        };
        let key = (function, context, reach);
        if let Some(places) = self.calls.get(&key) {
            return *places;
        }
        if self.depth >= DEEPEST_CALL || self.calls.len() >= MOST_CALLS {
            return Places::UNKNOWN;
        }
        // What a recursive call finds here.
        self.calls.insert(key.clone(), Places::UNKNOWN);
        let caller = std::mem::replace(&mut self.reach, key.2.clone());
        self.depth += 1;
        let places = self.visit(&self.program.functions[function].body, context);
        self.depth -= 1;
        self.reach = caller;
        self.calls.insert(key, places);
        places
    }

    fn steps(
        &mut self,
        steps: &'p [Step],
        mut ty: Type,
        mut places: Places,
        outer: Places,
    ) -> Places {
        for step in steps {
            places = match step {
                Step::Map(each) | Step::Each(each) => self.visit(each, each_of(ty, places, outer)),
                Step::Axis {
                    axis,
                    test,
                    predicates,
                    span,
                } => {
                    let site = self.site.map(|site| site.file.site(*span));
                    if matches!(test, Test::Name { local: Some(local), .. } if &**local == PROBE) {
                        let earlier = self.probed.map_or(places, |(earlier, _)| earlier);
                        self.probed = Some((earlier.and(places), *axis));
                    }
                    let reached = steps::follow(places, *axis, test);
                    let next = *reached.as_ref().unwrap_or(&Places::default());
                    if !places.is_empty() {
                        self.judge(site.clone(), Aspect::Step, reached.err());
                    }
                    if let Some(asked) = predicates.iter().find_map(chosen_table) {
                        self.judge(site, Aspect::Table, self.other_table(asked, next));
                    }
                    self.predicates(predicates, next)
                }
            };
            ty = step.result();
        }
        places
    }

    fn other_table(&self, asked: &str, rows: Places) -> Option<Problem> {
        let own = self
            .reach
            .table
            .filter(|own| *own != asked && is_in_row(rows))?;
        Some(Problem::CannotFail {
            what: format!("this row is one of `{own}`, so this selects no row of `{asked}`"),
            help: USE_ROWS.to_owned(),
        })
    }
}

/// The context while each of some items is it. An atomic value leaves the node as it was.
fn each_of(ty: Type, items: Places, outer: Places) -> Places {
    if ty == Type::Nodes {
        items
    } else {
        items.and(outer)
    }
}

fn is_self_step(predicate: &Expr) -> bool {
    matches!(&predicate.op, Op::Path { start: None, steps }
        if matches!(steps[..], [Step::Axis { axis: Axis::Itself, .. }]))
}

/// Whether the places are in the tree of the row being checked. Those of `rows()` are unknown.
fn is_in_row(places: Places) -> bool {
    !places.is_empty() && places.roots() == Places::roots_of(&[Kind::SiardRow])
}

/// The table that an expression is true or selects something for, if it asks for `@table = "…"`.
fn chosen_table(expression: &Expr) -> Option<&str> {
    match &plain(expression).op {
        Op::Binary(Operator::And, sides) => sides.iter().find_map(chosen_table),
        Op::Binary(Operator::Compare(Comparison::Equal), sides) => match own_steps(&sides[0])?
            .last()?
        {
            Step::Axis {
                axis: Axis::Attribute,
                test: Test::Name {
                    local: Some(local), ..
                },
                ..
            } if &**local == "table" => literal(&sides[1]),
            _ => None,
        },
        _ => own_steps(expression)?.iter().find_map(|step| match step {
            Step::Axis { predicates, .. } => predicates.iter().find_map(chosen_table),
            Step::Map(_) | Step::Each(_) => None,
        }),
    }
}

/// The steps of a path that stays in the tree of the context node.
fn own_steps(expression: &Expr) -> Option<&[Step]> {
    let steps = match &plain(expression).op {
        Op::Path { start: None, steps } => steps,
        Op::Path {
            start: Some(start),
            steps,
        }
        | Op::Memo { start, steps, .. }
            if matches!(start.op, Op::Root) =>
        {
            steps
        }
        _ => return None,
    };
    steps
        .iter()
        .all(|step| matches!(step, Step::Axis { .. }))
        .then_some(steps)
}
