//! IFC's curves and points.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::curve::ShapeCurve;
use super::directrix::Directrix;
use super::effort::{COINCIDENT, Effort};
use super::fault::{ShapeFault, ShapeResult};
use super::guides::as_parameter;
use super::job::{ShapeJob, required_direction};
use super::lists::{indices, numbered, point_list, target_of};
use super::piece::{PieceForm, ShapePiece};
use super::rings::{RingRow, SweepRing};
use super::spline::ShapeSpline;
use super::trimming::{TrimSense, bounded_part, conic_part, line_part};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::curves::plan;
use crate::ifc::import::records::{DistanceMeasure, PointRecord, Trim};
use crate::instance_id::InstanceId;
use crate::model::prepare_plan;
use crate::report::Report;
use crate::step::Value;

/// A directrix of fewer pieces is read again sooner than it is shared between threads.
const PIECES_WORTH_KEEPING: usize = 16;

/// Any curve that has ends, or is closed.
pub(super) fn curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let curve = job.nested(entity, || curve_of_kind(job, entity))?;
    job.effort.spend(curve.pieces.len())?;
    Ok(curve)
}

fn curve_of_kind(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    if job.shared.guides.contains_key(&entity.id()) {
        return Ok(ShapeCurve::new(
            directrix(job, entity.id())?.pieces().cloned(),
        ));
    }
    match entity.type_name() {
        "IfcPolyline" => polyline(job, entity),
        "IfcIndexedPolyCurve" => Ok(indexed_curve(job, entity)?),
        "IfcCircle" | "IfcEllipse" => {
            let trims = [Trim::Parameter(0.0); 2];
            Ok(conic_part(job, entity, trims, TrimSense::Agrees)?)
        }
        "IfcTrimmedCurve" => trimmed_curve(job, entity),
        "IfcOffsetCurve2D" | "IfcOffsetCurve3D" => offset_curve(job, entity),
        "IfcPcurve" => curve_on_plane(job, entity),
        _ if entity.is_a("IfcCompositeCurve") => composite_curve(job, entity),
        _ if entity.is_a("IfcBSplineCurve") => Ok(spline(job, entity)?),
        _ if entity.is_a("IfcSurfaceCurve") => curve(job, &entity.follow("Curve3D")?),
        _ if entity.is_a("IfcCurveSegment2D") => Ok(transitions(job, entity)?),
        _ => Err(ShapeFault::unread(entity)),
    }
}

/// The part of any curve, with or without ends, from the first trim to the second.
pub(super) fn curve_part(
    job: &ShapeJob<'_>,
    basis: &Entity<'_>,
    trims: [Trim; 2],
    sense: TrimSense,
) -> ShapeResult<ShapeCurve> {
    match basis.type_name() {
        "IfcLine" => Ok(line_part(job, basis, trims)?),
        "IfcCircle" | "IfcEllipse" => Ok(conic_part(job, basis, trims, sense)?),
        _ if basis.is_a("IfcSurfaceCurve") => job.nested(basis, || {
            curve_part(job, &basis.follow("Curve3D")?, trims, sense)
        }),
        _ => Ok(bounded_part(job, &curve(job, basis)?, trims, sense)),
    }
}

fn polyline(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let points = entity.follow_each("Points");
    let points = points.map(|point| job.point(&point?));
    Ok(ShapeCurve::polyline(&points.collect::<Result<Vec<_>>>()?))
}

fn indexed_curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> Result<ShapeCurve> {
    let points = point_list(job, target_of(job.source, entity, "Points")?)?;
    let segments = entity.value("Segments").as_list().unwrap_or_default();
    if segments.is_empty() {
        return Ok(ShapeCurve::polyline(&points));
    }
    let mut pieces = Vec::new();
    for segment in segments {
        let numbers = indices(entity, "Segments", segment)?.into_iter();
        let corners: Option<Vec<_>> = numbers.map(|number| numbered(&points, number)).collect();
        let corners = corners.ok_or_else(|| {
            entity.error(format_args!(
                "a segment names a point that is not among the {} of its list",
                points.len()
            ))
        })?;
        match (segment.type_name(), &corners[..]) {
            (Some("IFCARCINDEX"), &[start, middle, end]) => {
                pieces.push(ShapePiece::arc(start, middle, end));
            }
            (Some("IFCARCINDEX"), _) => return Err(entity.error("an arc needs three points")),
            _ => pieces.extend(ShapeCurve::polyline(&corners).pieces),
        }
    }
    Ok(ShapeCurve::new(pieces))
}

fn trimmed_curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let basis = entity.follow("BasisCurve")?;
    let spirals = ["IfcSpiral", "IfcClothoid", "IfcPolynomialCurve"];
    if spirals.iter().any(|kind| basis.is_a(kind)) {
        // A plan has no heights, so a spiral that is set in space would be flattened.
        let frame = job.placement(&basis, "Position")?;
        let is_flat = frame.z_axis.abs_diff_eq(DVec3::Z, COINCIDENT)
            && basis.value("CoefficientsZ").is_unset();
        if !is_flat {
            return Err(ShapeFault::unread(&basis));
        }
        let lift = DAffine3::from_translation(DVec3::Z * frame.translation.z);
        return Ok(transitions(job, entity)?.transformed(lift));
    }
    let sense = TrimSense::of(entity, "SenseAgreement");
    curve_part(job, &basis, Trim::both(job.source, entity)?, sense)
}

/// A curve in plan of the kinds that alignments are made of.
fn transitions(job: &ShapeJob<'_>, entity: &Entity<'_>) -> Result<ShapeCurve> {
    let path = plan(job.source, entity, None, &mut Report::without_warnings())?;
    let plan = Arc::new(prepare_plan(&path.horizontal, None)?);
    let pieces = plan.segments().iter().enumerate().map(|(index, segment)| {
        let start = plan.start_distance(index);
        ShapePiece {
            form: PieceForm::Plan(Arc::clone(&plan)),
            range: [start, start + segment.length],
            span: segment.length / job.unit(),
        }
    });
    Ok(ShapeCurve::new(pieces))
}

fn composite_curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let mut pieces = Vec::new();
    for segment in entity.follow_each("Segments") {
        let segment = segment?;
        if !segment.is_a("IfcCompositeCurveSegment") {
            return Err(ShapeFault::unread(&segment));
        }
        let parent = curve(job, &segment.follow("ParentCurve")?)?;
        let span = parent.last_parameter() - parent.first_parameter;
        let stated = segment.optional_real("ParamLength")?.filter(|_| span > 0.0);
        let factor = stated.map_or(1.0, |length| length / span);
        for mut piece in TrimSense::of(&segment, "SameSense")
            .applied_to(parent)
            .pieces
        {
            piece.span *= factor;
            pieces.push(piece);
        }
    }
    Ok(ShapeCurve::new(pieces))
}

fn spline(job: &ShapeJob<'_>, entity: &Entity<'_>) -> Result<ShapeCurve> {
    let spline = Arc::new(ShapeSpline::read(entity, job.unit())?);
    // A point of a spline takes the square of its degree in steps.
    (job.effort).spend(spline.spans().count() * spline.degree())?;
    let pieces = spline.spans().map(|(span, range)| ShapePiece {
        form: PieceForm::Spline(Arc::clone(&spline), span),
        range,
        span: range[1] - range[0],
    });
    Ok(ShapeCurve {
        pieces: pieces.collect(),
        first_parameter: spline.spans().next().map_or(0.0, |(_, range)| range[0]),
    })
}

fn curve_on_plane(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let surface = entity.follow("BasisSurface")?;
    if !surface.is_a("IfcPlane") {
        return Err(ShapeFault::unread(entity));
    }
    let flat = curve(job, &entity.follow("ReferenceCurve")?)?;
    Ok(flat.transformed(job.placement(&surface, "Position")?))
}

fn offset_curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ShapeCurve> {
    let normal = match entity.type_name() {
        "IfcOffsetCurve3D" => required_direction(entity, "RefDirection")?,
        _ => DVec3::Z,
    };
    let basis = entity.follow("BasisCurve")?;
    let basis = measured(curve(job, &basis)?, &basis)?;
    let points = beside(&job.effort, &basis, normal, job.length(entity, "Distance")?)?;
    Ok(ShapeCurve::polyline(&points))
}

/// Points at `distance` to the left of a curve, as seen from the tip of `normal`.
pub(super) fn beside(
    effort: &Effort,
    curve: &Directrix,
    normal: DVec3,
    distance: f64,
) -> Result<Vec<DVec3>> {
    let probes = [[DVec3::Y * distance; 2]; 5];
    let (mut row, [from, to]) = (RingRow::default(), curve.extent());
    for leg in curve.legs(from, to) {
        row.add_leg(effort, &leg, &probes, |mut pose, _| {
            pose.y_axis = normal.cross(pose.x_axis).normalize();
            SweepRing::new(pose, 0.0)
        })?;
    }
    let mut points: Vec<_> = row.rings.iter().map(|ring| ring.place(probes[0])).collect();
    points.dedup_by(|later, earlier| later.distance(*earlier) < COINCIDENT);
    Ok(points)
}

/// The curve of `entity` with its distances.
pub(super) fn measured(curve: ShapeCurve, entity: &Entity<'_>) -> Result<Directrix> {
    Directrix::new(curve).ok_or_else(|| entity.error("the curve has no length"))
}

/// The curve `id` with its distances. Many solids can be swept along one long curve.
pub(super) fn directrix(job: &ShapeJob<'_>, id: InstanceId) -> ShapeResult<Arc<Directrix>> {
    let known = &job.shared.directrices;
    // An offset curve is drawn in chords, which suit only one scale.
    let key = (id, job.stretch.to_bits());
    if let Some(directrix) = known.get(key) {
        return Ok(directrix);
    }
    let entity = job.source.graph.get(id)?;
    let doubts = job.doubt_count();
    let directrix = Arc::new(match job.shared.guides.get(&id) {
        Some(guide) => Directrix::along(guide.clone()?)
            .ok_or_else(|| entity.error("the curve's profile lies beyond its plan"))?,
        None => measured(curve(job, &entity)?, &entity)?,
    });
    // A curve with a doubt is read again, so that each product is warned of it.
    let pieces = directrix.pieces().len();
    if pieces >= PIECES_WORTH_KEEPING && job.doubt_count() == doubts {
        known.insert(key, Arc::clone(&directrix), pieces);
    }
    Ok(directrix)
}

/// The distances of places along a directrix. Some exporters type lengths as parameters, which one
/// value beyond the curve's last parameter shows, in whichever solid it is.
pub(super) fn distances(
    job: &ShapeJob<'_>,
    directrix: &Directrix,
    places: &[PointRecord],
) -> Vec<f64> {
    let parameters = places.iter().filter_map(|place| place.parameter);
    let highest = parameters.reduce(f64::max);
    let highest = highest.map(|own| match &directrix.guide {
        Some(guide) => own.max(job.shared.highest_parameter(guide)),
        None => own,
    });
    let distance = |place: &PointRecord| match (&directrix.guide, place.parameter.zip(highest)) {
        (Some(guide), Some((parameter, highest))) if guide.scale(job.source).covers(highest) => {
            guide.scale(job.source).distance(parameter, job.unit())
        }
        (Some(guide), _) => guide.distance_of(place),
        (None, Some((parameter, highest))) if directrix.covers(highest) => {
            directrix.distance_at(parameter)
        }
        (None, _) => place.distance,
    };
    places.iter().map(distance).collect()
}

/// A place along a curve that is given as a bare length or parameter.
pub(super) fn measure(job: &ShapeJob<'_>, value: &Value<'_>) -> Option<PointRecord> {
    let number = value.as_real()?;
    Some(PointRecord {
        distance: number * job.unit(),
        parameter: as_parameter(value),
        measure: DistanceMeasure::FromStart,
        offsets: DVec3::ZERO,
        is_plumb: false,
    })
}

/// Any point but one on a curved surface.
pub(super) fn point(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<DVec3> {
    match entity.type_name() {
        "IfcCartesianPoint" => Ok(job.point(entity)?),
        "IfcPointByDistanceExpression" => {
            let curve = directrix(job, target_of(job.source, entity, "BasisCurve")?)?;
            let place = PointRecord::read(job.source, entity)?;
            let pose = curve.pose(distances(job, &curve, &[place])[0]);
            Ok(pose.transform_point3(place.offsets_in(pose.matrix3)))
        }
        "IfcPointOnCurve" => point_on_curve(job, entity),
        "IfcPointOnSurface" if entity.follow("BasisSurface")?.is_a("IfcPlane") => {
            let plane = job.placement(&entity.follow("BasisSurface")?, "Position")?;
            let u = job.length(entity, "PointParameterU")?;
            let v = job.length(entity, "PointParameterV")?;
            Ok(plane.transform_point3(DVec3::new(u, v, 0.0)))
        }
        _ => Err(ShapeFault::unread(entity)),
    }
}

fn point_on_curve(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<DVec3> {
    let (basis, parameter) = (entity.follow("BasisCurve")?, entity.real("PointParameter")?);
    if basis.is_a("IfcLine") || basis.is_a("IfcConic") {
        let trims = [Trim::Parameter(parameter); 2];
        let part = curve_part(job, &basis, trims, TrimSense::Agrees)?;
        return Ok(part.pieces[0].point(0.0));
    }
    let curve = directrix(job, basis.id())?;
    let place = measure(job, &Value::Real(parameter));
    let distance = distances(job, &curve, place.as_slice())[0];
    Ok(curve.pose(distance).translation)
}
