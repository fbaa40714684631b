//! JSON-RPC, and the parts of the protocol that several features use.

use std::sync::LazyLock;

use percent_encoding::utf8_percent_encode;
use regex::{Captures, Regex};
use serde_json::{Value, json};

use crate::authoring::workbench::{UNFIT_FOR_LINKS, as_markdown};
use crate::base::uri::is_url;
use crate::language::syntax::Span;

/// Why a message is not acted on.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("the message is not JSON: {0}")]
    NotJson(#[from] serde_json::Error),
    #[error("the message names no method")]
    NoMethod,
    #[error("there is no method `{0}`")]
    UnknownMethod(String),
    #[error("the parameter `{0}` is missing or of the wrong type")]
    BadParameter(&'static str),
    #[error("the document is not open")]
    NotOpen,
    #[error("this is no file of a built-in profile")]
    NotBuiltIn,
    #[error("`initialize` must come first")]
    NotInitialized,
    #[error("`initialize` came already")]
    InitializedAlready,
    #[error("the server is shut down")]
    ShutDown,
    #[error("this is a fault in arkrule; please report it")]
    Fault,
}

impl Refusal {
    fn code(&self) -> i32 {
        match self {
            Self::NotJson(_) => -32700,
            Self::NoMethod | Self::InitializedAlready | Self::ShutDown => -32600,
            Self::UnknownMethod(_) => -32601,
            Self::BadParameter(_) | Self::NotOpen | Self::NotBuiltIn => -32602,
            Self::Fault => -32603,
            Self::NotInitialized => -32002,
        }
    }
}

/// An editor's buffer can hold half a surrogate pair, which is read as U+FFFD.
pub(super) fn parse(message: &str) -> Result<Value, Refusal> {
    static ESCAPE: LazyLock<Result<Regex, regex::Error>> = LazyLock::new(|| {
        Regex::new(r"(?i-u)\\(?:ud[89ab][0-9a-f]{2}\\ud[c-f]|(ud[89a-f][0-9a-f]{2})|\\)")
    });
    serde_json::from_str(message).or_else(|error| {
        let escape = ESCAPE.as_ref().or(Err(error))?;
        let mended = escape.replace_all(message, |found: &Captures<'_>| match found.get(1) {
            Some(_) => char::REPLACEMENT_CHARACTER.to_string(),
            None => found[0].to_owned(),
        });
        Ok(serde_json::from_str(&mended)?)
    })
}

pub(super) fn reply(id: &Value, outcome: Result<Value, Refusal>) -> String {
    let mut reply = json!({ "jsonrpc": "2.0", "id": id });
    match outcome {
        Ok(result) => reply["result"] = result,
        Err(refusal) => {
            reply["error"] = json!({ "code": refusal.code(), "message": refusal.to_string() });
        }
    }
    reply.to_string()
}

pub(super) fn notification(method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()
}

pub(super) fn text_at<'v>(params: &'v Value, pointer: &'static str) -> Result<&'v str, Refusal> {
    let text = params.pointer(pointer).and_then(Value::as_str);
    text.ok_or(Refusal::BadParameter(pointer))
}

/// The protocol's range of a span, in a text whose lines end in LF.
pub(super) fn range(text: &str, span: Span) -> Value {
    json!({ "start": position(text, span.start), "end": position(text, span.end) })
}

fn position(text: &str, offset: usize) -> Value {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = memchr::memchr_iter(b'\n', before.as_bytes()).count();
    let on_line = before.rsplit('\n').next().unwrap_or_default();
    json!({ "line": line, "character": on_line.encode_utf16().count() })
}

/// What the client says that it can show.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub markdown_hovers: bool,
    pub nested_symbols: bool,
}

impl Abilities {
    pub fn of(capabilities: &Value) -> Self {
        let features = &capabilities["textDocument"];
        let formats = features["hover"]["contentFormat"].as_array();
        Self {
            markdown_hovers: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nested_symbols: features["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}

/// Paragraphs for a reader, in Markdown or as plain text.
pub(super) struct Markup {
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl Markup {
    pub fn new(is_markdown: bool) -> Self {
        Self {
            is_markdown,
            paragraphs: Vec::new(),
        }
    }

    pub fn add_code(&mut self, code: &str) {
        let longest_run = code.split(|next| next != '`').map(str::len).max();
        let fence = "`".repeat(longest_run.unwrap_or(0).max(2) + 1);
        self.paragraphs.push(if self.is_markdown {
            format!("{fence}arkrule\n{code}\n{fence}")
        } else {
            code.to_owned()
        });
    }

    /// Of its markup, only backticks are kept.
    pub fn add_text(&mut self, text: &str) {
        self.paragraphs.push(if self.is_markdown {
            as_markdown(text)
        } else {
            text.to_owned()
        });
    }

    pub fn add_link(&mut self, link: &str) {
        if self.is_markdown && is_url(link) {
            let link = utf8_percent_encode(link, UNFIT_FOR_LINKS);
            self.paragraphs.push(format!("<{link}>"));
        } else {
            self.add_text(link);
        }
    }

    pub fn finish(self) -> Value {
        let kind = if self.is_markdown {
            "markdown"
        } else {
            "plaintext"
        };
        json!({ "kind": kind, "value": self.paragraphs.join("\n\n") })
    }
}
