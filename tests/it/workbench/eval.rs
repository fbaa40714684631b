//! `arkrule eval`

use serde_json::json;

use super::assert_says;
use crate::command::{Run, arkrule, arkrule_in, folder_with};

const METS: &str = "<mets xmlns='http://www.loc.gov/METS/' OBJID='ip'>\n  <div ID='a'>one\u{9b}</div>\n  <div/></mets>";
const PROFILE: &str =
    "profile p\nparam factor = 2\ndocument note = \"*.note\"\ndefine scaled($n) = $n * $factor";

fn eval(expression: &str, options: &[&str]) -> Run {
    let files = [
        ("ip/METS.xml", METS),
        ("ip/a.note", "<n>3</n>"),
        ("ip/b.note", "<n>"),
        ("p.rules", PROFILE),
    ];
    arkrule_in(
        folder_with(&files).path(),
        &[&["eval", expression, "ip"], options].concat(),
    )
}

#[test]
fn nodes_come_with_their_lines() {
    let expected = "METS.xml: 3 nodes
  METS.xml:2:3  /mets/div[1]  <div ID=\"a\">one\\u{9b}</div>
  METS.xml:2:8  /mets/div[1]/@ID  \"a\"
  METS.xml:3:3  /mets/div[2]  <div/>
";
    assert_eq!(
        eval("//div | //@ID", &["--in", "package-mets"]).stdout,
        expected
    );
    let json = eval("//div", &["--format", "json", "--max-items", "1"]).json();
    let node = json!({"file": "METS.xml", "line": 2, "column": 3, "xpath": "/mets/div[1]", "text": "one\u{9b}", "tag": "<div ID=\"a\">"});
    assert_eq!(
        json["results"],
        json!([{"file": "METS.xml", "type": "nodes", "count": 2, "value": [node]}])
    );
    assert_says(
        &eval("//file", &["--in", "package", "--max-items", "1"]),
        0,
        &["name=\"METS.xml\"", "and 2 more"],
    );
}

#[test]
fn other_values_keep_their_type() {
    let values = [
        ("-count(//div)", "number", json!(-2)),
        ("1 div 4", "number", json!(0.25)),
        ("number('x')", "number", json!("NaN")),
        ("not(/mets)", "boolean", json!(false)),
        ("string(/mets/@OBJID)", "string", json!("ip")),
        ("tokenize('a b')", "strings", json!(["a", "b"])),
    ];
    for (expression, ty, value) in values {
        let json = eval(expression, &["--format", "json"]).json();
        assert_eq!(
            (&json["results"][0]["type"], &json["results"][0]["value"]),
            (&json!(ty), &value),
            "{expression}"
        );
    }
}

#[test]
fn the_profile_lends_its_names_and_an_unreadable_document_is_told() {
    let run = eval(
        "scaled(/n)",
        &["--in", "note", "-p", "p.rules", "--set", "factor=5"],
    );
    assert_says(&run, 2, &["a.note: 15\n", "b.note: no value: "]);
    let names = arkrule(&[
        "eval",
        "//table/name",
        "examples/harbour",
        "--in",
        "siard-metadata",
    ]);
    assert_says(&names, 0, &["harbour.siard!/header/metadata.xml: 2 nodes"]);
}

#[test]
fn on_rows_it_lists_those_where_it_holds() {
    let on_rows = |expression, most| {
        arkrule(&[
            "eval",
            expression,
            "examples/harbour",
            "--in",
            "siard-row",
            "--max-items",
            most,
            "--format",
            "json",
        ])
    };
    let second = on_rows("/row[@number = 2]/@table", "9").json();
    assert_eq!(second["results"].as_array().unwrap().len(), 2);
    assert!(
        second["results"][0]["file"]
            .as_str()
            .unwrap()
            .ends_with("!/content/schema0/table0/table0.xml")
    );
    assert_eq!(second["results"][0]["line"], 5);
    assert_eq!(
        on_rows("true()", "2").json()["results"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    let none = on_rows("false()", "9");
    assert_eq!((none.code, &none.json()["results"]), (0, &json!([])));
}

#[test]
fn mistakes_are_named() {
    assert_says(
        &eval("//mdref", &[]),
        0,
        &["did you mean `mdRef`?", "0 nodes"],
    );
    assert_says(
        &eval("cout(*)", &[]),
        2,
        &["did you mean `count`?", "the expression does not compile"],
    );
    assert_says(&eval("@ID = “a”", &[]), 2, &["typographic quote"]);
    assert_says(
        &eval("*", &["--in", "pakage"]),
        2,
        &["did you mean `package`?"],
    );
    assert_says(
        &eval("*", &["--in", "siard-metadata"]),
        2,
        &["`ip` has no `siard-metadata` document"],
    );
    assert_says(
        &eval("matches('a', concat('(', /mets/@OBJID))", &[]),
        2,
        &["METS.xml: no value: "],
    );
}

#[test]
fn a_lob_root_that_is_no_folder_stops_eval_and_diff() {
    for command in [&["eval", "1"][..], &["diff", "mets", "mets"]] {
        let run = arkrule(&[command, &["examples/harbour", "--lob-root", "absent"]].concat());
        assert_says(&run, 2, &["cannot use `absent` for `--lob-root`"]);
    }
}

#[test]
fn a_row_that_holds_is_shown_however_few_items_are_asked_for() {
    let run = arkrule(&[
        "eval",
        "/row",
        "examples/harbour",
        "--in",
        "siard-row",
        "--max-items",
        "0",
    ]);
    assert_says(&run, 0, &["table0.xml", "1 node"]);
}
