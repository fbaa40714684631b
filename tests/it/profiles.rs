//! The built-in profiles and the example layers pass their own tests, which are data beside them.

use std::path::Path;

use crate::command::{PROJECT, arkrule, arkrule_in};

/// By name and from an empty folder, as an installed binary runs them: it must carry all that the suites need.
#[test]
fn each_built_in_profile_passes_its_tests_and_has_every_check_covered() {
    let elsewhere = tempfile::tempdir().unwrap();
    let folders = std::fs::read_dir(Path::new(PROJECT).join("profiles")).unwrap().map(|entry| entry.unwrap().path());
    let mut complaints = String::new();
    for folder in folders.filter(|folder| folder.join("profile.rules").exists()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let run = arkrule_in(elsewhere.path(), &["test", name, "--min-coverage", "100"]);
        if run.code != 0 || !run.stderr.is_empty() || run.stdout.contains("ok: 0 passed") {
            complaints += &format!("== {name}\n{}{}", run.stderr, run.stdout);
        }
    }
    assert!(complaints.is_empty(), "{complaints}");
}

#[test]
fn the_example_layers_pass_their_examples_and_suites() {
    let run = arkrule(&["test", "examples/layers", "--min-coverage", "100"]);
    assert!(run.code == 0 && run.stderr.is_empty(), "{}{}", run.stderr, run.stdout);
}
