//! Why a file is not XML that can be read.

use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::base::position::Position;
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
        Self {
            cause: Cause::defect(error.to_string()),
            position: error.position(),
        }
    }
}
