//! Extrusions, revolutions, primitives and bounded planes.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec3};

use super::curve::{ProfileArea, ShapeCurve};
use super::curve_items::curve;
use super::fault::{ShapeFault, ShapeResult};
use super::job::{ShapeJob, required_direction};
use super::loft::Loft;
use super::mesh::Mesh;
use super::piece::{ShapePiece, quarter_turns};
use super::profiles::profile;
use super::rings::SweepRing;
use super::standard_profiles::{circle, rectangle};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::direction;

/// An extruded solid, tapered or not, or a surface of linear extrusion.
pub(super) fn extrusion(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let shift = required_direction(item, "ExtrudedDirection")? * job.length(item, "Depth")?;
    let mesh = extruded(job, &swept_profile(job, item)?, shift)?;
    Ok(mesh.transformed(job.placement(item, "Position")?))
}

/// A revolved solid, tapered or not, or a surface of revolution.
pub(super) fn revolution(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let (axis, angle) = if item.is_a("IfcSurfaceOfRevolution") {
        (item.follow("AxisPosition")?, TAU)
    } else {
        let angle = item.real("Angle")?;
        (item.follow("Axis")?, angle * job.angle_unit(item, &[angle]))
    };
    let centre = job.point(&axis.follow("Location")?)?;
    let axis = direction(&axis, "Axis")?.unwrap_or(DVec3::Z);
    let loft = swept_profile(job, item)?;
    let mesh = revolved(job, &loft, centre, axis, angle.clamp(-TAU, TAU))?;
    Ok(mesh.transformed(job.placement(item, "Position")?))
}

/// The profile of a swept solid or surface, which changes to any EndSweptArea.
pub(super) fn swept_profile(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Loft> {
    let attribute = match item.is_a("IfcSweptSurface") {
        true => "SweptCurve",
        false => "SweptArea",
    };
    let mut start = profile(job, &item.follow(attribute)?)?;
    for area in &mut start {
        area.is_filled &= !item.is_a("IfcSweptSurface");
    }
    Ok(match item.optional_follow("EndSweptArea")? {
        Some(end) => Loft::between(job, item, [&start, &profile(job, &end)?])?,
        None => Loft::even(job, item, &start)?,
    })
}

fn extruded(job: &ShapeJob<'_>, loft: &Loft, shift: DVec3) -> Result<Mesh> {
    let rings = [
        SweepRing::new(DAffine3::IDENTITY, 0.0),
        SweepRing::new(DAffine3::from_translation(shift), 1.0),
    ];
    loft.mesh(&rings, &job.effort)
}

fn revolved(
    job: &ShapeJob<'_>,
    loft: &Loft,
    centre: DVec3,
    axis: DVec3,
    angle: f64,
) -> Result<Mesh> {
    let ring = |share: f64| {
        let mut frame = DAffine3::from_axis_angle(axis, angle * share);
        frame.translation = centre - frame.matrix3 * centre;
        SweepRing::new(frame, share)
    };
    let shares = job.effort.divide(quarter_turns(angle), |share| {
        let ring = ring(share);
        loft.probes.map(|probe| ring.place(probe))
    })?;
    let rings: Vec<_> = shares.into_iter().map(ring).collect();
    loft.mesh(&rings, &job.effort)
}

/// An `IfcCsgPrimitive3D`. A block has a corner at its Position, and the others their axis.
pub(super) fn primitive(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let size = |attribute| job.length(item, attribute);
    let mesh = match item.type_name() {
        "IfcBlock" => block(job, item, ["XLength", "YLength", "ZLength"])?,
        "IfcRightCircularCylinder" => {
            let base = circle(size("Radius")?);
            frustum(job, item, [base.clone(), base], size("Height")?)?
        }
        "IfcRightCircularCone" => {
            let ends = [circle(size("BottomRadius")?), circle(0.0)];
            frustum(job, item, ends, size("Height")?)?
        }
        "IfcRectangularPyramid" => {
            let base = rectangle(size("XLength")? / 2.0, size("YLength")? / 2.0, 0.0);
            frustum(job, item, [base, rectangle(0.0, 0.0, 0.0)], size("Height")?)?
        }
        "IfcSphere" => sphere(job, item, size("Radius")?)?,
        _ => return Err(ShapeFault::unread(item)),
    };
    Ok(mesh.transformed(job.placement(item, "Position")?))
}

pub(super) fn bounding_box(job: &ShapeJob<'_>, item: &Entity<'_>) -> Result<Mesh> {
    let corner = DAffine3::from_translation(job.point(&item.follow("Corner")?)?);
    Ok(block(job, item, ["XDim", "YDim", "ZDim"])?.transformed(corner))
}

/// The box that reaches from the origin by the three lengths with these names.
fn block(job: &ShapeJob<'_>, item: &Entity<'_>, [x, y, z]: [&str; 3]) -> Result<Mesh> {
    let middle = DVec3::new(job.length(item, x)?, job.length(item, y)?, 0.0) / 2.0;
    let base = rectangle(middle.x, middle.y, 0.0).transformed(DAffine3::from_translation(middle));
    frustum(job, item, [base.clone(), base], job.length(item, z)?)
}

/// The solid between one outline in the xy plane and another at `height`.
fn frustum(
    job: &ShapeJob<'_>,
    item: &Entity<'_>,
    ends: [ShapeCurve; 2],
    height: f64,
) -> Result<Mesh> {
    let [base, top] = ends.map(|outline| [ProfileArea::filled(vec![outline])]);
    let loft = Loft::between(job, item, [&base, &top])?;
    extruded(job, &loft, DVec3::Z * height)
}

fn sphere(job: &ShapeJob<'_>, item: &Entity<'_>, radius: f64) -> Result<Mesh> {
    let meridian = ShapePiece {
        range: [-FRAC_PI_2, FRAC_PI_2],
        ..ShapePiece::ellipse(radius, radius)
    };
    let meridian = ProfileArea::open(ShapeCurve::new([meridian]));
    let loft = Loft::even(job, item, &[meridian])?;
    revolved(job, &loft, DVec3::ZERO, DVec3::Y, TAU)
}

/// The flat face within the OuterBoundary and InnerBoundaries of `item`.
pub(super) fn bounded_area(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let outer = std::iter::once(item.follow("OuterBoundary"));
    let mut outlines = Vec::new();
    for boundary in outer.chain(item.follow_each("InnerBoundaries")) {
        outlines.push(curve(job, &boundary?)?);
    }
    let plane = match item.optional_follow("BasisSurface")? {
        Some(plane) => job.placement(&plane, "Position")?,
        None => DAffine3::IDENTITY,
    };
    Ok(flat_face(job, &outlines)?.transformed(plane))
}

/// An `IfcRectangularTrimmedSurface` on a plane.
pub(super) fn trimmed_plane(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let plane = item.follow("BasisSurface")?;
    if !plane.is_a("IfcPlane") {
        return Err(ShapeFault::unread(&plane));
    }
    let corner =
        |u, v| -> Result<DVec3> { Ok(DVec3::new(job.length(item, u)?, job.length(item, v)?, 0.0)) };
    let (first, last) = (corner("U1", "V1")?, corner("U2", "V2")?);
    let corners = [first, first.with_x(last.x), last, first.with_y(last.y)];
    let face = flat_face(job, &[ShapeCurve::polyline(&corners)])?;
    Ok(face.transformed(job.placement(&plane, "Position")?))
}

fn flat_face(job: &ShapeJob<'_>, outlines: &[ShapeCurve]) -> Result<Mesh> {
    let (mut mesh, mut loops) = (Mesh::default(), Vec::new());
    for outline in outlines {
        let points = outline.stroke(&job.effort)?.into_iter();
        loops.push(points.map(|point| mesh.add_vertex(point)).collect());
    }
    mesh.add_face_of(&loops)?;
    Ok(mesh)
}
