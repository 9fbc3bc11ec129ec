//! B-spline and Bézier curves, with or without weights, by de Boor's algorithm.

use std::iter::repeat_n;

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::import::records::cartesian_point;
use crate::limits::MAX_SPLINE_DEGREE;

pub(crate) struct ShapeSpline {
    degree: usize,
    /// Each control point times its weight, and the weight.
    controls: Vec<DVec4>,
    /// Each as often as its multiplicity.
    knots: Vec<f64>,
}

impl ShapeSpline {
    /// `unit` is the size in metres of the file's unit.
    pub(crate) fn read(curve: &Entity<'_>, unit: f64) -> Result<Self> {
        let controls = weighted_controls(curve, unit)?;
        let degree = curve.real("Degree")? as usize;
        if degree == 0 || degree >= controls.len() {
            return Err(curve.error("the spline's Degree must be from 1 to under its points"));
        }
        if degree > MAX_SPLINE_DEGREE {
            return Err(Error::limit(format_args!(
                "the degree of the spline {} is over {MAX_SPLINE_DEGREE}",
                curve.id()
            )));
        }
        let count = controls.len() + degree + 1;
        let knots = if curve.is_a("IfcBSplineCurveWithKnots") {
            stated_knots(curve, count)?
        } else {
            bezier_knots(degree, controls.len())
        };
        if knots.len() != count || !knots.is_sorted() {
            return Err(curve.error(format_args!(
                "the spline needs {count} rising knots, counted with their multiplicities"
            )));
        }
        Ok(Self {
            degree,
            controls,
            knots,
        })
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    /// The index of the first knot of each polynomial piece, and the piece's parameters.
    pub(crate) fn spans(&self) -> impl Iterator<Item = (usize, [f64; 2])> {
        let spans = self.degree..self.controls.len();
        let spans = spans.map(|span| (span, [self.knots[span], self.knots[span + 1]]));
        spans.filter(|(_, [from, to])| from < to)
    }

    /// The point and the derivative of one of the [`Self::spans`].
    pub(crate) fn at(&self, span: usize, parameter: f64) -> (DVec3, DVec3) {
        let first = span - self.degree;
        let mut points = SmallVec::<[DVec4; 8]>::from_slice(&self.controls[first..=span]);
        let mut change = DVec4::ZERO;
        for level in 1..=self.degree {
            for index in (level..=self.degree).rev() {
                let from = self.knots[first + index];
                let width = self.knots[span + 1 + index - level] - from;
                change = (points[index] - points[index - 1]) / width;
                points[index] = points[index - 1] + change * (parameter - from);
            }
        }
        let (weighted, change) = (points[self.degree], change * self.degree as f64);
        let point = weighted.truncate() / weighted.w;
        (point, (change.truncate() - point * change.w) / weighted.w)
    }
}

fn weighted_controls(curve: &Entity<'_>, unit: f64) -> Result<Vec<DVec4>> {
    let mut controls = Vec::new();
    for point in curve.follow_each("ControlPointsList") {
        controls.push((cartesian_point(&point?)? * unit).extend(1.0));
    }
    if curve.value("WeightsData").is_unset() {
        return Ok(controls);
    }
    let weights = curve.reals("WeightsData")?;
    if weights.len() != controls.len() || weights.iter().any(|weight| *weight <= 0.0) {
        return Err(curve.error("the spline needs one positive weight for each control point"));
    }
    let weighted = controls.iter().zip(weights);
    Ok(weighted.map(|(point, weight)| *point * weight).collect())
}

/// Stops at one more than the `count` that is needed.
fn stated_knots(curve: &Entity<'_>, count: usize) -> Result<Vec<f64>> {
    let knots = curve.reals("Knots")?.into_iter();
    let knots = knots.zip(curve.reals("KnotMultiplicities")?);
    let repeated = knots.flat_map(|(knot, times)| repeat_n(knot, times as usize));
    Ok(repeated.take(count + 1).collect())
}

/// The knots of Bézier curves that are joined end to end, each one unit long.
fn bezier_knots(degree: usize, controls: usize) -> Vec<f64> {
    let pieces = (controls - 1) / degree;
    let times = |joint| degree + usize::from(joint == 0 || joint == pieces);
    let repeated = (0..=pieces).flat_map(|joint| repeat_n(joint as f64, times(joint)));
    repeated.collect()
}
