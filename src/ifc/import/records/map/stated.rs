//! A map conversion as a file states it, and what that means in metres.
//!
//! Scale is meant to convert the project's unit to the map's, but exporters also leave it at 1
//! between different units, or leave the map's unit out. So the two are read together.

use std::ops::RangeInclusive;

use glam::DVec2;

use crate::crs::{lies_in_area, system_unit};
use crate::error::Result;
use crate::graph::Entity;
use crate::model::{Crs, MapConversion, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// A grid's scale factor is closer to 1 than this, so any more is a change of unit.
const GRID_SCALE: f64 = 0.01;

/// The scales that can be inverted without losing the coordinates to rounding.
const USABLE_SCALES: RangeInclusive<f64> = 1e-9..=1e9;

/// The units that maps are in: the metre, the foot and the US survey foot.
const MAP_UNITS: [f64; 3] = [1.0, 0.3048, 1200.0 / 3937.0];

/// The numbers of a coordinate operation, in the units of the file.
pub(super) struct StatedConversion<'g> {
    /// The operation, or the property set that stands for one.
    pub(super) record: Entity<'g>,
    pub(super) crs: Crs,
    /// The size of the system's MapUnit, in metres.
    pub(super) map_unit: Option<f64>,
    pub(super) origin: [f64; 3],
    /// The project's x axis on the map.
    pub(super) x_axis: [f64; 2],
    pub(super) scale: f64,
    /// The factors on x, y and z, beyond the scale.
    pub(super) factors: [f64; 3],
}

impl StatedConversion<'_> {
    /// `source_unit` is the size of the unit of the coordinates that are converted.
    pub(super) fn in_metres(self, source_unit: f64, report: &mut Report) -> Result<MapConversion> {
        let stated_scale = self.scale_from(source_unit);
        let map_unit = self.map_unit.unwrap_or_else(|| stated_scale.implied_unit());
        let common_scale = match self.map_unit {
            Some(unit) => stated_scale.checked_against(unit, &self.record, report),
            None => stated_scale.in_metres(map_unit),
        };
        let scale = self.factors.map(|factor| factor * common_scale);
        if !scale.iter().all(|factor| USABLE_SCALES.contains(factor)) {
            return Err(self.record.error(
                "the map conversion's scale is not a usable number above 0, \
                 so the conversion is left out",
            ));
        }
        Ok(MapConversion {
            crs: self.crs,
            map_unit: Unit::length(map_unit),
            origin: self.origin.map(|number| number * map_unit),
            rotation: self.x_axis[1].atan2(self.x_axis[0]),
            scale,
        })
    }

    /// Gives a map that states no unit that of its system, if only so the origin lies in the
    /// system's area. Exporters of buildings in millimetres give eastings in metres unsaid.
    pub(super) fn infer_map_unit(&mut self, source_unit: f64, report: &mut Report) {
        let Some(own) = self
            .map_unit
            .is_none()
            .then(|| system_unit(&self.crs))
            .flatten()
        else {
            return;
        };
        let implied = self.scale_from(source_unit).implied_unit();
        let fits = |unit| lies_in_area(&self.crs, DVec2::from_slice(&self.origin) * unit);
        if own.factor == implied || fits(implied) != Some(false) || fits(own.factor) != Some(true) {
            return;
        }
        report.warn(WarningCode::UnstatedMapUnit, || {
            let implied = Unit::length(implied);
            self.record.error(format_args!(
                "the map has no MapUnit, so its unit would be the {implied}; its origin lies in \
                 the system's area only if it is the {own}, which is taken"
            ))
        });
        self.scale *= implied / own.factor;
        self.map_unit = Some(own.factor);
    }

    fn scale_from(&self, project_unit: f64) -> StatedScale {
        StatedScale {
            scale: self.scale,
            project_unit,
        }
    }
}

/// The Scale of an operation: the map's units in one of the project's.
struct StatedScale {
    scale: f64,
    project_unit: f64,
}

impl StatedScale {
    /// The metres on the map in one metre of the project, if the map's unit has this size.
    fn in_metres(&self, map_unit: f64) -> f64 {
        self.scale * map_unit / self.project_unit
    }

    fn misfit(&self, map_unit: f64) -> f64 {
        (self.in_metres(map_unit) - 1.0).abs()
    }

    /// The unit of a map that states none: the project's, unless the scale plainly converts to
    /// another.
    fn implied_unit(&self) -> f64 {
        if self.misfit(self.project_unit) <= GRID_SCALE {
            return self.project_unit;
        }
        let fitting = MAP_UNITS
            .into_iter()
            .filter(|unit| self.misfit(*unit) < GRID_SCALE);
        let best = fitting.min_by(|a, b| self.misfit(*a).total_cmp(&self.misfit(*b)));
        best.unwrap_or(self.project_unit)
    }

    /// Like [`Self::in_metres`], but a scale near 1 between different units is a grid's factor.
    fn checked_against(&self, map_unit: f64, operation: &Entity<'_>, report: &mut Report) -> f64 {
        let is_misfit = self.misfit(map_unit) > GRID_SCALE;
        if is_misfit && (self.scale - 1.0).abs() < GRID_SCALE {
            // A rigid operation has no Scale that it could have got wrong.
            if !operation.is_a("IfcRigidOperation") {
                report.warn(WarningCode::MapScale, || {
                    operation.error(
                        "Scale does not convert the project's unit to the map's; \
                         the units are converted all the same",
                    )
                });
            }
            return self.scale;
        }
        let metres = self.in_metres(map_unit);
        if is_misfit {
            report.warn(WarningCode::MapScale, || {
                operation.error(format_args!(
                    "Scale makes a project metre {metres} m on the map"
                ))
            });
        }
        metres
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_implies_the_unit_that_it_converts_to() {
        let implied = |scale, project_unit| {
            StatedScale {
                scale,
                project_unit,
            }
            .implied_unit()
        };
        assert_eq!(implied(0.001, 0.001), 1.0);
        assert_eq!(implied(3937.0 / 1200.0, 1.0), 1200.0 / 3937.0);
        // A grid's factor, and a scale that converts to no unit, leave the project's.
        assert_eq!(implied(0.9996, 0.3048), 0.3048);
        assert_eq!(implied(7.0, 0.001), 0.001);
    }
}
