//! The instances of a document, by id and by entity.

use std::sync::OnceLock;

use super::entity::{Entity, EntityReader};
use super::fit;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType, Schema};
use crate::step::{Document, Slot, Value};
use crate::warning::Warnings;

/// A lazy view of a document that threads can share.
pub(crate) struct Graph<'a> {
    reader: EntityReader<'a>,
    /// The instances of each of the document's type names.
    slots_by_type: OnceLock<Vec<Vec<Slot>>>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(document: &'a Document, edition: Edition) -> Self {
        Self {
            reader: EntityReader::new(document, edition),
            slots_by_type: OnceLock::new(),
        }
    }

    pub(crate) fn document(&self) -> &'a Document {
        self.reader.types.document
    }

    pub(crate) fn edition(&self) -> Edition {
        self.reader.types.edition
    }

    pub(crate) fn schema(&self) -> &'static Schema {
        self.edition().schema()
    }

    /// Parses the instance `id`. Nothing is cached, so a caller keeps what it needs twice.
    pub(crate) fn get(&self, id: InstanceId) -> Result<Entity<'_>> {
        match self.document().find(id) {
            Some(slot) => self.at(slot),
            None => Err(Error::invalid(format_args!(
                "the file has no instance {id}"
            ))),
        }
    }

    /// Parses the instance in `slot`.
    #[inline]
    pub(crate) fn at(&self, slot: Slot) -> Result<Entity<'_>> {
        self.reader.read(slot)
    }

    /// The entity of the instance `id`, without parsing the instance.
    #[inline]
    pub(crate) fn type_of(&self, id: InstanceId) -> Option<&'static EntityType> {
        self.reader.types.of(id)
    }

    /// The entity of the instance in `slot`, without parsing the instance.
    #[inline]
    pub(crate) fn type_at(&self, slot: Slot) -> Option<&'static EntityType> {
        self.reader.types.at(slot)
    }

    /// The declaration that suits `values` best, among those as long as `declared`.
    pub(crate) fn fittest(
        &self,
        declared: &'static EntityType,
        values: &[Value],
    ) -> &'static EntityType {
        fit::by_values(&self.reader.types, declared, values)
    }

    /// The instances of the entity `name` and its subtypes, in file order, without parsing any.
    pub(crate) fn instances_of(&self, name: &str) -> Vec<InstanceId> {
        let slots = self.slots_of(name).into_iter();
        slots.map(|slot| self.document().id(slot)).collect()
    }

    /// How many instances the entity `name` and its subtypes have.
    pub(crate) fn count_of(&self, name: &str) -> usize {
        self.slots_of_each_subtype(name).map(Vec::len).sum()
    }

    /// The warnings about the instances read so far that did not fit the edition.
    pub(crate) fn warnings(&self) -> Warnings {
        self.reader.misfits.warnings(&self.reader.types)
    }

    pub(super) fn slots_of(&self, name: &str) -> Vec<Slot> {
        let mut slots: Vec<Slot> = self
            .slots_of_each_subtype(name)
            .flatten()
            .copied()
            .collect();
        // The stable sort merges the runs that are already in order.
        slots.sort();
        slots
    }

    fn slots_of_each_subtype(&self, name: &str) -> impl Iterator<Item = &Vec<Slot>> {
        let by_type = self
            .slots_by_type
            .get_or_init(|| self.document().slots_by_type());
        by_type.iter().filter(move |slots| {
            let entity = slots.first().and_then(|&slot| self.type_at(slot));
            entity.is_some_and(|entity| entity.is_a(name))
        })
    }
}
