//! Reports, with one file for each format.

mod causes;
pub(crate) mod commons_ip;
mod fail_on;
pub(crate) mod html;
mod json;
mod junit;
mod markup;
mod outline;
mod premis;
mod sarif;
mod spool;
#[cfg(feature = "cli")]
pub(crate) mod summary;
mod svrl;
mod text;
mod writer;

pub use fail_on::FailOn;
pub(crate) use json::write_json;
pub(crate) use markup::{Embedded, Markup, markup};
pub(crate) use writer::Layout;
pub use writer::{Format, Writer, WriterOptions};
