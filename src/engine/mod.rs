//! From a compiled profile and a package to findings.

pub(crate) mod check;
pub(crate) mod eval;
pub(crate) mod options;
pub(crate) mod report;
pub(crate) mod waivers;
