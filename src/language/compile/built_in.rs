//! The profiles that are embedded in the binary.

use std::io;
use std::path::Path;
use std::sync::LazyLock;

use sha2::{Digest, Sha256};

use self::embedded::Files;
use super::store::{ProfileStore, StoreEntry, no_such_file, plain_path};
use crate::base::limits::Limits;
use crate::language::syntax::{Item, ItemKind, parse_profile};

#[allow(clippy::disallowed_types, reason = "the derived code has a `OnceLock`")]
mod embedded {
    #[derive(rust_embed::Embed)]
    #[folder = "profiles/"]
    #[include = "*.rules"]
    #[include = "*.txt"]
    #[exclude = "*/tests/*.txt"]
    pub struct Files;
}

/// The file in a built-in profile's folder that holds its `profile` line.
pub(crate) const MAIN_FILE: &str = "profile.rules";

/// What build.rs wrote of each file: its digest, the IDs of its rules with blanks between them, and
/// its items.
type ParsedFile = ([u8; 32], &'static str, &'static [u8]);

#[derive(Debug)]
pub(super) struct BuiltInStore;

impl ProfileStore for BuiltInStore {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        built_in_file(&plain_path(path)).ok_or_else(no_such_file)
    }

    fn entry(&self, path: &Path) -> Option<StoreEntry> {
        let path = plain_path(path);
        if Files::get(&path).is_some() {
            return Some(StoreEntry::File);
        }
        let folder = format!("{path}/");
        let holds_files = Files::iter().any(|file| file.starts_with(&folder));
        holds_files.then_some(StoreEntry::Folder)
    }
}

/// In alphabetical order.
pub(crate) fn built_in_names() -> Vec<String> {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let mut names = Vec::new();
        for path in Files::iter() {
            if let Some((name, MAIN_FILE)) = path.split_once('/') {
                names.push(name.to_owned());
            }
        }
        names.sort();
        names
    });
    NAMES.clone()
}

/// The IDs of all their rules, with nothing compiled.
pub(crate) fn built_in_rule_ids() -> Vec<String> {
    let paths = Files::iter().filter(|path| path.ends_with(".rules") && !path.contains("/tests/"));
    let mut ids = Vec::new();
    for file in paths.filter_map(|path| Files::get(&path)) {
        match parsed_file(file.metadata.sha256_hash()) {
            Some((_, listed, _)) => ids.extend(listed.split_whitespace().map(str::to_owned)),
            // A debug build reads files that may have changed since build.rs ran.
            None => ids.extend(rule_ids(&String::from_utf8_lossy(&file.data))),
        }
    }
    ids
}

fn rule_ids(text: &str) -> impl Iterator<Item = String> {
    let (items, _) = parse_profile(text, Limits::DEFAULT.expression_depth);
    items.into_iter().filter_map(|item| match item.kind {
        ItemKind::Rule(rule) => Some(rule.id.text),
        _ => None,
    })
}

/// `path` is like `mets/profile.rules`.
pub(crate) fn built_in_file(path: &str) -> Option<Vec<u8>> {
    Files::get(path).map(|file| file.data.into_owned())
}

/// The items of a text that build.rs has parsed.
pub(super) fn parsed_ahead(text: &str) -> Option<Vec<Item>> {
    let (_, _, items) = parsed_file(Sha256::digest(text).into())?;
    postcard::from_bytes(items).ok()
}

fn parsed_file(digest: [u8; 32]) -> Option<&'static ParsedFile> {
    const TABLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/parsed-profiles"));
    static PARSED: LazyLock<Vec<ParsedFile>> =
        LazyLock::new(|| postcard::from_bytes(TABLE).unwrap_or_default());
    PARSED.iter().find(|(known, ..)| *known == digest)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::language::compile::{CompileOptions, Profile};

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
    fn an_id_is_found_wherever_its_rule_starts() {
        let text = "  rule\nA MAY 't' { manual '\nrule no' } rule B MAY 't' { manual 'm' }";
        assert_eq!(Vec::from_iter(rule_ids(text)), ["A", "B"]);
    }

    #[test]
    fn what_was_parsed_ahead_is_what_the_parser_gives() {
        let texts =
            Files::iter().map(|path| String::from_utf8(built_in_file(&path).unwrap()).unwrap());
        // A file that was edited since the build has no entry.
        let pairs: Vec<_> = texts
            .filter_map(|text| Some((parsed_ahead(&text)?, parse_profile(&text, 64).0)))
            .collect();
        assert!(pairs.len() > 20);
        for (ahead, now) in pairs {
            assert_eq!(serde_json::json!(ahead), serde_json::json!(now));
        }
        assert!(parsed_ahead("profile unknown").is_none());
    }
}
