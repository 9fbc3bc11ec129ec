//! The edits of an open file, as plain data.
//!
//! A created instance takes the next slot after the document's. No slot or number is used twice.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::referrers::AttributePlace;
use crate::instance_id::InstanceId;
use crate::schema::EntityType;
use crate::step::{Slot, Value};

/// What has been created, changed and removed.
#[derive(Clone, Default)]
pub(super) struct Overlay {
    /// In order of slot, and so of number. Removed ones stay.
    pub created: Vec<CreatedInstance>,
    /// The entities of created instances, by their names in upper case.
    pub entities: IndexMap<String, CreatedEntity>,
    /// By position, the values that stand in for a record's own. A created instance has all here.
    pub values: FxHashMap<Slot, Vec<Option<EditedValue>>>,
    pub removed: FxHashSet<Slot>,
    /// The required sides of relationships that a removal has emptied, and left to be filled again.
    pub emptied: BTreeSet<AttributePlace>,
}

#[derive(Clone, Copy)]
pub(super) struct CreatedInstance {
    pub id: InstanceId,
    /// The position in [`Overlay::entities`].
    pub entity: usize,
}

#[derive(Clone)]
pub(super) struct CreatedEntity {
    pub declaration: Option<&'static EntityType>,
    /// The instances that have not been removed.
    pub slots: BTreeSet<Slot>,
}

/// The new value of one attribute.
#[derive(Clone)]
pub(super) struct EditedValue {
    pub value: Value<'static>,
    /// How many items of a long list refer to removed instances. Reading passes over them, since
    /// closing the gap at each removal would take time in the square of the list's length.
    pub stale_items: usize,
}

impl From<Value<'static>> for EditedValue {
    fn from(value: Value<'static>) -> Self {
        Self {
            value,
            stale_items: 0,
        }
    }
}

impl Overlay {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.removed.is_empty()
    }

    /// The edited values of one instance, with their positions.
    pub fn values_of(&self, slot: Slot) -> impl Iterator<Item = (usize, &EditedValue)> {
        let values = self.values.get(&slot).into_iter().flatten().enumerate();
        values.filter_map(|(position, value)| Some((position, value.as_ref()?)))
    }

    pub fn value(&self, slot: Slot, position: usize) -> Option<&EditedValue> {
        self.values.get(&slot)?.get(position)?.as_ref()
    }

    /// The cell for one attribute's new value.
    pub fn cell(&mut self, slot: Slot, position: usize) -> &mut Option<EditedValue> {
        let values = self.values.entry(slot).or_default();
        if values.len() <= position {
            values.resize(position + 1, None);
        }
        &mut values[position]
    }
}
