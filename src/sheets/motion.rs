//! Moving located elements, with what is measured from them and what is part of them.

use glam::{DAffine3, DMat3, DVec3};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::Result;
use crate::model::{
    Centreline, DistanceExpression, Frame, GlobalId, LocatedElement, Location, Model, Network,
    Orientation,
};

/// A length that changes by less has only been through arithmetic with map coordinates.
const NOISE: f64 = 1e-7;

/// Steps towards the distance abreast of a part. Each leaves its offset over the radius of the way.
const SLIDES: usize = 30;

/// An element's new place.
#[derive(Clone, PartialEq)]
pub(super) struct Move {
    pub(super) along: GlobalId,
    pub(super) orientation: Orientation,
    /// With the new offsets, and the distances as they were stated.
    pub(super) locations: Vec<Location>,
    /// For each position, the distance that it has to have. With none, it stays, or follows its referent.
    pub(super) distances: Vec<Option<f64>>,
}

pub(super) type Moves = IndexMap<GlobalId, Move, FxBuildHasher>;

/// How an element has moved, and so how its parts have to.
#[derive(Clone, Copy)]
struct Motion {
    rigid: DAffine3,
    /// Its alignment and distance, before and after.
    from: (GlobalId, f64),
    to: (GlobalId, f64),
}

impl Move {
    /// No move at all.
    pub(super) fn staying(element: &LocatedElement) -> Self {
        let LocatedElement {
            along,
            orientation,
            ref locations,
            ..
        } = *element;
        Self {
            along,
            orientation,
            locations: locations.clone(),
            distances: vec![None; element.positions().count()],
        }
    }
}

/// The model with these moves made, and those of the parts.
pub(super) fn moved(before: &Network<'_>, moves: &Moves) -> Result<Model> {
    let model = settled(before, moves);
    if moves.is_empty() {
        return Ok(model);
    }
    let after = model.network()?;
    let parts = parts(before, &after, moves);
    Ok(if parts.is_empty() {
        model
    } else {
        settled(&after, &parts)
    })
}

/// The orientation with another turn about the same axis, so that a plumb mast stays plumb.
pub(super) fn turned(orientation: Orientation, turn: f64) -> Orientation {
    let (matrix, heading) = (
        orientation.matrix(),
        DVec3::new(turn.cos(), turn.sin(), 0.0),
    );
    let axis = matrix.z_axis;
    // About a level axis there is no such turn, so the whole element swings round.
    if axis.z.abs() < 0.1 {
        return Orientation::from_matrix(
            DMat3::from_rotation_z(turn - orientation.turn()) * matrix,
        );
    }
    let x = heading.with_z(-heading.dot(axis) / axis.z).normalize();
    Orientation {
        axis: orientation.axis,
        ..Orientation::from_matrix(DMat3::from_cols(x, axis.cross(x), axis))
    }
}

/// How far along each element's first position goes: by its own move, or with its referent.
fn shifts(network: &Network<'_>, moves: &Moves) -> FxHashMap<GlobalId, f64> {
    let mut followers: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
    for element in &network.model.located_elements {
        if let Some(referent) = element.positions().next().and_then(measured_from) {
            followers
                .entry(referent)
                .or_default()
                .push(element.global_id);
        }
    }
    let own =
        |(id, new): (&GlobalId, &Move)| Some((*id, new.distances[0]? - network.located(*id)?.1[0]));
    let mut pending: Vec<_> = moves.iter().filter_map(own).collect();
    let mut shifts: FxHashMap<_, _> = pending.iter().copied().collect();
    while let Some((referent, shift)) = pending.pop() {
        for follower in followers.remove(&referent).unwrap_or_default() {
            shifts.entry(follower).or_insert_with(|| {
                pending.push((follower, shift));
                shift
            });
        }
    }
    shifts
}

fn measured_from(position: &DistanceExpression) -> Option<GlobalId> {
    position.distance_along_from_referent.and(position.referent)
}

/// Each position keeps its form: absolute, relative or both. What does not move keeps its very bits.
fn settled(network: &Network<'_>, moves: &Moves) -> Model {
    let shifts = shifts(network, moves);
    let mut model = network.model.clone();
    for element in &mut model.located_elements {
        let (new, old_along) = (moves.get(&element.global_id), element.along);
        if let Some(new) = new {
            (element.along, element.orientation) = (new.along, new.orientation);
            element.locations.clone_from(&new.locations);
        }
        let start_value = network
            .centreline_of(element.along)
            .map_or(0.0, |line| line.alignment.start_value);
        for (index, position) in element
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut)
            .enumerate()
        {
            if element.along != old_along {
                *position = DistanceExpression::absolute(0.0).with_offsets(position.offsets());
            }
            let referent = measured_from(position);
            let shift = referent
                .and_then(|id| shifts.get(&id))
                .copied()
                .unwrap_or(0.0);
            let Some(distance) = new.and_then(|new| new.distances[index]) else {
                position
                    .distance_along_from_start
                    .iter_mut()
                    .filter(|_| shift != 0.0)
                    .for_each(|own| *own += shift);
                continue;
            };
            position
                .distance_along_from_start
                .iter_mut()
                .for_each(|own| *own = unless_noise(*own, distance + start_value));
            if let Some((own, (_, base))) = position
                .distance_along_from_referent
                .as_mut()
                .zip(referent.and_then(|id| network.located(id)))
            {
                *own = unless_noise(*own, distance - (base[0] + shift));
            }
        }
    }
    model
}

fn unless_noise(old: f64, new: f64) -> f64 {
    if (new - old).abs() < NOISE { old } else { new }
}

fn affine(frame: Frame) -> DAffine3 {
    DAffine3::from_cols_array_2d(&[frame.x_axis, frame.y_axis, frame.z_axis, frame.origin])
}

fn own_motion(before: &Network<'_>, after: &Network<'_>, id: GlobalId) -> Option<Motion> {
    let (old, new) = (
        before.placements_of(id).next()?,
        after.placements_of(id).next()?,
    );
    (old.at.frame != new.at.frame).then(|| Motion {
        rigid: affine(new.at.frame) * affine(old.at.frame).inverse(),
        from: (old.element.along, old.at.distance),
        to: (new.element.along, new.at.distance),
    })
}

/// The moves of the elements that have none of their own, but are part of one that has moved.
fn parts(before: &Network<'_>, after: &Network<'_>, moves: &Moves) -> Moves {
    let parents: FxHashMap<_, _> = before
        .model
        .objects()
        .filter_map(|o| Some((o.global_id, o.parent?)))
        .collect();
    // What each owner hands down to its parts. A sound model has no cycle of parents.
    let mut handed: FxHashMap<GlobalId, Option<Motion>> = FxHashMap::default();
    let mut parts = Moves::default();
    for element in before
        .model
        .located_elements
        .iter()
        .filter(|element| !moves.contains_key(&element.global_id))
    {
        let owners = std::iter::successors(element.parent, |id| parents.get(id).copied());
        let unknown: Vec<_> = owners.take_while(|id| !handed.contains_key(id)).collect();
        for id in unknown.into_iter().rev() {
            let inherited = parents
                .get(&id)
                .filter(|_| !moves.contains_key(&id))
                .and_then(|parent| handed[parent]);
            handed.insert(id, inherited.or_else(|| own_motion(before, after, id)));
        }
        let new = element
            .parent
            .and_then(|parent| carried(before, element, handed[&parent]?));
        parts.extend(new.map(|new| (element.global_id, new)));
    }
    parts
}

fn carried(before: &Network<'_>, element: &LocatedElement, motion: Motion) -> Option<Move> {
    let mut new = Move::staying(element);
    let shares_line = element.along == motion.from.0;
    new.along = if shares_line {
        motion.to.0
    } else {
        element.along
    };
    let line = before.centreline_of(new.along)?;
    let places = before
        .placements_of(element.global_id)
        .flat_map(|placement| [Some(placement.at), placement.to])
        .flatten();
    for (index, (position, old)) in new
        .locations
        .iter_mut()
        .flat_map(Location::positions_mut)
        .zip(places)
        .enumerate()
    {
        let target = motion.rigid * affine(old.frame);
        let mut distance = old.distance
            + if shares_line {
                motion.to.1 - motion.from.1
            } else {
                0.0
            };
        if shares_line && old.distance == motion.from.1 {
            distance = motion.to.1;
        } else {
            distance = unless_noise(
                distance,
                slide(
                    line,
                    element,
                    distance,
                    target.translation,
                    old.offset_along,
                ),
            );
        }
        let own = line.curves.frame(distance, element.basis).inverse() * target;
        let (old_offsets, offsets) = (position.offsets(), own.translation);
        *position = position.with_offsets(
            [0, 1, 2]
                .map(|axis| unless_noise(old_offsets[axis], offsets[axis]))
                .into(),
        );
        new.distances[index] = Some(distance);
        if index == 0 && !own.matrix3.abs_diff_eq(element.orientation.matrix(), 1e-10) {
            new.orientation = Orientation::from_matrix(own.matrix3);
        }
    }
    Some(new)
}

/// The distance near `start` of which `point` lies `ahead`. What is left over becomes the offset along, so the
/// part is in its place whether or not this converges.
fn slide(
    line: &Centreline<'_>,
    element: &LocatedElement,
    start: f64,
    point: DVec3,
    ahead: f64,
) -> f64 {
    let miss = |distance| {
        let frame = line.curves.frame(distance, element.basis);
        (point - frame.translation).dot(frame.x_axis) - ahead
    };
    let (mut distance, mut left) = (start, miss(start));
    for _ in 0..SLIDES {
        let next = miss(distance + left);
        if next.abs() >= left.abs() {
            break;
        }
        (distance, left) = (distance + left, next);
    }
    distance
}
