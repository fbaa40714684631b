//! The open buffers, and the compiled profiles that they are part of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::buffer::Buffer;
use super::overlay::Overlay;
use super::search::closed_dependants;
use super::uri::{BUILT_IN, path_of, uri_of};
use crate::language::compile::{CompileOptions, Draft, LayerId, ProfileStore};
use crate::language::syntax::SourceFile;

pub(super) struct Workspace {
    pub files: Overlay,
    options: CompileOptions,
    /// A folder with copies of the built-in profiles.
    built_ins: Option<PathBuf>,
    /// Those that the editor has open.
    folders: BTreeSet<PathBuf>,
    /// The closed main files that lead to a buffer, unless they are yet to be searched for.
    dependants: Option<Vec<PathBuf>>,
    /// By their main files. Those that an edit has outdated are missing.
    pub projects: BTreeMap<PathBuf, Project>,
    is_compiled: bool,
    /// The URIs of the buffers that were put since the last diagnostics, if anything has changed.
    pub news: Option<BTreeSet<String>>,
}

/// A main file with all that it includes and extends.
pub(super) struct Project {
    pub draft: Draft,
    /// The identities of its local files.
    reads: BTreeSet<PathBuf>,
}

/// The profile that a buffer belongs to.
#[derive(Clone, Copy)]
pub(super) struct Home<'w> {
    pub main: &'w Path,
    pub draft: &'w Draft,
    pub layer: LayerId,
}

impl Workspace {
    pub fn new(options: CompileOptions, built_ins: Option<PathBuf>) -> Self {
        Self {
            files: Overlay {
                buffers: BTreeMap::new(),
                below: Arc::clone(&options.store),
            },
            options,
            built_ins,
            folders: BTreeSet::new(),
            dependants: None,
            projects: BTreeMap::new(),
            is_compiled: true,
            news: None,
        }
    }

    pub fn add_folders<'u>(&mut self, uris: impl Iterator<Item = &'u str>) {
        self.folders.extend(uris.map(path_of));
        self.forget_disk();
    }

    pub fn remove_folders<'u>(&mut self, uris: impl Iterator<Item = &'u str>) {
        for uri in uris {
            self.folders.remove(&path_of(uri));
        }
        self.forget_disk();
    }

    pub fn buffer(&self, uri: &str) -> Option<&Buffer> {
        self.files.buffer(&path_of(uri))
    }

    /// Opens a buffer, or gives it a new text.
    pub fn put(&mut self, uri: &str, version: Option<i64>, text: String) {
        // Such a file is only read, and its neighbours have no paths to find them by.
        if uri.starts_with(BUILT_IN) {
            return;
        }
        let buffer = Buffer::new(uri, version, text, &self.options);
        let identity = self.files.identity(&buffer.path);
        self.projects
            .retain(|_, project| !project.reads.contains(&identity));
        if self
            .files
            .buffers
            .insert(identity, Arc::new(buffer))
            .is_none()
        {
            self.forget_disk();
        }
        self.is_compiled = false;
        self.news.get_or_insert_default().insert(uri.to_owned());
    }

    pub fn close(&mut self, uri: &str) {
        self.files.buffers.retain(|_, buffer| buffer.uri != uri);
        self.forget_disk();
    }

    /// Has every closed file read anew.
    pub fn forget_disk(&mut self) {
        self.dependants = None;
        self.projects.clear();
        self.is_compiled = false;
        self.news.get_or_insert_default();
    }

    /// Brings `projects` up to date.
    pub fn compile(&mut self) {
        if std::mem::replace(&mut self.is_compiled, true) {
            return;
        }
        let options = self.options();
        let search = || closed_dependants(&self.files, &self.folders, &options);
        let closed = self.dependants.get_or_insert_with(search);
        let mut earlier = std::mem::take(&mut self.projects);
        let mut project_of = |main: &Path| {
            earlier
                .remove(main)
                .unwrap_or_else(|| Project::load(main, &options))
        };
        let open = self.files.buffers.values().filter(|buffer| buffer.is_main);
        for main in open.map(|buffer| &buffer.path).chain(&*closed) {
            self.projects.insert(main.clone(), project_of(main));
        }
        // A file that no profile reads is judged as the command would judge it.
        for (identity, buffer) in &self.files.buffers {
            if !self
                .projects
                .values()
                .any(|project| project.reads.contains(identity))
            {
                self.projects
                    .insert(buffer.path.clone(), project_of(&buffer.path));
            }
        }
    }

    /// They read through the buffers.
    pub fn options(&self) -> CompileOptions {
        CompileOptions {
            store: Arc::new(self.files.clone()),
            ..self.options.clone()
        }
    }

    /// Of the profiles that read the buffer, the one that adds least to it.
    pub fn home_of(&self, buffer: &Buffer) -> Option<Home<'_>> {
        let identity = self.files.identity(&buffer.path);
        let is_own = |name: &String| self.files.identity(Path::new(name)) == identity;
        let readers = self
            .projects
            .iter()
            .filter(|(_, project)| project.reads.contains(&identity));
        let homes = readers.filter_map(|(main, Project { draft, .. })| {
            let mut layers = draft.profile.layers.iter();
            let layer =
                layers.position(|layer| !layer.is_built_in && layer.file_names().any(is_own))?;
            Some(Home { main, draft, layer })
        });
        homes.min_by_key(|home| home.draft.profile.layers.len() - home.layer)
    }

    /// A profile as it would be with another text in one buffer. Its paths stay as they are
    /// written, since the optimiser is off.
    pub fn try_out(&self, main: &Path, buffer: &Buffer, text: String) -> Draft {
        let mut files = self.files.clone();
        let changed = Buffer::new(&buffer.uri, None, text, &self.options);
        files
            .buffers
            .insert(self.files.identity(&buffer.path), Arc::new(changed));
        let options = CompileOptions {
            store: Arc::new(files),
            plain_evaluation: true,
            ..self.options.clone()
        };
        Draft::load(&main.to_string_lossy(), &options)
    }

    pub fn uri_of_path(&self, path: &Path) -> String {
        match self.files.buffer(path) {
            Some(buffer) => buffer.uri.clone(),
            None => uri_of(path),
        }
    }

    pub fn uri_of_source(&self, file: &Arc<SourceFile>, draft: &Draft) -> String {
        match &self.built_ins {
            _ if !draft.is_built_in(file) => self.uri_of_path(Path::new(&file.name)),
            Some(folder) => uri_of(&folder.join(&file.name)),
            None => format!("{BUILT_IN}{}", file.name),
        }
    }
}

impl Project {
    fn load(main: &Path, options: &CompileOptions) -> Self {
        let draft = Draft::load(&main.to_string_lossy(), options);
        // A schema that cannot be translated becomes no layer, and only its fault names it.
        let sites = draft
            .diagnostics
            .iter()
            .filter_map(|found| found.site.as_ref());
        let names = sites.map(|site| PathBuf::from(&site.file.name));
        let files = draft
            .profile
            .local_files()
            .chain(names)
            .chain([main.to_owned()]);
        let reads = BTreeSet::from_iter(files)
            .iter()
            .map(|file| options.store.identity(file))
            .collect();
        Self { draft, reads }
    }
}
