//! Which profile a package is checked against, and why.

use std::cmp::Reverse;
use std::path::PathBuf;

use super::CheckError;
use crate::base::parallel::SharedCell;
use crate::engine::eval::{Environment, Evaluator};
use crate::language::compile::{
    BuiltinId, Candidate, CompileError, CompileOptions, Detector, Diagnostic, Profile,
};
use crate::language::syntax::Site;

pub(crate) enum Profiles {
    Given(Box<Profile>),
    Detected {
        choices: SharedCell<Result<Choices, CompileError>>,
        options: CompileOptions,
    },
}

pub(crate) struct Choices {
    /// In the order in which the candidates are tried.
    detector: Detector,
    /// Each candidate is compiled when a package first needs it.
    compiled: Vec<SharedCell<Result<Profile, CompileError>>>,
}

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
        let cells = self.choices().into_iter().flat_map(|all| &all.compiled);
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
        let (profile, mut reason) = match self {
            Self::Given(profile) => (&**profile, "it was asked for".to_owned()),
            Self::Detected { choices, options } => {
                let monitor = &environment.options.monitor;
                let read = || monitor.time("compiling", || Choices::new(options));
                let choices = choices.get_or_init(read).as_ref().map_err(Clone::clone)?;
                let (index, reason) = monitor.time("detecting", || choices.detect(environment))?;
                let name = &choices.detector.candidates[index].name;
                let compile = || monitor.time("compiling", || Profile::load(&[name], options));
                let compiled = choices.compiled[index].get_or_init(compile);
                (compiled.as_ref().map_err(Clone::clone)?, reason)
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
        let compiled = candidates.iter().map(|_| SharedCell::new()).collect();
        Ok(Self { detector, compiled })
    }

    /// The index of the candidate for the package, and why it is that one.
    fn detect(&self, environment: Environment<'_>) -> Result<(usize, String), CheckError> {
        let package = || environment.documents.package.name().to_owned();
        let candidates = self.detector.candidates.iter().enumerate();
        let mut fitting = candidates.filter_map(|(index, candidate)| {
            Some((index, candidate, holding(candidate, environment)?))
        });
        let (index, chosen, site) = fitting
            .next()
            .ok_or_else(|| CheckError::NoProfile(package()))?;
        let mut reason = format!("`{}` holds ({site})", site.quoted());
        if !chosen.is_local {
            return Ok((index, reason));
        }
        // A local profile must not take a package away from another one in silence.
        for (_, other, _) in fitting {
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
        Ok((index, reason))
    }
}

/// The first `detect` line that holds for a document of the package.
fn holding<'c>(candidate: &'c Candidate, environment: Environment<'_>) -> Option<&'c Site> {
    let mut evaluator = Evaluator::new(&candidate.program, environment);
    let holding = candidate.conditions.iter().position(|condition| {
        let mut readable = condition
            .kinds
            .iter()
            .flat_map(|kind| environment.documents.all(kind))
            .flatten();
        readable.any(|document| {
            evaluator
                .holds_at(&condition.test, document.root())
                .unwrap_or(false)
        })
    });
    holding.map(|index| &candidate.conditions[index].site)
}
