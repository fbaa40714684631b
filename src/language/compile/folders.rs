//! Finds the profiles in the folders that the options name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::built_in::{MAIN_FILE, parsed_ahead};
use super::problem::Problem;
use super::profile::CompileOptions;
use super::store::{StoreEntry, plain_path};
use crate::base::wording::error_text;
use crate::language::syntax::{Item, ItemKind, parse_profile};

/// The main files of the local profiles, by the names in their `profile` lines.
#[derive(Default)]
pub(super) struct LocalProfiles {
    pub by_name: BTreeMap<String, PathBuf>,
    /// Files that may be meant as profiles, but give no name. Loading them tells why.
    pub nameless: Vec<PathBuf>,
    pub problems: Vec<Problem>,
}

impl LocalProfiles {
    pub fn find(options: &CompileOptions) -> Self {
        let mut found = Self::default();
        for folder in &options.folders {
            if let Err(problem) = found.add_folder(folder, options) {
                found.problems.push(problem);
            }
        }
        found
    }

    fn add_folder(&mut self, folder: &Path, options: &CompileOptions) -> Result<(), Problem> {
        let mut is_empty = true;
        for file in files_in(folder, options)? {
            match role_of(&file, options) {
                FileRole::Main(name) => self.add(name, file, options),
                FileRole::Broken => self.nameless.push(file),
                FileRole::Included => continue,
            }
            is_empty = false;
        }
        if is_empty {
            let folder = shown(folder);
            return Err(Problem::NoProfileInFolder { folder });
        }
        Ok(())
    }

    fn add(&mut self, name: String, file: PathBuf, options: &CompileOptions) {
        let first = self.by_name.entry(name.clone()).or_insert(file.clone());
        if options.store.identity(first) != options.store.identity(&file) {
            let files = [shown(first), shown(&file)];
            self.problems.push(Problem::NameTaken { name, files });
        }
    }
}

/// The folder's `.rules` files, and the main files of the folders in it.
fn files_in(folder: &Path, options: &CompileOptions) -> Result<Vec<PathBuf>, Problem> {
    let store = &options.store;
    let mut entries = store.list(folder).map_err(|error| Problem::Unreadable {
        file: shown(folder),
        cause: error_text(&error),
    })?;
    entries.sort();
    let mut files = Vec::new();
    for entry in entries {
        // Editors and macOS leave hidden files beside the real ones.
        let name = entry.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') {
            continue;
        }
        if store.entry(&entry) == Some(StoreEntry::Folder) {
            let main = entry.join(MAIN_FILE);
            files.extend(store.entry(&main).map(|_| main));
        } else if name.to_ascii_lowercase().ends_with(".rules") {
            files.push(entry);
        }
    }
    Ok(files)
}

enum FileRole {
    Main(String),
    Included,
    Broken,
}

fn role_of(file: &Path, options: &CompileOptions) -> FileRole {
    let Ok(text) = options.store.read_text(file) else {
        return FileRole::Broken;
    };
    role_of_text(file, &text, options)
}

/// Whether a file with this text is meant as a profile, and not as a part of one.
pub(crate) fn is_main_file(file: &Path, text: &str, options: &CompileOptions) -> bool {
    !matches!(role_of_text(file, text, options), FileRole::Included)
}

fn role_of_text(file: &Path, text: &str, options: &CompileOptions) -> FileRole {
    let (items, errors) = match parsed_ahead(text) {
        Some(items) => (items, Vec::new()),
        None => parse_profile(text, options.limits.expression_depth),
    };
    for item in &items {
        if let ItemKind::Profile { name, .. } = &item.kind {
            return FileRole::Main(name.text.clone());
        }
    }
    let is_of_main_file =
        |item: &Item| matches!(item.kind, ItemKind::Extends(_) | ItemKind::Detect { .. });
    let is_main = file.ends_with(MAIN_FILE) || items.iter().any(is_of_main_file);
    // The faults of an included file are told where it is included.
    let may_lack_its_name = !errors.is_empty() && text.lines().any(starts_a_profile);
    if is_main || may_lack_its_name {
        FileRole::Broken
    } else {
        FileRole::Included
    }
}

fn starts_a_profile(line: &str) -> bool {
    line.split_whitespace().next() == Some("profile")
}

fn shown(path: &Path) -> String {
    let plain = plain_path(path).into_string();
    if plain.is_empty() {
        ".".to_owned()
    } else {
        plain
    }
}
