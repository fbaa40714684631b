//! What the tools for rule authors ask about a profile's layers and declarations.

use super::diagnostic::CompileError;
use super::load::{Layer, LayerId, Loader};
use super::profile::{CompileOptions, Profile, Rule};
use crate::base::parallel::{self, ParallelIterator};
use crate::language::syntax::Site;

/// A declaration as the merged profile has it, after any overrides.
#[derive(Debug)]
pub(crate) struct Declared {
    pub keyword: &'static str,
    pub name: String,
    /// The last layer that stated it.
    pub layer: LayerId,
    /// Its name in that layer's text.
    pub site: Site,
    /// The whole of that declaration.
    pub item: Site,
    /// Whether a rule or the profile's own `detect` lines reach it.
    pub is_used: bool,
}

/// The main files of the profiles and of all that they inherit, with nothing compiled. No names
/// stand for all.
pub(crate) fn outline(
    profiles: &[String],
    options: &CompileOptions,
) -> Result<Vec<Layer>, CompileError> {
    let mut loader = Loader::new(options, false);
    let all = loader.names();
    for profile in if profiles.is_empty() { &all } else { profiles } {
        loader.load_named(profile);
    }
    loader.diagnostics.finish().map(|_| loader.layers)
}

/// Those of the built-in profiles and of the ones in the options' folders.
pub(crate) fn known_names(options: &CompileOptions) -> Vec<String> {
    Loader::new(options, false).names()
}

impl Profile {
    /// The built-in profiles and those in the options' folders, in alphabetical order.
    pub fn all_known(options: &CompileOptions) -> Result<Vec<Self>, CompileError> {
        parallel::spread(known_names(options))
            .map(|name| Self::load(&[name], options))
            .collect()
    }

    /// The declaration of one of `Program::functions`.
    pub fn declaration_of(&self, function: usize) -> Option<&Declared> {
        let site = &self.program.functions[function].site;
        self.declarations.iter().find(|one| one.site == *site)
    }

    /// The declarations of the templates that a rule applies.
    pub fn templates_of<'p>(&'p self, rule: &'p Rule) -> impl Iterator<Item = &'p Declared> {
        self.declarations
            .iter()
            .filter(|one| rule.templates.contains(&one.site))
    }

    /// Whether a covering rule limits the severity of one that it covers. A level that a later
    /// layer sets stands.
    pub fn caps(&self, covering: &Rule, covered: &Rule) -> bool {
        covered.level_layer == covering.layer
            || !self.layers[covered.level_layer]
                .lineage
                .contains(&covering.layer)
    }

    pub fn rules_capping<'p>(&'p self, rule: &'p Rule) -> impl Iterator<Item = &'p Rule> {
        self.rules_covering(rule)
            .filter(|covering| self.caps(covering, rule))
    }

    pub fn rules_covering<'p>(&'p self, rule: &'p Rule) -> impl Iterator<Item = &'p Rule> {
        self.rules.iter().filter(move |covering| {
            let covers_it = covering
                .covers
                .iter()
                .any(|covered| self.rules[*covered].id == rule.id);
            covers_it && covering.id != rule.id && covering.disabled_because.is_none()
        })
    }
}
