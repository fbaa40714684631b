//! A user's layers, suite, waivers and report open whole and give the same results.

use serde_json::json;

use super::{assert_keeps, stored_folder, stored_report, words};
use crate::command::{Run, arkrule_in, assert_says};

fn run(arguments: &str) -> Run {
    arkrule_in(&stored_folder(), &words(arguments))
}

#[test]
fn the_layers_examples_and_its_suite_pass() {
    let run = run("test layer.rules --format json");
    assert_says(&run, 0, &[]);
    let counts = json!({"passed": 16, "failed": 0, "skipped": 0});
    assert_keeps(&counts, &run.json()["counts"], &[], "counts");
}

#[test]
fn the_layer_and_waivers_give_the_stored_report() {
    let options =
        "--set year=1999 --skip OWN_ROWS --waivers waivers.yaml --waivers keyed-waivers.yaml";
    let report = run(&format!(
        "check package --profile layer.rules {options} --format json"
    ))
    .json();
    let free_to_change = ["version", "profile_reason", "skipped", "reason"];
    assert_keeps(&stored_report(), &report, &free_to_change, "report");
}

#[test]
fn the_report_is_summarised() {
    let run = run("summary report.json --format json");
    assert_says(&run, 0, &[]);
    let summary = json!({
        "packages": 1,
        "invalid": 1,
        "profiles": {"layer": 1},
        "faults": [{"rule": "BASE_STATUS", "findings": 1}, {"rule": "OWN_RECORD", "findings": 1}],
        "refused": [{"path": "package", "rules": ["BASE_STATUS"]}],
        "unread": [],
    });
    assert_keeps(&summary, &run.json(), &[], "summary");
}
