//! Runs the rules on the rows of one table, one document after another, and keeps what does not
//! depend on the row.

use self_cell::self_cell;

use crate::base::platform::Instant;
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

/// What was found, by the index of the plan's section.
pub(super) type Runs = Vec<(usize, RuleRun)>;

/// A document stays alive only if a value was first computed on it, so at most one does for each
/// cache slot.
pub(super) struct Worker<'a> {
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

impl<'a> Worker<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self {
            context,
            latest: None,
        }
    }

    pub fn run(&mut self, rows: Document, sections: &[usize]) -> Runs {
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
