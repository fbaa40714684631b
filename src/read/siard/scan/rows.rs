//! The rows and cells that observers see. They borrow from the scan, so nothing is copied or
//! allocated.

use super::batch::{Batch, Element, RowStart, Tag, line_ends, mark};
use crate::read::siard::model::{Column, DataType, Database, Table};

/// Some consecutive rows of one table.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub table: &'a Table,
    pub(super) batch: &'a Batch,
    /// The number of the first row, and the line on which `text` starts.
    pub start: Place,
}

/// Both start at 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub row: u64,
    pub line: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The `row` element itself.
    pub element: Cell<'a>,
    columns: usize,
    place: Place,
}

/// A cell that is not NULL, or such a part of one.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    batch: &'a Batch,
    element: &'a Element,
    index: u32,
}

/// An attribute of any namespace.
pub(crate) struct Attribute<'a> {
    /// With its prefix.
    pub name: &'a str,
    pub value: &'a str,
    /// Whether it is in the namespace of `xsi:nil` and `xsi:type`.
    pub is_instance: bool,
}

impl<'a> Rows<'a> {
    /// Whether any of their elements has an attribute.
    pub fn have_attributes(self) -> bool {
        !self.batch.attributes.is_empty()
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Row<'a>> {
        self.batch
            .rows
            .iter()
            .enumerate()
            .map(move |(before, start)| self.row(before, start))
    }

    /// The other elements and the text that stand among the rows, each with the number of the next
    /// row.
    pub fn strays(self) -> impl Iterator<Item = Row<'a>> {
        let rows_before = |stray: &RowStart| {
            self.batch
                .rows
                .partition_point(|row| row.element < stray.element)
        };
        self.batch
            .strays
            .iter()
            .map(move |stray| self.row(rows_before(stray), stray))
    }

    /// The markup of the rows and strays.
    pub fn text(self) -> &'a str {
        &self.batch.text[..self.batch.length]
    }

    #[inline]
    fn row(self, before: usize, start: &RowStart) -> Row<'a> {
        Row {
            element: Cell::at(self.batch, start.element),
            columns: self.table.columns.len(),
            place: Place {
                row: self.start.row + before as u64,
                line: self.start.line + u64::from(start.lines),
            },
        }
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
        let lines = line_ends(
            self.element
                .batch
                .text
                .as_bytes()
                .get(between)
                .unwrap_or_default(),
        )
        .count();
        Place {
            line: self.place.line + lines as u64,
            ..self.place
        }
    }

    /// The cell at this position of `Table::columns`, or `None` for NULL.
    #[inline]
    pub fn cell(self, column: usize) -> Option<Cell<'a>> {
        let tag = Tag::Column(u32::try_from(column).ok()?);
        self.element
            .children()
            .find(|cell| cell.tag() == tag)
            .filter(|cell| !cell.has(mark::NIL))
    }

    /// The cells that are not NULL, each with its position in `Table::columns`, as the file orders
    /// them.
    pub fn cells(self) -> impl Iterator<Item = (usize, Cell<'a>)> {
        self.element
            .children()
            .filter_map(move |cell| match cell.tag() {
                Tag::Column(column) if (column as usize) < self.columns && !cell.has(mark::NIL) => {
                    Some((column as usize, cell))
                }
                _ => None,
            })
    }
}

impl<'a> Cell<'a> {
    #[inline]
    fn at(batch: &'a Batch, index: u32) -> Self {
        Self {
            batch,
            element: &batch.elements[index as usize],
            index,
        }
    }

    #[inline]
    pub fn tag(self) -> Tag {
        self.element.tag
    }

    /// With references and escapes decoded. It is empty for a LOB in a file, and for a cell with
    /// parts.
    #[inline]
    pub fn text(self) -> &'a str {
        self.batch.get(self.element.text)
    }

    /// As XML gives it, with SIARD's escapes. For an element with children, its first text that is
    /// not blank.
    #[inline]
    pub fn written(self) -> &'a str {
        self.batch.get(self.element.written)
    }

    /// With its prefix.
    pub fn name(self) -> &'a str {
        let tag = self
            .batch
            .text
            .get(self.element.offset as usize + 1..)
            .unwrap_or_default();
        &tag[..tag
            .bytes()
            .position(|byte| matches!(byte, 0..=b' ' | b'/' | b'>'))
            .unwrap_or_default()]
    }

    /// An attribute without a prefix, such as a LOB's `file`. SIARD's escapes are not decoded in
    /// it.
    #[inline]
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.attributes()
            .find(|attribute| attribute.name == name)
            .map(|attribute| attribute.value)
    }

    /// The file that holds its value, if it names one.
    #[inline]
    pub fn file(self) -> Option<&'a str> {
        self.attribute("file")
            .map(str::trim_ascii)
            .filter(|file| !file.is_empty())
    }

    #[inline]
    pub fn has_attributes(self) -> bool {
        self.element.attributes.start < self.element.attributes.end
    }

    #[inline]
    pub fn has_parts(self) -> bool {
        self.element.end > self.index + 1
    }

    /// Whether it has no attributes, no parts and no `mark`.
    #[inline]
    pub fn is_plain_text(self) -> bool {
        self.element.marks == 0 && !self.has_attributes() && !self.has_parts()
    }

    /// The parts that are not NULL, each with its position from 0: `a1`, `a2`, … or `u1`, `u2`, ….
    pub fn parts(self) -> impl Iterator<Item = (usize, Self)> {
        self.children().filter_map(|part| match part.tag() {
            Tag::Item(position) | Tag::Attribute(position) if !part.has(mark::NIL) => {
                Some((position as usize, part))
            }
            _ => None,
        })
    }

    /// Whether it has any of these `mark`s.
    #[inline]
    pub fn has(self, marks: u8) -> bool {
        self.element.marks & marks != 0
    }

    #[inline]
    pub fn attributes(self) -> impl ExactSizeIterator<Item = Attribute<'a>> + Clone {
        let own = &self.batch.attributes
            [self.element.attributes.start as usize..self.element.attributes.end as usize];
        own.iter().map(move |attribute| Attribute {
            name: self.batch.get(attribute.name),
            value: self.batch.get(attribute.value),
            is_instance: attribute.is_instance,
        })
    }

    /// All child elements, whatever their names.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let child = (next < self.element.end).then(|| Self::at(self.batch, next))?;
            next = child.element.end;
            Some(child)
        })
    }
}

impl Database {
    /// The type of a part of a value, and the attribute that it is, if any. Some producers declare
    /// an array by the type of its items, so an item of what is no array has that same type.
    pub fn type_of_part<'a>(
        &'a self,
        whole: &'a DataType,
        part: Tag,
    ) -> (&'a DataType, Option<&'a Column>) {
        match (whole, part) {
            (DataType::Array { element, .. }, Tag::Item(_)) => (element, None),
            (_, Tag::Item(_)) => (whole, None),
            (DataType::Structured(structure), Tag::Attribute(position)) => {
                let attribute = self.structures[*structure]
                    .attributes
                    .get(position as usize);
                (
                    attribute.map_or(&DataType::Unknown, |attribute| &attribute.data_type),
                    attribute,
                )
            }
            _ => (&DataType::Unknown, None),
        }
    }
}
