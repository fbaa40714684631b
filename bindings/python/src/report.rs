//! A report, and documents of any number of them.

use std::io;

use arkrule::{FailOn, Format, Severity, Writer, WriterOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::errors::{MachineError, OptionError};

#[pyclass(frozen, module = "arkrule._native")]
pub(crate) struct Report(pub arkrule::Report);

#[pymethods]
impl Report {
    #[getter]
    fn valid(&self) -> bool {
        self.0.valid
    }

    #[getter]
    fn complete(&self) -> bool {
        self.0.complete
    }

    #[getter]
    fn verdict(&self) -> &'static str {
        self.0.verdict()
    }

    fn fails(&self, fail_on: Vec<String>) -> PyResult<bool> {
        Ok(read_fail_on(&fail_on)?.is_met(&self.0))
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| serde_json::to_vec(&self.0))
            .map_err(|error| unwritten(error.into()))
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.to_snapshot()).map_err(unwritten)
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        let report = py.detach(|| arkrule::Report::from_snapshot(bytes));
        report.map(Self).map_err(|error| {
            PyValueError::new_err(format!(
                "it is no report of this version of arkrule: {error}"
            ))
        })
    }
}

/// Each entry is a report, or the path and the message of a check that gave none.
#[pyfunction]
pub(crate) fn render(
    py: Python<'_>,
    entries: Bound<'_, PyIterator>,
    format: &str,
    verbose: bool,
    colour: bool,
    fail_on: Vec<String>,
) -> PyResult<String> {
    let mut options = WriterOptions::default();
    options.verbose = verbose;
    options.colour = colour;
    options.fail_on = read_fail_on(&fail_on)?;
    let mut writer = Writer::new(read_format(format)?, options, Vec::new());
    for entry in entries {
        let entry = entry?;
        let written = if let Ok(report) = entry.cast::<Report>() {
            let report = &report.get().0;
            py.detach(|| writer.report(report))
        } else {
            let (path, cause): (String, String) = entry.extract()?;
            writer.failure(&path, &cause)
        };
        written.map_err(unwritten)?;
    }
    let document = py.detach(|| writer.finish()).map_err(unwritten)?;
    Ok(String::from_utf8(document)?)
}

fn unwritten(error: io::Error) -> PyErr {
    MachineError::new_err(format!("cannot write the report: {error}"))
}

fn read_format(name: &str) -> PyResult<Format> {
    Format::from_name(name).ok_or_else(|| {
        let known = Format::names().collect::<Vec<_>>().join(", ");
        OptionError::new_err(format!("there is no format `{name}`; there are {known}"))
    })
}

fn read_fail_on(words: &[String]) -> PyResult<FailOn> {
    let mut fail_on = FailOn::default();
    for word in words {
        match word.as_str() {
            "error" => {}
            "warning" => fail_on.severity = fail_on.severity.min(Severity::Warning),
            "info" => fail_on.severity = Severity::Info,
            "incomplete" => fail_on.incomplete = true,
            _ => {
                return Err(OptionError::new_err(format!(
                    "`fail_on` takes error, warning, info and incomplete, but is given `{word}`"
                )));
            }
        }
    }
    Ok(fail_on)
}
