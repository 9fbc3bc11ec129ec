//! Triangulated and polygonal face sets, and terrain networks.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::job::ShapeJob;
use super::lists::{TriangleLists, indices, numbered, point_list, point_numbers, target_of};
use super::mesh::Mesh;
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::instance_id::InstanceId;

/// A list with more points than this for each face serves other face sets too.
const MOST_POINTS_PER_FACE: usize = 16;

const UNUSED: u32 = u32::MAX;

pub(super) fn triangulated(job: &ShapeJob<'_>, id: InstanceId) -> Result<Mesh> {
    let lists = TriangleLists::read(job.source, id)?;
    let (triangles, _) = lists.corners.as_chunks::<3>();
    job.effort.spend(lists.corners.len())?;
    let points = point_list(job, lists.coordinates)?;
    let mut set = IndexedPoints::new(points, lists.point_numbers, triangles.len());
    set.mesh.triangles.reserve(triangles.len());
    for (index, &[a, b, c]) in triangles.iter().enumerate() {
        if lists.are_hidden.get(index) != Some(&true) {
            let triangle = [set.vertex(a)?, set.vertex(b)?, set.vertex(c)?];
            set.mesh.triangles.push(triangle);
        }
    }
    Ok(set.mesh)
}

pub(super) fn polygonal(job: &ShapeJob<'_>, item: &Entity<'_>) -> Result<Mesh> {
    let points = point_list(job, target_of(job.source, item, "Coordinates")?)?;
    let faces = item.references("Faces").count();
    let mut set = IndexedPoints::new(points, point_numbers(item)?, faces);
    for face in item.follow_each("Faces") {
        let face = face?;
        let mut loops = vec![indices(&face, "CoordIndex", face.value("CoordIndex"))?];
        let holes = face.value("InnerCoordIndices").as_list();
        for hole in holes.unwrap_or_default() {
            loops.push(indices(&face, "InnerCoordIndices", hole)?);
        }
        job.effort.spend(loops.iter().map(Vec::len).sum())?;
        for corner in loops.iter_mut().flatten() {
            *corner = set.vertex(*corner)?;
        }
        set.mesh.add_face_of(&loops)?;
    }
    Ok(set.mesh)
}

/// A mesh that takes each point of a list when a face first names it.
struct IndexedPoints {
    points: Arc<Vec<DVec3>>,
    point_numbers: Vec<u32>,
    taken: TakenPoints,
    mesh: Mesh,
}

/// The vertex of each point that has one.
enum TakenPoints {
    Most(Vec<u32>),
    Few(FxHashMap<u32, u32>),
}

impl IndexedPoints {
    fn new(points: Arc<Vec<DVec3>>, point_numbers: Vec<u32>, faces: usize) -> Self {
        let taken = if points.len() <= faces * MOST_POINTS_PER_FACE {
            TakenPoints::Most(vec![UNUSED; points.len()])
        } else {
            TakenPoints::Few(FxHashMap::default())
        };
        Self {
            points,
            point_numbers,
            taken,
            mesh: Mesh::default(),
        }
    }

    #[inline]
    fn vertex(&mut self, corner: u32) -> Result<u32> {
        let number = match self.point_numbers.len() {
            0 => corner,
            count => numbered(&self.point_numbers, corner).ok_or_else(|| missing(corner, count))?,
        };
        let point = numbered(&self.points, number);
        let point = point.ok_or_else(|| missing(number, self.points.len()))?;
        let vertex = match &mut self.taken {
            TakenPoints::Most(vertices) => &mut vertices[number as usize - 1],
            TakenPoints::Few(vertices) => vertices.entry(number).or_insert(UNUSED),
        };
        if *vertex == UNUSED {
            *vertex = self.mesh.add_vertex(point);
        }
        Ok(*vertex)
    }
}

#[cold]
fn missing(number: u32, count: usize) -> Error {
    Error::invalid(format_args!(
        "a face names point {number}, but the points are numbered from 1 to {count}"
    ))
}
