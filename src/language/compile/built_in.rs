//! The profiles that are embedded in the binary.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::LazyLock;

use sha2::{Digest, Sha256};

use crate::language::syntax::Item;

#[derive(rust_embed::Embed)]
#[folder = "profiles/"]
#[include = "*.rules"]
struct Files;

/// The file in a built-in profile's folder that holds its `profile` line.
pub(crate) const MAIN_FILE: &str = "profile.rules";

/// In alphabetical order.
pub(crate) fn built_in_names() -> Vec<String> {
    static NAMES: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
        let name_of =
            |path: Cow<'_, str>| Some(path.strip_suffix(MAIN_FILE)?.strip_suffix('/')?.to_owned());
        Files::iter().filter_map(name_of).collect()
    });
    NAMES.iter().cloned().collect()
}

/// The IDs of all their rules. Our own files start each rule on a line, so they need not be parsed
/// for this.
pub(crate) fn built_in_rule_ids() -> Vec<String> {
    let ids_in = |bytes: Vec<u8>| {
        let id_of = |line: &str| {
            Some(
                line.strip_prefix("rule ")?
                    .split_whitespace()
                    .next()?
                    .to_owned(),
            )
        };
        String::from_utf8_lossy(&bytes)
            .lines()
            .filter_map(id_of)
            .collect::<Vec<_>>()
    };
    let files = Files::iter()
        .filter(|path| !path.contains("/tests/"))
        .filter_map(|path| built_in_file(&path));
    files.flat_map(ids_in).collect()
}

/// `path` is like `mets/profile.rules`.
pub(crate) fn built_in_file(path: &str) -> Option<Vec<u8>> {
    Files::get(path).map(|file| file.data.into_owned())
}

/// The items of a text that build.rs has parsed.
pub(super) fn parsed_ahead(text: &str) -> Option<Vec<Item>> {
    static PARSED: LazyLock<Vec<([u8; 32], &[u8])>> = LazyLock::new(|| {
        postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/parsed-profiles")))
            .unwrap_or_default()
    });
    let digest: [u8; 32] = Sha256::digest(text).into();
    postcard::from_bytes(PARSED.iter().find(|(known, _)| *known == digest)?.1).ok()
}

#[cfg(test)]
mod tests {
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
        let texts =
            Files::iter().map(|path| String::from_utf8(built_in_file(&path).unwrap()).unwrap());
        // A file that was edited since the build has no entry.
        let pairs: Vec<_> = texts
            .filter_map(|text| Some((parsed_ahead(&text)?, parse_profile(&text, 64).0)))
            .collect();
        assert!(pairs.len() > 20);
        pairs
            .iter()
            .for_each(|(ahead, now)| assert_eq!(serde_json::json!(ahead), serde_json::json!(now)));
        assert!(parsed_ahead("profile unknown").is_none());
    }
}
