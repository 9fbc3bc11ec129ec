//! Decides which linear placements are written, and which only follow their alignment.
//!
//! A placement is plain if its record says just what the model does. Such a placement holds when
//! its alignment changes, and only its cached position has to follow. Where the import had to
//! interpret a record, it would mean something else on the new curve, so it is written anew.

use rustc_hash::FxHashSet;

use super::alignments::PlannedAlignments;
use super::changes::{
    AlignmentPlacement, FollowingPlacement, PartLeft, PlacementAction, PlacementChange,
    PlacementChanges,
};
use super::roster::Roster;
use super::versions::Versions;
use crate::ifc::axes::Axes;
use crate::ifc::export::lower::{LinearLocation, LoweredObject};
use crate::ifc::export::placement::AxesForm;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{DistanceExpression, GlobalId, LayoutKind};

/// A frame that moves less, in metres or radians, has not moved.
const STILL: f64 = 1e-9;

pub(super) fn plan_placements<'a>(
    base: &BaseFile<'_>,
    versions: &'a Versions<'a>,
    roster: &Roster<'_>,
    alignments: &PlannedAlignments<'_>,
    axes: Axes,
) -> PlacementChanges<'a> {
    let planner = PlacementPlanner {
        versions,
        roster,
        reshaped: &alignments.reshaped,
        placements: BasePlacements::new(base, alignments),
    };
    let objects = versions.new.lowered.objects.values();
    let objects: Vec<_> = objects.filter_map(|object| planner.plan(object)).collect();
    let is_cartesian = base.origins.cartesian_axes || axes == Axes::Cartesian;
    PlacementChanges {
        following: following(base, versions, &alignments.reshaped),
        parts_left: parts_left(versions, roster, &objects),
        objects,
        axes: if is_cartesian {
            AxesForm::Cartesian
        } else {
            AxesForm::Relative
        },
    }
}

/// What is known of the placements that the base's products have.
struct BasePlacements<'b> {
    base: &'b BaseFile<'b>,
    plain: FxHashSet<InstanceId>,
    /// The alignments that have a placement on them that is not plain.
    with_interpreted: FxHashSet<GlobalId>,
    /// The layouts of moved alignments, and what they nest. The move replaces their placements, so
    /// those of the base no longer count.
    carried: FxHashSet<InstanceId>,
}

impl<'b> BasePlacements<'b> {
    fn new(base: &'b BaseFile<'b>, alignments: &PlannedAlignments<'_>) -> Self {
        let mut placements = Self {
            base,
            plain: FxHashSet::default(),
            with_interpreted: FxHashSet::default(),
            carried: FxHashSet::default(),
        };
        for linear in &base.origins.linear {
            if linear.is_plain {
                placements.plain.insert(linear.placement);
            } else {
                placements.with_interpreted.insert(linear.along);
            }
        }
        for change in &alignments.changes {
            if let AlignmentPlacement::Move { parts } = &change.placement {
                placements.carried.extend(parts);
            }
        }
        placements
    }

    /// The placement that a product keeps unless it is given another.
    fn of(&self, product: InstanceId) -> Option<InstanceId> {
        if self.carried.contains(&product) {
            return None;
        }
        let product = self.base.original.graph.get(product).ok()?;
        product.reference("ObjectPlacement")
    }

    /// Whether the placement is linear, or lies under a linear one.
    fn is_located(&self, placement: InstanceId) -> bool {
        self.base.origins.located.contains(&placement)
    }

    /// Whether the placement stays right when the alignment `along` changes.
    fn follows(&self, placement: InstanceId, along: GlobalId) -> bool {
        self.plain.contains(&placement)
            || (self.is_located(placement) && !self.with_interpreted.contains(&along))
    }
}

/// Plans the placement of one object at a time.
struct PlacementPlanner<'a, 'p> {
    versions: &'a Versions<'a>,
    roster: &'p Roster<'p>,
    reshaped: &'p FxHashSet<GlobalId>,
    placements: BasePlacements<'p>,
}

impl<'a> PlacementPlanner<'a, '_> {
    fn plan(&self, object: &'a LoweredObject<'a>) -> Option<PlacementChange<'a>> {
        let location = object.location()?;
        let is_edited = self.is_edited(object.id, location);
        let is_affected = is_edited || self.reshaped.contains(&location.along);
        if !is_affected || !self.roster.has(object.id) {
            return None;
        }
        let instance = self.roster.base_instance(object.id);
        let placement = instance.and_then(|instance| self.placements.of(instance));
        if !is_edited && placement.is_some_and(|id| self.placements.follows(id, location.along)) {
            return None;
        }
        let is_located = placement.is_some_and(|id| self.placements.is_located(id));
        let action = if !is_located && self.is_located_by_referents(object.id) {
            PlacementAction::KeepOwn { is_edited }
        } else {
            let curve = self.versions.new.lowered.curve_under(location);
            PlacementAction::Write { location, curve }
        };
        Some(PlacementChange { object, action })
    }

    fn is_edited(&self, id: GlobalId, location: &LinearLocation) -> bool {
        let Some(old) = self.versions.old.lowered.location_of(id) else {
            return true;
        };
        self.roster.is_added(id)
            || !old.is_same_location(location)
            || self.has_other_curve(location)
    }

    /// Whether the location lies on another curve than before, as when a profile has been added. A
    /// profile's curve keeps its instance when it passes to another host, so that does not count.
    fn has_other_curve(&self, location: &LinearLocation) -> bool {
        let old = self.versions.old.lowered.curve_under(location);
        let new = self.versions.new.lowered.curve_under(location);
        old.kind != new.kind || (old.kind == LayoutKind::Horizontal && old.object != new.object)
    }

    /// Whether referents can say where a product of the base lies. Such a product may have its
    /// shape anywhere, and a linear placement would carry that shape off.
    fn is_located_by_referents(&self, id: GlobalId) -> bool {
        let Some((element, distances)) = self.versions.new.network.located(id) else {
            return false;
        };
        let is_at_referent =
            |position: &DistanceExpression| position.distance_along_from_referent == Some(0.0);
        self.versions.old.lowered.contains(id)
            && !element.class.is_referent()
            && (distances.len() > 1 || element.positions().all(is_at_referent))
    }
}

/// Every plain placement on a `reshaped` alignment, whether or not the model has its product.
fn following(
    base: &BaseFile<'_>,
    versions: &Versions<'_>,
    reshaped: &FxHashSet<GlobalId>,
) -> Vec<FollowingPlacement> {
    let mut all = Vec::new();
    for linear in &base.origins.linear {
        if linear.is_plain
            && reshaped.contains(&linear.along)
            && let Some(old) = versions.old.network.centreline_of(linear.along)
            && let Some(new) = versions.new.network.centreline_of(linear.along)
        {
            let before = old.curves.local_frame(linear.distance, linear.basis) * linear.own;
            let after = new.curves.local_frame(linear.distance, linear.basis) * linear.own;
            let curve = versions.new.lowered.curve_of(linear.along, linear.basis);
            let has_moved = old.curves.placement != new.curves.placement;
            all.push(FollowingPlacement {
                placement: linear.placement,
                relative_to: has_moved.then_some(curve.object),
                position: (!before.abs_diff_eq(after, STILL)).then_some(after),
            });
        }
    }
    all
}

/// The elements that stay while `changes` move their parents.
fn parts_left<'a>(
    versions: &'a Versions<'a>,
    roster: &Roster<'_>,
    changes: &[PlacementChange<'_>],
) -> Vec<PartLeft<'a>> {
    let mut moved = FxHashSet::default();
    for PlacementChange { object, action } in changes {
        if let PlacementAction::Write { location, .. } = action
            && let Some(old) = versions.old.lowered.location_of(object.id)
            && !old.is_same_location(location)
        {
            moved.insert(object.id);
        }
    }
    let network = versions.new.network;
    let mut left = Vec::new();
    for part in &network.model.located_elements {
        if let Some(parent) = part.parent
            && moved.contains(&parent)
            && !moved.contains(&part.global_id)
            && !roster.is_added(part.global_id)
            && let Some((whole, _)) = network.located(parent)
        {
            left.push(PartLeft { whole, part });
        }
    }
    left
}
