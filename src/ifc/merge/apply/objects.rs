//! Adds objects, and changes their records and property sets.

use rustc_hash::FxHashMap;

use super::properties::{DetachedSets, SetWriter};
use crate::error::{Error, Result};
use crate::ifc::edit::Editor;
use crate::ifc::export::links::ObjectInstance;
use crate::ifc::export::lower::LoweredObject;
use crate::ifc::export::properties::write_with_sets;
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::plan::{ObjectAction, ObjectChange, RecordChange};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// An instance can be adopted as an object only if both are, or both are not, each of these.
const KINDS_OF_THING: [&str; 6] = [
    "IfcAlignment",
    "IfcReferent",
    "IfcLinearElement",
    "IfcProduct",
    "IfcTypeProduct",
    "IfcGroup",
];

/// The instance of each object that the file has by now.
pub(super) struct ObjectInstances<'b> {
    base: &'b FxHashMap<GlobalId, InstanceId>,
    added: FxHashMap<GlobalId, InstanceId>,
}

impl ObjectInstances<'_> {
    pub(super) fn get(&self, id: GlobalId) -> Result<InstanceId> {
        let instance = self.added.get(&id).or_else(|| self.base.get(&id)).copied();
        instance.ok_or_else(|| Error::invalid(format_args!("the base has no instance for {id}")))
    }
}

/// Applies changes to objects, and keeps track of the instances that they get.
pub(super) struct ObjectUpdater<'b> {
    pub(super) instances: ObjectInstances<'b>,
    pub(super) sets: SetWriter<'b>,
    units: &'b FileUnits,
}

impl<'b> ObjectUpdater<'b> {
    pub(super) fn new(base: &'b BaseFile<'b>) -> Self {
        let units = &base.context.units;
        Self {
            instances: ObjectInstances {
                base: &base.origins.objects,
                added: FxHashMap::default(),
            },
            sets: SetWriter::new(&base.relationships, units),
            units,
        }
    }

    pub(super) fn apply_all(
        &mut self,
        editor: &mut Editor<'_>,
        changes: Vec<ObjectChange<'_>>,
    ) -> Result<()> {
        for change in changes {
            let object = change.object;
            self.apply(editor, change)
                .map_err(|error| error.context(object.label()))?;
        }
        Ok(())
    }

    pub(super) fn apply(
        &mut self,
        editor: &mut Editor<'_>,
        change: ObjectChange<'_>,
    ) -> Result<()> {
        let ObjectChange { object, action } = change;
        match action {
            ObjectAction::Create => {
                let instance = write_with_sets(editor, object.node(), object, self.units)?;
                self.instances.added.insert(object.id, instance);
                Ok(())
            }
            ObjectAction::Adopt {
                instance,
                record,
                sets,
            } => {
                check_adoptable(editor, instance, object)?;
                update_record(editor, instance, record)?;
                self.instances.added.insert(object.id, instance);
                let owner = ObjectInstance::new(object.id, instance);
                self.sets.apply(editor, owner, &sets)
            }
            ObjectAction::Update {
                instance,
                record,
                sets,
            } => {
                if let Some(record) = record {
                    update_record(editor, instance, record)?;
                }
                let owner = ObjectInstance::new(object.id, instance);
                self.sets.apply(editor, owner, &sets)
            }
        }
    }

    pub(super) fn finish(self) -> (ObjectInstances<'b>, DetachedSets) {
        (self.instances, self.sets.finish())
    }
}

fn check_adoptable(
    editor: &Editor<'_>,
    instance: InstanceId,
    object: &LoweredObject<'_>,
) -> Result<()> {
    let agrees = |kind| editor.is_a(instance, kind) == object.entity.is_a(kind);
    if KINDS_OF_THING.into_iter().all(agrees) {
        return Ok(());
    }
    Err(Error::invalid(format_args!(
        "the base has the GlobalId {} on {instance}, which is another kind of thing",
        object.id
    )))
}

fn update_record(
    editor: &mut Editor<'_>,
    instance: InstanceId,
    change: RecordChange,
) -> Result<()> {
    let mut node = change.node;
    if change.keeps_entity {
        node.entity = editor.get(instance)?.entity.name();
    }
    editor.update(instance, node)
}
