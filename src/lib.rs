//! Checks E-ARK information packages and SIARD databases against layered text profiles.

mod documents;
mod limits;
mod package;
mod report;
mod siard;
mod text;
mod xml;

pub use report::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity};
