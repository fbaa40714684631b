//! What an editor asks about a profile that may not compile.

use std::sync::Arc;

use super::diagnostic::Diagnostic;
use super::history::Touch;
use super::load::{LayerId, Loader};
use super::profile::{CompileOptions, Profile};
use super::scope::Sort;
use crate::language::syntax::{Declaration, Item, SourceFile};

/// A profile as far as it compiles. It is for looking things up, and never run.
pub(crate) struct Draft {
    pub profile: Profile,
    /// Errors and warnings, in the order of their files.
    pub diagnostics: Vec<Diagnostic>,
}

/// A declaration that a layer's text can name.
pub(crate) struct Visible<'p> {
    pub sort: Sort,
    /// As the last override has it.
    pub declaration: &'p Declaration,
    pub history: Vec<Touch>,
}

impl Draft {
    pub fn load(profile: &str, options: &CompileOptions) -> Self {
        let (profile, diagnostics) = Profile::as_far_as_possible(&[profile], options);
        let diagnostics = diagnostics.finish();
        Self {
            profile,
            diagnostics: diagnostics.unwrap_or_else(|error| error.diagnostics),
        }
    }

    /// In the order of their names.
    pub fn visible(&self, layer: LayerId) -> Vec<Visible<'_>> {
        let scopes = self.profile.scopes();
        let mut visible = Vec::new();
        for (symbol, version) in scopes.bindings.get(layer).into_iter().flatten() {
            let meant = scopes.find(layer, symbol.sort, symbol.name);
            if meant.is_ok_and(|meant| meant == Some(*symbol)) {
                visible.push(Visible {
                    sort: symbol.sort,
                    declaration: version.value.declaration,
                    history: version.history.clone(),
                });
            }
        }
        visible.sort_by_key(|one| &one.declaration.name.text);
        visible
    }

    pub fn is_built_in(&self, file: &Arc<SourceFile>) -> bool {
        let layers = self.profile.layers.iter();
        let mut files = layers
            .filter(|layer| layer.is_built_in)
            .flat_map(|layer| &layer.files);
        files.any(|one| Arc::ptr_eq(&one.source, file))
    }
}

impl Profile {
    /// The item that a layer touched a rule or a declaration with.
    pub fn item_of(&self, touch: &Touch) -> Option<&Item> {
        let mut items = self.layers.get(touch.layer)?.items();
        let (_, item) = items.find(|(file, item)| file.site(item.span) == touch.site)?;
        Some(item)
    }
}

/// The names of the local files of a profile and its ancestors, with nothing compiled.
pub(crate) fn files_read_by(profile: &str, options: &CompileOptions) -> Vec<String> {
    let mut loader = Loader::new(options, true);
    loader.load_named(profile);
    let local = loader.layers.iter().filter(|layer| !layer.is_built_in);
    local
        .flat_map(|layer| layer.file_names())
        .cloned()
        .collect()
}
