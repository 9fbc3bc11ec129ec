//! Decides what happens to each alignment: which instance nests its layouts, whether it moves, and
//! which of its curves are needed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bare_curves::BareCurves;
use super::changes::{AlignmentChange, AlignmentPlacement, LayoutChange, RemovedLayout, Unlink};
use super::curves::KeptMeasure;
use super::demands::{ShapeDemands, shape_demands};
use super::holding::BasePlacements;
use super::layouts::UnclaimedLayouts;
use super::moved_alignments::AlignmentMover;
use super::roster::Roster;
use super::shapes::ShapeComparison;
use super::versions::{ModelVersion, Versions};
use crate::error::Result;
use crate::ifc::export::lower::{AlignmentShape, LoweredObject};
use crate::ifc::merge::base::BaseFile;
use crate::model::{Basis, GlobalId};

/// The changes to alignments, and what the rest of the plan has to know of them.
pub(super) struct PlannedAlignments<'a> {
    pub(super) changes: Vec<AlignmentChange<'a>>,
    pub(super) removed: Vec<RemovedLayout<'a>>,
    /// Takes the layouts that pass to another host out of their former nests.
    pub(super) unlinks: Vec<Unlink>,
    /// The alignments of the model whose curves or placement change.
    pub(super) reshaped: FxHashSet<GlobalId>,
    /// How distances count on the alignments that are not rebuilt.
    pub(super) measures: FxHashMap<GlobalId, KeptMeasure>,
}

impl PlannedAlignments<'_> {
    /// The bare `IfcLinearPositioningElement`s that get layouts, and so become alignments.
    pub(super) fn retyped(&self, base: &BaseFile<'_>) -> Vec<GlobalId> {
        let restructured = self.changes.iter().filter(|change| change.is_restructured);
        let is_other = |host: &GlobalId| {
            let instance = base.origins.objects.get(host);
            instance.is_some_and(|&instance| !base.original.is_a(instance, "IfcAlignment"))
        };
        restructured
            .map(|change| change.host)
            .filter(is_other)
            .collect()
    }
}

pub(super) fn plan_alignments<'a>(
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    placements: &BasePlacements<'_>,
    mover: AlignmentMover<'_>,
    roster: &mut Roster<'a>,
) -> Result<PlannedAlignments<'a>> {
    let mut planner = AlignmentPlanner {
        base,
        versions,
        unclaimed: base_layouts(base, versions, roster),
        demands: shape_demands(base, versions, roster, placements),
        bare_curves: BareCurves::new(base, versions, roster),
        mover,
        measures: FxHashMap::default(),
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
        measures: planner.measures,
    })
}

/// Plans one alignment after another, each after the alignment whose plan it shares.
struct AlignmentPlanner<'a, 'p> {
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    unclaimed: UnclaimedLayouts<'a>,
    demands: FxHashMap<GlobalId, ShapeDemands>,
    bare_curves: BareCurves<'a>,
    mover: AlignmentMover<'p>,
    measures: FxHashMap<GlobalId, KeptMeasure>,
    /// The alignments so far that will have a curve in plan.
    with_plan_curve: FxHashSet<GlobalId>,
    /// The alignments so far that are edited or move, and the owners of their shapes.
    changed: FxHashSet<GlobalId>,
    unlinks: Vec<Unlink>,
}

impl<'a> AlignmentPlanner<'a, '_> {
    fn plan(
        &mut self,
        object: &'a LoweredObject<'a>,
        shape: &'a AlignmentShape<'a>,
        roster: &mut Roster<'a>,
    ) -> Result<AlignmentChange<'a>> {
        let demands = self.demands[&object.id];
        let stays_bare = self.bare_curves.stays_bare(object.id, &demands);
        let known_host = host_of(object.id, shape, self.versions, roster);
        let addition = (known_host.is_none() && !stays_bare).then(|| roster.add(object));
        let host = known_host.unwrap_or(object.id);
        let bare_curve = roster.bare_curve(host).filter(|_| stays_bare);
        let host_instance = roster.base_instance(host).or(bare_curve);

        let before = self.versions.old.lowered.shape_of(object.id);
        let claimed = self
            .unclaimed
            .claim(shape, host_instance, self.versions.mended_layouts);
        let comparison = ShapeComparison::new(shape, before, claimed, demands);
        let shares_plan_curve = self.with_plan_curve.contains(&shape.plan_owner);
        let layouts = comparison.changes(shares_plan_curve, &self.base.context)?;
        let own_plan = layouts.horizontal.as_ref();
        if own_plan.map_or(shares_plan_curve, LayoutChange::has_curve) {
            self.with_plan_curve.insert(object.id);
        }
        let unlinks = comparison.unlinks(&self.base.relationships);
        self.unlinks.extend(unlinks);

        let measure = comparison.kept_measure(self.base.origins.geometry.get(&shape.owner));
        self.measures
            .extend(measure.map(|measure| (object.id, measure)));

        let placement = match before {
            None => AlignmentPlacement::Add,
            Some(before) if has_moved(self.versions, before, shape) => {
                self.mover.plan(object.id, host_instance, [before, shape])
            }
            Some(_) if stays_bare => AlignmentPlacement::Given(self.bare_curves.placement(host)),
            Some(_) if comparison.highest_curve().is_some() => AlignmentPlacement::AddIfMissing,
            Some(_) => AlignmentPlacement::Keep,
        };
        if comparison.is_rebuilt() || matches!(placement, AlignmentPlacement::Move { .. }) {
            self.changed.extend([object.id, shape.owner]);
        }
        Ok(AlignmentChange {
            object,
            shape,
            addition,
            host,
            placement,
            layouts,
            is_restructured: comparison.is_restructured(),
            layout_station: self.layout_station(object.id),
        })
    }

    /// Up to RC3 a horizontal layout has a start station, which must not contradict a new one. It
    /// becomes 0, and leaves the station to the referent, if the file's distances have included it.
    fn layout_station(&self, id: GlobalId) -> Option<f64> {
        let old = self.versions.old.network.centreline_of(id)?.alignment;
        let new = self.versions.new.network.centreline_of(id)?.alignment;
        let is_included = self.base.origins.geometry.get(&id)?.first_distance != 0.0;
        let station = new.start_station.filter(|_| !is_included).unwrap_or(0.0);
        (old.start_station != new.start_station).then_some(station)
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
        let host = host.or(roster.bare_curve(object.id));
        let origin = geometry.get(&object.id).or(geometry.get(&shape.owner));
        layouts.add(base.original.graph, shape, host, origin);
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

/// Whether the placement of the alignment, or of the plan that it shares, has changed.
fn has_moved(versions: &Versions<'_>, old: &AlignmentShape<'_>, new: &AlignmentShape<'_>) -> bool {
    let plan_placement = |version: &ModelVersion<'_>| {
        let line = version.network.centreline_of(new.plan_owner);
        line.map(|line| line.curves.placement)
    };
    old.placement != new.placement || plan_placement(&versions.old) != plan_placement(&versions.new)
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
