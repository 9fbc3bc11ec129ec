//! What is doubtful in a sound model: the warnings that every reader gives.
//!
//! Each `review_` function looks for one kind of trouble. None changes the model.

use super::counting::Reach;
use super::data::{LocatedClass, LocatedElement};
use super::network::Network;
use super::prepared::{Centreline, Joint, plan_joints, profile_joints};
use super::review_stations::{review_label, review_markers};
use super::tolerance::{KINK, MILLIMETRE};
use crate::error::Error;
use crate::geometry::{Plan, PlanSegment, PlanShape};
use crate::warning::{WarningCode, Warnings};

/// Stations or lengths that differ by no more agree. They are sums of many rounded lengths.
const AGREEMENT: f64 = 10.0 * MILLIMETRE;

/// A layout as long as its plan may lie this far beside it, as when one was trimmed after the
/// other was drawn. Further off, it probably counts from another start.
const HARMLESS_SHIFT: f64 = 2.0;

/// A layout of a part of the plan may run this far past an end: designers add about one interval
/// of stations to tie in.
const HARMLESS_OVERHANG: f64 = 25.0;

/// Either is harmless only up to this share of the length that lies on the plan.
const HARMLESS_SHARE: f64 = 0.1;

/// An overhang of this many times the plan's length is no tie-in. A roundabout's profile may go
/// round twice, while one in feet along a plan in metres overhangs by 2.3.
const FAR_OVERHANG: f64 = 2.0;

impl Network<'_> {
    /// What is doubtful in the model, though it can be evaluated: gaps and kinks between segments,
    /// impossible cant, a profile or cant that lies off the plan, stations that contradict their
    /// distance, and elements beyond an end.
    pub fn warnings(&self) -> Warnings {
        let mut warnings = Warnings::default();
        for line in &self.centrelines {
            review_plan_joints(line, &mut warnings);
            review_profile_joints(line, &mut warnings);
            review_cant(line, &mut warnings);
            review_layout_reach(line, &mut warnings);
            review_incoming_stations(self, line, &mut warnings);
            review_markers(self, line, &mut warnings);
        }
        for (element, line, distances) in self.all_located() {
            review_reach(element, line, distances, &mut warnings);
            review_label(element, line, distances, &mut warnings);
        }
        warnings
    }
}

fn review_plan_joints(line: &Centreline<'_>, warnings: &mut Warnings) {
    // A shared plan is reviewed once, with the parent that owns it.
    if line.alignment.horizontal.is_none() {
        return;
    }
    let mut last_corner = None;
    for joint in plan_joints(&line.curves.plan) {
        if joint.gap > MILLIMETRE {
            warnings.add(WarningCode::PlanGap, || {
                gap_error(line, "horizontal", joint)
            });
        } else if joint.kink.abs() > KINK {
            let code = if is_corner(&line.curves.plan, joint, last_corner) {
                last_corner = Some(joint.segment);
                WarningCode::PlanCorner
            } else {
                WarningCode::PlanKink
            };
            warnings.add(code, || {
                let kink = format!("a kink of {:.3}°", joint.kink.to_degrees());
                joint_error(line, "horizontal", joint, &kink)
            });
        }
    }
}

/// Whether a kink is a vertex of a polyline. A wrong direction would leave a gap at the next joint.
/// The last segment has no such joint, and is trusted only if it follows another corner.
fn is_corner(plan: &Plan, joint: Joint, last_corner: Option<usize>) -> bool {
    let segments = plan.segments();
    let is_straight = |segment: &PlanSegment| {
        matches!(
            segment.shape,
            PlanShape::Curvature {
                start: 0.0,
                end: 0.0,
                ..
            }
        )
    };
    segments[joint.segment - 1..=joint.segment]
        .iter()
        .all(is_straight)
        && (joint.segment + 1 < segments.len() || last_corner == Some(joint.segment - 1))
}

/// A change of gradient with no curve is ordinary design, so only gaps count in profile.
fn review_profile_joints(line: &Centreline<'_>, warnings: &mut Warnings) {
    for joint in line.curves.profile.iter().flat_map(profile_joints) {
        if joint.gap > MILLIMETRE {
            warnings.add(WarningCode::ProfileGap, || {
                gap_error(line, "vertical", joint)
            });
        }
    }
}

fn gap_error(line: &Centreline<'_>, layout: &str, joint: Joint) -> Error {
    let gap = format!("a gap of {}", line.length_text(joint.gap));
    joint_error(line, layout, joint, &gap)
}

fn joint_error(line: &Centreline<'_>, layout: &str, joint: Joint, flaw: &str) -> Error {
    let error = Error::invalid(format_args!(
        "{layout} segment {} starts at {} with {flaw}",
        joint.segment + 1,
        line.length_text(joint.distance)
    ));
    line.about(error)
        .advise("each segment is taken from its own start; `chainage check` lists every joint")
}

/// Cant above the distance between the rails suggests a wrong unit, such as millimetres for metres.
fn review_cant(line: &Centreline<'_>, warnings: &mut Warnings) {
    let Some(cant) = &line.alignment.cant else {
        return;
    };
    for (number, segment) in (1..).zip(&cant.segments) {
        if segment.greatest_cant() > cant.rail_head_distance {
            warnings.add(WarningCode::ImpossibleCant, || {
                let error = Error::invalid(format_args!(
                    "cant segment {number} has a cant of {} between rails {} apart",
                    line.length_text(segment.greatest_cant()),
                    line.length_text(cant.rail_head_distance)
                ));
                line.about(error)
                    .advise("the values are kept as they are; check their unit")
            });
        }
    }
}

/// Weighs where the profile and the cant lie against the plan.
fn review_layout_reach(line: &Centreline<'_>, warnings: &mut Warnings) {
    let reach = |(start, end)| Reach {
        start,
        end,
        plan_length: line.length(),
    };
    if let Some(profile) = &line.curves.profile {
        let reach = reach(profile.range());
        if may_be_in_stations(line, reach) {
            warnings.add(WarningCode::ProfileInStations, || {
                let doubt = "it starts at the start station, so its distances may be stations";
                reach_error(line, "profile", reach, doubt)
            });
        } else {
            review_displacement(
                line,
                "profile",
                reach,
                WarningCode::ProfileOutside,
                warnings,
            );
        }
    }
    // A ground line may reach anywhere, so a further profile only has to touch the plan.
    for profile in &line.alignment.other_verticals {
        if let Ok(prepared) = profile.prepare()
            && let reach = reach(prepared.range())
            && reach.covered() == 0.0
        {
            let code = WarningCode::ProfileOutside;
            review_displacement(line, "further profile", reach, code, warnings);
        }
    }
    if let Some(cant) = &line.curves.cant {
        let reach = reach(cant.range());
        review_displacement(line, "cant", reach, WarningCode::CantOutside, warnings);
    }
}

/// Some programs give a profile stations where distances belong. A reader mends that where the
/// plan bears it out, but a short profile fits either way.
fn may_be_in_stations(line: &Centreline<'_>, reach: Reach) -> bool {
    reach.covered() > 0.0
        && reach.uncovered() > AGREEMENT
        && !agree(reach.start, 0.0)
        && agree(reach.start, line.station(0.0))
}

/// A layout that overhangs one end of the plan and falls short of the other may be misplaced. One
/// that is mostly overhang may be in another unit, or of a longer line that starts elsewhere.
fn review_displacement(
    line: &Centreline<'_>,
    layout: &str,
    reach: Reach,
    code: WarningCode,
    warnings: &mut Warnings,
) {
    let displacement = reach.displacement();
    let is_mostly_off = reach.overhang() > FAR_OVERHANG * reach.plan_length.max(HARMLESS_OVERHANG);
    if displacement <= AGREEMENT && !is_mostly_off {
        return;
    }
    let harmless = if reach.has_plans_length() {
        HARMLESS_SHIFT
    } else {
        HARMLESS_OVERHANG
    };
    let is_harmless = displacement <= harmless && displacement <= HARMLESS_SHARE * reach.covered();
    let code = if is_harmless && !is_mostly_off {
        WarningCode::Overhang
    } else {
        code
    };
    warnings.add(code, || {
        let flaw = if reach.covered() == 0.0 {
            "it is wholly outside the plan".into()
        } else {
            format!(
                "{} of it is off the plan",
                line.length_text(reach.overhang())
            )
        };
        reach_error(line, layout, reach, &flaw)
    });
}

fn reach_error(line: &Centreline<'_>, layout: &str, reach: Reach, flaw: &str) -> Error {
    let [start, end, length] =
        [reach.start, reach.end, reach.plan_length].map(|metres| line.length_text(metres));
    let error = Error::invalid(format_args!(
        "the {layout} lies from {start} to {end} along a plan of {length}: {flaw}"
    ));
    line.about(error).advise(format!(
        "it is kept where it is; check the {layout} at a known point"
    ))
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= AGREEMENT
}

/// A referent's incoming station should be the one that the stations before it reach.
fn review_incoming_stations(network: &Network<'_>, line: &Centreline<'_>, warnings: &mut Warnings) {
    for mark in line.stationing.marks() {
        if let Some((referent, _)) = mark.ahead.referent.and_then(|id| network.located(id))
            && let LocatedClass::AlignmentStation(stated) = referent.class
            && let Some(incoming) = stated.incoming_station
            && (incoming - mark.back).abs() > AGREEMENT
        {
            warnings.add(WarningCode::IncomingStation, || {
                Error::invalid(format_args!(
                    "{} gives {} as its incoming station, but the stations before it reach {}",
                    referent.object(),
                    line.station_text(incoming),
                    line.station_text(mark.back)
                ))
                .advise("check that the stations are in the file's unit of length")
            });
        }
    }
}

/// Warns of the first position of `element` that lies beyond the plan or the profile.
pub(super) fn review_reach(
    element: &LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
    warnings: &mut Warnings,
) {
    // Nearly every export has a station at the start, whether or not its profile begins there.
    if matches!(element.class, LocatedClass::AlignmentStation(_)) && distances == [0.0] {
        return;
    }
    for &distance in distances {
        if let Some(layout) = line.layout_short_of(distance, element.basis) {
            warnings.add(WarningCode::BeyondEnd, || {
                Error::invalid(format_args!(
                    "{} lies at {}, beyond the {layout} of {}; \
                     its coordinates continue the end tangent",
                    element.object(),
                    line.length_text(distance),
                    line.alignment.object()
                ))
            });
            return;
        }
    }
}
