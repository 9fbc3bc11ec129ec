//! The layouts of an alignment, as they are when it is travelled the other way.
//!
//! Every law of a transition is symmetric about its middle, so a reversed segment has the same kind
//! and the other end's values. That holds for the two that are not symmetric as curves, too. A
//! stretch of y = c·x³ becomes the stretch opposite the origin, with the same c. The sway of a
//! Viennese bend keeps its factor, as the rails change sides along with the direction.

use glam::DVec2;

use crate::error::{Error, Result};
use crate::geometry::{Cant, Plan, Profile};
use crate::model::carry::{RESTATED, profiles_mut, unless_noise};
use crate::model::{
    Alignment, Basis, CantAlignment, CantKind, CantSegment, Centreline, HorizontalSegment,
    MILLIMETRE, SegmentIdentity, VerticalAlignment, VerticalKind, VerticalSegment,
};

/// Curvatures that differ by less bend a kilometre by under a micrometre.
const SAME_CURVATURE: f64 = 1e-12;

/// The shares of a segment's length at which a reversed layout is held against the old one.
const CHECKED_SHARES: [f64; 3] = [0.2, 0.5, 0.9];

/// Segments shorter than this, in metres, are not checked: a rounded overlap may hide them.
const SHORTEST_CHECKED: f64 = 20.0 * MILLIMETRE;

/// Reverses the layouts of `alignment`, which is a copy of that of `line`.
pub(super) fn reverse_layouts(alignment: &mut Alignment, line: &Centreline<'_>) -> Result<()> {
    let length = line.length();
    if let Some(plan) = &mut alignment.horizontal {
        for (index, segment) in plan.segments.iter_mut().enumerate() {
            reverse_in_plan(segment, &line.curves.plan, index);
        }
        plan.segments.reverse();
    }
    for profile in profiles_mut(alignment) {
        reverse_profile(profile, length)?;
    }
    if let (Some(cant), Some(prepared)) = (&mut alignment.cant, &line.curves.cant) {
        reverse_cant(cant, prepared, length);
    }
    Ok(())
}

fn reverse_in_plan(segment: &mut HorizontalSegment, plan: &Plan, index: usize) {
    let end = plan.at_segment(index, segment.length);
    let [first, last] = segment.radii();
    segment.start_point = end.position.into();
    segment.start_direction = (DVec2::ZERO - end.tangent).to_angle();
    segment.start_radius = 0.0 - last;
    segment.end_radius = segment.end_radius.map(|_| 0.0 - first);
    swap_tags(&mut segment.identity);
}

fn swap_tags(identity: &mut SegmentIdentity) {
    std::mem::swap(&mut identity.start_tag, &mut identity.end_tag);
}

/// The distance from the other end of a plan of this `length`.
pub(super) fn from_other_end(distance: f64, length: f64) -> f64 {
    unless_noise(0.0, length - distance)
}

/// Each segment's index and the length of it that counts, from the last segment to the first. Where
/// two overlap the later counts, so the earlier is cut short, or it would count once reversed.
fn counting_lengths(spans: impl Iterator<Item = (f64, f64)>) -> Vec<(usize, f64)> {
    let mut spans: Vec<_> = spans.enumerate().collect();
    spans.sort_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
    let mut next_start = f64::INFINITY;
    let mut lengths = Vec::new();
    for (index, (start, length)) in spans.into_iter().rev() {
        let room = next_start - start;
        let length = if length > room + MILLIMETRE {
            room
        } else {
            length
        };
        if length > 0.0 {
            lengths.push((index, length));
        }
        next_start = start;
    }
    lengths
}

fn reverse_profile(profile: &mut VerticalAlignment, plan_length: f64) -> Result<()> {
    let prepared = profile.prepare()?;
    let spans = profile.segments.iter();
    let lengths = counting_lengths(spans.map(|it| (it.start_distance, it.length)));
    let mut curvatures = Vec::new();
    let mut segments = Vec::new();
    for (index, length) in lengths {
        let old = &profile.segments[index];
        let end = prepared.at_segment(index, length);
        let is_whole = length == old.length;
        let end_gradient = if is_whole {
            old.gradients()[1]
        } else {
            end.gradient
        };
        let mut segment = VerticalSegment {
            start_distance: from_other_end(old.start_distance + length, plan_length),
            length,
            start_height: end.height,
            start_gradient: 0.0 - end_gradient,
            end_gradient: old.end_gradient.map(|_| 0.0 - old.start_gradient),
            start_curvature: old.start_curvature.map(|_| end.curvature),
            ..old.clone()
        };
        swap_tags(&mut segment.identity);
        segments.push(segment);
        curvatures.push(end.curvature);
    }
    profile.segments = segments;
    state_curvatures(profile, &curvatures);
    Ok(())
}

/// A clothoid takes its curvature from its neighbours, and first from the one before. Where that
/// now gives another curve, each clothoid is told the curvature that it starts with.
fn state_curvatures(profile: &mut VerticalAlignment, curvatures: &[f64]) {
    let is_clothoid = |segment: &VerticalSegment| segment.kind == VerticalKind::Clothoid;
    let is_implied = profile.prepare().is_ok_and(|prepared| {
        let mut segments = profile.segments.iter().zip(curvatures).enumerate();
        segments.all(|(index, (segment, wanted))| {
            let (found, _) = prepared.end_curvatures(index);
            !is_clothoid(segment) || (found - wanted).abs() <= SAME_CURVATURE
        })
    });
    for (segment, &curvature) in profile.segments.iter_mut().zip(curvatures) {
        if !is_implied && is_clothoid(segment) {
            segment.start_curvature = Some(curvature);
        }
    }
}

fn reverse_cant(cant: &mut CantAlignment, prepared: &Cant, plan_length: f64) {
    let spans = cant.segments.iter();
    let lengths = counting_lengths(spans.map(|it| (it.start_distance, it.length)));
    let reversed = |(index, length): (usize, f64)| {
        let old = &cant.segments[index];
        // A part of a curved ramp follows no law, so such a ramp stays whole.
        let can_be_cut = matches!(old.kind, CantKind::Constant | CantKind::Linear);
        let (length, left, right) = if can_be_cut && length < old.length {
            let end = prepared.at_segment(index, length);
            (length, end.left, end.right)
        } else {
            (old.length, old.left()[1], old.right()[1])
        };
        let mut segment = CantSegment {
            start_distance: from_other_end(old.start_distance + length, plan_length),
            length,
            start_left: right,
            end_left: old.end_right.map(|_| old.start_right),
            start_right: left,
            end_right: old.end_left.map(|_| old.start_left),
            ..old.clone()
        };
        swap_tags(&mut segment.identity);
        segment
    };
    cant.segments = lengths.into_iter().map(reversed).collect();
}

/// Fails unless `new` runs through the points of `old` the other way round.
pub(super) fn check_reversed(old: &Centreline<'_>, new: &Centreline<'_>) -> Result<()> {
    let length = old.length();
    if old.alignment.horizontal.is_some() {
        let plan = &old.curves.plan;
        let spans = plan.segments().iter().enumerate();
        let spans = spans.map(|(index, segment)| (plan.start_distance(index), segment.length));
        check_layout(old, "plan", spans, |distance| {
            let [a, b] = [(old, distance), (new, length - distance)]
                .map(|(line, at)| line.curves.local_frame(at, Basis::Plan).translation);
            a.distance(b)
        })?;
    }
    for (before, after) in old.profiles().zip(new.profiles()) {
        let [before, after]: [Profile; 2] = [before.prepare()?, after.prepare()?];
        let spans = before.segments().iter().map(|it| (it.start, it.length));
        check_layout(old, "profile", spans, |distance| {
            before.at(distance).height - after.at(length - distance).height
        })?;
    }
    if let (Some(before), Some(after)) = (&old.curves.cant, &new.curves.cant) {
        let spans = before.segments().iter().map(|it| (it.start, it.length));
        check_layout(old, "cant", spans, |distance| {
            let (a, b) = (before.at(distance), after.at(length - distance));
            (a.left - b.right).abs().max((a.right - b.left).abs())
        })?;
    }
    Ok(())
}

/// `spans` are the start and length of each old segment, and `gap` gives how far the reversed
/// layout is off at an old distance.
fn check_layout(
    line: &Centreline<'_>,
    layout: &str,
    spans: impl Iterator<Item = (f64, f64)>,
    gap: impl Fn(f64) -> f64,
) -> Result<()> {
    let spans = spans.filter(|(_, length)| *length >= SHORTEST_CHECKED);
    for distance in spans.flat_map(|(start, length)| CHECKED_SHARES.map(|it| start + it * length)) {
        let gap = gap(distance).abs();
        if gap > RESTATED {
            let error = Error::invalid(format_args!(
                "the {layout} cannot be reversed: at distance {} it would be {gap:.6} m off",
                line.length_text(distance)
            ));
            let advice = "look for segments that overlap there; `chainage check` lists the joints";
            return Err(line.about(error).advise(advice));
        }
    }
    Ok(())
}
