//! Triangles that cover a flat face with holes.

use earcut::Earcut;
use glam::{DVec2, DVec3};

use crate::error::{Error, Result};
use crate::limits::MAX_FACE_CORNERS;

/// Whether triangles cover all of a face.
#[derive(PartialEq)]
pub(super) enum FaceCover {
    Whole,
    /// Some corners are in no triangle, as when the face has no area or crosses itself.
    Partial,
}

/// Adds the triangles of the face that `loops` bound. Exporters do not always mark the outer loop
/// or put it first, so the largest is taken.
pub(super) fn triangulate(
    vertices: &[DVec3],
    loops: &[&[u32]],
    triangles: &mut Vec<[u32; 3]>,
) -> Result<FaceCover> {
    if let [&[a, b, c]] = *loops {
        triangles.push([a, b, c]);
        return Ok(FaceCover::Whole);
    }
    let areas = loops.iter().map(|corners| area_vector(vertices, corners));
    let largest = areas
        .enumerate()
        .max_by(|(_, a), (_, b)| a.length_squared().total_cmp(&b.length_squared()));
    let Some((outer, normal)) =
        largest.and_then(|(index, area)| Some((index, area.try_normalize()?)))
    else {
        return Ok(FaceCover::Partial);
    };
    let corners = loops[outer];
    if loops.len() == 1 && is_fan(vertices, corners, normal) {
        let sides = corners[1..].windows(2);
        triangles.extend(sides.map(|side| [corners[0], side[0], side[1]]));
        return Ok(FaceCover::Whole);
    }
    let holes = loops[..outer].iter().chain(&loops[outer + 1..]);
    cut_ears(vertices, corners, holes.copied(), normal, triangles)
}

/// Twice the area of a loop, along its normal.
fn area_vector(vertices: &[DVec3], corners: &[u32]) -> DVec3 {
    fan_areas(vertices, corners).sum()
}

/// Whether the triangles from the first corner to each side all face one way, and so lie inside.
fn is_fan(vertices: &[DVec3], corners: &[u32], normal: DVec3) -> bool {
    fan_areas(vertices, corners).all(|area| area.dot(normal) >= 0.0)
}

fn fan_areas(vertices: &[DVec3], corners: &[u32]) -> impl Iterator<Item = DVec3> {
    let spoke = |corner: u32| vertices[corner as usize] - vertices[corners[0] as usize];
    let sides = corners.windows(2).skip(1);
    sides.map(move |side| spoke(side[0]).cross(spoke(side[1])))
}

fn cut_ears<'a>(
    vertices: &[DVec3],
    outer: &[u32],
    holes: impl Iterator<Item = &'a [u32]>,
    normal: DVec3,
    triangles: &mut Vec<[u32; 3]>,
) -> Result<FaceCover> {
    let (mut corners, mut hole_starts) = (outer.to_vec(), Vec::new());
    for hole in holes.filter(|hole| !hole.is_empty()) {
        hole_starts.push(corners.len() as u32);
        corners.extend(hole);
    }
    if corners.len() > MAX_FACE_CORNERS {
        return Err(Error::limit(format_args!(
            "a face of the shape has over {MAX_FACE_CORNERS} corners"
        )));
    }
    let (origin, (x, y)) = (vertices[outer[0] as usize], normal.any_orthonormal_pair());
    let flat = corners.iter().map(|&corner| {
        let point = vertices[corner as usize] - origin;
        DVec2::new(point.dot(x), point.dot(y))
    });
    let flat: Vec<DVec2> = flat.collect();
    if !flat.iter().all(|point| point.is_finite()) {
        return Ok(FaceCover::Partial);
    }
    let mut found: Vec<u32> = Vec::new();
    Earcut::new().earcut(flat.iter().map(DVec2::to_array), &hole_starts, &mut found);
    let (found, _) = found.as_chunks::<3>();
    let renumbered = |triangle: &[u32; 3]| triangle.map(|index| corners[index as usize]);
    triangles.extend(found.iter().map(renumbered));
    if found.len() + 2 < corners.len() + 2 * hole_starts.len() {
        return Ok(FaceCover::Partial);
    }
    Ok(FaceCover::Whole)
}
