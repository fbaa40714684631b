//! Profile files, and places in them.

use std::fmt;
use std::sync::Arc;

use super::span::Span;
use crate::base::position::IndexedText;

/// The text of a profile file, under the name that messages use for it.
#[derive(Debug)]
pub(crate) struct SourceFile {
    pub name: String,
    source: IndexedText,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: String) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            source: IndexedText::new(text),
        })
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn site(self: &Arc<Self>, span: Span) -> Site {
        Site {
            file: Arc::clone(self),
            span,
        }
    }
}

/// A span with its file. It prints as `name:line`.
#[derive(Clone)]
pub(crate) struct Site {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl Site {
    pub fn text(&self) -> &str {
        self.file
            .text()
            .get(self.span.start..self.span.end)
            .unwrap_or_default()
    }

    /// The text on one line, for a message.
    pub fn quoted(&self) -> String {
        self.text().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn line(&self) -> u64 {
        self.file.source.position(self.span.start).line
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file) && self.span == other.span
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file.name, self.line())
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
