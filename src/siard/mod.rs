//! SIARD files: the container, its metadata, and the facts that a pass over the database finds.

mod container;
mod end_record;
mod file;
#[cfg(test)]
pub(crate) mod fixture;

pub(crate) use self::file::{METADATA_PATH, SiardFile, find};
