//! The curve of one `AlignPI`, fitted between its straights by its radii and lengths.
//!
//! A curve has up to five parts: a spiral, an arc, a spiral, a second arc and a spiral. Together
//! they turn as far as the straights do, so one arc takes whatever turn the other parts leave.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::element::PlanElement;
use super::half_sine::HalfSine;
use super::spiral;
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::{NO_LENGTH, ROUNDING};
use crate::landxml::vocabulary::{self, stated_hand};
use crate::model::{FittedCorner, HorizontalKind, HorizontalSegment, PlanBend, turn_of};
use crate::report::Report;
use crate::warning::WarningCode;

/// The children of an `AlignPI`, in order of travel.
const PARTS: [&str; 5] = ["InSpiral", "Curve1", "ConnSpiral", "Curve2", "OutSpiral"];

/// The `Spiral` or `Curve` of each of [`PARTS`].
#[derive(Default)]
pub(super) struct CornerParts<'a>([Option<&'a XmlElement<'a>>; 5]);

/// What is stated of one of the two arcs.
#[derive(Clone, Copy)]
struct CornerArc {
    /// Positive to the left.
    radius: f64,
    length: Option<f64>,
}

/// The parts of a curve, ready to be read.
struct CornerReader<'a> {
    source: &'a XmlAlignment<'a>,
    /// The `AlignPI`.
    xml: &'a XmlElement<'a>,
    spirals: [Option<PlanElement<'a>>; 3],
    arcs: [Option<PlanElement<'a>>; 2],
}

impl<'a> CornerParts<'a> {
    /// Exporters write empty parts for those that a curve does not have.
    pub(super) fn of(point: &'a XmlElement<'a>) -> Self {
        let mut parts = PARTS.map(|name| {
            let wrapper = point.child(name)?;
            let inner = wrapper.child("Spiral").or(wrapper.child("Curve"));
            Some(inner.unwrap_or(wrapper)).filter(|part| states_a_size(part))
        });
        if parts[1].is_none() && parts[2].is_none() {
            parts.swap(1, 3);
        }
        Self(parts)
    }

    pub(super) fn elements(&self) -> Vec<&'a XmlElement<'a>> {
        self.0.into_iter().flatten().collect()
    }

    /// The first and the last point of the curve, if every part is an element that has both of its
    /// own, and they are more than fillers.
    pub(super) fn stated_ends(&self, source: &XmlAlignment<'_>) -> Option<[DVec2; 2]> {
        let mut ends: Option<[DVec2; 2]> = None;
        for part in self.elements() {
            let point = |name| Some(source.points.resolve(part.child(name)?).ok()??.position);
            let (start, end) = (point("Start")?, point("End")?);
            if !matches!(part.name.as_ref(), "Spiral" | "Curve") {
                return None;
            }
            ends = Some([ends.map_or(start, |[first, _]| first), end]);
        }
        ends.filter(|[start, end]| start.distance(*end) > NO_LENGTH)
    }

    /// The curve in `bend`, which is that of the `AlignPI` `xml`.
    pub(super) fn fit(
        &self,
        source: &XmlAlignment<'_>,
        xml: &XmlElement<'_>,
        bend: &PlanBend,
        report: &mut Report,
    ) -> Result<FittedCorner<HorizontalSegment>> {
        let part = |index: usize| {
            self.0[index].map(|xml| PlanElement {
                source,
                xml,
                previous: None,
                next: None,
            })
        };
        let reader = CornerReader {
            source,
            xml,
            spirals: [0, 2, 4].map(part),
            arcs: [1, 3].map(part),
        };
        let segments = reader.segments(bend.turn, report)?;
        bend.round_with(segments).map_err(|error| xml.locate(error))
    }
}

/// Whether a part has an extent: by a number that is not 0, or by two different ends.
fn states_a_size(part: &XmlElement<'_>) -> bool {
    const SIZES: [&str; 8] = [
        "radius", "length", "constant", "delta", "tangent", "chord", "external", "midOrd",
    ];
    let is_size = |name: &&str| !matches!(part.number(name), Ok(None | Some(0.0)));
    let [start, end] = ["Start", "End"].map(|name| {
        let point = part.child(name)?;
        Some((point.text.trim(), point.attribute("pntRef")))
    });
    SIZES.iter().any(is_size) || start != end
}

impl CornerReader<'_> {
    fn is_compound(&self) -> bool {
        self.spirals[1].is_some() || self.arcs[1].is_some()
    }

    /// The segments in order of travel, not yet in their places. The straights turn by `turn`.
    fn segments(&self, turn: f64, report: &mut Report) -> Result<Vec<HorizontalSegment>> {
        let (mut arcs, turn) = self.signed_arcs(turn, report)?;
        let radii = [0.0, arcs[0].radius, arcs[1].radius, 0.0];
        let mut spirals = [Vec::new(), Vec::new(), Vec::new()];
        let mut rest = turn;
        for (index, spiral) in self.spirals.iter().enumerate() {
            let Some(spiral) = spiral else { continue };
            spirals[index] = transition(spiral, [radii[index], radii[index + 1]], report)?;
            for segment in &spirals[index] {
                let end = segment.to_plan(0.0).end();
                rest -= turn_of(
                    segment,
                    end.map_err(|error| self.xml.locate(error))?.direction(),
                );
            }
        }
        self.close(&mut arcs, rest, report)?;
        let [first, second] = [0, 1].map(|index| self.arc_segment(index, arcs[index]));
        let [entry, between, exit] = spirals;
        Ok([entry, vec![first], between, vec![second], exit].concat())
    }

    fn arc_segment(&self, index: usize, arc: CornerArc) -> HorizontalSegment {
        let (kind, length) = (HorizontalKind::CircularArc, arc.length.unwrap_or(0.0));
        let mut segment = HorizontalSegment::new(kind, [0.0; 2], 0.0, length, [arc.radius; 2]);
        segment.identity.name = self.arcs[index]
            .as_ref()
            .and_then(|it| it.xml.string("name"));
        segment
    }

    /// The arcs with their hands, and the turn of the whole curve. That is the long way round if
    /// the arcs turn against the straights and are long enough, as the loop of an interchange does.
    fn signed_arcs(&self, turn: f64, report: &mut Report) -> Result<([CornerArc; 2], f64)> {
        let mut arcs = [self.arc(0, turn)?, self.arc(1, turn)?];
        let [first, second] = [self.hand(0)?, self.hand(1)?];
        let first = first.or(second).unwrap_or(turn.signum());
        let mut hands = [
            first,
            second.filter(|_| self.is_compound()).unwrap_or(first),
        ];
        let mut whole = turn;
        if hands == [-turn.signum(); 2] {
            if self.stated_turn(arcs)? > PI {
                whole -= TAU.copysign(turn);
            } else {
                hands = [turn.signum(); 2];
                self.warn(
                    report,
                    "its rot is not the way that its straights turn".into(),
                );
            }
        }
        for (arc, hand) in arcs.iter_mut().zip(hands) {
            arc.radius *= hand;
        }
        Ok((arcs, whole))
    }

    /// The `rot` of an arc, or else of the spiral between it and its straight.
    fn hand(&self, index: usize) -> Result<Option<f64>> {
        match self.arcs[index]
            .as_ref()
            .or(self.spirals[2 * index].as_ref())
        {
            Some(part) => stated_hand(part.xml, "rot"),
            None => Ok(None),
        }
    }

    /// About how far the parts turn by their stated lengths.
    fn stated_turn(&self, arcs: [CornerArc; 2]) -> Result<f64> {
        let by_arcs = arcs.map(|arc| arc.length.unwrap_or(0.0) / arc.radius);
        let by_spirals = self.spiral_lengths()? / (arcs[0].radius + arcs[1].radius);
        Ok(by_arcs[0] + by_arcs[1] + by_spirals)
    }

    fn spiral_lengths(&self) -> Result<f64> {
        let spirals = self.spirals.iter().flatten();
        spirals.map(|it| Ok(it.length()?.unwrap_or(0.0))).sum()
    }

    /// One arc, as if it turned left. An arc that is not there has no length, and the radius at
    /// which its neighbours meet.
    fn arc(&self, index: usize, turn: f64) -> Result<CornerArc> {
        let own = if self.is_compound() { index } else { 0 };
        let Some(radius) = self.radius(own, turn)? else {
            let message = "the curve of the AlignPI has no radius, nor enough to work it out";
            return Err(self.xml.error(message));
        };
        let length = match &self.arcs[index] {
            Some(arc) => {
                let delta = arc.turn("delta")?.filter(|delta| *delta > 0.0);
                arc.length()?.or(delta.map(|delta| delta * radius))
            }
            None => Some(0.0),
        };
        Ok(CornerArc { radius, length })
    }

    /// The radius of an arc by its own word, by that of a spiral beside it, or by its other sizes.
    fn radius(&self, index: usize, turn: f64) -> Result<Option<f64>> {
        let after = if self.is_compound() { index + 1 } else { 2 };
        for (part, attribute) in [
            (&self.arcs[index], "radius"),
            (&self.spirals[index], "radiusEnd"),
            (&self.spirals[after], "radiusStart"),
        ] {
            if let Some(part) = part
                && let Some(radius) = curved_radius(part, attribute)?
            {
                return Ok(Some(radius));
            }
        }
        let Some(arc) = &self.arcs[index] else {
            return Ok(None);
        };
        let spoke = arc.position("Center")?.zip(arc.position("Start")?);
        let radius = match spoke.map(|(centre, start)| centre.distance(start)) {
            Some(radius) if radius > NO_LENGTH => Some(radius),
            _ if self.is_compound() => arc.length()?.zip(arc.turn("delta")?).map(|(l, d)| l / d),
            _ => self.radius_by_size(arc, turn.abs())?,
        };
        Ok(radius.filter(|radius| radius.is_finite() && *radius > 0.0))
    }

    /// The radius at which the one arc of a corner has a size that it states.
    fn radius_by_size(&self, arc: &PlanElement<'_>, turn: f64) -> Result<Option<f64>> {
        let spirals = self.spiral_lengths()?;
        if let Some(length) = arc.length()? {
            return Ok(Some((length + spirals / 2.0) / turn));
        }
        let half = turn / 2.0;
        for (attribute, per_radius) in [
            ("tangent", half.tan()),
            ("chord", 2.0 * half.sin()),
            ("external", half.cos().recip() - 1.0),
            ("midOrd", 1.0 - half.cos()),
        ] {
            if let Some(size) = arc.metres(attribute)?.filter(|size| *size != 0.0) {
                return Ok((spirals == 0.0).then_some(size.abs() / per_radius));
            }
        }
        Ok(None)
    }

    /// Gives one arc the length at which the two make the `turn` that the spirals leave: the one
    /// that states no length, or else the last that is there.
    fn close(&self, arcs: &mut [CornerArc; 2], turn: f64, report: &mut Report) -> Result<()> {
        let open = usize::from(arcs[0].length.is_some() && self.arcs[1].is_some());
        let other = arcs[1 - open];
        let Some(other_length) = other.length else {
            let message = "neither Curve of a compound curve has a length or a delta";
            return Err(self.xml.error(message));
        };
        let length = (turn - other_length / other.radius) * arcs[open].radius;
        let units = self.source.units;
        if length < -ROUNDING {
            let excess = (length / arcs[open].radius).abs().to_degrees();
            return Err(self.xml.error(format_args!(
                "the parts of the AlignPI's curve turn {excess:.3}° further than its straights"
            )));
        }
        if let Some(stated) = arcs[open]
            .length
            .filter(|it| (it - length).abs() > ROUNDING)
        {
            let [stated, fitted] = [stated, length].map(|metres| units.text(metres));
            let flaw = format!("an arc of {stated} has to be {fitted} long to meet its straight");
            self.warn(report, flaw);
        }
        arcs[open].length = Some(length.max(0.0));
        Ok(())
    }

    fn warn(&self, report: &mut Report, flaw: String) {
        self.source.warn(report, WarningCode::CornerCurve, || {
            self.xml.error(format_args!(
                "the curve of an AlignPI does not fit: {flaw}; the points and radii are taken"
            ))
        });
    }
}

/// A radius without its sign, unless it is missing or stands for a straight.
fn curved_radius(part: &PlanElement<'_>, attribute: &str) -> Result<Option<f64>> {
    let radius = spiral::radius(part, attribute)?;
    Ok(radius.map(f64::abs).filter(|radius| *radius > 0.0))
}

/// The segments of a spiral between parts that have these radii. A radius of its own goes first.
fn transition(
    spiral: &PlanElement<'_>,
    between: [f64; 2],
    report: &mut Report,
) -> Result<Vec<HorizontalSegment>> {
    let mut radii = between;
    for (end, attribute) in ["radiusStart", "radiusEnd"].into_iter().enumerate() {
        let hand = Some(between[end]).filter(|radius| *radius != 0.0);
        if let Some(own) = curved_radius(spiral, attribute)? {
            radii[end] = own.copysign(hand.unwrap_or(between[1 - end]));
        }
    }
    let length = spiral.length()?;
    let length = length.or(spiral::length_by_constant(spiral, radii)?);
    let length = length.ok_or_else(|| spiral::lacks(spiral, "length"))?;
    let name = spiral.xml.attribute("spiType").unwrap_or("clothoid").trim();
    let kind = vocabulary::transition(name).map(|known| known.plan);
    if kind.is_none() {
        spiral.warn(report, WarningCode::SpiralType, || {
            format!("spiType '{name:.40}' is read as clothoid")
        });
    }
    let kind = kind.unwrap_or(HorizontalKind::Clothoid);
    let mut segment = HorizontalSegment::new(kind, [0.0; 2], 0.0, length, radii);
    segment.identity.name = spiral.xml.string("name");
    let is_wave = name.eq_ignore_ascii_case(vocabulary::HALF_SINE);
    let wave = is_wave.then(|| HalfSine::new(length, segment.curvatures()));
    let followed = wave
        .flatten()
        .and_then(|wave| wave.segments(DVec2::ZERO, 0.0));
    if let Some(followed) = &followed {
        spiral::note_half_sine(spiral, followed.len(), report);
    }
    Ok(followed.unwrap_or_else(|| vec![segment]))
}
