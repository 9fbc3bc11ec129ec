//! IModelJson curves, seen from above.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use serde_json::Value;

use super::spiral::spiral;
use super::spline::spline;
use crate::error::{Error, Result};
use crate::geometry::{PlanSegment, PlanShape};
use crate::itwin::placement::{list, not_a, optional, pair, point, required};

/// Pieces shorter than this, in metres, are repeated points.
const NO_LENGTH: f64 = 1e-9;

/// An ellipse within this many metres of a circle is one.
const ROUND: f64 = 1e-7;

/// The position and its derivative at a parameter.
pub(super) type Trace = Box<dyn Fn(f64) -> (DVec2, DVec2)>;

/// One curve of a path.
pub(super) enum Piece {
    /// A shape that a plan has.
    Segment(PlanSegment),
    /// A quadratic Bézier curve, by its three control points.
    Parabola([DVec2; 3]),
    /// Any other, with the rising parameters between which it is smooth.
    Free {
        name: String,
        trace: Trace,
        breaks: Vec<f64>,
    },
}

/// The curves in a geometry or a geometry stream, each under its kind, in order and without their nesting.
fn primitives(geometry: &Value) -> Result<Vec<(&str, &Value)>> {
    /// Entries of a geometry stream that say how the curves look.
    const STYLES: [&str; 6] = [
        "header",
        "appearance",
        "styleMod",
        "fill",
        "material",
        "subRange",
    ];
    let (mut found, mut pending) = (Vec::new(), vec![geometry]);
    while let Some(next) = pending.pop() {
        match (
            next,
            next.as_object().and_then(|members| members.iter().next()),
        ) {
            (Value::Array(all), _) => pending.extend(all.iter().rev()),
            (_, Some((kind, inner))) if matches!(kind.as_str(), "path" | "loop" | "curveChain") => {
                pending.push(inner)
            }
            (_, Some((kind, _))) if STYLES.contains(&kind.as_str()) => {}
            (_, Some((kind, inner))) => found.push((kind.as_str(), inner)),
            _ => return Err(not_a("a curve in IModelJson", next)),
        }
    }
    Ok(found)
}

fn is_straight(kind: &str) -> bool {
    matches!(kind, "lineSegment" | "lineString")
}

/// The pieces of a path. Heights are dropped.
pub(super) fn pieces(geometry: &Value) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for (number, (kind, data)) in (1..).zip(primitives(geometry)?) {
        let read = match kind {
            _ if is_straight(kind) => list(data, point).and_then(|points| match points.len() {
                0 | 1 => Err(not_a("two or more points", data)),
                _ => Ok(points
                    .windows(2)
                    .map(|pair| line(pair[0].truncate(), pair[1].truncate()))
                    .collect()),
            }),
            "arc" => arc(data).map(|piece| vec![piece]),
            "transitionSpiral" => spiral(data).map(|piece| vec![piece]),
            "bcurve" => spline(data),
            _ => Err(Error::invalid("this kind of curve is not read").advise(
                "an alignment is made of lineSegment, lineString, arc, transitionSpiral and bcurve",
            )),
        };
        pieces.extend(
            read.map_err(|error| error.context(format_args!("curve {number} ({kind:.40})")))?,
        );
    }
    pieces.retain(|piece| !matches!(piece, Piece::Segment(segment) if segment.length < NO_LENGTH));
    if pieces.is_empty() {
        Err(Error::invalid("the path has no length"))
    } else {
        Ok(pieces)
    }
}

/// The chords of a path, if it has nothing but straight lines.
pub(super) fn chords(geometry: &Value) -> Option<Vec<[DVec3; 2]>> {
    let mut chords = Vec::new();
    for (kind, data) in primitives(geometry).ok()? {
        let points = list(data, point).ok().filter(|_| is_straight(kind))?;
        chords.extend(points.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    Some(chords)
}

pub(super) fn line(from: DVec2, to: DVec2) -> Piece {
    let (direction, length) = ((to - from).to_angle(), from.distance(to));
    Piece::Segment(PlanSegment {
        start: from,
        direction,
        length,
        shape: PlanShape::arc(0.0),
    })
}

/// In radians. Like iTwin, it stops after a full turn.
fn sweep(value: &Value) -> Result<[f64; 2]> {
    let [from, to] = match optional(value, "radians", pair)? {
        Some(radians) => radians,
        None => pair(value.get("degrees").unwrap_or(value))?.map(f64::to_radians),
    };
    Ok([from, from + (to - from).clamp(-TAU, TAU)])
}

/// The points centre + x·cos θ + y·sin θ, for any two axes.
fn arc(data: &Value) -> Result<Piece> {
    if data.is_array() {
        return arc_through(data);
    }
    let [centre, x, y] =
        ["center", "vectorX", "vectorY"].map(|key| required(data, key, point).map(DVec3::truncate));
    let (centre, x, y, [from, to]) = (centre?, x?, y?, required(data, "sweepStartEnd", sweep)?);
    let (turn, sense) = ((to - from).abs(), (to - from).signum());
    let trace = move |swept: f64| {
        let (sine, cosine) = (from + sense * swept).sin_cos();
        (
            centre + x * cosine + y * sine,
            (y * cosine - x * sine) * sense,
        )
    };
    let (radius, hand) = (x.length(), x.perp_dot(y).signum());
    if (y - x.perp() * hand).length() * turn.min(1.0) > ROUND {
        return Ok(Piece::Free {
            name: "an ellipse".into(),
            trace: Box::new(trace),
            breaks: vec![0.0, turn],
        });
    }
    let (start, tangent) = trace(0.0);
    let shape = PlanShape::arc(hand * sense / radius);
    Ok(Piece::Segment(PlanSegment {
        start,
        direction: tangent.to_angle(),
        length: radius * turn,
        shape,
    }))
}

/// The arc from a first point through a second to a third.
fn arc_through(data: &Value) -> Result<Piece> {
    let points = list(data, point)?;
    let [start, middle, end] = points[..] else {
        return Err(not_a("three points", data));
    };
    let [start, middle, end] = [start, middle, end].map(DVec3::truncate);
    // The chords of the two parts meet at half the whole turn.
    let (first, second, chord) = (middle - start, end - middle, end - start);
    let half_turn = first.perp_dot(second).atan2(first.dot(second));
    if half_turn == 0.0 {
        return Ok(line(start, end));
    }
    let curvature = 2.0 * half_turn.sin() / chord.length();
    let (direction, length) = (chord.to_angle() - half_turn, 2.0 * half_turn / curvature);
    Ok(Piece::Segment(PlanSegment {
        start,
        direction,
        length,
        shape: PlanShape::arc(curvature),
    }))
}

impl Piece {
    /// The piece as a function, with the parameters between which it is smooth.
    pub(super) fn into_trace(self) -> Result<(Trace, Vec<f64>)> {
        Ok(match self {
            Self::Segment(segment) => {
                let plan = crate::geometry::Plan::new(&[segment])?;
                (
                    Box::new(move |s| (plan.at(s).position, plan.at(s).tangent)),
                    vec![0.0, segment.length],
                )
            }
            Self::Parabola([a, b, c]) => {
                let (ab, bend) = (b - a, (c - b) - (b - a));
                (
                    Box::new(move |t| (a + (2.0 * ab + bend * t) * t, 2.0 * (ab + bend * t))),
                    vec![0.0, 1.0],
                )
            }
            Self::Free { trace, breaks, .. } => (trace, breaks),
        })
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Self::Segment(_) => "a transition",
            Self::Parabola(_) => "a parabola",
            Self::Free { name, .. } => name,
        }
    }
}

/// Points at even steps of the parameter of each piece, ends included. Five tell any two of our shapes apart.
pub(super) fn outline(geometry: &Value) -> Result<Vec<DVec2>> {
    let mut points = Vec::new();
    for piece in pieces(geometry)? {
        let (trace, breaks) = piece.into_trace()?;
        let (from, to) = (breaks[0], breaks[breaks.len() - 1]);
        points.extend([0.0, 0.25, 0.5, 0.75, 1.0].map(|share| trace(from + (to - from) * share).0));
    }
    Ok(points)
}
