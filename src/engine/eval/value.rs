//! XPath's values and their conversions.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::HashSet;
use smallvec::SmallVec;

use super::join::Index;
use crate::language::compile::ir::Type;
use crate::read::xml::Node;

pub(crate) type Text<'a> = Cow<'a, str>;
pub(crate) type NodeList<'a> = SmallVec<[Node<'a>; 4]>;

#[derive(Clone)]
pub(crate) enum Value<'a> {
    Boolean(bool),
    Number(f64),
    String(Text<'a>),
    Strings(Rc<List<Text<'a>>>),
    /// No node or one, which most paths give, without an allocation.
    Node(Option<Node<'a>>),
    /// Several nodes, in document order.
    Nodes(Rc<List<Node<'a>>>),
}

/// Items with the indexes built for them, which live for as long as a cache or variable holds the
/// list. The indexes own their text, so that a value can be lent to an evaluator with a shorter
/// life.
pub(crate) struct List<T> {
    pub items: Vec<T>,
    pub(super) texts: OnceCell<HashSet<Box<str>>>,
    pub(super) joins: RefCell<Vec<Index>>,
}

impl<T> List<T> {
    fn shared(items: Vec<T>) -> Rc<Self> {
        Rc::new(Self {
            items,
            texts: OnceCell::new(),
            joins: RefCell::default(),
        })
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
        let mut nodes = NodeList::from_vec([first, second].into_iter().chain(rest).collect());
        put_in_order(&mut nodes);
        Self::from_ordered(nodes)
    }

    #[inline]
    pub fn from_ordered(nodes: NodeList<'a>) -> Self {
        if nodes.len() > 1 {
            Self::Nodes(List::shared(nodes.into_vec()))
        } else {
            Self::Node(nodes.first().copied())
        }
    }

    pub fn from_texts(texts: impl IntoIterator<Item = impl Into<Text<'a>>>) -> Self {
        Self::Strings(List::shared(texts.into_iter().map(Into::into).collect()))
    }

    /// All nodes if every part is nodes, and else all strings.
    pub fn concatenation(parts: &[Self]) -> Self {
        if let [only @ (Self::Node(_) | Self::Nodes(_) | Self::Strings(_))] = parts {
            only.clone()
        } else if parts.iter().all(|part| part.nodes().is_some()) {
            Self::from_nodes(parts.iter().filter_map(Self::nodes).flatten().copied())
        } else {
            Self::from_texts(parts.iter().flat_map(Self::texts))
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Boolean(_) => Type::Boolean,
            Self::Number(_) => Type::Number,
            Self::String(_) => Type::String,
            Self::Strings(_) => Type::Strings,
            Self::Node(_) | Self::Nodes(_) => Type::Nodes,
        }
    }

    pub fn nodes(&self) -> Option<&[Node<'a>]> {
        match self {
            Self::Node(node) => Some(node.as_slice()),
            Self::Nodes(list) => Some(&list.items),
            _ => None,
        }
    }

    /// How many items it has. A string, number or truth value is one.
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Self::Strings(list) => list.items.len(),
            _ => self.nodes().map_or(1, <[Node<'a>]>::len),
        }
    }

    /// How much there is to read in it, in steps of work.
    pub fn bulk(&self) -> usize {
        match self {
            Self::Node(Some(node)) => node.extent(),
            _ => self.count(),
        }
    }

    pub fn item(&self, index: usize) -> Self {
        match self {
            Self::Strings(list) => Self::String(list.items[index].clone()),
            Self::Nodes(list) => Self::Node(Some(list.items[index])),
            _ => self.clone(),
        }
    }

    /// The string value of each item.
    pub fn texts(&self) -> impl Iterator<Item = Text<'a>> {
        (0..self.count()).map(|index| match self {
            Self::Strings(list) => list.items[index].clone(),
            Self::Nodes(list) => list.items[index].text(),
            _ => self.text(),
        })
    }

    #[inline]
    pub fn text(&self) -> Text<'a> {
        match self {
            Self::String(text) => text.clone(),
            Self::Node(Some(node)) => node.text(),
            _ => self.converted_text(),
        }
    }

    fn converted_text(&self) -> Text<'a> {
        match self {
            Self::Boolean(truth) => Cow::Borrowed(if *truth { "true" } else { "false" }),
            Self::Number(number) => Cow::Owned(format_number(*number)),
            Self::String(text) => text.clone(),
            Self::Strings(list) => list.items.first().cloned().unwrap_or_default(),
            Self::Node(node) => node.map(Node::text).unwrap_or_default(),
            Self::Nodes(list) => list.items[0].text(),
        }
    }

    pub fn number(&self) -> f64 {
        match self {
            Self::Boolean(truth) => f64::from(u8::from(*truth)),
            Self::Number(number) => *number,
            _ => parse_number(&self.text()),
        }
    }

    #[inline]
    pub fn boolean(&self) -> bool {
        match self {
            Self::Boolean(truth) => *truth,
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::String(text) => !text.is_empty(),
            _ => self.count() > 0,
        }
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::String(text.into())
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::String(text.into())
    }
}

impl<'a> From<Text<'a>> for Value<'a> {
    fn from(text: Text<'a>) -> Self {
        Self::String(text)
    }
}

impl<'a> From<Option<Node<'a>>> for Value<'a> {
    fn from(node: Option<Node<'a>>) -> Self {
        Self::Node(node)
    }
}

pub(super) fn put_in_order(nodes: &mut NodeList<'_>) {
    if !nodes.is_sorted_by(|earlier, later| earlier < later) {
        nodes.sort();
        nodes.dedup();
    }
}

pub(super) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// XPath 1.0 knows no exponent, plus sign or `Infinity` in a number's text.
pub(super) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_blank);
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.');
    if is_plain {
        text.parse().unwrap_or(f64::NAN)
    } else {
        f64::NAN
    }
}

fn format_number(number: f64) -> String {
    match number {
        f64::INFINITY => "Infinity".to_owned(),
        f64::NEG_INFINITY => "-Infinity".to_owned(),
        0.0 => "0".to_owned(),
        _ => number.to_string(),
    }
}
