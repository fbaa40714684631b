//! Commands, flags, exit codes and JSON fields.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::Value;

use super::{entries, sections, stored_folder, words};
use crate::command::{arkrule, arkrule_in, assert_says, write_file};

/// The arguments before `--help` are parsed, and nothing is run.
fn is_accepted(arguments: &str) -> bool {
    arkrule(&words(&format!("{arguments} --help"))).code == 0
}

#[test]
fn commands_flags_and_their_values_are_accepted() {
    for line in entries(include_str!("../../released/commands.txt")) {
        let (start, choices) = line.rsplit_once(' ').unwrap_or(("", line));
        for choice in choices.split('|') {
            assert!(
                is_accepted(&format!("{start} {choice}")),
                "`arkrule {start} {choice}` is refused"
            );
        }
    }
}

#[test]
fn asking_for_help_does_not_hide_a_refusal() {
    for arguments in [
        "absent",
        "check --absent",
        "check --format absent",
        "check --jobs x",
        "completions absent",
    ] {
        assert!(!is_accepted(arguments), "`arkrule {arguments}` is accepted");
    }
}

#[test]
fn runs_keep_their_exit_codes_and_json_fields() {
    // Some of the commands write.
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&stored_folder(), folder.path());
    for (heading, objects) in sections(include_str!("../../released/runs.txt")) {
        println!("{heading}");
        let (code, arguments) = heading.split_once(' ').unwrap();
        let run = arkrule_in(folder.path(), &words(arguments));
        assert_says(&run, code.parse().unwrap(), &[]);
        if objects.is_empty() {
            continue;
        }
        let mut found = BTreeSet::new();
        for line in run.json_lines() {
            collect_fields(&line, "$", &mut found);
        }
        for object in objects {
            let (path, fields) = object.split_once(' ').unwrap();
            for field in words(fields) {
                assert!(
                    found.contains(&format!("{path}.{field}")),
                    "`{arguments}` gives no `{path}.{field}`"
                );
            }
        }
    }
}

/// Adds `PATH` and `PATH:TYPE` for each value, and `PATH=TEXT` for each string and number.
fn collect_fields(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    let type_name = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) => {
            found.insert(format!("{path}={number}"));
            "number"
        }
        Value::String(text) => {
            found.insert(format!("{path}={}", text.replace(' ', "_")));
            "string"
        }
        Value::Array(items) => {
            for item in items {
                collect_fields(item, &format!("{path}[]"), found);
            }
            "array"
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                collect_fields(field, &format!("{path}.{name}"), found);
            }
            "object"
        }
    };
    found.insert(path.to_owned());
    found.insert(format!("{path}:{type_name}"));
}

fn copy_folder(from: &Path, to: &Path) {
    for entry in fs::read_dir(from).unwrap() {
        let source = entry.unwrap().path();
        let target = to.join(source.file_name().unwrap());
        if source.is_dir() {
            copy_folder(&source, &target);
        } else {
            write_file(&target, fs::read(source).unwrap());
        }
    }
}
