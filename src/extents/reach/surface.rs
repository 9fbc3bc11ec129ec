//! A mesh, prepared once for all the products that have it.
//!
//! Exporters list neighbouring vertices together, so each short run of them has a small box. A
//! search for extremes passes over the runs whose boxes lie within what it has found already.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::interval::ValueRange;
use crate::ifc::Mesh;

/// Testing a box costs as much as looking at a few vertices, so a run has many more than that.
const VERTICES_PER_RUN: usize = 32;

/// [`spread_points`] uses every edge of a shape that has no more than this many, as a box has.
const SAMPLED_EDGES: usize = 96;

/// The middle stands for a detailed shape that is at most this many metres across, such as a
/// sleeper, better than some of its edges would.
const SMALL: f64 = 5.0;

/// Multiples of this, less their whole part, fall into step with no pattern of a mesh.
const GOLDEN_SECTION: f64 = 0.618_033_988_749_895;

/// Gauss's two points, as shares of an edge. They give the exact mean of a squared offset.
const GAUSS_POINTS: [f64; 2] = [0.211_324_865_405_187, 0.788_675_134_594_813];

/// A mesh with boxes around its vertices.
pub(in crate::extents) struct PreparedSurface {
    pub(super) mesh: Mesh,
    pub(super) bounds: VertexBox,
    /// In a scattered order, in which a search soon has values that are near the extremes.
    runs: Vec<(VertexBox, Range<usize>)>,
}

/// A box that is square to a mesh's own axes.
#[derive(Clone, Copy)]
pub(super) struct VertexBox {
    pub(super) middle: DVec3,
    half: DVec3,
}

/// A surface in its place. A shape is a list of these.
#[derive(Clone)]
pub(in crate::extents) struct PlacedSurface {
    pub surface: Arc<PreparedSurface>,
    pub transform: DAffine3,
}

/// A box in plan.
#[derive(Clone, Copy)]
pub(in crate::extents) struct PlanBox([ValueRange; 2]);

/// A point of a shape, with the length of edge that it stands for.
#[derive(Clone, Copy)]
pub(in crate::extents) struct WeightedPoint {
    pub point: DVec3,
    pub weight: f64,
}

impl PreparedSurface {
    /// `mesh` has at least one vertex.
    pub fn new(mesh: Mesh) -> Self {
        let count = mesh.vertices.len();
        let mut runs: Vec<_> = (0..count)
            .step_by(VERTICES_PER_RUN)
            .map(|start| start..count.min(start + VERTICES_PER_RUN))
            .map(|run| (VertexBox::around(&mesh.vertices[run.clone()]), run))
            .collect();
        runs.sort_unstable_by_key(|(_, run)| run.start.reverse_bits());
        Self {
            bounds: VertexBox::around(&mesh.vertices),
            runs,
            mesh,
        }
    }

    /// The line through `points`, or the point if there is only one.
    pub fn polyline(points: Vec<DVec3>) -> Self {
        let edges = (1..points.len() as u32).map(|end| [end - 1, end]);
        Self::new(Mesh {
            edges: edges.collect(),
            vertices: points,
            triangles: Vec::new(),
        })
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = (&VertexBox, &[DVec3])> {
        let runs = self.runs.iter();
        runs.map(|(bounds, run)| (bounds, &self.mesh.vertices[run.clone()]))
    }

    /// The edges and the sides of the triangles. A side that two triangles share comes twice.
    pub(super) fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        let triangles = self.mesh.triangles.iter();
        let sides = triangles.flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let all = self.mesh.edges.iter().copied().chain(sides);
        all.map(|ends| ends.map(|end| end as usize))
    }

    /// How many values [`Self::stroke`] has.
    fn stroke_count(&self) -> usize {
        match self.mesh.edges.len() + 3 * self.mesh.triangles.len() {
            0 => self.mesh.vertices.len(),
            edges => edges,
        }
    }

    /// The ends of one of the edges. In a mesh of points alone, each is an edge of no length.
    fn stroke(&self, index: usize) -> [DVec3; 2] {
        let mesh = &self.mesh;
        let ends = match index.checked_sub(mesh.edges.len()) {
            None => mesh.edges[index],
            Some(_) if mesh.triangles.is_empty() => [index as u32; 2],
            Some(side) => [side, side + 1].map(|corner| mesh.triangles[side / 3][corner % 3]),
        };
        ends.map(|end| mesh.vertices[end as usize])
    }
}

impl VertexBox {
    fn around(vertices: &[DVec3]) -> Self {
        let low = vertices.iter().copied().fold(DVec3::INFINITY, DVec3::min);
        let high = vertices.iter().copied().fold(-DVec3::INFINITY, DVec3::max);
        Self {
            middle: low.midpoint(high),
            half: (high - low) / 2.0,
        }
    }

    /// The x, y and z that the box may have after `transform`.
    #[inline]
    pub(super) fn ranges(&self, transform: &DAffine3) -> [ValueRange; 3] {
        let middle = transform.transform_point3(self.middle);
        let half = transform.matrix3.abs() * self.half;
        [0, 1, 2].map(|axis| ValueRange::around(middle[axis], half[axis]))
    }
}

impl PlacedSurface {
    /// The same surface, after a further `motion`.
    pub fn moved(&self, motion: DAffine3) -> Self {
        Self {
            surface: Arc::clone(&self.surface),
            transform: motion * self.transform,
        }
    }

    /// The middle of the surface's box.
    pub fn middle(&self) -> DVec3 {
        self.transform.transform_point3(self.surface.bounds.middle)
    }

    /// Whether every coordinate is a number of at most this size.
    pub fn lies_within(&self, limit: f64) -> bool {
        let ranges = self.surface.bounds.ranges(&self.transform);
        ranges
            .iter()
            .all(|range| range.least >= -limit && range.greatest <= limit)
    }

    /// `heights`, with those of this surface.
    pub fn add_heights(&self, mut heights: ValueRange) -> ValueRange {
        let (up, base) = (self.transform.matrix3.row(2), self.transform.translation.z);
        for (bounds, vertices) in self.surface.runs() {
            let middle = base + up.dot(bounds.middle);
            let possible = ValueRange::around(middle, up.abs().dot(bounds.half));
            if heights.union(possible) != heights {
                let own = vertices.iter().map(|vertex| base + up.dot(*vertex));
                heights = heights.union(ValueRange::of(own));
            }
        }
        heights
    }

    #[inline]
    pub(super) fn in_plan(&self, vertex: DVec3) -> DVec2 {
        self.transform.transform_point3(vertex).truncate()
    }

    pub(super) fn plan_box(&self) -> PlanBox {
        let [x, y, _] = self.surface.bounds.ranges(&self.transform);
        PlanBox([x, y])
    }
}

impl PlanBox {
    pub fn around(shape: &[PlacedSurface]) -> Self {
        let boxes = shape.iter().map(PlacedSurface::plan_box);
        boxes.fold(Self([ValueRange::EMPTY; 2]), Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self([0, 1].map(|axis| self.0[axis].union(other.0[axis])))
    }

    pub fn middle(self) -> DVec2 {
        self.0.map(|it| it.least.midpoint(it.greatest)).into()
    }

    pub(super) fn gap_to(self, other: Self) -> f64 {
        DVec2::from([0, 1].map(|axis| self.0[axis].gap_to(other.0[axis]))).length()
    }

    pub fn diagonal(self) -> f64 {
        DVec2::from(self.0.map(ValueRange::width)).length()
    }
}

/// Points that stand for the whole of `shape`, by the length of its edges. The weights add up to
/// 1.
pub(in crate::extents) fn spread_points(shape: &[PlacedSurface]) -> Vec<WeightedPoint> {
    let mut total = 0;
    let mut firsts = Vec::with_capacity(shape.len());
    for part in shape {
        firsts.push(total);
        total += part.surface.stroke_count();
    }
    let bounds = PlanBox::around(shape);
    if total > SAMPLED_EDGES && bounds.diagonal() <= SMALL {
        let heights = ValueRange::of(shape.iter().map(|part| part.middle().z));
        let height = heights.least.midpoint(heights.greatest);
        let point = bounds.middle().extend(height);
        return vec![WeightedPoint { point, weight: 1.0 }];
    }
    let mut points = Vec::new();
    for pick in 0..total.min(SAMPLED_EDGES) {
        let index = match total <= SAMPLED_EDGES {
            true => pick,
            false => ((pick as f64 * GOLDEN_SECTION).fract() * total as f64) as usize,
        };
        let owner = firsts.partition_point(|&first| first <= index) - 1;
        let PlacedSurface { surface, transform } = &shape[owner];
        let ends = surface.stroke(index - firsts[owner]);
        let [a, b] = ends.map(|end| transform.transform_point3(end));
        // A shape may be nothing but points.
        let weight = a.distance(b).max(f64::EPSILON);
        points.extend(GAUSS_POINTS.map(|share| WeightedPoint {
            point: a + (b - a) * share,
            weight,
        }));
    }
    let sum: f64 = points.iter().map(|it| it.weight).sum();
    points.iter_mut().for_each(|it| it.weight /= sum);
    points
}
