//! What was not looked at shows in the verdict, under any profile.

use serde_json::{Value, json};

use crate::command::{arkrule_in, folder_with};

const METS: &str = r#"<mets xmlns="http://www.loc.gov/METS/"><a/><b/><c/></mets>"#;

fn report(rules: &str, files: &[(&str, &str)], options: &[&str]) -> Value {
    let profile = format!("profile own \"Own\"\n{rules}");
    let folder = folder_with(&[files, &[("own.rules", &profile)]].concat());
    let arguments = [
        &["check", "ip", "-p", "own.rules", "--format", "json"],
        options,
    ]
    .concat();
    arkrule_in(folder.path(), &arguments).json()
}

fn verdict(report: &Value) -> Value {
    json!({"valid": report["valid"], "complete": report["complete"]})
}

#[test]
fn a_rule_that_is_cut_short_leaves_the_report_incomplete() {
    let endless = "define deep($n) = deep($n + 1)";
    for (test, option) in [
        (
            "count(//*[name() != name(current())]) >= 0",
            ["--max-work", "5"],
        ),
        ("deep(1)", ["--max-recursion", "3"]),
        (
            "matches('a', concat('(', name()))",
            ["--max-work", "100000"],
        ),
        (
            "checksum(file-of(), 'TIGER') = 'a'",
            ["--max-work", "100000"],
        ),
    ] {
        let rules =
            format!("{endless}\nrule R SHOULD \"R\" {{ in mets for //* {{ assert {test} }} }}");
        let report = report(&rules, &[("ip/METS.xml", METS)], &option);
        assert_eq!(
            verdict(&report),
            json!({"valid": true, "complete": false}),
            "{test}"
        );
        assert!(report["rules"][0]["reason"].is_string(), "{test}");
    }
}

const NOTES: &str = r#"rule NOTES MAY "Notes parse" {
  in package
  for xml-error(//file[@name = "n.xml"]) { assert false() else "{@message}" }
}"#;

#[test]
fn damage_is_not_excused_by_like_damage_elsewhere() {
    let rules = format!("{NOTES}\nrule ID MUST \"ID\" {{ in mets assert /mets/@OBJID }}");
    let report = report(&rules, &[("ip/METS.xml", ""), ("ip/n.xml", "")], &[]);
    assert_eq!(verdict(&report), json!({"valid": false, "complete": false}));
    assert_eq!(report["findings"][1]["file"], "METS.xml");
}

#[test]
fn damage_that_a_rule_tells_keeps_that_rules_level() {
    let rules =
        format!("{NOTES}\ndocument note = \"n.xml\"\nrule N MUST \"N\" {{ in note assert /n }}");
    let report = report(&rules, &[("ip/n.xml", "<n>")], &[]);
    assert_eq!(verdict(&report), json!({"valid": true, "complete": false}));
    assert_eq!(report["findings"].as_array().unwrap().len(), 1);
}

#[test]
fn only_a_check_that_depends_on_xml_error_tells_damage() {
    let is_told = |statements: &str| {
        let rules = format!(
            "document note = 'n.xml'
             define is-broken() = exists(xml-error(.))
             let $other = //file[@name = 'other.xml']
             template none($found) {{ assert empty($found) }}
             rule OWN MAY 't' {{ in package {statements} }}
             rule N MUST 't' {{ in note assert /n }}"
        );
        let report = report(
            &rules,
            &[("ip/n.xml", "<n>"), ("ip/other.xml", "<n/>")],
            &[],
        );
        assert_eq!(report["rules"][0]["outcome"], "failed", "{statements}");
        report["valid"] == true
    };
    for telling in [
        r#"report xml-error(//file) "m""#,
        r#"report //file[is-broken()] "m""#,
        r#"for //file { assert not(is-broken()) }"#,
        r#"for //file[is-broken()] { report . "m" }"#,
        r#"for //file { when is-broken() report true() "m" }"#,
        r#"for //file { let $error = xml-error(.) assert not($error) }"#,
        r#"for //file { apply none(xml-error(.)) }"#,
    ] {
        assert!(is_told(telling), "{telling}");
    }
    for unrelated in [
        r#"report xml-error($other) "m" report //file "m""#,
        r#"when not(xml-error($other)) report //file "m""#,
        r#"when not(xml-error($other)) for //file { assert @size > 9 }"#,
        r#"for //file { let $error = xml-error(.) assert @size > 9 when not($error) assert xml(.)/n }"#,
        r#"for //file { when not(is-broken()) { assert xml(.)/n } assert @size > 9 }"#,
    ] {
        assert!(!is_told(unrelated), "{unrelated}");
    }
}

#[test]
fn a_file_past_a_limit_is_not_merely_ill_formed() {
    let files = [("ip/n.xml", "<n><a><b/></a></n>")];
    for option in [["--max-xml-depth", "2"], ["--max-xml-size", "12"]] {
        let report = report(NOTES, &files, &option);
        assert_eq!(
            verdict(&report),
            json!({"valid": true, "complete": false}),
            "{option:?}"
        );
    }
    assert_eq!(report(NOTES, &[("ip/n.xml", "<n>")], &[])["complete"], true);
}

#[test]
fn an_error_in_a_folder_named_like_an_archive_excuses_no_other_file() {
    let rules = "document note = \"**/*.xml\"\nrule N MUST \"N\" { in note assert /n }";
    let report = report(
        rules,
        &[("ip/new!/a.xml", "<m/>"), ("ip/new!/b.xml", "<")],
        &[],
    );
    let findings = report["findings"].as_array().unwrap();
    let files: Vec<&Value> = findings.iter().map(|finding| &finding["file"]).collect();
    assert_eq!(files, ["new!/a.xml", "new!/b.xml"]);
}
