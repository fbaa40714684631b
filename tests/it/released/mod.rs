//! The promises of the release, as `tests/released` records them. Additions pass; removals and
//! changes do not.

mod api;
mod commands;
mod names;
mod stored;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::command::PROJECT;

/// The lines of a record, without comments and blank lines.
fn entries(record: &str) -> impl Iterator<Item = &str> {
    record
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Each line that starts in the first column, with the indented lines below it.
fn sections(record: &str) -> Vec<(&str, Vec<&str>)> {
    let mut sections: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in entries(record) {
        match line.strip_prefix("  ") {
            Some(indented) => sections.last_mut().unwrap().1.push(indented),
            None => sections.push((line, Vec::new())),
        }
    }
    sections
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn stored_folder() -> PathBuf {
    Path::new(PROJECT).join("tests/released/stored")
}

fn stored_report() -> Value {
    serde_json::from_slice(&fs::read(stored_folder().join("report.json")).unwrap()).unwrap()
}

/// Objects may have gained fields, and the `ignored` ones may have other values.
#[track_caller]
fn assert_keeps(released: &Value, now: &Value, ignored: &[&str], place: &str) {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            for (key, value) in released {
                assert!(now.contains_key(key), "`{place}.{key}` is gone");
                if !ignored.contains(&key.as_str()) {
                    assert_keeps(value, &now[key], ignored, &format!("{place}.{key}"));
                }
            }
        }
        (Value::Array(released), Value::Array(now)) => {
            assert_eq!(
                now.len(),
                released.len(),
                "the length of `{place}`: {now:?}"
            );
            for (index, value) in released.iter().enumerate() {
                assert_keeps(value, &now[index], ignored, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(now, released, "at `{place}`"),
    }
}
