//! Which profile extends which.

use std::io::{self, Write};

use serde::Serialize;

use super::{FAINT, STRONG, Text};
use crate::base::wording::printable;
use crate::language::compile::Layer;
use crate::language::syntax::ItemKind;

/// Parents come before their children.
#[derive(Serialize)]
pub(crate) struct Tree<'l>(Vec<Entry<'l>>);

#[derive(Serialize)]
struct Entry<'l> {
    name: &'l str,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<&'l str>,
    title: &'l str,
    extends: Vec<&'l str>,
    built_in: bool,
    /// Whether `check` can choose it unasked: a local one, if `--profile-dir` leads to it.
    detected: bool,
    /// The entry that it is drawn under.
    #[serde(skip)]
    first_parent: Option<usize>,
}

impl<'l> Tree<'l> {
    pub fn new(layers: &'l [Layer]) -> Self {
        let entry = |layer: &'l Layer| Entry {
            name: &layer.name,
            version: layer.version(),
            title: &layer.title,
            extends: layer
                .parents
                .iter()
                .map(|parent| layers[*parent].name.as_str())
                .collect(),
            built_in: layer.is_built_in,
            detected: layer
                .items()
                .any(|(_, item)| matches!(item.kind, ItemKind::Detect { .. })),
            first_parent: layer.parents.first().copied(),
        };
        Self(layers.iter().map(entry).collect())
    }

    /// Adds each entry below `parent`, with the lines that lead to it.
    fn draw<'t>(
        &'t self,
        parent: Option<usize>,
        margin: &str,
        rows: &mut Vec<(String, &'t Entry<'l>)>,
    ) {
        let mut children = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.first_parent == parent)
            .peekable();
        while let Some((index, entry)) = children.next() {
            let (branch, below) = match (parent, children.peek()) {
                (None, _) => ("", ""),
                (_, Some(_)) => ("├─ ", "│  "),
                (_, None) => ("└─ ", "   "),
            };
            rows.push((format!("{margin}{branch}"), entry));
            self.draw(Some(index), &format!("{margin}{below}"), rows);
        }
    }
}

impl Text for Tree<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = Vec::new();
        self.draw(None, "", &mut rows);
        let length =
            |lines: &str, entry: &Entry<'_>| lines.chars().chain(entry.name.chars()).count();
        let width = rows
            .iter()
            .map(|(lines, entry)| length(lines, entry))
            .max()
            .unwrap_or_default();
        for (lines, entry) in rows {
            let padding = " ".repeat(width - length(&lines, entry));
            write!(
                out,
                "{lines}{STRONG}{}{STRONG:#}{padding}  {}",
                entry.name,
                printable(entry.title)
            )?;
            if let Some(version) = entry.version {
                write!(out, " {FAINT}(version {}){FAINT:#}", printable(version))?;
            }
            if let [_, others @ ..] = &entry.extends[..]
                && !others.is_empty()
            {
                write!(out, " {FAINT}(also extends {}){FAINT:#}", others.join(", "))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
