//! `arkrule test`, on a small profile of its own.

mod broken;
mod dilcis;
mod patches;
mod unchecked;
mod update;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::command::{PROJECT, Run, arkrule_in, assert_says, folder_with};

const PROFILE: &str = r#"profile city "A test"
param most-agents = 1
rule CITY_1 MUST "Each agent has a name" {
  in package-mets
  for //agent { assert name else "the agent `{@ID}` has no name" }
}
rule CITY_2 SHOULD "There are few agents" {
  in package-mets
  for /mets { assert count(//agent) <= $most-agents else "{count(//agent)} agents" }
}
"#;

const METS: &str = r#"<mets xmlns="http://www.loc.gov/METS/">
  <metsHdr>
    <agent ID="a"><name>Port</name></agent>
  </metsHdr>
</mets>
"#;

/// The first case starts on line 4.
const HEAD: &str = "profile: ../city.rules\npackage: ip\ncases:\n";
const SUITE: &str = "tests/suite.yaml";

fn project(cases: &str) -> TempDir {
    folder_with(&[
        ("city.rules", PROFILE),
        ("tests/ip/METS.xml", METS),
        (SUITE, &format!("{HEAD}{cases}")),
    ])
}

fn test_in(folder: &TempDir, arguments: &[&str]) -> Run {
    arkrule_in(folder.path(), &[&["test"], arguments].concat())
}

fn test(cases: &str, options: &[&str]) -> Run {
    test_in(&project(cases), &[&[SUITE], options].concat())
}

#[test]
fn a_miss_is_told_from_a_false_alarm() {
    let cases = "- {name: sound}\n- {name: quiet, expect: [CITY_1]}\n- {name: loud, patch: {remove: //name}}\n";
    let run = test(cases, &[]);
    let expected = "failed tests/suite.yaml:5: quiet\n  \
                    miss: expected {rule: CITY_1}, but the rule's outcome is `passed`\n\n\
                    failed tests/suite.yaml:6: loud\n  \
                    false alarm: CITY_1 error in METS.xml:3: the agent `a` has no name\n\n\
                    not ok: 1 passed, 2 failed\n";
    assert_eq!((run.code, &*run.stdout, &*run.stderr), (1, expected, ""));
    assert_says(
        &test(cases, &["--filter", "sound", "-v"]),
        0,
        &["passed tests/suite.yaml:4: sound", "ok: 1 passed"],
    );
}

#[test]
fn each_key_of_an_expectation_counts() {
    let kinds = |expectation: &str| {
        let patch = "[{remove: //name}, {after: //agent, xml: <agent/>}]";
        let case = format!(
            "- {{rules: CITY_1, patch: {patch}, expect: [{{rule: CITY_1, {expectation}}}]}}"
        );
        let results = test(&case, &["--format", "json"]).json();
        let problems = results["tests"][0]["problems"].as_array().unwrap().iter();
        problems
            .map(|problem| problem["kind"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        kinds(
            "severity: error, file: METS.xml, line: 3, count: 2, message: no name, outcome: failed"
        ),
        ""
    );
    for wrong in [
        "severity: warning",
        "file: other.xml",
        "line: 4",
        "message: no role",
    ] {
        assert_eq!(kinds(wrong), "miss false-alarm false-alarm", "{wrong}");
    }
    assert_eq!(
        [
            kinds("count: 3"),
            kinds("count: 1"),
            kinds("message: '`a`'")
        ],
        ["miss", "false-alarm", "false-alarm"]
    );
    assert_eq!(kinds("outcome: passed"), "false-alarm false-alarm");
}

#[test]
fn a_rule_that_did_not_run_has_not_passed() {
    let run = test(
        "- {patch: {remove: //agent}, expect: [{rule: CITY_1, outcome: passed}]}",
        &[],
    );
    assert_says(&run, 1, &["wrong outcome: ", "`not-applicable`"]);
}

#[test]
fn params_and_a_substitute_profile_change_what_is_found() {
    let folder = project("- {name: default}\n- {params: {most-agents: 0}, expect: [CITY_2]}\n");
    assert_says(&test_in(&folder, &[SUITE]), 0, &["2 passed"]);
    let stricter =
        "profile next \"Next\"\nextends \"city.rules\"\noverride param most-agents = 0\n";
    std::fs::write(folder.path().join("next.rules"), stricter).unwrap();
    assert_says(
        &test_in(&folder, &["tests", "--profile", "next.rules"]),
        1,
        &["4: default", "1 passed, 1 failed"],
    );
}

#[test]
fn a_profile_runs_its_examples_and_the_suites_beside_it_that_are_for_it() {
    let examples = "  example fails `<mets><agent><name/></agent></mets>`\n  example passes `<mets><agent/></mets>`\n}";
    let folder = project("- {name: own}\n- {name: foreign, profile: mets, expect: [METS_ROOT]}\n");
    std::fs::write(
        folder.path().join("city.rules"),
        PROFILE.replacen("\n}", &format!("\n{examples}"), 1),
    )
    .unwrap();
    let told = [
        "city.rules:6: CITY_1 example fails\n  miss",
        "city.rules:7: CITY_1 example passes\n  false alarm",
    ];
    assert_says(
        &test_in(&folder, &["city.rules"]),
        1,
        &[told[0], told[1], "1 passed, 2 failed"],
    );
    assert_says(
        &test_in(&folder, &["city.rules", SUITE]),
        1,
        &["foreign", "1 passed, 3 failed"],
    );
    assert_says(
        &test_in(&folder, &["."]),
        1,
        &["foreign", "1 passed, 3 failed"],
    );
}

#[test]
fn the_compilers_warnings_are_shown() {
    let folder = project("- {name: sound}");
    std::fs::write(
        folder.path().join("city.rules"),
        PROFILE.replace("for //agent", "for //Agent"),
    )
    .unwrap();
    assert_says(
        &test_in(&folder, &["city.rules"]),
        0,
        &["`Agent`", "city.rules:5"],
    );
}

#[test]
fn coverage_counts_only_what_a_test_judges() {
    let folder = project(
        "- {rules: CITY_1}\n- {rules: CITY_1, patch: {after: //agent, xml: <agent/>}, expect: CITY_1}",
    );
    let listed = [
        "never run city.rules:9: CITY_2: assert count(//agent) <= $most-agents\n",
        "city: 50%, 1 of 2 checks",
    ];
    assert_says(&test_in(&folder, &["city.rules", "--coverage"]), 0, &listed);
    assert_says(
        &test_in(&folder, &["city.rules", "--min-coverage", "50"]),
        0,
        &listed,
    );
    assert_says(
        &test_in(&folder, &["city.rules", "--min-coverage", "50.1"]),
        1,
        &["expected at least 50.1%"],
    );
    assert_says(
        &test(
            "- {patch: {remove: //name}, expect: CITY_1}",
            &["--coverage"],
        ),
        0,
        &["never holds", "never fails"],
    );
}

#[test]
fn coverage_takes_in_inherited_rules_when_asked() {
    let folder = folder_with(&[
        ("city.rules", PROFILE),
        (
            "next.rules",
            "profile next \"Next\"\nextends \"city.rules\"",
        ),
    ]);
    assert_says(
        &test_in(&folder, &["next.rules", "--coverage"]),
        0,
        &["0 of 0 checks"],
    );
    assert_says(
        &test_in(
            &folder,
            &["next.rules", "--inherited", "--min-coverage", "1"],
        ),
        1,
        &["0 of 2 checks"],
    );
}

#[test]
fn json_has_the_documented_fields() {
    let run = test(
        "- {name: quiet, rules: CITY_1, expect: CITY_1}",
        &["--format", "json", "--min-coverage", "10"],
    );
    let mut results = run.json();
    let gaps = results["coverage"][0]
        .as_object_mut()
        .unwrap()
        .remove("gaps")
        .unwrap();
    let miss = json!({"kind": "miss", "expected": {"rule": "CITY_1"}, "found": 0, "outcome": "passed", "reason": null});
    let expected = json!({
        "format": 1, "ok": false, "counts": {"passed": 0, "failed": 1, "updated": 0, "skipped": 0},
        "tests": [{"name": "quiet", "file": SUITE, "line": 4, "profile": "city", "status": "failed", "problems": [miss]}],
        "coverage": [{"profile": "city", "checks": 2, "covered": 0, "percent": 0.0}], "min_coverage": 10.0, "errors": [],
    });
    assert_eq!((run.code, results), (1, expected));
    let facts = ["rule", "seen_to_fail", "seen_to_hold"].map(|field| gaps[0][field].clone());
    assert_eq!(facts, [Value::from("CITY_1"), false.into(), true.into()]);
}

#[test]
fn the_suite_in_the_docs_passes() {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/testing.md")).unwrap();
    let suite = page
        .split("```yaml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let folder = folder_with(&[(
        SUITE,
        &suite.replace("../examples", &format!("{PROJECT}/examples")),
    )]);
    assert_says(&test_in(&folder, &[SUITE]), 0, &["3 passed"]);
}

#[test]
fn a_system_error_is_told_without_its_number() {
    let run = test("- {patch: {add: a, from: absent}}\n", &[]);
    assert_says(&run, 2, &["cannot patch `a`: cannot read `"]);
    assert!(!run.stderr.contains("os error"), "{}", run.stderr);
}

#[test]
fn a_profile_whose_lines_end_in_carriage_returns_is_found_in_a_folder() {
    let profile = "# A comment\rprofile p\rrule A MUST \"a\" { in mets assert /mets/@ID example fails `<mets/>` }\r";
    assert_says(
        &arkrule_in(folder_with(&[("p.rules", profile)]).path(), &["test", "."]),
        0,
        &["1 passed"],
    );
}
