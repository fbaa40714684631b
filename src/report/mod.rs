//! Reports, with one file for each format.

pub(crate) mod json;
mod model;
mod printable;
pub(crate) mod text;

pub use model::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity};
pub(crate) use model::{Excerpt, FORMAT, Tally};
pub(crate) use printable::{counted, printable};
