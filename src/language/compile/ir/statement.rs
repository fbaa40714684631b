//! Compiled statements.

use super::{Expr, Op, Type};
use crate::language::syntax::{Cardinality, Severity, Site};
use crate::read::documents::Kind;

/// The statements that run on each document of some kinds.
#[derive(Debug)]
pub(crate) struct Section {
    pub kinds: Vec<Kind>,
    pub statements: Vec<Statement>,
    /// Those of the kinds that must have a certain number of files.
    pub counts: Vec<(Kind, Cardinality)>,
}

/// One `explains` of a `cause`. Rules are indexes into `Profile::rules`.
#[derive(Debug)]
pub(crate) struct Consequence {
    pub causes: Vec<usize>,
    /// Absent for every rule.
    pub effects: Option<Vec<usize>>,
    /// From the node of the cause, the nodes of what it explains.
    pub place: Expr,
    /// Whether it also explains what lies below those nodes.
    pub is_within: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    For {
        is_named: bool,
        items: Expr,
        body: Vec<Statement>,
    },
    When {
        condition: Expr,
        body: Option<Vec<Statement>>,
    },
    Let(Expr),
    Manual(String),
    Check(Box<Check>),
}

impl Statement {
    /// Statements with a scope of their own, which always run.
    pub fn block(statements: Vec<Self>) -> Self {
        Self::When {
            condition: Expr::constant(Op::Boolean(true), Type::Boolean),
            body: Some(statements),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Check {
    /// Its place among the rule's checks.
    pub number: usize,
    pub is_required: bool,
    pub severity: Severity,
    pub test: Expr,
    pub test_site: Site,
    pub cardinality: Option<Cardinality>,
    /// The finding goes on the first node that one of these selects.
    pub places: Vec<Expr>,
    pub message: Option<Vec<MessagePart>>,
}

#[derive(Clone, Debug)]
pub(crate) enum MessagePart {
    Text(String),
    Value(Expr),
}
