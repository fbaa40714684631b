//! Every format tells the whole result, and shows a package's text as text. `.ci/checks` validates
//! them as well.

use arkrule::{Outcome, Report, WaiverState};
use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::command::{arkrule, arkrule_in, folder_with};

const FORMATS: [&str; 7] = ["text", "json", "html", "svrl", "sarif", "junit", "premis"];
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
    let (run, failed) = (&sarif["runs"][0], &sarif["runs"][1]);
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
