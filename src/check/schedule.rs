//! Runs the rules on all cores, in rounds, so that the files to hash are known before any is read.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use rayon::prelude::*;

use super::{LEFT_OUT_WHEN_QUICK, forecast, rows};
use crate::compile::{Profile, Rule};
use crate::documents::Kind;
use crate::eval::{Environment, Evaluator, RuleRun, Runner, Shared};
use crate::lock::locked;
use crate::xml::Document;

/// One run for each rule, in the profile's order.
pub(super) fn run_rules(profile: &Profile, environment: Environment<'_>) -> Vec<RuleRun> {
    let mut runs: Vec<RuleRun> = profile.rules.iter().map(RuleRun::new).collect();
    for (run, reason) in runs.iter_mut().zip(environment.options.selection.reasons(profile)) {
        (run.is_left_out, run.not_checked) = (reason.is_some(), reason.map(str::to_owned));
    }
    let is_enabled = |rule: &usize| profile.rules[*rule].disabled_because.is_none() && !runs[*rule].is_left_out;
    let enabled: Vec<usize> = (0..runs.len()).filter(is_enabled).collect();
    let monitor = &environment.options.monitor;
    monitor.time("parsing", || read_documents(profile, &enabled, environment));
    let shared = Arc::default();
    let deferring = Environment { defers_checksums: true, ..environment };
    // The pass over the tables reads the LOBs, and that read serves the checksums that are asked for by then.
    let needs_tables = |rule: &usize| profile.rules[*rule].uses.kinds.iter().any(Kind::is_table_data);
    let (on_tables, others): (Vec<usize>, Vec<usize>) = enabled.iter().copied().partition(needs_tables);
    monitor.time("rules", || round(profile, &others, deferring, &shared, &mut runs));
    monitor.foresee(forecast::bytes(profile, &enabled, environment));
    let on_rows = monitor.time("tables", || rows::scan_tables(profile, &enabled, environment));
    monitor.time("rules", || round(profile, &on_tables, deferring, &shared, &mut runs));
    monitor.time("hashing", || environment.documents.package.fulfil_digests(monitor));
    let deferred: Vec<usize> = enabled.into_iter().filter(|rule| runs[*rule].is_deferred).collect();
    monitor.time("rules", || round(profile, &deferred, environment, &shared, &mut runs));
    on_rows.into_iter().for_each(|(rule, run)| runs[rule].absorb(run, environment.options.max_findings));
    runs
}

/// Reads the METS files and the SIARD metadata, and compiles their schemas.
pub(super) fn prepare_schemas(environment: Environment<'_>) {
    let (documents, options) = (environment.documents, environment.options);
    let kinds = [Kind::PackageMets, Kind::SiardMetadata, Kind::RepresentationMets];
    for_each_document(kinds.iter(), environment, |document| {
        options.monitor.time("schemas", || documents.schemas_of(document, &options.schemas));
    });
}

/// Reads side by side what the rules would otherwise wait for one by one.
fn read_documents(profile: &Profile, rules: &[usize], environment: Environment<'_>) {
    let mut kinds: Vec<&Kind> = Vec::new();
    for kind in rules.iter().flat_map(|rule| &profile.rules[*rule].uses.kinds) {
        if !kinds.contains(&kind) && !kind.is_table_data() {
            kinds.push(kind);
        }
    }
    for_each_document(kinds.into_iter(), environment, |_| {});
}

fn for_each_document<'k>(
    kinds: impl Iterator<Item = &'k Kind>,
    environment: Environment<'_>,
    visit: impl Fn(&Document) + Sync,
) {
    let documents = environment.documents;
    let files = kinds.flat_map(|kind| documents.files(kind).into_iter().map(move |file| (kind, file)));
    files.collect::<Vec<_>>().into_par_iter().for_each(|(kind, file)| {
        if let Some(Ok(document)) = documents.of_file(kind, file) {
            visit(document);
        }
    });
}

/// Each thread keeps one evaluator for the sake of its caches. Neighbouring rules need the same values, so half of the
/// threads start at the other end.
fn round<'a>(
    profile: &'a Profile,
    rules: &[usize],
    environment: Environment<'a>,
    shared: &Arc<Shared<'a>>,
    runs: &mut [RuleRun],
) {
    let waiting = Mutex::new(rules.iter());
    let work = |thread: usize| {
        let mut evaluator = Evaluator::new(&profile.program, environment).sharing(shared);
        let take = if thread.is_multiple_of(2) { Iterator::next } else { DoubleEndedIterator::next_back };
        let taken = std::iter::from_fn(|| take(&mut *locked(&waiting)));
        taken.map(|rule| (*rule, run_rule(&mut evaluator, profile, &profile.rules[*rule]))).collect::<Vec<_>>()
    };
    let threads = rayon::current_num_threads().min(rules.len());
    for (rule, mut run) in (0..threads).into_par_iter().flat_map_iter(work).collect::<Vec<_>>() {
        run.time += runs[rule].time;
        runs[rule] = run;
    }
}

pub(super) fn run_rule<'a>(evaluator: &mut Evaluator<'a>, profile: &'a Profile, rule: &'a Rule) -> RuleRun {
    let (start, environment) = (Instant::now(), evaluator.environment);
    let documents_of = |kinds: &'a [Kind]| {
        kinds.iter().filter(move |kind| environment.reads(kind)).flat_map(move |kind| environment.documents.all(kind))
    };
    let mut run = RuleRun::new(rule);
    if !rule.sections.is_empty() {
        run.not_checked = environment.documents.package.unlisted().map(|problem| problem.message.clone());
    }
    documents_of(&rule.uses.kinds).filter_map(Result::err).for_each(|unreadable| run.lacks(unreadable));
    if !rule.sections.iter().flat_map(|section| &section.kinds).all(|kind| environment.reads(kind)) {
        run.not_checked.get_or_insert_with(|| LEFT_OUT_WHEN_QUICK.to_owned());
    }
    let mut runner = Runner { evaluator, profile, rule, run: &mut run };
    for section in &rule.sections {
        for document in documents_of(&section.kinds).flatten() {
            runner.run(&section.statements, document.root());
        }
    }
    run.time = start.elapsed();
    run
}
