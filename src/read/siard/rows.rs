//! The `siard-row` documents. Many rows share one `Document`, each as a tree with a root of its
//! own.

use std::collections::VecDeque;

use super::comparable::CellForms;
use super::data::deeper;
use super::lobs::Lobs;
use super::model::{DataType, Scalar, Table};
use super::scan::{Cell, Row, Tag, outcome_of_table};
use crate::base::cause::Cause;
use crate::base::limits::Limit;
use crate::read::xml::{Builder, Document, NameId, Node, NodeKind, StoredValue};

pub(crate) const ROW: &str = "row";
pub(crate) const CONTENT_TYPE: &str = "content-type";

/// The attributes of `<row>` that are the same for all rows of a table.
pub(crate) const TABLE_ATTRIBUTES: [&str; 4] = ["schema", "table", "version", "path"];

/// The attributes of a LOB's cell, which are handed on as they are written.
const LOB_ATTRIBUTES: [&str; 4] = ["file", "length", "digestType", "digest"];

/// A document ends after the row that takes it past this many bytes, so that it stays in the
/// processor's cache.
const DOCUMENT_SIZE: usize = 256 << 10;

/// Positions in a document have 32 bits.
const LARGEST_DOCUMENT: u64 = 2 << 30;

/// For a node of a row's tree, where that row is in the table's XML, which may be all on one line.
pub(crate) fn xpath(node: Node<'_>) -> Option<String> {
    let row = node.root().elements_named(ROW).next()?;
    Some(format!("/table/row[{}]", row.attribute("number")?))
}

/// Writes the rows of one table.
pub(crate) struct RowTrees<'a> {
    lobs: &'a Lobs<'a>,
    table: &'a Table,
    tree: Builder,
    names: Names,
    values: TableValues,
    /// The texts that the next row keeps in LOB files, in the order of its cells.
    texts: VecDeque<String>,
    /// The column of the cell that is being written, and the way down to the current part.
    column: usize,
    parts: Vec<usize>,
    with_formats: bool,
    /// Why the first LOB that has no `content-type` could not be read.
    pub unknown_format: Option<Cause>,
    /// Why the first row that was left out could not be read.
    pub left_out: Option<Cause>,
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

/// What all rows have in common, stored once for each document.
struct TableValues {
    of_table: [StoredValue; TABLE_ATTRIBUTES.len()],
    /// The name and the type of each column.
    of_columns: Vec<[StoredValue; 2]>,
}

fn start_document(lobs: &Lobs<'_>, table: &Table) -> (Builder, Names, TableValues) {
    let mut tree = Builder::new(lobs.siard.location());
    let mut id = |name| tree.name("", "", name);
    let [row, number, line, cell, name, type_name] =
        [ROW, "number", "line", "cell", "name", "type"].map(&mut id);
    let names = Names {
        row,
        of_table: TABLE_ATTRIBUTES.map(id),
        number,
        line,
        cell,
        name,
        type_name,
    };
    let of_table = [
        &table.schema,
        &table.name,
        &lobs.database.version,
        &table.xml_path,
    ];
    let values = TableValues {
        of_table: of_table.map(|value| tree.store(value)),
        of_columns: table
            .columns
            .iter()
            .map(|column| [tree.store(&column.name), tree.store(&column.type_name)])
            .collect(),
    };
    (tree, names, values)
}

/// The file in which a cell keeps its text.
fn text_file<'c>(cell: Cell<'c>, data_type: &DataType) -> Option<&'c str> {
    let scalar = data_type.scalar_of_lob();
    cell.file()
        .filter(|_| !cell.has_parts() && scalar.is_some_and(Scalar::is_text))
}

impl<'a> RowTrees<'a> {
    pub fn new(lobs: &'a Lobs<'a>, table: &'a Table) -> Self {
        let (tree, names, values) = start_document(lobs, table);
        Self {
            lobs,
            table,
            tree,
            names,
            values,
            texts: VecDeque::new(),
            column: 0,
            parts: Vec::new(),
            with_formats: false,
            unknown_format: None,
            left_out: None,
        }
    }

    /// Whether LOBs get their `content-type`, for which each file must be opened.
    pub fn with_formats(self, with_formats: bool) -> Self {
        Self {
            with_formats,
            ..self
        }
    }

    /// All rows in one document, as long as that has at most `memory` bytes. Without rows, its
    /// one root is empty.
    pub fn whole_table(mut self, memory: u64) -> Result<Document, Cause> {
        let Lobs {
            siard, database, ..
        } = self.lobs;
        let most = memory.min(LARGEST_DOCUMENT) as usize;
        let mut is_empty = true;
        let outcome = outcome_of_table(siard, database, self.table, |rows| {
            self.fill(&mut rows.iter(), most, &mut is_empty);
        });
        if !is_empty && self.tree.size() >= most {
            let what = format!("its rows take more than the limit of {most} bytes");
            return Err(Cause::limit(Limit::Memory, what));
        }
        let damage = outcome.damage.as_ref().map(|damage| &damage.cause);
        let unread = damage.or(outcome.gap()).cloned();
        match unread.or(self.left_out).or(self.unknown_format) {
            Some(cause) => Err(cause),
            None => Ok(self.tree.finish()),
        }
    }

    /// A row that tells nothing but its table.
    pub fn blank(mut self) -> Document {
        self.open_row();
        self.tree.close();
        self.tree.finish()
    }

    /// Takes rows until the document is full, and gives nothing if there is none. A row is left out
    /// if one of its texts is in a file that cannot be read.
    pub fn next<'r>(&mut self, rows: &mut impl Iterator<Item = Row<'r>>) -> Option<Document> {
        let mut is_empty = true;
        self.fill(rows, DOCUMENT_SIZE, &mut is_empty);
        (!is_empty).then(|| {
            let (mut tree, names, values) = start_document(self.lobs, self.table);
            tree.reserve_like(&self.tree);
            self.names = names;
            self.values = values;
            std::mem::replace(&mut self.tree, tree).finish()
        })
    }

    fn fill<'r>(
        &mut self,
        rows: &mut impl Iterator<Item = Row<'r>>,
        size: usize,
        is_empty: &mut bool,
    ) {
        while (*is_empty || self.tree.size() < size)
            && let Some(row) = rows.next()
        {
            self.texts.clear();
            let mut with_files = row
                .cells()
                .filter(|(_, cell)| cell.has_attributes() || cell.has_parts());
            let read = with_files.try_for_each(|(column, cell)| {
                self.read_texts(
                    column,
                    &mut Vec::new(),
                    cell,
                    &self.table.columns[column].data_type,
                )
            });
            if let Err(cause) = read {
                self.left_out
                    .get_or_insert_with(|| cause.within(format!("row {}", row.place().row)));
                continue;
            }
            if !std::mem::take(is_empty) {
                self.tree.next_root();
            }
            self.write_row(row);
        }
    }

    fn read_texts(
        &mut self,
        column: usize,
        parts: &mut Vec<usize>,
        cell: Cell<'_>,
        data_type: &'a DataType,
    ) -> Result<(), Cause> {
        if text_file(cell, data_type).is_some() {
            let forms = CellForms { lobs: self.lobs };
            self.texts
                .push_back(forms.text(self.table, column, parts, cell)?);
        }
        for (position, part) in cell.parts() {
            let (inner, _) = self.lobs.database.type_of_part(data_type, part.tag());
            parts.push(position);
            deeper(|| self.read_texts(column, parts, part, inner))?;
            parts.pop();
        }
        Ok(())
    }

    fn open_row(&mut self) {
        self.tree.open_node(NodeKind::Element, self.names.row, 0);
        for (name, value) in self.names.of_table.iter().zip(&self.values.of_table) {
            self.tree.stored_attribute(*name, value);
        }
    }

    fn write_row(&mut self, row: Row<'_>) {
        self.open_row();
        let mut digits = itoa::Buffer::new();
        self.attribute(self.names.number, digits.format(row.place().row));
        self.attribute(self.names.line, digits.format(row.place().line));
        for (position, cell) in row.cells() {
            self.column = position;
            let [name, type_name] = &self.values.of_columns[position];
            self.tree.open_node(NodeKind::Element, self.names.cell, 0);
            self.tree.stored_attribute(self.names.name, name);
            self.tree.stored_attribute(self.names.type_name, type_name);
            let column = &self.table.columns[position];
            self.finish_cell(cell, &column.name, &column.type_name, &column.data_type);
        }
        self.tree.close();
    }

    fn write_part(&mut self, part: Cell<'_>, name: &str, type_name: &str, data_type: &'a DataType) {
        self.tree.open_node(NodeKind::Element, self.names.cell, 0);
        self.attribute(self.names.name, name);
        self.attribute(self.names.type_name, type_name);
        self.finish_cell(part, name, type_name, data_type);
    }

    /// Writes all that follows the cell's name and type.
    #[inline(always)]
    fn finish_cell(
        &mut self,
        cell: Cell<'_>,
        name: &str,
        type_name: &str,
        data_type: &'a DataType,
    ) {
        if cell.has_attributes() {
            for (name, value) in LOB_ATTRIBUTES
                .into_iter()
                .filter_map(|name| Some((name, cell.attribute(name)?)))
            {
                self.tree.attribute(name, value);
            }
        }
        if self.with_formats && !cell.has_parts() {
            self.write_format(cell, data_type);
        }
        if cell.has_parts() {
            deeper(|| self.write_parts(cell, name, type_name, data_type));
        } else if cell.has_attributes() && text_file(cell, data_type).is_some() {
            self.tree.text(&self.texts.pop_front().unwrap_or_default());
        } else {
            self.tree.text(cell.text());
        }
        self.tree.close();
    }

    fn write_format(&mut self, cell: Cell<'_>, data_type: &DataType) {
        let lobs = self.lobs;
        let site = || lobs.site(self.table, self.column, &self.parts);
        match lobs.content_type(cell, data_type.scalar_of_lob(), site) {
            Ok(Some(found)) => self.tree.attribute(CONTENT_TYPE, found),
            Ok(None) => {}
            Err(cause) => self.unknown_format = self.unknown_format.take().or(Some(cause)),
        }
    }

    fn write_parts(
        &mut self,
        cell: Cell<'_>,
        name: &str,
        type_name: &str,
        data_type: &'a DataType,
    ) {
        for (position, part) in cell.parts() {
            self.parts.push(position);
            match (
                self.lobs.database.type_of_part(data_type, part.tag()),
                part.tag(),
            ) {
                ((inner, Some(attribute)), _) => {
                    self.write_part(part, &attribute.name, &attribute.type_name, inner)
                }
                ((inner, None), Tag::Item(_)) => {
                    self.write_part(part, &format!("{name}[{}]", position + 1), type_name, inner);
                }
                ((inner, None), _) => self.write_part(part, "", "", inner),
            }
            self.parts.pop();
        }
    }

    #[inline]
    fn attribute(&mut self, name: NameId, value: &str) {
        self.tree.leaf(NodeKind::Attribute, Some(name), value, 0);
    }
}
