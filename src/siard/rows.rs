//! The `siard-row` documents. Many rows share one `Document`, each as a tree with a root of its own.

use std::fmt::Write;

use super::model::{DataType, Database, Table};
use super::scan::{Cell, Row, Tag};
use crate::xml::{Builder, Document, NameId, Node, NodeKind};

pub(crate) const ROW: &str = "row";

/// The attributes of `<row>` that are the same for all rows of a table.
pub(crate) const TABLE_ATTRIBUTES: [&str; 4] = ["schema", "table", "version", "path"];

/// The attributes of a LOB's cell, which are handed on as they are written.
const LOB_ATTRIBUTES: [&str; 4] = ["file", "length", "digestType", "digest"];

/// A document ends after the row that takes it past this many bytes, so that it stays in the processor's cache.
const DOCUMENT_SIZE: usize = 512 << 10;

/// For a node of a row's tree, where that row is in the table's XML, which may be all on one line.
pub(crate) fn xpath(node: Node<'_>) -> Option<String> {
    let row = node.root().elements_named(ROW).next()?;
    Some(format!("/table/row[{}]", row.attribute("number")?))
}

/// Writes the rows of one table.
pub(crate) struct RowTrees<'a> {
    database: &'a Database,
    table: &'a Table,
    tree: Builder,
    names: Names,
    number: String,
}

/// Looked up once for each document.
struct Names {
    row: NameId,
    of_table: [NameId; TABLE_ATTRIBUTES.len()],
    number: NameId,
    line: NameId,
    cell: NameId,
    name: NameId,
    type_name: NameId,
}

impl<'a> RowTrees<'a> {
    /// `prefix` goes before the path of the table's entry.
    pub fn new(prefix: &str, database: &'a Database, table: &'a Table) -> Self {
        let mut tree = Builder::new(prefix);
        let mut id = |name| tree.name("", "", name);
        let [row, number, line, cell, name, type_name] = [ROW, "number", "line", "cell", "name", "type"].map(&mut id);
        let names = Names { row, of_table: TABLE_ATTRIBUTES.map(id), number, line, cell, name, type_name };
        Self { database, table, tree, names, number: String::new() }
    }

    /// A row that tells nothing but its table.
    pub fn blank(mut self) -> Document {
        self.open_row();
        self.tree.close();
        self.tree.finish()
    }

    /// Takes rows until the document is full, and gives nothing if there is none.
    pub fn next<'r>(mut self, rows: &mut impl Iterator<Item = Row<'r>>) -> Option<Document> {
        self.write_row(rows.next()?);
        while self.tree.size() < DOCUMENT_SIZE
            && let Some(row) = rows.next()
        {
            self.tree.next_root();
            self.write_row(row);
        }
        Some(self.tree.finish())
    }

    fn open_row(&mut self) {
        let Table { schema, name, xml_path, .. } = self.table;
        self.tree.open_node(NodeKind::Element, self.names.row, 0);
        for (name, value) in self.names.of_table.into_iter().zip([schema, name, &self.database.version, xml_path]) {
            self.attribute(name, value);
        }
    }

    fn write_row(&mut self, row: Row<'_>) {
        self.open_row();
        for (name, number) in [(self.names.number, row.place().row), (self.names.line, row.place().line)] {
            self.number.clear();
            // Writing to a string cannot fail.
            let _ = write!(self.number, "{number}");
            self.tree.leaf(NodeKind::Attribute, Some(name), &self.number, 0);
        }
        for (position, cell) in row.cells() {
            let column = &self.table.columns[position];
            self.write_cell(cell, &column.name, &column.type_name, &column.data_type);
        }
        self.tree.close();
    }

    fn write_cell(&mut self, cell: Cell<'_>, name: &str, type_name: &str, data_type: &'a DataType) {
        self.tree.open_node(NodeKind::Element, self.names.cell, 0);
        self.attribute(self.names.name, name);
        self.attribute(self.names.type_name, type_name);
        if cell.has_attributes() {
            for (name, value) in LOB_ATTRIBUTES.into_iter().filter_map(|name| Some((name, cell.attribute(name)?))) {
                self.tree.attribute(name, value);
            }
        }
        if !cell.has_parts() {
            self.tree.text(cell.text());
        }
        for (position, part) in cell.parts() {
            match (self.database.type_of_part(data_type, part.tag()), part.tag()) {
                ((inner, Some(attribute)), _) => self.write_cell(part, &attribute.name, &attribute.type_name, inner),
                ((inner, None), Tag::Item(_)) => {
                    self.write_cell(part, &format!("{name}[{}]", position + 1), type_name, inner);
                }
                ((inner, None), _) => self.write_cell(part, "", "", inner),
            }
        }
        self.tree.close();
    }

    #[inline]
    fn attribute(&mut self, name: NameId, value: &str) {
        self.tree.leaf(NodeKind::Attribute, Some(name), value, 0);
    }
}
