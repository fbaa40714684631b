//! A document that rules need and cannot have.

use crate::base::position::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unreadable {
    /// The path that reports give for it.
    pub file: String,
    pub cause: String,
    pub position: Option<Position>,
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "`{}` cannot be read: {}", self.file, self.cause)
    }
}
