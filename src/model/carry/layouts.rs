//! Takes the layouts of an alignment into other coordinates, or along its plan.

use glam::{DAffine3, DVec2};

use crate::model::data::{
    Alignment, CantAlignment, HorizontalSegment, VerticalAlignment, VerticalSegment,
};

/// A scale this near to 1 changes a kilometre by a nanometre, and is the rounding of a rotation.
const NO_SCALE: f64 = 1e-12;

/// The factor by which `motion` stretches lengths in plan.
pub(crate) fn plan_scale(motion: DAffine3) -> f64 {
    unless_rounding(motion.x_axis.truncate().length())
}

fn unless_rounding(scale: f64) -> f64 {
    if (scale - 1.0).abs() < NO_SCALE {
        1.0
    } else {
        scale
    }
}

/// `motion` turns about the vertical only, and has one scale in plan and one in height. The heights
/// of the rails are sizes of the track, and are not scaled.
pub(crate) fn move_layouts(alignment: &mut Alignment, motion: DAffine3) {
    if motion == DAffine3::IDENTITY {
        return;
    }
    if let Some(plan) = &mut alignment.horizontal {
        for segment in &mut plan.segments {
            move_in_plan(segment, motion);
        }
    }
    for segment in profiles_mut(alignment).flat_map(|profile| &mut profile.segments) {
        move_in_profile(segment, motion);
    }
    let scale = plan_scale(motion);
    for segment in alignment.cant.iter_mut().flat_map(|it| &mut it.segments) {
        segment.start_distance *= scale;
        segment.length *= scale;
    }
}

fn move_in_plan(segment: &mut HorizontalSegment, motion: DAffine3) {
    let scale = plan_scale(motion);
    let start = DVec2::from(segment.start_point).extend(0.0);
    segment.start_point = motion.transform_point3(start).truncate().into();
    segment.start_direction += motion.x_axis.truncate().to_angle();
    segment.length *= scale;
    segment.start_radius *= scale;
    multiply(&mut segment.end_radius, scale);
    multiply(&mut segment.gravity_center_line_height, scale);
    multiply(&mut segment.cubic_coefficient, scale.powi(-2));
}

fn move_in_profile(segment: &mut VerticalSegment, motion: DAffine3) {
    let (along, up) = (plan_scale(motion), unless_rounding(motion.z_axis.z));
    segment.start_distance *= along;
    segment.length *= along;
    segment.start_height = segment.start_height * up + motion.translation.z;
    segment.start_gradient *= up / along;
    multiply(&mut segment.end_gradient, up / along);
    multiply(&mut segment.start_curvature, up / (along * along));
}

fn multiply(value: &mut Option<f64>, factor: f64) {
    *value = value.map(|value| value * factor);
}

/// The main profile, then the others.
pub(crate) fn profiles_mut(
    alignment: &mut Alignment,
) -> impl Iterator<Item = &mut VerticalAlignment> {
    let main = alignment.main_vertical.iter_mut();
    main.chain(&mut alignment.other_verticals)
}

/// Moves a profile `shift` metres on along its plan.
pub(crate) fn shift_profile(profile: &mut VerticalAlignment, shift: f64) {
    for segment in &mut profile.segments {
        segment.start_distance += shift;
    }
}

/// Moves a cant layout `shift` metres on along its plan.
pub(crate) fn shift_cant(cant: &mut CantAlignment, shift: f64) {
    for segment in &mut cant.segments {
        segment.start_distance += shift;
    }
}
