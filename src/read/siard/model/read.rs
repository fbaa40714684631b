//! Fills the model from the tree of metadata.xml.

use foldhash::HashMap;

use super::names::{Declarations, child, items, unquoted};
use super::{
    Column, DataType, Database, Field, ForeignKey, MatchType, Scalar, Structure, Table, UniqueKey,
};
use crate::read::siard::values::Escapes;
use crate::read::xml::{Document, Node};

struct MetadataReader {
    escapes: Escapes,
    declarations: Declarations,
    /// By the node of a table, a column or a type: where the model has it in its list.
    positions: HashMap<u32, usize>,
}

impl Database {
    pub fn read(metadata: &Document) -> Self {
        let Some(root) = metadata.root_element() else {
            return Self::default();
        };
        let version = root
            .attribute("version")
            .unwrap_or_default()
            .trim_ascii()
            .to_owned();
        let schemas = || items(root, "schemas", "schema");
        let types = || schemas().flat_map(|schema| items(schema, "types", "type"));
        let tables = || schemas().flat_map(|schema| items(schema, "tables", "table"));
        let columns = tables().flat_map(|table| items(table, "columns", "column").enumerate());
        let numbered = types()
            .enumerate()
            .chain(tables().enumerate())
            .chain(columns);
        let reader = MetadataReader {
            escapes: Escapes::of_version(&version),
            declarations: Declarations::read(metadata),
            positions: numbered
                .map(|(position, node)| (node.index(), position))
                .collect(),
        };
        let tables_of = |schema| {
            let reader = &reader;
            items(schema, "tables", "table").map(move |table| reader.table(schema, table))
        };
        Self {
            lob_folder: reader.location(root, "lobFolder"),
            structures: types().map(|node| reader.structure(node)).collect(),
            tables: schemas().flat_map(tables_of).collect(),
            version,
        }
    }
}

impl MetadataReader {
    fn decoded(&self, node: Node<'_>) -> String {
        self.escapes.decoded(&node.text()).into_owned()
    }

    fn name(&self, parent: Node<'_>, element: &str) -> String {
        let name = child(parent, element)
            .map(|node| self.decoded(node))
            .unwrap_or_default();
        if self.escapes == Escapes::Version1 {
            unquoted(&name).into_owned()
        } else {
            name
        }
    }

    fn location(&self, parent: Node<'_>, element: &str) -> Option<String> {
        child(parent, element).map(|node| self.decoded(node).trim_ascii().to_owned())
    }

    fn structure(&self, node: Node<'_>) -> Structure {
        let attributes = self.declarations.attributes(node).into_iter();
        Structure {
            attributes: attributes.map(|node| self.column(node)).collect(),
        }
    }

    fn table(&self, schema: Node<'_>, node: Node<'_>) -> Table {
        let [schema_folder, own_folder] =
            [schema, node].map(|node| token(node, "folder").unwrap_or_default());
        let folder = format!("content/{schema_folder}/{own_folder}");
        let mut columns: Vec<Column> = items(node, "columns", "column")
            .map(|node| self.column(node))
            .collect();
        columns.shrink_to_fit();
        let primary = child(node, "primaryKey").map(|key| (key, true));
        let candidates = items(node, "candidateKeys", "candidateKey").map(|key| (key, false));
        let unique_keys = primary
            .into_iter()
            .chain(candidates)
            .map(|(key, is_primary)| UniqueKey {
                name: self.name(key, "name"),
                is_primary,
                columns: all_of(key.elements_named("column").map(|name| self.position(name))),
            });
        Table {
            index: self.positions[&node.index()],
            node: node.index(),
            schema: self.name(schema, "name"),
            name: self.name(node, "name"),
            xml_path: format!("{folder}/{own_folder}.xml"),
            xsd_path: format!("{folder}/{own_folder}.xsd"),
            folder,
            written_rows: token(node, "rows").and_then(count),
            unique_keys: unique_keys.collect(),
            columns,
            foreign_keys: items(node, "foreignKeys", "foreignKey")
                .map(|key| self.foreign_key(key))
                .collect(),
        }
    }

    fn column(&self, node: Node<'_>) -> Column {
        let (type_name, data_type) = match token(node, "type") {
            Some(name) => predefined(name),
            None => self.declared_type(node),
        };
        Column {
            name: self.name(node, "name"),
            type_name,
            data_type: with_cardinality(data_type, node),
            has_named_type: child(node, "type").is_none(),
            is_nullable: !matches!(token(node, "nullable").as_deref(), Some("false" | "0")),
            field: self.field(node),
        }
    }

    fn declared_type(&self, user: Node<'_>) -> (String, DataType) {
        let name = self.name(user, "typeName");
        let reference = child(user, "typeName");
        let Some(declaration) = reference.and_then(|name| self.declarations.named_by(name)) else {
            return (name, DataType::Unknown);
        };
        let has = |element| child(declaration, element).is_some();
        let (name, data_type) = match token(declaration, "base") {
            Some(base) => predefined(base),
            None if has("attributes") || has("underType") => (
                name,
                DataType::Structured(self.positions[&declaration.index()]),
            ),
            None => (name, DataType::Unknown),
        };
        // Version 2.0 declares arrays as types.
        (name, with_cardinality(data_type, declaration))
    }

    fn field(&self, node: Node<'_>) -> Field {
        Field {
            lob_folder: self.location(node, "lobFolder"),
            folder: self.location(node, "folder"),
            fields: items(node, "fields", "field")
                .map(|node| self.field(node))
                .collect(),
        }
    }

    fn foreign_key(&self, key: Node<'_>) -> ForeignKey {
        let table = child(key, "referencedTable").and_then(|name| self.position(name));
        let pair = |reference| {
            let position = |name| self.position(child(reference, name)?);
            Some((position("column")?, position("referenced")?))
        };
        let match_type = match token(key, "matchType").as_deref() {
            Some("FULL") => MatchType::Full,
            Some("PARTIAL") => MatchType::Partial,
            _ => MatchType::Simple,
        };
        let columns = all_of(key.elements_named("reference").map(pair));
        ForeignKey {
            name: self.name(key, "name"),
            table,
            columns,
            match_type,
        }
    }

    /// That of the table or column that the element names.
    fn position(&self, reference: Node<'_>) -> Option<usize> {
        let declaration = self.declarations.named_by(reference)?;
        Some(self.positions[&declaration.index()])
    }
}

fn predefined(name: String) -> (String, DataType) {
    let data_type = Scalar::parse(&name).map_or(DataType::Unknown, DataType::Scalar);
    (name, data_type)
}

fn with_cardinality(element: DataType, node: Node<'_>) -> DataType {
    match token(node, "cardinality") {
        Some(count) => DataType::Array {
            element: Box::new(element),
            cardinality: count.parse().unwrap_or(u64::MAX),
        },
        None => element,
    }
}

fn count(text: String) -> Option<String> {
    let digits = text.strip_prefix('+').unwrap_or(&text);
    let is_count = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_count.then(|| digits.to_owned())
}

fn all_of<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items
        .collect::<Option<Vec<T>>>()
        .filter(|all| !all.is_empty())
}

fn token(parent: Node<'_>, name: &str) -> Option<String> {
    child(parent, name).map(|node| {
        node.text()
            .split_ascii_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;

    fn read(version: &str, schemas: &str) -> Database {
        let text = format!(
            "<siardArchive version='{version}'><schemas>{schemas}</schemas></siardArchive>"
        );
        Database::read(
            &crate::read::xml::parse_text(text, "metadata.xml", None, &Limits::default()).unwrap(),
        )
    }

    fn schema(name: &str, types: &str, table: &str) -> String {
        let table = format!("<table><name>T</name><folder>table7</folder>{table}</table>");
        format!(
            "<schema><name>{name}</name><folder>s</folder><types>{types}</types><tables>{table}</tables></schema>"
        )
    }

    #[test]
    fn types_resolve_across_schemas_and_may_contain_themselves() {
        let types = "<type><name>ID</name><base>INT</base></type>
            <type><name>NODE</name><attributes><attribute><name>NEXT</name><typeName>NODE</typeName>
            <cardinality>2147483647</cardinality></attribute></attributes></type>";
        let columns = "<columns>
            <column><name>A</name><typeSchema>LIB</typeSchema><typeName>ID</typeName><nullable>0</nullable></column>
            <column><name>B</name><typeSchema>LIB</typeSchema><typeName>NODE</typeName></column>
            <column><name>C</name><typeName>NODE</typeName></column></columns>";
        let database = read(
            "2.2",
            &(schema("APP", "", columns) + &schema("LIB", types, "")),
        );
        let table = &database.tables[0];
        let found: Vec<_> = table
            .columns
            .iter()
            .map(|column| (column.data_type.clone(), column.is_nullable))
            .collect();
        let integer = DataType::Scalar(Scalar::parse("INTEGER").unwrap());
        assert_eq!(
            found,
            [
                (integer, false),
                (DataType::Structured(1), true),
                (DataType::Unknown, true)
            ]
        );
        let array = DataType::Array {
            element: Box::new(DataType::Structured(1)),
            cardinality: 2_147_483_647,
        };
        assert_eq!(database.structures[1].attributes[0].data_type, array);
        assert_eq!(table.xml_path, "content/s/table7/table7.xml");
    }

    #[test]
    fn keys_resolve_by_decoded_names() {
        let parent = r#"<columns><column><name>X</name></column><column><name>"a\\b"</name></column></columns>
            <primaryKey><column>"a\u005Cb"</column></primaryKey>
            <candidateKeys><candidateKey><column>X</column><column>GONE</column></candidateKey></candidateKeys>"#;
        let key = |schema| {
            format!(
                r#"<foreignKey><referencedSchema>{schema}</referencedSchema><referencedTable>T</referencedTable>
                <reference><column>R</column><referenced>"a\\b"</referenced></reference></foreignKey>"#
            )
        };
        let keys = key("P") + &key("GONE");
        let child = format!(
            "<columns><column><name>R</name></column></columns><foreignKeys>{keys}</foreignKeys>"
        );
        let database = read("1.0", &(schema("C", "", &child) + &schema("P", "", parent)));
        let [child, parent] = &database.tables[..] else {
            panic!()
        };
        assert_eq!(parent.columns[1].name, r"a\b");
        assert_eq!(
            parent
                .unique_keys
                .iter()
                .map(|key| key.columns.clone())
                .collect::<Vec<_>>(),
            [Some(vec![1]), None]
        );
        let foreign: Vec<_> = child
            .foreign_keys
            .iter()
            .map(|key| (key.table, key.columns.clone()))
            .collect();
        assert_eq!(foreign, [(Some(1), Some(vec![(0, 1)])), (None, None)]);
    }
}
