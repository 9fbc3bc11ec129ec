//! `IfcCurveSegment` and its parent curve.
//!
//! A new kind of parent curve is one more arm in [`ParentCurve::read`].

use std::f64::consts::PI;

use glam::{DAffine3, DVec2};
use rayon::prelude::*;

use super::cartesian::{self, axis_placement};
use super::linear_axes::{SegmentPlacer, segment_frame};
use super::older;
use super::parent::{ParentShape, SpiralTerms};
use super::point::is_parameter;
use crate::error::{ErrorCode, Result};
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::ifc::vocabulary::{POLYNOMIAL_TERMS, attribute_in, current_entity};
use crate::instance_id::InstanceId;
use crate::schema::Edition;
use crate::threads::Spread;

/// Coefficients of one coordinate of a polynomial curve. Higher degrees are no road or railway.
const MAX_COEFFICIENTS: usize = 16;

/// Fewer segments than this are read sooner than they are handed to another thread.
pub(super) const SEGMENTS_PER_TASK: usize = 512;

/// A stretch of a parent curve, moved to a placement.
pub(crate) struct CurveSegmentRecord {
    pub id: InstanceId,
    pub placement: DAffine3,
    /// The placement of the next segment, or the curve's EndPoint after the last.
    pub next: Option<DAffine3>,
    pub parent: ParentCurve,
    pub start: CurveMeasure,
    /// Negative for a segment that runs its parent backwards.
    pub length: CurveMeasure,
    /// Whether the file is from before the standard settled what a spiral's terms mean.
    pub has_doubtful_terms: bool,
}

/// SegmentStart or SegmentLength, as it is written.
#[derive(Clone, Copy)]
pub(crate) struct CurveMeasure {
    pub value: f64,
    /// Whether the value is typed as a parameter, and not as a length in the file's unit.
    pub is_parameter: bool,
}

/// The ParentCurve of a segment.
#[derive(Clone)]
pub(crate) struct ParentCurve {
    /// The entity's name in IFC4X3_ADD2, or nothing if there is none.
    pub entity: &'static str,
    pub shape: ParentShape,
    /// The metres in one unit of the curve's parameter.
    pub parameter_size: f64,
}

/// The segments of a composite, gradient or reference curve, without those of no length.
pub(crate) fn curve_segments(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    placer: SegmentPlacer<'_>,
) -> Result<Vec<CurveSegmentRecord>> {
    let mut segments = match read_long_curve(source, curve) {
        Some(segments) => segments,
        None => {
            let entities = curve.follow_all("Segments")?.into_iter();
            let records = entities.map(|segment| CurveSegmentRecord::read(source, segment, placer));
            records.collect::<Result<_>>()?
        }
    };
    let mut next = end_point(source, curve, placer);
    for segment in segments.iter_mut().rev() {
        segment.next = next.replace(segment.placement);
    }
    segments.retain(|segment| segment.span() > 0.0);
    Ok(segments)
}

/// Reads a curve of many segments on all cores. `None` for a short curve, and for one with a flaw
/// or a linear placement, which is left to be read in order.
fn read_long_curve(source: &SourceFile<'_>, curve: &Entity<'_>) -> Option<Vec<CurveSegmentRecord>> {
    let members = curve.value("Segments").as_list()?;
    if members.len() < 2 * SEGMENTS_PER_TASK {
        return None;
    }
    let members = members.par_iter().spread(SEGMENTS_PER_TASK);
    let records = members.map(|member| {
        let segment = source.graph.get(member.as_reference()?).ok()?;
        CurveSegmentRecord::read_alone(source, segment).ok()
    });
    records.collect()
}

/// The EndPoint only confirms the last segment, so a flaw in it costs nothing.
fn end_point(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    placer: SegmentPlacer<'_>,
) -> Option<DAffine3> {
    segment_frame(source, curve.optional_follow("EndPoint").ok()??, placer).ok()
}

/// Where a curve says that it ends: at its closing segment, or else at its EndPoint.
pub(crate) fn closing_place(source: &SourceFile<'_>, curve: &Entity<'_>) -> Option<DVec2> {
    let last = source
        .graph
        .get(curve.references("Segments").last()?)
        .ok()?;
    let placement = match last.real("SegmentLength") {
        Ok(0.0) => last.follow(attribute_in(&last, "Placement")),
        _ => curve.follow("EndPoint"),
    };
    let frame = axis_placement(&placement.ok()?, source.units.length).ok()?;
    Some(frame.translation.truncate())
}

impl CurveSegmentRecord {
    /// One segment apart from its curve, so with nothing as `next` and no linear placement.
    pub(crate) fn read_alone(source: &SourceFile<'_>, segment: Entity<'_>) -> Result<Self> {
        Self::read(source, segment, &mut |axes| {
            let message = "a segment on a linear placement is read only with its curve";
            Err(axes.entity.error(message))
        })
    }

    fn read(
        source: &SourceFile<'_>,
        segment: Entity<'_>,
        placer: SegmentPlacer<'_>,
    ) -> Result<Self> {
        source.count_curve_parts(1);
        let segment = segment.require("IfcCurveSegment")?;
        let placement = segment.follow(attribute_in(&segment, "Placement"))?;
        let placement = segment_frame(source, placement, placer)?;
        let start = CurveMeasure {
            value: segment.optional_real("SegmentStart")?.unwrap_or(0.0),
            is_parameter: is_parameter(segment.value("SegmentStart")),
        };
        let length = CurveMeasure {
            value: segment.real("SegmentLength")?,
            is_parameter: is_parameter(segment.value("SegmentLength")),
        };
        let parent = segment.follow("ParentCurve")?;
        // The closing segment is only a place, whatever its parent.
        let parent = if length.value == 0.0 {
            ParentCurve::straight(source, &parent)
        } else {
            ParentCurve::read(source, &parent)?
        };
        Ok(Self {
            id: segment.id(),
            placement,
            next: None,
            parent,
            start,
            length,
            has_doubtful_terms: !has_settled_curves(source),
        })
    }

    /// By how much the parameter of the whole curve grows over this segment.
    pub(crate) fn span(&self) -> f64 {
        self.length.value.abs()
    }

    pub(crate) fn start_point(&self) -> DVec2 {
        self.placement.translation.truncate()
    }

    pub(crate) fn start_direction(&self) -> f64 {
        self.placement.x_axis.y.atan2(self.placement.x_axis.x)
    }
}

impl ParentCurve {
    /// A line under the name of `curve`, whose parameter is a length.
    fn straight(source: &SourceFile<'_>, curve: &Entity<'_>) -> Self {
        Self {
            entity: current_entity(curve.type_name(), None).map_or("", |known| known.name()),
            shape: ParentShape::Spiral(SpiralTerms::default()),
            parameter_size: source.units.length,
        }
    }

    pub(super) fn read(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Self> {
        let mut parent = Self::straight(source, curve);
        if let Some(shape) = older::parent_shape(source, curve)? {
            parent.shape = shape;
            return Ok(parent);
        }
        match parent.entity {
            "IfcLine" => {
                parent.parameter_size = source.length(&curve.follow("Dir")?, "Magnitude")?
            }
            "IfcPolyline" => parent.parameter_size = edge_length(curve)? * source.units.length,
            "IfcCircle" => {
                let radius = term(source, curve, "Radius")?
                    .ok_or_else(|| curve.error("the circle has no radius"))?;
                parent.shape = single_power(0, 1.0 / radius);
                parent.parameter_size = radius.abs() * source.units.angle;
            }
            "IfcClothoid" => {
                // A cant ramp about the centre has no lift, and IfcOpenShell then writes 0.
                let constant = source.length(curve, "ClothoidConstant")?;
                if constant != 0.0 {
                    parent.shape = single_power(1, constant.signum() / (constant * constant));
                    parent.parameter_size = constant.abs() * PI.sqrt();
                }
            }
            "IfcPolynomialCurve" => {
                parent.shape = ParentShape::Polynomial {
                    x: coefficients(source, curve, "CoefficientsX")?,
                    y: coefficients(source, curve, "CoefficientsY")?,
                };
            }
            name if name.ends_with("Spiral") => {
                parent.shape = ParentShape::Spiral(spiral_terms(source, curve)?);
            }
            _ => {
                let message = format!("an {} is not read as a parent curve", curve.type_name());
                return Err(curve.error(message).coded(ErrorCode::Unsupported));
            }
        }
        Ok(parent)
    }
}

/// The spiral whose curvature is `coefficient` times one power of the arc length.
fn single_power(power: usize, coefficient: f64) -> ParentShape {
    let mut terms = SpiralTerms::default();
    terms.powers[power] = coefficient;
    ParentShape::Spiral(terms)
}

/// The length of a polyline of two points, in the file's unit.
fn edge_length(polyline: &Entity<'_>) -> Result<f64> {
    match &polyline.follow_all("Points")?[..] {
        [from, to] => Ok(cartesian::point(from)?.distance(cartesian::point(to)?)),
        _ => Err(polyline
            .error("a polyline of other than two points is not read as a parent curve")
            .coded(ErrorCode::Unsupported)),
    }
}

/// A constant of a parent curve, in metres. A 0 counts as unset.
fn term(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    attribute: &'static str,
) -> Result<Option<f64>> {
    let term = source.optional_length(curve, attribute_in(curve, attribute))?;
    Ok(term.filter(|term| *term != 0.0))
}

/// The term `A` of the power `n` adds `sign(A)·sⁿ/|A|ⁿ⁺¹` to the curvature.
fn spiral_terms(source: &SourceFile<'_>, spiral: &Entity<'_>) -> Result<SpiralTerms> {
    let mut terms = SpiralTerms::default();
    for ((coefficient, attribute), power) in terms.powers.iter_mut().zip(POLYNOMIAL_TERMS).zip(0..)
    {
        if let Some(term) = term(source, spiral, attribute)? {
            *coefficient = term.signum() / term.abs().powi(power + 1);
        }
    }
    terms.cosine = term(source, spiral, "CosineTerm")?.map_or(0.0, f64::recip);
    terms.sine = term(source, spiral, "SineTerm")?.map_or(0.0, f64::recip);
    Ok(terms)
}

/// The coefficient of the power `n` has the dimension of a length to the power `1 − n`.
fn coefficients(source: &SourceFile<'_>, curve: &Entity<'_>, attribute: &str) -> Result<Vec<f64>> {
    let given = curve.reals(attribute)?;
    if given.len() > MAX_COEFFICIENTS {
        return Err(curve.error(format_args!(
            "{attribute} has more than {MAX_COEFFICIENTS} terms"
        )));
    }
    let unit = source.units.length;
    let in_metres = |(coefficient, power): (&f64, i32)| coefficient * unit.powi(1 - power);
    Ok(given.iter().zip(0..).map(in_metres).collect())
}

/// Whether the file is from after the standard settled what curve segments mean: the terms of a
/// spiral, and how a curve gives lift and roll.
pub(crate) fn has_settled_curves(source: &SourceFile<'_>) -> bool {
    source.graph.edition() >= Edition::Ifc4x3
}
