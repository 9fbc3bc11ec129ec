//! Checks of one alignment: its numbers, and that each segment's values fit its kind.

use super::values::{check_numbers, check_orientation, require};
use crate::error::{Error, Result};
use crate::model::data::{
    Alignment, CantKind, CantSegment, HorizontalKind, HorizontalSegment, VerticalKind,
    VerticalSegment, is_default,
};
use crate::model::layout_kind::LayoutKind;

/// Checks the start, the placement and every layout of `alignment`.
pub(crate) fn check_layouts(alignment: &Alignment) -> Result<()> {
    check_numbers("its start", [alignment.start_value])?;
    check_numbers("its start", alignment.start_station)?;
    check_placement(alignment)?;
    if let Some(horizontal) = &alignment.horizontal {
        check_segments(
            LayoutKind::Horizontal,
            &horizontal.segments,
            check_horizontal,
        )?;
    }
    for vertical in alignment.verticals() {
        check_segments(LayoutKind::Vertical, &vertical.segments, check_vertical)?;
    }
    if let Some(cant) = &alignment.cant {
        check_numbers("its rail-head distance", [cant.rail_head_distance])?;
        check_segments(LayoutKind::Cant, &cant.segments, check_cant)?;
    }
    Ok(())
}

fn check_placement(alignment: &Alignment) -> Result<()> {
    check_numbers("its placement", alignment.placement.origin)?;
    check_orientation(&alignment.placement.orientation)?;
    let shares_plan = alignment.horizontal.is_none() && alignment.parent.is_some();
    require(
        !shares_plan || is_default(&alignment.placement),
        "it shares its parent's plan, so it cannot have a placement",
    )
}

fn check_segments<S>(
    layout: LayoutKind,
    segments: &[S],
    check: impl Fn(&S) -> Result<()>,
) -> Result<()> {
    let layout = layout.name();
    if segments.is_empty() {
        return Err(Error::invalid(format_args!(
            "its {layout} layout has no segments"
        )));
    }
    for (number, segment) in (1..).zip(segments) {
        check(segment).map_err(|error| error.context(format_args!("{layout} segment {number}")))?;
    }
    Ok(())
}

fn check_horizontal(segment: &HorizontalSegment) -> Result<()> {
    let [x, y] = segment.start_point;
    check_numbers("it", [x, y, segment.start_direction, segment.length])?;
    check_numbers("it", segment.gravity_center_line_height)?;
    check_numbers("it", segment.cubic_coefficient)?;
    let [start_radius, end_radius] = segment.radii();
    require(
        start_radius.is_finite() && end_radius.is_finite(),
        "a radius is not finite; 0 is straight",
    )?;
    check_length(segment.length)?;
    match segment.kind {
        HorizontalKind::Line => require(segment.radii() == [0.0; 2], "a line has no radius")?,
        HorizontalKind::CircularArc => {
            require(start_radius == end_radius, "an arc has one radius")?
        }
        _ => {}
    }
    require(
        segment.kind == HorizontalKind::Cubic || segment.cubic_coefficient.is_none(),
        "only a cubic has a coefficient",
    )
}

fn check_vertical(segment: &VerticalSegment) -> Result<()> {
    check_numbers(
        "it",
        [segment.start_distance, segment.length, segment.start_height],
    )?;
    check_numbers("it", segment.gradients())?;
    check_numbers("it", segment.start_curvature)?;
    check_length(segment.length)?;
    require(
        segment.kind != VerticalKind::ConstantGradient || is_constant(segment.gradients()),
        "a constant gradient has one gradient",
    )?;
    require(
        segment.kind == VerticalKind::Clothoid || segment.start_curvature.is_none(),
        "only a clothoid has a curvature",
    )
}

fn check_cant(segment: &CantSegment) -> Result<()> {
    check_numbers("it", [segment.start_distance, segment.length])?;
    check_numbers("it", segment.left())?;
    check_numbers("it", segment.right())?;
    check_length(segment.length)?;
    let keeps_heights = is_constant(segment.left()) && is_constant(segment.right());
    require(
        segment.kind != CantKind::Constant || keeps_heights,
        "constant cant has one height for each rail",
    )
}

fn check_length(length: f64) -> Result<()> {
    require(length > 0.0, "its length is zero or negative")
}

fn is_constant([start, end]: [f64; 2]) -> bool {
    start == end
}
