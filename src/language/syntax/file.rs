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
    /// For a translation from Schematron: where each piece starts, and the place that it stands for.
    origins: Vec<(usize, Site)>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: String) -> Arc<Self> {
        Self::translated(name.into(), text, Vec::new())
    }

    pub fn translated(name: String, text: String, origins: Vec<(usize, Site)>) -> Arc<Self> {
        Arc::new(Self {
            name,
            source: IndexedText::new(text),
            origins,
        })
    }

    pub fn is_translated(&self) -> bool {
        !self.origins.is_empty()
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

    /// The place that its author wrote, which for a translation is in another text.
    pub fn origin(&self) -> &Self {
        let origins = &self.file.origins;
        let reached = origins.partition_point(|(start, _)| *start <= self.span.start);
        origins[..reached].last().map_or(self, |(_, origin)| origin)
    }

    pub fn line(&self) -> u64 {
        let origin = self.origin();
        origin.file.source.position(origin.span.start).line
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file) && self.span == other.span
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.origin().file.name, self.line())
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
