//! Compiles schema documents, once for each set of digests.

use std::sync::{Arc, Mutex};

use foldhash::HashSet;
use xsd_schema::validation::{SchemaValidator, ValidationFlags};
use xsd_schema::{
    LocationRequest, LocationRewriter, RegexCompat, SchemaError, SchemaLoader, SchemaResolver,
    SchemaResult, SchemaSet, SchemaSetBuilder, XsdVersion,
};

use super::cache::SchemaCache;
use super::clock::SchemaClock;
use super::file::SchemaFile;
use super::prepare::{Digits, oversized_pattern, prepare};
use super::violations::restyle;
use super::weight::{self, Weights};
use super::{references, repeats};
use crate::base::cause::{Cause, MachineFailure, Unreadable};
use crate::base::lock::locked;
use crate::base::platform::{self, Ending, Instant};
use crate::base::position::Position;
use crate::read::xml::{Document, Node, XmlError};

/// The library knows a schema document only as this and its index.
const URI_PREFIX: &str = "arkrule://schemas/";
/// The schema of `xml:lang` and its kin comes with the library, since no package carries it.
const XML_SCHEMA_URI: &str = "arkrule://schemas/xml";
const STACK_SIZE: usize = 32 << 20;
/// A compiled set keeps each name that it meets in a document. It is dropped when they grow past
/// this many bytes.
const MAX_NAME_BYTES: usize = 8 << 20;

/// Why a schema does not compile. It names no file, since files of the same text share it.
#[derive(Clone, Debug)]
pub(super) struct PartError {
    /// The index of the part at fault.
    part: usize,
    error: XmlError,
}

impl PartError {
    pub fn at(part: usize, node: Node<'_>, cause: Cause) -> Self {
        let source = node.document().source();
        let position = source.map(|source| source.position(node.offset()));
        let error = XmlError { cause, position };
        Self { part, error }
    }

    fn of_whole(cause: impl Into<Cause>) -> Self {
        Self {
            part: 0,
            error: XmlError::from(cause.into()),
        }
    }
}

/// One document of a schema.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub file: SchemaFile,
    /// Whether it is loaded for its namespace, and not through another part's `include`.
    pub is_top: bool,
    /// The location of each `include` that was found, with the index of that part.
    pub includes: Vec<(String, usize)>,
}

/// A compiled schema, for any number of documents and threads.
pub(crate) struct Schema {
    parts: Parts,
    /// The library's sets serve one thread at a time.
    idle: Mutex<Vec<SchemaSet>>,
    pub(super) fixed_attributes: HashSet<String>,
    pub(super) weights: Weights,
}

impl Schema {
    pub(super) fn compile_parts(
        parts: &[Part],
        digits: Digits,
        cache: &SchemaCache,
        clock: &SchemaClock,
    ) -> Result<Arc<Self>, Unreadable> {
        if let Some(fault) = parts.iter().find_map(|part| part.file.own_fault()) {
            return Err(fault);
        }
        let mut key = format!("{digits:?}");
        for part in parts {
            key += &format!(" {} {} {:?}", part.file.digest, part.is_top, part.includes);
        }
        let compiled = clock.spend(0, |deadline| {
            let compile = || Self::compile_apart(Parts(parts.into()), digits, clock, deadline);
            cache.compiled.get_or_make(&key, compile)
        });
        compiled
            .flatten()
            .unwrap_or_else(|failure| Err(PartError::of_whole(failure)))
            .map_err(|PartError { part, error }| parts[part].file.fault(error))
    }

    fn new(parts: &Parts, digits: Digits) -> Result<Self, PartError> {
        let mut documents = Vec::new();
        for (part, Part { file, .. }) in parts.0.iter().enumerate() {
            documents.push(file.tree().map_err(|error| PartError { part, error })?);
        }
        let weights = weight::weigh(&documents)?;
        references::check(&documents)?;
        // The schemas' own values are held against their patterns too.
        let needed = documents.iter().map(|it| Digits::needed_for(it));
        let digits = needed.fold(digits, Digits::max);
        let parts = parts.prepared(&documents, digits)?;
        let set = parts
            .build()
            .map_err(|error| blame_pattern(&documents, digits).unwrap_or(error))?;
        Ok(Self {
            parts,
            idle: Mutex::new(vec![set]),
            fixed_attributes: repeats::fixed_attributes(&documents),
            weights,
        })
    }

    /// The library may hang or panic. Only the inner result follows from the schema.
    fn compile_apart(
        parts: Parts,
        digits: Digits,
        clock: &SchemaClock,
        deadline: Instant,
    ) -> Result<Result<Arc<Self>, PartError>, MachineFailure> {
        let work = move || Self::new(&parts, digits).map(Arc::new);
        let ending = platform::apart(STACK_SIZE, || clock.is_past(deadline), work);
        match ending.map_err(|error| MachineFailure::system(&error))? {
            Ending::Done(compiled) => Ok(compiled),
            Ending::LeftBehind => Err(clock.out_of_time()),
            Ending::Panicked => {
                let cause = Cause::lacking("the schema compiler failed on it");
                Ok(Err(PartError::of_whole(cause)))
            }
        }
    }

    pub(super) fn covers(&self, namespace: &str) -> bool {
        self.parts
            .0
            .iter()
            .any(|part| part.file.outline.namespace.as_deref() == Some(namespace))
    }

    pub(super) fn with_set<T>(
        &self,
        work: impl FnOnce(&SchemaSet) -> Result<T, Cause>,
    ) -> Result<T, Cause> {
        let idle = || locked(&self.idle);
        let spare = idle().pop();
        let set = spare
            .map_or_else(|| self.parts.build(), Ok)
            .map_err(|failed| failed.error.cause)?;
        let result = work(&set);
        if set.name_table.heap_bytes() <= MAX_NAME_BYTES {
            idle().push(set);
        }
        result
    }
}

fn blame_pattern(documents: &[Arc<Document>], digits: Digits) -> Option<PartError> {
    documents.iter().enumerate().find_map(|(part, document)| {
        let pattern = oversized_pattern(document, digits)?;
        let cause = Cause::fixed_limit("a pattern expands or nests beyond the limit for one");
        Some(PartError::at(part, pattern, cause))
    })
}

/// All that the library can load.
#[derive(Clone, Debug)]
struct Parts(Arc<[Part]>);

impl Parts {
    /// The parts with the texts that the library is to see.
    fn prepared(&self, documents: &[Arc<Document>], digits: Digits) -> Result<Self, PartError> {
        let mut parts = self.0.to_vec();
        for (part, document) in documents.iter().enumerate() {
            let text = prepare(document, digits).map_err(|error| PartError { part, error })?;
            parts[part].file = self.0[part].file.with_text(text);
        }
        Ok(Self(parts.into()))
    }

    fn build(&self) -> Result<SchemaSet, PartError> {
        let mut resolver = SchemaResolver::with_loader(Box::new(self.clone()));
        resolver.set_location_rewriter(self.clone());
        resolver
            .catalog_mut()
            .add(xsd_schema::XML_NAMESPACE, XML_SCHEMA_URI);
        let mut builder = SchemaSetBuilder::with_resolver(resolver, XsdVersion::V1_0);
        // The patterns are checked already, and their translations are not in XSD's syntax.
        builder.set_regex_compatibility(RegexCompat::LenientMs);
        for (index, part) in self.0.iter().enumerate().filter(|(_, part)| part.is_top) {
            builder = builder
                .add_source(&part.file.text, &uri(index))
                .map_err(|error| self.explain(&error, index))?;
        }
        let set = builder
            .compile()
            .map_err(|error| self.explain(&error, 0))?
            .into_schema_set();
        if let Some((_, failure)) = SchemaValidator::new(&set, ValidationFlags::empty())
            .content_model_failures()
            .first()
        {
            return Err(PartError::of_whole(Cause::fixed_limit(restyle(failure))));
        }
        Ok(set)
    }

    fn index_of(&self, uri: &str) -> Option<usize> {
        uri.strip_prefix(URI_PREFIX)?
            .parse()
            .ok()
            .filter(|index| *index < self.0.len())
    }

    fn explain(&self, error: &SchemaError, default_index: usize) -> PartError {
        let cause = match error {
            SchemaError::XmlError { message, .. }
            | SchemaError::StructuralError { message, .. }
            | SchemaError::NamespaceError { message, .. }
            | SchemaError::ResolutionError { message } => Cause::defect(restyle(message)),
            SchemaError::FeatureError { message, .. } => Cause::lacking(restyle(message)),
            SchemaError::LimitExceeded { message, max, .. } => {
                Cause::fixed_limit(format!("{}, and the limit is {max}", restyle(message)))
            }
            other => Cause::lacking(restyle(&other.to_string())),
        };
        let place = error
            .location()
            .and_then(|at| Some((self.index_of(&at.base_uri)?, at)));
        let position = place.map(|(_, at)| Position {
            line: at.line as u64,
            column: at.column as u64,
        });
        PartError {
            part: place.map_or(default_index, |(index, _)| index),
            error: XmlError { cause, position },
        }
    }
}

impl LocationRewriter for Parts {
    fn rewrite(&self, request: &LocationRequest<'_>, _: &SchemaResolver) -> Option<String> {
        // The library asks about the names that we gave it, too.
        request.kind?;
        let index = match request.namespace {
            Some(xsd_schema::XML_NAMESPACE) => return Some(XML_SCHEMA_URI.to_owned()),
            Some(namespace) => self.0.iter().position(|part| {
                part.is_top && part.file.outline.namespace.as_deref() == Some(namespace)
            }),
            None => self.index_of(request.base_uri).and_then(|index| {
                let mut includes = self.0[index].includes.iter();
                includes
                    .find(|(location, _)| location == request.location.trim())
                    .map(|(_, index)| *index)
            }),
        };
        // Any other location would be looked up on disk.
        Some(index.map_or_else(|| format!("{URI_PREFIX}none"), uri))
    }
}

impl SchemaLoader for Parts {
    fn load(&self, location: &str) -> SchemaResult<String> {
        if location == XML_SCHEMA_URI {
            return Ok(String::from_utf8_lossy(xsd_schema::XML_XSD).into_owned());
        }
        let index = self
            .index_of(location)
            .ok_or_else(|| SchemaError::resolution("no such schema is at hand"))?;
        Ok(self.0[index].file.text.to_string())
    }

    fn can_load(&self, _: &str) -> bool {
        true
    }
}

fn uri(index: usize) -> String {
    format!("{URI_PREFIX}{index}")
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::Catalog;
    use super::super::testing::{self, schema_file};
    use super::*;

    fn compile(path: &str, content: &str) -> Result<Arc<Schema>, Unreadable> {
        testing::compile(&schema_file(path, "xmlns:o='urn:o'", content))
    }

    #[test]
    fn a_fault_names_its_own_file_although_it_is_remembered_by_digest() {
        let catalog = Catalog::default();
        for path in ["a.xsd", "b.xsd"] {
            let file = schema_file(path, "", "\n<xs:element name='a' type='missing'/>");
            let compiled = Schema::compile_with(&file, &catalog, &SchemaClock::default());
            let fault = compiled.err().unwrap();
            assert_eq!(fault.file.as_str(), path);
            assert_eq!(fault.position.unwrap().line, 2);
            assert!(fault.to_string().contains("missing"), "{fault}");
        }
    }

    #[test]
    fn nothing_is_loaded_from_disk() {
        let folder = tempfile::tempdir().unwrap();
        let outside = folder.path().join("outside.xsd");
        let write = |attributes| {
            std::fs::write(
                &outside,
                &*schema_file("", attributes, "<xs:complexType name='t'/>").text,
            )
        };
        for location in [
            outside.display().to_string(),
            format!("file://{}", outside.display()),
        ] {
            write("").unwrap();
            let included =
                format!("<xs:include schemaLocation='{location}'/><xs:element name='a' type='t'/>");
            assert!(compile("a.xsd", &included).is_err());
            write("targetNamespace='urn:o'").unwrap();
            let imported = format!(
                "<xs:import namespace='urn:o' schemaLocation='{location}'/><xs:element name='a' type='o:t'/>"
            );
            assert!(compile("a.xsd", &imported).is_err());
        }
    }

    #[test]
    fn the_xml_namespace_needs_no_file() {
        for location in ["", "schemaLocation='xml.xsd'"] {
            let import = format!(
                "<xs:import namespace='{}' {location}/>",
                xsd_schema::XML_NAMESPACE
            );
            let content =
                import + "<xs:complexType name='t'><xs:attribute ref='xml:lang'/></xs:complexType>";
            assert_eq!(compile("a.xsd", &content).err(), None);
        }
    }

    #[test]
    fn a_schema_in_another_encoding_compiles() {
        let text = format!(
            "<?xml version='1.0' encoding='UTF-16'?>{}",
            schema_file("", "", "<xs:element name='ä'/>").text
        );
        let bytes = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(
            testing::compile(&testing::file_of("a.xsd", bytes)).err(),
            None
        );
    }

    #[test]
    fn time_that_runs_out_is_the_machines_failure_and_is_not_remembered() {
        let catalog = Catalog::default();
        let file = schema_file("a.xsd", "", "");
        let limit = Duration::ZERO;
        let late = Schema::compile_with(&file, &catalog, &SchemaClock::of(limit));
        assert_eq!(
            late.err().unwrap().cause,
            MachineFailure::SchemaTime { limit }.into()
        );

        let compile = || Schema::compile_with(&file, &catalog, &SchemaClock::default()).unwrap();
        assert!(Arc::ptr_eq(&compile().schema, &compile().schema));
    }
}
