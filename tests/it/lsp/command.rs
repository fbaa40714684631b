//! `arkrule lsp`, with files that are not open.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use super::{notification, opening, place, request, span};
use crate::command::{command_in, folder_with};

struct Session {
    child: Child,
    output: BufReader<ChildStdout>,
}

fn uri(path: &Path) -> String {
    let path = path
        .to_str()
        .unwrap()
        .replace('\\', "/")
        .replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}

impl Session {
    fn start(folder: &Path, options: &[&str]) -> Self {
        let mut command = command_in(folder, &[&["lsp"], options].concat());
        command.env("XDG_CACHE_HOME", folder.join(".cache"));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut session = Self { child, output };
        session.ask("initialize", json!({ "rootUri": uri(folder) }));
        session
    }

    fn send(&mut self, body: &[u8]) {
        let input = self.child.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n", body.len()).unwrap();
        input.write_all(body).unwrap();
    }

    /// The next message that is wanted.
    fn next(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let header = (&mut self.output).lines().next().unwrap().unwrap();
            let length: usize = header
                .strip_prefix("Content-Length: ")
                .unwrap()
                .parse()
                .unwrap();
            let mut rest = vec![0; "\r\n".len() + length];
            self.output.read_exact(&mut rest).unwrap();
            let message = serde_json::from_slice(&rest).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(request(method, params).to_string().as_bytes());
        self.next(|message| message.get("id").is_some())["result"].clone()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(notification(method, params).to_string().as_bytes());
    }

    fn diagnostics(&mut self, uri: &str) -> Value {
        self.next(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].clone()
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.child.wait().unwrap().code()
    }
}

#[test]
fn closed_profiles_follow_an_unsaved_part_of_their_parent() {
    let child = "profile child extends '../base/profile.rules'\r\n\r\noverride A { level MUST }";
    let folder = folder_with(&[
        (
            "base/profile.rules",
            "profile base include 'parts/a.rules' let $a = 1",
        ),
        ("base/parts/a.rules", "rule A MAY 't' { manual 'm' }"),
        ("my layers/child.rules", child),
    ]);
    let part = uri(&folder.path().join("base/parts/a.rules"));
    let child_uri = uri(&folder.path().join("my layers/child.rules"));
    let mut session = Session::start(folder.path(), &[]);
    session.tell("textDocument/didOpen", opening(&part, "let $b = $a"));
    assert_eq!(session.diagnostics(&part), json!([]));
    assert_eq!(
        &child[span(child, &session.diagnostics(&child_uri)[0]["range"])],
        "A"
    );
    session.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": part } }),
    );
    assert_eq!(session.diagnostics(&child_uri), json!([]));
    session.ask("shutdown", Value::Null);
    assert_eq!(session.exit(), Some(0));
}

#[test]
fn a_folder_of_profiles_makes_a_parent_of_an_edited_one() {
    let folder = folder_with(&[
        ("own/a.rules", "profile a"),
        ("own/b.rules", "profile b extends a let $y = $x"),
    ]);
    let [parent, child] = ["own/a.rules", "own/b.rules"].map(|name| uri(&folder.path().join(name)));
    let mut session = Session::start(
        folder.path(),
        &["--profile-dir", folder.path().join("own").to_str().unwrap()],
    );
    session.tell(
        "textDocument/didOpen",
        opening(&parent, "profile a let $z = 1"),
    );
    assert_eq!(session.diagnostics(&child)[0]["code"], "unknown_name");
    assert_eq!(session.exit(), Some(1));
}

#[test]
fn a_built_in_definition_is_a_read_only_file_that_compiles_when_opened() {
    let folder = folder_with(&[("part.rules", "")]);
    let draft = uri(&folder.path().join("draft.rules"));
    let mut session = Session::start(folder.path(), &[]);
    let before = "profile p extends csip-2.0.4 disable CSIP1";
    session.tell(
        "textDocument/didOpen",
        opening(&draft, &format!("{before} include '")),
    );
    let files = session.ask(
        "textDocument/completion",
        place(&draft, &format!("{before} include '")),
    );
    assert_eq!(files["items"][0]["label"], "part.rules");
    let found = session.ask("textDocument/definition", place(&draft, before));
    let copy = found["uri"].as_str().unwrap();
    let (_, in_cache) = copy.split_once("/.cache/").unwrap();
    let path = folder.path().join(".cache").join(in_cache);
    let text = std::fs::read_to_string(&path).unwrap();
    assert_eq!(&text[span(&text, &found["range"])], "CSIP1");
    assert!(path.metadata().unwrap().permissions().readonly());
    session.tell("textDocument/didOpen", opening(copy, &text));
    assert_eq!(session.diagnostics(copy), json!([]));
    session.exit();
}

#[test]
fn bytes_that_are_not_utf_8_take_a_column_each() {
    let folder = folder_with(&[]);
    let mut session = Session::start(folder.path(), &["--stdio"]);
    let message = notification(
        "textDocument/didOpen",
        opening("untitled:1", "profile p '~~' ]"),
    );
    let bytes = message.to_string().into_bytes().into_iter();
    session.send(&Vec::from_iter(
        bytes.map(|byte| if byte == b'~' { 0xE4 } else { byte }),
    ));
    assert_eq!(
        session.diagnostics("untitled:1")[0]["range"]["start"]["character"],
        15
    );
    session.exit();
}

#[test]
fn a_path_in_a_buffer_cannot_fill_the_memory() {
    let folder = folder_with(&[]);
    let package = std::fs::File::create(folder.path().join("large.zip")).unwrap();
    package.set_len(17 << 20).unwrap();
    let draft = uri(&folder.path().join("draft.rules"));
    let mut session = Session::start(folder.path(), &[]);
    session.tell(
        "textDocument/didOpen",
        opening(&draft, "profile p include 'large.zip'"),
    );
    let message = session.diagnostics(&draft)[0]["message"].to_string();
    assert!(message.contains("more than 16 MiB"), "{message}");
    session.exit();
}
