//! Decides what is removed: whatever the base's model has and the edited one lacks.

use super::changes::{Removals, RemovedLayout, RemovedObject};
use super::versions::Versions;
use crate::ifc::merge::base::BaseFile;

/// `layouts` are those that no alignment of the edited model has claimed.
pub(super) fn plan_removals<'a>(
    base: &BaseFile<'_>,
    versions: &'a Versions<'a>,
    layouts: Vec<RemovedLayout<'a>>,
) -> Removals<'a> {
    let mut removed = Vec::new();
    for object in versions.old.lowered.objects.values() {
        if !versions.new.lowered.contains(object.id)
            && let Some(&instance) = base.origins.objects.get(&object.id)
        {
            removed.push(RemovedObject { object, instance });
        }
    }
    let (linear, containers) = removed
        .into_iter()
        .partition(|removed| removed.object.has_geometry());
    Removals {
        layouts,
        linear,
        containers,
    }
}
