//! Revisions of a model's alignments.

use chainage::{
    Model, NetworkPart, ProductMode, ReplaceOptions, RestationOptions, ReverseOptions, Revised,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::columns::{Column, Table, fill};
use super::handle::{Handle, as_key_error};
use super::keywords::Keywords;
use super::report::{self, id_texts};
use crate::errors::Result;

const PRODUCTS: &[(&str, ProductMode)] =
    &[("follow", ProductMode::Follow), ("stay", ProductMode::Stay)];

const MOVE_COLUMNS: [&str; 4] = ["in_space", "station", "offset_right", "offset_up"];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(replace_geometry, module)?)?;
    module.add_function(wrap_pyfunction!(restation, module)?)?;
    module.add_function(wrap_pyfunction!(reverse, module)?)?;
    module.add_function(wrap_pyfunction!(add_alignments, module)?)?;
    module.add_function(wrap_pyfunction!(keep_alignments, module)?)
}

/// Runs a revision, and gives the fields of a Python `Revised`.
fn revise<'py>(
    py: Python<'py>,
    handle: &Handle,
    job: impl FnOnce(&mut Model) -> chainage::Result<Revised> + Send + 'static,
) -> Result<Bound<'py, PyDict>> {
    let revised = handle.revise(py, |model| job(model).map_err(as_key_error))?;
    let (numbers, []) = fill(revised.moves.len(), |row| {
        let own = &revised.moves[row];
        Ok((
            [own.in_space, own.station, own.offset_right, own.offset_up],
            [],
        ))
    })?;
    let mut moves = Table::default();
    let ids = revised.moves.iter().map(|own| Some(own.global_id));
    moves.push("global_id", Column::of_texts(ids));
    moves.push_numbers(MOVE_COLUMNS, numbers);
    let fields = PyDict::new(py);
    fields.set_item("alignments", id_texts(&revised.alignments))?;
    fields.set_item("added", id_texts(&revised.added))?;
    fields.set_item("renamed", id_texts(&revised.renamed))?;
    fields.set_item("moves", moves.into_python(py)?)?;
    fields.set_item("report", report::fields(py, &revised.report)?)?;
    Ok(fields)
}

#[pyfunction]
fn replace_geometry<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    source: &Handle,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let source = source.whole(py)?;
    let mut options = ReplaceOptions::default();
    options.products = keywords.choice("products", PRODUCTS)?;
    options.source_alignment = keywords.text("source_alignment")?;
    options.keep_stations = keywords.flag("keep_stations")?;
    revise(py, handle, move |model| {
        model.replace_geometry(Some(&id), source.model(), &options)
    })
}

#[pyfunction]
fn restation<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let unit = &shared.model().units.length;
    let mut options = RestationOptions::default();
    options.start_station = keywords.station("start_station", unit)?;
    options.equations = keywords.equations(unit)?;
    options.drop_equations = keywords.flag("drop_equations")?;
    revise(py, handle, move |model| {
        model.restation(Some(&id), &options)
    })
}

#[pyfunction]
fn reverse<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    keep_stations: bool,
) -> Result<Bound<'py, PyDict>> {
    let options = ReverseOptions::default().with_keep_stations(keep_stations);
    revise(py, handle, move |model| model.reverse(Some(&id), &options))
}

#[pyfunction]
fn add_alignments<'py>(
    py: Python<'py>,
    handle: &Handle,
    source: &Handle,
    keys: Vec<String>,
) -> Result<Bound<'py, PyDict>> {
    let source = source.whole(py)?;
    revise(py, handle, move |model| {
        model.add_alignments(source.model(), &as_strs(&keys))
    })
}

#[pyfunction]
fn keep_alignments<'py>(
    py: Python<'py>,
    handle: &Handle,
    keys: Vec<String>,
) -> Result<Bound<'py, PyDict>> {
    let kept = handle.revise(py, move |model| {
        model.keep_alignments(&as_strs(&keys)).map_err(as_key_error)
    })?;
    report::fields(py, &kept)
}

pub(super) fn as_strs(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}
