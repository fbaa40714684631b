//! Compiles the `detect` lines of the built-in and the local profiles, without their rules.

use std::path::PathBuf;

use super::diagnostic::{CompileError, Diagnostics};
use super::ir::{Expr, Program};
use super::load::{Layer, LayerId, Loader};
use super::lower::Lowerer;
use super::profile::CompileOptions;
use super::scope::Scopes;
use crate::language::syntax::{ItemKind, Site};
use crate::read::documents::Kind;

/// The profiles that can be chosen unasked.
pub(crate) struct Detector {
    pub candidates: Vec<Candidate>,
    /// The IDs of the rules in local profiles and added layers.
    pub local_rule_ids: Vec<String>,
    pub local_files: Vec<PathBuf>,
}

pub(crate) struct Candidate {
    pub name: String,
    /// Whether it is neither built in nor a stand-in.
    pub is_local: bool,
    /// The names of the layers that it inherits.
    pub ancestors: Vec<String>,
    /// One that holds is enough.
    pub conditions: Vec<Condition>,
    pub program: Program,
}

pub(crate) struct Condition {
    pub kinds: Vec<Kind>,
    pub test: Expr,
    /// Whether it adds its profile to the one that is chosen.
    pub is_addition: bool,
    pub because: Option<String>,
    /// The whole `detect` line.
    pub site: Site,
}

impl Detector {
    /// Of the built-in profiles alone it reads main files only, which keeps the choice of a profile
    /// far quicker than compiling one. Added layers are read so that their faults show at once.
    pub fn new(options: &CompileOptions) -> Result<Self, CompileError> {
        let options = CompileOptions {
            // A profile may lack a param that another one has.
            settings: Vec::new(),
            // A profile is detected as itself, whatever is loaded for it.
            substitutes: Default::default(),
            ..options.clone()
        };
        let mut loader = Loader::new(&options, !options.folders.is_empty());
        let tops: Vec<LayerId> = loader
            .names()
            .iter()
            .filter_map(|name| loader.load_named(name))
            .collect();
        let added = if options.added.is_empty() {
            Vec::new()
        } else {
            let mut loader = Loader::new(&options, true);
            for name in &options.added {
                loader.load_named(name);
            }
            loader.diagnostics.finish().map(|_| loader.layers)?
        };
        let Loader {
            layers,
            mut diagnostics,
            is_incomplete,
            ..
        } = loader;
        let tops = if is_incomplete { Vec::new() } else { tops };
        // An override of something in an included file is no fault here.
        let scopes = Scopes::new(&layers, &mut Diagnostics::default());
        let candidate = |top: LayerId| {
            let mut lowerer = Lowerer::new(&scopes, top, &options, &mut diagnostics);
            let ancestors = layers[top].lineage.iter().filter(|layer| **layer != top);
            Candidate {
                name: layers[top].name.clone(),
                is_local: !layers[top].is_built_in && !layers[top].stands_in(),
                ancestors: ancestors.map(|layer| layers[*layer].name.clone()).collect(),
                conditions: conditions(&mut lowerer, &layers, top),
                program: lowerer.finish(),
            }
        };
        let candidates = tops
            .into_iter()
            .map(candidate)
            .filter(|candidate| !candidate.conditions.is_empty())
            .collect();
        diagnostics.finish()?;
        let mut detector = Self {
            candidates,
            local_rule_ids: Vec::new(),
            local_files: Vec::new(),
        };
        let read = layers.iter().chain(&added);
        for layer in read.filter(|layer| !layer.is_built_in) {
            detector.note_local(layer);
        }
        Ok(detector)
    }

    fn note_local(&mut self, layer: &Layer) {
        let files = layer.files.iter();
        self.local_files
            .extend(files.map(|file| PathBuf::from(&file.source.name)));
        for (_, item) in layer.items() {
            if let ItemKind::Rule(rule) = &item.kind {
                self.local_rule_ids.push(rule.id.text.clone());
            }
        }
    }
}

pub(super) fn conditions<'l>(
    lowerer: &mut Lowerer<'l, '_>,
    layers: &'l [Layer],
    layer: LayerId,
) -> Vec<Condition> {
    let mut conditions = Vec::new();
    for (file, item) in layers[layer].items() {
        if let ItemKind::Detect {
            is_addition,
            kind,
            condition,
            because,
        } = &item.kind
        {
            let mut frame = lowerer.frame(layer, file);
            let kinds = lowerer.kinds(&kind.text, &frame, kind.span);
            let test = lowerer.planned(condition, &mut frame, false);
            conditions.push(Condition {
                kinds,
                test,
                is_addition: *is_addition,
                because: because.clone(),
                site: file.site(item.span),
            });
        }
    }
    conditions
}
