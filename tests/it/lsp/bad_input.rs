//! No message and no buffer makes the server fail.

use arkrule::LanguageServer;
use serde_json::{Value, json};

use super::{DRAFT, Editor, notification, opening, place, request};

const FEATURES: [&str; 7] = [
    "codeAction",
    "completion",
    "definition",
    "documentSymbol",
    "formatting",
    "hover",
    "signatureHelp",
];

const SOUND: &str = r#"profile p "𝄞"
namespace dc = "u"
document dc = "*.xml" 1..n
vocabulary größen = ("a", 'b')
define f($a) = if ($a) then dc:t[1] else $größen (: c :)
template t($x) { n: require $x/@ID 1..1 }
rule A MUST NOT "t" {
  in mets, dc # c
  for $e in //file { assert f(.) at .. else "{$e/@SIZE} ä" }
  apply t(child::*)
  example fails `<a/>`
}
cause A { explains * at . }
override B { check n { off } }
include "draft.rules"
"#;

const SPLINTERS: [&str; 20] = [
    "\"", "'", "`", "(", "(:", "[", "{", "}", "$", "@", "/", ":", "::", "\n", "\r", "\0", "𝄞",
    "\u{FEFF}", "\u{A0}", "\nrule ",
];

/// `Editor` fails the test at any refusal, and so at a panic that the server caught.
fn ask_everything(editor: &mut Editor, text: &str, places: &[usize]) {
    editor.change(DRAFT, text);
    for offset in places {
        let before = &text[..text.floor_char_boundary(*offset)];
        for feature in FEATURES {
            editor.ask(&format!("textDocument/{feature}"), place(DRAFT, before));
        }
    }
}

/// `SWEEP` multiplies the number of buffers.
#[test]
fn every_request_is_answered_in_cut_and_damaged_buffers() {
    let rounds = std::env::var("SWEEP").map_or(1, |factor| factor.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut editor = Editor::with(SOUND);
    for _ in 0..40 * rounds {
        let mut text = SOUND.to_owned();
        let mut places = vec![random.usize(..text.len())];
        for _ in 0..random.usize(..3) {
            let start = text.floor_char_boundary(random.usize(..text.len()));
            let end = text.floor_char_boundary(start + random.usize(..8));
            let splinter = random.choice(SPLINTERS).unwrap();
            text.replace_range(start..end, splinter);
            places.push(start + splinter.len());
        }
        if random.bool() {
            text.truncate(text.floor_char_boundary(random.usize(..text.len())));
            places.push(text.len());
        }
        ask_everything(&mut editor, &text, &places);
    }
}

#[test]
fn so_it_is_in_empty_and_deeply_nested_buffers() {
    let mut editor = Editor::with("");
    ask_everything(&mut editor, "", &[0]);
    for opener in ["(", "a[", "if ", "(:"] {
        let text = format!("profile p let $a = {}", opener.repeat(20_000));
        ask_everything(&mut editor, &text, &[60, text.len()]);
        assert_eq!(editor.diagnostics[DRAFT].len(), 1, "{opener}");
    }
}

#[test]
fn half_a_surrogate_pair_takes_one_column() {
    let opening = notification(
        "textDocument/didOpen",
        opening(DRAFT, r"profile p 'HALF\ud800PAIR' ]"),
    );
    let message = opening
        .to_string()
        .replace("HALF", r"\ud834")
        .replace("PAIR", r"\ud834\udd1e");
    let sent = Editor::new().send(&message);
    assert_eq!(
        sent[0]["params"]["diagnostics"][0]["range"]["start"]["character"],
        22
    );
}

#[test]
fn a_bad_message_gets_the_protocol_s_error_and_the_session_goes_on() {
    let mut editor = Editor::with("profile p");
    let hover = |params: Value| request("textDocument/hover", params).to_string();
    let negative =
        json!({ "textDocument": { "uri": DRAFT }, "position": { "line": -1, "character": 0 } });
    for (message, code) in [
        ("{".to_owned(), -32700),
        ("[".repeat(10_000), -32700),
        ("[]".to_owned(), -32600),
        (
            request("textDocument/rename", json!({})).to_string(),
            -32601,
        ),
        (request("initialize", json!({})).to_string(), -32600),
        (hover(json!(3)), -32602),
        (hover(negative), -32602),
    ] {
        assert_eq!(editor.send(&message)[0]["error"]["code"], code, "{message}");
    }
    let logged = editor.send(&notification("textDocument/didChange", json!([])).to_string());
    assert_eq!(logged[0]["method"], "window/logMessage");
    editor.tell("$/cancelRequest", json!({ "id": 1 }));
    assert!(
        editor
            .send(r#"{"jsonrpc": "2.0", "id": 1, "result": null}"#)
            .is_empty()
    );
    assert!(
        editor
            .ask("textDocument/hover", place("file:///closed.rules", ""))
            .is_null()
    );
    assert!(
        editor
            .ask("textDocument/hover", place(DRAFT, "\n\n\nfar out"))
            .is_null()
    );
    assert!(editor.ask("shutdown", Value::Null).is_null());
    assert_eq!(
        editor.send(&hover(place(DRAFT, "")))[0]["error"]["code"],
        -32600
    );
    assert!(LanguageServer::new().handle(&hover(place(DRAFT, "")))[0].contains("-32002"));
}
