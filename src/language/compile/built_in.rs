//! The profiles that are embedded in the binary.

use std::io;
use std::path::Path;
use std::sync::{LazyLock, Mutex};

use foldhash::HashMap;
use serde::Deserialize;

use super::store::{ProfileStore, StoreEntry, no_such_file, plain_path};
use crate::base::lock::locked;
use crate::base::parallel::{self, IndexedParallelIterator, ParallelIterator};
use crate::language::syntax::Item;

/// The file in a built-in profile's folder that holds its `profile` line.
pub(crate) const MAIN_FILE: &str = "profile.rules";

/// What build.rs wrote of one file.
#[derive(Deserialize)]
struct EmbeddedFile {
    /// Like `mets/profile.rules`.
    path: &'static str,
    bytes: &'static [u8],
    rule_ids: Vec<&'static str>,
    /// Its syntax, as postcard writes it.
    items: Option<&'static [u8]>,
}

impl EmbeddedFile {
    fn unpack(&self) -> Option<Vec<Item>> {
        postcard::from_bytes(self.items?).ok()
    }
}

/// In the order of their paths.
static FILES: LazyLock<Vec<EmbeddedFile>> = LazyLock::new(|| {
    let packed = include_bytes!(concat!(env!("OUT_DIR"), "/profile-files"));
    postcard::from_bytes(packed).unwrap_or_default()
});

#[derive(Debug)]
pub(super) struct BuiltInStore;

impl ProfileStore for BuiltInStore {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        built_in_file(&plain_path(path)).ok_or_else(no_such_file)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        let path = plain_path(path);
        if file_at(&path).is_some() {
            return Some(StoreEntry::File);
        }
        let folder = format!("{path}/");
        let holds_files = FILES.iter().any(|file| file.path.starts_with(&folder));
        holds_files.then_some(StoreEntry::Folder)
    }
}

fn file_at(path: &str) -> Option<&'static EmbeddedFile> {
    let index = FILES.binary_search_by_key(&path, |file| file.path).ok()?;
    Some(&FILES[index])
}

pub(super) fn is_built_in(name: &str) -> bool {
    file_at(&format!("{name}/{MAIN_FILE}")).is_some()
}

/// In alphabetical order.
pub(crate) fn built_in_names() -> Vec<String> {
    let folders = FILES
        .iter()
        .filter_map(|file| file.path.strip_suffix(MAIN_FILE)?.strip_suffix('/'));
    let mut names: Vec<String> = folders.map(str::to_owned).collect();
    names.sort();
    names
}

/// The IDs of all their rules, with nothing compiled.
pub(crate) fn built_in_rule_ids() -> Vec<String> {
    let ids = FILES.iter().flat_map(|file| &file.rule_ids);
    ids.map(|id| (*id).to_owned()).collect()
}

/// `path` is like `mets/profile.rules`.
pub(crate) fn built_in_file(path: &str) -> Option<Vec<u8>> {
    file_at(path).map(|file| file.bytes.to_vec())
}

/// Each path that `built_in_file` takes, with what it gives.
pub(crate) fn built_in_files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().map(|file| (file.path, file.bytes))
}

/// The items of a text that build.rs has parsed.
pub(super) fn parsed_ahead(text: &str) -> Option<Vec<Item>> {
    file_with(text)?.unpack()
}

fn file_with(text: &str) -> Option<&'static EmbeddedFile> {
    FILES.iter().find(|file| file.bytes == text.as_bytes())
}

/// Items that have been unpacked for the one compilation that will take them, by their file's path.
#[derive(Debug, Default)]
pub(crate) struct Unpacked(Mutex<HashMap<&'static str, Vec<Item>>>);

impl Unpacked {
    /// Unpacks the files of these profiles on all cores, which a compilation cannot use.
    pub fn of(profiles: &[&String]) -> Self {
        let is_wanted = |file: &&EmbeddedFile| {
            let folder = file.path.split('/').next();
            profiles.iter().any(|name| folder == Some(name))
        };
        let files = parallel::spread(&*FILES).with_max_len(1).filter(is_wanted);
        let unpacked = files.filter_map(|file| Some((file.path, file.unpack()?)));
        Self(Mutex::new(unpacked.collect()))
    }

    /// As `parsed_ahead`.
    pub(super) fn take(&self, text: &str) -> Option<Vec<Item>> {
        let file = file_with(text)?;
        let unpacked = locked(&self.0).remove(file.path);
        unpacked.or_else(|| file.unpack())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::language::compile::{CompileOptions, Profile};
    use crate::language::syntax::parse_profile;

    #[test]
    fn the_ids_are_those_of_the_compiled_profiles() {
        let rules_of = |name: String| {
            Profile::load(&[name], &CompileOptions::default())
                .unwrap()
                .rules
        };
        let compiled: BTreeSet<String> = built_in_names()
            .into_iter()
            .flat_map(rules_of)
            .map(|rule| rule.id)
            .collect();
        assert_eq!(BTreeSet::from_iter(built_in_rule_ids()), compiled);
    }

    #[test]
    fn what_was_parsed_ahead_is_what_the_parser_gives() {
        let profiles: Vec<_> = FILES
            .iter()
            .filter(|file| file.path.ends_with(".rules"))
            .collect();
        assert!(profiles.len() > 20);
        for file in profiles {
            let text = str::from_utf8(file.bytes).unwrap();
            let now = parse_profile(text, 64).0;
            assert_eq!(
                serde_json::json!(parsed_ahead(text)),
                serde_json::json!(now)
            );
        }
        assert!(parsed_ahead("profile unknown").is_none());
    }
}
