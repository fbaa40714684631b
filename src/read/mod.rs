//! From the bytes of a package to trees of facts.

pub(crate) mod documents;
pub(crate) mod package;
pub(crate) mod siard;
pub(crate) mod xml;
pub(crate) mod xsd;
