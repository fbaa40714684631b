//! Validation against XML Schema 1.0, with the `xsd-schema` crate.
//!
//! Schemas are as untrusted as the package that carries them. The crate sees only texts that a
//! `Catalog` chose, never a path or an address, and `weight` and `Budget` bound the work that a
//! schema can cause.

mod budget;
mod catalog;
mod compile;
mod file;
mod memo;
mod prepare;
mod references;
mod repeats;
mod selection;
mod validate;
mod weight;

pub(crate) use budget::Budget;
pub(crate) use catalog::Catalog;
pub(crate) use compile::Schema;
pub(crate) use file::{MAX_SCHEMA_SIZE, SchemaFault, SchemaFile};
pub(crate) use prepare::pattern_regex;
pub(crate) use selection::{Selection, select};
pub(crate) use validate::{Violation, Walk};

pub(crate) const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

#[cfg(test)]
mod testing {
    use super::*;
    use crate::base::limits::Limits;
    use crate::read::xml::{self, Document};

    /// A schema with these attributes on its root, and this content.
    pub fn schema_file(path: &str, attributes: &str, content: &str) -> SchemaFile {
        let text =
            format!("<xs:schema xmlns:xs='{XSD_NAMESPACE}' {attributes}>{content}</xs:schema>");
        SchemaFile::new(path, Ok(text.into_bytes()))
    }

    pub fn document(path: &str, text: &str) -> Document {
        xml::parse_text(text.to_owned(), path, None, &Limits::default()).unwrap()
    }
}
