//! Templates, `report`, named checks, private declarations, and what else a layer can declare.

use serde_json::{Value, json};

use crate::command::{Run, arkrule_in, folder_with};
use crate::language::{check, check_rules, findings, outcomes, rows};

/// Checks with the layer `child`, which extends `parent`.
fn check_layers(parent: &str, child: &str) -> Run {
    let parent = format!("profile parent\n{parent}");
    let child = format!("profile child extends 'parent.rules'\n{child}");
    check(&[("child.rules", &child), ("parent.rules", &parent)], &[])
}

fn places(report: &Value) -> Vec<String> {
    rows(report, "findings", &["xpath", "message"])
}

const SIZED: &str = r#"
    template sized($files, $most) {
      for $files {
        has-id: require @ID 1..1 else "no ID"
        small: assert @SIZE <= $most else "{@SIZE} is above {$most}"
      }
    }
    rule R MUST "t" { in mets apply sized(//file, 10) }"#;

#[test]
fn a_finding_from_a_template_names_the_rule_that_applied_it() {
    let second = "rule S MAY 't' { in mets for //file[1] { apply sized(., @SIZE - 1) } }";
    assert_eq!(
        findings(&check_rules(&format!("{SIZED} {second}"))),
        [
            "R error 20 is above 10",
            "R error no ID",
            "S info 1 is above 0"
        ]
    );
}

#[test]
fn a_template_sees_its_arguments_and_no_variable_of_its_caller() {
    let report = check_rules(
        r#"let $x = "global"
           template inner($a, $b) { report true() "{$x} {$a} {$b}" }
           template outer($b) { let $x = "outer" apply inner(for $i in $b return $i, $x) }
           rule R MUST "t" { in mets let $x = "rule" apply outer($x) report true() "{$x}" }"#,
    );
    assert_eq!(
        findings(&report),
        ["R error global rule outer", "R error rule"]
    );
}

#[test]
fn a_failed_require_ends_its_template_alone_and_quotes_the_argument() {
    let report = check_rules(
        r#"template one($nodes) { require $nodes 1..1 report true() "not reached" }
           rule R MUST "t" { in mets apply one(//agent) report true() "reached" }"#,
    );
    assert_eq!(
        findings(&report),
        [
            "R error expected one `//agent`, found none",
            "R error reached"
        ]
    );
}

#[test]
fn a_template_keeps_the_mode_and_the_names_of_its_layer() {
    let run = check_layers(
        r#"private let $who = "parent"
           template first() { report true() "{$who} {string(//file/@SIZE)}" }"#,
        r#"xpath 2.0 let $who = "child" rule R MUST "t" { in mets apply first() }"#,
    );
    assert_eq!(findings(&run.json()), ["R error parent 1"]);
}

#[test]
fn an_overridden_template_changes_the_inherited_rules() {
    let run = check_layers(
        SIZED,
        r#"override template sized($a, $b) { report $a[1] "new {$b}" }"#,
    );
    assert_eq!(findings(&run.json()), ["R error new 10"]);
}

#[test]
fn a_rule_without_help_takes_that_of_its_templates() {
    let run = check_layers(
        r#"in mets
           template one() { report true() "m" help "One." }
           template two() { help "Two" report true() "m" }
           template plain() { apply one() }
           template hiding() { apply one() help "Outer" }
           template changed() { report true() "m" help "Old" }
           rule A MUST "t" { apply plain() }
           rule B MUST "t" { apply one() apply two() apply one() }
           rule C MUST "t" { apply hiding() }
           rule D MUST "t" { apply one() help "Own" }
           rule E MUST "t" { apply one() }
           rule F MUST "t" { apply changed() }"#,
        r#"override E { help "Later" }
           override template changed() { report true() "m" help "New" }"#,
    );
    assert_eq!(
        rows(&run.json(), "rules", &["id", "help"]),
        [
            "A One.",
            "B One. Two",
            "C Outer",
            "D Own",
            "E Later",
            "F New"
        ]
    );
}

#[test]
fn the_in_of_a_file_serves_a_rule_until_it_has_its_own() {
    let report = check_rules(
        r#"in mets
           rule A MUST "t" { report /* "{local-name()}" }
           rule B MUST "t" { in package report /* "{local-name()}" }
           rule C MUST "t" { report /* "{local-name()}" in package report /* "{local-name()}" }"#,
    );
    let mut found = findings(&report);
    found.sort();
    assert_eq!(
        found,
        [
            "A error mets",
            "B error folder",
            "C error folder",
            "C error mets"
        ]
    );
}

#[test]
fn the_in_of_a_file_leaves_a_manual_rule_for_every_package() {
    let report = check_rules(
        r#"in siard-metadata
           rule A MUST "t" { manual "Look" }
           rule B MUST "t" { for /* { manual "Look" } }"#,
    );
    assert_eq!(outcomes(&report), ["A manual", "B not-applicable"]);
}

#[test]
fn the_in_of_a_file_reaches_no_other_file() {
    let main = "profile p include 'part.rules' in mets rule A MUST 't' { assert /mets/@ID }";
    let part = "rule B MUST 't' { assert /mets/@ID }";
    let run = check(&[("p.rules", main), ("part.rules", part)], &[]);
    assert_eq!(run.code, 2);
    assert_eq!(run.stderr.matches("needs an `in`").count(), 1);
    assert!(run.stderr.contains("part.rules:1"), "{}", run.stderr);
}

#[test]
fn explain_and_diff_see_the_in_of_a_file() {
    let folder = folder_with(&[
        (
            "own.rules",
            "profile p rule A MUST 't' { in mets assert //@ID }",
        ),
        (
            "file.rules",
            "profile p in mets rule A MUST 't' { assert //@ID }",
        ),
        (
            "other.rules",
            "profile p in package-mets rule A MUST 't' { assert //@ID }",
        ),
    ]);
    let run = |arguments: &[&str]| arkrule_in(folder.path(), arguments);
    assert_eq!(run(&["diff", "own.rules", "file.rules"]).code, 0);
    let changed = run(&["diff", "file.rules", "other.rules"]);
    assert_eq!(changed.code, 1);
    assert!(
        changed.stdout.contains("in package-mets"),
        "{}",
        changed.stdout
    );
    let explained = run(&["explain", "A", "--profile", "file.rules"]).stdout;
    assert!(explained.contains("  in mets\n  rule A"), "{explained}");
}

#[test]
fn parents_that_add_to_one_vocabulary_do_not_conflict() {
    let run = |right: &str, parents: &str| {
        let base = "profile base vocabulary ids = ('a') rule R MUST 't' { in mets report true() \"{$ids}\" }";
        let left = "profile left extends 'base.rules' override vocabulary ids += ('b')";
        let right = format!("profile right extends 'base.rules' override vocabulary ids {right}");
        let top = format!("profile top extends {parents}");
        check(
            &[
                ("top.rules", &top),
                (
                    "both.rules",
                    "profile both extends 'left.rules', 'right.rules'",
                ),
                ("left.rules", left),
                ("right.rules", &right),
                ("base.rules", base),
            ],
            &[],
        )
    };
    for parents in [
        "'left.rules', 'right.rules'",
        "'left.rules', 'right.rules', 'both.rules'",
        "'both.rules', 'right.rules'",
    ] {
        let report = run("+= ('c', 'b')", parents).json();
        assert_eq!(findings(&report), ["R error a, b, c"], "{parents}");
    }
    let report = run("+= ('c')", "'right.rules', 'both.rules'").json();
    assert_eq!(findings(&report), ["R error a, b, c"]);
    let replaced = run("= ('c')", "'left.rules', 'right.rules'");
    assert_eq!(replaced.code, 2);
    assert!(replaced.stderr.contains("conflict"), "{}", replaced.stderr);
}

#[test]
fn templates_that_multiply_or_nest_without_end_meet_a_limit() {
    let chain = |applies: usize, length: usize| {
        let mut text = "profile p template t0() { assert /mets }".to_owned();
        for number in 1..=length {
            let body = format!("apply t{}() ", number - 1).repeat(applies);
            text += &format!("\ntemplate t{number}() {{ {body}}}");
        }
        text += &format!("\nrule R MUST 't' {{ in mets apply t{length}() }}");
        check(&[("p.rules", &text)], &[])
    };
    assert_eq!(chain(2, 5).code, 0);
    let wide = chain(10, 30);
    assert_eq!(
        (wide.code, wide.stderr.matches("more than 2 MiB").count()),
        (2, 1)
    );
    let deep = chain(1, 100);
    assert!(
        deep.code == 2 && deep.stderr.contains("nests deeper"),
        "{}",
        deep.stderr
    );
}

#[test]
fn report_gives_a_finding_at_each_node_or_one_if_it_is_otherwise_true() {
    let files = [
        "/mets/fileSec/fileGrp/file[2] 20",
        "/mets/fileSec/fileGrp/file[3] 300",
    ];
    // The type of what `same` gives is not known until it runs.
    for wrap in ["", "same"] {
        let of = |test: &str| {
            check_rules(&format!(
                r#"define same($a) = $a rule R MUST "t" {{ in mets report {wrap}({test}) "{{@SIZE}}" }}"#
            ))
        };
        assert_eq!(places(&of("//file[@SIZE > 1]")), files);
        assert_eq!(places(&of("count(//file) = 3")), ["/ "]);
        assert_eq!(places(&of("string(/mets/@OBJID)")), ["/ "]);
        for nothing in ["//agent", "count(//file) = 4", "count(//agent)"] {
            assert_eq!(outcomes(&of(nothing)), ["R passed"], "{wrap} {nothing}");
        }
    }
    let report = check_rules(r#"rule R MUST "t" { in mets report MAY //file[1] at @ID "m" }"#);
    assert_eq!(
        rows(&report, "findings", &["severity", "xpath"]),
        ["info /mets/fileSec/fileGrp/file[1]/@ID"]
    );
}

#[test]
fn the_new_keywords_are_still_names() {
    let profile = r#"profile p document d = "d.xml"
        define apply($report) = $report
        rule cause MUST "t" { in d for /template { assert report assert apply(apply)
          to: require check/off | private 2..2 when version report: report cause "m" } }"#;
    let xml =
        "<template><report/><apply/><check><off/></check><private/><version/><cause/></template>";
    let run = check(&[("p.rules", profile), ("ip/d.xml", xml)], &[]);
    assert_eq!(places(&run.json()), ["/template/cause m"]);
}

#[test]
fn an_override_changes_one_check_of_one_rule() {
    let parent = format!("{SIZED} rule S MUST 't' {{ in mets apply sized(//file[2], 5) }}");
    let run = check_layers(
        &parent,
        r#"let $unit = "B"
           override R { check small { level MAY because "b" message "{@SIZE} {$unit} > {$most}" } }"#,
    );
    assert_eq!(
        findings(&run.json()),
        ["R info 20 B > 10", "R error no ID", "S error 20 is above 5"]
    );
}

#[test]
fn a_require_that_is_off_gives_no_finding_and_still_guards_its_block() {
    let run = check_layers(SIZED, "override R { check has-id { off because 'b' } }");
    assert_eq!(findings(&run.json()), ["R error 20 is above 10"]);
}

#[test]
fn a_name_on_an_apply_reaches_its_checks_alone() {
    let rule = "rule S MUST 't' { in mets a: apply sized(//file, 0) apply sized(//file[2], 5) }";
    let run = check_layers(
        &format!("{SIZED} {rule}"),
        "disable R because 'b' override S { because 'b' check a { off } }",
    );
    assert_eq!(findings(&run.json()), ["S error 20 is above 5"]);
}

#[test]
fn a_level_caps_single_checks_if_it_is_lower_or_the_same_with_a_reason() {
    let parent = r#"rule R SHOULD "t" { in mets a: report MUST /mets "a" report MUST /mets "b" }"#;
    let severities = |change: &str| {
        let run = check_layers(parent, &format!("override R {{ {change} }}"));
        rows(&run.json(), "findings", &["severity"]).join(" ")
    };
    assert_eq!(severities("level SHOULD"), "error error");
    assert_eq!(severities("level SHOULD because 'b'"), "warning warning");
    assert_eq!(
        severities("level MAY because 'b' check a { level MUST }"),
        "error info"
    );
}

#[test]
fn a_check_that_is_set_to_must_is_not_capped_by_a_covering_rule() {
    let run = check(
        &[
            (
                "c.rules",
                "profile c extends 'b.rules' override R { check x { level MUST } }",
            ),
            (
                "b.rules",
                "profile b extends 'a.rules' rule ALL SHOULD 't' { covers a }",
            ),
            (
                "a.rules",
                r#"profile a rule R MUST 't' { in mets x: report /mets "m" }"#,
            ),
        ],
        &[],
    );
    assert_eq!(findings(&run.json())[0], "R error m");
}

#[test]
fn parents_that_change_different_checks_are_in_conflict() {
    let off = |name: &str| {
        format!(
            "profile {name} extends 'p.rules' override R {{ check {name} {{ off because 'b' }} }}"
        )
    };
    let run = check(
        &[
            (
                "both.rules",
                "profile both extends 'small.rules', 'has-id.rules' override R { level MUST }",
            ),
            ("small.rules", &off("small")),
            ("has-id.rules", &off("has-id")),
            ("p.rules", &format!("profile p {SIZED}")),
        ],
        &[],
    );
    assert!(
        run.stderr.contains("bring different versions of rule `R`"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_private_name_hides_an_inherited_one_from_its_own_layer_alone() {
    let rule = |id| format!(r#"rule {id} MUST "t" {{ in mets report /mets "{{$x}}" }}"#);
    let run = check(
        &[
            (
                "c.rules",
                &format!("profile c extends 'b.rules' {}", rule("C")),
            ),
            (
                "b.rules",
                &format!(
                    "profile b extends 'a.rules' private let $x = 'b' {}",
                    rule("B")
                ),
            ),
            ("a.rules", "profile a let $x = 'a'"),
        ],
        &[],
    );
    assert_eq!(findings(&run.json()), ["B error b", "C error a"]);
}

#[test]
fn a_check_in_a_template_needs_one_test_and_each_apply_its_own() {
    let gaps = |examples: &str| {
        let profile = format!(
            r#"profile p
            template has($a, $b) {{ assert $a assert $b }}
            rule R MUST "t" {{ in mets apply has(/mets/@ID, /mets/@TYPE)
              example fails `<mets/>` example passes `<mets ID="a" TYPE="b"/>` }}
            rule S MUST "t" {{ in mets apply has(/mets/@LABEL, /mets) {examples} }}"#
        );
        let folder = folder_with(&[("p.rules", &profile)]);
        arkrule_in(folder.path(), &["test", "p.rules", "--min-coverage", "100"])
    };
    assert_eq!(gaps("example fails `<mets/>`").code, 0);
    let untested = gaps("example passes `<mets LABEL='a'/>`");
    assert_eq!(untested.code, 1);
    assert!(
        untested.stdout.contains("apply has(/mets/@LABEL, /mets)"),
        "{}",
        untested.stdout
    );
}

#[test]
fn another_number_of_files_fails_the_rules_on_that_kind() {
    let profile = r#"profile p document note = "*.note" 1..2
        rule LAX MAY "t" { in note assert /a }
        rule STRICT MUST "t" { in note assert /a }
        rule OFF MUST "t" { in mets assert /mets }"#;
    let with = |count: usize| {
        let notes = [
            ("ip/a.note", "<a/>"),
            ("ip/b.note", "<a/>"),
            ("ip/c.note", "<a/>"),
        ];
        let report = check(&[&[("p.rules", profile)], &notes[..count]].concat(), &[]).json();
        rows(
            &report,
            "findings",
            &["rule", "file", "caused_by", "message"],
        )
    };
    assert_eq!(
        with(0),
        [
            "LAX . STRICT expected 1 to 2 of `*.note`, found none",
            "STRICT . null expected 1 to 2 of `*.note`, found none"
        ]
    );
    assert!(with(1).is_empty() && with(2).is_empty());
    assert_eq!(
        with(3)[1],
        "STRICT c.note null expected 1 to 2 of `*.note`, found 3"
    );
}

#[test]
fn a_code_list_reads_the_same_in_any_encoding_and_counts_in_the_digest() {
    let with = |list: &[u8]| {
        let folder = folder_with(&[
            ("ip/a.txt", ""),
            ("p/profile.rules", "profile p include 'parts/a.rules'"),
            (
                "p/parts/a.rules",
                r#"vocabulary codes = from "codes.txt"
                rule R MUST "t" { in package report /* "{$codes}" }"#,
            ),
        ]);
        std::fs::write(folder.path().join("p/parts/codes.txt"), list).unwrap();
        let report = arkrule_in(
            folder.path(),
            &["check", "ip", "-p", "./p", "--format", "json"],
        )
        .json();
        (findings(&report), report["layers"][0]["digest"].clone())
    };
    let plain = with("blå\n#2 b\n".as_bytes());
    assert_eq!(plain.0, ["R error blå, #2 b"]);
    let wide: Vec<u8> = "\u{feff}blå\r\n#2 b"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for list in [
        &wide[..],
        b"\xef\xbb\xbf bl\xc3\xa5 \r\r#2 b\r",
        b"bl\xe5\r\n#2 b\r\n",
    ] {
        assert_eq!(with(list), plain);
    }
    assert_ne!(with(b"other").1, plain.1);
}

#[test]
fn a_version_is_recorded_with_its_layer_and_not_inherited() {
    let layers =
        &check_layers("version '1.2'", "rule R MUST 't' { in mets assert /mets }").json()["layers"];
    assert_eq!(layers[0]["version"], json!("1.2"));
    assert_eq!(layers[1].get("version"), None);
}

#[test]
fn the_link_of_a_layer_serves_its_own_rules_that_have_none() {
    let rule = |id, link| format!(r#"rule {id} MUST "t" {{ manual "m" {link} }}"#);
    let parent = format!(
        "link 'spec#{{id}}' {} {}",
        rule("A", ""),
        rule("B", "link 'own'")
    );
    let report = check_layers(&parent, &rule("C", "")).json();
    assert_eq!(rows(&report, "rules", &["link"]), ["spec#A", "own", "null"]);
}

#[test]
fn diff_and_explain_see_into_templates() {
    let parent = format!("profile parent {SIZED}");
    let folder = folder_with(&[
        ("parent.rules", &parent),
        ("wider.rules", &parent.replace("<= $most", "< $most")),
        (
            "off.rules",
            "profile off extends 'parent.rules' override R { check small { off because 'b' } }",
        ),
    ]);
    let says = |arguments: &[&str], text: &str| {
        let run = arkrule_in(folder.path(), arguments);
        assert!(run.stdout.contains(text), "{}{}", run.stdout, run.stderr);
    };
    says(
        &["diff", "parent.rules", "wider.rules"],
        "+ small: assert @SIZE < $most",
    );
    says(
        &["diff", "parent.rules", "off.rules"],
        "- small: assert @SIZE <= $most",
    );
    says(&["explain", "R", "-p", "off.rules"], "has-id, small");
    says(
        &["explain", "R", "-p", "off.rules"],
        "template sized at parent.rules:2",
    );
}

#[test]
fn fmt_lays_out_every_form() {
    let formatted = r#"profile p
version "1"
private vocabulary v = from "a  b.txt"
document d = "a", "b" 1..n namespace "u"
private template t($a, $b) {
  name: report SHOULD $a at @ID "m"
  other: apply u($b, 1 + 2)
}
override R { check name { level MAY message "m {$a}" because "b" } }
"#;
    let cause = "cause A, B {\n  explains * within ..\n  explains C, D at @ID\n}\n";
    let text = format!("{formatted}{cause}");
    let squeezed = text
        .replace("\n  ", " ")
        .replace(", ", " ,")
        .replace(" {", "{")
        .replace("m{", "m {");
    let folder = folder_with(&[("p.rules", &squeezed)]);
    arkrule_in(folder.path(), &["fmt", "p.rules"]);
    let written = std::fs::read_to_string(folder.path().join("p.rules")).unwrap();
    assert_eq!(written.replace("\n\n", "\n"), text);
}
