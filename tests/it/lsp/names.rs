//! Hover, definitions, signatures and the outline.

use serde_json::json;

use super::{CURSOR, DRAFT, Editor, place, span};

fn hover(marked: &str) -> String {
    let answer = Editor::new().ask_at("hover", marked);
    answer["contents"]["value"]
        .as_str()
        .unwrap_or_default()
        .to_owned()
}

#[test]
fn a_function_shows_its_signature_even_in_a_broken_rule() {
    let built_in = hover("profile p rule A MAY '𝄞' { in mets assert sub¦string(");
    assert!(
        built_in.starts_with("```arkrule\nsubstring(text, start, length?)\n```\n\n"),
        "{built_in}"
    );
    let own = hover("profile p\n# Doubles <b>.\ndefine count($a) = 2 * $a\nlet $b = ¦count(1)");
    assert_eq!(
        own,
        "```arkrule\ndefine count($a) = 2 * $a\n```\n\nDoubles \\<b\\>.\n\nWritten in `p`"
    );
    assert_eq!(hover("profile p let $b = /a/¦count"), "");
}

#[test]
fn a_rule_shows_its_title_level_and_history() {
    let mut editor = Editor::new();
    editor.open(
        "file:///work/p.rules",
        "profile p rule A MUST 'Is [sound]' { manual 'm' link 'https://example.org/#<A>' }",
    );
    let answer = editor.ask_at(
        "hover",
        "profile c extends 'p.rules' override ¦A { level MAY because 'Why not' }",
    );
    let expected = [
        "```arkrule\nrule A MAY\n```",
        "Is \\[sound\\]",
        "<https://example.org/#%3CA%3E>",
        "Written in `p` at the level MUST",
        "Changed by `c` at the level MAY: Why not",
    ];
    assert_eq!(answer["contents"]["value"], expected.join("\n\n"));
}

#[test]
fn a_name_leads_to_where_it_is_declared() {
    // `→` marks the target.
    for marked in [
        "define →f() = 1 let $a = '𝄞' || ¦f()",
        "let →$a = 1 let $b = $¦a",
        "let $a = 1 define f(→$a) = $¦a",
        "vocabulary →a = () let $b = $a¦",
        "namespace →dc = 'u' let $b = /d¦c:title",
        "document →dc = '*' rule A MAY 't' { in ¦dc",
        "template →t() {} rule A MAY 't' { in mets apply ¦t(",
        "rule →A MAY 't' { manual 'm' } rule B MAY 't' { refines ¦A",
        "\nrule A {\n  in mets\n  assert ]\n  for →$f in //file {\n    assert $¦f",
    ] {
        let marked = format!("profile p {marked}");
        let answer = Editor::new().ask_at("definition", &marked.replace('→', ""));
        let start = marked.find('→').unwrap();
        assert_eq!(answer["uri"], DRAFT, "{marked}");
        assert_eq!(
            span(&marked.replace(['→', CURSOR], ""), &answer["range"]).start,
            start,
            "{marked}"
        );
    }
}

#[test]
fn a_built_in_profile_can_be_read_where_a_name_leads() {
    let mut editor = Editor::new();
    for (marked, name) in [
        ("extends ¦csip-2.2.0", "csip-2.2.0"),
        (
            "extends csip-2.2.0 replace rule CSIP¦1 MUST 't' { manual 'm' }",
            "CSIP1",
        ),
    ] {
        let answer = editor.ask_at("definition", &format!("profile p {marked}"));
        let content = editor.ask(
            "workspace/textDocumentContent",
            json!({ "uri": answer["uri"] }),
        );
        let text = content["text"].as_str().unwrap();
        assert_eq!(&text[span(text, &answer["range"])], name);
    }
}

#[test]
fn the_signature_follows_the_innermost_open_call() {
    for (call, label, active) in [
        (
            "substring(count(.), ¦",
            "substring(text, start, length?)",
            1,
        ),
        ("substring(count(.) ¦", "substring(text, start, length?)", 0),
        ("substring(f(1, '¦'))", "f($a, $b)", 1),
    ] {
        let answer = Editor::new().ask_at(
            "signatureHelp",
            &format!("profile p define f($a, $b) = 1 let $a = {call}"),
        );
        assert_eq!(answer["signatures"][0]["label"], label);
        assert_eq!(answer["activeParameter"], active);
    }
}

#[test]
fn the_outline_has_the_items_that_parse() {
    let text =
        "profile p '𝄞' param a = 1\nrule Broken {\nrule A MUST 'Title' { manual 'm' }\ndisable B";
    let outline = Editor::with(text).ask("textDocument/documentSymbol", place(DRAFT, ""));
    let symbols = outline.as_array().unwrap().iter();
    let names = symbols.map(|symbol| &text[span(text, &symbol["selectionRange"])]);
    assert_eq!(Vec::from_iter(names), ["p", "a", "A", "B"]);
    assert_eq!(outline[2]["detail"], "MUST Title");
    assert_eq!(&text[span(text, &outline[1]["range"])], "param a = 1");
}
