//! What an expression is evaluated in, and what can come of it.

use std::fmt;

use super::evaluator::Evaluator;
use super::value::{Item, Value};
use crate::base::cause::{Cause, Gap, Unreadable};
use crate::engine::options::CheckOptions;
use crate::engine::options::selection::LEFT_OUT_WHEN_QUICK;
use crate::engine::waivers::{Occasion, Spot, Waiver};
use crate::language::atomic::{Atomic, Mode, ValueError};
use crate::language::compile::Rule;
use crate::language::compile::ir::{Expr, Program};
use crate::language::syntax::Site;
use crate::read::documents::{Documents, Kind};
use crate::read::siard::data::TypeBounds;
use crate::read::xml::Node;

/// Why an expression has no value.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    /// It needs a file that cannot be read.
    Unreadable(Box<Unreadable>),
    /// Something that it needs is lacking or was left out.
    NotChecked(Gap),
    /// It needs a checksum, which is now requested. The rule runs again when all are known.
    Deferred,
    /// The profile asks for something that has no meaning.
    Fault(Box<Fault>),
    /// It went past a limit, and the rule must stop.
    Limit(Gap),
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    cause: Box<str>,
    /// The innermost expression that has no value.
    site: Option<Site>,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 120;
        write!(formatter, "{}", self.cause)?;
        let Some(site) = &self.site else {
            return Ok(());
        };
        let expression = crate::base::text::shortened(&site.quoted(), MOST_CHARACTERS);
        write!(formatter, ", in `{expression}` at {site}")
    }
}

impl From<ValueError> for Halt {
    fn from(error: ValueError) -> Self {
        Self::fault(error)
    }
}

impl Halt {
    #[cold]
    pub(super) fn fault(cause: impl fmt::Display) -> Self {
        let cause = cause.to_string().into();
        Self::Fault(Box::new(Fault { cause, site: None }))
    }

    /// Names the expression in a fault that names none yet.
    #[cold]
    pub(super) fn within(mut self, expression: &Expr) -> Self {
        if let Self::Fault(fault) = &mut self
            && fault.site.is_none()
        {
            fault.site = expression.site.clone();
        }
        self
    }

    pub(super) fn lacking(what: impl Into<Box<str>>) -> Self {
        Self::NotChecked(Gap::Lacking(what.into()))
    }
}

impl From<&Unreadable> for Halt {
    fn from(unreadable: &Unreadable) -> Self {
        Self::Unreadable(Box::new(unreadable.clone()))
    }
}

pub(crate) type Evaluated<'a> = Result<Value<'a>, Halt>;

/// What all evaluation on one package shares.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub documents: &'a Documents<'a>,
    pub options: &'a CheckOptions,
    /// Seconds since 1970.
    pub now: f64,
    /// Whether an unknown checksum is requested rather than computed.
    pub defers_checksums: bool,
}

impl<'a> Environment<'a> {
    /// Whether documents of this kind are to be had, or are left out.
    pub fn reads(self, kind: &Kind) -> bool {
        !(self.options.is_quick && kind.is_table_data() && !self.documents.siard_files.is_empty())
    }

    /// Hands the profile's bounds for SQL's types to the pass over the tables.
    pub fn adopt_type_bounds(self, program: &'a Program) {
        if self.documents.siard_files.is_empty() {
            return;
        }
        let mut evaluator = Evaluator::new(program, self);
        let bounds = TypeBounds::from_params(|name| {
            let param = program.functions.iter().find(|param| param.name == name)?;
            let value = evaluator.evaluate_at(&param.body, self.documents.tree().root());
            Some(value.map_or(f64::NAN, |value| value.number()))
        });
        self.documents
            .scan_options
            .type_bounds
            .get_or_init(|| bounds);
    }

    /// The waiver that accepts a finding of the rule.
    pub fn waiver(self, rule: &Rule, spot: impl FnOnce() -> Option<Spot>) -> Option<&'a Waiver> {
        self.options.waivers.find(
            &rule.id,
            Occasion {
                package: self.documents.package.name(),
                now: self.now,
            },
            spot,
        )
    }

    /// Comes before any claim that the package lacks a file, which may lie where the listing did not get.
    pub fn unless_unlisted(self) -> Result<(), Halt> {
        match self
            .documents
            .package
            .unlisted()
            .map(|problem| &problem.cause)
        {
            None => Ok(()),
            Some(Cause::Gap(gap)) => Err(Halt::NotChecked(gap.clone())),
            Some(cause) => Err(Halt::lacking(cause.to_string())),
        }
    }

    /// Comes before any hashing, and any reading of table data.
    pub fn unless_quick(self) -> Result<(), Halt> {
        if self.options.is_quick {
            Err(Halt::NotChecked(Gap::LeftOut(LEFT_OUT_WHEN_QUICK)))
        } else {
            Ok(())
        }
    }
}

/// The context item with its position.
#[derive(Clone)]
pub(crate) struct Focus<'a> {
    /// While the item is an atomic value, the last node that was the context.
    pub node: Node<'a>,
    pub atomic: Option<Atomic<'a>>,
    pub position: usize,
    pub size: usize,
}

impl<'a> Focus<'a> {
    pub fn on(node: Node<'a>) -> Self {
        Self {
            node,
            atomic: None,
            position: 1,
            size: 1,
        }
    }

    #[inline(always)]
    pub fn on_item(&self, items: &Value<'a>, index: usize) -> Self {
        let (node, atomic) = match items.nodes() {
            Some(nodes) => (nodes[index], None),
            None => match items.item(index) {
                Some(Item::Node(node)) => (node, None),
                other => (self.node, other.map(Item::atomized)),
            },
        };
        Self {
            node,
            atomic,
            position: index + 1,
            size: items.count(),
        }
    }

    #[inline]
    pub fn item(&self) -> Item<'a> {
        self.atomic
            .clone()
            .map_or(Item::Node(self.node), Item::Atomic)
    }

    /// By default, a filter on strings still sees the document around it.
    pub fn context_node(&self, mode: Mode) -> Result<Node<'a>, ValueError> {
        match &self.atomic {
            Some(atomic) if mode == Mode::Exact => Err(ValueError::unexpected(
                "a node as the context",
                atomic.described(),
            )),
            _ => Ok(self.node),
        }
    }
}
