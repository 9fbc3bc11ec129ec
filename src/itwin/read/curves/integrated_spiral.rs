//! The spirals that give their curvature by the length along. The model has each of their laws.

use std::f64::consts::PI;

use glam::DVec2;

use super::curve::PathCurve;
use super::spiral_design::SpiralDesign;
use crate::error::{Error, Result};
use crate::geometry::{Law, Plan, PlanSegment, PlanShape};

const LAWS: [(&str, Law); 6] = [
    ("clothoid", Law::Linear),
    ("bloss", Law::Bloss),
    ("biquadratic", Law::Helmert),
    ("cosine", Law::Cosine),
    ("sine", Law::Sine),
    ("vienna", Law::Viennese),
];

/// A fraction this near to 0 or 1 is the end itself.
const WHOLE: f64 = 1e-12;

/// The name in lower case and the law of a type, if it is of this family.
pub(super) fn named(kind: &str) -> Option<(&'static str, Law)> {
    let mut laws = LAWS.into_iter();
    laws.find(|(name, _)| name.eq_ignore_ascii_case(kind))
}

/// The spiral between two fractions of its length. Any part of a clothoid is a clothoid, but a part
/// of another law has no shape in the model.
pub(super) fn curve(
    name: &str,
    law: Law,
    design: SpiralDesign,
    [from, to]: [f64; 2],
) -> Result<PathCurve> {
    let spiral = IntegratedSpiral { law, design };
    if law == Law::Linear || (is_end(from) && is_end(to)) {
        let start = spiral.lead_in(from).end()?.position;
        let segment = spiral.segment(start, spiral.bearing(from), [from, to]);
        return Ok(PathCurve::Segment(segment));
    }
    if from.min(to) < -WHOLE || from.max(to) > 1.0 + WHOLE {
        return Err(Error::invalid(
            "its active interval reaches past its ends, where only a clothoid goes on",
        ));
    }
    let whole = Plan::new(&[spiral.lead_in(1.0)])?;
    let name = format!("part of a {name} spiral");
    Ok(PathCurve::stretch(name, [from, to], move |fraction| {
        let point = whole.at(fraction * design.length);
        (point.position, point.tangent * design.length)
    }))
}

fn is_end(fraction: f64) -> bool {
    fraction.abs() < WHOLE || (fraction - 1.0).abs() < WHOLE
}

/// A spiral that starts at the origin. Its methods hold anywhere on a clothoid, and at the two ends
/// under the other laws.
struct IntegratedSpiral {
    law: Law,
    design: SpiralDesign,
}

impl IntegratedSpiral {
    fn curvature(&self, fraction: f64) -> f64 {
        self.design.start_curvature * (1.0 - fraction) + self.design.end_curvature * fraction
    }

    fn bearing(&self, fraction: f64) -> f64 {
        let design = self.design;
        let mean_curvature = design.start_curvature.midpoint(self.curvature(fraction));
        design.start_bearing + fraction * design.length * mean_curvature
    }

    /// The part from the origin to a fraction.
    fn lead_in(&self, fraction: f64) -> PlanSegment {
        self.segment(DVec2::ZERO, self.design.start_bearing, [0.0, fraction])
    }

    /// The part between two fractions, given the spiral's position and bearing at the first. Each
    /// law is symmetric about its middle, so backwards it is the same law bending the other way.
    fn segment(&self, start: DVec2, bearing: f64, [from, to]: [f64; 2]) -> PlanSegment {
        let sense = (to - from).signum();
        PlanSegment {
            start,
            direction: if sense < 0.0 { bearing + PI } else { bearing },
            length: (to - from).abs() * self.design.length,
            shape: PlanShape::Curvature {
                law: self.law,
                start: sense * self.curvature(from),
                end: sense * self.curvature(to),
                sway: 0.0,
            },
        }
    }
}
