//! Packs the built-in profiles and their suites for the library to embed. The profiles are parsed
//! here, since that would otherwise take most of a small package's check.

// The library uses more of these modules than the parser does.
#![allow(dead_code)]

#[path = "src/base"]
mod base {
    pub mod suggest;
}
#[path = "src/language/syntax"]
mod syntax {
    pub mod ast;
    mod error;
    mod expression;
    mod item;
    mod level;
    pub mod parser;
    mod span;
}

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use syntax::ast::{Item, ItemKind};

/// Far more than the profiles need. One that nests deeper is parsed at run time.
const MAX_DEPTH: usize = 64;

/// The examples are the packages that suites patch.
const FOLDERS: [&str; 4] = [
    "profiles",
    "examples/harbour",
    "examples/harbour-database",
    "examples/harbour-faulty",
];

/// A file's path from the project's root, and its bytes.
type File = (String, Vec<u8>);

fn main() -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        add_files(folder, &mut files)?;
    }
    files.sort();
    let is_for_tests = |(path, _): &File| path.starts_with("examples/") || path.contains("/tests/");
    let (for_tests, of_profiles): (Vec<File>, Vec<File>) =
        files.into_iter().partition(is_for_tests);

    let mut parsed = Vec::new();
    for (path, bytes) in &of_profiles {
        let items = items_of(path, bytes);
        let packed = items.as_ref().map(postcard::to_stdvec).transpose()?;
        let ids = rule_ids(&items.unwrap_or_default());
        parsed.push((path.trim_start_matches("profiles/"), bytes, ids, packed));
    }
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("profile-files"), postcard::to_stdvec(&parsed)?)?;
    fs::write(output.join("test-files"), postcard::to_stdvec(&for_tests)?)?;
    Ok(())
}

fn add_files(folder: &str, files: &mut Vec<File>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        if Path::new(&path).is_dir() {
            add_files(&path, files)?;
        } else {
            files.push((path.clone(), fs::read(path)?));
        }
    }
    Ok(())
}

/// A file with a fault has none, so that the command reports it in full.
fn items_of(path: &str, bytes: &[u8]) -> Option<Vec<Item>> {
    let text = str::from_utf8(bytes)
        .ok()
        .filter(|_| path.ends_with(".rules"))?;
    let (items, errors) = syntax::parser::parse_profile(text, MAX_DEPTH);
    errors.is_empty().then_some(items)
}

fn rule_ids(items: &[Item]) -> Vec<String> {
    let ids = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Rule(rule) => Some(rule.id.text.clone()),
        _ => None,
    });
    ids.collect()
}
