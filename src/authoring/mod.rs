//! Tools for those who write profiles.

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
pub(crate) mod lsp;
pub mod page;
pub(crate) mod schematron;
pub(crate) mod suite;
pub(crate) mod workbench;
