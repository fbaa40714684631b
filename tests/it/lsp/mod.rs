//! The language server, through its messages. `command` has what needs the disk or the streams.

mod bad_input;
mod command;
mod completion;
mod diagnostics;
mod names;

use std::collections::BTreeMap;

use arkrule::LanguageServer;
use serde_json::{Value, json};

const DRAFT: &str = "file:///work/draft.rules";
/// Marks the cursor in a test's text.
const CURSOR: char = '¦';

/// A client that keeps what it is told.
struct Editor {
    server: LanguageServer,
    diagnostics: BTreeMap<String, Vec<Value>>,
}

impl Editor {
    fn new() -> Self {
        let mut editor = Self {
            server: LanguageServer::new(),
            diagnostics: BTreeMap::new(),
        };
        let abilities = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        });
        editor.ask(
            "initialize",
            json!({ "capabilities": { "textDocument": abilities } }),
        );
        editor
    }

    fn with(text: &str) -> Self {
        let mut editor = Self::new();
        editor.open(DRAFT, text);
        editor
    }

    fn send(&mut self, message: &str) -> Vec<Value> {
        let texts = self.server.handle(message);
        texts
            .iter()
            .map(|text| serde_json::from_str(text).unwrap())
            .collect()
    }

    fn tell(&mut self, method: &str, params: Value) {
        for sent in self.send(&notification(method, params).to_string()) {
            assert_eq!(sent["method"], "textDocument/publishDiagnostics", "{sent}");
            let uri = sent["params"]["uri"].as_str().unwrap().to_owned();
            let diagnostics = sent["params"]["diagnostics"].as_array().unwrap();
            self.diagnostics.insert(uri, diagnostics.clone());
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let reply = self.send(&request(method, params).to_string()).remove(0);
        assert!(reply.get("result").is_some(), "{method}: {reply}");
        reply["result"].clone()
    }

    fn open(&mut self, uri: &str, text: &str) {
        self.tell("textDocument/didOpen", opening(uri, text));
    }

    fn change(&mut self, uri: &str, text: &str) {
        let params = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [{ "text": text }] });
        self.tell("textDocument/didChange", params);
    }

    /// Makes a text with a cursor the draft, and asks there.
    fn ask_at(&mut self, feature: &str, marked: &str) -> Value {
        let (before, after) = marked.split_once(CURSOR).unwrap();
        self.open(DRAFT, &format!("{before}{after}"));
        self.ask(&format!("textDocument/{feature}"), place(DRAFT, before))
    }

    /// The first line of each diagnostic's message.
    fn messages(&self, uri: &str) -> Vec<&str> {
        let messages = self.diagnostics[uri]
            .iter()
            .map(|one| one["message"].as_str().unwrap());
        messages
            .map(|message| message.lines().next().unwrap())
            .collect()
    }
}

fn notification(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "method": method, "params": params })
}

fn request(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params })
}

fn opening(uri: &str, text: &str) -> Value {
    json!({ "textDocument": { "uri": uri, "languageId": "arkrule", "version": 1, "text": text } })
}

/// The parameters of any request about the place after a text.
fn place(uri: &str, before: &str) -> Value {
    let line = before.rsplit('\n').next().unwrap();
    let position =
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() });
    json!({
        "textDocument": { "uri": uri },
        "position": position,
        "range": { "start": position, "end": position },
    })
}

/// The bytes of a range in a text.
fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let line = position["line"].as_u64().unwrap() as usize;
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units = text[start..]
            .encode_utf16()
            .take(position["character"].as_u64().unwrap() as usize);
        start + String::from_utf16(&Vec::from_iter(units)).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

fn applied(text: &str, edit: &Value) -> String {
    let mut text = text.to_owned();
    text.replace_range(
        span(&text, &edit["range"]),
        edit["newText"].as_str().unwrap(),
    );
    text
}
