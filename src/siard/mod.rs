//! SIARD files: the container, its metadata, and the facts that a pass over the database finds.

mod container;
pub(crate) mod data;
mod digest;
mod end_record;
mod file;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod lobs;
pub(crate) mod model;
pub(crate) mod scan;
mod table_xsd;
pub(crate) mod values;

pub(crate) use self::file::{METADATA_PATH, SiardFile, find};
