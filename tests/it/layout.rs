//! Holds `src/` to the layout in docs/architecture.md, in which data flows one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each may use those before it.
const LAYERS: [&str; 7] = [
    "base",
    "read",
    "language",
    "engine",
    "render",
    "authoring",
    "cli",
];

/// A layer and the module in it, such as `read` and `xml`.
type Module = (String, String);

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_in(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// The modules that a file's paths lead to. Its unit tests may use anything.
fn used_by(own: &[String], text: &str) -> BTreeSet<Module> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let paths = regex::Regex::new(r"\b(crate::|(?:super::)+)(\{|\w+)(?:::(\w+))?").unwrap();
    let mut used = BTreeSet::new();
    for found in paths.captures_iter(code) {
        let climbed = found[1].matches("super").count();
        let kept = if climbed == 0 {
            0
        } else {
            own.len().saturating_sub(climbed)
        };
        let mut path = own[..kept].to_vec();
        path.extend(
            [found.get(2), found.get(3)]
                .into_iter()
                .flatten()
                .map(|name| name.as_str().to_owned()),
        );
        assert_ne!(path[0], "{", "{own:?} imports from several layers at once");
        used.insert((path[0].clone(), path.get(1).cloned().unwrap_or_default()));
    }
    used
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut imports: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
    for file in files_in(&source_folder()) {
        let relative = file
            .strip_prefix(source_folder())
            .unwrap()
            .with_extension("");
        let names = relative
            .iter()
            .map(|name| name.to_str().unwrap().to_owned());
        let own: Vec<String> = names.filter(|name| name != "mod").collect();
        let is_code = file.extension().is_some_and(|extension| extension == "rs");
        if is_code
            && LAYERS.contains(&own[0].as_str())
            && !own.iter().any(|name| name.ends_with("tests"))
        {
            let module = (own[0].clone(), own.get(1).cloned().unwrap_or_default());
            imports
                .entry(module)
                .or_default()
                .extend(used_by(&own, &fs::read_to_string(file).unwrap()));
        }
    }
    imports
}

#[test]
fn only_the_layers_and_the_two_roots_are_in_src() {
    let entries = fs::read_dir(source_folder()).unwrap();
    let names: BTreeSet<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    let expected = LAYERS
        .into_iter()
        .chain(["lib.rs", "main.rs"])
        .map(str::to_owned);
    assert_eq!(names, expected.collect());
}

#[test]
fn no_layer_uses_a_later_one() {
    // What lib.rs exports counts as the engine's.
    let rank = |layer: &str| LAYERS.iter().position(|known| *known == layer).unwrap_or(3);
    for (module, used) in imports() {
        let later: Vec<&Module> = used
            .iter()
            .filter(|other| rank(&other.0) > rank(&module.0))
            .collect();
        assert!(later.is_empty(), "{module:?} uses {later:?}");
    }
}

#[test]
fn the_folders_of_a_layer_form_no_cycle() {
    let is_folder = |(layer, name): &Module| {
        !name.is_empty() && source_folder().join(layer).join(name).is_dir()
    };
    let mut left = imports();
    left.retain(|module, _| is_folder(module));
    while let Some(leaf) = left
        .keys()
        .find(|module| {
            left[module]
                .iter()
                .all(|used| used == *module || !left.contains_key(used))
        })
        .cloned()
    {
        left.remove(&leaf);
    }
    assert!(left.is_empty(), "a cycle is among {:?}", left.keys());
}

#[test]
fn relative_and_inline_paths_are_seen() {
    let own = ["read", "xml", "place"].map(str::to_owned);
    let used = used_by(
        &own,
        "use super::super::siard::A; fn f() { crate::render::text::g() }",
    );
    let expected = [("read", "siard"), ("render", "text")]
        .map(|(layer, name)| (layer.to_owned(), name.to_owned()));
    assert_eq!(used, expected.into());
}
