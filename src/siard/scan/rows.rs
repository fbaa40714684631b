//! The rows and cells that observers see. They borrow from the scan, so nothing is copied or allocated.

use super::batch::{Batch, Element, Tag, line_ends, mark};
use crate::siard::model::{Column, DataType, Database, Table};

/// Some consecutive rows of one table.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub table: &'a Table,
    pub(super) batch: &'a Batch,
    /// Of the batch's start: the number that its first row has, and the line.
    pub(super) start: Place,
}

/// Both start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub row: u64,
    pub line: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(super) element: Cell<'a>,
    columns: usize,
    place: Place,
}

/// A cell that is not NULL, or such a part of one.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(super) batch: &'a Batch,
    pub(super) element: &'a Element,
    pub(super) index: u32,
}

impl<'a> Rows<'a> {
    /// Whether any of their elements has an attribute.
    pub fn have_attributes(self) -> bool {
        !self.batch.attributes.is_empty()
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Row<'a>> {
        self.batch.rows.iter().enumerate().map(move |(before, start)| Row {
            element: Cell::at(self.batch, start.element),
            columns: self.table.columns.len(),
            place: Place { row: self.start.row + before as u64, line: self.start.line + u64::from(start.lines) },
        })
    }
}

impl<'a> Row<'a> {
    #[inline]
    pub fn place(self) -> Place {
        self.place
    }

    /// The same with the line of one of its cells, which takes counting.
    pub fn place_of(self, cell: Cell<'_>) -> Place {
        let between = self.element.element.offset as usize..cell.element.offset as usize;
        let lines = line_ends(self.element.batch.text.as_bytes().get(between).unwrap_or_default()).count();
        Place { line: self.place.line + lines as u64, ..self.place }
    }

    /// The cell at this position of `Table::columns`, or `None` for NULL.
    #[inline]
    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        let tag = Tag::Column(u32::try_from(column).ok()?);
        self.element.children().find(|cell| cell.tag() == tag).filter(|cell| !cell.has(mark::NIL))
    }

    /// The cells that are not NULL, each with its position in `Table::columns`, as the file orders them.
    pub fn cells(self) -> impl Iterator<Item = (usize, Cell<'a>)> {
        self.element.children().filter_map(move |cell| match cell.tag() {
            Tag::Column(column) if (column as usize) < self.columns && !cell.has(mark::NIL) => {
                Some((column as usize, cell))
            }
            _ => None,
        })
    }
}

impl<'a> Cell<'a> {
    #[inline]
    pub(super) fn at(batch: &'a Batch, index: u32) -> Self {
        Self { batch, element: &batch.elements[index as usize], index }
    }

    #[inline]
    pub fn tag(self) -> Tag {
        self.element.tag
    }

    /// With references and escapes decoded. It is empty for a LOB in a file, and for a cell with parts.
    #[inline]
    pub fn text(self) -> &'a str {
        self.batch.get(self.element.text)
    }

    /// An attribute without a prefix, such as a LOB's `file`. SIARD's escapes are not decoded in it.
    #[inline]
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let attribute = self.attributes().iter().find(|attribute| self.batch.get(attribute.name) == name)?;
        Some(self.batch.get(attribute.value))
    }

    #[inline]
    pub fn has_parts(self) -> bool {
        self.element.end > self.index + 1
    }

    /// The parts that are not NULL, each with its position from 0: `a1`, `a2`, … or `u1`, `u2`, ….
    pub fn parts(self) -> impl Iterator<Item = (usize, Self)> {
        self.children().filter_map(|part| match part.tag() {
            Tag::Item(position) | Tag::Attribute(position) if !part.has(mark::NIL) => Some((position as usize, part)),
            _ => None,
        })
    }

    #[inline]
    pub(super) fn has(self, marks: u8) -> bool {
        self.element.marks & marks != 0
    }

    #[inline]
    pub(super) fn attributes(self) -> &'a [super::batch::Attribute] {
        &self.batch.attributes[self.element.attributes.start as usize..self.element.attributes.end as usize]
    }

    #[inline]
    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let child = (next < self.element.end).then(|| Self::at(self.batch, next))?;
            next = child.element.end;
            Some(child)
        })
    }
}

impl Database {
    /// The type of a part of a value, and the attribute that it is, if any. Some producers declare an array by the
    /// type of its items, so an item of what is no array has that same type.
    pub fn type_of_part<'a>(&'a self, whole: &'a DataType, part: Tag) -> (&'a DataType, Option<&'a Column>) {
        match (whole, part) {
            (DataType::Array { element, .. }, Tag::Item(_)) => (element, None),
            (_, Tag::Item(_)) => (whole, None),
            (DataType::Structured(structure), Tag::Attribute(position)) => {
                let attribute = self.structures[*structure].attributes.get(position as usize);
                (attribute.map_or(&DataType::Unknown, |attribute| &attribute.data_type), attribute)
            }
            _ => (&DataType::Unknown, None),
        }
    }
}
