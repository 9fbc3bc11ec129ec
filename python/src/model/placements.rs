//! The located elements of a model, as a table or as a list of ids.

use std::collections::BTreeSet;

use chainage::{MapConversion, Placement, Position, SharedNetwork};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rustc_hash::FxHashSet;

use super::columns::{Column, Labels, Table, fill, or_empty};
use super::handle::{Handle, line_called, run_sized, size_of};
use super::keywords::{Keywords, basis_word};
use crate::errors::Result;

#[rustfmt::skip]
const POSITION_COLUMNS: [[&str; 7]; 2] = [
    ["distance", "station", "offset_right", "offset_up", "x", "y", "z"],
    ["to_distance", "to_station", "to_offset_right", "to_offset_up", "to_x", "to_y", "to_z"],
];

const POST_COLUMNS: [[&str; 2]; 2] = [["post", "past_post"], ["to_post", "to_past_post"]];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(placements, module)?)?;
    module.add_function(wrap_pyfunction!(element_count, module)?)?;
    module.add_function(wrap_pyfunction!(element_ids, module)?)
}

/// Which placements are wanted.
struct Selection {
    classes: Vec<String>,
    alignment: Option<String>,
    between: Option<[f64; 2]>,
}

impl Selection {
    fn new(keywords: &Keywords<'_>) -> Result<Self> {
        Ok(Self {
            classes: keywords.texts("classes")?,
            alignment: keywords.text("alignment")?,
            between: keywords.between()?,
        })
    }

    /// The placements, and what there is to say of a class that nothing has.
    fn of<'n>(&self, shared: &'n SharedNetwork) -> Result<(Vec<Placement<'n>>, Option<String>)> {
        let network = shared.network();
        let mut found = network.placements();
        let absent = self.absent_class(&found);
        if !self.classes.is_empty() {
            found.retain(|placement| self.classes.iter().any(|own| placement.is_of_class(own)));
        }
        if let Some(key) = &self.alignment {
            let along = line_called(network, key)?.alignment().global_id;
            found.retain(|placement| placement.element.along == along);
        }
        if let Some([from, to]) = self.between {
            found.retain(|placement| placement.touches(from, to));
        }
        Ok((found, absent))
    }

    /// A misspelt class would otherwise pass for one that the model has none of.
    fn absent_class(&self, all: &[Placement<'_>]) -> Option<String> {
        let mut classes = self.classes.iter();
        let absent = classes.find(|class| !all.iter().any(|own| own.is_of_class(class)))?;
        let present: BTreeSet<_> = all.iter().map(|own| own.element.ifc_class()).collect();
        let present = match Vec::from_iter(present).join(", ") {
            none if none.is_empty() => "none".into(),
            some => some,
        };
        Some(format!(
            "no located element is of class '{absent:.80}'; the model has {present}"
        ))
    }
}

fn warn_of_absent_class(py: Python<'_>, message: Option<String>) -> Result<()> {
    if let Some(message) = message {
        let errors = py.import("chainage._errors")?;
        let warning = errors.call_method1("Warning", (message, "absent-class"))?;
        errors.call_method1("warn", (warning,))?;
    }
    Ok(())
}

#[pyfunction]
fn placements<'py>(
    py: Python<'py>,
    handle: &Handle,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let (shared, selection) = (handle.whole(py)?, Selection::new(&keywords)?);
    let map = handle.checked_map(py, keywords.flag("map")?)?;
    let (table, absent) = run_sized(py, size_of(shared.model()), move || {
        let (found, absent) = selection.of(&shared)?;
        Ok((table(&shared, &found, map.as_ref())?, absent))
    })?;
    warn_of_absent_class(py, absent)?;
    table.into_python(py)
}

#[pyfunction]
fn element_ids(py: Python<'_>, handle: &Handle, keywords: Keywords<'_>) -> Result<Vec<String>> {
    let (shared, selection) = (handle.whole(py)?, Selection::new(&keywords)?);
    let (ids, absent) = run_sized(py, size_of(shared.model()), move || {
        let (found, absent) = selection.of(&shared)?;
        let mut seen = FxHashSet::default();
        let ids = found.iter().map(|placement| placement.element.global_id);
        let ids = ids.filter(|id| seen.insert(*id)).map(|id| id.to_string());
        Ok((ids.collect(), absent))
    })?;
    warn_of_absent_class(py, absent)?;
    Ok(ids)
}

#[pyfunction]
fn element_count(py: Python<'_>, handle: &Handle) -> Result<usize> {
    Ok(handle.whole(py)?.model().located_elements.len())
}

fn table(
    shared: &SharedNetwork,
    found: &[Placement<'_>],
    map: Option<&MapConversion>,
) -> Result<Table> {
    let elements = || found.iter().map(|placement| placement.element);
    let lines = Labels::of_alignments(shared.network());
    let line_codes = elements().map(|own| lines.code(own.along)).collect();
    let mut table = Table::default();
    let ids = elements().map(|own| Some(own.global_id));
    table.push("global_id", Column::of_texts(ids));
    let names = elements().map(|own| own.name.as_ref());
    table.push("name", Column::of_texts(names));
    let classes = elements().map(|own| Some(own.ifc_class()));
    table.push("class", Column::of_words(classes));
    table.push("alignment", lines.column(line_codes));
    for (end, names) in POSITION_COLUMNS.into_iter().enumerate() {
        let (numbers, []) = fill(found.len(), |row| {
            let position = [Some(found[row].at), found[row].to][end];
            Ok((position.map_or([f64::NAN; 7], |at| cells(&at, map)), []))
        })?;
        table.push_numbers(names, numbers);
    }
    let turns = elements().map(|own| own.orientation.turn().to_degrees());
    table.push("rotation_deg", Column::Numbers(turns.collect()));
    let offsets = found.iter().map(|placement| placement.at.offset_along);
    table.push("offset_along", Column::Numbers(offsets.collect()));
    let bases = elements().map(|own| basis_word(own.basis));
    table.push("basis", Column::of_words(bases));
    table.append(post_columns(shared, found));
    Ok(table)
}

fn cells(position: &Position, map: Option<&MapConversion>) -> [f64; 7] {
    let origin = position.frame.origin;
    let [x, y, z] = map.map_or(origin, |map| map.to_map(origin));
    let (right, up) = (position.offset_right, position.offset_up);
    [position.distance, position.station, right, up, x, y, z]
}

fn post_columns(shared: &SharedNetwork, found: &[Placement<'_>]) -> Table {
    let posts = shared.posts();
    let measures: Vec<_> = found.iter().map(|own| posts.measures_of(own)).collect();
    let mut table = Table::default();
    for (end, [post, past_post]) in POST_COLUMNS.into_iter().enumerate() {
        let keys = measures.iter().map(|ends| Some(ends[end]?.key));
        table.push(post, Column::of_words(keys));
        let ways = measures.iter().map(|ends| ends[end].map(|own| own.past));
        table.push(past_post, Column::Numbers(ways.map(or_empty).collect()));
    }
    table
}
