//! What rules, inheritance and `check` mean, seen from the command line.

use serde_json::{Value, json};

use crate::command::{Run, arkrule, arkrule_in, folder_with};

const METS: &str = r#"<mets xmlns="http://www.loc.gov/METS/" OBJID="ip">
  <fileSec>
    <fileGrp><file ID="a" SIZE="1"/><file ID="b" SIZE="20"/><file SIZE="300"/></fileGrp>
  </fileSec>
</mets>"#;

/// Checks a small package against the first file.
pub fn check(files: &[(&str, &str)], options: &[&str]) -> Run {
    let folder = folder_with(&[&[("ip/METS.xml", METS)], files].concat());
    arkrule_in(
        folder.path(),
        &[
            &["check", "ip", "--format", "json", "--profile", files[0].0],
            options,
        ]
        .concat(),
    )
}

pub fn check_rules(rules: &str) -> Value {
    check(&[("p.rules", &format!("profile p\n{rules}"))], &[]).json()
}

/// Each entry of a list in the report, as the given fields joined by blanks.
pub fn rows(report: &Value, list: &str, fields: &[&str]) -> Vec<String> {
    let cell = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    let row = |entry: &Value| {
        fields
            .iter()
            .map(|field| cell(&entry[field]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    report[list].as_array().unwrap().iter().map(row).collect()
}

pub fn findings(report: &Value) -> Vec<String> {
    rows(report, "findings", &["rule", "severity", "message"])
}

pub fn outcomes(report: &Value) -> Vec<String> {
    rows(report, "rules", &["id", "outcome"])
}

#[test]
fn a_finding_points_to_its_node_and_its_rule() {
    let report = check_rules(
        "rule R MUST 'Small' { in mets for //file { assert @SIZE < 100 else \"{@SIZE} {{bytes}}\" } }",
    );
    let expected = json!([{
        "rule": "R", "severity": "error", "message": "300 {bytes}", "file": "METS.xml", "line": 3, "column": 67,
        "xpath": "/mets/fileSec/fileGrp/file[3]/@SIZE", "layer": "p", "source": "p.rules:2",
    }]);
    assert_eq!(report["findings"], expected);
    assert_eq!(
        (&report["format"], &report["package"], &report["valid"]),
        (&json!(1), &json!("ip"), &json!(false))
    );
}

#[test]
fn a_failed_require_ends_its_block_and_a_failed_assert_does_not() {
    let report = check_rules(
        r#"rule R SHOULD "t" { in mets for //file[@SIZE > 10] {
             assert MAY @SIZE < 100 else "large"
             require @ID 1..1
             when @ID = "a" { assert false() else "not reached" }
             assert MUST false() else "reached by {@ID}"
           } }"#,
    );
    assert_eq!(
        findings(&report),
        [
            "R error reached by b",
            "R info large",
            "R warning expected one `@ID` in `file`, found none"
        ]
    );
}

#[test]
fn a_rule_that_did_not_run_does_not_pass() {
    let report = check_rules(
        r#"rule RAN MUST "t" { in mets assert /mets }
           rule NOTHING MUST "t" { in mets for //agent { assert name } }
           rule PERSON MUST "t" { in mets assert /mets manual "look" }
           rule NO_SCHEMA MUST "t" { in mets assert /mets assert not(xsd-errors()) }
           rule FAULT MUST "t" { in mets assert matches("a", concat("(", /mets/@OBJID)) }"#,
    );
    assert_eq!(
        outcomes(&report),
        [
            "RAN passed",
            "NOTHING not-applicable",
            "PERSON manual",
            "NO_SCHEMA not-checked",
            "FAULT failed"
        ]
    );
    assert_eq!(report["complete"], false);
}

#[test]
fn an_unreadable_document_is_reported_even_if_no_rule_asks() {
    let profile = r#"profile p
        document notes = "notes/*.xml"
        rule LAX MAY "t" { in notes assert /note }
        rule STRICT MUST "t" { in notes assert /note }
        rule OTHER MUST "t" { in mets assert /mets }"#;
    let run = check(
        &[
            ("p.rules", profile),
            ("ip/notes/a.xml", "<note/>"),
            ("ip/notes/b.xml", "<note>\n</a>"),
        ],
        &[],
    );
    assert_eq!(
        rows(
            &run.json(),
            "findings",
            &["rule", "severity", "file", "line"]
        ),
        ["STRICT error notes/b.xml 2"]
    );
    assert_eq!(
        outcomes(&run.json()),
        ["LAX not-checked", "STRICT failed", "OTHER passed"]
    );
    assert_eq!(run.code, 1);
}

#[test]
fn the_list_is_cut_with_the_true_count_and_keeps_an_error() {
    let profile = r#"profile p
        rule R SHOULD "t" { in mets for //file { assert false() else "w" assert MUST @ID else "e" } }"#;
    let report = check(&[("p.rules", profile)], &["--max-findings", "1"]).json();
    assert_eq!(findings(&report), ["R warning w", "R error e"]);
    assert_eq!(report["rules"][0]["findings"], 4);
    assert_eq!(
        report["counts"],
        json!({"errors": 1, "warnings": 3, "infos": 0, "waived": 0})
    );
}

const BASE: (&str, &str) = (
    "base.rules",
    r#"profile base
       vocabulary ids = ("a")
       param largest = 1000
       define label() = "base"
       rule KNOWN MUST "t" { in mets for //file[@ID] { assert @ID = $ids else "{@ID} {label()}" } }
       rule SMALL MUST "t" { in mets for //file { assert MUST @SIZE <= $largest else "{@SIZE}" } }"#,
);

fn check_child(items: &str, options: &[&str]) -> Value {
    check(
        &[
            (
                "child.rules",
                &format!("profile child\nextends \"base.rules\"\n{items}"),
            ),
            BASE,
        ],
        options,
    )
    .json()
}

#[test]
fn overrides_reach_inherited_rules_and_new_declarations_do_not() {
    assert_eq!(
        findings(&check_child("define label() = 'child'", &[])),
        ["KNOWN error b base"]
    );
    assert_eq!(
        findings(&check_child("override define label() = 'child'", &[])),
        ["KNOWN error b child"]
    );
    assert_eq!(
        findings(&check_child("override vocabulary ids = ('b')", &[])),
        ["KNOWN error a base"]
    );
    let changed = "override vocabulary ids += ('b') override param largest = 100";
    assert_eq!(findings(&check_child(changed, &[])), ["SMALL error 300"]);
    assert_eq!(
        findings(&check_child(changed, &["--set", "largest=10"])),
        ["SMALL error 20", "SMALL error 300"]
    );
}

#[test]
fn lowering_caps_single_checks_and_a_disabled_rule_stays_listed() {
    let items = "disable KNOWN because 'any' override SMALL { level MAY because 'tape' }";
    let report = check_child(items, &["--set", "largest=100"]);
    assert_eq!(findings(&report), ["SMALL info 300"]);
    assert_eq!(
        rows(&report, "rules", &["id", "level", "outcome"]),
        ["KNOWN MUST disabled", "SMALL MAY failed"]
    );
}

#[test]
fn covered_errors_are_capped_until_a_later_layer_lifts_them() {
    let cover = (
        "cover.rules",
        "profile cover extends 'base.rules' rule ALL SHOULD 't' { covers base }",
    );
    let severities = |items: &str| {
        let report = check(
            &[
                (
                    "top.rules",
                    &format!("profile top extends 'cover.rules' {items}"),
                ),
                cover,
                BASE,
            ],
            &[],
        )
        .json();
        rows(&report, "findings", &["rule", "severity"])
    };
    assert_eq!(severities(""), ["KNOWN warning", "ALL warning"]);
    assert_eq!(
        severities("override ALL { level MUST }"),
        ["KNOWN error", "ALL error"]
    );
    assert_eq!(
        severities("override KNOWN { level MUST }"),
        ["KNOWN error", "ALL warning"]
    );
    assert!(severities("override vocabulary ids += ('b')").is_empty());
}

#[test]
fn the_derived_version_wins_in_either_order_and_the_child_settles_a_conflict() {
    let side = |name: &str| {
        format!(
            "profile {name} extends 'base.rules' replace rule KNOWN MUST 't' {{ in mets assert false() else \"{name}\" }}"
        )
    };
    let left = side("left");
    let right = side("right");
    let run = |top: &str| {
        check(
            &[
                ("top.rules", top),
                ("left.rules", &left),
                ("right.rules", &right),
                BASE,
            ],
            &[],
        )
    };
    assert_eq!(
        findings(&run("profile top extends 'base.rules', 'left.rules'").json()),
        ["KNOWN error left"]
    );
    assert_eq!(
        findings(&run("profile top extends 'left.rules', 'base.rules'").json()),
        ["KNOWN error left"]
    );
    assert_eq!(
        run("profile top extends 'left.rules', 'right.rules' override KNOWN { help 'h' }").code,
        2
    );
    let settled =
        run("profile top extends 'left.rules', 'right.rules' override KNOWN { from right }");
    assert_eq!(findings(&settled.json()), ["KNOWN error right"]);
}

#[test]
fn loops_over_strings_keep_their_node() {
    let report = check_rules(
        r#"rule R MUST "t" { in mets for /mets {
             for $id in ("a", "x") { assert //file[@ID = $id] else "{@OBJID} lacks {$id}" }
             for tokenize("b y") { assert . = //@ID else "{.} is number {position()}" }
           } }"#,
    );
    assert_eq!(
        findings(&report),
        ["R error ip lacks x", "R error y is number 2"]
    );
}

#[test]
fn exit_codes_keep_findings_apart_from_failures() {
    assert_eq!(arkrule(&["check", "examples/harbour"]).code, 0);
    assert_eq!(arkrule(&["check", "examples/harbour-faulty"]).code, 1);
    assert_eq!(arkrule(&["check", "docs"]).code, 1);
    for (arguments, cause) in [
        (&["check", "examples/nowhere"][..], "examples/nowhere"),
        (
            &["check", "examples/harbour", "--profile", "csip-2.1"],
            "did you mean `csip-2.1.0`?",
        ),
        (
            &["check", "examples/harbour", "--set", "nothing=1"],
            "unknown param `nothing`",
        ),
    ] {
        let run = arkrule(arguments);
        assert!(
            run.code == 2 && run.stdout.is_empty() && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn the_text_report_has_no_colour_or_control_character_off_a_terminal() {
    let profile = r#"profile p rule R MUST "Short" { in mets for /mets { assert not(@OBJID) else "{@OBJID}" } help "Cut it" }"#;
    let mets = "<mets xmlns='http://www.loc.gov/METS/'\n\tOBJID='a&#10;\u{9b}2J'/>";
    let folder = folder_with(&[("p.rules", profile), ("ip/METS.xml", mets)]);
    let expected = r#"error[R]: a\n\u{9b}2J
 --> METS.xml:2:2
  |
2 | OBJID='a&#10;\u{9b}2J'/>
  | ^^^^^^^^^^^^^^^^^^^^^^
  = help: Cut it
  = rule: MUST "Short" at p.rules:1

ip: not valid (1 error, 0 warnings, 0 infos)
  rules:   1 failed
  profile: p, because it was asked for
"#;
    assert_eq!(
        arkrule_in(folder.path(), &["check", "ip", "--profile", "p.rules"]).stdout,
        expected
    );
}
