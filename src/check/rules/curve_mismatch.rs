//! The rule that an alignment's curves stay with its layouts.
//!
//! The importer takes the geometry from the layouts, but many programs draw the curves. So each
//! curve is read as though it were a layout, and the two are compared at a few points of every
//! segment and at their ends.

use rayon::prelude::*;

use crate::check::breaches::Breaches;
use crate::check::entity_names::curve_entity;
use crate::check::evaluated::{EvaluatedModel, IfcEvidence, MAIN_VARIANT, SegmentRef};
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::CurveReader;
use crate::model::{Centreline, LayoutKind, MILLIMETRE, prepare_plan};
use crate::schema::Edition;
use crate::threads::Spread;

/// Where each segment is compared, as shares of its length. The ends are left out, since the
/// segment on either side may count there.
const SHARES: [f64; 7] = [0.001, 0.15, 0.3, 0.5, 0.7, 0.85, 0.999];

/// A layout, and one curve that stands for it.
struct LayoutWithCurve<'a> {
    line: &'a Centreline<'a>,
    kind: LayoutKind,
    curve: &'a Entity<'a>,
}

/// How far a curve is from its layout, in metres.
#[derive(Default)]
struct CurveDeparture {
    largest: f64,
    /// The segment of the layout in which the difference is `largest`.
    largest_segment: usize,
    largest_distance: f64,
    /// The first distance at which the two are more than a millimetre apart.
    first_distance: Option<f64>,
    last_segment: usize,
    /// How much further than the layout's last segment the curve reaches.
    overrun: f64,
}

/// `curve-mismatch`: a curve stays within a millimetre of its layout.
pub(super) fn curves_follow_layouts(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(ifc) = model.ifc() else {
        return;
    };
    let Some(reader) = &ifc.file.curve_reader else {
        return;
    };
    let pairs = layouts_with_curves(model, ifc);
    let compared: Vec<_> = pairs
        .par_iter()
        .spread(1)
        .map(|pair| pair.compare(reader))
        .collect();
    let mut departures = Vec::new();
    for (pair, compared) in pairs.iter().zip(compared) {
        match compared {
            Ok(Some(departure)) if departure.size() > MILLIMETRE => {
                departures.push((departure.size(), move || pair.describe(model, &departure)));
            }
            Ok(_) => {}
            Err(error) => breaches.add_kind("unread", || {
                error.context(format_args!(
                    "the curve {} cannot be evaluated",
                    pair.curve.id()
                ))
            }),
        }
    }
    breaches.add_largest_first(departures);
}

fn layouts_with_curves<'a>(
    model: &EvaluatedModel<'a>,
    ifc: IfcEvidence<'a>,
) -> Vec<LayoutWithCurve<'a>> {
    let mut pairs = Vec::new();
    for line in model.centrelines() {
        for kind in LayoutKind::ALL {
            // The release candidates had not settled how a curve gives lift and roll.
            if kind == LayoutKind::Cant && ifc.file.graph.edition() < Edition::Ifc4x3 {
                continue;
            }
            let alignment = line.alignment.global_id;
            let Some((_, curves)) = ifc.origins.layout(alignment, kind, MAIN_VARIANT) else {
                continue;
            };
            for curve in curves.iter().filter_map(|id| ifc.file.curves.get(id)) {
                if curve.kind == Some(kind) {
                    pairs.push(LayoutWithCurve {
                        line,
                        kind,
                        curve: &curve.entity,
                    });
                }
            }
        }
    }
    pairs
}

impl LayoutWithCurve<'_> {
    /// `None` if the layout or the curve has nothing to compare.
    fn compare(&self, reader: &CurveReader<'_>) -> Result<Option<CurveDeparture>> {
        match self.kind {
            LayoutKind::Horizontal => self.compare_plan(reader).map(Some),
            LayoutKind::Vertical => self.compare_profile(reader),
            LayoutKind::Cant => self.compare_cant(reader),
        }
    }

    fn compare_plan(&self, reader: &CurveReader<'_>) -> Result<CurveDeparture> {
        let designed = &self.line.curves.plan;
        let read = reader.plan(self.curve, self.line.alignment.cant.as_ref())?;
        let drawn = prepare_plan(&read, self.line.curves.cant.as_ref())
            .map_err(|error| self.at_curve(&error))?;
        let segments = designed.segments().iter().enumerate();
        let spans = segments.map(|(index, own)| (designed.start_distance(index), own.length));
        Ok(CurveDeparture::measure(spans, drawn.length(), |at| {
            designed.at(at).position.distance(drawn.at(at).position)
        }))
    }

    fn compare_profile(&self, reader: &CurveReader<'_>) -> Result<Option<CurveDeparture>> {
        let Some(designed) = &self.line.curves.profile else {
            return Ok(None);
        };
        let Some(read) = reader.profile(self.curve)? else {
            return Ok(None);
        };
        let drawn = read.prepare().map_err(|error| self.at_curve(&error))?;
        let (_, end) = drawn.range();
        let spans = designed
            .segments()
            .iter()
            .map(|own| (own.start, own.length));
        Ok(Some(CurveDeparture::measure(spans, end, |at| {
            (designed.at(at).height - drawn.at(at).height).abs()
        })))
    }

    /// The difference is that in the height of the rail that is further off.
    fn compare_cant(&self, reader: &CurveReader<'_>) -> Result<Option<CurveDeparture>> {
        let Some(designed) = &self.line.curves.cant else {
            return Ok(None);
        };
        let Some(read) = reader.cant(self.curve)? else {
            return Ok(None);
        };
        let drawn = read.prepare().map_err(|error| self.at_curve(&error))?;
        let (_, end) = drawn.range();
        let spans = designed
            .segments()
            .iter()
            .map(|own| (own.start, own.length));
        let layout = self.line.alignment.cant.as_ref();
        let half_gauge = layout.map_or(0.0, |cant| cant.rail_head_distance / 2.0);
        Ok(Some(CurveDeparture::measure(spans, end, |at| {
            let (a, b) = (designed.at(at), drawn.at(at));
            (a.lift - b.lift).abs() + (a.lean - b.lean).abs() * half_gauge
        })))
    }

    fn at_curve(&self, error: &Error) -> Error {
        self.curve.error(error.message())
    }

    /// Tells where the two are furthest apart, or else how their ends differ.
    fn describe(&self, model: &EvaluatedModel<'_>, departure: &CurveDeparture) -> Error {
        let curve = format!("the {} {}", curve_entity(self.kind), self.curve.id());
        let Some(first_distance) = departure.first_distance else {
            let overrun = model.length(departure.overrun.abs());
            let side = if departure.overrun > 0.0 {
                "before"
            } else {
                "after"
            };
            let last = SegmentRef::new(self.line, self.kind, departure.last_segment);
            return model.error_at(last, format_args!("ends {overrun} {side} {curve} does"));
        };
        let measured = match self.kind {
            LayoutKind::Horizontal => "in plan",
            LayoutKind::Vertical => "in height",
            LayoutKind::Cant => "at a rail",
        };
        let fault = format!(
            "is {} {measured} from {curve} at distance {}; they first differ at {}",
            model.length(departure.largest),
            model.length(departure.largest_distance),
            model.length(first_distance)
        );
        model.error_at(
            SegmentRef::new(self.line, self.kind, departure.largest_segment),
            fault,
        )
    }
}

impl CurveDeparture {
    /// Samples `difference_at` a distance. `spans` are the start and the length of each segment of
    /// the layout, and `curve_end` is the last distance that the curve has.
    fn measure(
        spans: impl Iterator<Item = (f64, f64)>,
        curve_end: f64,
        difference_at: impl Fn(f64) -> f64,
    ) -> Self {
        let mut departure = Self::default();
        for (segment, (start, length)) in spans.enumerate() {
            departure.last_segment = segment;
            departure.overrun = curve_end - start - length;
            for distance in SHARES.map(|share| start + share * length) {
                if distance <= curve_end {
                    departure.record(segment, distance, difference_at(distance));
                }
            }
        }
        departure
    }

    fn record(&mut self, segment: usize, distance: f64, difference: f64) {
        if difference > MILLIMETRE {
            self.first_distance.get_or_insert(distance);
        }
        if difference > self.largest {
            self.largest = difference;
            self.largest_segment = segment;
            self.largest_distance = distance;
        }
    }

    fn size(&self) -> f64 {
        self.largest.max(self.overrun.abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO_SEGMENTS: [(f64, f64); 2] = [(0.0, 100.0), (100.0, 100.0)];

    #[test]
    fn a_bulge_is_found_where_it_starts_and_where_it_is_largest() {
        // A triangle from 120 to 180, which is 0.3 high at 150.
        let bulge = |at: f64| (0.3 - (at - 150.0).abs() / 100.0).max(0.0);
        let found = CurveDeparture::measure(TWO_SEGMENTS.into_iter(), 200.0, bulge);
        assert_eq!(found.first_distance, Some(130.0));
        assert_eq!((found.largest_segment, found.largest_distance), (1, 150.0));
        assert_eq!(found.size(), 0.3);
    }

    #[test]
    fn a_short_curve_is_not_compared_past_its_end() {
        let beyond = |at: f64| if at > 160.0 { 99.0 } else { 0.0 };
        let found = CurveDeparture::measure(TWO_SEGMENTS.into_iter(), 160.0, beyond);
        assert_eq!((found.first_distance, found.overrun), (None, -40.0));
    }
}
