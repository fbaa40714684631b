//! The signatures of the built-in functions and variables.

mod left_out;
#[cfg(test)]
mod manual;
mod table;

pub(super) use self::left_out::way_around;
pub(crate) use self::table::BuiltinId;
use self::table::TABLE;
use super::ir::{Needs, SequenceType, Type};
use crate::read::documents::Kind;
use crate::read::xml::Node;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub id: BuiltinId,
    pub name: &'static str,
    /// One sentence in Markdown, without its full stop.
    pub summary: &'static str,
    /// The heading that it stands under in docs/functions.md.
    #[cfg(test)]
    topic: &'static str,
    pub parameters: &'static [Parameter],
    /// If this is 0 and there are parameters, the first defaults to the context item.
    pub required: usize,
    /// Whether its last parameter may be repeated.
    pub is_variadic: bool,
    pub is_variable: bool,
    pub returns: Type,
    /// Whether it can give no item, although its type is that of one.
    pub may_be_empty: bool,
    /// Whether its items are among those of its first argument, or the values of these.
    pub passes_items_on: bool,
    /// What it depends on besides its arguments.
    pub needs: Needs,
    /// Whether it needs the document being checked only as the base of an href that is no node.
    pub takes_href: bool,
    /// The documents that it reads.
    pub reads: &'static [Kind],
    /// If its second argument is a regular expression, the index of the flags.
    pub flags: Option<usize>,
    /// Whether it is the same for all rows of a table that has the argument in each row or in none.
    pub tests_presence: bool,
    /// What it gives for one node, if that is a part of the node's name.
    pub part_of_name: Option<NamePart>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub ty: &'static SequenceType,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NamePart {
    Qualified,
    Local,
    Namespace,
}

impl NamePart {
    #[inline]
    pub fn of(self, node: Node<'_>) -> &str {
        match self {
            Self::Qualified => node.name().qualified(),
            Self::Local => node.local_name(),
            Self::Namespace => &node.name().namespace,
        }
    }
}

impl Builtin {
    pub fn functions() -> impl Iterator<Item = &'static Self> {
        TABLE.iter().filter(|builtin| !builtin.is_variable)
    }

    pub fn variables() -> impl Iterator<Item = &'static Self> {
        TABLE.iter().filter(|builtin| builtin.is_variable)
    }

    pub fn function_named(name: &str) -> Option<&'static Self> {
        Self::functions().find(|function| function.name == name)
    }

    pub fn variable_named(name: &str) -> Option<&'static Self> {
        Self::variables().find(|variable| variable.name == name)
    }

    pub fn of(id: BuiltinId) -> &'static Self {
        &TABLE[id as usize]
    }

    /// The parameter that takes the argument at this index.
    pub fn parameter(&self, index: usize) -> &'static Parameter {
        &self.parameters[index.min(self.parameters.len() - 1)]
    }

    /// The type of a call, given that of its first argument.
    pub fn result(&self, first: Option<Type>) -> Type {
        match first.filter(|_| self.passes_items_on) {
            Some(given) if self.returns == Type::Atomics => given.atomized().repeated(),
            Some(given) => given.repeated(),
            None => self.returns,
        }
    }

    /// Such as `substring(text, start, length?)`.
    pub fn signature(&self) -> String {
        if self.is_variable {
            return format!("${}", self.name);
        }
        let written = self
            .parameters
            .iter()
            .enumerate()
            .map(|(index, parameter)| {
                let mark = if index < self.required { "" } else { "?" };
                format!("{}{mark}", parameter.name)
            });
        let more = self.is_variadic.then(|| "…".to_owned());
        let list: Vec<String> = written.chain(more).collect();
        format!("{}({})", self.name, list.join(", "))
    }

    // The table sets properties with these.

    const fn variadic(self) -> Self {
        Self {
            is_variadic: true,
            ..self
        }
    }

    const fn variable(self) -> Self {
        Self {
            is_variable: true,
            ..self
        }
    }

    const fn or_nothing(self) -> Self {
        Self {
            may_be_empty: true,
            ..self
        }
    }

    const fn passing_items_on(self) -> Self {
        Self {
            passes_items_on: true,
            ..self
        }
    }

    const fn needing(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    const fn taking_href(self) -> Self {
        Self {
            takes_href: true,
            needs: Needs::DOCUMENT,
            ..self
        }
    }

    const fn reading(self, reads: &'static [Kind]) -> Self {
        Self { reads, ..self }
    }

    const fn with_pattern(self, flags: usize) -> Self {
        Self {
            flags: Some(flags),
            ..self
        }
    }

    const fn testing_presence(self) -> Self {
        Self {
            tests_presence: true,
            ..self
        }
    }

    const fn naming(self, part: NamePart) -> Self {
        Self {
            part_of_name: Some(part),
            ..self
        }
    }
}
