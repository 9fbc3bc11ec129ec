//! A horizontal layout from a curve in plan.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::edges::push_edges;
use super::fit::{LayoutSegments, warn_of_fit};
use super::path::{CurvePath, Heights, ParameterScale};
use super::plan_shape::{between_ends, helmert_pair, shape};
use super::reading::{ReadShape, ReadingChooser, SegmentReading};
use super::trimmed::push_spiral;
use crate::error::Result;
use crate::geometry::{Cant, CurveFrame, Plan};
use crate::graph::Entity;
use crate::ifc::import::records::{
    CurveChain, CurveSegmentRecord, LinearAxes, PlanRecord, SimpleCurve,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{CantAlignment, HorizontalSegment, prepare_plan};
use crate::report::Report;

/// Curves whose segments are each placed along the next, as a siding that leaves a branch line.
const MAX_BRANCH_DEPTH: usize = 8;

/// The cant is read this share of a segment inside its ends, in case it jumps there.
const INSIDE: f64 = 1e-9;

/// The layouts of a curve that is based on no other. A Viennese bend sways with the cant, so its
/// height of gravity can be found only with `cant`.
pub(crate) fn plan(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    cant: Option<&CantAlignment>,
    report: &mut Report,
) -> Result<CurvePath> {
    PlanReader::default().read(source, curve, cant, report)
}

/// Reads a curve in plan, and those that its segments are placed along.
#[derive(Default)]
struct PlanReader {
    /// The curves that segments are placed along, each read once.
    bases: FxHashMap<InstanceId, (Plan, ParameterScale)>,
    depth: usize,
}

impl PlanReader {
    fn read(
        &mut self,
        source: &SourceFile<'_>,
        curve: &Entity<'_>,
        cant: Option<&CantAlignment>,
        report: &mut Report,
    ) -> Result<CurvePath> {
        let mut path = CurvePath::default();
        match PlanRecord::read(source, curve, &mut |axes| self.place(source, axes))? {
            PlanRecord::Simple(parts) => push_parts(source, parts, &mut path, report)?,
            PlanRecord::Segments(segments) => {
                let cant = cant.and_then(|cant| cant.prepare().ok());
                push_segments(source, &segments, cant.as_ref(), &mut path, report)?;
            }
        }
        if path.horizontal.segments.is_empty() {
            return Err(curve.error("the curve has no length in plan"));
        }
        Ok(path)
    }

    /// The frame in plan of a placement along another curve.
    fn place(&mut self, source: &SourceFile<'_>, axes: &LinearAxes<'_>) -> Result<DAffine3> {
        if !self.bases.contains_key(&axes.curve.id()) {
            let base = self.read_base(source, axes)?;
            self.bases.insert(axes.curve.id(), base);
        }
        let (plan, scale) = &self.bases[&axes.curve.id()];
        let distance = match axes.point.parameter {
            Some(parameter) => scale.distance(parameter, source.units.length),
            None => axes.point.distance,
        };
        let on_curve = CurveFrame::new(&plan.at(distance), None, None).to_affine();
        Ok(on_curve * axes.frame_at(axes.point.offsets * DVec3::new(1.0, 1.0, 0.0))?)
    }

    fn read_base(
        &mut self,
        source: &SourceFile<'_>,
        axes: &LinearAxes<'_>,
    ) -> Result<(Plan, ParameterScale)> {
        if self.depth == MAX_BRANCH_DEPTH {
            return Err(axes.entity.error(format_args!(
                "the segment is placed along its own curve, or through over {MAX_BRANCH_DEPTH} \
                 others"
            )));
        }
        let chain = CurveChain::from_curve(axes.curve.clone())?;
        if !chain.offsets.is_empty() {
            let message = "a segment that is placed along an offset curve is not read";
            return Err(axes.entity.error(message));
        }
        self.depth += 1;
        let path = self.read(source, &chain.plan, None, &mut Report::without_warnings());
        self.depth -= 1;
        let path = path?;
        Ok((prepare_plan(&path.horizontal, None)?, path.scale))
    }
}

fn push_parts(
    source: &SourceFile<'_>,
    parts: Vec<SimpleCurve>,
    path: &mut CurvePath,
    report: &mut Report,
) -> Result<()> {
    let mut parts = parts.into_iter().peekable();
    while let Some(part) = parts.next() {
        match part {
            SimpleCurve::Segment(segment) => {
                path.push(segment.length / source.units.length, vec![segment], None);
            }
            SimpleCurve::Edges {
                id,
                edges,
                has_heights,
            } => push_edges(
                source,
                id,
                edges,
                Heights::kept_if(has_heights),
                path,
                report,
            )?,
            SimpleCurve::Spiral(spiral) => {
                push_spiral(source, &spiral, parts.peek(), path, report)?;
            }
        }
    }
    Ok(())
}

/// What a distance along a curve in plan means when it is given as an `IfcParameterValue`.
pub(crate) fn parameter_scale(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
) -> Result<ParameterScale> {
    Ok(plan(source, curve, None, &mut Report::without_warnings())?.scale)
}

fn push_segments(
    source: &SourceFile<'_>,
    segments: &[CurveSegmentRecord],
    cant: Option<&Cant>,
    path: &mut CurvePath,
    report: &mut Report,
) -> Result<()> {
    let mut chooser = ReadingChooser::new(source);
    let mut segments = segments.iter().peekable();
    while let Some(segment) = segments.next() {
        if let Some(second) = segments.peek()
            && let Some(helmert) = helmert_pair(segment, second, &source.units)
        {
            path.push(segment.span() + second.span(), vec![helmert], None);
            segments.next();
            continue;
        }
        let cant = CantAhead {
            cant,
            start: path.length(),
        };
        let read = |reading| read_segment(source, segment, reading, cant);
        let chosen = chooser.choose(segment, &readings(source, segment), read, report)?;
        if chosen.is_fitted {
            warn_of_fit(source, segment.id, report);
        }
        path.push(segment.span(), chosen.segments, None);
    }
    Ok(())
}

fn readings(source: &SourceFile<'_>, segment: &CurveSegmentRecord) -> Vec<SegmentReading> {
    let mut readings = SegmentReading::all(segment, &source.units);
    if segment.has_doubtful_terms {
        readings.push(SegmentReading {
            terms_are_wrong: true,
            ..SegmentReading::STANDARD
        });
    }
    readings
}

fn read_segment(
    source: &SourceFile<'_>,
    segment: &CurveSegmentRecord,
    reading: SegmentReading,
    cant: CantAhead<'_>,
) -> Result<ReadShape<LayoutSegments<HorizontalSegment>>> {
    let shape = if reading.terms_are_wrong {
        let length = SegmentReading::AS_LENGTH
            .stretch(segment, &source.units)
            .length;
        between_ends(segment, length.abs()).map(LayoutSegments::exact)
    } else {
        let stretch = reading.stretch(segment, &source.units);
        shape(segment, &stretch, cant.lean_change(stretch.length.abs()))
    };
    let shape = shape.map_err(|error| source.locate(error, segment.id))?;
    let end = match shape.segments.last() {
        Some(last) => last.to_plan(cant.lean_change(last.length)).end()?.position,
        None => segment.start_point(),
    };
    Ok(ReadShape { shape, end })
}

/// The alignment's cant, from the distance at which a segment starts.
#[derive(Clone, Copy)]
struct CantAhead<'a> {
    cant: Option<&'a Cant>,
    start: f64,
}

impl CantAhead<'_> {
    fn lean_change(self, length: f64) -> f64 {
        let Some(cant) = self.cant else {
            return 0.0;
        };
        cant.at(self.start + length * (1.0 - INSIDE)).lean
            - cant.at(self.start + length * INSIDE).lean
    }
}
