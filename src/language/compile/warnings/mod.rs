//! Warns about checks that cannot fail.
//!
//! `walk` follows each rule into the functions that it calls. On the way, `places` tells where in a
//! document each expression's nodes can stand, `steps` judges the steps of paths by that, and
//! `conditions` judges what has the same answer for every package. `globs` judges declared kinds.
//! `probe` tells an editor which names would get no warning.
//!
//! No warning is given in doubt. A part that is reached in several ways is reported only if it is
//! wrong in all.

mod conditions;
mod globs;
mod places;
mod probe;
mod steps;
mod walk;

use std::sync::Arc;

pub(crate) use self::probe::PossibleNames;
use self::walk::Walk;
use super::diagnostic::Diagnostics;
use super::ir::{Expr, Program};
use super::load::{Layer, LayerId, ProfileFile};
use super::problem::Problem;
use super::profile::Rule;
use crate::language::syntax::{Item, ItemKind, SourceFile};
use crate::read::documents::Kind;

/// Looks at the layers that are not built in, and at `doubted`.
pub(super) fn check(
    layers: &[Layer],
    doubted: Option<LayerId>,
    rules: &[Rule],
    program: &Program,
    diagnostics: &mut Diagnostics,
) {
    let is_being_written = |layer: LayerId| Some(layer) == doubted || !layers[layer].is_built_in;
    let mut walk = Walk::new(program);
    for rule in rules.iter().filter(|rule| is_being_written(rule.layer)) {
        for section in &rule.sections {
            walk.section(section);
        }
    }
    let written = (0..layers.len())
        .filter(|layer| is_being_written(*layer))
        .map(|layer| &layers[layer]);
    let files: Vec<_> = written
        .clone()
        .flat_map(|layer| &layer.files)
        .map(|file| &file.source)
        .collect();
    walk.report(&files, diagnostics);
    for layer in written {
        globs::check(layer, diagnostics);
        for file in &layer.files {
            check_default_kinds(file, diagnostics);
        }
    }
}

fn check_default_kinds(file: &ProfileFile, diagnostics: &mut Diagnostics) {
    let is_taken = file.items.iter().any(|item| match &item.kind {
        ItemKind::Rule(rule) | ItemKind::Replace(rule) => rule.default_kinds().is_some(),
        _ => false,
    });
    let is_default = |item: &&Item| matches!(item.kind, ItemKind::DefaultKinds(_));
    if !is_taken && let Some(default) = file.items.iter().find(is_default) {
        diagnostics.add(Problem::IdleDefault, file.source.site(default.span));
    }
}

/// For an expression that stands alone. What it calls was checked with its profile.
pub(super) fn check_expression(
    expression: &Expr,
    kinds: &[Kind],
    file: &Arc<SourceFile>,
    program: &Program,
    diagnostics: &mut Diagnostics,
) {
    let mut walk = Walk::new(program);
    walk.expression(expression, kinds);
    walk.report(&[file], diagnostics);
}
