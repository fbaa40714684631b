//! Every format tells the whole result, and shows a package's text as text. `.ci/checks` validates
//! them as well.

use arkrule::{Outcome, Report, WaiverState};
use std::path::Path;

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::command::{arkrule, arkrule_in, folder_with, write_file};

const FORMATS: [&str; 9] = [
    "text",
    "json",
    "html",
    "svrl",
    "sarif",
    "junit",
    "premis",
    "commons-ip",
    "eark-validator",
];
const PACKAGE: &str = "tests/reports/package";

/// The first note's text as it is, and as a format without escapes of its own shows it.
const RAW: &str =
    "</script><img src=x onerror=alert(1)> ]]> &amp; \"\0\u{1b}[2J\u{7f}\u{9b}\u{202e}\u{ffff}\n";
const SHOWN: &str = r#"</script><img src=x onerror=alert(1)> ]]> &amp; "\u{0}\u{1b}[2J\u{7f}\u{9b}\u{202e}\u{ffff}\n"#;

fn written(format: &str, more: &[&str]) -> String {
    let options = include_str!("../reports/options.txt").split_whitespace();
    let run = arkrule(
        &["check", "--format", format]
            .into_iter()
            .chain(options)
            .chain(more.iter().copied())
            .collect::<Vec<_>>(),
    );
    assert!(run.code > 0 && !run.stdout.is_empty(), "{}", run.stderr);
    run.stdout
}

fn named<'d>(document: &'d Document<'d>, name: &'d str) -> impl Iterator<Item = Node<'d, 'd>> {
    document
        .descendants()
        .filter(move |node| node.tag_name().name() == name)
}

fn texts<'d>(document: &'d Document<'d>, name: &'d str) -> Vec<&'d str> {
    named(document, name)
        .filter_map(|node| node.text())
        .collect()
}

fn attributes<'d>(document: &'d Document<'d>, name: &'d str, attribute: &str) -> Vec<&'d str> {
    named(document, name)
        .filter_map(|node| node.attribute(attribute))
        .collect()
}

fn assert_printable(text: &str) {
    let is_unsafe =
        |it: &char| it.is_control() && *it != '\n' || matches!(it, '\u{202e}' | '\u{ffff}');
    assert_eq!(text.chars().find(is_unsafe), None, "{text}");
}

#[test]
fn no_format_lets_a_control_character_or_markup_through() {
    FORMATS
        .iter()
        .for_each(|format| assert_printable(&written(format, &[PACKAGE, "no/such\u{1b}<path>"])));
    for format in ["svrl", "junit", "premis"] {
        let xml = written(format, &[PACKAGE]);
        let document = Document::parse(&xml).unwrap();
        assert!(
            document
                .descendants()
                .filter_map(|node| node.text())
                .any(|text| text.contains(SHOWN)),
            "{xml}"
        );
    }
    let json: Value = serde_json::from_str(&written("json", &[PACKAGE])).unwrap();
    assert_eq!(
        json["findings"][0]["message"],
        format!("the text is `{RAW}`")
    );
    let html = written("html", &[PACKAGE]);
    assert_eq!(html.matches("</script>").count(), 1);
    assert!(
        !html.contains("<img")
            && !html.contains("javascript:")
            && html.contains("&lt;/script&gt;&lt;img")
    );
}

#[cfg(unix)]
#[test]
fn names_of_files_and_packages_stay_text() {
    let name = "<i>\"&\u{1b}\u{202e}";
    let profile = format!("{}/tests/reports/local.rules", crate::command::PROJECT);
    let folder = folder_with(&[(&format!("{name}/{name}.xml"), "<notes \u{9b}\u{202e}")]);
    for format in FORMATS {
        let output = arkrule_in(
            folder.path(),
            &["check", "--format", format, "--profile", &profile, name],
        )
        .stdout;
        assert_printable(&output);
        match format {
            "svrl" | "junit" | "premis" => drop(Document::parse(&output).unwrap()),
            "html" => assert!(!output.contains("<i>") && output.contains("&lt;i&gt;&quot;&amp;")),
            _ => assert!(output.contains("<i>")),
        }
    }
}

#[test]
fn every_format_names_the_version_the_layers_and_all_that_the_verdict_leaves_open() {
    let report: Report = serde_json::from_str(&written("json", &[PACKAGE])).unwrap();
    let layers = report
        .layers
        .iter()
        .flat_map(|layer| [&*layer.name, &*layer.digest]);
    let open = [
        &*report.skipped[0],
        "SKIPPED",
        "The notes are true",
        "The title is in the",
        "unused",
        "expired",
    ];
    let wanted: Vec<&str> = layers
        .chain([env!("CARGO_PKG_VERSION"), "most"])
        .chain(open)
        .collect();
    for format in FORMATS {
        let output = written(format, &[PACKAGE, "--verbose"]);
        // HTML shows what stands in backticks as code.
        let output = output.replace("<code>", "`").replace("</code>", "`");
        wanted
            .iter()
            .for_each(|text| assert!(output.contains(text), "{format} lacks {text}:\n{output}"));
        let cut = match format {
            "text" => "3 in all",
            "json" => r#""findings":3"#,
            _ => "2 of 3 findings",
        };
        assert!(output.contains(cut), "{format} hides that a list is cut");
    }
}

#[test]
fn svrl_has_a_failed_assertion_for_each_standing_finding() {
    let xml = written("svrl", &[PACKAGE, "missing"]);
    let svrl = Document::parse(&xml).unwrap();
    assert_eq!(
        attributes(&svrl, "failed-assert", "role"),
        ["error", "error", "warning", "info"]
    );
    assert_eq!(
        attributes(&svrl, "failed-assert", "location")[1],
        "/notes/note[2]/@text"
    );
    assert_eq!(attributes(&svrl, "successful-report", "flag"), ["WAIVED"]);
    assert_eq!(attributes(&svrl, "error", "document"), ["missing"]);
    assert_eq!(attributes(&svrl, "error", "code"), ["not-checked"]);
}

#[test]
fn sarif_has_a_run_for_each_path() {
    let sarif: Value = serde_json::from_str(&written("sarif", &[PACKAGE, "missing"])).unwrap();
    let run = &sarif["runs"][0];
    let failed = &sarif["runs"][1];
    let brief = |it: &Value| {
        json!([
            it["ruleId"],
            it["kind"],
            it["level"],
            it["suppressions"][0]["status"]
        ])
    };
    let expected = json!([
        ["ERRORS", "fail", "error", null],
        ["ERRORS", "fail", "error", null],
        ["WARNS", "fail", "warning", null],
        ["1-INFORMS", "fail", "note", null],
        ["WAIVED", "fail", "error", "accepted"],
        ["SKIPPED", "open", "none", null],
        ["MANUAL", "review", "none", null],
    ]);
    assert_eq!(
        run["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(brief)
            .collect::<Value>(),
        expected
    );
    assert_eq!(
        run["results"][1]["locations"][0]["physicalLocation"]["region"],
        json!({"startLine": 3, "startColumn": 9})
    );
    assert_eq!(failed["invocations"][0]["executionSuccessful"], false);
}

#[test]
fn junit_fails_what_fails_the_run_and_passes_nothing_that_did_not_run() {
    let totals = |more: &[&str]| {
        let xml = written("junit", more);
        let junit = Document::parse(&xml).unwrap();
        ["tests", "failures", "errors", "skipped"]
            .map(|name| attributes(&junit, "testsuites", name).concat())
    };
    assert_eq!(totals(&[PACKAGE]), ["9", "1", "0", "5"]);
    assert_eq!(
        totals(&[PACKAGE, "--fail-on", "warning"]),
        ["9", "2", "0", "5"]
    );
    assert_eq!(
        totals(&[PACKAGE, "missing", PACKAGE]),
        ["19", "2", "1", "10"]
    );
}

#[test]
fn premis_calls_only_a_whole_and_unwaived_pass_a_success() {
    let outcomes = |xml: String| texts(&Document::parse(&xml).unwrap(), "eventOutcome").join(" ");
    assert_eq!(
        outcomes(written("premis", &[PACKAGE, "missing"])),
        "fail not-checked"
    );
    assert_eq!(
        outcomes(written(
            "premis",
            &[PACKAGE, "--skip", "ERRORS", "--fail-on", "info"]
        )),
        "warning"
    );
    let folder = folder_with(&[("a.txt", "")]);
    let clean = [
        "check",
        "--format",
        "premis",
        "-p",
        "tests/reports/local.rules",
        folder.path().to_str().unwrap(),
    ];
    assert_eq!(outcomes(arkrule(&clean).stdout), "success");

    let xml = written("premis", &[PACKAGE, PACKAGE]);
    let premis = Document::parse(&xml).unwrap();
    let events = texts(&premis, "eventIdentifierValue");
    assert!(events.len() == 2 && events[0] != events[1]);
    assert_eq!(
        texts(&premis, "linkingAgentIdentifierValue")[0],
        texts(&premis, "agentIdentifierValue")[0]
    );
}

#[test]
fn the_page_marks_the_tree_and_draws_the_database() {
    let html = arkrule(&["check", "--format", "html", "examples/harbour-faulty"]).stdout;
    assert!(html.contains("<title>harbour-faulty: not valid</title>"));
    assert!(
        html.contains(r#"data-show="documentation/notes.txt""#)
            && !html.contains(r#"data-show="schemas"#)
    );
    assert_eq!(
        (
            html.matches("data-box=").count(),
            html.matches("data-ends=").count()
        ),
        (2, 1)
    );
}

/// The file is never rewritten: it stands for the reports that archives have kept.
#[test]
fn a_stored_report_of_format_1_is_still_read() {
    let stored = include_str!("../reports/format-1.jsonl")
        .lines()
        .next()
        .unwrap();
    let report: Report = serde_json::from_str(stored).unwrap();
    assert_eq!(
        (report.verdict(), report.counts.errors, report.counts.waived),
        ("not valid", 3, 1)
    );
    assert_eq!(
        (report.rules[4].outcome, report.waivers[2].state),
        (Outcome::Waived, WaiverState::Expired)
    );
    assert_eq!(
        serde_json::to_value(&report).unwrap(),
        serde_json::from_str::<Value>(stored).unwrap()
    );

    let summary = arkrule(&["summary", "tests/reports/format-1.jsonl"]);
    assert!(
        summary.stderr.is_empty() && summary.stdout.contains("ERRORS"),
        "{}",
        summary.stderr
    );
}

/// The first run of the SARIF report on `path`, which is relative to `folder`.
fn sarif_run(folder: &Path, path: &str, more: &[&str]) -> Value {
    let arguments = [&["check", "--format", "sarif", path], more].concat();
    arkrule_in(folder, &arguments).json()["runs"][0].take()
}

/// Where each result leads on disk.
#[cfg(unix)]
fn sarif_targets(run: &Value) -> Vec<std::path::PathBuf> {
    let results = run["results"].as_array().unwrap();
    assert!(!results.is_empty());
    let target = |result: &Value| {
        let place = &result["locations"][0]["physicalLocation"];
        assert!(place["region"]["startLine"].as_u64() > Some(0), "{result}");
        let file = place["artifactLocation"]["uri"].as_str().unwrap();
        assert!(!["", "."].contains(&file), "{result}");
        let base = match place["artifactLocation"]["uriBaseId"].as_str() {
            Some(id) => run["originalUriBaseIds"][id]["uri"].as_str().unwrap(),
            None => "",
        };
        let uri = format!("{base}{file}");
        assert!(!uri.contains([' ', '#']) && !uri.contains("/../"), "{uri}");
        let path = percent_encoding::percent_decode_str(uri.strip_prefix("file://").unwrap());
        path.decode_utf8().unwrap().as_ref().into()
    };
    results.iter().map(target).collect()
}

#[test]
#[cfg(unix)]
fn every_sarif_result_leads_to_something_on_disk() {
    let entries = [("ip/METS.xml".to_owned(), b"<mets/>".to_vec())];
    let database = include_bytes!("../../examples/harbour/representations/rep1/data/harbour.siard");
    let folder = folder_with(&[("a #ä/ip/METS.xml", "<mets/>"), ("a #ä/bare/x.txt", "")]);
    let top = folder.path().canonicalize().unwrap().join("a #ä");
    write_file(&top.join("ip.zip"), crate::archives::zip(&entries));
    write_file(&top.join("d.siard"), database);
    for (path, profile, expected) in [
        ("ip", "csip-2.1.0", "ip/METS.xml"),
        ("bare/../ip/METS.xml", "csip-2.1.0", "ip/METS.xml"),
        ("bare", "csip-2.1.0", "bare"),
        ("ip.zip", "csip-2.1.0", "ip.zip"),
        ("d.siard", "siard", "d.siard"),
    ] {
        let targets = sarif_targets(&sarif_run(&top, path, &["-p", profile, "--quick"]));
        assert!(targets.iter().all(|it| it.exists()), "{path}: {targets:?}");
        assert!(targets.contains(&top.join(expected)), "{path}: {targets:?}");
    }
}

#[test]
fn a_finding_in_a_database_is_at_its_file_whatever_the_folder_is_called() {
    let rule = r#"profile p "P" rule R MUST "R" { in siard-metadata for /*/dbname { assert false() else "no" } }"#;
    let database = include_bytes!("../../examples/harbour/representations/rep1/data/harbour.siard");
    let folder = folder_with(&[("p.rules", rule)]);
    let file = "representations/new!/data/d.siard";
    write_file(&folder.path().join("ip").join(file), database);

    let result = &sarif_run(folder.path(), "ip", &["-p", "p.rules"])["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], file);
    assert_eq!(place["region"], json!({"startLine": 1}));
    let message = result["message"]["text"].as_str().unwrap();
    assert!(message.starts_with(&format!("no (at {file}!/header/metadata.xml:")));

    let html = ["check", "ip", "-p", "p.rules", "--format", "html"];
    let page = arkrule_in(folder.path(), &html).stdout;
    assert!(page.contains(&format!(r#"data-archive="{file}""#)));
}

#[test]
fn sarif_runs_have_categories_of_their_own() {
    let paths = [PACKAGE, "missing", &format!("{PACKAGE}/"), "missing"];
    let sarif: Value = serde_json::from_str(&written("sarif", &paths)).unwrap();
    let ids = [0, 1, 2, 3].map(|run| &sarif["runs"][run]["automationDetails"]["id"]);
    let expected = [
        "arkrule/tests/reports/package/",
        "arkrule/missing/",
        "arkrule/tests/reports/package#2/",
        "arkrule/missing#2/",
    ];
    assert_eq!(ids, expected);
}

#[test]
fn junit_fails_an_incomplete_report_if_the_run_does() {
    let more = [PACKAGE, "--skip", "ERRORS", "--fail-on", "incomplete"];
    let xml = written("junit", &more);
    let junit = Document::parse(&xml).unwrap();
    assert_eq!(attributes(&junit, "testsuites", "failures"), ["1"]);
    assert_eq!(attributes(&junit, "failure", "type"), ["incomplete"]);
}

#[test]
fn sarif_places_a_schema_in_a_siard_file_at_that_file() {
    let rule = "METADATA_SCHEMA_PUBLISHED";
    let run = arkrule(&[
        "check",
        "examples/harbour",
        "--format=sarif",
        "--only",
        rule,
    ]);
    let log = run.json();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let result = results.iter().find(|it| it["ruleId"] == rule).unwrap();
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "representations/rep1/data/harbour.siard"
    );
}
