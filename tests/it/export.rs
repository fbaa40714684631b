//! What the Schematron export holds and leaves out. `.ci/checks/schematron.sh` runs it with an
//! engine.

use roxmltree::Document;

use crate::command::{arkrule, arkrule_in, folder_with};

struct Export {
    /// The ID and role of each assertion.
    asserts: Vec<String>,
    left_out: Vec<String>,
    /// The names and values of the variables.
    lets: Vec<(String, String)>,
    told: String,
}

fn export(rules: &str, more: &[&str]) -> Export {
    let base = r#"profile base "Base" rule BASE MUST "Base" { in package-mets assert /mets }"#;
    let folder = folder_with(&[
        ("p.rules", &format!("profile p \"P\"\n{rules}")),
        ("base.rules", base),
    ]);
    let run = arkrule_in(
        folder.path(),
        &[
            &["export", "--format", "schematron", "--profile", "p.rules"],
            more,
        ]
        .concat(),
    );
    assert_eq!(run.code, 0, "{}", run.stderr);
    let schema = Document::parse(&run.stdout).unwrap();
    let pairs = |element: &str, [first, second]: [&str; 2]| -> Vec<(String, String)> {
        let elements = schema
            .descendants()
            .filter(|node| node.tag_name().name() == element);
        elements
            .map(|it| {
                (
                    it.attribute(first).unwrap().to_owned(),
                    it.attribute(second).unwrap().to_owned(),
                )
            })
            .collect()
    };
    let notes = schema
        .descendants()
        .filter(|node| node.attribute("class") == Some("left-out"));
    Export {
        asserts: pairs("assert", ["id", "role"])
            .into_iter()
            .map(|(id, role)| format!("{id} {role}"))
            .collect(),
        left_out: notes.map(|note| note.text().unwrap().to_owned()).collect(),
        lets: pairs("let", ["name", "value"]),
        told: run.stderr,
    }
}

#[test]
fn all_that_is_left_out_is_listed_with_its_reason() {
    let export = export(
        r#"extends "base.rules"
        disable BASE because "Not here"
        rule FILES MUST "T" { in package for //file { assert @size > 0 } }
        rule PERSON MUST "T" { manual "Look" }
        rule PART MUST "T" {
          in package-mets
          let $file = resolve(@href)
          assert @href
          require $file
          assert @after
        }
        rule WHOLE SHOULD "T" { in package-mets assert @a else "{resolve(@a)}" }"#,
        &[],
    );
    assert_eq!(
        export.asserts,
        ["package-mets.PART.1 error", "package-mets.WHOLE.1 warning"]
    );
    let expected = [
        "BASE: it is disabled: Not here",
        "FILES: it reads `package`, which is no XML file",
        "PERSON: a person must decide it",
        "PART: the check at p.rules:10 needs `resolve()`",
        "PART: the check at p.rules:11 needs `resolve()`",
    ];
    assert_eq!(export.left_out, expected);
    assert!(
        export
            .told
            .contains("exported 1 rule whole and 1 in part, and left out 3"),
        "{}",
        export.told
    );
}

#[test]
fn each_kind_of_mets_gets_the_checks_that_it_can_reach() {
    let rule = r#"rule R MUST "T" {
        in mets
        when $folder is $package { assert SHOULD /mets/@ID }
        when not($folder is $package)
        assert /mets/@OBJID
    }"#;
    let export = export(rule, &[]);
    assert_eq!(
        export.asserts,
        ["package-mets.R.1 warning", "representation-mets.R.2 error"]
    );
    assert!(export.left_out.is_empty());
}

#[test]
fn covering_rules_and_settings_take_effect() {
    let rules = r#"extends "base.rules" param most = 1
        rule ALL SHOULD "T" { covers base }
        rule FEW MAY "T" { in package-mets assert count(//*) < $most }"#;
    let export = export(rules, &["--set", "most=7"]);
    assert_eq!(
        export.asserts,
        ["package-mets.BASE.1 warning", "package-mets.FEW.1 info"]
    );
    assert!(export.lets.contains(&("most".to_owned(), "7".to_owned())));
}

#[test]
fn calls_that_multiply_are_left_out() {
    let doubling: String = (1..40)
        .map(|n| format!("define f{n}() = f{0}() + f{0}()\n", n - 1))
        .collect();
    let export = export(
        &format!(
            r#"define f0() = count(*) {doubling} rule R MUST "T" {{ in package-mets assert f39() }}"#
        ),
        &[],
    );
    assert!(
        export.left_out[0].ends_with("needs more calls than can be written out"),
        "{:?}",
        export.left_out
    );
}

#[test]
fn a_profile_must_be_named() {
    let run = arkrule(&["export"]);
    assert!(
        run.code == 2 && run.stderr.contains("--profile"),
        "{}",
        run.stderr
    );
}
