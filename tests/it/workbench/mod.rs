//! The commands for rule authors.

mod diff;
mod editors;
mod eval;
mod fmt;
mod import;
mod lint;
mod reading;

use serde_json::Value;

use crate::command::Run;

#[track_caller]
fn assert_says(run: &Run, code: i32, parts: &[&str]) {
    let said = format!("{}{}", run.stdout, run.stderr);
    assert_eq!(run.code, code, "{said}");
    for part in parts {
        assert!(said.contains(part), "`{part}` is not in:\n{said}");
    }
}

/// One field of each object in an array.
fn each<'v>(array: &'v Value, field: &str) -> Vec<&'v str> {
    array.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}
