//! The syntax tree of an expression.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Span, Word};

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum ExpressionKind {
    String(String),
    /// As written, since its type depends on the profile's mode.
    Number(String),
    Variable(String),
    Context,
    Root,
    Call {
        name: Word,
        arguments: Vec<Expression>,
    },
    /// Brackets around anything but one expression.
    Sequence(Vec<Expression>),
    Signed {
        is_negative: bool,
        operand: Box<Expression>,
    },
    Typed {
        operator: TypeOperator,
        operand: Box<Expression>,
        ty: Box<SequenceType>,
    },
    Binary(Operator, Box<[Expression; 2]>),
    /// The condition and its two branches.
    If(Box<[Expression; 3]>),
    /// Each variable is in scope in the values of those after it, and in the body.
    Bound {
        binder: Binder,
        variables: Vec<(Word, Expression)>,
        body: Box<Expression>,
    },
    Filter {
        items: Box<Expression>,
        predicates: Vec<Expression>,
    },
    /// Without a start, the steps begin at the context node.
    Path {
        start: Option<Box<Expression>>,
        steps: Vec<Step>,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Step {
    Axis {
        axis: Axis,
        test: NodeTest,
        predicates: Vec<Expression>,
        span: Span,
    },
    /// An expression that is evaluated for each item so far.
    Map(Expression),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum NodeTest {
    /// Either part may be `*`.
    Name {
        prefix: Option<String>,
        local: String,
    },
    Node,
    Text,
    Comment,
    Instruction(Option<String>),
    /// Such as `element(name)`. For the root, the inner test is on its element.
    Kind(KindTest, Option<Box<NodeTest>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum KindTest {
    Root,
    Element,
    Attribute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Binder {
    Some,
    Every,
    For,
    Let,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum TypeOperator {
    Cast,
    Castable,
    Instance,
    Treat,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SequenceType {
    pub item: ItemType,
    pub occurrence: Occurrence,
    pub span: Span,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum ItemType {
    /// `empty-sequence()`.
    Nothing,
    /// `item()`.
    Any,
    Node(NodeTest),
    /// A name such as `xs:date`.
    Atomic(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Occurrence {
    One,
    Optional,
    AnyNumber,
    AtLeastOne,
}

impl Occurrence {
    pub const SIGNS: [(&str, Self); 4] = [
        ("", Self::One),
        ("?", Self::Optional),
        ("*", Self::AnyNumber),
        ("+", Self::AtLeastOne),
    ];

    pub fn allows(self, count: usize) -> bool {
        match self {
            Self::One => count == 1,
            Self::Optional => count <= 1,
            Self::AnyNumber => true,
            Self::AtLeastOne => count >= 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

impl Axis {
    pub const NAMES: [(&str, Self); 12] = [
        ("ancestor", Self::Ancestor),
        ("ancestor-or-self", Self::AncestorOrSelf),
        ("attribute", Self::Attribute),
        ("child", Self::Child),
        ("descendant", Self::Descendant),
        ("descendant-or-self", Self::DescendantOrSelf),
        ("following", Self::Following),
        ("following-sibling", Self::FollowingSibling),
        ("parent", Self::Parent),
        ("preceding", Self::Preceding),
        ("preceding-sibling", Self::PrecedingSibling),
        ("self", Self::Itself),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Operator {
    Or,
    And,
    /// Holds if it does for any pair of items.
    Compare(Comparison),
    /// `eq` and its like, which take one item on each side.
    CompareValues(Comparison),
    Is,
    Precedes,
    Follows,
    Concatenate,
    Range,
    /// `!`, which evaluates its right side for each item on its left.
    Each,
    Arithmetic(Arithmetic),
    Union,
    Intersect,
    Except,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// Whether it holds between two values in this order. NaN has none.
    #[inline]
    pub fn allows(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::NotEqual => order.is_none_or(Ordering::is_ne),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
}

impl Operator {
    /// Each operator's spelling and how tightly it binds.
    pub const TABLE: [(&str, Self, u8); 30] = [
        ("or", Self::Or, 1),
        ("and", Self::And, 2),
        ("=", Self::Compare(Comparison::Equal), 3),
        ("!=", Self::Compare(Comparison::NotEqual), 3),
        ("eq", Self::CompareValues(Comparison::Equal), 3),
        ("ne", Self::CompareValues(Comparison::NotEqual), 3),
        ("is", Self::Is, 3),
        ("<", Self::Compare(Comparison::Less), 4),
        ("<=", Self::Compare(Comparison::LessOrEqual), 4),
        (">", Self::Compare(Comparison::Greater), 4),
        (">=", Self::Compare(Comparison::GreaterOrEqual), 4),
        ("lt", Self::CompareValues(Comparison::Less), 4),
        ("le", Self::CompareValues(Comparison::LessOrEqual), 4),
        ("gt", Self::CompareValues(Comparison::Greater), 4),
        ("ge", Self::CompareValues(Comparison::GreaterOrEqual), 4),
        ("<<", Self::Precedes, 4),
        (">>", Self::Follows, 4),
        ("||", Self::Concatenate, 5),
        ("to", Self::Range, 6),
        ("+", Self::Arithmetic(Arithmetic::Add), 7),
        ("-", Self::Arithmetic(Arithmetic::Subtract), 7),
        ("*", Self::Arithmetic(Arithmetic::Multiply), 8),
        ("div", Self::Arithmetic(Arithmetic::Divide), 8),
        ("idiv", Self::Arithmetic(Arithmetic::IntegerDivide), 8),
        ("mod", Self::Arithmetic(Arithmetic::Modulo), 8),
        ("|", Self::Union, 11),
        ("union", Self::Union, 11),
        ("intersect", Self::Intersect, 12),
        ("except", Self::Except, 12),
        ("!", Self::Each, 13),
    ];

    /// How tightly `cast as` and its like bind.
    pub const TYPE_SUFFIX: u8 = 9;
    /// How tightly a leading sign binds.
    pub const SIGN: u8 = 10;

    pub fn spelling(self) -> &'static str {
        let entry = Self::TABLE.iter().find(|entry| entry.1 == self);
        entry.map_or("", |entry| entry.0)
    }

    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Compare(_) | Self::CompareValues(_) | Self::Is | Self::Precedes | Self::Follows
        )
    }
}
