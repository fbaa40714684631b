//! Finds the closed profiles that include or extend an open file.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::overlay::Overlay;
use crate::language::compile::{
    CompileOptions, ProfileStore, StoreEntry, files_read_by, is_main_file,
};

/// A workspace may hold packages with millions of files. The nearest to its top are looked at.
const MOST_ENTRIES: usize = 20_000;
/// A main file is also looked for in this many folders, from that of an open file upwards.
const FOLDERS_UPWARDS: usize = 3;
/// Build tools fill these.
const SKIPPED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// `options` read through `files`.
pub(super) fn closed_dependants(
    files: &Overlay,
    folders: &BTreeSet<PathBuf>,
    options: &CompileOptions,
) -> Vec<PathBuf> {
    if files.buffers.is_empty() {
        return Vec::new();
    }
    let mut found = entries_below(folders.iter().chain(&options.folders), &*files.below);
    let open = files.buffers.values();
    let near = open.flat_map(|buffer| buffer.path.ancestors().skip(1).take(FOLDERS_UPWARDS));
    for folder in BTreeSet::from_iter(near) {
        found.extend(entries_in(folder, &*files.below));
    }
    found.retain(|path| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("rules"))
    });
    let mut seen: BTreeSet<PathBuf> = files.buffers.keys().cloned().collect();
    found.retain(|path| seen.insert(files.identity(path)) && reads_a_buffer(path, files, options));
    found
}

fn reads_a_buffer(path: &Path, files: &Overlay, options: &CompileOptions) -> bool {
    let is_main = |text: String| is_main_file(path, &text, options);
    let is_open = |name: &String| files.buffer(Path::new(name)).is_some();
    files.read_text(path).is_ok_and(is_main)
        && files_read_by(&path.to_string_lossy(), options)
            .iter()
            .any(is_open)
}

fn entries_below<'f>(
    folders: impl Iterator<Item = &'f PathBuf>,
    store: &dyn ProfileStore,
) -> Vec<PathBuf> {
    let mut pending: VecDeque<PathBuf> = folders.cloned().collect();
    let mut seen = BTreeSet::new();
    let mut found = Vec::new();
    while let Some(folder) = pending.pop_front() {
        // Links can lead in a circle.
        if !seen.insert(store.identity(&folder)) {
            continue;
        }
        for entry in entries_in(&folder, store) {
            if found.len() == MOST_ENTRIES {
                return found;
            }
            let is_skipped = SKIPPED_FOLDERS.iter().any(|name| entry.ends_with(name));
            if !is_skipped && store.entry(&entry) == Some(StoreEntry::Folder) {
                pending.push_back(entry.clone());
            }
            found.push(entry);
        }
    }
    found
}

/// In order, and without hidden ones. A folder that cannot be listed has none.
pub(super) fn entries_in(folder: &Path, store: &dyn ProfileStore) -> Vec<PathBuf> {
    let mut entries = store.list(folder).unwrap_or_default();
    entries.retain(|entry| {
        entry
            .file_name()
            .is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
    });
    entries.sort();
    entries
}
