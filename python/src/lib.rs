//! `chainage._native`: the compiled part of the Python package, over the public Rust API alone.
//!
//! `graph` binds the instances of a file, and `model` its alignments. Both take their input through
//! `files`, run long jobs through `work`, and report through `errors` and `warnings`. The stubs of
//! each submodule are in `chainage/_native`.

mod errors;
mod files;
mod graph;
mod model;
mod warnings;
mod work;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `chainage` command and gives its exit status. A process can call this only once.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| chainage::cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    add_submodule(module, "graph", graph::register)?;
    add_submodule(module, "model", model::register)?;
    work::prepare_for_forks(module)
}

/// Adds a submodule that `import` can find, which a mere attribute is not.
fn add_submodule(
    parent: &Bound<'_, PyModule>,
    name: &str,
    register: fn(&Bound<'_, PyModule>) -> PyResult<()>,
) -> PyResult<()> {
    let py = parent.py();
    let path = format!("chainage._native.{name}");
    let module = PyModule::new(py, &path)?;
    register(&module)?;
    parent.setattr(name, &module)?;
    py.import("sys")?.getattr("modules")?.set_item(path, module)
}
