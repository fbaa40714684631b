//! The built-in functions and variables. docs/functions.md describes them.

mod files;
mod nodes;
mod numbers;
mod sequences;
mod strings;
mod tables;
mod types;
mod xsd;

use super::context::{Evaluated, Focus, Halt};
use super::evaluator::{Evaluator, nodes};
use super::value::{Text, Value};
use crate::language::compile::ir::{Needs, Type};
use crate::read::documents::{Documents, Kind};
use crate::read::package::FileId;
use crate::read::xml::Node;

static TABLES: &[&[Builtin]] = &[
    strings::FUNCTIONS,
    sequences::FUNCTIONS,
    nodes::FUNCTIONS,
    numbers::FUNCTIONS,
    types::FUNCTIONS,
    files::FUNCTIONS,
    tables::FUNCTIONS,
    xsd::FUNCTIONS,
];

type Implementation = for<'a> fn(&mut Call<'_, 'a>) -> Evaluated<'a>;

/// Looks at the arguments that are known when compiling, and names the one at fault.
type Validation = fn(&[Option<String>]) -> Result<(), (usize, String)>;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [Type],
    /// If this is 0 and there are parameters, the first defaults to the context item.
    pub required: usize,
    pub is_variadic: bool,
    pub returns: Type,
    /// What it depends on besides its arguments.
    pub needs: Needs,
    /// The documents that it reads.
    pub reads: &'static [Kind],
    pub validate: Option<Validation>,
    pub(super) call: Implementation,
    /// What it gives for one node, if that is a part of the node's name. The evaluator then need
    /// not call it.
    pub(super) part_of_name: Option<for<'a> fn(Node<'a>) -> &'a str>,
}

impl Builtin {
    const fn new(
        name: &'static str,
        parameters: &'static [Type],
        returns: Type,
        call: Implementation,
    ) -> Self {
        let (required, needs) = (parameters.len(), Needs::NOTHING);
        Self {
            name,
            parameters,
            required,
            is_variadic: false,
            returns,
            needs,
            reads: &[],
            validate: None,
            call,
            part_of_name: None,
        }
    }

    const fn last_optional(self) -> Self {
        Self {
            required: self.required - 1,
            ..self
        }
    }

    const fn needing(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    const fn validated(self, validate: Validation) -> Self {
        Self {
            validate: Some(validate),
            ..self
        }
    }

    fn functions() -> impl Iterator<Item = &'static Self> {
        TABLES.iter().copied().flatten()
    }

    pub fn function(name: &str) -> Option<&'static Self> {
        Self::functions().find(|function| function.name == name)
    }

    pub fn function_names<'n>() -> impl Iterator<Item = &'n str> {
        Self::functions().map(|function| function.name)
    }

    pub fn variable(name: &str) -> Option<&'static Self> {
        files::VARIABLES
            .iter()
            .find(|variable| variable.name == name)
    }

    pub fn variable_names<'n>() -> impl Iterator<Item = &'n str> {
        files::VARIABLES.iter().map(|variable| variable.name)
    }
}

/// One call of a built-in function. The compiler has checked the number of arguments.
pub(super) struct Call<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub focus: &'c Focus<'a>,
    pub arguments: &'c [Value<'a>],
    pub function: &'c Builtin,
}

impl<'c, 'a> Call<'c, 'a> {
    /// Empty for an optional argument that is left out.
    #[inline]
    fn text(&self, index: usize) -> Text<'a> {
        let text = self
            .arguments
            .get(index)
            .map(Value::text)
            .unwrap_or_default();
        self.evaluator.work.count_text(&text);
        text
    }

    fn number(&self, index: usize) -> f64 {
        self.arguments[index].number()
    }

    /// An argument that is gone through, which counts as work.
    fn items(&mut self, index: usize) -> Result<&'c Value<'a>, Halt> {
        self.evaluator.spend(self.arguments[index].count())?;
        Ok(&self.arguments[index])
    }

    fn nodes(&self, index: usize) -> Result<&'c [Node<'a>], Halt> {
        nodes(&self.arguments[index])
    }

    fn node(&self, index: usize) -> Result<Option<Node<'a>>, Halt> {
        Ok(self.nodes(index)?.first().copied())
    }

    fn documents(&self) -> &'a Documents<'a> {
        self.evaluator.environment.documents
    }

    /// The files that the argument's nodes stand for.
    fn files(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = Result<FileId, Halt>> + use<'c, 'a>, Halt> {
        let (documents, name) = (self.documents(), self.function.name);
        Ok(self.nodes(index)?.iter().map(move |node| {
            let fault = || {
                Halt::Fault(
                    format!(
                        "`{name}` needs a `file` of the package, not `{}`",
                        node.xpath()
                    )
                    .into(),
                )
            };
            documents.file(*node).ok_or_else(fault)
        }))
    }

    fn file(&self, index: usize) -> Result<Option<FileId>, Halt> {
        self.files(index)?.next().transpose()
    }
}
