//! Removes an instance so that no reference dangles.
//!
//! The instances that go are found first, then the new value of each attribute that refers to one
//! of them. Only if none of those is refused does the store change.

use std::borrow::Cow;
use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::admission::shortfall;
use super::editing::{Shortfalls, TO_ALLOW_SHORTFALLS, against_schema};
use super::overlay::EditedValue;
use super::referrers::AttributePlace;
use super::store::InstanceStore;
use crate::error::Result;
use crate::instance_id::InstanceId;
use crate::schema::{Attribute, EntityType};
use crate::step::{Slot, Value};

/// A list with more items left than this keeps its stale ones for a while. No bound of a schema
/// asks for as many.
const LONG_LIST: usize = 32;

/// What [`StepFile::remove`](crate::StepFile::remove) has done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Removal {
    /// The instance itself, then the relationships that went with it.
    pub removed: Vec<InstanceId>,
    /// The instances that have lost a reference, in file order.
    pub changed: Vec<InstanceId>,
}

/// Removes `id`. Where shortfalls are allowed, an emptied relationship stays for the time being.
pub(super) fn remove(
    store: &mut InstanceStore,
    id: InstanceId,
    shortfalls: Shortfalls,
) -> Result<Removal> {
    let emptied = match shortfalls {
        Shortfalls::Refused => EmptiedRelationships::Go,
        Shortfalls::Allowed => EmptiedRelationships::Stay,
    };
    remove_all(
        store,
        IndexSet::from([store.require(id)?]),
        emptied,
        shortfalls,
    )
}

/// The store as it is handed on: without the relationships that were emptied and still are.
pub(super) fn without_emptied(store: &InstanceStore) -> Result<Cow<'_, InstanceStore>> {
    let mut emptied = IndexSet::new();
    for &place in &store.overlay().emptied {
        if !store.is_removed(place.slot) && store.value(place)?.references().is_empty() {
            emptied.insert(place.slot);
        }
    }
    let mut store = Cow::Borrowed(store);
    if !emptied.is_empty() {
        remove_all(
            store.to_mut(),
            emptied,
            EmptiedRelationships::Go,
            Shortfalls::Allowed,
        )?;
    }
    Ok(store)
}

fn remove_all(
    store: &mut InstanceStore,
    slots: IndexSet<Slot>,
    emptied: EmptiedRelationships,
    shortfalls: Shortfalls,
) -> Result<Removal> {
    let plan = RemovalPlan::new(store, slots, emptied)?;
    let mut changes = Vec::new();
    for (&place, loss) in &plan.losses {
        if !plan.gone.contains(&place.slot) {
            changes.push((place, plan.pruning(place, loss, shortfalls)?));
        }
    }
    let RemovalPlan { gone, emptied, .. } = plan;
    store.note_emptied(emptied);
    let mut changed: Vec<_> = changes
        .iter()
        .map(|(place, _)| store.id(place.slot))
        .collect();
    changed.dedup();
    let removed = gone.iter().map(|&slot| store.id(slot)).collect();
    gone.into_iter().for_each(|slot| store.remove(slot));
    for (place, pruning) in changes {
        match (pruning, store.cell_to_prune(place)) {
            (Pruning::Replace(edited), cell) => *cell = Some(edited),
            (Pruning::MoreStale(count), Some(edited)) => edited.stale_items += count,
            (Pruning::MoreStale(_), None) => {}
        }
    }
    Ok(Removal { removed, changed })
}

/// What becomes of a relationship that loses the whole of a required side.
#[derive(Clone, Copy)]
enum EmptiedRelationships {
    Go,
    Stay,
}

/// How many references an attribute has, and how many of those it loses.
struct ReferenceLoss {
    held: usize,
    lost: usize,
}

/// What becomes of an attribute that loses references.
enum Pruning {
    Replace(EditedValue),
    /// A list that has stale items gets this many more.
    MoreStale(usize),
}

/// The instances that go, and the attributes that refer to them.
struct RemovalPlan<'s> {
    store: &'s InstanceStore,
    gone: IndexSet<Slot>,
    losses: BTreeMap<AttributePlace, ReferenceLoss>,
    /// The emptied sides of the relationships that stay.
    emptied: Vec<AttributePlace>,
}

impl<'s> RemovalPlan<'s> {
    fn new(
        store: &'s InstanceStore,
        gone: IndexSet<Slot>,
        emptied: EmptiedRelationships,
    ) -> Result<Self> {
        let mut plan = Self {
            store,
            gone,
            losses: BTreeMap::new(),
            emptied: Vec::new(),
        };
        let mut next = 0;
        while let Some(&target) = plan.gone.get_index(next) {
            for place in store.referrers().places(target, |_| true) {
                match (plan.lose_one(place)?, emptied) {
                    (false, _) => {}
                    (true, EmptiedRelationships::Go) => _ = plan.gone.insert(place.slot),
                    (true, EmptiedRelationships::Stay) => plan.emptied.push(place),
                }
            }
            next += 1;
        }
        Ok(plan)
    }

    /// Counts one lost reference. Returns whether it is the last of a relationship's required side.
    fn lose_one(&mut self, place: AttributePlace) -> Result<bool> {
        if self.gone.contains(&place.slot) {
            return Ok(false);
        }
        let (held, lost) = match self.losses.get(&place) {
            Some(loss) => (loss.held, loss.lost + 1),
            None => (self.references_held(place)?, 1),
        };
        self.losses.insert(place, ReferenceLoss { held, lost });
        Ok(lost >= held
            && self
                .declaration(place)?
                .is_some_and(|(entity, side)| is_relationship(entity) && !side.optional))
    }

    fn references_held(&self, place: AttributePlace) -> Result<usize> {
        match self.stale_list(place) {
            Some((length, stale)) => Ok(length - stale),
            None => Ok(self.store.value(place)?.references().len()),
        }
    }

    /// The length of a list that has stale items, and their number.
    fn stale_list(&self, place: AttributePlace) -> Option<(usize, usize)> {
        let edited = self.store.overlay().value(place.slot, place.position)?;
        (edited.stale_items > 0).then_some((edited.value.as_list()?.len(), edited.stale_items))
    }

    fn declaration(
        &self,
        place: AttributePlace,
    ) -> Result<Option<(&'static EntityType, &'static Attribute)>> {
        let entity = self.store.shape(place.slot)?.entity;
        Ok(entity.and_then(|entity| Some((entity, entity.attributes().get(place.position)?))))
    }

    fn pruning(
        &self,
        place: AttributePlace,
        loss: &ReferenceLoss,
        shortfalls: Shortfalls,
    ) -> Result<Pruning> {
        let left = loss.held.saturating_sub(loss.lost);
        let stale = self.stale_list(place).map(|(_, stale)| stale);
        // The gaps are closed once they outnumber the items, so reading stays in proportion.
        let may_wait = left > LONG_LIST.max(stale.unwrap_or(0) + loss.lost);
        if may_wait && stale.is_some() {
            return Ok(Pruning::MoreStale(loss.lost));
        }
        let mut value = self.store.value(place)?.into_owned();
        if may_wait && is_list_of_references(&value) {
            let stale_items = loss.lost;
            return Ok(Pruning::Replace(EditedValue { value, stale_items }));
        }
        match &mut value {
            Value::Typed(_, part) if self.store.is_complex(place.slot) => self.prune_part(part),
            other => self.prune(other),
        }
        Ok(Pruning::Replace(
            self.settled(place, value, shortfalls)?.into(),
        ))
    }

    /// Unsets an optional list that has become empty, and refuses a value that falls short.
    fn settled(
        &self,
        place: AttributePlace,
        value: Value<'static>,
        shortfalls: Shortfalls,
    ) -> Result<Value<'static>> {
        let Some((entity, attribute)) = self.declaration(place)? else {
            return Ok(value);
        };
        if attribute.optional && value.as_list().is_some_and(<[_]>::is_empty) {
            return Ok(Value::Unset);
        }
        match (
            shortfalls,
            shortfall(entity.edition().schema(), attribute, &value),
        ) {
            (Shortfalls::Refused, Some(fault)) => {
                let (id, subject) = (
                    self.store.id(self.gone[0]),
                    self.store.shape(place.slot)?.describe(place.position),
                );
                let error = against_schema(format_args!(
                    "{id} cannot be removed: without it, {subject} {fault}"
                ));
                let error = error.advise(format_args!(
                    "change or remove this referrer first; or, {TO_ALLOW_SHORTFALLS}"
                ));
                Err(self.store.locate(error, place.slot))
            }
            _ => Ok(value),
        }
    }

    /// The values of a part are attributes, which keep their positions.
    fn prune_part(&self, part: &mut Value<'static>) {
        if let Value::List(attributes) = part {
            attributes
                .iter_mut()
                .for_each(|attribute| self.prune(attribute));
        }
    }

    /// Unsets a reference to an instance that goes, or takes such references out of lists.
    fn prune(&self, value: &mut Value<'static>) {
        match value {
            _ if self.goes(value) => *value = Value::Unset,
            Value::Typed(_, inner) => self.prune(inner),
            Value::List(items) => {
                items.retain(|item| !self.goes(item));
                items.iter_mut().for_each(|item| self.prune(item));
            }
            _ => {}
        }
    }

    fn goes(&self, value: &Value<'_>) -> bool {
        let target = value.as_reference().and_then(|id| self.store.find(id));
        target.is_some_and(|slot| self.gone.contains(&slot))
    }
}

fn is_list_of_references(value: &Value<'_>) -> bool {
    matches!(value, Value::List(items) if items.iter().all(|item| item.as_reference().is_some()))
}

/// Whether `entity` only ties other instances together. Those among the resources share no
/// supertype in IFC2X3, but all have the word in their names.
fn is_relationship(entity: &EntityType) -> bool {
    entity.is_a("IfcRelationship")
        || entity.is_a("IfcResourceLevelRelationship")
        || entity.is_a("IfcPresentationLayerAssignment")
        || entity.name().ends_with("Relationship")
}
