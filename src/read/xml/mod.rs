//! XML documents: decoding, parsing, and a tree with positions.

mod bounds;
mod builder;
mod encoding;
mod error;
pub(crate) mod markup;
mod parse;
mod place;
mod plain;
mod tree;

pub(crate) use builder::{Builder, NameId};
pub(crate) use encoding::{HEAD_LENGTH, decode, encoding_of};
pub(crate) use error::XmlError;
#[cfg(any(test, fuzzing))]
pub(crate) use parse::assert_readers_agree;
pub(crate) use parse::{parse, parse_text};
pub(crate) use tree::{Binding, Document, Node, NodeKind};

/// That of the prefix `xml`.
pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
