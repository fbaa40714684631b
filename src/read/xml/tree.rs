//! A read-only tree in one array, in document order, so that order and descent are index
//! arithmetic.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::embedded::Embedded;
use super::record::Record;
use crate::base::cause::Unreadable;
use crate::base::location::Location;
use crate::base::parallel::SharedCell;
use crate::base::position::IndexedText;
use crate::base::text::is_same;

/// How much of their text orders two trees with the same path.
const DISTINCTIVE_BYTES: usize = 1024;
/// So many neighbours share the room for one link. Few nodes are an href.
const NODES_PER_LINK: u32 = 8;

/// The node types of XPath 1.0, namespace nodes aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Root,
    Element,
    Attribute,
    Text,
    Comment,
    Instruction,
}

/// A qualified name. Absent parts are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Name {
    pub namespace: Box<str>,
    pub prefix: Box<str>,
    pub local: Box<str>,
    pub(super) qualified: Box<str>,
    /// What `key_of` gives for the local name.
    pub(super) key: u8,
    /// Whether an unprefixed name test matches an element of this name.
    pub in_own_namespace: bool,
}

impl Name {
    pub fn qualified(&self) -> &str {
        &self.qualified
    }
}

/// One byte that tells most local names apart.
#[inline]
pub(super) fn key_of(local: &str) -> u8 {
    let bytes = local.as_bytes();
    let [first, .., last] = bytes else {
        return bytes.first().copied().unwrap_or(0);
    };
    let sample = u32::from_le_bytes([*first, bytes[bytes.len() / 2], *last, bytes.len() as u8]);
    (sample.wrapping_mul(0x9E37_79B1) >> 24) as u8
}

/// A prefix that an element declares. The default namespace has the empty prefix.
#[derive(Debug)]
pub(crate) struct Binding {
    pub element: u32,
    pub prefix: Box<str>,
    pub namespace: Box<str>,
}

/// A parsed file or a tree of facts. It may hold several trees, each with its own root.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub(super) records: Vec<Record>,
    /// By node: the key of its name. A search by name goes through these, and spares the far larger
    /// records.
    pub(super) keys: Vec<u8>,
    pub(super) names: Vec<Name>,
    /// In document order.
    pub(super) bindings: Vec<Binding>,
    pub(super) values: String,
    pub(super) source: Option<IndexedText>,
    pub(super) location: Location,
    /// The elements of a tree of facts that stand for a place of their own, in document order.
    pub(super) locations: Vec<(u32, Location)>,
    pub(super) lacks: Vec<Unreadable>,
    pub(super) embedded: Embedded,
    /// If it is itself embedded: the line and column of its text.
    pub(super) place_of_host: Option<(Option<u64>, Option<u64>)>,
    pub(super) links: SharedCell<Box<[AtomicU32]>>,
}

impl Document {
    /// For a parsed file, where it is. For facts, the folder that their `path` attributes start
    /// from.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The location as text.
    pub fn path(&self) -> &str {
        self.location.as_str()
    }

    /// What could not be read when the document was made. No rule that reads the document is
    /// checked in full.
    pub fn lacks(&self) -> &[Unreadable] {
        &self.lacks
    }

    /// The decoded text, if the document was parsed.
    pub fn source(&self) -> Option<&IndexedText> {
        self.source.as_ref()
    }

    /// The namespace of the first declaration of a prefix.
    pub fn namespace_of(&self, prefix: &str) -> Option<&str> {
        self.bindings
            .iter()
            .find(|binding| *binding.prefix == *prefix)
            .map(|binding| &*binding.namespace)
    }

    /// Each declaration of a prefix, in document order.
    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    /// The values that do not stand in the source as they are, joined.
    pub fn decoded_values(&self) -> &str {
        &self.values
    }

    /// Each name that a node of the document has.
    pub fn names(&self) -> &[Name] {
        &self.names
    }

    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    pub fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        Siblings {
            document: self,
            next: 0,
            end: self.records.len() as u32,
        }
    }

    pub fn root_element(&self) -> Option<Node<'_>> {
        self.root().elements().next()
    }

    /// The node that `Node::index` gave this number.
    pub fn node(&self, index: u32) -> Node<'_> {
        Node {
            document: self,
            index,
        }
    }

    /// As `node`, for a number that may be none of this document's.
    pub fn get(&self, index: u32) -> Option<Node<'_>> {
        ((index as usize) < self.records.len()).then(|| self.node(index))
    }
}

/// A handle on one node. Handles compare in document order.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    document: &'a Document,
    index: u32,
}

impl<'a> Node<'a> {
    #[inline]
    fn record(self) -> &'a Record {
        &self.document.records[self.index as usize]
    }

    /// The indexes of its descendants. They follow its attributes.
    #[inline]
    fn content(self) -> Range<u32> {
        let record = self.record();
        if record.is_branch() {
            record.range.clone()
        } else {
            self.index + 1..self.index + 1
        }
    }

    /// One past its last descendant.
    #[inline]
    fn end(self) -> u32 {
        self.content().end
    }

    pub fn document(self) -> &'a Document {
        self.document
    }

    pub fn id(self) -> NodeId {
        NodeId {
            document: std::ptr::from_ref(self.document).addr(),
            index: self.index,
        }
    }

    pub fn index(self) -> u32 {
        self.index
    }

    #[inline]
    pub fn kind(self) -> NodeKind {
        self.record().kind()
    }

    #[inline]
    pub fn name(self) -> &'a Name {
        &self.document.names[self.record().name()]
    }

    pub fn local_name(self) -> &'a str {
        &self.name().local
    }

    /// The position of its name in `Document::names`.
    pub fn name_index(self) -> usize {
        self.record().name()
    }

    /// The index of the node in another tree that this one names, if that is remembered.
    pub fn link(self) -> Option<u32> {
        let kept = self.link_cell().load(Relaxed);
        let is_own = kept % NODES_PER_LINK == self.index % NODES_PER_LINK;
        Some(kept / NODES_PER_LINK).filter(|target| is_own && *target != 0)
    }

    /// Remembers it for all threads, until a neighbour's link takes its place.
    pub fn set_link(self, target: u32) {
        if let Some(shifted) = target.checked_mul(NODES_PER_LINK) {
            let kept = shifted + self.index % NODES_PER_LINK;
            self.link_cell().store(kept, Relaxed);
        }
    }

    fn link_cell(self) -> &'a AtomicU32 {
        let blocks = self.document.records.chunks(NODES_PER_LINK as usize);
        let unknown = || blocks.map(|_| AtomicU32::new(0)).collect();
        &self.document.links.get_or_init(unknown)[(self.index / NODES_PER_LINK) as usize]
    }

    /// Where the node starts in the document's source, in bytes.
    pub fn offset(self) -> usize {
        self.record().offset as usize
    }

    pub fn parent(self) -> Option<Self> {
        let record = self.record();
        (record.kind() != NodeKind::Root).then(|| self.document.node(record.parent))
    }

    pub fn ancestors_or_self(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    pub fn root(self) -> Self {
        let first = self.document.root();
        if self.index < first.end() {
            first
        } else {
            self.ancestors_or_self().last().unwrap_or(self)
        }
    }

    /// How many nodes it holds, itself and attributes included.
    pub fn extent(self) -> usize {
        (self.end() - self.index) as usize
    }

    /// Whether `other` is this node or lies below it.
    pub fn contains(self, other: Self) -> bool {
        std::ptr::eq(self.document, other.document)
            && (self.index..self.end()).contains(&other.index)
    }

    #[inline]
    fn attribute_indexes(self) -> Range<u32> {
        self.index + 1..self.content().start
    }

    fn nodes(self, indexes: Range<u32>) -> impl DoubleEndedIterator<Item = Self> {
        indexes.map(move |index| self.document.node(index))
    }

    pub fn attributes(self) -> impl Iterator<Item = Self> {
        self.nodes(self.attribute_indexes())
    }

    /// The value of an attribute that has no namespace.
    pub fn attribute(self, local: &str) -> Option<&'a str> {
        self.attribute_in("", local).map(Self::own_value)
    }

    #[inline(never)]
    pub fn attribute_in(self, namespace: &str, local: &str) -> Option<Self> {
        let (indexes, key) = (self.attribute_indexes(), key_of(local));
        let keys = &self.document.keys[indexes.start as usize..indexes.end as usize];
        for (offset, own) in keys.iter().enumerate() {
            if *own == key {
                let node = self.document.node(indexes.start + offset as u32);
                let name = node.name();
                if is_same(&name.local, local) && is_same(&name.namespace, namespace) {
                    return Some(node);
                }
            }
        }
        None
    }

    /// Its descendants with this local name, and perhaps other nodes below it.
    pub fn descendants_like(self, local: &str) -> impl Iterator<Item = Self> + use<'a> {
        let first = self.index + 1;
        let keys = &self.document.keys[first as usize..self.end() as usize];
        memchr::memchr_iter(key_of(local), keys)
            .map(move |index| self.document.node(first + index as u32))
    }

    /// The namespace that a prefix has here. The default namespace has the empty prefix.
    pub fn namespace_of(self, prefix: &str) -> Option<&'a str> {
        let mut in_scope = self.ancestors_or_self().flat_map(Self::own_bindings);
        in_scope
            .find(|binding| &*binding.prefix == prefix)
            .map(|binding| &*binding.namespace)
    }

    pub fn own_bindings(self) -> &'a [Binding] {
        let all = &self.document.bindings;
        let later = &all[all.partition_point(|binding| binding.element < self.index)..];
        &later[..later
            .iter()
            .take_while(|binding| binding.element == self.index)
            .count()]
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        Siblings {
            document: self.document,
            next: self.content().start,
            end: self.end(),
        }
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.children()
            .filter(|node| node.kind() == NodeKind::Element)
    }

    /// The child elements with this local name, in any namespace.
    pub fn elements_named(self, local: &str) -> impl Iterator<Item = Self> {
        self.elements()
            .filter(move |node| is_same(node.local_name(), local))
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut rest = self.content();
        std::iter::from_fn(move || {
            let node = (!rest.is_empty()).then(|| self.document.node(rest.start))?;
            rest.start = node.content().start;
            Some(node)
        })
    }

    pub fn following_siblings(self) -> impl Iterator<Item = Self> {
        let parent = self.parent().filter(|_| self.kind() != NodeKind::Attribute);
        let end = parent.map_or(0, |parent| parent.end());
        Siblings {
            document: self.document,
            next: self.end(),
            end,
        }
    }

    /// Nearest first.
    pub fn preceding_siblings(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.previous_sibling(), |node| node.previous_sibling())
    }

    fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.index <= parent.content().start {
            return None;
        }
        self.document
            .node(self.index - 1)
            .ancestors_or_self()
            .find(|node| node.record().parent == parent.index)
    }

    pub fn following(self) -> impl Iterator<Item = Self> {
        self.nodes(self.end()..self.root().end())
            .filter(|node| node.kind() != NodeKind::Attribute)
    }

    /// Nearest first.
    pub fn preceding(self) -> impl Iterator<Item = Self> {
        self.nodes(self.root().index..self.index)
            .rev()
            .filter(move |node| node.kind() != NodeKind::Attribute && !node.contains(self))
    }

    /// The value of a node that is neither an element nor a root.
    #[inline]
    pub fn own_value(self) -> &'a str {
        let document = self.document;
        let record = self.record();
        let text = document
            .source
            .as_ref()
            .filter(|_| record.is_verbatim())
            .map_or(&*document.values, IndexedText::text);
        text.get(record.range.start as usize..record.range.end as usize)
            .unwrap_or_default()
    }

    /// The string value, as XPath defines it.
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        self.plain_text()
            .map_or_else(|| self.inner_text(), Cow::Borrowed)
    }

    /// The string value, if it can be had without a search.
    #[inline]
    pub fn plain_text(self) -> Option<&'a str> {
        let record = self.record();
        if !record.is_branch() {
            return Some(self.own_value());
        }
        let first = self.document.node(record.range.start);
        match record.range.len() {
            0 => Some(""),
            1 if first.kind() == NodeKind::Text => Some(first.own_value()),
            _ => None,
        }
    }

    fn inner_text(self) -> Cow<'a, str> {
        let mut parts = self
            .descendants()
            .filter(|node| node.kind() == NodeKind::Text)
            .map(Self::own_value);
        let first = Cow::Borrowed(parts.next().unwrap_or_default());
        parts.fold(first, |text, part| text + part)
    }
}

/// Names a node without borrowing it. It means nothing once the document is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId {
    document: usize,
    index: u32,
}

impl NodeId {
    /// The same for all nodes of a document.
    pub fn root(self) -> Self {
        Self { index: 0, ..self }
    }

    /// `document` is the one that has the node.
    pub fn find_in(self, document: &Document) -> Option<Node<'_>> {
        document.get(self.index)
    }
}

impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.document, other.document)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.document), self.index).hash(state);
    }
}

impl<'a> Ord for Node<'a> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let is_same_document = std::ptr::eq(self.document, other.document);
        if is_same_document {
            self.index.cmp(&other.index)
        } else {
            self.cmp_documents(*other)
        }
    }
}

impl<'a> Node<'a> {
    fn cmp_documents(self, other: Self) -> Ordering {
        // The address only separates trees that nothing else does, so reports do not depend on it.
        let key = |document: &'a Document| {
            let text = document
                .source
                .as_ref()
                .map_or(&*document.values, IndexedText::text)
                .as_bytes();
            let start = &text[..text.len().min(DISTINCTIVE_BYTES)];
            (
                &document.location,
                document.place_of_host,
                start,
                std::ptr::from_ref(document),
            )
        };
        key(self.document).cmp(&key(other.document))
    }
}

impl PartialOrd for Node<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.xpath())
    }
}

struct Siblings<'a> {
    document: &'a Document,
    next: u32,
    end: u32,
}

impl<'a> Iterator for Siblings<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = (self.next < self.end).then(|| self.document.node(self.next))?;
        self.next = node.end();
        Some(node)
    }
}
