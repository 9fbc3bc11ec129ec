//! The instances of the model's objects in the upgraded file.

use rustc_hash::FxHashMap;

use crate::ifc::edit::Editor;
use crate::ifc::export::links::ObjectInstance;
use crate::ifc::import::Origins;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// The objects of the old file, and those that the upgrade has added.
pub(super) struct UpgradedObjects<'a> {
    origins: &'a Origins,
    added: FxHashMap<GlobalId, InstanceId>,
}

impl<'a> UpgradedObjects<'a> {
    pub(super) fn new(origins: &'a Origins) -> Self {
        Self {
            origins,
            added: FxHashMap::default(),
        }
    }

    /// The instance of an object. A bare curve that the model takes for an alignment is none.
    pub(super) fn instance(&self, editor: &Editor<'_>, id: GlobalId) -> Option<InstanceId> {
        let known = self.origins.objects.get(&id).copied();
        let known = known.filter(|&known| editor.is_a(known, "IfcObjectDefinition"));
        self.added(id).or(known)
    }

    /// The object with its instance.
    pub(super) fn find(&self, editor: &Editor<'_>, id: GlobalId) -> Option<ObjectInstance> {
        Some(ObjectInstance::new(id, self.instance(editor, id)?))
    }

    /// The instance of an object that the old file lacked.
    pub(super) fn added(&self, id: GlobalId) -> Option<InstanceId> {
        self.added.get(&id).copied()
    }

    pub(super) fn add(&mut self, id: GlobalId, instance: InstanceId) {
        self.added.insert(id, instance);
    }
}
