//! The syntax tree of a profile.

mod expression;

use std::fmt;

use serde::{Deserialize, Serialize};

pub(crate) use self::expression::*;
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
    Profile {
        name: Word,
        title: String,
    },
    Version(String),
    /// The link of the layer's rules that have none.
    Link(String),
    /// An `in` outside a rule. The parser has given it to the rules of its file that need it.
    DefaultKinds(Vec<Word>),
    Extends(Vec<Parent>),
    Include(Word),
    Schematron(TakenSchema),
    /// The line `xpath 2.0`.
    ExactXPath,
    Detect {
        /// With `also`: the profile is added to the one that is chosen.
        is_addition: bool,
        kind: Word,
        condition: Expression,
        because: Option<String>,
    },
    Declare(Declaration),
    OverrideDeclaration(Declaration),
    Rule(Rule),
    Replace(Rule),
    Override(Override),
    Cause(CauseItem),
    Disable {
        id: Word,
        because: Option<String>,
    },
}

impl ItemKind {
    /// The name of what it declares or changes.
    pub fn name(&self) -> Option<&Word> {
        match self {
            Self::Profile { name, .. } | Self::Disable { id: name, .. } => Some(name),
            Self::Declare(declared) | Self::OverrideDeclaration(declared) => Some(&declared.name),
            Self::Rule(rule) | Self::Replace(rule) => Some(&rule.id),
            Self::Override(change) => Some(&change.id),
            Self::Cause(cause) => cause.rules.first(),
            _ => None,
        }
    }
}

/// A Schematron schema that a profile inherits, for documents of some kinds.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct TakenSchema {
    pub file: Word,
    pub kinds: Vec<Word>,
    pub phase: Option<String>,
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
    /// Whether only its own layer can name it.
    pub is_private: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Definition {
    Namespace(String),
    Document {
        globs: Vec<Word>,
        namespace: Option<String>,
        /// How many files must match.
        count: Option<Cardinality>,
    },
    Vocabulary {
        values: Vec<String>,
        /// The file of a code list. The loader reads its lines into `values`.
        file: Option<Word>,
        appends: bool,
    },
    Param(Expression),
    Let(Expression),
    Function {
        parameters: Vec<Word>,
        body: Expression,
    },
    Template {
        parameters: Vec<Word>,
        body: Vec<Statement>,
        /// For the rules that apply it and have none.
        help: Option<String>,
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
            Self::Template { .. } => "template",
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

impl Rule {
    /// Puts the statements before its first `in` under its file's. A `manual` at the very start
    /// needs no document, so it stays.
    pub fn take_default(&mut self, kinds: &[Word]) {
        let is_manual = |statement: &Statement| matches!(statement.kind, StatementKind::Manual(_));
        if let Some(first) = self.preamble.iter().position(|one| !is_manual(one)) {
            let section = Section {
                kinds: kinds.to_vec(),
                is_default: true,
                statements: self.preamble.split_off(first),
            };
            self.sections.insert(0, section);
        }
    }

    /// The kinds that it takes from its file's `in`, if it takes them.
    pub fn default_kinds(&self) -> Option<&[Word]> {
        let first = self.sections.first()?;
        first.is_default.then_some(&first.kinds)
    }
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
    pub checks: Vec<CheckChange>,
}

/// What an override changes in the checks of one name.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct CheckChange {
    pub name: Word,
    pub level: Option<Level>,
    pub message: Option<Vec<MessagePart>>,
    pub is_off: bool,
    pub because: Option<String>,
}

/// What follows from the findings of some rules.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct CauseItem {
    pub rules: Vec<Word>,
    pub explains: Vec<Explains>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Explains {
    /// None stand for all.
    pub rules: Vec<Word>,
    pub place: Option<Expression>,
    /// Whether it also reaches what lies below the place.
    pub is_within: bool,
}

/// An `in` and the statements that follow it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Section {
    pub kinds: Vec<Word>,
    /// Whether the `in` is the file's, and so stands outside the rule.
    pub is_default: bool,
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
    Apply(Apply),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Apply {
    /// A further name for each check of the template.
    pub name: Option<Word>,
    pub template: Word,
    pub arguments: Vec<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum CheckKind {
    Assert,
    Require,
    Report,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Check {
    pub name: Option<Word>,
    pub kind: CheckKind,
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

impl Cardinality {
    pub fn allows(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }

    /// To stand before a name, as in "at least one".
    pub fn in_words(self) -> String {
        match (self.min, self.max) {
            (_, Some(0)) => "no".to_owned(),
            (0, Some(max)) => format!("at most {}", amount(max)),
            (min, None) => format!("at least {}", amount(min)),
            (min, Some(max)) if min == max => amount(min),
            (min, Some(max)) => format!("{min} to {max} of"),
        }
    }
}

/// A count in a message.
pub(crate) fn amount(count: usize) -> String {
    match count {
        0 => "none".to_owned(),
        1 => "one".to_owned(),
        _ => count.to_string(),
    }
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
