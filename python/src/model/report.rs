//! What a job has to say besides its result.

use chainage::{GlobalId, Report};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{Result, exception};
use crate::warnings;

/// The fields of a Python `Report`. It sends no warning: Python does, once it has the result.
pub(super) fn fields<'py>(py: Python<'py>, report: &Report) -> Result<Bound<'py, PyDict>> {
    let skipped = report.skipped().iter().map(|error| exception(py, error));
    let removed = report.removed().iter();
    let removed = removed.map(|item| (item.class, &item.name, &item.owner));
    let edited = report.edited_instances();
    let fields = PyDict::new(py);
    fields.set_item("warnings", warnings::tuple(py, report.warnings())?)?;
    fields.set_item("skipped", skipped.collect::<PyResult<Vec<_>>>()?)?;
    fields.set_item("left_out", report.left_out().collect::<Vec<_>>())?;
    fields.set_item("removed", removed.collect::<Vec<_>>())?;
    let counts = edited.map(|edited| (edited.changed, edited.added, edited.removed));
    fields.set_item("edited", counts)?;
    Ok(fields)
}

pub(super) fn id_texts(ids: &[GlobalId]) -> Vec<String> {
    ids.iter().map(GlobalId::to_string).collect()
}
