//! Sequences of nodes and atomic values, with quick forms for the common ones.

use std::rc::Rc;

use smallvec::SmallVec;

use super::list::List;
pub(crate) use crate::language::atomic::Text;
use crate::language::atomic::{Atomic, Mode, ValueError};
use crate::language::compile::ir::Type;
use crate::read::xml::Node;

pub(crate) type NodeList<'a> = SmallVec<[Node<'a>; 4]>;

/// A sequence. Each has only one form.
#[derive(Clone)]
pub(crate) enum Value<'a> {
    Atomic(Atomic<'a>),
    /// No item or one node, which most paths give, without an allocation.
    Node(Option<Node<'a>>),
    /// Several nodes.
    Nodes(Rc<List<Node<'a>>>, Order),
    /// Several items, not all of which are nodes.
    Items(Rc<List<Item<'a>>>, Mixture),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Each node once, in document order.
    Document,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mixture {
    /// Strings and nodes, which are equal if their texts are.
    Texts,
    Typed,
}

#[derive(Clone)]
pub(crate) enum Item<'a> {
    Node(Node<'a>),
    Atomic(Atomic<'a>),
}

impl<'a> Item<'a> {
    /// Schemas give nodes no types, so a node's value is its untyped text.
    #[inline]
    pub fn atomized(self) -> Atomic<'a> {
        match self {
            Self::Node(node) => Atomic::untyped(node.text()),
            Self::Atomic(atomic) => atomic,
        }
    }

    #[inline]
    pub fn text(&self, mode: Mode) -> Text<'a> {
        match self {
            Self::Node(node) => node.text(),
            Self::Atomic(atomic) => atomic.text(mode),
        }
    }

    pub fn node(&self) -> Option<Node<'a>> {
        match self {
            Self::Node(node) => Some(*node),
            Self::Atomic(_) => None,
        }
    }

    fn is_text(&self) -> bool {
        matches!(self, Self::Node(_) | Self::Atomic(Atomic::Text(..)))
    }

    /// For a message.
    pub fn described(&self) -> Box<str> {
        match self {
            Self::Node(node) => format!("the node `{}`", node.xpath()).into(),
            Self::Atomic(atomic) => atomic.described(),
        }
    }
}

impl<'a> Value<'a> {
    pub const EMPTY: Self = Self::Node(None);

    /// Puts the nodes in document order, each once.
    pub fn from_nodes(nodes: impl IntoIterator<Item = Node<'a>>) -> Self {
        let mut rest = nodes.into_iter();
        let Some(first) = rest.next() else {
            return Self::EMPTY;
        };
        let Some(second) = rest.next() else {
            return Self::Node(Some(first));
        };
        let mut all = vec![first, second];
        rest.for_each(|node| all.push(node));
        let mut nodes = NodeList::from_vec(all);
        put_in_order(&mut nodes);
        Self::from_ordered(nodes)
    }

    /// The nodes must be in document order, each once.
    #[inline]
    pub fn from_ordered(nodes: NodeList<'a>) -> Self {
        Self::from_list(nodes, Order::Document)
    }

    /// Keeps the nodes as they come.
    pub fn from_listed(nodes: NodeList<'a>) -> Self {
        let order = if is_in_order(&nodes) {
            Order::Document
        } else {
            Order::Other
        };
        Self::from_list(nodes, order)
    }

    #[inline]
    fn from_list(nodes: NodeList<'a>, order: Order) -> Self {
        if nodes.len() > 1 {
            Self::Nodes(List::new(nodes.into_vec()), order)
        } else {
            Self::Node(nodes.first().copied())
        }
    }

    /// Some of this value's nodes, in the order that they have in it.
    pub fn with_only(&self, kept: NodeList<'a>) -> Self {
        match self {
            Self::Nodes(list, _) if list.items.len() == kept.len() => self.clone(),
            Self::Nodes(_, Order::Other) => Self::from_listed(kept),
            _ => Self::from_ordered(kept),
        }
    }

    pub fn from_texts(texts: impl IntoIterator<Item = impl Into<Text<'a>>>) -> Self {
        texts.into_iter().map(Atomic::string).collect()
    }

    /// There must be several.
    pub(super) fn from_items(items: Vec<Item<'a>>) -> Self {
        if let Some(nodes) = items.iter().map(Item::node).collect() {
            return Self::from_listed(nodes);
        }
        let mixture = if items.iter().all(Item::is_text) {
            Mixture::Texts
        } else {
            Mixture::Typed
        };
        Self::Items(List::new(items), mixture)
    }

    /// Nodes are sorted and kept once. Any other value stays as it is.
    #[inline]
    pub fn in_document_order(self) -> Self {
        match self {
            Self::Nodes(list, Order::Other) => Self::from_nodes(list.items.iter().copied()),
            other => other,
        }
    }

    /// Whether both are one node or one list, which is quick to tell.
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Node(one), Self::Node(other)) => one == other,
            (Self::Nodes(one, _), Self::Nodes(other, _)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Atomic(atomic) => Type::of(atomic.ty()),
            Self::Node(_) | Self::Nodes(..) => Type::Nodes,
            Self::Items(_, Mixture::Texts) => Type::Strings,
            Self::Items(_, Mixture::Typed) => Type::Atomics,
        }
    }

    /// Nothing if an item is not a node.
    #[inline]
    pub fn nodes(&self) -> Option<&[Node<'a>]> {
        match self {
            Self::Node(node) => Some(node.as_slice()),
            Self::Nodes(list, _) => Some(&list.items),
            _ => None,
        }
    }

    pub fn expect_nodes(&self) -> Result<&[Node<'a>], ValueError> {
        self.nodes()
            .ok_or_else(|| ValueError::unexpected("nodes", self.described()))
    }

    /// Whether every item is a node or a string.
    #[inline]
    pub fn is_text(&self) -> bool {
        match self {
            Self::Atomic(atomic) => atomic.is_text(),
            Self::Items(_, mixture) => *mixture == Mixture::Texts,
            Self::Node(_) | Self::Nodes(..) => true,
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Self::Atomic(_) => 1,
            Self::Node(node) => usize::from(node.is_some()),
            Self::Nodes(list, _) => list.items.len(),
            Self::Items(list, _) => list.items.len(),
        }
    }

    /// How much there is to read in it, in steps of work.
    #[inline]
    pub fn bulk(&self) -> usize {
        match self {
            Self::Node(Some(node)) => node.extent(),
            _ => self.count(),
        }
    }

    #[inline(always)]
    pub fn item(&self, index: usize) -> Option<Item<'a>> {
        match self {
            Self::Atomic(atomic) => (index == 0).then(|| Item::Atomic(atomic.clone())),
            Self::Node(node) => node.filter(|_| index == 0).map(Item::Node),
            Self::Nodes(list, _) => list.items.get(index).copied().map(Item::Node),
            Self::Items(list, _) => list.items.get(index).cloned(),
        }
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = Item<'a>> {
        (0..self.count()).filter_map(|index| self.item(index))
    }

    pub fn atomics(&self) -> impl Iterator<Item = Atomic<'a>> {
        self.items().map(Item::atomized)
    }

    /// Its item, where one at most is needed. By default the first stands for several.
    #[inline]
    pub fn only_item(&self, mode: Mode) -> Result<Option<Item<'a>>, ValueError> {
        if mode == Mode::Exact && self.count() > 1 {
            return Err(ValueError::unexpected("one item", self.described()));
        }
        Ok(self.item(0))
    }

    #[inline]
    pub fn only_atomic(&self, mode: Mode) -> Result<Option<Atomic<'a>>, ValueError> {
        Ok(self.only_item(mode)?.map(Item::atomized))
    }

    /// The string value of each item, with numbers written in full.
    pub fn texts(&self) -> impl Iterator<Item = Text<'a>> {
        self.items().map(|item| item.text(Mode::Compatible))
    }

    /// The string value of the first item, or the empty text.
    #[inline]
    pub fn text(&self, mode: Mode) -> Text<'a> {
        match self {
            Self::Atomic(atomic) => atomic.text(mode),
            Self::Node(Some(node)) => node.text(),
            _ => self
                .item(0)
                .map(|first| first.text(mode))
                .unwrap_or_default(),
        }
    }

    /// The first item as a number, or NaN.
    pub fn number(&self) -> f64 {
        self.item(0)
            .map_or(f64::NAN, |first| first.atomized().number())
    }

    /// What it counts as in a condition.
    #[inline]
    pub fn truth(&self, mode: Mode) -> Result<bool, ValueError> {
        match self {
            Self::Atomic(atomic) => atomic.truth(),
            Self::Node(node) => Ok(node.is_some()),
            Self::Nodes(..) => Ok(true),
            Self::Items(list, _) if list.items[0].node().is_some() => Ok(true),
            // Released profiles test a list of strings so, where the standard has an error.
            Self::Items(list, Mixture::Texts) if mode == Mode::Compatible => {
                let is_filled =
                    |item: &Item<'a>| item.node().is_some() || !item.text(mode).is_empty();
                Ok(list.items.iter().any(is_filled))
            }
            Self::Items(..) => Err(ValueError::NoTruth(self.described())),
        }
    }

    /// For a message.
    #[cold]
    pub fn described(&self) -> Box<str> {
        match (self.item(0), self.count()) {
            (None, _) => "nothing".into(),
            (Some(only), 1) => only.described(),
            (Some(first), count) => format!(
                "a sequence of {count} items that starts with {}",
                first.described()
            )
            .into(),
        }
    }
}

impl<'a, I: Into<Item<'a>>> FromIterator<I> for Value<'a> {
    fn from_iter<T: IntoIterator<Item = I>>(items: T) -> Self {
        let mut rest = items.into_iter().map(Into::into);
        let Some(first) = rest.next() else {
            return Self::EMPTY;
        };
        let Some(second) = rest.next() else {
            return first.into();
        };
        Self::from_items([first, second].into_iter().chain(rest).collect())
    }
}

impl<'a> From<Atomic<'a>> for Item<'a> {
    fn from(atomic: Atomic<'a>) -> Self {
        Self::Atomic(atomic)
    }
}

macro_rules! value_from {
    ($($given:ident: $ty:ty => $value:expr;)*) => {$(
        impl<'a> From<$ty> for Value<'a> {
            #[inline]
            fn from($given: $ty) -> Self {
                $value
            }
        }
    )*};
}

value_from! {
    truth: bool => Self::Atomic(Atomic::Boolean(truth));
    number: f64 => Self::Atomic(Atomic::Double(number));
    count: usize => Self::Atomic(Atomic::integer(count as u64));
    text: String => Self::Atomic(Atomic::string(text));
    text: &'a str => Self::Atomic(Atomic::string(text));
    text: Text<'a> => Self::Atomic(Atomic::string(text));
    atomic: Atomic<'a> => Self::Atomic(atomic);
    atomic: Option<Atomic<'a>> => atomic.map_or(Self::EMPTY, Self::Atomic);
    node: Option<Node<'a>> => Self::Node(node);
    item: Item<'a> => match item {
        Item::Node(node) => Self::Node(Some(node)),
        Item::Atomic(atomic) => Self::Atomic(atomic),
    };
}

fn is_in_order(nodes: &[Node<'_>]) -> bool {
    nodes.is_sorted_by(|earlier, later| earlier < later)
}

pub(super) fn put_in_order(nodes: &mut NodeList<'_>) {
    if !is_in_order(nodes) {
        nodes.sort();
        nodes.dedup();
    }
}
