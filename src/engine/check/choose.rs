//! Which profile a package is checked against, and why.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::Arc;

use elsa::sync::FrozenMap;

use super::CheckError;
use crate::base::monitor::Monitor;
use crate::base::parallel::SharedCell;
use crate::engine::eval::{Environment, Evaluator, Halt};
use crate::language::compile::{
    BuiltinId, Candidate, CompileError, CompileOptions, Condition, Detector, Diagnostic, Profile,
    Unpacked,
};

pub(crate) enum Profiles {
    Given(Box<Profile>),
    Detected {
        choices: SharedCell<Result<Choices, CompileError>>,
        options: Box<CompileOptions>,
    },
}

pub(crate) struct Choices {
    /// In the order in which the candidates are tried.
    detector: Detector,
    /// By the name of the chosen profile and those of its additions. Each is compiled when a
    /// package first needs it.
    compiled: FrozenMap<Vec<String>, Box<Compiled>>,
}

type Compiled = SharedCell<Result<Profile, CompileError>>;

impl Profiles {
    /// With no names, the profile is detected for each package.
    pub fn new(names: &[impl AsRef<str>], options: CompileOptions) -> Result<Self, CompileError> {
        if !names.is_empty() {
            return Ok(Self::Given(Box::new(Profile::load(names, &options)?)));
        }
        let choices = SharedCell::new();
        // Faults in the user's files show before the first package.
        if !options.added.is_empty() || !options.folders.is_empty() {
            let read = Choices::new(&options)?;
            choices.get_or_init(|| Ok(read));
        }
        let options = Box::new(options);
        Ok(Self::Detected { choices, options })
    }

    fn choices(&self) -> Option<&Choices> {
        match self {
            Self::Given(_) => None,
            Self::Detected { choices, .. } => choices.get()?.as_ref().ok(),
        }
    }

    /// Those that packages have needed so far, or the given one.
    fn compiled(&self) -> impl Iterator<Item = &Profile> {
        let cells = self.choices().into_iter().flat_map(Choices::cells);
        let detected = cells.filter_map(|cell| cell.get()?.as_ref().ok());
        self.given().into_iter().chain(detected)
    }

    /// Of the profiles that are compiled so far. Several may share a layer, and so a warning.
    pub fn warnings(&self) -> Vec<&Diagnostic> {
        let mut warnings = indexmap::IndexMap::new();
        for warning in self.compiled().flat_map(|profile| &profile.warnings) {
            warnings.entry(warning.render(false)).or_insert(warning);
        }
        warnings.into_values().collect()
    }

    /// The files that profiles are read from, but for built-in ones.
    pub fn local_files(&self) -> Vec<PathBuf> {
        match self.choices() {
            Some(choices) => choices.detector.local_files.clone(),
            None => self.compiled().flat_map(Profile::local_files).collect(),
        }
    }

    /// The rules that a detected profile may have besides the built-in ones.
    pub fn local_rule_ids(&self) -> &[String] {
        self.choices()
            .map_or(&[], |choices| &choices.detector.local_rule_ids)
    }

    pub fn given(&self) -> Option<&Profile> {
        if let Self::Given(profile) = self {
            Some(profile)
        } else {
            None
        }
    }

    /// Does what detection needs before it sees a package. The first package would wait for that.
    pub fn prepare(&self, monitor: &Monitor) {
        if let Self::Detected { choices, options } = self {
            // A failure is kept, and told with each package.
            let _ = Choices::once(choices, options, monitor);
        }
    }

    /// Whether the profile to be chosen may validate against XSDs, as each built-in one does.
    pub fn may_validate(&self) -> bool {
        self.given().is_none_or(|profile| {
            profile
                .rules
                .iter()
                .any(|rule| rule.uses.builtins.contains(&BuiltinId::XsdErrors))
        })
    }

    pub fn choose(&self, environment: Environment<'_>) -> Result<(&Profile, String), CheckError> {
        self.choose_beside(environment, || ())
    }

    /// Calls `start_other_work` when what is left to do needs only one core.
    pub fn choose_beside(
        &self,
        environment: Environment<'_>,
        start_other_work: impl FnOnce(),
    ) -> Result<(&Profile, String), CheckError> {
        let (profile, mut reason) = match self {
            Self::Given(profile) => {
                start_other_work();
                (&**profile, "it was asked for".to_owned())
            }
            Self::Detected { choices, options } => {
                let monitor = &environment.options.monitor;
                let choices = Choices::once(choices, options, monitor).map_err(Clone::clone)?;
                let (applied, reason) =
                    monitor.time("detecting", || choices.detect(environment))?;
                let compiled = monitor.time("compiling", || {
                    choices.compile(&applied, options, start_other_work)
                });
                (compiled.map_err(Clone::clone)?, reason)
            }
        };
        for (added, parent) in profile.unapplied_parents() {
            reason += &format!("; `{added}` is added without `{parent}`, which it extends");
        }
        Ok((profile, reason))
    }
}

impl Choices {
    /// Local profiles come first, and then a profile before those that it derives from, which have
    /// fewer ancestors.
    fn new(options: &CompileOptions) -> Result<Self, CompileError> {
        let mut detector = Detector::new(options)?;
        let candidates = &mut detector.candidates;
        candidates.reverse();
        candidates.sort_by_key(|one| Reverse((one.is_local, one.ancestors.len())));
        Ok(Self {
            detector,
            compiled: FrozenMap::new(),
        })
    }

    fn once<'c>(
        cell: &'c SharedCell<Result<Self, CompileError>>,
        options: &CompileOptions,
        monitor: &Monitor,
    ) -> Result<&'c Self, &'c CompileError> {
        let read = || monitor.time("compiling", || Self::new(options));
        cell.get_or_init(read).as_ref()
    }

    fn compile(
        &self,
        applied: &[&Candidate],
        options: &CompileOptions,
        start_other_work: impl FnOnce(),
    ) -> Result<&Profile, &CompileError> {
        let names: Vec<String> = applied.iter().map(|one| one.name.clone()).collect();
        let cell = self.compiled.insert_with(names.clone(), Box::default);
        let ancestors = applied.iter().flat_map(|one| &one.ancestors);
        let layers: Vec<&String> = ancestors.chain(&names).collect();
        let unpacked = cell.get().is_none().then(|| Unpacked::of(&layers));
        start_other_work();
        let load = || {
            let options = CompileOptions {
                unpacked: Arc::new(unpacked.unwrap_or_default()),
                ..options.clone()
            };
            Profile::load(&names, &options)
        };
        cell.get_or_init(load).as_ref()
    }

    fn cells(&self) -> impl Iterator<Item = &Compiled> {
        let mut keys = self.compiled.keys_cloned();
        keys.sort();
        keys.into_iter().filter_map(|key| self.compiled.get(&key))
    }

    /// The profile for the package and its additions, and why it is those.
    fn detect(
        &self,
        environment: Environment<'_>,
    ) -> Result<(Vec<&Candidate>, String), CheckError> {
        let (chosen, mut reason) = self.claimed(environment)?;
        let mut applied = vec![chosen];
        for candidate in &self.detector.candidates {
            let includes_it = |one: &&Candidate| {
                one.name == candidate.name || one.ancestors.contains(&candidate.name)
            };
            if applied.iter().any(includes_it) {
                continue;
            }
            let additions = candidate
                .conditions
                .iter()
                .filter(|condition| condition.is_addition);
            if let Some(why) = holding(candidate, additions, environment)? {
                reason += &format!("; `{}` is added because {why}", candidate.name);
                applied.push(candidate);
            }
        }
        Ok((applied, reason))
    }

    fn claimed(&self, environment: Environment<'_>) -> Result<(&Candidate, String), CheckError> {
        let package = || environment.documents.package.name().to_owned();
        let mut fitting = self.detector.candidates.iter().filter_map(|candidate| {
            let claims = candidate
                .conditions
                .iter()
                .filter(|condition| !condition.is_addition);
            let reason = holding(candidate, claims, environment).transpose()?;
            Some(reason.map(|reason| (candidate, reason)))
        });
        let (chosen, mut reason) = fitting
            .next()
            .ok_or_else(|| CheckError::NoProfile(package()))??;
        if !chosen.is_local {
            return Ok((chosen, reason));
        }
        // A local profile must not take a package away from another one in silence.
        for fit in fitting {
            let (other, _) = fit?;
            if !chosen.ancestors.contains(&other.name) {
                if other.is_local {
                    return Err(CheckError::RivalProfiles {
                        package: package(),
                        profiles: [other.name.clone(), chosen.name.clone()],
                    });
                }
                reason += &format!("; `{}` fits too, and is not applied", other.name);
            }
            if !other.is_local {
                break;
            }
        }
        Ok((chosen, reason))
    }
}

/// In words, the first of the `detect` lines that holds for a document of the package.
fn holding<'c>(
    candidate: &'c Candidate,
    conditions: impl Iterator<Item = &'c Condition>,
    environment: Environment<'_>,
) -> Result<Option<String>, CheckError> {
    let mut evaluator = Evaluator::new(&candidate.program, environment);
    let undecided = |cause: String| CheckError::Undecided {
        package: environment.documents.package.name().to_owned(),
        profile: candidate.name.clone(),
        cause,
    };
    for condition in conditions {
        let kinds = condition.kinds.iter();
        let readable = kinds.flat_map(|kind| environment.documents.all(kind));
        for document in readable.flatten() {
            match evaluator.holds_at(&condition.test, document.root()) {
                Ok(true) => return Ok(Some(in_words(condition))),
                // A built-in profile would take the package, and nothing would tell of the local one.
                Err(Halt::Fault(fault)) if candidate.is_local => {
                    return Err(undecided(fault.to_string()));
                }
                Err(Halt::Limit(gap) | Halt::NotChecked(gap)) if candidate.is_local => {
                    return Err(undecided(gap.to_string()));
                }
                _ => {}
            }
        }
    }
    Ok(None)
}

fn in_words(condition: &Condition) -> String {
    let site = &condition.site;
    match &condition.because {
        Some(words) => format!("{words} ({site})"),
        None => format!("`{}` holds ({site})", site.quoted()),
    }
}
