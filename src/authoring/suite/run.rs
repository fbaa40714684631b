//! Runs the planned tests on all cores, and gathers what they found.

use crate::engine::check::open_for;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::Options;
use super::coverage::{Coverage, Observations};
use super::discover::Discovery;
use super::error::TestError;
use super::example::mismatches;
use super::expect::{Mismatch, judge};
use super::model::Case;
use super::patch::{Files, PatchError};
use super::plan::{Plan, Suite, Test, TestKind};
use super::results::{Results, Status, TestResult};
use super::update::{self, Revision};
use crate::base::parallel::{self, ParallelIterator};
use crate::base::whole_file::replace_text;
use crate::base::wording::error_text;
use crate::base::yaml::YamlFault;
use crate::engine::check::{CheckOptions, check_example, check_package};
use crate::language::compile::{Example, Profile, Rule};
use crate::read::package::Package;

/// The name of a package that consists of `files`.
const UNNAMED_PACKAGE: &str = "package";

/// Runs the tests in built-in profiles, files and folders. What is broken is reported, and the rest
/// still runs.
pub(crate) fn run(targets: &[PathBuf], options: &Options) -> Results {
    let mut discovery = Discovery::default();
    let mut errors: Vec<TestError> = Vec::new();
    for target in targets {
        errors.extend(discovery.add(target).err());
    }
    let plan = Plan::new(&discovery, options, &mut errors);
    let mut tests: Vec<Test<'_>> = Vec::new();
    for test in plan.tests() {
        match test {
            Ok(test) => tests.push(test),
            Err(error) => errors.push(error),
        }
    }
    if let Some(part) = &options.filter {
        tests.retain(|test| test.name.contains(part));
    }
    // The coverage of a profile without tests is a list of those to write.
    let lists_gaps = options.measures_coverage && !plan.subjects().is_empty();
    if tests.is_empty() && errors.is_empty() && (options.filter.is_some() || !lists_gaps) {
        errors.push(
            options
                .filter
                .clone()
                .map_or(TestError::NoTests, TestError::NoMatch),
        );
    }

    let runner = Runner::new(&tests, options);
    let runs: Vec<Result<Run, TestError>> = parallel::spread(&tests)
        .map(|test| runner.run(test))
        .collect();
    let mut done: Vec<(&Test<'_>, Run)> = Vec::new();
    let mut observations = Observations::default();
    for (test, run) in tests.iter().zip(runs) {
        match run {
            Ok(mut run) => {
                observations.merge(std::mem::take(&mut run.observations));
                done.push((test, run));
            }
            Err(error) => errors.push(error),
        }
    }
    for group in done.chunk_by_mut(|(first, _), (second, _)| first.file == second.file) {
        errors.extend(update_suite(group, &discovery).err());
    }

    let coverage = if options.measures_coverage {
        coverage(&plan, &tests, &observations, options)
    } else {
        Vec::new()
    };
    // Many cases can share one fault, such as that of their profile.
    let mut told = BTreeSet::new();
    errors.retain(|error| told.insert(error.render(false)));
    let tests = done
        .into_iter()
        .map(|(test, run)| run.into_result(test))
        .collect();
    let mut results = Results::new(tests, coverage, options.least_coverage, errors);
    let warnings = plan
        .subjects()
        .into_iter()
        .flat_map(|profile| &profile.warnings);
    results.warnings = warnings
        .map(|warning| warning.render(true))
        .filter(|text| told.insert(text.clone()))
        .collect();
    results
}

/// The coverage of the profiles that were named, or else of those that the tests use.
fn coverage(
    plan: &Plan,
    tests: &[Test<'_>],
    observations: &Observations,
    options: &Options,
) -> Vec<Coverage> {
    let mut subjects = plan.subjects();
    if subjects.is_empty() {
        subjects = tests.iter().filter_map(Test::profile).collect();
    }
    let mut seen = BTreeSet::new();
    subjects.retain(|profile| {
        seen.insert((
            profile.name(),
            profile.identity.last().map(|layer| &layer.digest),
        ))
    });
    subjects
        .into_iter()
        .map(|profile| observations.coverage(profile, options.counts_inherited))
        .collect()
}

/// Rewrites the cases of one file that have a revision.
fn update_suite(group: &mut [(&Test<'_>, Run)], discovery: &Discovery) -> Result<(), TestError> {
    let revised = |(test, run): &(&Test<'_>, Run)| match test.kind {
        TestKind::Case { index, .. } => Some((index, run.revision.clone()?)),
        _ => None,
    };
    let revisions: Vec<(usize, Revision)> = group.iter().filter_map(revised).collect();
    let Some(TestKind::Case { suite, .. }) = group
        .first()
        .map(|(test, _)| &test.kind)
        .filter(|_| !revisions.is_empty())
    else {
        return Ok(());
    };
    let Suite {
        path, file, cases, ..
    } = suite;
    if discovery.is_built_in(path) {
        return Err(TestError::of_file(
            &file.name,
            "a built-in suite cannot be updated; name the file that it came from",
        ));
    }
    let text =
        update::revise(file.text(), cases, &revisions).map_err(|fault| fault.in_file(file))?;
    replace_text(path, file.text(), &text).map_err(|error| {
        TestError::of_file(
            &file.name,
            format!("cannot update it: {}", error_text(&error)),
        )
    })?;
    for (_, run) in group {
        if run.revision.is_some() {
            run.status = Status::Updated;
        }
    }
    Ok(())
}

/// What one test found.
struct Run {
    status: Status,
    problems: Vec<Mismatch>,
    observations: Observations,
    revision: Option<Revision>,
}

impl Run {
    fn new(problems: Vec<Mismatch>, observations: Observations) -> Self {
        let status = if problems.is_empty() {
            Status::Passed
        } else {
            Status::Failed
        };
        Self {
            status,
            problems,
            observations,
            revision: None,
        }
    }

    fn into_result(self, test: &Test<'_>) -> TestResult {
        TestResult {
            name: test.name.clone(),
            file: test.file.to_owned(),
            line: test.line,
            profile: test.profile().map(|profile| profile.name().to_owned()),
            status: self.status,
            problems: self.problems,
        }
    }
}

struct Runner<'p> {
    options: &'p Options,
    checking: CheckOptions,
    /// The name and files of each package that some case changes.
    bases: BTreeMap<&'p Path, Result<(String, Files), PatchError>>,
}

impl<'p> Runner<'p> {
    fn new(tests: &[Test<'p>], options: &'p Options) -> Self {
        let checking = CheckOptions {
            max_findings: usize::MAX,
            schemas: options.schemas.clone(),
            ..Default::default()
        };
        let base_of = |test: &Test<'p>| match test.kind {
            TestKind::Case { suite, index, .. } => {
                Some(&suite.cases[index]).filter(|case| case.changes_package())
            }
            _ => None,
        };
        let paths: BTreeSet<&Path> = tests
            .iter()
            .filter_map(|test| Some(base_of(test)?.settings.package.as_ref()?.value.as_path()))
            .collect();
        let load = |path: &Path| {
            let package = Package::open(path, &checking.limits)?;
            let mut files = Files::of_package(&package)?;
            files.note_seals();
            Ok((package.name().to_owned(), files))
        };
        let bases = paths.into_iter().map(|path| (path, load(path))).collect();
        Self {
            options,
            checking,
            bases,
        }
    }

    fn run(&self, test: &Test<'_>) -> Result<Run, TestError> {
        match test.kind {
            TestKind::Example {
                profile,
                rule,
                example,
            } => self.example(profile, rule, example),
            TestKind::Case {
                profile,
                suite,
                index,
            } => self
                .case(profile, &suite.cases[index])
                .map_err(|fault| fault.in_file(&suite.file)),
            TestKind::Sample {
                profile,
                sample,
                path,
            } => {
                let package = Package::open(path, &self.checking.limits);
                let package = package.map_err(|error| TestError::of_file(test.file, error))?;
                let report = check_package(&package, profile, &self.checking);
                let report = report.map_err(|error| TestError::of_file(test.file, error))?;
                let observations = Observations::of(profile, &report.rules, |rule| {
                    rule == sample.expectation.rule
                });
                Ok(Run::new(sample.expectation.problems(&report), observations))
            }
            TestKind::Absent => Ok(Run {
                status: Status::Skipped,
                ..Run::new(Vec::new(), Observations::default())
            }),
        }
    }

    fn example(&self, profile: &Profile, rule: &Rule, example: &Example) -> Result<Run, TestError> {
        let (result, findings) =
            check_example(profile, rule, example, &self.checking).map_err(|error| {
                let message = format!("this example of `{}` cannot run: {}", rule.id, error.cause);
                YamlFault::at(example.site.span.start, message).in_file(&example.site.file)
            })?;
        let problems = mismatches(example, &result, &findings);
        Ok(Run::new(
            problems,
            Observations::of(profile, &[result], |_| true),
        ))
    }

    fn case(&self, profile: &Profile, case: &Case) -> Result<Run, YamlFault> {
        let report = check_package(&self.package(profile, case)?, profile, &self.checking);
        let report = report.map_err(|error| YamlFault::at(case.offset, error.to_string()))?;
        let problems = judge(case, profile, &report);
        let revision = (self.options.updates && !problems.is_empty())
            .then(|| Revision::new(case, profile, &report));
        Ok(Run {
            revision,
            ..Run::new(
                problems,
                Observations::of(profile, &report.rules, |rule| case.judges(rule)),
            )
        })
    }

    fn package(&self, profile: &Profile, case: &Case) -> Result<Package, YamlFault> {
        let settings = &case.settings;
        let (name, mut files) = match &settings.package {
            Some(base) if !case.changes_package() => {
                let package = open_for(&base.value, Some(profile), &self.checking.limits);
                return package.map_err(|error| YamlFault::at(base.offset, error.to_string()));
            }
            Some(base) => match &self.bases[base.value.as_path()] {
                Ok(base) => base.clone(),
                Err(error) => {
                    let message = format!("cannot patch this package: {error}");
                    return Err(YamlFault::at(base.offset, message));
                }
            },
            None => (UNNAMED_PACKAGE.to_owned(), Files::default()),
        };
        for file in settings.files.iter().flatten() {
            file.apply(&mut files, profile)?;
        }
        if settings.package.is_none() {
            files.note_seals();
        }
        for patch in &case.patches {
            patch.apply(&mut files, profile)?;
        }
        if !settings.keeps_stale_seals {
            files.reseal();
        }
        Ok(files.into_package(settings.folder.as_ref().unwrap_or(&name)))
    }
}
