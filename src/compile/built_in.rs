//! The profiles that are embedded in the binary.

use std::borrow::Cow;

#[derive(rust_embed::Embed)]
#[folder = "profiles/"]
#[include = "*.rules"]
struct Files;

/// The file in a built-in profile's folder that holds its `profile` line.
pub(super) const MAIN_FILE: &str = "profile.rules";

/// In alphabetical order.
pub(crate) fn built_in_names() -> Vec<String> {
    let name_of = |path: Cow<'_, str>| Some(path.strip_suffix(MAIN_FILE)?.strip_suffix('/')?.to_owned());
    let mut names: Vec<String> = Files::iter().filter_map(name_of).collect();
    names.sort();
    names
}

/// `path` is like `mets/profile.rules`.
pub(crate) fn built_in_file(path: &str) -> Option<Vec<u8>> {
    Files::get(path).map(|file| file.data.into_owned())
}
