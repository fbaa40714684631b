//! `arkrule import`

use serde_json::json;

use super::{assert_says, each};
use crate::command::{arkrule_in, folder_with};

fn requirement(attributes: &str, path: &str, count: &str) -> String {
    described(attributes, path, count, "Example:\n {a} # “b”")
}

fn described(attributes: &str, path: &str, count: &str, text: &str) -> String {
    let terms =
        format!("<dl><dt>METS XPath</dt><dd>{path}</dd><dt>Cardinality</dt><dd>{count}</dd></dl>");
    format!(
        "<requirement {attributes}><description><head>A \"head\"</head><p>{text}</p>{terms}</description></requirement>"
    )
}

fn mets_profile(requirements: &[String]) -> String {
    let root = "METS_Profile xmlns='http://www.loc.gov/METS_Profile/v2' xmlns:city='urn:city'";
    format!(
        "<{root}><title>City</title>{}</METS_Profile>",
        requirements.concat()
    )
}

#[test]
fn paths_and_cardinalities_become_checks_that_fire() {
    let test = "<test TESTLANGUAGE='XPath'><testWrap><testXML>/mets[@TYPE='a']</testXML></testWrap></test>";
    let profile = mets_profile(&[
        requirement("ID='ID' REQLEVEL='MUST'", "mets/@OBJID", "1..1"),
        requirement(
            "ID='AGENT' REQLEVEL='SHOULD'",
            "metsHdr/agent[@ROLE=`EDITOR`]",
            "1..*",
        ),
        requirement("ID='OWN' REQLEVEL='MUST NOT'", "/mets/@city:secret", "0..0"),
        requirement("ID='REF' REQLEVEL='MAY'", "mets/dmdSec/mdRef", "0..1"),
        requirement(
            "ID='URL' REQLEVEL='MUST'",
            "mets/dmdSec/mdRef[@LOCTYPE=“URL”]",
            "1..1",
        ),
        format!("<requirement ID='TEST' REQLEVEL='MUST'>{test}</requirement>"),
    ]);
    let mets = |rest: &str| {
        format!("<mets xmlns='http://www.loc.gov/METS/' xmlns:c='urn:city' {rest}</mets>")
    };
    let good = mets("OBJID='a' TYPE='a'><metsHdr><agent ROLE='EDITOR'/></metsHdr><dmdSec/>");
    let bad = mets("c:secret='a'><metsHdr/><dmdSec><mdRef/><mdRef/></dmdSec>");
    let folder = folder_with(&[
        ("City 1.xml", &profile),
        ("good/METS.xml", &good),
        ("bad/METS.xml", &bad),
    ]);
    let run = |arguments: &[&str]| arkrule_in(folder.path(), arguments);
    assert_says(
        &run(&["import", "City 1.xml", "-o", "city.rules"]),
        0,
        &["city-1: 6 rules, 6 automatic, 0 partly manual, 0 manual"],
    );
    assert_eq!(
        run(&["import", "City 1.xml"]).stdout,
        std::fs::read_to_string(folder.path().join("city.rules")).unwrap()
    );
    assert_eq!(
        run(&["import", "City 1.xml", "-o", "-"]).stdout,
        run(&["import", "City 1.xml"]).stdout
    );
    assert_eq!(run(&["fmt", "--check", "city.rules"]).code, 0);
    for (package, outcome) in [("good", "passed"), ("bad", "failed")] {
        let report = run(&["check", package, "-p", "city.rules", "--format", "json"]).json();
        let own = report["rules"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|rule| rule["layer"] == "city-1");
        let others: Vec<_> = own
            .filter(|rule| rule["outcome"] != outcome)
            .map(|rule| rule["id"].clone())
            .collect();
        assert_eq!(
            others,
            if package == "good" {
                vec![json!("URL")]
            } else {
                vec![]
            }
        );
    }
    assert_says(
        &run(&["import", "City 1.xml", "-o", "city.rules"]),
        2,
        &["cannot create `city.rules`"],
    );
}

#[test]
fn what_cannot_be_translated_is_manual_with_a_note_and_compiles() {
    let cases = [
        (
            "ID='A' REQLEVEL='MUST'",
            "file@ID",
            "1..1",
            "A",
            "not a path in XPath",
        ),
        (
            "ID='A' REQLEVEL='MUST'",
            "mets/mdref",
            "1..1",
            "A-2",
            "no element `mdref`",
        ),
        (
            "ID='b c/d' REQLEVEL='must'",
            "mets/@no:such",
            "1..1",
            "b-c-d",
            "unknown prefix `no`",
        ),
        (
            "ID='METS_XSD' REQLEVEL='OFTEN'",
            "mets/fileSec",
            "2..1",
            "METS_XSD-2",
            "not a cardinality",
        ),
        (
            "REQLEVEL='MAY'",
            "mets/dmdSec",
            "0..n",
            "UNNAMED",
            "every document meets this",
        ),
        (
            "ID='E' REQLEVEL='MAY'",
            "mets/amdSec # }",
            "1..1",
            "E",
            "not a path in XPath",
        ),
        (
            "ID='F' REQLEVEL='MAY'",
            "mets/amdSec[f(.)]",
            "1..1",
            "F",
            "unknown function `f`",
        ),
        (
            "ID='G' REQLEVEL='MAY'",
            "metsHdr/agent",
            "0..1",
            "G",
            "count `/mets/metsHdr/agent` differently",
        ),
        (
            "ID='H' REQLEVEL='MUST'",
            "metsHdr/agent",
            "1..1",
            "H",
            "differently",
        ),
        (
            "ID='I' REQLEVEL='MUST'",
            "metsHdr/agent/note",
            "1..1",
            "I",
            "differently",
        ),
        ("ID='J' REQLEVEL='MUST'", "", "", "J", "gives no path"),
    ];
    let profile = mets_profile(
        &cases.map(|(attributes, path, count, ..)| requirement(attributes, path, count)),
    );
    let folder = folder_with(&[("p.xml", &profile)]);
    let import = arkrule_in(folder.path(), &["import", "p.xml", "--format", "json"]).json();
    assert_eq!(
        (&import["automatic"], &import["manual"]),
        (&json!([]), &json!(cases.map(|case| case.3)))
    );
    std::fs::write(
        folder.path().join("p.rules"),
        import["text"].as_str().unwrap(),
    )
    .unwrap();
    let rules = arkrule_in(
        folder.path(),
        &["rules", "-p", "p.rules", "--format", "json"],
    )
    .json();
    for (.., id, cause) in cases {
        let rule = &rules[each(&rules, "id")
            .iter()
            .position(|other| *other == id)
            .unwrap()];
        assert!(rule["notes"].to_string().contains(cause), "{rule}");
        assert_eq!(
            (&rule["title"], &rule["reason"]),
            (&json!("A \"head\""), &json!("Example: {a} # “b”"))
        );
    }
}

#[test]
fn other_files_are_refused() {
    let files = [
        ("cut.xml", "<METS_Profile>\n<a></b>"),
        ("mets.xml", "<mets/>"),
        ("none.xml", "<METS_Profile/>"),
    ];
    let folder = folder_with(&files);
    let causes = [
        ("cut.xml", "`cut.xml:2`"),
        ("mets.xml", "is not `METS_Profile`"),
        ("none.xml", "no `requirement`"),
    ];
    for (file, cause) in causes
        .into_iter()
        .chain([("absent.xml", "cannot read `absent.xml`")])
    {
        assert_says(&arkrule_in(folder.path(), &["import", file]), 2, &[cause]);
    }
}

#[test]
fn an_imported_profile_never_has_the_name_of_a_built_in_one() {
    let folder = folder_with(&[(
        "CSIP-2.1.0.xml",
        "<METS_Profile><requirement ID='A' REQLEVEL='MAY'/></METS_Profile>",
    )]);
    assert_says(
        &arkrule_in(folder.path(), &["import", "CSIP-2.1.0.xml"]),
        0,
        &["profile csip-2.1.0-imported "],
    );
}

/// The outcomes of imported rules on a METS with these attributes and this content.
fn outcomes(requirements: &[String], attributes: &str, content: &str) -> String {
    let mets = format!("<mets xmlns='http://www.loc.gov/METS/' {attributes}>{content}</mets>");
    let folder = folder_with(&[
        ("p.xml", &mets_profile(requirements)),
        ("ip/METS.xml", &mets),
    ]);
    let run = |arguments: &[&str]| arkrule_in(folder.path(), arguments);
    assert_says(&run(&["import", "p.xml", "-o", "p.rules"]), 0, &[]);
    let report = run(&["check", "ip", "-p", "p.rules", "--format", "json"]).json();
    let rules = report["rules"].as_array().unwrap().iter();
    let own: serde_json::Value = rules.filter(|rule| rule["layer"] == "p").cloned().collect();
    each(&own, "outcome").join(" ")
}

#[test]
fn a_stated_value_is_checked_and_what_else_the_text_asks_is_left_to_a_person() {
    let must =
        |id, path, count, text| described(&format!("ID='{id}' REQLEVEL='MUST'"), path, count, text);
    let requirements = [
        must("A", "mets/@TYPE", "1..1", "The value is set to “Maps”."),
        must(
            "B",
            "mets/@LABEL",
            "0..1",
            r#"The label is "a" or "b". It must be true."#,
        ),
        must("C", "mets/@OBJID", "1..1", "The name of the folder."),
        must("D", "mets/metsHdr", "1..1", "It describes the package."),
        must(
            "E",
            "metsHdr[@ID='h']",
            "1..1",
            r#"`@ID` has the value "h"."#,
        ),
        must(
            "F",
            "metsHdr/agent/@ROLE",
            "1..1",
            r#"The role of the maker is "CREATOR"."#,
        ),
        must(
            "G",
            "metsHdr/agent/@ROLE",
            "1..1",
            r#"The role of the keeper is "CUSTODIAN"."#,
        ),
    ];
    let header = "<metsHdr ID='h'><agent ROLE='CREATOR'/></metsHdr>";
    assert_eq!(
        outcomes(&requirements, "TYPE='Maps' LABEL='b' OBJID='x'", header),
        "passed manual manual passed passed manual manual"
    );
    assert_eq!(
        outcomes(&requirements, "TYPE='maps' LABEL='c'", "<metsHdr/>"),
        "failed failed failed passed failed manual manual"
    );
}

#[test]
fn no_text_of_a_requirement_is_lost() {
    let inside =
        "<description>w1 <b>w2</b><head>w3</head><p>w4 <a href='w5'>w6</a></p><ul><li>w7</li></ul>
        <dl><dt>Cardinality</dt><dd>w8</dd><dt>w9</dt><dd>wA</dd></dl></description>
        <tests><test TESTLANGUAGE='Other'>wB</test></tests>";
    let material = "<vocabulary ID='V'><name>wC</name><URI>wD</URI></vocabulary>";
    for test in ["", "<test TESTLANGUAGE='XPath'>/mets</test>"] {
        let one = format!(
            "{material}<requirement ID='A' REQLEVEL='MAY' RELATEDMAT='V'>{inside}{test}</requirement>"
        );
        let folder = folder_with(&[("p.xml", &mets_profile(&[one]))]);
        let words = "w1 w2 w3 w4 w5 w6 w7 w8 w9 wA wB wC wD manual".split(' ');
        assert_says(
            &arkrule_in(folder.path(), &["import", "p.xml"]),
            0,
            &words.collect::<Vec<_>>(),
        );
    }
}

#[test]
fn the_root_and_the_representation_profile_of_a_content_type_combine() {
    let half = |own: &str| {
        mets_profile(&[
            described("ID='REF_CSIP_1' REQLEVEL='MUST'", "", "", own),
            described("ID='SHARED' REQLEVEL='MUST'", "", "", "Said in both."),
            described(
                "ID='TYPE' REQLEVEL='MUST'",
                "mets/@TYPE",
                "1..1",
                &format!("The value is “{own}”."),
            ),
        ])
    };
    let mets = |kind| format!("<mets xmlns='http://www.loc.gov/METS/' TYPE='{kind}'/>");
    let folder = folder_with(&[
        ("X-ROOT.xml", &half("root")),
        ("X-REPRESENTATION.xml", &half("part")),
        ("ip/METS.xml", &mets("root")),
        ("ip/representations/a/METS.xml", &mets("part")),
    ]);
    let run = |line: &str| arkrule_in(folder.path(), &line.split(' ').collect::<Vec<_>>());
    run("import X-ROOT.xml -o a.rules");
    run("import X-REPRESENTATION.xml -o b.rules");
    let report = run("check ip -p a.rules -p b.rules --format json").json();
    let rules = report["rules"].as_array().unwrap().iter();
    let own: serde_json::Value = rules
        .filter(|rule| rule["layer"] != "mets")
        .cloned()
        .collect();
    assert_eq!(
        each(&own, "id").join(" "),
        "REF_CSIP_1-x-root SHARED TYPE REF_CSIP_1-x-representation TYPE-x-representation"
    );
    assert_eq!(
        each(&own, "outcome").join(" "),
        "manual manual passed manual passed"
    );
}
