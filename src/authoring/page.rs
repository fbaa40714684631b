//! The workbench as the page in the browser uses it: on text in memory and on supplied files. Each
//! result is JSON. None of this is a stable interface.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::json;

use super::suite::try_examples;
use super::workbench::{self, Evaluation, Explanation, Tree};
use crate::base::text::{DecodeError, decode_text, with_line_feeds};
use crate::engine::check::{CheckError, Checker, open_on, unless_machine_failed, with_environment};
use crate::language::compile::{CompileError, CompileOptions, MemoryStore, Profile, Rule, outline};
use crate::read::package::Files;

const DRAFT_FILE: &str = "draft.rules";
/// For each document.
const MOST_ITEMS: usize = 25;

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Failure);

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Check(#[from] CheckError),
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error(transparent)]
    Workbench(#[from] workbench::Error),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// The rendered diagnostics of an expression.
    #[error("{}", .0.join("\n"))]
    Expression(Vec<String>),
}

fn failed(failure: impl Into<Failure>) -> Error {
    Error(failure.into())
}

fn built_in_only() -> CompileOptions {
    CompileOptions::reading(MemoryStore::default())
}

/// As `arkrule profiles`.
pub fn profiles() -> Result<String, Error> {
    let layers = outline(&[], &built_in_only()).map_err(failed)?;
    Ok(json!(Tree::new(&layers)).to_string())
}

/// As `arkrule explain`, for each rule of a built-in profile.
pub fn explain(profile: &str) -> Result<String, Error> {
    let profile = Profile::load(&[profile], &built_in_only()).map_err(failed)?;
    let explain = |rule| Explanation::of(&profile, rule);
    let explanations: Vec<_> = profile.rules.iter().map(explain).collect();
    Ok(json!(explanations).to_string())
}

/// A profile's file as the compiler reads it.
pub fn decode(bytes: Vec<u8>) -> Result<String, Error> {
    Ok(with_line_feeds(&decode_text(bytes).map_err(failed)?))
}

/// The enabled rules that a layer writes or changes, and the results of its examples.
pub fn try_draft(text: &str) -> Result<String, Error> {
    let options = CompileOptions::reading(MemoryStore::default().with_file(DRAFT_FILE, text));
    let profile = Profile::load(&[DRAFT_FILE], &options).map_err(failed)?;
    let is_touched = |rule: &&Rule| {
        let mut layers = rule.history.iter().map(|touch| touch.layer);
        rule.disabled_because.is_none() && layers.any(|layer| layer + 1 == profile.layers.len())
    };
    let touched = profile.rules.iter().filter(is_touched);
    let rules: BTreeSet<&str> = touched.map(|rule| rule.id.as_str()).collect();
    Ok(json!({"rules": rules, "examples": try_examples(&profile)}).to_string())
}

/// As `arkrule eval`, with the compiler's warnings.
pub fn evaluate(
    checker: &Checker,
    files: &Files,
    path: &str,
    expression: &str,
    kind: &str,
) -> Result<String, Error> {
    let Checker { profiles, options } = checker;
    let package = open_on(
        &files.volume(),
        Path::new(path),
        profiles.given(),
        &options.limits,
    );
    let package = package.map_err(|error| failed(CheckError::from(error)))?;
    let result = with_environment(&package, options, |environment| {
        let (profile, _) = profiles.choose(environment)?;
        let query = profile.query_in(expression, Some(kind), &built_in_only());
        let query = query.map_err(|error| {
            let diagnostics = error.diagnostics.iter();
            Failure::Expression(diagnostics.map(|found| found.render(false)).collect())
        })?;
        let mut result = json!(Evaluation::new(profile, &query, MOST_ITEMS, environment)?);
        result["warnings"] = query
            .warnings
            .iter()
            .map(|found| found.render(false))
            .collect();
        Ok(result.to_string())
    });
    unless_machine_failed(&package, path).map_err(failed)?;
    result.map_err(Error)
}
