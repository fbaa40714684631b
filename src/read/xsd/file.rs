//! One schema document, and what choosing among several needs to know of it.

use std::convert::Infallible;
use std::io::{self, Read};
use std::sync::{Arc, Weak};

use sha2::{Digest, Sha256};

use super::XSD_NAMESPACE;
use super::cache::SchemaCache;
use crate::base::cause::{Cause, Gap, Unreadable};
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::base::text::with_line_feeds;
use crate::read::xml::{self, Document, Node, XmlError};

/// One schema document has at most this many bytes.
pub(super) const MAX_SCHEMA_SIZE: usize = 8 << 20;

/// The bytes of a schema document.
pub(crate) fn read_schema(opened: io::Result<impl Read>) -> Result<Vec<u8>, Cause> {
    let mut bytes = Vec::with_capacity(16 << 10);
    opened?
        .take(MAX_SCHEMA_SIZE as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SCHEMA_SIZE {
        return Err(Cause::fixed_limit(format!(
            "the file has more than {MAX_SCHEMA_SIZE} bytes, the limit for a schema"
        )));
    }
    Ok(bytes)
}

#[derive(Clone, Debug)]
pub(crate) struct SchemaFile {
    pub location: Location,
    /// SHA-256 of the text in UTF-8 with LF line ends; empty if there is no text.
    pub digest: String,
    pub(super) text: Arc<str>,
    pub(super) outline: Arc<Outline>,
    /// Keeps `Outline::tree` alive, if the outline was made for this file.
    _tree: Option<Arc<Document>>,
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// Empty for no namespace, and `None` if the file is too broken to tell.
    pub namespace: Option<String>,
    /// The values that the schema allows for a `version` attribute, if it lists any.
    pub versions: Vec<String>,
    /// The namespace and location of each `import`.
    pub imports: Vec<(String, String)>,
    /// The location of each `include` and `redefine`.
    pub includes: Vec<String>,
    pub error: Option<XmlError>,
    /// Why the schema that is read may not be the one that was meant.
    pub gap: Option<Cause>,
    /// Spares the package that first carried the schema a second parse.
    tree: Weak<Document>,
}

impl SchemaFile {
    /// A file that could not be read, or is no schema, gives its fault when it is compiled.
    pub fn new(location: Location, bytes: Result<Vec<u8>, Cause>, cache: &SchemaCache) -> Self {
        let mut text = match bytes.map_err(XmlError::from).and_then(xml::decode) {
            Ok(text) => text,
            Err(error) => return Self::without_text(location, error),
        };
        if text.contains('\r') {
            text = with_line_feeds(&text);
        }
        let digest = hex::encode(Sha256::digest(&text));
        let mut tree = None;
        let outline = || {
            let parsed = parse(&text).map(Arc::new);
            tree = parsed.as_ref().ok().cloned();
            Ok::<_, Infallible>(Arc::new(Outline::of(&text, parsed)))
        };
        let Ok(outline) = cache.outlines.get_or_make(&digest, outline);
        Self {
            location,
            digest,
            text: text.into(),
            outline,
            _tree: tree,
        }
    }

    fn without_text(location: Location, error: XmlError) -> Self {
        let outline = Outline {
            error: Some(error),
            ..Outline::default()
        };
        Self {
            location,
            digest: String::new(),
            text: "".into(),
            outline: Arc::new(outline),
            _tree: None,
        }
    }

    /// The same file with the text that the library is to see.
    pub(super) fn with_text(&self, text: String) -> Self {
        Self {
            text: text.into(),
            _tree: None,
            ..self.clone()
        }
    }

    pub(super) fn tree(&self) -> Result<Arc<Document>, XmlError> {
        let kept = self.outline.tree.upgrade();
        kept.map_or_else(|| parse(&self.text).map(Arc::new), Ok)
    }

    /// The location as reports give it.
    pub fn path(&self) -> &str {
        self.location.as_str()
    }

    /// The target namespace; empty if there is none.
    pub fn namespace(&self) -> &str {
        self.outline.namespace.as_deref().unwrap_or_default()
    }

    pub(super) fn fault(&self, error: impl Into<XmlError>) -> Unreadable {
        error.into().in_file(self.location.clone())
    }

    /// Why it cannot be used, whatever other files are at hand.
    pub(super) fn own_fault(&self) -> Option<Unreadable> {
        Some(self.fault(self.outline.error.clone()?))
    }

    /// It can be used, but a part that could change it was not read.
    pub fn gap(&self) -> Option<Unreadable> {
        Some(self.fault(self.outline.gap.clone()?))
    }

    pub(super) fn allows_version(&self, version: Option<&str>) -> bool {
        let versions = &self.outline.versions;
        versions.is_empty()
            || version
                .is_none_or(|version| versions.iter().any(|allowed| allowed == version.trim()))
    }
}

/// The tree of a schema. The limits are fixed, so that what is remembered by digest holds for every
/// run.
fn parse(text: &str) -> Result<Document, XmlError> {
    let parsed = xml::parse_text(text.to_owned(), "", None, &Limits::default());
    parsed.map_err(|error| match error.cause {
        Cause::Gap(Gap::Limit { what, .. }) => XmlError {
            cause: Cause::fixed_limit(what),
            position: error.position,
        },
        _ => error,
    })
}

impl Outline {
    fn of(text: &str, parsed: Result<Arc<Document>, XmlError>) -> Self {
        let broken = |error| Self {
            namespace: namespace_in(text),
            error: Some(error),
            ..Self::default()
        };
        let document = match parsed {
            Ok(document) => document,
            Err(error) => return broken(error),
        };
        let is_schema =
            |root: &Node| root.local_name() == "schema" && &*root.name().namespace == XSD_NAMESPACE;
        let Some(root) = document.root_element().filter(is_schema) else {
            return broken(XmlError::new(format!(
                "the root element is not `schema` in `{XSD_NAMESPACE}`"
            )));
        };
        let value = |node: Node, name| node.attribute(name).unwrap_or_default().trim().to_owned();
        let imports = root.elements_named("import");
        let includes = root
            .elements_named("include")
            .chain(root.elements_named("redefine"));
        Self {
            namespace: Some(value(root, "targetNamespace")),
            versions: versions(root),
            imports: imports
                .map(|node| (value(node, "namespace"), value(node, "schemaLocation")))
                .collect(),
            includes: includes.map(|node| value(node, "schemaLocation")).collect(),
            error: None,
            gap: document.lacks().first().map(|lack| lack.cause.clone()),
            tree: Arc::downgrade(&document),
        }
    }
}

/// The namespace that a broken schema was meant for, so that its fault is reported where it would
/// have been used.
fn namespace_in(text: &str) -> Option<String> {
    let (_, rest) = text.split_once("targetNamespace")?;
    rest.split(['"', '\'']).nth(1).map(str::to_owned)
}

/// Only the declaration of the first global element is looked at: the root of the documents it
/// describes.
fn versions(root: Node) -> Vec<String> {
    let own_type = root
        .elements_named("element")
        .next()
        .and_then(|element| element.elements_named("complexType").next());
    let mut attributes = own_type
        .into_iter()
        .flat_map(|own_type| own_type.elements_named("attribute"));
    let Some(attribute) = attributes.find(|node| node.attribute("name") == Some("version")) else {
        return Vec::new();
    };
    let type_name = attribute
        .attribute("type")
        .and_then(|name| name.rsplit(':').next());
    let named_type = root
        .elements_named("simpleType")
        .find(|node| node.attribute("name") == type_name);
    let facets = named_type
        .unwrap_or(attribute)
        .descendants()
        .filter(|node| node.local_name() == "enumeration");
    facets
        .filter_map(|node| node.attribute("value"))
        .chain(attribute.attribute("fixed"))
        .map(str::to_owned)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{file_of, schema_file};

    #[test]
    fn the_digest_ignores_line_ends_and_a_byte_order_mark() {
        let digest = |text: &str| file_of("a.xsd", text.into()).digest;
        assert_eq!(
            digest("a\nb\n"),
            "911169ddaaf146aff539f58c26c489af3b892dff0fe283c1c264c65ae5aa59a2"
        );
        assert_eq!(digest("\u{FEFF}a\r\nb\r"), digest("a\nb\n"));
        assert_ne!(digest("ab\n"), digest("a\nb\n"));
    }

    #[test]
    fn a_broken_schema_keeps_its_namespace() {
        let file = schema_file("a.xsd", "targetNamespace = 'urn:a'", "<xs:element>");
        assert_eq!(file.outline.namespace.as_deref(), Some("urn:a"));
        assert!(file.outline.error.is_some());
    }
}
