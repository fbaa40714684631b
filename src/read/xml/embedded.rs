//! XML that stands as text in another document, such as in a cell.

use std::fmt;

use elsa::sync::FrozenMap;

use super::error::XmlError;
use super::parse::parse_text;
use super::tree::{Document, Node};
use crate::base::limits::Limits;

/// The address of the document and the index of the node that a text is placed at, and the text.
type Key = (usize, u32, Box<str>);

/// The texts that were parsed while a document was checked. They go when it goes, so the XML in a
/// table's cells is in memory only as long as its rows are.
#[derive(Default)]
pub(super) struct Embedded(FrozenMap<Key, Box<Result<Document, XmlError>>>);

impl fmt::Debug for Embedded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Embedded").finish_non_exhaustive()
    }
}

impl Document {
    /// Parses a text and keeps it. All its nodes have the place of `host`.
    pub fn embed(
        &self,
        text: &str,
        host: Node<'_>,
        limits: &Limits,
    ) -> Result<&Document, &XmlError> {
        let key = (
            std::ptr::from_ref(host.document()).addr(),
            host.index(),
            text.into(),
        );
        let known = self.embedded.0.get(&key);
        let parsed = known.unwrap_or_else(|| {
            let without_mark = text.trim_start_matches('\u{FEFF}').to_owned();
            let mut parsed = parse_text(without_mark, host.location(), None, limits);
            if let Ok(document) = &mut parsed {
                document.place_of_host = Some(host.line_and_column());
            }
            self.embedded.0.insert(key, Box::new(parsed))
        });
        parsed.as_ref()
    }

    pub fn is_embedded(&self) -> bool {
        self.place_of_host.is_some()
    }
}
