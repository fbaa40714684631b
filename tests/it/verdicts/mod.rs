//! What changes a verdict: `--only`, `--skip`, `--quick`, `--fail-on` and `--waivers`.

mod silence;
mod waivers;

use std::fs;

use serde_json::{Value, json};

use crate::command::{Run, arkrule, arkrule_in, folder_with};

const BASE: &str = r#"profile base "Base"
document list = "**/*.xml"
rule ITEM MUST "Items have names" { in list for //item { assert @name else "no name" } }
rule LIST MUST "The root is a list" { in list assert /list else "no list" }"#;

const TOP: &str = r#"profile top "Top"
extends "base.rules"
rule SUM MUST "Texts are intact" { in package for //file[@name = "a.txt"] { assert checksum(., "CRC32") = "0" } }
rule TEXT SHOULD "There are no texts" { in package for //file[@name = "a.txt"] { assert false() else "a text" } }
rule WHOLE MUST "The base holds" { covers base }"#;

const SOFT: &str = r#"profile soft "Soft"
extends "base.rules"
rule WHOLE SHOULD "The base holds" { covers base }"#;

const ITEMS: &str = "<list>\n<item/>\n<item/>\n<item/>\n</list>";

struct Archive(tempfile::TempDir);

impl Archive {
    fn new() -> Self {
        let profiles = [
            ("base.rules", BASE),
            ("top.rules", TOP),
            ("soft.rules", SOFT),
        ];
        let packages = [
            ("ip/a.xml", ITEMS),
            ("ip/sub/b.xml", ITEMS),
            ("ip/a.txt", "a"),
            ("clean/a.xml", "<list/>"),
        ];
        Self(folder_with(&[&profiles[..], &packages].concat()))
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn check(&self, arguments: &str) -> Run {
        let arguments: Vec<&str> = ["check", "--format", "json"]
            .into_iter()
            .chain(arguments.split(' '))
            .collect();
        arkrule_in(self.0.path(), &arguments)
    }

    fn waiving(&self, waivers: impl AsRef<[u8]>, arguments: &str) -> Run {
        self.write("w.yaml", waivers)
            .check(&format!("--waivers w.yaml {arguments}"))
    }
}

/// Like `ITEM failed, LIST passed`.
fn outcomes(report: &Value) -> String {
    let words = |rule: &Value| {
        format!(
            "{} {}",
            rule["id"].as_str().unwrap(),
            rule["outcome"].as_str().unwrap()
        )
    };
    report["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(words)
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn what_is_left_out_is_not_checked_and_no_covering_rule_passes_by_it() {
    let archive = Archive::new();
    for (options, code, expected) in [
        (
            "--only LIST",
            0,
            "ITEM not-checked, LIST passed, SUM not-checked, TEXT not-checked, WHOLE not-checked",
        ),
        (
            "--only WHOLE",
            1,
            "ITEM failed, LIST passed, SUM not-checked, TEXT not-checked, WHOLE failed",
        ),
        (
            "--skip ITEM,S*",
            0,
            "ITEM not-checked, LIST passed, SUM not-checked, TEXT failed, WHOLE not-checked",
        ),
        (
            "--only *T --skip LIST",
            0,
            "ITEM not-checked, LIST not-checked, SUM not-checked, TEXT failed, WHOLE not-checked",
        ),
        (
            "--quick",
            1,
            "ITEM failed, LIST passed, SUM not-checked, TEXT failed, WHOLE failed",
        ),
    ] {
        let run = archive.check(&format!("ip -p top.rules {options}"));
        assert_eq!(
            (run.code, outcomes(&run.json()).as_str()),
            (code, expected),
            "{options}"
        );
        assert_eq!(run.json()["complete"], false, "{options}");
    }
    let report = archive.check("ip -p top.rules --quick --skip ITEM").json();
    assert_eq!(
        report["skipped"],
        json!(["checksums and table data (`--quick`)", "ITEM (`--skip`)"])
    );
    let text = arkrule_in(
        archive.0.path(),
        &["check", "ip", "-p", "top.rules", "--only", "LIST"],
    )
    .stdout;
    assert!(text.contains("ip: valid as far as checked"), "{text}");
}

#[test]
fn skipping_a_covering_rule_keeps_its_cap() {
    let run = Archive::new().check("ip -p soft.rules --skip WHOLE");
    assert_eq!(
        (run.code, outcomes(&run.json()).as_str()),
        (0, "ITEM failed, LIST passed, WHOLE not-checked")
    );
}

#[test]
fn a_cap_hides_errors_only_from_a_rule_that_covers_the_capping_one() {
    let strict = r#"profile strict "Strict" extends "soft.rules"
        rule OF_BASE MUST "The base holds" { covers base }
        rule OF_SOFT MUST "The soft profile holds" { covers soft }"#;
    let report = Archive::new()
        .write("strict.rules", strict)
        .check("ip -p strict.rules")
        .json();
    assert_eq!(
        outcomes(&report),
        "ITEM failed, LIST passed, WHOLE failed, OF_BASE failed, OF_SOFT passed"
    );
}

#[test]
fn damage_is_still_reported_when_rules_are_left_out() {
    let run = Archive::new()
        .write("clean/a.xml", "<list")
        .check("clean -p top.rules --only LIST");
    assert_eq!(
        (run.code, &run.json()["findings"][0]["rule"]),
        (1, &json!("LIST"))
    );
}

#[test]
fn a_quick_check_of_the_example_reads_no_checksum_and_no_table() {
    let report = arkrule(&["check", "examples/harbour", "--quick", "--format", "json"]).json();
    let outcome = |id: &str| {
        &report["rules"]
            .as_array()
            .unwrap()
            .iter()
            .find(|rule| rule["id"] == id)
            .unwrap()["outcome"]
    };
    assert_eq!(
        [outcome("CSIP71"), outcome("SIARD_17"), outcome("CSIP69")],
        ["not-checked", "not-checked", "passed"]
    );
}

#[test]
fn unknown_ids_are_refused_with_a_suggestion() {
    let run = Archive::new().check("ip -p top.rules --skip ITME");
    assert_eq!(
        run.stderr,
        "error: cannot use `--skip`: there is no rule `ITME` in the profile `top`; did you mean `ITEM`?\n"
    );
    assert_eq!((run.code, run.stdout.as_str()), (2, ""));
    let run = arkrule(&["check", "examples/harbour", "--only", "csip71"]);
    assert!(
        run.code == 2
            && run
                .stderr
                .contains("built-in profiles; did you mean `CSIP71`?"),
        "{}",
        run.stderr
    );
    let run = arkrule(&[
        "check",
        "examples/harbour/representations/rep1/data/harbour.siard",
        "--only",
        "CSIP71",
    ]);
    assert!(
        run.code == 2
            && run
                .stderr
                .contains("none of the chosen rules is in `siard`")
            && run.stderr.contains("`--only`"),
        "{}",
        run.stderr
    );
}

#[test]
fn fail_on_incomplete_combines_with_a_severity() {
    let archive = Archive::new();
    for (arguments, code) in [
        ("clean --skip ITEM", 0),
        ("clean --skip ITEM --fail-on info", 0),
        ("clean --skip ITEM --fail-on incomplete", 1),
        ("clean --skip ITEM --fail-on incomplete,warning", 1),
        ("clean --fail-on incomplete,info", 0),
        ("ip --fail-on incomplete", 0),
        ("ip --fail-on incomplete,warning", 1),
        ("ip --fail-on warning --fail-on incomplete", 1),
    ] {
        let run = archive.check(&format!("{arguments} -p soft.rules"));
        assert_eq!(run.code, code, "{arguments}: {}", run.stderr);
    }
    let with_errors = "check examples/harbour-faulty --fail-on incomplete";
    assert_eq!(arkrule(&with_errors.split(' ').collect::<Vec<_>>()).code, 1);
}

#[test]
fn fail_on_changes_the_exit_code_and_not_the_verdict() {
    let archive = Archive::new();
    for (severity, code) in [("error", 0), ("warning", 1), ("info", 1)] {
        let run = archive.check(&format!("ip -p soft.rules --fail-on {severity}"));
        assert_eq!((run.code, &run.json()["valid"]), (code, &json!(true)));
    }
    assert_eq!(archive.check("clean -p soft.rules --fail-on info").code, 0);
    assert_eq!(
        archive
            .waiving(
                "- {rule: ITEM, reason: r}",
                "ip -p soft.rules --fail-on warning"
            )
            .code,
        0
    );
}

#[test]
fn timings_name_stages_and_rules_and_leave_the_report_alone() {
    let archive = Archive::new();
    let run = archive.check("ip -p top.rules --timings");
    assert_eq!(run.stdout, archive.check("ip -p top.rules").stdout);
    for name in [
        "compiling",
        "opening",
        "parsing",
        "rules",
        "hashing",
        "ITEM",
        "SUM",
    ] {
        assert!(
            run.stderr.contains(&format!("s  {name}\n")),
            "{name}: {}",
            run.stderr
        );
    }
}
