//! Disks and profiles that are swept along a directrix.

use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3};

use super::curve::{ProfileArea, ShapeCurve};
use super::curve_items::{curve_part, directrix, distances, measure, measured};
use super::directrix::{Directrix, DirectrixLeg};
use super::effort::COINCIDENT;
use super::fault::{ShapeFault, ShapeResult};
use super::job::{ShapeJob, required_direction};
use super::lists::target_of;
use super::loft::Loft;
use super::mesh::Mesh;
use super::piece::{ShapePiece, level_pose};
use super::profiles::profile;
use super::rings::{RingRow, SweepRing, upright};
use super::solids::swept_profile;
use super::standard_profiles::{circle, fillet};
use super::trimming::TrimSense;
use crate::graph::Entity;
use crate::ifc::import::records::{PointRecord, Trim};

/// An EndParam within this share of the directrix's length is that length, rounded.
const SAME_LENGTH: f64 = 1e-4;

/// An `IfcSweptDiskSolid`. Its bore is left out, as it adds nothing to the reach.
pub(super) fn swept_disk(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let radius = job.length(item, "Radius")?;
    let loft = Loft::even(job, item, &[ProfileArea::filled(vec![circle(radius)])])?;
    let (_, mut legs) = swept_legs(job, item)?;
    let rounding = job.length_or_0(item, "FilletRadius")?;
    if rounding > 0.0 && legs.iter().all(|leg| leg.piece.is_line()) {
        let rounded = measured(rounded(&legs, rounding), item)?;
        let [from, to] = rounded.extent();
        legs = rounded.legs(from, to);
    }
    let (mut row, mut last) = (RingRow::default(), None);
    for leg in &legs {
        // The tangent turns as fast as the rim of the disk does, whichever way the curve bends.
        let shares = job.effort.divide(leg.piece.least_chords(), |share| {
            let pose = leg.piece.pose(share);
            [pose.translation + pose.x_axis * radius]
        })?;
        let rings = shares.into_iter().map(|share| {
            let frame = untwisted(last, leg.piece.pose(share));
            SweepRing::new(*last.insert(frame), 0.0)
        });
        row.add_rings(&job.effort, leg, rings)?;
    }
    Ok(loft.mesh(&row.rings, &job.effort)?)
}

/// The frame of a profile at `pose` that has turned least since the `last` one.
fn untwisted(last: Option<DAffine3>, pose: DAffine3) -> DAffine3 {
    let Some(last) = last.filter(|last| last.z_axis.is_normalized() && pose.x_axis.is_normalized())
    else {
        return upright(pose);
    };
    let turned = DQuat::from_rotation_arc(last.z_axis, pose.x_axis) * last.x_axis;
    facing(pose, turned)
}

/// The frame of a profile whose x axis is as near to `reference` as can be.
fn facing(pose: DAffine3, reference: DVec3) -> DAffine3 {
    let ahead = pose.x_axis;
    let y = ahead.cross(reference).normalize();
    DAffine3::from_cols(y.cross(ahead), y, ahead, pose.translation)
}

/// Straight legs with an arc in each corner, and in the last one too if they close.
fn rounded(legs: &[DirectrixLeg], radius: f64) -> ShapeCurve {
    let mut corners: Vec<DVec3> = legs.iter().map(|leg| leg.piece.point(0.0)).collect();
    corners.extend(legs.last().map(|leg| leg.piece.point(1.0)));
    if let [first, second, .., last] = corners[..]
        && first.distance(last) < COINCIDENT
    {
        corners[0] = first.midpoint(second);
        corners.push(corners[0]);
    }
    let (mut pieces, mut end) = (Vec::new(), corners[0]);
    for three in corners.windows(3) {
        let bend = fillet([end, three[1], three[2]], radius);
        pieces.push(ShapePiece::line(end, bend.point(0.0)));
        end = bend.point(1.0);
        pieces.push(bend);
    }
    pieces.push(ShapePiece::line(end, corners[corners.len() - 1]));
    ShapeCurve::new(pieces)
}

/// A profile that is swept with a fixed reference, one that leans with the cant, or a surface.
pub(super) fn swept_area(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let loft = swept_profile(job, item)?;
    let (directrix, legs) = swept_legs(job, item)?;
    let reference = SweepReference::read(job, item, &directrix)?;
    let mut row = RingRow::default();
    for leg in &legs {
        row.add_leg(&job.effort, leg, &loft.probes, |pose, _| {
            SweepRing::new(facing(pose, reference.at(pose)), 0.0)
        })?;
    }
    if !row.rings.iter().all(|ring| ring.frame.is_finite()) {
        let message = "the directrix runs along the sweep's reference direction";
        return Err(item.error(message).into());
    }
    let mesh = loft.mesh(&row.rings, &job.effort)?;
    Ok(mesh.transformed(job.placement(item, "Position")?))
}

/// The directrix of a sweep, and its legs from StartParam to EndParam.
fn swept_legs(
    job: &ShapeJob<'_>,
    item: &Entity<'_>,
) -> ShapeResult<(Arc<Directrix>, Vec<DirectrixLeg>)> {
    let id = target_of(job.source, item, "Directrix")?;
    let limits = ["StartParam", "EndParam"].map(|name| measure(job, item.value(name)));
    let has_no_ends = job.source.is_a(id, "IfcLine") || job.source.is_a(id, "IfcConic");
    if let (true, [Some(start), Some(end)]) = (has_no_ends, limits) {
        let part = Arc::new(unbounded_part(
            job,
            &item.follow("Directrix")?,
            [start, end],
        )?);
        let [from, to] = part.extent();
        return Ok((Arc::clone(&part), part.legs(from, to)));
    }
    let directrix = directrix(job, id)?;
    let [least, most] = directrix.extent();
    let mut range = [least, most];
    if !means_whole_curve(job, item, &directrix, limits) {
        let mut given = sweep_distances(job, &directrix, limits).into_iter();
        for (end, _) in range.iter_mut().zip(limits).filter(|end| end.1.is_some()) {
            *end = given.next().unwrap_or(*end).max(least).min(most);
        }
    }
    let legs = directrix.legs(range[0].min(range[1]), range[0].max(range[1]));
    Ok((directrix, legs))
}

/// The distances of those limits that are set. On a curve that is no alignment's, a parameter
/// beyond the end is the end: exporters write 360 for a whole curve, whatever its kind.
fn sweep_distances(
    job: &ShapeJob<'_>,
    directrix: &Directrix,
    limits: [Option<PointRecord>; 2],
) -> Vec<f64> {
    let given: Vec<PointRecord> = limits.into_iter().flatten().collect();
    if directrix.guide.is_some() {
        return distances(job, directrix, &given);
    }
    let distance = |limit: &PointRecord| match limit.parameter {
        Some(parameter) => directrix.distance_at(parameter),
        None => limit.distance,
    };
    given.iter().map(distance).collect()
}

/// Whether the parameters of a sweep along a composite curve are one of the ways in which exporters
/// of reinforcement say "all of it": from 0 to its length, or from 0 to 1.
fn means_whole_curve(
    job: &ShapeJob<'_>,
    item: &Entity<'_>,
    directrix: &Directrix,
    limits: [Option<PointRecord>; 2],
) -> bool {
    let [Some(0.0), Some(end)] = limits.map(|limit| limit?.parameter) else {
        return false;
    };
    let is_composite = |id| job.source.is_a(id, "IfcCompositeCurve");
    if directrix.guide.is_some() || !item.reference("Directrix").is_some_and(is_composite) {
        return false;
    }
    let length = directrix.extent()[1];
    if (end * job.unit() - length).abs() < SAME_LENGTH * length {
        return true;
    }
    let is_normalised = end == 1.0 && directrix.distance_at(end) < length - COINCIDENT;
    if is_normalised {
        let message = "the parameters 0 and 1 are read as the whole composite curve, though by \
                       the standard they are only its start";
        job.doubt(item, message);
    }
    is_normalised
}

/// The part of a line or a conic between two parameters or lengths.
fn unbounded_part(
    job: &ShapeJob<'_>,
    basis: &Entity<'_>,
    limits: [PointRecord; 2],
) -> ShapeResult<Directrix> {
    let part = |trims: [f64; 2]| -> ShapeResult<Directrix> {
        let part = curve_part(job, basis, trims.map(Trim::Parameter), TrimSense::Agrees)?;
        Ok(measured(part, basis)?)
    };
    if let [Some(from), Some(to)] = limits.map(|limit| limit.parameter) {
        return part([from, to]);
    }
    let whole = part([0.0, f64::from(basis.is_a("IfcLine"))])?;
    let [from, to] = limits.map(|limit| limit.distance);
    let pieces = whole.legs(from, to).into_iter().map(|leg| leg.piece);
    Ok(measured(ShapeCurve::new(pieces), basis)?)
}

/// Where the x axis of a swept profile points.
enum SweepReference {
    Fixed(DVec3),
    /// The direction, turned by how much the directrix has rolled since `start_roll`.
    Leaning {
        fixed: DVec3,
        start_roll: f64,
    },
    /// Square to the directrix and to the direction in which its surface is extruded.
    Across(DVec3),
    /// Away from a circle in the xy plane of the frame, whose radius is 0 for a sphere.
    FromRing {
        frame: DAffine3,
        radius: f64,
    },
    /// Away from the z axis of the frame.
    FromAxis(DAffine3),
}

impl SweepReference {
    fn read(job: &ShapeJob<'_>, item: &Entity<'_>, directrix: &Directrix) -> ShapeResult<Self> {
        let start = directrix.pose(directrix.extent()[0]);
        if item.is_a("IfcSurfaceCurveSweptAreaSolid") {
            return Self::normal_of(job, &item.follow("ReferenceSurface")?, start);
        }
        let fixed = required_direction(item, "FixedReference")?;
        if item.is_a("IfcDirectrixDerivedReferenceSweptAreaSolid") {
            let start_roll = roll(start);
            return Ok(Self::Leaning { fixed, start_roll });
        }
        Ok(Self::Fixed(fixed))
    }

    /// The normal of a surface on which a directrix starts at the pose `start`.
    fn normal_of(job: &ShapeJob<'_>, surface: &Entity<'_>, start: DAffine3) -> ShapeResult<Self> {
        let frame = job.placement(surface, "Position")?;
        match surface.type_name() {
            "IfcPlane" => Ok(Self::Fixed(frame.z_axis)),
            "IfcCylindricalSurface" => Ok(Self::FromAxis(frame)),
            "IfcSphericalSurface" | "IfcToroidalSurface" => Ok(Self::FromRing {
                frame,
                radius: job.length_or_0(surface, "MajorRadius")?,
            }),
            "IfcSurfaceOfLinearExtrusion" => {
                let along = required_direction(surface, "ExtrudedDirection")?;
                let sense = sense_on_extrusion(job, surface, along, frame.inverse() * start)?;
                Ok(Self::Across(frame.matrix3 * along * sense))
            }
            "IfcCurveBoundedPlane" | "IfcCurveBoundedSurface" | "IfcRectangularTrimmedSurface" => {
                job.nested(surface, || {
                    Self::normal_of(job, &surface.follow("BasisSurface")?, start)
                })
            }
            _ => Err(ShapeFault::unread(surface)),
        }
    }

    fn at(&self, pose: DAffine3) -> DVec3 {
        match *self {
            Self::Fixed(fixed) => fixed,
            Self::Leaning { fixed, start_roll } => {
                DQuat::from_axis_angle(pose.x_axis, roll(pose) - start_roll) * fixed
            }
            Self::Across(along) => pose.x_axis.cross(along),
            Self::FromAxis(frame) => {
                (pose.translation - frame.translation).reject_from(frame.z_axis)
            }
            Self::FromRing { frame, radius } => {
                let spoke = pose.translation - frame.translation;
                spoke - spoke.reject_from(frame.z_axis).normalize_or_zero() * radius
            }
        }
    }
}

/// The angle by which a pose is turned about its tangent, from level.
fn roll(pose: DAffine3) -> f64 {
    let level = level_pose(DVec3::ZERO, pose.x_axis);
    (pose.y_axis.dot(level.z_axis)).atan2(pose.y_axis.dot(level.y_axis))
}

/// 1 if a directrix that starts at `start` runs the way of the curve that is extruded `along`, and
/// otherwise -1. All are in the coordinates of the surface.
fn sense_on_extrusion(
    job: &ShapeJob<'_>,
    surface: &Entity<'_>,
    along: DVec3,
    start: DAffine3,
) -> ShapeResult<f64> {
    let areas = profile(job, &surface.follow("SweptCurve")?)?;
    let foot = start.translation - along * (start.translation.z / along.z);
    let pieces = areas.iter().flat_map(|area| &area.loops[0].pieces);
    let pieces = pieces.filter(|piece| piece.length_to(1.0) > COINCIDENT);
    let poses = pieces.map(|piece| piece.pose(piece.nearest(foot)));
    // At a corner two pieces are equally near, and the directrix lies on the one that it follows.
    let agreement = |pose: &DAffine3| {
        let normals = [pose, &start].map(|pose| pose.x_axis.cross(along).normalize_or_zero());
        normals[0].dot(normals[1])
    };
    let miss =
        |pose: &DAffine3| pose.translation.distance(foot) - COINCIDENT * agreement(pose).abs();
    let nearest = poses.min_by(|a, b| miss(a).total_cmp(&miss(b)));
    Ok(nearest.map_or(1.0, |pose| agreement(&pose).signum()))
}
