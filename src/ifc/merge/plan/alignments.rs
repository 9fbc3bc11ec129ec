//! Decides what happens to each alignment: which instance nests its layouts, whether it moves, and
//! which of its curves are needed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{AlignmentChange, AlignmentPlacement, LayoutChange, RemovedLayout, Unlink};
use super::layouts::UnclaimedLayouts;
use super::roster::Roster;
use super::versions::{ModelVersion, Versions};
use crate::error::Result;
use crate::ifc::export::lower::{AlignmentShape, CurveKey, LinearLocation, LoweredObject};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{Basis, GlobalId, LayoutKind};

/// The changes to alignments, and what the rest of the plan has to know of them.
pub(super) struct PlannedAlignments<'a> {
    pub(super) changes: Vec<AlignmentChange<'a>>,
    pub(super) removed: Vec<RemovedLayout<'a>>,
    /// Takes the layouts that pass to another host out of their former nests.
    pub(super) unlinks: Vec<Unlink>,
    /// The alignments of the model whose curves or placement change.
    pub(super) reshaped: FxHashSet<GlobalId>,
}

pub(super) fn plan_alignments<'a>(
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    roster: &mut Roster<'a>,
) -> Result<PlannedAlignments<'a>> {
    let mut planner = AlignmentPlanner {
        base,
        versions,
        unclaimed: base_layouts(base, versions, roster),
        needed_curves: needed_curves(versions, roster),
        with_plan_curve: FxHashSet::default(),
        changed: FxHashSet::default(),
        unlinks: Vec::new(),
    };
    let mut changes = Vec::new();
    for (object, shape) in versions.new.lowered.shapes() {
        let change = planner.plan(object, shape, roster);
        changes.push(change.map_err(|error| error.context(object.label()))?);
    }
    let removed = planner.unclaimed.into_removed();
    let mut changed = planner.changed;
    changed.extend(removed.iter().map(|layout| layout.owner));
    Ok(PlannedAlignments {
        changes,
        removed,
        unlinks: planner.unlinks,
        reshaped: reshaped(&versions.new, &changed),
    })
}

/// Plans one alignment after another, each after the alignment whose plan it shares.
struct AlignmentPlanner<'a> {
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    unclaimed: UnclaimedLayouts<'a>,
    /// The highest kind of curve that is needed of each alignment.
    needed_curves: FxHashMap<GlobalId, LayoutKind>,
    /// The alignments so far that will have a curve in plan.
    with_plan_curve: FxHashSet<GlobalId>,
    /// The alignments so far that are edited or move, and the owners of their shapes.
    changed: FxHashSet<GlobalId>,
    unlinks: Vec<Unlink>,
}

impl<'a> AlignmentPlanner<'a> {
    fn plan(
        &mut self,
        object: &'a LoweredObject<'a>,
        shape: &'a AlignmentShape<'a>,
        roster: &mut Roster<'a>,
    ) -> Result<AlignmentChange<'a>> {
        let known_host = host_of(object.id, shape, self.versions, roster);
        let addition = known_host.is_none().then(|| roster.add(object));
        let host = known_host.unwrap_or(object.id);
        let host_instance = roster.base_instance(host);

        let before = self.versions.old.lowered.shape_of(object.id);
        let comparison = self.unclaimed.claim(shape, before, host_instance);
        let highest = comparison.highest_curve(self.needed_curves.get(&object.id).copied());
        let shares_plan_curve = self.with_plan_curve.contains(&shape.plan_owner);
        let layouts = comparison.changes(highest, shares_plan_curve, &self.base.context)?;
        let own_plan = layouts.horizontal.as_ref();
        if own_plan.map_or(shares_plan_curve, LayoutChange::has_curve) {
            self.with_plan_curve.insert(object.id);
        }
        let unlinks = comparison.unlinks(&self.base.relationships);
        self.unlinks.extend(unlinks);

        let placement = match before {
            None => AlignmentPlacement::Add,
            Some(before) if has_moved(self.versions, before, shape) => {
                let parts = host_instance.map(|host| nested_parts(self.base, host));
                let parts = parts.unwrap_or_default();
                AlignmentPlacement::Move { parts }
            }
            Some(_) if highest.is_some() => AlignmentPlacement::AddIfMissing,
            Some(_) => AlignmentPlacement::Keep,
        };
        if comparison.is_edited() || matches!(placement, AlignmentPlacement::Move { .. }) {
            self.changed.extend([object.id, shape.owner]);
        }
        Ok(AlignmentChange {
            object,
            shape,
            addition,
            host,
            placement,
            layouts,
            is_restructured: comparison.is_restructured(highest),
        })
    }
}

/// Every layout of the base's model, with the instances that the file has for it.
fn base_layouts<'a>(
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    roster: &Roster<'_>,
) -> UnclaimedLayouts<'a> {
    let geometry = &base.origins.geometry;
    let mut layouts = UnclaimedLayouts::default();
    for (object, shape) in versions.old.lowered.shapes() {
        let host = host_of(object.id, shape, versions, roster);
        let host = host.and_then(|host| roster.base_instance(host));
        let origin = geometry.get(&object.id).or(geometry.get(&shape.owner));
        layouts.add(shape, host, origin);
    }
    layouts
}

/// The object whose instance nests the layouts of the alignment `id`, if the file has one. Where
/// the base does without the child that an export would give a profile to, that is the parent.
fn host_of(
    id: GlobalId,
    shape: &AlignmentShape<'_>,
    versions: &Versions<'_>,
    roster: &Roster<'_>,
) -> Option<GlobalId> {
    if roster.has(id) {
        return Some(id);
    }
    let parent_stands_in = versions.old.lowered.contains(id) && roster.has(shape.plan_owner);
    parent_stands_in.then_some(shape.plan_owner)
}

/// The highest kind of curve that is needed of each alignment, by a placement that will be written
/// or because the alignment is new.
fn needed_curves(versions: &Versions<'_>, roster: &Roster<'_>) -> FxHashMap<GlobalId, LayoutKind> {
    let old = &versions.old.lowered;
    let new = &versions.new.lowered;
    let mut highest: FxHashMap<GlobalId, LayoutKind> = FxHashMap::default();
    let mut need = |curve: CurveKey| {
        let kind = highest.entry(curve.object).or_insert(curve.kind);
        *kind = curve.kind.max(*kind);
    };
    // Every curve needs the plan's beneath it, which another alignment may have.
    for object in new.objects.values() {
        let before = old.objects.get(&object.id);
        if let Some(location) = object.location()
            && !before.is_some_and(|before| is_placed_as_before(before, object, location, roster))
        {
            need(new.curve_under(location));
            need(new.curve_of(location.along, Basis::Plan));
        }
        if let Some(shape) = object.shape()
            && before.is_none()
        {
            need(CurveKey::new(object.id, LayoutKind::Cant));
            need(CurveKey::new(shape.plan_owner, LayoutKind::Horizontal));
        }
    }
    highest
}

/// Whether an object at `location` needs no new placement. A generated referent that the file does
/// without does need one if its properties change, since it is then added.
fn is_placed_as_before(
    old: &LoweredObject<'_>,
    new: &LoweredObject<'_>,
    location: &LinearLocation,
    roster: &Roster<'_>,
) -> bool {
    let is_there = old
        .location()
        .is_some_and(|old| old.is_same_location(location));
    is_there && (roster.has(old.id) || old.property_sets == new.property_sets)
}

/// Whether the placement of the alignment, or of the plan that it shares, has changed.
fn has_moved(versions: &Versions<'_>, old: &AlignmentShape<'_>, new: &AlignmentShape<'_>) -> bool {
    let plan_placement = |version: &ModelVersion<'_>| {
        let line = version.network.centreline_of(new.plan_owner);
        line.map(|line| line.curves.placement)
    };
    old.placement != new.placement || plan_placement(&versions.old) != plan_placement(&versions.new)
}

/// The layouts that `host` nests, each after its segments.
fn nested_parts(base: &BaseFile<'_>, host: InstanceId) -> Vec<InstanceId> {
    let nests = base.relationships.of(LinkKind::Nests);
    let mut parts = Vec::new();
    for layout in nests.related(host).map(|link| link.other) {
        if base.original.is_a(layout, "IfcLinearElement") {
            parts.extend(nests.related(layout).map(|link| link.other));
            parts.push(layout);
        }
    }
    parts
}

/// The alignments of the model that are among the `changed` objects, or share the plan of one.
fn reshaped(new: &ModelVersion<'_>, changed: &FxHashSet<GlobalId>) -> FxHashSet<GlobalId> {
    let is_affected = |&id: &GlobalId| {
        changed.contains(&id) || changed.contains(&new.lowered.curve_of(id, Basis::Plan).object)
    };
    let ids = new
        .network
        .model
        .alignments
        .iter()
        .map(|alignment| alignment.global_id);
    ids.filter(is_affected).collect()
}
