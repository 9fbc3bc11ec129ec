//! The surface of a representation.

use glam::{DAffine3, DVec3};

use super::polygon::{FaceCover, triangulate};
use crate::error::{Error, Result};

/// No coordinate of a real shape is larger, in metres. Beyond it, rounding passes a millimetre.
pub(super) const FARTHEST: f64 = 1e12;

/// Vertices, edges and triangles, in metres. Every vertex is on the shape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    /// A lone point is a vertex that no edge or triangle names.
    pub vertices: Vec<DVec3>,
    /// Curves, and the rims of faces that triangles do not cover.
    pub edges: Vec<[u32; 2]>,
    /// Of either winding. Some may have no area.
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The index that the next vertex gets.
    pub(super) fn next_vertex(&self) -> u32 {
        self.vertices.len() as u32
    }

    pub(super) fn add_vertex(&mut self, point: DVec3) -> u32 {
        self.vertices.push(point);
        self.next_vertex() - 1
    }

    pub(super) fn add_polyline(&mut self, points: &[DVec3]) {
        let first = self.next_vertex();
        self.vertices.extend(points);
        let ends = first + 1..self.next_vertex();
        self.edges.extend(ends.map(|end| [end - 1, end]));
    }

    /// Adds the sides of a closed loop as edges.
    pub(super) fn add_rim(&mut self, corners: &[u32]) {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let sides = sides.filter(|(from, to)| from != to);
        self.edges.extend(sides.map(|(&from, &to)| [from, to]));
    }

    /// Adds the flat face that `loops` of vertices bound.
    pub(super) fn add_face(&mut self, loops: &[&[u32]]) -> Result<()> {
        if triangulate(&self.vertices, loops, &mut self.triangles)? == FaceCover::Partial {
            loops.iter().for_each(|corners| self.add_rim(corners));
        }
        Ok(())
    }

    /// As [`Self::add_face`], for loops that each have a list of their own.
    pub(super) fn add_face_of(&mut self, loops: &[Vec<u32>]) -> Result<()> {
        self.add_face(&loops.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    pub(super) fn transformed(mut self, transform: DAffine3) -> Self {
        if transform != DAffine3::IDENTITY {
            for vertex in &mut self.vertices {
                *vertex = transform.transform_point3(*vertex);
            }
        }
        self
    }

    /// Adds all of `other`, unless it has a vertex that is nowhere.
    pub(super) fn append(&mut self, other: Self) -> Result<()> {
        let is_near = |vertex: &DVec3| vertex.abs().cmplt(DVec3::splat(FARTHEST)).all();
        if !other.vertices.iter().all(is_near) {
            return Err(Error::invalid(format_args!(
                "a point of the shape is undefined, or over {FARTHEST:e} m away"
            )));
        }
        let first = self.next_vertex();
        if first == 0 {
            *self = other;
            return Ok(());
        }
        self.vertices.extend(other.vertices);
        let (edges, triangles) = (other.edges.iter(), other.triangles.iter());
        (self.edges).extend(edges.map(|edge| edge.map(|end| first + end)));
        (self.triangles).extend(triangles.map(|corners| corners.map(|corner| first + corner)));
        Ok(())
    }
}
