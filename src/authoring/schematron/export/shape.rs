//! What a term is known to give. Conversions are chosen by it, so it is finer than the compiler's
//! types.

use crate::language::atomic::AtomicType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub item: Item,
    pub count: Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    /// That of `()`.
    Nothing,
    Node,
    /// Also untyped text.
    String,
    NodeOrString,
    Boolean,
    /// Also a whole double that is written as an integer.
    Integer,
    Double,
    /// Of any numeric type.
    Number,
    /// A date, a duration or the like, which XPath 1.0 has no conversions for.
    Typed(AtomicType),
    Unknown,
}

impl Item {
    pub fn of(ty: AtomicType) -> Self {
        match ty {
            AtomicType::Boolean => Self::Boolean,
            AtomicType::Double => Self::Double,
            _ if ty.is(AtomicType::Integer) => Self::Integer,
            _ if ty.is(AtomicType::Numeric) => Self::Number,
            _ if ty.is_text() => Self::String,
            _ => Self::Typed(ty),
        }
    }

    pub fn is_node(self) -> bool {
        matches!(self, Self::Nothing | Self::Node)
    }

    /// Whether only the document can tell if it is a node.
    pub fn is_mixed(self) -> bool {
        matches!(self, Self::NodeOrString | Self::Unknown)
    }

    pub fn is_text(self) -> bool {
        self.is_node() || matches!(self, Self::String | Self::NodeOrString)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Double | Self::Number)
    }

    /// That of an item of either kind.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, item) | (item, Self::Nothing) => item,
            _ if self == other => self,
            _ if self.is_text() && other.is_text() => Self::NodeOrString,
            _ if self.is_number() && other.is_number() => Self::Number,
            _ => Self::Unknown,
        }
    }

    pub fn atomized(self) -> Self {
        if self.is_text() { Self::String } else { self }
    }

    pub fn times(self, count: Count) -> Shape {
        Shape { item: self, count }
    }

    pub fn one(self) -> Shape {
        self.times(Count::One)
    }

    pub fn optional(self) -> Shape {
        self.times(Count::Optional)
    }

    pub fn many(self) -> Shape {
        self.times(Count::Many)
    }
}

impl Shape {
    /// That of either of two values.
    pub fn or(self, other: Self) -> Self {
        self.item.or(other.item).times(self.count.max(other.count))
    }

    /// That of this value for each of the items.
    pub fn for_each(self, items: Self) -> Self {
        self.item.times(self.count.max(items.count))
    }
}
