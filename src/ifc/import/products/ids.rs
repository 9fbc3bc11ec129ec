//! Gives each object an id that no other has.
//!
//! Files repeat GlobalIds, as when an object has been copied. The first object to ask keeps the
//! file's id, and each later one gets an id that is derived from it.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::ifc::import::records::{ObjectRecord, PropertyCache, Records};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::warning::WarningCode;

/// The ids that have been given out.
#[derive(Default)]
pub(crate) struct IdRegistry {
    by_instance: FxHashMap<InstanceId, GlobalId>,
    instances: FxHashMap<GlobalId, InstanceId>,
    /// How many ids have been derived from each repeated one.
    repeats: FxHashMap<GlobalId, usize>,
    /// For the objects that are read one by one.
    property_cache: PropertyCache,
}

impl IdRegistry {
    pub(super) fn with_capacity(count: usize) -> Self {
        let mut registry = Self::default();
        registry.by_instance.reserve(count);
        registry.instances.reserve(count);
        registry
    }

    /// The registry that has given out these ids.
    pub(crate) fn of(instances: FxHashMap<GlobalId, InstanceId>) -> Self {
        Self {
            by_instance: instances.iter().map(|(&id, &one)| (one, id)).collect(),
            instances,
            ..Self::default()
        }
    }

    pub(crate) fn id_of(&self, instance: InstanceId) -> Option<GlobalId> {
        self.by_instance.get(&instance).copied()
    }

    pub(crate) fn instance_of(&self, id: GlobalId) -> Option<InstanceId> {
        self.instances.get(&id).copied()
    }

    /// The instance that each id was given to.
    pub(crate) fn into_instances(self) -> FxHashMap<GlobalId, InstanceId> {
        self.instances
    }

    /// Reads an object, without giving it an id.
    pub(crate) fn read(
        &mut self,
        records: &Records<'_>,
        instance: InstanceId,
    ) -> Result<ObjectRecord> {
        ObjectRecord::read(
            records,
            &records.source.graph.get(instance)?,
            &mut self.property_cache,
        )
    }

    /// Reads an object, and gives it its id.
    pub(crate) fn read_and_register(
        &mut self,
        records: &Records<'_>,
        instance: InstanceId,
        report: &mut Report,
    ) -> Result<ObjectRecord> {
        let mut object = self.read(records, instance)?;
        self.register(&records.source, &mut object, report);
        Ok(object)
    }

    /// Gives an object its id, and warns of what is odd about its identity.
    pub(super) fn register(
        &mut self,
        source: &SourceFile<'_>,
        object: &mut ObjectRecord,
        report: &mut Report,
    ) {
        let instance = object.id;
        let wanted = object.element.global_id;
        let id = self.assign(instance, wanted);
        object.element.global_id = id;
        if object.has_malformed_id {
            report.warn(WarningCode::MalformedId, || {
                source.error_at(
                    instance,
                    format_args!("the GlobalId is malformed; {id} stands for it"),
                )
            });
        } else if id != wanted {
            let first = self.instances[&wanted];
            report.warn(WarningCode::RepeatedId, || {
                source.error_at(
                    instance,
                    format_args!("{first} has the GlobalId {wanted} too; here {id} stands for it"),
                )
            });
        }
        if object.is_unknown {
            report.warn(WarningCode::UnknownEntity, || {
                source.error_at(
                    instance,
                    "IFC4X3_ADD2 has no such entity; it is kept as a proxy",
                )
            });
        }
    }

    /// The id for an instance: `wanted`, unless another instance has that.
    pub(super) fn assign(&mut self, instance: InstanceId, wanted: GlobalId) -> GlobalId {
        let mut id = wanted;
        while *self.instances.entry(id).or_insert(instance) != instance {
            let repeats = self.repeats.entry(wanted).or_default();
            *repeats += 1;
            id = wanted.repeated(*repeats);
        }
        self.by_instance.insert(instance, id);
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_to_ask_keeps_a_repeated_id() {
        let wanted = GlobalId::from_name("copied");
        let instances = [7, 3, 5].map(InstanceId::new);
        let mut registry = IdRegistry::default();
        let ids = instances.map(|instance| registry.assign(instance, wanted));
        assert_eq!(ids[0], wanted);
        assert_eq!(ids.map(|id| registry.instance_of(id)), instances.map(Some));
    }
}
