//! Runs the tests that are data: the `example`s in rules, YAML suites and the DILCIS Board's test
//! cases.
//!
//! `discover` finds the files, `plan` reads them and compiles their profiles, `run` checks each
//! package, patched by `patch`, and `expect` judges the report.

mod coverage;
mod dilcis;
mod discover;
mod error;
mod example;
mod expect;
mod expected;
mod model;
mod patch;
mod plan;
mod render;
mod results;
mod run;
mod update;

use std::sync::Arc;

pub(crate) use discover::built_in_test_files;
pub(crate) use error::TestError;
pub(crate) use example::try_examples;
pub(crate) use expected::{expected_rules, subjects};
pub(crate) use run::run;

use crate::read::xsd::Catalog;

/// How to run tests.
#[derive(Debug, Default)]
pub(crate) struct Options {
    /// Profiles to use in place of those that suites name.
    pub profiles: Vec<String>,
    /// Layers to put on the profile of each case, after its own.
    pub added: Vec<String>,
    /// Folders of local profiles, besides those that a case names.
    pub profile_folders: Vec<std::path::PathBuf>,
    /// Only tests whose name holds this text are run.
    pub filter: Option<String>,
    /// XSDs to use before those that a package carries.
    pub schemas: Arc<Catalog>,
    pub measures_coverage: bool,
    /// Whether coverage also counts the rules that the tested profile inherits.
    pub counts_inherited: bool,
    /// The percentage of coverage below which the run fails.
    pub least_coverage: Option<f64>,
    /// Whether failing cases are rewritten to expect what was found.
    pub updates: bool,
}
