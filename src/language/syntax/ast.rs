//! The syntax tree of a profile.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::level::Level;
use super::span::Span;

/// A name or a string, with its place.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum ItemKind {
    Profile { name: Word, title: String },
    Extends(Vec<Parent>),
    Include(Word),
    Detect { kind: Word, condition: Expression },
    Declare(Declaration),
    OverrideDeclaration(Declaration),
    Rule(Rule),
    Replace(Rule),
    Override(Override),
    Disable { id: Word, because: Option<String> },
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Parent {
    BuiltIn(Word),
    File(Word),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Declaration {
    pub name: Word,
    pub definition: Definition,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Definition {
    Namespace(String),
    Document {
        globs: Vec<Word>,
        namespace: Option<String>,
    },
    Vocabulary {
        values: Vec<String>,
        appends: bool,
    },
    Param(Expression),
    Let(Expression),
    Function {
        parameters: Vec<Word>,
        body: Expression,
    },
}

impl Definition {
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Namespace(_) => "namespace",
            Self::Document { .. } => "document",
            Self::Vocabulary { .. } => "vocabulary",
            Self::Param(_) => "param",
            Self::Let(_) => "let",
            Self::Function { .. } => "define",
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Rule {
    pub id: Word,
    pub level: Level,
    pub title: String,
    pub prose: Prose,
    pub refines: Vec<Word>,
    pub covers: Vec<Word>,
    /// The statements before the first `in`.
    pub preamble: Vec<Statement>,
    pub sections: Vec<Section>,
    pub examples: Vec<Example>,
}

/// What a rule or an override says to its readers.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Prose {
    pub help: Option<String>,
    pub link: Option<String>,
    pub notes: Vec<String>,
    pub because: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Override {
    pub id: Word,
    pub level: Option<Level>,
    pub title: Option<String>,
    /// The parent whose version settles a conflict.
    pub from: Option<Word>,
    pub prose: Prose,
}

/// An `in` and the statements that follow it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Section {
    pub kinds: Vec<Word>,
    pub statements: Vec<Statement>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Example {
    pub fails: bool,
    pub kind: Option<Word>,
    pub xml: Word,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum StatementKind {
    For {
        name: Option<Word>,
        items: Expression,
        body: Vec<Statement>,
    },
    When {
        condition: Expression,
        body: Option<Vec<Statement>>,
    },
    Let {
        name: Word,
        value: Expression,
    },
    Manual(String),
    Check(Box<Check>),
}

/// An `assert` or a `require`.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Check {
    pub is_required: bool,
    pub level: Option<Level>,
    pub test: Expression,
    pub cardinality: Option<Cardinality>,
    pub at: Option<Expression>,
    pub message: Option<Vec<MessagePart>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cardinality {
    pub min: usize,
    pub max: Option<usize>,
}

/// As a profile writes it.
impl fmt::Display for Cardinality {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.max {
            Some(max) => write!(formatter, "{}..{max}", self.min),
            None => write!(formatter, "{}..n", self.min),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum MessagePart {
    Text(String),
    Value(Expression),
}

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
