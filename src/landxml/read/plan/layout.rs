//! Joins the elements of a `CoordGeom` into a layout.

use super::element::PlanElement;
use super::heights::PointHeights;
use super::intersections::{self, PlanPart};
use super::line::{self, StraightLine};
use super::{curve, selection, spiral};
use crate::error::Result;
use crate::geometry::PlanPoint;
use crate::landxml::element::XmlElement;
use crate::landxml::read::measure::{MeasuredStretch, PlanMeasure};
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::NO_LENGTH;
use crate::model::{HorizontalAlignment, HorizontalSegment, PlanJoints};
use crate::report::Report;

/// What the `CoordGeom`s of an alignment give.
#[derive(Default)]
pub(crate) struct CoordGeom<'a> {
    pub(crate) layout: HorizontalAlignment,
    pub(crate) heights: PointHeights,
    pub(in crate::landxml::read) measure: PlanMeasure,
    /// Each element, with the measure at its start.
    pub(in crate::landxml::read) elements: Vec<(&'a XmlElement<'a>, f64)>,
    /// The station that an `AlignPI` gives the start.
    pub(in crate::landxml::read) first_station: Option<f64>,
    /// The length of each segment, as the file measures it.
    measured_lengths: Vec<f64>,
    /// The end of the last segment, with its distance and its measure.
    end: Option<PlanPoint>,
    end_distance: f64,
    end_measure: f64,
}

pub(in crate::landxml::read) fn read<'a>(
    source: &XmlAlignment<'a>,
    report: &mut Report,
) -> Result<CoordGeom<'a>> {
    let elements = selection::elements(source, report).into_iter();
    let stated: Vec<_> = elements
        .map(|xml| PlanPart { xml, segment: None })
        .collect();
    let plan = join(source, &stated, report)?;
    if !plan.layout.segments.is_empty() {
        return Ok(plan);
    }
    let mut plan = join(source, &intersections::read(source, report)?, report)?;
    let start = plan.layout.segments.first().map(|first| first.start_point);
    plan.first_station = start.and_then(|start| intersections::first_station(source, start.into()));
    Ok(plan)
}

fn join<'a>(
    source: &XmlAlignment<'a>,
    parts: &[PlanPart<'a>],
    report: &mut Report,
) -> Result<CoordGeom<'a>> {
    let mut plan = CoordGeom::default();
    for (index, PlanPart { xml, segment }) in parts.iter().enumerate() {
        plan.elements.push((xml, plan.end_measure));
        if let Some(segment) = segment {
            plan.add_segment(xml, segment.clone(), None)?;
            continue;
        }
        let element = &PlanElement {
            source,
            xml,
            previous: plan.end,
            next: parts.get(index + 1).map(|next| next.xml),
        };
        plan.add_height(element, "Start")?;
        plan.add_element(element, report)?;
        plan.add_height(element, "End")?;
    }
    Ok(plan)
}

impl CoordGeom<'_> {
    /// The length of the plan, as the file measures it.
    pub(in crate::landxml::read) fn end_measure(&self) -> f64 {
        self.end_measure
    }

    /// The joints by measure.
    pub(in crate::landxml::read) fn joints(&self) -> PlanJoints {
        PlanJoints::of_lengths(self.measured_lengths.iter().copied())
    }

    fn add_height(&mut self, element: &PlanElement<'_>, end: &str) -> Result<()> {
        let height = element.point(end)?.and_then(|point| point.height);
        self.heights.add_end(self.end_distance, height);
        Ok(())
    }

    fn add_element(&mut self, element: &PlanElement<'_>, report: &mut Report) -> Result<()> {
        let xml = element.xml;
        match xml.name.as_ref() {
            "Line" => self.add_lines(xml, [line::read(element, report)?]),
            "IrregularLine" => self.add_lines(xml, line::read_irregular(element)?),
            "Chain" => self.add_lines(xml, line::read_chain(element)?),
            "Curve" => match curve::read(element, report)? {
                Some(arc) => self.add_segment(xml, arc.segment, arc.measured_length),
                None => Ok(()),
            },
            "Spiral" => {
                let mut segments = spiral::read(element, report)?.into_iter();
                segments.try_for_each(|segment| self.add_segment(xml, segment, None))
            }
            other => Err(xml.error(format_args!("{other:.40} is no element of a CoordGeom"))),
        }
    }

    /// Adds the straights that were read from `xml`, and notes their heights.
    fn add_lines(
        &mut self,
        xml: &XmlElement<'_>,
        lines: impl IntoIterator<Item = StraightLine>,
    ) -> Result<()> {
        for line in lines {
            self.heights.add_vertex(self.end_distance, line.from.height);
            self.add_segment(xml, line.segment(), None)?;
            self.heights.add_vertex(self.end_distance, line.to.height);
        }
        Ok(())
    }

    /// Adds a segment that was read from `xml`, unless it has no length. `measured_length` is its
    /// length in stations, if that is not its arc.
    fn add_segment(
        &mut self,
        xml: &XmlElement<'_>,
        mut segment: HorizontalSegment,
        measured_length: Option<f64>,
    ) -> Result<()> {
        if segment.length <= NO_LENGTH {
            return Ok(());
        }
        let end = segment.to_plan(0.0).end();
        self.end = Some(end.map_err(|error| xml.locate(error))?);
        let measured = measured_length.unwrap_or(segment.length);
        let stretch = MeasuredStretch {
            measures: [self.end_measure, self.end_measure + measured],
            distances: [self.end_distance, self.end_distance + segment.length],
        };
        if measured_length.is_some() {
            self.measure.push(stretch);
        }
        self.end_measure = stretch.measures[1];
        self.end_distance = stretch.distances[1];
        self.measured_lengths.push(measured);
        segment.identity.name = segment.identity.name.take().or_else(|| xml.string("name"));
        self.layout.segments.push(segment);
        Ok(())
    }
}
