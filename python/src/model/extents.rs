//! How far the products of a file reach: as a table, and recorded in the file.

use std::path::Path;

use chainage::{Extent, Extents, ExtentsOptions, Model, RecordOptions, Recording};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::columns::{Column, Table};
use super::handle::{Handle, as_key_error, chosen_map};
use super::keywords::Keywords;
use super::reading::{Input, SourceFacts, alignment_keys, only, prepared, read_options, with_text};
use super::report;
use crate::errors::Result;
use crate::files::{Source, Target, write_all};
use crate::work;

#[rustfmt::skip]
const NUMBER_COLUMNS: [&str; 10] = [
    "distance", "to_distance", "station", "to_station", "min_offset_right", "max_offset_right",
    "min_z", "max_z", "min_station", "max_station",
];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(extents, module)?)?;
    module.add_function(wrap_pyfunction!(read_located, module)?)?;
    module.add_function(wrap_pyfunction!(record_extents, module)?)
}

/// What is to be measured, and along what. `along` is the handle of a model.
fn measuring(py: Python<'_>, keywords: &Keywords<'_>) -> Result<ExtentsOptions> {
    let mut options = ExtentsOptions::default().with_read(read_options(keywords)?);
    options.alignment = keywords.text("alignment")?;
    options.classes = keywords.texts("classes")?;
    if let Some(along) = keywords.object("along")? {
        let shared = along.cast::<Handle>()?.get().whole(py)?;
        options.along = Some(Model::clone(shared.model()));
    }
    Ok(options)
}

/// Gives the fields of a Python `Extents`.
#[pyfunction]
fn extents<'py>(
    py: Python<'py>,
    source: Input,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let mut options = measuring(py, &keywords)?;
    options.read.skip_property_sets = true;
    let (between, is_on_map) = (keywords.between()?, keywords.flag("map")?);
    let (found, table) = work::run(py, move || {
        let found = source.by_path_or_bytes(
            |path| options.measure(path),
            |bytes, name| options.measure_from(bytes, name),
        );
        let mut found = found.map_err(as_key_error)?;
        if let Some([from, to]) = between {
            found.rows.retain(|row| row.touches(from, to));
        }
        let table = table(&found, is_on_map)?;
        Ok((found, table))
    })?;
    fields(py, &found, table)
}

/// As `read`, with a from-to location for each product that is measured.
#[pyfunction]
fn read_located<'py>(
    py: Python<'py>,
    source: Input,
    keywords: Keywords<'py>,
) -> Result<(Handle, Bound<'py, PyDict>, SourceFacts)> {
    let (options, keys) = (measuring(py, &keywords)?, alignment_keys(&keywords)?);
    let (handle, facts) = work::run(py, move || {
        let reading = source.by_path_or_bytes(
            |path| options.read_located(path),
            |bytes, name| options.read_located_from(bytes, name),
        );
        prepared(reading.and_then(|reading| only(reading, keys.as_deref())))
    })?;
    let report = report::fields(py, &handle.report)?;
    Ok((handle, report, facts))
}

/// Gives the fields of a Python `Extents`, and those of a `Recorded`.
#[pyfunction]
fn record_extents<'py>(
    py: Python<'py>,
    source: Input,
    target: Target,
    keywords: Keywords<'py>,
) -> Result<(Bound<'py, PyDict>, Bound<'py, PyDict>)> {
    let mut options = RecordOptions::default().with_extents(measuring(py, &keywords)?);
    options.extents.read.skip_property_sets = true;
    options.between = keywords.between()?;
    options.property_set = keywords.text("property_set")?;
    options.force = keywords.flag("force")?;
    let recording = match target {
        Target::Path(path) => work::run(py, move || match &source {
            Input::Unread(Source::Path(input)) => options.record(input, path).map_err(as_key_error),
            _ => {
                let (bytes, recording) = recorded(&source, &options)?;
                let file = options
                    .extents
                    .read
                    .open_from(&bytes[..], "the recorded file")?;
                file.write(path)?;
                Ok(recording)
            }
        })?,
        Target::Stream(stream) => {
            let (bytes, recording) = work::run(py, move || recorded(&source, &options))?;
            write_all(stream.bind(py), &bytes)?;
            recording
        }
    };
    let counts = PyDict::new(py);
    counts.set_item("added", recording.added)?;
    counts.set_item("updated", recording.updated)?;
    counts.set_item("unchanged", recording.unchanged)?;
    counts.set_item("removed", recording.removed)?;
    counts.set_item("report", report::fields(py, &recording.report)?)?;
    let table = table(&recording.extents, false)?;
    Ok((fields(py, &recording.extents, table)?, counts))
}

/// The text of `source` with its records.
fn recorded(source: &Input, options: &RecordOptions) -> Result<(Vec<u8>, Recording)> {
    let of_bytes = |bytes: &[u8], name: &str| {
        let mut new = Vec::new();
        let recording = options.record_from(bytes, name, &mut new)?;
        Ok((new, recording))
    };
    let of_path = |path: &Path| with_text(&options.extents.read.open(path)?, of_bytes);
    (source.by_path_or_bytes(of_path, of_bytes)).map_err(as_key_error)
}

fn fields<'py>(py: Python<'py>, found: &Extents, table: Table) -> Result<Bound<'py, PyDict>> {
    let partial = found.rows.iter().filter(|row| !row.is_complete);
    let partial: Vec<_> = partial.map(|row| row.global_id.to_string()).collect();
    let fields = PyDict::new(py);
    fields.set_item("columns", table.into_python(py)?)?;
    fields.set_item("unread", &found.unread)?;
    fields.set_item("unmeasured", found.unmeasured)?;
    fields.set_item("incomplete", partial)?;
    fields.set_item("report", report::fields(py, &found.reading.report)?)?;
    Ok(fields)
}

fn table(found: &Extents, is_on_map: bool) -> Result<Table> {
    let map = chosen_map(&found.reading.model, is_on_map)?;
    let rows = || found.rows.iter();
    let mut table = Table::default();
    table.push(
        "global_id",
        Column::of_texts(rows().map(|row| Some(row.global_id))),
    );
    table.push(
        "name",
        Column::of_texts(rows().map(|row| row.name.as_ref())),
    );
    table.push(
        "class",
        Column::of_words(rows().map(|row| Some(&*row.class))),
    );
    table.push(
        "alignment",
        Column::of_words(rows().map(|row| Some(&*row.alignment_name))),
    );
    // A map conversion keeps the z axis upright, so a height does not depend on x and y.
    let height = |z| map.as_ref().map_or(z, |map| map.to_map([0.0, 0.0, z])[2]);
    let cells: Vec<_> = rows().map(|row| numbers(row, height)).collect();
    let column = |index: usize| cells.iter().map(|row| row[index]).collect();
    table.push_numbers(NUMBER_COLUMNS, (0..NUMBER_COLUMNS.len()).map(column));
    Ok(table)
}

fn numbers(row: &Extent, height: impl Fn(f64) -> f64) -> [f64; NUMBER_COLUMNS.len()] {
    [
        row.distance,
        row.to_distance,
        row.station,
        row.to_station,
        row.min_offset_right,
        row.max_offset_right,
        height(row.min_z),
        height(row.max_z),
        row.min_station,
        row.max_station,
    ]
}
