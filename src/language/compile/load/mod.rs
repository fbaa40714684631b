//! Reads a profile's files and those of all its ancestors.

mod layer;
mod schematron;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::layer::{Layer, LayerId, ProfileFile};

use super::built_in::{BuiltInStore, MAIN_FILE, built_in_names, is_built_in, parsed_ahead};
use super::code_list;
use super::diagnostic::Diagnostics;
use super::folders::LocalProfiles;
use super::problem::Problem;
use super::profile::CompileOptions;
use super::schematron::{SchemaUse, is_schematron};
use super::store::{ProfileStore, StoreEntry, plain_path};
use crate::base::suggest::Help;
use crate::base::wording::error_text;
use crate::language::syntax::{
    Item, ItemKind, Parent, Site, SourceFile, Span, Word, parse_profile,
};

/// Where a profile's file is read from.
#[derive(Clone, PartialEq, Eq)]
struct FileAddress {
    path: PathBuf,
    is_built_in: bool,
}

impl FileAddress {
    fn local(path: PathBuf) -> Self {
        Self {
            path,
            is_built_in: false,
        }
    }

    fn of_built_in(name: &str) -> Option<Self> {
        is_built_in(name).then(|| Self {
            path: Path::new(name).join(MAIN_FILE),
            is_built_in: true,
        })
    }

    /// What messages and reports call the file.
    fn name(&self) -> String {
        plain_path(&self.path).into_string()
    }
}

pub(super) struct Loader<'l> {
    pub layers: Vec<Layer>,
    pub diagnostics: Diagnostics,
    /// Whether a whole file is missing, so that no later stage could tell a fault from its
    /// consequences.
    pub is_incomplete: bool,
    /// The text of the items that did not parse.
    pub broken_items: Vec<String>,
    options: &'l CompileOptions,
    follows_includes: bool,
    /// The main files of the profiles in the options' folders.
    local: BTreeMap<String, PathBuf>,
    /// While layers are being added to a profile, what the next one is put on.
    base: Option<LayerId>,
    loaded: Vec<(FileAddress, LayerId)>,
    /// The files being read, outermost first, with their names.
    open: Vec<(FileAddress, String)>,
}

impl<'l> Loader<'l> {
    pub fn new(options: &'l CompileOptions, follows_includes: bool) -> Self {
        let local = LocalProfiles::find(options);
        let mut loader = Self {
            layers: Vec::new(),
            diagnostics: Diagnostics::default(),
            is_incomplete: false,
            broken_items: Vec::new(),
            options,
            follows_includes,
            local: local.by_name,
            base: None,
            loaded: Vec::new(),
            open: Vec::new(),
        };
        for problem in local.problems {
            loader.give_up::<()>(problem, None);
        }
        for file in local.nameless {
            loader.load(&FileAddress::local(file), None);
        }
        loader
    }

    /// Those of the built-in profiles and the local ones, in alphabetical order.
    pub fn names(&self) -> Vec<String> {
        let mut names = BTreeSet::from_iter(built_in_names());
        names.extend(self.local.keys().cloned());
        names.into_iter().collect()
    }

    /// Loads names or paths, and puts the options' added layers on them. Several become the
    /// parents of an unnamed layer.
    pub fn load_all(&mut self, profiles: &[impl AsRef<str>]) -> Option<LayerId> {
        let mut whole: Vec<&str> = profiles.iter().map(AsRef::as_ref).collect();
        let mut added = Vec::new();
        for name in &self.options.added {
            if self.is_detectable(name) {
                whole.push(name);
            } else {
                added.push(name);
            }
        }
        let mut parents: Vec<LayerId> = Vec::new();
        for profile in whole {
            if let Some(layer) = self.load_named(profile)
                && !parents.contains(&layer)
            {
                parents.push(layer);
            }
        }
        let base = match parents[..] {
            [] => return None,
            [only] => only,
            _ => self.add_unnamed(&parents, parents.clone()),
        };
        self.add_on(base, &added)
    }

    fn add_on(&mut self, base: LayerId, added: &[&String]) -> Option<LayerId> {
        self.base = Some(base);
        let mut parts = vec![base];
        for name in added {
            if let Some(layer) = self.load_named(name)
                && !parts.contains(&layer)
                && !self.layers[base].in_force.contains(&layer)
            {
                parts.push(layer);
            }
        }
        let top = self.base.take()?;
        if parts == [base] {
            return Some(base);
        }
        // One that an earlier layer extends may have been loaded only to lend its names.
        let in_force = &self.layers[top].in_force;
        let mut parents = vec![top];
        parents.extend(parts.iter().filter(|part| !in_force.contains(part)));
        Some(self.add_unnamed(&parts, parents))
    }

    fn add_unnamed(&mut self, named_after: &[LayerId], parents: Vec<LayerId>) -> LayerId {
        let names: Vec<&str> = named_after
            .iter()
            .map(|layer| self.layers[*layer].name.as_str())
            .collect();
        let name = names.join(" + ");
        self.add_layer(name, String::new(), false, parents, Vec::new(), None)
    }

    fn is_detectable(&self, profile: &str) -> bool {
        let text = self.locate(profile).map(|address| self.read(&address));
        let Some(Ok(text)) = text else {
            return false;
        };
        let parsed = || parse_profile(&text, self.options.limits.expression_depth).0;
        has_detect_line(&parsed_ahead(&text).unwrap_or_else(parsed))
    }

    pub fn load_named(&mut self, profile: &str) -> Option<LayerId> {
        match self.locate(profile) {
            Some(address) => self.load(&address, None),
            None => self.unknown_profile(profile, None),
        }
    }

    /// A local profile stands in for the built-in one of its name.
    fn address_of(&self, name: &str) -> Option<FileAddress> {
        let name = self
            .options
            .substitutes
            .get(name)
            .map_or(name, String::as_str);
        match self.local.get(name) {
            Some(path) => Some(FileAddress::local(path.clone())),
            None => FileAddress::of_built_in(name),
        }
    }

    fn locate(&self, profile: &str) -> Option<FileAddress> {
        if let Some(address) = self.address_of(profile) {
            return Some(address);
        }
        let looks_like_file = profile.ends_with(".rules")
            || is_schematron(Path::new(profile))
            || profile.contains(['/', '\\'])
            || self.options.store.entry(Path::new(profile)).is_some();
        looks_like_file.then(|| self.file_at(FileAddress::local(profile.into())))
    }

    fn store_of(&self, address: &FileAddress) -> &dyn ProfileStore {
        if address.is_built_in {
            &BuiltInStore
        } else {
            &*self.options.store
        }
    }

    /// A folder stands for the main file in it.
    fn file_at(&self, mut address: FileAddress) -> FileAddress {
        if self.store_of(&address).entry(&address.path) == Some(StoreEntry::Folder) {
            address.path.push(MAIN_FILE);
        }
        address
    }

    fn file_beside(&self, address: &FileAddress, relative: &str) -> FileAddress {
        let folder = address.path.parent().unwrap_or(Path::new(""));
        self.file_at(FileAddress {
            // A profile that was written on Windows works everywhere.
            path: folder.join(relative.replace('\\', "/")),
            is_built_in: address.is_built_in,
        })
    }

    fn identity(&self, address: &FileAddress) -> FileAddress {
        FileAddress {
            path: self.store_of(address).identity(&address.path),
            is_built_in: address.is_built_in,
        }
    }

    fn read(&self, address: &FileAddress) -> io::Result<String> {
        self.store_of(address).read_text(&address.path)
    }

    fn unknown_profile<T>(&mut self, name: &str, site: Option<Site>) -> Option<T> {
        let names = self.names();
        let help = match Help::near_miss(name, names.iter().map(String::as_str)) {
            Some(help) => help,
            None if name.ends_with(".rules") => {
                let quoted = format!("\"{name}\"");
                Help::from(format!("a file's path goes in quotes: `{quoted}`"))
                    .with_fix(name, &quoted)
            }
            None if self.local.is_empty() => {
                format!("the built-in profiles are {}", names.join(", ")).into()
            }
            None => format!("the profiles are {}", names.join(", ")).into(),
        };
        let problem = Problem::Unknown {
            sort: "profile",
            name: name.to_owned(),
            help: Some(help),
        };
        self.give_up(problem, site)
    }

    fn give_up<T>(&mut self, problem: Problem, site: Option<Site>) -> Option<T> {
        self.diagnostics.add(problem, site);
        self.is_incomplete = true;
        None
    }

    fn load(&mut self, address: &FileAddress, site: Option<Site>) -> Option<LayerId> {
        let identity = self.identity(address);
        if let Some((_, layer)) = self.loaded.iter().find(|(known, _)| *known == identity) {
            return Some(*layer);
        }
        if is_schematron(&address.path) {
            let usage = SchemaUse {
                phase: self.options.phase.as_deref(),
                is_private: site.is_some(),
                ..SchemaUse::default()
            };
            let layer = self.load_schema(address, &usage, site)?;
            self.loaded.push((identity, layer));
            return Some(layer);
        }
        let main = self.open_file(address, site)?;
        // Whether a detectable profile applies is the package's claim, not an added layer's.
        let base_for_later = self.base.take_if(|_| has_detect_line(&main.items));
        let mut heading: Option<(Word, String)> = None;
        let mut version = None;
        let mut link = None;
        let mut parents = Vec::new();
        for item in &main.items {
            match &item.kind {
                ItemKind::Profile { name, title } => {
                    if let Some((first, _)) = heading.replace((name.clone(), title.clone())) {
                        self.refuse_second("profile", first.span, main.source.site(item.span));
                    }
                }
                ItemKind::Version(_) => {
                    if let Some(first) = version.replace(item.span) {
                        self.refuse_second("version", first, main.source.site(item.span));
                    }
                }
                ItemKind::Link(_) => {
                    if let Some(first) = link.replace(item.span) {
                        self.refuse_second("link", first, main.source.site(item.span));
                    }
                }
                ItemKind::Extends(names) => {
                    for name in names {
                        parents.extend(self.load_parent(name, address, &main.source));
                    }
                }
                _ => {}
            }
        }
        let schemas = self.take_schemas(&main, address);
        parents.extend(&schemas);
        let may_be_broken = |item: &String| item.contains("profile");
        if heading.is_none() && !self.broken_items.iter().any(may_be_broken) {
            let file = address.name();
            self.diagnostics.add(Problem::NoProfileLine { file }, None);
        }
        let (name, title) = heading.unwrap_or_default();
        let site = main.source.site(name.span);
        let mut files = Vec::new();
        self.add_with_includes(main, address, &mut files, &mut Vec::new());
        self.open.pop();
        let layer = self.add_layer(
            name.text,
            title,
            address.is_built_in,
            parents,
            files,
            Some(site),
        );
        for schema in schemas {
            self.layers[schema].host = Some(layer);
        }
        self.base = self.base.and(Some(layer)).or(base_for_later);
        self.loaded.push((identity, layer));
        Some(layer)
    }

    fn refuse_second(&mut self, keyword: &str, first: Span, second: Site) {
        let problem = Problem::Duplicate {
            sort: "keyword",
            name: keyword.to_owned(),
            other: second.file.site(first).to_string(),
        };
        self.diagnostics.add(problem, second);
    }

    fn add_layer(
        &mut self,
        name: String,
        title: String,
        is_built_in: bool,
        mut parents: Vec<LayerId>,
        files: Vec<ProfileFile>,
        site: Option<Site>,
    ) -> LayerId {
        let id = self.layers.len();
        if let Some(base) = self.base {
            parents.retain(|parent| *parent != base);
            parents.insert(0, base);
        }
        let in_force = parents
            .iter()
            .filter(|parent| self.base.is_none_or(|base| base == **parent))
            .flat_map(|parent| &self.layers[*parent].in_force)
            .copied()
            .chain([id])
            .collect();
        let lineage = parents
            .iter()
            .flat_map(|parent| &self.layers[*parent].lineage)
            .copied()
            .chain([id])
            .collect();
        self.layers.push(Layer {
            name,
            title,
            is_built_in,
            parents,
            lineage,
            base: self.base,
            host: None,
            in_force,
            files,
            site,
        });
        id
    }

    fn load_parent(
        &mut self,
        parent: &Parent,
        child: &FileAddress,
        source: &Arc<SourceFile>,
    ) -> Option<LayerId> {
        match parent {
            Parent::File(path) => {
                let address = self.file_beside(child, &path.text);
                self.load(&address, Some(source.site(path.span)))
            }
            Parent::BuiltIn(name) => match self.address_of(&name.text) {
                Some(address) => self.load(&address, Some(source.site(name.span))),
                None => self.unknown_profile(&name.text, Some(source.site(name.span))),
            },
        }
    }

    fn add_with_includes(
        &mut self,
        file: ProfileFile,
        at: &FileAddress,
        files: &mut Vec<ProfileFile>,
        seen: &mut Vec<FileAddress>,
    ) {
        let mut includes = Vec::new();
        for item in &file.items {
            let keyword = match &item.kind {
                ItemKind::Include(path) if self.follows_includes => {
                    let address = self.file_beside(at, &path.text);
                    includes.push((address, file.source.site(path.span)));
                    continue;
                }
                ItemKind::Profile { .. } => "profile",
                ItemKind::Version(_) => "version",
                ItemKind::Link(_) => "link",
                ItemKind::Extends(_) => "extends",
                ItemKind::Schematron(_) => "schematron",
                ItemKind::Detect { .. } => "detect",
                ItemKind::ExactXPath => "xpath",
                _ => continue,
            };
            if !files.is_empty() {
                self.diagnostics.add(
                    Problem::OnlyInMainFile { keyword },
                    file.source.site(item.span),
                );
            }
        }
        files.push(file);
        for (address, site) in includes {
            let identity = self.identity(&address);
            let is_open = self.open.iter().any(|(open, _)| *open == identity);
            if seen.contains(&identity) && !is_open {
                continue;
            }
            seen.push(identity);
            if let Some(included) = self.open_file(&address, Some(site)) {
                self.add_with_includes(included, &address, files, seen);
                self.open.pop();
            }
        }
    }

    /// Parses a file and leaves it on `open`.
    fn open_file(&mut self, address: &FileAddress, site: Option<Site>) -> Option<ProfileFile> {
        let identity = self.identity(address);
        let name = address.name();
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let chain = self.open[first..]
                .iter()
                .map(|(_, name)| name.clone())
                .chain([name])
                .collect();
            return self.give_up(Problem::Cycle { chain }, site);
        }
        let limit = self.options.limits.inheritance_depth;
        if self.open.len() >= limit {
            return self.give_up(Problem::TooManyLayers { limit }, site);
        }
        let source = match self.read(address) {
            Ok(text) => SourceFile::new(name.clone(), text),
            Err(error) => {
                let cause = error_text(&error);
                return self.give_up(Problem::Unreadable { file: name, cause }, site);
            }
        };
        let (mut items, errors) = match self.options.unpacked.take(source.text()) {
            Some(items) => (items, Vec::new()),
            None => parse_profile(source.text(), self.options.limits.expression_depth),
        };
        for error in errors {
            let site = source.site(error.span);
            let broken = broken_item(source.text(), &items, error.span);
            self.is_incomplete |= broken
                .lines()
                .any(|line| line.starts_with("extends") || line.starts_with("include"));
            self.broken_items.push(broken.to_owned());
            self.diagnostics.add(error.into(), site);
        }
        self.open.push((identity, name));
        let folder = address.path.parent().unwrap_or(Path::new(""));
        let store = if address.is_built_in {
            &BuiltInStore
        } else {
            &*self.options.store
        };
        let code_lists =
            code_list::read_all(&mut items, &source, folder, store, &mut self.diagnostics);
        Some(ProfileFile {
            source,
            items,
            code_lists,
        })
    }
}

fn has_detect_line(items: &[Item]) -> bool {
    items
        .iter()
        .any(|item| matches!(item.kind, ItemKind::Detect { .. }))
}

/// The text from the last sound item to the end of an error.
fn broken_item<'t>(text: &'t str, sound: &[Item], error: Span) -> &'t str {
    let ends = sound.iter().map(|item| item.span.end);
    let start = ends.take_while(|end| *end <= error.start).last();
    text.get(start.unwrap_or(0)..error.end).unwrap_or_default()
}
