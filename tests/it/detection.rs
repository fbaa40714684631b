//! A package gets the profile that it claims, and no neighbour takes it away.

use crate::command::{arkrule, arkrule_in, folder_with};

const CSIP: &str = "https://earkcsip.dilcis.eu/profile/E-ARK-CSIP";
const SIP: &str = "https://earksip.dilcis.eu/profile/E-ARK-SIP";
const AIP: &str = "https://earkdip.dilcis.eu/profile/E-ARK-AIP";
const DIP: &str = "https://earkdip.dilcis.eu/profile/E-ARK-DIP";
const CITS: &str = "https://citssiard.dilcis.eu/profile/E-ARK-SIARD-ROOT";
const DRAFT: &str = "https://SIARD.dilcis.eu/profile/CITS_SIARD";
const PILOT: &str = "http://www.ra.ee/METS/v02/METS";
const OWN: &str = "https://example.org/profile";

fn chosen_for(attributes: &str, header: &str) -> String {
    let mets = format!(
        r#"<mets xmlns="http://www.loc.gov/METS/" xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
             {attributes}><metsHdr {header}/></mets>"#
    );
    let folder = folder_with(&[("ip/METS.xml", &mets)]);
    arkrule_in(folder.path(), &["check", "ip", "--format", "json"]).json()["profile"]
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn the_profile_url_the_package_type_and_the_content_type_decide() {
    let cases = [
        (CSIP, "", "AIP", "MIXED", "csip-2.1.0"),
        (CSIP, "", "DIP", "MIXED", "csip-2.1.0"),
        (CSIP, "-v2-2-0", "AIP", "MIXED", "csip-2.2.0"),
        (OWN, "", "AIP", "MIXED", "csip-2.1.0"),
        (SIP, "", "AIP", "MIXED", "sip-2.1.0"),
        (SIP, "-v2-2-0", "SIP", "MIXED", "sip-2.2.0"),
        (AIP, "-v2-1-0", "AIP", "MIXED", "aip-2.1.0"),
        (AIP, "-v2-2-0", "AIP", "MIXED", "aip-2.2.0"),
        (AIP, "-v2-2-0", "SIP", "MIXED", "aip-2.2.0"),
        (DIP, "-v2-0-4", "DIP", "MIXED", "dip-2.0.4"),
        (DIP, "", "DIP", "MIXED", "dip-2.1.0"),
        (OWN, "", "DIP", "MIXED", "dip-2.1.0"),
        (DIP, "-v2-2-0", "DIP", "MIXED", "dip-2.2.0"),
        (CITS, "", "SIP", "citssiard_v1_0", "cits-siard-1.0"),
        (DRAFT, "", "SIP", "CITS_SIARD", "cits-siard-1.0"),
        (
            SIP,
            "-v2-2-0",
            "SIP",
            "citssiard_v1_0",
            "cits-siard-1.0-sip-2.2.0",
        ),
        (
            CITS,
            "",
            "AIP",
            "citssiard_v1_0",
            "cits-siard-1.0-aip-2.2.0",
        ),
        (
            AIP,
            "-v2-2-0",
            "AIP",
            "citssiard_v1_0",
            "cits-siard-1.0-aip-2.2.0",
        ),
        (
            CITS,
            "",
            "DIP",
            "citssiard_v1_0",
            "cits-siard-1.0-dip-2.1.0",
        ),
        (
            DIP,
            "-v2-2-0",
            "DIP",
            "citssiard_v1_0",
            "cits-siard-1.0-dip-2.1.0",
        ),
        (PILOT, "", "SIP", "MIXED", "sip-2.1.0"),
    ];
    for (url, version, package_type, content_type, expected) in cases {
        let attributes =
            format!(r#"PROFILE="{url}{version}.xml" csip:CONTENTINFORMATIONTYPE="{content_type}""#);
        let header = format!(r#"csip:OAISPACKAGETYPE="{package_type}""#);
        assert_eq!(
            chosen_for(&attributes, &header),
            expected,
            "{attributes} {header}"
        );
    }
}

#[test]
fn only_a_sip_without_a_trace_of_csip_is_one_of_the_pilot() {
    let cases = [
        (PILOT, "Timetables", "sip-pilot-2016"),
        (OWN, "SIP:SIARD2", "sip-pilot-2016"),
        (OWN, "SIARD2.0 INDEX", "sip-pilot-2016"),
        (PILOT, "AIP:SIARD2", "csip-2.1.0"),
        (CSIP, "SIP:SIARD2", "csip-2.1.0"),
        (OWN, "Timetables", "csip-2.1.0"),
    ];
    for (url, content_type, expected) in cases {
        let attributes = format!(r#"PROFILE="{url}.xml" TYPE="{content_type}""#);
        assert_eq!(chosen_for(&attributes, ""), expected, "{attributes}");
    }
}

#[test]
fn the_example_package_is_cits_siard() {
    assert_eq!(
        arkrule(&["check", "examples/harbour", "--format", "json"]).json()["profile"],
        "cits-siard-1.0"
    );
}

fn with_representation(profile: &str, attributes: &str, options: &[&str]) -> serde_json::Value {
    let mets = |attributes: &str| {
        format!(
            r#"<mets xmlns="http://www.loc.gov/METS/" xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
                 {attributes}/>"#
        )
    };
    let folder = folder_with(&[
        ("ip/METS.xml", &mets(&format!(r#"PROFILE="{profile}.xml""#))),
        ("ip/representations/db/METS.xml", &mets(attributes)),
        ("ip/representations/db/data/a.siard", "not a database"),
    ]);
    let arguments = [&["check", "ip", "--format", "json"], options].concat();
    arkrule_in(folder.path(), &arguments).json()
}

#[test]
fn a_database_representation_adds_its_rules_to_any_detected_profile() {
    let database = r#"csip:CONTENTINFORMATIONTYPE="citssiard_v1_0""#;
    let cases = [
        (CSIP.to_owned(), "csip-2.1.0"),
        (format!("{SIP}-v2-0-4"), "sip-2.0.4"),
        (format!("{AIP}-v2-2-0"), "aip-2.2.0"),
        (format!("{DIP}-v2-2-0"), "dip-2.2.0"),
    ];
    for (url, claimed) in cases {
        let report = with_representation(&url, database, &[]);
        assert_eq!(
            report["profile"],
            format!("{claimed} + cits-siard-1.0-representation")
        );
        let reason = report["profile_reason"].as_str().unwrap();
        assert!(
            reason.contains("is added because a representation is declared as a database"),
            "{reason}"
        );
    }
    let profile =
        |url, attributes, options| with_representation(url, attributes, options)["profile"].clone();
    assert_eq!(
        profile(SIP, r#"csip:CONTENTINFORMATIONTYPE="SIARD2""#, &[]),
        "sip-2.1.0 + cits-siard-1.0-representation"
    );
    assert_eq!(
        profile(SIP, r#"csip:CONTENTINFORMATIONTYPE="MIXED""#, &[]),
        "sip-2.1.0"
    );
    assert_eq!(profile(CITS, database, &[]), "cits-siard-1.0");
    assert_eq!(
        profile(SIP, database, &["--profile", "sip-2.1.0"]),
        "sip-2.1.0"
    );
}
