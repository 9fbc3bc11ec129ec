//! Changes property sets. A set that other objects share is copied before it is changed.

use rustc_hash::FxHashSet;

use super::leaving::LeavingMembers;
use crate::error::Result;
use crate::ifc::edit::{Editor, Ownership, take_out};
use crate::ifc::export::links::{ObjectInstance, definition};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::{property_node, set_id, set_node};
use crate::ifc::export::store::Store;
use crate::ifc::extension;
use crate::ifc::merge::plan::SetChange;
use crate::ifc::merge::relationships::Relationships;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PropertySet};
use crate::step::Value;

/// Applies changes to property sets.
pub(super) struct SetWriter<'b> {
    relationships: &'b Relationships<'b>,
    units: &'b FileUnits,
    detached: DetachedSets,
}

/// What is left to do for the sets that objects have lost.
#[derive(Default)]
pub(super) struct DetachedSets {
    /// The objects that have to leave relationships of the base.
    pub(super) leaving: LeavingMembers,
    /// Relationships that this merge has added, and that have to go again.
    pub(super) spent: Vec<InstanceId>,
}

/// One property set of one object.
#[derive(Clone, Copy)]
struct AttachedSet {
    object: InstanceId,
    set: InstanceId,
    /// `None` if the object is a type that lists the set.
    relationship: Option<InstanceId>,
}

/// A changed property on its way into one of the object's sets.
struct PendingProperty<'c> {
    name: &'c str,
    /// `None` if the property is removed.
    node: Option<Node>,
    /// Whether the node has replaced a property of its name.
    is_placed: bool,
}

impl<'b> SetWriter<'b> {
    pub(super) fn new(relationships: &'b Relationships<'b>, units: &'b FileUnits) -> Self {
        Self {
            relationships,
            units,
            detached: DetachedSets::default(),
        }
    }

    pub(super) fn finish(self) -> DetachedSets {
        self.detached
    }

    /// Whether the file gives `object` a set of this name.
    pub(super) fn has_set(&self, editor: &Editor<'_>, object: InstanceId, name: &str) -> bool {
        let attached = self.attached(editor, object, name);
        attached.is_ok_and(|sets| !sets.is_empty())
    }

    pub(super) fn apply(
        &mut self,
        editor: &mut Editor<'_>,
        owner: ObjectInstance,
        changes: &[SetChange],
    ) -> Result<()> {
        changes
            .iter()
            .try_for_each(|change| self.apply_one(editor, owner, change))
    }

    /// An object can have several sets of one name, which the model shows as one.
    fn apply_one(
        &mut self,
        editor: &mut Editor<'_>,
        owner: ObjectInstance,
        change: &SetChange,
    ) -> Result<()> {
        let namesakes = self.attached(editor, owner.instance, &change.name)?;
        let id = set_id(owner.id, &change.name);
        if change.after.is_empty() {
            for (index, &attached) in namesakes.iter().enumerate() {
                self.detach(editor, attached, id.derive(index))?;
            }
            return Ok(());
        }
        if namesakes.is_empty() {
            let set = editor.add(set_node(id, &change.name, &change.after, self.units)?)?;
            return attach(editor, owner.instance, set, id);
        }
        let mut pending = pending_properties(change, self.units)?;
        for (index, &attached) in namesakes.iter().enumerate() {
            let ownership = self.ownership(editor, attached);
            let listed = editor.get(attached.set)?.references("HasProperties");
            let mut properties = replace_properties(editor, &listed, &mut pending, ownership)?;
            // Of several sets with one name the last counts, so new properties go there.
            if index + 1 == namesakes.len() {
                add_unplaced(editor, &pending, &mut properties)?;
            }
            if properties != listed {
                self.relist(editor, attached, &properties, ownership, id.derive(index))?;
            }
        }
        Ok(())
    }

    /// The sets of this name that the base gives the object.
    fn attached(
        &self,
        editor: &Editor<'_>,
        object: InstanceId,
        name: &str,
    ) -> Result<Vec<AttachedSet>> {
        let listed = editor.get(object)?.references("HasPropertySets");
        let listed = listed.into_iter().map(|set| (set, None));
        let links = self.relationships.definitions().relating(object);
        let defined = links.map(|link| (link.other, Some(link.relationship)));
        let mut attached = Vec::new();
        for (set, relationship) in listed.chain(defined) {
            if is_set_named(editor, set, name) {
                attached.push(AttachedSet {
                    object,
                    set,
                    relationship,
                });
            }
        }
        Ok(attached)
    }

    fn ownership(&self, editor: &Editor<'_>, attached: AttachedSet) -> Ownership {
        let has_others = |relationship| self.relationships.definitions().pairs(relationship) > 1;
        if editor.uses(attached.set) > 1 || attached.relationship.is_some_and(has_others) {
            Ownership::Shared
        } else {
            Ownership::Exclusive
        }
    }

    /// Gives a set other properties. If it is shared, the object gets a copy with `copy_id`.
    fn relist(
        &mut self,
        editor: &mut Editor<'_>,
        attached: AttachedSet,
        properties: &[InstanceId],
        ownership: Ownership,
        copy_id: GlobalId,
    ) -> Result<()> {
        if properties.is_empty() {
            return self.detach(editor, attached, copy_id);
        }
        let properties = Item::references(properties);
        if ownership == Ownership::Exclusive {
            return editor.set(attached.set, "HasProperties", properties);
        }
        self.detach(editor, attached, copy_id)?;
        let copy = Node::rooted("IfcPropertySet", copy_id).with("HasProperties", properties);
        let copy = editor.merge(Some(attached.set), copy, Ownership::Shared)?;
        attach(editor, attached.object, copy, copy_id)
    }

    /// Takes a set from its object. Any relationship that this adds derives its id from `seed`.
    fn detach(
        &mut self,
        editor: &mut Editor<'_>,
        attached: AttachedSet,
        seed: GlobalId,
    ) -> Result<()> {
        let AttachedSet { object, set, .. } = attached;
        let Some(relationship) = attached.relationship else {
            let gone = FxHashSet::from_iter([set]);
            take_out(editor, object, Some("HasPropertySets"), &gone)?;
            return Ok(());
        };
        if !self
            .detached
            .leaving
            .add(relationship, "RelatedObjects", object)
        {
            // The object has left the relationship for the sake of another set, and was then given
            // this set by a new relationship.
            self.detached
                .spent
                .extend(added_definitions(editor, attached));
            return Ok(());
        }
        // One relationship can give several sets, and the object keeps the others.
        for link in self.relationships.definitions().relating(object) {
            if link.relationship == relationship && link.other != set {
                attach(editor, object, link.other, seed.derive(link.other.number()))?;
            }
        }
        Ok(())
    }
}

/// Files spell the stationing set in any case, and the import takes it so.
fn is_set_named(editor: &Editor<'_>, set: InstanceId, name: &str) -> bool {
    if !editor.is_a(set, "IfcPropertySet") {
        return false;
    }
    let Ok(record) = editor.get(set) else {
        return false;
    };
    let spelt = record.value("Name").as_str().unwrap_or_default();
    spelt == name || (name == extension::STATIONING && spelt.eq_ignore_ascii_case(name))
}

/// The changed properties, less those that IFC would write as before.
fn pending_properties<'c>(
    change: &'c SetChange,
    units: &FileUnits,
) -> Result<Vec<PendingProperty<'c>>> {
    let mut pending = Vec::new();
    for name in &change.properties {
        let node_in = |set: &PropertySet| {
            let node = set
                .get(name)
                .map(|property| property_node(name, property, units));
            node.transpose()
        };
        let node = node_in(&change.after)
            .map_err(|error| error.context(format_args!("{}.{name}", change.name)))?;
        if !node_in(&change.before).is_ok_and(|old| old == node) {
            pending.push(PendingProperty {
                name,
                node,
                is_placed: false,
            });
        }
    }
    Ok(pending)
}

/// The properties `listed` in one set, with the pending ones in the places of their namesakes.
fn replace_properties(
    editor: &mut Editor<'_>,
    listed: &[InstanceId],
    pending: &mut [PendingProperty<'_>],
    ownership: Ownership,
) -> Result<Vec<InstanceId>> {
    let mut properties = Vec::new();
    for &property in listed {
        let record = editor.get(property).ok();
        let name = record
            .as_ref()
            .and_then(|record| record.value("Name").as_str());
        let Some(change) = pending.iter_mut().find(|change| Some(change.name) == name) else {
            properties.push(property);
            continue;
        };
        if let Some(node) = &change.node {
            let node = without_stale_choices(editor, property, node.clone());
            properties.push(editor.merge(Some(property), node, ownership)?);
            change.is_placed = true;
        }
    }
    Ok(properties)
}

/// Adds the pending properties that had no namesake.
fn add_unplaced(
    editor: &mut Editor<'_>,
    pending: &[PendingProperty<'_>],
    properties: &mut Vec<InstanceId>,
) -> Result<()> {
    for change in pending.iter().filter(|change| !change.is_placed) {
        if let Some(node) = &change.node {
            properties.push(editor.add(node.clone())?);
        }
    }
    Ok(())
}

/// An enumerated property lets go of its list of allowed values if a new value is not in it.
fn without_stale_choices(editor: &Editor<'_>, property: InstanceId, node: Node) -> Node {
    let record = editor.get(property).ok();
    let enumeration = record.and_then(|record| record.reference("EnumerationReference"));
    let Some(enumeration) = enumeration.and_then(|id| editor.get(id).ok()) else {
        return node;
    };
    let allowed = enumeration.value("EnumerationValues").as_list();
    let allowed = allowed.unwrap_or_default();
    let fits = node.attributes.iter().all(|(_, item)| match item {
        Item::Value(Value::List(chosen)) => chosen.iter().all(|value| allowed.contains(value)),
        _ => true,
    });
    if fits {
        node
    } else {
        node.with("EnumerationReference", Item::UNSET)
    }
}

/// Gives `object` the property set `set`. A new relationship derives its id from `seed`.
fn attach(
    editor: &mut Editor<'_>,
    object: InstanceId,
    set: InstanceId,
    seed: GlobalId,
) -> Result<()> {
    if editor.is_a(object, "IfcTypeObject") {
        let mut sets = editor.get(object)?.references("HasPropertySets");
        sets.push(set);
        return editor.set_list(object, "HasPropertySets", &sets);
    }
    editor.add(definition(seed, Item::reference(set), object))?;
    Ok(())
}

/// The relationships that this merge has added to give the object the set.
fn added_definitions(editor: &Editor<'_>, attached: AttachedSet) -> Vec<InstanceId> {
    let is_added_for_object = |&referrer: &InstanceId| {
        editor.graph().type_of(referrer).is_none()
            && editor.readable_references(referrer, "RelatedObjects") == [attached.object]
    };
    let referrers = editor.possible_referrers(attached.set);
    referrers.filter(is_added_for_object).collect()
}
