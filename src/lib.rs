//! Checks E-ARK information packages and SIARD databases against layered text profiles.
//!
#![doc = include_str!("../docs/library.md")]

mod check;
mod cli;
mod compile;
mod documents;
mod eval;
mod export;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod heap;
mod limits;
mod lock;
mod monitor;
mod package;
mod pattern;
mod report;
mod siard;
mod suggest;
mod suite;
mod summary;
mod syntax;
mod text;
mod waivers;
mod whole_file;
mod workbench;
mod xml;
mod yaml;

pub use check::{Checker, CheckerBuilder, Error, ErrorKind};
#[doc(hidden)]
pub use cli::run_command;
pub use limits::Limits;
pub use report::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState};
