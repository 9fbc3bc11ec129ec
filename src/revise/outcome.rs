//! What a revision has done, and the checks that its result has to pass.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::family::Family;
use crate::error::{Error, Result};
use crate::model::carry::IN_PLACE;
use crate::model::{Centreline, GlobalId, LocatedElement, MILLIMETRE, Model, Network, Position};
use crate::report::Report;
use crate::warning::Warnings;

/// A smaller change, in metres, is not worth listing as a move.
const NO_MOVE: f64 = MILLIMETRE / 10.0;

/// What a revision of a [`Model`] has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Revised {
    /// The alignments that were revised or added. Those that share a plan are revised together, and
    /// the one that has the plan comes first.
    pub alignments: Vec<GlobalId>,
    /// The located elements that are new: those that came with an alignment, and the referents of
    /// new equations.
    pub added: Vec<GlobalId>,
    /// The referents whose names or descriptions spelt their old stations, and now spell the new.
    pub renamed: Vec<GlobalId>,
    /// The products that new geometry has moved or measured anew, the largest change first.
    pub moves: Vec<RevisedProduct>,
    /// The warnings.
    pub report: Report,
}

/// What new geometry has changed for one product, in metres. Of a span, the end that changes more
/// counts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RevisedProduct {
    /// The product.
    pub global_id: GlobalId,
    /// How far the product has moved in space.
    pub in_space: f64,
    /// The new station less the old.
    pub station: f64,
    /// The new offset to the right less the old.
    pub offset_right: f64,
    /// The new offset upwards less the old.
    pub offset_up: f64,
}

impl RevisedProduct {
    fn between(global_id: GlobalId, old: Position, new: Position) -> Self {
        Self {
            global_id,
            in_space: DVec3::from(old.frame.origin).distance(new.frame.origin.into()),
            station: new.station - old.station,
            offset_right: new.offset_right - old.offset_right,
            offset_up: new.offset_up - old.offset_up,
        }
    }

    /// The move in space, or else the change of the measures of a product that has stayed.
    fn size(&self) -> f64 {
        if self.in_space > NO_MOVE {
            return self.in_space;
        }
        DVec3::new(self.station, self.offset_right, self.offset_up).length()
    }
}

/// Each position of `element`, which lies at `distances` along `line`.
fn evaluated(
    element: &LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
) -> impl Iterator<Item = Position> {
    let positions = element.positions().zip(distances);
    positions.map(|(expression, &distance)| line.position(element, expression, distance))
}

/// The frame of each position of `element`, in project coordinates.
pub(super) fn frames(
    element: &LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
) -> impl Iterator<Item = DAffine3> {
    evaluated(element, line, distances).map(|position| position.frame.to_affine())
}

/// Each position of the located element `id`.
fn positions_in(network: &Network<'_>, id: GlobalId) -> impl Iterator<Item = Position> {
    let placements = network.placements_of(id);
    placements.flat_map(|placement| [placement.at].into_iter().chain(placement.to))
}

/// The moves of the products along `family`, the largest first.
pub(super) fn largest_moves(family: &Family<'_, '_>, after: &Network<'_>) -> Vec<RevisedProduct> {
    let by_size = |a: &RevisedProduct, b: &RevisedProduct| a.size().total_cmp(&b.size());
    let mut moves = Vec::new();
    for (element, line, distances) in family.located() {
        let id = element.global_id;
        let pairs = evaluated(element, line, distances).zip(positions_in(after, id));
        let ends = pairs.map(|(old, new)| RevisedProduct::between(id, old, new));
        if !element.class.is_referent() {
            moves.extend(ends.max_by(by_size).filter(|it| it.size() > NO_MOVE));
        }
    }
    moves.sort_by(|a, b| by_size(b, a));
    moves
}

/// Fails if an element along `family` that `has_to_stay` is elsewhere in `after`, or faces another
/// way.
pub(super) fn check_in_place(
    family: &Family<'_, '_>,
    after: &Network<'_>,
    has_to_stay: impl Fn(&LocatedElement) -> bool,
) -> Result<()> {
    for (element, line, distances) in family.located().filter(|(it, ..)| has_to_stay(it)) {
        let new = positions_in(after, element.global_id).map(|it| it.frame.to_affine());
        let mut pairs = frames(element, line, distances).zip(new).enumerate();
        // An element has one orientation, which is that of its first position.
        let stays = pairs.all(|(index, (old, new))| match index {
            0 => old.abs_diff_eq(new, IN_PLACE),
            _ => old.translation.abs_diff_eq(new.translation, IN_PLACE),
        });
        if !stays {
            return Err(line.about(Error::invalid(format_args!(
                "{} would not stay in its place",
                element.object()
            ))));
        }
    }
    Ok(())
}

/// The network of a revised model.
pub(super) fn sound(model: &Model) -> Result<Network<'_>> {
    let network = model.network();
    network.map_err(|error| error.context("the revised model would be unsound"))
}

/// The kinds of doubt that `after` gives more cause for than `before` did.
pub(super) fn new_doubts(before: &Network<'_>, after: &Network<'_>) -> Warnings {
    let known = before.warnings();
    let known: FxHashMap<_, _> = known.iter().map(|it| (it.code(), it.repeats())).collect();
    let mut doubts = after.warnings();
    for warning in &doubts.clone() {
        let repeats = known.get(warning.code());
        if repeats.is_some_and(|&repeats| warning.repeats() <= repeats) {
            doubts.withdraw(warning.kind());
        }
    }
    doubts
}
