//! Reports, with one file for each format.

pub(crate) mod json;
mod model;
pub(crate) mod text;

pub use model::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity};
pub(crate) use model::{Excerpt, FORMAT, Tally};
