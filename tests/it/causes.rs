//! Which findings follow from which.

use serde_json::Value;

use crate::language::{check, check_rules, rows};

/// The second and third of the three files are large, and the third has no ID.
const RULES: &str = r#"
    rule NO_ID MUST "t" { in mets report //file[not(@ID)] "m" }
    rule LARGE MUST "t" { in mets report //file[@SIZE > 10] "m" }
    rule SIZE SHOULD "t" { in mets report //file/@SIZE[. > 10] "m" }"#;

/// The `caused_by` of NO_ID, of LARGE twice, and of SIZE twice.
fn causes(report: &Value) -> String {
    rows(report, "findings", &["caused_by"])
        .join(" ")
        .replace("null", "-")
}

fn causes_under(declarations: &str) -> String {
    causes(&check_rules(&format!("{RULES} {declarations}")))
}

#[test]
fn a_cause_explains_only_the_findings_at_the_place_that_it_names() {
    for (line, expected) in [
        ("LARGE, SIZE", "- - NO_ID - -"),
        ("SIZE at @SIZE", "- - - - NO_ID"),
        ("* within .", "- - NO_ID - NO_ID"),
        ("LARGE at preceding-sibling::*", "- NO_ID - - -"),
        ("* at error()", "- - - - -"),
    ] {
        assert_eq!(
            causes_under(&format!("cause NO_ID {{ explains {line} }}")),
            expected,
            "{line}"
        );
    }
}

#[test]
fn a_chain_leads_to_its_first_cause_and_a_circle_keeps_one() {
    let first = "cause NO_ID { explains LARGE }";
    let second = "cause LARGE { explains SIZE at @SIZE }";
    assert_eq!(
        causes_under(&format!("{first} {second}")),
        "- - NO_ID LARGE NO_ID"
    );
    assert_eq!(
        causes_under(&format!("{second} {first}")),
        "- - NO_ID LARGE NO_ID"
    );
    assert_eq!(
        causes_under("cause NO_ID, LARGE { explains * }"),
        "- - NO_ID - -"
    );
}

#[test]
fn a_cause_is_never_less_severe() {
    assert_eq!(
        causes_under("cause SIZE { explains LARGE at .. }"),
        "- - - - -"
    );
}

#[test]
fn an_explained_finding_still_counts() {
    let report = check_rules(&format!("{RULES} cause NO_ID {{ explains * within / }}"));
    assert_eq!(causes(&report), "- NO_ID NO_ID NO_ID NO_ID");
    assert_eq!(report["counts"], check_rules(RULES)["counts"]);
}

#[test]
fn a_waived_cause_explains_nothing() {
    let profile = format!("profile p {RULES} cause NO_ID {{ explains * within / }}");
    let waivers = "- rule: NO_ID\n  reason: known\n";
    let run = check(
        &[("p.rules", &profile), ("w.yaml", waivers)],
        &["--waivers", "w.yaml"],
    );
    assert_eq!(causes(&run.json()), "- - - - -");
}

#[test]
fn a_rule_that_cannot_be_evaluated_is_never_explained() {
    let fault = r#"rule FAULT MUST "t" { in mets assert matches("a", concat("(", /mets/@OBJID)) }"#;
    let all = causes_under(&format!("{fault} cause NO_ID {{ explains * within / }}"));
    assert_eq!(all, "- NO_ID NO_ID NO_ID NO_ID -");
}

#[test]
fn a_layer_inherits_causes_and_a_cause_reaches_other_documents() {
    let parent = format!(
        r#"profile parent {RULES}
        rule FILE MUST "t" {{ in package report //file "m" }}
        cause NO_ID {{ explains FILE at file-of(.) }}"#
    );
    let files = [
        ("child.rules", "profile child extends 'parent.rules'"),
        ("parent.rules", &parent),
        ("ip/z.txt", ""),
    ];
    assert_eq!(causes(&check(&files, &[]).json()), "- - - - - NO_ID -");
}
