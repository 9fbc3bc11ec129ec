//! Decides whether the placement that an object has in the base still holds after the edits.
//!
//! | the placement | holds while |
//! | --- | --- |
//! | plain: its record says just what the model does | the location is not edited |
//! | linear, but the import had to interpret it | the alignment is not edited either |
//! | relative to that of a located element | the two move as one |
//! | local or none, tied to the alignment by a link | the alignment runs there as it did |

use rustc_hash::FxHashSet;

use super::placement_tree::PlacementTree;
use super::versions::Versions;
use crate::ifc::export::lower::{LinearLocation, Lowered, LoweredObject};
use crate::ifc::extension;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind};
use crate::schema::Edition;

/// A frame that moves less, in metres or radians, has not moved.
pub(super) const STILL: f64 = 1e-9;

/// A part that has moved less than this against its owner, in metres or radians, has been carried.
/// It allows for the noise that carrying leaves out of the part's offsets.
const CARRIED: f64 = 3e-7;

/// What is known of the placements that the base's products have.
pub(super) struct BasePlacements<'b> {
    base: &'b BaseFile<'b>,
    versions: &'b Versions<'b>,
    pub(super) tree: &'b PlacementTree<'b>,
    plain: FxHashSet<InstanceId>,
    /// The alignments that have a placement on them.
    with_any: FxHashSet<GlobalId>,
    /// The alignments that have a placement on them that is not plain.
    with_interpreted: FxHashSet<GlobalId>,
    /// The alignments on which a referent with a station comes, goes or changes.
    restationed: FxHashSet<GlobalId>,
}

impl<'b> BasePlacements<'b> {
    pub(super) fn new(
        base: &'b BaseFile<'b>,
        versions: &'b Versions<'b>,
        tree: &'b PlacementTree<'b>,
    ) -> Self {
        let [old, new] = [&versions.old.lowered, &versions.new.lowered];
        let mut placements = Self {
            base,
            versions,
            tree,
            plain: FxHashSet::default(),
            with_any: FxHashSet::default(),
            with_interpreted: FxHashSet::default(),
            restationed: restationed(old, new).chain(restationed(new, old)).collect(),
        };
        for linear in &base.origins.linear {
            placements.with_any.insert(linear.along);
            let geometry = base.origins.geometry.get(&linear.along);
            if linear.is_plain && geometry.is_none_or(|origin| origin.placements_from == 0.0) {
                placements.plain.insert(linear.placement);
            } else {
                placements.with_interpreted.insert(linear.along);
            }
        }
        placements
    }

    pub(super) fn is_plain(&self, placement: InstanceId) -> bool {
        self.plain.contains(&placement)
    }

    /// Whether any linear placement of the base lies along the alignment.
    pub(super) fn has_any_along(&self, alignment: GlobalId) -> bool {
        self.with_any.contains(&alignment)
    }

    /// Whether the object's instance can keep its placement. `reshaped` are the alignments whose
    /// curves or placement change.
    pub(super) fn holds(
        &self,
        object: &LoweredObject<'_>,
        instance: InstanceId,
        reshaped: &FxHashSet<GlobalId>,
    ) -> bool {
        let old = self.versions.old.lowered.location_of(object.id);
        let (Some(old), Some(new)) = (old, object.location()) else {
            return false;
        };
        let is_edited = !old.is_same_location(new);
        let is_reshaped = reshaped.contains(&new.along);
        if !is_edited && !is_reshaped && !self.may_be_recounted(object, new) {
            return true;
        }
        let placement = self.tree.placement_of(instance);
        let located = placement.filter(|&id| self.tree.is_located(id));
        if let Some(carrier) = self.carrier_locations(instance) {
            if located.is_some() && moves_as_one([old, new], carrier) {
                return true;
            }
            if !carrier[0].frame.abs_diff_eq(carrier[1].frame, STILL) {
                return false;
            }
        }
        match located {
            _ if is_edited => false,
            Some(placement) => !is_reshaped || self.follows(placement, new),
            None => self.holds_unlocated(object, placement, [old, new]),
        }
    }

    /// The old and the new location of the element that the product's placement is relative to.
    fn carrier_locations(&self, product: InstanceId) -> Option<[&'b LinearLocation; 2]> {
        let carrier = self.tree.carrier(product)?;
        let Versions { old, new, .. } = self.versions;
        Some([
            old.lowered.location_of(carrier)?,
            new.lowered.location_of(carrier)?,
        ])
    }

    /// Whether a located placement stays right when the alignment under it changes.
    fn follows(&self, placement: InstanceId, location: &LinearLocation) -> bool {
        (self.is_plain(placement) || !self.with_interpreted.contains(&location.along))
            && !self.has_other_curve(location)
    }

    /// Whether the location lies on another curve than before, as when a profile has been added. A
    /// profile's curve keeps its instance when it passes to another host, so that does not count.
    fn has_other_curve(&self, location: &LinearLocation) -> bool {
        let old = self.versions.old.lowered.curve_under(location);
        let new = self.versions.new.lowered.curve_under(location);
        old.kind != new.kind || (old.kind == LayoutKind::Horizontal && old.object != new.object)
    }

    /// Whether an object with no linear placement is read at its unedited location again.
    fn holds_unlocated(
        &self,
        object: &LoweredObject<'_>,
        placement: Option<InstanceId>,
        [old, new]: [&LinearLocation; 2],
    ) -> bool {
        let [before, after] = [&self.versions.old, &self.versions.new]
            .map(|version| version.network.centreline_of(new.along));
        let Some((before, after)) = before.zip(after) else {
            return false;
        };
        // A point is read at its foot on the plan, so the plan has to reach it as it did.
        let is_abreast = new.offsets.x.abs() <= CARRIED && after.curves.covers(new.distance);
        let is_there = old.frame.abs_diff_eq(new.frame, STILL)
            && (is_abreast || before.length() == after.length());
        if !object.entity.is_a("IfcReferent") {
            return is_there;
        }
        if self.may_be_recounted(object, new) {
            return false;
        }
        // A referent's placement may be a mere origin, which is nothing to move with an alignment.
        placement.is_none() || (is_there && before.curves.placement == after.curves.placement)
    }

    /// A referent that has only a station lies where counting from the others puts it, which is
    /// elsewhere once those change. The older editions cannot take a placement to pin it with.
    fn may_be_recounted(&self, object: &LoweredObject<'_>, location: &LinearLocation) -> bool {
        if !self.restationed.contains(&location.along)
            || self.base.original.graph.edition() < Edition::Rc3
        {
            return false;
        }
        let sets = &object.property_sets;
        let station = sets.get(extension::STATIONING, extension::STATION);
        let line = self.versions.new.network.centreline_of(location.along);
        let start_station = line.and_then(|line| line.alignment.start_station);
        station.is_some_and(|station| {
            location.distance != 0.0 || station.value.as_number() != start_station
        })
    }
}

/// Whether a part is at its owner's distance and in the same place beside it, before and after.
fn moves_as_one(part: [&LinearLocation; 2], owner: [&LinearLocation; 2]) -> bool {
    let place = |at: &LinearLocation| (at.along, at.basis, at.distance);
    let [before, after] =
        [0, 1].map(|version| owner[version].frame.inverse() * part[version].frame);
    part.map(place) == owner.map(place) && before.abs_diff_eq(after, CARRIED)
}

/// The alignments on which `one` has a referent with a station that `other` lacks, or has changed.
fn restationed<'l>(
    one: &'l Lowered<'l>,
    other: &'l Lowered<'l>,
) -> impl Iterator<Item = GlobalId> + 'l {
    one.objects.values().filter_map(|object| {
        let location = object.location()?;
        let stationing = object.property_sets.0.get(extension::STATIONING)?;
        let is_same = other.objects.get(&object.id).is_some_and(|twin| {
            twin.property_sets.0.get(extension::STATIONING) == Some(stationing)
                && twin
                    .location()
                    .is_some_and(|at| at.is_same_location(location))
        });
        (!is_same).then_some(location.along)
    })
}
