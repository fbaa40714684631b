//! Runs the rules on the rows of one table, one document after another, and keeps what does not
//! depend on the row.
//!
//! An evaluator's values borrow from the document that they were found in and stay on one thread.
//! So they are kept by a thread of their own, which the observer waits for.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope};
use std::time::Instant;

use crate::base::stack::on_enough_stack;
use crate::engine::eval::{Environment, Evaluator, LastingValues, RuleRun, Runner};
use crate::language::compile::ir::Statement;
use crate::language::compile::{Profile, RowPlan};
use crate::read::xml::Document;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub profile: &'a Profile,
    pub plan: &'a RowPlan,
    pub environment: Environment<'a>,
}

/// Rows, and the indexes of the plan's sections to run on them.
type Task = (Document, Vec<usize>);

/// For each of those sections, what it found.
pub(super) type Runs = Vec<(usize, RuleRun)>;

/// Its thread ends when it is dropped.
pub(super) struct Worker {
    tasks: Sender<Task>,
    results: Receiver<Runs>,
}

impl Worker {
    pub fn start<'a>(scope: &'a Scope<'a, '_>, context: Context<'a>) -> io::Result<Self> {
        let (tasks, given) = channel();
        let (found, results) = channel();
        thread::Builder::new().spawn_scoped(scope, move || {
            serve(context, &given, &found, &LastingValues::default())
        })?;
        Ok(Self { tasks, results })
    }

    pub fn run(&self, rows: Document, sections: Vec<usize>) -> io::Result<Runs> {
        let ended = || io::Error::other("a thread for rules on rows has ended");
        self.tasks.send((rows, sections)).map_err(|_| ended())?;
        self.results.recv().map_err(|_| ended())
    }
}

/// A document stays alive only if a value was first computed on it, so at most one does for each
/// cache slot.
fn serve(
    context: Context<'_>,
    tasks: &Receiver<Task>,
    results: &Sender<Runs>,
    memory: &LastingValues<'_>,
) {
    while let Ok((rows, sections)) = tasks.recv() {
        let mut evaluator = context.evaluator();
        evaluator.recall(memory);
        let run = |section: usize| {
            (
                section,
                context.run(
                    &mut evaluator,
                    section,
                    &context.plan.sections[section].statements,
                    &rows,
                ),
            )
        };
        if results
            .send(sections.into_iter().map(run).collect())
            .is_err()
        {
            return;
        }
        let learned = evaluator.into_memory();
        if learned.len() > memory.len() {
            return on_enough_stack(|| serve(context, tasks, results, &learned));
        }
    }
}

impl<'a> Context<'a> {
    pub fn evaluator(self) -> Evaluator<'a> {
        Evaluator::new(&self.plan.program, self.environment)
    }

    /// Stops at the row on which the rule cannot be evaluated, which may have taken all the work
    /// that it is allowed.
    pub fn run(
        self,
        evaluator: &mut Evaluator<'a>,
        section: usize,
        statements: &'a [Statement],
        rows: &'a Document,
    ) -> RuleRun {
        let start = Instant::now();
        let rule = &self.profile.rules[self.plan.sections[section].rule];
        let mut run = RuleRun::new(rule);
        let mut runner = Runner {
            evaluator,
            profile: self.profile,
            rule,
            run: &mut run,
        };
        for row in rows.roots() {
            if runner.run.fault().is_none() {
                runner.run(statements, row);
            }
        }
        run.time = start.elapsed();
        run
    }
}
