//! Which rules the suites speak of, without running them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::discover::Discovery;
use super::error::TestError;
use super::plan::Input;

/// The IDs that some case expects something of. Files and folders that hold no tests are passed over.
pub(crate) fn expected_rules(targets: &[PathBuf]) -> Result<BTreeSet<String>, TestError> {
    let mut discovery = Discovery::default();
    targets.iter().try_for_each(|target| discovery.add_any(target))?;
    let mut ids = BTreeSet::new();
    for source in &discovery.sources {
        match Input::read(source, &discovery)? {
            Input::Suite(suite) => {
                ids.extend(suite.cases.iter().flat_map(|case| case.expected()).map(|expected| expected.rule));
            }
            Input::TestCase { content, .. } => ids.extend([content.requirement]),
            Input::Profile { .. } => {}
        }
    }
    Ok(ids)
}
