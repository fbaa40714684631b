//! Tests of the command and the library from outside, as one binary so that they link once.

// Lets clippy see that the helpers, too, are test code and may unwrap.
#![cfg(test)]

#[path = "../../src/read/package/test_archives.rs"]
mod archives;
mod batches;
mod causes;
mod command;
mod containers;
mod database_gaps;
mod detection;
mod diagnostics;
mod docs;
mod encodings;
mod example_packages;
mod export;
mod expressions;
mod growth;
mod keys;
mod language;
mod layers;
mod layout;
mod library;
mod lsp;
mod manual;
mod monitor;
mod profiles;
mod released;
mod reports;
mod rows;
mod schemas;
mod schematron;
mod siard_files;
mod statements;
mod suites;
mod summary;
mod supplied;
mod tutorial;
mod validate;
mod verdicts;
mod workbench;
mod written_database;
