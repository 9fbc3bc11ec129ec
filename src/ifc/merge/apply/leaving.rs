//! Takes members out of relationships. Each is rewritten once, however many of its members leave.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::ifc::edit::{Editor, remove, take_out};
use crate::instance_id::InstanceId;

/// For each relationship, its attribute and the members that are to leave it.
#[derive(Default)]
pub(crate) struct LeavingMembers(BTreeMap<InstanceId, (&'static str, FxHashSet<InstanceId>)>);

impl LeavingMembers {
    /// Returns whether the member was not leaving already.
    pub(super) fn add(
        &mut self,
        relationship: InstanceId,
        attribute: &'static str,
        member: InstanceId,
    ) -> bool {
        let entry = self.0.entry(relationship);
        let (_, members) = entry.or_insert((attribute, FxHashSet::default()));
        members.insert(member)
    }

    /// A relationship that is left with no member is removed.
    pub(super) fn apply(self, editor: &mut Editor<'_>) -> Result<()> {
        for (relationship, (attribute, members)) in self.0 {
            if !editor.is_removed(relationship)
                && !take_out(editor, relationship, Some(attribute), &members)?
            {
                remove(editor, [relationship])?;
            }
        }
        Ok(())
    }
}
