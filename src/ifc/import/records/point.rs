//! A point by its distance along a curve and its offsets from there.
//!
//! `IfcPointByDistanceExpression` and the older `IfcDistanceExpression` have nearly the same
//! attributes, but measure both the distance and the vertical offset in other ways.

use glam::{DMat3, DVec3};

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::step::Value;

/// How a distance along a curve is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DistanceMeasure {
    /// In plan, from 0 at the curve's start.
    FromStart,
    /// In plan, from a first distance that may be the start station.
    StationInPlan,
    /// Along the 3D curve, from a first distance that may be the start station.
    StationAlongSlope,
}

/// A point along a curve.
#[derive(Clone, Copy)]
pub(crate) struct PointRecord {
    /// DistanceAlong, taken as a length, in metres.
    pub distance: f64,
    /// DistanceAlong as it is written, if it is typed as a parameter of the curve.
    pub parameter: Option<f64>,
    pub measure: DistanceMeasure,
    /// Along the curve, to the left and up, in metres.
    pub offsets: DVec3,
    /// Whether the offset upwards is plumb, and not square to the curve.
    pub is_plumb: bool,
}

impl PointRecord {
    pub(crate) fn read(source: &SourceFile<'_>, point: &Entity<'_>) -> Result<Self> {
        let along = point.real("DistanceAlong")?;
        let offset = |attribute| {
            source
                .optional_length(point, attribute)
                .map(Option::unwrap_or_default)
        };
        let offsets = DVec3::new(
            offset("OffsetLongitudinal")?,
            offset("OffsetLateral")?,
            offset("OffsetVertical")?,
        );
        let is_older = point.is_a("IfcDistanceExpression");
        Ok(Self {
            distance: along * source.units.length,
            parameter: is_parameter(point.value("DistanceAlong")).then_some(along),
            measure: if is_older {
                station_measure(point)
            } else {
                DistanceMeasure::FromStart
            },
            offsets,
            is_plumb: is_older,
        })
    }

    /// The offsets along the axes of the curve's frame at the point.
    pub(crate) fn offsets_in(&self, frame: DMat3) -> DVec3 {
        if self.is_plumb {
            self.offsets.with_z(0.0) + frame.row(2) * self.offsets.z
        } else {
            self.offsets
        }
    }
}

/// How an `IfcDistanceExpression` measures.
pub(super) fn station_measure(expression: &Entity<'_>) -> DistanceMeasure {
    match expression.boolean("AlongHorizontal") {
        Some(true) => DistanceMeasure::StationInPlan,
        _ => DistanceMeasure::StationAlongSlope,
    }
}

pub(super) fn is_parameter(value: &Value<'_>) -> bool {
    matches!(value, Value::Typed(name, _) if name == "IFCPARAMETERVALUE")
}

/// The points of an `IfcOffsetCurveByDistances`, of which there is at least one.
pub(crate) fn offset_values(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
) -> Result<impl Iterator<Item = Result<PointRecord>>> {
    let points = curve.follow_all("OffsetValues")?;
    if points.is_empty() {
        return Err(curve.error("the offset curve has no OffsetValues"));
    }
    Ok(points
        .into_iter()
        .map(move |point| PointRecord::read(source, &point)))
}
