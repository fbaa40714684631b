//! From the text of a profile to a syntax tree with spans.

mod ast;
mod error;
mod expression;
mod file;
mod format;
mod item;
mod parser;

pub(crate) use ast::*;
pub(crate) use error::SyntaxError;
pub(crate) use file::{Site, SourceFile, Span};
pub(crate) use format::format_profile;
pub(crate) use parser::{parse_expression, parse_profile};
