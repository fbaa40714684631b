//! The library's errors as the exceptions of `arkrule.errors`.

use arkrule::ErrorKind;
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(arkrule.errors, Error);
import_exception!(arkrule.errors, MachineError);
import_exception!(arkrule.errors, OptionError);
import_exception!(arkrule.errors, PathError);
import_exception!(arkrule.errors, ProfileError);
import_exception!(arkrule.errors, UndetectedError);
import_exception!(arkrule.errors, WaiverError);

pub(crate) fn exception(py: Python<'_>, error: &arkrule::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Profile => placed(py, error).unwrap_or_else(|failure| failure),
        ErrorKind::Options => OptionError::new_err(message),
        ErrorKind::Waivers => WaiverError::new_err(message),
        ErrorKind::Path => PathError::new_err(message),
        ErrorKind::Undetected => UndetectedError::new_err(message),
        ErrorKind::TemporaryFile | ErrorKind::Machine => MachineError::new_err(message),
        _ => Error::new_err(message),
    }
}

fn placed(py: Python<'_>, error: &arkrule::Error) -> PyResult<PyErr> {
    let exception = ProfileError::new_err(error.to_string());
    exception.value(py).setattr("file", error.file())?;
    exception.value(py).setattr("line", error.line())?;
    Ok(exception)
}
