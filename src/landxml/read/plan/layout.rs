//! Joins the elements of a `CoordGeom` into a layout.

use super::element::PlanElement;
use super::line::{self, StraightLine};
use super::{curve, spiral};
use crate::error::Result;
use crate::geometry::PlanPoint;
use crate::landxml::element::XmlElement;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::NO_LENGTH;
use crate::model::{HorizontalAlignment, HorizontalKind, HorizontalSegment};
use crate::report::Report;

/// What the `CoordGeom`s of an alignment give.
pub(crate) struct CoordGeom {
    pub(crate) layout: HorizontalAlignment,
    /// The distance and height of each vertex, if the plan is a line string in 3D.
    pub(crate) heights: Vec<[f64; 2]>,
}

pub(in crate::landxml::read) fn read(
    source: &XmlAlignment<'_>,
    report: &mut Report,
) -> Result<CoordGeom> {
    let mut builder = CoordGeomBuilder::new();
    let geometries = source.xml.all("CoordGeom");
    for xml in geometries.flat_map(|geometry| &geometry.children) {
        let element = &PlanElement {
            source,
            xml,
            previous: builder.end,
        };
        match xml.name.as_ref() {
            "Line" => builder.add_lines(xml, [line::read(element, report)?])?,
            "IrregularLine" => builder.add_lines(xml, line::read_irregular(element)?)?,
            "Chain" => builder.add_lines(xml, line::read_chain(element)?)?,
            "Curve" => builder.add_segments(xml, curve::read(element, report)?)?,
            "Spiral" => builder.add_segments(xml, spiral::read(element, report)?)?,
            // Features and the like can be passed over, but geometry cannot.
            other if xml.child("Start").is_some() => {
                return Err(xml.error(format_args!("{other:.40} is no element of a CoordGeom")));
            }
            _ => {}
        }
    }
    Ok(builder.finish())
}

/// The layout so far.
struct CoordGeomBuilder {
    segments: Vec<HorizontalSegment>,
    /// The end of the last segment.
    end: Option<PlanPoint>,
    length: f64,
    /// Distances and heights, as long as all elements are straights whose points have heights.
    heights: Option<Vec<[f64; 2]>>,
}

impl CoordGeomBuilder {
    fn new() -> Self {
        Self {
            segments: Vec::new(),
            end: None,
            length: 0.0,
            heights: Some(Vec::new()),
        }
    }

    /// Adds the straights that were read from `xml`, and notes their heights.
    fn add_lines(
        &mut self,
        xml: &XmlElement<'_>,
        lines: impl IntoIterator<Item = StraightLine>,
    ) -> Result<()> {
        for line in lines {
            match (&mut self.heights, line.from.height, line.to.height) {
                (Some(heights), Some(first), Some(last)) => {
                    heights.extend([[self.length, first], [self.length + line.length, last]]);
                }
                _ => self.heights = None,
            }
            self.add_segments(xml, [line.segment()])?;
        }
        Ok(())
    }

    /// Adds the segments that were read from `xml`, except those of no length.
    fn add_segments(
        &mut self,
        xml: &XmlElement<'_>,
        segments: impl IntoIterator<Item = HorizontalSegment>,
    ) -> Result<()> {
        for mut segment in segments {
            if segment.kind != HorizontalKind::Line {
                self.heights = None;
            }
            if segment.length > NO_LENGTH {
                let end = segment.to_plan(0.0).end();
                self.end = Some(end.map_err(|error| xml.locate(error))?);
                self.length += segment.length;
                segment.identity.name = xml.string("name");
                self.segments.push(segment);
            }
        }
        Ok(())
    }

    fn finish(self) -> CoordGeom {
        let mut heights = self.heights.unwrap_or_default();
        // Heights that are all 0 only fill up the points of a plan in 2D.
        if heights.iter().all(|[_, height]| *height == 0.0) {
            heights.clear();
        }
        CoordGeom {
            layout: HorizontalAlignment::new(self.segments),
            heights,
        }
    }
}
