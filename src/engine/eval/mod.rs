//! Evaluates compiled expressions and runs rules on documents.

mod at_hand;
mod by_name;
mod cache;
mod causes;
mod compare;
mod concatenation;
mod context;
mod evaluator;
mod functions;
mod join;
mod kept;
mod list;
mod message;
mod operators;
mod path;
mod patterns;
mod position;
#[cfg(test)]
mod reference_tests;
mod rule;
mod run;
mod shared;
mod value;
mod work;

pub(crate) use cache::LastingValues;
pub(crate) use causes::{FindingId, tie_to_causes};
pub(crate) use context::{Environment, Halt};
pub(crate) use evaluator::Evaluator;
pub(crate) use rule::Runner;
pub(crate) use run::{Place, RuleRun};
pub(crate) use shared::Shared;
pub(crate) use value::Value;
