//! A vertical layout from an `IfcGradientCurve`.
//!
//! The curve lies in the plane of distance and height. A line, a circle, a clothoid and a parabola
//! are kinds of vertical segment. Any other parent is drawn as if in plan, and fitted.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::fit::{LayoutSegments, fit_heights, warn_of_fit};
use super::plan_shape;
use super::polynomial::parameter_at;
use super::reading::{ReadShape, ReadingChooser, SegmentReading};
use super::stretch::ParentStretch;
use crate::error::{Error, Result};
use crate::geometry::{Plan, Profile, integrate};
use crate::graph::Entity;
use crate::ifc::import::records::{CurveSegmentRecord, ParentShape, SpiralTerms, curve_segments};
use crate::ifc::import::source::SourceFile;
use crate::ifc::units::FileUnits;
use crate::model::{VerticalAlignment, VerticalKind, VerticalSegment};
use crate::report::Report;

/// `None` for a curve with no segment of any length.
pub(crate) fn profile(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    report: &mut Report,
) -> Result<Option<VerticalAlignment>> {
    let mut chooser = ReadingChooser::new(source);
    let mut segments = Vec::new();
    for segment in &curve_segments(source, curve, &mut |axes| axes.in_profile(curve))? {
        let mut readings = SegmentReading::all(segment, &source.units);
        SegmentReading::add_variants(&mut readings, |reading| reading.length_is_horizontal = true);
        let read = |reading| {
            read_segment(segment, reading, &source.units)
                .map_err(|error| source.locate(error, segment.id))
        };
        let chosen = chooser.choose(segment, &readings, read, report)?;
        if chosen.is_fitted {
            warn_of_fit(source, segment.id, report);
        }
        segments.extend(chosen.segments);
    }
    Ok((!segments.is_empty()).then(|| VerticalAlignment::new(segments)))
}

fn read_segment(
    segment: &CurveSegmentRecord,
    reading: SegmentReading,
    units: &FileUnits,
) -> Result<ReadShape<LayoutSegments<VerticalSegment>>> {
    let shape = shape(segment, reading, units)?;
    let segments: Vec<_> = shape
        .segments
        .iter()
        .map(VerticalSegment::to_profile)
        .collect();
    let profile = Profile::new(&segments)?;
    let distance = profile.range().1;
    let end = DVec2::new(distance, profile.at(distance).height);
    Ok(ReadShape { shape, end })
}

/// The segments with the shape that one reading gives `segment`.
pub(super) fn shape(
    segment: &CurveSegmentRecord,
    reading: SegmentReading,
    units: &FileUnits,
) -> Result<LayoutSegments<VerticalSegment>> {
    let stretch = reading.stretch(segment, units);
    let slope = segment.start_direction();
    let sloped = SlopedStretch {
        stretch,
        start: segment.start_point(),
        slope,
        gradient: gradient_of(slope)?,
        length: stretch.length.abs(),
        length_is_horizontal: reading.length_is_horizontal,
    };
    let exact = match (segment.parent.entity, &segment.parent.shape) {
        ("IfcLine" | "IfcPolyline", _) => sloped.line(),
        ("IfcCircle", ParentShape::Spiral(circle)) => sloped.circle(circle)?,
        ("IfcClothoid", ParentShape::Spiral(clothoid)) => sloped.clothoid(clothoid)?,
        (_, ParentShape::Polynomial { x, y }) if is_parabola(x, y) => sloped.parabola(x, y),
        _ => return fitted(segment, &stretch).map(LayoutSegments::fitted),
    };
    Ok(LayoutSegments::exact(exact))
}

fn gradient_of(slope: f64) -> Result<f64> {
    if slope.abs() < FRAC_PI_2 {
        Ok(slope.tan())
    } else {
        Err(Error::invalid("the profile turns past the vertical"))
    }
}

fn is_parabola(x: &[f64], y: &[f64]) -> bool {
    x.len() == 2 && x[1] != 0.0 && y.iter().skip(3).all(|term| *term == 0.0)
}

/// A stretch of a parent curve, placed in the plane of distance and height.
struct SlopedStretch {
    stretch: ParentStretch,
    /// The distance and the height.
    start: DVec2,
    /// The angle at the start.
    slope: f64,
    /// The tangent of `slope`.
    gradient: f64,
    length: f64,
    length_is_horizontal: bool,
}

impl SlopedStretch {
    /// A segment from the start, whose horizontal length is `run`.
    fn segment(&self, kind: VerticalKind, run: f64, end_gradient: f64) -> VerticalSegment {
        VerticalSegment::new(
            kind,
            self.start.x,
            run,
            self.start.y,
            [self.gradient, end_gradient],
        )
    }

    /// The horizontal length: the file's, or else what `of_sloped_length` makes of the file's.
    fn run(&self, of_sloped_length: impl FnOnce(f64) -> f64) -> f64 {
        if self.length_is_horizontal {
            self.length
        } else {
            of_sloped_length(self.length)
        }
    }

    fn line(&self) -> VerticalSegment {
        let run = self.run(|length| length * self.slope.cos());
        self.segment(VerticalKind::ConstantGradient, run, self.gradient)
    }

    fn circle(&self, circle: &SpiralTerms) -> Result<VerticalSegment> {
        let curvature = self.stretch.curvature(circle, 0.0);
        let end_slope = if self.length_is_horizontal {
            (self.slope.sin() + self.length * curvature).asin()
        } else {
            self.slope + self.length * curvature
        };
        let chord = 2.0 * ((end_slope - self.slope) / 2.0).sin() / curvature;
        let run = self.run(|_| chord * ((self.slope + end_slope) / 2.0).cos());
        Ok(self.segment(VerticalKind::CircularArc, run, gradient_of(end_slope)?))
    }

    fn clothoid(&self, clothoid: &SpiralTerms) -> Result<VerticalSegment> {
        let slope_at = |s: f64| self.slope + self.stretch.turn(clothoid, s);
        let end_gradient = gradient_of(slope_at(self.length))?;
        let run = self.run(|length| integrate(|s| slope_at(s).cos(), 0.0, length));
        Ok(VerticalSegment {
            kind: VerticalKind::Clothoid,
            start_curvature: Some(self.stretch.curvature(clothoid, 0.0)),
            ..self.segment(VerticalKind::Clothoid, run, end_gradient)
        })
    }

    /// The placement gives the height and the gradient, so only the square term is read.
    fn parabola(&self, x: &[f64], y: &[f64]) -> VerticalSegment {
        let second_derivative = 2.0 * y.get(2).unwrap_or(&0.0) / (x[1] * x[1]);
        let bend =
            second_derivative * self.stretch.hand * self.stretch.length.signum() * x[1].signum();
        let run =
            self.run(|length| parameter_at(&|run| (self.gradient + bend * run).hypot(1.0), length));
        self.segment(VerticalKind::ParabolicArc, run, self.gradient + bend * run)
    }
}

fn fitted(segment: &CurveSegmentRecord, stretch: &ParentStretch) -> Result<Vec<VerticalSegment>> {
    let in_plan = plan_shape::shape(segment, stretch, 0.0)?.segments;
    let in_plan: Vec<_> = in_plan.iter().map(|segment| segment.to_plan(0.0)).collect();
    let drawn = Plan::new(&in_plan)?;
    fit_heights(
        &drawn,
        [0.0, drawn.length()].map(|s| drawn.at(s).position.x),
    )
}
