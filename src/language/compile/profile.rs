//! The compiled profile, and the stages that make it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::built_in::Unpacked;
use super::diagnostic::{CompileError, Diagnostic, Diagnostics};
use super::history::Touch;
use super::identity;
use super::ir::{Consequence, Program, Section, Statement, Uses};
use super::load::{Layer, LayerId, Loader};
use super::lower::Lowerer;
use super::merge::merge;
use super::outline::Declared;
use super::scope::Scopes;
use super::store::{DiskStore, ProfileStore};
use crate::base::limits::Limits;
use crate::language::syntax::Site;
use crate::language::syntax::{Level, Severity};
use crate::read::documents::Kind;

#[derive(Clone, Debug)]
pub(crate) struct CompileOptions {
    /// Values for params, by name.
    pub settings: Vec<(String, String)>,
    /// Layers to put on the profile, by name or path.
    pub added: Vec<String>,
    /// Folders whose profiles are known by name, before the built-in ones.
    pub folders: Vec<PathBuf>,
    /// Names of profiles, each with the name of the one to load in its place.
    pub substitutes: BTreeMap<String, String>,
    /// The phase of the Schematron schemas that are named as profiles.
    pub phase: Option<String>,
    pub limits: Limits,
    /// Leaves the optimiser off.
    pub plain_evaluation: bool,
    /// Whether to look for slips in a built-in profile too, which a check need not wait for.
    pub doubts_built_ins: bool,
    /// Leaves out what only the tools for authors read: the list of declarations, and the examples
    /// of built-in rules.
    pub is_for_checks: bool,
    /// Where profiles are read from, but for the built-in ones.
    pub store: Arc<dyn ProfileStore>,
    pub unpacked: Arc<Unpacked>,
}

impl CompileOptions {
    pub fn reading(store: impl ProfileStore + 'static) -> Self {
        Self {
            settings: Vec::new(),
            added: Vec::new(),
            folders: Vec::new(),
            substitutes: BTreeMap::new(),
            phase: None,
            limits: Limits::default(),
            plain_evaluation: false,
            doubts_built_ins: false,
            is_for_checks: false,
            store: Arc::new(store),
            unpacked: Arc::default(),
        }
    }
}

impl Default for CompileOptions {
    fn default() -> Self {
        Self::reading(DiskStore)
    }
}

/// A profile with all that it inherits, ready to run on any number of packages from any thread.
#[derive(Debug)]
pub(crate) struct Profile {
    /// Parents before their children; the profile's own layer is the last.
    pub layers: Vec<Layer>,
    /// The names and digests of the layers, for reports.
    pub identity: Vec<identity::Layer>,
    /// The values that were given to params, for reports.
    pub settings: BTreeMap<String, String>,
    pub rules: Vec<Rule>,
    pub consequences: Vec<Consequence>,
    pub program: Program,
    pub declarations: Vec<Declared>,
    pub warnings: Vec<Diagnostic>,
}

/// A rule after inheritance.
#[derive(Debug)]
pub(crate) struct Rule {
    pub id: String,
    pub level: Level,
    pub title: String,
    pub help: Option<String>,
    pub link: Option<String>,
    pub notes: Vec<String>,
    pub refines: Vec<String>,
    /// What a person should look at in every package.
    pub manual: Option<String>,
    pub disabled_because: Option<String>,
    /// Indexes into `Profile::rules`.
    pub covers: Vec<usize>,
    /// The layer that wrote the body.
    pub layer: LayerId,
    /// The last layer that set the level.
    pub level_layer: LayerId,
    /// The text of the body.
    pub site: Site,
    pub history: Vec<Touch>,
    pub examples: Vec<Example>,
    /// The names in its file's `in`, if its first section has them from there.
    pub default_kinds: Vec<String>,
    pub sections: Vec<Section>,
    /// Each check that is on, in the order of the text, with those of its templates.
    pub checks: Vec<WrittenCheck>,
    /// The names that its checks have, also those that are off.
    pub check_names: Vec<String>,
    /// The name in the declaration of each template that it applies.
    pub templates: Vec<Site>,
    /// All that it reads and calls, also through other declarations.
    pub uses: Uses,
}

/// Where a check stands.
#[derive(Debug)]
pub(crate) struct WrittenCheck {
    pub site: Site,
    pub layer: LayerId,
    /// For a check in a template, the rule's `apply` that leads to it.
    pub applied_at: Option<Site>,
    /// Whether it fails by what `xml-error` gives, and so tells that a file cannot be read.
    pub tells_damage: bool,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub fails: bool,
    pub kind: Kind,
    pub xml: String,
    /// The prefixes that the XML may use without declaring them, with their namespaces.
    pub prefixes: Vec<(String, String)>,
    pub site: Site,
}

impl Rule {
    /// The most that one of its findings can weigh.
    pub fn gravest(&self) -> Severity {
        fn of(statements: &[Statement]) -> Option<Severity> {
            let severities = statements.iter().filter_map(|statement| match statement {
                Statement::For { body, .. }
                | Statement::When {
                    body: Some(body), ..
                } => of(body),
                Statement::Check(check) => Some(check.severity),
                _ => None,
            });
            severities.max()
        }
        self.sections
            .iter()
            .filter_map(|section| of(&section.statements))
            .max()
            .unwrap_or(self.level.severity())
    }
}

impl Profile {
    /// Compiles built-in profiles by name and others by path. Several act as the parents of one
    /// unnamed profile.
    pub fn load(
        profiles: &[impl AsRef<str>],
        options: &CompileOptions,
    ) -> Result<Self, CompileError> {
        let (profile, diagnostics) = Self::as_far_as_possible(profiles, options);
        Ok(Self {
            warnings: diagnostics.finish()?,
            ..profile
        })
    }

    /// If there are errors, the profile lacks parts and must not be run.
    pub(super) fn as_far_as_possible(
        profiles: &[impl AsRef<str>],
        options: &CompileOptions,
    ) -> (Self, Diagnostics) {
        let mut loader = Loader::new(options, true);
        let top = loader.load_all(profiles);
        let Loader {
            mut layers,
            mut diagnostics,
            is_incomplete,
            broken_items,
            ..
        } = loader;
        let mut compiled = Compiled::default();
        layers.truncate(top.map_or(0, |top| top + 1));
        if let Some(top) = top.filter(|_| is_incomplete) {
            // An editor still wants the names, but no fault can be told from its consequences.
            compiled = compile(&layers, top, options, &mut Diagnostics::default());
        } else if let Some(top) = top {
            let takes_phase = |layer: &Layer| layer.is_schematron() && layer.host.is_none();
            if let Some(name) = options.phase.clone()
                && !layers.iter().any(takes_phase)
            {
                diagnostics.add(super::Problem::PhaseWithoutSchema { name }, None);
            }
            compiled = compile(&layers, top, options, &mut diagnostics);
            diagnostics
                .forget_unknown_names(|name| broken_items.iter().any(|item| declares(item, name)));
        }
        let in_force = layers.last().into_iter().flat_map(|top| &top.in_force);
        let written = in_force
            .map(|layer| &layers[*layer])
            .filter(|layer| !layer.files.is_empty());
        let identity = written
            .map(|layer| identity::Layer {
                name: layer.name.clone(),
                version: layer.version().map(str::to_owned),
                digest: layer.digest(),
                stand_in: layer
                    .stands_in()
                    .then(|| layer.files[0].source.name.clone()),
            })
            .collect();
        let settings = options.settings.iter().cloned().collect();
        let profile = Self {
            warnings: Vec::new(),
            layers,
            identity,
            settings,
            rules: compiled.rules,
            consequences: compiled.consequences,
            program: compiled.program,
            declarations: compiled.declarations,
        };
        (profile, diagnostics)
    }

    pub fn name(&self) -> &str {
        self.layers.last().map_or("", |layer| &layer.name)
    }

    /// The files that it was read from, but for built-in ones.
    pub fn local_files(&self) -> impl Iterator<Item = PathBuf> {
        let local = self.layers.iter().filter(|layer| !layer.is_built_in);
        local.flat_map(Layer::file_names).map(PathBuf::from)
    }

    /// The added layers, each with a profile that it extends and whose rules are not in force.
    pub fn unapplied_parents(&self) -> Vec<(&str, &str)> {
        let Some(top) = self.layers.last() else {
            return Vec::new();
        };
        let mut pairs = Vec::new();
        for layer in self.layers.iter().filter(|layer| layer.base.is_some()) {
            let parents = layer.parents.iter();
            for parent in parents.filter(|parent| !top.in_force.contains(parent)) {
                pairs.push((layer.name.as_str(), self.layer_name(*parent)));
            }
        }
        pairs
    }

    pub fn layer_name(&self, layer: LayerId) -> &str {
        &self.layers[layer].name
    }
}

#[derive(Default)]
struct Compiled {
    rules: Vec<Rule>,
    consequences: Vec<Consequence>,
    program: Program,
    declarations: Vec<Declared>,
}

fn compile(
    layers: &[Layer],
    top: LayerId,
    options: &CompileOptions,
    diagnostics: &mut Diagnostics,
) -> Compiled {
    let scopes = Scopes::new(layers, diagnostics);
    let mut tables = merge(layers, diagnostics);
    tables[top].retain(|_, version| layers[top].in_force.contains(&version.history[0].layer));
    let mut lowerer = Lowerer::new(&scopes, top, options, diagnostics);
    let rules: Vec<Rule> = tables[top]
        .values()
        .map(|version| lowerer.rule(version, &tables))
        .collect();
    super::detect::conditions(&mut lowerer, layers, top);
    let consequences = lowerer.consequences(&tables);
    let declarations = if options.is_for_checks {
        Vec::new()
    } else {
        lowerer.declarations()
    };
    lowerer.remaining_declarations();
    let program = lowerer.finish();
    let doubted = Some(top).filter(|_| options.doubts_built_ins);
    super::warnings::check(layers, doubted, &rules, &program, diagnostics);
    Compiled {
        rules,
        consequences,
        program,
        declarations,
    }
}

/// Whether the text of an item that did not parse seems to declare the name.
fn declares(item: &str, name: &str) -> bool {
    let headings = item
        .lines()
        .filter(|line| line.starts_with(|first: char| first.is_ascii_lowercase()));
    headings.into_iter().any(|line| {
        line.trim_start_matches("private ")
            .split([' ', '(', '$', '='])
            .filter(|word| !word.is_empty())
            .nth(1)
            == Some(name)
    })
}
