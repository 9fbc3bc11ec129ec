//! The geometry of a feature in longitudes and latitudes, within a tolerance.
//!
//! A line strays from its curve in three ways, which share the tolerance. The curve is stroked into
//! chords on the map. A reader joins vertices by lines that are straight in degrees, and so bent on
//! the map, for which long chords are divided. And the degrees are rounded.

use std::fmt::Write as _;

use glam::{DVec2, DVec3};

use super::geometry::GeometryEncoder;
use super::longitude::cut_at_antimeridian;
use super::stretch::DrawnStretch;
use crate::crs::Reprojection;
use crate::error::{Error, Result};
use crate::report::Report;

/// The shares of the tolerance for the chords, their bend in degrees, and the rounding of digits.
const CHORD_SHARE: f64 = 0.7;
const BEND_SHARE: f64 = 0.2;
const ROUNDING_SHARE: f64 = 0.1;

/// The mean radius of the earth.
const EARTH_RADIUS: f64 = 6.371e6;

/// Seven decimals of a degree are a centimetre, and an `f64` holds no more than thirteen.
const MIN_DECIMALS: f64 = 7.0;
const MAX_DECIMALS: f64 = 13.0;

/// The most vertices of one line: a chord every metre for 5,000 km.
const MAX_VERTICES: f64 = 5e6;

/// Bounds the latitude for which the bend is reckoned, as the bend is infinite at a pole.
const MAX_LATITUDE: f64 = 89.0;

/// Added to the tangent of the latitude, for the bend that the projection has even on the equator.
const PROJECTION_BEND: f64 = 0.2;

/// Makes the GeoJSON geometries of one model.
pub(super) struct DegreeEncoder<'a> {
    reprojection: &'a Reprojection,
    /// In metres.
    tolerance: f64,
    /// The decimals of a degree that are written.
    decimals: usize,
}

impl<'a> DegreeEncoder<'a> {
    pub(super) fn new(reprojection: &'a Reprojection, tolerance: f64) -> Self {
        // Half a step in both coordinates moves a point by the step over the root of two.
        let longest_step = tolerance * ROUNDING_SHARE * 2f64.sqrt();
        let metres_per_degree = EARTH_RADIUS.to_radians();
        let decimals = (metres_per_degree / longest_step).log10().ceil();
        Self {
            reprojection,
            tolerance,
            decimals: decimals.clamp(MIN_DECIMALS, MAX_DECIMALS) as usize,
        }
    }

    /// The longest chord whose bend keeps to its share of the tolerance, up to `latitude`.
    fn longest_chord(&self, latitude: f64) -> f64 {
        // A straight on the map is a curve in degrees, which bends by less than this.
        let tangent = latitude.min(MAX_LATITUDE).to_radians().tan();
        let curvature = 2.0 * (tangent + PROJECTION_BEND) / EARTH_RADIUS;
        (8.0 * self.tolerance * BEND_SHARE / curvature).sqrt()
    }

    /// The points as `[x,y]`, apart by commas.
    fn coordinates(&self, points: &[DVec2]) -> String {
        let decimals = self.decimals;
        let mut text = String::new();
        for point in points {
            // Writing to a string cannot fail.
            let _ = write!(text, "[{:.decimals$},{:.decimals$}],", point.x, point.y);
        }
        text.pop();
        text
    }
}

impl GeometryEncoder for DegreeEncoder<'_> {
    fn point(&self, project: DVec3, report: &mut Report) -> Result<String> {
        let map = self.reprojection.on_map(project).truncate();
        self.reprojection.check_plausible(map, report)?;
        let coordinates = self.coordinates(&[self.reprojection.degrees(map)?]);
        Ok(format!(r#"{{"type":"Point","coordinates":{coordinates}}}"#))
    }

    /// A `LineString`, or a `MultiLineString` if the stretch crosses the antimeridian.
    fn line_string(&self, stretch: &DrawnStretch<'_>, report: &mut Report) -> Result<String> {
        let mut path = Vec::new();
        for project in stretch.stroke(self.tolerance * CHORD_SHARE)? {
            path.push(self.reprojection.on_map(project).truncate());
        }
        let mut latitude: f64 = 0.0;
        for point in outermost_points(&path) {
            self.reprojection.check_plausible(point, report)?;
            latitude = latitude.max(self.reprojection.degrees(point)?.y.abs());
        }
        let vertices = subdivide(&path, self.longest_chord(latitude))?;
        let degrees = vertices.map(|point| self.reprojection.degrees(point));
        let parts: Vec<_> = cut_at_antimeridian(degrees.collect::<Result<_>>()?)
            .iter()
            .map(|part| format!("[{}]", self.coordinates(part)))
            .collect();
        if let [only] = &parts[..] {
            return Ok(format!(r#"{{"type":"LineString","coordinates":{only}}}"#));
        }
        let parts = parts.join(",");
        Ok(format!(
            r#"{{"type":"MultiLineString","coordinates":[{parts}]}}"#
        ))
    }
}

/// The points of a path that lie furthest west, south, east and north.
fn outermost_points(path: &[DVec2]) -> Vec<DVec2> {
    let lower = path.iter().copied().reduce(DVec2::min);
    let upper = path.iter().copied().reduce(DVec2::max);
    let mut points = Vec::new();
    for corner in lower.into_iter().chain(upper) {
        points.extend(path.iter().find(|point| point.x == corner.x));
        points.extend(path.iter().find(|point| point.y == corner.y));
    }
    points
}

/// The path with each chord divided evenly into chords of at most `longest`.
fn subdivide(path: &[DVec2], longest: f64) -> Result<impl Iterator<Item = DVec2>> {
    let pieces = move |[from, to]: &[DVec2; 2]| (from.distance(*to) / longest).ceil().max(1.0);
    if path.array_windows().map(pieces).sum::<f64>() > MAX_VERTICES {
        let message = format!("the stroked line would have over {MAX_VERTICES} vertices");
        return Err(Error::limit(message).advise("give a larger tolerance"));
    }
    let after_first = path.array_windows().flat_map(move |chord @ [from, to]| {
        let count = pieces(chord);
        (1..=count as usize).map(move |step| from.lerp(*to, step as f64 / count))
    });
    Ok(path.first().copied().into_iter().chain(after_first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_chords_are_divided() {
        let path = [0.0, 2.0, 10.0].map(|x| DVec2::new(x, 0.0));
        let vertices: Vec<_> = subdivide(&path, 2.5).unwrap().map(|p| p.x).collect();
        assert_eq!(vertices, [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]);
        assert!(subdivide(&path, 1e-6).is_err());
    }
}
