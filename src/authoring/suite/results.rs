//! What a run of tests found. The JSON output is these types, serialised.

use serde::{Serialize, Serializer};

use super::coverage::Coverage;
use super::error::TestError;
use super::expect::Mismatch;

/// The version of the JSON output's layout.
const FORMAT: u32 = 1;

#[derive(Debug, Serialize)]
pub(crate) struct Results {
    format: u32,
    /// Whether nothing failed, nothing is broken and coverage is high enough.
    pub ok: bool,
    pub counts: Counts,
    pub tests: Vec<TestResult>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub coverage: Vec<Coverage>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_coverage: Option<f64>,
    /// What kept tests from running.
    #[serde(serialize_with = "as_messages")]
    pub errors: Vec<TestError>,
    /// The compiler's warnings on the tested profiles, for a terminal.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Counts {
    pub passed: usize,
    pub failed: usize,
    pub updated: usize,
    pub skipped: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct TestResult {
    pub name: String,
    pub file: String,
    pub line: u64,
    /// Absent if the test was skipped.
    pub profile: Option<String>,
    pub status: Status,
    pub problems: Vec<Mismatch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Passed,
    Failed,
    /// It failed, and now expects what was found.
    Updated,
    /// Its package is absent.
    Skipped,
}

impl Results {
    pub(super) fn new(
        tests: Vec<TestResult>,
        coverage: Vec<Coverage>,
        min_coverage: Option<f64>,
        errors: Vec<TestError>,
    ) -> Self {
        let count = |status| tests.iter().filter(|test| test.status == status).count();
        let counts = Counts {
            passed: count(Status::Passed),
            failed: count(Status::Failed),
            updated: count(Status::Updated),
            skipped: count(Status::Skipped),
        };
        let is_covered = !coverage
            .iter()
            .any(|coverage| coverage.is_below(min_coverage));
        let ok = counts.failed == 0 && errors.is_empty() && is_covered;
        Self {
            format: FORMAT,
            ok,
            counts,
            tests,
            coverage,
            min_coverage,
            errors,
            warnings: Vec::new(),
        }
    }
}

fn as_messages<S: Serializer>(errors: &[TestError], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(errors.iter().map(|error| error.render(false)))
}
