//! Taking the parts of a moved product along, as one rigid body.
//!
//! A part has a linear location of its own. On a curve, the same change of distance would pull a
//! gantry apart, so the owner's motion is applied to the part's frame in space, and a distance and
//! offsets are then found for the result.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::moves::{Move, Moves, positions_mut, unless_noise};
use crate::model::{
    Basis, Centreline, Frame, GlobalId, LocatedElement, Network, Orientation, Position,
};

/// The most steps towards the distance abreast of a part. Each step shrinks the miss by the ratio
/// of the part's offset to the radius.
const MAX_STEPS: usize = 30;

/// Axes that differ by less have only been through arithmetic.
const SAME_AXES: f64 = 1e-10;

/// How an element has moved, and so how its parts have to.
#[derive(Clone, Copy)]
struct OwnerMotion {
    /// Takes the element's old frame to its new one.
    rigid: DAffine3,
    old_alignment: GlobalId,
    old_distance: f64,
    new_alignment: GlobalId,
    new_distance: f64,
}

/// Finds the motion that each owner hands down to its parts, and remembers it.
struct OwnerMotions<'a> {
    before: &'a Network<'a>,
    after: &'a Network<'a>,
    moves: &'a Moves,
    parents: FxHashMap<GlobalId, GlobalId>,
    found: FxHashMap<GlobalId, Option<OwnerMotion>>,
}

/// The moves of the elements that have none of their own, but are part of one that has moved.
/// `after` is `before` with `moves` made.
pub(super) fn moves_of_parts(before: &Network<'_>, after: &Network<'_>, moves: &Moves) -> Moves {
    let mut motions = OwnerMotions::new(before, after, moves);
    let mut part_moves = Moves::default();
    for part in &before.model.located_elements {
        if !moves.contains_key(&part.global_id)
            && let Some(motion) = part.parent.and_then(|owner| motions.handed_down_by(owner))
            && let Some(new) = carry(part, &motion, before)
        {
            part_moves.insert(part.global_id, new);
        }
    }
    part_moves
}

impl<'a> OwnerMotions<'a> {
    fn new(before: &'a Network<'a>, after: &'a Network<'a>, moves: &'a Moves) -> Self {
        let objects = before.model.objects();
        let parents = objects.filter_map(|object| Some((object.global_id, object.parent?)));
        Self {
            before,
            after,
            moves,
            parents: parents.collect(),
            found: FxHashMap::default(),
        }
    }

    /// An owner with a move of its own hands down its own motion. Any other passes on what its
    /// parent hands down, or else the motion that following a referent has given it.
    fn handed_down_by(&mut self, owner: GlobalId) -> Option<OwnerMotion> {
        // Recursion could overflow on a long chain. A sound model has no cycle of parents.
        let ancestry = std::iter::successors(Some(owner), |id| self.parents.get(id).copied());
        let unknown: Vec<_> = ancestry
            .take_while(|id| !self.found.contains_key(id))
            .collect();
        for id in unknown.into_iter().rev() {
            let inherited = match self.parents.get(&id) {
                Some(parent) if !self.moves.contains_key(&id) => self.found[parent],
                _ => None,
            };
            let motion = inherited.or_else(|| self.own_motion(id));
            self.found.insert(id, motion);
        }
        self.found[&owner]
    }

    /// The motion of an element's first position, unless that is where it was.
    fn own_motion(&self, id: GlobalId) -> Option<OwnerMotion> {
        let old = self.before.placements_of(id).next()?;
        let new = self.after.placements_of(id).next()?;
        (old.at.frame != new.at.frame).then(|| OwnerMotion {
            rigid: affine(new.at.frame) * affine(old.at.frame).inverse(),
            old_alignment: old.element.along,
            old_distance: old.at.distance,
            new_alignment: new.element.along,
            new_distance: new.at.distance,
        })
    }
}

/// The move that gives `part` its owner's motion. A part on the owner's alignment goes to the
/// owner's new alignment, and any other stays on its own.
fn carry(part: &LocatedElement, motion: &OwnerMotion, before: &Network<'_>) -> Option<Move> {
    let mut new = Move::staying(part);
    if part.along == motion.old_alignment {
        new.along = motion.new_alignment;
    }
    let line = before.centreline_of(new.along)?;
    let old_positions = before
        .placements_of(part.global_id)
        .flat_map(|placement| std::iter::once(placement.at).chain(placement.to));
    let positions = positions_mut(&mut new.locations).zip(old_positions);
    for (index, (position, old)) in positions.enumerate() {
        let target = motion.rigid * affine(old.frame);
        let distance = carried_distance(part, &old, target.translation, motion, line);
        new.distances[index] = Some(distance);

        let local = line.curves.frame(distance, part.basis).inverse() * target;
        let old_offsets = position.offsets();
        let offsets =
            [0, 1, 2].map(|axis| unless_noise(old_offsets[axis], local.translation[axis]));
        *position = position.with_offsets(offsets.into());
        if index == 0
            && !local
                .matrix3
                .abs_diff_eq(part.orientation.matrix(), SAME_AXES)
        {
            new.orientation = Orientation::from_matrix(local.matrix3);
        }
    }
    Some(new)
}

/// The distance on `line` for a position of `part` that goes from `old` to the point `target`.
fn carried_distance(
    part: &LocatedElement,
    old: &Position,
    target: DVec3,
    motion: &OwnerMotion,
    line: &Centreline<'_>,
) -> f64 {
    let shift = if part.along != motion.old_alignment {
        0.0
    } else if old.distance == motion.old_distance {
        // A part at its owner's distance stays at exactly that distance.
        return motion.new_distance;
    } else {
        motion.new_distance - motion.old_distance
    };
    let guess = old.distance + shift;
    let found = distance_abreast(line, part.basis, guess, target, old.offset_along);
    unless_noise(guess, found)
}

/// The distance near `guess` from which `point` lies `ahead` along the tangent. What is left over
/// becomes the offset along, so the part is in its place whether or not this converges.
fn distance_abreast(
    line: &Centreline<'_>,
    basis: Basis,
    guess: f64,
    point: DVec3,
    ahead: f64,
) -> f64 {
    let miss_at = |distance| {
        let frame = line.curves.frame(distance, basis);
        (point - frame.translation).dot(frame.x_axis) - ahead
    };
    let mut distance = guess;
    let mut miss = miss_at(guess);
    for _ in 0..MAX_STEPS {
        let next_miss = miss_at(distance + miss);
        if next_miss.abs() >= miss.abs() {
            break;
        }
        distance += miss;
        miss = next_miss;
    }
    distance
}

fn affine(frame: Frame) -> DAffine3 {
    DAffine3::from_cols_array_2d(&[frame.x_axis, frame.y_axis, frame.z_axis, frame.origin])
}
