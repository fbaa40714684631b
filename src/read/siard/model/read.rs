//! Fills the model from the tree of metadata.xml.

use foldhash::HashMap;

use super::{
    Column, DataType, Database, Field, ForeignKey, MatchType, Scalar, Structure, Table, UniqueKey,
};
use crate::read::siard::values::Escapes;
use crate::read::xml::{Document, Node};

/// A schema's name and the name of something in it.
type FullName = (String, String);

struct MetadataReader<'a> {
    escapes: Escapes,
    /// Each declared type, with its position in `Database::structures`.
    types: HashMap<FullName, (usize, Node<'a>)>,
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
        let mut reader = MetadataReader {
            escapes: Escapes::of_version(&version),
            types: HashMap::default(),
        };
        let of_schemas = |list, item| -> Vec<(Node<'_>, Node<'_>)> {
            let schemas = items(root, "schemas", "schema");
            schemas
                .flat_map(|schema| items(schema, list, item).map(move |node| (schema, node)))
                .collect()
        };
        let type_nodes = of_schemas("types", "type");
        let table_nodes = of_schemas("tables", "table");
        for (index, (schema, node)) in type_nodes.iter().enumerate() {
            let name = lookup_name(&reader.name(*schema, "name"), &reader.name(*node, "name"));
            reader.types.entry(name).or_insert((index, *node));
        }
        let structures = type_nodes.iter().map(|(schema, node)| Structure {
            attributes: items(*node, "attributes", "attribute")
                .map(|node| reader.column(*schema, node))
                .collect(),
        });
        let tables = table_nodes
            .iter()
            .enumerate()
            .map(|(index, (schema, node))| reader.table(index, *schema, *node));
        let mut tables: Vec<Table> = tables.collect();
        let by_name: HashMap<FullName, usize> = tables
            .iter()
            .rev()
            .map(|table| (lookup_name(&table.schema, &table.name), table.index))
            .collect();
        for (index, (_, node)) in table_nodes.iter().enumerate() {
            let keys = items(*node, "foreignKeys", "foreignKey");
            tables[index].foreign_keys = keys
                .map(|key| reader.foreign_key(key, index, &tables, &by_name))
                .collect();
        }
        Self {
            lob_folder: reader.location(root, "lobFolder"),
            structures: structures.collect(),
            tables,
            version,
        }
    }
}

impl MetadataReader<'_> {
    fn decoded(&self, node: Node<'_>) -> String {
        self.escapes.decoded(&node.text()).into_owned()
    }

    fn name(&self, parent: Node<'_>, element: &str) -> String {
        let name = child(parent, element)
            .map(|node| self.decoded(node))
            .unwrap_or_default();
        if self.escapes == Escapes::Version1 {
            unquoted(&name).to_owned()
        } else {
            name
        }
    }

    fn location(&self, parent: Node<'_>, element: &str) -> Option<String> {
        child(parent, element).map(|node| self.decoded(node).trim_ascii().to_owned())
    }

    fn table(&self, index: usize, schema: Node<'_>, node: Node<'_>) -> Table {
        let [schema_folder, own_folder] =
            [schema, node].map(|node| token(node, "folder").unwrap_or_default());
        let folder = format!("content/{schema_folder}/{own_folder}");
        let columns: Vec<Column> = items(node, "columns", "column")
            .map(|node| self.column(schema, node))
            .collect();
        let primary = child(node, "primaryKey").map(|key| (key, true));
        let candidates = items(node, "candidateKeys", "candidateKey").map(|key| (key, false));
        let unique_keys = primary
            .into_iter()
            .chain(candidates)
            .map(|(key, is_primary)| UniqueKey {
                name: self.name(key, "name"),
                is_primary,
                columns: all_of(
                    key.elements_named("column")
                        .map(|name| self.position(&columns, name)),
                ),
            });
        Table {
            index,
            node: node.index(),
            schema: self.name(schema, "name"),
            name: self.name(node, "name"),
            xml_path: format!("{folder}/{own_folder}.xml"),
            xsd_path: format!("{folder}/{own_folder}.xsd"),
            folder,
            declared_rows: token(node, "rows").and_then(|rows| rows.parse().ok()),
            unique_keys: unique_keys.collect(),
            columns,
            foreign_keys: Vec::new(),
        }
    }

    fn column(&self, schema: Node<'_>, node: Node<'_>) -> Column {
        let (type_name, data_type) = match token(node, "type") {
            Some(name) => predefined(name),
            None => self.declared_type(schema, node),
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

    fn declared_type(&self, schema: Node<'_>, user: Node<'_>) -> (String, DataType) {
        let is_elsewhere = child(user, "typeSchema").is_some();
        let schema = if is_elsewhere {
            self.name(user, "typeSchema")
        } else {
            self.name(schema, "name")
        };
        let name = self.name(user, "typeName");
        let Some(&(index, declaration)) = self.types.get(&lookup_name(&schema, &name)) else {
            return (name, DataType::Unknown);
        };
        let (name, data_type) = match token(declaration, "base") {
            Some(base) => predefined(base),
            None if child(declaration, "attributes").is_some() => {
                (name, DataType::Structured(index))
            }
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

    fn foreign_key(
        &self,
        key: Node<'_>,
        own: usize,
        tables: &[Table],
        by_name: &HashMap<FullName, usize>,
    ) -> ForeignKey {
        let name = lookup_name(
            &self.name(key, "referencedSchema"),
            &self.name(key, "referencedTable"),
        );
        let table = by_name.get(&name).copied();
        let pair = |reference| {
            let position =
                |table: usize, name| self.position(&tables[table].columns, child(reference, name)?);
            Some((position(own, "column")?, position(table?, "referenced")?))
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

    fn position(&self, columns: &[Column], name: Node<'_>) -> Option<usize> {
        let name = self.decoded(name);
        let exact = columns.iter().position(|column| column.name == name);
        exact.or_else(|| {
            columns
                .iter()
                .position(|column| unquoted(&column.name) == unquoted(&name))
        })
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

fn all_of<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    items
        .collect::<Option<Vec<T>>>()
        .filter(|all| !all.is_empty())
}

fn lookup_name(schema: &str, name: &str) -> FullName {
    (unquoted(schema).to_owned(), unquoted(name).to_owned())
}

fn unquoted(name: &str) -> &str {
    name.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inner| !inner.is_empty())
        .unwrap_or(name)
}

fn child<'a>(parent: Node<'a>, name: &str) -> Option<Node<'a>> {
    parent.elements_named(name).next()
}

fn items<'a>(
    parent: Node<'a>,
    list: &'static str,
    item: &'static str,
) -> impl Iterator<Item = Node<'a>> {
    parent
        .elements_named(list)
        .flat_map(move |list| list.elements_named(item))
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
        let integer = DataType::Scalar(Scalar::Integer { bits: 32 });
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
