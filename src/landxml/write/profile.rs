//! `Profile`. A `ProfAlign` is one unbroken chain of intersections, so gaps are bridged and steps become ramps.

use super::Context;
use crate::error::Result;
use crate::geometry::{Profile, ProfileShape, fit_profile};
use crate::landxml::node::Node;
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::warning::WarningCode;

/// Intersections closer than this give no usable gradient.
const SLIVER: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Curve {
    None,
    Parabola { length: f64 },
    Circle { length: f64, radius: f64 },
}

#[derive(Clone, Copy)]
struct Intersection {
    distance: f64,
    height: f64,
    curve: Curve,
}

/// The main profile comes first. `lift` is added to every height.
pub(super) fn write(
    context: &Context<'_>,
    lift: f64,
    report: &mut Report,
) -> Result<Option<Node<'static>>> {
    let (alignment, unit) = (context.line.alignment, context.units.length);
    let label = alignment.object().label();
    let mut profile = Node::new("Profile").with("name", &label);
    for (number, vertical) in (1..).zip(alignment.verticals()) {
        let points = without_straight_corners(
            &intersections(&vertical.prepare()?, context, report)?,
            context.tolerance,
        );
        let place = |point: &Intersection| {
            [
                context.station(point.distance),
                (point.height + lift) / unit,
            ]
        };
        let element = |point: &Intersection| {
            let node = match point.curve {
                Curve::None => Node::new("PVI"),
                Curve::Parabola { length } => Node::new("ParaCurve").with("length", length / unit),
                Curve::Circle { length, radius } => Node::new("CircCurve")
                    .with("length", length / unit)
                    .with("radius", radius / unit),
            };
            node.with_numbers(place(point))
        };
        let name = vertical.name.clone().unwrap_or_else(|| {
            if number == 1 {
                label.clone()
            } else {
                format!("{label} {number}")
            }
        });
        // With no design profile, a line of corners is the ground, and must not be taken for one.
        profile.children.push(
            if alignment.main_vertical.is_none() && points.iter().all(|p| p.curve == Curve::None) {
                let text = points
                    .iter()
                    .flat_map(place)
                    .map(|number| number.to_string())
                    .collect::<Vec<_>>()
                    .join(" ");
                Node::new("ProfSurf")
                    .with("name", name)
                    .with_children([Node {
                        text,
                        ..Node::new("PntList2D")
                    }])
            } else {
                Node::new("ProfAlign")
                    .with("name", name)
                    .with_children(points.iter().map(element))
            },
        );
    }
    Ok(Some(profile).filter(|profile| !profile.children.is_empty()))
}

/// A corner at each end of each segment, and between them the intersection of each curve.
fn intersections(
    profile: &Profile,
    context: &Context<'_>,
    report: &mut Report,
) -> Result<Vec<Intersection>> {
    let segments = profile.segments();
    let mut breaks: Vec<f64> = segments
        .iter()
        .flat_map(|s| [s.start, s.start + s.length])
        .collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|later, earlier| *later - *earlier <= SLIVER);
    // The index of the segment that counts, and from where to where.
    let mut stretches: Vec<(usize, f64, f64)> = Vec::new();
    for pair in breaks
        .windows(2)
        .filter(|pair| profile.covers(pair[0].midpoint(pair[1]), 0.0))
    {
        match (
            profile.segment_at(pair[0].midpoint(pair[1])),
            stretches.last_mut(),
        ) {
            (index, Some(last)) if last.0 == index => last.2 = pair[1],
            (index, _) => stretches.push((index, pair[0], pair[1])),
        }
    }
    let mut points: Vec<Intersection> = Vec::new();
    for (index, mut from, to) in stretches {
        let at = |distance: f64| profile.at_segment(index, distance - segments[index].start);
        let corner = |distance| Intersection {
            distance,
            height: at(distance).height,
            curve: Curve::None,
        };
        match points.last().map(|last| {
            (
                from - last.distance,
                (at(last.distance).height - last.height).abs(),
            )
        }) {
            // The two meet but for rounding, so one corner serves both.
            Some((gap, step)) if gap <= MILLIMETRE && step <= context.tolerance / 2.0 => {
                points.pop();
            }
            Some((gap, step)) => {
                let [place, size] =
                    [from, gap.hypot(step)].map(|length| context.units.text(length));
                context.warn(report, WarningCode::BridgedProfile, format_args!(
                    "the profile has a gap of {size} at {place}, which LandXML cannot hold, so a straight bridges it"
                ));
                from += (MILLIMETRE - gap).clamp(0.0, (to - from) / 2.0);
            }
            None => {}
        }
        points.push(corner(from));
        let gradients = [from, to].map(|distance| at(distance).gradient);
        match segments[index].shape {
            ProfileShape::Clothoid { .. } => {
                let tolerance = context.tolerance;
                let fits = fit_profile(
                    |d| (at(d).height, at(d).gradient),
                    &[from, to],
                    tolerance / 2.0,
                )?;
                let curved = fits
                    .iter()
                    .filter(|fit| fit.start_gradient != fit.end_gradient);
                points
                    .extend(curved.map(|fit| {
                        parabola(fit.start, fit.length, fit.height, fit.start_gradient)
                    }));
                context.warn(
                    report,
                    WarningCode::FittedProfile,
                    format_args!("LandXML has no vertical clothoid, so parabolas follow it within {tolerance} m"),
                );
            }
            _ if gradients[0] == gradients[1] => {}
            ProfileShape::Circle => {
                points.push(circle(from, to - from, at(from).height, gradients))
            }
            _ => points.push(parabola(from, to - from, at(from).height, gradients[0])),
        }
        points.push(corner(to));
    }
    Ok(points)
}

fn parabola(start: f64, length: f64, height: f64, gradient: f64) -> Intersection {
    let half = length / 2.0;
    Intersection {
        distance: start + half,
        height: height + gradient * half,
        curve: Curve::Parabola { length },
    }
}

fn circle(start: f64, length: f64, height: f64, gradients: [f64; 2]) -> Intersection {
    let [first, last] = gradients.map(f64::atan);
    let (turn, radius) = (
        (last - first).abs(),
        length / (last.sin() - first.sin()).abs(),
    );
    // Flatter than this, it is a parabola to every digit, and its radius would magnify the rounding of its gradients.
    if turn < 1e-6 {
        return parabola(start, length, height, gradients[0]);
    }
    let reach = radius * (turn / 2.0).tan() * first.cos();
    let curve = Curve::Circle {
        length: radius * turn,
        radius,
    };
    Intersection {
        distance: start + reach,
        height: height + gradients[0] * reach,
        curve,
    }
}

/// Drops the corners where a curve meets its tangent. Each gradient then runs from intersection to intersection.
fn without_straight_corners(points: &[Intersection], tolerance: f64) -> Vec<Intersection> {
    let is_curve = |index: usize| {
        points
            .get(index)
            .is_some_and(|point| point.curve != Curve::None)
    };
    let is_straight = |from: usize, to: usize| {
        let (a, b) = (points[from], points[to]);
        let gradient = (b.height - a.height) / (b.distance - a.distance);
        let off = |point: &Intersection| {
            (a.height + gradient * (point.distance - a.distance) - point.height).abs()
        };
        points[from + 1..to]
            .iter()
            .all(|point| point.curve == Curve::None && off(point) <= tolerance / 10.0)
    };
    let mut kept = Vec::new();
    let mut index = 0;
    while index < points.len() {
        kept.push(points[index]);
        // Two corners lie between two curves, and one between a curve and a real corner.
        let can_reach = |to: &usize| {
            let (leaves, arrives) = (is_curve(index), is_curve(*to));
            let is_beside_curves = if to - index == 3 {
                leaves && arrives
            } else {
                leaves || arrives
            };
            *to < points.len() && is_beside_curves && is_straight(index, *to)
        };
        index = [index + 3, index + 2]
            .into_iter()
            .find(can_reach)
            .unwrap_or(index + 1);
    }
    kept
}
