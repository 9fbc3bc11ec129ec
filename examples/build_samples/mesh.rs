//! Closed meshes of triangles, in the coordinates of a product's placement.

use chainage::Frame;
use glam::{DAffine3, DVec3};

/// A rectangle across a line: from `left[0]` to `left[1]` metres to the left of it, and from
/// `up[0]` to `up[1]` above it. Each pair rises.
#[derive(Clone, Copy)]
pub struct Section {
    pub left: [f64; 2],
    pub up: [f64; 2],
}

/// A solid with one colour.
pub struct Mesh {
    pub points: Vec<DVec3>,
    /// Indices of points, counter-clockwise as seen from outside.
    pub triangles: Vec<[usize; 3]>,
    /// Red, green and blue.
    pub colour: [f64; 3],
}

pub fn affine(frame: Frame) -> DAffine3 {
    let [x, y, z] = [frame.x_axis, frame.y_axis, frame.z_axis].map(DVec3::from);
    DAffine3::from_cols(x, y, z, frame.origin.into())
}

impl Mesh {
    /// The solid that has `section` in each of `frames`, which follow one another along x.
    pub fn swept(section: Section, frames: &[DAffine3], colour: [f64; 3]) -> Self {
        let Section { left, up } = section;
        let corners =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(y, z)| DVec3::new(0.0, left[y], up[z]));
        let rings = frames
            .iter()
            .map(|frame| corners.map(|corner| frame.transform_point3(corner)));
        let points: Vec<DVec3> = rings.flatten().collect();
        let last = points.len() - 4;
        let mut quads = vec![[3, 2, 1, 0], [last, last + 1, last + 2, last + 3]];
        for ring in (0..last).step_by(4) {
            for corner in 0..4 {
                let (a, b) = (ring + corner, ring + (corner + 1) % 4);
                quads.push([a, b, b + 4, a + 4]);
            }
        }
        let halves = quads.into_iter().map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
        Self {
            points,
            triangles: halves.flatten().collect(),
            colour,
        }
    }

    /// The box with `section` from `along[0]` to `along[1]` on the x axis.
    pub fn cuboid(along: [f64; 2], section: Section, colour: [f64; 3]) -> Self {
        let ends = along.map(|x| DAffine3::from_translation(DVec3::X * x));
        Self::swept(section, &ends, colour)
    }
}
