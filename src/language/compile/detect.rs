//! Compiles the `detect` lines of the built-in profiles, without their rules.

use super::built_in::built_in_names;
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
}

pub(crate) struct Candidate {
    pub name: String,
    /// The names of the layers that it inherits.
    pub ancestors: Vec<String>,
    /// One that holds is enough.
    pub conditions: Vec<Condition>,
    pub program: Program,
}

pub(crate) struct Condition {
    pub kinds: Vec<Kind>,
    pub test: Expr,
    /// The whole `detect` line.
    pub site: Site,
}

impl Detector {
    /// Reads main files only, which keeps the choice of a profile far quicker than compiling one.
    pub fn of_built_ins() -> Result<Self, CompileError> {
        let options = CompileOptions::default();
        let mut loader = Loader::new(&options, false);
        let tops: Vec<LayerId> = built_in_names()
            .iter()
            .filter_map(|name| loader.load_named(name))
            .collect();
        let Loader {
            layers,
            mut diagnostics,
            ..
        } = loader;
        // An override of something in an included file is no fault here.
        let scopes = Scopes::new(&layers, &mut Diagnostics::default());
        let candidate = |top: LayerId| {
            let mut lowerer = Lowerer::new(&scopes, top, &options, &mut diagnostics);
            let ancestors = layers[top].lineage.iter().filter(|layer| **layer != top);
            Candidate {
                name: layers[top].name.clone(),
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
        diagnostics.finish().map(|_| Self { candidates })
    }
}

pub(super) fn conditions<'l>(
    lowerer: &mut Lowerer<'l, '_>,
    layers: &'l [Layer],
    layer: LayerId,
) -> Vec<Condition> {
    let mut conditions = Vec::new();
    for (file, item) in layers[layer].items() {
        if let ItemKind::Detect { kind, condition } = &item.kind {
            let mut frame = lowerer.frame(layer, file);
            let kinds = lowerer.kinds(&kind.text, &frame, kind.span);
            let test = lowerer.planned(condition, &mut frame, false);
            conditions.push(Condition {
                kinds,
                test,
                site: file.site(item.span),
            });
        }
    }
    conditions
}
