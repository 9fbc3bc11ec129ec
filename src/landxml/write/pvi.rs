//! From the segments of a profile to a chain of points of vertical intersection (PVIs).
//!
//! Each segment first gets a corner at both ends, and a PVI between them if it is a curve. The
//! corners at which nothing bends are then dropped. A `ProfAlign` is one unbroken chain, so gaps
//! are bridged and steps become steep ramps.

use super::context::AlignmentOutput;
use crate::error::Result;
use crate::geometry::{Profile, ProfilePoint, ProfileShape, fit_profile, profile_spans};
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::warning::WarningCode;

/// PVIs closer than this give no usable gradient.
const SLIVER: f64 = 1e-5;

/// A circle that turns by less is a parabola to every digit, and its radius would magnify the
/// rounding of its gradients.
const FLAT_CIRCLE: f64 = 1e-6;

/// A point where two gradients meet, in metres.
#[derive(Clone, Copy)]
pub(super) struct Pvi {
    pub(super) distance: f64,
    pub(super) height: f64,
    pub(super) curve: Option<PviCurve>,
}

/// The curve that rounds off a PVI.
#[derive(Clone, Copy)]
pub(super) enum PviCurve {
    Parabola { length: f64 },
    Circle { arc_length: f64, radius: f64 },
}

/// The PVIs that describe `profile`.
pub(super) fn chain(
    profile: &Profile,
    output: &AlignmentOutput<'_>,
    report: &mut Report,
) -> Result<Vec<Pvi>> {
    let mut pvis: Vec<Pvi> = Vec::new();
    for mut span in spans(profile) {
        if let Some(last) = pvis.last() {
            let gap = span.from - last.distance;
            let step = (span.at(last.distance).height - last.height).abs();
            if gap <= MILLIMETRE && step <= output.tolerance / 2.0 {
                // The two segments meet but for rounding, so one corner serves both.
                pvis.pop();
            } else {
                warn_of_bridge(output, span.from, gap.hypot(step), report);
                // The bridge over a step needs some length.
                span.from += (MILLIMETRE - gap).clamp(0.0, (span.to - span.from) / 2.0);
            }
        }
        pvis.push(span.corner(span.from));
        pvis.extend(span.curves(output, report)?);
        pvis.push(span.corner(span.to));
    }
    Ok(without_straight_corners(&pvis, output.tolerance))
}

/// The corners of a profile of straights, in one list for each stretch between gaps. A step is two
/// corners at one distance.
pub(super) fn stretches(profile: &Profile) -> Vec<Vec<Pvi>> {
    let mut stretches: Vec<Vec<Pvi>> = Vec::new();
    for span in spans(profile) {
        let [start, end] = [span.from, span.to].map(|distance| span.corner(distance));
        if let Some(corners) = stretches.last_mut()
            && let Some(&last) = corners.last()
            && start.distance - last.distance <= SLIVER
        {
            corners.extend(((start.height - last.height).abs() > SLIVER).then_some(start));
            corners.push(end);
        } else {
            stretches.push(vec![start, end]);
        }
    }
    stretches
}

fn warn_of_bridge(output: &AlignmentOutput<'_>, distance: f64, size: f64, report: &mut Report) {
    output.warn(
        report,
        WarningCode::BridgedProfile,
        format_args!(
            "the profile has a gap of {} at {}, which LandXML cannot hold, \
             so a straight bridges it",
            output.units.text(size),
            output.units.text(distance)
        ),
    );
}

/// The distances between which one segment of a profile counts. Segments may overlap.
struct CountedSpan<'a> {
    profile: &'a Profile,
    index: usize,
    from: f64,
    to: f64,
}

/// The spans of a profile, by rising distance.
fn spans(profile: &Profile) -> Vec<CountedSpan<'_>> {
    profile_spans(profile, SLIVER)
        .into_iter()
        .map(|span| CountedSpan {
            profile,
            index: span.index,
            from: span.from,
            to: span.to,
        })
        .collect()
}

impl CountedSpan<'_> {
    fn at(&self, distance: f64) -> ProfilePoint {
        let start = self.profile.segments()[self.index].start;
        self.profile.at_segment(self.index, distance - start)
    }

    fn corner(&self, distance: f64) -> Pvi {
        Pvi {
            distance,
            height: self.at(distance).height,
            curve: None,
        }
    }

    /// The PVIs between the two corners.
    fn curves(&self, output: &AlignmentOutput<'_>, report: &mut Report) -> Result<Vec<Pvi>> {
        let start = self.at(self.from);
        let gradients = [start.gradient, self.at(self.to).gradient];
        let length = self.to - self.from;
        Ok(match self.profile.segments()[self.index].shape {
            ProfileShape::Clothoid { .. } => self.fitted_parabolas(output, report)?,
            _ if gradients[0] == gradients[1] => Vec::new(),
            ProfileShape::Circle => vec![Pvi::circle(self.from, length, start.height, gradients)],
            _ => vec![Pvi::parabola(self.from, length, start.height, gradients[0])],
        })
    }

    fn fitted_parabolas(
        &self,
        output: &AlignmentOutput<'_>,
        report: &mut Report,
    ) -> Result<Vec<Pvi>> {
        let curve = |distance| {
            let point = self.at(distance);
            (point.height, point.gradient)
        };
        let fits = fit_profile(curve, &[self.from, self.to], output.tolerance / 2.0)?;
        output.warn(
            report,
            WarningCode::FittedProfile,
            format_args!(
                "LandXML has no vertical clothoid, so parabolas follow it within {} m",
                output.tolerance
            ),
        );
        Ok(fits
            .iter()
            .filter(|fit| fit.start_gradient != fit.end_gradient)
            .map(|fit| Pvi::parabola(fit.start, fit.length, fit.height, fit.start_gradient))
            .collect())
    }
}

impl Pvi {
    /// The PVI of the parabola that starts at this distance with this height and gradient.
    fn parabola(start: f64, length: f64, height: f64, gradient: f64) -> Self {
        let half = length / 2.0;
        Self {
            distance: start + half,
            height: height + gradient * half,
            curve: Some(PviCurve::Parabola { length }),
        }
    }

    /// The PVI of the circle that starts at this distance and height, and is `length` long in plan.
    fn circle(start: f64, length: f64, height: f64, gradients: [f64; 2]) -> Self {
        let [first, last] = gradients.map(f64::atan);
        let turn = (last - first).abs();
        if turn < FLAT_CIRCLE {
            return Self::parabola(start, length, height, gradients[0]);
        }
        let radius = length / (last.sin() - first.sin()).abs();
        let arc_length = radius * turn;
        let reach = radius * (turn / 2.0).tan() * first.cos();
        Self {
            distance: start + reach,
            height: height + gradients[0] * reach,
            curve: Some(PviCurve::Circle { arc_length, radius }),
        }
    }
}

/// Drops the corners where a curve meets its tangent, so that each gradient runs from one real PVI
/// to the next.
fn without_straight_corners(pvis: &[Pvi], tolerance: f64) -> Vec<Pvi> {
    let mut kept = Vec::new();
    let mut rest = pvis;
    while let Some(first) = rest.first() {
        kept.push(*first);
        rest = &rest[1 + count_straight_corners(rest, tolerance)..];
    }
    kept
}

/// How many corners after the first PVI can be dropped. Two lie between two curves, and one between
/// a curve and a real corner.
fn count_straight_corners(pvis: &[Pvi], tolerance: f64) -> usize {
    if let [from, first, second, to, ..] = pvis
        && (from.curve.is_some() && to.curve.is_some())
        && is_straight_corner(from, first, to, tolerance)
        && is_straight_corner(from, second, to, tolerance)
    {
        return 2;
    }
    if let [from, corner, to, ..] = pvis
        && (from.curve.is_some() || to.curve.is_some())
        && is_straight_corner(from, corner, to, tolerance)
    {
        return 1;
    }
    0
}

/// Whether `pvi` has no curve, and lies on the line between the other two, well within `tolerance`.
fn is_straight_corner(from: &Pvi, pvi: &Pvi, to: &Pvi, tolerance: f64) -> bool {
    let gradient = (to.height - from.height) / (to.distance - from.distance);
    let on_line = from.height + gradient * (pvi.distance - from.distance);
    pvi.curve.is_none() && (on_line - pvi.height).abs() <= tolerance / 10.0
}
