//! What the names in metadata.xml refer to. The model and the rules on the metadata both ask here,
//! so a key that a rule accepts is one whose values are checked.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::read::siard::values::Escapes;
use crate::read::xml::{Document, Node};

/// The dots of a name that are tried as the end of a schema's name, which may have dots itself.
const MOST_DOTS: usize = 8;
/// Supertypes beyond these are not followed.
const MOST_SUPERTYPES: usize = 64;

/// The declarations of one metadata.xml.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    tables: Index<Index<u32>>,
    types: Index<Index<u32>>,
    /// By the node of their table.
    columns: HashMap<u32, Index<u32>>,
}

/// Values by name, of which the first stays. Producers differ on whether a name keeps its
/// quotation marks, so they count only between names that are otherwise the same.
#[derive(Debug, Default)]
struct Index<T> {
    values: Vec<T>,
    as_written: HashMap<String, usize>,
    without_quotes: HashMap<String, usize>,
}

impl<T> Index<T> {
    fn add(&mut self, name: String, value: T) -> &mut T {
        let next = self.values.len();
        self.without_quotes
            .entry(unquoted(&name).into_owned())
            .or_insert(next);
        let position = *self.as_written.entry(name).or_insert(next);
        if position == next {
            self.values.push(value);
        }
        &mut self.values[position]
    }

    fn get(&self, name: &str) -> Option<&T> {
        let exact = self.as_written.get(name);
        let position = exact.or_else(|| self.without_quotes.get(&*unquoted(name)))?;
        Some(&self.values[*position])
    }
}

impl Index<Index<u32>> {
    /// A name may start with that of its schema and a dot, unless something has that very name.
    fn in_schema(&self, schema: &str, name: &str) -> Option<u32> {
        let find = |schema: &str, name: &str| self.get(schema)?.get(name).copied();
        let mut dots = name.match_indices('.').take(MOST_DOTS);
        find(schema, name)
            .or_else(|| dots.find_map(|(dot, _)| find(&name[..dot], &name[dot + 1..])))
    }
}

impl Declarations {
    pub fn read(metadata: &Document) -> Self {
        let mut found = Self::default();
        let name = |node: Node<'_>| text_of(node, "name").unwrap_or_default();
        let schemas = metadata
            .root_element()
            .into_iter()
            .flat_map(|root| items(root, "schemas", "schema"));
        for schema in schemas {
            let types = found.types.add(name(schema), Index::default());
            for declared in items(schema, "types", "type") {
                types.add(name(declared), declared.index());
            }
            let tables = found.tables.add(name(schema), Index::default());
            for table in items(schema, "tables", "table") {
                tables.add(name(table), table.index());
                let columns = found.columns.entry(table.index()).or_default();
                for column in items(table, "columns", "column") {
                    columns.add(name(column), column.index());
                }
            }
        }
        found
    }

    /// The `Node::index` of a `<table>`. The names are decoded.
    pub fn table(&self, schema: &str, name: &str) -> Option<u32> {
        self.tables.in_schema(schema, name)
    }

    /// The `<table>`, `<type>` or `<column>` that an element of the same document names.
    pub fn named_by<'a>(&self, reference: Node<'a>) -> Option<Node<'a>> {
        let parent = reference.parent()?;
        let name = decoded(reference);
        let ancestor = |local: &str| {
            parent
                .ancestors_or_self()
                .find(|node| node.local_name() == local)
        };
        let schema = |element: &str| {
            text_of(parent, element).or_else(|| text_of(ancestor("schema")?, "name"))
        };
        let column_of = |table: Node<'_>| self.columns.get(&table.index())?.get(&name).copied();
        let index = match reference.local_name() {
            "referencedTable" => self.table(&schema("referencedSchema")?, &name),
            "typeName" => self.types.in_schema(&schema("typeSchema")?, &name),
            "underType" => self.types.in_schema(&schema("underSchema")?, &name),
            "column" if parent.local_name() != "columns" => column_of(ancestor("table")?),
            "referenced" => {
                column_of(self.named_by(child(ancestor("foreignKey")?, "referencedTable")?)?)
            }
            _ => None,
        };
        index.map(|index| reference.document().node(index))
    }

    /// The `<attribute>`s of a `<type>` in the order of a value's parts, which in SQL starts with
    /// those of its supertypes. SIARD does not say whether a subtype repeats them.
    pub fn attributes<'a>(&self, declared: Node<'a>) -> Vec<Node<'a>> {
        let supertype = |subtype: &Node<'a>| self.named_by(child(*subtype, "underType")?);
        let mut lineage: Vec<Node<'a>> = Vec::new();
        for next in std::iter::successors(Some(declared), supertype).take(MOST_SUPERTYPES + 1) {
            if lineage.contains(&next) {
                break;
            }
            lineage.push(next);
        }
        let name = |node: &Node<'_>| text_of(*node, "name").unwrap_or_default();
        let mut all: Vec<Node<'a>> = Vec::new();
        for declared in lineage.into_iter().rev() {
            let mut inherited = Index::default();
            for (position, attribute) in all.iter().enumerate() {
                inherited.add(name(attribute), position);
            }
            for own in items(declared, "attributes", "attribute") {
                match inherited.get(&name(&own)) {
                    Some(position) => all[*position] = own,
                    None => all.push(own),
                }
            }
        }
        all
    }
}

fn decoded(node: Node<'_>) -> String {
    let root = node.document().root_element();
    let version = root.and_then(|root| root.attribute("version"));
    Escapes::of_version(version.unwrap_or_default().trim_ascii())
        .decoded(&node.text())
        .into_owned()
}

fn text_of(parent: Node<'_>, element: &str) -> Option<String> {
    child(parent, element).map(decoded)
}

/// What a delimited identifier stands for.
pub(super) fn unquoted(name: &str) -> Cow<'_, str> {
    let inner = name
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    match inner {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        Some(inner) if !inner.is_empty() => inner.into(),
        _ => name.into(),
    }
}

pub(super) fn child<'a>(parent: Node<'a>, name: &str) -> Option<Node<'a>> {
    parent.elements_named(name).next()
}

pub(super) fn items<'a>(
    parent: Node<'a>,
    list: &'static str,
    item: &'static str,
) -> impl Iterator<Item = Node<'a>> {
    parent
        .elements_named(list)
        .flat_map(move |list| list.elements_named(item))
}
