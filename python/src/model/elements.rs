//! One located element: finding, describing, adding, moving and removing it.

use chainage::{Destination, ElementEditor, GlobalId, LocatedElement, NetworkPart, Position};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rustc_hash::FxHashMap;

use super::handle::{Handle, State, as_key_error};
use super::keywords::{BASES, Keywords, basis_word};
use super::points::matrix;
use super::report::id_texts;
use crate::errors::{Class, Failure, Result};
use crate::warnings;

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(find_element, module)?)?;
    module.add_function(wrap_pyfunction!(element_facts, module)?)?;
    module.add_function(wrap_pyfunction!(element_place, module)?)?;
    module.add_function(wrap_pyfunction!(add_element, module)?)?;
    module.add_function(wrap_pyfunction!(move_element, module)?)?;
    module.add_function(wrap_pyfunction!(remove_element, module)?)?;
    module.add_function(wrap_pyfunction!(set_name, module)?)?;
    module.add_function(wrap_pyfunction!(set_description, module)?)
}

/// A copy of the element, so that Python objects can be made of it with the lock released.
pub(super) fn element(py: Python<'_>, handle: &Handle, id: &str) -> Result<LocatedElement> {
    let mut state = handle.state(py);
    let found = state.reader().element(id.parse()?);
    found.cloned().map_err(as_key_error)
}

/// Makes an edit, and then sends its warnings.
pub(super) fn edit<T>(
    py: Python<'_>,
    handle: &Handle,
    job: impl FnOnce(&mut ElementEditor) -> chainage::Result<T>,
) -> Result<T> {
    let mut state = handle.state(py);
    let outcome = job(state.editor()).map_err(as_key_error)?;
    let doubts = state.reader().take_warnings();
    drop(state);
    warnings::emit(py, &doubts)?;
    Ok(outcome)
}

/// The GlobalId of the element that has `key` as its GlobalId or its name.
#[pyfunction]
fn find_element(py: Python<'_>, handle: &Handle, key: &str) -> Result<String> {
    if element(py, handle, key).is_ok() {
        return Ok(key.into());
    }
    while handle.state(py).names.is_none() {
        handle.whole(py)?;
        index_names(&mut handle.state(py));
    }
    match named(&mut handle.state(py), key)[..] {
        [only] => Ok(only.to_string()),
        [] => {
            let message = format!("no located element has the name or GlobalId '{key:.80}'");
            Err(Failure::new(Class::Key, "not-found", message))
        }
        ref all => {
            let count = all.len();
            let message = format!("{count} elements are named '{key:.80}'; use a GlobalId");
            Err(Failure::new(Class::Value, "ambiguous", message))
        }
    }
}

/// Does nothing if another thread has edited the model since its network was made.
fn index_names(state: &mut State) {
    let Some(shared) = state.reader().network_if_current(NetworkPart::Elements) else {
        return;
    };
    let mut names: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for element in &shared.model().located_elements {
        if let Some(name) = element.name.clone() {
            names.entry(name).or_default().push(element.global_id);
        }
    }
    state.names = Some(names);
}

fn named(state: &mut State, name: &str) -> Vec<GlobalId> {
    let listed = state.names.as_ref().and_then(|names| names.get(name));
    let mut ids = listed.cloned().unwrap_or_default();
    let editor = state.reader();
    ids.retain(|id| (editor.element(*id)).is_ok_and(|own| own.name.as_deref() == Some(name)));
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// As [`edit`], for one that gives an element a `name` and returns the element's id.
fn edit_name(
    py: Python<'_>,
    handle: &Handle,
    name: Option<&str>,
    job: impl FnOnce(&mut ElementEditor) -> chainage::Result<GlobalId>,
) -> Result<String> {
    let mut state = handle.state(py);
    let id = job(state.editor()).map_err(as_key_error)?;
    if let (Some(names), Some(name)) = (&mut state.names, name) {
        names.entry(name.into()).or_default().push(id);
    }
    drop(state);
    edit(py, handle, |_| Ok(id.to_string()))
}

#[pyfunction]
fn element_facts<'py>(py: Python<'py>, handle: &Handle, id: &str) -> Result<Bound<'py, PyDict>> {
    let element = element(py, handle, id)?;
    let facts = PyDict::new(py);
    facts.set_item("name", &element.name)?;
    facts.set_item("description", &element.description)?;
    facts.set_item("ifc_class", element.ifc_class())?;
    facts.set_item("bis_class", element.class.bis_name())?;
    facts.set_item("predefined_type", &element.ifc.predefined_type)?;
    facts.set_item("alignment", element.along.to_string())?;
    facts.set_item("basis", basis_word(element.basis))?;
    facts.set_item("rotation_deg", element.orientation.turn().to_degrees())?;
    Ok(facts)
}

/// The element's first location.
#[pyfunction]
fn element_place<'py>(py: Python<'py>, handle: &Handle, id: &str) -> Result<Bound<'py, PyDict>> {
    handle.network(py, NetworkPart::Stations)?;
    let (at, to): (Position, Option<Position>) = {
        let mut state = handle.state(py);
        let placements = state.reader().placements_of(id.parse()?);
        let first = placements.map_err(as_key_error)?[0];
        (first.at, first.to)
    };
    let place = PyDict::new(py);
    place.set_item("distance", at.distance)?;
    place.set_item("station", at.station)?;
    place.set_item("offset_right", at.offset_right)?;
    place.set_item("offset_up", at.offset_up)?;
    place.set_item("offset_along", at.offset_along)?;
    place.set_item("matrix", matrix(&at.frame))?;
    place.set_item("to_distance", to.map(|to| to.distance))?;
    place.set_item("to_station", to.map(|to| to.station))?;
    Ok(place)
}

/// Reads the keywords, and brings the stations up to date without the GIL if they are needed.
fn destination(py: Python<'_>, handle: &Handle, keywords: &Keywords<'_>) -> Result<Destination> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let unit = &shared.model().units.length;
    let mut to = Destination::default();
    to.alignment = keywords.text("alignment")?;
    to.distance = keywords.number("distance")?;
    to.station = keywords.station("station", unit)?;
    to.to_distance = keywords.number("to_distance")?;
    to.to_station = keywords.station("to_station", unit)?;
    to.offset_right = keywords.number("offset_right")?;
    to.offset_up = keywords.number("offset_up")?;
    to.offset_along = keywords.number("offset_along")?;
    to.rotation = keywords.number("rotation_deg")?.map(f64::to_radians);
    to.basis = keywords.choice("basis", BASES)?;
    if to.station.or(to.to_station).is_some() {
        handle.network(py, NetworkPart::Stations)?;
    }
    Ok(to)
}

#[pyfunction]
fn add_element(
    py: Python<'_>,
    handle: &Handle,
    name: &str,
    ifc_class: &str,
    keywords: Keywords<'_>,
) -> Result<String> {
    let to = destination(py, handle, &keywords)?;
    let marker = keywords.flag("marker")?;
    edit_name(py, handle, Some(name), |editor| {
        let id = editor.add(name, ifc_class, &to)?;
        editor.set_marker(id, marker)?;
        Ok(id)
    })
}

/// Gives the ids of the elements that go along.
#[pyfunction]
fn move_element(
    py: Python<'_>,
    handle: &Handle,
    id: &str,
    keywords: Keywords<'_>,
) -> Result<Vec<String>> {
    let to = destination(py, handle, &keywords)?;
    let carried = edit(py, handle, |editor| editor.move_to(id.parse()?, &to))?;
    Ok(id_texts(&carried))
}

/// Gives the ids of the parts that go with the element.
#[pyfunction]
fn remove_element(py: Python<'_>, handle: &Handle, id: &str, parts: bool) -> Result<Vec<String>> {
    let gone = edit(py, handle, |editor| match parts {
        true => editor.remove_with_parts(id.parse()?),
        false => editor.remove(id.parse()?).map(|()| Vec::new()),
    })?;
    Ok(id_texts(&gone))
}

#[pyfunction]
fn set_name(py: Python<'_>, handle: &Handle, id: &str, name: Option<&str>) -> Result<()> {
    let id = id.parse()?;
    let rename = |editor: &mut ElementEditor| editor.set_name(id, name).map(|()| id);
    edit_name(py, handle, name, rename).map(drop)
}

#[pyfunction]
fn set_description(py: Python<'_>, handle: &Handle, id: &str, text: Option<&str>) -> Result<()> {
    edit(py, handle, |editor| {
        editor.set_description(id.parse()?, text)
    })
}
