//! metadata.xml of any version as typed schemas, tables, columns and keys.
//!
//! Reading never fails: what is missing or does not resolve is `None` or `DataType::Unknown`, and
//! rules on the metadata report it.

mod names;
mod read;
mod scalar;

use serde::{Deserialize, Serialize};

pub(crate) use self::names::Declarations;
pub(crate) use self::scalar::{Interval, IntervalField, Scalar};
use super::values::Escapes;

/// Names are decoded, and in version 1.0 without their quotation marks.
#[derive(Debug, Default)]
pub(crate) struct Database {
    pub version: String,
    pub lob_folder: Option<String>,
    /// Of all schemas, in the order of the metadata.
    pub tables: Vec<Table>,
    /// The structured types of all schemas. They may contain themselves.
    pub structures: Vec<Structure>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Table {
    /// The position in `Database::tables`.
    pub index: usize,
    /// The `Node::index` of its `<table>` in the metadata.
    pub node: u32,
    pub schema: String,
    pub name: String,
    /// Such as `content/schema0/table0`.
    pub folder: String,
    /// The entries with the rows and with their XSD.
    pub xml_path: String,
    pub xsd_path: String,
    /// As written, if it is a count. It may have any size.
    pub written_rows: Option<String>,
    pub columns: Vec<Column>,
    /// The primary key first, if there is one.
    pub unique_keys: Vec<UniqueKey>,
    pub foreign_keys: Vec<ForeignKey>,
}

/// A table's column or a structured type's attribute. A report's snapshot leaves out what only
/// reading its cells needs.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Column {
    pub name: String,
    /// As the metadata write it. For a distinct type, its base; for an array, the type of its
    /// elements.
    pub type_name: String,
    #[serde(skip)]
    pub data_type: DataType,
    /// Whether the metadata give a `typeName`, and no predefined `type`.
    pub has_named_type: bool,
    pub is_nullable: bool,
    #[serde(skip)]
    pub field: Field,
}

/// Where the LOBs of a column, or of one of its parts, are stored.
#[derive(Debug, Default)]
pub(crate) struct Field {
    pub lob_folder: Option<String>,
    /// The `<folder>` of versions 1.0 and 2.0.
    pub folder: Option<String>,
    /// By the position of the part. There may be fewer than parts.
    pub fields: Vec<Field>,
}

/// A distinct type is its base.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum DataType {
    Scalar(Scalar),
    Array {
        element: Box<DataType>,
        cardinality: u64,
    },
    /// The position in `Database::structures`.
    Structured(usize),
    #[default]
    Unknown,
}

#[derive(Debug, Default)]
pub(crate) struct Structure {
    pub attributes: Vec<Column>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct UniqueKey {
    pub name: String,
    pub is_primary: bool,
    /// Positions in `Table::columns`, unless there are none or one does not resolve.
    pub columns: Option<Vec<usize>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct ForeignKey {
    pub name: String,
    /// The position in `Database::tables`, if the referenced table was archived.
    pub table: Option<usize>,
    /// Positions of each own and referenced column, unless there are none or one does not resolve.
    pub columns: Option<Vec<(usize, usize)>>,
    pub match_type: MatchType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum MatchType {
    Simple,
    Partial,
    Full,
}

impl Database {
    pub fn escapes(&self) -> Escapes {
        Escapes::of_version(&self.version)
    }
}

impl Table {
    pub fn declared_rows(&self) -> Option<u64> {
        self.written_rows.as_ref()?.parse().ok()
    }
}

impl DataType {
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Scalar(scalar) => Some(*scalar),
            _ => None,
        }
    }

    /// The type of a LOB in a cell of this type. Some producers store a single LOB where they declare
    /// an array.
    pub fn scalar_of_lob(&self) -> Option<Scalar> {
        match self {
            Self::Array { element, .. } => element.scalar(),
            other => other.scalar(),
        }
    }
}
