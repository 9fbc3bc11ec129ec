//! Applies the changes of an object's sets. One that other objects share is copied first.

use super::attached::{AttachedSet, ObjectSets, attached_sets, set_name};
use super::members::PendingProperties;
use crate::error::Result;
use crate::ifc::edit::{Editor, Ownership};
use crate::ifc::export::links::ObjectInstance;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::{set_id, set_node};
use crate::ifc::export::store::Store;
use crate::ifc::merge::apply::leaving::LeavingMembers;
use crate::ifc::merge::plan::SetChange;
use crate::ifc::merge::relationships::Relationships;
use crate::ifc::merge::renames::{as_one_change, renamed_sets};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// Applies changes to property sets.
pub(crate) struct SetWriter<'b> {
    relationships: &'b Relationships<'b>,
    units: &'b FileUnits,
    detached: DetachedSets,
}

/// What is left to do for the sets that objects have lost.
#[derive(Default)]
pub(crate) struct DetachedSets {
    /// The objects that have to leave relationships of the base.
    pub(crate) leaving: LeavingMembers,
}

impl<'b> SetWriter<'b> {
    pub(crate) fn new(relationships: &'b Relationships<'b>, units: &'b FileUnits) -> Self {
        Self {
            relationships,
            units,
            detached: DetachedSets::default(),
        }
    }

    pub(crate) fn finish(self) -> DetachedSets {
        self.detached
    }

    /// Whether the file gives `object` a set of this name.
    pub(crate) fn has_set(&self, editor: &Editor<'_>, object: InstanceId, name: &str) -> bool {
        let sets = attached_sets(editor, object, self.relationships).unwrap_or_default();
        sets.iter()
            .any(|it| set_name(editor, it.set).as_deref() == Some(name))
    }

    /// `changes` have to be all that `owner` has.
    pub(crate) fn apply(
        &mut self,
        editor: &mut Editor<'_>,
        owner: ObjectInstance,
        changes: &[SetChange],
    ) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let mut sets = ObjectSets::read(editor, owner, self.relationships)?;
        let mut is_done = vec![false; changes.len()];
        for rename in renamed_sets(changes) {
            let (removed, added) = (&changes[rename.removed], &changes[rename.added]);
            if sets.named(&added.name).is_empty() {
                let change = as_one_change(removed, added);
                self.apply_one(editor, &mut sets, &removed.name, &change)?;
                (is_done[rename.removed], is_done[rename.added]) = (true, true);
            }
        }
        for (change, _) in changes.iter().zip(is_done).filter(|(_, is_done)| !is_done) {
            self.apply_one(editor, &mut sets, &change.name, change)?;
        }
        sets.write(editor, &mut self.detached.leaving)
    }

    /// Changes the sets that are called `former_name` in the base.
    fn apply_one(
        &self,
        editor: &mut Editor<'_>,
        sets: &mut ObjectSets,
        former_name: &str,
        change: &SetChange,
    ) -> Result<()> {
        let namesakes = sets.named(former_name);
        let id = set_id(sets.owner.id, &change.name);
        if namesakes.is_empty() && !change.after.is_empty() {
            let set = set_node(id, &change.name, &change.after, self.units)?;
            sets.attach(editor.add(set)?, id);
        }
        let mut pending = PendingProperties::new(change, self.units)?;
        let is_renamed = former_name != &*change.name;
        for (index, &attached) in namesakes.iter().enumerate() {
            let ownership = self.ownership(editor, attached);
            let listed = editor.get(attached.set)?.references("HasProperties");
            let mut properties = pending.replace(editor, &listed, ownership)?;
            // Of several sets with one name the last counts, so new properties go there.
            if index + 1 == namesakes.len() {
                properties.extend(pending.add_unplaced(editor)?);
            }
            if properties.is_empty() {
                sets.detach(attached);
            } else if properties != listed || is_renamed {
                let mut node = Node::new("IfcPropertySet");
                if is_renamed {
                    node = node.with("Name", &*change.name);
                }
                let node = node.with("HasProperties", Item::references(&properties));
                rewrite(editor, sets, attached, node, ownership, id.derive(index))?;
            }
        }
        Ok(())
    }

    fn ownership(&self, editor: &Editor<'_>, attached: AttachedSet) -> Ownership {
        let has_others = |relationship| self.relationships.definitions().pairs(relationship) > 1;
        if editor.uses(attached.set) > 1 || attached.relationship.is_some_and(has_others) {
            Ownership::Shared
        } else {
            Ownership::Exclusive
        }
    }
}

/// Gives a set the attributes of `node`. If it is shared, the object gets a copy with `copy_id`.
fn rewrite(
    editor: &mut Editor<'_>,
    sets: &mut ObjectSets,
    attached: AttachedSet,
    node: Node,
    ownership: Ownership,
    copy_id: GlobalId,
) -> Result<()> {
    if ownership == Ownership::Exclusive {
        return editor.update(attached.set, node);
    }
    let copy = node.with("GlobalId", &*copy_id.to_string());
    let copy = editor.merge(Some(attached.set), copy, Ownership::Shared)?;
    sets.detach(attached);
    sets.attach(copy, copy_id);
    Ok(())
}
