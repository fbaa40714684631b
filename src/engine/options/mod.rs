//! What a check is asked to do.

pub(crate) mod selection;

use std::path::PathBuf;
use std::sync::Arc;

use self::selection::Selection;
use crate::base::limits::Limits;
use crate::base::monitor::Monitor;
use crate::engine::waivers::Waivers;
use crate::read::siard::data::TablePatterns;
use crate::read::xsd::Catalog;

#[derive(Clone, Debug)]
pub(crate) struct CheckOptions {
    pub limits: Limits,
    /// How many findings are listed for each rule and file.
    pub max_findings: usize,
    /// XSDs to use before those that the package carries.
    pub schemas: Arc<Catalog>,
    pub table_patterns: Arc<TablePatterns>,
    /// The folder that a bare SIARD file's external LOBs must be in, if not the file's own.
    pub lob_root: Option<PathBuf>,
    /// Leaves out checksums and table data.
    pub is_quick: bool,
    /// Whether a report also describes the package's files and databases.
    pub with_contents: bool,
    pub selection: Selection,
    pub waivers: Arc<Waivers>,
    pub monitor: Monitor,
}

impl CheckOptions {
    pub fn monitored_by(&self, monitor: &Monitor) -> Self {
        let mut options = self.clone();
        options.limits.cancellation = monitor.cancellation().clone();
        options.monitor = monitor.clone();
        options
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            max_findings: 100,
            schemas: Arc::default(),
            table_patterns: Arc::default(),
            lob_root: None,
            is_quick: false,
            with_contents: false,
            selection: Selection::default(),
            waivers: Arc::default(),
            monitor: Monitor::default(),
        }
    }
}
