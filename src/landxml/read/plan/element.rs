//! What `Line`, `Curve` and `Spiral` have in common.

use glam::DVec2;

use crate::error::Result;
use crate::geometry::PlanPoint;
use crate::landxml::element::XmlElement;
use crate::landxml::read::points::XmlPoint;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::NO_LENGTH;
use crate::model::HorizontalSegment;
use crate::report::Report;
use crate::warning::WarningCode;

/// A child of a `CoordGeom`, with all that is needed to read it.
pub(super) struct PlanElement<'a> {
    pub(super) source: &'a XmlAlignment<'a>,
    pub(super) xml: &'a XmlElement<'a>,
    /// The end of the element before.
    pub(super) previous: Option<PlanPoint>,
    pub(super) next: Option<&'a XmlElement<'a>>,
}

impl PlanElement<'_> {
    /// The point that the child `name` gives, if any.
    pub(super) fn point(&self, name: &str) -> Result<Option<XmlPoint>> {
        match self.xml.child(name) {
            Some(child) => self.source.points.resolve(child),
            None => Ok(None),
        }
    }

    /// Like [`Self::point`], without the height.
    pub(super) fn position(&self, name: &str) -> Result<Option<DVec2>> {
        Ok(self.point(name)?.map(|point| point.position))
    }

    /// The `Start`, or else the end of the element before.
    pub(super) fn start(&self) -> Result<XmlPoint> {
        let xml = self.xml;
        match (self.point("Start")?, self.previous) {
            (Some(start), _) => Ok(start),
            (None, Some(previous)) => Ok(XmlPoint::without_height(previous.position)),
            (None, None) => Err(xml.error(format_args!("the {} has no Start", xml.name))),
        }
    }

    /// The `length`. Some exporters write 0 for one that they have not worked out.
    pub(super) fn length(&self) -> Result<Option<f64>> {
        let length = self.metres("length")?.map(f64::abs);
        Ok(length.filter(|length| *length > NO_LENGTH))
    }

    /// The difference between the `staStart` of the next element and this one's.
    pub(super) fn stations_to_next(&self) -> Option<f64> {
        let station = |xml| self.source.units.length_of(xml, "staStart").ok()?;
        Some((station(self.next?)? - station(self.xml)?).abs())
    }

    /// An attribute that is a length.
    pub(super) fn metres(&self, attribute: &str) -> Result<Option<f64>> {
        self.source.units.length_of(self.xml, attribute)
    }

    /// An attribute that is an angle, in radians and without its sign.
    pub(super) fn turn(&self, attribute: &str) -> Result<Option<f64>> {
        let angle = self.xml.number(attribute)?;
        Ok(angle.map(|angle| self.source.units.radians(angle).abs()))
    }

    /// The direction in which the element before ends.
    pub(super) fn previous_tangent(&self) -> Option<DVec2> {
        Some(self.previous?.tangent)
    }

    /// Gives a warning that names the alignment and points at this element.
    pub(super) fn warn(
        &self,
        report: &mut Report,
        code: WarningCode,
        message: impl FnOnce() -> String,
    ) {
        self.source.warn(report, code, || self.xml.error(message()));
    }
}

/// How far `segment` ends from the stated `end`, and 0 if none is stated.
pub(super) fn miss(segment: &HorizontalSegment, end: Option<DVec2>) -> f64 {
    let Some(end) = end else {
        return 0.0;
    };
    match segment.to_plan(0.0).end() {
        Ok(reached) => reached.position.distance(end),
        Err(_) => f64::INFINITY,
    }
}
