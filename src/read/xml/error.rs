//! Why a file is not XML that can be read.

use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::base::position::{IndexedText, Position};
use crate::base::text::DecodeError;

/// It displays as its cause. Whoever knows the file places it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct XmlError {
    pub cause: Cause,
    pub position: Option<Position>,
}

impl XmlError {
    /// A defect of the file. Other causes come through `From`.
    pub fn new(message: impl Into<String>) -> Self {
        Cause::defect(message.into()).into()
    }

    pub fn in_file(self, file: impl Into<Location>) -> Unreadable {
        Unreadable {
            file: file.into(),
            cause: self.cause,
            position: self.position,
        }
    }

    pub fn at(self, position: Position) -> Self {
        Self {
            position: Some(position),
            ..self
        }
    }
}

impl From<Cause> for XmlError {
    fn from(cause: Cause) -> Self {
        Self {
            cause,
            position: None,
        }
    }
}

impl From<DecodeError> for XmlError {
    fn from(error: DecodeError) -> Self {
        let cause = match error {
            DecodeError::Utf32 => Cause::lacking(error.to_string()),
            DecodeError::Malformed { .. } => Cause::defect(error.to_string()),
        };
        Self {
            cause,
            position: error.position(),
        }
    }
}

/// An `XmlError` whose line and column are not yet counted.
#[derive(Debug)]
pub(super) struct Refusal {
    pub offset: usize,
    pub cause: Cause,
}

impl Refusal {
    pub fn new(offset: usize, cause: impl Into<Cause>) -> Self {
        Self {
            offset,
            cause: cause.into(),
        }
    }

    pub fn placed_in(self, source: &IndexedText) -> XmlError {
        XmlError::from(self.cause).at(source.position(self.offset))
    }
}
