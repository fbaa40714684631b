//! Reads a profile's files and those of all its ancestors.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::built_in::{MAIN_FILE, built_in_file, built_in_names, parsed_ahead};
use super::diagnostic::Diagnostics;
use super::problem::Problem;
use crate::base::limits::Limits;
use crate::base::text::{decode_text, with_line_feeds};
use crate::language::syntax::{
    Item, ItemKind, Parent, Site, SourceFile, SyntaxError, Word, parse_profile,
};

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
    /// The main file first. The unnamed child of several profiles has none.
    pub files: Vec<ProfileFile>,
    /// The name in the `profile` line.
    pub site: Option<Site>,
}

#[derive(Debug)]
pub(crate) struct ProfileFile {
    pub source: Arc<SourceFile>,
    pub items: Vec<Item>,
}

impl Layer {
    /// The items of the main file, then those of each included file.
    pub fn items(&self) -> impl Iterator<Item = (&Arc<SourceFile>, &Item)> {
        self.files
            .iter()
            .flat_map(|file| file.items.iter().map(|item| (&file.source, item)))
    }

    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        self.files
            .iter()
            .for_each(|file| hasher.update(file.source.text()));
        hex::encode(hasher.finalize())
    }
}

/// Where a file is read from.
#[derive(Clone, PartialEq, Eq)]
struct Location {
    path: PathBuf,
    is_built_in: bool,
}

impl Location {
    fn of_built_in(name: &str) -> Option<Self> {
        let is_known = built_in_names().iter().any(|known| known == name);
        is_known.then(|| Self {
            path: Path::new(name).join(MAIN_FILE),
            is_built_in: true,
        })
    }

    /// A folder stands for the main file in it.
    fn of_file(path: PathBuf) -> Self {
        Self {
            path: if path.is_dir() {
                path.join(MAIN_FILE)
            } else {
                path
            },
            is_built_in: false,
        }
    }

    fn sibling(&self, relative: &str) -> Self {
        let path = self.path.parent().unwrap_or(Path::new("")).join(relative);
        if self.is_built_in {
            Self {
                path: without_dots(&path),
                is_built_in: true,
            }
        } else {
            Self::of_file(path)
        }
    }

    /// The same for every spelling of one file.
    fn identity(&self) -> Self {
        let real = if self.is_built_in {
            None
        } else {
            self.path.canonicalize().ok()
        };
        Self {
            path: real.unwrap_or_else(|| self.path.clone()),
            is_built_in: self.is_built_in,
        }
    }

    fn name(&self) -> String {
        without_dots(&self.path)
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/")
    }

    fn read(&self) -> Result<String, String> {
        let bytes = if self.is_built_in {
            built_in_file(&self.name()).ok_or("there is no such built-in file")?
        } else {
            std::fs::read(&self.path).map_err(|error| crate::base::wording::error_text(&error))?
        };
        decode_text(bytes)
            .map(|text| {
                if text.contains('\r') {
                    with_line_feeds(&text)
                } else {
                    text
                }
            })
            .map_err(|error| error.to_string())
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

pub(super) struct Loader<'l> {
    pub layers: Vec<Layer>,
    pub diagnostics: Diagnostics,
    /// Whether a whole file is missing, so that no later stage could tell a fault from its
    /// consequences.
    pub is_incomplete: bool,
    /// The text of the items that did not parse.
    pub broken_items: Vec<String>,
    limits: &'l Limits,
    follows_includes: bool,
    loaded: Vec<(Location, LayerId)>,
    /// The files being read, outermost first, with their names.
    open: Vec<(Location, String)>,
}

impl<'l> Loader<'l> {
    pub fn new(limits: &'l Limits, follows_includes: bool) -> Self {
        Self {
            layers: Vec::new(),
            diagnostics: Diagnostics::default(),
            is_incomplete: false,
            broken_items: Vec::new(),
            limits,
            follows_includes,
            loaded: Vec::new(),
            open: Vec::new(),
        }
    }

    /// Loads built-in names or paths. Several become the parents of an unnamed layer.
    pub fn load_all(&mut self, profiles: &[impl AsRef<str>]) -> Option<LayerId> {
        let mut parents: Vec<LayerId> = Vec::new();
        for layer in profiles
            .iter()
            .filter_map(|profile| self.load_named(profile.as_ref()))
            .collect::<Vec<_>>()
        {
            if !parents.contains(&layer) {
                parents.push(layer);
            }
        }
        if let [only] = parents[..] {
            return Some(only);
        }
        let name = parents
            .iter()
            .map(|parent| self.layers[*parent].name.as_str())
            .collect::<Vec<_>>()
            .join(" + ");
        (!parents.is_empty())
            .then(|| self.add_layer(name, String::new(), false, parents, Vec::new(), None))
    }

    pub fn load_named(&mut self, profile: &str) -> Option<LayerId> {
        let looks_like_file = profile.ends_with(".rules")
            || profile.contains(['/', '\\'])
            || Path::new(profile).exists();
        match Location::of_built_in(profile) {
            Some(location) => self.load(&location, None),
            None if looks_like_file => self.load(&Location::of_file(profile.into()), None),
            None => self.unknown_profile(profile, None),
        }
    }

    fn unknown_profile<T>(&mut self, name: &str, site: Option<Site>) -> Option<T> {
        let names = built_in_names();
        let help = crate::base::suggest::did_you_mean(name, names.iter().map(String::as_str))
            .unwrap_or_else(|| {
                if name.ends_with(".rules") {
                    format!("a file's path goes in quotes: `\"{name}\"`")
                } else {
                    format!("the built-in profiles are {}", names.join(", "))
                }
            });
        self.give_up(
            Problem::Unknown {
                sort: "profile",
                name: name.to_owned(),
                help: Some(help),
            },
            site,
        )
    }

    fn give_up<T>(&mut self, problem: Problem, site: Option<Site>) -> Option<T> {
        self.diagnostics.add(problem, site);
        self.is_incomplete = true;
        None
    }

    fn load(&mut self, location: &Location, site: Option<Site>) -> Option<LayerId> {
        let identity = location.identity();
        if let Some((_, layer)) = self.loaded.iter().find(|(known, _)| *known == identity) {
            return Some(*layer);
        }
        let main = self.open_file(location, site)?;
        let (mut heading, mut parents) = (None::<(Word, String)>, Vec::new());
        for item in &main.items {
            match &item.kind {
                ItemKind::Profile { name, title } => {
                    if let Some((first, _)) = heading.replace((name.clone(), title.clone())) {
                        let other = main.source.site(first.span).to_string();
                        let problem = Problem::Duplicate {
                            sort: "keyword",
                            name: "profile".to_owned(),
                            other,
                        };
                        self.diagnostics.add(problem, main.source.site(item.span));
                    }
                }
                ItemKind::Extends(names) => {
                    parents.extend(
                        names
                            .iter()
                            .filter_map(|name| self.load_parent(name, location, &main.source)),
                    );
                }
                _ => {}
            }
        }
        if heading.is_none()
            && !self
                .broken_items
                .iter()
                .any(|item| item.contains("profile"))
        {
            self.diagnostics.add(
                Problem::NoProfileLine {
                    file: location.name(),
                },
                None,
            );
        }
        let (name, title) = heading.unwrap_or_default();
        let site = main.source.site(name.span);
        let mut files = Vec::new();
        self.add_with_includes(main, location, &mut files, &mut Vec::new());
        self.open.pop();
        let layer = self.add_layer(
            name.text,
            title,
            location.is_built_in,
            parents,
            files,
            Some(site),
        );
        self.loaded.push((identity, layer));
        Some(layer)
    }

    fn add_layer(
        &mut self,
        name: String,
        title: String,
        is_built_in: bool,
        parents: Vec<LayerId>,
        files: Vec<ProfileFile>,
        site: Option<Site>,
    ) -> LayerId {
        let id = self.layers.len();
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
            files,
            site,
        });
        id
    }

    fn load_parent(
        &mut self,
        parent: &Parent,
        child: &Location,
        source: &Arc<SourceFile>,
    ) -> Option<LayerId> {
        match parent {
            Parent::File(path) => {
                self.load(&child.sibling(&path.text), Some(source.site(path.span)))
            }
            Parent::BuiltIn(name) => match Location::of_built_in(&name.text) {
                Some(location) => self.load(&location, Some(source.site(name.span))),
                None => self.unknown_profile(&name.text, Some(source.site(name.span))),
            },
        }
    }

    fn add_with_includes(
        &mut self,
        file: ProfileFile,
        at: &Location,
        files: &mut Vec<ProfileFile>,
        seen: &mut Vec<Location>,
    ) {
        let mut includes = Vec::new();
        for item in &file.items {
            let keyword = match &item.kind {
                ItemKind::Include(path) if self.follows_includes => {
                    includes.push((at.sibling(&path.text), file.source.site(path.span)));
                    continue;
                }
                ItemKind::Profile { .. } => "profile",
                ItemKind::Extends(_) => "extends",
                ItemKind::Detect { .. } => "detect",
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
        for (location, site) in includes {
            let identity = location.identity();
            let is_open = self.open.iter().any(|(open, _)| *open == identity);
            if seen.contains(&identity) && !is_open {
                continue;
            }
            seen.push(identity);
            if let Some(included) = self.open_file(&location, Some(site)) {
                self.add_with_includes(included, &location, files, seen);
                self.open.pop();
            }
        }
    }

    /// Parses a file and leaves it on `open`.
    fn open_file(&mut self, location: &Location, site: Option<Site>) -> Option<ProfileFile> {
        let (identity, name) = (location.identity(), location.name());
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            let chain = self.open[first..]
                .iter()
                .map(|(_, name)| name.clone())
                .chain([name])
                .collect();
            return self.give_up(Problem::Cycle { chain }, site);
        }
        if self.open.len() >= self.limits.inheritance_depth {
            return self.give_up(
                Problem::TooManyLayers {
                    limit: self.limits.inheritance_depth,
                },
                site,
            );
        }
        let source = match location.read() {
            Ok(text) => SourceFile::new(name.clone(), text),
            Err(cause) => return self.give_up(Problem::Unreadable { file: name, cause }, site),
        };
        let (items, errors) = match parsed_ahead(source.text()) {
            Some(items) => (items, Vec::new()),
            None => parse_profile(source.text(), self.limits.expression_depth),
        };
        for SyntaxError {
            message,
            span,
            help,
        } in errors
        {
            let start = items
                .iter()
                .map(|item| item.span.end)
                .take_while(|end| *end <= span.start)
                .last();
            let broken = source
                .text()
                .get(start.unwrap_or(0)..span.end)
                .unwrap_or_default();
            self.is_incomplete |= broken
                .lines()
                .any(|line| line.starts_with("extends") || line.starts_with("include"));
            self.broken_items.push(broken.to_owned());
            self.diagnostics
                .add(Problem::Syntax { message, help }, source.site(span));
        }
        self.open.push((identity, name));
        Some(ProfileFile { source, items })
    }
}
