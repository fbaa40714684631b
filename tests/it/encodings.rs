//! A METS file gives the same findings however it was saved.

use serde_json::Value;

use crate::command::{arkrule_in, folder_with, write_file};
use crate::schemas::schema_refusing;

/// Faults of several kinds, two of which quote text that is not ASCII.
const METS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
      xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS" OBJID="zürich" TYPE="Other">
  <metsHdr CREATEDATE="März" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR"/>
  </metsHdr>
  <fileSec>
    <fileGrp ID="group" USE="Documentation">
      <file ID="file" SIZE="1">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/Größe.txt"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap><div><fptr FILEID="grüppe"/></div></structMap>
</mets>
"#;

/// The rule, line and message of each finding.
fn findings(mets: &[u8]) -> Vec<(String, Option<u64>, String)> {
    let folder = folder_with(&[
        ("ip/documentation/Größe.txt", "more than one byte"),
        ("ip/schemas/mets.xsd", &schema_refusing("OBJID")),
    ]);
    write_file(&folder.path().join("ip/METS.xml"), mets);
    let run = arkrule_in(
        folder.path(),
        &["check", "--profile", "csip-2.1.0", "--format", "json", "ip"],
    );
    assert_eq!(run.code, 1, "{}", run.stderr);
    let report = run.json();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| {
            (
                text(&finding["rule"]),
                finding["line"].as_u64(),
                text(&finding["message"]),
            )
        })
        .collect()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| u8::try_from(character).unwrap())
        .collect()
}

#[test]
fn encodings_line_ends_and_quotes_change_no_finding() {
    let expected = findings(METS.as_bytes());
    for (rule, quoted) in [
        ("METS_DATE", "März"),
        ("METS_IDREF", "grüppe"),
        ("METS_XSD", "zürich"),
        ("CSIP69", "18"),
    ] {
        assert!(
            expected
                .iter()
                .any(|found| found.0 == rule && found.2.contains(quoted)),
            "{rule}: {expected:#?}"
        );
    }
    let utf_16 = format!("\u{FEFF}{}", METS.replace("UTF-8", "UTF-16"));
    for (form, bytes) in [
        ("a byte order mark", format!("\u{FEFF}{METS}").into_bytes()),
        (
            "UTF-16LE",
            utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16BE",
            utf_16.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        (
            "a line break after `<?xml`",
            METS.replacen("<?xml ", "<?xml\n", 1)
                .replacen("?>\n", "?>", 1)
                .into_bytes(),
        ),
        (
            "a DOCTYPE",
            METS.replacen("?>", "?><!DOCTYPE mets>", 1).into_bytes(),
        ),
        ("Latin-1", latin_1(&METS.replace("UTF-8", "ISO-8859-1"))),
        ("CRLF", METS.replace('\n', "\r\n").into_bytes()),
        ("CR", METS.replace('\n', "\r").into_bytes()),
        ("single quotes", METS.replace('"', "'").into_bytes()),
    ] {
        assert_eq!(findings(&bytes), expected, "with {form}");
    }
}

#[test]
fn prefixes_change_no_finding() {
    let prefixed = METS
        .replace('<', "<m:")
        .replace("<m:/", "</m:")
        .replace("<m:?", "<?")
        .replace("xmlns=", "xmlns:m=");
    let prefixed = prefixed
        .replace("xlink:", "l:")
        .replace(":xlink=", ":l=")
        .replace("csip:", "c:")
        .replace(":csip=", ":c=");
    // A message may quote a name as the file writes it.
    let places = |mets: &str| {
        findings(mets.as_bytes())
            .into_iter()
            .map(|(rule, line, _)| (rule, line))
            .collect::<Vec<_>>()
    };
    assert_eq!(places(&prefixed), places(METS));
}

#[test]
fn an_undeclared_legacy_encoding_is_named_as_the_cause() {
    let found = findings(&latin_1(METS));
    let (_, line, message) = found
        .iter()
        .find(|(rule, ..)| rule == "METS_WELL_FORMED")
        .unwrap();
    assert_eq!(*line, Some(3));
    assert!(
        message.contains("`METS.xml`") && message.contains("the byte 0xFC, which is not UTF-8"),
        "{message}"
    );
}

#[test]
fn no_file_is_valid_against_a_schema_whose_dtd_is_not_read() {
    let profile = "profile p 't' rule R MUST 't' { in mets assert not(xsd-errors()) }";
    for (doctype, is_complete) in [
        ("<!DOCTYPE schema>", true),
        ("<!DOCTYPE schema SYSTEM 'schema.dtd'>", false),
        (
            "<!DOCTYPE schema [<!ATTLIST element abstract CDATA 'true'>]>",
            false,
        ),
    ] {
        let schema = format!(
            "{doctype}<schema xmlns='http://www.w3.org/2001/XMLSchema' \
             targetNamespace='http://www.loc.gov/METS/'><element name='mets'/></schema>"
        );
        let folder = folder_with(&[
            ("ip/METS.xml", "<mets xmlns='http://www.loc.gov/METS/'/>"),
            ("ip/schemas/mets.xsd", &schema),
            ("p.rules", profile),
        ]);
        let arguments = ["check", "ip", "--profile=p.rules", "--format=json"];
        let report = arkrule_in(folder.path(), &arguments).json();
        assert_eq!(report["valid"], true, "{report}");
        assert_eq!(report["complete"], is_complete, "{report}");
    }
}

#[test]
fn no_rule_passes_on_a_file_whose_dtd_is_not_read() {
    for (doctype, is_complete) in [
        ("<!DOCTYPE mets>", true),
        ("<!DOCTYPE mets SYSTEM 'mets.dtd'>", false),
    ] {
        let folder = folder_with(&[
            (
                "ip/METS.xml",
                &METS.replacen("?>", &format!("?>{doctype}"), 1),
            ),
            (
                "p.rules",
                "profile p \"t\" rule R MUST \"t\" { in mets assert /mets }",
            ),
        ]);
        let arguments = ["check", "ip", "--profile=p.rules", "--format=json"];
        let report = arkrule_in(folder.path(), &arguments).json();
        assert_eq!(report["valid"], true, "{report}");
        assert_eq!(report["complete"], is_complete, "{report}");
    }
}
