//! Decides which linear placements are written, and which only follow their alignment.
//!
//! A placement that [holds](super::holding) needs at most a new cached position. Any other is
//! written anew, on the curve that the edited model has under its location.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::alignments::PlannedAlignments;
use super::changes::{FollowingPlacement, PlacementAction, PlacementChange, PlacementChanges};
use super::curves::StatedDistances;
use super::holding::{BasePlacements, STILL};
use super::roster::Roster;
use super::versions::Versions;
use crate::error::{Error, Result};
use crate::ifc::export::lower::{LinearLocation, LoweredObject};
use crate::ifc::export::placement::AxesForm;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::carry::IN_PLACE;
use crate::model::{DistanceExpression, GlobalId, MILLIMETRE};

pub(super) fn plan_placements<'a>(
    base: &BaseFile<'_>,
    versions: &'a Versions<'a>,
    roster: &Roster<'_>,
    alignments: &PlannedAlignments<'_>,
    placements: &BasePlacements<'_>,
    axes: AxesForm,
) -> Result<PlacementChanges<'a>> {
    let mut planner = PlacementPlanner {
        base,
        versions,
        roster,
        reshaped: &alignments.reshaped,
        placements,
        distances: StatedDistances::new(base, &alignments.measures),
    };
    let mut objects = Vec::new();
    for object in versions.new.lowered.objects.values() {
        if let Some(location) = object.location()
            && planner.needs_placing(object)
        {
            let action = planner.action(object, location)?;
            objects.push(PlacementChange { object, action });
        }
    }
    let further = versions.further.iter().map(|location| {
        let curve = versions.new.lowered.curve_under(location);
        Ok((curve, planner.distances.of(location, curve)?))
    });
    Ok(PlacementChanges {
        objects,
        further: further.collect::<Result<_>>()?,
        following: following(base, versions, placements, &alignments.reshaped),
        axes,
    })
}

/// Plans the placement of one object at a time.
struct PlacementPlanner<'a, 'p> {
    base: &'p BaseFile<'p>,
    versions: &'a Versions<'a>,
    roster: &'p Roster<'p>,
    reshaped: &'p FxHashSet<GlobalId>,
    placements: &'p BasePlacements<'p>,
    distances: StatedDistances<'p>,
}

impl<'a> PlacementPlanner<'a, '_> {
    fn needs_placing(&self, object: &LoweredObject<'_>) -> bool {
        let instance = self.roster.base_instance(object.id);
        self.roster.is_added(object.id)
            || instance.is_some_and(|id| !self.placements.holds(object, id, self.reshaped))
    }

    fn action(
        &mut self,
        object: &LoweredObject<'_>,
        location: &'a LinearLocation,
    ) -> Result<PlacementAction<'a>> {
        let tree = self.placements.tree;
        let instance = self.roster.base_instance(object.id);
        let placement = instance.and_then(|instance| tree.placement_of(instance));
        let is_located = placement.is_some_and(|id| tree.is_located(id));
        if self.keeps_own_placement(object)? {
            let old = self.versions.old.lowered.location_of(object.id);
            let is_edited = !old.is_some_and(|old| old.is_same_location(location))
                && !self.is_in_place(object.id);
            return Ok(PlacementAction::KeepOwn { is_edited });
        }
        let curve = self.versions.new.lowered.curve_under(location);
        // The local placement of a referent may be a mere origin, which others stand on too.
        let is_meant = is_located || !object.entity.is_a("IfcReferent");
        Ok(PlacementAction::Write {
            location,
            curve,
            distance: self.distances.of(location, curve)?,
            in_place: self.own_placement(instance).filter(|_| is_meant),
        })
    }

    /// Whether each position of an element is at its old point, as when it was only measured anew.
    fn is_in_place(&self, id: GlobalId) -> bool {
        let [old, new] = [&self.versions.old, &self.versions.new].map(|version| {
            let placements = version.network.placements_of(id);
            let positions = placements.flat_map(|it| [it.at].into_iter().chain(it.to));
            positions
                .map(|at| DVec3::from(at.frame.origin))
                .collect::<Vec<_>>()
        });
        let mut pairs = old.iter().zip(&new);
        old.len() == new.len() && pairs.all(|(old, new)| old.abs_diff_eq(*new, IN_PLACE))
    }

    /// The product's placement, if the product is its owner.
    fn own_placement(&self, product: Option<InstanceId>) -> Option<InstanceId> {
        let tree = self.placements.tree;
        let placement = tree.placement_of(product?)?;
        tree.is_changeable(placement, product?).then_some(placement)
    }

    /// Whether only referents say where the product lies, and can go on so. Its shape has the
    /// project's coordinates, and a linear placement would carry that shape off.
    fn keeps_own_placement(&self, object: &LoweredObject<'_>) -> Result<bool> {
        let located = self.versions.new.network.located(object.id);
        let is_at_referents = self.base.origins.at_referents.contains(&object.id);
        let Some((element, distances)) = located.filter(|_| is_at_referents) else {
            return Ok(false);
        };
        let is_at_referent =
            |position: &DistanceExpression| position.distance_along_from_referent == Some(0.0);
        if distances.len() > 1 || element.positions().all(is_at_referent) {
            return Ok(true);
        }
        if !self.has_shape_away_from_origin(object.id) {
            return Ok(false);
        }
        let error = Error::invalid(format_args!(
            "{} cannot leave its referent: its shape has the project's coordinates, and a linear \
             placement would carry that shape off",
            object.label()
        ));
        Err(error.advise("move the referent, or move the product in the program that made it"))
    }

    /// Whether a product whose placement is at the origin has a shape, and lies elsewhere.
    fn has_shape_away_from_origin(&self, id: GlobalId) -> bool {
        let instance = self.roster.base_instance(id);
        let product = instance.and_then(|instance| self.base.original.graph.get(instance).ok());
        let old = self.versions.old.lowered.location_of(id);
        product.is_some_and(|product| product.reference("Representation").is_some())
            && old.is_some_and(|old| old.frame.translation.truncate().length() > MILLIMETRE)
    }
}

/// Every plain placement on a `reshaped` alignment, whether or not the model has its product.
fn following(
    base: &BaseFile<'_>,
    versions: &Versions<'_>,
    placements: &BasePlacements<'_>,
    reshaped: &FxHashSet<GlobalId>,
) -> Vec<FollowingPlacement> {
    let mut all = Vec::new();
    for linear in &base.origins.linear {
        if reshaped.contains(&linear.along)
            && placements.is_plain(linear.placement)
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
