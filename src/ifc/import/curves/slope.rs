//! From a distance along the 3D curve to the distance in plan.

use crate::geometry::{Profile, integrate, solve_rising};

/// How far along the 3D curve each joint of a profile lies.
#[derive(Clone)]
pub(crate) struct SlopedLengths {
    /// By rising distance, from the first joint after the plan's start.
    joints: Vec<SlopedJoint>,
}

#[derive(Clone, Copy, Default)]
struct SlopedJoint {
    in_plan: f64,
    sloped: f64,
}

impl SlopedLengths {
    pub(crate) fn new(profile: &Profile) -> Self {
        let mut distances: Vec<f64> = profile
            .segments()
            .iter()
            .flat_map(|segment| [segment.start, segment.start + segment.length])
            .filter(|distance| *distance > 0.0)
            .collect();
        distances.sort_by(f64::total_cmp);
        let mut joints = Vec::with_capacity(distances.len());
        let mut last = SlopedJoint::default();
        for in_plan in distances {
            let sloped = last.sloped + sloped_length(profile, last.in_plan, in_plan);
            last = SlopedJoint { in_plan, sloped };
            joints.push(last);
        }
        Self { joints }
    }

    /// The inverse of [`Self::in_plan`].
    pub(crate) fn along_slope(&self, profile: &Profile, in_plan: f64) -> f64 {
        let reached = self
            .joints
            .partition_point(|joint| joint.in_plan <= in_plan);
        let last = self.joints[..reached].last().copied().unwrap_or_default();
        last.sloped + sloped_length(profile, last.in_plan, in_plan)
    }

    /// The distance in plan that lies `sloped` along `profile`, the profile that these are of.
    pub(crate) fn in_plan(&self, profile: &Profile, sloped: f64) -> f64 {
        let reached = self.joints.partition_point(|joint| joint.sloped <= sloped);
        let last = self.joints[..reached].last().copied().unwrap_or_default();
        let from = last.in_plan;
        let rest = sloped - last.sloped;
        if rest == 0.0 {
            return from;
        }
        // The way in plan is never the longer.
        let to = match self.joints.get(reached) {
            Some(next) => next.in_plan.min(from + rest),
            None => from + rest,
        };
        solve_rising(
            |distance| sloped_length(profile, from, distance),
            rest,
            from.min(to),
            from.max(to),
        )
    }
}

fn sloped_length(profile: &Profile, from: f64, to: f64) -> f64 {
    integrate(
        |distance| profile.at(distance).gradient.hypot(1.0),
        from,
        to,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{VerticalAlignment, VerticalKind, VerticalSegment};

    #[test]
    fn five_metres_up_a_slope_of_three_in_four_are_four_in_plan() {
        let kind = VerticalKind::ConstantGradient;
        let level = VerticalSegment::new(kind, 0.0, 10.0, 0.0, [0.0; 2]);
        let slope = VerticalSegment::new(kind, 10.0, 40.0, 0.0, [0.75; 2]);
        let profile = VerticalAlignment::new(vec![level, slope])
            .prepare()
            .unwrap();
        let lengths = SlopedLengths::new(&profile);
        assert!((lengths.in_plan(&profile, 7.0) - 7.0).abs() < 1e-9);
        assert!((lengths.in_plan(&profile, 15.0) - 14.0).abs() < 1e-9);
    }
}
