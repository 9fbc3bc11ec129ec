//! `CoordGeom`. Directions come from the points, since exporters measure `dir` from different axes and both ways.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;

use super::points::Vertex;
use super::{Context, about, spiral};
use crate::error::Result;
use crate::geometry::{PlanPoint, angle_between};
use crate::landxml::node::Node;
use crate::landxml::vocabulary;
use crate::model::{HorizontalAlignment, HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// An element this short is a point that was written twice.
pub(super) const NO_LENGTH: f64 = 1e-6;

/// Attributes rounded to two decimals can miss the points by this much. Past it they contradict them.
pub(super) const ROUNDING: f64 = 0.01;

/// The layout so far.
pub(super) struct Walk<'a> {
    pub(super) context: &'a Context<'a>,
    alignment: &'a Node<'a>,
    segments: Vec<HorizontalSegment>,
    /// The end of the last segment.
    pub(super) last: Option<PlanPoint>,
    distance: f64,
    /// Distances and heights, as long as all elements are straights whose points have heights.
    heights: Option<Vec<[f64; 2]>>,
}

/// The layout, and the distance and height of each vertex if it is a line string in 3D.
pub(super) fn read(
    alignment: &Node<'_>,
    context: &Context<'_>,
    report: &mut Report,
) -> Result<(HorizontalAlignment, Vec<[f64; 2]>)> {
    let mut walk = Walk {
        context,
        alignment,
        segments: vec![],
        last: None,
        distance: 0.0,
        heights: Some(vec![]),
    };
    for element in alignment
        .all("CoordGeom")
        .flat_map(|geometry| &geometry.children)
    {
        match element.name.as_ref() {
            "Line" => walk.line(element, report)?,
            "Curve" => walk.curve(element, report)?,
            "Spiral" => spiral::read(&walk, element, report)?
                .map_or(Ok(()), |spiral| walk.push(element, spiral))?,
            "IrregularLine" => walk.irregular_line(element)?,
            "Chain" => walk.line_string(element, &context.points.chain(element)?)?,
            other if element.child("Start").is_some() => {
                return Err(element.error(format_args!("{other:.40} is no element of a CoordGeom")));
            }
            _ => {}
        }
    }
    let heights = walk
        .heights
        .filter(|heights| heights.iter().any(|[_, height]| *height != 0.0));
    Ok((
        HorizontalAlignment::new(walk.segments),
        heights.unwrap_or_default(),
    ))
}

/// How far the end of `segment` is from `end`.
pub(super) fn miss(segment: &HorizontalSegment, end: DVec2) -> f64 {
    segment
        .to_plan(0.0)
        .end()
        .map_or(f64::INFINITY, |reached| reached.position.distance(end))
}

/// 1 if `element` says that it turns left, −1 if right.
pub(super) fn stated_hand(element: &Node<'_>, attribute: &str) -> Result<Option<f64>> {
    let known = |word: String| {
        let error = || element.error(format_args!("{attribute} is '{word:.40}', not cw or ccw"));
        vocabulary::hand(&word).ok_or_else(error)
    };
    element.keyword(attribute).map(known).transpose()
}

impl Walk<'_> {
    pub(super) fn warn(
        &self,
        report: &mut Report,
        code: WarningCode,
        element: &Node<'_>,
        say: impl Fn() -> String,
    ) {
        report.warn(code, || about(self.alignment, element.error(say())));
    }

    /// Its `Start`, or else the end of the element before.
    pub(super) fn start(&self, element: &Node<'_>) -> Result<Vertex> {
        let before = self.last.as_ref().map(|last| Vertex {
            position: last.position,
            height: None,
        });
        let start = self.context.points.of(element, "Start")?.or(before);
        start.ok_or_else(|| element.error(format_args!("the {} has no Start", element.name)))
    }

    /// Its `length`. Some exporters write 0 for one that they have not worked out.
    pub(super) fn length(&self, element: &Node<'_>) -> Result<Option<f64>> {
        Ok(self
            .context
            .units
            .length_of(element, "length")?
            .map(f64::abs)
            .filter(|length| *length > NO_LENGTH))
    }

    fn push(&mut self, element: &Node<'_>, mut segment: HorizontalSegment) -> Result<()> {
        if segment.kind != HorizontalKind::Line {
            self.heights = None;
        }
        if segment.length > NO_LENGTH {
            self.last = Some(
                segment
                    .to_plan(0.0)
                    .end()
                    .map_err(|error| element.locate(error))?,
            );
            self.distance += segment.length;
            segment.identity.name = element.string("name");
            self.segments.push(segment);
        }
        Ok(())
    }

    fn straight(&mut self, element: &Node<'_>, [from, to]: [Vertex; 2], length: f64) -> Result<()> {
        match (&mut self.heights, from.height.zip(to.height)) {
            (Some(all), Some((first, last))) => {
                all.extend([[self.distance, first], [self.distance + length, last]])
            }
            _ => self.heights = None,
        }
        let direction = (to.position - from.position).to_angle();
        self.push(
            element,
            HorizontalSegment::new(
                HorizontalKind::Line,
                from.position.into(),
                direction,
                length,
                [0.0; 2],
            ),
        )
    }

    fn line(&mut self, element: &Node<'_>, report: &mut Report) -> Result<()> {
        let (start, stated) = (self.start(element)?, self.length(element)?);
        let ahead = |(last, length): (&PlanPoint, f64)| start.position + last.tangent * length;
        let onward = self
            .last
            .as_ref()
            .zip(stated)
            .map(ahead)
            .map(|position| Vertex {
                position,
                height: None,
            });
        let end = self.context.points.of(element, "End")?.or(onward);
        let end = end.ok_or_else(|| element.error("the Line has no End"))?;
        let between = start.position.distance(end.position);
        let length =
            stated.filter(|length| (length - between).abs() <= ROUNDING && between > NO_LENGTH);
        if let Some(stated) = stated.filter(|stated| (stated - between).abs() > ROUNDING) {
            let [stated, between] = [stated, between].map(|length| self.context.units.text(length));
            self.warn(report, WarningCode::LineLength, element, || {
                format!("a Line's length is {stated}, but its points are {between} apart; the points are taken")
            });
        }
        self.straight(element, [start, end], length.unwrap_or(between))
    }

    fn irregular_line(&mut self, element: &Node<'_>) -> Result<()> {
        let points = &self.context.points;
        let list = [("PntList3D", 3), ("PntList2D", 2)]
            .into_iter()
            .find_map(|(name, n)| Some((element.child(name)?, n)));
        let mut vertices = list.map_or(Ok(Vec::new()), |(list, dimensions)| {
            points.list(list, dimensions)
        })?;
        // The list may or may not repeat the two ends, and may round them otherwise.
        let is_new = |end: &Vertex, listed: Option<&Vertex>| {
            listed.is_none_or(|v| v.position.distance(end.position) > 1e-3)
        };
        if let Some(start) = points
            .of(element, "Start")?
            .filter(|start| is_new(start, vertices.first()))
        {
            vertices.insert(0, start);
        }
        vertices.extend(
            points
                .of(element, "End")?
                .filter(|end| is_new(end, vertices.last())),
        );
        self.line_string(element, &vertices)
    }

    fn line_string(&mut self, element: &Node<'_>, vertices: &[Vertex]) -> Result<()> {
        vertices.windows(2).try_for_each(|pair| {
            self.straight(
                element,
                [pair[0], pair[1]],
                pair[0].position.distance(pair[1].position),
            )
        })
    }

    fn curve(&mut self, element: &Node<'_>, report: &mut Report) -> Result<()> {
        let (points, units) = (&self.context.points, self.context.units);
        let start = self.start(element)?.position;
        let [centre, end, corner] =
            ["Center", "End", "PI"].map(|name| points.position(element, name));
        let radius = units
            .length_of(element, "radius")?
            .map(f64::abs)
            .filter(|radius| *radius > 0.0);
        let delta = element
            .number("delta")?
            .map(|delta| units.radians(delta).abs());
        let (centre, end) = (centre?, end?);
        let by_delta = radius
            .or(centre.map(|c| c.distance(start)))
            .zip(delta)
            .map(|(radius, delta)| radius * delta);
        let length = self.length(element)?.or(by_delta.filter(|_| end.is_none()));
        let is_point = end.is_some_and(|end| end.distance(start) <= NO_LENGTH);
        if is_point && length.is_none() && element.attribute("length").is_some() {
            return Ok(());
        }
        let tangent = corner?.and_then(|corner| (corner - start).try_normalize());
        let arc = Arc {
            start,
            centre,
            end,
            radius,
            length,
            tangent,
            before: self.last.as_ref().map(|last| last.tangent),
        };
        let lacking = || {
            element.error(
                "the Curve has too few of Center, End, PI, radius, length and rot to be drawn",
            )
        };
        let hand = stated_hand(element, "rot")?
            .or_else(|| arc.hand())
            .ok_or_else(lacking)?;
        let fits =
            |segment: &HorizontalSegment| end.is_none_or(|end| miss(segment, end) <= ROUNDING);
        if let Some(segment) = arc.as_stated(hand).filter(fits) {
            return self.push(element, segment);
        }
        // The other way round has the stated length, so `rot` is what is wrong.
        let segment = arc.as_stated(-hand).filter(|s| centre.is_some() && fits(s));
        let segment = segment
            .or_else(|| arc.through_points(hand))
            .ok_or_else(lacking)?;
        let off = end.map_or(0.0, |end| miss(&segment, end));
        self.warn(report, WarningCode::CurvePoints, element, || {
            let [radius, length, off] = [segment.start_radius.abs(), segment.length, off].map(|l| units.text(l));
            format!(
                "a Curve's attributes contradict its points; it is read with radius {radius} and length {length}, \
                 and ends {off} from its End"
            )
        });
        self.push(element, segment)
    }
}

/// What a `Curve` states.
#[derive(Clone, Copy)]
struct Arc {
    start: DVec2,
    centre: Option<DVec2>,
    end: Option<DVec2>,
    radius: Option<f64>,
    length: Option<f64>,
    /// Towards its `PI`.
    tangent: Option<DVec2>,
    /// The direction in which the element before ends.
    before: Option<DVec2>,
}

impl Arc {
    /// The way that it turns if it has no `rot`: off its tangent, or else the shorter way round.
    fn hand(&self) -> Option<f64> {
        let inwards = self.centre.or(self.end)? - self.start;
        let forwards = self
            .before
            .or(self.tangent)
            .or_else(|| self.centre.and(Some(self.end? - self.start)))?;
        Some(forwards.perp_dot(inwards).signum())
    }

    /// The centre, or else where the other values put it.
    fn centre(&self, hand: f64) -> Option<DVec2> {
        let on_chord = || {
            let (chord, radius) = (self.end? - self.start, self.radius?);
            let rise = (radius * radius - chord.length_squared() / 4.0)
                .max(0.0)
                .sqrt();
            let side = if self.length.is_some_and(|length| length > PI * radius) {
                -hand
            } else {
                hand
            };
            Some(self.start + chord / 2.0 + chord.try_normalize()?.perp() * rise * side)
        };
        let off_tangent = || {
            let inwards = self.tangent.or(self.before)?.perp() * hand;
            let through = |end: DVec2| {
                end.distance_squared(self.start) / (2.0 * inwards.dot(end - self.start))
            };
            let radius = self
                .radius
                .or(self.end.map(through))
                .filter(|radius| radius.is_finite() && *radius > 0.0)?;
            Some(self.start + inwards * radius)
        };
        self.centre.or_else(on_chord).or_else(off_tangent)
    }

    fn as_stated(&self, hand: f64) -> Option<HorizontalSegment> {
        let centre = self.centre(hand)?;
        let outwards = (self.start - centre).try_normalize()?;
        let radius = self.radius.unwrap_or(self.start.distance(centre));
        let swept = |end: DVec2| match end.distance(self.start) <= NO_LENGTH {
            true => TAU,
            false => (hand * angle_between(outwards, end - centre)).rem_euclid(TAU),
        };
        let length = self.length.or(self.end.map(|end| radius * swept(end)))?;
        let direction = DVec2::from_angle(hand * FRAC_PI_2)
            .rotate(outwards)
            .to_angle();
        Some(HorizontalSegment::new(
            HorizontalKind::CircularArc,
            self.start.into(),
            direction,
            length,
            [hand * radius; 2],
        ))
    }

    fn through_points(&self, hand: f64) -> Option<HorizontalSegment> {
        Self {
            centre: Some(self.centre(hand)?),
            radius: None,
            length: None,
            ..*self
        }
        .as_stated(hand)
    }
}
