//! What was not looked at never counts as a result.

use std::io::Write;

use super::{SUITE, assert_says, folder_with, test_in};
use crate::command::{Run, arkrule_in, command_in};

/// No schema is there, so `VALID` is never checked.
const PROFILE: &str = r#"profile p "A test"
rule VALID MUST "It is valid" { in package-mets for xsd-errors() { assert false() } }
rule NAMED MUST "It has a name" { in package-mets assert /mets/@OBJID }
"#;
const METS: &str = r#"<mets xmlns="http://www.loc.gov/METS/" OBJID="ip"/>"#;

fn project(case: &str) -> tempfile::TempDir {
    let suite = format!("profile: ../p.rules\npackage: ip\ncases:\n- {case}\n");
    folder_with(&[
        ("p.rules", PROFILE),
        ("tests/ip/METS.xml", METS),
        (SUITE, &suite),
    ])
}

#[test]
fn a_rule_that_was_not_checked_does_not_pass_for_silent() {
    for case in [
        "name: all rules",
        "rules: V*",
        "expect: {rule: NAMED, outcome: passed}",
        "{rules: NAMED, expect: {rule: VALID, count: 0}}",
        "{rules: NAMED, expect: {rule: VALID, severity: error, count: 0}}",
    ] {
        let folder = project(case);
        let told = ["wrong outcome: expected {rule: VALID", "`not-checked`"];
        assert_says(&test_in(&folder, &[SUITE]), 1, &told);
        assert_says(&test_in(&folder, &[SUITE, "--update"]), 0, &["1 updated"]);
        assert_says(&test_in(&folder, &[SUITE]), 0, &["1 passed"]);
    }
}

#[test]
fn a_case_may_expect_a_rule_not_to_be_checked_or_be_about_another() {
    for case in [
        "rules: NAMED",
        "expect: {rule: VALID, outcome: not-checked}",
        "{patch: {remove: //@OBJID}, expect: NAMED}",
    ] {
        assert_says(&test_in(&project(case), &[SUITE]), 0, &["1 passed"]);
    }
}

#[test]
fn a_built_in_rule_must_be_checked_only_if_its_id_is_given() {
    for (rules, code, told) in [
        ("METS_XS*", 0, "1 passed"),
        ("METS_XSD", 1, "`not-checked`"),
    ] {
        // Only a schema could tell whether a wrapped METS is valid.
        let patch = "[{append: /mets, xml: '<xmlData><mets/></xmlData>'}]";
        let folder = project(&format!(
            "{{profile: mets, rules: {rules}, patch: {patch}}}"
        ));
        assert_says(&test_in(&folder, &[SUITE]), code, &[told]);
    }
}

#[test]
fn a_rule_that_is_no_longer_checked_is_a_difference() {
    let failing = "rule F MUST 't' { in package-mets assert /other }";
    let folder = folder_with(&[
        ("old.rules", &format!("profile old {failing}")),
        ("new.rules", &format!("{PROFILE}{failing}")),
        ("ip/METS.xml", METS),
    ]);
    let run = arkrule_in(folder.path(), &["diff", "old.rules", "new.rules", "ip"]);
    assert_says(&run, 1, &["the new profile leaves rules not checked"]);
}

/// A ZIP package with a deflated SIARD file that is too large to be inflated in memory.
fn package_that_needs_temporary_space() -> Vec<u8> {
    let zip = |name: &str, content: &[u8], method| {
        let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::DEFAULT.compression_method(method);
        writer.start_file(name, options).unwrap();
        writer.write_all(content).unwrap();
        writer.finish().unwrap().into_inner()
    };
    let siard = zip(
        "content/a.bin",
        &vec![0; 2 << 20],
        zip::CompressionMethod::Stored,
    );
    zip("ip/data/a.siard", &siard, zip::CompressionMethod::Deflated)
}

#[test]
fn without_temporary_space_there_is_no_result() {
    let profile = "profile p rule EMPTY MUST 't' { in siard-container assert not(//file) }";
    let suite = "profile: p.rules\npackage: ip.zip\ncases: [{expect: EMPTY}]\n";
    let folder = folder_with(&[("p.rules", profile), ("suite.yaml", suite)]);
    let package = package_that_needs_temporary_space();
    std::fs::write(folder.path().join("ip.zip"), package).unwrap();
    let without_space = |line: &str| {
        let arguments: Vec<&str> = line.split(' ').collect();
        let nowhere = folder.path().join("nowhere");
        let mut command = command_in(folder.path(), &arguments);
        command.env("TMPDIR", &nowhere).env("TMP", &nowhere);
        Run::from(command.output().unwrap())
    };
    let cause = "a temporary file in";

    assert_says(&test_in(&folder, &["suite.yaml"]), 0, &["1 passed"]);
    let run = without_space("test suite.yaml --update");
    assert_says(&run, 2, &[cause, "0 passed, 0 failed"]);
    let stored = std::fs::read_to_string(folder.path().join("suite.yaml"));
    assert_eq!(stored.unwrap(), suite);
    assert_says(&without_space("test mets"), 2, &[cause]);
    assert_says(&without_space("diff p.rules p.rules ip.zip"), 2, &[cause]);

    let run = without_space("eval count(//file) ip.zip -p p.rules --in siard-container");
    assert_says(&run, 2, &[cause]);
    assert_eq!(run.stdout, "");
}
