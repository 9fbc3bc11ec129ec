//! The items of one representation, as one mesh.

use rustc_hash::FxHashSet;

use super::curve_items::{curve, point};
use super::fault::{ShapeFault, ShapeResult};
use super::job::ShapeJob;
use super::lists::{point_list, target_of};
use super::mesh::Mesh;
use super::topology::topology;
use super::{face_sets, sectioned, solids, sweeps};
use crate::error::Result;
use crate::graph::Entity;
use crate::instance_id::InstanceId;

/// Draws items, and keeps the faults of those that give no surface.
pub(super) struct ItemReader<'a> {
    job: &'a ShapeJob<'a>,
    pub mesh: Mesh,
    pub faults: Vec<ShapeFault>,
    /// An item that is met twice is at the same place, and is drawn once.
    met: FxHashSet<InstanceId>,
    /// The Booleans and sets whose operands are being read.
    open: FxHashSet<InstanceId>,
}

/// A step of the walk through Booleans and sets. A plate has one Boolean for each of its holes, so
/// the walk keeps its own stack.
enum ItemStep {
    Enter(InstanceId),
    Leave(InstanceId),
}

impl<'a> ItemReader<'a> {
    /// Reads the items `ids`, and stops at the first that passes a limit.
    pub(super) fn read(job: &'a ShapeJob<'a>, ids: &[InstanceId]) -> Self {
        let mut reader = Self {
            job,
            mesh: Mesh::default(),
            faults: Vec::new(),
            met: FxHashSet::default(),
            open: FxHashSet::default(),
        };
        let mut steps: Vec<_> = ids.iter().rev().copied().map(ItemStep::Enter).collect();
        while let Some(step) = steps.pop() {
            match step {
                ItemStep::Leave(id) => {
                    reader.open.remove(&id);
                }
                ItemStep::Enter(id) => {
                    let fault = reader.enter(id, &mut steps).err();
                    reader
                        .faults
                        .extend(fault.map(|fault| located(job, fault, id)));
                }
            }
            if reader.faults.last().is_some_and(ShapeFault::is_limit) {
                break;
            }
        }
        reader
    }

    fn enter(&mut self, id: InstanceId, steps: &mut Vec<ItemStep>) -> ShapeResult<()> {
        let source = self.job.source;
        if self.open.contains(&id) {
            return Err(source.error_at(id, "the item is part of itself").into());
        }
        if !self.met.insert(id) || source.is_a(id, "IfcStyledItem") {
            return Ok(());
        }
        if source.is_a(id, "IfcTriangulatedFaceSet") {
            return Ok(self.mesh.append(face_sets::triangulated(self.job, id)?)?);
        }
        let item = source.graph.get(id)?;
        match operands(self.job, &item)? {
            Some(operands) => {
                self.open.insert(id);
                steps.push(ItemStep::Leave(id));
                steps.extend(operands.into_iter().rev().map(ItemStep::Enter));
            }
            None => {
                let mesh = mesh_of(self.job, &item)?;
                if mesh.vertices.is_empty() {
                    let kind = item.type_name();
                    return Err(item.error(format_args!("the {kind} is empty")).into());
                }
                self.mesh.append(mesh)?;
            }
        }
        Ok(())
    }
}

/// Shows a fault that has no place yet at the item `id`.
fn located(job: &ShapeJob<'_>, fault: ShapeFault, id: InstanceId) -> ShapeFault {
    match fault {
        ShapeFault::Broken(error) if error.instance_id().is_none() => {
            job.source.locate(error, id).into()
        }
        fault => fault,
    }
}

/// The items that stand for a Boolean or a set, or `None` for an item of another kind. What a
/// Boolean cuts away still counts.
fn operands(job: &ShapeJob<'_>, item: &Entity<'_>) -> Result<Option<Vec<InstanceId>>> {
    let target = |attribute| target_of(job.source, item, attribute);
    Ok(Some(match item.type_name() {
        "IfcCsgSolid" => vec![target("TreeRootExpression")?],
        "IfcGeometricSet" | "IfcGeometricCurveSet" => item.references("Elements").collect(),
        "IfcBooleanResult" | "IfcBooleanClippingResult" => {
            let first = target("FirstOperand")?;
            match item.enumeration("Operator") {
                Some("UNION") => vec![first, target("SecondOperand")?],
                Some("INTERSECTION") if job.source.is_a(first, "IfcHalfSpaceSolid") => {
                    vec![target("SecondOperand")?]
                }
                _ => vec![first],
            }
        }
        _ => return Ok(None),
    }))
}

fn mesh_of(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    match item.type_name() {
        "IfcPolygonalFaceSet" => Ok(face_sets::polygonal(job, item)?),
        "IfcExtrudedAreaSolid" | "IfcExtrudedAreaSolidTapered" | "IfcSurfaceOfLinearExtrusion" => {
            solids::extrusion(job, item)
        }
        "IfcRevolvedAreaSolid" | "IfcRevolvedAreaSolidTapered" | "IfcSurfaceOfRevolution" => {
            solids::revolution(job, item)
        }
        "IfcSweptDiskSolid" | "IfcSweptDiskSolidPolygonal" => sweeps::swept_disk(job, item),
        "IfcFixedReferenceSweptAreaSolid"
        | "IfcDirectrixDerivedReferenceSweptAreaSolid"
        | "IfcSurfaceCurveSweptAreaSolid" => sweeps::swept_area(job, item),
        "IfcSectionedSolidHorizontal" | "IfcSectionedSurface" => sectioned::sectioned(job, item),
        "IfcInclinedReferenceSweptAreaSolid" => sectioned::inclined_sweep(job, item),
        "IfcBoundingBox" => Ok(solids::bounding_box(job, item)?),
        "IfcCurveBoundedPlane" | "IfcAnnotationFillArea" => solids::bounded_area(job, item),
        "IfcRectangularTrimmedSurface" => solids::trimmed_plane(job, item),
        "IfcShellBasedSurfaceModel" | "IfcFaceBasedSurfaceModel" => topology(job, item),
        _ if item.is_a("IfcManifoldSolidBrep") => topology(job, item),
        _ if item.is_a("IfcTopologicalRepresentationItem") => topology(job, item),
        _ if item.is_a("IfcCsgPrimitive3D") => solids::primitive(job, item),
        _ if item.is_a("IfcCurve") => curve_mesh(job, item),
        _ => points_mesh(job, item),
    }
}

fn curve_mesh(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let mut mesh = Mesh::default();
    for piece in curve(job, item)?.pieces {
        mesh.add_polyline(&piece.stroke(&job.effort)?);
    }
    Ok(mesh)
}

/// A point, a placement's point, or a list of points.
fn points_mesh(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let vertices = if item.is_a("IfcCartesianPointList") {
        point_list(job, item.id())?.to_vec()
    } else if item.is_a("IfcPlacement") {
        vec![point(job, &item.follow("Location")?)?]
    } else {
        vec![point(job, item)?]
    };
    Ok(Mesh {
        vertices,
        ..Mesh::default()
    })
}
