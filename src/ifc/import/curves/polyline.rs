//! Polylines, indexed curves and trimmed lines and circles.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3, Vec3Swizzles};

use super::path::{Path, warn_of_fit};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::{Source, axes, legacy};
use crate::model::{HorizontalKind, HorizontalSegment, VerticalKind, VerticalSegment};
use crate::report::Report;
use crate::step::Value;

/// Two points are a line, and three an arc.
enum Piece {
    Line([DVec3; 2]),
    Arc([DVec3; 3]),
}

/// Whether a curve that serves as a plan has its own heights.
pub(in crate::ifc::import) fn has_heights(curve: &Entity<'_>) -> bool {
    match curve.follow_each("Points").next() {
        Some(Ok(point)) => {
            point.is_a("IfcCartesianPointList3D")
                || point.reals("Coordinates").is_ok_and(|all| all.len() == 3)
        }
        _ => false,
    }
}

/// Adds `curve` to the path, from its end to its start if `is_reversed`.
pub(super) fn push_curve(
    source: &Source<'_>,
    curve: &Entity<'_>,
    is_reversed: bool,
    path: &mut Path,
    report: &mut Report,
) -> Result<()> {
    if curve.is_a("IfcCurveSegment2D") && !is_reversed {
        let segment = legacy::curve_segment(source, curve)?;
        path.push(
            segment.length / source.units.length,
            vec![segment],
            Vec::new(),
        );
        return Ok(());
    }
    let mut pieces = match curve.type_name() {
        "IfcPolyline" => lines(
            &curve
                .follow_all("Points")?
                .iter()
                .map(axes::point)
                .collect::<Result<Vec<_>>>()?,
        ),
        "IfcIndexedPolyCurve" => indexed(curve)?,
        "IfcTrimmedCurve" => vec![trimmed(source, curve)?],
        other => {
            return Err(curve.error(format_args!(
                "an {other} is not read as an alignment's curve"
            )));
        }
    };
    if is_reversed {
        pieces.reverse();
    }
    let heights = has_heights(curve);
    for mut piece in pieces {
        let points: &mut [DVec3] = match &mut piece {
            Piece::Line(points) => points,
            Piece::Arc(points) => points,
        };
        points
            .iter_mut()
            .for_each(|point| *point *= source.units.length);
        if is_reversed {
            points.reverse();
        }
        match piece {
            Piece::Line([from, to]) => push_line(path, from, to, heights),
            Piece::Arc(points)
                if push_arc(path, points, heights)
                    .map_err(|error| source.locate(error, curve.id()))? =>
            {
                warn_of_fit(source, curve.id(), report);
            }
            Piece::Arc(_) => {}
        }
    }
    Ok(())
}

fn lines(points: &[DVec3]) -> Vec<Piece> {
    points
        .windows(2)
        .map(|pair| Piece::Line([pair[0], pair[1]]))
        .collect()
}

fn indexed(curve: &Entity<'_>) -> Result<Vec<Piece>> {
    let list = curve.follow("Points")?;
    let point = |value: &Value<'_>| {
        let coordinate = |index: usize| value.as_list()?.get(index)?.as_real();
        Some(DVec3::new(
            coordinate(0)?,
            coordinate(1)?,
            coordinate(2).unwrap_or(0.0),
        ))
    };
    let points: Option<Vec<DVec3>> = list
        .value("CoordList")
        .as_list()
        .and_then(|values| values.iter().map(point).collect());
    let points = points.ok_or_else(|| list.error("CoordList must be a list of points"))?;
    let Some(segments) = curve.value("Segments").as_list() else {
        return Ok(lines(&points));
    };
    let mut pieces = Vec::new();
    for segment in segments {
        let corner = |index: &Value<'_>| {
            points
                .get((index.as_real()? as usize).checked_sub(1)?)
                .copied()
        };
        let corners: Option<Vec<DVec3>> = segment
            .as_list()
            .and_then(|indices| indices.iter().map(corner).collect());
        let corners = corners.ok_or_else(|| {
            curve.error("a segment has an index that is not in the list of points")
        })?;
        match (segment, &corners[..]) {
            (Value::Typed(name, _), &[from, through, to]) if name == "IFCARCINDEX" => {
                pieces.push(Piece::Arc([from, through, to]))
            }
            _ => pieces.extend(lines(&corners)),
        }
    }
    Ok(pieces)
}

fn trimmed(source: &Source<'_>, curve: &Entity<'_>) -> Result<Piece> {
    let basis = curve.follow("BasisCurve")?;
    // A trim is a point, a parameter, or both.
    let trim = |attribute, at: &dyn Fn(f64) -> DVec3| match curve.references(attribute).next() {
        Some(point) => axes::point(&source.graph.get(point)?),
        None => Ok(at(curve
            .reals(attribute)?
            .first()
            .copied()
            .ok_or_else(|| curve.error("a trim is empty"))?)),
    };
    if basis.is_a("IfcLine") {
        let (origin, vector) = (axes::point(&basis.follow("Pnt")?)?, basis.follow("Dir")?);
        let step = axes::direction(&vector, "Orientation")?.unwrap_or(DVec3::X)
            * vector.real("Magnitude")?;
        return Ok(Piece::Line([
            trim("Trim1", &|at| origin + step * at)?,
            trim("Trim2", &|at| origin + step * at)?,
        ]));
    }
    let basis = basis.require("IfcCircle")?;
    let (frame, radius) = (
        axes::placement(&basis.follow("Position")?, 1.0)?,
        basis.real("Radius")?,
    );
    let on_circle =
        |angle: f64| frame.transform_point3(DVec3::new(angle.cos(), angle.sin(), 0.0) * radius);
    let [from, to] = ["Trim1", "Trim2"]
        .map(|attribute| trim(attribute, &|angle| on_circle(angle * source.units.angle)));
    let (from, to) = (from?, to?);
    let [start, end] =
        [from, to].map(|point| frame.inverse().transform_point3(point).xy().to_angle());
    let sense = if curve.boolean("SenseAgreement") == Some(false) {
        -1.0
    } else {
        1.0
    };
    Ok(Piece::Arc([
        from,
        on_circle(start + sense * (sense * (end - start)).rem_euclid(TAU) / 2.0),
        to,
    ]))
}

fn push_line(path: &mut Path, from: DVec3, to: DVec3, heights: bool) {
    let chord = (to - from).xy();
    let length = chord.length();
    let plan = HorizontalSegment::new(
        HorizontalKind::Line,
        from.xy().into(),
        chord.to_angle(),
        length,
        [0.0; 2],
    );
    let profile = VerticalSegment::new(
        VerticalKind::ConstantGradient,
        0.0,
        length,
        from.z,
        [(to.z - from.z) / length; 2],
    );
    // A repeated point still takes its share of the parameter.
    path.push(
        1.0,
        (length > 0.0).then_some(plan).into_iter().collect(),
        (length > 0.0 && heights)
            .then_some(profile)
            .into_iter()
            .collect(),
    );
}

/// Returns whether the arc had to be fitted, as one that is not level does.
fn push_arc(path: &mut Path, [from, through, to]: [DVec3; 3], heights: bool) -> Result<bool> {
    let (a, b) = (through - from, to - from);
    let normal = a.cross(b);
    if normal.length() <= 1e-12 * b.length_squared() {
        push_line(path, from, to, heights);
        return Ok(false);
    }
    let to_centre = (b.cross(normal) * a.length_squared() + normal.cross(a) * b.length_squared())
        / (2.0 * normal.length_squared());
    let (axis, spoke) = (normal.normalize(), -to_centre);
    let sweep = axis
        .dot(spoke.cross(b + spoke))
        .atan2(spoke.dot(b + spoke))
        .rem_euclid(TAU);
    if a.z == 0.0 && b.z == 0.0 {
        let (radius, length) = (spoke.length() * axis.z.signum(), spoke.length() * sweep);
        let plan = HorizontalSegment::new(
            HorizontalKind::CircularArc,
            from.xy().into(),
            axis.cross(spoke).xy().to_angle(),
            length,
            [radius; 2],
        );
        let profile = heights.then(|| {
            VerticalSegment::new(
                VerticalKind::ConstantGradient,
                0.0,
                length,
                from.z,
                [0.0; 2],
            )
        });
        path.push(1.0, vec![plan], profile.into_iter().collect());
        return Ok(false);
    }
    let curve = |angle: f64| {
        let turned = DQuat::from_axis_angle(axis, angle) * spoke;
        (from + (turned - spoke), axis.cross(turned))
    };
    path.push_fitted(1.0, curve, &[0.0, sweep], heights)
        .map(|()| true)
}
