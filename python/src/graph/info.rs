//! An instance as a dict.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

use super::instance::Instance;
use crate::errors::{Class, Failure, Result};

/// Sound files nest a few dozen deep. References that run in a circle have no end.
const DEEPEST_NESTING: usize = 200;

/// The arguments of `get_info`.
pub(super) struct InfoOptions<'py> {
    pub include_identifier: bool,
    pub recursive: bool,
    pub scalar_only: bool,
    pub return_type: Option<Bound<'py, PyAny>>,
    pub ignore: Option<Bound<'py, PyAny>>,
}

impl<'py> InfoOptions<'py> {
    /// `depth` counts the instances and lists around this one.
    pub fn info(&self, instance: &Bound<'py, Instance>, depth: usize) -> Result<Bound<'py, PyAny>> {
        let (py, own) = (instance.py(), instance.get());
        let info = PyDict::new(py);
        if self.include_identifier && (own.is_entity() || !self.recursive) {
            info.set_item(intern!(py, "id"), own.id()?)?;
        }
        info.set_item(intern!(py, "type"), own.type_name()?)?;
        for (position, (name, value)) in own.attributes(py)?.into_iter().enumerate() {
            let name = match name {
                Some(name) => PyString::new(py, name),
                None => PyString::new(py, &position.to_string()),
            };
            let is_left_out = self.scalar_only && holds_instances(&value);
            if !is_left_out && !self.is_ignored(&name)? {
                info.set_item(name, self.expanded(value, depth)?)?;
            }
        }
        Ok(match &self.return_type {
            Some(make) => make.call1((info.items(),))?,
            None => info.into_any(),
        })
    }

    fn is_ignored(&self, name: &Bound<'py, PyString>) -> PyResult<bool> {
        self.ignore
            .as_ref()
            .map_or(Ok(false), |names| names.contains(name))
    }

    fn expanded(&self, value: Bound<'py, PyAny>, depth: usize) -> Result<Bound<'py, PyAny>> {
        if !self.recursive || !holds_instances(&value) {
            return Ok(value);
        }
        if depth >= DEEPEST_NESTING {
            let message =
                format_args!("the references run in a circle, or more than {DEEPEST_NESTING} deep");
            return Err(Failure::new(Class::Plain, "limit", message));
        }
        value.py().check_signals()?;
        if let Ok(instance) = value.cast::<Instance>() {
            return self.info(instance, depth + 1);
        }
        let items = value.cast::<PyTuple>()?.iter();
        let items = items.map(|item| self.expanded(item, depth + 1));
        Ok(PyTuple::new(value.py(), items.collect::<Result<Vec<_>>>()?)?.into_any())
    }
}

fn holds_instances(value: &Bound<'_, PyAny>) -> bool {
    match value.cast::<PyTuple>() {
        Ok(items) => items.iter().any(|item| holds_instances(&item)),
        Err(_) => value.is_instance_of::<Instance>(),
    }
}
