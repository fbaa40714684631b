//! From the text of a profile to a compiled one.

pub(crate) mod atomic;
pub(crate) mod compile;
pub(crate) mod syntax;
