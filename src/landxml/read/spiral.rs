//! `Spiral`, with what it leaves unsaid worked out from the rest.

use glam::DVec2;

use super::plan::{NO_LENGTH, ROUNDING, Walk, miss, stated_hand};
use crate::error::Result;
use crate::geometry::{angle_between, fit_cubic};
use crate::landxml::node::Node;
use crate::landxml::vocabulary;
use crate::model::{HorizontalKind, HorizontalSegment, MILLIMETRE, reciprocal};
use crate::report::Report;
use crate::warning::WarningCode;

/// Three points rounded to millimetres can put the end this far off.
const END_SLACK: f64 = 2.0 * MILLIMETRE;

/// A radius above this, in the file's unit, stands for a straight, as do 0 and `INF`.
const STRAIGHT_RADIUS: f64 = 1e12;

/// Each step of the search for a length gains a digit or more on a spiral that turns by under a right angle.
const LENGTH_STEPS: usize = 30;

/// What a `Spiral` comes to, before a law is chosen.
#[derive(Clone, Copy)]
struct Spiral {
    start: DVec2,
    end: Option<DVec2>,
    /// `None` turns it so that it points at its end.
    direction: Option<f64>,
    length: f64,
    radii: [f64; 2],
}

/// `None` for a spiral of no length.
pub(super) fn read(
    walk: &Walk<'_>,
    element: &Node<'_>,
    report: &mut Report,
) -> Result<Option<HorizontalSegment>> {
    let name = element.attribute("spiType").unwrap_or("clothoid");
    let known = vocabulary::transition(name).map(|kinds| kinds.0);
    let kind = known.unwrap_or(HorizontalKind::Clothoid);
    let Some(spiral) = Spiral::read(walk, element, kind)? else {
        return Ok(None);
    };
    let mut segment = spiral.segment(kind);
    let off = |segment: &HorizontalSegment| spiral.end.map_or(0.0, |end| miss(segment, end));
    if off(&segment) > END_SLACK && known.is_none_or(|kind| kind == HorizontalKind::Cubic) {
        // Programs mean different curves by `cubic`, of which some are a clothoid's series.
        let kinds = match known {
            Some(kind) => vec![kind, HorizontalKind::Clothoid],
            None => HorizontalKind::ALL
                .into_iter()
                .filter(|kind| vocabulary::spiral_type(*kind).is_some())
                .collect(),
        };
        let segments = kinds.into_iter().map(|kind| spiral.segment(kind));
        segment = segments
            .min_by(|a, b| off(a).total_cmp(&off(b)))
            .unwrap_or(segment);
    }
    if known.is_none() {
        walk.warn(report, WarningCode::SpiralType, element, || {
            format!(
                "spiType '{name:.40}' is read as {}, which ends nearest its End",
                segment.kind.label()
            )
        });
    }
    if off(&segment) > ROUNDING
        && let Some(mended) = spiral.mended(kind, walk)
    {
        walk.warn(report, WarningCode::SpiralPoints, element, || {
            "a Spiral's PI or rot contradicts its ends and the element before it, which are taken instead".into()
        });
        segment = mended;
    }
    segment
        .to_plan(0.0)
        .end()
        .map_err(|error| element.locate(error))?;
    if off(&segment) > END_SLACK {
        walk.warn(report, WarningCode::SpiralEnd, element, || {
            let off = walk.context.units.text(off(&segment));
            format!("a Spiral ({name:.40}) ends {off} from its stated End; its length and radii are taken")
        });
    }
    Ok(Some(segment))
}

/// The radius in metres with the sign that it was given, and 0 for a straight.
fn radius(element: &Node<'_>, attribute: &str, unit: f64) -> Result<Option<f64>> {
    if element
        .keyword(attribute)
        .is_some_and(|text| text.contains("inf") || text.contains('∞'))
    {
        return Ok(Some(0.0));
    }
    Ok(element.number(attribute)?.map(|radius| {
        if radius.abs() > STRAIGHT_RADIUS {
            0.0
        } else {
            radius * unit
        }
    }))
}

impl Spiral {
    fn read(walk: &Walk<'_>, element: &Node<'_>, kind: HorizontalKind) -> Result<Option<Self>> {
        let (points, units) = (&walk.context.points, walk.context.units);
        let lacks = |what: &str| {
            element.error(format_args!(
                "the Spiral has no {what}, nor enough to work it out"
            ))
        };
        let (start, end) = (
            walk.start(element)?.position,
            points.position(element, "End")?,
        );
        let stated_length = walk.length(element)?;
        if stated_length.is_none() && end.is_some_and(|end| end.distance(start) <= NO_LENGTH) {
            return Ok(None);
        }
        let corner = points
            .position(element, "PI")?
            .filter(|corner| corner.distance(start) > NO_LENGTH);
        let tangent = corner
            .map(|corner| corner - start)
            .or(walk.last.as_ref().map(|last| last.tangent));
        let bend = tangent
            .zip(end)
            .map(|(tangent, end)| tangent.perp_dot(end - start).signum());
        let hand = stated_hand(element, "rot")?
            .or(bend)
            .ok_or_else(|| lacks("rot"))?;
        let turn = match corner.zip(end) {
            Some((corner, end)) => Some(angle_between(corner - start, end - corner).abs()),
            None => element
                .number("theta")?
                .map(|theta| units.radians(theta).abs()),
        };
        let [first, last] =
            ["radiusStart", "radiusEnd"].map(|name| radius(element, name, units.length));
        // Under every law the turn is the length times the mean of the two curvatures.
        let other = |radius: f64| {
            let (turn, length) = turn.zip(stated_length)?;
            let curvature = 2.0 * turn / length - reciprocal(radius).abs();
            Some(if curvature * length * length > ROUNDING {
                1.0 / curvature
            } else {
                0.0
            })
        };
        let radii = match (first?, last?) {
            (Some(first), Some(last)) if first * last < 0.0 => [first.abs(), -last.abs()],
            (Some(first), Some(last)) => [first.abs(), last.abs()],
            (Some(first), None) => [first.abs(), other(first).unwrap_or(0.0)],
            (None, Some(last)) => [other(last).unwrap_or(0.0), last.abs()],
            (None, None) => {
                let first = walk
                    .last
                    .as_ref()
                    .map_or(0.0, |last| reciprocal(last.curvature).abs());
                [first, other(first).ok_or_else(|| lacks("radius"))?]
            }
        };
        let direction = tangent
            .filter(|_| corner.is_some() || end.is_none())
            .map(DVec2::to_angle);
        if direction.is_none() && end.is_none() {
            return Err(lacks("PI"));
        }
        let mut spiral = Self {
            start,
            end,
            direction,
            length: 0.0,
            radii: radii.map(|radius| hand * radius),
        };
        let change = (reciprocal(radii[1]) - reciprocal(radii[0])).abs();
        let by_constant = units
            .length_of(element, "constant")?
            .map(|constant| constant * constant * change);
        let length = stated_length
            .or_else(|| spiral.length_to_end(kind))
            .or(by_constant.filter(|length| *length > 0.0));
        spiral.length = length.ok_or_else(|| lacks("length"))?;
        Ok(Some(spiral))
    }

    /// From its start to its end, if it starts along the x axis.
    fn chord(&self, kind: HorizontalKind) -> Option<DVec2> {
        let segment = HorizontalSegment::new(kind, [0.0; 2], 0.0, self.length, self.radii);
        segment.to_plan(0.0).end().ok().map(|end| end.position)
    }

    fn length_to_end(mut self, kind: HorizontalKind) -> Option<f64> {
        let wanted = self.end?.distance(self.start);
        self.length = wanted;
        for _ in 0..LENGTH_STEPS {
            self.length *= wanted / self.chord(kind)?.length();
        }
        Some(self.length).filter(|length| length.is_finite())
    }

    fn segment(&self, kind: HorizontalKind) -> HorizontalSegment {
        let towards_end = || Some(angle_between(self.chord(kind)?, self.end? - self.start));
        let direction = self.direction.or_else(towards_end).unwrap_or(0.0);
        let mut segment =
            HorizontalSegment::new(kind, self.start.into(), direction, self.length, self.radii);
        let is_off =
            |end: &DVec2| segment.kind == HorizontalKind::Cubic && miss(&segment, *end) > NO_LENGTH;
        if let Some(end) = self.end.filter(is_off) {
            let [first, last] = segment.curvatures();
            segment.cubic_coefficient =
                fit_cubic(self.start, direction, self.length, first, last, end);
        }
        segment
    }

    /// The spiral that turns either way, leaves the element before it smoothly and reaches its end, if there is one.
    fn mended(&self, kind: HorizontalKind, walk: &Walk<'_>) -> Option<HorizontalSegment> {
        let (direction, end) = (Some(walk.last.as_ref()?.direction()), self.end?);
        let turned = |hand: f64| {
            Self {
                direction,
                radii: self.radii.map(|r| hand * r),
                ..*self
            }
            .segment(kind)
        };
        [1.0, -1.0]
            .into_iter()
            .map(turned)
            .find(|segment| miss(segment, end) <= END_SLACK)
    }
}
