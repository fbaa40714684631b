//! The syntax tree of an expression.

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
    Number(f64),
    Variable(String),
    Context,
    Root,
    Call {
        name: Word,
        arguments: Vec<Expression>,
    },
    /// Brackets around anything but one expression.
    Sequence(Vec<Expression>),
    Negate(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    /// The condition and its two branches.
    If(Box<[Expression; 3]>),
    Quantified {
        is_every: bool,
        name: Word,
        items: Box<Expression>,
        condition: Box<Expression>,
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

#[derive(Debug, Serialize, Deserialize)]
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
    Compare(Comparison),
    Is,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl Operator {
    /// Each operator's spelling and how tightly it binds.
    pub const TABLE: [(&str, Self, u8); 17] = [
        ("or", Self::Or, 1),
        ("and", Self::And, 2),
        ("=", Self::Compare(Comparison::Equal), 3),
        ("!=", Self::Compare(Comparison::NotEqual), 3),
        ("is", Self::Is, 3),
        ("<", Self::Compare(Comparison::Less), 4),
        ("<=", Self::Compare(Comparison::LessOrEqual), 4),
        (">", Self::Compare(Comparison::Greater), 4),
        (">=", Self::Compare(Comparison::GreaterOrEqual), 4),
        ("+", Self::Arithmetic(Arithmetic::Add), 5),
        ("-", Self::Arithmetic(Arithmetic::Subtract), 5),
        ("*", Self::Arithmetic(Arithmetic::Multiply), 6),
        ("div", Self::Arithmetic(Arithmetic::Divide), 6),
        ("mod", Self::Arithmetic(Arithmetic::Modulo), 6),
        ("|", Self::Union, 8),
        ("intersect", Self::Intersect, 9),
        ("except", Self::Except, 9),
    ];

    /// How tightly a leading minus binds.
    pub const NEGATION: u8 = 7;
}
