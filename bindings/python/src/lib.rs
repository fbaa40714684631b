//! `arkrule._native`, on which the Python package in `python/` is built.

mod checker;
mod errors;
mod options;
mod report;
mod threads;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// Runs the `arkrule` command, and gives its exit code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let code = arkrule::run_command_with(arguments);
        // Only a Rust program does this when it ends. The command has told of any failure.
        let _ = std::io::stdout().flush();
        code
    })
}

// `threads` relies on the GIL.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;
    use pyo3::types::PyTuple;

    #[pymodule_export]
    use super::checker::{Checker, Run};
    #[pymodule_export]
    use super::report::{Report, render};
    #[pymodule_export]
    use super::run_command;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let formats: Vec<&str> = arkrule::Format::names().collect();
        module.add("FORMATS", PyTuple::new(module.py(), formats)?)?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
