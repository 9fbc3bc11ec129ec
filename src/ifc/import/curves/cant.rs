//! A cant layout from an `IfcSegmentedReferenceCurve`.

use glam::DAffine3;

use super::parent::{CurveSegment, Parent, segments_of};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::Source;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{CantAlignment, CantKind, CantSegment, USUAL_RAIL_HEAD_DISTANCE};
use crate::report::Report;
use crate::warning::WarningCode;

/// The lift of the centre and the lean of the section.
fn section(placement: &DAffine3) -> [f64; 2] {
    // Some exporters give the track's own up, which is near y, and not the normal of the curve's plane.
    let axis = placement.z_axis;
    [
        placement.translation.y,
        if axis.y.abs() > 0.9 { -axis.z } else { axis.y },
    ]
}

/// The length of a segment: the reading that reaches the next, if there is one.
fn length(segment: &CurveSegment<'_>, next: Option<&DAffine3>) -> f64 {
    let miss = |length: &f64| {
        next.map_or(0.0, |next| {
            (segment.start().x + length - next.translation.x).abs()
        })
    };
    segment
        .readings
        .iter()
        .map(|reading| reading.length.abs())
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
        .unwrap_or(0.0)
}

pub(in crate::ifc::import) fn cant(
    source: &Source<'_>,
    curve: &Entity<'_>,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let segments = segments_of(source, curve)?;
    let (mut rest, mut all) = (&segments[..], Vec::new());
    while let [(first, _), later @ ..] = rest {
        let kind = CantKind::table()
            .find(|row| row.2 == first.kind)
            .map(|row| row.0)
            .or((first.kind == "IfcPolyline").then_some(CantKind::Constant));
        let kind = kind.ok_or_else(|| {
            first.entity.error(format_args!(
                "an {} is not read as the parent of a cant segment",
                first.kind
            ))
        })?;
        let is_pair = kind == CantKind::Helmert
            && later
                .first()
                .is_some_and(|(second, _)| second.kind == first.kind);
        let (parts, remaining) = rest.split_at(1 + usize::from(is_pair));
        rest = remaining;
        let lengths = parts
            .iter()
            .map(|(part, next)| (part, length(part, next.as_ref())));
        // The parent's curvature, times the square of the length, describes the lift.
        let rise = |(part, length): (&CurveSegment<'_>, f64)| match &part.parent {
            Parent::Spiral(spiral) => {
                (spiral.curvature(&part.readings[0], length)
                    - spiral.curvature(&part.readings[0], 0.0))
                    * length
                    * length
            }
            Parent::Polynomial(_) => 0.0,
        };
        let start = section(&first.placement);
        let mut end = parts.last().and_then(|(_, next)| next.as_ref()).map_or(
            [start[0] + lengths.clone().map(rise).sum::<f64>(), start[1]],
            section,
        );
        // Over a line the roll still blends into the next segment's, and exporters draw straight ramps so.
        if kind == CantKind::Constant && end[1] == start[1] && first.placement.x_axis.y == 0.0 {
            end[0] = start[0];
        }
        let kind = if kind == CantKind::Constant {
            CantKind::Linear
        } else {
            kind
        };
        let rail = |side: f64| {
            [start, end].map(|[lift, lean]| lift + side * lean * USUAL_RAIL_HEAD_DISTANCE / 2.0)
        };
        all.push(CantSegment::new(
            kind,
            first.start().x,
            lengths.map(|part| part.1).sum(),
            rail(-1.0),
            rail(1.0),
        ));
    }
    if !all.is_empty() {
        report.warn(WarningCode::RailHeadDistance, || {
            curve.error(format_args!(
                "the curve gives lift and roll only; \
                 rail heights assume {USUAL_RAIL_HEAD_DISTANCE} m between the rail heads"
            ))
        });
    }
    Ok((!all.is_empty()).then(|| CantAlignment::new(USUAL_RAIL_HEAD_DISTANCE, all)))
}
