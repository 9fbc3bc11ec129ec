//! Turns an alignment round, and leaves all that lies along it in place.

use glam::{DAffine3, DMat3, DVec3};

use super::family::Family;
use super::labels::{PostNames, update_labels};
use super::markers::{stations_of, write_stations};
use super::outcome::{Revised, check_in_place, frames, new_doubts, sound};
use super::reversed_layouts::{check_reversed, from_other_end, reverse_layouts};
use super::scheme::StationScheme;
use crate::error::Result;
use crate::model::carry::{Move, Moves, Spot, apply_moves, positions_mut};
use crate::model::{Basis, Centreline, LocatedElement, Model, Network, Orientation};
use crate::report::Report;

/// From the frame of a curve to that of the reversed curve.
const ABOUT_TURN: DVec3 = DVec3::new(-1.0, -1.0, 1.0);

/// A distance this near a joint, in metres, may fall on either side of it once it is written in
/// another unit.
const AT_JOINT: f64 = 1e-8;

/// Frames on the two sides of a place that differ by more, in metres or radians, show a gap or a
/// kink there.
const BREAK: f64 = 1e-7;

/// How [`Model::reverse`] treats the stations.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReverseOptions {
    /// Whether every place keeps its station, so that stations which rose now fall. Otherwise they
    /// count from the same start station at the other end, and each equation keeps its place and
    /// the size of its jump.
    pub keep_stations: bool,
}

impl ReverseOptions {
    /// Sets [`Self::keep_stations`].
    #[must_use]
    pub fn with_keep_stations(mut self, keep_stations: bool) -> Self {
        self.keep_stations = keep_stations;
        self
    }

    fn scheme(&self, line: &Centreline<'_>) -> StationScheme {
        let old = StationScheme::of(line);
        let kept = old.reversed(line.length());
        if self.keep_stations {
            kept
        } else {
            kept.mirrored(old.start.station)
        }
    }
}

impl Model {
    /// Turns an alignment round, with its profiles, its cant and the alignments that share its
    /// plan. Every product stays where it is and faces as it did, so its distance counts from the
    /// other end and its offset changes sides.
    ///
    /// Solids that a base has swept along the line stay where the base has them. If they are to
    /// follow new geometry first, write that onto the base before reversing.
    ///
    /// `alignment` is a name or a GlobalId, and may be left out if the model has only one plan.
    ///
    /// ```
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let signal = model.located_elements[4].global_id;
    /// model.reverse(None, &chainage::ReverseOptions::default())?;
    /// let placement = model.network()?.placements_of(signal).next();
    /// assert_eq!(placement.map(|it| it.at.offset_right), Some(-3.0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such alignment, or its segments overlap so that the reversed layout would be
    /// another curve. The model is then as it was.
    pub fn reverse(
        &mut self,
        alignment: Option<&str>,
        options: &ReverseOptions,
    ) -> Result<Revised> {
        let before = self.network()?;
        let family = Family::choose(&before, alignment)?;
        let mut model = turned_round(&family)?;
        let stations = stations_of(&before, family.lines(), |line| options.scheme(line));
        let added = write_stations(&mut model, stations)?;
        let mut report = Report::default();
        let renamed = update_labels(&mut model, &before, PostNames::Keep, &mut report)?;
        let after = sound(&model)?;
        check_in_place(&family, &after, |_| true)?;
        report.warnings.merge(new_doubts(&before, &after));
        let alignments: Vec<_> = family.ids().collect();
        model.baseline.pin(alignments[0]);
        *self = model;
        Ok(Revised {
            alignments,
            added,
            renamed,
            moves: Vec::new(),
            report,
        })
    }
}

/// The model with the layouts of `family` reversed, and its elements measured along those.
fn turned_round(family: &Family<'_, '_>) -> Result<Model> {
    let mut model = family.network.model.clone();
    for alignment in &mut model.alignments {
        if let Some(line) = family.network.centreline_of(alignment.global_id)
            && family.has(alignment.global_id)
        {
            reverse_layouts(alignment, line)?;
        }
    }
    // The elements still have their old distances, at which they need not be sound.
    let (reversed, _) = Network::build(&model)?;
    let mut moves = Moves::default();
    for old in family.lines() {
        if let Some(new) = reversed.centreline_of(old.alignment.global_id) {
            check_reversed(old, new)?;
        }
    }
    for (element, old, distances) in family.located() {
        if let Some(new) = reversed.centreline_of(element.along) {
            let spots = frames(element, old, distances).zip(distances);
            let spots = spots.map(|(frame, &distance)| Spot {
                distance: reversed_distance(distance, element.basis, [old, new]),
                frame,
            });
            moves.insert(element.global_id, turned(element).fitted(new, spots));
        }
    }
    let mut moved = apply_moves(family.network, &moves);
    moved.alignments.clone_from(&model.alignments);
    Ok(moved)
}

/// The offsets and orientation of `element`, in the frame of the reversed curve.
fn turned(element: &LocatedElement) -> Move {
    let mut turned = Move::staying(element);
    for position in positions_mut(&mut turned.locations) {
        *position = position.with_offsets(position.offsets() * ABOUT_TURN);
    }
    let turn = |direction: [f64; 3]| (DVec3::from(direction) * ABOUT_TURN + 0.0).into();
    turned.orientation = Orientation {
        axis: turn(element.orientation.axis),
        ref_direction: turn(element.orientation.ref_direction),
    };
    turned
}

/// The distance on the reversed line for `distance` on the old one. At a joint the earlier segment
/// counts, which is now the other. So a place on a gap or a kink is put just inside its own.
fn reversed_distance(distance: f64, basis: Basis, [old, new]: [&Centreline<'_>; 2]) -> f64 {
    let reversed = from_other_end(distance, old.length());
    let side = |step: f64| new.curves.local_frame(reversed + step, basis);
    if side(-AT_JOINT).abs_diff_eq(side(AT_JOINT), BREAK) {
        return reversed;
    }
    let about_turn = DAffine3::from_mat3(DMat3::from_diagonal(ABOUT_TURN));
    let own = old.curves.local_frame(distance, basis) * about_turn;
    if own.abs_diff_eq(side(AT_JOINT), BREAK) {
        reversed + 2.0 * AT_JOINT
    } else {
        reversed - 2.0 * AT_JOINT
    }
}
