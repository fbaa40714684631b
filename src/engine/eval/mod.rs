//! Evaluates compiled expressions and runs rules on documents.

mod by_name;
mod cache;
mod compare;
mod context;
mod evaluator;
mod functions;
mod join;
mod message;
mod path;
mod patterns;
#[cfg(test)]
mod reference_tests;
mod rule;
mod run;
mod shared;
mod value;
mod work;

pub(crate) use cache::Memory;
pub(crate) use context::{Environment, Halt};
pub(crate) use evaluator::Evaluator;
pub(crate) use functions::Builtin;
pub(crate) use patterns::{Patterns, with_flags};
pub(crate) use rule::Runner;
pub(crate) use run::{Place, RuleRun};
pub(crate) use shared::Shared;
pub(crate) use value::Value;

/// Runs one level of a recursion that profile text drives, on a new stack if the thread's is nearly
/// used up.
pub(crate) fn with_room<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 8 << 20, step)
}
