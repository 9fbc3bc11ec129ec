//! The surface that joins the places of a profile.

use glam::DVec3;

use super::curve::ProfileArea;
use super::effort::{COINCIDENT, Effort};
use super::job::ShapeJob;
use super::matching::{MatchedPoints, by_length, by_pieces, by_tags};
use super::mesh::Mesh;
use super::rings::{RingProbes, SweepRing};
use crate::error::Result;
use crate::graph::Entity;

/// Rings whose points are all this near, in metres, are one: the two sides of a smooth joint.
const SAME_RING: f64 = 1e-4;

/// A profile as polygons, which may change from a first shape to a second.
pub(super) struct Loft {
    areas: Vec<LoftArea>,
    pub probes: RingProbes,
}

struct LoftArea {
    /// The outline and the holes. Those of a filled area do not repeat their first point.
    loops: Vec<MatchedPoints>,
    is_filled: bool,
}

impl Loft {
    /// A profile that keeps its shape. An error is shown at `solid`.
    pub(super) fn even(
        job: &ShapeJob<'_>,
        solid: &Entity<'_>,
        profile: &[ProfileArea],
    ) -> Result<Self> {
        Self::between(job, solid, [profile; 2])
    }

    pub(super) fn between(
        job: &ShapeJob<'_>,
        solid: &Entity<'_>,
        [first, second]: [&[ProfileArea]; 2],
    ) -> Result<Self> {
        if first.len() != second.len() {
            return Err(solid.error("two profiles of the solid have different numbers of parts"));
        }
        let pairs = first.iter().zip(second);
        let areas = pairs.map(|(first, second)| LoftArea::new(job, solid, [first, second]));
        let areas = areas.collect::<Result<Vec<_>>>()?;
        let points = areas.iter().flat_map(|area| area.loops.iter().flatten());
        let probes = probes(points).ok_or_else(|| solid.error("the solid's profile is empty"))?;
        Ok(Self { areas, probes })
    }

    /// Adds the walls between the rings, and a face at each end of a filled profile.
    pub(super) fn add_to(
        &self,
        mesh: &mut Mesh,
        rings: &[SweepRing],
        effort: &Effort,
    ) -> Result<()> {
        let mut rings = rings.to_vec();
        rings.dedup_by(|later, earlier| {
            let is_still = |probe| later.place(probe).distance(earlier.place(probe)) < SAME_RING;
            self.probes.into_iter().all(is_still)
        });
        let points = self.areas.iter().flat_map(|area| &area.loops).map(Vec::len);
        effort.spend(points.sum::<usize>().saturating_mul(rings.len()))?;
        (self.areas.iter()).try_for_each(|area| area.add_to(mesh, &rings))
    }

    pub(super) fn mesh(&self, rings: &[SweepRing], effort: &Effort) -> Result<Mesh> {
        let mut mesh = Mesh::default();
        self.add_to(&mut mesh, rings, effort)?;
        Ok(mesh)
    }
}

impl LoftArea {
    /// A hole that only one of the two shapes has is left out, as it adds nothing to their reach.
    fn new(job: &ShapeJob<'_>, solid: &Entity<'_>, [a, b]: [&ProfileArea; 2]) -> Result<Self> {
        let is_filled = a.is_filled && b.is_filled;
        let has_tags = a.tags != b.tags && !a.tags.is_empty() && !b.tags.is_empty();
        let mut loops = Vec::new();
        for (first, second) in a.loops.iter().zip(&b.loops) {
            let mut points = if has_tags && loops.is_empty() {
                by_tags([first, second], [&a.tags, &b.tags])
            } else if first.pieces.len() == second.pieces.len() {
                by_pieces(&job.effort, [first, second])?
            } else {
                let message = "two profiles differ in their number of edges, so their points are \
                               joined by their share of the outline";
                job.doubt(solid, message);
                by_length(&job.effort, [first, second])?
            };
            points.dedup_by(|later, earlier| is_same(later, earlier));
            if is_filled && matches!(&points[..], [start, .., end] if is_same(start, end)) {
                points.pop();
            }
            loops.push(points);
        }
        Ok(Self { loops, is_filled })
    }

    fn add_to(&self, mesh: &mut Mesh, rings: &[SweepRing]) -> Result<()> {
        let (mut first_face, mut last_face) = (Vec::new(), Vec::new());
        for points in self.loops.iter().filter(|points| !points.is_empty()) {
            let (first, count) = (mesh.next_vertex(), points.len() as u32);
            mesh.vertices.reserve(points.len() * rings.len());
            for ring in rings {
                (mesh.vertices).extend(points.iter().map(|&point| ring.place(point)));
            }
            self.add_walls(mesh, first, count);
            first_face.push((first..first + count).collect());
            last_face.push((mesh.next_vertex() - count..mesh.next_vertex()).collect());
        }
        if self.is_filled {
            mesh.add_face_of(&first_face)?;
            mesh.add_face_of(&last_face)?;
        }
        Ok(())
    }

    /// Joins the rows of `count` vertices that the mesh has from `first` on.
    fn add_walls(&self, mesh: &mut Mesh, first: u32, count: u32) {
        let sides = if self.is_filled { count } else { count - 1 };
        let last_row = mesh.next_vertex() - count;
        if last_row == first {
            let ends = (0..sides).map(|side| [first + side, first + (side + 1) % count]);
            mesh.edges.extend(ends);
        }
        mesh.triangles.reserve(2 * (last_row - first) as usize);
        for row in (first..last_row).step_by(count as usize) {
            if count == 1 {
                mesh.edges.push([row, row + 1]);
            }
            for from in row..row + sides {
                let to = if from + 1 == row + count {
                    row
                } else {
                    from + 1
                };
                let halves = [[from, to, to + count], [from, to + count, from + count]];
                mesh.triangles.extend(halves);
            }
        }
    }
}

fn is_same(a: &[DVec3; 2], b: &[DVec3; 2]) -> bool {
    a[0].abs_diff_eq(b[0], COINCIDENT) && a[1].abs_diff_eq(b[1], COINCIDENT)
}

/// The corners of the box around both shapes, and the point that moves furthest between them.
fn probes<'a>(points: impl Iterator<Item = &'a [DVec3; 2]> + Clone) -> Option<RingProbes> {
    let travel = |[first, second]: &[DVec3; 2]| first.distance_squared(*second);
    let mover = (points.clone()).max_by(|a, b| travel(a).total_cmp(&travel(b)))?;
    let all = points.flatten().copied();
    let (low, high) = (all.clone().reduce(DVec3::min)?, all.reduce(DVec3::max)?);
    Some([
        [low; 2],
        [low.with_x(high.x); 2],
        [high; 2],
        [high.with_x(low.x); 2],
        *mover,
    ])
}
