//! The documents of one package, by kind.

mod unreadable;

pub(crate) use unreadable::Unreadable;
