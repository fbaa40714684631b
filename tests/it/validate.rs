//! `arkrule validate`, and the two shapes of commons-ip. `.ci/checks` has their clients read them.

use std::path::Path;

use serde_json::{Value, json};

use crate::command::{Run, arkrule, arkrule_in, assert_says, folder_with};

const PROFILE: &str = r#"profile p
rule HAS_A MUST "There is an `a`" { in package for /folder { assert file/@name = "a" } }"#;

/// `one/ip` and `x,y` are valid under `p.rules`, and `two/IP` is not.
fn packages() -> tempfile::TempDir {
    folder_with(&[
        ("p.rules", PROFILE),
        ("one/ip/a", ""),
        ("two/IP/b", ""),
        ("x,y/a", ""),
    ])
}

fn validate(folder: &Path, arguments: &[&str]) -> Run {
    arkrule_in(
        folder,
        &[&["validate", "-p", "p.rules"], arguments].concat(),
    )
}

/// For each line that is printed, the file from `folder` with its date left out, and its result.
fn announced(folder: &Path, run: &Run) -> Vec<String> {
    let date = regex::Regex::new(r"_validation-report_\d{4}-\d\d-\d\d").unwrap();
    let describe = |line: &str| {
        let file = line
            .strip_prefix("E-ARK SIP validation report at '")
            .unwrap();
        let file = Path::new(file.strip_suffix('\'').unwrap());
        assert!(file.is_absolute(), "{line}");
        let report: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        let file = file.canonicalize().unwrap();
        let name = file.strip_prefix(folder.canonicalize().unwrap()).unwrap();
        let name = name.to_str().unwrap().replace('\\', "/");
        format!(
            "{} {}",
            date.replace(&name, "#"),
            report["summary"]["result"].as_str().unwrap()
        )
    };
    run.stdout.lines().map(describe).collect()
}

fn entry<'r>(report: &'r Value, id: &str) -> &'r Value {
    let mut entries = report["validation"].as_array().unwrap().iter();
    entries.find(|entry| entry["id"] == id).unwrap()
}

fn on_every_outcome(format: &str, more: &[&str]) -> Value {
    let mut arguments = vec!["check", "--format", format, "tests/reports/package"];
    arguments.extend(include_str!("../reports/options.txt").split_whitespace());
    arguments.extend(more);
    arkrule(&arguments).json()
}

#[test]
fn each_input_gets_a_report_of_its_own_and_the_exit_code_ignores_the_verdicts() {
    let folder = packages();
    let run = validate(
        folder.path(),
        &["-i", "one/ip/,two/IP", "--inputs=x,y", "-o", "new/out"],
    );
    assert_says(&run, 0, &["`two/IP` has the name of an earlier package"]);
    assert_eq!(
        announced(folder.path(), &run),
        [
            "new/out/ip#.json VALID",
            "new/out/IP#_2.json INVALID",
            "new/out/x,y#.json VALID"
        ]
    );
}

#[test]
fn a_path_that_gives_no_verdict_replaces_an_earlier_valid_report() {
    let folder = packages();
    let run = validate(folder.path(), &["-i", "one/ip"]);
    assert_eq!(announced(folder.path(), &run), ["ip#.json VALID"]);
    let run = validate(folder.path(), &["-i", "gone/ip", "-i", "x,y"]);
    assert_says(&run, 2, &["cannot open `gone/ip`: no such file"]);
    assert_eq!(
        announced(folder.path(), &run),
        ["ip#.json INVALID", "x,y#.json VALID"]
    );

    let report = validate(
        folder.path(),
        &["-i", "gone", "-r", "eark-validator", "-o", "-"],
    )
    .json();
    assert_eq!(report["structure"]["status"], "NotWellFormed");
    assert_eq!(report["metadata"]["schemaResults"]["status"], "Unknown");
}

#[test]
fn no_report_is_written_into_a_package() {
    let folder = packages();
    let run = validate(folder.path(), &["-i", "two/IP,one/ip", "-o", "one/ip/out"]);
    assert_says(&run, 2, &["the input `one/ip`, which is never changed"]);
    assert!(!folder.path().join("one/ip/out").exists());
}

#[test]
fn verbose_leaves_standard_output_to_the_caller() {
    let folder = packages();
    let run = validate(folder.path(), &["-v", "-i", "two/IP"]);
    assert_eq!(announced(folder.path(), &run), ["IP#.json INVALID"]);
    assert!(run.stderr.contains("error[HAS_A]"), "{}", run.stderr);
}

#[test]
fn the_version_picks_the_csip_under_cits_siard() {
    let with = |version| {
        arkrule(&[
            "validate",
            "-i",
            "examples/harbour",
            "-o",
            "-",
            "--specification-version",
            version,
        ])
    };
    for version in ["2.0.4", "2.1.0", "2.2.0"] {
        let report = with(version).json();
        assert_eq!(
            report["header"]["specifications"][0]["id"],
            format!("CSIP-{version}")
        );
        assert_eq!(entry(&report, "SIARD_5")["testing"]["outcome"], "PASSED");
        // Only the first version has this requirement.
        assert_eq!(
            entry(&report, "CSIP86")["testing"]["outcome"] == "SKIPPED",
            version != "2.0.4"
        );
        assert_eq!(report["summary"]["result"], "VALID", "{version}");
    }
    assert_says(&with("2.1"), 2, &["expected one of 2.0.4, 2.1.0, 2.2.0"]);
}

#[test]
fn an_earlier_or_later_csip_fits_under_each_specification() {
    let folder = folder_with(&[("a", "")]);
    for (version, profiles) in [
        ("2.0.4", ["aip-2.2.0", "dip-2.2.0", "sip-2.2.0"]),
        ("2.2.0", ["aip-2.1.0", "dip-2.0.4", "sip-2.0.4"]),
    ] {
        for profile in profiles {
            let arguments = [
                "validate",
                "-i",
                ".",
                "-o",
                "-",
                "-p",
                profile,
                "--specification-version",
                version,
            ];
            let run = arkrule_in(folder.path(), &arguments);
            assert_eq!((run.code, &*run.stderr), (0, ""), "{profile} {version}");
            assert_eq!(
                run.json()["header"]["specifications"][0]["id"],
                format!("CSIP-{version}")
            );
        }
    }
}

#[test]
fn only_a_rule_that_ran_and_has_no_fault_passes() {
    let report = on_every_outcome("commons-ip", &[]);
    let brief = |entry: &Value| json!([entry["id"], entry["level"], entry["testing"]["outcome"]]);
    assert_eq!(
        report["validation"]
            .as_array()
            .unwrap()
            .iter()
            .map(brief)
            .collect::<Value>(),
        json!([
            ["PASSES", "MUST", "PASSED"],
            ["ERRORS", "MUST", "FAILED"],
            ["WARNS", "SHOULD", "FAILED"],
            ["1-INFORMS", "MAY", "PASSED"],
            ["WAIVED", "MUST", "SKIPPED"],
            ["SKIPPED", "MUST", "SKIPPED"],
            ["MANUAL", "SHOULD", "SKIPPED"],
            ["IDLE", "MUST", "SKIPPED"],
            ["SIGNED", "MUST", "SKIPPED"],
            ["arkrule", "SHOULD", "FAILED"],
        ])
    );
    assert_eq!(
        report["summary"],
        json!({"success": 1, "warnings": 2, "errors": 1, "skipped": 5, "notes": 1, "result": "INVALID"})
    );
}

#[test]
fn the_level_is_that_of_the_findings_and_not_of_the_rule() {
    let profile = r#"profile p
rule A MUST NOT "t" { in package assert SHOULD false() else "m" }
rule B SHOULD "t" { in package assert false() else "m" assert MUST false() else "m" }"#;
    let folder = folder_with(&[("p.rules", profile), ("ip/a", "")]);
    let report = validate(
        folder.path(),
        &["-i", "ip", "-o", "-", "--max-findings", "0"],
    )
    .json();
    assert_eq!(entry(&report, "A")["level"], "SHOULD");
    assert_eq!(entry(&report, "B")["level"], "MUST");
}

#[test]
fn both_shapes_are_invalid_exactly_when_the_run_fails() {
    for (fail_on, result, status) in [
        ("error", "VALID", "VALID"),
        ("warning", "INVALID", "NOTVALID"),
        ("incomplete", "INVALID", "NOTVALID"),
    ] {
        let options = ["--skip", "ERRORS", "--fail-on", fail_on];
        let summary = &on_every_outcome("commons-ip", &options)["summary"];
        assert_eq!(summary["result"], result, "{fail_on}");
        assert_eq!(summary["errors"], u8::from(result == "INVALID"));
        let metadata = &on_every_outcome("eark-validator", &options)["metadata"];
        assert_eq!(metadata["schematronResults"]["status"], status, "{fail_on}");
    }
}

#[test]
fn eark_validator_gets_no_pass_for_the_parts_that_could_not_be_checked() {
    let folder = folder_with(&[("ip/METS.xml", "<mets")]);
    let report = arkrule_in(
        folder.path(),
        &["check", "--format", "eark-validator", "ip"],
    )
    .json();
    assert_eq!(report["metadata"]["schemaResults"]["status"], "NOTVALID");
    assert_eq!(report["metadata"]["schematronResults"]["status"], "Unknown");
}
