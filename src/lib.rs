//! Checks E-ARK information packages and SIARD databases against layered text profiles.
//!
#![doc = include_str!("../docs/library.md")]

mod authoring;
mod base;
mod cli;
mod engine;
mod language;
mod read;
mod render;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub use authoring::fuzzing;
pub use base::limits::Limits;
#[doc(hidden)]
pub use cli::run_command;
pub use engine::check::{Checker, CheckerBuilder, Error, ErrorKind};
pub use engine::report::{
    Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState,
};
