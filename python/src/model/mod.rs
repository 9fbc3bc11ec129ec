//! `chainage._native.model`: alignments, what lies along them, and the jobs on both.
//!
//! The classes that users meet are written in Python, where they have their signatures and
//! docstrings. Each holds a [`Handle`], and calls the functions here with it. Options arrive as one
//! dictionary of `keywords`, and tables leave as `columns`.

mod alignments;
mod columns;
mod compare;
mod elements;
mod extents;
mod handle;
mod keywords;
mod locate;
mod placements;
mod points;
mod properties;
mod reading;
mod report;
mod revise;
mod setting_out;
mod sheets;
mod writing;

use handle::Handle;
use pyo3::prelude::*;

pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Handle>()?;
    alignments::register(module)?;
    compare::register(module)?;
    elements::register(module)?;
    extents::register(module)?;
    locate::register(module)?;
    placements::register(module)?;
    points::register(module)?;
    properties::register(module)?;
    reading::register(module)?;
    revise::register(module)?;
    setting_out::register(module)?;
    sheets::register(module)?;
    writing::register(module)
}
