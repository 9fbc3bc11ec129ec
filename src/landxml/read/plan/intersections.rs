//! `AlignPIs`: a plan of straights from point to point, with a curve in each corner.
//!
//! The parts of a curve are `Spiral`s and `Curve`s. If their points put them against both
//! straights, they are read as those of a `CoordGeom` are. Otherwise `corner` fits them by their
//! radii and lengths.

use glam::DVec2;

use super::corner::CornerParts;
use crate::error::{Error, Result};
use crate::landxml::element::XmlElement;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::ROUNDING;
use crate::model::{FittedCorner, HorizontalSegment, MILLIMETRE, PlanBend, straight_between};
use crate::report::Report;
use crate::warning::WarningCode;

/// A part of the plan, and the element that it comes from.
pub(super) struct PlanPart<'a> {
    pub(super) xml: &'a XmlElement<'a>,
    /// `None` if the element says it all.
    pub(super) segment: Option<HorizontalSegment>,
}

/// An `AlignPI`, or an end of the alignment that stands in for one.
struct IntersectionPoint<'a> {
    xml: &'a XmlElement<'a>,
    position: DVec2,
    parts: CornerParts<'a>,
}

/// The curve at an intersection point.
struct PointCurve<'a> {
    /// The tangent lengths, and the segments if they had to be fitted.
    fitted: FittedCorner<HorizontalSegment>,
    /// The elements, if they are read as they stand.
    drawn: Vec<&'a XmlElement<'a>>,
}

/// The parts of the plan in order of travel, or none if the alignment has no `AlignPI`.
pub(super) fn read<'a>(
    source: &XmlAlignment<'a>,
    report: &mut Report,
) -> Result<Vec<PlanPart<'a>>> {
    let points = points(source, report)?;
    let mut parts = Vec::new();
    let mut before = FittedCorner::SHARP;
    for (index, [from, to]) in points.array_windows().enumerate() {
        let PointCurve { fitted, drawn } = match points.get(index + 2) {
            Some(after) => to.round(source, [from.position, after.position], report)?,
            None => PointCurve::SHARP,
        };
        let corners = [before, fitted];
        let straight = straight(source, [from, to], &corners)?;
        [_, before] = corners;
        let segments = straight.into_iter().chain(before.segments.drain(..));
        parts.extend(segments.map(|segment| PlanPart {
            xml: to.xml,
            segment: Some(segment),
        }));
        parts.extend(drawn.into_iter().map(|xml| PlanPart { xml, segment: None }));
    }
    Ok(parts)
}

/// The `Station` of the first `AlignPI`, in metres, if the plan starts there.
pub(super) fn first_station(source: &XmlAlignment<'_>, start: DVec2) -> Option<f64> {
    let first = source.xml.child("AlignPIs")?.child("AlignPI")?;
    let point = source.points.resolve(first.child("PI")?).ok()??;
    let station = *first.child("Station")?.numbers().ok()?.first()?;
    (point.position.distance(start) <= ROUNDING).then_some(station * source.units.length)
}

/// The intersection points from end to end, of which the first and the last have no curve.
fn points<'a>(
    source: &XmlAlignment<'a>,
    report: &mut Report,
) -> Result<Vec<IntersectionPoint<'a>>> {
    let lists = source.xml.all("AlignPIs");
    let mut points = Vec::new();
    for xml in lists.flat_map(|list| list.all("AlignPI")) {
        // Some exporters give the point in the `AlignPI` itself.
        let Some(point) = source.points.resolve(xml.child("PI").unwrap_or(xml))? else {
            return Err(xml.error("the AlignPI has no PI"));
        };
        let has_height = point.height.is_some_and(|height| height != 0.0);
        report.leave_out("heights of intersection points", has_height.into());
        points.push(IntersectionPoint {
            xml,
            position: point.position,
            parts: CornerParts::of(xml),
        });
    }
    add_ends(source, &mut points)?;
    if let [only] = &points[..] {
        return Err(only.xml.error("one AlignPI makes no line"));
    }
    for [before, point] in points.array_windows() {
        if before.position.distance(point.position) < MILLIMETRE {
            return Err(point.xml.error("the PI is the same as the one before"));
        }
    }
    Ok(points)
}

/// Adds the alignment's `Start` if that is no intersection point. An alignment that starts or ends
/// in a curve gets that curve's end.
fn add_ends<'a>(source: &XmlAlignment<'a>, points: &mut Vec<IntersectionPoint<'a>>) -> Result<()> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return Ok(());
    };
    let stated = source
        .xml
        .child("Start")
        .map(|xml| source.points.resolve(xml));
    let stated = stated.transpose()?.flatten().map(|point| point.position);
    let start = match stated.filter(|start| start.distance(first.position) > ROUNDING) {
        Some(start) => Some(first.sharp_at(start)),
        None => first.end_of_curve(source, 0)?,
    };
    points.extend(last.end_of_curve(source, 1)?);
    points.splice(..0, start);
    Ok(())
}

/// The straight between two corners. Curves that overlap by rounding alone touch.
fn straight(
    source: &XmlAlignment<'_>,
    [from, to]: [&IntersectionPoint<'_>; 2],
    corners: &[FittedCorner<HorizontalSegment>; 2],
) -> Result<Option<HorizontalSegment>> {
    match straight_between([from.position, to.position], corners, 1) {
        Ok(straight) => Ok(straight),
        Err(overlap) if overlap.needed <= overlap.apart + ROUNDING => Ok(None),
        Err(overlap) => {
            let [needed, apart] = [overlap.needed, overlap.apart].map(|it| source.units.text(it));
            Err(to.xml.error(format_args!(
                "the curves of this AlignPI and the one before need {needed}, but the points are \
                 {apart} apart"
            )))
        }
    }
}

impl PointCurve<'_> {
    const SHARP: Self = Self {
        fitted: FittedCorner::SHARP,
        drawn: Vec::new(),
    };
}

impl<'a> IntersectionPoint<'a> {
    fn sharp_at(&self, position: DVec2) -> Self {
        Self {
            xml: self.xml,
            position,
            parts: CornerParts::default(),
        }
    }

    /// The start (0) or the end (1) of this point's curve, if it has one.
    fn end_of_curve(&self, source: &XmlAlignment<'_>, which: usize) -> Result<Option<Self>> {
        if self.parts.elements().is_empty() {
            return Ok(None);
        }
        let Some(ends) = self.parts.stated_ends(source) else {
            let message = "the first or last AlignPI has a curve, which has no Start and End";
            let advice = "add the point at which the alignment starts or ends";
            return Err(self.xml.error(message).advise(advice));
        };
        Ok(Some(self.sharp_at(ends[which])))
    }

    /// The curve between the straights from one of the `neighbours` and to the other.
    fn round(
        &self,
        source: &XmlAlignment<'_>,
        neighbours: [DVec2; 2],
        report: &mut Report,
    ) -> Result<PointCurve<'a>> {
        let elements = self.parts.elements();
        if elements.is_empty() {
            return Ok(PointCurve::SHARP);
        }
        let outwards = neighbours.map(|point| (point - self.position).normalize());
        let stated = self.parts.stated_ends(source);
        let reaches = stated.map(|ends| ends.map(|end| end - self.position));
        let beside = reaches.map(|reaches| [0, 1].map(|at| outwards[at].perp_dot(reaches[at])));
        let off = beside.map(|[entry, exit]| entry.abs().max(exit.abs()));
        if let Some(reaches) = reaches.filter(|_| off.is_some_and(|off| off <= ROUNDING)) {
            let fitted = FittedCorner {
                segments: Vec::new(),
                tangent_in: outwards[0].dot(reaches[0]),
                tangent_out: outwards[1].dot(reaches[1]),
            };
            return Ok(PointCurve {
                fitted,
                drawn: elements,
            });
        }
        let bend = PlanBend::new(neighbours[0], self.position, neighbours[1]);
        let fitted = self.parts.fit(source, self.xml, &bend, report)?;
        if let Some(off) = off {
            source.warn(report, WarningCode::CornerCurve, || {
                self.adrift(source, off)
            });
        }
        Ok(PointCurve {
            fitted,
            drawn: Vec::new(),
        })
    }

    fn adrift(&self, source: &XmlAlignment<'_>, off: f64) -> Error {
        self.xml.error(format_args!(
            "the Start or End of an AlignPI's curve is {} beside its straight; the curve is \
             fitted between the straights by its radii and lengths",
            source.units.text(off)
        ))
    }
}
