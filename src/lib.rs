//! Checks E-ARK information packages and SIARD databases against layered text profiles.

mod limits;
mod package;
mod report;
mod text;
mod xml;

pub use report::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity};
