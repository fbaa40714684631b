//! Which findings follow from which.

use std::path::Path;

use serde_json::Value;

use crate::command::{PROJECT, arkrule_in, write_file};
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

type Edit = (&'static str, &'static str);

fn copy_folder(from: &Path, to: &Path) {
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            write_file(&target, std::fs::read(entry.path()).unwrap());
        }
    }
}

/// For each set of edits to the example's package METS, the rules of the errors and warnings that
/// have no cause. Each package also has one file that nothing lists.
fn first_causes(cases: &[Vec<Edit>]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<String> = (0..cases.len())
        .map(|number| format!("{number}/harbour"))
        .collect();
    for (path, edits) in paths.iter().zip(cases) {
        let package = folder.path().join(path);
        copy_folder(&Path::new(PROJECT).join("examples/harbour"), &package);
        write_file(&package.join("documentation/unlisted.txt"), "stray");
        let mut mets = std::fs::read_to_string(package.join("METS.xml")).unwrap();
        for (old, new) in edits {
            assert!(mets.contains(old), "{old}");
            mets = mets.replacen(old, new, 1);
        }
        write_file(&package.join("METS.xml"), mets);
    }
    let mut arguments = vec!["check", "--format", "json", "--jobs", "1"];
    arguments.extend(paths.iter().map(String::as_str));
    let first_of = |report: &Value| {
        let findings = rows(report, "findings", &["caused_by", "severity", "rule"]);
        let mut rules: Vec<&str> = findings
            .iter()
            .filter_map(|row| {
                row.strip_prefix("null error ")
                    .or(row.strip_prefix("null warning "))
            })
            .collect();
        rules.sort_unstable();
        rules.join(" ")
    };
    arkrule_in(folder.path(), &arguments)
        .json_lines()
        .iter()
        .map(first_of)
        .collect()
}

#[test]
fn the_built_in_profiles_fold_what_follows_and_keep_an_independent_fault() {
    let no_date = (
        r#"SIZE="379" CREATED="2024-05-17T10:00:00Z""#,
        r#"SIZE="379""#,
    );
    let bad_date = (
        r#"SIZE="328" CREATED="2024-05-17T10:00:00Z""#,
        r#"SIZE="328" CREATED="May""#,
    );
    let xlink = ("http://www.w3.org/1999/xlink", "http://www.w3.org/TR/xlink");
    let csip = (
        "https://DILCIS.eu/XML/METS/CSIP",
        "https://dilcis.eu/XML/METS/CSIP",
    );
    let href = ("submission_agreement.txt", "agreement.txt");
    let no_id = (r#"<fileGrp ID="ip-schemas""#, "<fileGrp");
    let section = (r#"DMDID="ip-dmd""#, r#"DMDID="gone""#);
    let no_file_id = (r#"<file ID="ip-schemas-0""#, "<file");
    let pointer = (r#"FILEID="ip-schemas""#, r#"FILEID="gone""#);
    let size = (r#"SIZE="328""#, r#"SIZE="329""#);
    let checksum = ("6c25cedf", "00000000");
    let cases = [
        (vec![], "CSIP58"),
        (vec![bad_date, no_date], "CSIP58 CSIP70 METS_DATE"),
        (vec![xlink], "CSIP58 METS_NAMESPACE"),
        (vec![xlink, no_date], "CSIP58 CSIP70 METS_NAMESPACE"),
        (vec![csip], "CSIP58 METS_NAMESPACE"),
        (vec![href], "CSIP58 CSIP79"),
        (vec![no_id], "CSIP58 CSIP65"),
        (vec![no_id, section], "CSIP58 CSIP65 METS_IDREF"),
        (
            vec![no_file_id, pointer],
            "CSIP58 METS_ATTRIBUTE_REQUIRED METS_IDREF",
        ),
        (vec![size, checksum], "CSIP58 CSIP69 CSIP71"),
    ];
    let (edits, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    assert_eq!(first_causes(&edits), expected);
}
