//! The language server, as a value that turns messages into messages.
//!
//! `workspace` holds the buffers and compiles the profiles that they are part of, `cursor` tells
//! what stands at a position, and each feature has a file of its own.

mod buffer;
mod completion;
mod cursor;
mod definition;
mod diagnostics;
mod formatting;
mod hover;
mod outline;
mod overlay;
mod protocol;
mod quick_fix;
mod search;
mod signature;
mod steps;
mod subject;
mod uri;
mod workspace;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use serde_json::{Value, json};

use self::buffer::Buffer;
use self::cursor::Cursor;
use self::diagnostics::Published;
use self::protocol::{Abilities, Refusal, notification, reply, text_at};
use self::workspace::Workspace;
use crate::language::compile::{CompileOptions, MemoryStore, built_in_file};

/// A server of the Language Server Protocol for profiles, without a transport.
///
/// It knows the open buffers and the built-in profiles, and uses no disk, thread or clock.
///
/// ```
/// let mut server = arkrule::LanguageServer::new();
/// let replies = server.handle(r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {}}"#);
/// assert!(replies[0].contains("completionProvider"));
/// ```
pub struct LanguageServer {
    stage: Stage,
    abilities: Abilities,
    workspace: Workspace,
    published: Published,
}

/// How far the session has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    New,
    Running,
    ShutDown,
    /// It was told to exit, and in order if it was shut down first.
    Ended {
        is_in_order: bool,
    },
}

impl Default for LanguageServer {
    fn default() -> Self {
        Self::new()
    }
}

impl LanguageServer {
    /// A server that waits for `initialize`.
    pub fn new() -> Self {
        Self::with_files(CompileOptions::reading(MemoryStore::default()), None)
    }

    /// Takes one JSON-RPC message, without headers, and gives the messages to send.
    pub fn handle(&mut self, message: &str) -> Vec<String> {
        let mut messages = Vec::from_iter(self.receive(message));
        messages.extend(self.diagnose());
        messages
    }

    /// Files that are not open come from the options' store. `built_ins` is a folder with copies
    /// of the built-in profiles, for editors that can show nothing but files.
    pub(crate) fn with_files(options: CompileOptions, built_ins: Option<PathBuf>) -> Self {
        Self {
            stage: Stage::New,
            abilities: Abilities::default(),
            workspace: Workspace::new(options, built_ins),
            published: Published::default(),
        }
    }

    pub(crate) fn stage(&self) -> Stage {
        self.stage
    }

    /// The first half of `handle`. A host can take in several edits before it diagnoses them.
    pub(crate) fn receive(&mut self, message: &str) -> Option<String> {
        let message = match protocol::parse(message) {
            Ok(message) => message,
            Err(refusal) => return Some(reply(&Value::Null, Err(refusal))),
        };
        let params = &message["params"];
        let is_reply = message.get("result").or(message.get("error")).is_some();
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => Some(reply(id, guarded(|| self.answer(method, params)))),
            (Some(method), None) => {
                let refusal = guarded(|| self.take_note(method, params)).err()?;
                Some(complaint(method, &refusal))
            }
            (None, _) if is_reply => None,
            (None, _) => Some(reply(&message["id"], Err(Refusal::NoMethod))),
        }
    }

    /// The second half of `handle`: what has changed in the diagnostics.
    pub(crate) fn diagnose(&mut self) -> Vec<String> {
        if self.stage != Stage::Running {
            return Vec::new();
        }
        guarded(|| Ok(self.published.update(&mut self.workspace)))
            .unwrap_or_else(|refusal| vec![complaint(diagnostics::METHOD, &refusal)])
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.stage, method) {
            (Stage::New, "initialize") => Ok(self.initialize(params)),
            (Stage::New, _) => Err(Refusal::NotInitialized),
            (Stage::Running, "initialize") => Err(Refusal::InitializedAlready),
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, "workspace/textDocumentContent") => built_in_text(params),
            (Stage::Running, _) => self.answer_about_buffer(method, params),
            (Stage::ShutDown | Stage::Ended { .. }, _) => Err(Refusal::ShutDown),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        self.abilities = Abilities::of(&params["capabilities"]);
        let listed = uris_of(&params["workspaceFolders"]);
        self.workspace
            .add_folders(listed.chain(params["rootUri"].as_str()));
        json!({
            "serverInfo": { "name": "arkrule", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "completionProvider": { "triggerCharacters": ["/", "@", "$", "[", ":"] },
                "hoverProvider": true,
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "codeActionProvider": { "codeActionKinds": [quick_fix::KIND] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    fn answer_about_buffer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        type Feature = fn(&Request<'_>) -> Result<Option<Value>, Refusal>;
        let feature: Feature = match method {
            "textDocument/codeAction" => quick_fix::answer,
            "textDocument/completion" => |request| request.at_cursor(completion::answer),
            "textDocument/definition" => |request| request.at_cursor(definition::answer),
            "textDocument/documentSymbol" => |request| Ok(Some(outline::answer(request))),
            "textDocument/formatting" => |request| Ok(formatting::answer(request.buffer)),
            "textDocument/hover" => |request| request.at_cursor(hover::answer),
            "textDocument/signatureHelp" => |request| request.at_cursor(signature::answer),
            _ => return Err(Refusal::UnknownMethod(method.to_owned())),
        };
        let uri = text_at(params, "/textDocument/uri")?;
        self.workspace.compile();
        let Some(buffer) = self.workspace.buffer(uri) else {
            return Ok(Value::Null);
        };
        let request = Request {
            workspace: &self.workspace,
            abilities: self.abilities,
            buffer,
            params,
        };
        Ok(feature(&request)?.unwrap_or_default())
    }

    fn take_note(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        let uri = || text_at(params, "/textDocument/uri");
        let version = params["textDocument"]["version"].as_i64();
        match method {
            "exit" => {
                let is_in_order = self.stage == Stage::ShutDown;
                self.stage = Stage::Ended { is_in_order };
            }
            _ if self.stage != Stage::Running => {}
            "textDocument/didOpen" => {
                let text = text_at(params, "/textDocument/text")?;
                self.workspace.put(uri()?, version, text.to_owned());
            }
            "textDocument/didChange" => {
                let buffer = self.workspace.buffer(uri()?).ok_or(Refusal::NotOpen)?;
                let text = buffer.after(&params["contentChanges"])?;
                self.workspace.put(uri()?, version, text);
            }
            "textDocument/didClose" => self.workspace.close(uri()?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_disk()
            }
            "workspace/didChangeWorkspaceFolders" => {
                self.workspace
                    .remove_folders(uris_of(&params["event"]["removed"]));
                self.workspace
                    .add_folders(uris_of(&params["event"]["added"]));
            }
            _ => {}
        }
        Ok(())
    }
}

/// A request about an open buffer.
struct Request<'r> {
    workspace: &'r Workspace,
    abilities: Abilities,
    buffer: &'r Buffer,
    params: &'r Value,
}

impl Request<'_> {
    fn at_cursor(
        &self,
        feature: fn(&Cursor<'_>) -> Option<Value>,
    ) -> Result<Option<Value>, Refusal> {
        let offset = self.buffer.offset_at(self.params, "/position")?;
        Ok(Cursor::new(self, offset).and_then(|cursor| feature(&cursor)))
    }
}

/// Nothing is known to panic. Should something, the editor keeps its server.
fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Refusal::Fault))
}

/// A notification has no reply, so its failure goes to the client's log.
fn complaint(method: &str, refusal: &Refusal) -> String {
    let params = json!({ "type": 1, "message": format!("`{method}`: {refusal}") });
    notification("window/logMessage", params)
}

fn uris_of(folders: &Value) -> impl Iterator<Item = &str> {
    let folders = folders.as_array().into_iter().flatten();
    folders.filter_map(|folder| folder["uri"].as_str())
}

fn built_in_text(params: &Value) -> Result<Value, Refusal> {
    let path = text_at(params, "/uri")?.strip_prefix(uri::BUILT_IN);
    let bytes = path.and_then(built_in_file).ok_or(Refusal::NotBuiltIn)?;
    Ok(json!({ "text": String::from_utf8_lossy(&bytes) }))
}
