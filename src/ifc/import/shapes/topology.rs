//! B-reps, surface models and their parts: shells, faces, loops, edges and vertices.
//!
//! A flat face is covered with triangles. A curved one counts by its edges alone.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::curve_items::{curve_part, point};
use super::effort::COINCIDENT;
use super::fault::{ShapeFault, ShapeResult};
use super::job::ShapeJob;
use super::mesh::Mesh;
use super::trimming::TrimSense;
use crate::graph::Entity;
use crate::ifc::import::records::Trim;
use crate::instance_id::InstanceId;

/// Reading a face or a loop takes about as long as drawing this many points.
const POINTS_PER_LOOP: usize = 8;

/// A solid's voids are left out, as they add nothing to its reach.
pub(super) fn topology(job: &ShapeJob<'_>, item: &Entity<'_>) -> ShapeResult<Mesh> {
    let mut reader = TopologyReader {
        job,
        mesh: Mesh::default(),
        vertices: FxHashMap::default(),
        edges: FxHashMap::default(),
    };
    if item.is_a("IfcManifoldSolidBrep") {
        reader.add_shell(&item.follow("Outer")?)?;
    } else if item.is_a("IfcTopologicalRepresentationItem") {
        reader.add_part(item)?;
    } else {
        let shells = item.follow_each("SbsmBoundary");
        for shell in shells.chain(item.follow_each("FbsmFaces")) {
            reader.add_shell(&shell?)?;
        }
    }
    Ok(reader.mesh)
}

struct TopologyReader<'a> {
    job: &'a ShapeJob<'a>,
    mesh: Mesh,
    /// The vertex of each point that has been read.
    vertices: FxHashMap<InstanceId, u32>,
    /// The vertices of each edge that has been read, from its start to its end.
    edges: FxHashMap<InstanceId, Vec<u32>>,
}

impl TopologyReader<'_> {
    /// Any topological item that stands in a representation by itself.
    fn add_part(&mut self, item: &Entity<'_>) -> ShapeResult<()> {
        if item.is_a("IfcConnectedFaceSet") {
            self.add_shell(item)?;
        } else if item.is_a("IfcFace") {
            self.add_face(item)?;
        } else if item.is_a("IfcLoop") {
            let corners = self.corners(item)?;
            self.mesh.add_rim(&corners);
        } else if item.is_a("IfcVertex") {
            self.vertex(item)?;
        } else if item.is_a("IfcEdge") {
            self.add_edge(item)?;
        } else if item.is_a("IfcPath") {
            for edge in item.follow_each("EdgeList") {
                self.add_edge(&edge?)?;
            }
        } else {
            return Err(ShapeFault::unread(item));
        }
        Ok(())
    }

    fn add_shell(&mut self, shell: &Entity<'_>) -> ShapeResult<()> {
        if !shell.is_a("IfcConnectedFaceSet") {
            return Err(ShapeFault::unread(shell));
        }
        (shell.follow_each("CfsFaces")).try_for_each(|face| self.add_face(&face?))
    }

    fn add_face(&mut self, face: &Entity<'_>) -> ShapeResult<()> {
        self.job.effort.spend(POINTS_PER_LOOP)?;
        if !face.is_a("IfcFace") {
            return Err(ShapeFault::unread(face));
        }
        let mut loops = Vec::new();
        for bound in face.follow_each("Bounds") {
            loops.push(self.corners(&bound?.follow("Bound")?)?);
        }
        let surface = face.reference("FaceSurface");
        let surface = surface.and_then(|id| self.job.source.graph.type_of(id));
        match surface.filter(|surface| !surface.is_a("IfcPlane")) {
            None => self.mesh.add_face_of(&loops)?,
            Some(surface) => {
                loops.iter().for_each(|corners| self.mesh.add_rim(corners));
                self.doubt_bulge(face, surface.name());
            }
        }
        Ok(())
    }

    /// A surface that is made of straight lines ends at its edges, but any other can bulge.
    fn doubt_bulge(&self, face: &Entity<'_>, surface: &str) {
        let is_ruled = match surface {
            "IfcCylindricalSurface" | "IfcSurfaceOfLinearExtrusion" => true,
            _ => face.follow("FaceSurface").is_ok_and(|surface| {
                let is_straight = |degree| surface.value(degree).as_integer() == Some(1);
                is_straight("UDegree") || is_straight("VDegree") || is_cone(&surface)
            }),
        };
        if !is_ruled {
            self.job.doubt(
                face,
                format_args!("a face on an {surface} counts by its edges, and may bulge past them"),
            );
        }
    }

    /// The vertices around a loop, each once.
    fn corners(&mut self, bound: &Entity<'_>) -> ShapeResult<Vec<u32>> {
        self.job.effort.spend(POINTS_PER_LOOP)?;
        let mut corners = Vec::new();
        match bound.type_name() {
            "IfcPolyLoop" => {
                for id in bound.references("Polygon") {
                    corners.push(self.point(bound, id)?);
                }
                self.job.effort.spend(corners.len())?;
            }
            "IfcEdgeLoop" => {
                for edge in bound.follow_each("EdgeList") {
                    let mut chain = self.edge(&edge?)?;
                    // An edge whose Orientation is wrong still has to carry the loop on.
                    if corners
                        .last()
                        .is_some_and(|end| chain.first() != Some(end) && chain.last() == Some(end))
                    {
                        chain.reverse();
                    }
                    corners.extend(chain);
                }
            }
            "IfcVertexLoop" => corners.push(self.vertex(&bound.follow("LoopVertex")?)?),
            _ => return Err(ShapeFault::unread(bound)),
        }
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        Ok(corners)
    }

    fn add_edge(&mut self, edge: &Entity<'_>) -> ShapeResult<()> {
        let chain = self.edge(edge)?;
        let sides = chain.windows(2).map(|side| [side[0], side[1]]);
        self.mesh.edges.extend(sides);
        Ok(())
    }

    /// The vertices along an edge, in its direction.
    fn edge(&mut self, edge: &Entity<'_>) -> ShapeResult<Vec<u32>> {
        let job = self.job;
        if edge.is_a("IfcOrientedEdge") {
            let mut chain = job.nested(edge, || self.edge(&edge.follow("EdgeElement")?))?;
            if edge.boolean("Orientation") == Some(false) {
                chain.reverse();
            }
            return Ok(chain);
        }
        if !self.edges.contains_key(&edge.id()) {
            let chain = self.new_edge(edge)?;
            self.edges.insert(edge.id(), chain);
        }
        let chain = &self.edges[&edge.id()];
        job.effort.spend(chain.len())?;
        Ok(chain.clone())
    }

    fn new_edge(&mut self, edge: &Entity<'_>) -> ShapeResult<Vec<u32>> {
        let start = self.vertex(&edge.follow("EdgeStart")?)?;
        let end = self.vertex(&edge.follow("EdgeEnd")?)?;
        let ends = [start, end].map(|vertex| self.mesh.vertices[vertex as usize]);
        let inner = inner_points(self.job, edge, ends)?.into_iter();
        let inner = inner.map(|point| self.mesh.add_vertex(point));
        Ok([start].into_iter().chain(inner).chain([end]).collect())
    }

    fn vertex(&mut self, vertex: &Entity<'_>) -> ShapeResult<u32> {
        match vertex.reference("VertexGeometry") {
            Some(id) => self.point(vertex, id),
            None => Err(ShapeFault::unread(vertex)),
        }
    }

    /// The vertex at the point `id`, which `owner` refers to.
    fn point(&mut self, owner: &Entity<'_>, id: InstanceId) -> ShapeResult<u32> {
        if let Some(&vertex) = self.vertices.get(&id) {
            return Ok(vertex);
        }
        if !self.job.source.exists(id) {
            let error = owner.error(format_args!("the point {id} is not in the file"));
            return Err(error.into());
        }
        let point = point(self.job, &self.job.source.graph.get(id)?)?;
        let vertex = self.mesh.add_vertex(point);
        self.vertices.insert(id, vertex);
        Ok(vertex)
    }
}

/// Whether a surface is one straight edge that is revolved, which is how IFC writes a cone.
fn is_cone(surface: &Entity<'_>) -> bool {
    let outline = surface.follow("SweptCurve");
    let Ok(outline) = outline.and_then(|profile| profile.follow("Curve")) else {
        return false;
    };
    let basis = outline.follow("BasisCurve").unwrap_or(outline);
    basis.is_a("IfcLine") || (basis.is_a("IfcPolyline") && basis.references("Points").count() == 2)
}

/// The ends of chords between the two `ends` of an edge.
fn inner_points(
    job: &ShapeJob<'_>,
    edge: &Entity<'_>,
    ends: [DVec3; 2],
) -> ShapeResult<Vec<DVec3>> {
    if let Some(parent) = edge.optional_follow("ParentEdge")? {
        return job.nested(edge, || inner_points(job, &parent, ends));
    }
    let is_line = |id| job.source.is_a(id, "IfcLine");
    if edge.reference("EdgeGeometry").is_none_or(is_line) {
        return Ok(Vec::new());
    }
    let trims = ends.map(|end| Trim::Point(end / job.unit()));
    let sense = TrimSense::of(edge, "SameSense");
    let part = curve_part(job, &edge.follow("EdgeGeometry")?, trims, sense)?;
    let mut points = part.stroke(&job.effort)?;
    points.retain(|point| ends.iter().all(|end| end.distance(*point) > COINCIDENT));
    Ok(points)
}
