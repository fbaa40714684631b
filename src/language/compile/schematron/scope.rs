//! The variables of a schema, and the types that XPath 1.0 gives to expressions.

use super::element::Element;
use super::expression::Place;
use super::functions::result_in_xpath_1;
use super::output::quoted;
use super::schema::Translator;
use super::{Translated, refusal};
use crate::language::syntax::{Expression, ExpressionKind, Operator, Site};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Nodes,
    Text,
    Number,
    Truth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Schema,
    Phase,
    /// By its position among the active ones.
    Pattern(usize),
    Rule,
}

pub(super) struct Variable {
    pub name: String,
    /// Its name in the translation, where all but a rule's variables share one scope.
    pub written: String,
    pub owner: Owner,
    pub ty: Type,
    /// Its value, if that is a string literal.
    pub literal: Option<String>,
    site: Site,
}

#[derive(Default)]
pub(super) struct Scope {
    /// Those of the rule that is being translated come last.
    pub variables: Vec<Variable>,
    /// The pattern that is being translated.
    pub pattern: usize,
}

impl Scope {
    /// The innermost one. A variable that only one pattern declares is seen by all, as it is in
    /// the implementations in XSLT.
    pub fn find(&self, name: &str) -> Option<&Variable> {
        let named = self.variables.iter().filter(|one| one.name == name);
        let in_reach = [
            Owner::Rule,
            Owner::Pattern(self.pattern),
            Owner::Phase,
            Owner::Schema,
        ];
        let mut owners = in_reach.into_iter();
        let innermost = owners.find_map(|owner| named.clone().find(|one| one.owner == owner));
        innermost.or_else(|| named.clone().next().filter(|_| named.clone().count() == 1))
    }

    pub fn type_of(&self, expression: &Expression) -> Type {
        match &expression.kind {
            ExpressionKind::String(_) => Type::Text,
            ExpressionKind::Number(_)
            | ExpressionKind::Signed { .. }
            | ExpressionKind::Binary(Operator::Arithmetic(_), _) => Type::Number,
            ExpressionKind::Binary(Operator::Or | Operator::And | Operator::Compare(_), _) => {
                Type::Truth
            }
            ExpressionKind::Variable(name) => self.find(name).map_or(Type::Nodes, |one| one.ty),
            ExpressionKind::Call { name, .. } => {
                result_in_xpath_1(&name.text).unwrap_or(Type::Nodes)
            }
            _ => Type::Nodes,
        }
    }

    /// The text that an expression always gives, if that is plain to see.
    pub fn literal_of(&self, expression: &Expression) -> Option<String> {
        match &expression.kind {
            ExpressionKind::String(text) => Some(text.clone()),
            ExpressionKind::Variable(name) => self.find(name)?.literal.clone(),
            ExpressionKind::Call { name, arguments } if name.text == "concat" => {
                let parts = arguments.iter().map(|part| self.literal_of(part));
                let text: String = parts.collect::<Option<_>>()?;
                Some(text).filter(|text| text.len() <= LONGEST_LITERAL)
            }
            _ => None,
        }
    }
}

/// Literals serve as paths, and a chain of `concat`s must not grow one without bound.
const LONGEST_LITERAL: usize = 4096;

impl Translator<'_> {
    /// Brings the variable of a `let` into scope.
    pub fn declare(&mut self, element: &Element, owner: Owner) -> Translated<()> {
        let name = element.required("name")?;
        let clashes = |other: &&Variable| {
            let is_of_pattern = matches!(owner, Owner::Pattern(_));
            other.name == name
                && (other.owner == owner || is_of_pattern && other.owner == Owner::Schema)
        };
        if let Some(other) = self.scope.variables.iter().find(clashes) {
            let message = format!("the variable `{name}` is declared twice");
            let help = format!("the other is at {}", other.site);
            return Err(refusal(&element.site, message, Some(&help)));
        }
        let is_taken = self.scope.variables.iter().any(|other| other.name == name);
        let written = if is_taken && owner != Owner::Rule {
            self.fresh_name(name)
        } else {
            name.to_owned()
        };
        let (ty, literal) = self.outline_of(element)?;
        self.scope.variables.push(Variable {
            name: name.to_owned(),
            written,
            owner,
            ty,
            literal,
            site: element.site.clone(),
        });
        Ok(())
    }

    /// The type of a `let`, and its value if that is a literal.
    fn outline_of(&self, element: &Element) -> Translated<(Type, Option<String>)> {
        if element.attribute("value").is_none() {
            return Ok((Type::Nodes, None));
        }
        let (_, value) = self.parse(element, "value")?;
        Ok((self.scope.type_of(&value), self.scope.literal_of(&value)))
    }

    /// Declares the variables outside of rules. Each may use those that come after it.
    pub fn declare_globals(&mut self, lets: &[(&Element, Owner)]) -> Translated<()> {
        for (element, owner) in lets {
            self.enter(*owner);
            self.declare(element, *owner)?;
        }
        for _ in lets {
            let mut is_settled = true;
            for (index, (element, owner)) in lets.iter().enumerate() {
                self.enter(*owner);
                let (ty, literal) = self.outline_of(element)?;
                let variable = &mut self.scope.variables[index];
                is_settled &= variable.ty == ty && variable.literal == literal;
                variable.ty = ty;
                variable.literal = literal;
            }
            if is_settled {
                break;
            }
        }
        for (index, (element, owner)) in lets.iter().enumerate() {
            self.enter(*owner);
            let value = self.value_of_let(element, Place::Global)?;
            let name = &self.scope.variables[index].written;
            self.declaration(&format!("let ${name} = {value}"), &element.site);
        }
        Ok(())
    }

    fn enter(&mut self, owner: Owner) {
        self.scope.pattern = match owner {
            Owner::Pattern(index) => index,
            _ => usize::MAX,
        };
    }

    pub fn value_of_let(&mut self, element: &Element, place: Place) -> Translated<String> {
        if element.attribute("value").is_some() {
            return Ok(self.expression(element, "value", place)?.text);
        }
        let xml = format!("<let>{}</let>", element.inner_xml());
        Ok(format!("parse-xml({})/*", quoted(&xml)))
    }
}
