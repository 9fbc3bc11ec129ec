//! The columns that say where a horizontal segment starts and ends.

use super::segments::LENGTH;
use crate::error::Result;
use crate::geometry::PlanPoint;
use crate::model::HorizontalSegment;
use crate::sheets::read::{Number, Quantity, Row, TableField};

pub(super) const X: TableField =
    TableField::length("start_x start_point_x x start_easting easting east e");
pub(super) const Y: TableField =
    TableField::length("start_y start_point_y y start_northing northing north n");
/// Counter-clockwise from the x axis.
pub(super) const DIRECTION: TableField =
    TableField::new(Quantity::Angle, "start_direction direction");
/// Clockwise from the y axis.
pub(super) const BEARING: TableField = TableField::new(
    Quantity::Angle,
    "bearing start_bearing azimuth start_azimuth",
);
pub(super) const END_X: TableField = TableField::length("end_x");
pub(super) const END_Y: TableField = TableField::length("end_y");
pub(super) const END_BEARING: TableField = TableField::new(Quantity::Angle, "end_bearing");
pub(super) const GRAVITY: TableField =
    TableField::length("gravity_center_line_height gravity_centre_line_height");
/// The change of cant over a Viennese bend, as a share of the distance between the rail heads. The
/// cant's table gives the bend its sway, and this only tells where the bend then ends.
pub(super) const LEAN_CHANGE: TableField = TableField::new(Quantity::Gradient, "lean_change");

pub(super) fn lean_change(row: Row<'_>) -> Result<f64> {
    Ok(row.number_in(LEAN_CHANGE, 1.0)?.map_or(0.0, Number::si))
}

/// The point at which the segment of `row` ends.
pub(super) fn end_of(segment: &HorizontalSegment, row: Row<'_>) -> Result<PlanPoint> {
    let end = segment.to_plan(lean_change(row)?).end();
    end.map_err(|error| row.locate(LENGTH, error))
}
