//! Which profile a package is checked against, and why.

use std::sync::OnceLock;

use super::CheckError;
use crate::compile::{Candidate, CompileError, CompileOptions, Detector, Profile};
use crate::eval::{Environment, Evaluator};
use crate::syntax::Site;

pub(crate) enum Profiles {
    Given(Box<Profile>),
    /// Each built-in profile is compiled when a package first needs it.
    Detected {
        detector: Detector,
        compiled: Vec<OnceLock<Result<Profile, CompileError>>>,
        options: CompileOptions,
    },
}

impl Profiles {
    /// With no names, the profile is detected for each package.
    pub fn new(names: &[impl AsRef<str>], options: CompileOptions) -> Result<Self, CompileError> {
        if !names.is_empty() {
            return Ok(Self::Given(Box::new(Profile::load(names, &options)?)));
        }
        let mut detector = Detector::of_built_ins()?;
        // The last that matches wins, and a profile has more ancestors than any that it derives from.
        detector.candidates.sort_by_key(|candidate| candidate.ancestors.len());
        Ok(Self::Detected {
            compiled: detector.candidates.iter().map(|_| OnceLock::new()).collect(),
            detector,
            options,
        })
    }

    pub fn given(&self) -> Option<&Profile> {
        if let Self::Given(profile) = self { Some(profile) } else { None }
    }

    /// Whether the profile to be chosen may validate against XSDs, as each built-in one does.
    pub fn may_validate(&self) -> bool {
        self.given().is_none_or(|profile| profile.rules.iter().any(|rule| rule.uses.builtins.contains(&"xsd-errors")))
    }

    pub fn choose(&self, environment: Environment<'_>) -> Result<(&Profile, String), CheckError> {
        let (detector, compiled, options) = match self {
            Self::Given(profile) => return Ok((profile, "it was asked for".to_owned())),
            Self::Detected { detector, compiled, options } => (detector, compiled, options),
        };
        let monitor = &environment.options.monitor;
        let mut candidates = detector.candidates.iter().zip(compiled).rev();
        let matching =
            || candidates.find_map(|(candidate, cell)| Some((candidate, cell, holding(candidate, environment)?)));
        let (candidate, cell, site) = monitor
            .time("detecting", matching)
            .ok_or_else(|| CheckError::NoProfile(environment.documents.package.name().to_owned()))?;
        // Compiling must not use rayon, which could hand this thread another package that waits for the same cell.
        let compile = || monitor.time("compiling", || Profile::load(&[&candidate.name], options));
        let profile = cell.get_or_init(compile).as_ref().map_err(Clone::clone)?;
        Ok((profile, format!("`{}` holds ({site})", site.quoted())))
    }
}

/// The first `detect` line that holds for a document of the package.
fn holding<'c>(candidate: &'c Candidate, environment: Environment<'_>) -> Option<&'c Site> {
    let mut evaluator = Evaluator::new(&candidate.program, environment);
    let holding = candidate.conditions.iter().position(|condition| {
        let mut readable = condition.kinds.iter().flat_map(|kind| environment.documents.all(kind)).flatten();
        readable.any(|document| evaluator.evaluate_at(&condition.test, document.root()).is_ok_and(|it| it.boolean()))
    });
    holding.map(|index| &candidate.conditions[index].site)
}
