//! Reads the files that hold tests, and compiles each profile that they need once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Options;
use super::coverage::is_own;
use super::dilcis::{Sample, TestCase};
use super::discover::{Discovery, TestSource};
use super::error::TestError;
use super::model::{self, Case};
use crate::base::parallel::{self, ParallelIterator};
use crate::base::text::read_text;
use crate::base::yaml::YamlFault;
use crate::language::compile::{
    CompileError, CompileOptions, Example, Profile, Rule, built_in_names,
};
use crate::language::syntax::{SourceFile, Span};

/// The profiles to combine, and the values of their params.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Recipe {
    profiles: Vec<String>,
    added: Vec<String>,
    folders: Vec<PathBuf>,
    settings: Vec<(String, String)>,
}

pub(super) struct Suite {
    pub path: PathBuf,
    pub file: Arc<SourceFile>,
    pub cases: Vec<Case>,
    /// Whether it only lies beside a profile that was asked for, and may be for another.
    is_bystander: bool,
}

/// A source of tests, read.
pub(super) enum Input {
    Profile {
        name: String,
        is_subject: bool,
    },
    Suite(Suite),
    TestCase {
        name: String,
        content: TestCase,
        profile: Option<String>,
    },
}

/// Everything that tests borrow.
pub(super) struct Plan {
    inputs: Vec<Input>,
    /// Stands in for the profiles that suites and test cases name.
    substitute: Vec<String>,
    /// Layers for the profile of every suite and test case.
    added: Vec<String>,
    compiled: BTreeMap<Recipe, Result<Profile, CompileError>>,
}

pub(super) struct Test<'p> {
    pub name: String,
    pub file: &'p str,
    pub line: u64,
    pub kind: TestKind<'p>,
}

pub(super) enum TestKind<'p> {
    Example {
        profile: &'p Profile,
        rule: &'p Rule,
        example: &'p Example,
    },
    Case {
        profile: &'p Profile,
        suite: &'p Suite,
        index: usize,
    },
    Sample {
        profile: &'p Profile,
        sample: &'p Sample,
        path: &'p Path,
    },
    Absent,
}

impl Test<'_> {
    pub fn profile(&self) -> Option<&Profile> {
        match self.kind {
            TestKind::Example { profile, .. }
            | TestKind::Case { profile, .. }
            | TestKind::Sample { profile, .. } => Some(profile),
            TestKind::Absent => None,
        }
    }
}

impl Suite {
    fn line_of(&self, case: &Case) -> u64 {
        let span = Span {
            start: case.offset,
            end: case.offset,
        };
        self.file.site(span).line()
    }
}

impl Recipe {
    fn of(profiles: &[String]) -> Self {
        Self {
            profiles: profiles.to_vec(),
            added: Vec::new(),
            folders: Vec::new(),
            settings: Vec::new(),
        }
    }
}

impl Input {
    pub fn read(source: &TestSource, discovery: &Discovery) -> Result<Self, TestError> {
        match source {
            TestSource::Profile { name, is_subject } => Ok(Self::Profile {
                name: name.clone(),
                is_subject: *is_subject,
            }),
            TestSource::Suite(path) => {
                let name = discovery.name(path);
                let text = read_text(path).map_err(|error| TestError::of_file(&name, error))?;
                let file = SourceFile::new(name, text);
                let cases = model::read(file.text(), path.parent().unwrap_or(Path::new("")));
                let cases = cases.map_err(|fault| fault.in_file(&file))?;
                let is_bystander = discovery.bystanders.contains(path);
                Ok(Self::Suite(Suite {
                    path: path.clone(),
                    file,
                    cases,
                    is_bystander,
                }))
            }
            TestSource::TestCase(path) => {
                let name = discovery.name(path);
                let content =
                    TestCase::read(path).map_err(|cause| TestError::of_file(&name, cause))?;
                Ok(Self::TestCase {
                    name,
                    profile: content.profile(&built_in_names()).map(str::to_owned),
                    content,
                })
            }
        }
    }
}

impl Plan {
    pub fn new(discovery: &Discovery, options: &Options, errors: &mut Vec<TestError>) -> Self {
        // Examples belong to their own profile, so they say nothing about a substitute.
        let is_wanted = |source: &&TestSource| {
            options.profiles.is_empty() || !matches!(source, TestSource::Profile { .. })
        };
        let mut inputs = Vec::new();
        for source in discovery.sources.iter().filter(is_wanted) {
            match Input::read(source, discovery) {
                Ok(input) => inputs.push(input),
                Err(error) => errors.push(error),
            }
        }
        let mut plan = Self {
            inputs,
            substitute: options.profiles.clone(),
            added: options.added.clone(),
            compiled: BTreeMap::new(),
        };
        let recipes: BTreeSet<Recipe> = plan
            .inputs
            .iter()
            .flat_map(|input| plan.recipes(input))
            .collect();
        let compile = |recipe: Recipe| {
            let options = CompileOptions {
                settings: recipe.settings.clone(),
                added: recipe.added.clone(),
                folders: [&recipe.folders[..], &options.profile_folders].concat(),
                ..CompileOptions::default()
            };
            let profile = Profile::load(&recipe.profiles, &options);
            (recipe, profile)
        };
        plan.compiled = parallel::spread(recipes).map(compile).collect();
        plan
    }

    fn recipes(&self, input: &Input) -> Vec<Recipe> {
        match input {
            Input::Profile { name, .. } => vec![Recipe::of(std::slice::from_ref(name))],
            Input::Suite(suite) => suite
                .cases
                .iter()
                .filter_map(|case| self.recipe_of(case))
                .collect(),
            Input::TestCase { profile, .. } => {
                self.recipe(profile.as_slice()).into_iter().collect()
            }
        }
    }

    fn recipe(&self, named: &[String]) -> Option<Recipe> {
        let profiles = [&self.substitute[..], named]
            .into_iter()
            .find(|profiles| !profiles.is_empty())?;
        Some(Recipe {
            added: self.added.clone(),
            ..Recipe::of(profiles)
        })
    }

    fn recipe_of(&self, case: &Case) -> Option<Recipe> {
        let named: Vec<String> = case
            .settings
            .profiles
            .iter()
            .map(|profile| profile.value.clone())
            .collect();
        let settings = case
            .settings
            .params
            .iter()
            .map(|param| param.value.clone())
            .collect();
        Some(Recipe {
            settings,
            added: [&case.settings.added[..], &self.added].concat(),
            folders: case.settings.profile_folders.clone(),
            ..self.recipe(&named)?
        })
    }

    /// The profiles that were named as targets and compile.
    pub fn subjects(&self) -> Vec<&Profile> {
        let is_subject = |input: &&Input| {
            matches!(
                input,
                Input::Profile {
                    is_subject: true,
                    ..
                }
            )
        };
        let recipes = self
            .inputs
            .iter()
            .filter(is_subject)
            .flat_map(|input| self.recipes(input));
        recipes
            .filter_map(|recipe| self.compiled.get(&recipe)?.as_ref().ok())
            .collect()
    }

    /// Every test, or what keeps it from running.
    pub fn tests(&self) -> Vec<Result<Test<'_>, TestError>> {
        let mut tests = Vec::new();
        for input in &self.inputs {
            match input {
                Input::Profile { name, .. } => {
                    match &self.compiled[&Recipe::of(std::slice::from_ref(name))] {
                        Ok(profile) => tests.extend(examples(profile).map(Ok)),
                        Err(error) => tests.push(Err(error.clone().into())),
                    }
                }
                Input::Suite(suite) => {
                    let is_wanted = |index: &usize| {
                        !suite.is_bystander || !self.is_for_another(&suite.cases[*index])
                    };
                    tests.extend(
                        (0..suite.cases.len())
                            .filter(is_wanted)
                            .map(|index| self.case(suite, index)),
                    );
                }
                Input::TestCase {
                    name,
                    content,
                    profile,
                } => {
                    let recipe = self.recipe(profile.as_slice());
                    tests.extend(
                        content
                            .samples
                            .iter()
                            .map(|sample| self.sample(name, content, sample, recipe.as_ref())),
                    );
                }
            }
        }
        tests
    }

    /// Whether the case's profile is known not to build on any that was named as a target.
    fn is_for_another(&self, case: &Case) -> bool {
        let Some(Ok(profile)) = self.recipe_of(case).map(|recipe| &self.compiled[&recipe]) else {
            return false;
        };
        let is_base = |subject: &&Profile| {
            profile
                .identity
                .iter()
                .any(|layer| layer.name == subject.name())
        };
        self.substitute.is_empty() && !self.subjects().iter().any(is_base)
    }

    fn case<'p>(&'p self, suite: &'p Suite, index: usize) -> Result<Test<'p>, TestError> {
        let case = &suite.cases[index];
        let file = &suite.file;
        let Some(recipe) = self.recipe_of(case) else {
            // All such cases give the same error, which is then told once.
            let first = suite
                .cases
                .iter()
                .find(|case| case.settings.profiles.is_empty());
            return Err(TestError::CaseWithoutProfile {
                file: file.name.clone(),
                line: suite.line_of(first.unwrap_or(case)),
            });
        };
        let profile = self.compiled[&recipe]
            .as_ref()
            .map_err(|error| self.blame(error, case, file))?;
        verify_rules(case, profile).map_err(|fault| fault.in_file(file))?;
        Ok(Test {
            name: case.name.clone(),
            file: &file.name,
            line: suite.line_of(case),
            kind: TestKind::Case {
                profile,
                suite,
                index,
            },
        })
    }

    /// An error that has no place in a profile is about a profile's name or a param that the suite
    /// gives.
    fn blame(&self, error: &CompileError, case: &Case, file: &Arc<SourceFile>) -> TestError {
        let Some(diagnostic) = error.errors().find(|found| found.site.is_none()) else {
            return error.clone().into();
        };
        let message = diagnostic.to_string();
        let param = case
            .settings
            .params
            .iter()
            .find(|param| diagnostic.problem.setting() == Some(&param.value.0));
        let profile = case
            .settings
            .profiles
            .first()
            .filter(|_| self.substitute.is_empty());
        match param
            .map(|param| param.offset)
            .or(profile.map(|profile| profile.offset))
        {
            Some(offset) => YamlFault {
                offset,
                message,
                help: diagnostic.help(),
            }
            .in_file(file),
            None => error.clone().into(),
        }
    }

    fn sample<'p>(
        &'p self,
        file: &'p str,
        content: &TestCase,
        sample: &'p Sample,
        recipe: Option<&Recipe>,
    ) -> Result<Test<'p>, TestError> {
        let test = |kind| Test {
            name: sample.name.clone(),
            file,
            line: sample.line,
            kind,
        };
        let Some(path) = &sample.path else {
            return Ok(test(TestKind::Absent));
        };
        let requirement = &content.requirement;
        let recipe = recipe.ok_or_else(|| TestError::UnknownSpecification {
            file: file.to_owned(),
            specification: content.specification.clone(),
            version: content.version.clone(),
        })?;
        let profile = self.compiled[recipe].as_ref().map_err(Clone::clone)?;
        if !profile.rules.iter().any(|rule| rule.id == *requirement) {
            return Err(TestError::of_file(
                file,
                format!("`{}` has no rule `{requirement}`", profile.name()),
            ));
        }
        Ok(test(TestKind::Sample {
            profile,
            sample,
            path,
        }))
    }
}

/// Inherited examples are left out: a layer may rightly override what they rely on.
fn examples(profile: &Profile) -> impl Iterator<Item = Test<'_>> {
    profile
        .rules
        .iter()
        .filter(|rule| is_own(profile, rule))
        .flat_map(move |rule| {
            rule.examples.iter().map(move |example| Test {
                name: format!(
                    "{} example {}",
                    rule.id,
                    if example.fails { "fails" } else { "passes" }
                ),
                file: &example.site.file.name,
                line: example.site.line(),
                kind: TestKind::Example {
                    profile,
                    rule,
                    example,
                },
            })
        })
}

/// A misspelt ID would make a case pass without looking at anything.
fn verify_rules(case: &Case, profile: &Profile) -> Result<(), YamlFault> {
    let ids = || profile.rules.iter().map(|rule| rule.id.as_str());
    let unknown = |id: &str, offset| {
        Err(
            YamlFault::at(offset, format!("`{}` has no rule `{id}`", profile.name()))
                .suggesting(id, ids()),
        )
    };
    if let Some(stray) = case
        .expectations
        .iter()
        .find(|expected| !ids().any(|id| id == expected.value.rule))
    {
        return unknown(&stray.value.rule, stray.offset);
    }
    match case
        .settings
        .rules
        .iter()
        .flatten()
        .find(|pattern| !ids().any(|id| pattern.value.matches(id)))
    {
        Some(stray) => unknown(stray.value.as_str(), stray.offset),
        None => Ok(()),
    }
}
