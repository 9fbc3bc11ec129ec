//! A geometry or a geometry stream, as a flat list of curves.

use glam::{DVec2, DVec3};
use serde_json::Value;

use super::curve::PathCurve;
use super::{arc, spiral, spline};
use crate::error::{Error, Result};
use crate::itwin::json::{list, not_a, point};

/// A segment shorter than this, in metres, is a repeated point.
const NO_LENGTH: f64 = 1e-9;

/// The shares of its parameter at which a curve is sampled. Five points tell any two of the shapes
/// that we write apart.
const SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The kinds of geometry that only hold others.
const CONTAINERS: [&str; 3] = ["path", "loop", "curveChain"];

/// The entries of a geometry stream that say how its curves look.
const STYLES: [&str; 6] = [
    "header",
    "appearance",
    "styleMod",
    "fill",
    "material",
    "subRange",
];

/// The curves of a path, in order. Heights are dropped.
pub(crate) fn read(geometry: &Value) -> Result<Vec<PathCurve>> {
    let mut curves = Vec::new();
    for (number, primitive) in (1..).zip(primitives(geometry)?) {
        let kind = primitive.kind;
        let in_context = |error: Error| error.context(format_args!("curve {number} ({kind:.40})"));
        curves.extend(primitive.curves().map_err(in_context)?);
    }
    curves.retain(|curve| !matches!(curve, PathCurve::Segment(s) if s.length < NO_LENGTH));
    if curves.is_empty() {
        return Err(Error::invalid("the path has no length"));
    }
    Ok(curves)
}

/// The chords of a path with their heights, if it has nothing but straight lines.
pub(crate) fn chords(geometry: &Value) -> Option<Vec<[DVec3; 2]>> {
    let mut chords = Vec::new();
    for primitive in primitives(geometry).ok()? {
        if !primitive.is_straight() {
            return None;
        }
        let points = list(primitive.data, point).ok()?;
        chords.extend(points.array_windows::<2>());
    }
    Some(chords)
}

/// Points on each curve of a path, ends included, by which two paths can be compared.
pub(crate) fn sample_points(geometry: &Value) -> Result<Vec<DVec2>> {
    let mut points = Vec::new();
    for curve in read(geometry)? {
        let curve = curve.into_parametric()?;
        points.extend(SAMPLES.map(|share| curve.position(curve.end * share)));
    }
    Ok(points)
}

/// One curve as IModelJson has it: `{kind: data}`.
struct CurvePrimitive<'a> {
    kind: &'a str,
    data: &'a Value,
}

/// The primitives of a geometry, in order and without their nesting.
fn primitives(geometry: &Value) -> Result<Vec<CurvePrimitive<'_>>> {
    let mut found = Vec::new();
    let mut pending = vec![geometry];
    while let Some(next) = pending.pop() {
        if let Some(members) = next.as_array() {
            pending.extend(members.iter().rev());
            continue;
        }
        let Some((kind, data)) = next.as_object().and_then(|members| members.iter().next()) else {
            return Err(not_a("a curve in IModelJson", next));
        };
        let kind = kind.as_str();
        if CONTAINERS.contains(&kind) {
            pending.push(data);
        } else if !STYLES.contains(&kind) {
            found.push(CurvePrimitive { kind, data });
        }
    }
    Ok(found)
}

impl CurvePrimitive<'_> {
    fn is_straight(&self) -> bool {
        matches!(self.kind, "lineSegment" | "lineString")
    }

    fn curves(&self) -> Result<Vec<PathCurve>> {
        match self.kind {
            _ if self.is_straight() => lines(self.data),
            "arc" => Ok(vec![arc::read(self.data)?]),
            "transitionSpiral" => Ok(vec![spiral::read(self.data)?]),
            "bcurve" => spline::read(self.data),
            _ => Err(Error::invalid("this kind of curve is not read").advise(
                "an alignment is made of lineSegment, lineString, arc, transitionSpiral and bcurve",
            )),
        }
    }
}

fn lines(data: &Value) -> Result<Vec<PathCurve>> {
    let points = list(data, point)?;
    if points.len() < 2 {
        return Err(not_a("two or more points", data));
    }
    Ok(points
        .array_windows()
        .map(|[from, to]| PathCurve::line(from.truncate(), to.truncate()))
        .collect())
}
