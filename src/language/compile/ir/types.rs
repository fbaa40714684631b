//! The types that the compiler infers, and those that expressions and signatures name.

use std::fmt;

use super::Test;
use crate::language::atomic::AtomicType;
use crate::language::syntax::{KindTest, Occurrence};

/// What an expression gives, as far as the compiler can tell. The first three are one item at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Boolean,
    Number,
    String,
    Strings,
    /// Any number of items, none of which is a node.
    Atomics,
    Nodes,
    Any,
}

impl Type {
    /// That of one value of an atomic type.
    pub fn of(atomic: AtomicType) -> Self {
        match atomic {
            AtomicType::Boolean => Self::Boolean,
            _ if atomic.is(AtomicType::Numeric) => Self::Number,
            _ if atomic.is_text() => Self::String,
            _ => Self::Atomics,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Boolean => "true or false",
            Self::Number => "a number",
            Self::String => "a string",
            Self::Strings => "strings",
            Self::Atomics => "values",
            Self::Nodes => "nodes",
            Self::Any => "a value",
        }
    }

    pub fn may_be(self, wanted: Self) -> bool {
        self == wanted || self == Self::Any || self == Self::Atomics && wanted != Self::Nodes
    }

    /// That of any number of such values in a row.
    pub fn repeated(self) -> Self {
        match self {
            Self::String => Self::Strings,
            Self::Boolean | Self::Number => Self::Atomics,
            _ => self,
        }
    }

    /// That of one item of such a value.
    pub fn item(self) -> Self {
        if self == Self::Strings {
            Self::String
        } else {
            self
        }
    }

    /// That of such a value once its nodes have become their texts.
    pub fn atomized(self) -> Self {
        match self {
            Self::Nodes => Self::Strings,
            Self::Any => Self::Atomics,
            _ => self,
        }
    }

    /// That of a value of either type.
    pub fn or(self, other: Self) -> Self {
        if self == other {
            self
        } else if self.may_be(Self::Nodes) || other.may_be(Self::Nodes) {
            Self::Any
        } else if self.repeated() == other.repeated() {
            self.repeated()
        } else {
            Self::Atomics
        }
    }
}

/// Such as `xs:date?` or `element()*`.
#[derive(Clone, Debug)]
pub(crate) struct SequenceType {
    pub item: ItemType,
    pub occurrence: Occurrence,
}

#[derive(Clone, Debug)]
pub(crate) enum ItemType {
    /// No item has it.
    Nothing,
    Any,
    Node(Test),
    Atomic(AtomicType),
}

impl SequenceType {
    pub fn takes_only_nodes(&self) -> bool {
        matches!(self.item, ItemType::Node(_))
    }
}

/// It leaves out the names in a test.
impl fmt::Display for SequenceType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = Occurrence::SIGNS
            .iter()
            .find(|(_, known)| *known == self.occurrence);
        let sign = sign.map_or("", |(sign, _)| sign);
        let item = match &self.item {
            ItemType::Atomic(ty) => return write!(formatter, "{ty}{sign}"),
            ItemType::Nothing => return write!(formatter, "empty-sequence()"),
            ItemType::Any => "item",
            ItemType::Node(Test::Node) => "node",
            ItemType::Node(Test::Text) => "text",
            ItemType::Node(Test::Comment) => "comment",
            ItemType::Node(Test::Instruction(_)) => "processing-instruction",
            ItemType::Node(Test::Kind(KindTest::Root, _)) => "document-node",
            ItemType::Node(Test::Kind(KindTest::Attribute, _)) => "attribute",
            ItemType::Node(Test::Kind(KindTest::Element, _) | Test::Name { .. }) => "element",
        };
        write!(formatter, "{item}(){sign}")
    }
}
