//! `arkrule summary`

use std::fs;

use serde_json::json;

use crate::command::{arkrule_in, folder_with, piped};

const PROFILE: &str = r#"profile texts "Texts only"
rule TEXT MUST "Files are <texts>" { in package for //file { assert ends-with(@name, ".txt") else "<{@name}>" } }
rule FULL SHOULD "Files have content" { in package for //file { assert @size > 0 else "it is empty" } }
rule FEW MAY "There is no file" { in package assert empty(//file) }"#;

const WAIVERS: &str = "- {rule: TEXT, package: c, reason: r}\n- {rule: TEXT, place: z, reason: r}";

/// With the reports of two runs, in `1.jsonl` and `2.jsonl`.
fn two_runs() -> tempfile::TempDir {
    let packages = [
        ("a/x.txt", ""),
        ("b/x.png", ""),
        ("b/y.png", ""),
        ("c/x.png", "x"),
    ];
    let folder =
        folder_with(&[&packages[..], &[("p.rules", PROFILE), ("w.yaml", WAIVERS)]].concat());
    for run in [
        "a b absent\u{1b} --max-findings 1 -o 1.jsonl",
        "c --skip FULL --waivers w.yaml -o 2.jsonl",
    ] {
        let arguments = ["check", "-p", "p.rules", "--format", "json"]
            .into_iter()
            .chain(run.split(' '));
        arkrule_in(folder.path(), &arguments.collect::<Vec<_>>());
    }
    folder
}

#[test]
fn verdicts_and_faults_of_several_runs_are_summed() {
    let folder = two_runs();
    let run = arkrule_in(
        folder.path(),
        &["summary", "1.jsonl", "2.jsonl", "--format", "json"],
    );
    let summary = run.json();
    let counts = [
        "packages",
        "valid",
        "invalid",
        "unchecked",
        "incomplete",
        "with_waivers",
    ]
    .map(|name| &summary[name]);
    assert_eq!(
        (run.code, counts.map(|count| count.as_u64().unwrap())),
        (0, [4, 2, 1, 1, 1, 1])
    );
    let example = json!({"path": "b", "file": "x.png", "message": "<x.png>"});
    let fault = json!({"rule": "TEXT", "title": "Files are <texts>", "severity": "error", "packages": 1, "findings": 2, "example": example});
    assert_eq!(summary["faults"][1], fault);

    let text = arkrule_in(folder.path(), &["summary", "1.jsonl", "2.jsonl"]).stdout;
    let expected = r"4 packages
  1 valid
  1 valid as far as checked
  1 not valid
  1 could not be checked
  of the valid ones, 1 with waivers

profiles
  3 texts

commonest faults
  packages  findings  severity  rule  title
         2         3  warning   FULL  Files have content
         1         2  error     TEXT  Files are <texts>

not valid, or not checked
  b: TEXT
  absent\u{1b}: cannot open `absent\u{1b}`: ";
    assert!(text.starts_with(expected), "{text}");
    assert!(
        text.ends_with(
            "idle waivers\n  the waiver of TEXT at w.yaml:2 is unused: no package needed it\n"
        ),
        "{text}"
    );
    let top = arkrule_in(folder.path(), &["summary", "1.jsonl", "--top", "1"]).stdout;
    assert!(top.contains("Files have content\n  and 1 more"), "{top}");
}

#[test]
fn one_error_does_not_make_a_common_warning_an_error() {
    let profile = r#"profile sizes "Sizes" rule SIZE SHOULD "Small" { in package for //file { assert @size < 1 assert MUST @size < 2 } }"#;
    let folder = folder_with(&[("p.rules", profile), ("a/x", "1"), ("b/x", "22")]);
    let reports = arkrule_in(
        folder.path(),
        &["check", "-p", "p.rules", "--format", "json", "a", "b", "a"],
    )
    .stdout;
    let faults = &piped(
        folder.path(),
        &["summary", "--format", "json"],
        reports.as_bytes(),
    )
    .json()["faults"];
    let found = [0, 1].map(|index| json!([faults[index]["severity"], faults[index]["packages"]]));
    assert_eq!(found, [json!(["warning", 2]), json!(["error", 1])]);
}

#[test]
fn the_page_keeps_text_as_text() {
    let folder = two_runs();
    assert_eq!(
        arkrule_in(
            folder.path(),
            &["summary", "1.jsonl", "--format", "html", "-o", "s.html"]
        )
        .code,
        0
    );
    let page = fs::read_to_string(folder.path().join("s.html")).unwrap();
    assert!(
        page.contains("Summary of 3 packages") && page.contains("Files are &lt;texts&gt;"),
        "{page}"
    );
    assert!(!page.contains("<x.png>") && !page.contains('\u{1b}'));
    assert_eq!(
        arkrule_in(folder.path(), &["summary", "1.jsonl", "-o", "1.jsonl"]).code,
        2
    );
}

#[test]
fn a_pipe_in_any_usual_encoding_gives_the_same() {
    let folder = two_runs();
    let expected = arkrule_in(folder.path(), &["summary", "1.jsonl"]).stdout;
    let text = fs::read_to_string(folder.path().join("1.jsonl")).unwrap();
    let windows = format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n"));
    for bytes in [
        text.into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
    ] {
        let run = piped(folder.path(), &["summary"], &bytes);
        assert_eq!((run.code, &run.stdout), (0, &expected));
    }
}

#[test]
fn bad_lines_are_named_and_the_others_still_count() {
    let folder = two_runs();
    let good = fs::read_to_string(folder.path().join("2.jsonl")).unwrap();
    let lines = format!(
        "c: valid\n{good}{{\"format\": 2}}\n{{\"format\": 1}}\n{}",
        &good[..good.find(',').unwrap()]
    );
    fs::write(folder.path().join("mixed"), lines).unwrap();
    fs::write(folder.path().join("empty"), "").unwrap();
    let run = arkrule_in(folder.path(), &["summary", "mixed", "empty"]);
    let expected = "error: mixed:1: the line is not a report of `check --format json`: expected value at column 1
error: mixed:3: the report has format 2, expected 1
error: mixed:4: the line is not a report of `check --format json`: missing field `path` at column 13
error: mixed:5: the line is cut off, expected a whole report
error: empty: it holds no report\n";
    assert_eq!((run.code, run.stderr.as_str()), (2, expected));
    assert!(
        run.stdout.starts_with("1 package\n") && run.stdout.contains("left out of this summary"),
        "{}",
        run.stdout
    );
    let run = arkrule_in(folder.path(), &["summary", "absent"]);
    assert!(run.code == 2 && run.stderr.contains("cannot read `absent`"));
}
