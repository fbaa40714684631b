//! The `siard-data` document: what one pass over the tables found.

mod bounds;
mod cells;
mod listed;
mod pass;
#[cfg(test)]
mod tests;
mod validity;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use self::bounds::TypeBounds;
pub(crate) use self::listed::{Listed, shown, write_place};
pub(crate) use self::validity::TablePatterns;
use super::SiardFile;
use super::digest::ArchiveDigests;
use super::keys::Keys;
use super::lobs::{LobCheck, Lobs};
use super::model::Database;
use super::scan::Observer;
use super::table_xsd::TableXsds;
use crate::base::monitor::Monitor;
use crate::base::parallel::{self, SharedCell};
use crate::base::platform;
use crate::read::xml::Document;
use crate::read::xsd::SchemaCache;

#[derive(Clone, Debug)]
pub(crate) struct ScanOptions {
    /// How many faults of one kind are listed for each column or key.
    pub max_listed: usize,
    /// The folder that a bare SIARD file's external LOBs must be in, if not the file's own.
    pub lob_root: Option<PathBuf>,
    pub monitor: Monitor,
    pub schema_cache: Arc<SchemaCache>,
    pub table_patterns: Arc<TablePatterns>,
    /// Empty until the profile is chosen.
    pub type_bounds: SharedCell<TypeBounds>,
}

impl ScanOptions {
    pub fn bounds(&self) -> TypeBounds {
        self.type_bounds.get().copied().unwrap_or_default()
    }
}

impl Default for ScanOptions {
    fn default() -> Self {
        Self {
            max_listed: 100,
            lob_root: None,
            monitor: Monitor::default(),
            schema_cache: Arc::default(),
            table_patterns: Arc::default(),
            type_bounds: SharedCell::new(),
        }
    }
}

/// Runs the pass with the observers that every `siard-data` document has, and with the caller's.
pub(crate) fn describe(
    file: &SiardFile<'_>,
    database: &Database,
    options: &ScanOptions,
    extra_observers: &mut [&mut dyn Observer],
    read_tables: impl pass::ReadTables,
) -> Document {
    let lobs = Lobs::new(file, database, options.lob_root.as_deref());
    let digests = ArchiveDigests::new(file, &options.monitor);
    let mut lob_check = LobCheck::new(&lobs, options);
    let mut xsds = TableXsds {
        siard: file,
        database,
    };
    let mut keys = Keys::new(&lobs, options);
    let mut digest_writer = &digests;
    let mut observers: Vec<&mut dyn Observer> =
        vec![&mut lob_check, &mut xsds, &mut keys, &mut digest_writer];

    for observer in extra_observers {
        observers.push(&mut **observer);
    }
    parallel::scope(|scope| {
        scope.spawn(|_| digests.compute());
        pass::run(file, database, options, &mut observers, read_tables)
    })
}

/// Goes one level down into a cell. Only `--max-xml-depth` bounds the levels, so the stack may have
/// to grow.
pub(super) fn deeper<T>(work: impl FnOnce() -> T) -> T {
    platform::with_stack(64 << 10, 1 << 20, work)
}
