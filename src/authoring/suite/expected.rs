//! Which profiles there are to test and which rules the suites speak of, without running anything.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::discover::{Discovery, TestSource};
use super::error::TestError;
use super::plan::Input;

/// The profiles that testing a name, file or folder would test.
pub(crate) fn subjects(target: &Path) -> Result<Vec<String>, TestError> {
    let mut discovery = Discovery::default();
    discovery.add(target)?;
    let names = discovery
        .sources
        .into_iter()
        .filter_map(|source| match source {
            TestSource::Profile {
                name,
                is_subject: true,
            } => Some(name),
            _ => None,
        });
    let names: Vec<String> = names.collect();
    if names.is_empty() {
        Err(TestError::of_file(
            target.to_string_lossy(),
            "this holds no profile",
        ))
    } else {
        Ok(names)
    }
}

/// The IDs that some case expects something of. Files and folders that hold no tests are passed
/// over.
pub(crate) fn expected_rules(targets: &[PathBuf]) -> Result<BTreeSet<String>, TestError> {
    let mut discovery = Discovery::default();
    targets
        .iter()
        .try_for_each(|target| discovery.add_any(target))?;
    let mut ids = BTreeSet::new();
    for source in &discovery.sources {
        match Input::read(source, &discovery)? {
            Input::Suite(suite) => {
                ids.extend(
                    suite
                        .cases
                        .iter()
                        .flat_map(|case| case.expected())
                        .map(|expected| expected.rule),
                );
            }
            Input::TestCase { content, .. } => ids.extend([content.requirement]),
            Input::Profile { .. } => {}
        }
    }
    Ok(ids)
}
