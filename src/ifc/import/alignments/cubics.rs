//! The coefficient of each cubic parabola in plan.
//!
//! Exporters disagree on its formula, and the design parameters have no attribute for it. The
//! segment's own `IfcPolynomialCurve` states it. Without one, the start of the next segment
//! decides. The private property of our own older files is a hint, which counts while neither
//! disagrees.

use glam::DVec2;

use super::draft::AlignmentDraft;
use crate::geometry::{angle_between, fit_cubic};
use crate::graph::Entity;
use crate::ifc::import::curves::{DrawnCubics, cubic_coefficient};
use crate::ifc::import::records::{NextStart, shape_items};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{HorizontalKind, HorizontalSegment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// A cubic that ends this near the next start, in metres, needs no other coefficient.
const MEETS_EXACTLY: f64 = 1e-6;

/// Coefficients that differ by less than this share differ by rounding.
const SAME_COEFFICIENT: f64 = 1e-12;

/// The conventions for a cubic's coefficient differ by a few percent. A share of more than this is
/// a flaw in the file, and is reported as one.
const OTHER_CONVENTION: f64 = 0.2;

/// The coefficient that the layout alone gives a cubic, if it is not the standard's. The segment
/// comes with the private hint, if there is one.
pub(super) fn stated_coefficient(
    segment: &HorizontalSegment,
    next: Option<NextStart>,
) -> Option<f64> {
    let of_joint = next.and_then(|next| fitted(segment, next));
    let hint = segment.cubic_coefficient.filter(|&hint| match next {
        Some(next) => !is_refuted(segment, hint, of_joint, next),
        None => departure(hint, standard(segment)) < OTHER_CONVENTION,
    });
    unless_standard(segment, hint.or(of_joint)?)
}

/// Gives each cubic of the draft's layout the coefficient of its own curve, which is a part of
/// `plan_curve` or the segment's own shape.
pub(super) fn take_from_curves(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    plan_curve: Option<&Entity<'_>>,
    report: &mut Report,
) {
    let (Some(plan), Some(origin)) = (
        &mut draft.alignment.horizontal,
        &draft.origin.layouts.horizontal,
    ) else {
        return;
    };
    let mut of_plan_curve = None;
    let segments = plan.segments.iter_mut().zip(&origin.segments);
    for ((segment, &instance), &next) in segments.zip(&draft.next_starts) {
        if segment.kind != HorizontalKind::Cubic {
            continue;
        }
        let drawn = of_plan_curve
            .get_or_insert_with(|| DrawnCubics::new(source, plan_curve))
            .starting_at(segment.start_point.into())
            .or_else(|| of_own_shape(source, instance));
        if let Some(drawn) = drawn {
            take(segment, drawn.copysign(standard(segment)), next);
        }
        warn_if_unlike_radii(source, segment, instance, report);
    }
}

fn of_own_shape(source: &SourceFile<'_>, segment: InstanceId) -> Option<f64> {
    let items = shape_items(&source.graph.get(segment).ok()?).ok()?;
    cubic_coefficient(source, items.into_iter().next()?)
}

fn take(segment: &mut HorizontalSegment, drawn: f64, next: Option<NextStart>) {
    let stated = segment.cubic_coefficient;
    let is_same = stated.is_some_and(|stated| departure(drawn, stated) < SAME_COEFFICIENT);
    if !is_same && !next.is_some_and(|next| is_refuted(segment, drawn, stated, next)) {
        segment.cubic_coefficient = unless_standard(segment, drawn);
    }
}

/// A coefficient far from that of the radii shows that only one of the two has been edited.
fn warn_if_unlike_radii(
    source: &SourceFile<'_>,
    segment: &HorizontalSegment,
    instance: InstanceId,
    report: &mut Report,
) {
    let Some(coefficient) = segment.cubic_coefficient else {
        return;
    };
    if departure(coefficient, standard(segment)) >= OTHER_CONVENTION
        && let (Some((end, _)), Some((of_radii, _))) = (
            end_with(segment, Some(coefficient)),
            end_with(segment, None),
        )
    {
        report.warn(WarningCode::CurveMismatch, || {
            let apart = source.length_text(end.distance(of_radii));
            let message = format_args!(
                "the cubic's curve ends {apart} from where its radii put it; the curve is used"
            );
            source.error_at(instance, message)
        });
    }
}

/// Whether the joint shows `claimed` to be wrong: the cubic misses the next start with it, and with
/// `rival` meets that start and kinks less. A real gap closes only at the cost of a kink.
fn is_refuted(
    segment: &HorizontalSegment,
    claimed: f64,
    rival: Option<f64>,
    next: NextStart,
) -> bool {
    let joint = |coefficient| {
        let (end, tangent) = end_with(segment, coefficient)?;
        let kink = angle_between(tangent, DVec2::from_angle(next.direction));
        Some((end.distance(next.point), kink.abs()))
    };
    let Some((rivals_gap, rivals_kink)) = joint(rival) else {
        return false;
    };
    joint(Some(claimed)).is_none_or(|(gap, kink)| {
        gap > MILLIMETRE && rivals_gap <= MILLIMETRE && rivals_kink < kink
    })
}

/// The last point and tangent of a cubic that is given this coefficient.
fn end_with(segment: &HorizontalSegment, coefficient: Option<f64>) -> Option<(DVec2, DVec2)> {
    let changed = HorizontalSegment {
        cubic_coefficient: coefficient,
        ..segment.clone()
    };
    let end = changed.to_plan(0.0).end().ok()?;
    Some((end.position, end.tangent))
}

/// The coefficient of another convention, if the standard's misses the next start.
fn fitted(segment: &HorizontalSegment, next: NextStart) -> Option<f64> {
    if end_with(segment, None).is_some_and(|(end, _)| end.distance(next.point) <= MEETS_EXACTLY) {
        return None;
    }
    let [start_curvature, end_curvature] = segment.curvatures();
    let fitted = fit_cubic(
        segment.start_point.into(),
        segment.start_direction,
        segment.length,
        start_curvature,
        end_curvature,
        next.point,
    )?;
    (departure(fitted, standard(segment)) < OTHER_CONVENTION).then_some(fitted)
}

fn standard(segment: &HorizontalSegment) -> f64 {
    let [start_curvature, end_curvature] = segment.curvatures();
    (end_curvature - start_curvature) / (6.0 * segment.length)
}

fn unless_standard(segment: &HorizontalSegment, coefficient: f64) -> Option<f64> {
    (departure(coefficient, standard(segment)) >= SAME_COEFFICIENT).then_some(coefficient)
}

/// By what share of `reference` a coefficient differs from it.
fn departure(coefficient: f64, reference: f64) -> f64 {
    (coefficient / reference - 1.0).abs()
}
