//! IModelJson's `arc`: part of a circle or an ellipse.

use std::f64::consts::TAU;

use glam::DVec3;
use serde_json::Value;

use super::curve::{ParametricCurve, PathCurve};
use crate::error::Result;
use crate::geometry::{PlanSegment, PlanShape};
use crate::itwin::json::{list, not_a, optional, pair, point, required};

/// An ellipse within this many metres of a circle is one.
const ROUND: f64 = 1e-7;

pub(super) fn read(data: &Value) -> Result<PathCurve> {
    if data.is_array() {
        through_points(data)
    } else {
        about_centre(data)
    }
}

/// The points centre + x·cos θ + y·sin θ, for any two axes x and y.
fn about_centre(data: &Value) -> Result<PathCurve> {
    let centre = required(data, "center", point)?.truncate();
    let x = required(data, "vectorX", point)?.truncate();
    let y = required(data, "vectorY", point)?.truncate();
    let [from, to] = required(data, "sweepStartEnd", sweep)?;
    let turn = (to - from).abs();
    let sense = (to - from).signum();
    let curve = ParametricCurve::new(turn, move |swept| {
        let (sine, cosine) = (from + sense * swept).sin_cos();
        let position = centre + x * cosine + y * sine;
        (position, (y * cosine - x * sine) * sense)
    });
    let hand = x.perp_dot(y).signum();
    if (y - x.perp() * hand).length() * turn.min(1.0) > ROUND {
        let name = "an ellipse".into();
        return Ok(PathCurve::Other { name, curve });
    }
    let radius = x.length();
    Ok(PathCurve::Segment(PlanSegment {
        start: curve.position(0.0),
        direction: curve.derivative(0.0).to_angle(),
        length: radius * turn,
        shape: PlanShape::arc(hand * sense / radius),
    }))
}

/// The first and last angle, in radians. As in iTwin, a sweep stops after a full turn.
fn sweep(value: &Value) -> Result<[f64; 2]> {
    let [from, to] = match optional(value, "radians", pair)? {
        Some(radians) => radians,
        None => pair(value.get("degrees").unwrap_or(value))?.map(f64::to_radians),
    };
    Ok([from, from + (to - from).clamp(-TAU, TAU)])
}

/// The arc from a first point through a second to a third.
fn through_points(data: &Value) -> Result<PathCurve> {
    let [start, middle, end] = list(data, point)?[..] else {
        return Err(not_a("three points", data));
    };
    let [start, middle, end] = [start, middle, end].map(DVec3::truncate);
    // The chords of the two parts meet at half the whole turn.
    let first = middle - start;
    let second = end - middle;
    let half_turn = first.perp_dot(second).atan2(first.dot(second));
    if half_turn == 0.0 {
        return Ok(PathCurve::line(start, end));
    }
    let chord = end - start;
    let curvature = 2.0 * half_turn.sin() / chord.length();
    Ok(PathCurve::Segment(PlanSegment {
        start,
        direction: chord.to_angle() - half_turn,
        length: 2.0 * half_turn / curvature,
        shape: PlanShape::arc(curvature),
    }))
}
