//! IModelJson's B-spline curves.

use glam::{DVec2, DVec3};
use serde_json::Value;

use super::curves::{Piece, line};
use crate::error::{Error, Result};
use crate::itwin::placement::{list, not_a, number, point, required};

/// The highest order that iTwin's native code takes.
const MAX_ORDER: usize = 26;

/// x and y times the weight, and the weight.
fn pole(value: &Value) -> Result<DVec3> {
    match list(value, number).as_deref() {
        Ok(&[x, y, _, weight]) if weight > 0.0 => Ok(DVec3::new(x, y, weight)),
        _ => Ok(point(value)?.with_z(1.0)),
    }
}

/// The polar form of one span: equal `arguments` give a point, and the span's ends its Bézier points.
fn blossom(poles: &[DVec3], knots: &[f64], arguments: impl Iterator<Item = f64>) -> DVec3 {
    let (degree, mut points) = (poles.len() - 1, poles.to_vec());
    for (level, argument) in arguments.enumerate() {
        for index in 0..degree - level {
            let (from, to) = (knots[index + level], knots[index + degree]);
            points[index] = points[index].lerp(points[index + 1], (argument - from) / (to - from));
        }
    }
    points[0]
}

/// The position and the derivative of a rational Bézier curve.
fn bezier(poles: &[DVec3], t: f64) -> (DVec2, DVec2) {
    let mut points = poles.to_vec();
    for count in (2..poles.len()).rev() {
        (0..count).for_each(|index| points[index] = points[index].lerp(points[index + 1], t));
    }
    let (at, rate) = (
        points[0].lerp(points[1], t),
        (points[1] - points[0]) * (poles.len() - 1) as f64,
    );
    let position = at.truncate() / at.z;
    (position, (rate.truncate() - position * rate.z) / at.z)
}

/// A piece for each span.
pub(super) fn spline(data: &Value) -> Result<Vec<Piece>> {
    let poles = required(data, "points", |points| list(points, pole))?;
    let knots = required(data, "knots", |knots| list(knots, number))?;
    let order = data["order"]
        .as_u64()
        .map(|order| order as usize)
        .filter(|order| (2..=MAX_ORDER.min(poles.len())).contains(order));
    let degree = order.ok_or_else(|| {
        not_a(
            "an order from 2 to the number of points, up to 26",
            &data["order"],
        )
    })? - 1;
    if data["closed"] == true {
        return Err(Error::invalid("a closed B-spline is not read")
            .advise("open it at the alignment's start"));
    }
    // The first and the last knot have no effect, and some writers leave them out.
    let knots = match knots.len().checked_sub(poles.len() + degree - 1) {
        Some(0) if knots.is_sorted() => &knots[..],
        Some(2) if knots.is_sorted() => &knots[1..knots.len() - 1],
        _ => {
            return Err(Error::invalid(
                "its knots fall, or are not as many as its points and its order together",
            ));
        }
    };
    let spans = poles.windows(degree + 1).zip(knots.windows(2 * degree));
    let piece = |(poles, knots): (&[DVec3], &[f64])| {
        let (from, to) = (knots[degree - 1], knots[degree]);
        let ends =
            |count: usize| (0..degree).map(move |index| if index < count { to } else { from });
        let points: Vec<_> = (0..=degree)
            .map(|count| blossom(poles, knots, ends(count)))
            .collect();
        let plain = |point: DVec3| point.truncate() / point.z;
        match points[..] {
            [a, b] => line(plain(a), plain(b)),
            [a, b, c] if a.z == b.z && b.z == c.z => Piece::Parabola([a, b, c].map(plain)),
            _ => Piece::Free {
                name: "a B-spline".into(),
                trace: Box::new(move |t| bezier(&points, t)),
                breaks: vec![0.0, 1.0],
            },
        }
    };
    Ok(spans
        .filter(|(_, knots)| knots[degree - 1] < knots[degree])
        .map(piece)
        .collect())
}
