//! Gives any cell a form in bytes, so that two cells are equal in SQL exactly if their forms are.
//! That holds across comparable types, for arrays and structured types, and for LOBs wherever they
//! are stored.

mod content;
mod reading;
pub(super) mod tuple;

use std::io;

use smallvec::SmallVec;

use self::content::{Content, Long};
pub(super) use self::reading::Reading;
use super::data::deeper;
use super::lobs::Lobs;
use super::model::{DataType, Database, Scalar, Table};
use super::scan::Cell;
use super::sort::varint;
use super::values::is_hex;
use crate::base::wording::error_text;

// The first byte of a form.
const TEXT: u8 = b'T';
const BYTES: u8 = b'B';
const DIGEST: u8 = b'D';
const VALUE: u8 = b'V';
const PARTS: u8 = b'P';

/// Why a cell has no form.
pub(super) type Unknown = String;

/// A database whose cells are to be compared.
#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub &'a Lobs<'a>);

/// The column that a value is in, and the way down to it.
struct Position<'a> {
    table: &'a Table,
    column: usize,
    parts: SmallVec<[usize; 2]>,
    long: Long,
}

impl Source<'_> {
    /// The form holds the whole value, however long.
    #[inline]
    pub fn write_key(
        self,
        table: &Table,
        column: usize,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> Result<(), Unknown> {
        let long = Long::Whole(self.0.siard.limits().cell_size);
        let (mut position, own) = (
            Position {
                table,
                column,
                parts: SmallVec::new(),
                long,
            },
            &table.columns[column],
        );
        let written = if cell.has_parts() {
            self.write(
                &mut position,
                cell,
                &own.data_type,
                (self.0.database, &own.data_type),
                form,
            )
        } else {
            self.write_scalar(&position, cell, reading, form)
        };
        written.map_err(|error| error_text(&error))
    }

    /// The whole text of a cell or part, wherever it is stored.
    pub fn text(
        self,
        table: &Table,
        column: usize,
        parts: &[usize],
        cell: Cell<'_>,
    ) -> Result<String, Unknown> {
        let (long, reading) = (
            Long::Whole(self.0.siard.limits().cell_size),
            Reading::Text { is_padded: false },
        );
        let (position, mut form) = (
            Position {
                table,
                column,
                parts: parts.into(),
                long,
            },
            Vec::new(),
        );
        self.write_content(&position, cell, reading, &mut form)
            .map_err(|error| error_text(&error))?;
        Ok(reading.text_of(&form))
    }

    /// For a comparison with a column of another database. A digest stands for a long value.
    pub fn write_against(
        self,
        table: &Table,
        column: usize,
        cell: Cell<'_>,
        partner: (&Database, &DataType),
        form: &mut Vec<u8>,
    ) -> Result<(), Unknown> {
        let mut position = Position {
            table,
            column,
            parts: SmallVec::new(),
            long: Long::Digested,
        };
        self.write(
            &mut position,
            cell,
            &table.columns[column].data_type,
            partner,
            form,
        )
        .map_err(|error| error_text(&error))
    }

    fn write(
        self,
        position: &mut Position<'_>,
        cell: Cell<'_>,
        own: &DataType,
        (other, partner): (&Database, &DataType),
        form: &mut Vec<u8>,
    ) -> io::Result<()> {
        if !cell.has_parts() {
            return self.write_scalar(position, cell, Reading::against(own, partner), form);
        }
        form.push(PARTS);
        let mut part_form = Vec::new();
        for (number, part) in cell.parts() {
            let (own, partner) = (
                self.0.database.type_of_part(own, part.tag()),
                other.type_of_part(partner, part.tag()),
            );
            part_form.clear();
            position.parts.push(number);
            deeper(|| self.write(position, part, own.0, (other, partner.0), &mut part_form))?;
            position.parts.pop();
            varint::write(number as u64, form);
            tuple::push(Some(&part_form), form);
        }
        Ok(())
    }

    #[inline]
    fn write_scalar(
        self,
        at: &Position<'_>,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> io::Result<()> {
        let scalar = match reading {
            Reading::Value(scalar) => scalar,
            Reading::Widened => Scalar::Float {
                is_single: is_single(cell.text()),
            },
            Reading::Text { .. } | Reading::Bytes => {
                return self.write_content(at, cell, reading, form);
            }
        };
        if let Some(file) = cell.file() {
            return Err(io::Error::other(format!(
                "the value in `{file}` is compared with one that is no LOB"
            )));
        }
        form.push(VALUE);
        scalar.write_canonical(cell.text(), form);
        Ok(())
    }

    fn write_content(
        self,
        at: &Position<'_>,
        cell: Cell<'_>,
        reading: Reading,
        form: &mut Vec<u8>,
    ) -> io::Result<()> {
        let (text, file) = (cell.text(), cell.file());
        let is_bytes = reading == Reading::Bytes && (file.is_some() || is_hex(text.trim_ascii()));
        let is_padded = reading == Reading::Text { is_padded: true };
        let mut content = if is_bytes {
            Content::bytes(at.long, form)
        } else {
            Content::text(is_padded, at.long, form)
        };
        match file {
            Some(file) => content.add_file(|take| {
                self.0
                    .read(self.0.site(at.table, at.column, &at.parts), file, take)
            })?,
            None if is_bytes => content.add_hex(text.trim_ascii())?,
            None => content.add(text.as_bytes())?,
        }
        content.finish();
        Ok(())
    }
}

fn is_single(double: &str) -> bool {
    double
        .trim_ascii()
        .parse::<f64>()
        .is_ok_and(|double| f64::from(double as f32) == double)
}
