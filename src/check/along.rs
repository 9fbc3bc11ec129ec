//! What lies along the plan and has to suit it: cant, profiles, elements and stations.

use super::cases::Cases;
use super::design::{Design, Part};
use super::joints::STRAIGHT;
use super::outline::View;
use crate::error::Error;
use crate::files::Format;
use crate::model::{CantSegment, LocatedClass, MILLIMETRE};

/// Stations and the ends of layouts are often rounded to this.
const CENTIMETRE: f64 = 0.01;

/// Less cant than this is no side at all.
const SLIGHT_CANT: f64 = 0.005;

pub(super) fn cant_side(design: &Design<'_>, cases: &mut Cases) {
    let wrong = cant_segments(design).filter_map(|(part, segment)| {
        let curves = &part.line.curves;
        let adverse = |share: f64| {
            let distance = segment.start_distance + share * segment.length;
            let (rails, curvature) = (
                curves
                    .cant
                    .as_ref()?
                    .at_segment(part.index, share * segment.length),
                curves.plan.at(distance).curvature,
            );
            let cant = rails.right - rails.left;
            (cant * curvature < 0.0 && cant.abs() > SLIGHT_CANT && curvature.abs() > STRAIGHT)
                .then_some(cant)
        };
        // Ramps and transitions need not coincide, so one adverse point near an end proves nothing.
        let cant = adverse(0.5).filter(|_| adverse(0.25).or(adverse(0.75)).is_some())?;
        Some((
            cant,
            (part, cant, segment.start_distance + segment.length / 2.0),
        ))
    });
    cases.add_worst(wrong, |(part, cant, distance)| {
        let (side, cant, distance) =
            (if cant > 0.0 { "right" } else { "left" }, design.length(cant.abs()), design.length(distance));
        design.at(
            part,
            format_args!("raises the {side} rail by {cant} at distance {distance}, where the track turns {side}"),
        )
    });
}

pub(super) fn impossible_cant(design: &Design<'_>, cases: &mut Cases) {
    /// No railway cants by a fifth of its gauge, which is 300 mm on standard gauge.
    const GREATEST_SHARE: f64 = 0.2;
    let excessive = cant_segments(design).filter_map(|(part, segment)| {
        let (cant, rails) = (
            segment.greatest_cant(),
            part.line.alignment.cant.as_ref()?.rail_head_distance,
        );
        (cant > GREATEST_SHARE * rails).then_some((cant, (part, cant, rails)))
    });
    cases.add_worst(excessive, |(part, cant, rails)| {
        design.at(
            part,
            format_args!(
                "has a cant of {} between rails {} apart",
                design.length(cant),
                design.length(rails)
            ),
        )
    });
}

pub(super) fn layout_beyond_end(design: &Design<'_>, cases: &mut Cases) {
    let mut overruns = Vec::new();
    for line in design.network.centrelines() {
        let mut judge = |view, variant, spans: Vec<(f64, f64)>| {
            let (Some(first), Some(last)) = (spans.first(), spans.last()) else {
                return;
            };
            for (index, overrun, how) in [
                (0, -first.0, ["starts", "before the start"]),
                (
                    spans.len() - 1,
                    last.1 - line.length(),
                    ["ends", "after the end"],
                ),
            ] {
                if overrun > CENTIMETRE {
                    overruns.push((
                        overrun,
                        (
                            Part {
                                line,
                                view,
                                variant,
                                index,
                            },
                            overrun,
                            how,
                        ),
                    ));
                }
            }
        };
        for (layout, variant) in line.alignment.verticals().zip(0..) {
            judge(
                View::Vertical,
                variant,
                layout
                    .segments
                    .iter()
                    .map(|s| (s.start_distance, s.end_distance()))
                    .collect(),
            );
        }
        if let Some(layout) = &line.alignment.cant {
            judge(
                View::Cant,
                0,
                layout
                    .segments
                    .iter()
                    .map(|s| (s.start_distance, s.end_distance()))
                    .collect(),
            );
        }
    }
    cases.add_worst(overruns, |(part, overrun, [verb, side])| {
        let [overrun, length] = [overrun, part.line.length()].map(|metres| design.length(metres));
        design.at(
            part,
            format_args!("{verb} {overrun} {side} of the plan, which is {length} long"),
        )
    });
}

pub(super) fn beyond_end(design: &Design<'_>, cases: &mut Cases) {
    let outside = design
        .network
        .all_located()
        .filter_map(|(element, line, distances)| {
            let (distance, layout) = distances
                .iter()
                .find_map(|&at| Some((at, line.layout_short_of(at, element.basis)?)))?;
            let profile = line
                .curves
                .profile
                .as_ref()
                .filter(|_| line.curves.covers(distance));
            let (start, end) = profile.map_or((0.0, line.length()), |profile| profile.range());
            // Within the range there is only a gap of the profile, which is a finding of its own.
            let overrun =
                Some((start - distance).max(distance - end)).filter(|overrun| *overrun > 0.0)?;
            Some((overrun, (element, line, distance, overrun, layout)))
        });
    cases.add_worst(outside, |(element, line, distance, overrun, layout)| {
        let [distance, overrun] = [distance, overrun].map(|metres| design.length(metres));
        let [what, along] = [element.object(), line.alignment.object()].map(|object| object.label());
        let error = Error::invalid(format_args!(
            "'{what:.80}' lies at distance {distance}, {overrun} beyond the {layout} of '{along:.80}'"
        ));
        design.places.locate(error, element.global_id)
    });
}

pub(super) fn station(design: &Design<'_>, cases: &mut Cases) {
    // These formats state a station only to make an equation, and need not give the incoming one.
    let jumps_are_meant = matches!(design.format, Format::LandXml | Format::Itwin);
    for line in design.network.centrelines() {
        // After one wrong station, the next right one jumps back by as much.
        let mut last_jump = 0.0;
        for mark in line.stationing.marks() {
            let Some((referent, _)) = mark
                .ahead
                .referent
                .and_then(|id| design.network.located(id))
            else {
                continue;
            };
            let LocatedClass::AlignmentStation(own) = referent.class else {
                continue;
            };
            let stated = own.incoming_station.unwrap_or(mark.ahead.station);
            let jump = stated - mark.back;
            let is_meant = mark.ahead.distance <= MILLIMETRE
                || (jumps_are_meant && own.incoming_station.is_none());
            let is_wrong =
                jump.abs() > CENTIMETRE && (jump + last_jump).abs() > CENTIMETRE && !is_meant;
            last_jump = if is_wrong && own.incoming_station.is_none() {
                jump
            } else {
                0.0
            };
            if is_wrong && referent.along == line.alignment.global_id {
                let which = if own.incoming_station.is_some() {
                    "incoming station"
                } else {
                    "station"
                };
                cases.add_kind(which, || {
                    let [stated, reached] =
                        [stated, mark.back].map(|station| line.station_text(station));
                    let [distance, jump] =
                        [mark.ahead.distance, jump.abs()].map(|metres| design.length(metres));
                    let error = Error::invalid(format_args!(
                        "'{:.80}' has the {which} {stated}, but its distance {distance} \
                         is station {reached}: {jump} off",
                        referent.object().label()
                    ));
                    design.places.locate(error, referent.global_id)
                });
            }
        }
    }
}

fn cant_segments<'a>(
    design: &Design<'a>,
) -> impl Iterator<Item = (Part<'a>, &'a CantSegment)> + use<'a> {
    design.network.centrelines().iter().flat_map(|line| {
        let segments = line.alignment.cant.iter().flat_map(|cant| &cant.segments);
        segments
            .zip(0..)
            .map(move |(segment, index)| (Part::new(line, View::Cant, index), segment))
    })
}
