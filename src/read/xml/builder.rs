//! Builds a `Document` in document order, from a parser or from facts.

use std::fmt::{Display, Write};
use std::ops::Range;

use foldhash::HashMap;

use super::record::Record;
use super::tree::{Binding, Document, Name, NodeKind, key_of};
use crate::base::cause::Unreadable;
use crate::base::location::Location;
use crate::base::position::IndexedText;
use crate::base::text::is_same;

/// A name that the builder has stored.
#[derive(Clone, Copy)]
pub(crate) struct NameId {
    index: u32,
    /// What `key_of` gives for it.
    key: u8,
}

/// A value that the builder has stored, for any number of nodes.
#[derive(Clone)]
pub(crate) struct StoredValue(Range<u32>);

impl StoredValue {
    /// Its last bytes.
    pub fn ending(&self, length: usize) -> Self {
        Self(self.0.end - narrow(length)..self.0.end)
    }
}

/// Attributes go directly after their `open`.
pub(crate) struct Builder {
    document: Document,
    names_by_local: HashMap<Box<str>, Vec<u32>>,
    /// The index of the latest name of a fact with each key.
    fact_names: [u32; 256],
    open: u32,
}

const NO_NAME: NameId = NameId { index: 0, key: 0 };

impl Builder {
    pub fn new(location: impl Into<Location>) -> Self {
        let document = Document {
            location: location.into(),
            names: vec![Name::default()],
            ..Document::default()
        };
        let mut builder = Self {
            document,
            names_by_local: HashMap::default(),
            fact_names: [0; 256],
            open: 0,
        };
        builder.open_node(NodeKind::Root, NO_NAME, 0);
        builder
    }

    /// Opens an element of a tree of facts, and gives its index for `Document::node`.
    pub fn open(&mut self, name: &str) -> u32 {
        let name = self.fact_name(name);
        self.open_node(NodeKind::Element, name, 0)
    }

    pub fn attribute(&mut self, name: &str, value: impl Display) {
        let name = self.fact_name(name);
        let start = self.document.values.len();
        // Writing to a string cannot fail.
        let _ = write!(self.document.values, "{value}");
        self.stored_attribute(name, &self.stored_since(start));
    }

    /// As `attribute`, for a value that other nodes have too.
    pub fn shared_attribute(&mut self, name: &str, value: &StoredValue) {
        let name = self.fact_name(name);
        self.stored_attribute(name, value);
    }

    /// Says what the open element stands for, where its `path` attribute does not start from the
    /// document's folder.
    pub fn locate(&mut self, location: Location) {
        self.document.locations.push((self.open, location));
    }

    /// Notes what is missing from the document, so that rules cannot pass on the rest alone.
    pub fn lack(&mut self, unreadable: Unreadable) {
        self.document.lacks.push(unreadable);
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.leaf(NodeKind::Text, None, text, 0);
        }
    }

    #[inline]
    pub fn close(&mut self) {
        let end = self.next_index();
        let record = &mut self.document.records[self.open as usize];
        record.range.end = end;
        self.open = record.parent;
    }

    /// Ends the current tree, whose elements are closed, and starts another in the same document.
    pub fn next_root(&mut self) {
        self.close();
        self.open = self.next_index();
        self.open_node(NodeKind::Root, NO_NAME, 0);
    }

    /// Each element repeats a few names, and the key of one mostly tells where it was last found.
    fn fact_name(&mut self, local: &str) -> NameId {
        let key = key_of(local);
        let index = self.fact_names[usize::from(key)];
        if is_same(&self.document.names[index as usize].qualified, local) {
            return NameId { index, key };
        }
        let id = self.name("", "", local);
        self.fact_names[usize::from(key)] = id.index;
        id
    }

    pub fn name(&mut self, namespace: &str, prefix: &str, local: &str) -> NameId {
        let key = key_of(local);
        let names = &mut self.document.names;
        let is_it = |id: &&u32| {
            let name = &names[**id as usize];
            &*name.namespace == namespace && &*name.prefix == prefix
        };
        if let Some(id) = self
            .names_by_local
            .get(local)
            .and_then(|ids| ids.iter().find(is_it))
        {
            return NameId { index: *id, key };
        }
        let id = names.len() as u32;
        names.push(Name {
            namespace: namespace.into(),
            prefix: prefix.into(),
            local: local.into(),
            qualified: if prefix.is_empty() {
                local.into()
            } else {
                [prefix, ":", local].concat().into()
            },
            key,
            in_own_namespace: namespace.is_empty(),
        });
        self.names_by_local
            .entry(local.into())
            .or_default()
            .push(id);
        NameId { index: id, key }
    }

    #[inline]
    pub fn open_node(&mut self, kind: NodeKind, name: NameId, offset: usize) -> u32 {
        let index = self.next_index();
        let content = index + 1..index + 1;
        self.push(
            Record::new(kind, name.index, self.open, content, narrow(offset)),
            name,
        );
        self.open = index;
        index
    }

    /// Declares a prefix on the open element.
    pub fn bind(&mut self, prefix: &str, namespace: &str) {
        self.document.bindings.push(Binding {
            element: self.open,
            prefix: prefix.into(),
            namespace: namespace.into(),
        });
    }

    /// Adds an attribute, text, comment or processing instruction.
    #[inline]
    pub fn leaf(&mut self, kind: NodeKind, name: Option<NameId>, value: &str, offset: usize) {
        let StoredValue(value) = self.store(value);
        let name = name.unwrap_or(NO_NAME);
        self.push(
            Record::new(kind, name.index, self.open, value, narrow(offset)),
            name,
        );
    }

    /// As `leaf`, for a value that stands in the source as it is.
    #[inline]
    pub(super) fn verbatim_leaf(
        &mut self,
        kind: NodeKind,
        name: Option<NameId>,
        value: Range<usize>,
        offset: usize,
    ) {
        let value = narrow(value.start)..narrow(value.end);
        let name = name.unwrap_or(NO_NAME);
        let record = Record::new(kind, name.index, self.open, value, narrow(offset));
        self.push(record.verbatim(), name);
    }

    #[inline]
    pub fn stored_attribute(&mut self, name: NameId, value: &StoredValue) {
        let value = value.0.clone();
        self.push(
            Record::new(NodeKind::Attribute, name.index, self.open, value, 0),
            name,
        );
    }

    #[inline]
    pub fn store(&mut self, value: &str) -> StoredValue {
        let start = self.document.values.len();
        self.document.values.push_str(value);
        self.stored_since(start)
    }

    #[inline]
    fn stored_since(&self, start: usize) -> StoredValue {
        StoredValue(narrow(start)..narrow(self.document.values.len()))
    }

    #[inline(always)]
    fn push(&mut self, record: Record, name: NameId) {
        if record.kind() == NodeKind::Attribute {
            self.document.records[self.open as usize].range.start += 1;
        }
        self.document.keys.push(name.key);
        self.document.records.push(record);
    }

    /// Makes room for as much as another builder holds.
    pub fn reserve_like(&mut self, other: &Self) {
        let nodes = other.document.records.len();
        self.document.records.reserve(nodes);
        self.document.keys.reserve(nodes);
        self.document.values.reserve(other.document.values.len());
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

    /// Ends a parsed tree. Without `own_namespace`, unprefixed tests match the root element's
    /// namespace and none.
    pub fn finish_parsed(self, source: IndexedText, own_namespace: Option<&str>) -> Document {
        let mut document = self.finish();
        let of_root = document
            .root_element()
            .map(|root| root.name().namespace.clone())
            .unwrap_or_default();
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
