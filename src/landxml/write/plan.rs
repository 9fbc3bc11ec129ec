//! `CoordGeom`.
//!
//! A `Spiral` turns one way, has a `PI` and knows no sway. Arcs and clothoids are cut into parts
//! that suit it, and any other transition that does not is approximated by clothoids.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use glam::{DAffine2, DVec2};

use super::context::AlignmentOutput;
use crate::error::Result;
use crate::geometry::{Law, PlanPoint, PlanSegment, PlanShape, fit_plan};
use crate::landxml::element::XmlElement;
use crate::landxml::vocabulary::{rotation, spiral_type};
use crate::model::{HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The tangents of a spiral meet ahead of it only while it turns by less than half a circle.
const MAX_SPIRAL_TURN: f64 = 0.9 * PI;

/// A full circle, with room for the rounding of its length.
const MAX_ARC_TURN: f64 = TAU * (1.0 + 1e-9);

/// A part shorter than this has no direction that its points could give.
const SLIVER: f64 = 1e-6;

/// The distances from the start of a spiral to its `PI` that are believed, as shares of its length.
/// On a spiral that hardly turns, rounding can put the intersection anywhere along the tangent.
const PLAUSIBLE_TANGENTS: Range<f64> = 0.1..10.0;

/// The plan, moved by `placement`.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    placement: DAffine2,
    report: &mut Report,
) -> Result<XmlElement<'static>> {
    let own_layout = output.line.alignment.horizontal.as_ref();
    let mut geometry = XmlElement::new("CoordGeom");
    for (index, segment) in output.line.curves.plan.segments().iter().enumerate() {
        let name = own_layout.and_then(|layout| layout.segments.get(index)?.identity.name.as_ref());
        let pieces = if is_expressible(segment) {
            vec![*segment]
        } else {
            approximate(output, index, report)?
        };
        for piece in pieces {
            for part in split(&piece)?.iter().filter(|part| part.length > SLIVER) {
                let element = element(output, part, placement)?;
                geometry.children.push(element.with_optional("name", name));
            }
        }
    }
    Ok(geometry)
}

/// Whether LandXML can hold the segment exactly, in one part or several.
fn is_expressible(segment: &PlanSegment) -> bool {
    match segment.shape {
        PlanShape::Curvature { sway, .. } if sway != 0.0 => false,
        PlanShape::Curvature {
            law: Law::Constant | Law::Linear,
            ..
        } => true,
        _ => {
            let [start, end] = HorizontalSegment::from_plan(segment).curvatures();
            let turn = segment.length * (start.abs() + end.abs()) / 2.0;
            start * end >= 0.0 && turn <= MAX_SPIRAL_TURN
        }
    }
}

/// Clothoids that follow the segment `index` of the plan.
fn approximate(
    output: &AlignmentOutput<'_>,
    index: usize,
    report: &mut Report,
) -> Result<Vec<PlanSegment>> {
    let plan = &output.line.curves.plan;
    let segment = &plan.segments()[index];
    let curve = |along| {
        let point = plan.at_segment(index, along);
        (point.position, point.tangent)
    };
    let fits = fit_plan(curve, &[0.0, segment.length], output.tolerance)?;
    output.warn(
        report,
        WarningCode::FittedPlan,
        format_args!(
            "LandXML cannot hold horizontal segment {} ({}), so clothoids follow it within {} m",
            index + 1,
            HorizontalSegment::from_plan(segment).kind.label(),
            output.tolerance
        ),
    );
    Ok(fits.into_iter().map(|(piece, _)| piece).collect())
}

/// A place along an arc or a clothoid.
#[derive(Clone, Copy)]
struct CurvatureAt {
    along: f64,
    curvature: f64,
}

/// Cuts a clothoid at its inflection, and an arc or a clothoid into parts that do not turn too far.
fn split(segment: &PlanSegment) -> Result<Vec<PlanSegment>> {
    let PlanShape::Curvature {
        law, start, end, ..
    } = segment.shape
    else {
        return Ok(vec![*segment]);
    };
    let (end, max_turn) = match law {
        Law::Constant => (start, MAX_ARC_TURN),
        Law::Linear => (end, MAX_SPIRAL_TURN),
        _ => return Ok(vec![*segment]),
    };
    let at = |along, curvature| CurvatureAt { along, curvature };
    let mut cuts = vec![at(0.0, start), at(segment.length, end)];
    if start * end < 0.0 {
        cuts.insert(1, at(segment.length * start / (start - end), 0.0));
    }
    let mut parts = Vec::new();
    for &[from, to] in cuts.array_windows() {
        parts.extend(equal_parts(segment, from, to, max_turn)?);
    }
    Ok(parts)
}

/// The fewest equal parts between two places of which none turns by more than `max_turn`.
fn equal_parts(
    segment: &PlanSegment,
    from: CurvatureAt,
    to: CurvatureAt,
    max_turn: f64,
) -> Result<Vec<PlanSegment>> {
    let span = to.along - from.along;
    let sharpest = from.curvature.abs().max(to.curvature.abs());
    let count = (span * sharpest / max_turn).ceil().max(1.0);
    let length = span / count;
    let curvature = |step: f64| {
        if step == count {
            to.curvature
        } else {
            from.curvature + (to.curvature - from.curvature) * step / count
        }
    };
    let mut parts = Vec::new();
    for step in (0..count as usize).map(|step| step as f64) {
        let start = segment.at(from.along + length * step)?;
        parts.push(PlanSegment {
            start: start.position,
            direction: start.direction(),
            length,
            shape: PlanShape::clothoid(curvature(step), curvature(step + 1.0)),
        });
    }
    Ok(parts)
}

/// A point as northing and easting.
pub(super) fn point(
    output: &AlignmentOutput<'_>,
    name: &'static str,
    position: DVec2,
) -> XmlElement<'static> {
    XmlElement::new(name).with_numbers([output.length(position.y), output.length(position.x)])
}

/// The `Line`, `Curve` or `Spiral` of one part.
fn element(
    output: &AlignmentOutput<'_>,
    part: &PlanSegment,
    placement: DAffine2,
) -> Result<XmlElement<'static>> {
    let segment = HorizontalSegment::from_plan(part);
    let [first, last] = segment.radii();
    let end = part.end()?;
    let placed = |name, position| point(output, name, placement.transform_point2(position));
    let start = placed("Start", part.start);
    let element = match segment.kind {
        HorizontalKind::Line => XmlElement::new("Line").with_children([start]),
        HorizontalKind::CircularArc => {
            let centre = part.start + DVec2::from_angle(part.direction).perp() * first;
            XmlElement::new("Curve")
                .with("crvType", "arc")
                .with("rot", rotation(first))
                .with("radius", radius_text(output, first))
                .with_children([start, placed("Center", centre)])
        }
        kind => XmlElement::new("Spiral")
            .with_optional("spiType", spiral_type(kind))
            .with("rot", rotation(first + last))
            .with("radiusStart", radius_text(output, first))
            .with("radiusEnd", radius_text(output, last))
            .with_children([start, placed("PI", tangent_intersection(part, &end))]),
    };
    Ok(element
        .with("length", output.length(part.length))
        .with_children([placed("End", end.position)]))
}

fn radius_text(output: &AlignmentOutput<'_>, radius: f64) -> String {
    if radius == 0.0 {
        "INF".into()
    } else {
        output.length(radius.abs()).to_string()
    }
}

/// Where the tangents at the two ends of a spiral meet.
fn tangent_intersection(spiral: &PlanSegment, end: &PlanPoint) -> DVec2 {
    let tangent = DVec2::from_angle(spiral.direction);
    let chord = end.position - spiral.start;
    let mut reach = chord.perp_dot(end.tangent) / tangent.perp_dot(end.tangent);
    if !PLAUSIBLE_TANGENTS.contains(&(reach / spiral.length)) {
        reach = spiral.length / 2.0;
    }
    spiral.start + tangent * reach
}
