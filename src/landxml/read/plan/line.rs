//! `Line`, and the two forms of a line string: `IrregularLine` and `Chain`.

use super::element::PlanElement;
use crate::error::Result;
use crate::landxml::read::points::XmlPoint;
use crate::landxml::read::tolerance::{NO_LENGTH, ROUNDING};
use crate::model::{HorizontalKind, HorizontalSegment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// A straight from one point towards another.
pub(super) struct StraightLine {
    pub(super) from: XmlPoint,
    pub(super) to: XmlPoint,
    /// The distance between the points, but for rounding.
    pub(super) length: f64,
}

impl StraightLine {
    fn between(from: XmlPoint, to: XmlPoint) -> Self {
        let length = from.distance(to);
        Self { from, to, length }
    }

    pub(super) fn segment(&self) -> HorizontalSegment {
        let start = self.from.position;
        let direction = (self.to.position - start).to_angle();
        let kind = HorizontalKind::Line;
        HorizontalSegment::new(kind, start.into(), direction, self.length, [0.0; 2])
    }
}

/// A `Line`. Its stated length is taken if the points bear it out, so that the stations stay the
/// designer's. With no `End` it goes straight on from the element before.
pub(super) fn read(element: &PlanElement<'_>, report: &mut Report) -> Result<StraightLine> {
    let start = element.start()?;
    let stated = element.length()?;
    let end = match (element.point("End")?, element.previous_tangent(), stated) {
        (Some(end), ..) => end,
        (None, Some(tangent), Some(length)) => {
            XmlPoint::without_height(start.position + tangent * length)
        }
        _ => return Err(element.xml.error("the Line has no End")),
    };
    let mut line = StraightLine::between(start, end);
    let Some(stated) = stated else {
        return Ok(line);
    };
    let difference = (stated - line.length).abs();
    if difference > ROUNDING {
        element.warn(report, WarningCode::LineLength, || {
            let [stated, between] = [stated, line.length].map(|l| element.source.units.text(l));
            format!(
                "a Line's length is {stated}, but its points are {between} apart; \
                 the points are taken"
            )
        });
    } else if difference <= ROUNDING && line.length > NO_LENGTH {
        line.length = stated;
    }
    Ok(line)
}

/// An `IrregularLine`. Its list of points may or may not repeat its `Start` and `End`, and may
/// round them otherwise.
pub(super) fn read_irregular(element: &PlanElement<'_>) -> Result<Vec<StraightLine>> {
    let mut points = listed_points(element)?;
    if let Some(start) = element.point("Start")?
        && is_apart(start, points.first())
    {
        points.insert(0, start);
    }
    if let Some(end) = element.point("End")?
        && is_apart(end, points.last())
    {
        points.push(end);
    }
    Ok(line_string(&points))
}

/// A `Chain` of named points.
pub(super) fn read_chain(element: &PlanElement<'_>) -> Result<Vec<StraightLine>> {
    Ok(line_string(&element.source.points.chain(element.xml)?))
}

fn listed_points(element: &PlanElement<'_>) -> Result<Vec<XmlPoint>> {
    for (name, dimensions) in [("PntList3D", 3), ("PntList2D", 2)] {
        if let Some(list) = element.xml.child(name) {
            return element.source.points.list(list, dimensions);
        }
    }
    Ok(Vec::new())
}

fn is_apart(end: XmlPoint, listed: Option<&XmlPoint>) -> bool {
    listed.is_none_or(|listed| listed.distance(end) > MILLIMETRE)
}

fn line_string(points: &[XmlPoint]) -> Vec<StraightLine> {
    points
        .array_windows()
        .map(|&[from, to]| StraightLine::between(from, to))
        .collect()
}
