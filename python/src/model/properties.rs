//! Property sets as dictionaries of plain values.

use chainage::{NetworkPart, PropertySets, PropertyValue};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::elements::{edit, element};
use super::handle::{Handle, line_called};
use crate::errors::{Failure, Result};

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(element_properties, module)?)?;
    module.add_function(wrap_pyfunction!(alignment_properties, module)?)?;
    module.add_function(wrap_pyfunction!(set_property, module)?)
}

#[pyfunction]
fn element_properties<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: &str,
) -> Result<Bound<'py, PyDict>> {
    sets_to_python(py, &element(py, handle, id)?.property_sets)
}

#[pyfunction]
fn alignment_properties<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: &str,
) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let alignment = line_called(shared.network(), id)?.alignment();
    sets_to_python(py, &alignment.property_sets)
}

/// Sets a property, or with the value `None` removes it.
#[pyfunction]
fn set_property(
    py: Python<'_>,
    handle: &Handle,
    id: &str,
    names: [String; 2],
    value: Option<&Bound<'_, PyAny>>,
    value_type: Option<&str>,
) -> Result<()> {
    let ([set, name], value) = (&names, value.map(from_python).transpose()?);
    edit(py, handle, |editor| {
        let id = id.parse()?;
        let sets = &editor.element(id)?.property_sets;
        let new = value.map(|value| sets.fitting(set, name, value, value_type));
        editor.set_property(id, set, name, new.transpose()?)
    })
}

fn sets_to_python<'py>(py: Python<'py>, sets: &PropertySets) -> Result<Bound<'py, PyDict>> {
    let all = PyDict::new(py);
    for (set, name, property) in sets.iter() {
        let members = all.call_method1("setdefault", (set, PyDict::new(py)))?;
        members.set_item(name, to_python(py, &property.value)?)?;
    }
    Ok(all)
}

fn to_python<'py>(py: Python<'py>, value: &PropertyValue) -> PyResult<Bound<'py, PyAny>> {
    match value {
        PropertyValue::Boolean(value) => value.into_bound_py_any(py),
        PropertyValue::Integer(number) => number.into_bound_py_any(py),
        PropertyValue::Real(number) => number.into_bound_py_any(py),
        PropertyValue::Text(text) => text.into_bound_py_any(py),
        PropertyValue::List(members) => {
            let members = members.iter().map(|member| to_python(py, member));
            Ok(PyTuple::new(py, members.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        _ => Ok(py.None().into_bound(py)),
    }
}

fn from_python(value: &Bound<'_, PyAny>) -> Result<PropertyValue> {
    match value.extract::<Vec<Bound<'_, PyAny>>>() {
        Ok(members) => {
            let members = members.iter().map(single_from_python);
            Ok(PropertyValue::List(members.collect::<Result<_>>()?))
        }
        Err(_) => single_from_python(value),
    }
}

fn single_from_python(value: &Bound<'_, PyAny>) -> Result<PropertyValue> {
    (value.extract().map(PropertyValue::Boolean))
        .or_else(|_| value.extract().map(PropertyValue::Integer))
        .or_else(|_| value.extract().map(PropertyValue::Text))
        .or_else(|_| value.extract().map(PropertyValue::Real))
        .map_err(|_: PyErr| Failure::bad_type("a bool, a number, a str or a list of them", value))
}
