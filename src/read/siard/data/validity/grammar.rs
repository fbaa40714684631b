//! The shape that the XSDs of tables usually have: sequences of elements that occur at most once,
//! over simple types.
//!
//! Reading gives `None` at the first thing that is not known to be both valid and of that shape.

use std::cmp::Ordering::{Greater, Less};
use std::sync::{Arc, Mutex};

use foldhash::{HashMap, HashSet};

use super::pattern::Pattern;
use super::simple::SimpleType;
use crate::base::lock::locked;
use crate::base::regex_dialect::{Dialect, translate};
use crate::read::siard::scan::Tag;
use crate::read::xml::{Document, Node, NodeKind};
use crate::read::xsd::XSD_NAMESPACE;

/// This bounds the patterns of one schema, and those that are kept compiled.
const MAX_PATTERNS: usize = 64;

pub(super) struct Grammar {
    pub root: Root,
    pub types: Vec<Type>,
    /// A position in `types`.
    pub row: usize,
}

/// What the element `table` must have, besides its rows.
#[derive(Clone)]
pub(super) struct Root {
    pub namespace: String,
    pub attributes: Vec<AttributeUse>,
}

#[derive(Default)]
pub(super) struct Type {
    /// Without one, the content is the sequence.
    pub value: Option<SimpleType>,
    pub sequence: Vec<Particle>,
    pub attributes: Vec<AttributeUse>,
}

pub(super) struct Particle {
    pub name: String,
    pub tag: Tag,
    pub is_required: bool,
    pub content: usize,
}

#[derive(Clone)]
pub(super) struct AttributeUse {
    pub name: String,
    pub is_required: bool,
    pub value: SimpleType,
}

/// Tables and databases repeat the same few patterns.
#[derive(Debug, Default)]
pub(crate) struct TablePatterns(Mutex<HashMap<String, Option<Arc<Pattern>>>>);

impl TablePatterns {
    fn get(&self, pattern: &str) -> Option<Arc<Pattern>> {
        let mut known = locked(&self.0);
        if known.len() >= MAX_PATTERNS {
            known.clear();
        }
        known
            .entry(pattern.to_owned())
            .or_insert_with(|| Pattern::new(pattern).map(Arc::new))
            .clone()
    }
}

/// How often the schema lets a row occur. There may be no maximum.
pub(super) fn row_bounds(schema: &Document) -> Option<(u64, Option<u64>)> {
    let is_row = |node: &Node| is(*node, "element") && node.attribute("name") == Some("row");
    let row = schema.root().descendants().find(is_row)?;
    let is_alone = |group: Node| is(group, "sequence") && group.attributes().next().is_none();
    occurrences(row).filter(|_| row.parent().is_some_and(is_alone))
}

fn occurrences(element: Node<'_>) -> Option<(u64, Option<u64>)> {
    let bound = |name| element.attribute(name).map_or("1", str::trim_ascii);
    let max = if bound("maxOccurs") == "unbounded" {
        None
    } else {
        Some(bound("maxOccurs").parse().ok()?)
    };
    Some((bound("minOccurs").parse().ok()?, max))
}

struct GrammarReader<'a> {
    namespace: &'a str,
    patterns: &'a TablePatterns,
    /// The declaration of each named type, and its position in `types`.
    named: HashMap<&'a str, (Node<'a>, usize)>,
    types: Vec<Type>,
    patterns_read: usize,
}

impl Grammar {
    pub fn read(schema: &Document, patterns: &TablePatterns) -> Option<Self> {
        let root = schema.root_element().filter(|root| is(*root, "schema"))?;
        let parts = content(
            root,
            &[
                "targetNamespace",
                "elementFormDefault",
                "attributeFormDefault",
                "version",
            ],
        )?;
        let namespace = root.attribute("targetNamespace").unwrap_or_default();
        only_if(root.attribute("elementFormDefault") == Some("qualified"))?;
        only_if(matches!(
            root.attribute("attributeFormDefault"),
            None | Some("unqualified")
        ))?;
        let (elements, declarations): (Vec<Node>, Vec<Node>) =
            parts.into_iter().partition(|part| is(*part, "element"));
        let mut reader = GrammarReader {
            namespace,
            patterns,
            named: HashMap::default(),
            types: Vec::new(),
            patterns_read: 0,
        };
        for declaration in &declarations {
            let entry = (*declaration, reader.types.len());
            let namesake = reader.named.insert(name_of(*declaration)?, entry);
            only_if(namesake.is_none())?;
            reader.types.push(Type::default());
        }
        for (index, declaration) in declarations.iter().enumerate() {
            reader.types[index] = reader.declaration(*declaration, &["name"])?;
        }
        let [table] = elements[..] else { return None };
        let table = reader
            .element(table, &["name", "type"])
            .filter(|_| name_of(table) == Some("table"))?;
        let [
            Particle {
                tag: Tag::Row,
                content: row,
                ..
            },
        ] = reader.types[table].sequence[..]
        else {
            return None;
        };
        let rows = reader
            .types
            .iter()
            .flat_map(|one| &one.sequence)
            .filter(|particle| particle.tag == Tag::Row);
        only_if(rows.count() == 1 && row != table && row_bounds(schema).is_some())?;
        Some(Self {
            root: Root {
                namespace: namespace.to_owned(),
                attributes: reader.types[table].attributes.clone(),
            },
            types: reader.types,
            row,
        })
    }
}

impl<'a> GrammarReader<'a> {
    /// Gives the position of its type.
    fn element(&mut self, element: Node<'a>, attributes: &[&str]) -> Option<usize> {
        let own = match (
            element.attribute("type"),
            &content(element, attributes)?[..],
        ) {
            (Some(name), []) => match self.named(element, name) {
                Some((_, index)) => return Some(index),
                None => Type {
                    value: Some(built_in(element, name)?),
                    ..Type::default()
                },
            },
            (None, [declaration]) => self.declaration(*declaration, &[])?,
            _ => return None,
        };
        self.types.push(own);
        Some(self.types.len() - 1)
    }

    fn declaration(&mut self, node: Node<'a>, attributes: &[&str]) -> Option<Type> {
        if is(node, "simpleType") {
            return Some(Type {
                value: Some(self.restriction(node, attributes)?),
                ..Type::default()
            });
        }
        let parts = content(node, attributes).filter(|_| is(node, "complexType"))?;
        match parts[..] {
            [simple] if is(simple, "simpleContent") => {
                let [extension] = content(simple, &[])?[..] else {
                    return None;
                };
                let attributes = self.attributes(
                    &content(extension, &["base"]).filter(|_| is(extension, "extension"))?,
                )?;
                let value = self.simple_type(extension, extension.attribute("base")?)?;
                Some(Type {
                    value: Some(value),
                    attributes,
                    sequence: Vec::new(),
                })
            }
            [sequence, ref attributes @ ..] if is(sequence, "sequence") => Some(Type {
                value: None,
                sequence: self.sequence(sequence)?,
                attributes: self.attributes(attributes)?,
            }),
            _ => None,
        }
    }

    fn sequence(&mut self, sequence: Node<'a>) -> Option<Vec<Particle>> {
        let mut seen = HashSet::default();
        let particle = |element: Node<'a>| {
            let name = name_of(element).filter(|_| is(element, "element"))?;
            let tag = Tag::of(name.as_bytes());
            let (min, max) = occurrences(element)?;
            only_if(seen.insert(tag))?;
            only_if(match tag {
                Tag::Row => max.is_none_or(|max| max >= min.max(1)),
                Tag::Other => false,
                _ => min <= 1 && max == Some(1) && !name.starts_with('r'),
            })?;
            let content = self.element(element, &["name", "type", "minOccurs", "maxOccurs"])?;
            Some(Particle {
                name: name.to_owned(),
                tag,
                is_required: min > 0,
                content,
            })
        };
        content(sequence, &[])?.into_iter().map(particle).collect()
    }

    fn attributes(&mut self, nodes: &[Node<'a>]) -> Option<Vec<AttributeUse>> {
        let mut seen = HashSet::default();
        let attribute = |node: &Node<'a>| {
            let name =
                name_of(*node).filter(|name| is(*node, "attribute") && seen.insert(*name))?;
            let value = match (
                node.attribute("type"),
                &content(*node, &["name", "type", "use"])?[..],
            ) {
                (Some(name), []) => self.simple_type(*node, name)?,
                (None, [declaration]) => self.restriction(*declaration, &[])?,
                _ => return None,
            };
            let usage = node.attribute("use").unwrap_or("optional");
            only_if(matches!(usage, "optional" | "required"))?;
            Some(AttributeUse {
                name: name.to_owned(),
                is_required: usage == "required",
                value,
            })
        };
        nodes.iter().map(attribute).collect()
    }

    fn simple_type(&mut self, user: Node<'a>, name: &str) -> Option<SimpleType> {
        match self.named(user, name) {
            Some((declaration, _)) => self.restriction(declaration, &["name"]),
            None => built_in(user, name),
        }
    }

    fn restriction(&mut self, declaration: Node<'a>, attributes: &[&str]) -> Option<SimpleType> {
        let [restriction] = content(declaration, attributes)?[..] else {
            return None;
        };
        only_if(is(declaration, "simpleType") && is(restriction, "restriction"))?;
        let mut simple = built_in(restriction, restriction.attribute("base")?)?;
        let mut patterns = Vec::new();
        for facet in content(restriction, &["base"])? {
            let value = facet
                .attribute("value")
                .filter(|_| content(facet, &["value"]).is_some_and(|all| all.is_empty()))?;
            match facet.local_name() {
                // Two halves of a pattern could make a whole when they are joined.
                "pattern" if translate(value, Dialect::Xsd).is_ok() => patterns.push(value),
                "enumeration" if simple.is_string() => simple.allowed.push(value.to_owned()),
                "whiteSpace" if value == "collapse" => simple.collapses = true,
                "minInclusive" => simple.add_bound(value, Less, true)?,
                "minExclusive" => simple.add_bound(value, Less, false)?,
                "maxInclusive" => simple.add_bound(value, Greater, true)?,
                "maxExclusive" => simple.add_bound(value, Greater, false)?,
                _ => return None,
            }
        }
        if !patterns.is_empty() {
            self.patterns_read += 1;
            let any = Some(patterns.join("|")).filter(|_| self.patterns_read <= MAX_PATTERNS)?;
            simple.pattern = Some(self.patterns.get(&any)?);
        }
        Some(simple)
    }

    fn named(&self, user: Node<'a>, name: &str) -> Option<(Node<'a>, usize)> {
        self.named
            .get(local_name_in(self.namespace, user, name)?)
            .copied()
    }
}

fn built_in(user: Node<'_>, name: &str) -> Option<SimpleType> {
    SimpleType::built_in(local_name_in(XSD_NAMESPACE, user, name)?)
}

/// The local part of a qualified name, if it is in this namespace.
fn local_name_in<'n>(namespace: &str, user: Node<'_>, name: &'n str) -> Option<&'n str> {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    let bound = user
        .namespace_of(prefix)
        .or(prefix.is_empty().then_some(""))?;
    (bound == namespace).then_some(local)
}

/// The child elements without a first annotation, if the node has no text and no other attributes
/// than these.
fn content<'a>(node: Node<'a>, attributes: &[&str]) -> Option<Vec<Node<'a>>> {
    only_if(
        node.attributes()
            .all(|own| own.name().namespace.is_empty() && attributes.contains(&own.local_name())),
    )?;
    only_if(
        node.children()
            .all(|child| child.kind() != NodeKind::Text || child.text().trim_ascii().is_empty()),
    )?;
    only_if(
        node.elements()
            .all(|child| &*child.name().namespace == XSD_NAMESPACE),
    )?;
    let is_annotation =
        |index, child| is(child, "annotation") && (index == 0 || is(node, "schema"));
    Some(
        node.elements()
            .enumerate()
            .filter(|(index, child)| !is_annotation(*index, *child))
            .map(|(_, child)| child)
            .collect(),
    )
}

fn name_of(node: Node<'_>) -> Option<&str> {
    let is_plain = |name: &&str| {
        name.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    node.attribute("name")
        .filter(is_plain)
        .filter(|name| name.starts_with(|first: char| first.is_ascii_alphabetic()))
}

fn is(node: Node<'_>, local_name: &str) -> bool {
    node.kind() == NodeKind::Element
        && node.local_name() == local_name
        && &*node.name().namespace == XSD_NAMESPACE
}

fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}
