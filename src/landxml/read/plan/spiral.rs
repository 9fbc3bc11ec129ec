//! `Spiral`: a transition, with what it leaves unsaid worked out from the rest.
//!
//! Its law, length and radii are taken, and its `End` checks them. Where the end is missed, other
//! laws are tried if `spiType` is vague, and then the direction of the element before.

use glam::DVec2;

use super::element::{PlanElement, miss};
use super::half_sine::HalfSine;
use crate::error::{Error, Result};
use crate::geometry::{angle_between, fit_cubic};
use crate::landxml::read::tolerance::{NO_LENGTH, ROUNDING};
use crate::landxml::vocabulary::{self, stated_hand};
use crate::model::{HorizontalKind, HorizontalSegment, MILLIMETRE, reciprocal};
use crate::report::Report;
use crate::warning::WarningCode;

/// Three points rounded to millimetres can put the end this far off.
const END_SLACK: f64 = 2.0 * MILLIMETRE;

/// A radius above this, in the file's unit, stands for a straight, as do 0 and `INF`.
const STRAIGHT_RADIUS: f64 = 1e12;

/// A half sine wave that ends this near to IFC's cosine is read as that one segment. Short
/// transitions do, and they differ by less on the way.
const LIKE_COSINE: f64 = 0.1 * MILLIMETRE;

/// The steps of the search for a length. Each gains a digit or more on a spiral that turns by under
/// a right angle.
const LENGTH_STEPS: usize = 30;

/// The segments of the transition: none if it has no length, and mostly one.
pub(super) fn read(
    element: &PlanElement<'_>,
    report: &mut Report,
) -> Result<Vec<HorizontalSegment>> {
    let name = element.xml.attribute("spiType").unwrap_or("clothoid");
    let stated_kind = vocabulary::transition(name).map(|known| known.plan);
    let kind = stated_kind.unwrap_or(HorizontalKind::Clothoid);
    let Some(spiral) = StatedSpiral::read(element, kind)? else {
        return Ok(Vec::new());
    };
    let segment = one_segment(element, &spiral, stated_kind, report);
    let reached = segment.to_plan(0.0).end();
    reached.map_err(|error| element.xml.locate(error))?;
    let mut segments = vec![segment];
    if name.trim().eq_ignore_ascii_case(vocabulary::HALF_SINE)
        && let Some(followed) = spiral.half_sine(&segments[0])
    {
        note_half_sine(element, followed.len(), report);
        segments = followed;
    }
    let off = segments.last().map_or(0.0, |last| miss(last, spiral.end));
    if off > END_SLACK {
        element.warn(report, WarningCode::SpiralEnd, || {
            let off = element.source.units.text(off);
            format!(
                "a Spiral ({name:.40}) ends {off} from its stated End; \
                 its length and radii are taken"
            )
        });
    }
    Ok(segments)
}

/// Notes that `count` clothoids stand for a half sine wave.
pub(super) fn note_half_sine(element: &PlanElement<'_>, count: usize, report: &mut Report) {
    element.warn(report, WarningCode::HalfSine, || {
        let name = vocabulary::HALF_SINE;
        format!("a Spiral ({name}) is read as {count} clothoids that follow it")
    });
}

/// The spiral as the one kind of segment, and in the direction, that suit it best.
fn one_segment(
    element: &PlanElement<'_>,
    spiral: &StatedSpiral,
    stated_kind: Option<HorizontalKind>,
    report: &mut Report,
) -> HorizontalSegment {
    let kind = stated_kind.unwrap_or(HorizontalKind::Clothoid);
    let mut segment = spiral.segment(kind);
    if miss(&segment, spiral.end) > END_SLACK {
        segment = spiral
            .nearest(&possible_kinds(stated_kind))
            .unwrap_or(segment);
    }
    if stated_kind.is_none() {
        element.warn(report, WarningCode::SpiralType, || {
            let name = element.xml.attribute("spiType").unwrap_or_default();
            let taken = segment.kind.label();
            format!("spiType '{name:.40}' is read as {taken}, which ends nearest its End")
        });
    }
    if miss(&segment, spiral.end) > ROUNDING
        && let Some(previous) = element.previous
        && let Some(mended) = spiral.leaving_in(previous.direction(), kind)
    {
        element.warn(report, WarningCode::SpiralPoints, || {
            "a Spiral's PI or rot contradicts its ends and the element before it, \
             which are taken instead"
                .into()
        });
        segment = mended;
    }
    segment
}

/// The kinds to choose among for a spiral that misses its end, and none if its type is clear.
fn possible_kinds(stated: Option<HorizontalKind>) -> Vec<HorizontalKind> {
    match stated {
        // Programs mean different curves by `cubic`, of which some are a clothoid's series.
        Some(HorizontalKind::Cubic) => vec![HorizontalKind::Cubic, HorizontalKind::Clothoid],
        Some(_) => Vec::new(),
        None => HorizontalKind::ALL
            .into_iter()
            .filter(|kind| vocabulary::spiral_type(*kind).is_some())
            .collect(),
    }
}

/// What a `Spiral` comes to, before a law is chosen.
#[derive(Clone, Copy)]
struct StatedSpiral {
    start: DVec2,
    end: Option<DVec2>,
    /// With `None`, the spiral is turned about its start until it points at its end.
    direction: Option<f64>,
    length: f64,
    /// Positive to the left, and 0 for a straight.
    radii: [f64; 2],
}

impl StatedSpiral {
    /// `None` for a spiral of no length. `kind` is needed only to work out a missing length.
    fn read(element: &PlanElement<'_>, kind: HorizontalKind) -> Result<Option<Self>> {
        let start = element.start()?.position;
        let end = element.position("End")?;
        let stated_length = element.length()?;
        if stated_length.is_none() && end.is_some_and(|end| end.distance(start) <= NO_LENGTH) {
            return Ok(None);
        }
        let intersection = element.position("PI")?;
        let points = SpiralPoints {
            start,
            intersection: intersection.filter(|point| point.distance(start) > NO_LENGTH),
            end,
        };
        let hand = points.hand(element)?;
        let radii = radii(element, points.turn(element)?, stated_length)?;
        let mut spiral = Self {
            start,
            end,
            direction: points.direction(element)?,
            length: 0.0,
            radii: radii.map(|radius| hand * radius),
        };
        let by_constant = length_by_constant(element, radii)?;
        spiral.length = stated_length
            .or_else(|| spiral.length_to_end(kind))
            .or(by_constant)
            .ok_or_else(|| lacks(element, "length"))?;
        Ok(Some(spiral))
    }

    /// The vector from the start to the end of such a spiral, if it starts along the x axis.
    fn chord(&self, kind: HorizontalKind) -> Option<DVec2> {
        let segment = HorizontalSegment::new(kind, [0.0; 2], 0.0, self.length, self.radii);
        Some(segment.to_plan(0.0).end().ok()?.position)
    }

    /// The length at which the chord is as long as from `Start` to `End`.
    fn length_to_end(mut self, kind: HorizontalKind) -> Option<f64> {
        let wanted = self.end?.distance(self.start);
        self.length = wanted;
        for _ in 0..LENGTH_STEPS {
            self.length *= wanted / self.chord(kind)?.length();
        }
        self.length.is_finite().then_some(self.length)
    }

    /// The spiral under one law. A cubic gets the coefficient that brings it to its end, since
    /// railways differ in how they derive that from the radius.
    fn segment(&self, kind: HorizontalKind) -> HorizontalSegment {
        let towards_end = || Some(angle_between(self.chord(kind)?, self.end? - self.start));
        let direction = self.direction.or_else(towards_end).unwrap_or(0.0);
        let mut segment =
            HorizontalSegment::new(kind, self.start.into(), direction, self.length, self.radii);
        if segment.kind == HorizontalKind::Cubic
            && let Some(end) = self.end
            && miss(&segment, self.end) > NO_LENGTH
        {
            let [first, last] = segment.curvatures();
            segment.cubic_coefficient =
                fit_cubic(self.start, direction, self.length, first, last, end);
        }
        segment
    }

    /// The spiral by the closed form of a half sine wave. `None` if `cosine` is as good, or if it
    /// is what reaches the `End`: some programs mean IFC's cosine by that name.
    fn half_sine(&self, cosine: &HorizontalSegment) -> Option<Vec<HorizontalSegment>> {
        let wave = HalfSine::new(self.length, cosine.curvatures())?;
        let direction = match (self.direction, self.end) {
            (None, Some(end)) => wave.direction_along(end - self.start),
            _ => cosine.start_direction,
        };
        let segments = wave.segments(self.start, direction)?;
        let last = segments.last()?;
        let reached = last.to_plan(0.0).end().ok()?.position;
        let cosine_miss = miss(cosine, self.end);
        let is_cosine = cosine_miss <= END_SLACK && cosine_miss < miss(last, self.end);
        (!is_cosine && miss(cosine, Some(reached)) > LIKE_COSINE).then_some(segments)
    }

    /// The spiral of whichever of these kinds ends nearest to the `End`.
    fn nearest(&self, kinds: &[HorizontalKind]) -> Option<HorizontalSegment> {
        let segments = kinds.iter().map(|kind| self.segment(*kind));
        segments.min_by(|a, b| miss(a, self.end).total_cmp(&miss(b, self.end)))
    }

    /// The spiral of either hand that starts in `direction` and reaches the `End`, if one does.
    fn leaving_in(&self, direction: f64, kind: HorizontalKind) -> Option<HorizontalSegment> {
        let candidates = [1.0, -1.0].map(|mirror: f64| Self {
            direction: Some(direction),
            radii: self.radii.map(|radius| mirror * radius),
            ..*self
        });
        let mut segments = candidates.iter().map(|spiral| spiral.segment(kind));
        segments.find(|segment| miss(segment, self.end) <= END_SLACK)
    }
}

/// The points of a `Spiral`, which stand in for attributes that are missing.
struct SpiralPoints {
    start: DVec2,
    /// The `PI`, where the tangents at the two ends meet.
    intersection: Option<DVec2>,
    end: Option<DVec2>,
}

impl SpiralPoints {
    /// The direction to the `PI`, or else that in which the element before ends.
    fn tangent(&self, element: &PlanElement<'_>) -> Option<DVec2> {
        let to_intersection = self.intersection.map(|point| point - self.start);
        to_intersection.or(element.previous_tangent())
    }

    /// The `rot`, or else the side of the tangent that the end lies on.
    fn hand(&self, element: &PlanElement<'_>) -> Result<f64> {
        if let Some(hand) = stated_hand(element.xml, "rot")? {
            return Ok(hand);
        }
        match (self.tangent(element), self.end) {
            (Some(tangent), Some(end)) => Ok(tangent.perp_dot(end - self.start).signum()),
            _ => Err(lacks(element, "rot")),
        }
    }

    /// The angle between the tangents at the two ends, from the points or else from `theta`.
    fn turn(&self, element: &PlanElement<'_>) -> Result<Option<f64>> {
        let (Some(intersection), Some(end)) = (self.intersection, self.end) else {
            return element.turn("theta");
        };
        let turn = angle_between(intersection - self.start, end - intersection);
        Ok(Some(turn.abs()))
    }

    /// The direction at the start, or `None` if there is no `PI` and the `End` is to decide it.
    fn direction(&self, element: &PlanElement<'_>) -> Result<Option<f64>> {
        if self.intersection.is_none() && self.end.is_some() {
            return Ok(None);
        }
        let tangent = self.tangent(element).ok_or_else(|| lacks(element, "PI"))?;
        Ok(Some(tangent.to_angle()))
    }
}

/// The two radii as they would be in a turn to the left. Signs matter only if they are opposite:
/// then the spiral passes through an inflection.
fn radii(element: &PlanElement<'_>, turn: Option<f64>, length: Option<f64>) -> Result<[f64; 2]> {
    let first = radius(element, "radiusStart")?;
    let last = radius(element, "radiusEnd")?;
    let other = |radius: f64| Some(other_radius(radius, turn?, length?));
    Ok(match (first, last) {
        (Some(first), Some(last)) if first * last < 0.0 => [first.abs(), -last.abs()],
        (Some(first), Some(last)) => [first.abs(), last.abs()],
        (Some(first), None) => [first.abs(), other(first).unwrap_or(0.0)],
        (None, Some(last)) => [other(last).unwrap_or(0.0), last.abs()],
        (None, None) => {
            let curvature = element.previous.map_or(0.0, |end| end.curvature);
            let first = reciprocal(curvature).abs();
            [first, other(first).ok_or_else(|| lacks(element, "radius"))?]
        }
    })
}

/// A radius in metres with the sign that it was given, and 0 for a straight.
pub(super) fn radius(element: &PlanElement<'_>, attribute: &str) -> Result<Option<f64>> {
    let text = element.xml.keyword(attribute).unwrap_or_default();
    if text.contains("inf") || text.contains('∞') {
        return Ok(Some(0.0));
    }
    Ok(match element.xml.number(attribute)? {
        Some(radius) if radius.abs() > STRAIGHT_RADIUS => Some(0.0),
        radius => radius.map(|radius| radius * element.source.units.length),
    })
}

/// The radius at the other end. Under every law the turn is the length times the mean of the two
/// curvatures. A curvature that rounding can explain is a straight.
fn other_radius(radius: f64, turn: f64, length: f64) -> f64 {
    let curvature = 2.0 * turn / length - reciprocal(radius).abs();
    if curvature * length * length > ROUNDING {
        1.0 / curvature
    } else {
        0.0
    }
}

/// The length that follows from `constant`, the A of a clothoid: A² times the change of curvature.
pub(super) fn length_by_constant(
    element: &PlanElement<'_>,
    [first, last]: [f64; 2],
) -> Result<Option<f64>> {
    let change = (reciprocal(last) - reciprocal(first)).abs();
    let length = element.metres("constant")?.map(|a| a * a * change);
    Ok(length.filter(|length| *length > 0.0))
}

pub(super) fn lacks(element: &PlanElement<'_>, value: &str) -> Error {
    element.xml.error(format_args!(
        "the Spiral has no {value}, nor enough to work it out"
    ))
}
