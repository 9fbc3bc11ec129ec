//! Objects of the model that an export once added, and that have been edited since.
//!
//! Such an object still has its derived id. The model may not hold the edit, or an export may put
//! it right, and the next import would then fold the object away. A mark in the private set keeps
//! it.

use super::lowered::Lowered;
use crate::ifc::extension::{self, Generated};
use crate::model::{GlobalId, Network, Property};

pub(super) fn mark_kept_objects(lowered: &mut Lowered<'_>, network: &Network<'_>) {
    let model = network.model;
    let is_located = |id: &GlobalId| network.located(*id).is_some();
    let mut kept = Vec::new();
    let site = Generated::Site.of(model.project.global_id);
    kept.extend(
        model
            .elements
            .iter()
            .map(|element| element.global_id)
            .find(|id| *id == site),
    );
    for alignment in &model.alignments {
        let id = alignment.global_id;
        kept.extend(Generated::Start.ids(id).take_while(is_located));
        for variant in 0..=alignment.other_verticals.len() + 1 {
            let children = Generated::Variant(variant).ids(id);
            kept.extend(children.take_while(|id| network.centreline_of(*id).is_some()));
        }
    }
    for element in &model.located_elements {
        for (number, position) in (1..).zip(element.positions()) {
            if position.distance_along_from_referent == Some(0.0) {
                kept.extend(
                    Generated::Anchor(number)
                        .ids(element.global_id)
                        .take_while(is_located),
                );
            }
        }
    }
    for id in kept {
        if let Some(object) = lowered.objects.get_mut(&id) {
            object.extend(extension::IS_KEPT, Property::boolean(true));
        }
    }
}
