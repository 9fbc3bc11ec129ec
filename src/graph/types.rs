//! The declared entity of each instance, found without parsing the instance.

use std::sync::OnceLock;

use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};
use crate::step::{Document, Slot};

/// A document whose type names are looked up in an edition, each once.
pub(super) struct InstanceTypes<'a> {
    pub document: &'a Document,
    pub edition: Edition,
    /// The declaration of each of the document's type names.
    declarations: Vec<OnceLock<Option<&'static EntityType>>>,
}

impl<'a> InstanceTypes<'a> {
    pub fn new(document: &'a Document, edition: Edition) -> Self {
        let declarations = document.type_names().map(|_| OnceLock::new()).collect();
        Self {
            document,
            edition,
            declarations,
        }
    }

    #[inline]
    pub fn of(&self, id: InstanceId) -> Option<&'static EntityType> {
        self.at(self.document.find(id)?)
    }

    /// Exporters mix the drafts of IFC 4.3, so an entity that the edition lacks is taken from the
    /// nearest edition that has it.
    #[inline]
    pub fn at(&self, slot: Slot) -> Option<&'static EntityType> {
        *self.declarations[self.document.type_index(slot)]
            .get_or_init(|| self.in_every_edition(self.document.type_name(slot)).next())
    }

    /// Each edition's declaration of the entity `name`, the nearest edition first.
    pub fn in_every_edition(&self, name: &str) -> impl Iterator<Item = &'static EntityType> {
        let editions = self.edition.nearest_first().into_iter();
        editions.filter_map(move |edition| edition.schema().entity(name))
    }
}
