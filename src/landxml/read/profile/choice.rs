//! Which of an alignment's profiles is the main one.
//!
//! It is the first design that is not empty, with proposed designs ahead of existing ones. With no
//! design, the heights of the plan's own points serve. A ground line is never the main profile.

use super::elements;
use super::pvi::{self, StatedPvi};
use crate::landxml::element::XmlElement;
use crate::landxml::read::source::XmlAlignment;
use crate::model::{VerticalAlignment, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The profiles of one alignment.
#[derive(Default)]
pub(crate) struct ChosenProfiles {
    pub(crate) main: Option<VerticalAlignment>,
    pub(crate) others: Vec<VerticalAlignment>,
}

/// The profiles of an alignment whose plan is `plan_length` long. `plan_heights` has the distance
/// and height of each vertex of that plan, if it has heights.
pub(in crate::landxml::read) fn read(
    source: &XmlAlignment<'_>,
    start_station: f64,
    plan_length: f64,
    plan_heights: &[[f64; 2]],
    report: &mut Report,
) -> ChosenProfiles {
    let mut profiles = ChosenProfiles::default();
    let mut wants_main = true;
    for xml in proposed_first(source.xml) {
        let result = match xml.name.as_ref() {
            "ProfAlign" => elements::design(xml, start_station, source.units, report),
            "ProfSurf" => elements::ground(xml, start_station, source.units),
            _ => continue,
        };
        if result.as_ref().is_ok_and(Vec::is_empty) {
            report.leave_out("empty profiles", 1);
            continue;
        }
        let result = match result {
            Ok(segments) => Ok(layout(source, xml, segments, plan_length, report)),
            Err(error) => Err(source.about(error)),
        };
        if wants_main && xml.name == "ProfAlign" {
            // If this design is unsound, no other takes its place.
            wants_main = false;
            profiles.main = report.or_skip(result);
        } else {
            let other = report.or_warn(WarningCode::FurtherProfile, |_| result);
            profiles.others.extend(other);
        }
    }
    if wants_main {
        profiles.main = through_heights(plan_heights);
    }
    profiles
}

/// The children of every `Profile`. One that has no `state` counts as proposed.
fn proposed_first<'a>(alignment: &'a XmlElement<'a>) -> Vec<&'a XmlElement<'a>> {
    let groups = alignment.all("Profile");
    let mut profiles: Vec<_> = groups.flat_map(|group| &group.children).collect();
    profiles.sort_by_key(|profile| {
        let state = profile.keyword("state");
        state.is_some_and(|state| state != "proposed")
    });
    profiles
}

/// The segments as a named layout, with a warning if none of them lies along the plan.
fn layout(
    source: &XmlAlignment<'_>,
    xml: &XmlElement<'_>,
    segments: Vec<VerticalSegment>,
    plan_length: f64,
    report: &mut Report,
) -> VerticalAlignment {
    let is_outside = |segment: &VerticalSegment| {
        segment.start_distance >= plan_length || segment.end_distance() <= 0.0
    };
    if segments.iter().all(is_outside) {
        source.warn(report, WarningCode::ProfileOutside, || {
            xml.error("the profile lies wholly outside the plan")
                .advise(
                    "its stations have to count from the alignment's staStart, without equations",
                )
        });
    }
    VerticalAlignment {
        name: xml.string("name"),
        ..VerticalAlignment::new(segments)
    }
}

/// Straight gradients through pairs of distance and height.
fn through_heights(heights: &[[f64; 2]]) -> Option<VerticalAlignment> {
    let corners: Vec<_> = heights
        .iter()
        .map(|&[distance, height]| StatedPvi::corner(distance, height))
        .collect();
    let segments = pvi::segments(&corners);
    (!segments.is_empty()).then(|| VerticalAlignment::new(segments))
}
