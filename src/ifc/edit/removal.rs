//! Removes instances so that no reference dangles and no orphan stays.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::editor::Editor;
use super::record::InstanceRecord;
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

/// Removes instances, and takes them out of their referrers. A referrer that cannot do without one
/// of them is removed in turn.
pub(crate) fn remove(
    editor: &mut Editor<'_>,
    ids: impl IntoIterator<Item = InstanceId>,
) -> Result<()> {
    let mut gone: FxHashSet<InstanceId> = ids.into_iter().collect();
    while !gone.is_empty() {
        for &id in &gone {
            editor.put(id, None);
        }
        let still_used = gone.iter().filter(|&&id| editor.uses(id) > 0);
        let referrers: BTreeSet<InstanceId> = still_used
            .flat_map(|&id| editor.possible_referrers(id))
            .collect();
        let mut next = FxHashSet::default();
        for referrer in referrers {
            if !take_out(editor, referrer, None, &gone)? {
                next.insert(referrer);
            }
        }
        gone = next;
    }
    Ok(())
}

/// Takes the references to `gone` out of one attribute of an instance, or out of all. Returns
/// whether the instance can do without them. If not, it is left as it is for the caller to remove.
pub(crate) fn take_out(
    editor: &mut Editor<'_>,
    id: InstanceId,
    attribute: Option<&str>,
    gone: &FxHashSet<InstanceId>,
) -> Result<bool> {
    let InstanceRecord { entity, mut values } = editor.get(id)?;
    let mut has_changed = false;
    for (position, value) in values.iter_mut().enumerate() {
        let declared = entity.attributes().get(position);
        let is_chosen = attribute.is_none() || attribute == declared.map(|declared| declared.name);
        if !is_chosen || strip(value, gone, &mut has_changed) {
            continue;
        }
        if declared.is_some_and(|declared| !declared.optional) || is_decoration(editor, id) {
            return Ok(false);
        }
        *value = Value::Unset;
    }
    if has_changed {
        editor.put(id, Some(InstanceRecord { entity, values }));
    }
    Ok(true)
}

/// Takes the references to `gone` out of a value. Returns whether anything is left of the value.
fn strip(value: &mut Value<'static>, gone: &FxHashSet<InstanceId>, has_changed: &mut bool) -> bool {
    match value {
        Value::Reference(id) if gone.contains(id) => {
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

/// Removes the resources that the edits have left with no use. Those that had none before stay.
pub(crate) fn remove_orphans(editor: &mut Editor<'_>) -> Result<()> {
    loop {
        let mut orphans = editor.take_possible_orphans();
        orphans.retain(|&id| is_orphan(editor, id));
        if orphans.is_empty() {
            return Ok(());
        }
        remove(editor, orphans)?;
    }
}

/// Whether an instance is a resource to which only decorations refer, if anything does.
fn is_orphan(editor: &Editor<'_>, id: InstanceId) -> bool {
    let Some(entity) = editor.type_of(id) else {
        return false;
    };
    let stands_alone = (entity.is_a("IfcRoot") && !entity.is_a("IfcPropertySetDefinition"))
        || entity.is_a("IfcRepresentationContext");
    if stands_alone {
        return false;
    }
    let uses = editor.uses(id);
    if uses == 0 {
        return true;
    }
    // A style is what a decoration is made of, not what it decorates.
    if uses > MOST_DECORATIONS || entity.is_a("IfcPresentationStyle") {
        return false;
    }
    let referrers = editor.possible_referrers(id);
    let decorations = referrers.filter(|&referrer| is_decoration(editor, referrer));
    decorations.count() >= uses
}

fn is_decoration(editor: &Editor<'_>, id: InstanceId) -> bool {
    DECORATIONS.iter().any(|entity| editor.is_a(id, entity))
}
