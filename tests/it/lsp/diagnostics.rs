//! Diagnostics, their fixes, and formatting.

use serde_json::json;

use super::{CURSOR, DRAFT, Editor, applied, place, span};

const PARENT: &str = "file:///work/base%20layers/p%C3%A4rent.rules";

#[test]
fn a_range_is_exact_with_any_line_end_and_after_any_character() {
    for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n")] {
        let text = format!("{mark}profile p '𝄞' let $a = $one{end}{end}let $b = 'ä𝄞' || $two{end}");
        let editor = Editor::with(&text);
        let ranges = editor.diagnostics[DRAFT]
            .iter()
            .map(|one| &text[span(&text, &one["range"])]);
        assert_eq!(Vec::from_iter(ranges), ["$one", "$two"]);
    }
}

#[test]
fn an_edit_to_a_range_is_applied_and_clears_the_diagnostic() {
    let mut editor = Editor::with("profile p\r\nlet $a = '𝄞' || $b\r\n");
    let range = editor.diagnostics[DRAFT][0]["range"].clone();
    let changes = json!([{ "range": range, "text": "1" }]);
    editor.tell(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": DRAFT }, "contentChanges": changes }),
    );
    assert_eq!(editor.messages(DRAFT), [""; 0]);
}

#[test]
fn a_child_follows_the_edits_of_its_parent() {
    let sound = "profile parent rule A MAY 't' { manual 'm' }";
    let mut editor = Editor::new();
    editor.open(PARENT, sound);
    editor.open(
        DRAFT,
        "profile child extends 'base layers/pärent.rules' override A { level MUST }",
    );
    assert_eq!(editor.messages(DRAFT), [""; 0]);
    editor.change(PARENT, &sound.replace("rule A", "rule Other"));
    assert_eq!(editor.messages(DRAFT), ["unknown rule `A`"]);
    editor.change(PARENT, &format!("{sound} let $a = $b"));
    assert_eq!(editor.messages(PARENT), ["unknown variable `b`"]);
    assert_eq!(
        editor.diagnostics[DRAFT][0]["relatedInformation"][0]["location"]["uri"],
        PARENT
    );
    editor.change(PARENT, sound);
    assert!(editor.diagnostics.values().all(Vec::is_empty));
}

#[test]
fn an_included_file_is_judged_as_a_part_of_its_profile() {
    let part = "file:///work/part.rules";
    let mut editor = Editor::new();
    editor.open(part, "let $b = $a + $missing");
    assert_eq!(editor.messages(part).len(), 3);
    editor.open(DRAFT, "profile p include 'part.rules' let $a = 1");
    assert_eq!(editor.messages(part), ["unknown variable `missing`"]);
    editor.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": part } }),
    );
    assert_eq!(editor.messages(part), [""; 0]);
    assert!(editor.messages(DRAFT)[0].starts_with("cannot read"));
}

#[test]
fn a_fault_that_a_layer_causes_in_a_built_in_profile_shows_in_the_layer() {
    let text = "profile p extends csip-2.2.0 override define is-blank() = 1";
    let editor = Editor::with(text);
    let first = &editor.diagnostics[DRAFT][0];
    assert_eq!(&text[span(text, &first["range"])], "csip-2.2.0");
    assert_eq!(editor.diagnostics.len(), 1);
}

#[test]
fn each_near_miss_has_a_fix() {
    let head = "profile p '𝄞' namespace xlink = 'http://www.w3.org/1999/xlink' template small() { assert /* }";
    for (wrong, right) in [
        ("¦asert /*", "assert /*"),
        ("assert ¦cuont(/*)", "assert count(/*)"),
        ("assert fn:¦cuont(/*)", "assert fn:count(/*)"),
        (
            "let $size = /* assert $¦szie",
            "let $size = /* assert $size",
        ),
        ("assert //¦mdref", "assert //mdRef"),
        ("assert /mets/¦agent", "assert /mets/metsHdr/agent"),
        ("assert /mets/¦OBJID", "assert /mets/@OBJID"),
        ("assert /mets/@¦metsHdr", "assert /mets/metsHdr"),
        ("assert //FLocat/@xlink:¦hrf", "assert //FLocat/@xlink:href"),
        ("assert //FLocat/@¦xlnk:href", "assert //FLocat/@xlink:href"),
        ("assert ¦chlid::*", "assert child::*"),
        ("assert ¦date(/*)", "assert xs:date(/*)"),
        (
            "assert . castable as ¦xs:dat",
            "assert . castable as xs:date",
        ),
        ("assert documents('¦metz')", "assert documents('mets')"),
        ("apply ¦smal()", "apply small()"),
    ] {
        let whole = |body: &str| format!("{head} rule A MAY 't' {{ in mets {body} }}");
        let actions = Editor::new().ask_at("codeAction", &whole(wrong));
        let edit = &actions[0]["edit"]["changes"][DRAFT][0];
        assert!(edit.is_object(), "{wrong}");
        assert_eq!(
            applied(&whole(wrong).replace(CURSOR, ""), edit),
            whole(right)
        );
    }
    assert_eq!(
        Editor::new().ask_at("codeAction", "¦profile p let $a = cuont(.)"),
        json!([])
    );
}

#[test]
fn formatting_keeps_the_mark_and_the_line_ends_and_leaves_a_broken_buffer() {
    let format = |text: &str| Editor::with(text).ask("textDocument/formatting", place(DRAFT, ""));
    let text = "\u{FEFF}profile  p\r\nlet $a=\"𝄞\"";
    let formatted = applied(text, &format(text)[0]);
    assert_eq!(formatted, "\u{FEFF}profile p\r\nlet $a = \"𝄞\"\r\n");
    assert_eq!(format(&formatted), json!([]));
    assert!(format("profile  p let $a =").is_null());
}
