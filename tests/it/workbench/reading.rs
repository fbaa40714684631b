//! `rules`, `explain` and `profiles`, and what every command says about a broken profile.

use serde_json::json;

use super::{assert_says, each};
use crate::command::{Run, arkrule, arkrule_in, folder_with};

const BASE: &str = r#"profile base "The base"
vocabulary ids = ("a")
rule B1 MUST "One | <b>two</b> `a|b`" {
  link "https://example.org/a (b)"
  in mets
  assert /mets/@OBJID = $ids
  help "Use `a`"
  example fails `<mets/>`
}
rule B2 SHOULD "Read it" { manual "Look closely" }
rule B3 MAY "Three" { link "javascript:alert(1)" in mets assert /mets }
"#;
const CITY: &str = "profile city \"The city\"\nextends \"base.rules\"
override B1 { level SHOULD because \"We are lenient\" }
disable B3 because \"Not here\"
rule C1 MUST NOT \"Red \u{1b}[31m\" { in mets assert /mets manual \"And look\" }
";

fn run(arguments: &[&str]) -> Run {
    arkrule_in(
        folder_with(&[("base.rules", BASE), ("city.rules", CITY)]).path(),
        arguments,
    )
}

#[test]
fn rules_lists_the_merged_set() {
    let rules = run(&["rules", "--profile", "city.rules", "--format", "json"]).json();
    assert_eq!(each(&rules, "id"), ["B1", "B2", "B3", "C1"]);
    assert_eq!(
        each(&rules, "level"),
        ["SHOULD", "SHOULD", "MAY", "MUST NOT"]
    );
    assert_eq!(each(&rules, "layer"), ["base", "base", "base", "city"]);
    assert_eq!(
        each(&rules, "mode"),
        ["automatic", "manual", "disabled", "partly-manual"]
    );
    assert_eq!(
        (&rules[1]["title"], &rules[2]["reason"]),
        (&json!("Read it"), &json!("Not here"))
    );
    let lines = [
        "B2  SHOULD    base  Read it [manual]",
        r"Red \u{1b}[31m",
        "4 rules, 1 automatic",
    ];
    assert_says(&run(&["rules", "-p", "city.rules"]), 0, &lines);
}

#[test]
fn the_markdown_table_keeps_text_as_text() {
    let rows = [
        "# The city\n",
        "## `base`: The base",
        r"| [B1](https://example.org/a%20%28b%29) | SHOULD | One \| \<b\>two\</b\> `a\|b` | automatic | ",
        "Changed by `city`: We are lenient |",
        "| B3 | MAY | Three | disabled | Disabled by `city`: Not here |",
    ];
    assert_says(
        &run(&["rules", "-p", "city.rules", "--format", "markdown"]),
        0,
        &rows,
    );
}

#[test]
fn explain_tells_the_text_and_each_layer_with_its_reason() {
    let parts = [
        "B1 SHOULD",
        "Use `a`",
        "example fails `<mets/>`",
        "vocabulary ids at base.rules:2",
        "We are lenient",
    ];
    assert_says(&run(&["explain", "B1", "-p", "city.rules"]), 0, &parts);
    let rule = run(&["explain", "B1", "-p", "city.rules", "--format", "json"]).json();
    assert_eq!(each(&rule["history"], "verb"), ["rule", "override"]);
    assert_eq!(
        each(&rule["history"], "source"),
        ["base.rules:3", "city.rules:3"]
    );
    assert_eq!(rule["history"][1]["because"], "We are lenient");
    assert_eq!(
        rule["examples"],
        json!([{"fails": true, "kind": "package-mets", "xml": "<mets/>"}])
    );
    assert_says(
        &run(&["explain", "b1", "-p", "city.rules"]),
        2,
        &["`city` has no rule `b1`; did you mean `B1`?"],
    );
}

#[test]
fn explain_finds_a_built_in_rule_without_a_profile() {
    let rule = arkrule(&["explain", "CSIP96", "--format", "json"]).json();
    assert_eq!(
        (&rule["profile"], &rule["level"]),
        (&json!("csip-2.0.4"), &json!("MUST"))
    );
    assert!(
        rule["also_in"]
            .as_array()
            .unwrap()
            .contains(&json!("csip-2.2.0"))
    );
}

#[test]
fn profiles_draws_the_inheritance() {
    assert_eq!(
        run(&["profiles", "city.rules"]).stdout,
        "base     The base\n└─ city  The city\n"
    );
    let all = arkrule(&["profiles", "--format", "json"]).json();
    let cits = all
        .as_array()
        .unwrap()
        .iter()
        .find(|one| one["name"] == "cits-siard-1.0")
        .unwrap();
    assert_eq!(
        (&cits["extends"], &cits["detected"]),
        (
            &json!(["sip-2.1.0", "siard", "cits-siard-1.0-representation"]),
            &json!(true)
        )
    );
}

#[test]
fn a_copy_has_its_own_name_and_its_tests_see_its_edits() {
    let folder = folder_with(&[]);
    let run = |arguments: &[&str]| arkrule_in(folder.path(), arguments);
    assert_says(
        &run(&["profiles", "--copy", "csip-2.2.0", "new/next csip"]),
        0,
        &["as the profile `next-csip`"],
    );
    assert_says(
        &run(&["diff", "csip-2.2.0", "new/next csip"]),
        0,
        &["no rule differs"],
    );
    assert_says(
        &run(&["test", "new/next csip", "--min-coverage", "100"]),
        0,
        &["coverage of next-csip: 100%"],
    );

    let main = folder.path().join("new/next csip/profile.rules");
    let edited = std::fs::read_to_string(&main)
        .unwrap()
        .replace("registered { level SHOULD", "registered { level MUST");
    std::fs::write(&main, &edited).unwrap();
    assert_eq!(run(&["test", "new/next csip"]).code, 1);
    assert_says(
        &run(&["profiles", "--copy", "mets", "new/next csip"]),
        2,
        &["is not an empty folder"],
    );
    assert_eq!(std::fs::read_to_string(&main).unwrap(), edited);

    assert_says(
        &run(&["profiles", "--copy", "mets", "mets"]),
        0,
        &["`mets`", "--profile-dir ./mets"],
    );
    assert_says(
        &run(&["profiles", "--copy", "csip-2.2", "other"]),
        2,
        &["did you mean `csip-2.2.0`?"],
    );
}

#[test]
fn every_command_places_the_fault_of_a_broken_profile() {
    let folder = folder_with(&[(
        "bad.rules",
        "profile bad\n\nrule A MUSST \"a\" { manual \"b\" }\n",
    )]);
    let commands: [&[&str]; 7] = [
        &["rules", "-p", "bad.rules"],
        &["explain", "A", "-p", "bad.rules"],
        &["profiles", "bad.rules"],
        &["lint", "bad.rules"],
        &["fmt", "bad.rules"],
        &["diff", "mets", "bad.rules"],
        &["eval", "1", ".", "-p", "bad.rules"],
    ];
    for command in commands {
        assert_says(
            &arkrule_in(folder.path(), command),
            2,
            &["bad.rules:3:8", "did you mean `MUST`?"],
        );
    }
}

#[test]
fn a_typographic_quote_is_named_wherever_it_stands() {
    let faults = [
        ("rule A MUST “a” { manual \"b\" }", "`“`"),
        ("rule A MUST \"a” { manual \"b\" }", "`”`"),
        (
            "rule A MUST \"a “b” c\" { in mets assert @ID = 'a’ }",
            "`’`",
        ),
        ("rule A MUST \"a\" { in mets assert @ID else \"b” }", "`”`"),
        (
            "rule A MUST \"a\" { in mets assert @ID else \"{concat(‘a’, .)}\" }",
            "`‘`",
        ),
        ("vocabulary v = (\"a\", „b“)", "`„`"),
        ("vocabulary v = (\"a”, \"b\")", "`”`"),
        ("disable METS_XSD because “a”", "`“`"),
    ];
    for (line, quote) in faults {
        let text = format!(
            "profile p\nextends mets  # it’s\n{line}\nrule Z MAY \"z\" {{ manual \"z\" }}\n"
        );
        let run = arkrule_in(
            folder_with(&[("p.rules", &text)]).path(),
            &["lint", "p.rules"],
        );
        assert_says(
            &run,
            2,
            &[&format!("{quote} is a typographic quote"), "p.rules:3:"],
        );
    }
}
