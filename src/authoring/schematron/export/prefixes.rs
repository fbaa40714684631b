//! One prefix for each namespace. Layers can bind a prefix in different ways, and a schema cannot.

use indexmap::IndexMap;

use super::term::{Translated, lack};
use crate::language::compile::Profile;
use crate::language::syntax::{Declaration, Definition, ItemKind};
use crate::read::documents::METS_NAMESPACE;

/// Engines bind these themselves.
const RESERVED: [&str; 10] = [
    "xml", "xmlns", "xsl", "sch", "svrl", "fn", "math", "map", "array", "err",
];

/// By namespace.
pub(super) struct Prefixes<'p>(pub IndexMap<&'p str, &'p str>);

impl<'p> Prefixes<'p> {
    pub fn of(profile: &'p Profile) -> Self {
        let mut bound = IndexMap::from([
            ("http://www.w3.org/2001/XMLSchema", "xs"),
            (METS_NAMESPACE, "mets"),
        ]);
        for (_, item) in profile.layers.iter().flat_map(|layer| layer.items()) {
            if let ItemKind::Declare(Declaration {
                name,
                definition: Definition::Namespace(uri),
                ..
            }) = &item.kind
                && !uri.is_empty()
                && name.text.starts_with(char::is_alphabetic)
                && RESERVED
                    .iter()
                    .chain(bound.values())
                    .all(|taken| *taken != name.text)
            {
                bound.entry(uri).or_insert(&name.text);
            }
        }
        Self(bound)
    }

    pub fn name(&self, namespace: &str, local: &str) -> Translated<String> {
        match self.0.get(namespace) {
            Some(prefix) => Ok(format!("{prefix}:{local}")),
            None if namespace
                .contains(|it: char| it.is_whitespace() || matches!(it, '{' | '}')) =>
            {
                lack(format!("the namespace `{namespace}`, which is no URI"))
            }
            None => Ok(format!("Q{{{namespace}}}{local}")),
        }
    }
}
