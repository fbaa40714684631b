//! The ways in which a row or a cell can be at odds with the metadata. Profiles decide how grave
//! each is.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FaultKind {
    Null,
    Malformed,
    Length,
    Range,
    Digits,
    Scale,
    LeadingField,
    DefaultScale,
    Fields,
    NotFinite,
    Bits,
    Cardinality,
    UndeclaredArray,
    FlatArray,
    Year,
    Offset,
    NoZone,
    Empty,
    Nil,
    Attribute,
    OnlyAttribute,
    IllFormedXml,
    UnreadXml,
    Control,
    Backslash,
    Spaces,
    Surrogate,
    Replacement,
    Element,
    Order,
    Text,
}

pub(super) struct CellFault {
    /// The column's name, with the path to the part if the fault is in one.
    pub cell: Option<String>,
    pub type_name: Option<String>,
    pub value: Option<String>,
    /// What was counted, such as characters or digits.
    pub found: Option<u64>,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Null => "null",
            Self::Malformed => "malformed",
            Self::Length => "length",
            Self::Range => "range",
            Self::Digits => "digits",
            Self::Scale => "scale",
            Self::LeadingField => "leading-field",
            Self::DefaultScale => "default-scale",
            Self::Fields => "fields",
            Self::NotFinite => "not-finite",
            Self::Bits => "bits",
            Self::Cardinality => "cardinality",
            Self::UndeclaredArray => "undeclared-array",
            Self::FlatArray => "flat-array",
            Self::Year => "year",
            Self::Offset => "offset",
            Self::NoZone => "no-zone",
            Self::Empty => "empty",
            Self::Nil => "nil",
            Self::Attribute => "attribute",
            Self::OnlyAttribute => "only-attribute",
            Self::IllFormedXml => "ill-formed-xml",
            Self::UnreadXml => "unread-xml",
            Self::Control => "control",
            Self::Backslash => "backslash",
            Self::Spaces => "spaces",
            Self::Surrogate => "surrogate",
            Self::Replacement => "replacement",
            Self::Element => "element",
            Self::Order => "order",
            Self::Text => "text",
        })
    }
}
