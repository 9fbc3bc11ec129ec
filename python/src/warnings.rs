//! The library's warnings as `chainage.Warning`s.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::errors::details;

/// Sends each warning through Python's `warnings`, as from the caller's line. Notes are not sent.
///
/// A filter can turn a warning into an exception, so call this once the job's result is stored.
pub(crate) fn emit(py: Python<'_>, warnings: &chainage::Warnings) -> PyResult<()> {
    for warning in warnings.iter().filter(|warning| !warning.is_note()) {
        send(&to_python(py, warning)?)?;
    }
    Ok(())
}

/// Sends a warning of what the library takes for an error, and the binding has read past.
pub(crate) fn emit_flaw(py: Python<'_>, flaw: &chainage::Error) -> PyResult<()> {
    send(&new_warning(
        &flaw.to_string(),
        flaw.code(),
        &details(py, flaw)?,
    )?)
}

/// All of `warnings`, notes included, for an object's `warnings` attribute.
pub(crate) fn tuple<'py>(
    py: Python<'py>,
    warnings: &chainage::Warnings,
) -> PyResult<Bound<'py, PyTuple>> {
    let converted = warnings.iter().map(|warning| to_python(py, warning));
    PyTuple::new(py, converted.collect::<PyResult<Vec<_>>>()?)
}

fn to_python<'py>(py: Python<'py>, warning: &chainage::Warning) -> PyResult<Bound<'py, PyAny>> {
    let details = details(py, warning.first())?;
    details.set_item("is_note", warning.is_note())?;
    details.set_item("repeats", warning.repeats())?;
    new_warning(&warning.to_string(), warning.code(), &details)
}

fn new_warning<'py>(
    text: &str,
    code: &str,
    details: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyAny>> {
    let module = details.py().import("chainage._errors")?;
    module.call_method("Warning", (text, code), Some(details))
}

fn send(warning: &Bound<'_, PyAny>) -> PyResult<()> {
    let module = warning.py().import("chainage._errors")?;
    module.call_method1("warn", (warning,)).map(drop)
}
