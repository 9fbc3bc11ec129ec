//! Solids and surfaces that are given by cross sections along a directrix.
//!
//! A section's x axis is to the left of the directrix and its y axis up. Between two sections,
//! each point, the offsets and any turn of the section change evenly with the distance.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::curve_items::{directrix, distances, measure};
use super::directrix::Directrix;
use super::effort::share_of;
use super::fault::ShapeResult;
use super::job::ShapeJob;
use super::lists::target_of;
use super::loft::Loft;
use super::mesh::Mesh;
use super::piece::level_pose;
use super::profiles::profile;
use super::rings::{RingRow, SweepRing, upright};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::{PointRecord, direction, rotation};
use crate::step::Value;

/// A RefDirection with less than this along the directrix names the section's x axis, as the
/// standard's text has it, and not its normal. No section is skewed by 84°.
const EDGE_ON: f64 = 0.1;

/// How well a RefDirection of (0,1,0) fits the frame of the directrix, as a section's x axis. Only
/// a tangent within 1° of it fits better.
const SIDEWAYS_FIT: f64 = 0.9998;

/// A section's place as the file states it.
struct StatedSection<'g> {
    point: PointRecord,
    /// The `IfcAxis2PlacementLinear`, in the editions that have one.
    axes: Option<Entity<'g>>,
}

struct SectionPlace {
    distance: f64,
    /// Along, to the left and up.
    offsets: DVec3,
    /// Of the section, within the frame of the directrix.
    turn: DQuat,
}

/// An `IfcSectionedSolidHorizontal` or an `IfcSectionedSurface`.
pub(super) fn sectioned(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let directrix = directrix(job, target_of(job.source, item, "Directrix")?)?;
    let positions = item.value("CrossSectionPositions").as_list();
    let stated = positions.unwrap_or_default().iter();
    let stated = stated.map(|position| StatedSection::read(job, item, position));
    let places = settle(job, &directrix, &stated.collect::<Result<Vec<_>>>()?)?;
    let profiles = item.follow_all("CrossSections")?;
    if profiles.len() != places.len() || places.len() < 2 {
        let message = "two or more cross sections are needed, with one position for each";
        return Err(item.error(message).into());
    }
    let mut sections: Vec<_> = places.into_iter().zip(profiles).collect();
    sections.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
    join(job, item, &directrix, &sections)
}

/// The `IfcInclinedReferenceSweptAreaSolid` of the drafts: one section, which leans with the cant.
pub(super) fn inclined_sweep(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let mut directrix = directrix(job, target_of(job.source, item, "Directrix")?)?;
    if let (Some(guide), Some(_)) = (&directrix.guide, item.reference("Inclinating")) {
        directrix = Directrix::along(Arc::new(guide.canted())).map_or(directrix, Arc::new);
    }
    let mut sections = Vec::new();
    let ends = ["StartDistance", "EndDistance"].into_iter();
    for (attribute, distance) in ends.zip(directrix.extent()) {
        let mut place = SectionPlace {
            distance,
            offsets: DVec3::ZERO,
            turn: DQuat::IDENTITY,
        };
        if !item.value(attribute).is_unset() {
            let stated = StatedSection::read(job, item, item.value(attribute))?;
            place.distance = distances(job, &directrix, &[stated.point])[0];
            place.offsets = stated.point.offsets;
        }
        sections.push((place, item.follow("SweptArea")?));
    }
    sections.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
    let mesh = join(job, item, &directrix, &sections)?;
    Ok(mesh.transformed(job.placement(item, "Position")?))
}

/// The surface through two or more sections, which are in the order of their distances.
fn join(
    job: &ShapeJob<'_>,
    item: &Entity<'_>,
    directrix: &Directrix,
    sections: &[(SectionPlace, Entity<'_>)],
) -> ShapeResult<Mesh> {
    let is_plumb = item.boolean("FixedAxisVertical") == Some(true);
    let (mut row, mut lofts) = (RingRow::default(), Vec::new());
    let mut earlier = profile(job, &sections[0].1)?;
    for ((start, _), (end, entity)) in sections.iter().zip(&sections[1..]) {
        let later = profile(job, entity)?;
        let loft = Loft::between(job, item, [&earlier, &later])?;
        let first_ring = row.rings.len();
        for leg in directrix.legs(start.distance, end.distance) {
            row.add_leg(&job.effort, &leg, &loft.probes, |pose, distance| {
                let blend = share_of(distance, start.distance, end.distance);
                let origin = pose.transform_point3(start.offsets.lerp(end.offsets, blend));
                let axes = if is_plumb { plumb(pose) } else { pose.matrix3 };
                let axes = axes * DMat3::from_quat(start.turn.slerp(end.turn, blend));
                SweepRing::new(
                    upright(DAffine3::from_mat3_translation(axes, origin)),
                    blend,
                )
            })?;
        }
        // Two sections at one distance make a step, and the later one has to be reached too.
        if let Some(last) = row
            .rings
            .last_mut()
            .filter(|_| start.distance == end.distance)
        {
            last.blend = 1.0;
        }
        lofts.push((loft, first_ring..row.rings.len()));
        earlier = later;
    }
    // A mitre changes the ring before it, so no surface is made until all rings stand.
    let mut mesh = Mesh::default();
    for (loft, rings) in lofts {
        loft.add_to(&mut mesh, &row.rings[rings], &job.effort)?;
    }
    Ok(mesh)
}

/// The axes of a pose without its slope. They keep its lean.
fn plumb(pose: DAffine3) -> DMat3 {
    let sloping = level_pose(DVec3::ZERO, pose.x_axis).matrix3;
    let level = level_pose(DVec3::ZERO, pose.x_axis.with_z(0.0).normalize_or(DVec3::X)).matrix3;
    level * sloping.transpose() * pose.matrix3
}

impl<'g> StatedSection<'g> {
    /// Editions give a position as a number, a distance expression, a point or a placement.
    fn read(job: &ShapeJob<'g>, item: &Entity<'_>, position: &Value<'_>) -> Result<Self> {
        if let Some(point) = measure(job, position) {
            return Ok(Self { point, axes: None });
        }
        let id = position.as_reference().filter(|&id| job.source.exists(id));
        let id = id.ok_or_else(|| item.error("the position of a cross section is missing"))?;
        let entity = job.source.graph.get(id)?;
        if !entity.is_a("IfcPlacement") {
            let point = PointRecord::read(job.source, &entity)?;
            return Ok(Self { point, axes: None });
        }
        Ok(Self {
            point: PointRecord::read(job.source, &entity.follow("Location")?)?,
            axes: Some(entity),
        })
    }

    fn direction(&self, attribute: &str) -> Result<Option<DVec3>> {
        (self.axes.as_ref()).map_or(Ok(None), |axes| direction(axes, attribute))
    }

    /// The turn of the section. `to_curve` takes its directions into the frame of the directrix.
    fn turn(&self, to_curve: DMat3) -> Result<DQuat> {
        let Some(axes) = &self.axes else {
            return Ok(DQuat::IDENTITY);
        };
        let up = (self.direction("Axis")?).map_or(DVec3::Z, |axis| to_curve * axis);
        let ahead = self.direction("RefDirection")?.map(|given| {
            let given = to_curve * given;
            if given.x.abs() < EDGE_ON {
                given.cross(up)
            } else {
                given
            }
        });
        Ok(DQuat::from_mat3(&rotation(axes, up, ahead)?))
    }
}

/// The places in the frame of the directrix. The standard gives their directions in that frame, but
/// some exporters give them in the solid's, which shows in RefDirections that follow the tangent.
fn settle(
    job: &ShapeJob<'_>,
    directrix: &Directrix,
    stated: &[StatedSection<'_>],
) -> Result<Vec<SectionPlace>> {
    let points: Vec<PointRecord> = stated.iter().map(|place| place.point).collect();
    let distances = distances(job, directrix, &points);
    let frames: Vec<DMat3> = (distances.iter().map(|&at| directrix.pose(at).matrix3)).collect();
    let mut cartesian_lead = 0.0;
    for (place, frame) in stated.iter().zip(&frames) {
        if let Some(ahead) = place.direction("RefDirection")? {
            let across = if ahead == DVec3::Y { SIDEWAYS_FIT } else { 0.0 };
            cartesian_lead += ahead.dot(frame.x_axis) - ahead.x.max(across);
        }
    }
    let places = stated.iter().zip(distances).zip(frames);
    let places = places.map(|((place, distance), frame)| {
        let to_curve = if cartesian_lead > 0.0 {
            frame.transpose()
        } else {
            DMat3::IDENTITY
        };
        Ok(SectionPlace {
            distance,
            offsets: place.point.offsets_in(frame),
            turn: place.turn(to_curve)?,
        })
    });
    places.collect()
}
