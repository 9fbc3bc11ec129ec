//! One curve of a path.

use glam::{DAffine2, DVec2};

use crate::error::Result;
use crate::geometry::{Plan, PlanSegment, PlanShape};

/// A curve in the plane.
pub(crate) enum PathCurve {
    /// A shape that a plan has.
    Segment(PlanSegment),
    /// A quadratic Bézier curve, by its three control points.
    Parabola([DVec2; 3]),
    /// Any other curve, with a name for messages, such as "an ellipse".
    Other {
        name: String,
        curve: ParametricCurve,
    },
}

/// A smooth curve as a function of a parameter that runs from 0 to `end`.
pub(crate) struct ParametricCurve {
    function: Box<dyn Fn(f64) -> (DVec2, DVec2)>,
    pub(crate) end: f64,
}

impl ParametricCurve {
    /// `function` gives the position and its derivative.
    pub(super) fn new(end: f64, function: impl Fn(f64) -> (DVec2, DVec2) + 'static) -> Self {
        let function = Box::new(function);
        Self { function, end }
    }

    /// The position and its derivative.
    pub(crate) fn at(&self, parameter: f64) -> (DVec2, DVec2) {
        (self.function)(parameter)
    }

    pub(crate) fn position(&self, parameter: f64) -> DVec2 {
        self.at(parameter).0
    }

    pub(crate) fn derivative(&self, parameter: f64) -> DVec2 {
        self.at(parameter).1
    }
}

impl PathCurve {
    pub(super) fn line(from: DVec2, to: DVec2) -> Self {
        Self::Segment(PlanSegment {
            start: from,
            direction: (to - from).to_angle(),
            length: from.distance(to),
            shape: PlanShape::arc(0.0),
        })
    }

    /// The stretch of `function` from one parameter to another, which may be the lesser.
    pub(super) fn stretch(
        name: String,
        [from, to]: [f64; 2],
        function: impl Fn(f64) -> (DVec2, DVec2) + 'static,
    ) -> Self {
        let curve = ParametricCurve::new(1.0, move |t| {
            let (position, derivative) = function(from + (to - from) * t);
            (position, derivative * (to - from))
        });
        Self::Other { name, curve }
    }

    /// What a message calls the curve if it has to be approximated.
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Segment(_) => "a transition",
            Self::Parabola(_) => "a parabola",
            Self::Other { name, .. } => name,
        }
    }

    pub(crate) fn into_parametric(self) -> Result<ParametricCurve> {
        Ok(match self {
            Self::Segment(segment) => {
                let plan = Plan::new(&[segment])?;
                ParametricCurve::new(segment.length, move |along| {
                    let point = plan.at(along);
                    (point.position, point.tangent)
                })
            }
            Self::Parabola([a, b, c]) => {
                let lead = b - a;
                let bend = (c - b) - lead;
                ParametricCurve::new(1.0, move |t| {
                    (a + (2.0 * lead + bend * t) * t, 2.0 * (lead + bend * t))
                })
            }
            Self::Other { curve, .. } => curve,
        })
    }

    /// The curve moved by `frame`, which may mirror but must not scale.
    pub(super) fn transformed(self, frame: DAffine2) -> Self {
        match self {
            Self::Segment(segment) => Self::Segment(transformed_segment(segment, frame)),
            Self::Parabola(points) => Self::Parabola(points.map(|p| frame.transform_point2(p))),
            Self::Other { name, curve } => {
                let curve = ParametricCurve::new(curve.end, move |t| {
                    let (position, derivative) = curve.at(t);
                    let position = frame.transform_point2(position);
                    (position, frame.transform_vector2(derivative))
                });
                Self::Other { name, curve }
            }
        }
    }
}

fn transformed_segment(mut segment: PlanSegment, frame: DAffine2) -> PlanSegment {
    let tangent = DVec2::from_angle(segment.direction);
    segment.start = frame.transform_point2(segment.start);
    segment.direction = frame.transform_vector2(tangent).to_angle();
    // A mirror turns left into right.
    let sign = frame.matrix2.determinant().signum();
    match &mut segment.shape {
        PlanShape::Curvature { start, end, .. } => {
            *start *= sign;
            *end *= sign;
        }
        PlanShape::Cubic { coefficient, .. } => *coefficient *= sign,
    }
    segment
}
