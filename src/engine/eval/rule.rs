//! Runs one rule's statements on a document.

use super::context::{Focus, Halt};
use super::evaluator::Evaluator;
use super::run::{Place, RuleRun};
use super::value::Value;
use crate::base::stack::on_enough_stack;
use crate::engine::waivers::Spot;
use crate::language::compile::BuiltinId;
use crate::language::compile::ir::{Check, Expr, Op, Statement};
use crate::language::compile::{Profile, Rule};
use crate::read::xml::Node;

/// Whether the rest of a block runs.
enum Flow {
    Next,
    Skip,
}

/// The rule went past a limit.
struct Stopped;

pub(crate) struct Runner<'r, 'a> {
    pub evaluator: &'r mut Evaluator<'a>,
    pub profile: &'a Profile,
    pub rule: &'a Rule,
    pub run: &'r mut RuleRun,
}

impl<'a> Runner<'_, 'a> {
    pub fn run(&mut self, statements: &'a [Statement], root: Node<'a>) {
        self.evaluator.enter(root);
        // A rule that is stopped has said so in a finding.
        let _ = on_enough_stack(|| self.block(statements, &Focus::on(root)));
        self.run.steps += self.evaluator.work.spent();
    }

    fn block(&mut self, statements: &'a [Statement], focus: &Focus<'a>) -> Result<(), Stopped> {
        let outer = self.evaluator.locals.len();
        let mut outcome = Ok(Flow::Next);
        for statement in statements {
            outcome = self.statement(statement, focus);
            if !matches!(outcome, Ok(Flow::Next)) {
                break;
            }
        }
        self.evaluator.locals.truncate(outer);
        outcome.map(drop)
    }

    fn statement(&mut self, statement: &'a Statement, focus: &Focus<'a>) -> Result<Flow, Stopped> {
        let goes_on = match statement {
            Statement::For {
                is_named,
                items,
                body,
            } => {
                if let Some(items) = self.value(items, focus)? {
                    self.each(&items, *is_named, body, focus)?;
                }
                true
            }
            Statement::When { condition, body } => {
                let holds = self.evaluator.holds(condition, focus);
                let holds = self.unless_halted(holds, focus)? == Some(true);
                match body {
                    Some(body) if holds => self.block(body, focus).map(|()| true)?,
                    Some(_) => true,
                    None => holds,
                }
            }
            Statement::Let(value) => self
                .value(value, focus)?
                .map(|value| self.evaluator.locals.push(value))
                .is_some(),
            Statement::Manual(text) => {
                if !self.run.manual.contains(text) {
                    self.run.manual.push(text.clone());
                }
                true
            }
            Statement::Check(check) => {
                let held = self.check(check, focus);
                self.unless_halted(held, focus)? == Some(true) || !check.is_required
            }
        };
        Ok(if goes_on { Flow::Next } else { Flow::Skip })
    }

    fn each(
        &mut self,
        items: &Value<'a>,
        is_named: bool,
        body: &'a [Statement],
        outer: &Focus<'a>,
    ) -> Result<(), Stopped> {
        if items.count() == 0 {
            self.pass_prohibitions(body);
        }
        self.unless_halted(self.evaluator.spend(items.count()), outer)?;
        let current = self.evaluator.current;
        let locals = self.evaluator.locals.len();
        let outcome = (0..items.count()).try_for_each(|index| {
            let mut focus = outer.on_item(items, index);
            if is_named {
                self.evaluator.locals.truncate(locals);
                self.evaluator.locals.push(focus.item().into());
                focus.atomic = focus.atomic.and_then(|_| outer.atomic.clone());
            }
            self.evaluator.current = focus.node;
            self.block(body, &focus)
        });
        self.evaluator.current = current;
        self.evaluator.locals.truncate(locals);
        outcome
    }

    /// `assert false()` in a loop says that the loop must select nothing, so it holds when that is
    /// so.
    fn pass_prohibitions(&mut self, body: &[Statement]) {
        for statement in body {
            if let Statement::Check(check) = statement
                && is_literal_false(&check.test)
            {
                self.run.tallies[check.number].passed += 1;
            }
        }
    }

    fn value(
        &mut self,
        expression: &'a Expr,
        focus: &Focus<'a>,
    ) -> Result<Option<Value<'a>>, Stopped> {
        let value = self.evaluator.evaluate(expression, focus);
        self.unless_halted(value, focus)
    }

    #[inline]
    fn unless_halted<T>(
        &mut self,
        result: Result<T, Halt>,
        focus: &Focus<'a>,
    ) -> Result<Option<T>, Stopped> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(halt) => self.record(halt, focus).map(|()| None),
        }
    }

    /// Records why there is no result, so that the rule cannot pass.
    #[inline(never)]
    fn record(&mut self, halt: Halt, focus: &Focus<'a>) -> Result<(), Stopped> {
        match halt {
            Halt::Deferred => self.run.is_deferred = true,
            Halt::Unreadable(unreadable) => {
                let package = self.evaluator.environment.documents.package;
                package.failures().note(&unreadable.cause);
                self.run.lacks(&unreadable);
            }
            Halt::NotChecked(gap) => self.run.leave_unchecked(&gap),
            Halt::Fault(cause) => {
                self.run
                    .add_fault(self.profile, self.rule, &cause.to_string(), focus.node)
            }
            Halt::Limit(gap) => {
                self.run
                    .add_fault(self.profile, self.rule, &gap.to_string(), focus.node);
                return Err(Stopped);
            }
        }
        Ok(())
    }

    #[inline]
    fn check(&mut self, check: &'a Check, focus: &Focus<'a>) -> Result<bool, Halt> {
        let mut count = 1;
        let mut surplus = None;
        let holds = match check.cardinality {
            None => self.evaluator.holds(&check.test, focus)?,
            Some(allowed) => {
                let value = self.evaluator.evaluate(&check.test, focus)?;
                count = value.count();
                surplus = allowed
                    .max
                    .and_then(|most| value.nodes()?.get(most).copied());
                allowed.allows(count)
            }
        };
        let tally = &mut self.run.tallies[check.number];
        if holds {
            tally.passed += 1;
        } else {
            tally.failed += 1;
            let node = self.place(check, focus).or(surplus).unwrap_or(focus.node);
            self.insist_on_listing(node)?;
            self.report(check, count, node, focus)?;
        }
        Ok(holds)
    }

    /// What a folder seems to lack may be in the part of the package that could not be listed.
    fn insist_on_listing(&self, node: Node<'a>) -> Result<(), Halt> {
        let environment = self.evaluator.environment;
        let is_folder = node.parent().is_none() || node.local_name() == "folder";
        if is_folder && std::ptr::eq(node.document(), environment.documents.package.tree()) {
            environment.unless_unlisted()?;
        }
        Ok(())
    }

    #[cold]
    fn place(&mut self, check: &'a Check, focus: &Focus<'a>) -> Option<Node<'a>> {
        check.places.iter().find_map(|place| {
            self.evaluator
                .evaluate(place, focus)
                .ok()?
                .nodes()?
                .first()
                .copied()
        })
    }

    #[cold]
    fn report(
        &mut self,
        check: &'a Check,
        count: usize,
        node: Node<'a>,
        focus: &Focus<'a>,
    ) -> Result<(), Halt> {
        let fact = Some(focus.node).filter(|node| node.document().source().is_none());
        let omitted = fact
            .and_then(|fact| fact.attribute("omitted")?.parse().ok())
            .unwrap_or(0);
        let environment = self.evaluator.environment;
        let group = listing_group(node);
        let waiver = environment.waiver(self.rule, || spot(node, omitted));
        let is_listed = if let Some(waiver) = waiver {
            self.run.use_waiver(waiver, 1 + omitted);
            self.run.counts.waived += omitted;
            self.run
                .admit_waived(group, check.severity, environment.options.max_findings)
        } else {
            self.run.counts.add(check.severity, omitted);
            self.run
                .admit(group, check.severity, environment.options.max_findings)
        };
        if self.rule.checks[check.number].tells_damage
            || states_damage(node)
            || states_damage(focus.node)
        {
            self.run
                .damage_told
                .insert(node.location().outer_path().to_owned());
        }
        if is_listed {
            let message = self.evaluator.message(check, count, focus)?;
            let place = Place {
                waived: waiver.map(|waiver| waiver.reason.clone()),
                node: Some(node.id()),
                ..Place::of(node)
            };
            self.run
                .list(self.profile, self.rule, check.severity, message, place);
        }
        Ok(())
    }
}

/// Whether the node is, or belongs to, the fact that something cannot be read.
fn states_damage(node: Node<'_>) -> bool {
    let is_problem = |node: Node<'_>| node.local_name() == "problem";
    node.document().source().is_none() && node.ancestors_or_self().any(is_problem)
}

/// A waiver must also reach the findings that the node stands for. They are on other lines, or else
/// in other files.
fn spot(node: Node<'_>, omitted: u64) -> Option<Spot> {
    match node.line_and_column() {
        (line, column) if omitted == 0 => Some(Spot {
            file: node.location(),
            line,
            column,
        }),
        (line, _) => line.map(|_| Spot {
            file: node.location(),
            line: None,
            column: None,
        }),
    }
}

/// The file whose limit on listed findings applies. A tree of files counts as one, or it would have
/// no limit.
fn listing_group(node: Node<'_>) -> String {
    let document = node.document();
    let is_file_tree = || {
        document
            .root_element()
            .is_some_and(|root| root.local_name() == "folder")
    };
    if document.source().is_some() || is_file_tree() {
        document.path().to_owned()
    } else {
        node.location().to_string()
    }
}

fn is_literal_false(test: &Expr) -> bool {
    match &test.op {
        Op::Builtin { function, .. } => function.id == BuiltinId::False,
        Op::Cached { value, .. } => is_literal_false(value),
        _ => false,
    }
}
