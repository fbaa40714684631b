//! Checks E-ARK information packages and SIARD databases against layered text profiles.
//!
#![doc = include_str!("../docs/library.md")]
// The lower folders also serve the command. What neither uses shows in a build with it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "authoring")]
mod authoring;
mod base;
#[cfg(feature = "cli")]
mod cli;
mod engine;
mod language;
mod read;
mod render;

#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub use authoring::fuzzing;
#[cfg(feature = "authoring")]
pub use authoring::lsp::LanguageServer;
#[cfg(feature = "authoring")]
#[doc(hidden)]
pub use authoring::page;
pub use base::limits::Limits;
pub use base::monitor::{Monitor, Progress};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{run_command, run_command_with};
pub use engine::check::{Checker, CheckerBuilder, Error, ErrorKind};
pub use engine::report::{
    Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState,
};
pub use read::package::{ByteSource, Files};
pub use render::{FailOn, Format, Writer, WriterOptions};
