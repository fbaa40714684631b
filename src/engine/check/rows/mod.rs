//! Runs the rules on `siard-row`, as an observer of the pass over the tables.

mod worker;

use std::collections::BTreeMap;
use std::sync::Mutex;

use self::worker::{Context, Runs, Worker};
use crate::base::cause::{Cause, Unreadable};
use crate::base::lock::locked;
use crate::base::parallel::{self, ParallelIterator};
use crate::engine::eval::{Environment, RuleRun};
use crate::language::compile::{Profile, RowPlan};
use crate::read::documents::Kind;
use crate::read::siard::SiardFile;
use crate::read::siard::lobs::Lobs;
use crate::read::siard::model::Table;
use crate::read::siard::rows::RowTrees;
use crate::read::siard::scan::{self, Observer, OfTable, Outcome, Rows, Watcher};

/// Makes each SIARD file's `siard-data` if a rule reads it, and gives what rules on rows found, by
/// rule.
pub(super) fn scan_tables(
    profile: &Profile,
    rules: &[usize],
    environment: Environment<'_>,
) -> Vec<(usize, RuleRun)> {
    if environment.options.is_quick {
        return Vec::new();
    }
    let reads = |rule: &usize, kind| profile.rules[*rule].uses.kinds.contains(&kind);
    let makes_data = rules.iter().any(|rule| reads(rule, Kind::SiardData));
    let on_rows = rules.iter().filter(|rule| reads(rule, Kind::SiardRow));
    // A rule that reads the result of the pass cannot run during it.
    let (after, during): (Vec<usize>, Vec<usize>) =
        on_rows.partition(|rule| reads(rule, Kind::SiardData));
    let mut found = Vec::new();
    for (rules, joins_pass) in [(during, makes_data), (after, false)] {
        if rules.is_empty() && !joins_pass {
            continue;
        }
        let plan = RowPlan::new(profile, &rules);
        for siard in environment.documents.siard_files {
            let runs = check_file(
                Context {
                    profile,
                    plan: &plan,
                    environment,
                },
                siard,
                joins_pass,
            );
            found.extend(
                runs.into_iter()
                    .map(|(section, run)| (plan.sections[section].rule, run)),
            );
        }
    }
    found
}

fn check_file<'a>(context: Context<'a>, siard: &'a SiardFile<'a>, joins_pass: bool) -> Runs {
    let database = match siard.database() {
        Ok(database) => database,
        Err(unreadable) => return lacking(context, 0..context.plan.sections.len(), unreadable),
    };
    let lobs = Lobs::new(
        siard,
        database,
        context.environment.options.lob_root.as_deref(),
    );
    let mut observer = RowRules::new(context, &lobs);
    if joins_pass {
        let options = &context.environment.documents.scan_options;
        if let Err(unreadable) = siard.data(options, &mut [&mut observer]) {
            return lacking(context, 0..context.plan.sections.len(), unreadable);
        }
    }
    let shortfalls = observer
        .shortfalls_in_pass
        .take()
        .unwrap_or_else(|| observer.read_alone());
    observer.into_runs(&shortfalls)
}

/// Why rules have not seen all of a table.
enum Shortfall {
    /// It was not read to its end.
    Damage(Cause),
    /// Its rows were read without a part of its DOCTYPE.
    Gap(Cause),
}

impl Shortfall {
    fn of(outcome: &Outcome) -> Option<Self> {
        match &outcome.damage {
            Some(damage) => Some(Self::Damage(damage.cause.clone())),
            None => outcome.gap().cloned().map(Self::Gap),
        }
    }
}

/// There is one for each table.
type Shortfalls = Vec<Option<Shortfall>>;

fn lacking(
    context: Context<'_>,
    sections: impl Iterator<Item = usize>,
    unreadable: &Unreadable,
) -> Runs {
    let run = |section: usize| {
        let mut run = RuleRun::new(&context.profile.rules[context.plan.sections[section].rule]);
        run.lacks(unreadable);
        (section, run)
    };
    sections.map(run).collect()
}

struct RowRules<'a> {
    context: Context<'a>,
    lobs: &'a Lobs<'a>,
    tables: Vec<Mutex<Progress>>,
    /// Nothing unless this has seen the pass. Detecting the profile may have made it already.
    shortfalls_in_pass: Option<Shortfalls>,
}

/// What has been found in one table. Rows are added in their order, whichever thread is first.
#[derive(Default)]
struct Progress {
    /// The sections that have to see the next rows.
    running: Vec<usize>,
    runs: BTreeMap<usize, RuleRun>,
    rows_added: u64,
    /// By the number of rows before them: how many rows they are, and what was found.
    early: BTreeMap<u64, (u64, Runs)>,
}

impl<'a> RowRules<'a> {
    fn new(context: Context<'a>, lobs: &'a Lobs<'a>) -> Self {
        let start = |table| Mutex::new(Progress::new(context, RowTrees::new(lobs, table)));
        let tables = lobs.database.tables.iter().map(start).collect();
        Self {
            context,
            lobs,
            tables,
            shortfalls_in_pass: None,
        }
    }

    /// Reads the tables that a rule looks at, and nothing else.
    fn read_alone(&self) -> Shortfalls {
        let Lobs {
            siard, database, ..
        } = self.lobs;
        let read = |table: &Table| {
            let is_wanted = !locked(&self.tables[table.index]).running.is_empty();
            let outcome =
                is_wanted.then(|| scan::outcome_of_table(siard, database, table, self.watcher()));
            Shortfall::of(&outcome?)
        };
        parallel::spread(&database.tables).map(read).collect()
    }

    fn evaluate(&self, rows: Rows<'_>, sections: &[usize], worker: &mut Worker<'a>) -> Runs {
        let table = rows.table;
        let Context { profile, plan, .. } = self.context;
        let reads_formats = |section: &usize| {
            profile.rules[plan.sections[*section].rule]
                .uses
                .reads_formats
        };
        let on_formats: Vec<usize> = sections.iter().copied().filter(reads_formats).collect();
        let mut row_trees = RowTrees::new(self.lobs, table).with_formats(!on_formats.is_empty());
        let mut rows = rows.iter();
        let mut runs = Runs::new();
        while let Some(trees) = row_trees.next(&mut rows) {
            runs.extend(worker.run(trees, sections));
        }
        if let Some(cause) = row_trees.left_out {
            runs.extend(self.unseen(table, sections, cause));
        }
        if let Some(cause) = row_trees.unknown_format {
            runs.extend(self.unseen(table, &on_formats, cause));
        }
        runs
    }

    fn into_runs(self, shortfalls: &Shortfalls) -> Runs {
        let mut runs = Runs::new();
        for (table, progress) in self.lobs.database.tables.iter().zip(&self.tables) {
            let Progress {
                running,
                runs: found,
                ..
            } = std::mem::take(&mut *locked(progress));
            runs.extend(found);
            match &shortfalls[table.index] {
                Some(Shortfall::Damage(cause)) => {
                    runs.extend(self.unseen(table, &running, cause.clone()))
                }
                Some(Shortfall::Gap(cause)) => {
                    runs.extend(self.seen_in_part(table, &running, cause))
                }
                None => {}
            }
        }
        runs
    }

    fn seen_in_part(&self, table: &Table, sections: &[usize], cause: &Cause) -> Runs {
        let part = Unreadable::new(
            self.lobs.siard.location().join(&table.xml_path),
            cause.clone(),
        );
        let run = |section: &usize| {
            let rule = self.context.plan.sections[*section].rule;
            let mut run = RuleRun::new(&self.context.profile.rules[rule]);
            run.lacks_part(&part);
            (*section, run)
        };
        sections.iter().map(run).collect()
    }

    fn unseen(&self, table: &Table, sections: &[usize], cause: Cause) -> Runs {
        let siard = self.lobs.siard;
        siard.package().failures().note(&cause);
        let unreadable = Unreadable::new(siard.location().join(&table.xml_path), cause);
        lacking(self.context, sections.iter().copied(), &unreadable)
    }

    fn observe(&self, rows: Rows<'_>, worker: &mut Worker<'a>) {
        let progress = &self.tables[rows.table.index];
        let running = locked(progress).running.clone();
        let Some(first) = rows.iter().next().filter(|_| !running.is_empty()) else {
            return;
        };
        let runs = self.evaluate(rows, &running, worker);
        let mut progress = locked(progress);
        progress
            .early
            .insert(first.place().row - 1, (rows.iter().len() as u64, runs));
        progress.catch_up(self.context.environment.options.max_findings);
    }
}

impl Observer for RowRules<'_> {
    fn watcher(&self) -> Watcher<'_> {
        let mut current = OfTable::new();
        Box::new(move |rows| {
            let worker = current.get_or_make(rows.table, || Worker::new(self.context));
            self.observe(rows, worker);
        })
    }

    fn finish(&mut self, outcomes: &[Outcome]) {
        self.shortfalls_in_pass = Some(outcomes.iter().map(Shortfall::of).collect());
    }
}

impl Progress {
    /// A section whose gate is shut does the same on every row, so one run on a blank row stands
    /// for all.
    fn new(context: Context<'_>, trees: RowTrees<'_>) -> Self {
        let mut progress = Self::default();
        if context.plan.sections.is_empty() {
            return progress;
        }
        let blank = trees.blank();
        let mut evaluator = context.evaluator();
        for (index, section) in context.plan.sections.iter().enumerate() {
            let gate = context.run(&mut evaluator, index, &section.gate, &blank);
            if gate.manual.is_empty() && gate.not_checked.is_none() && gate.fault().is_none() {
                progress.runs.insert(
                    index,
                    context.run(&mut evaluator, index, &section.statements, &blank),
                );
            } else {
                progress.running.push(index);
            }
        }
        progress
    }

    fn catch_up(&mut self, max_findings: usize) {
        while let Some((count, runs)) = self.early.remove(&self.rows_added) {
            self.rows_added += count;
            for (section, run) in runs {
                let Ok(position) = self.running.binary_search(&section) else {
                    continue;
                };
                let total = self.runs.entry(section).or_default();
                if let Some(fault) = run.fault() {
                    total.not_checked.get_or_insert_with(|| fault.to_owned());
                    self.running.remove(position);
                }
                total.absorb(run, max_findings);
            }
        }
    }
}
