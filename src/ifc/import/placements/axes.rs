//! How the directions of linear placements are meant.
//!
//! The standard has Axis and RefDirection relative to the curve, but many exporters write them in
//! cartesian coordinates, and nothing in a file marks which. A placement's cached position has the
//! axes that its exporter meant, so each cache is a vote for the reading that it agrees with. A
//! placement that has no vote follows the rest of the file, and the user can overrule them all.
//!
//! Placements of the older form, with an `IfcDistanceExpression`, usually have cartesian
//! directions, and are judged apart from the others. They give a lateral direction, which some
//! exporters mean as the y axis and some as the x axis.

use glam::DMat3;

use super::linear::CurvePlacements;
use super::on_curve::CurvePlacement;
use super::place::STALE;
use crate::error::Hint;
use crate::ifc::axes::Axes;
use crate::ifc::import::records::AxesReading;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// A cached axis within this of a reading confirms it. Exporters differ on slope and roll by a few
/// hundredths.
const SAME_AXIS: f64 = 0.05;

/// Two readings that miss the cache by amounts this near are one, as on a line along the x axis.
const SAME_MISS: f64 = 1e-9;

/// An axis within this angle of the curve's tangent or normal was meant to lie along it.
const ALIGNED: f64 = 1e-3;

/// Gives each placement the axes that are meant. Returns the reading of the file as a whole, for
/// the placements whose directions are usually relative to the curve.
pub(super) fn settle(
    source: &SourceFile<'_>,
    placements: &mut CurvePlacements,
    axes: Axes,
    report: &mut Report,
) -> AxesReading {
    settle_usually_cartesian(source, placements, axes, report);
    let votes: Vec<_> = placements
        .sound()
        .map(|(_, placement)| {
            cartesian_axes(placement, AxesReading::Curve).and_then(|_| vote(placement))
        })
        .collect();
    let file_reading = match axes {
        Axes::Curve => AxesReading::Curve,
        Axes::Cartesian => AxesReading::Cartesian,
        Axes::Auto => majority(&votes),
    };
    for ((id, placement), vote) in placements.sound_mut().zip(votes) {
        let Some(cartesian) = cartesian_axes(placement, AxesReading::Curve) else {
            continue;
        };
        let mut reading = file_reading;
        if axes == Axes::Auto {
            reading = vote.unwrap_or(file_reading);
            if let Some(doubt) = AxesDoubt::of(placement, vote, reading) {
                doubt.warn(source, id, report);
            }
        }
        if reading == AxesReading::Cartesian {
            placement.place.own.matrix3 = cartesian;
            placement.is_plain = false;
        }
    }
    file_reading
}

/// The axes by the cartesian reading, if the placement has directions and this `usual` reading.
fn cartesian_axes(placement: &CurvePlacement, usual: AxesReading) -> Option<DMat3> {
    placement
        .cartesian_axes
        .filter(|_| placement.usual_reading == usual)
}

/// The reading that a placement's cached axes agree with, if they tell the two apart.
fn vote(placement: &CurvePlacement) -> Option<AxesReading> {
    let cached = placement.cached.filter(|cached| cached.has_axes)?;
    let [by_curve, by_cartesian] = [placement.place.own.matrix3, placement.cartesian_axes?]
        .map(|axes| greatest_difference(placement.frame.matrix3 * axes, cached.frame.matrix3));
    let is_clear =
        by_curve.min(by_cartesian) < SAME_AXIS && (by_curve - by_cartesian).abs() > SAME_MISS;
    is_clear.then_some(if by_cartesian < by_curve {
        AxesReading::Cartesian
    } else {
        AxesReading::Curve
    })
}

fn greatest_difference(a: DMat3, b: DMat3) -> f64 {
    let cells = (a - b).to_cols_array();
    cells
        .into_iter()
        .fold(0.0, |most, cell| cell.abs().max(most))
}

fn with_usual_reading(
    placements: &CurvePlacements,
    usual: AxesReading,
) -> impl Iterator<Item = &CurvePlacement> {
    let all = placements.sound().map(|(_, placement)| placement);
    all.filter(move |placement| placement.usual_reading == usual)
}

/// The reading with more votes, and the standard's if there are as many.
fn majority(votes: &[Option<AxesReading>]) -> AxesReading {
    let [for_curve, for_cartesian] = [AxesReading::Curve, AxesReading::Cartesian]
        .map(|reading| votes.iter().filter(|vote| **vote == Some(reading)).count());
    if for_cartesian > for_curve {
        AxesReading::Cartesian
    } else {
        AxesReading::Curve
    }
}

/// What there is to say of the reading of one placement that the user has left open.
#[derive(Clone, Copy)]
enum AxesDoubt {
    /// The placement's own cache shows that its directions are cartesian.
    OwnCache,
    /// Only the caches of other placements do.
    OtherCaches,
    /// No cache decides, but the directions look cartesian.
    MereLook,
}

impl AxesDoubt {
    fn of(
        placement: &CurvePlacement,
        vote: Option<AxesReading>,
        reading: AxesReading,
    ) -> Option<Self> {
        let (by_curve, cartesian) = (placement.place.own.matrix3, placement.cartesian_axes?);
        match (vote, reading) {
            (Some(AxesReading::Cartesian), _) => Some(Self::OwnCache),
            (Some(AxesReading::Curve), _) => None,
            (None, AxesReading::Cartesian) => {
                (greatest_difference(by_curve, cartesian) > ALIGNED).then_some(Self::OtherCaches)
            }
            (None, AxesReading::Curve) => (lies_along_curve(cartesian)
                && !lies_along_curve(by_curve))
            .then_some(Self::MereLook),
        }
    }

    fn warn(self, source: &SourceFile<'_>, id: InstanceId, report: &mut Report) {
        let (code, message, hint) = match self {
            Self::OwnCache => (
                WarningCode::CartesianAxes,
                "the file's cached positions show that Axis and RefDirection \
                 are cartesian, so they are read so",
                Hint::ForceCurveAxes,
            ),
            Self::OtherCaches => (
                WarningCode::DoubtfulAxes,
                "Axis and RefDirection are read as cartesian, like most in the file, \
                 but no cached position of this placement confirms it",
                Hint::ForceCurveAxes,
            ),
            Self::MereLook => (
                WarningCode::DoubtfulAxes,
                "RefDirection is read relative to the curve, \
                 but it is the curve's own cartesian direction",
                Hint::TryCartesianAxes,
            ),
        };
        report.warn(code, || source.error_at(id, message).hint(hint));
    }
}

fn lies_along_curve(axes: DMat3) -> bool {
    axes.x_axis.y.abs() < ALIGNED
}

/// Whether the x axis lies along the curve or across it.
fn is_square_to_curve(axes: DMat3) -> bool {
    (axes.x_axis.x * axes.x_axis.y).abs() < ALIGNED
}

/// How many caches agree with each reading of the placements that are usually cartesian.
#[derive(Default)]
struct LateralVotes {
    /// Relative to the curve.
    curve: usize,
    /// Cartesian, with the lateral direction as the x axis.
    x: usize,
    /// Cartesian, with the lateral direction as the y axis.
    y: usize,
}

impl LateralVotes {
    fn count(placements: &CurvePlacements) -> Self {
        let mut votes = Self::default();
        with_usual_reading(placements, AxesReading::Cartesian)
            .for_each(|placement| votes.add(placement));
        votes
    }

    fn add(&mut self, placement: &CurvePlacement) {
        let (Some(cached), Some(cartesian)) = (placement.cached, placement.cartesian_axes) else {
            return;
        };
        // Some exporters cache the origin for every product, so a cache elsewhere is no evidence.
        let point = placement
            .frame
            .transform_point3(placement.place.own.translation);
        let is_at_point = (cached.frame.translation - point).truncate().length() < STALE;
        if !(cached.has_axes && is_at_point) {
            return;
        }
        let lateral = placement.frame.matrix3 * cartesian.y_axis;
        if vote(placement) == Some(AxesReading::Curve) {
            self.curve += 1;
        } else if cached.frame.x_axis.abs_diff_eq(lateral, SAME_AXIS) {
            self.x += 1;
        } else if cached.frame.y_axis.abs_diff_eq(lateral, SAME_AXIS) {
            self.y += 1;
        }
    }
}

/// Takes the directions as the cartesian y and z axes, unless the user or the votes say otherwise.
fn settle_usually_cartesian(
    source: &SourceFile<'_>,
    placements: &mut CurvePlacements,
    axes: Axes,
    report: &mut Report,
) {
    let votes = LateralVotes::count(placements);
    let is_open = axes == Axes::Auto;
    if axes == Axes::Curve || (is_open && votes.curve > votes.x.max(votes.y)) {
        return;
    }
    for (id, placement) in placements.sound_mut() {
        let Some(mut turn) = cartesian_axes(placement, AxesReading::Cartesian) else {
            continue;
        };
        let by_curve = placement.place.own.matrix3;
        if is_open && votes.x > votes.y {
            turn = DMat3::from_cols(turn.y_axis, -turn.x_axis, turn.z_axis);
            report.warn(WarningCode::LateralIsX, || {
                let message = "the file's cached positions show that LateralAxisDirection \
                               is the x axis, so it is read so";
                source.error_at(id, message).hint(Hint::ForceLateralY)
            });
        } else if is_open
            && votes.y == 0
            && is_square_to_curve(by_curve)
            && !is_square_to_curve(turn)
        {
            report.warn(WarningCode::DoubtfulAxes, || {
                let message = "the orientation is read as cartesian, \
                               which sets the element askew to the curve";
                source.error_at(id, message).hint(Hint::TryCurveAxes)
            });
        }
        placement.place.own.matrix3 = turn;
    }
}
