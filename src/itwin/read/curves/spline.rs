//! IModelJson's `bcurve`: a B-spline, which may be rational.
//!
//! Each span is turned into a Bézier curve. Spans of degree 1 are lines, and plain ones of degree 2
//! are the parabolas of a profile. A pole is held as x and y times its weight, and the weight.

use glam::{DVec2, DVec3};
use serde_json::Value;

use super::curve::{ParametricCurve, PathCurve};
use crate::error::{Error, Result};
use crate::itwin::json::{list, not_a, number, point, required};

/// The highest order that iTwin's native code takes.
const MAX_ORDER: usize = 26;

/// A curve for each span that has a length.
pub(super) fn read(data: &Value) -> Result<Vec<PathCurve>> {
    let poles = required(data, "points", |points| list(points, pole))?;
    let knots = required(data, "knots", |knots| list(knots, number))?;
    let degree = degree(&data["order"], poles.len())?;
    if data["closed"] == true {
        return Err(Error::invalid("a closed B-spline is not read")
            .advise("open it at the alignment's start"));
    }
    let knots = effective_knots(&knots, poles.len() + degree - 1)?;
    let mut curves = Vec::new();
    for (poles, knots) in poles.windows(degree + 1).zip(knots.windows(2 * degree)) {
        if knots[degree - 1] < knots[degree] {
            curves.push(bezier_curve(bezier_poles(poles, knots)));
        }
    }
    Ok(curves)
}

/// A point, or four numbers of which the last is a weight.
fn pole(value: &Value) -> Result<DVec3> {
    match list(value, number).as_deref() {
        Ok(&[x, y, _, weight]) if weight > 0.0 => Ok(DVec3::new(x, y, weight)),
        _ => Ok(point(value)?.with_z(1.0)),
    }
}

fn degree(order: &Value, pole_count: usize) -> Result<usize> {
    match order.as_u64().map(|order| order as usize) {
        Some(order @ 2..=MAX_ORDER) if order <= pole_count => Ok(order - 1),
        _ => Err(not_a(
            "an order from 2 to the number of points, up to 26",
            order,
        )),
    }
}

/// The `count` knots that shape the curve. Some writers add one at each end, which has no effect.
fn effective_knots(knots: &[f64], count: usize) -> Result<&[f64]> {
    match knots.len().checked_sub(count) {
        Some(0) if knots.is_sorted() => Ok(knots),
        Some(2) if knots.is_sorted() => Ok(&knots[1..=count]),
        _ => Err(Error::invalid(
            "its knots fall, or are not as many as its points and its order together",
        )),
    }
}

/// The Bézier poles of the one span that these poles and knots define.
fn bezier_poles(poles: &[DVec3], knots: &[f64]) -> Vec<DVec3> {
    let degree = poles.len() - 1;
    let [from, to] = [knots[degree - 1], knots[degree]];
    let pole = |number: usize| {
        let arguments = (0..degree).map(|index| if index < number { to } else { from });
        blossom(poles, knots, arguments)
    };
    (0..=degree).map(pole).collect()
}

/// The polar form of one span. Equal `arguments` give a point on the curve, and arguments that are
/// all ends of the span give its Bézier poles.
fn blossom(poles: &[DVec3], knots: &[f64], arguments: impl Iterator<Item = f64>) -> DVec3 {
    let degree = poles.len() - 1;
    let mut points = poles.to_vec();
    for (level, argument) in arguments.enumerate() {
        for index in 0..degree - level {
            let [from, to] = [knots[index + level], knots[index + degree]];
            points[index] = points[index].lerp(points[index + 1], (argument - from) / (to - from));
        }
    }
    points[0]
}

fn bezier_curve(poles: Vec<DVec3>) -> PathCurve {
    match poles[..] {
        [a, b] => PathCurve::line(unweighted(a), unweighted(b)),
        [a, b, c] if a.z == b.z && b.z == c.z => PathCurve::Parabola([a, b, c].map(unweighted)),
        _ => PathCurve::Other {
            name: "a B-spline".into(),
            curve: ParametricCurve::new(1.0, move |t| de_casteljau(&poles, t)),
        },
    }
}

/// The position and the derivative of a rational Bézier curve.
fn de_casteljau(poles: &[DVec3], t: f64) -> (DVec2, DVec2) {
    let mut points = poles.to_vec();
    for count in (2..poles.len()).rev() {
        for index in 0..count {
            points[index] = points[index].lerp(points[index + 1], t);
        }
    }
    let weighted = points[0].lerp(points[1], t);
    let rate = (points[1] - points[0]) * (poles.len() - 1) as f64;
    let position = unweighted(weighted);
    (position, (rate.truncate() - position * rate.z) / weighted.z)
}

fn unweighted(pole: DVec3) -> DVec2 {
    pole.truncate() / pole.z
}
