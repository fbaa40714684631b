//! Reports, with one file for each format.

pub(crate) mod html;
mod json;
mod markup;
mod model;
mod printable;
mod text;
mod writer;

pub(crate) use json::write_json;
pub(crate) use markup::{Embedded, Markup, markup};
pub use model::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState};
pub(crate) use model::{Excerpt, FORMAT, Tally, Unchecked};
pub(crate) use printable::{counted, printable};
pub(crate) use writer::{Format, Writer};
