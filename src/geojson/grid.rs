//! The geometry of a feature in eastings, northings and heights, within a tolerance.

use glam::{DAffine3, DVec3};

use super::geometry::GeometryEncoder;
use super::stretch::DrawnStretch;
use crate::crs::OwnGrid;
use crate::error::{Error, Result};
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::warning::WarningCode;

/// The shares of the tolerance for the chords, and for the rounding of digits.
const CHORD_SHARE: f64 = 0.9;
const ROUNDING_SHARE: f64 = 0.1;

/// Vertices have a thousandth of their unit at least, and an `f64` holds no more than nine decimals
/// of a northing.
const MIN_DECIMALS: f64 = 3.0;
const MAX_DECIMALS: f64 = 9.0;

/// Makes the geometries of one model on its own grid.
pub(super) struct GridEncoder {
    /// From project coordinates to those that are written.
    transform: DAffine3,
    /// For the chords, in the project's metres.
    tolerance: f64,
    decimals: usize,
}

impl GridEncoder {
    pub(super) fn new(grid: &OwnGrid, tolerance: f64) -> Self {
        let units = DVec3::new(grid.plan_unit, grid.plan_unit, grid.height_unit);
        let decimals = (units.max_element() / (tolerance * ROUNDING_SHARE)).log10();
        Self {
            transform: DAffine3::from_scale(units.recip()) * grid.conversion.affine(),
            tolerance: tolerance * CHORD_SHARE,
            decimals: decimals.ceil().clamp(MIN_DECIMALS, MAX_DECIMALS) as usize,
        }
    }

    /// `[x,y,z]`, or with two `dimensions`, `[x,y]`.
    fn position(&self, project: DVec3, dimensions: usize) -> String {
        let decimals = self.decimals;
        let [x, y, z] = self.transform.transform_point3(project).to_array();
        match dimensions {
            2 => format!("[{x:.decimals$},{y:.decimals$}]"),
            _ => format!("[{x:.decimals$},{y:.decimals$},{z:.decimals$}]"),
        }
    }
}

impl GeometryEncoder for GridEncoder {
    fn point(&self, project: DVec3, _: &mut Report) -> Result<String> {
        let coordinates = self.position(project, 3);
        Ok(format!(r#"{{"type":"Point","coordinates":{coordinates}}}"#))
    }

    /// A line along an alignment with no profile has no heights.
    fn line_string(&self, stretch: &DrawnStretch<'_>, report: &mut Report) -> Result<String> {
        warn_if_beyond_profile(stretch, report);
        let dimensions = 2 + usize::from(stretch.line.curves.profile.is_some());
        let vertices = stretch.stroke(self.tolerance)?.into_iter();
        let positions: Vec<_> = vertices.map(|at| self.position(at, dimensions)).collect();
        let coordinates = positions.join(",");
        Ok(format!(
            r#"{{"type":"LineString","coordinates":[{coordinates}]}}"#
        ))
    }
}

fn warn_if_beyond_profile(stretch: &DrawnStretch<'_>, report: &mut Report) {
    let (line, ends) = (stretch.line, stretch.ends);
    let Some(profile) = &line.curves.profile else {
        return;
    };
    if ends.iter().all(|end| profile.covers(*end, MILLIMETRE)) {
        return;
    }
    report.warn(WarningCode::HeightsBeyondProfile, || {
        let (start, end) = profile.range();
        let beyond = ends.map(|at| (start - at).max(at - end));
        let beyond = line.unit.length_text(beyond[0].max(beyond[1]));
        line.about(Error::invalid(format_args!(
            "a line reaches {beyond} past the profile, and its heights there continue the gradient"
        )))
    });
}
