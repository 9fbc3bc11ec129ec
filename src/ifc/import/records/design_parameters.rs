//! Layouts that nest `IfcAlignmentSegment`s, each with its design parameters.
//!
//! This is the form of every edition from RC2 on. Segments of no length, such as the closing one,
//! are left out of the layout and listed in its origin.

use super::layout::{
    CantRecord, HorizontalRecord, RailHeights, VerticalRecord, VerticalShape,
    assumed_rail_head_distance, start_point, stated_rail_head_distance,
};
use super::nested::{NestedSegment, global_id, name, nested_segments, origin};
use super::reader::Records;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension;
use crate::ifc::import::source::SourceFile;
use crate::model::{
    CantAlignment, CantSegment, HorizontalAlignment, HorizontalKind, HorizontalSegment, LayoutKind,
    MILLIMETRE, ProfileRole, VerticalKind, VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// An `IfcAlignmentHorizontal`.
pub(super) fn horizontal<'g>(
    records: &Records<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<HorizontalRecord> {
    let source = &records.source;
    let nested = nested_segments(source, layout, LayoutKind::Horizontal, report)?;
    let plan = HorizontalAlignment {
        global_id: global_id(layout),
        name: name(layout),
        segments: Vec::new(),
    };
    let mut record = HorizontalRecord::new(plan, Some(origin(layout, &nested)));
    for (index, one) in nested.iter().enumerate() {
        let next_start = nested
            .get(index + 1)
            .and_then(|next| next.as_next_start(source));
        if one.has_length() {
            record.push(horizontal_segment(records, one, report)?, next_start);
        } else {
            record.step_back(one.length, next_start);
        }
    }
    Ok(record)
}

fn horizontal_segment(
    records: &Records<'_>,
    nested: &NestedSegment<'_>,
    report: &mut Report,
) -> Result<HorizontalSegment> {
    let source = &records.source;
    let parameters = &nested.parameters;
    let kind = nested.kind()?;
    let radii = radii(source, parameters, kind, report)?;
    let direction = parameters.real("StartDirection")? * source.units.angle;
    let start = start_point(source, parameters)?;
    // Equal radii would make a Viennese bend an arc, before its sway is known.
    let segment = HorizontalSegment {
        kind,
        gravity_center_line_height: source
            .optional_length(parameters, "GravityCenterLineHeight")?,
        cubic_coefficient: nested.extension(records, extension::CUBIC_COEFFICIENT),
        identity: nested.identity(),
        ..HorizontalSegment::new(kind, start.into(), direction, nested.length, radii)
    };
    Ok(segment.plainest())
}

/// The radii at the start and the end. Some exporters give an arc only one of the two.
fn radii(
    source: &SourceFile<'_>,
    parameters: &Entity<'_>,
    kind: HorizontalKind,
    report: &mut Report,
) -> Result<[f64; 2]> {
    if kind == HorizontalKind::Line {
        return Ok([0.0; 2]);
    }
    let mut start = source.length(parameters, "StartRadiusOfCurvature")?;
    let end = source.length(parameters, "EndRadiusOfCurvature")?;
    if kind == HorizontalKind::CircularArc && (start - end).abs() > MILLIMETRE {
        let code = if start == 0.0 || end == 0.0 {
            WarningCode::ArcOneRadius
        } else {
            WarningCode::ArcRadii
        };
        report.warn(code, || {
            let [start, end] = [start, end].map(|radius| source.length_text(radius));
            parameters.error(format_args!(
                "the arc has two radii, {start} and {end}; the first that is not 0 is used"
            ))
        });
        if start == 0.0 {
            start = end;
        }
    }
    Ok([start, end])
}

/// An `IfcAlignmentVertical`.
pub(super) fn vertical<'g>(
    records: &Records<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<VerticalRecord> {
    let nested = nested_segments(&records.source, layout, LayoutKind::Vertical, report)?;
    let mut shapes = Vec::new();
    for one in nested.iter().filter(|one| one.has_length()) {
        shapes.push(Ok(VerticalShape::Segment(vertical_segment(records, one)?)));
    }
    Ok(VerticalRecord {
        global_id: global_id(layout),
        name: name(layout),
        role: layout
            .text("ObjectType")
            .and_then(ProfileRole::from_label)
            .unwrap_or_default(),
        shapes,
        origin: Some(origin(layout, &nested)),
    })
}

/// RadiusOfCurvature is not read: exporters omit it or drop its sign, and the gradients imply it.
fn vertical_segment(records: &Records<'_>, nested: &NestedSegment<'_>) -> Result<VerticalSegment> {
    let parameters = &nested.parameters;
    let kind = nested.kind()?;
    let start_gradient = parameters.real("StartGradient")?;
    let end_gradient = match kind {
        VerticalKind::ConstantGradient => start_gradient,
        _ => parameters.real("EndGradient")?,
    };
    let distance = records.source.length(parameters, "StartDistAlong")?;
    let height = records.source.length(parameters, "StartHeight")?;
    let start_curvature = match kind {
        VerticalKind::Clothoid => nested.extension(records, extension::START_CURVATURE),
        _ => None,
    };
    let gradients = [start_gradient, end_gradient];
    let segment = VerticalSegment {
        kind,
        start_curvature,
        identity: nested.identity(),
        ..VerticalSegment::new(kind, distance, nested.length, height, gradients)
    };
    Ok(segment.plainest())
}

/// An `IfcAlignmentCant`.
pub(super) fn cant<'g>(
    source: &SourceFile<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<CantRecord> {
    let nested = nested_segments(source, layout, LayoutKind::Cant, report)?;
    let mut segments = Vec::new();
    for one in nested.iter().filter(|one| one.has_length()) {
        segments.push(cant_segment(source, one, report)?);
    }
    let stated = stated_rail_head_distance(source, layout)?;
    let cant = (!segments.is_empty()).then(|| CantAlignment {
        global_id: global_id(layout),
        name: name(layout),
        rail_head_distance: stated.unwrap_or_else(|| assumed_rail_head_distance(layout, report)),
        segments,
    });
    Ok(CantRecord {
        layout: cant,
        origin: Some(origin(layout, &nested)),
    })
}

fn cant_segment(
    source: &SourceFile<'_>,
    nested: &NestedSegment<'_>,
    report: &mut Report,
) -> Result<CantSegment> {
    let parameters = &nested.parameters;
    let RailHeights { left, right } = RailHeights::read(source, parameters)?;
    let kind = nested.kind()?;
    let distance = source.length(parameters, "StartDistAlong")?;
    let segment = CantSegment::new(kind, distance, nested.length, left, right);
    let left_miss = (segment.left()[1] - left[1]).abs();
    let right_miss = (segment.right()[1] - right[1]).abs();
    if left_miss.max(right_miss) > MILLIMETRE {
        report.warn(WarningCode::ConstantCant, || {
            parameters.error(format_args!(
                "constant cant ends {} from the heights that it starts at; the start is used",
                source.length_text(left_miss.max(right_miss))
            ))
        });
    }
    Ok(CantSegment {
        identity: nested.identity(),
        ..segment
    })
}
