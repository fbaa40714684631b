//! The commands for rule authors.

mod diff;
mod editors;
mod eval;
mod fmt;
mod import;
mod lint;
mod reading;

use serde_json::Value;

use crate::command::assert_says;

#[track_caller]
/// One field of each object in an array.
fn each<'v>(array: &'v Value, field: &str) -> Vec<&'v str> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].as_str().unwrap())
        .collect()
}
