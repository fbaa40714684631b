//! What keeps tests from running gives exit 2, with the file, the line and the cause.

use super::{PROFILE, SUITE, assert_says, folder_with, project, test, test_in};

#[test]
fn a_broken_case_names_its_line_and_cause() {
    for (case, cause) in [
        ("expect: [CITY_3]", "`city` has no rule `CITY_3`"),
        ("expect: [{rule: city_1}]", "did you mean `CITY_1`"),
        ("rules: [TOWN_*]", "no rule `TOWN_*`"),
        ("rules: []", "`rules` is empty"),
        ("expcet: []", "did you mean `expect`"),
        ("expect: [{severity: error}]", "names no `rule`"),
        (
            "expect: [{rule: CITY_1, severity: fatal}]",
            "found `fatal`, expected `error`, `warning` or `info`",
        ),
        (
            "expect: [{rule: CITY_1, count: many}]",
            "expected a whole number",
        ),
        ("name: again", "`name` is given twice"),
        ("package: lost", "lost"),
        ("profile: csip-2.1", "csip-2.1.0"),
        ("params: {most-agent: 2}", "most-agent"),
        ("patch: {remov: //name}", "did you mean `remove`"),
        ("patch: {set: //name}", "`set` needs `to`"),
        ("patch: {remove: //nam}", "`//nam` selects nothing"),
        ("patch: {remove: '//name['}", "in `//name[`"),
        ("patch: {remove: 'count(//name)'}", "expected nodes"),
        ("patch: {append: //name, xml: <a>}", "not well-formed"),
        ("patch: {delete: mets.xml}", "but there is `METS.xml`"),
        (
            "patch: {add: ../outside.txt}",
            "not a path from the package's root",
        ),
        ("patch: {add: a, from: lost.txt}", "lost.txt"),
        ("patch: {add: a, base64: '!'}", "not base64"),
        (
            "patch: {edit: METS.xml, find: Pier, with: Dock}",
            "does not hold `Pier`",
        ),
        ("patch: {delete: METS.xml!/a}", "cannot unzip `METS.xml`"),
        ("patch: {remove: “//agent[1]”}", "typographic quotes"),
        ("patch: {remove: '//agent[@ID=“a”]'}", "typographic quote"),
        ("patch: {set: @ID, to: b}", "not valid YAML"),
    ] {
        assert_says(
            &test(&format!("- name: broken\n  {case}\n"), &[]),
            2,
            &["tests/suite.yaml:5:", cause],
        );
    }
}

#[test]
fn the_other_cases_still_run() {
    let run = test(
        "- {expect: CITY_3}\n- {name: sound}\n- {expect: CITY_1}",
        &["--format", "json"],
    );
    let results = run.json();
    assert_eq!(
        (
            run.code,
            &results["counts"]["passed"],
            &results["counts"]["failed"]
        ),
        (2, &1.into(), &1.into())
    );
    assert!(
        results["errors"][0].as_str().unwrap().contains("CITY_3"),
        "{results}"
    );
}

#[test]
fn a_profile_that_does_not_compile_is_told_once() {
    let folder = project("- {name: a}\n- {name: b}");
    std::fs::write(
        folder.path().join("city.rules"),
        PROFILE.replace("count(//agent) <=", "cuont(//agent) <="),
    )
    .unwrap();
    assert_says(
        &test_in(&folder, &[SUITE]),
        2,
        &[
            "city.rules:9:",
            "`cuont`",
            "1 error kept tests from running",
        ],
    );
}

#[test]
fn running_nothing_is_no_success() {
    let folder = folder_with(&[
        ("city.rules", PROFILE),
        ("empty.yaml", ""),
        ("other/ci.yaml", "jobs: []"),
        ("a.txt", ""),
    ]);
    std::fs::write(
        folder.path().join("latin-1.yaml"),
        b"cases:\n- name: F\xe4hre",
    )
    .unwrap();
    for (target, cause) in [
        ("city.rules", "there is no test to run"),
        ("empty.yaml", "has no `cases`"),
        ("latin-1.yaml", "latin-1.yaml"),
        ("other", "holds no profile"),
        ("a.txt", "expected a `.rules` profile"),
        ("csip-2.1", "did you mean `csip-2.1.0`"),
    ] {
        assert_says(&test_in(&folder, &[target]), 2, &[cause]);
    }
    assert_says(
        &test("- {name: sound}", &["--filter", "other"]),
        2,
        &["no test has `other` in its name"],
    );
}

#[test]
fn text_from_a_suite_cannot_steer_the_terminal() {
    let run = test(
        "- {name: \"\\e[2J\\u202e\", expect: CITY_1}\n- {expect: \"\\e[2J\\u202e\"}",
        &[],
    );
    assert_says(
        &run,
        2,
        &[r"4: \u{1b}[2J\u{202e}", r"no rule `\u{1b}[2J\u{202e}`"],
    );
    assert!(
        !test("- {name: \"\\u202e\"}", &["--format", "json"])
            .stdout
            .contains('\u{202e}')
    );
}
