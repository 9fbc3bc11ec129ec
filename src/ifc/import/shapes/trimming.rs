//! The part of a curve between two trims, as trimmed curves, edges and sweeps have it.

use std::f64::consts::TAU;

use glam::DVec3;

use super::curve::ShapeCurve;
use super::effort::COINCIDENT;
use super::job::{ShapeJob, required_direction};
use super::piece::ShapePiece;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::Trim;

/// Two trims of a conic this near, in radians, are one and mean a whole turn. Exporters round 2π.
const SAME_ANGLE: f64 = 1e-7;

/// Whether a part runs the way that its basis curve does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TrimSense {
    Agrees,
    Opposes,
}

impl TrimSense {
    /// The sense in a Boolean attribute, which agrees unless it is false.
    pub(super) fn of(entity: &Entity<'_>, attribute: &str) -> Self {
        match entity.boolean(attribute) {
            Some(false) => Self::Opposes,
            _ => Self::Agrees,
        }
    }

    pub(super) fn applied_to(self, curve: ShapeCurve) -> ShapeCurve {
        match self {
            Self::Agrees => curve,
            Self::Opposes => curve.reversed(),
        }
    }
}

/// The part of an `IfcLine` from the first trim to the second.
pub(super) fn line_part(
    job: &ShapeJob<'_>,
    line: &Entity<'_>,
    trims: [Trim; 2],
) -> Result<ShapeCurve> {
    let (origin, vector) = (job.point(&line.follow("Pnt")?)?, line.follow("Dir")?);
    let step = required_direction(&vector, "Orientation")? * job.length(&vector, "Magnitude")?;
    let [start, end] = trims.map(|trim| match trim {
        Trim::Point(point) => point * job.unit(),
        Trim::Parameter(parameter) => origin + step * parameter,
    });
    let span = start.distance(end) / step.length();
    Ok(ShapeCurve::new([ShapePiece {
        span: if span.is_finite() { span } else { 1.0 },
        ..ShapePiece::line(start, end)
    }]))
}

/// The part of an `IfcCircle` or `IfcEllipse` from the first trim to the second.
pub(super) fn conic_part(
    job: &ShapeJob<'_>,
    conic: &Entity<'_>,
    trims: [Trim; 2],
    sense: TrimSense,
) -> Result<ShapeCurve> {
    let frame = job.placement(conic, "Position")?;
    let [x, y] = match conic.type_name() {
        "IfcCircle" => ["Radius"; 2],
        _ => ["SemiAxis1", "SemiAxis2"],
    };
    let axes = [
        frame.x_axis * job.length(conic, x)?,
        frame.y_axis * job.length(conic, y)?,
    ];
    let stated = trims.map(|trim| match trim {
        Trim::Point(_) => 0.0,
        Trim::Parameter(angle) => angle,
    });
    let unit = job.angle_unit(conic, &stated);
    let [from, to] = trims.map(|trim| match trim {
        Trim::Point(point) => angle_of(point * job.unit() - frame.translation, axes),
        Trim::Parameter(angle) => angle * unit,
    });
    // The two vertices of a closed edge may have been rounded apart.
    let to = match trims {
        [Trim::Point(a), Trim::Point(b)] if a.distance(b) * job.unit() < COINCIDENT => from,
        _ => to,
    };
    let turn = match sense {
        TrimSense::Agrees => turn_between(from, to),
        TrimSense::Opposes => -turn_between(to, from),
    };
    Ok(ShapeCurve::new([ShapePiece {
        span: turn.abs() / unit,
        ..ShapePiece::conic(frame.translation, axes, [from, from + turn])
    }]))
}

fn angle_of(spoke: DVec3, axes: [DVec3; 2]) -> f64 {
    let [cosine, sine] = axes.map(|axis| spoke.dot(axis) / axis.length_squared());
    sine.atan2(cosine)
}

/// The anticlockwise turn from one angle to another, which is never none.
fn turn_between(from: f64, to: f64) -> f64 {
    /// How far 2π is off when it is written with four decimals.
    const ROUNDED_TURN: f64 = 1e-4;
    let turn = (to - from).rem_euclid(TAU);
    if turn < SAME_ANGLE || (to - from - TAU).abs() < ROUNDED_TURN {
        TAU
    } else {
        turn
    }
}

/// The part of a bounded curve from the first trim to the second. That of a closed curve may run
/// through the curve's start.
pub(super) fn bounded_part(
    job: &ShapeJob<'_>,
    curve: &ShapeCurve,
    [first, second]: [Trim; 2],
    sense: TrimSense,
) -> ShapeCurve {
    let (from, to) = match sense {
        TrimSense::Agrees => (first, second),
        TrimSense::Opposes => (second, first),
    };
    let Some([start, end]) = curve.ends() else {
        return ShapeCurve::default();
    };
    let (least, most) = (curve.first_parameter, curve.last_parameter());
    let parameter = |trim, own_end: DVec3, at_own_end| match trim {
        Trim::Parameter(parameter) => parameter,
        Trim::Point(point) if own_end.distance(point * job.unit()) < COINCIDENT => at_own_end,
        Trim::Point(point) => curve.parameter_at(point * job.unit()),
    };
    let (from, to) = (parameter(from, start, least), parameter(to, end, most));
    let part = if from < to {
        curve.part(from, to)
    } else if curve.is_closed() {
        let halves = [curve.part(from, most), curve.part(least, to)];
        ShapeCurve::new(halves.into_iter().flat_map(|half| half.pieces))
    } else {
        curve.part(to, from).reversed()
    };
    sense.applied_to(part)
}
