//! Decides which products gain or lose the marker shape.

use super::changes::MarkerChanges;
use super::versions::Versions;
use crate::ifc::merge::base::BaseFile;

/// A product that only referents locate has its placement elsewhere, so a marker would mislead.
pub(super) fn plan_markers(base: &BaseFile<'_>, versions: &Versions<'_>) -> MarkerChanges {
    let mut changes = MarkerChanges::default();
    for element in &versions.new.network.model.located_elements {
        let id = element.global_id;
        let old = versions.old.network.located(id);
        match (old.is_some_and(|(old, _)| old.marker), element.marker) {
            (false, true) if !base.origins.at_referents.contains(&id) => changes.gained.push(id),
            (true, false) => changes.lost.push(id),
            _ => {}
        }
    }
    changes
}
