//! The plan of an alignment: a `LINE` for each straight, an `ARC` for each arc, and chords for each
//! transition.

use std::f64::consts::PI;

use glam::{DAffine2, DMat2, DVec2, Vec3Swizzles};

use super::entity::{DxfArc, DxfShape};
use super::sheet::DxfSheet;
use crate::error::{Error, Result};
use crate::geometry::{PlanSegment, PlanShape, stroke};
use crate::model::{Centreline, HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// A segment or a chord that is no longer, in metres, is a point that rounding has drawn out.
const SLIVER: f64 = 1e-5;

/// A transform that is this near to one without tilt or shear is that but for rounding. It moves
/// a point of the flattest arc by 0.01 mm.
const UNDISTORTED: f64 = 1e-12;

/// The greatest radius of an `ARC`, in metres. Some exporters give a straight a far greater one,
/// and no program could work out its ends from so far a centre.
const GREATEST_RADIUS: f64 = 1e7;

/// An `ARC` that turns by less, in radians, could be taken for a full circle.
const LEAST_SWEEP: f64 = 1e-7;

/// An arc that turns further is drawn in parts, since an `ARC` cannot close or overlap itself.
const GREATEST_SWEEP: f64 = 1.9 * PI;

/// How the plan of one alignment looks from above.
enum PlanView {
    /// Moved, turned, scaled or mirrored, so that every shape is kept.
    Similar(DAffine2),
    /// Stretched more one way than the other, so that only straights are kept.
    Stretched(DAffine2),
    /// Tilted, so that the plan depends on the profile.
    Tilted,
}

impl PlanView {
    fn of(line: &Centreline<'_>, sheet: &DxfSheet) -> Self {
        let to_drawing = sheet.from_project * line.curves.placement;
        let axes = to_drawing.matrix3;
        if axes.z_axis.xy().length() > UNDISTORTED * axes.z_axis.length() {
            return Self::Tilted;
        }
        let (x, y) = (axes.x_axis.xy(), axes.y_axis.xy());
        let in_plan = DAffine2::from_cols(x, y, to_drawing.translation.xy());
        let square = x.perp() * handedness(in_plan.matrix2);
        if y.distance(square) <= UNDISTORTED * x.length() {
            Self::Similar(in_plan)
        } else {
            Self::Stretched(in_plan)
        }
    }
}

/// −1 for a transform that mirrors, and otherwise 1.
fn handedness(matrix: DMat2) -> f64 {
    matrix.determinant().signum()
}

/// Gives `draw` the shapes of the plan, in order of travel.
pub(super) fn draw(
    line: &Centreline<'_>,
    sheet: &DxfSheet,
    draw: &mut dyn FnMut(DxfShape) -> Result<()>,
) -> Result<()> {
    let (in_plan, keeps_arcs) = match PlanView::of(line, sheet) {
        PlanView::Similar(in_plan) => (in_plan, true),
        PlanView::Stretched(in_plan) => (in_plan, false),
        PlanView::Tilted if line.length() > SLIVER => return draw(seen_from_above(line, sheet)?),
        PlanView::Tilted => return Ok(()),
    };
    let plan = &line.curves.plan;
    for (index, prepared) in plan.segments().iter().enumerate() {
        let segment = HorizontalSegment::from_plan(prepared);
        let at = |along| in_plan.transform_point2(plan.at_segment(index, along).position);
        match segment.kind {
            _ if segment.length <= SLIVER => {}
            HorizontalKind::Line if !sways(prepared) => {
                draw(DxfShape::Line([at(0.0), at(segment.length)]))?;
            }
            HorizontalKind::CircularArc
                if keeps_arcs && !sways(prepared) && suits_an_arc(&segment) =>
            {
                arcs(&segment, in_plan).try_for_each(|arc| draw(DxfShape::Arc(arc)))?;
            }
            _ => {
                let vertices = chord_ends(line, index, sheet.tolerance)?;
                draw(DxfShape::Chords(vertices.into_iter().map(at).collect()))?;
            }
        }
    }
    Ok(())
}

/// Notes arcs that are no arcs in the drawing.
pub(super) fn note_distortion(line: &Centreline<'_>, sheet: &DxfSheet, report: &mut Report) {
    let cause = match PlanView::of(line, sheet) {
        PlanView::Similar(_) => return,
        PlanView::Stretched(_) => "the map has one scale in x and another in y",
        PlanView::Tilted => "its placement tilts it",
    };
    report.warn(WarningCode::DistortedPlan, || {
        line.about(Error::invalid(format_args!(
            "{cause}, so its curves are drawn as chords within the tolerance"
        )))
    });
}

fn seen_from_above(line: &Centreline<'_>, sheet: &DxfSheet) -> Result<DxfShape> {
    let points = line.stroke(sheet.tolerance)?.into_iter();
    let points = points.map(|point| sheet.place(point.into()).truncate());
    Ok(DxfShape::Chords(points.collect()))
}

/// A Viennese bend between equal radii is no line or arc if the cant makes it sway.
fn sways(segment: &PlanSegment) -> bool {
    matches!(segment.shape, PlanShape::Curvature { sway, .. } if sway != 0.0)
}

fn suits_an_arc(arc: &HorizontalSegment) -> bool {
    let radius = arc.start_radius.abs();
    radius <= GREATEST_RADIUS && arc.length >= LEAST_SWEEP * radius
}

/// The arc in the drawing, in equal parts if it turns too far for one.
fn arcs(arc: &HorizontalSegment, in_plan: DAffine2) -> impl Iterator<Item = DxfArc> {
    let radius = arc.start_radius;
    let inward = DVec2::from_angle(arc.start_direction).perp() * radius;
    let centre = in_plan.transform_point2(DVec2::from(arc.start_point) + inward);
    let outward = in_plan.transform_vector2(-inward);
    let turn = arc.length / radius * handedness(in_plan.matrix2);
    let count = (turn.abs() / GREATEST_SWEEP).ceil();
    let step = turn / count;
    (0..count as usize).map(move |part| DxfArc {
        centre,
        radius: outward.length(),
        // A turn to the right is drawn from its end.
        start: outward.to_angle() + step * part as f64 + step.min(0.0),
        sweep: step.abs(),
    })
}

/// The lengths along segment `index` at which its chords start and end.
fn chord_ends(line: &Centreline<'_>, index: usize, tolerance: f64) -> Result<Vec<f64>> {
    let plan = &line.curves.plan;
    let (start, length) = (plan.start_distance(index), plan.segments()[index].length);
    let distances = stroke(plan, None, start, plan.start_distance(index + 1), tolerance);
    let distances = distances.map_err(|error| line.about(error))?;
    let along = distances.into_iter().map(|distance| distance - start);
    let inner = along.filter(|along| (SLIVER..length - SLIVER).contains(along));
    Ok([0.0].into_iter().chain(inner).chain([length]).collect())
}
