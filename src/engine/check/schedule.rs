//! Runs the rules on all cores, in rounds, so that the files to hash are known before any is read.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use super::{LEFT_OUT_WHEN_QUICK, forecast, rows};
use crate::base::lock::locked;
use crate::base::parallel::{self, ParallelIterator};
use crate::base::platform::Instant;
use crate::engine::eval::{Environment, Evaluator, RuleRun, Runner, Shared};
use crate::language::compile::BuiltinId;
use crate::language::compile::{Profile, Rule};
use crate::read::documents::Kind;

/// One run for each rule, in the profile's order.
pub(super) fn run_rules(profile: &Profile, environment: Environment<'_>) -> Vec<RuleRun> {
    let mut runs: Vec<RuleRun> = profile.rules.iter().map(RuleRun::new).collect();
    for (run, reason) in runs
        .iter_mut()
        .zip(environment.options.selection.reasons(profile))
    {
        run.is_left_out = reason.is_some();
        run.not_checked = reason.map(str::to_owned);
    }
    let is_enabled =
        |rule: &usize| profile.rules[*rule].disabled_because.is_none() && !runs[*rule].is_left_out;
    let enabled: Vec<usize> = (0..runs.len()).filter(is_enabled).collect();
    environment.adopt_type_bounds(&profile.program);
    let monitor = &environment.options.monitor;
    monitor.time("parsing", || read_documents(profile, &enabled, environment));
    let deferring = Environment {
        defers_checksums: true,
        ..environment
    };
    let shared = Arc::new(Shared::default());
    let runs = Mutex::new(runs);
    let round = |rules, environment| Round {
        profile,
        waiting: Mutex::new(rules),
        environment,
        shared: &shared,
        runs: &runs,
    };
    let in_turn = |turn: Turn| {
        enabled
            .iter()
            .copied()
            .filter(|rule| Turn::of(&profile.rules[*rule]) == turn)
            .collect()
    };
    let free = round(in_turn(Turn::Any), environment);
    // The stages below leave cores idle now and then, so half of the threads start with the rules
    // that wait for none.
    let on_rows = parallel::scope(|scope| {
        (0..parallel::thread_count() / 2)
            .for_each(|_| scope.spawn(|_| free.work(VecDeque::pop_front)));
        round(in_turn(Turn::BeforeTables), deferring).finish();
        monitor.foresee(forecast::bytes(profile, &enabled, environment));
        let on_rows = monitor.time("tables", || {
            rows::scan_tables(profile, &enabled, environment)
        });
        round(in_turn(Turn::AfterTables), deferring).finish();
        monitor.time("hashing", || read_what_is_requested(environment));
        round(
            enabled
                .iter()
                .copied()
                .filter(|rule| {
                    locked(&runs)[*rule].is_deferred
                        || Turn::of(&profile.rules[*rule]) == Turn::AfterHashing
                })
                .collect(),
            environment,
        )
        .finish();
        free.finish();
        on_rows
    });
    let mut runs = std::mem::take(&mut *locked(&runs));
    on_rows
        .into_iter()
        .for_each(|(rule, run)| runs[rule].absorb(run, environment.options.max_findings));
    runs
}

/// Checksums come first, since an entry that is read for one is verified by that.
fn read_what_is_requested(environment: Environment<'_>) {
    let documents = environment.documents;
    let monitor = &environment.options.monitor;
    documents.package.fulfil_digests(monitor);
    let opened = documents
        .siard_files
        .iter()
        .filter_map(|siard| siard.zip_if_open());
    for zip in documents.package.zip().into_iter().chain(opened) {
        zip.fulfil_verification(monitor);
    }
}

/// When a rule first runs.
#[derive(PartialEq)]
enum Turn {
    /// The pass over the tables reads the LOBs, and that read serves the checksums that are asked
    /// for by then.
    BeforeTables,
    AfterTables,
    /// The first bytes of files come with their checksums, and need not be asked for.
    AfterHashing,
    Any,
}

impl Turn {
    fn of(rule: &Rule) -> Self {
        let calls =
            |wanted: [BuiltinId; 2]| wanted.iter().any(|id| rule.uses.builtins.contains(id));
        if rule.uses.kinds.iter().any(Kind::is_table_data) {
            Self::AfterTables
        } else if calls([BuiltinId::Checksum, BuiltinId::DamagedEntries]) {
            Self::BeforeTables
        } else if calls([BuiltinId::SniffType, BuiltinId::SniffNamespace]) {
            Self::AfterHashing
        } else {
            Self::Any
        }
    }
}

/// Some rules, which any number of threads take one by one.
struct Round<'r, 'a> {
    profile: &'a Profile,
    waiting: Mutex<VecDeque<usize>>,
    environment: Environment<'a>,
    shared: &'r Arc<Shared<'a>>,
    runs: &'r Mutex<Vec<RuleRun>>,
}

impl Round<'_, '_> {
    /// A thread keeps one evaluator for the sake of its caches.
    fn work(&self, take: fn(&mut VecDeque<usize>) -> Option<usize>) {
        let mut evaluator =
            Evaluator::new(&self.profile.program, self.environment).sharing(self.shared);
        for rule in std::iter::from_fn(|| take(&mut locked(&self.waiting))) {
            let run = run_rule(&mut evaluator, self.profile, &self.profile.rules[rule]);
            let earlier = &mut locked(self.runs)[rule];
            let deferred = std::mem::replace(earlier, run);
            earlier.time += deferred.time;
            earlier.steps += deferred.steps;
        }
    }

    /// Neighbouring rules need the same values, so threads work from both ends.
    fn finish(&self) {
        let threads = parallel::thread_count().min(locked(&self.waiting).len());
        let work = |thread: usize| self.work([VecDeque::pop_back, VecDeque::pop_front][thread % 2]);
        self.environment
            .options
            .monitor
            .time("rules", || parallel::spread(0..threads).for_each(work));
    }
}

/// Reads the METS files and the SIARD metadata, and compiles their schemas. It leaves the other
/// cores to the profile.
pub(super) fn prepare_schemas(environment: Environment<'_>) {
    let documents = environment.documents;
    let options = environment.options;
    // All rules wait for the documents, and few for the schemas.
    let loaded = [
        Kind::PackageMets,
        Kind::SiardMetadata,
        Kind::RepresentationMets,
    ]
    .map(|kind| documents.all(&kind));
    for document in loaded.into_iter().flatten().flatten() {
        options.monitor.time("schemas", || {
            documents.schemas_of(document, &options.schemas, &[])
        });
    }
}

/// Reads side by side what the rules would otherwise wait for one by one.
fn read_documents(profile: &Profile, rules: &[usize], environment: Environment<'_>) {
    let mut kinds: Vec<&Kind> = Vec::new();
    for kind in rules
        .iter()
        .flat_map(|rule| &profile.rules[*rule].uses.kinds)
    {
        if !kinds.contains(&kind) && !kind.is_table_data() {
            kinds.push(kind);
        }
    }
    let documents = environment.documents;
    let files = kinds.into_iter().flat_map(|kind| {
        documents
            .files(kind)
            .into_iter()
            .map(move |file| (kind, file))
    });
    parallel::spread(files.collect::<Vec<_>>()).for_each(|(kind, file)| {
        documents.of_file(kind, file);
    });
}

pub(super) fn run_rule<'a>(
    evaluator: &mut Evaluator<'a>,
    profile: &'a Profile,
    rule: &'a Rule,
) -> RuleRun {
    let start = Instant::now();
    let environment = evaluator.environment;
    let documents_of = |kinds: &'a [Kind]| {
        kinds
            .iter()
            .filter(move |kind| environment.reads(kind))
            .flat_map(move |kind| environment.documents.all(kind))
    };
    let mut run = RuleRun::new(rule);
    if !rule.sections.is_empty() {
        run.not_checked = environment
            .documents
            .package
            .unlisted()
            .map(|problem| problem.cause.to_string());
    }
    for loaded in documents_of(&rule.uses.kinds) {
        match loaded {
            Ok(document) => document
                .lacks()
                .iter()
                .for_each(|part| run.lacks_part(part)),
            Err(unreadable) => run.lacks(unreadable),
        }
    }
    if !rule
        .sections
        .iter()
        .flat_map(|section| &section.kinds)
        .all(|kind| environment.reads(kind))
    {
        run.not_checked
            .get_or_insert_with(|| LEFT_OUT_WHEN_QUICK.to_owned());
    }
    let mut runner = Runner {
        evaluator,
        profile,
        rule,
        run: &mut run,
    };
    for section in &rule.sections {
        for document in documents_of(&section.kinds).flatten() {
            runner.run(&section.statements, document.root());
        }
    }
    evaluator.end_rule();
    run.time = start.elapsed();
    run
}
