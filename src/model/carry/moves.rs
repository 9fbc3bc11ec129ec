//! Moving located elements, together with what is measured from them.
//!
//! A position states its distance from the alignment's start, from a referent, or both. It keeps
//! that form when it moves, and what does not move keeps its very bits, so that a merge into the
//! base rewrites no more than it must.

use std::collections::hash_map::Entry;

use glam::DAffine3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::data::{
    Basis, DistanceExpression, GlobalId, LocatedElement, Location, Model, Orientation,
};
use crate::model::network::Network;
use crate::model::prepared::Centreline;

/// A length that changes by less has only been through arithmetic with map coordinates.
const NOISE: f64 = 1e-7;

/// Axes that differ by less have only been through arithmetic.
const SAME_AXES: f64 = 1e-9;

/// Where one position of an element is to be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    /// The distance that the position is to be measured at.
    pub(crate) distance: f64,
    /// The point and the element's axes, in project coordinates.
    pub(crate) frame: DAffine3,
}

/// An element's new place.
#[derive(Clone, PartialEq)]
pub(crate) struct Move {
    /// The alignment.
    pub(crate) along: GlobalId,
    pub(crate) basis: Basis,
    pub(crate) orientation: Orientation,
    /// The locations with their new offsets, but with the distances that they had.
    pub(crate) locations: Vec<Location>,
    /// The new distance of each position. With none, the position stays, or follows its referent.
    pub(crate) distances: Vec<Option<f64>>,
}

/// The move of each element, in the order in which they were asked for.
pub(crate) type Moves = IndexMap<GlobalId, Move, FxBuildHasher>;

/// How far along the first position of an element goes, for the elements that go anywhere.
type Shifts = FxHashMap<GlobalId, f64>;

impl Move {
    /// No move at all.
    pub(crate) fn staying(element: &LocatedElement) -> Self {
        Self {
            along: element.along,
            basis: element.basis,
            orientation: element.orientation,
            locations: element.locations.clone(),
            distances: vec![None; element.positions().count()],
        }
    }

    /// The move with the distances, offsets and orientation that put each position on its spot
    /// beside `line`. A value that does so already keeps its bits.
    pub(crate) fn fitted(
        mut self,
        line: &Centreline<'_>,
        spots: impl IntoIterator<Item = Spot>,
    ) -> Self {
        for (index, (position, spot)) in positions_mut(&mut self.locations).zip(spots).enumerate() {
            self.distances[index] = Some(spot.distance);
            let local = line.curves.frame(spot.distance, self.basis).inverse() * spot.frame;
            let old = position.offsets();
            let offsets = [0, 1, 2].map(|axis| unless_noise(old[axis], local.translation[axis]));
            *position = position.with_offsets(offsets.into());
            let old_axes = self.orientation.matrix();
            if index == 0 && !local.matrix3.abs_diff_eq(old_axes, SAME_AXES) {
                self.orientation = Orientation::from_matrix(local.matrix3);
            }
        }
        self
    }
}

/// A copy of the network's model with these moves made.
pub(crate) fn apply_moves(network: &Network<'_>, moves: &Moves) -> Model {
    let shifts = shifts(network, moves);
    let mut model = network.model.clone();
    for element in &mut model.located_elements {
        match moves.get(&element.global_id) {
            Some(new) => move_element(element, new, network, &shifts),
            None => positions_mut(&mut element.locations)
                .for_each(|position| follow_referent(position, &shifts)),
        }
    }
    model
}

fn move_element(element: &mut LocatedElement, new: &Move, network: &Network<'_>, shifts: &Shifts) {
    let changes_alignment = new.along != element.along;
    element.along = new.along;
    element.basis = new.basis;
    element.orientation = new.orientation;
    element.locations.clone_from(&new.locations);
    let line = network.centreline_of(new.along);
    let start_value = line.map_or(0.0, |line| line.alignment.start_value);
    for (position, distance) in positions_mut(&mut element.locations).zip(&new.distances) {
        // A referent on the old alignment measures nothing on the new one.
        let referent = measured_from(position).and_then(|id| network.located(id));
        if changes_alignment && referent.is_none_or(|(referent, _)| referent.along != new.along) {
            *position = DistanceExpression::absolute(0.0).with_offsets(position.offsets());
        }
        let Some(distance) = distance else {
            follow_referent(position, shifts);
            continue;
        };
        if let Some(own) = &mut position.distance_along_from_start {
            *own = unless_noise(*own, distance + start_value);
        }
        if let Some(origin) = new_referent_distance(position, network, shifts)
            && let Some(own) = &mut position.distance_along_from_referent
        {
            *own = unless_noise(*own, distance - origin);
        }
    }
}

/// Keeps the distance from the start in step with the referent that a position is measured from.
fn follow_referent(position: &mut DistanceExpression, shifts: &Shifts) {
    if let Some(&shift) = measured_from(position).and_then(|referent| shifts.get(&referent))
        && shift != 0.0
        && let Some(own) = &mut position.distance_along_from_start
    {
        *own += shift;
    }
}

/// Where the referent that a position is measured from lies after the moves.
fn new_referent_distance(
    position: &DistanceExpression,
    network: &Network<'_>,
    shifts: &Shifts,
) -> Option<f64> {
    let referent = measured_from(position)?;
    let (_, distances) = network.located(referent)?;
    Some(distances[0] + shifts.get(&referent).unwrap_or(&0.0))
}

/// An element shifts by its own move, or else as its referent does, down any chain of referents.
fn shifts(network: &Network<'_>, moves: &Moves) -> Shifts {
    let mut pending = Vec::new();
    for (&id, new) in moves {
        if let (Some(distance), Some((_, old))) = (new.distances[0], network.located(id)) {
            pending.push((id, distance - old[0]));
        }
    }
    let mut shifts: Shifts = pending.iter().copied().collect();
    let mut followers = followers(network.model);
    while let Some((referent, shift)) = pending.pop() {
        for follower in followers.remove(&referent).unwrap_or_default() {
            if let Entry::Vacant(entry) = shifts.entry(follower) {
                entry.insert(shift);
                pending.push((follower, shift));
            }
        }
    }
    shifts
}

/// For each referent, the elements whose first position is measured from it.
fn followers(model: &Model) -> FxHashMap<GlobalId, Vec<GlobalId>> {
    let mut followers: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for element in &model.located_elements {
        if let Some(referent) = element.positions().next().and_then(measured_from) {
            followers
                .entry(referent)
                .or_default()
                .push(element.global_id);
        }
    }
    followers
}

/// The referent of a position, if the position has a distance from it.
fn measured_from(position: &DistanceExpression) -> Option<GlobalId> {
    position.distance_along_from_referent.and(position.referent)
}

/// The positions of all the locations, in the order of [`Move::distances`].
pub(crate) fn positions_mut(
    locations: &mut [Location],
) -> impl Iterator<Item = &mut DistanceExpression> {
    locations.iter_mut().flat_map(Location::positions_mut)
}

/// The `new` length, or the `old` one if they differ only by [`NOISE`].
pub(crate) fn unless_noise(old: f64, new: f64) -> f64 {
    if (new - old).abs() < NOISE { old } else { new }
}
