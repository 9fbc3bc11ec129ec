//! A horizontal layout from a curve in plan.

use super::edges::push_simple_curve;
use super::fit::{LayoutSegments, warn_of_fit};
use super::path::{CurvePath, ParameterScale};
use super::plan_shape::{between_ends, helmert_pair, shape};
use super::reading::{ReadShape, ReadingChooser, SegmentReading};
use crate::error::Result;
use crate::geometry::Cant;
use crate::graph::Entity;
use crate::ifc::import::records::{CurveSegmentRecord, PlanRecord};
use crate::ifc::import::source::SourceFile;
use crate::model::{CantAlignment, HorizontalSegment};
use crate::report::Report;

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
    let mut path = CurvePath::default();
    match PlanRecord::read(source, curve)? {
        PlanRecord::Simple(parts) => {
            for part in parts {
                push_simple_curve(source, part?, &mut path, report)?;
            }
        }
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

/// What a distance along a curve in plan means when it is given as an `IfcParameterValue`.
pub(crate) fn parameter_scale(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
) -> Result<ParameterScale> {
    Ok(plan(source, curve, None, &mut Report::default())?.scale)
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
