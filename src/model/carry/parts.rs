//! Taking the parts of a moved element along, as one rigid body.
//!
//! A part has a linear location of its own. On a curve, the same change of distance would pull a
//! gantry apart, so the owner's motion is applied to the part's frame in space, and a distance and
//! offsets are then found for the result.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::moves::{Move, Moves, Spot, apply_moves, unless_noise};
use crate::model::data::{Basis, DistanceExpression, GlobalId, LocatedElement, Model, Orientation};
use crate::model::network::Network;
use crate::model::prepared::Centreline;

/// The most steps towards the distance abreast of a point. The secant method needs about five.
const MAX_STEPS: usize = 30;

/// A point this near the plane of a frame lies in it. It is the rounding of map coordinates.
const ABREAST: f64 = 2e-9;

/// Near a centre of curvature the step grows without bound, so it is held to this many misses.
const MAX_RATE: f64 = 20.0;

/// A frame that differs by less, in metres or radians, has stayed: each of its offsets may have
/// kept a little noise.
pub(crate) const IN_PLACE: f64 = 5e-7;

/// An element that goes where another goes, though the other is not its parent.
#[derive(Clone, Copy)]
pub(crate) struct Attachment {
    pub(crate) owner: GlobalId,
    pub(crate) part: GlobalId,
}

/// The model of `after`, in which the parts of each element that has moved since `before` have gone
/// along. `None` if no part has to. A part whose own location was edited keeps that.
///
/// `attachments` is called only if something has moved.
pub(crate) fn with_parts_carried(
    before: &Network<'_>,
    after: &Network<'_>,
    attachments: impl FnOnce() -> Vec<Attachment>,
) -> Option<Model> {
    let mut moved = moved_owners(before, after);
    if moved.is_empty() {
        return None;
    }
    // An element that has only followed its referent may be a part itself, so it comes last.
    moved.sort_by_key(|&(id, _)| !is_edited(before, after, id));
    let mut parts = parts_by_owner(after.model, attachments());
    let mut moves = Moves::default();
    for (owner, motion) in moved {
        let mut pending = parts.remove(&owner).unwrap_or_default();
        while let Some(id) = pending.pop() {
            if is_edited(before, after, id) || moves.contains_key(&id) {
                continue;
            }
            moves.extend(carry(id, &motion, before, after).map(|new| (id, new)));
            pending.extend(parts.remove(&id).unwrap_or_default());
        }
    }
    (!moves.is_empty()).then(|| apply_moves(after, &moves))
}

/// One position of an element on its alignment.
#[derive(Clone, Copy, PartialEq)]
struct LinearPose {
    along: GlobalId,
    basis: Basis,
    distance: f64,
    offsets: DVec3,
    orientation: Orientation,
}

impl LinearPose {
    fn new(element: &LocatedElement, position: &DistanceExpression, distance: f64) -> Self {
        Self {
            along: element.along,
            basis: element.basis,
            distance,
            offsets: position.offsets(),
            orientation: element.orientation,
        }
    }

    /// The first position of the element `id`.
    fn first(network: &Network<'_>, id: GlobalId) -> Option<Self> {
        let (element, distances) = network.located(id)?;
        let position = element.positions().next()?;
        Some(Self::new(element, position, *distances.first()?))
    }

    /// The frame in project coordinates, on the alignment as `network` has it.
    fn frame_in(&self, network: &Network<'_>) -> Option<DAffine3> {
        let own = DAffine3::from_mat3_translation(self.orientation.matrix(), self.offsets);
        let line = network.centreline_of(self.along)?;
        Some(line.curves.frame(self.distance, self.basis) * own)
    }
}

/// How an element has moved, and so how its parts have to.
struct OwnerMotion {
    old: LinearPose,
    new: LinearPose,
    /// Takes the element's old frame to its new one. Both are on the edited alignments, since an
    /// edit of an alignment takes all that lies along it with it anyway.
    rigid: DAffine3,
}

/// The elements whose first position is elsewhere on the alignments than it was.
fn moved_owners(before: &Network<'_>, after: &Network<'_>) -> Vec<(GlobalId, OwnerMotion)> {
    let elements = after.model.located_elements.iter();
    let ids = elements.map(|element| element.global_id);
    ids.filter_map(|id| Some((id, own_motion(before, after, id)?)))
        .collect()
}

fn own_motion(before: &Network<'_>, after: &Network<'_>, id: GlobalId) -> Option<OwnerMotion> {
    let old = LinearPose::first(before, id)?;
    let new = LinearPose::first(after, id).filter(|new| *new != old)?;
    let frame = new.frame_in(after)?;
    // An element that was measured anew, to stay beside a revised alignment, has not moved.
    if frame.abs_diff_eq(old.frame_in(before)?, IN_PLACE) {
        return None;
    }
    let rigid = frame * old.frame_in(after)?.inverse();
    Some(OwnerMotion { old, new, rigid })
}

/// Whether a located element is new, or says otherwise than it did where it lies.
fn is_edited(before: &Network<'_>, after: &Network<'_>, id: GlobalId) -> bool {
    let Some((new, _)) = after.located(id) else {
        return false;
    };
    before.located(id).is_none_or(|(old, _)| {
        (old.along, old.basis, old.orientation) != (new.along, new.basis, new.orientation)
            || old.positions().map(chosen).ne(new.positions().map(chosen))
    })
}

/// A position less its distance from the start, if that only follows from its referent.
fn chosen(position: &DistanceExpression) -> DistanceExpression {
    let mut chosen = *position;
    if chosen.distance_along_from_referent.is_some() {
        chosen.distance_along_from_start = None;
    }
    chosen
}

fn parts_by_owner(
    model: &Model,
    attachments: Vec<Attachment>,
) -> FxHashMap<GlobalId, Vec<GlobalId>> {
    let mut parts: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for object in model.objects() {
        if let Some(parent) = object.parent {
            parts.entry(parent).or_default().push(object.global_id);
        }
    }
    for Attachment { owner, part } in attachments {
        parts.entry(owner).or_default().push(part);
    }
    parts
}

/// The move that gives the part `id` its owner's motion, if the part is located. One on the owner's
/// alignment goes to the owner's new alignment, and any other stays on its own.
fn carry(
    id: GlobalId,
    motion: &OwnerMotion,
    before: &Network<'_>,
    after: &Network<'_>,
) -> Option<Move> {
    let (part, _) = after.located(id)?;
    let (_, old_distances) = before.located(id)?;
    let mut new = Move::staying(part);
    if part.along == motion.old.along {
        new.along = motion.new.along;
        if part.basis == motion.old.basis {
            new.basis = motion.new.basis;
        }
    }
    let line = after.centreline_of(new.along)?;
    let mut spots = Vec::new();
    for (position, &old_distance) in part.positions().zip(old_distances) {
        let old = LinearPose::new(part, position, old_distance);
        let frame = motion.rigid * old.frame_in(after)?;
        let distance = carried_distance(&old, frame.translation, motion, line, new.basis);
        spots.push(Spot { distance, frame });
    }
    Some(new.fitted(line, spots))
}

/// The distance on `line` for a position of a part that goes from `old` to the point `target`.
fn carried_distance(
    old: &LinearPose,
    target: DVec3,
    motion: &OwnerMotion,
    line: &Centreline<'_>,
    basis: Basis,
) -> f64 {
    let shift = if old.along != motion.old.along {
        0.0
    } else if old.distance == motion.old.distance {
        // A part at its owner's distance stays at exactly that distance.
        return motion.new.distance;
    } else {
        motion.new.distance - motion.old.distance
    };
    let guess = old.distance + shift;
    let found = distance_abreast(line, basis, guess, target, old.offsets.x);
    unless_noise(guess, found)
}

/// The distance near `guess` from which `point` lies `ahead` along the tangent. What is left over
/// becomes the offset along, so the part is in its place whether or not this converges.
pub(crate) fn distance_abreast(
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
    let (mut distance, mut miss) = (guess, miss_at(guess));
    // The metres of distance that take away a metre of the miss. Beside a curve it is not 1.
    let mut rate = 1.0;
    for _ in 0..MAX_STEPS {
        if miss.abs() <= ABREAST {
            break;
        }
        let step = rate * miss;
        let next_miss = miss_at(distance + step);
        if next_miss.abs() < miss.abs() {
            rate = (step / (miss - next_miss)).min(MAX_RATE);
            (distance, miss) = (distance + step, next_miss);
        } else {
            rate /= 2.0;
        }
    }
    distance
}
