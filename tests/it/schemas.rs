//! `--schemas`, with small stand-ins for the published schemas.

use std::path::Path;

use crate::command::{Run, arkrule, assert_says, folder_with};

/// A schema of METS that only wants one attribute of the root to be a number.
pub fn schema_refusing(attribute: &str) -> String {
    format!(
        r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.loc.gov/METS/">
  <element name="mets"><complexType>
    <sequence><any processContents="skip" maxOccurs="unbounded"/></sequence>
    <attribute name="{attribute}" type="int"/><anyAttribute processContents="skip"/>
  </complexType></element>
</schema>"#
    )
}

fn check_example_with(schemas: &Path) -> Run {
    arkrule(&[
        "check",
        "examples/harbour",
        "--profile",
        "mets",
        "--format",
        "json",
        "--schemas",
        schemas.to_str().unwrap(),
    ])
}

#[test]
fn a_given_schema_is_used_and_its_error_lands_on_the_node() {
    let folder = folder_with(&[("below/any-name.XSD", &schema_refusing("LABEL"))]);
    let run = check_example_with(folder.path());
    assert_eq!(run.code, 1);
    let report = run.json();
    let findings = report["findings"].as_array().unwrap();
    assert!(
        findings.iter().all(|finding| finding["rule"] == "METS_XSD"),
        "{findings:#?}"
    );
    assert!(
        findings
            .iter()
            .any(|finding| finding["file"] == "METS.xml" && finding["xpath"] == "/mets/@LABEL")
    );
}

#[test]
fn a_folder_without_schemas_stops_the_run() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().to_owned(), folder.path().join("absent")] {
        assert_says(
            &check_example_with(&path),
            2,
            &[&format!("cannot use `{}` for `--schemas`", path.display())],
        );
    }
}

#[test]
fn there_is_no_verdict_when_the_time_for_schemas_runs_out() {
    let run = arkrule(&["check", "examples/harbour", "--max-schema-time", "0"]);
    assert_says(&run, 2, &["the schemas took longer", "`--max-schema-time`"]);
}
