//! The text of the translation, with the place that each piece comes from.

use std::sync::Arc;

use super::element::is_name_character;
use crate::language::syntax::{Site, SourceFile};

#[derive(Default)]
pub(super) struct Output(Vec<(String, Site)>);

impl Output {
    pub fn line(&mut self, text: impl Into<String>, origin: &Site) {
        self.0.push((text.into(), origin.clone()));
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn into_file(self, name: String) -> Arc<SourceFile> {
        let mut text = String::new();
        let mut origins = Vec::new();
        for (line, origin) in self.0 {
            origins.push((text.len(), origin));
            text += &line;
            text.push('\n');
        }
        SourceFile::translated(name, text, origins)
    }
}

/// A string literal.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub(super) fn on_one_line(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text with `-` for all that cannot stand in a name.
pub(super) fn as_name(text: &str) -> String {
    text.replace(|character| !is_name_character(character), "-")
}
