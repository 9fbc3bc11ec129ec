//! A document read through its schema: attributes by name, subtypes and inverse references.

mod entity;
mod fit;
mod relation;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

pub(crate) use entity::Entity;
pub(crate) use relation::{Link, Relation};

use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType, Schema};
use crate::step::{Document, Slot};
use crate::warning::Warnings;
use fit::Misfit;

/// A lazy view that threads can share. It parses an instance each time it is asked for one.
pub(crate) struct Graph<'a> {
    document: &'a Document,
    edition: Edition,
    /// The declaration of each of the document's type names.
    types: Vec<OnceLock<Option<&'static EntityType>>>,
    /// The instances of each of the document's type names.
    instances: OnceLock<Vec<Vec<Slot>>>,
    /// Kept by instance, so that neither the order nor the number of readings shows in the warnings.
    misfits: Mutex<FxHashMap<Slot, Misfit>>,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(document: &'a Document, edition: Edition) -> Self {
        let types = document.type_names().map(|_| OnceLock::new()).collect();
        Self {
            document,
            edition,
            types,
            instances: OnceLock::new(),
            misfits: Mutex::default(),
        }
    }

    pub(crate) fn document(&self) -> &'a Document {
        self.document
    }

    pub(crate) fn edition(&self) -> Edition {
        self.edition
    }

    pub(crate) fn schema(&self) -> &'static Schema {
        self.edition.schema()
    }

    /// Parses the instance `number`.
    pub(crate) fn get(&self, number: InstanceId) -> Result<Entity<'_>> {
        match self.document.find(number) {
            Some(slot) => self.at(slot),
            None => Err(Error::invalid(format_args!(
                "the file has no instance {number}"
            ))),
        }
    }

    /// Parses the instance in `slot`.
    pub(crate) fn at(&self, slot: Slot) -> Result<Entity<'_>> {
        let values = self.document.values(slot)?;
        let mut entity_type = self.type_at(slot);
        if let Some(declared) = entity_type
            && (declared.attributes().len() != values.len() || declared.edition() != self.edition)
        {
            let read_as = fit::best_declaration(self, declared, &values);
            if let Some(misfit) = Misfit::new(self.edition, read_as, values.len()) {
                self.misfits
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .insert(slot, misfit);
            }
            entity_type = Some(read_as);
        }
        Ok(Entity::new(self, slot, entity_type, values))
    }

    /// The entity of an instance, without parsing it. A name that the edition lacks is taken from the nearest with it.
    #[inline]
    pub(crate) fn type_of(&self, number: InstanceId) -> Option<&'static EntityType> {
        self.type_at(self.document.find(number)?)
    }

    #[inline]
    pub(crate) fn type_at(&self, slot: Slot) -> Option<&'static EntityType> {
        *self.types[self.document.type_index(slot)].get_or_init(|| {
            let name = self.document.type_name(slot);
            self.edition
                .nearest_first()
                .into_iter()
                .find_map(|edition| edition.schema().entity(name))
        })
    }

    /// The instances of the entity `name` and its subtypes, in file order, without parsing any.
    pub(crate) fn instances_of(&self, name: &str) -> Vec<InstanceId> {
        self.slots_of(name)
            .into_iter()
            .map(|slot| self.document.id(slot))
            .collect()
    }

    /// How many instances the entity `name` and its subtypes have.
    pub(crate) fn count_of(&self, name: &str) -> usize {
        self.slots_by_type(name).map(Vec::len).sum()
    }

    fn slots_of(&self, name: &str) -> Vec<Slot> {
        let mut slots: Vec<Slot> = self.slots_by_type(name).flatten().copied().collect();
        // The stable sort merges the runs that are already in order.
        slots.sort();
        slots
    }

    fn slots_by_type(&self, name: &str) -> impl Iterator<Item = &Vec<Slot>> {
        let by_type = self.instances.get_or_init(|| {
            let mut by_type = vec![Vec::new(); self.types.len()];
            self.document
                .slots()
                .for_each(|slot| by_type[self.document.type_index(slot)].push(slot));
            by_type
        });
        let is_wanted =
            move |slot: &Slot| self.type_at(*slot).is_some_and(|found| found.is_a(name));
        by_type
            .iter()
            .filter(move |slots| slots.first().is_some_and(is_wanted))
    }

    /// The instances read so far that did not fit the edition.
    pub(crate) fn warnings(&self) -> Warnings {
        let misfits = self.misfits.lock().unwrap_or_else(PoisonError::into_inner);
        let mut in_file_order: Vec<_> = misfits.iter().collect();
        in_file_order.sort_unstable_by_key(|&(slot, _)| slot);
        let mut warnings = Warnings::default();
        for (&slot, misfit) in in_file_order {
            warnings.add(misfit.code(), || {
                self.document.locate(misfit.describe(self.edition), slot)
            });
        }
        warnings
    }
}
