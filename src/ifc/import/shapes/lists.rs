//! Long lists of coordinates and indices.
//!
//! These are most of a large file, so their numbers go straight from the parser into flat lists,
//! and no tree of values is built. That loses the rows, so the parentheses are counted to see that
//! each row was full. Any record that fails the count is read again the ordinary way.

use std::sync::Arc;

use glam::DVec3;
use memchr::memchr_iter;

use super::job::ShapeJob;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::step::{RecordText, Value};

/// A shorter list of points is read again sooner than it is shared between threads.
const POINTS_WORTH_KEEPING: usize = 256;

/// The points of an `IfcCartesianPointList`. Some exporters give many face sets one list.
pub(super) fn point_list(job: &ShapeJob<'_>, id: InstanceId) -> Result<Arc<Vec<DVec3>>> {
    let known = &job.shared.point_lists;
    if let Some(points) = known.get(id) {
        return Ok(points);
    }
    let points = Arc::new(match lean_points(job.source, id) {
        Some(points) => points,
        None => parsed_points(&job.source.graph.get(id)?, job.unit())?,
    });
    if points.len() >= POINTS_WORTH_KEEPING {
        known.insert(id, Arc::clone(&points), points.len());
    }
    Ok(points)
}

/// The instance that `attribute` of `owner` refers to, which is not parsed.
pub(super) fn target_of(
    source: &SourceFile<'_>,
    owner: &Entity<'_>,
    attribute: &str,
) -> Result<InstanceId> {
    match owner.reference(attribute) {
        Some(id) if source.exists(id) => Ok(id),
        _ => owner.follow(attribute).map(|list| list.id()),
    }
}

/// Whether an instance has any string, such as a tag. It is not parsed.
pub(super) fn has_text(source: &SourceFile<'_>, id: InstanceId) -> bool {
    let document = source.graph.document();
    (document.find(id)).is_some_and(|slot| document.text(slot).contains(&b'\''))
}

/// The text of an instance, and how many parentheses it opens.
fn record<'a>(source: &SourceFile<'a>, id: InstanceId) -> Option<(RecordText<'a>, usize)> {
    let document = source.graph.document();
    let slot = document.find(id)?;
    let opened = memchr_iter(b'(', document.text(slot)).count();
    Some((RecordText::new(document, slot), opened))
}

fn lean_points(source: &SourceFile<'_>, id: InstanceId) -> Option<Vec<DVec3>> {
    let dimensions = match source.graph.type_of(id)?.name() {
        "IfcCartesianPointList2D" => 2,
        "IfcCartesianPointList3D" => 3,
        _ => return None,
    };
    let (text, opened) = record(source, id)?;
    let mut points = Vec::with_capacity(opened);
    let (mut point, mut axis, mut is_sound) = (DVec3::ZERO, 0, true);
    let visited = text.for_each_simple(|position, value| match (position, value.as_real()) {
        (0, Some(number)) => {
            point[axis] = number * source.units.length;
            axis += 1;
            if axis == dimensions {
                points.push(point);
                axis = 0;
            }
        }
        _ => is_sound &= position > 0 && value.is_unset(),
    });
    // The record and the list of rows open one parenthesis each.
    let is_full = axis == 0 && opened == points.len() + 2;
    (visited.is_ok() && is_sound && is_full).then_some(points)
}

fn parsed_points(list: &Entity<'_>, unit: f64) -> Result<Vec<DVec3>> {
    let point = |row: &Value<'_>| match row.as_list()? {
        [x, y] => Some(DVec3::new(x.as_real()?, y.as_real()?, 0.0) * unit),
        [x, y, z] => Some(DVec3::new(x.as_real()?, y.as_real()?, z.as_real()?) * unit),
        _ => None,
    };
    let rows = list.value("CoordList").as_list();
    let points = rows.and_then(|rows| rows.iter().map(point).collect());
    points.ok_or_else(|| list.error("a list of points with two or three numbers each is needed"))
}

/// The numbers of a list of indices, which is the value of `attribute` or a row of it.
pub(super) fn indices(owner: &Entity<'_>, attribute: &str, list: &Value<'_>) -> Result<Vec<u32>> {
    let numbers = list
        .as_list()
        .and_then(|items| items.iter().map(as_index).collect());
    numbers.ok_or_else(|| {
        owner.error(format_args!(
            "{attribute} of {} must hold lists of whole numbers from 1",
            owner.type_name()
        ))
    })
}

fn as_index(value: &Value<'_>) -> Option<u32> {
    let number = value.as_real()?;
    let index = number as u32;
    (f64::from(index) == number).then_some(index)
}

/// The PnIndex of a face set. The first edition of IFC4 has the rows of NormalIndex in its place.
pub(super) fn point_numbers(set: &Entity<'_>) -> Result<Vec<u32>> {
    let list = set.value("PnIndex");
    match list.as_list().and_then(<[Value<'_>]>::first) {
        Some(first) if first.as_list().is_none() => indices(set, "PnIndex", list),
        _ => Ok(Vec::new()),
    }
}

/// The lists of an `IfcTriangulatedFaceSet`.
#[derive(Default)]
pub(super) struct TriangleLists {
    pub coordinates: InstanceId,
    /// Three for each triangle, from 1.
    pub corners: Vec<u32>,
    /// Empty if the corners are the numbers of the points themselves.
    pub point_numbers: Vec<u32>,
    /// Whether a terrain network marks each triangle as a hole or a void.
    pub are_hidden: Vec<bool>,
}

impl TriangleLists {
    pub(super) fn read(source: &SourceFile<'_>, id: InstanceId) -> Result<Self> {
        match Self::lean(source, id) {
            Some(lists) => Ok(lists),
            None => Self::parsed(source, &source.graph.get(id)?),
        }
    }

    fn lean(source: &SourceFile<'_>, id: InstanceId) -> Option<Self> {
        let declared = source.graph.type_of(id)?;
        let corners = declared.position("CoordIndex")?;
        let (numbers, flags) = (declared.position("PnIndex"), declared.position("Flags"));
        let (text, opened) = record(source, id)?;
        let (mut lists, mut normals, mut is_sound) = (Self::default(), 0, true);
        let visited = text.for_each_simple(|position, value| match as_index(&value) {
            Some(index) if position == corners => lists.corners.push(index),
            Some(index) if Some(position) == numbers => lists.point_numbers.push(index),
            _ => match (value.as_real(), value.as_reference()) {
                (Some(_), _) if position < corners => normals += 1,
                (Some(flag), _) if Some(position) == flags => lists.are_hidden.push(flag < 0.0),
                (None, Some(list)) if position == 0 => lists.coordinates = list,
                (number, _) => is_sound &= number.is_none() && position != corners,
            },
        });
        let of_rows = |numbers: usize| numbers / 3 + usize::from(numbers > 0);
        let flat = [lists.point_numbers.len(), lists.are_hidden.len()];
        let of_flat_lists = flat.into_iter().filter(|length| *length > 0).count();
        let count = lists.corners.len();
        let expected = 1 + of_rows(normals) + of_rows(count) + of_flat_lists;
        let is_full = count > 0 && count.is_multiple_of(3) && opened == expected;
        (visited.is_ok() && is_sound && is_full && source.exists(lists.coordinates))
            .then_some(lists)
    }

    fn parsed(source: &SourceFile<'_>, set: &Entity<'_>) -> Result<Self> {
        let wrong = || set.error("CoordIndex must be a list of triangles, of three numbers each");
        let mut corners = Vec::new();
        for row in set.value("CoordIndex").as_list().ok_or_else(wrong)? {
            let triangle = indices(set, "CoordIndex", row)?;
            corners.extend(<[u32; 3]>::try_from(triangle).map_err(|_| wrong())?);
        }
        let flags = set.value("Flags").as_list().unwrap_or_default();
        let is_hidden = |flag: &Value<'_>| flag.as_real().is_some_and(|flag| flag < 0.0);
        Ok(Self {
            coordinates: target_of(source, set, "Coordinates")?,
            corners,
            point_numbers: point_numbers(set)?,
            are_hidden: flags.iter().map(is_hidden).collect(),
        })
    }
}

/// The item with a number that counts from 1.
pub(super) fn numbered<T: Copy>(items: &[T], number: u32) -> Option<T> {
    items.get((number as usize).checked_sub(1)?).copied()
}
