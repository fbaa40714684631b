//! Folders in the form of the DILCIS Board's test corpus.

use tempfile::TempDir;

use super::{assert_says, folder_with, test_in};

fn corpus(id: &str, packages: &[(&str, &str)]) -> TempDir {
    let package = |(path, is_valid): &(&str, &str)| {
        format!("<package isValid='{is_valid}'><path>{path}</path></package>\n")
    };
    let packages: String = packages.iter().map(package).collect();
    let test_case =
        format!("<testCase><id {id}/><rules><rule id='1'>\n{packages}</rule></rules></testCase>");
    let mets = |attribute: &str| format!("<mets xmlns='http://www.loc.gov/METS/' {attribute}/>");
    folder_with(&[
        ("corpus/one/testCase.xml", &test_case),
        ("corpus/one/named/METS.xml", &mets("OBJID='named'")),
        ("corpus/one/misnamed/METS.xml", &mets("OBJID='other'")),
        ("corpus/one/nameless/METS.xml", &mets("")),
    ])
}

const ID: &str = "specification='E-ARK CSIP' version='2.0.3' requirementId='CSIP1'";

#[test]
fn an_invalid_package_must_draw_a_finding_and_a_valid_one_no_error() {
    let right = [
        ("named", "TRUE"),
        ("misnamed", "TRUE"),
        ("misnamed", "FALSE"),
        ("/one/nameless", "FALSE"),
        ("lost", "TRUE"),
    ];
    let run = test_in(&corpus(ID, &right), &["corpus", "--format", "json"]);
    assert_says(
        &run,
        0,
        &[
            r#""passed":4,"failed":0,"updated":0,"skipped":1"#,
            r#""profile":"csip-2.0.4""#,
        ],
    );

    let run = test_in(
        &corpus(ID, &[("named", "FALSE"), ("nameless", "TRUE")]),
        &["corpus"],
    );
    assert_says(
        &run,
        1,
        &[
            "testCase.xml:2: CSIP1 rule 1: named\n  miss",
            "3: CSIP1 rule 1: nameless\n  false alarm",
        ],
    );
}

#[test]
fn a_test_case_that_cannot_be_judged_is_an_error() {
    let other_specification = ID.replace("E-ARK CSIP", "E-ARK XIP");
    for (id, is_valid, cause) in [
        (ID, "MAYBE", "line 2: `isValid` is `MAYBE`"),
        (&ID.replace("CSIP1", "CSIP0"), "TRUE", "has no rule `CSIP0`"),
        (&other_specification, "TRUE", "name one with `--profile`"),
        ("version='2.1.0'", "TRUE", "has no `requirementId`"),
        ("<", "TRUE", "line 1"),
    ] {
        assert_says(
            &test_in(&corpus(id, &[("named", is_valid)]), &["corpus"]),
            2,
            &["one/testCase.xml", cause],
        );
    }
    let folder = corpus(&other_specification, &[("named", "TRUE")]);
    assert_says(
        &test_in(&folder, &["corpus", "--profile", "csip-2.2.0"]),
        0,
        &["1 passed"],
    );
}
