//! A file's values as Python's.

use chainage::{InstanceId, StepFile, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyTuple};

use super::file::File;
use super::instance::Instance;
use super::state::living;
use super::typed::{Slot, TypedValue};
use crate::errors::Result;
use crate::warnings;

/// The name, if a schema gives one, and the value of each attribute of an instance.
pub(super) type Attributes<'py> = Vec<(Option<&'static str>, Bound<'py, PyAny>)>;

/// Converts the values of one snapshot of `file`.
pub(super) struct Reader<'a, 'py> {
    pub file: &'a Bound<'py, File>,
    pub step: &'a StepFile,
}

impl<'a, 'py> Reader<'a, 'py> {
    pub fn new(file: &'a Bound<'py, File>, step: &'a StepFile) -> Self {
        Self { file, step }
    }

    pub fn py(&self) -> Python<'py> {
        self.file.py()
    }

    pub fn attribute(
        &self,
        instance: chainage::Instance<'_>,
        position: usize,
    ) -> Result<Bound<'py, PyAny>> {
        let slot = Slot::new(instance.id(), position);
        self.value(&instance.get(position)?, Some(slot))
    }

    pub fn attributes(&self, instance: chainage::Instance<'_>) -> Result<Attributes<'py>> {
        let (entity, mut values) = (instance.entity(), instance.values()?);
        if let Some(entity) = entity {
            values.resize(entity.attributes().len(), Value::Unset);
        }
        let converted = values.iter().enumerate().map(|(position, value)| {
            let attribute = entity.and_then(|entity| entity.attribute_at(position));
            let value = self.value(value, Some(Slot::new(instance.id(), position)))?;
            Ok((attribute.map(|attribute| attribute.name()), value))
        });
        converted.collect()
    }

    /// `slot` is where the value stands, if that is an attribute.
    pub fn value(&self, value: &Value<'_>, slot: Option<Slot>) -> Result<Bound<'py, PyAny>> {
        let py = self.py();
        Ok(match value {
            Value::Integer(integer) => PyInt::new(py, *integer).into_any(),
            Value::Real(real) => PyFloat::new(py, *real).into_any(),
            Value::String(text) => PyString::new(py, text).into_any(),
            Value::Enum(name) => match value.as_logical() {
                Some(Some(truth)) => PyBool::new(py, truth).to_owned().into_any(),
                Some(None) => PyString::new(py, "UNKNOWN").into_any(),
                None => PyString::new(py, name).into_any(),
            },
            Value::Binary(digits) => PyString::new(py, &bits_of(digits)).into_any(),
            Value::Reference(id) if !self.is_dangling(*id, slot)? => self.entity(*id)?,
            Value::List(items) => self.list(items, slot)?.into_any(),
            Value::Typed(name, wrapped) => self.typed(name, wrapped, slot)?,
            _ => py.None().into_bound(py),
        })
    }

    pub fn entity(&self, id: InstanceId) -> Result<Bound<'py, PyAny>> {
        Ok(Bound::new(self.py(), Instance::entity(self.file, id))?.into_any())
    }

    fn list(&self, items: &[Value<'_>], slot: Option<Slot>) -> Result<Bound<'py, PyTuple>> {
        let has_reals = items.iter().any(|item| matches!(item, Value::Real(_)));
        let mut converted = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            converted.push(match *item {
                Value::Integer(integer) if has_reals => {
                    PyFloat::new(self.py(), integer as f64).into_any()
                }
                Value::Reference(id) if self.is_dangling(id, slot)? => continue,
                Value::Reference(id) => self.entity(id)?,
                _ => self.value(item, slot.and_then(|slot| slot.item(index)))?,
            });
        }
        Ok(PyTuple::new(self.py(), converted)?)
    }

    fn typed(
        &self,
        name: &str,
        wrapped: &Value<'_>,
        slot: Option<Slot>,
    ) -> Result<Bound<'py, PyAny>> {
        let typed = TypedValue::new(self.step, name, wrapped.clone().into_owned());
        if let Some(slot) = slot {
            typed.held_by(&self.file.get().shared, slot)?;
        }
        Ok(Bound::new(self.py(), Instance::typed(self.file, typed))?.into_any())
    }

    /// Whether the file lacks `id`, which is warned of. Such a reference reads as absent.
    fn is_dangling(&self, id: InstanceId, slot: Option<Slot>) -> Result<bool> {
        if self.step.contains(id) {
            return Ok(false);
        }
        let found = match slot {
            Some(slot) => living(self.step, slot.id)?.resolve(id),
            None => self.step.by_id(id),
        };
        if let Err(flaw) = found {
            warnings::emit_flaw(self.py(), &flaw)?;
        }
        Ok(true)
    }
}

/// A binary's bits as `0` and `1`. The first of its `digits` counts the leading bits that are
/// unused.
fn bits_of(digits: &str) -> String {
    let mut nibbles = digits.chars().filter_map(|digit| digit.to_digit(16));
    let unused = nibbles.next().unwrap_or(0) as usize;
    let bits = nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0));
    bits.skip(unused)
        .map(|is_set| if is_set { '1' } else { '0' })
        .collect()
}
