//! A trimmed spiral or polynomial curve as segments.
//!
//! The stretch between the trims is read like a curve segment that is placed where it already is.
//! A trim that is a point is searched for along the basis curve. What a parameter means is settled
//! by the neighbours in the composite curve, as exporters disagree on it.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, Vec3Swizzles};

use super::edges::constant_gradient;
use super::fit::warn_of_fit;
use super::path::{CurvePath, Heights};
use super::plan_shape::shape;
use super::polynomial::{PolynomialCurve, parameter_at};
use super::stretch::ParentStretch;
use crate::error::Result;
use crate::geometry::integrate;
use crate::ifc::import::records::{
    CurveMeasure, CurveSegmentRecord, Edge, ParentShape, SimpleCurve, Trim, TrimmedSpiral,
};
use crate::ifc::import::source::SourceFile;
use crate::model::HorizontalSegment;
use crate::report::Report;

/// Ends this near each other, in metres, meet, and a trim this near its curve is on it.
const MEETS: f64 = 5e-3;

/// Steps of Newton's method towards the trims. A handful settle a real transition.
const MAX_STEPS: usize = 40;

/// A step this short, in metres, leaves an error far below the rounding of coordinates.
const LAST_STEP: f64 = 1e-10;

/// A basis curve whose plane tilts by less, in radians, is level but for rounding.
const LEVEL: f64 = 1e-9;

/// A point and the unit tangent there.
#[derive(Clone, Copy)]
struct Pose {
    position: DVec2,
    tangent: DVec2,
}

/// One reading of a trimmed curve.
struct PlacedStretch {
    stretch: ParentStretch,
    start: Pose,
    end: DVec2,
}

/// Adds a trimmed spiral to the end of `path`. `next` is the part that follows it.
pub(super) fn push_spiral(
    source: &SourceFile<'_>,
    spiral: &TrimmedSpiral,
    next: Option<&SimpleCurve>,
    path: &mut CurvePath,
    report: &mut Report,
) -> Result<()> {
    if spiral.frame.z_axis.xy().length() > LEVEL {
        return Err(source.error_at(spiral.id, "a spiral in a tilted plane is not read"));
    }
    let unit = source.units.length;
    let before = path.horizontal.segments.last().and_then(end_of);
    let next_starts = next.map_or_else(Vec::new, |next| possible_starts(next, unit));
    let readings = readings(spiral, unit).into_iter();
    let Some(chosen) = readings.min_by_key(|reading| faults(reading, before, &next_starts)) else {
        let message = "a trim is not on the curve, or lies over a full turn along it";
        return Err(source.error_at(spiral.id, message));
    };
    let length = chosen.stretch.length.abs();
    if length == 0.0 {
        return Ok(());
    }
    let read = shape(&as_segment(spiral, &chosen, unit), &chosen.stretch, 0.0)
        .map_err(|error| source.locate(error, spiral.id))?;
    if read.is_fitted {
        warn_of_fit(source, spiral.id, report);
    }
    let heights = Heights::kept_if(spiral.has_heights);
    let level = constant_gradient(heights, spiral.frame.translation.z, 0.0, length);
    path.push(length / spiral.basis.parameter_size, read.segments, level);
    Ok(())
}

fn end_of(segment: &HorizontalSegment) -> Option<Pose> {
    let end = segment.to_plan(0.0).end().ok()?;
    Some(Pose {
        position: end.position,
        tangent: end.tangent,
    })
}

/// Where a part starts, by each of its readings.
fn possible_starts(part: &SimpleCurve, unit: f64) -> Vec<DVec2> {
    match part {
        SimpleCurve::Segment(segment) => vec![segment.start_point.into()],
        SimpleCurve::Edges { edges, .. } => match edges.first() {
            Some(Edge::Line([start, _]) | Edge::Arc([start, ..])) => vec![start.xy()],
            None => Vec::new(),
        },
        SimpleCurve::Spiral(spiral) => {
            let readings = readings(spiral, unit).into_iter();
            readings.map(|reading| reading.start.position).collect()
        }
    }
}

/// In how many ways a reading fails to carry on from `before` to one of `next_starts`.
fn faults(reading: &PlacedStretch, before: Option<Pose>, next_starts: &[DVec2]) -> usize {
    let PlacedStretch { start, end, .. } = reading;
    let starts_elsewhere = before.is_some_and(|it| it.position.distance(start.position) > MEETS);
    let turns_back = before.is_some_and(|it| it.tangent.dot(start.tangent) < 0.0);
    let ends_elsewhere = next_starts.iter().all(|next| next.distance(*end) > MEETS);
    usize::from(starts_elsewhere) + usize::from(turns_back) + usize::from(ends_elsewhere)
}

/// The sensible readings, the standard's first. There a clothoid's arc length is `A·u·√π`, with the
/// sign of `A`. Exporters also drop that sign, or write the arc length itself.
fn readings(spiral: &TrimmedSpiral, unit: f64) -> Vec<PlacedStretch> {
    let size = spiral.basis.parameter_size;
    let mut sizes = match (spiral.basis.entity, &spiral.basis.shape) {
        ("IfcClothoid", ParentShape::Spiral(terms)) => {
            vec![size.copysign(terms.powers[1]), size, unit]
        }
        _ => vec![size],
    };
    sizes.dedup();
    let arcs = sizes
        .into_iter()
        .filter_map(|size| arcs(spiral, size, unit));
    arcs.filter_map(|arcs| placed(spiral, arcs)).collect()
}

/// The arc length of each trim from the basis curve's origin, if one unit of the parameter is
/// `size` metres. `None` if a point is not on the curve.
fn arcs(spiral: &TrimmedSpiral, size: f64, unit: f64) -> Option<[f64; 2]> {
    let basis = &spiral.basis.shape;
    let to_local = spiral.frame.inverse();
    let local = |point| to_local.transform_point3(point * unit).xy();
    let mut arcs = spiral.trims.map(|trim| match (trim, basis) {
        (Trim::Point(point), _) => local(point).length().copysign(local(point).x),
        (Trim::Parameter(value), ParentShape::Spiral(_)) => value * size,
        (Trim::Parameter(value), ParentShape::Polynomial { x, y }) => {
            PolynomialCurve { x, y }.arc_length(value * size)
        }
    });
    // The wave of a sine or cosine spiral is as long as the stretch, so both trims move together.
    let mut widest_miss = 0.0_f64;
    for _ in 0..MAX_STEPS {
        let length = (arcs[1] - arcs[0]).abs();
        let mut longest_step = 0.0_f64;
        widest_miss = 0.0;
        for (arc, trim) in arcs.iter_mut().zip(spiral.trims) {
            if let Trim::Point(point) = trim {
                let here = pose_at(basis, *arc, length)?;
                let miss = local(point) - here.position;
                *arc += miss.dot(here.tangent);
                longest_step = longest_step.max(miss.dot(here.tangent).abs());
                widest_miss = widest_miss.max(miss.length());
            }
        }
        if longest_step < LAST_STEP {
            break;
        }
    }
    (widest_miss <= MEETS).then_some(arcs)
}

/// The basis curve at an arc length, in its own coordinates, for a stretch that is `length` long.
/// `None` past a full turn, where no road or railway has a transition.
fn pose_at(basis: &ParentShape, arc: f64, length: f64) -> Option<Pose> {
    match basis {
        ParentShape::Spiral(terms) => {
            let from_origin = ParentStretch {
                start: 0.0,
                length: length.max(MEETS),
                hand: 1.0,
            };
            let tangent = |s: f64| DVec2::from_angle(from_origin.turn(terms, s));
            (from_origin.turn(terms, arc).abs() <= TAU).then(|| Pose {
                position: integrate(tangent, 0.0, arc),
                tangent: tangent(arc),
            })
        }
        ParentShape::Polynomial { x, y } => {
            let curve = PolynomialCurve { x, y };
            let parameter = parameter_at(&|at| curve.velocity(at).length(), arc);
            Some(Pose {
                position: curve.point(parameter),
                tangent: curve.velocity(parameter).try_normalize()?,
            })
        }
    }
}

/// The stretch between two arc lengths, in the alignment's coordinates.
fn placed(spiral: &TrimmedSpiral, [from, to]: [f64; 2]) -> Option<PlacedStretch> {
    let frame = &spiral.frame;
    let length = to - from;
    let start = pose_at(&spiral.basis.shape, from, length.abs())?;
    let end = pose_at(&spiral.basis.shape, to, length.abs())?;
    let onward = start.tangent * length.signum();
    Some(PlacedStretch {
        stretch: ParentStretch {
            start: from,
            length,
            // A plane whose Axis points down is seen from behind.
            hand: frame.z_axis.z.signum(),
        },
        start: Pose {
            position: frame.transform_point3(start.position.extend(0.0)).xy(),
            tangent: frame.transform_vector3(onward.extend(0.0)).xy(),
        },
        end: frame.transform_point3(end.position.extend(0.0)).xy(),
    })
}

/// The curve segment that says the same as one reading of a trimmed curve.
fn as_segment(spiral: &TrimmedSpiral, reading: &PlacedStretch, unit: f64) -> CurveSegmentRecord {
    let measure = |metres: f64| CurveMeasure {
        value: metres / unit,
        is_parameter: false,
    };
    let Pose { position, tangent } = reading.start;
    CurveSegmentRecord {
        id: spiral.id,
        placement: DAffine3::from_translation(position.extend(0.0))
            * DAffine3::from_rotation_z(tangent.to_angle()),
        next: None,
        parent: spiral.basis.clone(),
        start: measure(reading.stretch.start),
        length: measure(reading.stretch.length),
        has_doubtful_terms: false,
    }
}
