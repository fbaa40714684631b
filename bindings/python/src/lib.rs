//! `arkrule._native`, on which the Python package in `python/` is built.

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

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::run_command;
}
