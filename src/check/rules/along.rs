//! Rules for what lies along the plan and has to suit it: cant, profiles, elements and stations.

use super::joints::STRAIGHT;
use crate::check::breaches::Breaches;
use crate::check::evaluated::{EvaluatedModel, SegmentRef};
use crate::error::Error;
use crate::files::Format;
use crate::model::{CantSegment, Centreline, LayoutKind, LocatedClass, LocatedElement, MILLIMETRE};

/// Stations and the ends of layouts are often rounded to this.
const CENTIMETRE: f64 = 0.01;

/// Less cant than this, in metres, is on no side at all.
const SLIGHT_CANT: f64 = 0.005;

/// No railway cants by a fifth of its gauge, which is 300 mm on standard gauge.
const GREATEST_CANT_SHARE: f64 = 0.2;

/// `cant-side`: cant raises the outer rail.
pub(super) fn cant_side(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut wrong = Vec::new();
    for (place, segment) in cant_segments(model) {
        let adverse_at = |share| adverse_cant(place, segment, share);
        // Ramps and transitions need not coincide, so one adverse point near an end proves nothing.
        if let Some(cant) = adverse_at(0.5)
            && (adverse_at(0.25).is_some() || adverse_at(0.75).is_some())
        {
            wrong.push((cant, move || {
                let side = if cant > 0.0 { "right" } else { "left" };
                let fault = format!(
                    "raises the {side} rail by {} at distance {}, where the track turns {side}",
                    model.length(cant.abs()),
                    model.length(segment.start_distance + segment.length / 2.0)
                );
                model.error_at(place, fault)
            }));
        }
    }
    breaches.add_largest_first(wrong);
}

/// The height of the right rail over the left at a `share` of the segment's length, if the inner
/// rail of a curve is the higher one there.
fn adverse_cant(place: SegmentRef<'_>, segment: &CantSegment, share: f64) -> Option<f64> {
    let curves = &place.line.curves;
    let along = share * segment.length;
    let rails = curves.cant.as_ref()?.at_segment(place.index, along);
    let cant = rails.right - rails.left;
    let curvature = curves.plan.at(segment.start_distance + along).curvature;
    let is_adverse =
        cant * curvature < 0.0 && cant.abs() > SLIGHT_CANT && curvature.abs() > STRAIGHT;
    is_adverse.then_some(cant)
}

/// `impossible-cant`: cant is a small share of the rail-head distance.
pub(super) fn impossible_cant(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut excessive = Vec::new();
    for (place, segment) in cant_segments(model) {
        let cant = segment.greatest_cant();
        if let Some(layout) = &place.line.alignment.cant
            && cant > GREATEST_CANT_SHARE * layout.rail_head_distance
        {
            excessive.push((cant, move || {
                let fault = format!(
                    "has a cant of {} between rails {} apart",
                    model.length(cant),
                    model.length(layout.rail_head_distance)
                );
                model.error_at(place, fault)
            }));
        }
    }
    breaches.add_largest_first(excessive);
}

fn cant_segments<'a>(
    model: &EvaluatedModel<'a>,
) -> impl Iterator<Item = (SegmentRef<'a>, &'a CantSegment)> + use<'a> {
    model.centrelines().iter().flat_map(|line| {
        let segments = line.alignment.cant.iter().flat_map(|cant| &cant.segments);
        segments
            .enumerate()
            .map(move |(index, segment)| (SegmentRef::new(line, LayoutKind::Cant, index), segment))
    })
}

/// `layout-beyond-end`: profile and cant stay within the plan.
pub(super) fn layout_beyond_end(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut overruns = Vec::new();
    for reach in model.centrelines().iter().flat_map(layout_reaches) {
        let length = reach.first.line.length();
        for (segment, overrun, verb, side) in [
            (reach.first, -reach.start, "starts", "before the start"),
            (reach.last, reach.end - length, "ends", "after the end"),
        ] {
            if overrun > CENTIMETRE {
                overruns.push((overrun, move || {
                    let fault = format!(
                        "{verb} {} {side} of the plan, which is {} long",
                        model.length(overrun),
                        model.length(length)
                    );
                    model.error_at(segment, fault)
                }));
            }
        }
    }
    breaches.add_largest_first(overruns);
}

/// The first and the last segment of a profile or cant, and the distances that it reaches.
struct LayoutReach<'a> {
    first: SegmentRef<'a>,
    last: SegmentRef<'a>,
    start: f64,
    end: f64,
}

/// The reach of each profile of an alignment, and then of its cant.
fn layout_reaches<'a>(line: &'a Centreline<'a>) -> Vec<LayoutReach<'a>> {
    let mut reaches = Vec::new();
    for (variant, layout) in line.alignment.verticals().enumerate() {
        if let (Some(first), Some(last)) = (layout.segments.first(), layout.segments.last()) {
            let place = SegmentRef::new(line, LayoutKind::Vertical, 0).with_variant(variant);
            reaches.push(LayoutReach {
                first: place,
                last: place.with_index(layout.segments.len() - 1),
                start: first.start_distance,
                end: last.end_distance(),
            });
        }
    }
    if let Some(layout) = &line.alignment.cant
        && let (Some(first), Some(last)) = (layout.segments.first(), layout.segments.last())
    {
        reaches.push(LayoutReach {
            first: SegmentRef::new(line, LayoutKind::Cant, 0),
            last: SegmentRef::new(line, LayoutKind::Cant, layout.segments.len() - 1),
            start: first.start_distance,
            end: last.end_distance(),
        });
    }
    reaches
}

/// `beyond-end`: an element lies within the plan and the profile that place it.
pub(super) fn beyond_end(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut outside = Vec::new();
    for (element, line, distances) in model.network.all_located() {
        let uncovered = distances
            .iter()
            .find_map(|&at| Some((at, line.layout_short_of(at, element.basis)?)));
        let Some((distance, layout)) = uncovered else {
            continue;
        };
        let overrun = overrun_at(line, distance);
        // Between the ends there can only be a gap in the profile, which has a rule of its own.
        if overrun > 0.0 {
            outside.push((overrun, move || {
                let error = Error::invalid(format_args!(
                    "'{:.80}' lies at distance {}, {} beyond the {layout} of '{:.80}'",
                    element.object().label(),
                    model.length(distance),
                    model.length(overrun),
                    line.alignment.object().label()
                ));
                model.places.locate(error, element.global_id)
            }));
        }
    }
    breaches.add_largest_first(outside);
}

/// How far `distance` lies beyond an end of the plan, or within the plan beyond an end of the
/// profile. It is negative between the ends.
fn overrun_at(line: &Centreline<'_>, distance: f64) -> f64 {
    let (start, end) = match &line.curves.profile {
        Some(profile) if line.curves.covers(distance) => profile.range(),
        _ => (0.0, line.length()),
    };
    (start - distance).max(distance - end)
}

/// `station-mismatch`: the station that a referent states is the one that its distance reaches.
pub(super) fn station(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    for line in model.centrelines() {
        // After one wrong station, the next right one jumps back by as much.
        let mut last_jump = 0.0;
        for mark in stated_stations(model, line) {
            let jump = mark.jump();
            let is_wrong = jump.abs() > CENTIMETRE
                && (jump + last_jump).abs() > CENTIMETRE
                && !mark.may_jump(model.format);
            last_jump = if is_wrong && !mark.is_incoming {
                jump
            } else {
                0.0
            };
            // A child alignment inherits its parent's referents, which are reported there.
            if is_wrong && mark.referent.along == line.alignment.global_id {
                breaches.add_kind(mark.noun(), || mark.describe(model, line));
            }
        }
    }
    for (referent, line, distances) in model.network.all_located() {
        if let Some(label) = labelled_station(referent, line, distances)
            && label.jump().abs() > CENTIMETRE
        {
            breaches.add_kind("label", || label.describe(model, line));
        }
    }
}

/// The station of a referent that only labels its point. Beside an equation it may be the station
/// back or the one ahead, and the nearer counts. One that is measured from a post is no station.
fn labelled_station<'a>(
    referent: &'a LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
) -> Option<StatedStation<'a>> {
    if referent.class != LocatedClass::Referent
        || referent.positions().any(|at| at.referent.is_some())
    {
        return None;
    }
    let label = referent.property_sets.get("Pset_Stationing", "Station")?;
    let (stated, distance) = (label.value.as_number()?, *distances.first()?);
    let sides = [distance, distance - MILLIMETRE].map(|at| line.station(at));
    let miss = |station: &f64| (station - stated).abs();
    Some(StatedStation {
        referent,
        distance,
        stated,
        is_incoming: false,
        reached: sides
            .into_iter()
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))?,
    })
}

/// What a referent says that the stations before it have reached.
struct StatedStation<'a> {
    referent: &'a LocatedElement,
    distance: f64,
    /// The referent's incoming station, or its station if it has no incoming one.
    stated: f64,
    is_incoming: bool,
    /// The station that the previous referent and the distance give.
    reached: f64,
}

fn stated_stations<'a>(
    model: &EvaluatedModel<'a>,
    line: &Centreline<'_>,
) -> impl Iterator<Item = StatedStation<'a>> {
    line.stationing.marks().filter_map(|mark| {
        let (referent, _) = model.network.located(mark.ahead.referent?)?;
        let LocatedClass::AlignmentStation(own) = referent.class else {
            return None;
        };
        Some(StatedStation {
            referent,
            distance: mark.ahead.distance,
            stated: own.incoming_station.unwrap_or(mark.ahead.station),
            is_incoming: own.incoming_station.is_some(),
            reached: mark.back,
        })
    })
}

impl StatedStation<'_> {
    fn jump(&self) -> f64 {
        self.stated - self.reached
    }

    /// A referent at the start sets the start station. LandXML and iTwin state a station only to
    /// make an equation, and need not give the incoming one.
    fn may_jump(&self, format: Format) -> bool {
        let states_only_equations = matches!(format, Format::LandXml | Format::Itwin);
        self.distance <= MILLIMETRE || (states_only_equations && !self.is_incoming)
    }

    fn noun(&self) -> &'static str {
        if self.is_incoming {
            "incoming station"
        } else {
            "station"
        }
    }

    fn describe(&self, model: &EvaluatedModel<'_>, line: &Centreline<'_>) -> Error {
        let error = Error::invalid(format_args!(
            "'{:.80}' has the {} {}, but its distance {} is station {}: {} off",
            self.referent.object().label(),
            self.noun(),
            line.station_text(self.stated),
            model.length(self.distance),
            line.station_text(self.reached),
            model.length(self.jump().abs())
        ));
        model.places.locate(error, self.referent.global_id)
    }
}
