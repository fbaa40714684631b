//! ISO Schematron.

mod export;

pub(crate) use export::{Export, schematron};
