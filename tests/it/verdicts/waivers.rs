//! Which findings a waiver reaches, and how a file of waivers is read.

use std::fs;

use serde_json::{Value, json};

use super::{Archive, outcomes};
use crate::archives::zip;
use crate::command::{PROJECT, Run};

/// The places of the findings of `ITEM` that are, or are not, waived.
fn places(report: &Value, is_waived: bool) -> Vec<String> {
    let findings = report["findings"].as_array().unwrap().iter();
    let wanted = findings
        .filter(|finding| finding["rule"] == "ITEM" && finding["waived"].is_string() == is_waived);
    wanted
        .map(|finding| format!("{}:{}", finding["file"].as_str().unwrap(), finding["line"]))
        .collect()
}

#[test]
fn waived_findings_stay_in_the_report_and_their_covering_rule_does_not_pass() {
    let run = Archive::new().waiving(
        "- rule: ITEM\n  reason: Agreed\n",
        "ip -p top.rules --skip SUM",
    );
    let report = run.json();
    assert_eq!((run.code, &report["valid"]), (0, &json!(true)));
    assert_eq!(
        outcomes(&report),
        "ITEM waived, LIST passed, SUM not-checked, TEXT failed, WHOLE waived"
    );
    assert_eq!(
        report["counts"],
        json!({"errors": 0, "warnings": 1, "infos": 0, "waived": 8})
    );
    assert_eq!(
        [
            &report["findings"][0]["severity"],
            &report["findings"][0]["waived"]
        ],
        ["error", "Agreed"]
    );
    let used = json!({"rule": "ITEM", "reason": "Agreed", "source": "w.yaml:1", "state": "used", "findings": 6});
    assert_eq!(report["waivers"], json!([used]));
}

#[test]
fn a_pattern_of_ids_means_the_same_in_a_waiver_and_in_a_selection() {
    let archive = Archive::new();
    for pattern in ["IT*", "ITE?", "ITE[K-M]", "{ITEM}"] {
        let waiver = format!("- {{rule: '{pattern}', reason: r}}");
        let report = archive.waiving(waiver, "ip -p top.rules").json();
        assert!(outcomes(&report).starts_with("ITEM waived, LIST passed, SUM failed"));
        assert_eq!(report["waivers"][0]["rule"], pattern);
        assert_eq!(report["waivers"][0]["findings"], 6);

        let report = archive
            .check(&format!("ip -p top.rules --skip {pattern}"))
            .json();
        assert!(outcomes(&report).starts_with("ITEM not-checked, LIST passed, SUM failed"));
    }
}

#[test]
fn a_waiver_reaches_its_place_and_package_only() {
    let archive = Archive::new();
    for (keys, expected) in [
        ("place: a.xml", &["a.xml:2", "a.xml:3", "a.xml:4"][..]),
        ("place: sub", &["sub/b.xml:2", "sub/b.xml:3", "sub/b.xml:4"]),
        (
            "place: '**/*.xml:3', package: i*",
            &["a.xml:3", "sub/b.xml:3"],
        ),
        ("place: 'a.xml:2:1'", &["a.xml:2"]),
        ("package: clean", &[]),
    ] {
        let report = archive
            .waiving(
                format!("- {{rule: ITEM, reason: r, {keys}}}"),
                "ip -p top.rules",
            )
            .json();
        assert_eq!(places(&report, true), expected, "{keys}");
        assert_eq!(
            outcomes(&report),
            "ITEM failed, LIST passed, SUM failed, TEXT failed, WHOLE failed"
        );
    }
}

#[test]
fn waiving_a_covering_rule_leaves_the_covered_errors() {
    let run = Archive::new().waiving("- {rule: WHOLE, reason: r}", "ip -p top.rules --only WHOLE");
    assert_eq!(
        (
            run.code,
            &run.json()["counts"]["errors"],
            &run.json()["counts"]["waived"]
        ),
        (1, &json!(6), &json!(2))
    );
}

#[test]
fn findings_beyond_the_listed_ones_are_each_waived_or_not() {
    let waivers =
        "[{rule: ITEM, place: sub, reason: r}, {rule: ITEM, place: 'a.xml:2', reason: r}]";
    let report = Archive::new()
        .waiving(waivers, "ip -p base.rules --max-findings 1")
        .json();
    assert_eq!(
        report["counts"],
        json!({"errors": 2, "warnings": 0, "infos": 0, "waived": 4})
    );
    assert_eq!(
        [places(&report, true), places(&report, false)].concat(),
        ["a.xml:2", "sub/b.xml:2", "a.xml:3"]
    );
    assert_eq!(
        [
            &report["waivers"][0]["findings"],
            &report["waivers"][1]["findings"]
        ],
        [3, 1]
    );
}

#[test]
fn what_could_not_be_read_or_evaluated_is_never_waived() {
    let archive = Archive::new();
    let waivers = "[{rule: ITEM, reason: r}, {rule: LIST, reason: r}]";
    assert_eq!(archive.waiving(waivers, "ip -p base.rules").code, 0);
    assert_eq!(
        archive
            .waiving(waivers, "ip -p base.rules --max-work 1")
            .code,
        1
    );
    assert_eq!(
        archive
            .write("ip/a.xml", "<list")
            .waiving(waivers, "ip -p base.rules")
            .code,
        1
    );
}

#[test]
fn unused_and_expired_waivers_are_reported() {
    let waivers = "waivers:
  - {rule: ITEM, reason: r, expires: 2001-02-03}
  - {rule: ITEM, reason: r, expires: 9999-12-31, place: sub}
  - {rule: LIST, reason: r}
  - {rule: CSIP71, reason: of another profile}";
    let archive = Archive::new();
    let states = |run: Run| -> Vec<Value> {
        run.json()["waivers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|waiver| waiver["state"].clone())
            .collect()
    };
    assert_eq!(
        states(archive.waiving(waivers, "ip -p base.rules")),
        ["expired", "used", "unused", "unused"]
    );
    assert_eq!(
        states(archive.waiving(waivers, "ip -p base.rules --skip LIST")),
        ["expired", "used", "unused"]
    );
    let run = archive.waiving(waivers, "clean ip clean -p base.rules");
    let expected = "warning: the waiver of ITEM at w.yaml:2 expired after 2001-02-03
warning: the waiver of LIST at w.yaml:4 is unused: no package needed it
warning: the waiver of CSIP71 at w.yaml:5 is unused: no package needed it\n";
    assert_eq!((run.code, run.stderr.as_str()), (1, expected));
}

#[test]
fn every_usual_encoding_of_the_waivers_gives_the_same_report() {
    let archive = Archive::new();
    let text = "# Zürich\n- rule: ITEM\n  reason: >\n    So\n    üblich\n";
    let expected = archive.waiving(text, "ip -p base.rules");
    assert_eq!(expected.json()["findings"][0]["waived"], "So üblich");
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let [little, big] = [u16::to_le_bytes, u16::to_be_bytes]
        .map(|bytes| windows.encode_utf16().flat_map(bytes).collect());
    for bytes in [windows.into_bytes(), little, big] {
        assert_eq!(
            archive.waiving(bytes, "ip -p base.rules").stdout,
            expected.stdout
        );
    }
    assert_eq!(archive.waiving("# None yet\n", "ip -p base.rules").code, 1);
}

#[test]
fn a_bad_file_of_waivers_is_named_with_its_line_and_cause() {
    let archive = Archive::new();
    for (text, expected) in [
        (
            &b"\n- rule: ITEM"[..],
            ":2:3`: the waiver has no `reason`, which is required",
        ),
        (b"- reason: r", ":1:3`: the waiver has no `rule`"),
        (b"- rule: ITEM\n  reason: ' '", ":2:12`: `reason` is empty"),
        (
            b"- rule: ITEM\n  place:\n  reason: r",
            ":2:3`: `place` is empty",
        ),
        (
            b"- rule: ITME\n  reason: r",
            ":1:9`: there is no rule `ITME` in the profile `base`; did you mean `ITEM`?",
        ),
        (
            b"- rule: ITEM\n  expiry: 2030-01-01",
            ":2:3`: a waiver has no key `expiry`; did you mean `expires`?",
        ),
        (
            b"- {rule: ITEM, reason: r,\n expires: 2030-02-30}",
            ":2:11`: found `2030-02-30`, expected a date",
        ),
        (
            b"- {rule: ITEM, reason: r, place: /list}",
            ":1:34`: found `/list`, expected a path",
        ),
        (
            b"- {rule: ITEM, reason: r, place: '*['}",
            ":1:35`: `*[` is not a pattern",
        ),
        (
            b"- {rule: [ITEM], reason: r}",
            "found a list, expected text",
        ),
        (
            b"waiver: []",
            ":1:1`: the file has no key `waiver`; did you mean `waivers`?",
        ),
        (b"- ITEM", ":1:3`: found `ITEM`, expected a mapping"),
        (b"- rule: ITEM\n\treason: r", "this is not valid YAML"),
        (
            b"\n# Z\xFCrich",
            "`: line 2 holds the byte 0xFC, which is not UTF-8",
        ),
    ] {
        let Run {
            code,
            stdout,
            stderr,
        } = archive.waiving(text, "ip -p base.rules");
        assert!(
            stderr.starts_with("error: cannot use the waivers in `w.yaml")
                && stderr.contains(expected),
            "{stderr}"
        );
        assert_eq!((code, stdout.as_str()), (2, ""));
    }
    assert!(
        archive
            .check("ip -p base.rules --waivers absent")
            .stderr
            .contains("cannot use the waivers in `absent`")
    );
}

/// The example database as a SIARD file, with a wrong date in each of the rows on lines 4 to 11 of
/// its second table.
fn with_database(archive: &Archive) -> &Archive {
    let stems = [
        "content/schema0/table0/table0",
        "content/schema0/table1/table1",
        "header/metadata",
    ];
    let paths = stems
        .iter()
        .flat_map(|stem| [format!("{stem}.xml"), format!("{stem}.xsd")]);
    let entry = |path: String| {
        let text =
            fs::read_to_string(format!("{PROJECT}/examples/harbour-database/{path}")).unwrap();
        let text = if path.ends_with("table1.xml") {
            text.replace("Z</c3>", "?</c3>")
        } else {
            text
        };
        (path, text.into_bytes())
    };
    archive.write("h.siard", zip(&paths.map(entry).collect::<Vec<_>>()))
}

#[test]
fn faults_that_the_pass_over_the_tables_only_counts_are_waived_by_their_file_and_not_by_a_line() {
    let archive = Archive::new();
    let report = with_database(&archive).check("h.siard").json();
    let findings = report["findings"].as_array().unwrap();
    let rule = findings
        .iter()
        .find(|finding| finding["message"].as_str().unwrap().contains("2003-04-11?"))
        .unwrap()["rule"]
        .as_str()
        .unwrap();
    for (place, waived) in [
        ("h.siard", 8),
        ("**/table1.xml", 8),
        ("**/table1.xml:4", 1),
        ("**/table1.xml:5", 0),
        ("**/table0.xml", 0),
    ] {
        let waivers = format!("- {{rule: {rule}, place: '{place}', reason: r}}");
        let counts = &archive
            .waiving(waivers, &format!("h.siard --only {rule} --max-findings 2"))
            .json()["counts"];
        assert_eq!(
            [&counts["waived"], &counts["errors"]],
            [waived, 8 - waived],
            "{place}"
        );
    }
}

#[test]
fn rules_on_rows_are_waived_and_left_out_like_others() {
    let profile = r#"profile rows "Rows" rule ROW MUST "There are no rows" { in siard-row assert false() else "a row" }"#;
    let archive = Archive::new();
    with_database(&archive).write("rows.rules", profile);
    let waivers = "[{rule: ROW, place: '**/table0.xml', reason: r}, {rule: ROW, place: '**/table1.xml:9', reason: r}]";
    let report = archive
        .waiving(waivers, "h.siard -p rows.rules --max-findings 1")
        .json();
    assert_eq!(
        report["counts"],
        json!({"errors": 7, "warnings": 0, "infos": 0, "waived": 4})
    );
    assert_eq!(
        [
            &report["waivers"][0]["findings"],
            &report["waivers"][1]["findings"]
        ],
        [3, 1]
    );
    assert_eq!(report["findings"].as_array().unwrap().len(), 3);
    for option in ["--quick", "--skip ROW"] {
        assert_eq!(
            outcomes(
                &archive
                    .check(&format!("h.siard -p rows.rules {option}"))
                    .json()
            ),
            "ROW not-checked"
        );
    }
}
