//! Holds a linear placement against its cached position.

use glam::{DAffine3, DVec3};

use super::place::STALE;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// A placement's point, and what its exporter has cached for it.
pub(super) struct CachedPoint {
    pub(super) cached: DVec3,
    /// The point in the coordinates of its curve.
    pub(super) local: DVec3,
    /// From those coordinates to the project's.
    pub(super) to_project: DAffine3,
}

impl CachedPoint {
    /// From the point to the cache, as the standard reads the cache.
    pub(super) fn miss_in_curve_coordinates(&self) -> DVec3 {
        self.to_project.transform_vector3(self.cached - self.local)
    }

    /// From the point to the cache. The cache belongs in the coordinates of the curve, but some
    /// exporters write the project's.
    pub(super) fn miss(&self) -> DVec3 {
        let as_local = self.miss_in_curve_coordinates();
        if as_local.length() <= STALE {
            return as_local;
        }
        let as_project = self.cached - self.to_project.transform_point3(self.local);
        std::cmp::min_by(as_local, as_project, |a, b| {
            a.length().total_cmp(&b.length())
        })
    }

    /// Whether the cache is the point in project coordinates, which bears out `to_project` too.
    pub(super) fn confirms_in_project(&self) -> bool {
        self.cached
            .distance(self.to_project.transform_point3(self.local))
            <= STALE
    }

    /// Warns if the two differ. Some exporters cache the origin for every product, and those that
    /// work in plan cache no height, so neither says anything against the placement.
    pub(super) fn check(&self, source: &SourceFile<'_>, id: InstanceId, report: &mut Report) {
        let miss = self.miss();
        if miss.length() <= STALE {
            return;
        }
        let in_plan = miss.truncate().length();
        let lacking = match self.cached {
            DVec3::ZERO => Some("is the origin"),
            DVec3 { z: 0.0, .. } if in_plan <= STALE => Some("has no height"),
            _ => None,
        };
        match lacking {
            Some(lacking) => report.warn(WarningCode::BlankPosition, || {
                source.error_at(
                    id,
                    format_args!("CartesianPosition {lacking}; the linear location is used"),
                )
            }),
            None => report.warn(WarningCode::StalePosition, || {
                let unit = source.units.for_model().length;
                source.error_at(
                    id,
                    format_args!(
                        "CartesianPosition is {} in plan and {} in height from the linear \
                         location, which is the one used",
                        unit.length_text(in_plan),
                        unit.length_text(miss.z.abs())
                    ),
                )
            }),
        }
    }
}
