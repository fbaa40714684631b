//! XML documents: decoding, a tree with positions, and XSD validation.

mod builder;
mod place;
mod source;
mod tree;

pub(crate) use builder::Builder;
pub(crate) use source::{Position, Source};
pub(crate) use tree::{Document, Name, Node, NodeKind};
