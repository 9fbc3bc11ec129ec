//! The instances as they are now: the source, read through the overlay.
//!
//! The methods that change the store check nothing, and keep its indices right.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::key::{AttributeKey, RecordShape};
use super::overlay::{CreatedEntity, CreatedInstance, EditedValue, Overlay};
use super::referrers::{AttributePlace, ReferrerIndex, StatedReference};
use super::source::SourceDocument;
use crate::error::{Error, ErrorCode, Result};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::schema::{Edition, EntityType};
use crate::step::{COMPLEX_INSTANCE, Document, Header, Slot, Value};

/// Where every subtype of IfcRoot has its GlobalId.
pub(super) const GLOBAL_ID_POSITION: usize = 0;

/// A set of pairs and not a map, because files repeat GlobalIds.
type GlobalIdIndex = BTreeSet<(GlobalId, Slot)>;

/// An open file's header and instances.
#[derive(Clone)]
pub(super) struct InstanceStore {
    /// What messages call the file.
    pub name: String,
    pub header: Header,
    pub source: Arc<SourceDocument>,
    overlay: Overlay,
    referrers: OnceLock<ReferrerIndex>,
    global_ids: OnceLock<GlobalIdIndex>,
}

impl InstanceStore {
    pub fn new(name: String, document: Document, edition: Option<Edition>) -> Self {
        Self {
            name,
            header: document.header().clone(),
            source: Arc::new(SourceDocument::new(document, edition)),
            overlay: Overlay::default(),
            referrers: OnceLock::new(),
            global_ids: OnceLock::new(),
        }
    }

    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    /// How many slots there are, with those of removed instances.
    pub fn slot_count(&self) -> usize {
        self.document().len() + self.overlay.created.len()
    }

    pub fn instance_count(&self) -> usize {
        self.slot_count() - self.overlay.removed.len()
    }

    /// Every instance in file order, the created ones last.
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = Slot> + Clone {
        let slots = (0..self.slot_count()).map(Slot::new);
        slots.filter(|&slot| !self.is_removed(slot))
    }

    #[inline]
    pub fn is_removed(&self, slot: Slot) -> bool {
        self.overlay.removed.contains(&slot)
    }

    #[inline]
    pub fn is_created(&self, slot: Slot) -> bool {
        slot.index() >= self.document().len()
    }

    #[inline]
    pub fn find(&self, id: InstanceId) -> Option<Slot> {
        self.slot_of(id).filter(|&slot| !self.is_removed(slot))
    }

    /// Like [`Self::find`], for an instance that a caller names.
    pub fn require(&self, id: InstanceId) -> Result<Slot> {
        self.find(id).ok_or_else(|| {
            let error = match self.slot_of(id) {
                Some(_) => Error::query(format_args!("{id} has been removed")),
                None => Error::query(format_args!("the file has no instance {id}")),
            };
            error.coded(ErrorCode::NotFound).in_file(&self.name)
        })
    }

    #[inline]
    pub fn id(&self, slot: Slot) -> InstanceId {
        self.created(slot)
            .map_or_else(|| self.document().id(slot), |created| created.id)
    }

    /// The highest number that an instance has or has had.
    pub fn max_id(&self) -> InstanceId {
        self.overlay
            .created
            .last()
            .map_or_else(|| self.document().max_id(), |last| last.id)
    }

    /// The entity of an instance, by its name alone.
    #[inline]
    pub fn entity(&self, slot: Slot) -> Option<&'static EntityType> {
        match self.created(slot) {
            Some(created) => self.overlay.entities[created.entity].declaration,
            None => self.source.entity(slot),
        }
    }

    /// In the schema's case if the entity is known, else in upper case.
    pub fn entity_name(&self, slot: Slot) -> &str {
        if let Some(entity) = self.entity(slot) {
            return entity.name();
        }
        let entities = &self.overlay.entities;
        match self
            .created(slot)
            .and_then(|one| entities.get_index(one.entity))
        {
            Some((name, _)) => name,
            None => self.document().type_name(slot),
        }
    }

    pub fn is_complex(&self, slot: Slot) -> bool {
        self.entity_name(slot) == COMPLEX_INSTANCE
    }

    /// Whether an instance is of the entity `name` or a subtype, or has such a part.
    pub fn is_a(&self, slot: Slot, name: &str) -> bool {
        match self.entity(slot) {
            Some(entity) => entity.is_a(name),
            None => self.entity_name(slot).eq_ignore_ascii_case(name) || self.has_part(slot, name),
        }
    }

    /// The instances for which [`Self::is_a`] holds, in file order.
    pub fn slots_of(&self, name: &str) -> Vec<Slot> {
        let mut slots = Vec::new();
        for alike in self.source.slots_by_type() {
            match alike.first() {
                Some(&first) if self.is_complex(first) => {
                    slots.extend(alike.iter().filter(|&&slot| self.is_a(slot, name)));
                }
                Some(&first) if self.is_a(first, name) => slots.extend(alike),
                _ => {}
            }
        }
        for alike in self.overlay.entities.values().map(|entity| &entity.slots) {
            if alike.first().is_some_and(|&first| self.is_a(first, name)) {
                slots.extend(alike);
            }
        }
        slots.retain(|&slot| !self.is_removed(slot));
        // The stable sort merges the runs that are already in order.
        slots.sort();
        slots
    }

    /// What an instance's record has room for.
    pub fn shape(&self, slot: Slot) -> Result<RecordShape<'_>> {
        let count = match self.is_created(slot) {
            true => Ok(self.overlay.values.get(&slot).map_or(0, Vec::len)),
            false => self.source.with_spans(slot, |spans| Ok(spans.len())),
        };
        let shape = count.and_then(|count| self.shape_for(slot, count));
        shape.map_err(|error| error.in_file(&self.name))
    }

    /// The position and the value of one attribute.
    pub fn attribute(&self, slot: Slot, key: AttributeKey<'_>) -> Result<(usize, Value<'_>)> {
        let locate = |error| self.locate(error, slot);
        if self.is_created(slot) {
            let position = self.shape(slot)?.position(key).map_err(locate)?;
            return Ok((
                position,
                self.edited_value(slot, position).unwrap_or(Value::Unset),
            ));
        }
        let found = self.source.with_spans(slot, |spans| {
            let position = self
                .shape_for(slot, spans.len())?
                .position(key)
                .map_err(locate)?;
            let value = match self.edited_value(slot, position) {
                Some(value) => value,
                None => self.source.record(slot).value(spans, position)?,
            };
            Ok((position, value))
        });
        found.map_err(|error| error.in_file(&self.name))
    }

    pub fn value(&self, place: AttributePlace) -> Result<Value<'_>> {
        Ok(self.attribute(place.slot, place.position.into())?.1)
    }

    /// The values as the record would be written.
    pub fn values(&self, slot: Slot) -> Result<Vec<Value<'_>>> {
        let mut values = match self.is_created(slot) {
            true => Vec::new(),
            false => self
                .document()
                .values(slot)
                .map_err(|error| error.in_file(&self.name))?,
        };
        for (position, value) in self.edited_values(slot) {
            values.resize(values.len().max(position + 1), Value::Unset);
            values[position] = value;
        }
        Ok(values)
    }

    /// The values that stand in for a record's own, with their positions, in order.
    pub fn edited_values(&self, slot: Slot) -> impl Iterator<Item = (usize, Value<'_>)> {
        let values = self.overlay.values_of(slot);
        values.map(|(position, edited)| (position, self.without_stale_items(edited)))
    }

    /// Calls `found` with each reference to an instance that exists, even if the record is broken.
    pub fn for_each_reference(&self, slot: Slot, mut found: impl FnMut(StatedReference)) {
        let mut report = |position, id| {
            if let Some(reference) = self.reference(AttributePlace { slot, position }, id) {
                found(reference);
            }
        };
        if !self.is_created(slot) {
            self.source.record(slot).for_each_reference(|position, id| {
                if self.overlay.value(slot, position).is_none() {
                    report(position, id);
                }
            });
        }
        for (position, edited) in self.overlay.values_of(slot) {
            for id in edited.value.references() {
                report(position, id);
            }
        }
    }

    pub fn referrers(&self) -> &ReferrerIndex {
        self.referrers.get_or_init(|| {
            ReferrerIndex::new(self.slot_count(), |found| {
                self.slots()
                    .for_each(|slot| self.for_each_reference(slot, &mut *found));
            })
        })
    }

    /// An instance's GlobalId as the file spells it, if its entity has one.
    pub fn global_id_text(&self, slot: Slot) -> Option<Value<'_>> {
        self.entity(slot).filter(|entity| entity.is_a("IfcRoot"))?;
        let edited = self.edited_value(slot, GLOBAL_ID_POSITION);
        edited.or_else(|| self.source.record(slot).first_value())
    }

    /// The instances that have `id`, or a malformed GlobalId for which it stands, in file order.
    pub fn slots_with_global_id(&self, id: GlobalId) -> impl Iterator<Item = Slot> {
        let index = self.global_ids.get_or_init(|| {
            let rooted = self.slots_of("IfcRoot").into_iter();
            rooted
                .filter_map(|slot| self.global_id_entry(slot))
                .collect()
        });
        let entries = index.range((id, Slot::new(0))..);
        entries
            .take_while(move |entry| entry.0 == id)
            .map(|entry| entry.1)
    }

    /// Gives `error` the file, the instance's number and, if it has one, its line.
    pub fn locate(&self, error: Error, slot: Slot) -> Error {
        let error = match self.is_created(slot) {
            true => error.in_instance(self.id(slot)),
            false => self.document().locate(error, slot),
        };
        error.in_file(&self.name)
    }

    /// Adds an instance, whose `id` is above [`Self::max_id`].
    pub fn create(&mut self, id: InstanceId, shape: RecordShape<'_>, values: Vec<Value<'static>>) {
        let slot = Slot::new(self.slot_count());
        let entry = self
            .overlay
            .entities
            .entry(shape.entity_name.to_ascii_uppercase());
        let entity = entry.index();
        let alike = entry.or_insert_with(|| CreatedEntity {
            declaration: shape.entity,
            slots: BTreeSet::new(),
        });
        alike.slots.insert(slot);
        self.overlay.created.push(CreatedInstance { id, entity });
        let values = values.into_iter().map(|value| Some(value.into()));
        self.overlay.values.insert(slot, values.collect());
        self.update_referrers(|store| store.references_of(slot), ReferrerIndex::add);
        self.update_global_ids(slot, |index, entry| index.insert(entry));
    }

    /// Gives one attribute of a sound record a new value.
    pub fn set(&mut self, place: AttributePlace, value: Value<'static>) {
        self.update_referrers(|store| store.references_at(place), ReferrerIndex::remove);
        self.update_global_ids(place.slot, |index, entry| index.remove(&entry));
        *self.overlay.cell(place.slot, place.position) = Some(value.into());
        self.update_referrers(|store| store.references_at(place), ReferrerIndex::add);
        self.update_global_ids(place.slot, |index, entry| index.insert(entry));
    }

    /// The cell for an attribute that loses references to removed instances and nothing else, which
    /// no index needs to hear of.
    pub fn cell_to_prune(&mut self, place: AttributePlace) -> &mut Option<EditedValue> {
        self.overlay.cell(place.slot, place.position)
    }

    /// Notes sides of relationships that have lost their last reference.
    pub fn note_emptied(&mut self, places: Vec<AttributePlace>) {
        self.overlay.emptied.extend(places);
    }

    /// Removes an instance, and leaves its referrers to the caller.
    pub fn remove(&mut self, slot: Slot) {
        self.update_referrers(|store| store.references_of(slot), ReferrerIndex::remove);
        self.update_global_ids(slot, |index, entry| index.remove(&entry));
        if let Some(created) = self.created(slot) {
            self.overlay.entities[created.entity].slots.remove(&slot);
        }
        self.overlay.values.remove(&slot);
        self.overlay.removed.insert(slot);
    }

    #[inline]
    fn document(&self) -> &Document {
        self.source.document()
    }

    #[inline]
    fn created(&self, slot: Slot) -> Option<CreatedInstance> {
        let position = slot.index().checked_sub(self.document().len())?;
        self.overlay.created.get(position).copied()
    }

    /// The slot of `id`, even if that instance has been removed.
    #[inline]
    fn slot_of(&self, id: InstanceId) -> Option<Slot> {
        self.document().find(id).or_else(|| {
            let position = self.overlay.created.binary_search_by_key(&id, |one| one.id);
            Some(Slot::new(self.document().len() + position.ok()?))
        })
    }

    fn has_part(&self, slot: Slot, name: &str) -> bool {
        let schema = self.source.edition().map(Edition::schema);
        let is_named = |part: &str| match schema.and_then(|schema| schema.entity(part)) {
            Some(entity) => entity.is_a(name),
            None => part.eq_ignore_ascii_case(name),
        };
        self.is_complex(slot)
            && self
                .values(slot)
                .is_ok_and(|parts| parts.iter().filter_map(Value::type_name).any(is_named))
    }

    /// The shape of a record that was written with `count` values.
    fn shape_for(&self, slot: Slot, count: usize) -> Result<RecordShape<'_>> {
        let entity = match self.is_created(slot) {
            true => self.entity(slot),
            false => self.source.fitting_entity(slot, count)?,
        };
        Ok(RecordShape {
            entity_name: self.entity_name(slot),
            entity,
            length: entity.map_or(count, |entity| count.max(entity.attributes().len())),
        })
    }

    fn edited_value(&self, slot: Slot, position: usize) -> Option<Value<'_>> {
        Some(self.without_stale_items(self.overlay.value(slot, position)?))
    }

    fn without_stale_items<'s>(&self, edited: &'s EditedValue) -> Value<'s> {
        let mut value = edited.value.borrowed();
        if let (Value::List(items), 1..) = (&mut value, edited.stale_items) {
            items.retain(|item| {
                let target = item.as_reference().and_then(|id| self.slot_of(id));
                !target.is_some_and(|slot| self.is_removed(slot))
            });
        }
        value
    }

    fn reference(&self, from: AttributePlace, id: InstanceId) -> Option<StatedReference> {
        let entity = match self.created(from.slot) {
            Some(created) => self.document().type_names().len() + created.entity,
            None => self.document().type_index(from.slot),
        };
        let to = self.find(id)?;
        Some(StatedReference { from, entity, to })
    }

    fn references_of(&self, slot: Slot) -> Vec<StatedReference> {
        let mut references = Vec::new();
        self.for_each_reference(slot, |reference| references.push(reference));
        references
    }

    fn references_at(&self, place: AttributePlace) -> Vec<StatedReference> {
        let ids = self
            .value(place)
            .iter()
            .flat_map(Value::references)
            .collect::<Vec<_>>();
        ids.into_iter()
            .filter_map(|id| self.reference(place, id))
            .collect()
    }

    /// Applies `change` for each of the `references`, if their index has been built.
    fn update_referrers(
        &mut self,
        references: impl FnOnce(&Self) -> Vec<StatedReference>,
        change: fn(&mut ReferrerIndex, StatedReference),
    ) {
        let references = self.referrers.get().map(|_| references(self));
        if let (Some(index), Some(references)) = (self.referrers.get_mut(), references) {
            references
                .into_iter()
                .for_each(|reference| change(index, reference));
        }
    }

    fn global_id_entry(&self, slot: Slot) -> Option<(GlobalId, Slot)> {
        Some((
            GlobalId::decode_or_derive(self.global_id_text(slot)?.as_str()?),
            slot,
        ))
    }

    /// Applies `change` for the GlobalId of one instance, if their index has been built.
    fn update_global_ids(
        &mut self,
        slot: Slot,
        change: fn(&mut GlobalIdIndex, (GlobalId, Slot)) -> bool,
    ) {
        let entry = self
            .global_ids
            .get()
            .and_then(|_| self.global_id_entry(slot));
        if let (Some(index), Some(entry)) = (self.global_ids.get_mut(), entry) {
            change(index, entry);
        }
    }
}
