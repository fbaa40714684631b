//! Goes through the rows of one batch, with the metadata beside them.

use super::fault::{CellFault, FaultKind};
use super::statistics::Tally;
use super::{Cells, Faults, value};
use crate::base::cause::Cause;
use crate::read::siard::data::{Listed, deeper, shown};
use crate::read::siard::model::{Column, DataType, Scalar};
use crate::read::siard::scan::{Attribute, Cell, Row, Rows, Tag, mark};
use crate::read::siard::values::check_xml;

/// Those that a cell has in any version of SIARD.
const KNOWN_ATTRIBUTES: [&str; 6] = [
    "file",
    "length",
    "digestType",
    "digest",
    "messageDigest",
    "dlurlpathonly",
];

pub(super) struct Walk<'a> {
    cells: &'a Cells<'a>,
    columns: &'a [Column],
    /// The positions of those that are not nullable.
    required: Vec<usize>,
    pub tallies: Vec<Tally<'a>>,
    pub faults: Faults,
}

/// A cell, or a part of one.
#[derive(Clone, Copy)]
struct Site<'s> {
    row: Row<'s>,
    /// The position in the table.
    column: usize,
    /// The column, or the innermost attribute.
    declaration: &'s Column,
    /// For a part: the whole, and its position if it is an array's item.
    within: Option<(&'s Site<'s>, Option<u32>)>,
    /// Whether its value goes into the column's statistics.
    is_measured: bool,
}

impl Site<'_> {
    /// Such as `ADDRESS.PHONES[2]`.
    fn name(&self) -> String {
        let sites: Vec<&Site> =
            std::iter::successors(Some(self), |site| Some(site.within?.0)).collect();
        let step = |site: &&Site| match site.within {
            None => site.declaration.name.clone(),
            Some((_, None)) => format!(".{}", site.declaration.name),
            Some((_, Some(position))) => format!("[{}]", position + 1),
        };
        sites.iter().rev().map(step).collect()
    }
}

impl<'a> Walk<'a> {
    pub fn run(cells: &'a Cells<'a>, rows: Rows<'a>) -> Self {
        let columns = &rows.table.columns[..];
        let required = (0..columns.len())
            .filter(|column| !columns[*column].is_nullable)
            .collect();
        let tallies = vec![Tally::default(); columns.len()];
        let mut walk = Self {
            cells,
            columns,
            required,
            tallies,
            faults: Faults::new(),
        };
        rows.iter().for_each(|row| walk.row(row));
        for stray in rows.strays() {
            let kind = if stray.element.has(mark::TEXT) {
                FaultKind::Text
            } else {
                FaultKind::Element
            };
            walk.misplaced(kind, stray, None, stray.element);
        }
        walk
    }

    #[inline]
    fn row(&mut self, row: Row<'a>) {
        if !row.element.written().trim_ascii().is_empty() {
            self.misplaced(FaultKind::Text, row, None, row.element);
        }
        let mut next = 0;
        let mut required = 0;
        for cell in row.element.children() {
            let column = if let Tag::Column(position) = cell.tag() {
                position as usize
            } else {
                usize::MAX
            };
            let Some(declaration) = self.columns.get(column) else {
                self.misplaced(FaultKind::Element, row, None, cell);
                continue;
            };
            if column < next {
                self.misplaced(FaultKind::Order, row, None, cell);
            }
            let is_counted = column >= next && !cell.has(mark::NIL);
            next = next.max(column + 1);
            required += usize::from(is_counted && !declaration.is_nullable);
            if is_counted {
                let counts = &mut self.tallies[column].counts;
                counts.values += 1;
                counts.files += u64::from(is_in_file(cell));
            }
            let is_scalar = matches!(declaration.data_type, DataType::Scalar(_));
            let site = Site {
                row,
                column,
                declaration,
                within: None,
                is_measured: is_counted && is_scalar && !cell.has_parts(),
            };
            self.value(&site, &declaration.data_type, cell);
        }
        if required < self.required.len() {
            self.nulls(row);
        }
    }

    #[cold]
    fn nulls(&mut self, row: Row<'a>) {
        let mut present: Vec<usize> = row.cells().map(|(column, _)| column).collect();
        present.sort_unstable();
        for index in 0..self.required.len() {
            let column = self.required[index];
            if present.binary_search(&column).is_err() {
                let site = Site {
                    row,
                    column,
                    declaration: &self.columns[column],
                    within: None,
                    is_measured: false,
                };
                self.add(FaultKind::Null, &site, row.element, None, None);
            }
        }
    }

    #[inline(always)]
    fn value(&mut self, site: &Site<'_>, data_type: &'a DataType, cell: Cell<'a>) {
        match data_type {
            DataType::Scalar(scalar) if cell.is_plain_text() => self.plain(site, scalar, cell),
            _ => self.any_value(site, data_type, cell),
        }
    }

    fn any_value(&mut self, site: &Site<'_>, data_type: &'a DataType, cell: Cell<'a>) {
        if cell.has_attributes() {
            self.attributes(site, cell);
        }
        match data_type {
            _ if cell.has(mark::NIL) => self.add(FaultKind::Nil, site, cell, None, None),
            DataType::Scalar(scalar) if !cell.has_parts() => self.scalar(site, scalar, cell),
            DataType::Array { element, .. }
                if let DataType::Scalar(scalar) = &**element
                    && is_plain_value(cell) =>
            {
                self.add(FaultKind::FlatArray, site, cell, Some(cell.written()), None);
                self.scalar(site, scalar, cell);
            }
            DataType::Unknown => {}
            _ => deeper(|| self.parts(site, data_type, cell)),
        }
    }

    fn scalar(&mut self, site: &Site<'_>, scalar: &Scalar, cell: Cell<'a>) {
        if is_in_file(cell) && can_be_in_file(*scalar) {
            return;
        }
        if cell.has(mark::UNUSUAL_TEXT) && scalar.is_text() {
            self.characters(site, cell);
        }
        self.plain(site, scalar, cell);
    }

    /// What is asked of any text, whatever its characters.
    #[inline(always)]
    fn plain(&mut self, site: &Site<'_>, scalar: &Scalar, cell: Cell<'a>) {
        if matches!(scalar, Scalar::Xml) {
            self.xml(site, cell);
        }
        let is_ascii = !cell.has(mark::UNUSUAL_TEXT);
        let bounds = &self.cells.bounds;
        let mut report = |kind, found| self.add(kind, site, cell, Some(cell.written()), found);
        let text = cell.text();
        if let Some(measure) = value::check(scalar, text, is_ascii, bounds, &mut report)
            && site.is_measured
        {
            self.tallies[site.column].add(measure, text);
        }
    }

    fn attributes(&mut self, site: &Site<'_>, cell: Cell<'a>) {
        let is_unknown = |attribute: &Attribute<'_>| {
            !attribute.is_instance
                && !KNOWN_ATTRIBUTES.contains(&attribute.name)
                && !attribute.name.starts_with("xml")
        };
        if let Some(unknown) = cell.attributes().find(is_unknown) {
            let has_value = is_in_file(cell) || cell.has_parts() || !cell.text().is_empty();
            let kind = if has_value {
                FaultKind::Attribute
            } else {
                FaultKind::OnlyAttribute
            };
            self.add(kind, site, cell, Some(unknown.name), None);
        }
    }

    #[inline(never)]
    fn xml(&mut self, site: &Site<'_>, cell: Cell<'a>) {
        let kind = match check_xml(cell.text(), self.cells.limits) {
            Ok(()) => return,
            Err(Cause::Defect(_)) => FaultKind::IllFormedXml,
            Err(_) => FaultKind::UnreadXml,
        };
        self.add(kind, site, cell, Some(cell.written()), None);
    }

    fn characters(&mut self, site: &Site<'_>, cell: Cell<'a>) {
        let written = cell.written();
        let pairs = || {
            written
                .as_bytes()
                .iter()
                .zip(written.as_bytes().get(1..).unwrap_or_default())
        };
        // In UTF-8 the controls from U+0080 to U+009F start with 0xC2.
        let has_control = pairs().fold(written.ends_with('\x7F'), |any, (first, second)| {
            any | (*first == 0x7F) | (*first == 0xC2) & (*second < 0xA0)
        });
        let faults = [
            (FaultKind::Control, has_control),
            (FaultKind::Backslash, cell.has(mark::BARE_BACKSLASH)),
            (FaultKind::Spaces, written.contains("  ")),
            (FaultKind::Surrogate, cell.has(mark::LONE_SURROGATE)),
            (FaultKind::Replacement, cell.text().contains("\u{FFFD}")),
        ];
        for (kind, _) in faults.into_iter().filter(|(_, is_there)| *is_there) {
            self.add(kind, site, cell, Some(written), None);
        }
    }

    /// A value that has parts, or should have.
    fn parts(&mut self, site: &Site<'_>, data_type: &'a DataType, cell: Cell<'a>) {
        if !cell.written().trim_ascii().is_empty() {
            self.misplaced(FaultKind::Text, site.row, Some(site), cell);
        }
        let mut next = 0;
        let mut items = 0;
        for part in cell.children() {
            let (part_type, attribute) = self.cells.database.type_of_part(data_type, part.tag());
            let (position, inner) = match (part.tag(), attribute) {
                (Tag::Item(position), _) => (
                    position,
                    Site {
                        within: Some((site, Some(position))),
                        ..*site
                    },
                ),
                (Tag::Attribute(position), Some(declaration)) => (
                    position,
                    Site {
                        declaration,
                        within: Some((site, None)),
                        ..*site
                    },
                ),
                _ => {
                    self.misplaced(FaultKind::Element, site.row, Some(site), part);
                    continue;
                }
            };
            if position < next {
                self.misplaced(FaultKind::Order, site.row, Some(site), part);
            }
            next = next.max(position + 1);
            items = if attribute.is_none() {
                u64::from(next)
            } else {
                items
            };
            self.value(&inner, part_type, part);
        }
        match data_type {
            DataType::Array { cardinality, .. } if items > *cardinality => {
                self.add(FaultKind::Cardinality, site, cell, None, Some(items))
            }
            DataType::Array { .. } => {}
            _ if items > 0 => self.add(FaultKind::UndeclaredArray, site, cell, None, Some(items)),
            DataType::Structured(structure) => self.null_attributes(
                site,
                &self.cells.database.structures[*structure].attributes,
                cell,
            ),
            _ => {}
        }
    }

    fn null_attributes(&mut self, site: &Site<'_>, attributes: &[Column], cell: Cell<'a>) {
        for (position, declaration) in attributes
            .iter()
            .enumerate()
            .filter(|(_, attribute)| !attribute.is_nullable)
        {
            if !cell.parts().any(|(present, _)| present == position) {
                self.add(
                    FaultKind::Null,
                    &Site {
                        declaration,
                        within: Some((site, None)),
                        ..*site
                    },
                    cell,
                    None,
                    None,
                );
            }
        }
    }

    /// An element, or the text in one, that has no place in a row or, with a site, in a cell.
    #[cold]
    fn misplaced(
        &mut self,
        kind: FaultKind,
        row: Row<'_>,
        site: Option<&Site<'_>>,
        element: Cell<'_>,
    ) {
        let value = if kind == FaultKind::Text {
            element.written().trim_ascii()
        } else {
            element.name()
        };
        match site {
            Some(site) => self.add(kind, site, element, Some(value), None),
            None => self.list(None, kind).add(row.place().row, || {
                (
                    row.place_of(element).line,
                    CellFault {
                        cell: None,
                        type_name: None,
                        value: Some(shown(value)),
                        found: None,
                    },
                )
            }),
        }
    }

    #[cold]
    fn add(
        &mut self,
        kind: FaultKind,
        site: &Site<'_>,
        element: Cell<'_>,
        value: Option<&str>,
        found: Option<u64>,
    ) {
        self.list(Some(site.column), kind)
            .add(site.row.place().row, || {
                let cell = Some(site.name());
                let type_name = Some(site.declaration.type_name.clone());
                (
                    site.row.place_of(element).line,
                    CellFault {
                        cell,
                        type_name,
                        value: value.map(shown),
                        found,
                    },
                )
            });
    }

    fn list(&mut self, column: Option<usize>, kind: FaultKind) -> &mut Listed<CellFault> {
        self.faults
            .entry((column, kind))
            .or_insert_with(|| Listed::new(self.cells.max_listed))
    }
}

#[inline]
fn is_in_file(cell: Cell<'_>) -> bool {
    cell.has_attributes() && cell.file().is_some()
}

fn is_plain_value(cell: Cell<'_>) -> bool {
    !cell.has_parts() && !cell.written().trim_ascii().is_empty()
}

fn can_be_in_file(scalar: Scalar) -> bool {
    scalar.is_text()
        || matches!(
            scalar,
            Scalar::Binary { .. } | Scalar::Bit { .. } | Scalar::Datalink
        )
}
