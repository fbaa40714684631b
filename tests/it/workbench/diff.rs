//! `arkrule diff`

use serde_json::{Value, json};

use super::{assert_says, each};
use crate::command::{Run, arkrule, arkrule_in, folder_with};

const OLD: &str = r#"profile old
namespace x = "urn:x"
document notes = "notes/*.xml"
vocabulary types = ("a", "b")
vocabulary ranks = ("low", "high")
vocabulary hints = ("one")
param most = 5
let $files = //file
define is-small($file) = $file/@SIZE <= $most
define depth($node) = if $node/.. then 1 + depth($node/..) else 0
rule TYPE MUST "Type" {
  in mets
  for /mets { let $hint = $hints assert @TYPE = $types else "try {$hint}" assert SHOULD @x:kind }
}
rule SIZE MUST "Size" { in mets for $each in $files { assert is-small($each) require @ID 1..1 } }
rule RANK MAY "Rank" { in notes assert index-of($ranks, /note) < depth(.) assert . != "two
  lines" }
rule READ SHOULD "Read" { manual "Look" }
"#;

fn diff_with(new: &str, arguments: &[&str]) -> Run {
    let mets = "<mets xmlns='http://www.loc.gov/METS/' TYPE='b'>\n<file ID='f' SIZE='4'/></mets>";
    let folder = folder_with(&[
        ("old.rules", OLD),
        ("new.rules", new),
        ("ip/METS.xml", mets),
    ]);
    arkrule_in(
        folder.path(),
        &[&["diff", "old.rules", "new.rules"], arguments].concat(),
    )
}

fn edited(from: &str, to: &str) -> String {
    assert!(OLD.contains(from), "{from}");
    OLD.replace(from, to)
}

/// The rules that differ after one edit, each with its status and changes.
fn differences(new: &str) -> Value {
    let run = diff_with(new, &["--format", "json"]);
    let json = run.json();
    let rules = json["rules"].as_array().unwrap();
    assert_eq!(run.code, i32::from(!rules.is_empty()));
    rules
        .iter()
        .map(|rule| json!([rule["id"], rule["status"], rule["changes"]]))
        .collect()
}

#[test]
fn layout_wording_names_and_order_are_no_change() {
    let moved = format!(
        "{}\nrule READ SHOULD \"Read\" {{ manual \"Look\" }}",
        "profile new"
    );
    let edits = [
        OLD.replace('\n', "\r\n"),
        edited("rule READ SHOULD \"Read\" { manual \"Look\" }", "").replace("profile old", &moved),
        edited("@TYPE = $types", "( attribute::TYPE # why\n=$types )"),
        edited(
            "\"Type\" {",
            "\"Another title\" { help \"h\" note \"n\" link \"l\" example fails `<mets/>`",
        ),
        edited("else \"try {$hint}\"", "at . else \"other words\""),
        edited("let $hint = $hints", "let $other = 1 let $hint = $other"),
        edited("(\"one\")", "(\"two\")"),
        edited("(\"a\", \"b\")", "('b', 'a')"),
        edited("= $types", "= (\"a\", \"b\")"),
        edited("\"Look\"", "\"Look again\""),
        edited("$each", "$one")
            .replace("is-small", "is-little")
            .replace("depth", "level")
            .replace("most", "limit"),
        edited("namespace x", "namespace y").replace("@x:", "@y:"),
        format!("{OLD}define unused() = 1"),
    ];
    for new in edits {
        assert_eq!(differences(&new), json!([]), "{new}");
    }
}

#[test]
fn each_change_is_told_with_its_cause() {
    let check = |removed: &[&str], added: &[&str]| json!({"kind": "check", "removed": removed, "added": added});
    let uses =
        |name, old, new| json!({"kind": "declaration", "name": name, "old": old, "new": new});
    let values = |name, removed: &[&str], added: &[&str]| json!({"kind": "vocabulary", "name": name, "removed": removed, "added": added});
    let small = |sign| format!("define is-small($file) = $file/@SIZE {sign} $most");
    let at_most = small("<=");
    let less = small("<");
    let edits = [
        (
            "TYPE MUST",
            "TYPE SHOULD",
            "TYPE",
            json!({"kind": "level", "old": "MUST", "new": "SHOULD"}),
        ),
        (
            "SHOULD @x",
            "MAY @x",
            "TYPE",
            json!({"kind": "severity", "check": "@x:kind", "old": "warning", "new": "info"}),
        ),
        (
            "1..1",
            "0..1",
            "SIZE",
            check(&["require @ID 1..1"], &["require @ID 0..1"]),
        ),
        (
            "in mets for $each",
            "in package-mets for $each",
            "SIZE",
            check(&["in mets"], &["in package-mets"]),
        ),
        (
            "{ manual \"Look\" }",
            "{ in mets assert * }",
            "READ",
            check(&["manual"], &["in mets", "assert *"]),
        ),
        (
            "urn:x",
            "urn:y",
            "TYPE",
            check(&["namespace \"urn:x\""], &["namespace \"urn:y\""]),
        ),
        (
            "notes/*",
            "*",
            "RANK",
            check(&["document \"notes/*.xml\""], &["document \"*.xml\""]),
        ),
        (
            "\"a\", \"b\"",
            "\"a\", \"c\"",
            "TYPE",
            values("types", &["b"], &["c"]),
        ),
        (
            "\"low\", \"high\"",
            "\"high\", \"low\"",
            "RANK",
            values("ranks", &[], &[]),
        ),
        (
            "= 5",
            "= 6",
            "SIZE",
            uses("most", "param most = 5", "param most = 6"),
        ),
        (
            "= //file",
            "= //div",
            "SIZE",
            uses("files", "let $files = //file", "let $files = //div"),
        ),
        ("<=", "<", "SIZE", uses("is-small", &at_most, &less)),
    ];
    for (from, to, id, change) in edits {
        assert_eq!(
            differences(&edited(from, to)),
            json!([[id, "changed", [change]]]),
            "{to}"
        );
    }
    assert_eq!(
        differences(&edited("1 + depth", "2 + depth"))[0][2][0]["name"],
        "depth"
    );
    let swapped = edited(
        "assert is-small($each) require @ID 1..1",
        "require @ID 1..1 assert is-small($each)",
    );
    assert_eq!(differences(&swapped)[0][2][0]["kind"], "check");
}

#[test]
fn rules_come_and_go() {
    assert_eq!(
        differences(&edited("rule READ", "rule NEW")),
        json!([["NEW", "added", []], ["READ", "removed", []]])
    );
    let child = "profile new\nextends \"old.rules\"\ndisable SIZE because \"Disks are cheap\"";
    assert_says(
        &diff_with(child, &[]),
        1,
        &[
            "disabled SIZE MUST: Size\n  because \"Disks are cheap\"",
            "1 disabled",
        ],
    );
}

#[test]
fn a_level_that_lifts_a_cap_is_a_change() {
    let covering = "profile a\nextends \"old.rules\"\nrule ALL SHOULD \"All\" { covers old }";
    let lifting = "profile b\nextends \"a.rules\"\noverride SIZE { level MUST }";
    let folder = folder_with(&[
        ("old.rules", OLD),
        ("a.rules", covering),
        ("b.rules", lifting),
    ]);
    let run = arkrule_in(folder.path(), &["diff", "a.rules", "b.rules"]);
    assert_says(
        &run,
        1,
        &["changed SIZE MUST", "no longer caps", "a → b: 1 changed"],
    );
}

#[test]
fn csip_2_2_lowers_three_requirements() {
    let run = arkrule(&["diff", "csip-2.1.0", "csip-2.2.0", "--format", "json"]);
    let lowered = json!([{"kind": "level", "old": "MUST", "new": "SHOULD"}]);
    let json = run.json();
    let rules: Value = json["rules"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|rule| rule["changes"] == lowered)
        .cloned()
        .collect();
    assert_eq!(
        (run.code, each(&rules, "id")),
        (1, vec!["CSIP96", "CSIP100", "CSIP104"])
    );
    assert_says(
        &arkrule(&["diff", "csip-2.1.0", "csip-2.2.0"]),
        1,
        &["changed CSIP96 MUST → SHOULD"],
    );
}

#[test]
fn on_packages_only_findings_and_verdicts_count() {
    assert_says(
        &diff_with(&edited("= 5", "= 4"), &["ip"]),
        0,
        &["1 package, 0 with a difference"],
    );
    assert_eq!(
        diff_with(&edited("@x:kind", "@x:kind else \"reworded\""), &["ip"]).code,
        0
    );

    let parts = [
        "ip: valid → not valid",
        "SIZE: 0 → 1 finding\n    + error METS.xml:2:",
        "1 with another verdict",
    ];
    assert_says(&diff_with(&edited("= 5", "= 3"), &["ip"]), 1, &parts);
    let json = diff_with(&edited("SHOULD @x", "MAY @x"), &["ip", "--format", "json"]).json();
    let rule = &json["packages"][0]["rules"][0];
    assert_eq!(
        [
            each(&rule["removed"], "severity"),
            each(&rule["added"], "severity")
        ],
        [["warning"], ["info"]]
    );
    assert_eq!(json["packages"][0]["new"]["valid"], true);

    assert_says(
        &diff_with(&edited("= 5", "= 3"), &["absent", "ip"]),
        2,
        &["`absent`", "ip: valid → not valid"],
    );
}

#[test]
fn forms_of_expression_that_look_alike_are_told_apart() {
    let forms = [
        "(a, b)",
        "(b, a)",
        "(a, b)/.",
        "a | b",
        "a ! ..",
        "a/(..)",
        "a = 1",
        "a eq 1",
        "a cast as xs:int",
        "a cast as xs:int?",
        "a cast as xs:long",
        "a castable as xs:int",
        "a instance of element(a)",
        "a instance of element(b)",
        "a instance of element(b)+",
        "a treat as element(b)+",
        "for $x in a return $x[1]",
        "let $x := a return $x[1]",
        "let $x := a, $y := b return $x",
        "let $x := a, $y := b return $y",
    ];
    let profile = |forms: &[&str]| {
        let rule =
            |(number, form)| format!("rule R{number} MAY \"R\" {{ in mets assert {form} }}\n");
        "profile p\n".to_owned() + &forms.iter().enumerate().map(rule).collect::<String>()
    };
    let folder = folder_with(&[
        ("old.rules", &profile(&forms[1..])),
        ("new.rules", &profile(&forms[..forms.len() - 1])),
    ]);
    let arguments = ["diff", "old.rules", "new.rules", "--format", "json"];
    let json = arkrule_in(folder.path(), &arguments).json();
    assert_eq!(json["rules"].as_array().unwrap().len(), forms.len() - 1);
}
