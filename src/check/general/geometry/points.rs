//! The coordinates of single points and of lists of them.

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::check::general::subject::{InstanceTable, Subject};
use crate::check::numbers::significant;
use crate::graph::Entity;
use crate::instance_id::InstanceId;

/// A coordinate beyond this is not judged, since products of a few would overflow.
const LARGEST_COORDINATE: f64 = 1e50;

/// Up to this many points are compared pair by pair sooner than a tree of them is built.
const FEW_POINTS: usize = 48;

/// The entities that are made of single points, of which many are shared.
const POINT_USERS: [&str; 3] = ["IfcEdgeLoop", "IfcPolyLoop", "IfcPolyline"];

/// The entities whose first attribute is a list of points.
const LIST_USERS: [&str; 2] = ["IfcIndexedPolyCurve", "IfcTessellatedFaceSet"];

/// The corners of a face or a short curve, without an allocation.
pub(super) type Corners = SmallVec<[DVec3; 8]>;

/// The points of a file. A point in a plane has a z of 0.
pub(super) struct Points<'g> {
    subject: &'g Subject<'g>,
    single: InstanceTable<'g, DVec3>,
    /// The lists that several shapes use, each read when it is first needed.
    shared_lists: FxHashMap<InstanceId, OnceLock<Option<Arc<PointList>>>>,
}

/// An `IfcCartesianPointList`.
pub(super) struct PointList {
    pub(super) points: Vec<DVec3>,
    vertices: OnceLock<Vec<u32>>,
}

/// Numbers the distinct places among points, from 0. Points are one vertex only if they are equal.
#[derive(Default)]
pub(super) struct VertexNumbers(FxHashMap<[u64; 3], u32>);

impl<'g> Points<'g> {
    pub(super) fn read(subject: &'g Subject<'g>) -> Self {
        let graph = subject.graph;
        let ids = match POINT_USERS.iter().any(|user| graph.count_of(user) > 0) {
            true => graph.instances_of("IfcCartesianPoint"),
            false => Vec::new(),
        };
        let users = LIST_USERS.iter().flat_map(|user| graph.instances_of(user));
        let lists = users.filter_map(|user| subject.first_value(user)?.as_reference());
        let mut lists: Vec<InstanceId> = lists.collect();
        lists.sort_unstable();
        let shared = lists.windows(2).filter(|pair| pair[0] == pair[1]);
        Self {
            subject,
            single: InstanceTable::read(graph, ids, &point_of),
            shared_lists: shared.map(|pair| (pair[0], OnceLock::new())).collect(),
        }
    }

    /// The places of `ids`, if each is a sound point.
    pub(super) fn places(&self, ids: impl IntoIterator<Item = InstanceId>) -> Option<Corners> {
        let ids = ids.into_iter();
        ids.map(|id| self.single.get(id).copied()).collect()
    }

    /// The list `id`, if each of its points is sound.
    pub(super) fn list(&self, id: InstanceId) -> Option<Arc<PointList>> {
        let read = || PointList::read(self.subject, id).map(Arc::new);
        match self.shared_lists.get(&id) {
            Some(shared) => shared.get_or_init(read).clone(),
            None => read(),
        }
    }
}

pub(super) fn point_of(point: &Entity<'_>) -> Option<DVec3> {
    place(&point.reals("Coordinates").ok()?)
}

fn place(coordinates: &[f64]) -> Option<DVec3> {
    let point = match *coordinates {
        [x, y] => DVec3::new(x, y, 0.0),
        [x, y, z] => DVec3::new(x, y, z),
        _ => return None,
    };
    is_in_range(point).then_some(point)
}

/// Whether arithmetic on `point` stays finite.
pub(super) fn is_in_range(point: DVec3) -> bool {
    point.abs().cmplt(DVec3::splat(LARGEST_COORDINATE)).all()
}

impl PointList {
    /// Takes the numbers as they come, since a tree of values would be five times their size.
    fn read(subject: &Subject<'_>, id: InstanceId) -> Option<Self> {
        let dimension = match subject.entity_name(id) {
            "IfcCartesianPointList2D" => 2,
            "IfcCartesianPointList3D" => 3,
            _ => return None,
        };
        let mut numbers = Vec::new();
        let read = subject.record(id)?.for_each_simple(|position, value| {
            if position == 0 {
                numbers.push(value.as_real().unwrap_or(f64::NAN));
            }
        });
        read.ok().filter(|()| numbers.len() % dimension == 0)?;
        Some(Self {
            points: numbers
                .chunks(dimension)
                .map(place)
                .collect::<Option<_>>()?,
            vertices: OnceLock::new(),
        })
    }

    /// The point with the number `index`, which counts from 1.
    pub(super) fn numbered(&self, index: i64) -> Option<DVec3> {
        self.points.get(offset(index)?).copied()
    }

    /// The number of each point's vertex.
    pub(super) fn vertices(&self) -> &[u32] {
        self.vertices.get_or_init(|| {
            let mut numbers = VertexNumbers::default();
            self.points.iter().map(|&at| numbers.of(at)).collect()
        })
    }
}

/// An index of IFC, which counts from 1, as one that counts from 0.
pub(super) fn offset(index: i64) -> Option<usize> {
    usize::try_from(index).ok()?.checked_sub(1)
}

impl VertexNumbers {
    pub(super) fn of(&mut self, point: DVec3) -> u32 {
        // Adding 0 makes -0 into 0.
        let key = (point + 0.0).to_array().map(f64::to_bits);
        let next = self.0.len() as u32;
        *self.0.entry(key).or_insert(next)
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }
}

/// The positions of two of `points` that are less than `precision` apart, the lower first.
pub(super) fn coinciding(points: &[DVec3], precision: f64) -> Option<[usize; 2]> {
    let coincide = |a: usize, b: usize| a != b && points[a].distance(points[b]) < precision;
    if points.len() <= FEW_POINTS {
        let mut pairs = (0..points.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        return pairs.find(|&[a, b]| coincide(a, b));
    }
    let numbered = points.iter().enumerate();
    let numbered = numbered.map(|(position, at)| GeomWithData::new(at.to_array(), position));
    let tree = RTree::bulk_load(numbered.collect());
    points.iter().enumerate().find_map(|(a, at)| {
        let mut near = tree.locate_within_distance(at.to_array(), precision * precision);
        Some([a, near.find(|other| coincide(a, other.data))?.data])
    })
}

/// A point as a message has it, without a z of 0.
pub(super) fn point_text(point: DVec3) -> String {
    let [x, y, z] = point.to_array().map(significant);
    match point.z {
        0.0 => format!("({x}, {y})"),
        _ => format!("({x}, {y}, {z})"),
    }
}
