//! Checks E-ARK information packages and SIARD databases against layered text profiles.

mod check;
mod cli;
mod compile;
mod documents;
mod eval;
mod limits;
mod monitor;
mod package;
mod report;
mod siard;
mod suggest;
mod suite;
mod syntax;
mod text;
mod workbench;
mod xml;
mod yaml;

#[doc(hidden)]
pub use cli::run_command;
pub use report::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState};
