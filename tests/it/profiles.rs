//! The built-in profiles and the example layers pass their own tests, which are data beside them.

use std::path::Path;

use crate::command::{PROJECT, arkrule, arkrule_in, folder_with};

/// By name and from an empty folder, as an installed binary runs them: it must carry all that the
/// suites need.
#[test]
fn each_built_in_profile_passes_its_tests_and_has_every_check_covered() {
    let elsewhere = tempfile::tempdir().unwrap();
    let folders = std::fs::read_dir(Path::new(PROJECT).join("profiles"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut complaints = String::new();
    for folder in folders.filter(|folder| folder.join("profile.rules").exists()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let run = arkrule_in(elsewhere.path(), &["test", name, "--min-coverage", "100"]);
        if run.code != 0 || !run.stderr.is_empty() || run.stdout.contains("ok: 0 passed") {
            complaints += &format!("== {name}\n{}{}", run.stderr, run.stdout);
        }
    }
    assert!(complaints.is_empty(), "{complaints}");
}

#[test]
fn the_example_layers_pass_their_examples_and_suites() {
    let run = arkrule(&[
        "test",
        "examples/layers",
        "examples/meemoo",
        "--min-coverage",
        "100",
    ]);
    assert!(
        run.code == 0 && run.stderr.is_empty(),
        "{}{}",
        run.stderr,
        run.stdout
    );
}

#[test]
fn a_package_gets_the_profile_that_it_claims() {
    let cits = "csip:CONTENTINFORMATIONTYPE='citssiard_v1_0'";
    let cases = [
        ("", "", "csip-2.1.0"),
        ("PROFILE='E-ARK-CSIP.xml'", "SIP", "csip-2.1.0"),
        ("PROFILE='E-ARK-CSIP-v2-0-4.xml'", "SIP", "csip-2.0.4"),
        ("PROFILE='E-ARK-CSIP-v2-2-0.xml'", "SIP", "csip-2.2.0"),
        ("PROFILE='local.xml'", "SIP", "sip-2.1.0"),
        ("PROFILE='E-ARK-SIP.xml'", "", "sip-2.1.0"),
        ("PROFILE='E-ARK-SIP-v2-0-4.xml'", "SIP", "sip-2.0.4"),
        ("PROFILE='E-ARK-SIP-v2-2-0.xml'", "SIP", "sip-2.2.0"),
        (
            "PROFILE='E-ARK-SIP.xml' TYPE='Databases'",
            "SIP",
            "sip-2.1.0",
        ),
        ("PROFILE='E-ARK-SIARD-ROOT.xml'", "SIP", "cits-siard-1.0"),
        (
            &format!("PROFILE='E-ARK-SIP.xml' {cits}"),
            "SIP",
            "cits-siard-1.0",
        ),
        (
            "csip:CONTENTINFORMATIONTYPE='CITS_SIARD'",
            "SIP",
            "cits-siard-1.0",
        ),
    ];
    for (attributes, package_type, profile) in cases {
        let mets = format!(
            "<mets xmlns='http://www.loc.gov/METS/' xmlns:csip='https://DILCIS.eu/XML/METS/CSIPExtensionMETS' \
             {attributes}><metsHdr csip:OAISPACKAGETYPE='{package_type}'/></mets>"
        );
        let folder = folder_with(&[("ip/METS.xml", &mets)]);
        let report = arkrule_in(folder.path(), &["check", "--format", "json", "ip"]).json();
        assert_eq!(report["profile"], profile, "{attributes}");
    }
}
