//! From the text of a profile to a syntax tree with spans.

mod ast;
mod error;
mod expression;
mod file;
mod format;
mod item;
mod level;
mod parser;
mod span;
mod unfinished;

pub(crate) use ast::*;
pub(crate) use error::SyntaxError;
pub(crate) use file::{Site, SourceFile};
pub(crate) use format::format_profile;
pub use level::{Level, Severity};
pub(crate) use parser::{comment_length, parse_expression, parse_profile};
pub(crate) use span::Span;
pub(crate) use unfinished::{OpenCall, PROBE, Role, Spot, Unfinished};
