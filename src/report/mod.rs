//! Reports, with one file for each format.

mod contents;
pub(crate) mod html;
mod json;
mod junit;
mod markup;
mod model;
mod outline;
mod premis;
mod printable;
mod sarif;
mod spool;
mod svrl;
mod text;
mod writer;

pub(crate) use contents::Contents;
pub(crate) use json::write_json;
pub(crate) use markup::{Embedded, Markup, markup};
pub use model::{Counts, Finding, Layer, Level, Outcome, Report, RuleResult, Severity, WaiverResult, WaiverState};
pub(crate) use model::{Excerpt, FORMAT, Tally, Unchecked};
pub(crate) use printable::{counted, is_unprintable, printable};
pub(crate) use writer::{Format, Writer};
