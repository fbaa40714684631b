//! Parses the built-in profiles ahead of time, which would otherwise take most of a small package's
//! check.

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
use std::{env, fs};

use sha2::{Digest, Sha256};
use syntax::ast::{Item, ItemKind};

/// Far more than the profiles need. One that nests deeper is parsed at run time.
const MAX_DEPTH: usize = 64;

/// The digest of each text, the IDs of its rules, and its items as postcard writes them.
type Parsed = Vec<([u8; 32], String, Vec<u8>)>;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    // A debug build reads the profiles at run time, and parses those that have changed.
    if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=profiles");
    }
    let mut parsed = Parsed::new();
    parse_folder(Path::new("profiles"), &mut parsed)?;
    parsed.sort();
    let table = PathBuf::from(env::var("OUT_DIR")?).join("parsed-profiles");
    fs::write(table, postcard::to_stdvec(&parsed)?)?;
    Ok(())
}

fn rule_ids(items: &[Item]) -> String {
    let ids = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Rule(rule) => Some(rule.id.text.as_str()),
        _ => None,
    });
    ids.collect::<Vec<_>>().join(" ")
}

/// A file with a fault is left out, so that the command reports it in full.
fn parse_folder(folder: &Path, parsed: &mut Parsed) -> Result<(), Box<dyn Error>> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            parse_folder(&path, parsed)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension == "rules")
            && let Ok(text) = fs::read_to_string(&path)
            && let (items, errors) = syntax::parser::parse_profile(&text, MAX_DEPTH)
            && errors.is_empty()
        {
            let digest = Sha256::digest(&text).into();
            parsed.push((digest, rule_ids(&items), postcard::to_stdvec(&items)?));
        }
    }
    Ok(())
}
