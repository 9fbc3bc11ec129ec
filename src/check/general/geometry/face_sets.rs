//! The rule for tessellations that say that they are closed.

use smallvec::SmallVec;

use super::edges::EdgeUses;
use super::points::{PointList, Points, offset};
use crate::check::breaches::BreachLog;
use crate::check::general::subject::Subject;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::schema::EntityType;
use crate::step::Value;

/// The attributes of a face set that say how its faces hang together.
#[derive(Default)]
struct FaceSetLists {
    /// Three for each triangle.
    triangle_corners: Vec<i64>,
    faces: Vec<InstanceId>,
    /// If it is not empty, a corner is an index into this, and this one into the points.
    point_numbers: Vec<i64>,
}

/// `GEM001`, for face sets. Points at the same place are one vertex, whatever their indices.
pub(super) fn check(subject: &Subject<'_>, points: &Points<'_>, log: &mut BreachLog) {
    let ids = subject.graph.instances_of("IfcTessellatedFaceSet");
    subject.judge_ids(&ids, log, &|id, log| {
        if let Some(lists) = FaceSetLists::of_closed(subject, id)
            && let Some(list) = subject.first_value(id).and_then(|one| one.as_reference())
            && let Some(list) = points.list(list)
            && let Some(edges) = lists.edges(subject, &list)
        {
            let place_of = |vertex| {
                let first = list.vertices().iter().position(|&own| own == vertex);
                list.points[first.unwrap_or_default()]
            };
            edges.judge(subject, id, &place_of, log);
        }
    });
}

impl FaceSetLists {
    /// Reads the record once and builds no values, since it may be most of the file.
    fn of_closed(subject: &Subject<'_>, id: InstanceId) -> Option<Self> {
        let entity: &EntityType = subject.graph.type_of(id)?;
        let names = ["Closed", "CoordIndex", "Faces", "PnIndex"];
        let [closed, corners, faces, numbers] = names.map(|name| entity.position(name));
        let (mut lists, mut is_closed) = (Self::default(), false);
        let read = subject.record(id)?.for_each_simple(|position, value| {
            // Closed comes before the lists in every edition.
            match (Some(position), value) {
                (at, value) if at == closed => is_closed = value.as_bool() == Some(true),
                _ if !is_closed => {}
                (at, Value::Integer(index)) if at == corners => lists.triangle_corners.push(index),
                (at, Value::Integer(index)) if at == numbers => lists.point_numbers.push(index),
                (at, Value::Reference(face)) if at == faces => lists.faces.push(face),
                _ => {}
            }
        });
        (read.is_ok() && is_closed).then_some(lists)
    }

    /// `None` if a face cannot be read, or an index leads to no point.
    fn edges(&self, subject: &Subject<'_>, list: &PointList) -> Option<EdgeUses> {
        let mut edges = EdgeUses::default();
        for triangle in self.triangle_corners.chunks(3) {
            edges.add_loop(&self.vertices(triangle.iter().copied().map(Some), list)?);
        }
        for &face in &self.faces {
            for corners in loops_of(&subject.graph.get(face).ok()?) {
                let indices = corners.as_list()?.iter().map(Value::as_integer);
                edges.add_loop(&self.vertices(indices, list)?);
            }
        }
        Some(edges)
    }

    fn vertices(
        &self,
        indices: impl Iterator<Item = Option<i64>>,
        list: &PointList,
    ) -> Option<SmallVec<[u32; 8]>> {
        let vertices = list.vertices();
        let vertex = |index: Option<i64>| {
            let index = match self.point_numbers.is_empty() {
                true => index?,
                false => *self.point_numbers.get(offset(index?)?)?,
            };
            vertices.get(offset(index)?).copied()
        };
        indices.map(vertex).collect()
    }
}

/// The outer loop of an indexed face, and then those of its holes.
fn loops_of<'e, 'g>(face: &'e Entity<'g>) -> impl Iterator<Item = &'e Value<'g>> {
    let holes = face.value("InnerCoordIndices").as_list();
    std::iter::once(face.value("CoordIndex")).chain(holes.unwrap_or_default())
}
