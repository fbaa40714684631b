//! SIARD files: the container, its metadata, and the facts that a pass over the database finds.

mod container;
pub(crate) mod data;
mod end_record;
mod file;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod model;
pub(crate) mod scan;
pub(crate) mod values;

pub(crate) use self::file::{METADATA_PATH, SiardFile, find};
