//! A document that rules need and cannot have.

use crate::xml::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unreadable {
    /// The path that reports give for it.
    pub file: String,
    pub cause: String,
    pub position: Option<Position>,
}
