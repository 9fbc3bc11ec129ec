//! IModelJson's transition spirals: those defined by their curvature, and those defined by x and y.

use std::f64::consts::PI;

use glam::{DAffine2, DMat3, DVec2, DVec3};
use serde_json::Value;

use super::curves::Piece;
use crate::error::{Error, Result};
use crate::geometry::{Law, Plan, PlanSegment, PlanShape, integrate, solve_rising};
use crate::itwin::placement::{
    angle, list, not_a, number, optional, pair, point, required, yaw_pitch_roll,
};
use crate::model::{MILLIMETRE, reciprocal};

/// The types that give the curvature by the length along.
const LAWS: [(&str, Law); 6] = [
    ("clothoid", Law::Linear),
    ("bloss", Law::Bloss),
    ("biquadratic", Law::Helmert),
    ("cosine", Law::Cosine),
    ("sine", Law::Sine),
    ("vienna", Law::Viennese),
];

/// Fractions this near to 0 or 1 are the end itself.
const WHOLE: f64 = 1e-12;

/// What a spiral says of itself. Any one of the five may be missing.
struct Design {
    curvatures: [Option<f64>; 2],
    bearings: [Option<f64>; 2],
    length: Option<f64>,
}

pub(super) fn spiral(data: &Value) -> Result<Piece> {
    let kind = data
        .get("type")
        .map_or(Some("clothoid"), Value::as_str)
        .ok_or_else(|| not_a("a type", &data["type"]))?;
    let mut active = [0.0, 1.0];
    for key in [
        "activeInterval",
        "fractionInterval",
        "activeFractionInterval",
    ] {
        active = optional(data, key, pair)?.unwrap_or(active);
    }
    let curvature = |key| optional(data, key, number).map(|radius| radius.map(reciprocal));
    let design = Design {
        curvatures: [curvature("startRadius")?, curvature("endRadius")?],
        bearings: [
            optional(data, "startBearing", angle)?,
            optional(data, "endBearing", angle)?,
        ],
        length: optional(data, "length", number)?.or(optional(data, "curveLength", number)?),
    };
    let local = match LAWS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(kind))
    {
        Some(&(name, law)) => integrated(name, law, &design, active)?,
        None => direct(kind, &design, active)?,
    };
    Ok(moved(local, frame(data)?))
}

/// From the spiral's own plane to the plan. It mirrors if that plane faces down.
fn frame(data: &Value) -> Result<DAffine2> {
    let vectors = |key| optional(data, key, |value| list(value, point));
    let square =
        |first: DVec3, second: DVec3| [first.normalize(), second.reject_from(first).normalize()];
    let (xyz, xy, zx) = (
        vectors("xyzVectors")?,
        vectors("xyVectors")?,
        vectors("zxVectors")?,
    );
    let turned = optional(data, "yawPitchRollAngles", yaw_pitch_roll)?;
    let [x, y] = match (xyz.as_deref(), turned, xy.as_deref(), zx.as_deref()) {
        (Some(&[x, y, _]), ..) => [x, y],
        (None, Some(DMat3 { x_axis, y_axis, .. }), ..) => [x_axis, y_axis],
        (None, None, Some(&[x, y]), _) => square(x, y),
        (None, None, None, Some(&[z, x])) => {
            let [z, x] = square(z, x);
            [x, z.cross(x)]
        }
        (None, None, None, None) => [DVec3::X, DVec3::Y],
        _ => return Err(Error::invalid("its axes are the wrong number of vectors")),
    };
    let [x, y] = [x, y].map(DVec3::truncate);
    let is_rigid = [x.length(), y.length(), x.perp_dot(y).abs()]
        .iter()
        .all(|size| (size - 1.0).abs() < 1e-9);
    if !is_rigid {
        return Err(Error::invalid(
            "its axes are tilted out of the plane, skewed or scaled",
        ));
    }
    Ok(DAffine2::from_cols(
        x,
        y,
        required(data, "origin", point)?.truncate(),
    ))
}

fn moved(piece: Piece, frame: DAffine2) -> Piece {
    let hand = frame.matrix2.determinant().signum();
    match piece {
        Piece::Segment(PlanSegment {
            start,
            direction,
            length,
            shape,
        }) => Piece::Segment(PlanSegment {
            start: frame.transform_point2(start),
            direction: frame
                .transform_vector2(DVec2::from_angle(direction))
                .to_angle(),
            length,
            shape: match shape {
                PlanShape::Curvature {
                    law,
                    start,
                    end,
                    sway,
                } => PlanShape::Curvature {
                    law,
                    start: start * hand,
                    end: end * hand,
                    sway,
                },
                PlanShape::Cubic { coefficient, from } => PlanShape::Cubic {
                    coefficient: coefficient * hand,
                    from,
                },
            },
        }),
        Piece::Parabola(points) => {
            Piece::Parabola(points.map(|point| frame.transform_point2(point)))
        }
        Piece::Free {
            name,
            trace,
            breaks,
        } => {
            let trace = move |t| {
                let (position, derivative) = trace(t);
                (
                    frame.transform_point2(position),
                    frame.transform_vector2(derivative),
                )
            };
            Piece::Free {
                name,
                trace: Box::new(trace),
                breaks,
            }
        }
    }
}

/// The `active` stretch of a curve that is given by the fraction of its length.
fn stretch(
    name: String,
    [from, to]: [f64; 2],
    curve: impl Fn(f64) -> (DVec2, DVec2) + 'static,
) -> Piece {
    let trace = move |t: f64| {
        let (position, derivative) = curve(from + (to - from) * t);
        (position, derivative * (to - from))
    };
    Piece::Free {
        name,
        trace: Box::new(trace),
        breaks: vec![0.0, 1.0],
    }
}

impl Design {
    /// The curvatures, the start bearing and the length. Every law turns by its length times its mean curvature.
    fn complete(&self) -> Result<([f64; 2], f64, f64)> {
        let turn = self.bearings[0]
            .zip(self.bearings[1])
            .map(|(start, end)| end - start);
        let (start, end, length) = match (self.curvatures, self.length, turn) {
            ([Some(start), Some(end)], Some(length), _) => (start, end, length),
            ([Some(start), Some(end)], None, Some(turn)) => {
                (start, end, (2.0 * turn / (start + end)).abs())
            }
            ([None, Some(end)], Some(length), Some(turn)) => {
                (2.0 * turn / length - end, end, length)
            }
            ([Some(start), None], Some(length), Some(turn)) => {
                (start, 2.0 * turn / length - start, length)
            }
            _ => return Err(too_few()),
        };
        if !(length >= 0.0 && length.is_finite()) {
            return Err(Error::invalid(
                "its length is negative, or does not follow from its radii and bearings",
            ));
        }
        let own_turn = length * start.midpoint(end);
        if turn.is_some_and(|turn| (turn - own_turn).abs() * length > MILLIMETRE) {
            return Err(Error::invalid(format_args!(
                "its radii and length turn it by {:.6}°, but its bearings by {:.6}°",
                own_turn.to_degrees(),
                turn.unwrap_or_default().to_degrees()
            ))
            .advise("a radius is positive to the left; an iModel corrupts a spiral whose radii have opposite signs"));
        }
        let bearing = self.bearings[0]
            .or(self.bearings[1].map(|end| end - own_turn))
            .ok_or_else(too_few)?;
        Ok(([start, end], bearing, length))
    }
}

fn too_few() -> Error {
    Error::invalid("it needs four of startRadius, endRadius, startBearing, endBearing and length")
}

fn integrated(name: &str, law: Law, design: &Design, [from, to]: [f64; 2]) -> Result<Piece> {
    let ([start, end], bearing, length) = design.complete()?;
    let curvature = |fraction: f64| start * (1.0 - fraction) + end * fraction;
    // Each law is symmetric about its middle, so backwards it is the same law bending the other way.
    let part = |position: DVec2, forward: f64, from: f64, to: f64| {
        let sense = (to - from).signum();
        PlanSegment {
            start: position,
            direction: if sense < 0.0 { forward + PI } else { forward },
            length: (to - from).abs() * length,
            shape: PlanShape::Curvature {
                law,
                start: sense * curvature(from),
                end: sense * curvature(to),
                sway: 0.0,
            },
        }
    };
    let is_end = |fraction: f64| fraction.abs() < WHOLE || (fraction - 1.0).abs() < WHOLE;
    if law == Law::Linear || (is_end(from) && is_end(to)) {
        let first = part(DVec2::ZERO, bearing, 0.0, from).end()?.position;
        return Ok(Piece::Segment(part(
            first,
            bearing + from * length * start.midpoint(curvature(from)),
            from,
            to,
        )));
    }
    if from.min(to) < -WHOLE || from.max(to) > 1.0 + WHOLE {
        return Err(Error::invalid(
            "its active interval reaches past its ends, where only a clothoid goes on",
        ));
    }
    let plan = Plan::new(&[part(DVec2::ZERO, bearing, 0.0, 1.0)])?;
    let curve = move |fraction: f64| {
        (
            plan.at(fraction * length).position,
            plan.at(fraction * length).tangent * length,
        )
    };
    Ok(stretch(
        format!("part of a {name} spiral"),
        [from, to],
        curve,
    ))
}

/// The types that leave the origin along x, straight, and reach a nominal radius after a nominal length.
fn direct(kind: &str, design: &Design, active: [f64; 2]) -> Result<Piece> {
    let ([start, curvature], bearing, length) = Design {
        curvatures: [design.curvatures[0].or(Some(0.0)), design.curvatures[1]],
        bearings: [
            design.bearings[0].or(Some(0.0)),
            design.bearings[1].filter(|_| design.length.is_none()),
        ],
        length: design.length,
    }
    .complete()?;
    // The change of curvature for each metre, and the angle that a clothoid would have turned at the end.
    let (rate, turn) = (curvature / length, curvature * length / 2.0);
    let series = |y_terms: f64| {
        stretch(format!("the {kind} spiral"), active, move |fraction| {
            let (s, angle) = (fraction * length, turn * fraction * fraction);
            let position = DVec2::new(
                1.0 - angle * angle / 10.0,
                angle / 3.0 - y_terms * angle.powi(3) / 42.0,
            );
            (
                position * s,
                DVec2::new(
                    1.0 - angle * angle / 2.0,
                    angle - y_terms * angle.powi(3) / 6.0,
                ) * length,
            )
        })
    };
    let piece = match kind.to_ascii_lowercase().as_str() {
        "arema" | "chinesecubic" => series(1.0),
        "westernaustralian" => series(0.0),
        "halfcosine" => stretch(format!("the {kind} spiral"), active, move |fraction| {
            let ((sine, cosine), scale) = ((PI * fraction).sin_cos(), turn * length);
            let y = fraction * fraction / 2.0 - (1.0 - cosine) / (PI * PI);
            (
                DVec2::new(fraction * length, scale * y),
                DVec2::new(length, scale * (fraction - sine / PI)),
            )
        }),
        other => {
            let (coefficient, run) =
                cubic_of(other, rate / 6.0, curvature, length).ok_or_else(|| {
                    Error::invalid(format_args!(
                        "the type '{kind:.40}' is not one that iTwin's geometry library has"
                    ))
                })?;
            cubic(coefficient, active.map(|fraction| fraction * run))
        }
    };
    if start != 0.0 || bearing != 0.0 || !rate.is_normal() {
        return Err(Error::invalid(format_args!(
            "a {kind} spiral starts straight at a bearing of 0, and has a length and an end radius"
        )));
    }
    Ok(piece)
}

/// The length along y = c·x³ from 0 to `x`.
fn arc_length(c: f64, x: f64) -> f64 {
    x * integrate(|t| (3.0 * c * (t * x).powi(2)).hypot(1.0), 0.0, 1.0)
}

/// For each national cubic, the c of y = c·x³ and the x at which it ends. `plain` is 1/(6RL).
fn cubic_of(kind: &str, plain: f64, curvature: f64, length: f64) -> Option<(f64, f64)> {
    // The square of the sine of the end angle, and the coefficient that is corrected for that angle.
    let steepness = |run: f64| (run * curvature / 2.0).powi(2);
    let corrected = |run: f64| curvature / (6.0 * run * (1.0 - steepness(run)).sqrt());
    let run_for = |arc: &dyn Fn(f64) -> f64| solve_rising(arc, length, 0.0, 2.0 * length);
    Some(match kind {
        "japanesecubic" => (plain, length),
        "polishcubic" => (plain, run_for(&|x| arc_length(plain, x))),
        "czech" => (corrected(length), length),
        "mxcubicalongarc" => {
            let run = length * (1.0 - steepness(length) / 10.0);
            (curvature / (6.0 * run), run)
        }
        "italian" => {
            let excess = |run: f64| steepness(run) / (10.0 * (1.0 - steepness(run)));
            let nominal = length * (1.0 - excess(length));
            (
                corrected(nominal),
                run_for(&|x| x * (1.0 + excess(nominal) * (x / nominal).powi(4))),
            )
        }
        // The one whose true curvature and true length at its end are the nominal ones.
        "australianrailcorp" => {
            let coefficient = |run: f64| {
                let third = (0.75 * 3_f64.sqrt() * run * curvature)
                    .clamp(-1.0, 1.0)
                    .asin()
                    / 3.0;
                (2.0 / 3_f64.sqrt() * third.sin()).asin().tan() / (3.0 * run * run)
            };
            let run = run_for(&|x| {
                if x > 0.0 {
                    arc_length(coefficient(x), x)
                } else {
                    0.0
                }
            });
            (coefficient(run), run)
        }
        _ => return None,
    })
}

/// y = c·x³ from one x to another. Backwards it is the opposite half of the curve, turned round.
fn cubic(coefficient: f64, [from, to]: [f64; 2]) -> Piece {
    let (sense, [first, last]) = (
        (to - from).signum(),
        [from, to].map(|x| arc_length(coefficient, x)),
    );
    Piece::Segment(PlanSegment {
        start: DVec2::new(from, coefficient * from.powi(3)),
        direction: (DVec2::new(1.0, 3.0 * coefficient * from * from) * sense).to_angle(),
        length: (last - first).abs(),
        shape: PlanShape::Cubic {
            coefficient,
            from: first * sense,
        },
    })
}
