//! Polylines, indexed curves, and trimmed lines and circles, as straight and circular edges.
//!
//! A new kind of curve that is made of such edges is one more arm in [`edges`].

use std::f64::consts::TAU;

use glam::DVec3;

use super::cartesian::{axis_placement, direction, point};
use super::trim::Trim;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::step::Value;

/// A part of a curve, by points on it.
pub(crate) enum Edge {
    /// The start and the end.
    Line([DVec3; 2]),
    /// The start, a point on the way, and the end.
    Arc([DVec3; 3]),
}

impl Edge {
    pub(super) fn points_mut(&mut self) -> &mut [DVec3] {
        match self {
            Self::Line(points) => points,
            Self::Arc(points) => points,
        }
    }
}

/// Whether a curve that is based on no other is drawn in 3D. A composite is as its first part.
pub(super) fn has_heights(curve: &Entity<'_>) -> bool {
    match curve.follow_each("Segments").next() {
        Some(Ok(first)) if first.is_a("IfcCompositeCurveSegment") => first
            .follow("ParentCurve")
            .is_ok_and(|parent| part_has_heights(&parent)),
        _ => part_has_heights(curve),
    }
}

fn part_has_heights(curve: &Entity<'_>) -> bool {
    first_point(curve).is_some_and(|first| {
        first.is_a("IfcCartesianPointList3D")
            || first.reals("Coordinates").is_ok_and(|all| all.len() == 3)
    })
}

/// The first point or the list of points of a curve, or the origin of a trimmed one's basis.
fn first_point<'g>(curve: &Entity<'g>) -> Option<Entity<'g>> {
    if !curve.is_a("IfcTrimmedCurve") {
        return curve.follow_each("Points").next()?.ok();
    }
    let basis = curve.follow("BasisCurve").ok()?;
    if basis.is_a("IfcLine") {
        return basis.follow("Pnt").ok();
    }
    basis.follow("Position").ok()?.follow("Location").ok()
}

/// The edges of a curve, in metres.
pub(super) fn edges(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Vec<Edge>> {
    let mut edges = match curve.type_name() {
        "IfcPolyline" => polyline(curve)?,
        "IfcIndexedPolyCurve" => indexed_curve(curve)?,
        "IfcTrimmedCurve" => vec![trimmed_curve(source, curve)?],
        other => {
            return Err(curve.error(format_args!(
                "an {other} is not read as an alignment's curve"
            )));
        }
    };
    source.count_curve_parts(edges.len());
    for point in edges.iter_mut().flat_map(Edge::points_mut) {
        *point *= source.units.length;
    }
    Ok(edges)
}

fn lines(points: &[DVec3]) -> impl Iterator<Item = Edge> {
    points.windows(2).map(|pair| Edge::Line([pair[0], pair[1]]))
}

fn polyline(curve: &Entity<'_>) -> Result<Vec<Edge>> {
    let points: Result<Vec<DVec3>> = curve.follow_all("Points")?.iter().map(point).collect();
    Ok(lines(&points?).collect())
}

fn indexed_curve(curve: &Entity<'_>) -> Result<Vec<Edge>> {
    let list = curve.follow("Points")?;
    let points = listed_points(list.value("CoordList"))
        .ok_or_else(|| list.error("CoordList must be a list of points"))?;
    let Some(segments) = curve.value("Segments").as_list() else {
        return Ok(lines(&points).collect());
    };
    let mut edges = Vec::new();
    for segment in segments {
        let corners = indexed_points(segment, &points).ok_or_else(|| {
            curve.error("a segment has an index that is not in the list of points")
        })?;
        match (segment, &corners[..]) {
            (Value::Typed(name, _), &[from, through, to]) if name == "IFCARCINDEX" => {
                edges.push(Edge::Arc([from, through, to]));
            }
            _ => edges.extend(lines(&corners)),
        }
    }
    Ok(edges)
}

fn listed_points(list: &Value<'_>) -> Option<Vec<DVec3>> {
    list.as_list()?.iter().map(listed_point).collect()
}

fn listed_point(coordinates: &Value<'_>) -> Option<DVec3> {
    let coordinates = coordinates.as_list()?;
    let at = |index: usize| coordinates.get(index)?.as_real();
    Some(DVec3::new(at(0)?, at(1)?, at(2).unwrap_or(0.0)))
}

/// The points at a list of indices, which count from 1.
fn indexed_points(indices: &Value<'_>, points: &[DVec3]) -> Option<Vec<DVec3>> {
    let at = |index: &Value<'_>| {
        points
            .get((index.as_real()? as usize).checked_sub(1)?)
            .copied()
    };
    indices.as_list()?.iter().map(at).collect()
}

fn trimmed_curve(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Edge> {
    let basis = curve.follow("BasisCurve")?;
    if basis.is_a("IfcLine") {
        trimmed_line(source, curve, &basis)
    } else {
        trimmed_circle(source, curve, &basis.require("IfcCircle")?)
    }
}

fn trimmed_line(source: &SourceFile<'_>, curve: &Entity<'_>, line: &Entity<'_>) -> Result<Edge> {
    let origin = point(&line.follow("Pnt")?)?;
    let vector = line.follow("Dir")?;
    let step = direction(&vector, "Orientation")?.unwrap_or(DVec3::X) * vector.real("Magnitude")?;
    let at = |parameter: f64| origin + step * parameter;
    let trims = Trim::both(source, curve)?;
    Ok(Edge::Line(trims.map(|trim| trim.point(at))))
}

fn trimmed_circle(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    circle: &Entity<'_>,
) -> Result<Edge> {
    let frame = axis_placement(&circle.follow("Position")?, 1.0)?;
    let radius = circle.real("Radius")?;
    let at =
        |angle: f64| frame.transform_point3(DVec3::new(angle.cos(), angle.sin(), 0.0) * radius);
    let trims = Trim::both(source, curve)?;
    let [from, to] = trims.map(|trim| trim.point(|angle| at(angle * source.units.angle)));
    let [start, end] = [from, to].map(|point| {
        frame
            .inverse()
            .transform_point3(point)
            .truncate()
            .to_angle()
    });
    let sense = match curve.boolean("SenseAgreement") {
        Some(false) => -1.0,
        _ => 1.0,
    };
    let sweep = sense * (sense * (end - start)).rem_euclid(TAU);
    Ok(Edge::Arc([from, at(start + sweep / 2.0), to]))
}

/// Whether a curve of edges has a point at another height than 0.
pub(crate) fn has_raised_point(source: &SourceFile<'_>, curve: &Entity<'_>) -> bool {
    let is_raised = |mut edge: Edge| edge.points_mut().iter().any(|point| point.z != 0.0);
    has_heights(curve) && edges(source, curve).is_ok_and(|edges| edges.into_iter().any(is_raised))
}
