//! A value that names its type, such as `IfcLabel('a')`.
//!
//! Scripts edit one in place, as in `property.NominalValue.wrappedValue = 2.0`. So it remembers the
//! attributes that it was read from or assigned to, and writes to those that have held it since.

use std::sync::{Mutex, MutexGuard, PoisonError};

use chainage::{DataType, InstanceId, SchemaType, StepFile, Value};

use super::state::{Shared, State};
use crate::errors::Result;

/// The name of a typed value's one attribute.
pub(super) const WRAPPED_VALUE: &str = "wrappedValue";

pub(super) struct TypedValue {
    /// In the schema's case, if the schema declares the type.
    name: String,
    pub declared: Option<SchemaType>,
    /// Locked only briefly, and never while Python code can run.
    content: Mutex<Content>,
}

struct Content {
    wrapped: Value<'static>,
    /// Each slot that has held the value, with the count of its assignments at that time.
    holders: Vec<(Slot, u64)>,
}

/// An attribute, or one item of the list that an attribute holds.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub id: InstanceId,
    pub position: usize,
    item: Option<usize>,
}

impl Slot {
    pub fn new(id: InstanceId, position: usize) -> Self {
        Self {
            id,
            position,
            item: None,
        }
    }

    /// IFC has no typed values in lists of lists, so their items have no slot.
    pub fn item(self, index: usize) -> Option<Self> {
        self.item.is_none().then_some(Self {
            item: Some(index),
            ..self
        })
    }

    fn assignments(self, state: &State) -> u64 {
        let count = state.assignments.get(&(self.id, self.position));
        count.copied().unwrap_or(0)
    }

    fn write(self, state: &mut State, typed: Value<'static>) -> Result<()> {
        let mut value = typed;
        if let Some(index) = self.item {
            let mut list = state
                .step()
                .by_id(self.id)?
                .get(self.position)?
                .into_owned();
            if let Value::List(items) = &mut list
                && let Some(item) = items.get_mut(index)
                && item.as_reference().is_none()
            {
                *item = value;
            }
            value = list;
        }
        Ok(state.step_mut().set(self.id, self.position, value)?)
    }
}

impl TypedValue {
    pub fn new(step: &StepFile, name: &str, wrapped: Value<'static>) -> Self {
        let declared = step.ifc_schema().and_then(|schema| schema.find_type(name));
        Self {
            name: declared.map_or(name, |declared| declared.name()).into(),
            declared,
            content: Mutex::new(Content {
                wrapped,
                holders: Vec::new(),
            }),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the type is `name`, or is defined by it.
    pub fn is_a(&self, name: &str) -> bool {
        let mut bases = std::iter::successors(self.declared, |own| match own.underlying()? {
            DataType::Named(base) => Some(base),
            _ => None,
        });
        self.name.eq_ignore_ascii_case(name)
            || bases.any(|base| base.name().eq_ignore_ascii_case(name))
    }

    pub fn wrapped(&self) -> Value<'static> {
        self.content().wrapped.clone()
    }

    /// The value with its type, as it is written.
    pub fn value(&self) -> Value<'static> {
        Value::typed(&self.name, self.wrapped())
    }

    /// Notes that `slot` holds this value now.
    pub fn held_by(&self, shared: &Shared, slot: Slot) -> Result<()> {
        let assignments = shared.with(|state| Ok(slot.assignments(state)))?;
        self.content().holders.push((slot, assignments));
        Ok(())
    }

    /// Changes the value, here and wherever it is held.
    pub fn set(&self, shared: &Shared, wrapped: Value<'static>) -> Result<()> {
        let mut content = self.content();
        shared.with(|state| {
            content.holders.retain(|&(slot, assignments)| {
                state.step().contains(slot.id) && slot.assignments(state) == assignments
            });
            for (slot, _) in &content.holders {
                slot.write(state, Value::typed(&self.name, wrapped.clone()))?;
            }
            Ok(())
        })?;
        content.wrapped = wrapped;
        Ok(())
    }

    fn content(&self) -> MutexGuard<'_, Content> {
        self.content.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
