//! One parsed instance, read by attribute name.

use std::fmt::{self, Debug, Display};

use smallvec::SmallVec;

use super::fit::{self, Misfits};
use super::types::InstanceTypes;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};
use crate::step::{Document, Slot, Value};

/// Parses instances, and remembers those that did not fit the edition.
pub(super) struct EntityReader<'a> {
    pub types: InstanceTypes<'a>,
    pub misfits: Misfits,
}

impl<'a> EntityReader<'a> {
    pub fn new(document: &'a Document, edition: Edition) -> Self {
        Self {
            types: InstanceTypes::new(document, edition),
            misfits: Misfits::default(),
        }
    }

    pub fn read(&self, slot: Slot) -> Result<Entity<'_>> {
        let values = self.types.document.values(slot)?;
        let mut entity_type = self.types.at(slot);
        if let Some(declared) = entity_type
            && (declared.attributes().len() != values.len()
                || declared.edition() != self.types.edition)
        {
            let read_as = fit::by_count(&self.types, declared, &values);
            self.misfits
                .note(slot, self.types.edition, read_as, values.len());
            entity_type = Some(read_as);
        }
        Ok(Entity {
            reader: self,
            slot,
            entity_type,
            values,
        })
    }
}

/// An instance with its values. Errors name the attribute and are located at the instance.
///
/// Attribute names are strings, and one that the entity lacks reads as unset, because editions
/// differ. A test holds every name in the source against the schema tables.
#[derive(Clone)]
pub(crate) struct Entity<'g> {
    reader: &'g EntityReader<'g>,
    slot: Slot,
    entity_type: Option<&'static EntityType>,
    values: Vec<Value<'g>>,
}

impl<'g> Entity<'g> {
    pub(crate) fn id(&self) -> InstanceId {
        self.document().id(self.slot)
    }

    /// The declaration that the instance is read by: another edition's, if that fits better.
    pub(crate) fn entity_type(&self) -> Option<&'static EntityType> {
        self.entity_type
    }

    /// The entity's name: in the schema's case if the entity is known, else in upper case.
    pub(crate) fn type_name(&self) -> &'g str {
        self.entity_type.map_or_else(
            || self.document().type_name(self.slot),
            |known| known.name(),
        )
    }

    /// Whether the instance is of the entity `name` or a subtype. The hierarchy is that of the
    /// header's edition, even if the attributes are read by another.
    pub(crate) fn is_a(&self, name: &str) -> bool {
        self.reader
            .types
            .at(self.slot)
            .is_some_and(|known| known.is_a(name))
    }

    /// The values as the record has them, with any surplus.
    pub(crate) fn values(&self) -> &[Value<'g>] {
        &self.values
    }

    /// The value of `attribute`, which is unset if the edition or the record lacks it.
    #[inline]
    pub(crate) fn value(&self, attribute: &str) -> &Value<'g> {
        static UNSET: Value = Value::Unset;
        self.entity_type
            .and_then(|known| self.values.get(known.position(attribute)?))
            .unwrap_or(&UNSET)
    }

    pub(crate) fn real(&self, attribute: &str) -> Result<f64> {
        let value = self.value(attribute);
        value
            .as_real()
            .ok_or_else(|| self.wrong(attribute, "a number", value))
    }

    pub(crate) fn optional_real(&self, attribute: &str) -> Result<Option<f64>> {
        match self.value(attribute) {
            Value::Unset | Value::Derived => Ok(None),
            value => value
                .as_real()
                .map(Some)
                .ok_or_else(|| self.wrong(attribute, "a number", value)),
        }
    }

    pub(crate) fn reals(&self, attribute: &str) -> Result<SmallVec<[f64; 3]>> {
        let value = self.value(attribute);
        let items = value
            .as_list()
            .ok_or_else(|| self.wrong(attribute, "a list of numbers", value))?;
        let wrong = |item| self.wrong(format_args!("an item of {attribute}"), "a number", item);
        items
            .iter()
            .map(|item| item.as_real().ok_or_else(|| wrong(item)))
            .collect()
    }

    pub(crate) fn text(&self, attribute: &str) -> Option<&str> {
        self.value(attribute).as_str()
    }

    /// The name of an enumeration value, in upper case.
    pub(crate) fn enumeration(&self, attribute: &str) -> Option<&str> {
        self.value(attribute).as_enum()
    }

    /// A boolean or a logical. The logical "unknown" is `None`.
    pub(crate) fn boolean(&self, attribute: &str) -> Option<bool> {
        self.value(attribute).as_bool()
    }

    pub(crate) fn reference(&self, attribute: &str) -> Option<InstanceId> {
        self.value(attribute).as_reference()
    }

    /// The references in `attribute`, whether it holds one or a list.
    pub(crate) fn references<'s>(
        &'s self,
        attribute: &str,
    ) -> impl Iterator<Item = InstanceId> + use<'s, 'g> {
        self.items(attribute).iter().filter_map(Value::as_reference)
    }

    /// Parses the instance that `attribute` refers to.
    pub(crate) fn follow(&self, attribute: &str) -> Result<Entity<'g>> {
        self.resolve(attribute, self.value(attribute))
    }

    pub(crate) fn optional_follow(&self, attribute: &str) -> Result<Option<Entity<'g>>> {
        match self.value(attribute) {
            Value::Unset | Value::Derived => Ok(None),
            value => self.resolve(attribute, value).map(Some),
        }
    }

    /// Parses every instance that `attribute` refers to, which is none if it is unset.
    pub(crate) fn follow_all(&self, attribute: &str) -> Result<Vec<Entity<'g>>> {
        self.follow_each(attribute).collect()
    }

    /// Like [`Self::follow_all`], for a reader that can do without some of them.
    pub(crate) fn follow_each<'s>(
        &'s self,
        attribute: &'s str,
    ) -> impl Iterator<Item = Result<Entity<'g>>> + 's {
        self.items(attribute)
            .iter()
            .map(move |item| self.resolve(attribute, item))
    }

    /// Refuses an instance that is not of the entity `name` or a subtype.
    pub(crate) fn require(self, name: &str) -> Result<Self> {
        if self.is_a(name) {
            return Ok(self);
        }
        Err(self.error(format_args!(
            "an {name} is needed here, not an {}",
            self.type_name()
        )))
    }

    /// An error located at this instance.
    #[cold]
    pub(crate) fn error(&self, message: impl Display) -> Error {
        self.document().locate(Error::invalid(message), self.slot)
    }

    fn document(&self) -> &'g Document {
        self.reader.types.document
    }

    /// The items of a list, or a single value as a list of one.
    fn items(&self, attribute: &str) -> &[Value<'g>] {
        match self.value(attribute).untyped() {
            Value::Unset | Value::Derived => &[],
            Value::List(items) => items,
            one => std::slice::from_ref(one),
        }
    }

    fn resolve(&self, attribute: &str, value: &Value) -> Result<Entity<'g>> {
        let id = value
            .as_reference()
            .ok_or_else(|| self.wrong(attribute, "a reference", value))?;
        let Some(slot) = self.document().find(id) else {
            let name = self.type_name();
            let error = self.error(format_args!(
                "{attribute} of {name} refers to {id}, which is not in the file"
            ));
            return Err(error.advise("restore the missing instance, or export the file again"));
        };
        self.reader.read(slot)
    }

    #[cold]
    fn wrong(&self, attribute: impl Display, wanted: &str, found: &Value) -> Error {
        let (name, found) = (self.type_name(), found.kind_in_words());
        self.error(format_args!(
            "{attribute} of {name} must be {wanted}, but is {found}"
        ))
    }
}

impl Debug for Entity<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}{:?}", self.id(), self.type_name(), self.values)
    }
}
