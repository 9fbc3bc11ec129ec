//! A cant layout from an `IfcSegmentedReferenceCurve`.
//!
//! Each segment's placement gives the lift and the lean at its start, and its parent gives the law
//! by which they change into the next segment's. The curve does not say how far apart the rails
//! are, so the usual distance is assumed.

use glam::DAffine3;

use super::reading::SegmentReading;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::{CurveSegmentRecord, ParentShape, curve_segments};
use crate::ifc::import::source::SourceFile;
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{CantAlignment, CantKind, CantSegment, USUAL_RAIL_HEAD_DISTANCE};
use crate::report::Report;
use crate::warning::WarningCode;

/// An Axis whose y is greater than this points up the plane of distance and lift. No track leans
/// so far.
const UPRIGHT: f64 = 0.9;

/// `None` for a curve with no segment of any length.
pub(crate) fn cant(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let records = curve_segments(source, curve, &mut |axes| axes.in_cant(curve))?;
    let mut segments = Vec::new();
    let mut rest = &records[..];
    while let [first, later @ ..] = rest {
        let kind = kind_of(source, first)?;
        let is_pair = kind == CantKind::Helmert
            && later
                .first()
                .is_some_and(|second| second.parent.entity == first.parent.entity);
        let (parts, remaining) = rest.split_at(if is_pair { 2 } else { 1 });
        segments.push(cant_segment(kind, parts, &source.units));
        rest = remaining;
    }
    if segments.is_empty() {
        return Ok(None);
    }
    report.warn(WarningCode::RailHeadDistance, || {
        curve.error(format_args!(
            "the curve gives lift and roll only; \
             rail heights assume {USUAL_RAIL_HEAD_DISTANCE} m between the rail heads"
        ))
    });
    Ok(Some(CantAlignment::new(USUAL_RAIL_HEAD_DISTANCE, segments)))
}

fn kind_of(source: &SourceFile<'_>, segment: &CurveSegmentRecord) -> Result<CantKind> {
    match segment.parent.entity {
        "IfcPolyline" => Ok(CantKind::Constant),
        entity => CantKind::from_parent_curve(entity).ok_or_else(|| {
            source.error_at(
                segment.id,
                format_args!("an {entity} is not read as the parent of a cant segment"),
            )
        }),
    }
}

/// The segment that `parts` make: one curve segment, or the two halves of a Helmert curve.
fn cant_segment(kind: CantKind, parts: &[CurveSegmentRecord], units: &FileUnits) -> CantSegment {
    let first = &parts[0];
    let start = CrossSection::at(&first.placement);
    let mut end = match parts.last().and_then(|last| last.next.as_ref()) {
        Some(next) => CrossSection::at(next),
        None => CrossSection {
            lift: start.lift + parts.iter().map(|part| rise(part, units)).sum::<f64>(),
            lean: start.lean,
        },
    };
    let is_line = kind == CantKind::Constant;
    if is_line && end.lean == start.lean && first.placement.x_axis.y == 0.0 {
        end.lift = start.lift;
    }
    // Over a line the lean still blends into the next segment's, and exporters draw ramps so.
    let kind = if is_line { CantKind::Linear } else { kind };
    let length = parts.iter().map(|part| length(part, units)).sum();
    let left = [start, end].map(CrossSection::left_rail);
    let right = [start, end].map(CrossSection::right_rail);
    CantSegment::new(kind, first.start_point().x, length, left, right)
}

/// The track at one distance.
#[derive(Clone, Copy)]
struct CrossSection {
    /// The height of the centre above the profile.
    lift: f64,
    /// The sine of the angle by which the right rail is raised.
    lean: f64,
}

impl CrossSection {
    fn at(placement: &DAffine3) -> Self {
        // Some exporters give the track's own up as the Axis, and not the normal of the plane.
        let axis = placement.z_axis;
        Self {
            lift: placement.translation.y,
            lean: if axis.y.abs() > UPRIGHT {
                -axis.z
            } else {
                axis.y
            },
        }
    }

    fn left_rail(self) -> f64 {
        self.lift - self.lean * USUAL_RAIL_HEAD_DISTANCE / 2.0
    }

    fn right_rail(self) -> f64 {
        self.lift + self.lean * USUAL_RAIL_HEAD_DISTANCE / 2.0
    }
}

/// The length of a segment, by the reading that comes nearest to the next segment.
fn length(segment: &CurveSegmentRecord, units: &FileUnits) -> f64 {
    let miss = |length: f64| match segment.next {
        Some(next) => (segment.start_point().x + length - next.translation.x).abs(),
        None => 0.0,
    };
    SegmentReading::all(segment, units)
        .into_iter()
        .map(|reading| reading.stretch(segment, units).length.abs())
        .min_by(|a, b| miss(*a).total_cmp(&miss(*b)))
        .unwrap_or(0.0)
}

/// The change of lift over a segment: that of its parent's curvature, times its length squared.
fn rise(segment: &CurveSegmentRecord, units: &FileUnits) -> f64 {
    let ParentShape::Spiral(spiral) = &segment.parent.shape else {
        return 0.0;
    };
    let stretch = SegmentReading::STANDARD.stretch(segment, units);
    let length = length(segment, units);
    (stretch.curvature(spiral, length) - stretch.curvature(spiral, 0.0)) * length * length
}
