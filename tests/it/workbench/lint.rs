//! `arkrule lint`

use super::{assert_says, each};
use crate::command::{arkrule_in, folder_with};

const UNTIDY: &str = r#"profile untidy
extends mets
namespace dc = "http://purl.org/dc/elements/1.1/"
document premis = "premis.xml"
vocabulary only-for-idle = ("a")
define idle() = $only-for-idle
param in-message = "a"
let $in-detect = true()
detect mets $in-detect
rule MISSPELT MUST "a" { in mets for //mdref { assert @ID else "{$in-message}" } example passes `<mets/>` }
rule UNTESTED MUST "b" { in mets let $n = 1 let $nn = 2 assert $nn }
rule IN_SUITE MUST "c" { in mets assert /mets/@ID }
rule BY_HAND MUST "d" { manual "Look" }
"#;
const SUITE: &str =
    "profile: ../untidy.rules\ncases:\n  - {files: {METS.xml: <mets/>}, expect: IN_SUITE}\n";

#[test]
fn each_sort_of_warning_has_its_line() {
    let folder = folder_with(&[
        ("untidy.rules", UNTIDY),
        ("tests/a.yaml", SUITE),
        ("other.yaml", "unrelated: true"),
    ]);
    let run = arkrule_in(folder.path(), &["lint", "untidy.rules", "--format", "json"]);
    let json = run.json();
    let unused = "unused";
    assert_eq!(
        each(&json["warnings"], "code"),
        [
            unused,
            unused,
            unused,
            unused,
            "no_such_name",
            "untested",
            unused
        ]
    );
    let lines: Vec<_> = json["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["line"].as_u64().unwrap())
        .collect();
    assert_eq!((run.code, lines), (1, vec![3, 4, 5, 6, 10, 11, 11]));
    let parts = [
        "did you mean `mdRef`?",
        "no rule uses the define `idle`",
        "rule `UNTESTED` has no test",
        "7 warnings",
    ];
    assert_says(
        &arkrule_in(folder.path(), &["lint", "untidy.rules"]),
        1,
        &parts,
    );
}

#[test]
fn suites_elsewhere_count_when_named_and_a_broken_one_is_an_error() {
    let profile = "profile p\nrule IN_SUITE MUST \"c\" { in mets assert /mets/@ID }";
    let folder = folder_with(&[
        ("p.rules", profile),
        ("far/a.yaml", SUITE),
        ("bad/b.yaml", "cases:\n  - expct: A\n"),
    ]);
    let run = |arguments: &[&str]| arkrule_in(folder.path(), arguments);
    assert_says(
        &run(&["lint", "p.rules"]),
        1,
        &["rule `IN_SUITE` has no test"],
    );
    assert_says(
        &run(&["lint", "p.rules", "--tests", "far"]),
        0,
        &["p: 0 warnings"],
    );
    assert_says(
        &run(&["lint", "p.rules", "--tests", "bad"]),
        2,
        &["bad/b.yaml:2", "expct"],
    );
    assert_says(
        &run(&["lint", "p.rules", "--tests", "absent"]),
        2,
        &["`absent`"],
    );
}

#[test]
fn what_a_child_uses_is_used() {
    let child = "profile child\nextends \"base.rules\"\nrule A MAY \"a\" { in mets assert $shared example passes `<mets/>` }";
    let folder = folder_with(&[
        ("base.rules", "profile base\nlet $shared = 1"),
        ("child.rules", child),
    ]);
    assert_eq!(arkrule_in(folder.path(), &["lint", "base.rules"]).code, 1);
    assert_says(
        &arkrule_in(folder.path(), &["lint", "base.rules", "child.rules"]),
        0,
        &["0 warnings"],
    );
    assert_says(
        &arkrule_in(folder.path(), &["lint", "."]),
        0,
        &["base, child: 0 warnings"],
    );
    assert_says(
        &arkrule_in(folder.path(), &["lint", "mets"]),
        0,
        &["mets: 0 warnings"],
    );
}
