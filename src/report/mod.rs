//! Reports, with one file for each format.

mod model;

pub use model::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity};
pub(crate) use model::{Excerpt, FORMAT, Tally};
