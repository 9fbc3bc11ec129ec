//! How well each segment of a layout meets the one before it.

use crate::geometry::{Plan, Profile, angle_between};

/// The place where two segments meet, or should.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    /// The index of the later segment.
    pub(crate) segment: usize,
    /// The distance along the plan at which the later segment starts.
    pub(crate) distance: f64,
    /// How far it is from the earlier segment's end to the later one's start.
    pub(crate) gap: f64,
    /// The change of direction in radians, or of gradient.
    pub(crate) kink: f64,
}

pub(crate) fn plan_joints(plan: &Plan) -> impl Iterator<Item = Joint> + '_ {
    (1..plan.segments().len()).map(|segment| {
        let end = plan.at_segment(segment - 1, plan.segments()[segment - 1].length);
        let start = plan.at_segment(segment, 0.0);
        Joint {
            segment,
            distance: plan.start_distance(segment),
            gap: end.position.distance(start.position),
            kink: angle_between(end.tangent, start.tangent),
        }
    })
}

/// A gap in profile is measured in the plane of distance and height.
pub(crate) fn profile_joints(profile: &Profile) -> impl Iterator<Item = Joint> + '_ {
    let segments = profile.segments();
    (1..segments.len()).map(move |segment| {
        let (earlier, later) = (&segments[segment - 1], &segments[segment]);
        let end = profile.at_segment(segment - 1, earlier.length);
        let start = profile.at_segment(segment, 0.0);
        Joint {
            segment,
            distance: later.start,
            gap: (later.start - earlier.start - earlier.length).hypot(start.height - end.height),
            kink: start.gradient - end.gradient,
        }
    })
}
