//! The tables of horizontal, vertical and cant segments.

use super::column::{ColumnMaker, SegmentColumn, word_for};
use super::placed::{PlacedLine, PlacedSegment};
use crate::error::Result;
use crate::model::{
    HorizontalKind, HorizontalSegment, VerticalSegment, reciprocal, turn_of,
    usual_cubic_coefficient,
};
use crate::setting_out::bearing::bearing_of;
use crate::sheets::design::{
    CANT_KINDS, CurveProportions, HORIZONTAL_KINDS, VERTICAL_KINDS, clothoid_parameter,
};

pub(super) fn horizontal(line: &PlacedLine<'_>) -> Result<Vec<SegmentColumn>> {
    let rows = line.plan()?;
    let distances: Vec<_> = rows.iter().map(|row| row.distance).collect();
    let columns = ColumnMaker::new(&rows, &line.unit)
        .text("name", |row| row.segment.identity.name.as_deref())
        .text("type", |row| word_for(row.segment.kind, &HORIZONTAL_KINDS))
        .station("station", |row| line.stations.at(row.distance))
        .length("length", |row| row.segment.length)
        .length("start_radius", |row| if_curved(row, row.segment.radii()[0]))
        .length("end_radius", |row| if_curved(row, row.segment.radii()[1]))
        .size("a", |row| clothoid_parameter(&row.segment))
        .degrees("deflection_deg", |row| {
            if_curved(row, turn_of(&row.segment, row.end.direction()))
        })
        .length("x", |row| row.segment.start_point[0])
        .length("y", |row| row.segment.start_point[1])
        .degrees("bearing_deg", |row| bearing_of(row.segment.start_direction))
        .length("end_x", |row| row.end.position.x)
        .length("end_y", |row| row.end.position.y)
        .degrees("end_bearing_deg", |row| bearing_of(row.end.direction()))
        .ratio("cubic_factor", |row| cubic_factor_of(&row.segment))
        .unless_blank()
        .length("gravity_center_line_height", |row| {
            row.segment.gravity_center_line_height
        })
        .unless_blank()
        .ratio("lean_change", |row| {
            (row.lean_change != 0.0).then_some(row.lean_change)
        })
        .unless_blank()
        .texts(
            "equations",
            line.stations.equation_cells(&distances, &line.unit),
        );
    Ok(columns.finish())
}

fn if_curved(row: &PlacedSegment, value: f64) -> Option<f64> {
    (row.segment.kind != HorizontalKind::Line).then_some(value)
}

/// A cubic's own coefficient, as a multiple of the usual one.
pub(super) fn cubic_factor_of(segment: &HorizontalSegment) -> Option<f64> {
    let coefficient = segment
        .cubic_coefficient
        .filter(|_| segment.kind == HorizontalKind::Cubic);
    Some(coefficient? / usual_cubic_coefficient(segment))
}

pub(super) fn vertical(line: &PlacedLine<'_>) -> Result<Vec<SegmentColumn>> {
    let profile = line.profile()?;
    let prepared = profile.prepare()?;
    let rows: Vec<_> = profile.segments.iter().enumerate().collect();
    let columns = ColumnMaker::new(&rows, &line.unit)
        .text("name", |(_, row)| row.identity.name.as_deref())
        .text("type", |(_, row)| word_for(row.kind, &VERTICAL_KINDS))
        .station("station", |(_, row)| line.stations.at(row.start_distance))
        .length("start_distance", |(_, row)| row.start_distance)
        .length("length", |(_, row)| row.length)
        .length("start_height", |(_, row)| row.start_height)
        .ratio("start_gradient", |(_, row)| row.gradients()[0])
        .ratio("end_gradient", |(_, row)| row.gradients()[1])
        .size("radius", |(_, row)| row.radius())
        .size("k", |(_, row)| k_value(row))
        .length("end_distance", |(_, row)| row.end_distance())
        .length("end_height", |(index, row)| {
            prepared.at_segment(*index, row.length).height
        })
        .length("clothoid_start_radius", |(_, row)| {
            row.start_curvature.map(reciprocal)
        })
        .unless_blank();
    Ok(columns.finish())
}

/// The length of a parabola or a circle for each percent by which its gradient changes.
pub(super) fn k_value(segment: &VerticalSegment) -> Option<f64> {
    let proportions = CurveProportions::new(segment.kind, segment.gradients());
    segment
        .radius()
        .map(|_| segment.length / proportions.length_per_k)
}

pub(super) fn cant(line: &PlacedLine<'_>) -> Result<Vec<SegmentColumn>> {
    let cant = line.cant()?;
    let first = &cant.segments[0];
    let columns = ColumnMaker::new(&cant.segments, &line.unit)
        .text("name", |row| row.identity.name.as_deref())
        .text("type", |row| word_for(row.kind, &CANT_KINDS))
        .station("station", |row| line.stations.at(row.start_distance))
        .length("start_distance", |row| row.start_distance)
        .length("length", |row| row.length)
        .length("start_left", |row| row.left()[0])
        .length("end_left", |row| row.left()[1])
        .length("start_right", |row| row.right()[0])
        .length("end_right", |row| row.right()[1])
        .length("start_cant", |row| row.right()[0] - row.left()[0])
        .length("end_cant", |row| row.right()[1] - row.left()[1])
        .length("end_distance", |row| row.end_distance())
        .length("rail_head_distance", |row| {
            std::ptr::eq(row, first).then_some(cant.rail_head_distance)
        });
    Ok(columns.finish())
}
