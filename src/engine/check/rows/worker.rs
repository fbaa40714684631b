//! Runs the rules on the rows of one table, one document after another, and keeps what does not
//! depend on the row.
//!
//! An evaluator's values borrow from the document that they were found in and stay on one thread.
//! So they are kept by a thread of their own, which the observer waits for, unless there is only
//! one thread.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread::{self, Scope};

use self_cell::self_cell;
use send_wrapper::SendWrapper;

use crate::base::platform::{HAS_THREADS, Instant};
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

pub(super) enum Worker<'a> {
    /// Its thread ends when it is dropped.
    Apart {
        tasks: SyncSender<Task>,
        results: Receiver<Runs>,
    },
    InPlace(SendWrapper<Memory<'a>>),
}

impl<'a> Worker<'a> {
    pub fn start(scope: &'a Scope<'a, '_>, context: Context<'a>) -> io::Result<Self> {
        if !HAS_THREADS {
            return Ok(Self::InPlace(SendWrapper::new(Memory::new(context))));
        }
        let (tasks, given) = sync_channel::<Task>(0);
        let (found, results) = channel();
        thread::Builder::new().spawn_scoped(scope, move || {
            let mut memory = Memory::new(context);
            let mut tasks = given.iter();
            tasks.try_for_each(|(rows, sections)| found.send(memory.run(rows, &sections)))
        })?;
        Ok(Self::Apart { tasks, results })
    }

    /// Its thread works on one document while the next is made.
    pub fn run(
        &mut self,
        documents: impl Iterator<Item = Document>,
        sections: &[usize],
    ) -> io::Result<Runs> {
        let (tasks, results) = match self {
            Self::Apart { tasks, results } => (tasks, results),
            Self::InPlace(memory) => {
                return Ok(documents
                    .flat_map(|rows| memory.run(rows, sections))
                    .collect());
            }
        };
        let ended = || io::Error::other("a thread for rules on rows has ended");
        let mut count = 0;
        for rows in documents {
            tasks.send((rows, sections.to_vec())).map_err(|_| ended())?;
            count += 1;
        }
        let mut runs = Runs::new();
        for _ in 0..count {
            runs.extend(results.recv().map_err(|_| ended())?);
        }
        Ok(runs)
    }
}

/// A document stays alive only if a value was first computed on it, so at most one does for each
/// cache slot.
pub(super) struct Memory<'a> {
    context: Context<'a>,
    latest: Option<Box<KeptValues<'a>>>,
}

/// What kept values borrow from.
struct Origins<'a> {
    context: Context<'a>,
    rows: Document,
    earlier: Option<Box<KeptValues<'a>>>,
}

self_cell!(
    struct KeptValues<'a> {
        owner: Origins<'a>,
        #[covariant]
        dependent: LastingValues,
    }
);

impl<'a> Memory<'a> {
    fn new(context: Context<'a>) -> Self {
        Self {
            context,
            latest: None,
        }
    }

    fn run(&mut self, rows: Document, sections: &[usize]) -> Runs {
        let earlier = self.latest.take();
        let known = earlier
            .as_ref()
            .map_or(0, |kept| kept.borrow_dependent().len());
        let origins = Origins {
            context: self.context,
            rows,
            earlier,
        };
        let mut runs = Runs::new();
        let kept = KeptValues::new(origins, |origins| origins.evaluate(sections, &mut runs));
        self.latest = if kept.borrow_dependent().len() > known {
            Some(Box::new(kept))
        } else {
            kept.into_owner().earlier
        };
        runs
    }
}

impl Origins<'_> {
    fn evaluate(&self, sections: &[usize], runs: &mut Runs) -> LastingValues<'_> {
        let context = self.context;
        let mut evaluator = context.evaluator();
        if let Some(earlier) = &self.earlier {
            evaluator.recall(earlier.borrow_dependent());
        }
        for &section in sections {
            let statements = &context.plan.sections[section].statements;
            let run = context.run(&mut evaluator, section, statements, &self.rows);
            runs.push((section, run));
        }
        evaluator.into_memory()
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
