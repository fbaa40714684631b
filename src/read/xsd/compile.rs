//! Compiles schema documents, once for each set of digests.

use std::sync::{Arc, Mutex, mpsc};

use foldhash::HashSet;
use xsd_schema::validation::{SchemaValidator, ValidationFlags};
use xsd_schema::{
    LocationRequest, LocationRewriter, SchemaError, SchemaLoader, SchemaResolver, SchemaResult,
    SchemaSet, SchemaSetBuilder, XsdVersion,
};

use super::budget::Budget;
use super::file::{self, SchemaFault, SchemaFile};
use super::memo::Memo;
use super::prepare::{Digits, prepare};
use super::validate::restyle;
use super::{references, repeats, weight};
use crate::base::lock::locked;
use crate::base::position::Position;
use crate::read::xml::{Document, XmlError};

/// The library knows a schema document only as this and its index.
const URI_PREFIX: &str = "arkrule://schemas/";
/// The schema of `xml:lang` and its kin comes with the library, since no package carries it.
const XML_SCHEMA_URI: &str = "arkrule://schemas/xml";
const STACK_SIZE: usize = 32 << 20;
/// A compiled set keeps each name that it meets in a document. It is dropped when they grow past
/// this many bytes.
const MAX_NAME_BYTES: usize = 8 << 20;

/// The index of the faulty part, and its fault.
type PartError = (usize, XmlError);

static COMPILED: Memo<Result<Arc<Schema>, PartError>> = Memo::new();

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
}

impl Schema {
    /// Compiles a schema that needs no other file.
    #[cfg(test)]
    pub fn compile(file: &SchemaFile, budget: &Budget) -> Result<Arc<Self>, SchemaFault> {
        Self::compile_parts(
            &[Part {
                file: file.clone(),
                is_top: true,
                includes: Vec::new(),
            }],
            Digits::Unicode,
            budget,
        )
    }

    pub(super) fn compile_parts(
        parts: &[Part],
        digits: Digits,
        budget: &Budget,
    ) -> Result<Arc<Self>, SchemaFault> {
        if let Some(fault) = parts
            .iter()
            .find_map(|part| Some(part.file.fault(part.file.outline.error.clone()?)))
        {
            return Err(fault);
        }
        let key: String = parts
            .iter()
            .map(|part| {
                format!(
                    "{:?}",
                    (
                        &part.file.digest,
                        part.is_top,
                        &part.includes,
                        digits,
                        budget.base
                    )
                )
            })
            .collect();
        let compiled = budget.spend(0, |_| {
            COMPILED.get(&key, || {
                Self::compile_apart(Parts(parts.into()), digits, budget)
            })
        });
        let compiled = compiled.unwrap_or_else(|| Err((0, XmlError::new(budget.out_of_time()))));
        compiled.map_err(|(index, error)| parts[index].file.fault(error))
    }

    fn new(parts: &Parts, digits: Digits) -> Result<Self, PartError> {
        let parse = |(index, part): (usize, &Part)| {
            file::parse(&part.file.text).map_err(|error| (index, error))
        };
        let documents = parts
            .0
            .iter()
            .enumerate()
            .map(parse)
            .collect::<Result<Vec<_>, _>>()?;
        let (parts, fixed_attributes) = (
            parts.prepared(&documents, digits)?,
            repeats::fixed_attributes(&documents),
        );
        Ok(Self {
            idle: Mutex::new(vec![parts.build()?]),
            parts,
            fixed_attributes,
        })
    }

    /// On a thread of its own, which can be left behind if it hangs and cannot take the run with it
    /// if it panics.
    fn compile_apart(
        parts: Parts,
        digits: Digits,
        budget: &Budget,
    ) -> Result<Arc<Self>, PartError> {
        let (sender, receiver) = mpsc::channel();
        let work = move || {
            crate::base::heap::reserve();
            // Nobody listens once the time is up.
            let _ = sender.send(Self::new(&parts, digits).map(Arc::new));
        };
        let failure = |message: String| (0, XmlError::new(message));
        std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(work)
            .map_err(|error| failure(error.to_string()))?;
        receiver
            .recv_timeout(budget.base)
            .map_err(|error| match error {
                mpsc::RecvTimeoutError::Timeout => failure(budget.out_of_time()),
                mpsc::RecvTimeoutError::Disconnected => {
                    failure("the schema compiler failed on it".to_owned())
                }
            })?
    }

    pub(super) fn covers(&self, namespace: &str) -> bool {
        self.parts
            .0
            .iter()
            .any(|part| part.file.outline.namespace.as_deref() == Some(namespace))
    }

    pub(super) fn with_set<T>(
        &self,
        work: impl FnOnce(&SchemaSet) -> Result<T, String>,
    ) -> Result<T, String> {
        let idle = || locked(&self.idle);
        let spare = idle().pop();
        let set = spare
            .map_or_else(|| self.parts.build(), Ok)
            .map_err(|(_, error)| error.to_string())?;
        let result = work(&set);
        if set.name_table.heap_bytes() <= MAX_NAME_BYTES {
            idle().push(set);
        }
        result
    }
}

/// All that the library can load.
#[derive(Clone, Debug)]
struct Parts(Arc<[Part]>);

impl Parts {
    /// The parts with the texts that the library is to see, if it is safe to give it them.
    fn prepared(&self, documents: &[Document], digits: Digits) -> Result<Self, PartError> {
        weight::check(documents).and_then(|()| references::check(documents))?;
        // The schemas' own values are held against their patterns too.
        let digits = documents
            .iter()
            .map(Digits::needed_for)
            .fold(digits, Digits::max);
        let mut parts = self.0.to_vec();
        for (index, (part, document)) in parts.iter_mut().zip(documents).enumerate() {
            part.file.text = prepare(document, digits)
                .map_err(|error| (index, error))?
                .into();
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
            return Err((0, XmlError::new(restyle(failure))));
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
        let message = match error {
            SchemaError::XmlError { message, .. }
            | SchemaError::StructuralError { message, .. }
            | SchemaError::NamespaceError { message, .. }
            | SchemaError::FeatureError { message, .. }
            | SchemaError::ResolutionError { message } => message.clone(),
            SchemaError::LimitExceeded { message, max, .. } => {
                format!("{message}, and the limit is {max}")
            }
            other => other.to_string(),
        };
        let place = error
            .location()
            .and_then(|at| Some((self.index_of(&at.base_uri)?, at)));
        let position = place.map(|(_, at)| Position {
            line: at.line as u64,
            column: at.column as u64,
        });
        (
            place.map_or(default_index, |(index, _)| index),
            XmlError {
                position,
                ..XmlError::new(restyle(&message))
            },
        )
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
    use super::super::testing::schema_file;
    use super::*;

    fn compile(path: &str, content: &str) -> Result<Arc<Schema>, SchemaFault> {
        Schema::compile(
            &schema_file(path, "xmlns:o='urn:o'", content),
            &Budget::default(),
        )
    }

    #[test]
    fn a_fault_names_its_own_file_although_it_is_remembered_by_digest() {
        for path in ["a.xsd", "b.xsd"] {
            let fault = compile(path, "\n<xs:element name='a' type='missing'/>")
                .err()
                .unwrap();
            assert_eq!(
                (fault.path.as_str(), fault.position.map(|at| at.line)),
                (path, Some(2))
            );
            assert!(fault.message.contains("missing"), "{fault}");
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
        let file = SchemaFile::new(
            "a.xsd",
            Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        );
        assert_eq!(Schema::compile(&file, &Budget::default()).err(), None);
    }

    #[test]
    fn nothing_is_compiled_when_the_time_is_used_up() {
        let fault = Schema::compile(&schema_file("a.xsd", "", ""), &Budget::spent())
            .err()
            .unwrap();
        assert!(fault.message.contains("limit of 4 s"), "{fault}");
    }
}
