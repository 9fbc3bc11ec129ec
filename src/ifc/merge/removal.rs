//! Removing instances so that nothing dangles and no orphan stays.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::editor::{Editor, Record};
use crate::error::Result;
use crate::instance_id::InstanceId;
use crate::step::Value;

/// Entities that only decorate what they refer to, and so do not keep it alive.
const DECORATIONS: [&str; 6] = [
    "IfcStyledItem",
    "IfcPresentationLayerAssignment",
    "IfcShapeAspect",
    "IfcIndexedColourMap",
    "IfcTextureCoordinate",
    "IfcWellKnownText",
];

/// An instance with more references than this has others than decorations among them.
const MOST_DECORATIONS: usize = 8;

impl Editor<'_> {
    /// Removes instances, and takes them out of those that refer to them. What cannot do without one goes too.
    pub(crate) fn remove(&mut self, numbers: impl IntoIterator<Item = InstanceId>) -> Result<()> {
        let mut gone: FxHashSet<InstanceId> = numbers.into_iter().collect();
        while !gone.is_empty() {
            gone.iter().for_each(|&number| self.put(number, None));
            let still_used = gone.iter().filter(|&&number| self.uses(number) > 0);
            let referrers: BTreeSet<InstanceId> = still_used
                .flat_map(|&number| self.possible_referrers(number))
                .collect();
            let mut next = FxHashSet::default();
            for referrer in referrers {
                if !self.take_out(referrer, None, &gone)? {
                    next.insert(referrer);
                }
            }
            gone = next;
        }
        Ok(())
    }

    /// Takes `gone` out of one attribute of an instance, or out of all. Returns whether the instance can stay; if
    /// not, it is left as it is for the caller to remove.
    pub(super) fn take_out(
        &mut self,
        number: InstanceId,
        attribute: Option<&str>,
        gone: &FxHashSet<InstanceId>,
    ) -> Result<bool> {
        let Record { entity, mut values } = self.get(number)?;
        let mut has_changed = false;
        for (position, value) in values.iter_mut().enumerate() {
            let declared = entity.attributes().get(position);
            if attribute.is_some_and(|name| declared.is_none_or(|declared| declared.name != name)) {
                continue;
            }
            if !strip(value, gone, &mut has_changed) {
                if declared.is_some_and(|declared| !declared.optional) || self.is_decoration(number)
                {
                    return Ok(false);
                }
                *value = Value::Unset;
            }
        }
        if has_changed {
            self.put(number, Some(Record { entity, values }));
        }
        Ok(true)
    }

    fn is_decoration(&self, number: InstanceId) -> bool {
        DECORATIONS.iter().any(|entity| self.is_a(number, entity))
    }

    /// Removes the resources that the edits have left with no use. Those that had none before stay.
    pub(crate) fn remove_orphans(&mut self) -> Result<()> {
        while !self.loosened.is_empty() {
            let mut orphans = std::mem::take(&mut self.loosened);
            orphans.retain(|&number| self.is_orphan(number));
            self.remove(orphans)?;
        }
        Ok(())
    }

    fn is_orphan(&self, number: InstanceId) -> bool {
        let Some(entity) = self.type_of(number) else {
            return false;
        };
        let stands_alone = (entity.is_a("IfcRoot") && !entity.is_a("IfcPropertySetDefinition"))
            || entity.is_a("IfcRepresentationContext");
        let decorations = || {
            self.possible_referrers(number)
                .filter(|referrer| self.is_decoration(*referrer))
                .count()
        };
        // A style is what a decoration is made of, not what it decorates.
        let may_be_decorated =
            !entity.is_a("IfcPresentationStyle") && self.uses(number) <= MOST_DECORATIONS;
        !stands_alone
            && (self.uses(number) == 0 || (may_be_decorated && decorations() >= self.uses(number)))
    }
}

/// Returns whether anything is left of the value.
fn strip(value: &mut Value<'static>, gone: &FxHashSet<InstanceId>, has_changed: &mut bool) -> bool {
    match value {
        Value::Reference(number) if gone.contains(number) => {
            *has_changed = true;
            false
        }
        Value::Typed(_, inner) => strip(inner, gone, has_changed),
        Value::List(items) if !items.is_empty() => {
            items.retain_mut(|item| strip(item, gone, has_changed));
            !items.is_empty()
        }
        _ => true,
    }
}
