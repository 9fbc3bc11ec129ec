//! The instances of a file, under the names that IfcOpenShell has for them.
//!
//! `file` and `instance` are the two classes. An instance is its file and its number, and is looked
//! up anew for each question, so it cannot go stale. `state` is what a file holds, and `typed` a
//! value such as `IfcLabel('a')`. Values go out through `reading` and come in through `writing`.
//! The other modules each serve one or two methods.

mod copying;
mod equality;
mod file;
mod header;
mod info;
mod instance;
mod kinds;
mod line;
mod names;
mod opening;
mod queries;
mod reading;
mod state;
mod typed;
mod writing;

use pyo3::prelude::*;

pub(crate) use file::File;

pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<File>()?;
    module.add_class::<instance::Instance>()?;
    module.add_function(wrap_pyfunction!(file::open_file, module)?)?;
    Ok(())
}
