//! `ProfAlign` and `ProfSurf`: intersections of gradients, some of them rounded off by a curve.

use super::about;
use super::plan::NO_LENGTH;
use crate::error::Result;
use crate::landxml::node::Node;
use crate::landxml::units::FileUnits;
use crate::model::{
    Alignment, HorizontalAlignment, MILLIMETRE, VerticalAlignment, VerticalKind, VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// The share by which a nominal radius can be off. Real files have up to 2 %.
const NOMINAL_RADIUS: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    None,
    /// The lengths before and after the intersection.
    Parabola([f64; 2]),
    /// Either may be 0, for unknown. The length is along the arc in some files and in plan in others.
    Circle {
        radius: f64,
        length: f64,
    },
}

#[derive(Clone, Copy)]
struct Intersection {
    distance: f64,
    height: f64,
    rounding: Rounding,
}

/// Gives `alignment` its profiles. `vertices` are the distances and heights of its plan, for want of a `ProfAlign`.
pub(super) fn read(
    node: &Node<'_>,
    alignment: &mut Alignment,
    vertices: &[[f64; 2]],
    units: FileUnits,
    report: &mut Report,
) {
    let start = alignment.start_station.unwrap_or(0.0);
    let length = alignment
        .horizontal
        .as_ref()
        .map_or(0.0, HorizontalAlignment::length);
    let mut profiles: Vec<_> = node
        .all("Profile")
        .flat_map(|profile| &profile.children)
        .collect();
    profiles.sort_by_key(|profile| {
        profile
            .keyword("state")
            .is_some_and(|state| state != "proposed")
    });
    let mut wants_main = true;
    for profile in profiles {
        let is_design = profile.name == "ProfAlign";
        let result = match profile.name.as_ref() {
            "ProfAlign" => design(profile, start, units, report),
            "ProfSurf" => ground(profile, start, units),
            _ => continue,
        };
        let result = result.map_err(|error| about(node, error));
        let is_main = is_design && wants_main;
        let segments = if is_main {
            report.or_skip(result)
        } else {
            report.or_warn(WarningCode::FurtherProfile, |_| result)
        };
        if segments.as_ref().is_some_and(Vec::is_empty) {
            report.leave_out("empty profiles", 1);
            continue;
        }
        // A main profile that is unsound has no stand-in.
        wants_main &= !is_design;
        let Some(segments) = segments else { continue };
        if segments
            .iter()
            .all(|segment| segment.start_distance >= length || segment.end_distance() <= 0.0)
        {
            report.warn(WarningCode::ProfileOutside, || {
                about(
                    node,
                    profile.error("the profile lies wholly outside the plan"),
                )
                .advise(
                    "its stations have to count from the alignment's staStart, without equations",
                )
            });
        }
        let vertical = VerticalAlignment {
            name: profile.string("name"),
            ..VerticalAlignment::new(segments)
        };
        match is_main {
            true => alignment.main_vertical = Some(vertical),
            false => alignment.other_verticals.push(vertical),
        }
    }
    if wants_main {
        let segments = segments(
            &vertices
                .iter()
                .map(|&[distance, height]| corner(distance, height))
                .collect::<Vec<_>>(),
        );
        alignment.main_vertical = (!segments.is_empty()).then(|| VerticalAlignment::new(segments));
    }
}

fn corner(distance: f64, height: f64) -> Intersection {
    Intersection {
        distance,
        height,
        rounding: Rounding::None,
    }
}

/// Each list of a `ProfSurf` is a stretch of its own.
fn ground(profile: &Node<'_>, start: f64, units: FileUnits) -> Result<Vec<VerticalSegment>> {
    let mut all = Vec::new();
    for list in profile.all("PntList2D") {
        let numbers = list.numbers()?;
        let (pairs, []) = numbers.as_chunks() else {
            return Err(list.error("the ProfSurf has a station with no height, and is left out"));
        };
        let point = |[station, height]: &[f64; 2]| {
            corner(station * units.length - start, height * units.height)
        };
        let mut points: Vec<_> = pairs.iter().map(point).collect();
        points.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        all.extend(segments(&points));
    }
    Ok(all)
}

fn design(
    profile: &Node<'_>,
    start: f64,
    units: FileUnits,
    report: &mut Report,
) -> Result<Vec<VerticalSegment>> {
    let mut points: Vec<Intersection> = Vec::new();
    for element in &profile.children {
        let Some(rounding) = rounding(element, units)? else {
            continue;
        };
        let [station, height] = element.numbers()?[..] else {
            return Err(element.error(format_args!(
                "a {} has two numbers: its station and its height",
                element.name
            )));
        };
        let point = Intersection {
            distance: station * units.length - start,
            height: height * units.height,
            rounding,
        };
        match points.last_mut() {
            Some(last) if point.distance < last.distance - MILLIMETRE => {
                return Err(element
                    .error(format_args!("the profile's stations fall here, to {station}"))
                    .advise("they have to rise, and to count from the alignment's staStart without equations"));
            }
            // A point that is written twice, perhaps once with its curve.
            Some(last)
                if (point.distance - last.distance).hypot(point.height - last.height)
                    <= NO_LENGTH =>
            {
                *last = if rounding == Rounding::None {
                    *last
                } else {
                    point
                };
            }
            _ => points.push(point),
        }
    }
    let lacks_side = |index: &usize| gradients(&points, *index).contains(&None);
    if (0..points.len())
        .filter(lacks_side)
        .any(|index| points[index].rounding != Rounding::None)
    {
        report.warn(WarningCode::CurveAtEnd, || {
            profile.error(
                "a vertical curve has a gradient on one side only, and is read as a plain PVI",
            )
        });
    }
    for (index, point) in points.iter().enumerate() {
        if let (Rounding::Circle { radius, length }, [Some(before), Some(after)]) =
            (point.rounding, gradients(&points, index))
            && let (taken, true) = settle_radius(radius, length, [before, after])
        {
            report.warn(WarningCode::VerticalRadius, || {
                let [station, radius, length, taken] =
                    [start + point.distance, radius, length, taken].map(|l| units.text(l));
                profile.error(format_args!(
                    "the CircCurve at {station} cannot have both radius {radius} and length {length} between its \
                     gradients; it is read with radius {taken}"
                ))
            });
        }
    }
    Ok(segments(&points))
}

/// The radius of a circle, and whether its stated radius and length contradict each other.
///
/// A length that is a little off marks the curve's real ends, while the radius is a nominal one, kept from before the
/// gradients were adjusted. A length that is far off is some other measure, such as a tangent's.
fn settle_radius(radius: f64, length: f64, gradients: [f64; 2]) -> (f64, bool) {
    let [first, last] = gradients.map(f64::atan);
    let (turn, span) = ((last - first).abs(), (last.sin() - first.sin()).abs());
    if radius == 0.0 {
        return (length / turn, false);
    }
    let excess = (length - radius * turn)
        .abs()
        .min((length - radius * span).abs());
    // The middle of a curve is an eighth of its length times its turn from the intersection.
    let contradicts = length > 0.0 && excess * turn / 8.0 > MILLIMETRE / 2.0;
    (
        if contradicts && excess < NOMINAL_RADIUS * length {
            length / turn
        } else {
            radius
        },
        contradicts,
    )
}

/// `None` for an element that is no point of the profile.
fn rounding(element: &Node<'_>, units: FileUnits) -> Result<Option<Rounding>> {
    let size = |name| Ok::<_, crate::error::Error>(units.length_of(element, name)?.map(f64::abs));
    let needed = |name| {
        size(name)?.ok_or_else(|| element.error(format_args!("the {} has no {name}", element.name)))
    };
    let rounding = match element.name.as_ref() {
        "PVI" => Rounding::None,
        "ParaCurve" => Rounding::Parabola([needed("length")? / 2.0; 2]),
        "UnsymParaCurve" => Rounding::Parabola([needed("lengthIn")?, needed("lengthOut")?]),
        "CircCurve" => match size("radius")? {
            Some(radius) => Rounding::Circle {
                radius,
                length: size("length")?.unwrap_or(0.0),
            },
            None => Rounding::Circle {
                radius: 0.0,
                length: needed("length")?,
            },
        },
        "Feature" => return Ok(None),
        _ if element.text.trim().is_empty() => return Ok(None),
        other => {
            return Err(element.error(format_args!("{other:.40} is no element of a ProfAlign")));
        }
    };
    let is_sharp = matches!(
        rounding,
        Rounding::Parabola([0.0, _] | [_, 0.0])
            | Rounding::Circle {
                radius: 0.0,
                length: 0.0
            }
    );
    Ok(Some(if is_sharp { Rounding::None } else { rounding }))
}

/// The gradients before and after a point. There is none at an end, or at a step in height.
fn gradients(points: &[Intersection], index: usize) -> [Option<f64>; 2] {
    [index.checked_sub(1), Some(index)].map(|from| {
        let [from, to] = *points.get(from?..)?.first_chunk()?;
        let run = to.distance - from.distance;
        (run > NO_LENGTH).then(|| (to.height - from.height) / run)
    })
}

fn segments(points: &[Intersection]) -> Vec<VerticalSegment> {
    let mut all = Vec::new();
    // Where the last curve ended.
    let mut reached = 0.0;
    for (index, point) in points.iter().enumerate() {
        let [before, after] = gradients(points, index);
        let curve = before
            .zip(after)
            .map(|(before, after)| point.curve([before, after]))
            .unwrap_or_default();
        if let Some(gradient) = before {
            let (from, to) = (
                &points[index - 1],
                curve
                    .first()
                    .map_or(point.distance, |first| first.start_distance),
            );
            let height = from.height + gradient * (reached - from.distance);
            all.push(VerticalSegment::new(
                VerticalKind::ConstantGradient,
                reached,
                to - reached,
                height,
                [gradient; 2],
            ));
        }
        reached = curve
            .last()
            .map_or(point.distance, VerticalSegment::end_distance);
        all.extend(curve);
    }
    all.retain(|segment| segment.length > NO_LENGTH);
    all
}

impl Intersection {
    fn curve(&self, gradients: [f64; 2]) -> Vec<VerticalSegment> {
        let [before, after] = gradients;
        let from = |kind, back: f64, length, gradients| {
            VerticalSegment::new(
                kind,
                self.distance - back,
                length,
                self.height - before * back,
                gradients,
            )
        };
        let [first, last] = gradients.map(f64::atan);
        let turn = (last - first).abs();
        let circle = |radius: f64| {
            let (back, length) = (
                radius * (turn / 2.0).tan() * first.cos(),
                radius * (last.sin() - first.sin()).abs(),
            );
            vec![from(VerticalKind::CircularArc, back, length, gradients)]
        };
        match self.rounding {
            _ if turn == 0.0 => Vec::new(),
            Rounding::None => Vec::new(),
            Rounding::Circle { radius, length } => {
                circle(settle_radius(radius, length, gradients).0)
            }
            Rounding::Parabola([back, on]) if back == on => {
                vec![from(VerticalKind::ParabolicArc, back, back + on, gradients)]
            }
            Rounding::Parabola([back, on]) => {
                let middle = (before * back + after * on) / (back + on);
                let height = self.height + (middle - before) * back / 2.0;
                vec![
                    from(VerticalKind::ParabolicArc, back, back, [before, middle]),
                    VerticalSegment::new(
                        VerticalKind::ParabolicArc,
                        self.distance,
                        on,
                        height,
                        [middle, after],
                    ),
                ]
            }
        }
    }
}
