//! Decides which objects are added, and which get another record or other property sets.

use rustc_hash::FxHashSet;

use super::changes::{ObjectAction, ObjectChange, RecordChange, SetChange};
use super::properties::set_changes_restating;
use super::roster::Roster;
use super::versions::Versions;
use crate::ifc::export::lower::{Lowered, LoweredObject};
use crate::ifc::extension::{self, Generated};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PropertySets};

/// The changes to every object that `roster` does not add already. The `retyped` objects become
/// another entity, and need our own set to say what their old one did.
pub(super) fn plan_objects<'a>(
    versions: &'a Versions<'a>,
    retyped: &[GlobalId],
    roster: &mut Roster<'a>,
) -> Vec<ObjectChange<'a>> {
    let mut relied_on = relied_on(versions);
    relied_on.extend(retyped);
    let mut changes = Vec::new();
    for object in versions.new.lowered.objects.values() {
        if roster.is_added(object.id) {
            continue;
        }
        let is_relied_on = relied_on.contains(&object.id);
        let old = versions.old.lowered.objects.get(&object.id);
        match (roster.base_instance(object.id), old) {
            (Some(instance), Some(old)) => {
                changes.extend(update(instance, old, object, is_relied_on))
            }
            (None, Some(old)) if can_stay_absent(old, object, is_relied_on) => {}
            (None, _) if is_bare_start(object, roster) => {}
            _ => changes.push(roster.add(object)),
        }
    }
    changes
}

/// The objects that an edit relies on being in the file as an export would write them: the
/// generated site if something new is in it, and each element with new locations, with its anchors.
fn relied_on(versions: &Versions<'_>) -> FxHashSet<GlobalId> {
    let Versions { old, new, .. } = versions;
    let mut ids = FxHashSet::default();
    let site = Generated::Site.of(new.network.model.project.global_id);
    if !related_to(&new.lowered, site).is_subset(&related_to(&old.lowered, site)) {
        ids.insert(site);
    }
    for element in &new.network.model.located_elements {
        let id = element.global_id;
        if let Some((before, _)) = old.network.located(id)
            && before.locations != element.locations
        {
            let numbers = 1..=element.positions().count();
            ids.extend(numbers.map(|number| Generated::Anchor(number).of(id)));
            ids.insert(id);
        }
    }
    ids
}

fn related_to(lowered: &Lowered<'_>, relating: GlobalId) -> FxHashSet<GlobalId> {
    let links = lowered
        .links
        .iter()
        .filter(|link| link.relating == relating);
    links.map(|link| link.related).collect()
}

/// Whether a file that does without this generated object can go on so. It can always do without
/// the child for a profile, since the parent nests that profile.
fn can_stay_absent(old: &LoweredObject<'_>, new: &LoweredObject<'_>, is_relied_on: bool) -> bool {
    old.shape().is_some() || (!is_relied_on && is_unchanged(old, new))
}

/// Whether two objects say the same, but for what follows from their alignment's shape.
fn is_unchanged(old: &LoweredObject<'_>, new: &LoweredObject<'_>) -> bool {
    let has_moved = match (old.location(), new.location()) {
        (Some(old), Some(new)) => !old.is_same_location(new),
        _ => false,
    };
    !has_moved && old.has_same_record(new) && old.property_sets == new.property_sets
}

/// Whether this is a start referent that gives no station, on an alignment that the file has.
pub(super) fn is_bare_start(object: &LoweredObject<'_>, roster: &Roster<'_>) -> bool {
    let Some(location) = object.location() else {
        return false;
    };
    object.property_sets.is_empty()
        && object.id == Generated::Start.of(location.along)
        && !roster.is_added(location.along)
}

/// The change to an object that is in both models and in the file, if it needs one.
fn update<'a>(
    instance: InstanceId,
    old: &LoweredObject<'_>,
    new: &'a LoweredObject<'a>,
    is_relied_on: bool,
) -> Option<ObjectChange<'a>> {
    let record = record_change(old, new);
    let sets = changed_sets(old, new, is_relied_on);
    if record.is_none() && sets.is_empty() {
        return None;
    }
    let action = ObjectAction::Update {
        instance,
        record,
        sets,
    };
    Some(ObjectChange {
        object: new,
        action,
    })
}

fn record_change(old: &LoweredObject<'_>, new: &LoweredObject<'_>) -> Option<RecordChange> {
    if old.has_same_record(new) {
        return None;
    }
    let keeps_entity = old.entity.name() == new.entity.name();
    let mut node = new.node();
    if keeps_entity {
        node = node.changed_from(&old.node());
    }
    Some(RecordChange { node, keeps_entity })
}

/// An object that `is_relied_on` has our own set restated, since a foreign file lacks it.
fn changed_sets(
    old: &LoweredObject<'_>,
    new: &LoweredObject<'_>,
    is_relied_on: bool,
) -> Vec<SetChange> {
    if old.property_sets == new.property_sets && !is_relied_on {
        return Vec::new();
    }
    let mut after = new.property_sets.clone();
    if is_newly_marked_as_unused(&old.property_sets, new) {
        after.to_mut().remove(extension::SET, extension::BIS_CLASS);
    }
    let restated = is_relied_on.then_some(extension::SET);
    set_changes_restating(&old.property_sets, &after, restated)
}

/// An export marks a plain element that nothing refers to. A file keeps such an element without
/// the mark, so a merge does not add one.
fn is_newly_marked_as_unused(old_sets: &PropertySets, new: &LoweredObject<'_>) -> bool {
    let Some(mark) = new.property_sets.get(extension::SET, extension::BIS_CLASS) else {
        return false;
    };
    !new.has_geometry()
        && mark.value.as_text() != Some(extension::OWNER)
        && old_sets.get(extension::SET, extension::BIS_CLASS).is_none()
}
