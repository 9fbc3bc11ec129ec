//! Rules for the loops, faces and shells of boundary representations.

use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::curves::distinct_corners;
use super::edges::EdgeUses;
use super::points::{Corners, Points, VertexNumbers, point_text};
use super::precision::Precisions;
use crate::check::breaches::BreachLog;
use crate::check::general::subject::{InstanceTable, Subject};
use crate::check::numbers::significant;
use crate::graph::Entity;
use crate::instance_id::InstanceId;

/// A polygon whose area is less than this share of the square on its extent has no plane that
/// rounding has not chosen.
const SLIVER_SHARE: f64 = 1e-14;

/// An `IfcFaceBound`.
#[derive(Clone, Copy)]
struct LoopUse {
    target: InstanceId,
    is_outer: bool,
    is_reversed: bool,
}

/// The loops and the faces of a file.
struct Topology<'g> {
    subject: &'g Subject<'g>,
    points: &'g Points<'g>,
    /// The point at each corner.
    loops: InstanceTable<'g, SmallVec<[InstanceId; 4]>>,
    faces: InstanceTable<'g, SmallVec<[LoopUse; 1]>>,
}

/// A shell whose corners have become the numbers of vertices.
#[derive(Default)]
struct WeldedShell {
    numbers: VertexNumbers,
    places: Vec<DVec3>,
    /// The vertices of all loops, each loop in the direction that its face runs along it.
    corners: Vec<u32>,
    /// Where each loop, and where each face, ends in `corners`.
    loop_ends: Vec<usize>,
    face_ends: Vec<usize>,
}

pub(super) fn check(
    subject: &Subject<'_>,
    points: &Points<'_>,
    precisions: &Precisions<'_>,
    log: &mut BreachLog,
) {
    let graph = subject.graph;
    let topology = Topology {
        subject,
        points,
        loops: InstanceTable::read(graph, graph.instances_of("IfcLoop"), &corners_of),
        faces: InstanceTable::read(graph, graph.instances_of("IfcFace"), &bounds_of),
    };
    subject.judge_ids(&graph.instances_of("IfcPolyLoop"), log, &|id, log| {
        if let Some(corners) = topology.corners(id) {
            distinct_corners(subject, id, &corners, precisions.of(id), log);
        }
    });
    subject.judge_ids(&subject.instances_of_exactly("IfcFace"), log, &|id, log| {
        topology.flat_face(id, precisions.of(id), log);
    });
    let of_breps = shells_of_faceted_breps(subject);
    subject.judge_all("IfcConnectedFaceSet", log, &|shell, log| {
        let Some(welded) = topology.welded(shell) else {
            return;
        };
        welded.one_piece(subject, shell.id(), log);
        if of_breps.contains(&shell.id()) && shell.is_a("IfcClosedShell") {
            let place_of = |vertex| welded.places[vertex as usize];
            welded.edges().judge(subject, shell.id(), &place_of, log);
        }
    });
}

/// The points of a polygon, or those at which the edges of a loop start. A loop of one vertex has
/// none.
fn corners_of(ring: &Entity<'_>) -> Option<SmallVec<[InstanceId; 4]>> {
    if ring.is_a("IfcPolyLoop") {
        return Some(ring.references("Polygon").collect());
    }
    let start = |oriented: Entity<'_>| {
        let end = match oriented.boolean("Orientation")? {
            true => "EdgeStart",
            false => "EdgeEnd",
        };
        let vertex = oriented.follow("EdgeElement").ok()?.follow(end).ok()?;
        vertex.reference("VertexGeometry")
    };
    let edges = ring.follow_each("EdgeList");
    edges.map(|edge| start(edge.ok()?)).collect()
}

fn bounds_of(face: &Entity<'_>) -> Option<SmallVec<[LoopUse; 1]>> {
    let read = |bound: Entity<'_>| {
        Some(LoopUse {
            target: bound.reference("Bound")?,
            is_outer: bound.is_a("IfcFaceOuterBound"),
            is_reversed: bound.boolean("Orientation") == Some(false),
        })
    };
    let bounds = face.follow_each("Bounds");
    bounds.map(|bound| read(bound.ok()?)).collect()
}

fn shells_of_faceted_breps(subject: &Subject<'_>) -> FxHashSet<InstanceId> {
    let (graph, mut shells) = (subject.graph, FxHashSet::default());
    // In IFC2X3 the second is no subtype of the first.
    for entity in ["IfcFacetedBrep", "IfcFacetedBrepWithVoids"] {
        let ids = graph.instances_of(entity).into_iter();
        for brep in ids.filter_map(|id| graph.get(id).ok()) {
            shells.extend(brep.references("Outer").chain(brep.references("Voids")));
        }
    }
    shells
}

impl Topology<'_> {
    fn corners(&self, ring: InstanceId) -> Option<Corners> {
        self.points.places(self.loops.get(ring)?.iter().copied())
    }

    /// `BRP003`: the polygons of a face lie in the plane of its outer one.
    fn flat_face(&self, id: InstanceId, precision: f64, log: &mut BreachLog) {
        if let Some((distance, at)) = self.farthest_from_plane(id)
            && distance > precision
        {
            log.of_code("BRP003").add(|| {
                let (at, distance) = (point_text(at), significant(distance));
                let fault = format!(
                    "is not flat: its point {at} is {distance} from its plane, and the precision \
                     is {precision:?}"
                );
                self.subject.fault(id, fault)
            });
        }
    }

    /// The corner of a face that is farthest from the face's plane, after that distance.
    fn farthest_from_plane(&self, face: InstanceId) -> Option<(f64, DVec3)> {
        let bounds = self.faces.get(face)?;
        let outer = bounds.iter().find(|bound| bound.is_outer);
        let outer = outer.or(bounds.first())?.target;
        let polygon = |ring| {
            self.corners(ring)
                .filter(|_| self.subject.is_a(ring, "IfcPolyLoop"))
        };
        let rim = polygon(outer)?;
        if rim.len() <= 3 && bounds.len() == 1 {
            return None;
        }
        let plane = FittedPlane::through(&rim)?;
        let holes = bounds.iter().filter(|bound| bound.target != outer);
        let holes = holes.filter_map(|bound| polygon(bound.target)).flatten();
        let corners = rim.iter().copied().chain(holes);
        let measured = corners.map(|at| (plane.distance(at), at));
        measured.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// `None` if any part of the shell cannot be read.
    fn welded(&self, shell: &Entity<'_>) -> Option<WeldedShell> {
        let mut welded = WeldedShell::default();
        for face in shell.references("CfsFaces") {
            for bound in self.faces.get(face)? {
                let mut corners = self.corners(bound.target)?;
                if bound.is_reversed {
                    corners.reverse();
                }
                welded.add_loop(&corners);
            }
            welded.face_ends.push(welded.corners.len());
        }
        Some(welded)
    }
}

/// The plane through the mean of a polygon's corners, square to the polygon's area vector.
struct FittedPlane {
    /// A corner. Working from it keeps the digits of map coordinates.
    origin: DVec3,
    normal: DVec3,
    /// How far the plane is from `origin` along `normal`.
    height: f64,
}

impl FittedPlane {
    fn through(corners: &[DVec3]) -> Option<Self> {
        let origin = *corners.first()?;
        let spokes = corners.iter().map(|&corner| corner - origin);
        let pairs = spokes.clone().zip(spokes.clone().skip(1));
        let area: DVec3 = pairs.map(|(a, b)| a.cross(b)).sum();
        let extent = spokes
            .clone()
            .map(DVec3::length_squared)
            .fold(0.0, f64::max);
        let normal = area
            .try_normalize()
            .filter(|_| area.length() > SLIVER_SHARE * extent)?;
        Some(Self {
            origin,
            normal,
            height: spokes.sum::<DVec3>().dot(normal) / corners.len() as f64,
        })
    }

    fn distance(&self, point: DVec3) -> f64 {
        ((point - self.origin).dot(self.normal) - self.height).abs()
    }
}

impl WeldedShell {
    fn add_loop(&mut self, corners: &[DVec3]) {
        for &corner in corners {
            self.corners.push(self.numbers.of(corner));
            if self.places.len() < self.numbers.count() {
                self.places.push(corner);
            }
        }
        self.loop_ends.push(self.corners.len());
    }

    /// The runs of `corners` that end at `ends`.
    fn runs<'s>(&'s self, ends: &'s [usize]) -> impl Iterator<Item = &'s [u32]> {
        let starts = std::iter::once(&0).chain(ends);
        starts
            .zip(ends)
            .map(|(&start, &end)| &self.corners[start..end])
    }

    fn edges(&self) -> EdgeUses {
        let mut edges = EdgeUses::default();
        self.runs(&self.loop_ends)
            .for_each(|ring| edges.add_loop(ring));
        edges
    }

    /// `BRP002`: the faces hang together, if only at corners.
    fn one_piece(&self, subject: &Subject<'_>, id: InstanceId, log: &mut BreachLog) {
        let mut pieces = UnionFind::<u32>::new(self.places.len());
        let mut count = self.places.len();
        for pair in self.runs(&self.face_ends).flat_map(|face| face.windows(2)) {
            count -= usize::from(pieces.union(pair[0], pair[1]));
        }
        if count > 1 {
            log.of_code("BRP002").add(|| {
                let mut places = (0..).zip(&self.places);
                let apart = places.find(|&(vertex, _)| !pieces.equiv(0, vertex));
                let one = self.places[0];
                let [one, other] = [one, apart.map_or(one, |(_, &at)| at)].map(point_text);
                let fault = format!("is in {count} pieces: no faces lead from {one} to {other}");
                subject.fault(id, fault)
            });
        }
    }
}
