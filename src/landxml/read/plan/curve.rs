//! `Curve`: a circular arc, from whichever of its many values are given.
//!
//! The stated radius and length are taken if they lead to the `End`. Otherwise the points count.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;

use super::chords;
use super::element::{PlanElement, miss};
use crate::error::Result;
use crate::geometry::angle_between;
use crate::landxml::read::tolerance::{NO_LENGTH, ROUNDING};
use crate::landxml::vocabulary::stated_hand;
use crate::model::{HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// A `Curve` that has been read.
pub(super) struct ReadArc {
    pub(super) segment: HorizontalSegment,
    /// The length in stations, if that is measured by chords.
    pub(super) measured_length: Option<f64>,
}

/// The arc, or `None` for one of no length.
pub(super) fn read(element: &PlanElement<'_>, report: &mut Report) -> Result<Option<ReadArc>> {
    let Some(arc) = StatedArc::read(element)? else {
        return Ok(None);
    };
    let too_few = || {
        element
            .xml
            .error("the Curve has too few of Center, End, PI, radius, length and rot to be drawn")
    };
    let hand = stated_hand(element.xml, "rot")?
        .or_else(|| arc.implied_hand())
        .ok_or_else(too_few)?;
    if let Some(by_chords) = read_by_chords(element, arc, hand, report)? {
        return Ok(Some(by_chords));
    }
    let along_arc = |segment| ReadArc {
        segment,
        measured_length: None,
    };
    if let Some(segment) = arc.reaching_end(hand) {
        return Ok(Some(along_arc(segment)));
    }
    let segment = arc.mended(hand).ok_or_else(too_few)?;
    element.warn(report, WarningCode::CurvePoints, || {
        let units = element.source.units;
        let radius = units.text(segment.start_radius.abs());
        let length = units.text(segment.length);
        let off = units.text(miss(&segment, arc.end));
        format!(
            "a Curve's attributes contradict its points; it is read with radius {radius} and \
             length {length}, and ends {off} from its End"
        )
    });
    Ok(Some(along_arc(segment)))
}

/// The arc from `Start` to `End`, if the file measures it by chords.
fn read_by_chords(
    element: &PlanElement<'_>,
    arc: StatedArc,
    hand: f64,
    report: &mut Report,
) -> Result<Option<ReadArc>> {
    let to_end = StatedArc {
        centre: arc.centre(hand),
        length: None,
        ..arc
    };
    let Some(segment) = to_end.reaching_end(hand) else {
        return Ok(None);
    };
    let Some(measured) = chords::measured_length(element, &segment)? else {
        return Ok(None);
    };
    element.warn(report, WarningCode::ChordStations, || {
        let gain = element.source.units.text(segment.length - measured);
        format!(
            "a Curve is measured by chords, {gain} short of its arc; an equation at its end keeps \
             the later stations, and those within it are up to that much ahead of the file's"
        )
    });
    Ok(Some(ReadArc {
        segment,
        measured_length: Some(measured),
    }))
}

/// What a `Curve` says, in metres.
#[derive(Clone, Copy)]
struct StatedArc {
    start: DVec2,
    centre: Option<DVec2>,
    end: Option<DVec2>,
    radius: Option<f64>,
    length: Option<f64>,
    /// The direction from the start to the `PI`.
    tangent: Option<DVec2>,
    /// The direction in which the element before ends.
    previous_tangent: Option<DVec2>,
}

impl StatedArc {
    /// `None` for an arc that ends at its start and has a `length` of 0. With no `length` at all,
    /// such an arc is a full circle.
    fn read(element: &PlanElement<'_>) -> Result<Option<Self>> {
        let start = element.start()?.position;
        let radius = element.metres("radius")?.map(f64::abs);
        let radius = radius.filter(|radius| *radius > 0.0);
        let delta = element.turn("delta")?;
        let centre = element.position("Center")?;
        let end = element.position("End")?;
        let mut length = element.length()?;
        // `delta` counts only if nothing else tells where the arc ends.
        if let (None, None, Some(delta)) = (length, end, delta) {
            let radius = radius.or(centre.map(|centre| centre.distance(start)));
            length = radius.map(|radius| radius * delta);
        }
        let is_closed = end.is_some_and(|end| end.distance(start) <= NO_LENGTH);
        if is_closed && length.is_none() && element.xml.attribute("length").is_some() {
            return Ok(None);
        }
        let intersection = element.position("PI")?;
        Ok(Some(Self {
            start,
            centre,
            end,
            radius,
            length,
            tangent: intersection.and_then(|point| (point - start).try_normalize()),
            previous_tangent: element.previous_tangent(),
        }))
    }

    /// The hand of an arc with no `rot`: the side of its tangent that it lies on, or else the
    /// shorter way round.
    fn implied_hand(&self) -> Option<f64> {
        let inwards = self.centre.or(self.end)? - self.start;
        let forwards = match self.previous_tangent.or(self.tangent) {
            Some(tangent) => tangent,
            None => self.centre.and(self.end)? - self.start,
        };
        Some(forwards.perp_dot(inwards).signum())
    }

    /// The `Center`, or else where the other values put it.
    fn centre(&self, hand: f64) -> Option<DVec2> {
        self.centre
            .or_else(|| self.centre_from_chord(hand))
            .or_else(|| self.centre_from_tangent(hand))
    }

    fn centre_from_chord(&self, hand: f64) -> Option<DVec2> {
        let chord = self.end? - self.start;
        let radius = self.radius?;
        let rise_squared = radius * radius - chord.length_squared() / 4.0;
        let rise = rise_squared.max(0.0).sqrt();
        // The centre of more than half a circle lies on the other side of the chord.
        let is_major = self.length.is_some_and(|length| length > PI * radius);
        let side = if is_major { -hand } else { hand };
        Some(self.start + chord / 2.0 + chord.try_normalize()?.perp() * rise * side)
    }

    fn centre_from_tangent(&self, hand: f64) -> Option<DVec2> {
        let inwards = self.tangent.or(self.previous_tangent)?.perp() * hand;
        let radius = self.radius.or_else(|| {
            let chord = self.end? - self.start;
            Some(chord.length_squared() / (2.0 * inwards.dot(chord)))
        })?;
        (radius.is_finite() && radius > 0.0).then(|| self.start + inwards * radius)
    }

    /// The arc of this hand, with the stated radius and length where there are any.
    fn segment(&self, hand: f64) -> Option<HorizontalSegment> {
        let centre = self.centre(hand)?;
        let outwards = (self.start - centre).try_normalize()?;
        let radius = self.radius.unwrap_or(self.start.distance(centre));
        let length = match (self.length, self.end) {
            (Some(length), _) => length,
            (None, Some(end)) if end.distance(self.start) <= NO_LENGTH => radius * TAU,
            (None, end) => radius * (hand * angle_between(outwards, end? - centre)).rem_euclid(TAU),
        };
        let tangent = DVec2::from_angle(hand * FRAC_PI_2).rotate(outwards);
        Some(HorizontalSegment::new(
            HorizontalKind::CircularArc,
            self.start.into(),
            tangent.to_angle(),
            length,
            [hand * radius; 2],
        ))
    }

    /// Like [`Self::segment`], unless that arc misses the `End`.
    fn reaching_end(&self, hand: f64) -> Option<HorizontalSegment> {
        self.segment(hand)
            .filter(|segment| miss(segment, self.end) <= ROUNDING)
    }

    /// The best reading of an arc whose attributes contradict its points. If the other way round
    /// the `Center` has the stated length, then `rot` is what is wrong. Otherwise the radius and
    /// the length are, and they are taken from the points.
    fn mended(&self, hand: f64) -> Option<HorizontalSegment> {
        if self.centre.is_some()
            && let Some(segment) = self.reaching_end(-hand)
        {
            return Some(segment);
        }
        let points_alone = Self {
            centre: Some(self.centre(hand)?),
            radius: None,
            length: None,
            ..*self
        };
        points_alone.segment(hand)
    }
}
