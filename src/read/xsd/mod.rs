//! Validation against XML Schema 1.0, with the `xsd-schema` crate.
//!
//! Schemas are as untrusted as the package that carries them. The crate sees only texts that a
//! `Catalog` chose, never a path or an address. `weight` counts the work that a schema can cause,
//! and a `SchemaClock` ends what no count has foreseen.

mod cache;
mod catalog;
mod clock;
mod compile;
mod file;
mod prepare;
mod references;
mod repeats;
mod selection;
mod types;
mod validate;
mod violations;
mod weight;

pub(crate) use cache::SchemaCache;
pub(crate) use catalog::Catalog;
pub(crate) use clock::SchemaClock;
pub(crate) use compile::Schema;
pub(crate) use file::{SchemaFile, read_schema};
pub(crate) use selection::{CompiledFile, Selection, select};
pub(crate) use validate::SchemaWalk;
pub(crate) use violations::Violation;
pub(crate) use weight::{longest_matchable, pattern_length};

pub(crate) const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

#[cfg(test)]
mod testing {
    use std::sync::Arc;

    use super::*;
    use crate::base::cause::{Cause, Unreadable};
    use crate::base::limits::Limits;
    use crate::read::xml::{self, Document};

    /// A schema with these attributes on its root, and this content.
    pub fn schema_file(path: &str, attributes: &str, content: &str) -> SchemaFile {
        let text =
            format!("<xs:schema xmlns:xs='{XSD_NAMESPACE}' {attributes}>{content}</xs:schema>");
        file_of(path, text.into_bytes())
    }

    pub fn file_of(path: &str, bytes: Vec<u8>) -> SchemaFile {
        SchemaFile::new(path.into(), Ok(bytes), &SchemaCache::default())
    }

    pub fn compile(file: &SchemaFile) -> Result<Arc<Schema>, Unreadable> {
        Schema::compile_with(file, &Catalog::default(), &SchemaClock::default())
            .map(|compiled| compiled.schema)
    }

    /// The paths of the nodes that break a schema with this content.
    pub fn violated(content: &str, text: &str) -> Result<Vec<String>, Cause> {
        let schema = compile(&schema_file("a.xsd", "", content)).unwrap();
        let document = document("a.xml", text);
        let violations = schema.validate(&document, &SchemaClock::default())?;
        Ok(violations.listed.iter().map(|it| it.node.xpath()).collect())
    }

    pub fn document(path: &str, text: &str) -> Document {
        xml::parse_text(text.to_owned(), path, None, &Limits::default()).unwrap()
    }
}
