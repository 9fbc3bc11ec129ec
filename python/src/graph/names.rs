//! What `instance.name` means: an explicit, inverse or derived attribute, or else a method.
//!
//! IFC's names start with a capital and no method's does. Telling them apart first spares each
//! attribute the exception that Python raises before it would call `__getattr__`.

use chainage::{InstanceId, SchemaAttribute, SchemaEntity};
use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString};

use super::file::File;
use super::instance::{Instance, Subject};
use super::reading::Reader;
use super::state::{Index, living};
use super::typed::WRAPPED_VALUE;
use crate::errors::{Class, Failure, RaiseAs, Result};

/// The value of any name. Python drops an `AttributeError` from here, and asks [`why_missing`].
pub(super) fn look_up<'py>(
    instance: &Bound<'py, Instance>,
    name: &Bound<'py, PyString>,
) -> Result<Bound<'py, PyAny>> {
    let (py, own, text) = (instance.py(), instance.get(), name.to_str()?);
    match own.subject {
        Subject::Typed(_) if text == WRAPPED_VALUE => own.value_at(py, 0),
        Subject::Entity(id) if text.starts_with(|first: char| first.is_ascii_uppercase()) => {
            match stated(own.owner(py), id, text)? {
                Some(value) => Ok(value),
                None => Ok(derived(instance, name)?),
            }
        }
        _ => Ok(member(instance, name)?),
    }
}

/// The error for a name that [`look_up`] has not found.
pub(super) fn why_missing(instance: &Instance, name: &str) -> Failure {
    // Python and its tools probe for such names, even on an instance that has been removed.
    if name.starts_with('_') {
        return PyAttributeError::new_err(name.to_owned()).into();
    }
    position_of(instance, name).err().unwrap_or_else(|| {
        let message = format_args!("{name} is derived, and chainage does not work it out");
        Failure::new(Class::Attribute, "unsupported", message)
    })
}

/// The position of an explicit attribute.
pub(super) fn position_of(instance: &Instance, name: &str) -> Result<usize> {
    let advice = match (instance.declaration()?, &instance.subject) {
        (Some(entity), _) => return Ok(attribute_named(entity, name)?.position()),
        (_, Subject::Typed(_)) if name == WRAPPED_VALUE => return Ok(0),
        (_, Subject::Typed(_)) => "its value is wrappedValue",
        (None, Subject::Entity(_)) => "no known schema declares it, so give a position",
    };
    let message = format_args!(
        "{} has no attribute '{name}'; {advice}",
        instance.type_name()?
    );
    Err(Failure::new(Class::Attribute, "undeclared", message))
}

/// The attribute of exactly this name. The library takes any case, but Python's names do not.
pub(super) fn attribute_named(entity: SchemaEntity, name: &str) -> Result<SchemaAttribute> {
    let attribute = entity.attribute(name).raise_as(Class::Attribute)?;
    if attribute.name() == name {
        return Ok(attribute);
    }
    let (entity, meant) = (entity.name(), attribute.name());
    let message = format_args!("{entity} has no attribute {name}; did you mean {meant}?");
    Err(Failure::new(Class::Attribute, "undeclared", message))
}

/// An explicit or inverse attribute, if the instance has one of exactly this name.
fn stated<'py>(
    file: &Bound<'py, File>,
    id: InstanceId,
    name: &str,
) -> Result<Option<Bound<'py, PyAny>>> {
    let step = file.get().snapshot()?;
    let instance = living(&step, id)?;
    let Some(entity) = instance.entity() else {
        return Ok(None);
    };
    if let Some(attribute) = entity.find_attribute(name) {
        let is_stated = attribute.name() == name && !attribute.is_derived();
        let read = || Reader::new(file, &step).attribute(instance, attribute.position());
        return is_stated.then(read).transpose();
    }
    if entity
        .find_inverse(name)
        .is_none_or(|found| found.name() != name)
    {
        return Ok(None);
    }
    file.get().shared.prepare(file.py(), Index::Referrers)?;
    let mut found = instance.inverse(name)?;
    found.sort_by_key(|referrer| (referrer.entity_name(), referrer.id()));
    let ids = found.into_iter().map(|referrer| referrer.id()).collect();
    Ok(Some(Instance::tuple(file, ids)?.into_any()))
}

/// A method or a property, as Python would find it.
fn member<'py>(
    instance: &Bound<'py, Instance>,
    name: &Bound<'py, PyString>,
) -> PyResult<Bound<'py, PyAny>> {
    static LOOK_UP: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = instance.py();
    let find = || {
        py.get_type::<PyAny>()
            .getattr("__getattribute__")
            .map(Bound::unbind)
    };
    LOOK_UP
        .get_or_try_init(py, find)?
        .bind(py)
        .call1((instance, name))
}

/// A derived attribute, by its rule in `chainage/_derived.py`.
fn derived<'py>(
    instance: &Bound<'py, Instance>,
    name: &Bound<'py, PyString>,
) -> PyResult<Bound<'py, PyAny>> {
    static RULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let py = instance.py();
    let rule = RULES
        .import(py, "chainage._derived", "RULES")?
        .get_item(name)?;
    let value = rule.map(|rule| rule.call1((instance,))).transpose()?;
    value
        .filter(|value| !value.is(py.NotImplemented()))
        .ok_or_else(|| PyAttributeError::new_err(()))
}
