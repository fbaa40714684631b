//! Which profile a package is checked against, and why.

use super::CheckError;
use crate::base::parallel::SharedCell;
use crate::engine::eval::{Environment, Evaluator};
use crate::language::compile::BuiltinId;
use crate::language::compile::{Candidate, CompileError, CompileOptions, Detector, Profile};
use crate::language::syntax::Site;

pub(crate) enum Profiles {
    Given(Box<Profile>),
    /// Each built-in profile is compiled when a package first needs it.
    Detected {
        candidates: SharedCell<Result<Vec<(Candidate, Compiled)>, CompileError>>,
        options: CompileOptions,
    },
}

type Compiled = SharedCell<Result<Profile, CompileError>>;

impl Profiles {
    /// With no names, the profile is detected for each package.
    pub fn new(names: &[impl AsRef<str>], options: CompileOptions) -> Result<Self, CompileError> {
        if !names.is_empty() {
            return Ok(Self::Given(Box::new(Profile::load(names, &options)?)));
        }
        Ok(Self::Detected {
            candidates: SharedCell::new(),
            options,
        })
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
        let (candidates, options) = match self {
            Self::Given(profile) => return Ok((profile, "it was asked for".to_owned())),
            Self::Detected {
                candidates,
                options,
            } => (candidates, options),
        };
        let monitor = &environment.options.monitor;
        let candidates = candidates.get_or_init(|| monitor.time("compiling", built_in_candidates));
        let mut candidates = candidates.as_ref().map_err(Clone::clone)?.iter().rev();
        let matching = || {
            candidates.find_map(|(candidate, cell)| {
                Some((candidate, cell, holding(candidate, environment)?))
            })
        };
        let (candidate, cell, site) = monitor.time("detecting", matching).ok_or_else(|| {
            CheckError::NoProfile(environment.documents.package.name().to_owned())
        })?;
        let compile = || monitor.time("compiling", || Profile::load(&[&candidate.name], options));
        let profile = cell.get_or_init(compile).as_ref().map_err(Clone::clone)?;
        Ok((profile, format!("`{}` holds ({site})", site.quoted())))
    }
}

/// The last that matches wins, and a profile has more ancestors than any that it derives from.
fn built_in_candidates() -> Result<Vec<(Candidate, Compiled)>, CompileError> {
    let mut candidates = Detector::of_built_ins()?.candidates;
    candidates.sort_by_key(|candidate| candidate.ancestors.len());
    Ok(candidates
        .into_iter()
        .map(|candidate| (candidate, SharedCell::new()))
        .collect())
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
