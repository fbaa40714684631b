//! Prefixes, tests on nodes, and the expressions that name a type.

use super::{Frame, Lookup, Lowerer};
use crate::base::suggest::Help;
use crate::language::atomic::{Atomic, AtomicType};
use crate::language::compile::ir::{
    Expr, ItemType, Namespace, Op, SequenceType, Test, Type, Unary,
};
use crate::language::compile::problem::Problem;
use crate::language::compile::scope::Sort;
use crate::language::syntax::{self, Definition, NodeTest, Occurrence, Span, TypeOperator};
use crate::read::xml::XML_NAMESPACE;
use crate::read::xml::syntax::is_local_name;

pub(super) const TYPES_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
pub(super) const FUNCTIONS_NAMESPACE: &str = "http://www.w3.org/2005/xpath-functions";

impl<'l> Lowerer<'l, '_> {
    /// The namespace of a prefix at the start of the span. If there is none, that is reported.
    pub(super) fn namespace(
        &mut self,
        prefix: &'l str,
        frame: &Frame<'l>,
        span: Span,
    ) -> Option<&'l str> {
        let span = Span {
            start: span.start,
            end: span.start + prefix.len(),
        };
        match (self.find(Sort::Prefix, prefix, frame, span), prefix) {
            (Lookup::Found(_, binding), _) => match &binding.declaration.definition {
                Definition::Namespace(uri) => Some(uri),
                _ => None,
            },
            (Lookup::Undeclared, "xml") => Some(XML_NAMESPACE),
            (Lookup::Undeclared, "xs") => Some(TYPES_NAMESPACE),
            (Lookup::Undeclared, "fn") => Some(FUNCTIONS_NAMESPACE),
            (Lookup::Undeclared, _) => {
                let known = self.scopes.names(frame.layer, Sort::Prefix).chain(["xs"]);
                let help = Help::near_miss(prefix, known).or_else(|| {
                    Some(format!("declare it with `namespace {prefix} = \"…\"`").into())
                });
                let problem = Problem::Unknown {
                    sort: "prefix",
                    name: prefix.to_owned(),
                    help,
                };
                self.report(problem, frame, span);
                None
            }
            (Lookup::Reported, _) => None,
        }
    }

    pub(super) fn test(&mut self, test: &'l NodeTest, frame: &Frame<'l>, span: Span) -> Test {
        match test {
            NodeTest::Name { prefix, local } => Test::Name {
                namespace: match prefix.as_deref() {
                    None if local != "*" => Namespace::Unprefixed,
                    None | Some("*") => Namespace::Any,
                    Some(prefix) => self
                        .namespace(prefix, frame, span)
                        .map_or(Namespace::Any, |uri| Namespace::Uri(uri.into())),
                },
                local: (local != "*").then(|| local.as_str().into()),
            },
            NodeTest::Node => Test::Node,
            NodeTest::Text => Test::Text,
            NodeTest::Comment => Test::Comment,
            NodeTest::Instruction(target) => Test::Instruction(target.as_deref().map(Into::into)),
            NodeTest::Kind(kind, inner) => {
                let inner = inner.as_ref().map(|inner| self.test(inner, frame, span));
                Test::Kind(*kind, inner.map(Box::new))
            }
        }
    }

    pub(super) fn typed(
        &mut self,
        operator: TypeOperator,
        operand: Expr,
        written: &'l syntax::SequenceType,
        frame: &Frame<'l>,
    ) -> Option<Expr> {
        let item = match &written.item {
            syntax::ItemType::Nothing => ItemType::Nothing,
            syntax::ItemType::Any => ItemType::Any,
            syntax::ItemType::Node(test) => ItemType::Node(self.test(test, frame, written.span)),
            syntax::ItemType::Atomic(name) => {
                ItemType::Atomic(self.atomic_type(name, frame, written.span)?)
            }
        };
        let occurrence = match item {
            ItemType::Nothing => Occurrence::Optional,
            _ => written.occurrence,
        };
        if let (TypeOperator::Cast | TypeOperator::Castable, ItemType::Atomic(to)) =
            (operator, &item)
        {
            let allows_empty = occurrence == Occurrence::Optional;
            return self.cast(operator, operand, *to, allows_empty, frame, written.span);
        }
        let wanted = Box::new(SequenceType { item, occurrence });
        Some(match operator {
            TypeOperator::Treat => unary(operand.ty, Unary::Treat(wanted), operand),
            _ => unary(Type::Boolean, Unary::Instance(wanted), operand),
        })
    }

    pub(super) fn atomic_type(
        &mut self,
        name: &'l str,
        frame: &Frame<'l>,
        span: Span,
    ) -> Option<AtomicType> {
        let (is_of_xsd, local) = match name.split_once(':') {
            Some((prefix, local)) => (
                self.namespace(prefix, frame, span)? == TYPES_NAMESPACE,
                local,
            ),
            None => (false, name),
        };
        let found = AtomicType::named(local).filter(|_| is_of_xsd);
        if found.is_none() {
            let known: Vec<String> = AtomicType::names()
                .map(|name| format!("xs:{name}"))
                .collect();
            let help = match AtomicType::named(local) {
                Some(meant) => Some(Help::proposing(name, &meant.to_string())),
                None => Help::near_miss(name, known.iter().map(String::as_str)),
            };
            let problem = Problem::Unknown {
                sort: "type",
                name: name.to_owned(),
                help,
            };
            self.report(problem, frame, span);
        }
        found
    }

    /// `operator` is `Cast` or `Castable`.
    pub(super) fn cast(
        &mut self,
        operator: TypeOperator,
        operand: Expr,
        to: AtomicType,
        allows_empty: bool,
        frame: &Frame<'l>,
        span: Span,
    ) -> Option<Expr> {
        if to.is_abstract() {
            let message = format!("nothing can be cast to the abstract type `{to}`");
            self.report(Problem::BadArgument { message }, frame, span);
            return None;
        }
        let literal = match &operand.op {
            Op::String(text) => Some(text),
            _ => None,
        };
        // Only here are the profile's prefixes known.
        let name = literal
            .filter(|_| to == AtomicType::QName)
            .map(|text| self.qname(text, frame));
        if operator == TypeOperator::Castable {
            return Some(match name {
                Some(name) => Expr::constant(Op::Boolean(name.is_some()), Type::Boolean),
                None => unary(Type::Boolean, Unary::Castable(to, allows_empty), operand),
            });
        }
        let message = match name {
            Some(Some(name)) => return Some(Expr::constant(Op::Constant(name), Type::Atomics)),
            Some(None) => Some("this is not a name with a declared prefix or none".to_owned()),
            None => literal
                .and_then(|text| Atomic::string(&**text).cast(to, frame.mode).err())
                .map(|error| error.to_string()),
        };
        if let Some(message) = message {
            let span = operand.site.map_or(span, |site| site.span);
            self.report(Problem::BadArgument { message }, frame, span);
            return None;
        }
        Some(unary(Type::of(to), Unary::Cast(to, allows_empty), operand))
    }

    fn qname(&mut self, text: &str, frame: &Frame<'l>) -> Option<Atomic<'static>> {
        let text = text.trim();
        let Some((prefix, local)) = text.split_once(':') else {
            return is_local_name(text).then(|| Atomic::qname("", "", text));
        };
        let mut known = self
            .scopes
            .names(frame.layer, Sort::Prefix)
            .chain(["xml", "xs", "fn"]);
        let prefix = known.find(|known| *known == prefix)?;
        let namespace = self.namespace(prefix, frame, Span::default())?;
        is_local_name(local).then(|| Atomic::qname(namespace, prefix, local))
    }
}

pub(super) fn unary(ty: Type, operation: Unary, operand: Expr) -> Expr {
    let needs = operand.needs;
    Expr::new(Op::Unary(operation, Box::new(operand)), ty, needs)
}
