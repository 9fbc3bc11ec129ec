//! `CoordGeom`.

use std::f64::consts::{PI, TAU};

use glam::{DAffine2, DVec2};

use super::Context;
use crate::error::Result;
use crate::geometry::{Law, PlanSegment, PlanShape, fit_plan};
use crate::landxml::node::Node;
use crate::landxml::vocabulary::{rotation, spiral_type};
use crate::model::{HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The tangents of a spiral meet ahead of it only while it turns by less than half a circle.
const MAX_SPIRAL_TURN: f64 = 0.9 * PI;

/// A piece shorter than this has no direction that its points could give.
const SLIVER: f64 = 1e-6;

pub(super) fn write(
    context: &Context<'_>,
    placement: DAffine2,
    report: &mut Report,
) -> Result<Node<'static>> {
    let (plan, own) = (
        &context.line.curves.plan,
        context.line.alignment.horizontal.as_ref(),
    );
    let mut geometry = Node::new("CoordGeom");
    for (index, segment) in plan.segments().iter().enumerate() {
        let name = own.and_then(|layout| layout.segments.get(index)?.identity.name.as_ref());
        let mut pieces = vec![*segment];
        if !is_expressible(segment) {
            let curve = |s| plan.at_segment(index, s);
            let fits = fit_plan(
                |s| (curve(s).position, curve(s).tangent),
                &[0.0, segment.length],
                context.tolerance,
            )?;
            pieces = fits.into_iter().map(|(piece, _)| piece).collect();
            let (kind, tolerance) = (
                HorizontalSegment::from_plan(segment).kind.label(),
                context.tolerance,
            );
            context.warn(
                report,
                WarningCode::FittedPlan,
                format_args!(
                    "LandXML cannot hold horizontal segment {} ({kind}), so clothoids follow it within {tolerance} m",
                    index + 1
                ),
            );
        }
        for piece in pieces {
            for part in split(&piece)?.iter().filter(|part| part.length > SLIVER) {
                geometry.children.push(
                    element(part, placement, context.units.length)?.with_optional("name", name),
                );
            }
        }
    }
    Ok(geometry)
}

fn turn(length: f64, [start, end]: [f64; 2]) -> f64 {
    length * (start.abs() + end.abs()) / 2.0
}

/// A `Spiral` turns one way, has a `PI` and knows no sway. Clothoids and arcs can be cut to suit.
fn is_expressible(segment: &PlanSegment) -> bool {
    let curvatures = HorizontalSegment::from_plan(segment).curvatures();
    match segment.shape {
        PlanShape::Curvature { sway, .. } if sway != 0.0 => false,
        PlanShape::Curvature {
            law: Law::Constant | Law::Linear,
            ..
        } => true,
        _ => {
            curvatures[0] * curvatures[1] >= 0.0
                && turn(segment.length, curvatures) <= MAX_SPIRAL_TURN
        }
    }
}

/// Cuts a clothoid where it changes hand, and an arc or a clothoid into parts that do not turn too far.
fn split(segment: &PlanSegment) -> Result<Vec<PlanSegment>> {
    let (start, end, most) = match segment.shape {
        PlanShape::Curvature {
            law: Law::Constant,
            start,
            ..
        } => (start, start, TAU * (1.0 + 1e-9)),
        PlanShape::Curvature {
            law: Law::Linear,
            start,
            end,
            ..
        } => (start, end, MAX_SPIRAL_TURN),
        _ => return Ok(vec![*segment]),
    };
    // Distances and curvatures.
    let mut knots = vec![(0.0, start), (segment.length, end)];
    if start * end < 0.0 {
        knots.insert(1, (segment.length * start / (start - end), 0.0));
    }
    let mut parts = Vec::new();
    for pair in knots.windows(2) {
        let ((from, first), (to, last)) = (pair[0], pair[1]);
        let count = ((to - from) * first.abs().max(last.abs()) / most)
            .ceil()
            .max(1.0);
        let length = (to - from) / count;
        let curvature = |step: f64| {
            if step == count {
                last
            } else {
                first + (last - first) * step / count
            }
        };
        for step in (0..count as usize).map(|step| step as f64) {
            let (at, shape) = (
                segment.at(from + length * step)?,
                PlanShape::clothoid(curvature(step), curvature(step + 1.0)),
            );
            parts.push(PlanSegment {
                start: at.position,
                direction: at.direction(),
                length,
                shape,
            });
        }
    }
    Ok(parts)
}

/// A point as northing and easting.
pub(super) fn point(name: &'static str, position: DVec2, unit: f64) -> Node<'static> {
    Node::new(name).with_numbers([position.y / unit, position.x / unit])
}

fn element(piece: &PlanSegment, placement: DAffine2, unit: f64) -> Result<Node<'static>> {
    let (segment, end, tangent) = (
        HorizontalSegment::from_plan(piece),
        piece.end()?,
        DVec2::from_angle(piece.direction),
    );
    let point = |name, position| point(name, placement.transform_point2(position), unit);
    let [first, last] = segment.radii();
    let radius = |radius: f64| {
        if radius == 0.0 {
            "INF".into()
        } else {
            (radius.abs() / unit).to_string()
        }
    };
    let (node, middle) = match segment.kind {
        HorizontalKind::Line => (Node::new("Line"), None),
        HorizontalKind::CircularArc => {
            let node = Node::new("Curve")
                .with("crvType", "arc")
                .with("rot", rotation(first))
                .with("radius", radius(first));
            (
                node,
                Some(point("Center", piece.start + tangent.perp() * first)),
            )
        }
        kind => {
            let node = Node::new("Spiral")
                .with_optional("spiType", spiral_type(kind))
                .with("rot", rotation(first + last));
            let reach =
                (end.position - piece.start).perp_dot(end.tangent) / tangent.perp_dot(end.tangent);
            // On a spiral that hardly turns, rounding can put the intersection anywhere along the tangent.
            let reach = if (0.1..10.0).contains(&(reach / piece.length)) {
                reach
            } else {
                piece.length / 2.0
            };
            let node = node
                .with("radiusStart", radius(first))
                .with("radiusEnd", radius(last));
            (node, Some(point("PI", piece.start + tangent * reach)))
        }
    };
    let points = [
        Some(point("Start", piece.start)),
        middle,
        Some(point("End", end.position)),
    ];
    Ok(node
        .with("length", piece.length / unit)
        .with_children(points.into_iter().flatten()))
}
