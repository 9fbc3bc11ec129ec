//! Alignments that are only a curve in the base, with no `IfcAlignment`.
//!
//! Products can be moved along such a curve and added to it. Any other edit needs an object to hold
//! it, so the curve then gets an `IfcAlignment` with the id that the model has for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::demands::ShapeDemands;
use super::roster::Roster;
use super::versions::Versions;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// The bare curves of the base that the edited model has just as they were.
pub(super) struct BareCurves<'b> {
    base: &'b BaseFile<'b>,
    /// For each, the first linear placement along it.
    unedited: FxHashMap<GlobalId, Option<InstanceId>>,
}

impl<'b> BareCurves<'b> {
    pub(super) fn new(
        base: &'b BaseFile<'b>,
        versions: &Versions<'_>,
        roster: &Roster<'_>,
    ) -> Self {
        let mut unedited = FxHashMap::default();
        for old in versions.old.network.centrelines() {
            let id = old.alignment.global_id;
            let new = versions.new.network.centreline_of(id);
            if roster.bare_curve(id).is_some()
                && new.is_some_and(|new| new.alignment == old.alignment)
            {
                unedited.insert(id, None);
            }
        }
        if unedited.is_empty() {
            return Self { base, unedited };
        }
        for linear in &base.origins.linear {
            if let Some(first) = unedited.get_mut(&linear.along) {
                first.get_or_insert(linear.placement);
            }
        }
        for id in in_need_of_object(versions) {
            unedited.remove(&id);
        }
        Self { base, unedited }
    }

    /// Whether the alignment `id` is a bare curve, and can stay one.
    pub(super) fn stays_bare(&self, id: GlobalId, demands: &ShapeDemands) -> bool {
        self.unedited.contains_key(&id) && !demands.needs_layouts && {
            let curves = &self.base.origins.geometry[&id].curves;
            let mut needed = demands.curves.iter().filter(|(_, is_needed)| **is_needed);
            needed.all(|(kind, _)| !curves[kind].is_empty())
        }
    }

    /// The placement that a bare curve lies in: what its first placement is relative to.
    pub(super) fn placement(&self, id: GlobalId) -> Option<InstanceId> {
        let first = (*self.unedited.get(&id)?)?;
        let first = self.base.original.graph.get(first).ok()?;
        first.reference("PlacementRelTo")
    }
}

/// The alignments that something new refers to as an object, and those that lose their last
/// element, without which a bare curve is no alignment.
fn in_need_of_object(versions: &Versions<'_>) -> FxHashSet<GlobalId> {
    let Versions { old, new, .. } = versions;
    let before = old.network.model.located_elements.iter();
    let mut ids: FxHashSet<GlobalId> = before.map(|element| element.along).collect();
    let model = new.network.model;
    for element in &model.located_elements {
        ids.remove(&element.along);
    }
    ids.extend(model.alignments.iter().filter_map(|child| child.parent));
    ids.extend(
        model
            .located_elements
            .iter()
            .filter_map(|element| element.subject),
    );
    ids
}
