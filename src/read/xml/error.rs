//! Why a file is not XML that can be read.

use std::fmt;

use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::base::position::Position;
use crate::base::text::DecodeError;

/// Displays as its message; the reader of the error places it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct XmlError {
    pub message: String,
    pub position: Option<Position>,
}

impl XmlError {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            position: None,
        }
    }

    pub fn in_file(self, file: impl Into<Location>) -> Unreadable {
        Unreadable {
            file: file.into(),
            cause: Cause::defect(self.message),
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

impl fmt::Display for XmlError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for XmlError {}

impl From<DecodeError> for XmlError {
    fn from(error: DecodeError) -> Self {
        Self {
            message: error.to_string(),
            position: error.position(),
        }
    }
}
