//! `--schemas`, with small stand-ins for the published schemas.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const REFUSING_SCHEMA: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.loc.gov/METS/">
  <element name="mets"><complexType>
    <sequence><any processContents="skip" maxOccurs="unbounded"/></sequence>
    <attribute name="LABEL" type="int"/><anyAttribute processContents="skip"/>
  </complexType></element>
</schema>"#;

fn check_example_with(schemas: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_arkrule"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(["check", "examples/harbour", "--profile", "mets"]);
    command.args(["--format", "json", "--schemas"]).arg(schemas).output().unwrap()
}

#[test]
fn a_given_schema_is_used_and_its_error_lands_on_the_node() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("below")).unwrap();
    std::fs::write(folder.path().join("below/any-name.XSD"), REFUSING_SCHEMA).unwrap();
    let output = check_example_with(folder.path());
    assert_eq!(output.status.code(), Some(1));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let findings = report["findings"].as_array().unwrap();
    assert!(findings.iter().all(|finding| finding["rule"] == "METS_XSD"), "{findings:#?}");
    assert!(findings.iter().any(|finding| finding["file"] == "METS.xml" && finding["xpath"] == "/mets/@LABEL"));
}

#[test]
fn a_folder_without_schemas_stops_the_run() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().to_owned(), folder.path().join("absent")] {
        let output = check_example_with(&path);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2));
        assert!(message.contains(&format!("cannot use `{}` for `--schemas`", path.display())), "{message}");
    }
}
