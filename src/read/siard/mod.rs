//! SIARD files: the container, its metadata, and the facts that a pass over the database finds.

mod comparable;
mod container;
pub(crate) mod data;
pub(crate) mod difference;
mod digest;

mod file;
#[cfg(any(test, fuzzing))]
pub(crate) mod fixture;
mod keys;
pub(crate) mod lobs;
pub(crate) mod model;
pub(crate) mod rows;
pub(crate) mod scan;
mod sort;
mod table_xsd;
pub(crate) mod values;

pub(crate) use self::file::{METADATA_PATH, SiardFile, find};
