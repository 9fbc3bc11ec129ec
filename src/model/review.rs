//! What is doubtful in a sound model: the warnings that every reader gives.

use super::{Centreline, LocatedClass, MILLIMETRE, Network};
use crate::error::Error;
use crate::geometry::{Plan, Profile};
use crate::warning::{WarningCode, Warnings};

/// A change of direction above this, a millimetre in a metre, is a kink and not rounding.
pub(crate) const KINK: f64 = 1e-3;

/// How a segment fails to meet the one before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    /// The later segment, from 0.
    pub(crate) segment: usize,
    pub(crate) distance: f64,
    /// From the earlier segment's end to the later one's start.
    pub(crate) gap: f64,
    /// The change of direction in radians, or of gradient.
    pub(crate) kink: f64,
}

pub(crate) fn plan_joints(plan: &Plan) -> impl Iterator<Item = Joint> + '_ {
    (1..plan.segments().len()).map(|segment| {
        let (end, start) = (
            plan.at_segment(segment - 1, plan.segments()[segment - 1].length),
            plan.at_segment(segment, 0.0),
        );
        Joint {
            segment,
            distance: plan.start_distance(segment),
            gap: end.position.distance(start.position),
            kink: end
                .tangent
                .perp_dot(start.tangent)
                .atan2(end.tangent.dot(start.tangent)),
        }
    })
}

pub(crate) fn profile_joints(profile: &Profile) -> impl Iterator<Item = Joint> + '_ {
    profile
        .segments()
        .windows(2)
        .zip(1..)
        .map(|(pair, segment)| {
            let (end, start) = (
                profile.at_segment(segment - 1, pair[0].length),
                profile.at_segment(segment, 0.0),
            );
            Joint {
                segment,
                distance: pair[1].start,
                gap: (pair[1].start - pair[0].start - pair[0].length)
                    .hypot(start.height - end.height),
                kink: start.gradient - end.gradient,
            }
        })
}

impl Network<'_> {
    /// Gaps and kinks between segments, stations that contradict their distance, and elements beyond an end.
    pub fn warnings(&self) -> Warnings {
        let mut warnings = Warnings::default();
        for line in &self.centrelines {
            review_joints(line, &mut warnings);
            review_cant(line, &mut warnings);
            review_profile_start(line, &mut warnings);
            self.review_stations(line, &mut warnings);
        }
        for (element, line, distances) in self.all_located() {
            if let Some((at, layout)) = distances
                .iter()
                .find_map(|&d| Some((d, line.layout_short_of(d, element.basis)?)))
            {
                warnings.add(WarningCode::BeyondEnd, || {
                    Error::invalid(format_args!(
                        "{} lies at {}, beyond the {layout} of {}; its coordinates continue the end tangent",
                        element.object(),
                        line.length_text(at),
                        line.alignment.object()
                    ))
                });
            }
        }
        warnings
    }

    fn review_stations(&self, line: &Centreline<'_>, warnings: &mut Warnings) {
        for mark in line.stationing.marks() {
            let Some((referent, _)) = mark.ahead.referent.and_then(|id| self.located(id)) else {
                continue;
            };
            let LocatedClass::AlignmentStation(own) = referent.class else {
                continue;
            };
            let Some(incoming) = own
                .incoming_station
                .filter(|s| (s - mark.back).abs() > 10.0 * MILLIMETRE)
            else {
                continue;
            };
            warnings.add(WarningCode::IncomingStation, || {
                let [given, reached] = [incoming, mark.back].map(|station| line.station_text(station));
                Error::invalid(format_args!(
                    "{} gives {given} as its incoming station, but the stations before it reach {reached}",
                    referent.object()
                ))
                .advise("check that the stations are in the file's unit of length")
            });
        }
    }
}

fn review_joints(line: &Centreline<'_>, warnings: &mut Warnings) {
    let mut report = |code, layout: &str, joint: Joint, fault: &dyn Fn() -> String| {
        warnings.add(code, || {
            let place = line.length_text(joint.distance);
            line.about(Error::invalid(format_args!(
                "{layout} segment {} starts at {place} {}",
                joint.segment + 1,
                fault()
            )))
            .advise("each segment is taken from its own start; `chainage check` lists every joint")
        });
    };
    let gap = |joint: Joint| format!("with a gap of {}", line.length_text(joint.gap));
    for joint in plan_joints(&line.curves.plan).filter(|_| line.alignment.horizontal.is_some()) {
        if joint.gap > MILLIMETRE {
            report(WarningCode::PlanGap, "horizontal", joint, &|| gap(joint));
        } else if joint.kink.abs() > KINK {
            report(WarningCode::PlanKink, "horizontal", joint, &|| {
                format!("with a kink of {:.3}°", joint.kink.to_degrees())
            });
        }
    }
    // A change of gradient with no curve is ordinary design, so only gaps count in profile.
    for joint in line
        .curves
        .profile
        .iter()
        .flat_map(profile_joints)
        .filter(|joint| joint.gap > MILLIMETRE)
    {
        report(WarningCode::ProfileGap, "vertical", joint, &|| gap(joint));
    }
}

fn review_cant(line: &Centreline<'_>, warnings: &mut Warnings) {
    let Some(cant) = &line.alignment.cant else {
        return;
    };
    for (number, segment) in (1..)
        .zip(&cant.segments)
        .filter(|(_, segment)| segment.greatest_cant() > cant.rail_head_distance)
    {
        warnings.add(WarningCode::ImpossibleCant, || {
            let [cant, rails] = [segment.greatest_cant(), cant.rail_head_distance]
                .map(|metres| line.length_text(metres));
            line.about(Error::invalid(format_args!(
                "cant segment {number} has a cant of {cant} between rails {rails} apart"
            )))
            .advise("the values are kept as they are; check their unit")
        });
    }
}

/// A profile that counts in stations overlaps its plan in the wrong place, and nothing else shows it.
fn review_profile_start(line: &Centreline<'_>, warnings: &mut Warnings) {
    let Some((start, end)) = line.curves.profile.as_ref().map(Profile::range) else {
        return;
    };
    let is_near = |a: f64, b: f64| (a - b).abs() <= 10.0 * MILLIMETRE;
    if !is_near(start, 0.0)
        && is_near(start, line.station(0.0))
        && is_near(end - start, line.length())
    {
        warnings.add(WarningCode::ProfileInStations, || {
            line.about(Error::invalid(format_args!(
                "the profile is as long as the plan but starts at {}, the start station; its distances may be stations",
                line.length_text(start)
            )))
            .advise("they are taken as distances from the start of the plan, which is 0; check the heights")
        });
    }
}
