//! A report on its way to another process, with what the formats show and JSON does not hold.

use std::io;
use std::sync::Arc;

use super::{Contents, Report};
use crate::base::location::Location;
use crate::base::position::Excerpt;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The version that wrote it, the JSON report, the place of each finding, and the contents.
type Snapshot<'s> = (
    &'s str,
    &'s str,
    Vec<(Location, Option<Excerpt>)>,
    Option<Contents>,
);

impl Report {
    /// For the bindings. Only this version of arkrule can read it.
    #[doc(hidden)]
    pub fn to_snapshot(&self) -> io::Result<Vec<u8>> {
        let json = serde_json::to_string(self)?;
        let places = self.findings.iter();
        let places: Vec<_> = places.map(|one| (&one.location, &one.excerpt)).collect();
        let snapshot = (VERSION, json, places, self.contents.as_deref());
        postcard::to_stdvec(&snapshot).map_err(io::Error::other)
    }

    #[doc(hidden)]
    pub fn from_snapshot(bytes: &[u8]) -> io::Result<Self> {
        let version: &str = postcard::from_bytes(bytes).map_err(io::Error::other)?;
        if version != VERSION {
            return Err(io::Error::other(format!("version {version} wrote it")));
        }
        let (_, json, places, contents): Snapshot<'_> =
            postcard::from_bytes(bytes).map_err(io::Error::other)?;
        let mut report: Self = serde_json::from_str(json)?;
        for (finding, (location, excerpt)) in report.findings.iter_mut().zip(places) {
            finding.location = location;
            finding.excerpt = excerpt;
        }
        report.contents = contents.map(Arc::new);
        Ok(report)
    }
}
