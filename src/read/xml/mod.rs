//! XML documents: decoding, parsing, and a tree with positions.

mod bounds;
mod builder;
#[cfg(test)]
pub(crate) mod cases;
mod embedded;
mod encoding;
mod error;
mod general;
pub(crate) mod markup;
mod parse;
mod place;
mod plain;
mod prolog;
mod record;
pub(crate) mod syntax;
mod tree;

pub(crate) use builder::{Builder, NameId, StoredValue};
pub(crate) use encoding::{decode, decoder_for};
pub(crate) use error::XmlError;
#[cfg(any(test, fuzzing))]
pub(crate) use parse::assert_readers_agree;
pub(crate) use parse::{entities_of, parse, parse_text};
pub(crate) use prolog::{Entities, declared_encoding};
pub(crate) use tree::{Binding, Document, Node, NodeId, NodeKind};

/// That of the prefix `xml`.
pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
