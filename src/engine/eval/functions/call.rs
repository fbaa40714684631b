//! The arguments of one call of a built-in function.

use crate::engine::eval::context::{Focus, Halt};
use crate::engine::eval::evaluator::Evaluator;
use crate::engine::eval::operators::{has_type, integer};
use crate::engine::eval::value::{Text, Value};
use crate::language::atomic::{Atomic, AtomicType, Mode, ValueError};
use crate::language::compile::Builtin;
use crate::language::compile::ir::{ItemType, SequenceType};
use crate::read::documents::Documents;
use crate::read::package::FileId;
use crate::read::xml::Node;

/// The compiler has checked the number of arguments. By default each is converted as it is read.
pub(in crate::engine::eval) struct Call<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub focus: &'c Focus<'a>,
    pub arguments: &'c [Value<'a>],
    pub function: &'c Builtin,
    pub mode: Mode,
}

impl<'c, 'a> Call<'c, 'a> {
    /// Under `xpath 2.0`, an argument must fit its parameter.
    #[inline(never)]
    pub(super) fn check_arguments(&self) -> Result<(), Halt> {
        for (index, argument) in self.arguments.iter().enumerate() {
            let parameter = self.function.parameter(index);
            if !self.fits(argument, parameter.ty)? {
                let expected = format_args!("{} as `{}`", parameter.ty, parameter.name);
                return Err(ValueError::unexpected(expected, argument.described()).into());
            }
        }
        Ok(())
    }

    fn fits(&self, argument: &Value<'a>, wanted: &SequenceType) -> Result<bool, Halt> {
        let has_fitting_items = match &wanted.item {
            ItemType::Any | ItemType::Atomic(AtomicType::AnyAtomic) => true,
            ItemType::Atomic(AtomicType::String) => argument.is_text(),
            ItemType::Atomic(ty) => {
                self.evaluator.spend(argument.count())?;
                argument
                    .atomics()
                    .all(|atomic| atomic.promoted(*ty, self.mode).is_ok())
            }
            node => argument.items().all(|item| has_type(&item, node)),
        };
        Ok(has_fitting_items && wanted.occurrence.allows(argument.count()))
    }

    pub(super) fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    /// Whether the argument is left out or has no item.
    pub(super) fn lacks(&self, index: usize) -> bool {
        self.arguments
            .get(index)
            .is_none_or(|argument| argument.count() == 0)
    }

    /// Empty for an argument that it lacks.
    #[inline]
    pub(super) fn text(&self, index: usize) -> Text<'a> {
        let text = self
            .arguments
            .get(index)
            .map(|argument| argument.text(self.mode));
        let text = text.unwrap_or_default();
        self.evaluator.work.count_text(&text);
        text
    }

    pub(super) fn number(&self, index: usize) -> f64 {
        self.arguments[index].number()
    }

    pub(super) fn integer(&self, index: usize) -> Result<i128, ValueError> {
        let argument = &self.arguments[index];
        integer(argument, self.mode)?
            .ok_or_else(|| ValueError::unexpected(AtomicType::Integer, argument.described()))
    }

    /// The argument's first item, with the type of its parameter.
    pub(super) fn atomic(&self, index: usize) -> Result<Option<Atomic<'a>>, ValueError> {
        let first = self.arguments[index].only_atomic(self.mode)?;
        match &self.function.parameter(index).ty.item {
            ItemType::Atomic(ty) => first
                .map(|first| first.promoted(*ty, self.mode))
                .transpose(),
            _ => Ok(first),
        }
    }

    pub(super) fn truth(&self, index: usize) -> Result<bool, ValueError> {
        self.arguments[index].truth(self.mode)
    }

    /// An argument that is gone through, which counts as work.
    pub(super) fn items(&self, index: usize) -> Result<&'c Value<'a>, Halt> {
        self.evaluator.spend(self.arguments[index].count())?;
        Ok(&self.arguments[index])
    }

    pub(super) fn nodes(&self, index: usize) -> Result<&'c [Node<'a>], Halt> {
        Ok(self.arguments[index].expect_nodes()?)
    }

    pub(super) fn node(&self, index: usize) -> Result<Option<Node<'a>>, Halt> {
        Ok(self.nodes(index)?.first().copied())
    }

    /// Text can double with each call, so its size counts as work before it is built.
    pub(super) fn pay_for(&self, bytes: usize) -> Result<(), Halt> {
        const BYTES_PER_STEP: usize = 4;
        self.evaluator.spend(bytes / BYTES_PER_STEP)
    }

    pub(super) fn documents(&self) -> &'a Documents<'a> {
        self.evaluator.environment.documents
    }

    /// The files that the argument's nodes stand for.
    pub(super) fn files(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = Result<FileId, Halt>> + use<'c, 'a>, Halt> {
        let documents = self.documents();
        let name = self.function.name;
        Ok(self.nodes(index)?.iter().map(move |node| {
            let fault = || {
                Halt::fault(format!(
                    "`{name}` needs a `file` of the package, not `{}`",
                    node.xpath()
                ))
            };
            documents.file(*node).ok_or_else(fault)
        }))
    }

    pub(super) fn file(&self, index: usize) -> Result<Option<FileId>, Halt> {
        self.files(index)?.next().transpose()
    }
}
