//! The facts of a model and its alignments, and its map.

use chainage::{MapConversion, NetworkPart, Station};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::columns::{Numbers, fill};
use super::handle::{Handle, as_key_error, line_called, run_sized};
use crate::errors::Result;

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(model_facts, module)?)?;
    module.add_function(wrap_pyfunction!(alignment_ids, module)?)?;
    module.add_function(wrap_pyfunction!(find_alignment, module)?)?;
    module.add_function(wrap_pyfunction!(alignment_facts, module)?)?;
    module.add_function(wrap_pyfunction!(end_stations, module)?)?;
    module.add_function(wrap_pyfunction!(equations, module)?)?;
    module.add_function(wrap_pyfunction!(format_station, module)?)?;
    module.add_function(wrap_pyfunction!(convert_points, module)?)
}

#[pyfunction]
fn model_facts<'py>(py: Python<'py>, handle: &Handle) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let model = shared.model();
    let map = model.map_conversion.as_ref().map(|map| {
        let (crs, unit) = (&map.crs.name, map.map_unit.symbol());
        let [origin, scale] = [map.origin, map.scale].map(<(f64, f64, f64)>::from);
        (crs, unit, origin, map.rotation, scale)
    });
    let facts = PyDict::new(py);
    facts.set_item("name", &model.project.name)?;
    facts.set_item("unit", model.units.length.symbol())?;
    facts.set_item("unit_metres", model.units.length.factor)?;
    facts.set_item("map_conversion", map)?;
    Ok(facts)
}

#[pyfunction]
fn alignment_ids(py: Python<'_>, handle: &Handle) -> Result<Vec<String>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let lines = shared.network().centrelines().iter();
    Ok(lines
        .map(|line| line.alignment().global_id.to_string())
        .collect())
}

/// The GlobalId of the alignment `key`, or of the only one.
#[pyfunction]
fn find_alignment(py: Python<'_>, handle: &Handle, key: Option<&str>) -> Result<String> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let line = shared.network().chosen_centreline(key);
    Ok(line
        .map_err(as_key_error)?
        .alignment()
        .global_id
        .to_string())
}

#[pyfunction]
fn alignment_facts<'py>(py: Python<'py>, handle: &Handle, id: &str) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let line = line_called(shared.network(), id)?;
    let alignment = line.alignment();
    let profiles: Vec<_> = line.profiles().map(|profile| &profile.name).collect();
    let facts = PyDict::new(py);
    facts.set_item("name", &alignment.name)?;
    facts.set_item("description", &alignment.description)?;
    facts.set_item("length", line.length())?;
    facts.set_item("profiles", profiles)?;
    facts.set_item("has_profile", alignment.main_vertical.is_some())?;
    facts.set_item("has_cant", alignment.cant.is_some())?;
    Ok(facts)
}

#[pyfunction]
fn end_stations(py: Python<'_>, handle: &Handle, id: &str) -> Result<(f64, f64)> {
    let shared = handle.network(py, NetworkPart::Stations)?;
    let line = line_called(shared.network(), id)?;
    Ok((line.station(0.0), line.station(line.length())))
}

/// Each equation as its distance, its stations back and ahead, and whether stations then fall.
#[pyfunction]
fn equations(py: Python<'_>, handle: &Handle, id: &str) -> Result<Vec<(f64, f64, f64, bool)>> {
    let shared = handle.network(py, NetworkPart::Stations)?;
    let equations = line_called(shared.network(), id)?.equations();
    Ok(equations
        .map(|at| (at.distance, at.back, at.ahead, at.decreasing))
        .collect())
}

#[pyfunction]
fn format_station(py: Python<'_>, handle: &Handle, metres: f64) -> Result<String> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    Ok(Station::new(metres, &shared.model().units.length)?.to_string())
}

/// Takes points to the map, or from it.
#[pyfunction]
fn convert_points<'py>(
    py: Python<'py>,
    handle: &Handle,
    points: [Numbers; 3],
    to_map: bool,
) -> Result<[Bound<'py, PyArray1<f64>>; 3]> {
    let map = handle.checked_map(py, true)?.unwrap_or_default();
    let convert = if to_map {
        MapConversion::to_map
    } else {
        MapConversion::to_project
    };
    let [x, y, z] = points.map(|numbers| numbers.0);
    let rows = x.len().min(y.len()).min(z.len());
    let (converted, []) = run_sized(py, rows, move || {
        fill(rows, |row| {
            // A missing height has no bearing on the other two, which it would make NaN too.
            let height = Some(z[row]).filter(|height| height.is_finite());
            let [x, y, z] = convert(&map, [x[row], y[row], height.unwrap_or(0.0)]);
            Ok(([x, y, height.map_or(f64::NAN, |_| z)], []))
        })
    })?;
    Ok(converted.map(|numbers| PyArray1::from_vec(py, numbers)))
}
