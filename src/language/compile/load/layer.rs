//! One profile's own text, and its place among the others.

use std::collections::BTreeSet;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::language::atomic::Mode;
use crate::language::compile::built_in::is_built_in;
use crate::language::compile::code_list;
use crate::language::syntax::{Item, ItemKind, Site, SourceFile};

/// An index into `Loader::layers`. Parents come before their children.
pub(crate) type LayerId = usize;

/// One profile's own text.
#[derive(Debug)]
pub(crate) struct Layer {
    pub name: String,
    pub title: String,
    pub is_built_in: bool,
    pub parents: Vec<LayerId>,
    /// The layer itself and all that it inherits.
    pub lineage: BTreeSet<LayerId>,
    /// For a layer that was added to a profile, that profile. It is the first parent, and the
    /// others only lend what it lacks.
    pub base: Option<LayerId>,
    /// For a schema in a `schematron` line, the layer of that line, which names its kinds.
    pub host: Option<LayerId>,
    /// The lineage without the layers that only lend names.
    pub in_force: BTreeSet<LayerId>,
    /// The main file first. The unnamed child of several profiles has none.
    pub files: Vec<ProfileFile>,
    /// The name in the `profile` line.
    pub site: Option<Site>,
}

#[derive(Debug)]
pub(crate) struct ProfileFile {
    pub source: Arc<SourceFile>,
    pub items: Vec<Item>,
    /// The names of the files that its vocabularies come from, or that a schema reads.
    pub code_lists: Vec<String>,
}

impl Layer {
    /// The items of the main file, then those of each included file.
    pub fn items(&self) -> impl Iterator<Item = (&Arc<SourceFile>, &Item)> {
        self.files
            .iter()
            .flat_map(|file| file.items.iter().map(|item| (&file.source, item)))
    }

    /// Those of all that it was read from, code lists too.
    pub fn file_names(&self) -> impl Iterator<Item = &String> {
        let files = self.files.iter();
        files.flat_map(|file| std::iter::once(&file.source.name).chain(&file.code_lists))
    }

    /// The mode of the expressions in the layer's own text. It is not inherited.
    pub fn mode(&self) -> Mode {
        let mut main_items = self.files.iter().take(1).flat_map(|file| &file.items);
        if main_items.any(|item| matches!(item.kind, ItemKind::ExactXPath)) {
            Mode::Exact
        } else {
            Mode::Compatible
        }
    }

    pub fn version(&self) -> Option<&str> {
        self.items().find_map(|(_, item)| match &item.kind {
            ItemKind::Version(version) => Some(version.as_str()),
            _ => None,
        })
    }

    /// The link of the rules that it writes without one.
    pub fn link(&self) -> Option<&str> {
        self.files
            .first()?
            .items
            .iter()
            .find_map(|item| match &item.kind {
                ItemKind::Link(link) => Some(link.as_str()),
                _ => None,
            })
    }

    pub fn is_schematron(&self) -> bool {
        self.files
            .first()
            .is_some_and(|main| main.source.is_translated())
    }

    /// Whether it is a local profile with the name of a built-in one.
    pub fn stands_in(&self) -> bool {
        !self.is_built_in && is_built_in(&self.name)
    }

    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        for file in &self.files {
            hasher.update(file.source.text());
        }
        for values in self
            .items()
            .filter_map(|(_, item)| code_list::values_of(item))
        {
            hasher.update(values.join("\n") + "\n\n");
        }
        hex::encode(hasher.finalize())
    }
}
