//! The pieces of a path as the segments of a plan or a profile.

use glam::{DVec2, DVec3};

use super::curves::Piece;
use crate::error::{Error, Result};
use crate::geometry::{Law, PlanSegment, PlanShape, fit_plan, fit_profile, solve_rising};
use crate::model::{HorizontalSegment, VerticalKind, VerticalSegment};

/// How closely, in metres, a curve that the model lacks is followed: far below anything that is built or measured.
pub(super) const FIT: f64 = 1e-6;

/// A step in a profile that is shorter than this, in metres, is a jump in height.
const UPRIGHT: f64 = 1e-9;

/// The parameters at which a curve is checked for running one way.
const SENSE_SAMPLES: usize = 32;

/// The most segments that approximating may bring a layout to. A real curve takes a few dozen.
const MAX_FITTED_SEGMENTS: usize = 100_000;

fn check_room(count: usize) -> Result<()> {
    match count <= MAX_FITTED_SEGMENTS {
        true => Ok(()),
        false => Err(Error::limit(format_args!(
            "following its curves takes over {MAX_FITTED_SEGMENTS} segments"
        ))),
    }
}

/// `fitted` gets the name of each curve that had to be approximated.
pub(super) fn plan(pieces: Vec<Piece>, fitted: &mut Vec<String>) -> Result<Vec<HorizontalSegment>> {
    let mut segments = Vec::new();
    for piece in pieces {
        if let Piece::Segment(segment) = &piece {
            segments.push(HorizontalSegment::from_plan(segment));
            continue;
        }
        check_room(segments.len())?;
        fitted.push(piece.name().into());
        let (trace, breaks) = piece.into_trace()?;
        let fits = fit_plan(trace, &breaks, FIT)?
            .into_iter()
            .filter(|(segment, _)| segment.length > 0.0);
        segments.extend(fits.map(|(segment, _)| HorizontalSegment::from_plan(&segment)));
    }
    Ok(segments)
}

/// x is the distance and y the height. A path may be drawn from either end.
pub(super) fn profile(
    pieces: Vec<Piece>,
    fitted: &mut Vec<String>,
) -> Result<Vec<VerticalSegment>> {
    let mut segments = Vec::new();
    for piece in pieces {
        let kind = exact_kind(&piece);
        let (name, curvatures) = match piece {
            Piece::Segment(PlanSegment {
                shape: PlanShape::Curvature { start, end, .. },
                ..
            }) => (piece.name(), [start, end]),
            _ => (piece.name(), [0.0; 2]),
        };
        let name = name.to_owned();
        let (trace, breaks) = piece.into_trace()?;
        let (mut from, mut to, mut curvature) =
            (breaks[0], breaks[breaks.len() - 1], curvatures[0]);
        if trace(to).0.x < trace(from).0.x {
            (from, to, curvature) = (to, from, -curvatures[1]);
        }
        let at = |share: f64| trace(from + (to - from) * share);
        let (first, last) = (at(0.0).0, at(1.0).0);
        let (length, gradient) = (last.x - first.x, |derivative: DVec2| {
            derivative.y / derivative.x
        });
        if length < UPRIGHT && kind == Some(VerticalKind::ConstantGradient) {
            continue;
        }
        if !(0..=SENSE_SAMPLES)
            .all(|step| at(step as f64 / SENSE_SAMPLES as f64).1.x * (to - from) > 0.0)
        {
            return Err(Error::invalid(format_args!(
                "the profile is upright or turns back after x = {:.3}",
                first.x
            ))
            .advise("in a vertical alignment x is the distance along, and y the elevation"));
        }
        if let Some(kind) = kind {
            let mut segment = VerticalSegment::new(
                kind,
                first.x,
                length,
                first.y,
                [0.0, 1.0].map(|end| gradient(at(end).1)),
            );
            if kind == VerticalKind::Clothoid {
                (segment.kind, segment.start_curvature) = (kind, Some(curvature));
            }
            segments.push(segment);
            continue;
        }
        check_room(segments.len())?;
        fitted.push(name);
        let height = |x: f64| {
            let (position, derivative) = at(solve_rising(
                |share| at(share).0.x - first.x,
                x - first.x,
                0.0,
                1.0,
            ));
            (position.y, gradient(derivative))
        };
        segments.extend(
            fit_profile(height, &[first.x, last.x], FIT)?
                .iter()
                .map(VerticalSegment::from_profile),
        );
    }
    segments.sort_by(|a, b| a.start_distance.total_cmp(&b.start_distance));
    Ok(segments)
}

/// The kind of segment that has the piece's shape, if a profile has one.
fn exact_kind(piece: &Piece) -> Option<VerticalKind> {
    match *piece {
        Piece::Segment(PlanSegment {
            shape: PlanShape::Curvature {
                law, start, end, ..
            },
            ..
        }) => match law {
            _ if start == 0.0 && end == 0.0 => Some(VerticalKind::ConstantGradient),
            _ if start == end => Some(VerticalKind::CircularArc),
            Law::Linear => Some(VerticalKind::Clothoid),
            _ => None,
        },
        // Its axis is upright only if the middle point is midway.
        Piece::Parabola([a, b, c]) if (a.x.midpoint(c.x) - b.x).abs() < FIT => {
            Some(VerticalKind::ParabolicArc)
        }
        _ => None,
    }
}

/// The profile of a line string in space.
pub(super) fn profile_of_chords(chords: &[[DVec3; 2]]) -> Vec<VerticalSegment> {
    let mut distance = 0.0;
    let segment = |&[from, to]: &[DVec3; 2]| {
        let (start, length) = (distance, from.truncate().distance(to.truncate()));
        distance += length;
        let gradient = (to.z - from.z) / length;
        (length >= UPRIGHT).then(|| {
            VerticalSegment::new(
                VerticalKind::ConstantGradient,
                start,
                length,
                from.z,
                [gradient; 2],
            )
        })
    };
    chords.iter().filter_map(segment).collect()
}
