//! A merged profile as ISO Schematron.
//!
//! `checks` turns each check into one XPath 3.0 expression with the help of `expression`,
//! `operators`, `path`, `functions` and `regex`, and `schema` writes them out. What cannot be said
//! with the same meaning is left out, with the reason.

mod checks;
mod expression;
mod functions;
mod operators;
mod path;
mod prefixes;
mod regex;
mod schema;
mod shape;
mod term;

pub(crate) use schema::{Export, schematron};
