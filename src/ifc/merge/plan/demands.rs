//! What the rest of an edit asks of each alignment's curves, before the alignments are planned.

use rustc_hash::{FxHashMap, FxHashSet};

use super::curves::is_segmented;
use super::holding::BasePlacements;
use super::objects::is_bare_start;
use super::roster::Roster;
use super::versions::Versions;
use crate::ifc::export::lower::{AlignmentShape, LinearLocation, LoweredObject};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::model::{Centreline, GlobalId, LayoutKind, PerLayout};

/// What is asked of one alignment, besides the edits of its own layouts.
#[derive(Clone, Copy, Default)]
pub(super) struct ShapeDemands {
    /// The curves that a placement or another curve will refer to.
    pub(super) curves: PerLayout<bool>,
    /// Whether the base has placements on the alignment, which show how it is to be measured.
    pub(super) has_placements: bool,
    /// Whether the plan or the start station changes, which the profile and the cant count along.
    pub(super) is_recounted: bool,
    /// Whether the alignment nests nothing, and gets a referent. IFC wants layouts nested first.
    pub(super) needs_layouts: bool,
}

impl ShapeDemands {
    /// The highest kind of curve that is needed.
    pub(super) fn highest(&self) -> Option<LayoutKind> {
        let mut kinds = self.curves.iter();
        kinds
            .rfind(|(_, is_needed)| **is_needed)
            .map(|(kind, _)| kind)
    }
}

/// The demands on each `IfcAlignment` of the edited model.
pub(super) fn shape_demands(
    base: &BaseFile<'_>,
    versions: &Versions<'_>,
    roster: &Roster<'_>,
    placements: &BasePlacements<'_>,
) -> FxHashMap<GlobalId, ShapeDemands> {
    let mut all: FxHashMap<GlobalId, ShapeDemands> = FxHashMap::default();
    for (object, location) in newly_placed(versions, roster, placements) {
        let curve = versions.new.lowered.curve_under(location);
        all.entry(curve.object).or_default().curves[curve.kind] = true;
        if object.entity.is_a("IfcReferent") && !roster.has(object.id) {
            let nests = base.relationships.of(LinkKind::Nests);
            let alignment = roster.base_instance(location.along);
            let nests_nothing = alignment.is_none_or(|id| nests.related(id).next().is_none());
            all.entry(location.along).or_default().needs_layouts = nests_nothing;
        }
    }
    for location in versions.further {
        let curve = versions.new.lowered.curve_under(location);
        all.entry(curve.object).or_default().curves[curve.kind] = true;
    }
    for (object, shape) in versions.new.lowered.shapes() {
        let demands = all.entry(object.id).or_default();
        demands.has_placements = placements.has_any_along(shape.owner);
        demands.is_recounted = is_recounted(versions, shape);
        demands.curves.cant |= !versions.old.lowered.contains(object.id);
        // A child's curves are based on its parent's, as is a polyline's once it is replaced.
        let needs_base = demands.highest().is_some()
            || (has_simple_curve(base, object.id) && is_touched(versions, shape, demands));
        if needs_base && shape.plan_owner != object.id {
            all.entry(shape.plan_owner).or_default().curves.horizontal = true;
        }
    }
    all
}

/// The objects whose linear placements may be written, with their locations.
fn newly_placed<'v>(
    versions: &'v Versions<'v>,
    roster: &Roster<'_>,
    placements: &BasePlacements<'_>,
) -> Vec<(&'v LoweredObject<'v>, &'v LinearLocation)> {
    let lines = versions.new.network.centrelines().iter();
    let edited = lines.filter(|line| !is_as_before(versions, line));
    let edited: FxHashSet<GlobalId> = edited.map(|line| line.alignment.global_id).collect();
    let mut found = Vec::new();
    for object in versions.new.lowered.objects.values() {
        let Some(location) = object.location() else {
            continue;
        };
        let is_placed = match roster.base_instance(object.id) {
            Some(instance) => placements.holds(object, instance, &edited),
            None => can_do_without(versions, object) || is_bare_start(object, roster),
        };
        if !is_placed {
            found.push((object, location));
        }
    }
    found
}

/// Whether a generated referent that the file lacks is as before, and so need not be added.
fn can_do_without(versions: &Versions<'_>, new: &LoweredObject<'_>) -> bool {
    let Some(old) = versions.old.lowered.objects.get(&new.id) else {
        return false;
    };
    let locations = old.location().zip(new.location());
    locations.is_some_and(|(old, new)| old.is_same_location(new))
        && old.property_sets == new.property_sets
}

/// Whether the base has the alignment with the same curves in the same place.
fn is_as_before(versions: &Versions<'_>, new: &Centreline<'_>) -> bool {
    let old = versions.old.network.centreline_of(new.alignment.global_id);
    old.is_some_and(|old| {
        old.curves.placement == new.curves.placement
            && old.curves.plan.segments() == new.curves.plan.segments()
            && old.alignment.main_vertical == new.alignment.main_vertical
            && old.alignment.cant == new.alignment.cant
    })
}

fn is_recounted(versions: &Versions<'_>, shape: &AlignmentShape<'_>) -> bool {
    [shape.owner, shape.plan_owner].into_iter().any(|id| {
        let old = versions.old.network.centreline_of(id);
        let new = versions.new.network.centreline_of(id);
        old.zip(new).is_some_and(|(old, new)| {
            old.alignment.start_station != new.alignment.start_station
                || old.alignment.horizontal != new.alignment.horizontal
        })
    })
}

/// Whether a child's own geometry changes, or what it counts along.
fn is_touched(versions: &Versions<'_>, shape: &AlignmentShape<'_>, demands: &ShapeDemands) -> bool {
    let line = versions.new.network.centreline_of(shape.owner);
    demands.is_recounted || line.is_some_and(|line| !is_as_before(versions, line))
}

fn has_simple_curve(base: &BaseFile<'_>, alignment: GlobalId) -> bool {
    let origin = base.origins.geometry.get(&alignment);
    let mut curves = origin.iter().flat_map(|origin| &origin.curves.vertical);
    curves.any(|&curve| !is_segmented(base.original.graph, curve))
}
