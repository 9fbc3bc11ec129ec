//! A map conversion's unit against that of its grid.

use super::system::ProjectedSystem;
use crate::error::{Error, ErrorCode};
use crate::model::{MapConversion, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// Sizes that differ by a smaller share are one unit, rounded in two ways.
const SAME_UNIT: f64 = 2e-7;

/// Units whose sizes differ by a smaller share are two kinds of foot.
const OTHER_FOOT: f64 = 1e-5;

pub(super) fn is_same_size(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < SAME_UNIT
}

/// Whether two sizes are of one unit, or of two kinds of foot.
pub(super) fn is_like_size(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < OTHER_FOOT
}

/// The conversion with the grid's own foot in the place of another, and its numbers as they were.
/// Exporters say "foot" for either foot, and the 2 ppm between them are a metre or more on a state
/// plane.
pub(super) fn with_own_foot(
    map: &MapConversion,
    system: &ProjectedSystem,
    report: &mut Report,
) -> MapConversion {
    let stated = map.map_unit.factor;
    if is_same_size(system.unit, stated) || !is_like_size(system.unit, stated) {
        return map.clone();
    }
    report.warn(WarningCode::SystemUnit, || {
        two_units(&map.map_unit, system, "taken as the system's own")
    });
    let ratio = system.unit / stated;
    MapConversion {
        map_unit: Unit::length(system.unit),
        origin: map.origin.map(|metres| metres * ratio),
        scale: map.scale.map(|scale| scale * ratio),
        ..map.clone()
    }
}

/// Whether one of the two is metric and the other is not, or the like.
pub(super) fn is_foreign(stated: &Unit, system: &ProjectedSystem) -> bool {
    let both_metric = stated.is_metric() && Unit::length(system.unit).is_metric();
    !both_metric && !is_like_size(system.unit, stated.factor)
}

/// Says that the `stated` unit is not the grid's, and what is `done` with coordinates.
pub(super) fn two_units(stated: &Unit, system: &ProjectedSystem, done: &str) -> Error {
    let (name, own) = (&system.name, Unit::length(system.unit));
    Error::invalid(format_args!(
        "the file's unit is the {stated} and that of {name} the {own}; coordinates are {done}"
    ))
    .coded(ErrorCode::ReferenceSystem)
}
