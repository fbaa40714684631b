//! Builds a `Document` in document order, from a parser or from facts.

use std::fmt::{Display, Write};

use foldhash::HashMap;

use super::source::Source;
use super::tree::{Binding, Document, Name, NodeKind, Record};

/// A name that the builder has stored.
#[derive(Clone, Copy)]
pub(crate) struct NameId(u32);

/// Attributes go directly after their `open`.
pub(crate) struct Builder {
    document: Document,
    names_by_local: HashMap<Box<str>, Vec<u32>>,
    open: u32,
}

const NO_NAME: NameId = NameId(0);

impl Builder {
    /// `path` becomes `Document::path`.
    pub fn new(path: impl Into<String>) -> Self {
        let document = Document { path: path.into(), names: vec![Name::default()], ..Document::default() };
        let mut builder = Self { document, names_by_local: HashMap::default(), open: 0 };
        builder.open_node(NodeKind::Root, NO_NAME, 0);
        builder
    }

    /// Opens an element of a tree of facts, and gives its index for `Document::node`.
    pub fn open(&mut self, name: &str) -> u32 {
        let name = self.name("", "", name);
        self.open_node(NodeKind::Element, name, 0)
    }

    pub fn attribute(&mut self, name: &str, value: impl Display) {
        let name = self.name("", "", name);
        let start = self.document.values.len();
        // Writing to a string cannot fail.
        let _ = write!(self.document.values, "{value}");
        self.push_leaf(NodeKind::Attribute, name, start, 0);
    }

    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.leaf(NodeKind::Text, None, text, 0);
        }
    }

    pub fn close(&mut self) {
        let end = self.next_index();
        let record = &mut self.document.records[self.open as usize];
        record.end = end;
        self.open = record.parent;
    }

    /// Ends the current tree, whose elements are closed, and starts another in the same document.
    pub fn next_root(&mut self) {
        self.close();
        self.open = self.next_index();
        self.open_node(NodeKind::Root, NO_NAME, 0);
    }

    pub fn name(&mut self, namespace: &str, prefix: &str, local: &str) -> NameId {
        let names = &mut self.document.names;
        let is_same = |id: &&u32| {
            let name = &names[**id as usize];
            &*name.namespace == namespace && &*name.prefix == prefix
        };
        if let Some(id) = self.names_by_local.get(local).and_then(|ids| ids.iter().find(is_same)) {
            return NameId(*id);
        }
        let id = names.len() as u32;
        names.push(Name {
            namespace: namespace.into(),
            prefix: prefix.into(),
            local: local.into(),
            in_own_namespace: namespace.is_empty(),
        });
        self.names_by_local.entry(local.into()).or_default().push(id);
        NameId(id)
    }

    pub fn open_node(&mut self, kind: NodeKind, name: NameId, offset: usize) -> u32 {
        let index = self.next_index();
        let (parent, end) = (self.open, index + 1);
        self.document.records.push(Record { kind, name: name.0, parent, end, value: end..end, offset: narrow(offset) });
        self.open = index;
        index
    }

    /// Declares a prefix on the open element.
    pub fn bind(&mut self, prefix: &str, namespace: &str) {
        self.document.bindings.push(Binding { element: self.open, prefix: prefix.into(), namespace: namespace.into() });
    }

    /// Adds an attribute, text, comment or processing instruction.
    pub fn leaf(&mut self, kind: NodeKind, name: Option<NameId>, value: &str, offset: usize) {
        let start = self.document.values.len();
        self.document.values.push_str(value);
        self.push_leaf(kind, name.unwrap_or(NO_NAME), start, offset);
    }

    fn push_leaf(&mut self, kind: NodeKind, name: NameId, start: usize, offset: usize) {
        let (parent, end) = (self.open, self.next_index() + 1);
        let value = narrow(start)..narrow(self.document.values.len());
        self.document.records.push(Record { kind, name: name.0, parent, end, value, offset: narrow(offset) });
        if kind == NodeKind::Attribute {
            self.document.records[parent as usize].value.end = end;
        }
    }

    /// About how many bytes the document has so far.
    pub fn size(&self) -> usize {
        size_of_val(&self.document.records[..]) + self.document.values.len()
    }

    fn next_index(&self) -> u32 {
        narrow(self.document.records.len())
    }

    /// Ends a tree of facts, whose elements are closed.
    pub fn finish(mut self) -> Document {
        self.close();
        self.document
    }

    /// Ends a parsed tree. Without `own_namespace`, unprefixed tests match the root element's namespace and none.
    pub fn finish_parsed(self, source: Source, own_namespace: Option<&str>) -> Document {
        let mut document = self.finish();
        let of_root = document.root_element().map(|root| root.name().namespace.clone()).unwrap_or_default();
        for name in &mut document.names {
            name.in_own_namespace = match own_namespace {
                Some(own) => &*name.namespace == own,
                None => name.namespace.is_empty() || name.namespace == of_root,
            };
        }
        document.source = Some(source);
        document
    }
}

/// The size limits keep documents far below 4 GiB.
fn narrow(size: usize) -> u32 {
    u32::try_from(size).unwrap_or(u32::MAX)
}
