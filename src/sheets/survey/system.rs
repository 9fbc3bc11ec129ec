//! The coordinates that points are given in, and the way from them to the project's.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use crate::crs::{Reprojection, on_grid};
use crate::error::{Error, Hint, Result};
use crate::model::Model;
use crate::report::Report;

/// A point as the caller gives it.
#[derive(Clone, Copy)]
pub(super) struct GivenPoint {
    /// x and y in metres, or the longitude and the latitude in degrees.
    pub(super) plan: DVec2,
    /// In metres.
    pub(super) height: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum PointSystem<'r> {
    Project,
    /// With the way from the map to the project.
    Map(DAffine3),
    Degrees(&'r Reprojection),
}

impl PointSystem<'_> {
    /// The model's map, if it has one.
    pub(super) fn map_of(model: &Model) -> Option<Self> {
        let map = on_grid(
            model.map_conversion.as_ref()?,
            &mut Report::without_warnings(),
        );
        Some(Self::Map(map.affine().inverse()))
    }

    /// The point in the project's coordinates. `None` for degrees that the system cannot hold.
    #[inline]
    pub(super) fn in_project(&self, point: GivenPoint) -> Option<GivenPoint> {
        let given = point.plan.extend(point.height.unwrap_or(0.0));
        let project: DVec3 = match self {
            Self::Project => return Some(point),
            Self::Map(to_project) => to_project.transform_point3(given),
            Self::Degrees(reprojection) => reprojection.in_project(given)?,
        };
        Some(GivenPoint {
            plan: project.xy(),
            height: point.height.map(|_| project.z),
        })
    }
}

/// The way from degrees to the coordinates of `model`, whose system `crs` may replace.
pub(super) fn reprojection(
    model: &Model,
    crs: Option<&str>,
    report: &mut Report,
) -> Result<Reprojection> {
    let way = Reprojection::new(model, crs, report).map_err(|error: Error| {
        let error = error.context("latitudes and longitudes cannot be placed");
        error.hint(Hint::NameSurveyCrs)
    })?;
    way.warn_of_start(model, report);
    Ok(way)
}
