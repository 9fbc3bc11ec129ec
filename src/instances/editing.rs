//! Sets attributes and creates instances. Each edit is judged whole before the store is changed.

use std::fmt::Display;

use super::admission::{Admission, shortfall, spellable};
use super::key::{AttributeKey, RecordShape};
use super::referrers::AttributePlace;
use super::store::{GLOBAL_ID_POSITION, InstanceStore};
use crate::error::{Error, ErrorCode, ErrorKind, Result};
use crate::instance_id::InstanceId;
use crate::limits::MAX_INSTANCES;
use crate::model::GlobalId;
use crate::schema::IfcSchema;
use crate::step::{Slot, Value, is_keyword};

/// What becomes of an edit that leaves a required attribute unset, or a list too short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortfalls {
    Refused,
    Allowed,
}

/// Makes one edit.
pub(super) struct InstanceEditor<'s> {
    pub store: &'s mut InstanceStore,
    pub shortfalls: Shortfalls,
}

impl InstanceEditor<'_> {
    pub fn set(self, id: InstanceId, key: AttributeKey<'_>, value: Value<'_>) -> Result<()> {
        let slot = self.store.require(id)?;
        let shape = self.store.shape(slot)?;
        let locate = |error| self.store.locate(error, slot);
        let position = shape.position(key).map_err(locate)?;
        let place = AttributePlace { slot, position };
        let value = self.admit(shape, position, value).map_err(locate)?;
        self.keep_part(place, &value).map_err(locate)?;
        if position == GLOBAL_ID_POSITION {
            self.keep_unique(shape, Some(slot), &value)
                .map_err(locate)?;
        }
        self.store.set(place, value);
        Ok(())
    }

    pub fn create(
        self,
        entity: &str,
        given: Vec<(AttributeKey<'_>, Value<'_>)>,
    ) -> Result<InstanceId> {
        let shape = self.new_shape(entity, given.len())?;
        let values = by_position(shape, given)?.into_iter().enumerate();
        let values = values.map(|(position, value)| self.admit(shape, position, value));
        let values: Vec<_> = values.collect::<Result<_>>()?;
        if let Some(value) = values.get(GLOBAL_ID_POSITION) {
            self.keep_unique(shape, None, value)?;
        }
        let id = self.free_id()?;
        self.store.create(id, shape, values);
        Ok(id)
    }

    /// The shape of a new instance. In an unknown schema, it has as many attributes as are given.
    fn new_shape<'n>(&self, name: &'n str, given: usize) -> Result<RecordShape<'n>> {
        let Some(edition) = self.store.source.edition() else {
            let shape = RecordShape {
                entity_name: name,
                entity: None,
                length: given,
            };
            let fault = || Error::query(format_args!("'{name:.60}' is no name of an entity"));
            return is_keyword(name).then_some(shape).ok_or_else(fault);
        };
        let entity = IfcSchema::of(edition).entity(name)?.declaration();
        if entity.is_abstract() {
            let error = against_schema(format_args!("{} is abstract", entity.name()));
            return Err(error.advise("create one of its subtypes"));
        }
        Ok(RecordShape {
            entity_name: entity.name(),
            entity: Some(entity),
            length: entity.attributes().len(),
        })
    }

    /// `value` as it is written at `position`, if it may stand there.
    fn admit(
        &self,
        shape: RecordShape<'_>,
        position: usize,
        value: Value<'_>,
    ) -> Result<Value<'static>> {
        let refusal = |fault| name_attribute(&shape.describe(position), &fault);
        let value = spellable(self.store, value).map_err(refusal)?;
        let Some(entity) = shape.entity else {
            return Ok(value);
        };
        let Some(attribute) = entity.attributes().get(position) else {
            return Err(refusal(Error::query("is surplus, so it cannot be set")));
        };
        let (store, schema) = (&*self.store, entity.edition().schema());
        let value = Admission { store, schema }
            .attribute(attribute, value)
            .map_err(refusal)?;
        match (self.shortfalls, shortfall(schema, attribute, &value)) {
            (Shortfalls::Refused, Some(fault)) => {
                Err(refusal(Error::query(fault)).advise(TO_ALLOW_SHORTFALLS))
            }
            _ => Ok(value),
        }
    }

    /// Refuses to make a part of a complex instance anything but the same entity's list of values.
    fn keep_part(&self, place: AttributePlace, value: &Value<'_>) -> Result<()> {
        if !self.store.is_complex(place.slot) {
            return Ok(());
        }
        let old = self.store.value(place)?;
        let name = old.type_name().unwrap_or_default();
        match value {
            Value::Typed(new, inner) if new == name && matches!(**inner, Value::List(_)) => Ok(()),
            _ => Err(against_schema(format_args!(
                "part {} of the complex instance must be a list of the type {name}",
                place.position
            ))),
        }
    }

    /// Refuses a GlobalId that another instance than `own` has.
    fn keep_unique(
        &self,
        shape: RecordShape<'_>,
        own: Option<Slot>,
        value: &Value<'_>,
    ) -> Result<()> {
        let is_rooted = shape.entity.is_some_and(|entity| entity.is_a("IfcRoot"));
        let Some(text) = value.as_str().filter(|_| is_rooted) else {
            return Ok(());
        };
        let mut holders = self
            .store
            .slots_with_global_id(GlobalId::decode_or_derive(text));
        match holders.find(|&holder| Some(holder) != own) {
            Some(holder) => Err(against_schema(format_args!(
                "{} has the GlobalId {text} already",
                self.store.id(holder)
            ))),
            None => Ok(()),
        }
    }

    fn free_id(&self) -> Result<InstanceId> {
        if self.store.slot_count() >= MAX_INSTANCES {
            return Err(Error::limit(format_args!(
                "the file would have more than {MAX_INSTANCES} instances"
            )));
        }
        let id = self.store.source.free_id_after(self.store.max_id());
        id.ok_or_else(|| Error::limit("no instance number is left above the file's highest"))
    }
}

/// The advice for an edit that is refused only because it leaves something out.
pub(super) const TO_ALLOW_SHORTFALLS: &str =
    "to fill the attribute in later, allow incomplete instances first";

/// The given values in the order of the record, with the rest unset.
fn by_position<'v>(
    shape: RecordShape<'_>,
    given: Vec<(AttributeKey<'_>, Value<'v>)>,
) -> Result<Vec<Value<'v>>> {
    let mut values = vec![None; shape.length];
    for (key, value) in given {
        let position = shape.position(key)?;
        if values[position].replace(value).is_some() {
            return Err(Error::query(format_args!(
                "{} is given twice",
                shape.describe(position)
            )));
        }
    }
    Ok(values.into_iter().map(Value::from).collect())
}

/// Puts the attribute's name before a `fault` of its value.
fn name_attribute(subject: &str, fault: &Error) -> Error {
    let message = format!("{subject} {}", fault.message());
    let error = match fault.kind() {
        ErrorKind::Limit => Error::limit(message),
        _ => against_schema(message),
    };
    fault.advice().into_iter().fold(error, Error::advise)
}

pub(super) fn against_schema(message: impl Display) -> Error {
    Error::query(message).coded(ErrorCode::AgainstSchema)
}

/// Each instance that edits have left incomplete, in file order, with the first thing that it
/// lacks.
pub(super) fn incomplete(store: &InstanceStore) -> Vec<(Slot, String)> {
    let edited = store.overlay().values.keys();
    let mut found: Vec<_> = edited
        .filter_map(|&slot| Some((slot, first_shortfall(store, slot)?)))
        .collect();
    found.sort_unstable();
    found
}

fn first_shortfall(store: &InstanceStore, slot: Slot) -> Option<String> {
    let shape = store.shape(slot).ok()?;
    let entity = shape.entity?;
    // A list with stale items is long, with or without them.
    store
        .overlay()
        .values_of(slot)
        .find_map(|(position, edited)| {
            let attribute = entity.attributes().get(position)?;
            let fault = shortfall(entity.edition().schema(), attribute, &edited.value)?;
            Some(format!("{} {fault}", shape.describe(position)))
        })
}
