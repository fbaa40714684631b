//! Layers that are added to a profile, and folders of local profiles.

use serde_json::Value;
use tempfile::TempDir;

use crate::command::{Run, arkrule_in, assert_says, folder_with, write_file};

fn mets(label: &str) -> String {
    format!(r#"<mets xmlns="http://www.loc.gov/METS/" LABEL="{label}"/>"#)
}

/// Three versions of a specification, a profile beside them, and a package for each.
fn archive() -> TempDir {
    let first = r#"profile first
        detect package-mets /mets/@LABEL = "first"
        param wanted = "ID"
        rule A SHOULD "a" { in mets assert /mets/@*[name() = $wanted] }
        rule B SHOULD "b" { in mets assert /mets/@ID }"#;
    let second = r#"profile second extends first
        detect package-mets /mets/@LABEL = "second"
        override param wanted = "LABEL"
        override B { level MAY because "second" }
        rule C SHOULD "c" { in mets assert /mets/@ID }"#;
    let third = r#"profile third extends first
        detect package-mets /mets/@LABEL = "third"
        replace rule A SHOULD "a" { in mets assert /mets/@OBJID }
        disable B because "third""#;
    let apart = r#"profile apart
        detect package-mets /mets/@LABEL = "apart"
        rule D MUST "d" { in mets assert /mets }"#;
    let harsh = "profile harsh extends second
        override A { level MUST } override B { level MUST } override C { level MUST }";
    let folder = folder_with(&[
        ("local/first/profile.rules", first),
        ("local/second.rules", second),
        ("local/third.rules", third),
        ("local/apart.rules", apart),
        ("local/harsh.rules", harsh),
        ("local/._harsh.rules", "profile \0"),
    ]);
    for label in ["first", "second", "third", "apart", "plain"] {
        write_file(&folder.path().join(label).join("METS.xml"), mets(label));
    }
    folder
}

fn run(folder: &TempDir, line: &str) -> Run {
    arkrule_in(folder.path(), &line.split(' ').collect::<Vec<_>>())
}

fn reports(folder: &TempDir, arguments: &str) -> Vec<Value> {
    let done = run(folder, &format!("check --format json {arguments}"));
    assert_ne!(done.code, 2, "{}", done.stderr);
    done.json_lines()
}

fn outcomes(report: &Value) -> String {
    let rules = report["rules"].as_array().unwrap().iter();
    let told = rules.map(|rule| format!("{} {} {}", rule["id"], rule["level"], rule["outcome"]));
    told.collect::<Vec<_>>().join(", ").replace('"', "")
}

#[test]
fn each_package_of_a_batch_gets_its_own_profile() {
    let all = reports(&archive(), "--profile-dir local second plain apart first");
    let names: Vec<&Value> = all.iter().map(|report| &report["profile"]).collect();
    assert_eq!(names, ["second", "csip-2.1.0", "apart", "first"]);
    let reason = all[0]["profile_reason"].as_str().unwrap();
    assert!(reason.ends_with("`csip-2.1.0` fits too, and is not applied"));
}

#[test]
fn a_layer_changes_what_the_profile_has_and_brings_no_other_specification() {
    let line = "--profile-dir local --with harsh first second third apart";
    let all = reports(&archive(), line);
    let expected = [
        "A MUST failed, B MUST failed",
        "A MUST passed, B MUST failed, C MUST failed",
        "A MUST failed, B MUST disabled",
        "D MUST passed",
    ];
    assert_eq!(all.iter().map(outcomes).collect::<Vec<_>>(), expected);
    assert_eq!(all[0]["profile"], "first + harsh");
    assert_eq!(all[0]["layers"].as_array().unwrap().len(), 2);
    let says_so = |report: &Value| report["profile_reason"].to_string().contains("without");
    assert!(says_so(&all[0]) && !says_so(&all[1]));
}

#[test]
fn a_layer_brings_the_layers_that_it_extends_and_a_whole_profile_its_parents() {
    let folder = archive();
    let own = "profile own extends harsh rule E MAY 'e' { in mets assert /mets }";
    write_file(&folder.path().join("own.rules"), own);
    let with = |layers: &str| {
        outcomes(&reports(&folder, &format!("--profile-dir local {layers} first"))[0])
    };
    let both = "A MUST failed, B MUST failed, E MAY passed";
    assert_eq!(with("--with own.rules"), both);
    assert_eq!(with("--with harsh --with own.rules --with harsh"), both);
    assert_eq!(with("--with first"), "A SHOULD failed, B SHOULD failed");
    assert_eq!(
        with("-p apart --with second"),
        "D MUST passed, A SHOULD passed, B MAY failed, C SHOULD failed"
    );
}

#[test]
fn options_and_waivers_may_name_local_rules() {
    let folder = archive();
    let all = reports(&folder, "--profile-dir local --skip A,B first");
    assert_eq!(all[0]["counts"]["warnings"], 0);
    let line = "check --profile-dir local --skip NONE first";
    assert_says(&run(&folder, line), 2, &["NONE"]);
}

#[test]
fn a_copy_stands_in_under_the_children_of_its_original_and_the_report_says_so() {
    let folder = archive();
    run(&folder, "profiles --copy csip-2.1.0 edits/csip-2.1.0");
    let main = folder.path().join("edits/csip-2.1.0/profile.rules");
    let rule = "\nrule OWN MUST 'o' { in mets assert /mets/@ID }";
    write_file(&main, std::fs::read_to_string(&main).unwrap() + rule);
    let told = "`edits/csip-2.1.0/profile.rules` stands in for the built-in `csip-2.1.0`";
    for choice in ["-p cits-siard-1.0 plain", "plain"] {
        let done = run(&folder, &format!("check --profile-dir edits {choice}"));
        assert_says(&done, 1, &["error[OWN]", told]);
    }
    let older = run(&folder, "check --profile-dir edits -p csip-2.0.4 plain");
    assert!(!older.stdout.contains("stands in"));
}

#[test]
fn a_fault_in_a_folder_or_a_layer_stops_the_run_and_names_the_file() {
    let cases = [
        ("profile first", "are both named `first`"),
        ("profile", "local/new.rules"),
        ("extends first", "has no `profile` line"),
        ("profile new extends frist", "did you mean `first`"),
        ("profile new detect package-mets /mets[", "local/new.rules"),
        ("profile new detect mets /mets", "both `first` and `new`"),
        (
            "profile new detect mets xs:date(/mets/@LABEL) > current-date()",
            "cannot tell whether `new`",
        ),
        ("profile mets extends mets", "lead back to themselves"),
    ];
    for (text, expected) in cases {
        let folder = archive();
        write_file(&folder.path().join("local/new.rules"), text);
        let done = run(&folder, "check --profile-dir local first");
        assert_says(&done, 2, &[expected]);
    }
    let folder = archive();
    write_file(
        &folder.path().join("typo.rules"),
        "profile typo disable CISP1 because 'x'",
    );
    for (options, expected) in [
        ("--profile-dir nowhere", "cannot read `nowhere`"),
        ("--profile-dir plain", "holds no profile"),
        ("--with nothing", "unknown profile `nothing`"),
        ("--with typo.rules", "unknown rule `CISP1`"),
        ("--profile-dir local -o local/apart.rules", "apart.rules"),
    ] {
        let done = run(&folder, &format!("check {options} first"));
        assert_says(&done, 2, &[expected]);
    }
}

#[test]
fn the_tools_for_authors_take_the_same_options() {
    let folder = archive();
    let suite = "profile: first\nprofile-dir: local\nwith: harsh\npackage: first\n\
                 cases:\n  - expect: [{rule: A, severity: error}, B]\n";
    write_file(&folder.path().join("suite.yaml"), suite);
    assert_says(&run(&folder, "test suite.yaml"), 0, &["1 passed"]);
    for (line, expected) in [
        ("rules -p first --with harsh", "MUST"),
        ("explain B -p third --with harsh", "harsh"),
        ("explain D", "apart"),
        ("eval $wanted second", "LABEL"),
        ("export -p second --with harsh", "schematron"),
        ("profiles", "└─ harsh"),
        ("lint harsh", "0 warnings"),
    ] {
        let done = run(&folder, &format!("{line} --profile-dir local"));
        assert_says(&done, 0, &[expected]);
    }
}

#[test]
fn the_library_takes_them_too() {
    let folder = archive();
    let builder = arkrule::Checker::builder().profile_dir(folder.path().join("local"));
    let checker = builder.with("harsh").build().unwrap();
    let report = checker.check(folder.path().join("first")).unwrap();
    assert_eq!(
        (&*report.profile, report.counts.errors),
        ("first + harsh", 2)
    );
}

#[test]
fn diff_compares_stand_ins_and_added_layers_with_the_built_in_profiles() {
    let folder = archive();
    run(&folder, "profiles --copy csip-2.1.0 edits/csip-2.1.0");
    let unedited = run(&folder, "diff --profile-dir edits plain first");
    assert_says(&unedited, 0, &["2 packages, 0 with a difference"]);
    let main = folder.path().join("edits/csip-2.1.0/profile.rules");
    let rule = "\nrule OWN MUST 'o' { in mets assert /mets/@ID }";
    write_file(&main, std::fs::read_to_string(&main).unwrap() + rule);
    write_file(
        &folder.path().join("own.rules"),
        format!("profile own {rule}"),
    );
    for (arguments, expected) in [
        ("--profile-dir edits plain", "OWN: 0 → 1 finding"),
        ("--with own.rules plain", "OWN: 0 → 1 finding"),
        (
            "--profile-dir edits sip-2.2.0 sip-2.2.0 plain",
            "OWN: 0 → 1",
        ),
        ("--profile-dir edits sip-2.2.0 sip-2.2.0", "added OWN"),
        ("--profile-dir local first second", "added C"),
        ("--profile-dir local plain third", "csip-2.1.0 → third"),
    ] {
        assert_says(&run(&folder, &format!("diff {arguments}")), 1, &[expected]);
    }
    let alone = run(&folder, "diff --profile-dir edits sip-2.2.0");
    assert_says(&alone, 2, &["name a second profile"]);
}

#[test]
fn the_text_report_names_idle_local_rules_and_only_counts_manual_ones() {
    let folder = archive();
    let own = "profile own
        rule IDLE MUST 'i' { in mets for //agent { assert @ROLE } }
        rule BUSY MUST 'b' { in mets assert /mets }
        rule LOOK MUST 'Looked at' { manual 'look' }";
    write_file(&folder.path().join("own.rules"), own);
    let brief = run(&folder, "check -p mets --with own.rules plain").stdout;
    assert!(brief.contains("applied to nothing: IDLE\n"), "{brief}");
    assert!(brief.contains("to check: 1 rule;") && !brief.contains("LOOK"));
    let full = run(&folder, "check -p mets --with own.rules plain -v").stdout;
    assert!(full.contains("[ ] LOOK MUST   Looked at"), "{full}");
}

#[test]
fn strict_sits_on_every_built_in_profile_and_brings_no_rule() {
    let folder = archive();
    let ids = |arguments: &str| -> Vec<Value> {
        let rules = run(&folder, &format!("rules --format json {arguments}")).json();
        let rules = rules.as_array().unwrap().iter();
        rules.map(|rule| rule["id"].clone()).collect()
    };
    let profiles = run(&folder, "profiles --format json").json();
    let profiles = profiles.as_array().unwrap().iter();
    for profile in profiles.filter(|profile| profile["detected"] == true) {
        let name = profile["name"].as_str().unwrap();
        let with_strict = ids(&format!("-p {name} --with strict"));
        assert_eq!(with_strict, ids(&format!("-p {name}")), "{name}");
    }
}
